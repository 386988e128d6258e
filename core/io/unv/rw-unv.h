#pragma once

/* What the reader and the writer of I-DEAS universal files share. */

#include "core/io/rw-format.h"

#define RW_UNV_DELIMITER "-1"

typedef enum
{
  RW_UNV_UNITS = 164,
  RW_UNV_NODES = 2411,
  RW_UNV_ELEMENTS = 2412,
  RW_UNV_SYSTEMS = 2420,
  RW_UNV_GROUPS = 2467,
} RwUnvDatasetNumber;

typedef enum
{
  RW_UNV_NODE_MEMBER = 7,
  RW_UNV_ELEMENT_MEMBER = 8,
} RwUnvMemberCode;

typedef struct
{
  int export_system, displacement_system, colour;
} RwUnvNode;

typedef struct
{
  int descriptor, property, material, colour;
  int beam[3]; /* The orientation's node, and the sections at both ends. */
} RwUnvElement;

typedef struct
{
  int number;
  GBytes *text; /* With its delimiters; NULL where it stands for the nodes, elements or groups. */
} RwUnvDataset;

typedef struct
{
  GArray *datasets; /* RwUnvDataset, in order. */
  GArray *nodes;    /* RwUnvNode, by node. */
  GArray *elements; /* RwUnvElement, by cell. */
  /* From each hidden group of a property and material to its first cell, which new ones take after.
   */
  GHashTable *examples;
} RwUnvSource;

/* RW_CELL_OTHER where the two make no shape. */
RwCellKind rw_unv_kind (int descriptor, int n_nodes);

/* The descriptor of the same family as @example (0 for none) that has this kind; else 0. */
int rw_unv_descriptor (int example, RwCellKind kind);

gboolean rw_unv_is_beam (int descriptor);

/* For each node in the file's order, its local number; NULL where the two are the same. */
const guint8 *rw_unv_node_order (RwCellKind kind);

gboolean rw_unv_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_unv_write (RwWriting *writing, GError **error);
