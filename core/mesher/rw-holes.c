#include "core/mesher/rw-holes.h"

#include "core/geom/rw-pair.h"

/* In sizes: the longest rim, and the most volume over wall area that a bore of that rim has. A
 * chamber behind a small mouth has more. */
#define LONGEST_RIM 4.0
#define DEEPEST_VOID 0.35

/* An inner loop of a face, as the face's triangles run along it. */
typedef struct
{
  GArray *vertices;
  int face;
  RwVec3 centre;
  double size;
  gboolean capped;
} Rim;

typedef struct
{
  RwMct *mct;
  GArray *rims;
  GHashTable *rim_of; /* By a link's ends. */
} Holes;

static Rim *
rim_at (const Holes *holes, int index)
{
  return &g_array_index (holes->rims, Rim, index);
}

static void
clear_rim (gpointer data)
{
  g_array_unref (((Rim *) data)->vertices);
}

static gboolean
leaves_face (const RwWeb *web, int t, int a, int b)
{
  int other = rw_web_across (web, a, b, t);
  return other == RW_NONE || web->triangles[other].face != web->triangles[t].face;
}

/* The triangle of @face whose side from @vertex on is part of its border. */
static int
follow_border (const RwWeb *web, int face, int vertex)
{
  RW_FOREACH_IN_STAR (web, vertex, t)
  if (web->triangles[t].face == face && leaves_face (web, t, vertex, rw_web_after (web, t, vertex)))
    return t;
  return RW_NONE;
}

/* Each loop is taken from its lowest vertex. */
static gboolean
trace_rim (const RwWeb *web, int t, int start, Rim *rim)
{
  RwVec3 origin = rw_web_point (web, start), area = { 0 }, normal = { 0 };
  double length = 0;
  for (int vertex = start; t != RW_NONE; t = follow_border (web, rim->face, vertex))
    {
      int next = rw_web_after (web, t, vertex);
      double stride = rw_web_length (web, vertex, next);
      length += stride;
      if (next < start || length > LONGEST_RIM * rim->size || stride == 0)
        return FALSE;
      g_array_append_val (rim->vertices, vertex);
      rim->centre =
          rw_lerp (rim->centre, rw_lerp (rw_web_point (web, vertex), rw_web_point (web, next), 0.5),
                   stride / length);
      area = rw_add (
          area, rw_triangle_normal (origin, rw_web_point (web, vertex), rw_web_point (web, next)));
      normal = rw_add_scaled (normal, rw_web_normal (web, t), stride);
      vertex = next;
      if (vertex == start)
        return rw_dot (rw_unit (area), normal) < -0.8 * length;
    }
  return FALSE;
}

static int
rim_vertex (const Rim *rim, guint i)
{
  return rw_index_at (rim->vertices, i % rim->vertices->len);
}

static void
find_rims (const Holes *holes, const RwSizeMap *sizes)
{
  const RwWeb *web = holes->mct->web;
  RW_FOREACH_TRIANGLE (web, t)
  for (int i = 0; i < 3; i++)
    {
      int a = web->triangles[t].v[i];
      if (!leaves_face (web, t, a, rw_web_after (web, t, a)))
        continue;
      Rim rim = { .vertices = rw_indices_new (),
                  .face = web->triangles[t].face,
                  .size = rw_size_map_at (sizes, rw_web_point (web, a)) };
      if (!trace_rim (web, t, a, &rim))
        {
          clear_rim (&rim);
          continue;
        }
      for (guint j = 0; j < rim.vertices->len; j++)
        rw_pair_table_set (holes->rim_of, rim_vertex (&rim, j), rim_vertex (&rim, j + 1),
                           (int) holes->rims->len);
      g_array_append_val (holes->rims, rim);
    }
}

static gboolean
is_held (const RwMct *mct, int t, int a, int b)
{
  const RwWebLink *link = rw_web_find_link (mct->web, a, b);
  const RwTag *tag =
      rw_part_tag (mct->part, rw_part_tag_of (mct->part, 2, mct->web->triangles[t].face));
  return mct->web->vertices[a].locked || tag->body
         || (link != NULL && !rw_mct_edge_is_free (mct, link->curve));
}

/* The triangles behind a rim, and the rims through which they open. FALSE where they lead back to
 * the first rim's face another way, or hold something. */
