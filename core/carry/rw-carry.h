#pragma once

/* Completes an operator's change of mesh and groups, so that the model is still the same analysis.
 * What it did, and what it proposes, is left for the engineer in `edit->review`. */

#include "core/base/rw-error.h"
#include "core/carry/rw-resultant.h"

typedef struct
{
  int condition;    /* In the edit's analysis. One that the edit adds has nothing before. */
  gboolean touched; /* The edit reaches it. */
  RwResultant before, after;
} RwBalance;

typedef struct
{
  int id; /* From 1. */
  char *text;
  gboolean accepted;
} RwProposal;

struct RwReview
{
  GArray *balances;  /* RwBalance: each condition that has a region, but equations. */
  GArray *proposals; /* RwProposal */
};

/* Carries fields and conditions, adds warnings and the review, and seals the edit. No proposal is
 * accepted. Unless @force is set, an edit that removes a pinned node is refused. One that is
 * already carried stays as it is. */
gboolean rw_carry (RwEdit *edit, const RwModel *model, gboolean force, GError **error);

/* Accepts just the proposals that @choice names: "all", "none" or "1,3". It may be called any
 * number of times until the edit is applied, and leaves it sealed. Of two proposals that put the
 * same kind of load on one surface in one step, the first is taken, with a warning. */
gboolean rw_carry_choose (RwEdit *edit, const RwModel *model, const char *choice, GError **error);
