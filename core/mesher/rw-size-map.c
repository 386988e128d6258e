#include "core/mesher/rw-size-map.h"

#include "core/geom/rw-box-tree.h"
#include "core/mesher/rw-section.h"

/* Growth of the size with the distance from a source. */
#define GRADING 0.55

/* Elements round a hole or a pin, where no other number is asked for. */
#define ROUND_PER_CIRCLE 7

enum
{
  ROUND_SAMPLES = 7
};

struct RwSizeMap
{
  double size, least_size;
  GArray *sources;
  RwBoxTree *tree;
  int n_counted;
  double finest;
};

RwSizeMap *
rw_size_map_new (double size, double least_size)
{
  RwSizeMap *map = g_new (RwSizeMap, 1);
  *map = (RwSizeMap){ .size = size,
                      .least_size = least_size,
                      .sources = g_array_new (FALSE, FALSE, sizeof (RwSizeSource)) };
  return map;
}

void
rw_size_map_free (RwSizeMap *map)
{
  if (map == NULL)
    return;
  g_array_unref (map->sources);
  rw_box_tree_free (map->tree);
  g_free (map);
}

gboolean
rw_size_map_add_triangle (RwSizeMap *map, const RwVec3 corners[3], double size, gboolean force)
{
  RwSizeSource source = { { corners[0], corners[1], corners[2] },
                          force ? size : MAX (size, map->least_size) };
  if (source.size >= map->size)
    return FALSE;
  g_array_append_val (map->sources, source);
  return source.size < 0.8 * rw_size_map_at (map, corners[0]);
}

gboolean
rw_size_map_add_segment (RwSizeMap *map, RwVec3 a, RwVec3 b, double size)
{
  return rw_size_map_add_triangle (map, (const RwVec3[]){ a, b, b }, size, FALSE);
}

void
rw_size_map_update (RwSizeMap *map)
{
  int count = (int) map->sources->len;
  if (count == map->n_counted)
    return;
  g_autofree RwBox *boxes = g_new (RwBox, count);
  map->finest = map->size;
  for (int i = 0; i < count; i++)
    {
      const RwSizeSource *source = &g_array_index (map->sources, RwSizeSource, i);
      boxes[i] = rw_box_around (source->corners, 3);
      map->finest = MIN (map->finest, source->size);
    }
  rw_box_tree_free (map->tree);
  map->tree = rw_box_tree_new (boxes, count);
  map->n_counted = count;
}

typedef struct
{
  const RwSizeMap *map;
  RwVec3 p;
  double size;
} Query;

/* The least size so far, as the distance at which the finest source would ask for it. */
static double
weigh_source (int item, gpointer user_data)
{
  Query *query = user_data;
  const RwSizeSource *source = &g_array_index (query->map->sources, RwSizeSource, item);
  if (source->size < query->size)
    {
      RwVec3 foot = rw_triangle_closest (source->corners, query->p, NULL);
      query->size = fmin (query->size, source->size + GRADING * rw_distance (foot, query->p));
    }
  return (query->size - query->map->finest) / GRADING;
}

double
rw_size_map_at (const RwSizeMap *map, RwVec3 p)
{
  Query query = { map, p, map->size };
  if (map->tree != NULL)
    rw_box_tree_nearest (map->tree, p, weigh_source, &query);
  return query.size;
}

/* The axis about which a triangle's surface curves most, as long as that curvature. */
static RwVec3
find_bend (const RwPart *part, const RwWeb *web, int triangle)
{
  RwVec3 corners[3], normals[3], bend = { 0 };
  rw_web_corners (web, triangle, corners);
  for (int i = 0; i < 3; i++)
    rw_part_lift (part, web->triangles[triangle].source, corners[i], &normals[i]);
  for (int i = 0; i < 3; i++)
    {
      int j = (i + 1) % 3;
      double curvature =
          rw_distance (normals[i], normals[j]) / rw_distance (corners[i], corners[j]);
      if (curvature > rw_length (bend) && isfinite (curvature))
        bend = rw_scale (rw_unit (rw_cross (normals[i], normals[j])), curvature);
    }
  return bend;
}

static RwVec3
normal_after (const RwPart *part, const RwWeb *web, RwSection section, double length)
{
  do
    rw_section_walk (&section, web, length - section.length);
  while (section.curve != RW_NONE && rw_section_cross (&section, web));
  RwVec3 normal = rw_web_normal (web, section.triangle);
  if (web->triangles[section.triangle].source != RW_NONE)
    rw_part_lift (part, web->triangles[section.triangle].source, section.at, &normal);
  return normal;
}

/* Whether the surface goes on bending for half a turn, as no fillet does. */
static gboolean
turns_back (const RwPart *part, const RwWeb *web, int triangle, RwVec3 bend)
{
  const int *v = web->triangles[triangle].v;
  int low = v[0], high = v[0];
  for (int i = 1; i < 3; i++)
    {
      if (rw_dot (rw_sub (rw_web_point (web, v[i]), rw_web_point (web, low)), bend) < 0)
        low = v[i];
      if (rw_dot (rw_sub (rw_web_point (web, v[i]), rw_web_point (web, high)), bend) > 0)
        high = v[i];
    }
  RwWings wings = rw_web_wings (web, low, high);
  if (low == high || wings.count < 2)
    return FALSE;
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    normals[i] = normal_after (
        part, web, rw_section_start (web, wings.triangles[i], low, high, 0.5, rw_unit (bend)),
        0.56 * G_PI / rw_length (bend));
  return rw_dot (normals[0], normals[1]) < -0.5;
}

static gboolean
is_round (const RwSizeMap *map, const RwPart *part, const RwWeb *web, const RwCadFace *face)
{
  int n_samples = MIN (face->n_triangles, ROUND_SAMPLES), n_round = 0;
  for (int i = 0; i < n_samples; i++)
    {
      int t = face->first_triangle + (int) ((i + 0.5) * face->n_triangles / n_samples);
      if (web->triangles[t].v[0] == RW_NONE)
        return FALSE;
      RwVec3 bend = find_bend (part, web, t);
      n_round += 2 * G_PI / ROUND_PER_CIRCLE < map->size * rw_length (bend)
                 && turns_back (part, web, t, bend);
    }
  return 2 * n_round > n_samples;
}

void
rw_size_map_add_curvature (RwSizeMap *map, const RwPart *part, const RwWeb *web, double per_circle)
{
  for (int i = 0; i < (int) part->cad->faces->len; i++)
    {
      const RwCadFace *face = rw_cad_face (part->cad, i);
      if (face->kind == RW_SURFACE_PLANE || (per_circle == 0 && !is_round (map, part, web, face)))
        continue;
      double turn = 2 * G_PI / (per_circle > 0 ? per_circle : ROUND_PER_CIRCLE);
      for (int t = face->first_triangle; t < face->first_triangle + face->n_triangles; t++)
        {
          if (web->triangles[t].v[0] == RW_NONE)
            continue;
          RwVec3 corners[3];
          rw_web_corners (web, t, corners);
          rw_size_map_add_triangle (map, corners, turn / rw_length (find_bend (part, web, t)),
                                    FALSE);
        }
    }
}
