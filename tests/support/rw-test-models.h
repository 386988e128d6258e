#pragma once

/* Small finished models of known geometry, and assertions on them. */

#include "core/mesh/rw-validate.h"
#include "core/model/rw-model.h"

/* Tetrahedra of @order 1 or 2 from the origin to @size: six in each of nx by ny by nz bricks.
 *
 *   ALL      cells
 *   LEFT     cells of the first nx / 2 columns along x
 *   TOP      sides at z = size.z
 *   BOTTOM   nodes at z = 0
 *   CORNER   the node at the origin */
RwModel *rw_test_box_new (RwVec3 size, int nx, int ny, int nz, int order);

/* Triangles in z = 0 that face +z, two in each rectangle. The groups are ALL, LEFT and CORNER, as
 * for the box; TOP (sides at y = height) and BOTTOM (nodes at y = 0). */
RwModel *rw_test_sheet_new (double width, double height, int nx, int ny, int order);

/* The nodes of a straight cell whose edges are all 1 long. */
void rw_test_regular_cell (RwCellKind kind, RwVec3 points[RW_MAX_CELL_NODES]);

/* The index of a group that must exist. */
int rw_test_group (const RwModel *model, const char *name);

/* A group's length, area or volume, or its number of nodes, summed anew from the mesh. */
double rw_test_group_measure (const RwModel *model, const char *name);

/* Each coordinate is within @reach of zero. g_test_rand is seeded by rw_test_init. */
RwVec3 rw_test_random_point (double reach);

/* g_test_init with a fixed seed, unless --seed gives another. */
void rw_test_init (int *argc, char ***argv);

/* The mesh has no fault, and the adjacency and extents are those of the mesh as it is. */
void rw_test_assert_valid (const RwModel *model);

#define rw_test_assert_near(a, b, tolerance) g_assert_cmpfloat (rw_distance (a, b), <=, tolerance)
