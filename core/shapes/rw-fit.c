#include "core/shapes/rw-fit.h"

#include "core/geom/rw-scatter.h"
#include "core/shapes/rw-least-squares.h"

enum
{
  MEDIAN_SAMPLES = 63
};

/* Shifts and tilts are in the frame of the surface's axis. */
typedef enum
{
  SHIFT_U,
  SHIFT_V,
  RADIUS,
  TILT_U,
  TILT_V,
  SHIFT_AXIS,
  MAJOR_RADIUS,
  HALF_ANGLE,
  N_PARAMETERS,
} Parameter;

static const struct
{
  int count;
  Parameter list[RW_MAX_UNKNOWNS];
} parameters[] = {
  [RW_SURFACE_PLANE] = { 3, { SHIFT_AXIS, TILT_U, TILT_V } },
  [RW_SURFACE_CYLINDER] = { 5, { SHIFT_U, SHIFT_V, RADIUS, TILT_U, TILT_V } },
  [RW_SURFACE_SPHERE] = { 4, { SHIFT_U, SHIFT_V, RADIUS, SHIFT_AXIS } },
  [RW_SURFACE_CONE] = { 6, { SHIFT_U, SHIFT_V, RADIUS, TILT_U, TILT_V, HALF_ANGLE } },
  [RW_SURFACE_TORUS] = { 7,
                         { SHIFT_U, SHIFT_V, RADIUS, TILT_U, TILT_V, SHIFT_AXIS, MAJOR_RADIUS } },
};

int
rw_fit_freedom (RwSurfaceKind kind)
{
  return parameters[kind].count;
}

double
rw_fit_misfit (const RwSurface *surface, const RwFitSample *samples, int n)
{
  double worst = 0;
  for (int i = 0; i < n; i++)
    {
      double misfit =
          fabs (rw_surface_distance (surface, samples[i].xyz, NULL)) / samples[i].tolerance;
      if (isnan (misfit))
        return INFINITY;
      worst = MAX (worst, misfit);
    }
  return worst;
}

static RwVec3
centroid (const RwFitSample *samples, int n)
{
  RwVec3 sum = { 0 };
  for (int i = 1; i < n; i++)
    sum = rw_add (sum, rw_sub (samples[i].xyz, samples[0].xyz));
  return rw_add_scaled (samples[0].xyz, sum, 1.0 / n);
}

RwSurface
rw_fit_plane (const RwFitSample *samples, int n)
{
  RwVec3 centre = centroid (samples, n), axes[3];
  RwScatter scatter = { 0 };
  for (int i = 0; i < n; i++)
    rw_scatter_add (&scatter, rw_sub (samples[i].xyz, centre), 1);
  rw_scatter_axes (&scatter, axes);
  return rw_surface_plane (centre, axes[0]);
}

/* A circle or sphere is linear in its centre and one more unknown: 2 c.p + k = p.p. */
static void
add_to_ball (RwLeastSquares *ball, RwVec3 p)
{
  rw_least_squares_add (ball, (double[]){ 1, 2 * p.x, 2 * p.y, 2 * p.z }, rw_dot (p, p));
}

static gboolean
solve_ball (const RwLeastSquares *ball, RwVec3 *centre, double *radius)
{
  double x[RW_MAX_UNKNOWNS] = { 0 };
  if (!rw_least_squares_solve (ball, 0, x))
    return FALSE;
  *centre = rw_vec3 (x[1], x[2], x[3]);
  *radius = sqrt (x[0] + rw_dot (*centre, *centre));
  return isfinite (*radius);
}

gboolean
rw_fit_sphere (const RwFitSample *samples, int n, RwSurface *sphere)
{
  RwVec3 middle = centroid (samples, n), centre;
  RwLeastSquares ball = { .n = 4 };
  double radius;
  for (int i = 0; i < n; i++)
    add_to_ball (&ball, rw_sub (samples[i].xyz, middle));
  if (!solve_ball (&ball, &centre, &radius))
    return FALSE;
  *sphere = rw_surface_sphere (rw_add (middle, centre), radius);
  return TRUE;
}

static gboolean
fit_cylinder (RwVec3 axis, const RwFitSample *samples, int n, RwSurface *cylinder)
{
  RwVec3 middle = centroid (samples, n), u = rw_perpendicular (axis), v = rw_cross (axis, u),
         centre;
  RwLeastSquares circle = { .n = 3 };
  double radius;
  for (int i = 0; i < n; i++)
    {
      RwVec3 offset = rw_sub (samples[i].xyz, middle);
      add_to_ball (&circle, rw_vec3 (rw_dot (offset, u), rw_dot (offset, v), 0));
    }
  if (!solve_ball (&circle, &centre, &radius))
    return FALSE;
  *cylinder = rw_surface_cylinder (rw_add_scaled (rw_add_scaled (middle, u, centre.x), v, centre.y),
                                   axis, radius);
  return TRUE;
}

/* The distance from the axis, and the height along it. */
static RwVec3
meridian_place (RwLine axis, RwVec3 p)
{
  RwVec3 offset = rw_sub (p, axis.origin);
  return rw_vec3 (rw_length (rw_reject (offset, axis.direction)), rw_dot (offset, axis.direction),
                  0);
}

