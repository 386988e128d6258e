#pragma once

/* Gives nodal loads back a lost total and moment, by scaling them with a linear function of place.
 * That keeps them consistent, and is the least change in proportion to their sizes. */

#include "core/carry/rw-state.h"

/* What is missing from loads that all act along one axis. */
typedef struct
{
  RwVec3 axis;   /* Unit. Zero for heat and couples, which have no lever. */
  RwVec3 origin; /* Near the loads, for precision. */
  double total;
  RwVec3 moment; /* The sum of each load times its lever. */
} RwShortfall;

typedef struct
{
  gboolean possible;     /* The nodes carry some load to scale. */
  gboolean keeps_moment; /* They are spread enough for it. */
  double level;          /* The relative change of all loads. */
  double tilt;           /* The greatest further one, for the moment. */

  gboolean one_signed;
  RwVec3 centre, slope;
} RwRebalance;

void rw_shortfall_add (RwShortfall *shortfall, RwVec3 at, double load);

/* @loads is by node; only those of @nodes change. */
RwRebalance rw_rebalance_plan (const RwShortfall *shortfall, const RwState *state,
                               const GArray *nodes, const double *loads);
void rw_rebalance_apply (const RwRebalance *plan, const RwShortfall *shortfall,
                         const RwState *state, const GArray *nodes, double *loads);
