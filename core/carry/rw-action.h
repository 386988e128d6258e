#pragma once

/* What a condition does at one place. Resultants sum this, and glyphs show it. */

#include "core/carry/rw-state.h"

/* On a node; or for each length, area or volume of a cell. */
typedef struct
{
  RwVec3 force;
  RwVec3 couple;
  double heat;
} RwAction;

RwAction rw_action_on_node (const RwCondition *condition, const double *values);

/* @normal is a unit vector, and is only used by pressures. Body forces are for unit mass. */
RwAction rw_action_in_cell (const RwCondition *condition, const double *values, RwVec3 at,
                            RwVec3 normal);

/* For an edge of the plane element @owner: the unit vector out of it, square to @tangent. */
RwVec3 rw_edge_outward (const RwState *state, RwIndex edge, RwIndex owner, RwVec3 tangent);
