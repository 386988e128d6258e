#pragma once

/* Force density deformation: edges are springs of zero rest length, and the knots that may move do
 * so with the least change of the forces that hold them. A network at rest stays at rest, however
 * graded, unless its knots are given forces to be rid of. A part that no fixed knot holds moves as
 * little as it can. */

#include "core/base/rw-error.h"
#include "core/geom/rw-vec3.h"

/* The directions that a node may move in: none, along a curve, in a surface, or all. */
typedef struct
{
  int n_directions;
  RwVec3 directions[3]; /* Orthonormal. */
} RwFreedom;

/* What is made least. The *rim* is the blocked knots that have a spring to a free one. */
typedef enum
{
  RW_OBJECTIVE_FLAT,      /* The forces on free knots. */
  RW_OBJECTIVE_TANGENT,   /* Those on the rim too. */
  RW_OBJECTIVE_EVEN,      /* The differences between a free knot's force and its neighbours'. */
  RW_OBJECTIVE_CURVATURE, /* Those of the rim too. */
} RwObjective;

typedef struct
{
  RwFreedom freedom;
  int partner;  /* Itself, or a knot that is its own partner: then the two act and move as one. */
  double area;  /* That its force is spread over; not needed by the flat objective. */
  RwVec3 force; /* That holds it now, as far as that counts in the objective. */
} RwKnot;

typedef struct
{
  int ends[2];
  double density;
} RwSpring;

typedef struct RwForceDensity RwForceDensity;

/* Assembles and factors. Springs between the same knots add up. */
RwForceDensity *rw_force_density_factor (const RwKnot *knots, int n_knots, const RwSpring *springs,
                                         int n_springs, RwObjective objective, GError **error);

/* The flat objective, on springs that are stiffer the shorter they are. @edges holds two point
 * indices each. */
RwForceDensity *rw_force_density_new (const RwVec3 *points, const RwFreedom *freedoms, int n_points,
                                      const int *edges, int n_edges, GError **error);
void rw_force_density_free (RwForceDensity *network);

/* Only back-substitutes. @moves holds each knot's imposed displacement, to which the part within
 * its freedom is added. */
gboolean rw_force_density_solve (RwForceDensity *network, RwVec3 *moves, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwForceDensity, rw_force_density_free)
