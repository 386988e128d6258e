#pragma once

/* How far a file's printing may have moved the points, read from their digits. */

#include "core/geom/rw-vec3.h"

typedef struct
{
  double step; /* The last printed place, where the file has fixed decimals. */
  int digits;  /* Significant ones. */
} RwRounding;

/* Judges by a sample of the first points, as those that edits add have all digits. */
RwRounding rw_rounding_measure (const RwVec3 *points, int n_points);

/* How far from its true curve or surface a point at @p, among cells of this @size, may lie. */
double rw_rounding_tolerance (RwRounding rounding, RwVec3 p, double size);

/* A mid-side node on the chord, at its middle or a quarter point, says nothing of the shape. */
gboolean rw_rounding_is_off_chord (RwRounding rounding, RwVec3 a, RwVec3 b, RwVec3 middle);
