#pragma once

/* How much a change matters: the energy norm of what it does to a solution, over that of the
 * solution. For a hole or a boss under given forces, that is the root of ΔW / W. */

#include "core/model/rw-edit.h"
#include "core/solve/rw-results.h"

typedef struct
{
  double value;
  double least, most; /* What the local problems leave open. */
} RwInfluence;

/* The patch grows until `most` is within a fifth of `least`, or it would have more than
 * @max_elements; a change that is itself larger is RW_ERROR_LIMIT. */
gboolean rw_rate_problem (const RwProblem *before, const RwSolution *solution,
                          const RwProblem *after, guint max_elements, const RwTask *task,
                          RwInfluence *influence, GError **error);

/* Rates a carried edit of @model against @results, which were solved for that model, or for an
 * earlier state of it: the edits since then count too. */
gboolean rw_rate_edit (const RwResults *results, const RwModel *model, const RwEdit *edit,
                       guint max_elements, const RwTask *task, RwInfluence *influence,
                       GError **error);

/* Of changes that lie apart, together. NANs are passed over. */
double rw_influence_sum (const double *influences, int count);

/* Flags in @restored the most influential, until the others sum to @limit at most. Returns their
 * number. */
int rw_influence_choose (const double *influences, int count, double limit, gboolean *restored);
