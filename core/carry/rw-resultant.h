#pragma once

/* What a condition amounts to, on the true shape of quadratic cells. */

#include "core/model/rw-edit.h"

typedef struct
{
  int dimension;  /* Of its region: 0 for nodes. */
  double measure; /* The number of nodes, or the length, area or volume. */
  RwVec3 force;
  RwVec3 moment; /* About the origin. */
  double heat;   /* Put in by a flux, or by heat at nodes or in a body. */
} RwResultant;

/* These say which members mean something for a kind. */
gboolean rw_condition_has_force (RwConditionKind kind);
gboolean rw_condition_has_heat (RwConditionKind kind);

/* In the model as it is, or as it will be after the sealed @edit, which may be NULL. */
RwResultant rw_condition_resultant (const RwModel *model, const RwEdit *edit, int condition);
