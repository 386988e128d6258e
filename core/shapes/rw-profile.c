#include "core/shapes/rw-profile.h"

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-least-squares.h"
#include "core/shapes/rw-partition.h"

enum
{
  MAX_CROSSINGS = 16,
  N_SAMPLES = 6, /* On each side. */
  DEGREE = 4,
};

/* How far each side is followed, in the heights of the edge's facets. */
#define REACH 2.5
/* What lies beyond a fold says nothing about this edge. */
#define FOLD RW_DEGREES (60)

/* The cut on one side, from the edge's middle, which is the origin. */
typedef struct
{
  int count;
  RwVec3 points[MAX_CROSSINGS + 1];
  double lengths[MAX_CROSSINGS + 1];
} Arm;

static double
arm_length (const Arm *arm)
{
  return arm->lengths[arm->count - 1];
}

/* The side by which the plane leaves the facet that it came into by @entry, or RW_NONE. */
static int
find_exit (const RwFacets *facets, int entry, const RwSurface *plane, RwVec3 *crossing)
{
  int first = entry / 4 * 4, n = rw_facets_get (facets, entry / 4)->n_corners;
  for (int side = first; side < first + n; side++)
    {
      RwVec3 a = rw_facets_end (facets, side, 0)->xyz, b = rw_facets_end (facets, side, 1)->xyz;
      double from = rw_surface_distance (plane, a, NULL), to = rw_surface_distance (plane, b, NULL);
      if (side != entry && (from < 0) != (to < 0))
        {
          *crossing = rw_lerp (a, b, from / (from - to));
          return side;
        }
    }
  return RW_NONE;
}

static Arm
follow_arm (const RwFacets *facets, int side, const RwSurface *plane, double reach)
{
  Arm arm = { .count = 1 };
  RwVec3 crossing;
  while (arm.count <= MAX_CROSSINGS && arm_length (&arm) < reach
         && (side = find_exit (facets, side, plane, &crossing)) != RW_NONE)
    {
      arm.points[arm.count] = rw_sub (crossing, plane->origin);
      arm.lengths[arm.count] =
          arm_length (&arm) + rw_distance (arm.points[arm.count - 1], arm.points[arm.count]);
      arm.count++;
      const RwLink *link = rw_facets_link_at (facets, side);
      if (link->facet == RW_NONE || rw_facets_dihedral (facets, side) > FOLD)
        break;
      side = 4 * link->facet + link->side;
    }
  return arm;
}

static RwVec3
arm_point (const Arm *arm, double length)
{
  int i = 1;
  while (i + 1 < arm->count && arm->lengths[i] < length)
    i++;
  double step = arm->lengths[i] - arm->lengths[i - 1];
  return rw_lerp (arm->points[i - 1], arm->points[i],
                  step > 0 ? (length - arm->lengths[i - 1]) / step : 0);
}

/* Evenly spaced points of both arms, in units of their common length. */
typedef struct
{
  RwVec3 along; /* The edge's direction. */
  RwVec3 samples[2][N_SAMPLES];
} Profile;

/* FALSE where a facet has no width. */
static gboolean
cut_profile (const RwFacets *facets, int side, Profile *profile)
{
  const RwLink *link = rw_facets_link_at (facets, side);
  RwVec3 a = rw_facets_end (facets, side, 0)->xyz, b = rw_facets_end (facets, side, 1)->xyz;
  double area = rw_facets_get (facets, side / 4)->area + rw_facets_get (facets, link->facet)->area;
  if (area == 0 || rw_equal (a, b))
    return FALSE;
  RwSurface plane = rw_surface_plane (rw_lerp (a, b, 0.5), rw_unit (rw_sub (b, a)));
  double reach = REACH * area / rw_distance (a, b);
  const Arm arms[] = { follow_arm (facets, side, &plane, reach),
                       follow_arm (facets, 4 * link->facet + link->side, &plane, reach) };
  reach = fmin (reach, fmin (arm_length (&arms[0]), arm_length (&arms[1])));
  profile->along = plane.axis;
  for (int arm = 0; arm < 2 && reach > 0; arm++)
    for (int i = 0; i < N_SAMPLES; i++)
      profile->samples[arm][i] =
          rw_scale (arm_point (&arms[arm], reach * (i + 1) / N_SAMPLES), 1 / reach);
  return reach > 0;
}

static void
add_sample (RwLeastSquares *system, int lowest_power, double u, double v)
{
  double row[RW_MAX_UNKNOWNS];
  for (int i = 0; i < system->n; i++)
    row[i] = i > 0 ? u * row[i - 1] : pow (u, lowest_power);
  rw_least_squares_add (system, row, v);
}

/* Half the second derivative, over the chord between the ends, scaled to run from -1 to 1. */
static double
fit_across (const Profile *profile)
{
  RwVec3 chord = rw_sub (profile->samples[1][N_SAMPLES - 1], profile->samples[0][N_SAMPLES - 1]);
  RwVec3 u = rw_scale (chord, 2 / rw_dot (chord, chord)), v = rw_cross (profile->along, u);
  RwLeastSquares system = { .n = DEGREE + 1 };
  add_sample (&system, 0, 0, 0);
  for (int i = 0; i < 2 * N_SAMPLES; i++)
    add_sample (&system, 0, rw_dot (profile->samples[i % 2][i / 2], u),
                rw_dot (profile->samples[i % 2][i / 2], v));
  double coefficients[RW_MAX_UNKNOWNS];
  return rw_least_squares_solve (&system, 0, coefficients) ? fabs (coefficients[2]) : INFINITY;
}

/* What fit_across gives where both sides have a slope of 1. */
static double
fit_right_angle (void)
{
  Profile profile = { .along = { 0, 0, 1 } };
  for (int i = 0; i < N_SAMPLES; i++)
    {
      profile.samples[0][i] = rw_vec3 (i + 1, 0, 0);
      profile.samples[1][i] = rw_vec3 (0, i + 1, 0);
    }
  return fit_across (&profile);
}

double
rw_profile_curvature (const RwFacets *facets, int side)
{
  Profile profile;
  return cut_profile (facets, side, &profile)
             ? 2 * atan (fit_across (&profile) / fit_right_angle ())
             : 0;
}

/* The direction in which a parabola through the edge leaves it. */
static RwVec3
fit_arm (const Profile *profile, int arm)
{
  RwVec3 u = rw_unit (profile->samples[arm][N_SAMPLES - 1]), v = rw_cross (profile->along, u);
  RwLeastSquares system = { .n = 2 };
  for (int i = 0; i < N_SAMPLES; i++)
    add_sample (&system, 1, rw_dot (profile->samples[arm][i], u),
                rw_dot (profile->samples[arm][i], v));
  double coefficients[RW_MAX_UNKNOWNS];
  return rw_least_squares_solve (&system, 0, coefficients) ? rw_add_scaled (u, v, coefficients[0])
                                                           : u;
}

double
rw_profile_kink (const RwFacets *facets, int side)
{
  Profile profile;
  return cut_profile (facets, side, &profile)
             ? G_PI - rw_angle (fit_arm (&profile, 0), fit_arm (&profile, 1))
             : 0;
}
