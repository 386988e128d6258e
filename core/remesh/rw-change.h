#pragma once

/* A local change, drawn up and rated before it is made. */

#include "core/remesh/rw-complex.h"

/* What a change must reach: `gain` times the worst quality that it replaces, or else `enough`. */
typedef struct
{
  double gain, enough;
} RwDemand;

#define RW_DEMAND_BETTER ((RwDemand){ 1.02, 1 })
#define RW_DEMAND_NONE ((RwDemand){ -1e6, 0 })
#define RW_DEMAND_VALID ((RwDemand){ 1e-6, 1e-6 })

static inline double
rw_demand_quality (RwDemand demand, double before)
{
  return MAX (MIN (demand.gain * before, demand.enough), 1e-12);
}

/* A triangle may lean from its surface by 30 degrees, or as much as those that it replaces. */
static inline double
rw_demand_fit (RwDemand demand, double before)
{
  return before > 0 ? MIN (MIN (demand.gain, 1) * before - 1e-6, 0.866) : before - 1e-6;
}

typedef struct
{
  RwDemand demand;
  double quality_before, fit_before;
  RwList removed;
  int n_added;
  RwSimplex added[2 * RW_LIST_ROOM];
} RwChange;

void rw_change_init (RwChange *change, RwDemand demand);

/* All removals come first, as they set the bar. */
void rw_change_remove (RwChange *change, const RwComplex *complex, int simplex);

/* Adds a simplex like @like on other vertices. FALSE when it misses the bar: drop the change then.
 */
gboolean rw_change_add (RwChange *change, const RwComplex *complex, int like, const int *vertices);

/* The same, with one vertex of @like replaced. */
gboolean rw_change_add_with (RwChange *change, const RwComplex *complex, int like, int old_vertex,
                             int new_vertex);

void rw_change_commit (const RwChange *change, RwComplex *complex);
