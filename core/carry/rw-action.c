#include "core/carry/rw-action.h"

/* From RW_FREEDOM_RX to RW_FREEDOM_X. */
#define TURNS_TO_MOVES 3

RwAction
rw_action_on_node (const RwCondition *condition, const double *values)
{
  if (condition->kind == RW_CONDITION_NODE_HEAT)
    return (RwAction){ .heat = values[0] };
  if (condition->kind != RW_CONDITION_FORCE)
    return (RwAction){ 0 };
  return (RwAction){ .force = rw_scale (rw_freedoms_axis (condition->freedoms), values[0]),
                     .couple = rw_scale (rw_freedoms_axis (condition->freedoms >> TURNS_TO_MOVES),
                                         values[0]) };
}

static RwVec3
vector_at (const double *values)
{
  return rw_vec3 (values[0], values[1], values[2]);
}

RwAction
rw_action_in_cell (const RwCondition *condition, const double *values, RwVec3 at, RwVec3 normal)
{
  switch (condition->kind)
    {
    case RW_CONDITION_PRESSURE:
      return (RwAction){ .force = rw_scale (normal, -values[0]) };
    case RW_CONDITION_TRACTION:
    case RW_CONDITION_GRAVITY:
      return (RwAction){ .force = vector_at (values) };
    case RW_CONDITION_ROTATION:
      return (RwAction){ .force = rw_scale (rw_reject (rw_sub (at, vector_at (values + 1)),
                                                       rw_unit (vector_at (values + 4))),
                                            values[0]) };
    case RW_CONDITION_FLUX:
    case RW_CONDITION_BODY_HEAT:
      return (RwAction){ .heat = values[0] };
    default:
      return (RwAction){ 0 };
    }
}

RwVec3
rw_edge_outward (const RwState *state, RwIndex edge, RwIndex owner, RwVec3 tangent)
{
  return rw_unit (
      rw_reject (rw_sub (rw_state_centre (state, edge), rw_state_centre (state, owner)), tangent));
}
