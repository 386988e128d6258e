#include "core/shapes/rw-rounding.h"

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-least-squares.h"

#include <float.h>

enum
{
  SAMPLE_POINTS = 128,
  SAMPLE_RANGE = 4096,
  ROUND_DIGITS = 4, /* A number this short was chosen, not rounded. */
  FLOAT_DIGITS = 7,
  FULL_DIGITS = 13,
};

/* In cell sizes. Meshers place nodes only within their CAD kernel's tolerance, whatever they print;
 * and past the upper bound, short digits are likelier a lattice than a loss. */
#define LEAST_TOLERANCE 1e-4
#define MOST_TOLERANCE 1e-2

static double
last_place (double magnitude, int digits)
{
  return exp10 (floor (log10 (magnitude)) + 1 - digits);
}

static int
count_digits (double magnitude)
{
  /* A printed number may since have been stored as a float. */
  gboolean is_float = magnitude == (float) magnitude;
  double slack = is_float ? FLT_EPSILON / 2 : 16 * DBL_EPSILON;
  int most = is_float ? FLOAT_DIGITS : FULL_DIGITS, digits = ROUND_DIGITS;
  double scaled = magnitude / last_place (magnitude, digits);
  for (; digits < most && fabs (scaled - round (scaled)) > slack * scaled; digits++)
    scaled *= 10;
  return digits;
}

RwRounding
rw_rounding_measure (const RwVec3 *points, int n_points)
{
  double values[3 * SAMPLE_POINTS], steps[3 * SAMPLE_POINTS], digits[3 * SAMPLE_POINTS];
  int range = MIN (n_points, SAMPLE_RANGE), taken = MIN (range, SAMPLE_POINTS), n = 0;
  for (int i = 0; i < 3 * taken; i++)
    {
      double magnitude = fabs (rw_component (points[i / 3 * range / taken], i % 3));
      int count = isnormal (magnitude) ? count_digits (magnitude) : ROUND_DIGITS, known = 0;
      /* A whole face may share one coordinate. */
      while (known < n && values[known] != magnitude)
        known++;
      if (count == ROUND_DIGITS || known < n)
        continue;
      values[n] = magnitude;
      digits[n] = count;
      steps[n++] = last_place (magnitude, count);
    }
  if (n == 0)
    return (RwRounding){ 0, FULL_DIGITS };
  /* Quartiles, as one number in ten ends in a zero by chance. */
  return (RwRounding){ rw_quantile (steps, n, 0.75), (int) rw_quantile (digits, n, 0.25) };
}

double
rw_rounding_tolerance (RwRounding rounding, RwVec3 p, double size)
{
  double magnitude = MAX (fabs (p.x), MAX (fabs (p.y), fabs (p.z))) + size;
  double step = MAX (rounding.step, last_place (magnitude, rounding.digits));
  return MIN (1.5 * step + LEAST_TOLERANCE * size, MOST_TOLERANCE * size);
}

gboolean
rw_rounding_is_off_chord (RwRounding rounding, RwVec3 a, RwVec3 b, RwVec3 middle)
{
  double gap = rw_distance (middle, rw_segment_closest (a, b, middle)), length = rw_distance (a, b);
  return gap > LEAST_TOLERANCE * length && gap > rw_rounding_tolerance (rounding, a, length);
}
