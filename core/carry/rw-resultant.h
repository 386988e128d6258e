#pragma once

/* What a condition amounts to, on the true shape of quadratic cells. */

#include "core/carry/rw-state.h"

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
RwResultant rw_condition_resultant (const RwModel *model, const RwEdit *edit, int index);

/* Sums conditions in one state, which it borrows. */
typedef struct RwWeigher RwWeigher;

RwWeigher *rw_weigher_new (RwState *state);
void rw_weigher_free (RwWeigher *weigher);

/* Whether a condition is summed over a list of its group's members. Others need no list: they have
 * entries, or just the size of their group. */
gboolean rw_weigher_needs_members (const RwWeigher *weigher, const RwCondition *condition);

/* Of @items, those in the condition's group count. */
RwResultant rw_weigher_sum (const RwWeigher *weigher, const RwCondition *condition,
                            const GArray *items);

/* Adds @sign times @part. */
void rw_resultant_add (RwResultant *sum, const RwResultant *part, int sign);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWeigher, rw_weigher_free)
