#include "core/carry/rw-rebalance.h"

#include "core/geom/rw-scatter.h"

/* Of the loads' sizes times their levers; files round coordinates to about this. */
#define MOMENT_TOLERANCE 1e-6

static RwVec3
lever (const RwShortfall *shortfall, RwVec3 at)
{
  return rw_cross (rw_sub (at, shortfall->origin), shortfall->axis);
}

void
rw_shortfall_add (RwShortfall *shortfall, RwVec3 at, double load)
{
  shortfall->total += load;
  shortfall->moment = rw_add_scaled (shortfall->moment, lever (shortfall, at), load);
}

/* Corners of quadratic faces pull against the rest, and must go on doing so. Loads that largely
 * cancel cannot be scaled to a total, so they change by their size. */
static double
weight (const RwRebalance *plan, double load)
{
  return plan->one_signed ? load : fabs (load);
}

RwRebalance
rw_rebalance_plan (const RwShortfall *shortfall, const RwState *state, const GArray *nodes,
                   const double *loads)
{
  double sum = 0, size = 0;
  RW_FOREACH_INDEX (nodes, node)
    {
      sum += loads[node];
      size += fabs (loads[node]);
    }
  RwRebalance plan = { .possible = size > 0, .one_signed = fabs (sum) > size / 2 };
  if (!plan.possible)
    return plan;

  double whole = plan.one_signed ? sum : size, reach = 0;
  RW_FOREACH_INDEX (nodes, node)
    plan.centre = rw_add_scaled (plan.centre, lever (shortfall, rw_state_xyz (state, node)),
                                 weight (&plan, loads[node]) / whole);
  RwScatter scatter = { 0 };
  RW_FOREACH_INDEX (nodes, node)
    {
      RwVec3 offset = rw_sub (lever (shortfall, rw_state_xyz (state, node)), plan.centre);
      rw_scatter_add (&scatter, offset, weight (&plan, loads[node]));
      reach = fmax (reach, rw_length (offset));
    }

  RwVec3 wanted = rw_add_scaled (shortfall->moment, plan.centre, -shortfall->total);
  plan.level = shortfall->total / whole;
  plan.slope = rw_scatter_solve (&scatter, wanted);
  plan.keeps_moment = rw_distance (rw_scatter_apply (&scatter, plan.slope), wanted)
                      <= MOMENT_TOLERANCE * size * reach;
  RW_FOREACH_INDEX (nodes, node)
    {
      RwVec3 offset = rw_sub (lever (shortfall, rw_state_xyz (state, node)), plan.centre);
      plan.tilt = fmax (plan.tilt, fabs (rw_dot (plan.slope, offset)));
    }
  return plan;
}

void
rw_rebalance_apply (const RwRebalance *plan, const RwShortfall *shortfall, const RwState *state,
                    const GArray *nodes, double *loads)
{
  RW_FOREACH_INDEX (nodes, node)
    {
      RwVec3 offset = rw_sub (lever (shortfall, rw_state_xyz (state, node)), plan->centre);
      loads[node] += weight (plan, loads[node]) * (plan->level + rw_dot (plan->slope, offset));
    }
}
