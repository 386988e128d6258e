#pragma once

/* The edits that led to a state of a model, as the nodes that each one touched. Two trails tell
 * where their states differ, even once the edits are gone. */

#include "core/model/rw-history.h"

typedef struct RwTrail RwTrail;

/* @model has the edits of @history applied, and then @preview. These two and @former, which only
 * spares work, may be NULL. */
RwTrail *rw_trail_new (const RwTrail *former, const RwModel *model, const RwHistory *history,
                       const RwEdit *preview);
void rw_trail_free (RwTrail *trail);

typedef struct
{
  GArray *touched;  /* RwIndex, with repeats: nodes of either state whose label or cells differ. */
  GArray *moved;    /* The same for their places. */
  RwLabel n_labels; /* All other nodes and cells have labels below this. */
} RwDifference;

/* Appends to the arrays, and lowers the count. FALSE where the trails are of different models. */
gboolean rw_trails_compare (const RwTrail *a, const RwTrail *b, RwDifference *difference);
