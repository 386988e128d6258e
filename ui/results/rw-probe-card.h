#pragma once

/* The results at a point of the picture. */

#include "render/rw-pick.h"
#include "ui/results/rw-study.h"

#include <gtk/gtk.h>

typedef struct
{
  RwIndex cell; /* RW_NONE for no point. */
  double shares[RW_MAX_CELL_NODES];
} RwSpot;

/* Where in the model a @hit on the picture of @results lies. */
RwSpot rw_spot_find (const RwMesh *mesh, const RwResults *results, const RwDisplay *display,
                     const RwHit *hit);

/* Where it is drawn. */
RwVec3 rw_spot_place (const RwSpot *spot, const RwMesh *mesh, const RwResults *results,
                      const RwDisplay *display);

void rw_probe_card_add (GtkBox *box, const char *heading, const RwSpot *spot, const RwMesh *mesh,
                        const RwResults *results);
