#pragma once

/* Element types, their node order and the labels of their faces. */

#include "core/mesh/rw-cell.h"

/* Types of one family label their faces alike. */
typedef enum
{
  RW_INP_FAMILY_OTHER,
  RW_INP_FAMILY_SOLID,
  RW_INP_FAMILY_PLANE,
  RW_INP_FAMILY_SHELL,
  RW_INP_FAMILY_LINE,
} RwInpFamily;

typedef struct
{
  RwCellKind kind; /* RW_CELL_OTHER for a type that is not known. */
  RwInpFamily family;
} RwInpType;

/* Beside the sides of rw_cell_side(), the two faces of a shell. */
enum
{
  RW_INP_SIDE_POSITIVE = 6,
  RW_INP_SIDE_NEGATIVE,
  RW_INP_N_SIDES
};

/* @name is in upper case. */
RwInpType rw_inp_type (const char *name);

/* @type where it is one for @kind, else its nearest relative, else the usual type for the kind.
 * Returns 0 for a kind that has none. */
GQuark rw_inp_type_for (GQuark type, RwCellKind kind);

/* For each node in the deck's order, its local number; NULL where the two are the same. */
const guint8 *rw_inp_node_order (RwCellKind kind);

/* The side that a face's label ("3", "POS", "N") means after its letter, or -1. */
int rw_inp_side_of_label (RwInpType type, const char *face);
const char *rw_inp_label_of_side (RwInpFamily family, int side);
