#include <stdlib.h>

#include "core/details/rw-skin-map.h"
#include "core/geom/rw-simplex.h"

static int
compare_angles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
rw_skin_face_span (const RwSkinMap *map, int face)
{
  const RwSurface *surface = map->faces[face].surface;
  const GArray *triangles = map->faces[face].triangles;
  guint n = 3 * triangles->len;
  g_autofree double *angles = g_new (double, n);
  RwVec3 first = rw_perpendicular (surface->axis), second = rw_cross (surface->axis, first);
  for (guint i = 0; i < n; i++)
    {
      RwVec3 offset = rw_sub (
          rw_skin_point (map, 3 * rw_index_at (triangles, i / 3), (int) (i % 3)), surface->origin);
      angles[i] =
          surface->kind == RW_SURFACE_TORUS
              ? atan2 (rw_dot (offset, surface->axis),
                       rw_length (rw_reject (offset, surface->axis)) - surface->major_radius)
              : atan2 (rw_dot (offset, second), rw_dot (offset, first));
    }
  qsort (angles, n, sizeof *angles, compare_angles);
  double gap = angles[0] + 2 * G_PI - angles[n - 1];
  for (guint i = 1; i < n; i++)
    gap = MAX (gap, angles[i] - angles[i - 1]);
  return 2 * G_PI - gap;
}

static gboolean
is_border (const RwSkinMap *map, int side, const guint8 *members)
{
  int other = rw_skin_face_across (map, side);
  return other == RW_NONE || !members[other];
}

static int
following (int side)
{
  return side - side % 3 + (side + 1) % 3;
}

GPtrArray *
rw_skin_loops (const RwSkinMap *map, const GArray *faces, const guint8 *members)
{
  GPtrArray *loops = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (faces, face)
    for (guint i = 0; i < 3 * map->faces[face].triangles->len; i++)
      {
        int side = 3 * rw_index_at (map->faces[face].triangles, i / 3) + (int) (i % 3);
        if (!is_border (map, side, members) || g_hash_table_contains (seen, GINT_TO_POINTER (side)))
          continue;
        GArray *loop = rw_indices_new ();
        while (g_hash_table_add (seen, GINT_TO_POINTER (side)))
          {
            g_array_append_val (loop, side);
            for (side = following (side); !is_border (map, side, members);)
              side = following (rw_skin_across (map, side));
          }
        g_ptr_array_add (loops, loop);
      }
  return loops;
}

typedef struct
{
  const RwSkinMap *map;
  RwVec3 origin, direction;
  int sense;
  const guint8 *members;
} Probe;

static double
distance_along_ray (int triangle, gpointer data)
{
  const Probe *probe = data;
  RwVec3 p[3];
  rw_skin_corners (probe->map, triangle, p);
  RwVec3 normal = rw_triangle_normal (p[0], p[1], p[2]);
  double slope = rw_dot (normal, probe->direction);
  if (slope * probe->sense <= 0
      || (probe->members != NULL && !probe->members[probe->map->triangles[triangle].face]))
    return INFINITY;
  double distance = rw_dot (normal, rw_sub (p[0], probe->origin)) / slope;
  RwVec3 hit = rw_add_scaled (probe->origin, probe->direction, distance);
  return distance > 0
                 && rw_distance2 (rw_triangle_closest (p, hit, NULL), hit)
                        < 1e-12 * rw_length (normal)
             ? distance
             : INFINITY;
}

int
rw_skin_cast (const RwSkinMap *map, RwVec3 origin, RwVec3 direction, int sense,
              const guint8 *members, double *distance)
{
  Probe probe = { map, origin, direction, sense, members };
  int hit = rw_box_tree_cast (map->tree, origin, direction, distance_along_ray, &probe);
  *distance = hit != RW_NONE ? distance_along_ray (hit, &probe) : INFINITY;
  return hit;
}

static double
distance_from_point (int triangle, gpointer data)
{
  const Probe *probe = data;
  RwVec3 p[3];
  rw_skin_corners (probe->map, triangle, p);
  return rw_distance (rw_triangle_closest (p, probe->origin, NULL), probe->origin);
}

int
rw_skin_nearest (const RwSkinMap *map, RwVec3 p)
{
  return rw_box_tree_nearest (map->tree, p, distance_from_point, &(Probe){ map, .origin = p });
}
