#pragma once

/* Random edits of real models. All choices come from the caller's generator. */

#include "core/ops/rw-operators.h"

static inline gboolean
rw_is_element (const RwMesh *mesh, RwIndex cell, int dimension)
{
  return !rw_mesh_is_mark (mesh, cell) && rw_mesh_cell_shape (mesh, cell)->dimension == dimension;
}

/* Puts the model, as read, in other units, far from the origin or under 500 more groups; or leaves
 * it. Returns a word for which. */
const char *rw_disguise (RwModel *model, GRand *random);

/* Words for rw_test_plan_tool; NULL where the model has no skin to edit. */
char *rw_random_edit (const RwModel *model, GRand *random);

/* Applies the edit, and checks the mesh, its groups, undo and redo. Returns what is wrong, or NULL.
 */
char *rw_apply_and_check (RwModel *model, const RwEdit *edit, gboolean keeps_material_in_place);

/* The Q under which an element of the edit is poor: the bar, or that of the worst which it replaces
 * or moves. The edit is not yet applied. */
double rw_edit_bar (const RwModel *model, const RwEdit *edit);

typedef struct
{
  int n_poor;
  int n_unforced; /* Of those: the ones that lie in no wedge or wall that the shape itself has. */
  RwIndex unforced;
} RwPoorCells;

/* Of an edit that is applied. */
RwPoorCells rw_find_poor_cells (const RwModel *model, const RwEdit *edit, double bar);
