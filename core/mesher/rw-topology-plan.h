#pragma once

/* The adapted topology and the sizes that go with it. */

#include "core/mesher/rw-mct.h"
#include "core/mesher/rw-size-map.h"

typedef struct
{
  RwMct *mct;
  RwSizeMap *sizes;
  RwAdaptation summary; /* Without pieces. */
} RwTopologyPlan;

/* Borrows @part. @sources (RwSizeSource) may be NULL. */
RwTopologyPlan *rw_topology_plan_new (const RwPart *part, const RwMeshSettings *settings,
                                      const GArray *sources, const RwTask *task, GError **error);
void rw_topology_plan_free (RwTopologyPlan *plan);

RwAdaptation *rw_topology_plan_describe (const RwTopologyPlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTopologyPlan, rw_topology_plan_free)
