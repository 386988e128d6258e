/* Holes, pockets, bosses and ribs. Three searches propose *cores*: what hangs on inner loops of
 * faces, what is concave or convex throughout, and slabs. A core takes along its blends and what
 * stands on it, and counts if the faces around that can close over it. */

#include "core/details/rw-finder.h"
#include "core/details/rw-relief.h"
#include "core/geom/rw-pair.h"

/* Of a body's skin. A detail has less: a pipe's bore nearly half, but a limb is no boss. */
#define MOST_SHARE 0.5
#define MOST_RAISED_SHARE 0.3

typedef struct
{
  RwFinder *finder;
  const RwSkinMap *map;
  GHashTable *hosts; /* Two faces that meet in an inner loop, to the one whose loop it is. */
  GHashTable *known; /* GBytes: the faces of each detail so far. */
  RwRelief relief;   /* The one in work. */
} Search;

static void
find_inner_loops (Search *search)
{
  const RwSkinMap *map = search->map;
  RwRelief *relief = &search->relief;
  for (int face = 0; face < map->n_faces; face++)
    {
      rw_relief_reset (relief);
      rw_relief_add (relief, face);
      g_autoptr (GPtrArray) loops = rw_skin_loops (map, relief->faces, relief->members);
      for (guint i = 0; i < loops->len && loops->len > 1; i++)
        {
          const GArray *loop = loops->pdata[i];
          if (!rw_face_closes_over (map, face, loop, -1))
            continue;
          RW_FOREACH_INDEX (loop, side)
            if (rw_skin_across (map, side) >= 0)
              rw_pair_table_set (search->hosts, face, rw_skin_face_across (map, side), face);
        }
    }
}

static int
host_between (const Search *search, int face, int other)
{
  return rw_pair_table_find (search->hosts, face, other);
}

static gboolean
is_small (const Search *search)
{
  const RwRelief *relief = &search->relief;
  return relief->area < (relief->sense == RW_JOIN_CONVEX ? MOST_RAISED_SHARE : MOST_SHARE)
                            * search->map->faces[rw_index_at (relief->faces, 0)].body_area;
}

static gboolean
is_own_blend (const Search *search, int face, guint n_core)
{
  const RwFinder *finder = search->finder;
  if (!rw_is_blend (finder, face))
    return FALSE;
  for (guint i = 0; i < n_core; i++)
    if (rw_blend_rests_on (finder, face, rw_index_at (search->relief.faces, i)))
      return TRUE;
  return finder->blends[face].supports->len == 0;
}

static void
take_blends (Search *search)
{
  RwRelief *relief = &search->relief;
  guint n_core = relief->faces->len;
  RW_FOREACH_INDEX (relief->faces, face)
    RW_FOREACH_LINK (search->map, face, link)
  if (!relief->members[link->other] && is_own_blend (search, link->other, n_core))
    rw_relief_add (relief, link->other);
}

static void
take_guests (Search *search)
{
  RwRelief *relief = &search->relief;
  guint n_own = relief->faces->len;
  for (guint i = 0; i < relief->faces->len && is_small (search); i++)
    {
      int face = rw_index_at (relief->faces, i);
      RW_FOREACH_LINK (search->map, face, link)
      {
        int host = host_between (search, face, link->other);
        if (host == face || (host == RW_NONE && i >= n_own))
          rw_relief_add (relief, link->other);
      }
    }
}

