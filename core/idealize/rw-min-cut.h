#pragma once

/* Chooses a subset of items at the least cost, by the push-relabel method. */

#include <glib.h>

typedef struct RwMinCut RwMinCut;

RwMinCut *rw_min_cut_new (int n_items);
void rw_min_cut_free (RwMinCut *cut);

/* Adds to what choosing the item gains. A negative gain is a cost. */
void rw_min_cut_favour (RwMinCut *cut, int item, double gain);

/* Choosing just one of the two costs this. */
void rw_min_cut_bind (RwMinCut *cut, int a, int b, double cost);

/* A flag for each item. It may be called once. */
guint8 *rw_min_cut_solve (RwMinCut *cut);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMinCut, rw_min_cut_free)
