#include "core/idealize/rw-wall-fences.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-partition.h"

/* A fence ends at a corner of more than this, in radians. */
#define CORNER (35 * G_PI / 180)
/* A face that is the skin of thin walls over this share of it is nothing else. */
#define ALL_THIN 0.85
/* In thicknesses: a wider fillet may stay solid. */
#define WIDEST_FILLET 3

typedef struct
{
  const RwSkinMap *skin;
  GArray *sides;
  const RwSurface *surface; /* The neighbour's, where that stands square on the wall. */
} Fence;

static gboolean
is_fillet_between_walls (const RwWalls *walls, int face, double thickness)
{
  const RwSkinMap *skin = walls->body->skin;
  const RwSkinFace *own = &skin->faces[face];
  int n_walls = 0;
  RW_FOREACH_LINK (skin, face, link)
  n_walls += link->join == RW_JOIN_TANGENT && rw_walls_thin_share (walls, link->other) > ALL_THIN;
  return n_walls >= 2 && 2 * own->area / own->perimeter < WIDEST_FILLET * thickness;
}

static gboolean
is_top (const RwWalls *walls, int face)
{
  RW_FOREACH_INDEX (rw_slabs_on_face (walls->slabs, face), slab)
    if (rw_slab_is_thin (walls, slab) && rw_slab (walls->slabs, slab)->faces[1] == face)
      return TRUE;
  return FALSE;
}

static gboolean
needs_fence (const RwWalls *walls, int face, const RwSkinLink *link)
{
  const RwSkinFace *other = &walls->body->skin->faces[link->other];
  double share = rw_walls_thin_share (walls, link->other);
  if (link->join != RW_JOIN_TANGENT)
    return link->join == RW_JOIN_CONCAVE && share < ALL_THIN;
  if (share > 0.5)
    return is_top (walls, face) && face < link->other;
  if (other->surface->kind != RW_SURFACE_FREEFORM && other->surface->kind != RW_SURFACE_PLANE
      && other->facing > 0)
    return FALSE;
  return !is_fillet_between_walls (walls, link->other, rw_walls_thickness_under (walls, face));
}

static GArray *
find_sides (const RwWalls *walls, int face)
{
  const RwBody *body = walls->body;
  GArray *sides = rw_indices_new ();
  RW_FOREACH_LINK (body->skin, face, link)
  {
    int side = rw_index_at (link->sides, 0);
    if (needs_fence (walls, face, link)
        || (link->join == RW_JOIN_TANGENT
            && body->dress_of[side / 3] > body->dress_of[rw_skin_across (body->skin, side) / 3]))
      g_array_append_vals (sides, link->sides->data, link->sides->len);
  }
  RW_FOREACH_INDEX (body->skin->faces[face].triangles, triangle)
    for (int side = 3 * triangle; side < 3 * triangle + 3; side++)
      if (rw_skin_face_across (body->skin, side) == face
          && body->dress_of[triangle] > body->dress_of[rw_skin_across (body->skin, side) / 3])
        g_array_append_val (sides, side);
  return sides;
}

static RwVec3
find_foot (const Fence *fence, RwVec3 p, int *nearest)
{
  RwVec3 foot = p;
  double least = INFINITY;
  RW_FOREACH_INDEX (fence->sides, side)
    {
      RwVec3 q = rw_segment_closest (rw_skin_point (fence->skin, side, 0),
                                     rw_skin_point (fence->skin, side, 1), p);
      if (rw_distance2 (p, q) >= least)
        continue;
      least = rw_distance2 (p, q);
      foot = q;
      *nearest = side;
    }
  return foot;
}

static double
distance_to_line (RwVec3 p, gconstpointer fence)
{
  int side;
  return rw_distance (p, find_foot (fence, p, &side));
}

