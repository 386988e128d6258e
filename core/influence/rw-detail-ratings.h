#pragma once

/* The influence of a model's removed details: each is put back on trial, and that edit is rated.
 * Details that touch are rated as one. */

#include "core/influence/rw-influence.h"

typedef struct
{
  int first, count;   /* The sub-domains that were rated; the arrays go by all of the model's. */
  int *leaders;       /* The first of those that it is united with. */
  char **faults;      /* Of a leader: why it could not be rated; or NULL. */
  GPtrArray *by_case; /* For each solution, an array of double: NAN but for rated leaders. */
} RwDetailRatings;

/* Rates the sub-domains from @first on against each of @solutions (RwResults of @model). Fails only
 * when cancelled. */
RwDetailRatings *rw_rate_details (const RwModel *model, int first, const GPtrArray *solutions,
                                  const RwTask *task, GError **error);
void rw_detail_ratings_free (RwDetailRatings *ratings);

/* In the worst load case: that of a sub-domain with all that it touches, and that of all. */
double rw_detail_ratings_get (const RwDetailRatings *ratings, int subdomain);
double rw_detail_ratings_total (const RwDetailRatings *ratings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDetailRatings, rw_detail_ratings_free)
