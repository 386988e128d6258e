#pragma once

/* Removed details with their influence. */

#include "core/influence/rw-detail-ratings.h"
#include "render/rw-drawing.h"

#include <gtk/gtk.h>

/* The largest influence, which ends the colour scale. */
double rw_ratings_find_top (const RwDetailRatings *ratings);

/* The most influential first. */
void rw_ratings_card_add (GtkBox *box, const GPtrArray *subdomains, const RwDetailRatings *ratings);

/* Their faces, where they were. */
void rw_ratings_draw (RwDrawing *drawing, const GPtrArray *subdomains,
                      const RwDetailRatings *ratings);
