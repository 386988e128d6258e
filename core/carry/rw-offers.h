#pragma once

/* What could be added where an edit makes new surface: the substance of its proposals. */

#include "core/carry/rw-delta.h"

typedef struct
{
  char *text;
  RwAnalysis *additions; /* Just conditions, all of one kind. */
  GArray *nodes; /* RwIndex: where these lie on a group that is yet to be made; else NULL. */
} RwOffer;

/* RwOffer, for a sealed edit. The array owns them. */
GPtrArray *rw_offers_find (RwDelta *delta);

/* Whether both load one surface in the same way in the same step. */
gboolean rw_offers_clash (const RwOffer *a, const RwOffer *b);

/* Adds to the edit's analysis and groups, which nothing else may share. */
void rw_offer_apply (const RwOffer *offer, RwEdit *edit, const RwModel *model);
