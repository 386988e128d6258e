#pragma once

/* A model as it is, or as it will be after an edit, behind one set of look-ups. Making one costs
 * as much as the edit's zone. */

#include "core/model/rw-edit.h"

typedef struct
{
  const RwModel *model;
  const RwEdit *edit; /* NULL for the model as it is. */
  RwIndex n_nodes, n_cells;

  /* By old item: 0 if it stays as it is, -1 if it is removed, else its rank in the edit, from 1. */
  gint32 *node_relabels, *cell_relabels, *node_moves;
  /* Lists of the new cells at each node; made when first needed. */
  guint32 *first_use;
  GArray *uses;
} RwState;

/* A cell with all that is asked of it. */
typedef struct
{
  RwCellKind kind;
  const RwCellShape *shape;
  RwLabel label;
  gboolean is_mark;
  int n_nodes;
  const RwIndex *nodes;
} RwCellView;

RwState *rw_state_new (const RwModel *model, const RwEdit *edit);
void rw_state_free (RwState *state);

const RwGroups *rw_state_groups (const RwState *state);
const RwAnalysis *rw_state_analysis (const RwState *state);
RwExtent rw_state_extent (const RwState *state, int group);

gboolean rw_state_has_node (const RwState *state, RwIndex node);
gboolean rw_state_has_cell (const RwState *state, RwIndex cell);

/* These also answer for what the edit removes. */
RwVec3 rw_state_xyz (const RwState *state, RwIndex node);
RwCellView rw_state_cell (const RwState *state, RwIndex cell);
void rw_state_points (const RwState *state, const RwIndex *nodes, int n_nodes, RwVec3 *points);

/* The mean of a cell's corners. */
RwVec3 rw_state_centre (const RwState *state, RwIndex cell);

/* That of a face's first three corners, of any length; zero for other cells. */
RwVec3 rw_state_normal (const RwState *state, RwIndex cell);

/* The label of a node or cell; 0 for one that the state does not have. */
RwLabel rw_state_label (const RwState *state, gboolean of_node, RwIndex item);

/* @item is a node or a cell, as the group's members are. */
gboolean rw_state_in_group (const RwState *state, int group, RwIndex item);

/* Replaces the contents of @cells with the cells and marks at @node. */
void rw_state_around (RwState *state, RwIndex node, GArray *cells);

/* RwIndex: the cells and marks at any of @nodes, and the nodes of any of @cells; each once. */
GArray *rw_state_list_cells (RwState *state, const GArray *nodes);
GArray *rw_state_list_nodes (const RwState *state, const GArray *cells);

/* An element of the next dimension that has this face or edge, or RW_NONE. */
RwIndex rw_state_owner (RwState *state, RwIndex side);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwState, rw_state_free)
