#pragma once

/* The faces of the solids, each with the elements that share it. The mesh needs its adjacency. */

#include "core/mesh/rw-adjacency.h"

/* The first of @sides is `outward`, and so are those that turn as it does. */
typedef void (*RwFaceVisitor) (const RwSide *sides, int n_sides, gpointer user_data);

void rw_mesh_visit_faces (const RwMesh *mesh, RwFaceVisitor visit, gpointer user_data);

/* The sides (RwSide) that only one solid has. rw_mesh_side gives their nodes. */
GArray *rw_mesh_find_skin (const RwMesh *mesh);