gboolean
rw_fit_around (RwSurfaceKind kind, RwLine axis, const RwFitSample *samples, int n,
               RwSurface *surface)
{
  if (kind == RW_SURFACE_CYLINDER)
    return fit_cylinder (axis.direction, samples, n, surface);

  RwVec3 mean = { 0 }, centre = { 0 };
  RwLeastSquares profile = { .n = 3 };
  for (int i = 0; i < n; i++)
    mean = rw_add_scaled (mean, meridian_place (axis, samples[i].xyz), 1.0 / n);
  for (int i = 0; i < n; i++)
    add_to_ball (&profile, rw_sub (meridian_place (axis, samples[i].xyz), mean));

  *surface = (RwSurface){ .kind = kind, .axis = axis.direction, .radius = mean.x };
  if (kind == RW_SURFACE_CONE)
    {
      /* The profile's line is the main axis of its second moments. */
      double angle =
          atan2 (2 * profile.matrix[2][1], profile.matrix[2][2] - profile.matrix[1][1]) / 2;
      surface->half_angle = fabs (angle);
      surface->axis = rw_scale (axis.direction, angle < 0 ? -1 : 1);
    }
  else if (solve_ball (&profile, &centre, &surface->radius))
    surface->major_radius = mean.x + centre.x;
  else
    return FALSE;
  surface->origin = rw_add_scaled (axis.origin, axis.direction, mean.y + centre.y);
  return TRUE;
}

RwLine
rw_fit_guess_ruling (const RwLine *normals, int n)
{
  RwScatter scatter = { 0 };
  RwVec3 axes[3];
  for (int i = 0; i < n; i++)
    rw_scatter_add (&scatter, normals[i].direction, 1);
  rw_scatter_axes (&scatter, axes);
  return (RwLine){ normals[0].origin, axes[0] };
}

static RwVec3
moment_about (RwLine line, RwVec3 centre)
{
  return rw_cross (rw_sub (line.origin, centre), line.direction);
}

/* Lines of directions c and n and moments d and m meet where c.m + d.n = 0 (Pottmann and Randrup).
 * The best d is linear in c, which leaves an eigenproblem for c. */
gboolean
rw_fit_guess_axes (const RwLine *normals, int n, RwLine axes[2])
{
  RwVec3 centre = normals[0].origin, best_moment[3], directions[3];
  for (int k = 0; k < 3; k++)
    {
      RwLeastSquares system = { .n = 3 };
      double x[RW_MAX_UNKNOWNS];
      for (int i = 0; i < n; i++)
        {
          RwVec3 normal = normals[i].direction;
          rw_least_squares_add (&system, (double[]){ normal.x, normal.y, normal.z },
                                -rw_component (moment_about (normals[i], centre), k));
        }
      if (!rw_least_squares_solve (&system, 1e-9, x))
        return FALSE;
      best_moment[k] = rw_vec3 (x[0], x[1], x[2]);
    }

  RwScatter scatter = { 0 };
  for (int i = 0; i < n; i++)
    {
      RwVec3 normal = normals[i].direction;
      rw_scatter_add (
          &scatter,
          rw_add (moment_about (normals[i], centre),
                  rw_vec3 (rw_dot (best_moment[0], normal), rw_dot (best_moment[1], normal),
                           rw_dot (best_moment[2], normal))),
          1);
    }
  rw_scatter_axes (&scatter, directions);
  for (int i = 0; i < 2; i++)
    {
      RwVec3 moment = { 0 };
      for (int k = 0; k < 3; k++)
        moment = rw_add_scaled (moment, best_moment[k], rw_component (directions[i], k));
      axes[i] = (RwLine){ rw_add (centre, rw_cross (directions[i], moment)), directions[i] };
    }
  return TRUE;
}

static double
sum_of_squares (const RwSurface *surface, const RwFitSample *samples, int n)
{
  double sum = 0;
  for (int i = 0; i < n; i++)
    {
      double gap = rw_surface_distance (surface, samples[i].xyz, NULL);
      sum += gap * gap;
    }
  return sum;
}

static RwLeastSquares
linearise (const RwSurface *surface, const RwFitSample *samples, int n)
{
  RwLeastSquares system = { .n = parameters[surface->kind].count };
  RwVec3 axis = surface->axis, u = rw_perpendicular (axis), v = rw_cross (axis, u);
  double cosine = cos (surface->half_angle), sine = sin (surface->half_angle);
  for (int i = 0; i < n; i++)
    {
      RwVec3 normal, offset = rw_sub (samples[i].xyz, surface->origin);
      double gap = rw_surface_distance (surface, samples[i].xyz, &normal), row[RW_MAX_UNKNOWNS];
      RwVec3 moment = rw_cross (offset, normal), radial = rw_reject (offset, axis);
      double reach = rw_length (radial);
      /* How fast each parameter moves the surface along its normal. */
      const double speeds[N_PARAMETERS] = {
        [SHIFT_U] = rw_dot (normal, u),
        [SHIFT_V] = rw_dot (normal, v),
        [SHIFT_AXIS] = rw_dot (normal, axis),
        [TILT_U] = rw_dot (moment, u),
        [TILT_V] = rw_dot (moment, v),
        [RADIUS] = cosine,
        [MAJOR_RADIUS] = reach > 0 ? rw_dot (normal, radial) / reach : 0,
        [HALF_ANGLE] = (reach - surface->radius) * sine + rw_dot (offset, axis) * cosine,
      };
      for (int k = 0; k < system.n; k++)
        row[k] = speeds[parameters[surface->kind].list[k]];
      rw_least_squares_add (&system, row, gap);
    }
  return system;
}

