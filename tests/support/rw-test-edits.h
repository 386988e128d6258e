#pragma once

/* Simple changes to the box of rw-test-models.h, of order 1, that keep it valid. They are written
 * into an edit, which the caller seals. */

#include "core/model/rw-edit.h"

/* Replaces a tetrahedron with four around its centre. */
void rw_test_split_cell (RwEdit *edit, const RwMesh *mesh, RwIndex cell);

/* Removes the cells and marks whose centres lie beyond @x, and their nodes. */
void rw_test_remove_beyond (RwEdit *edit, const RwMesh *mesh, double x);

/* A sealed edit that splits, moves or regroups something, and keeps the volume. */
RwEdit *rw_test_random_edit (const RwModel *model);
