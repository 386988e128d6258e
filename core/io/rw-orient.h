#pragma once

/* Turning cells over, for files whose cells face the other way. */

#include "core/model/rw-model.h"

/* The local numbers, in order, of the same face or solid turned over; NULL for other kinds. */
const guint8 *rw_cell_mirror_order (RwCellKind kind);

/* Only while a model is being read. */
void rw_mesh_turn_over (RwMesh *mesh, RwIndex cell);

gboolean rw_mesh_is_inside_out (const RwMesh *mesh, RwIndex cell);

/* Where most solids of a kind are inside out, their writer had another node order in mind: turns
 * them all, with a warning. A few such cells are a fault of the mesh, and stay. */
void rw_model_mend_handedness (RwModel *model);
