#pragma once

/* Bars: straight lengths of one cross-section, extruded along their axis. */

#include "core/idealize/rw-walls.h"

typedef struct
{
  RwVec3 ends[2]; /* On the centroids. */
  /* An end that runs into other material stops short of it, and leaves a solid stub. */
  gboolean is_held[2];
  RwVec3 axis;
  RwVec3 across; /* The first principal direction of the section. */
  double area;
  double spreads[2]; /* The second moments of area along `across`, and square to it. */
  double torsion;
  double breadth; /* The greatest. */
  double slenderness;
  int tet;     /* One that it runs through, */
  RwVec3 seed; /* and a point of it in there. */
  gboolean is_ruled;
} RwBar;

/* The bar under the skin nearest to @p, however stout; FALSE if there is none. The walls in it are
 * ruled to be a part of it. */
gboolean rw_bars_pick (RwWalls *walls, RwVec3 p, GArray *bars);

/* Appends those that are at least @slenderness times as long as broad, and hold no thin wall. */
void rw_bars_find (const RwWalls *walls, double slenderness, GArray *bars);

/* Whether @p is within the bar's length and breadth. */
gboolean rw_bar_has_point (const RwBar *bar, RwVec3 p);