static double
height_over_fence (RwVec3 p, gconstpointer data)
{
  const Fence *fence = data;
  if (fence->surface != NULL)
    return rw_surface_distance (fence->surface, p, NULL);
  int side = 0;
  RwVec3 foot = find_foot (fence, p, &side);
  RwVec3 normal = rw_skin_normal (fence->skin, fence->skin->triangles[side / 3].face, foot);
  return rw_dot (rw_sub (p, foot), rw_unit (rw_cross (rw_skin_step (fence->skin, side), normal)));
}

/* Drafted faces count, so that a solid ends on its own surface. */
static const RwSurface *
find_square_neighbour (const RwSkinMap *skin, const GArray *sides)
{
  int other = rw_skin_face_across (skin, rw_index_at (sides, 0));
  RW_FOREACH_INDEX (sides, side)
    {
      RwVec3 p = rw_skin_middle (skin, side);
      if (fabs (rw_dot (rw_skin_normal (skin, skin->triangles[side / 3].face, p),
                        rw_skin_normal (skin, other, p)))
          > 0.2)
        return NULL;
    }
  return skin->faces[other].surface->kind != RW_SURFACE_FREEFORM ? skin->faces[other].surface
                                                                 : NULL;
}

static void
cut_fence (RwChips *chips, GArray *sides, double thickness, int number)
{
  const RwBody *body = chips->body;
  Fence fence = { body->skin, sides, find_square_neighbour (body->skin, sides) };
  g_autoptr (GArray) seeds = rw_indices_new ();
  RW_FOREACH_INDEX (sides, side)
    {
      int tet = rw_body_tet_under (body, side / 3);
      g_array_append_val (seeds, tet);
    }
  g_autoptr (GArray) zone = rw_body_flood (body, seeds, distance_to_line, &fence, thickness);
  rw_chips_cut (chips, &(RwCut){ RW_CUT_FENCE, number, zone, height_over_fence, &fence,
                                 RW_CUT_TOLERANCE * thickness });
}

/* By rank among @sides: a partition into smooth chains along one neighbour. */
static RwIndex *
find_chains (const RwSkinMap *skin, const GArray *sides)
{
  RwIndex *chains = g_new0 (RwIndex, sides->len + 1);
  g_autoptr (GHashTable) starts = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < sides->len; i++)
    g_hash_table_insert (starts, GINT_TO_POINTER (rw_skin_node (skin, rw_index_at (sides, i), 0)),
                         GUINT_TO_POINTER (i + 1));
  for (int i = 0; i < (int) sides->len; i++)
    {
      int side = rw_index_at (sides, i);
      int rank = GPOINTER_TO_INT (
                     g_hash_table_lookup (starts, GINT_TO_POINTER (rw_skin_node (skin, side, 1))))
                 - 1;
      if (rank == RW_NONE)
        continue;
      int next = rw_index_at (sides, rank), other = rw_skin_face_across (skin, side);
      gboolean is_round = skin->faces[other].surface->kind != RW_SURFACE_PLANE
                          && other != skin->triangles[side / 3].face;
      if (rw_skin_face_across (skin, next) == other
          && rw_angle (rw_skin_step (skin, side), rw_skin_step (skin, next))
                 < (is_round ? 2 : 1) * CORNER)
        rw_partition_join (chains, i, rank);
    }
  return chains;
}

void
rw_cut_fences (RwChips *chips, const RwWalls *walls, int first)
{
  const RwSkinMap *skin = walls->body->skin;
  int number = first;
  for (int face = 0; face < skin->n_faces; face++)
    {
      double thickness = rw_walls_thickness_under (walls, face);
      if (thickness == 0)
        continue;
      g_autoptr (GArray) sides = find_sides (walls, face);
      g_autofree RwIndex *chains = find_chains (skin, sides);
      for (int root = 0; root < (int) sides->len; root++)
        {
          g_autoptr (GArray) chain = rw_indices_new ();
          for (int i = root; chains[root] == 0 && i < (int) sides->len; i++)
            if (rw_partition_root (chains, i) == root)
              g_array_append_val (chain, g_array_index (sides, int, i));
          if (chain->len > 0)
            cut_fence (chips, chain, thickness, number++);
        }
    }
}
