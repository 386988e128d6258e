#pragma once

/* Force density deformation: edges are springs of zero rest length, and the nodes that may move do
 * so with the least change of the forces that hold them. A network at rest stays at rest, however
 * graded. A part that no fixed point holds moves as little as it can. */

#include "core/base/rw-error.h"
#include "core/geom/rw-vec3.h"

/* The directions that a node may move in: none, along a curve, in a surface, or all. */
typedef struct
{
  int n_directions;
  RwVec3 directions[3]; /* Orthonormal. */
} RwFreedom;

typedef struct RwForceDensity RwForceDensity;

/* Assembles and factors. @edges holds two point indices each. */
RwForceDensity *rw_force_density_new (const RwVec3 *points, const RwFreedom *freedoms, int n_points,
                                      const int *edges, int n_edges, GError **error);
void rw_force_density_free (RwForceDensity *network);

/* Only back-substitutes. @moves holds each point's imposed displacement, to which the part within
 * its freedom is added. */
gboolean rw_force_density_solve (RwForceDensity *network, RwVec3 *moves, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwForceDensity, rw_force_density_free)
