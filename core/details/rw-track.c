#include "core/details/rw-track.h"

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-least-squares.h"

/* Sines of the least angle at which surfaces cross. A freeform one's normals are less sure. */
#define LEAST_CROSSING 0.04
#define LEAST_FREE_CROSSING 0.2
/* The most that a track turns over one edge, and over one step of the search, in radians. */
#define EDGE_TURN 0.36
#define STEP_TURN 0.1

static RwVec3
normal_of (const RwSurface *surface, RwVec3 p)
{
  RwVec3 normal;
  rw_surface_distance (surface, p, &normal);
  return normal;
}

static RwVec3
normal_gap (const RwTrack *track, RwVec3 p)
{
  RwVec3 first = normal_of (&track->sides[0], p), second = normal_of (&track->sides[1], p);
  return rw_add_scaled (first, second, -copysign (1, rw_dot (first, second)));
}

/* Tangent surfaces part in one direction. Returns how fast their normals do. */
static double
find_parting (const RwTrack *track, RwVec3 p, RwVec3 *direction)
{
  const double step = 1e-4 * track->scale;
  RwVec3 normal = normal_of (&track->sides[0], p), gap = normal_gap (track, p),
         u = rw_perpendicular (normal), v = rw_cross (normal, u);
  RwVec3 along_u = rw_sub (normal_gap (track, rw_add_scaled (p, u, step)), gap),
         along_v = rw_sub (normal_gap (track, rw_add_scaled (p, v, step)), gap);
  *direction =
      rw_unit (rw_reject (rw_length (along_u) > rw_length (along_v) ? along_u : along_v, normal));
  return rw_dot (rw_sub (normal_gap (track, rw_add_scaled (p, *direction, step)), gap), *direction)
         / step;
}

/* The distance from the track's first surface (@which 0), or from what holds it on that. */
static double
offset_of (const RwTrack *track, int which, RwVec3 p, RwVec3 *normal)
{
  if (which == 0 || track->kind != RW_TRACK_TANGENT)
    return rw_surface_distance (&track->sides[which], p, normal);
  double rate = find_parting (track, p, normal);
  return rw_dot (normal_gap (track, p), *normal) / rate;
}

static RwSurface
upright_plane (const RwSurface *surface, RwVec3 at, RwVec3 heading)
{
  return rw_surface_plane (at, rw_cross (normal_of (surface, at), heading));
}

RwTrack
rw_track_between (const RwSurface *left, const RwSurface *right, const RwSurface *inner, RwVec3 at,
                  RwVec3 heading, double scale)
{
  RwTrack track = { RW_TRACK_CROSSING, { *left, *right }, TRUE, scale };
  gboolean fitted = left->kind != RW_SURFACE_FREEFORM && right->kind != RW_SURFACE_FREEFORM;
  RwVec3 direction;
  if (rw_length (normal_gap (&track, at)) > (fitted ? LEAST_CROSSING : LEAST_FREE_CROSSING))
    return track;
  /* Parallel here, but apart. */
  if (fitted
      && fabs (rw_surface_distance (left, rw_surface_project (right, at), NULL)) > 0.02 * scale)
    return track;
  if (inner != NULL)
    track.sides[1] = *inner;
  else if (fitted && fabs (find_parting (&track, at, &direction)) * scale > 2e-3)
    track.kind = RW_TRACK_TANGENT;
  else
    {
      track.kind = RW_TRACK_LOOSE;
      track.has_second = rw_length (heading) > 0;
      track.sides[1] = upright_plane (left, at, heading);
    }
  return track;
}

gboolean
rw_tracks_meet (const RwTrack *const *tracks, int n_tracks, RwVec3 *p)
{
  double scale = tracks[0]->scale, miss = INFINITY;
  RwVec3 q = *p;
  for (int round = 0; round < 30; round++)
    {
      /* The weak rows keep it in place along what nothing else decides. */
      RwLeastSquares system = { .n = 3 };
      for (int i = 0; i < 3; i++)
        rw_least_squares_add (
            &system, (const double[]){ 1e-3 * (i == 0), 1e-3 * (i == 1), 1e-3 * (i == 2) }, 0);
      miss = 0;
      for (int i = 0; i < n_tracks; i++)
        for (int which = 0; which <= tracks[i]->has_second; which++)
          {
            RwVec3 normal;
            double offset = offset_of (tracks[i], which, q, &normal),
                   weight = which == 1 && tracks[i]->kind != RW_TRACK_CROSSING ? 0.03 : 1;
            if (!isfinite (offset))
              return FALSE;
            normal = rw_scale (normal, weight);
            rw_least_squares_add (&system, (const double[]){ normal.x, normal.y, normal.z },
                                  -weight * offset);
            miss = fmax (miss, weight * fabs (offset));
          }
      double step[3];
      if (miss < 1e-13 * scale + 1e-15 * rw_length (q)
          || !rw_least_squares_solve (&system, 0, step))
        break;
      q = rw_add (q, rw_vec3 (step[0], step[1], step[2]));
    }
  if (!(miss < 5e-3 * scale))
    return FALSE;
  *p = q;
  return TRUE;
}

static RwVec3
direction_at (const RwTrack *track, RwVec3 p)
{
  RwVec3 normals[2];
  for (int which = 0; which < 2; which++)
    offset_of (track, which, p, &normals[which]);
  return rw_unit (rw_cross (normals[0], normals[1]));
}

static RwVec3
point_at (const GArray *points, guint i)
{
  return g_array_index (points, RwVec3, i);
}

static double
length_of (const GArray *points)
{
  double length = 0;
  for (guint i = 1; i < points->len; i++)
    length += rw_distance (point_at (points, i - 1), point_at (points, i));
  return length;
}