static RwSurface
take_step (RwSurface surface, const double *unknowns)
{
  double step[N_PARAMETERS] = { 0 };
  for (int k = 0; k < parameters[surface.kind].count; k++)
    step[parameters[surface.kind].list[k]] = unknowns[k];
  RwVec3 axis = surface.axis, u = rw_perpendicular (axis), v = rw_cross (axis, u);
  RwVec3 shift = rw_add_scaled (rw_scale (u, step[SHIFT_U]), v, step[SHIFT_V]);
  surface.origin = rw_add (surface.origin, rw_add_scaled (shift, axis, step[SHIFT_AXIS]));
  surface.axis = rw_unit (rw_add_scaled (rw_add_scaled (axis, u, step[TILT_V]), v, -step[TILT_U]));
  surface.radius += step[RADIUS];
  surface.major_radius += step[MAJOR_RADIUS];
  surface.half_angle += step[HALF_ANGLE];
  if (surface.half_angle < 0)
    {
      surface.half_angle = -surface.half_angle;
      surface.axis = rw_scale (surface.axis, -1);
    }
  return surface;
}

/* One Gauss-Newton step, damped until it lowers @cost. Returns the new cost. */
static double
descend (RwSurface *surface, const RwFitSample *samples, int n, double cost)
{
  static const double dampings[] = { 1e-13, 1e-6, 1e-3, 1e-1 };
  RwLeastSquares system = linearise (surface, samples, n);
  for (guint i = 0; i < G_N_ELEMENTS (dampings); i++)
    {
      double unknowns[RW_MAX_UNKNOWNS];
      if (!rw_least_squares_solve (&system, dampings[i], unknowns))
        continue;
      RwSurface moved = take_step (*surface, unknowns);
      double moved_cost = sum_of_squares (&moved, samples, n);
      /* A long step often finds the axis and spoils the radii, which follow from it directly. */
      if (moved_cost > 1.01 * cost && moved.kind != RW_SURFACE_SPHERE
          && rw_fit_around (moved.kind, (RwLine){ moved.origin, moved.axis }, samples, n, &moved))
        moved_cost = sum_of_squares (&moved, samples, n);
      if (moved_cost <= 1.01 * cost)
        {
          *surface = moved;
          return moved_cost;
        }
    }
  return cost;
}

double
rw_fit_refine (RwSurface *surface, const RwFitSample *samples, int n)
{
  if (surface->kind == RW_SURFACE_PLANE)
    {
      *surface = rw_fit_plane (samples, n);
      return rw_fit_misfit (surface, samples, n);
    }

  double cost = sum_of_squares (surface, samples, n);
  for (int round = 0; round < 30; round++)
    {
      double before = cost;
      cost = descend (surface, samples, n, cost);
      if (!(cost < 0.9 * before))
        break;
    }
  gboolean proper = surface->radius > 0 && surface->half_angle < G_PI_2;
  return proper ? rw_fit_misfit (surface, samples, n) : INFINITY;
}

static double
median_gap (const RwSurface *surface, const RwFitSample *samples, int n)
{
  double gaps[MEDIAN_SAMPLES];
  int count = MIN (n, MEDIAN_SAMPLES);
  for (int i = 0; i < count; i++)
    gaps[i] = fabs (rw_surface_distance (surface, samples[(gint64) i * n / count].xyz, NULL));
  return rw_quantile (gaps, count, 0.5);
}

double
rw_fit_polish (RwSurface *surface, const RwFitSample *samples, int n)
{
  double median = median_gap (surface, samples, n);
  int fewest = 3 * rw_fit_freedom (surface->kind);
  if (n < fewest)
    return median;

  g_autofree RwFitSample *kept = g_new (RwFitSample, n);
  RwSurface trial = *surface;
  double trial_median = median;
  for (int round = 0; round < 6 && trial_median > 1e-7 * samples[0].tolerance; round++)
    {
      int n_kept = 0;
      for (int i = 0; i < n; i++)
        if (fabs (rw_surface_distance (&trial, samples[i].xyz, NULL)) <= 3 * trial_median)
          kept[n_kept++] = samples[i];
      double before = trial_median;
      if (n_kept < fewest || n_kept == n || rw_fit_refine (&trial, kept, n_kept) > 1)
        break;
      trial_median = median_gap (&trial, samples, n);
      if (trial_median > before / 1.5)
        break;
    }
  if (trial_median > median / 10 || rw_fit_misfit (&trial, samples, n) > 2)
    return median;
  *surface = trial;
  return trial_median;
}