static int
compare_faces (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

static void
consider (Search *search)
{
  RwRelief *relief = &search->relief;
  if (!is_small (search))
    return;
  take_blends (search);
  RwReliefShape shape;
  if (!rw_relief_measure_core (relief, &shape))
    return;
  take_guests (search);
  if (!is_small (search) || !rw_relief_measure_whole (relief, &shape))
    return;
  g_array_sort (relief->faces, compare_faces);
  if (g_hash_table_add (search->known,
                        g_bytes_new (relief->faces->data, relief->faces->len * sizeof (int))))
    rw_finder_add (search->finder, shape.kind, shape.size, relief->faces)->is_ring = shape.is_ring;
}

/* With the @sense tangent, all is connected but at inner loops. */
static gboolean
are_connected (const Search *search, int face, const RwSkinLink *link, RwJoin sense)
{
  const RwBlendFace *blends = search->finder->blends;
  if (sense == RW_JOIN_TANGENT)
    return host_between (search, face, link->other) == RW_NONE;
  return link->join != -sense
         && !(rw_is_blend (search->finder, face) && blends[face].sense != sense)
         && !(rw_is_blend (search->finder, link->other) && blends[link->other].sense != sense);
}

static void
search_connected (Search *search, RwJoin sense)
{
  const RwSkinMap *map = search->map;
  RwRelief *relief = &search->relief;
  g_autofree guint8 *seen = g_new0 (guint8, map->n_faces + 1);
  for (int first = 0; first < map->n_faces; first++)
    {
      if (seen[first] || rw_is_blend (search->finder, first))
        continue;
      rw_relief_reset (relief);
      rw_relief_add (relief, first);
      RW_FOREACH_INDEX (relief->faces, face)
        {
          seen[face] = TRUE;
          RW_FOREACH_LINK (map, face, link)
          if (are_connected (search, face, link, sense))
            rw_relief_add (relief, link->other);
        }
      relief->sense = sense;
      consider (search);
    }
}

static gboolean
has_root (const Search *search, int face)
{
  RW_FOREACH_LINK (search->map, face, link)
  if (!are_connected (search, face, link, RW_JOIN_CONVEX))
    return search->map->faces[face].surface->kind == RW_SURFACE_PLANE;
  return FALSE;
}

static gboolean
lies_behind (const RwSkinMap *map, int face, int wall, double slack)
{
  RW_FOREACH_INDEX (map->faces[face].triangles, triangle)
    for (int i = 0; i < 3; i++)
      if (map->faces[wall].facing
              * rw_surface_distance (map->faces[wall].surface, rw_skin_point (map, 3 * triangle, i),
                                     NULL)
          > slack)
        return FALSE;
  return TRUE;
}

/* A fin that ends flush with its body is convex towards it, so only its two walls tell. */
static void
search_slab (Search *search, int wall)
{
  const RwSkinMap *map = search->map;
  RwRelief *relief = &search->relief;
  const GArray *triangles = map->faces[wall].triangles;
  RwVec3 p = rw_skin_centre (map, rw_index_at (triangles, triangles->len / 2)),
         inward = rw_scale (rw_skin_normal (map, wall, p), -1);
  double thickness;
  int hit = rw_skin_cast (map, p, inward, 1, NULL, &thickness),
      other = hit != RW_NONE ? map->triangles[hit].face : RW_NONE;
  if (other <= wall || !has_root (search, other)
      || rw_dot (rw_skin_normal (map, other, p), inward) < 0.95)
    return;
  rw_relief_reset (relief);
  rw_relief_add (relief, wall);
  rw_relief_add (relief, other);
  RW_FOREACH_INDEX (relief->faces, face)
    RW_FOREACH_LINK (map, face, link)
  if (!relief->members[link->other] && are_connected (search, face, link, RW_JOIN_CONVEX)
      && lies_behind (map, link->other, wall, 0.01 * thickness)
      && lies_behind (map, link->other, other, 0.01 * thickness))
    rw_relief_add (relief, link->other);
  relief->sense = RW_JOIN_CONVEX;
  consider (search);
}

void
rw_find_reliefs (RwFinder *finder)
{
  const RwSkinMap *map = finder->map;
  g_autoptr (GHashTable) hosts = rw_pair_table_new ();
  g_autoptr (GHashTable) known =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  g_autoptr (GArray) faces = rw_indices_new ();
  g_autofree guint8 *members = g_new0 (guint8, map->n_faces + 1);
  Search search = { finder, map, hosts, known, { .map = map, .faces = faces, .members = members } };
  find_inner_loops (&search);
  search_connected (&search, RW_JOIN_TANGENT);
  search_connected (&search, RW_JOIN_CONCAVE);
  search_connected (&search, RW_JOIN_CONVEX);
  for (int face = 0; face < map->n_faces; face++)
    if (has_root (&search, face))
      search_slab (&search, face);
}

static void
consider_free_loop (RwFinder *finder, const GArray *loop)
{
  const RwSkinMap *map = finder->map;
  RwVec3 normals = { 0 }, middle = { 0 }, area = rw_loop_area (map, loop);
  double length = 0;
  RW_FOREACH_INDEX (loop, side)
    {
      if (rw_skin_across (map, side) != RW_NONE)
        return;
      RwVec3 p = rw_skin_middle (map, side);
      double step = rw_length (rw_skin_step (map, side));
      normals =
          rw_add_scaled (normals, rw_skin_normal (map, map->triangles[side / 3].face, p), step);
      length += step;
      middle = rw_lerp (middle, p, step / length);
    }
  /* A crack encloses nothing. */
  if (rw_dot (rw_unit (area), normals) > -0.6 * length || rw_length (area) < 1e-4 * length * length)
    return;

  g_autoptr (GArray) no_faces = rw_indices_new ();
  RwDetail *detail =
      rw_finder_add (finder, RW_DETAIL_THROUGH_HOLE, rw_loop_width (map, loop), no_faces);
  detail->at = middle;
  detail->rim = rw_indices_new ();
  for (guint i = loop->len; i-- > 0;)
    {
      int side = rw_index_at (loop, i);
      g_array_append_vals (detail->rim, &(RwIndex){ rw_skin_node (map, side, 0) }, 1);
      g_array_append_vals (detail->facets, &(int){ side / 3 }, 1);
    }
}

void
rw_find_sheet_holes (RwFinder *finder)
{
  const RwSkinMap *map = finder->map;
  g_autoptr (GArray) faces = rw_indices_new ();
  g_autofree guint8 *all = g_new0 (guint8, map->n_faces + 1);
  for (int face = 0; face < map->n_faces; face++)
    rw_indices_add_once (faces, all, face);
  g_autoptr (GPtrArray) loops = rw_skin_loops (map, faces, all);
  for (guint i = 0; i < loops->len; i++)
    consider_free_loop (finder, loops->pdata[i]);
}
