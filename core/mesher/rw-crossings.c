#include "core/mesher/rw-crossings.h"

/* The cosine between the normals of neighbours that leave no room between them. */
#define FOLDED (-0.99995)

/* In sizes. */
#define NUDGE 0.04

/* Of a triangle's extent: what is nearer than this touches it. */
#define TOUCH 1e-7

static gboolean
share_solid (const RwCad *cad, int first, int second)
{
  const int *a = rw_cad_face (cad, first)->solids, *b = rw_cad_face (cad, second)->solids;
  return (a[0] != RW_NONE && (a[0] == b[0] || a[0] == b[1]))
         || (a[1] != RW_NONE && (a[1] == b[0] || a[1] == b[1]));
}

/* Whether a segment in the triangle's plane enters it, by clipping against its sides. */
static gboolean
enters (const RwVec3 corners[3], RwVec3 normal, RwVec3 a, RwVec3 b, double margin)
{
  double from = 0, to = 1;
  for (int i = 0; i < 3 && from <= to; i++)
    {
      RwVec3 inward = rw_unit (rw_cross (normal, rw_sub (corners[(i + 1) % 3], corners[i])));
      double first = rw_dot (inward, rw_sub (a, corners[i])) - margin,
             second = rw_dot (inward, rw_sub (b, corners[i])) - margin;
      if (first < 0 && second < 0)
        return FALSE;
      if (first < 0)
        from = fmax (from, first / (first - second));
      else if (second < 0)
        to = fmin (to, first / (first - second));
    }
  return from <= to;
}

static gboolean
is_pierced (const RwWeb *web, const RwVec3 *normals, int t, int by)
{
  RwVec3 corners[3], ends[3];
  rw_web_corners (web, t, corners);
  rw_web_corners (web, by, ends);
  double heights[3], touch = TOUCH * rw_distance (corners[0], corners[1]);
  gboolean shared[3];
  for (int i = 0; i < 3; i++)
    {
      heights[i] = rw_dot (normals[t], rw_sub (ends[i], corners[0]));
      shared[i] = rw_web_has (web, t, web->triangles[by].v[i]);
    }
  if (shared[0] && shared[1] && shared[2])
    return TRUE;
  if (shared[0] + shared[1] + shared[2] == 2)
    {
      int far = shared[0] ? 1 + shared[1] : 0;
      int a = web->triangles[by].v[(far + 1) % 3], b = web->triangles[by].v[(far + 2) % 3];
      return rw_dot (normals[t], normals[by]) * (rw_web_after (web, t, b) == a ? 1 : -1) < FOLDED;
    }
  for (int i = 0; i < 3; i++)
    {
      int j = (i + 1) % 3;
      if (shared[i] || shared[j] || MIN (heights[i], heights[j]) > touch
          || MAX (heights[i], heights[j]) < -touch)
        continue;
      gboolean flat = fabs (heights[i] - heights[j]) < 2 * touch;
      RwVec3 p =
          flat ? ends[i] : rw_lerp (ends[i], ends[j], heights[i] / (heights[i] - heights[j]));
      if (enters (corners, normals[t], p, flat ? ends[j] : p, -touch))
        return TRUE;
    }
  return FALSE;
}

static gboolean
are_apart (const RwBox *a, const RwBox *b)
{
  return a->low.x > b->high.x || b->low.x > a->high.x || a->low.y > b->high.y
         || b->low.y > a->high.y || a->low.z > b->high.z || b->low.z > a->high.z;
}

GArray *
rw_web_find_crossings (const RwWeb *web, const RwCad *cad)
{
  g_autoptr (GArray) triangles = rw_indices_new ();
  g_autofree RwBox *boxes = g_new0 (RwBox, web->n_triangles + 1);
  g_autofree RwVec3 *normals = g_new (RwVec3, web->n_triangles + 1);
  RW_FOREACH_TRIANGLE (web, t)
  {
    normals[t] = rw_web_normal (web, t);
    boxes[t] = rw_web_box (web, t);
  }

  g_autoptr (RwBoxTree) tree = rw_web_index (web, triangles);
  g_autoptr (GArray) near = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, web->n_triangles + 1);
  GArray *crossings = rw_indices_new ();
  for (int i = 0; i < (int) triangles->len; i++)
    {
      int t = rw_index_at (triangles, i);
      g_array_set_size (near, 0);
      rw_box_tree_gather (tree, boxes[t], near);
      RW_FOREACH_INDEX (near, j)
        {
          int other = rw_index_at (triangles, j);
          if (j <= i || are_apart (&boxes[t], &boxes[other])
              || !share_solid (cad, web->triangles[t].face, web->triangles[other].face)
              || !(is_pierced (web, normals, t, other) || is_pierced (web, normals, other, t)))
            continue;
          rw_indices_add_once (crossings, seen, t);
          rw_indices_add_once (crossings, seen, other);
        }
    }
  return crossings;
}

gboolean
rw_web_part_contacts (RwWeb *web, const RwCad *cad)
{
  const double strides[] = { NUDGE, -2 * NUDGE, 0 };
  for (gsize round = 0; round < G_N_ELEMENTS (strides); round++)
    {
      g_autoptr (GArray) crossings = rw_web_find_crossings (web, cad);
      g_autofree guint8 *moved = g_new0 (guint8, web->n_vertices + 1);
      if (crossings->len == 0)
        return TRUE;
      for (guint i = 0; i < 3 * crossings->len; i++)
        {
          int index = web->triangles[rw_index_at (crossings, i / 3)].v[i % 3];
          RwWebVertex *vertex = &web->vertices[index];
          if (!moved[index] && !vertex->locked)
            vertex->xyz = rw_add_scaled (vertex->xyz, rw_web_vertex_normal (web, index),
                                         strides[round] * vertex->size);
          moved[index] = TRUE;
        }
    }
  return FALSE;
}