/* Walks from one end until the other is just ahead. NULL where that is not within @budget. */
static GArray *
march (const RwTrack *track, const RwVec3 ends[2], RwVec3 heading, double size, double budget)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  RwVec3 p = ends[0];
  g_array_append_val (points, p);
  for (double stride = size / 4; budget > 0 && stride > 1e-4 * size;)
    {
      RwVec3 rest = rw_sub (ends[1], p), next = rw_add_scaled (p, heading, stride);
      if (rw_length (rest) < 1.5 * stride && rw_dot (rest, heading) > 0.7 * rw_length (rest))
        return g_array_append_vals (g_steal_pointer (&points), &ends[1], 1);
      gboolean met = rw_tracks_meet (&track, 1, &next);
      RwVec3 onward = direction_at (track, next);
      onward = rw_scale (onward, copysign (1, rw_dot (onward, heading)));
      gboolean rough = track->sides[0].kind == RW_SURFACE_FREEFORM
                       || track->sides[1].kind == RW_SURFACE_FREEFORM;
      if (!met || rw_distance (next, p) > 3 * stride || rw_length (onward) == 0
          || (rw_angle (onward, heading) > STEP_TURN && !(rough && stride < size / 10)))
        {
          stride /= 2;
          continue;
        }
      budget -= stride;
      stride = MIN (1.3 * stride, size / 4);
      heading = onward;
      p = next;
      g_array_append_val (points, p);
    }
  return NULL;
}

static double
distance_from_guide (const GArray *points, const GArray *guide)
{
  double sum = 0;
  for (guint i = 1; i < 8; i++)
    {
      RwVec3 p = point_at (points, i * points->len / 8);
      double least = INFINITY;
      for (guint j = 1; j < guide->len; j++)
        least = fmin (least, rw_distance (p, rw_segment_closest (point_at (guide, j - 1),
                                                                 point_at (guide, j), p)));
      sum += least;
    }
  return sum;
}

static GArray *
march_open (const RwTrack *track, const RwVec3 ends[2], const GArray *guide, double size)
{
  double budget = 3 * (length_of (guide) + rw_distance (ends[0], ends[1])) + size;
  RwVec3 heading = direction_at (track, ends[0]);
  GArray *ways[] = { march (track, ends, heading, size, budget),
                     march (track, ends, rw_scale (heading, -1), size, budget) };
  int best = ways[0] == NULL
             || (ways[1] != NULL
                 && distance_from_guide (ways[1], guide) < distance_from_guide (ways[0], guide));
  g_clear_pointer (&ways[!best], g_array_unref);
  return ways[best];
}

static GArray *
march_closed (const RwTrack *track, const GArray *guide, double size)
{
  double sense = 0;
  for (guint i = 1; i < guide->len; i++)
    sense += rw_dot (direction_at (track, point_at (guide, i)),
                     rw_sub (point_at (guide, i), point_at (guide, i - 1)));
  RwVec3 start = point_at (guide, 0);
  if (!rw_tracks_meet (&track, 1, &start))
    return NULL;
  return march (track, (const RwVec3[]){ start, start },
                rw_scale (direction_at (track, start), copysign (1, sense)), size,
                4 * length_of (guide));
}

/* Spreads points evenly over what it costs to follow the path: its length, or its turns. */
static GArray *
divide (const RwTrack *track, const GArray *path, double size)
{
  g_autofree double *costs = g_new0 (double, path->len);
  for (guint i = 1; i < path->len; i++)
    {
      RwVec3 a = point_at (path, i - 1), b = point_at (path, i);
      double turn =
          asin (fmin (rw_length (rw_cross (direction_at (track, a), direction_at (track, b))), 1));
      costs[i] = costs[i - 1] + MAX (rw_distance (a, b) / size, turn / EDGE_TURN);
    }
  int n_edges = (int) ceil (costs[path->len - 1] - 0.3);
  n_edges = MAX (n_edges, 1);
  GArray *points = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (RwVec3)), 2 * n_edges + 1);
  RwVec3 *p = (RwVec3 *) points->data;
  p[0] = point_at (path, 0);
  for (int edge = 1, i = 1; edge <= n_edges; edge++)
    {
      double cost = costs[path->len - 1] * edge / n_edges;
      while (i + 1 < (int) path->len && costs[i] < cost)
        i++;
      p[2 * edge] = rw_lerp (point_at (path, i - 1), point_at (path, i),
                             (cost - costs[i - 1]) / (costs[i] - costs[i - 1]));
      if (edge == n_edges)
        p[2 * edge] = point_at (path, path->len - 1);
      else
        rw_tracks_meet (&track, 1, &p[2 * edge]);
      p[2 * edge - 1] = rw_lerp (p[2 * edge - 2], p[2 * edge], 0.5);
      rw_tracks_meet (&track, 1, &p[2 * edge - 1]);
    }
  return points;
}

GArray *
rw_track_trace (const RwTrack *track, const RwVec3 *ends, const GArray *guide, double size)
{
  RwTrack own = *track;
  if (own.kind == RW_TRACK_LOOSE)
    {
      if (ends == NULL)
        return NULL;
      own.kind = RW_TRACK_CROSSING;
      own.has_second = TRUE;
      own.sides[1] =
          upright_plane (&own.sides[0], rw_lerp (ends[0], ends[1], 0.5), rw_sub (ends[1], ends[0]));
    }
  g_autoptr (GArray) path =
      ends != NULL ? march_open (&own, ends, guide, size) : march_closed (&own, guide, size);
  return path != NULL ? divide (&own, path, size) : NULL;
}