static gboolean
gather_wall (const Holes *holes, const Rim *first, GArray *wall, GArray *mouths)
{
  const RwWeb *web = holes->mct->web;
  g_autofree guint8 *seen = g_new0 (guint8, web->n_triangles);
  g_autofree guint8 *opens = g_new0 (guint8, holes->rims->len);
  RwWings wings = rw_web_wings (web, rim_vertex (first, 0), rim_vertex (first, 1));
  if (wings.count != 2)
    return FALSE;
  rw_indices_add_once (wall, seen,
                       wings.triangles[web->triangles[wings.triangles[0]].face == first->face]);
  for (guint i = 0; i < 3 * wall->len; i++)
    {
      int t = rw_index_at (wall, i / 3), a = web->triangles[t].v[i % 3],
          b = rw_web_after (web, t, a);
      int rim = rw_pair_table_find (holes->rim_of, a, b), other = rw_web_across (web, a, b, t);
      if (web->triangles[t].face == first->face || other == RW_NONE
          || is_held (holes->mct, t, a, b))
        return FALSE;
      if (rim != RW_NONE && rim_at (holes, rim)->face != web->triangles[t].face)
        rw_indices_add_once (mouths, opens, rim);
      else
        rw_indices_add_once (wall, seen, other);
    }
  /* A rim with the wall on both sides is a step in the bore. */
  for (guint i = mouths->len; i-- > 0;)
    {
      const Rim *rim = rim_at (holes, rw_index_at (mouths, i));
      wings = rw_web_wings (web, rim_vertex (rim, 0), rim_vertex (rim, 1));
      if (seen[wings.triangles[0]] && seen[wings.triangles[1]])
        g_array_remove_index (mouths, i);
    }
  return TRUE;
}

/* Negative for a boss, and 0 for a chamber. */
static double
measure_void (const Holes *holes, const Rim *first, const GArray *wall, const GArray *mouths)
{
  const RwWeb *web = holes->mct->web;
  double volume = 0, area = 0;
  RW_FOREACH_INDEX (wall, t)
    {
      RwVec3 p[3];
      rw_web_corners (web, t, p);
      volume -= rw_tet_volume (first->centre, p[0], p[1], p[2]);
      if (web->triangles[t].source != RW_NONE)
        volume -= rw_part_bulge (holes->mct->part, web->triangles[t].source);
      area += rw_length (rw_web_area (web, t)) / 2;
    }
  RW_FOREACH_INDEX (mouths, index)
    {
      const Rim *rim = rim_at (holes, index);
      for (guint i = 0; i < rim->vertices->len; i++)
        volume -= rw_tet_volume (first->centre, rw_web_point (web, rim_vertex (rim, i)),
                                 rw_web_point (web, rim_vertex (rim, i + 1)), rim->centre);
    }
  return volume < DEEPEST_VOID * first->size * area ? volume : 0;
}

static void
remove_wall (RwMct *mct, const GArray *wall)
{
  RwWeb *web = mct->web;
  RW_FOREACH_INDEX (wall, t)
    {
      for (int i = 0; i < 3; i++)
        {
          int a = web->triangles[t].v[i], b = rw_web_after (web, t, a);
          const RwWebLink *link = rw_web_find_link (web, a, b);
          if (link != NULL)
            rw_mct_edge (mct, link->curve)->state = RW_MCT_DELETED;
          rw_web_unlink (web, a, b);
        }
      rw_web_remove_triangle (web, t);
    }
}

static void
cap (RwWeb *web, Rim *rim)
{
  int centre = rw_web_add_vertex (web, rim->centre, 0);
  for (guint i = 0; i < rim->vertices->len; i++)
    rw_web_add_triangle (
        web, (RwWebTriangle){ .v = { rim_vertex (rim, i + 1), rim_vertex (rim, i), centre },
                              .face = rim->face,
                              .source = RW_NONE });
  rim->capped = TRUE;
}

int
rw_fill_holes (RwMct *mct, const RwSizeMap *sizes, double *volume)
{
  g_autoptr (GArray) rims = g_array_new (FALSE, FALSE, sizeof (Rim));
  g_autoptr (GHashTable) rim_of = rw_pair_table_new ();
  Holes holes = { mct, rims, rim_of };
  g_array_set_clear_func (rims, clear_rim);
  find_rims (&holes, sizes);

  int count = 0;
  for (int i = 0; i < (int) rims->len; i++)
    {
      g_autoptr (GArray) wall = rw_indices_new ();
      g_autoptr (GArray) mouths = rw_indices_new ();
      const Rim *rim = rim_at (&holes, i);
      double gain = !rim->capped && gather_wall (&holes, rim, wall, mouths)
                        ? measure_void (&holes, rim, wall, mouths)
                        : 0;
      if (gain <= 0)
        continue;
      remove_wall (mct, wall);
      RW_FOREACH_INDEX (mouths, mouth)
        cap (mct->web, rim_at (&holes, mouth));
      *volume += gain;
      count++;
    }
  return count;
}
