#pragma once

/* The cards of elements. */

#include "core/io/rw-span.h"
#include "core/mesh/rw-cell.h"

typedef struct
{
  const char *name;
  RwCellKind kind; /* With corners only. RW_CELL_OTHER: a connector, whose ends may be grounded. */
  int max_nodes;
  int first_node, stride; /* As fields. */
  gboolean has_property;  /* In field 2. */
  int angle, thicknesses; /* A shell's fields for THETA, with ZOFFS after it, and for T1; or 0. */
} RwNasElement;

/* NULL for another card. */
const RwNasElement *rw_nas_element_named (RwSpan name);

/* The card of this @type if it can have this kind, else the usual one; NULL where there is none. */
const RwNasElement *rw_nas_element_for (GQuark type, RwCellKind kind);

/* For each node in the card's order, its local number; NULL where the two are the same. */
const guint8 *rw_nas_node_order (RwCellKind kind);
