#pragma once

/* The local operations. Each keeps the complex valid and every vertex on its carrier, and does
 * nothing unless it meets the demand. */

#include "core/base/rw-task.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-change.h"

/* Divides every simplex around an edge. Returns the new vertex, or RW_NONE. */
int rw_split_edge (RwComplex *complex, int a, int b, RwPlace at, RwDemand demand);

/* The same, but also rebuilds the tetrahedra whose spheres hold the new vertex, which gives better
 * shapes. It declines where another vertex is nearer than @clearance. */
int rw_insert_on_edge (RwComplex *complex, int a, int b, RwPlace at, double clearance,
                       RwDemand demand);

/* Inserts an edge's middle, on its carrier, by whichever of the two works. */
int rw_bisect_edge (RwComplex *complex, int a, int b, double clearance, RwDemand demand);

/* Merges @from into @to. */
gboolean rw_collapse_edge (RwComplex *complex, int from, int to, RwDemand demand);

/* Removes an edge by joining the vertices around it anew; on a surface, flips it. */
gboolean rw_flip_edge (RwComplex *complex, int a, int b, RwDemand demand);

/* The same two on loose triangles and edges, for whose shape and size the caller answers. */
gboolean rw_collapse_loose_edge (RwComplex *complex, int from, int to, RwDemand demand);
gboolean rw_flip_loose_edge (RwComplex *complex, int a, int b, RwDemand demand);

/* The 2-3 flip of the face opposite a tetrahedron's corner. */
gboolean rw_flip_face (RwComplex *complex, int tet, int corner, RwDemand demand);

/* Has TetGen fill anew the cavity of the tetrahedra that touch @tet. It demands no quality, so it
 * is for a trial, which must be taken back when this fails. */
gboolean rw_refill_around (RwComplex *complex, int tet, const RwTask *task);

/* Moves a vertex to a place that the caller has put on its carrier. */
gboolean rw_move_vertex (RwComplex *complex, int vertex, RwPlace to, RwDemand demand);

/* The same, taking the neighbours along by force density deformation. Not within a trial. */
gboolean rw_push_vertex (RwComplex *complex, int vertex, RwPlace to, RwDemand demand);

/* One Newton step that lowers the sum of the bodies' Q to the power of -2^@sharpness. */
gboolean rw_smooth_vertex (RwComplex *complex, int vertex, int sharpness);

/* A slower search that raises the worst Q itself. */
gboolean rw_polish_vertex (RwComplex *complex, int vertex);
