#pragma once

/* The second stage of a deformation: once a part of the skin has its new shape, the corners around
 * it follow, each staying on its own surfaces. */

#include "core/base/rw-task.h"
#include "core/deform/rw-network.h"
#include "core/model/rw-edit.h"

typedef struct
{
  double depth;        /* From the moving knots of the lead. */
  int most_nodes;      /* The nearest are taken first. */
  gboolean skin_stays; /* Only nodes inside the material follow... */
  RwVec3 centre;       /* ...and those in this ball. */
  double radius;
} RwReach;

/* What holds a node afterwards. */
typedef RwHolds (*RwHoldFinder) (gconstpointer data, RwIndex node);

/* How deep the material should give way to @lead, which is solved. */
double rw_following_depth (const RwNetwork *lead);

/* A network in which the corners of @lead are blocked, and the others within @reach are free. */
RwNetwork *rw_following_new (const RwNetwork *lead, const RwReach *reach);

/* Puts the blocked knots where @lead has them, and the free ones at rest. */
void rw_following_take_lead (RwNetwork *following, const RwNetwork *lead);

/* Solves with care: it iterates on curved surfaces, and stiffens cells that fold. Returns the moves
 * (RwMove) of all nodes. Solids may come out poor or inverted, but a folded skin is refused.
 * @find_holds, which may be NULL, is asked about mid-side nodes that are not in @lead. */
GArray *rw_following_plan (const RwNetwork *lead, const RwReach *reach, RwHoldFinder find_holds,
                           gconstpointer data, const RwTask *task, GError **error);
