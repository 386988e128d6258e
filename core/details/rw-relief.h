#pragma once

/* Whether a set of faces is a hole, pocket, boss or rib, and how large. */

#include "core/details/rw-details.h"
#include "core/details/rw-skin-map.h"

typedef struct
{
  const RwSkinMap *map;
  GArray *faces;   /* int */
  guint8 *members; /* By face. */
  double area;
  RwJoin sense; /* Concave for a hollow; tangent where that is not yet known. */
} RwRelief;

typedef struct
{
  RwDetailKind kind;
  double size;
  gboolean is_round;
  gboolean is_ring; /* A groove or collar between two pieces of one surface. */
} RwReliefShape;

void rw_relief_reset (RwRelief *relief);
void rw_relief_add (RwRelief *relief, int face);

/* First of the core alone, which settles the sense; then with all that stands on it. FALSE where it
 * is no detail. */
gboolean rw_relief_measure_core (RwRelief *relief, RwReliefShape *shape);
gboolean rw_relief_measure_whole (const RwRelief *relief, RwReliefShape *shape);

/* Whether a face's surface goes on over what a loop of sides encloses on its left (@turn 1) or
 * right (-1). */
gboolean rw_face_closes_over (const RwSkinMap *map, int face, const GArray *loop, int turn);

/* Along the normal that it turns round. */
RwVec3 rw_loop_area (const RwSkinMap *map, const GArray *loop);

/* The least breadth of its outline; a circle's diameter. */
double rw_loop_width (const RwSkinMap *map, const GArray *loop);
