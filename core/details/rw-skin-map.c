#include "core/details/rw-skin-map.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-partition.h"
#include "core/mesh/rw-skin.h"

/* Fitted surfaces that meet at less than this, in radians, are tangent. */
#define TANGENT_ANGLE 0.06

static void
add_facet (GArray *triangles, const RwShapes *shapes, RwIndex cell, const RwIndex *corners, int n)
{
  int patch = rw_shapes_find_patch (shapes, corners, n);
  for (int i = 2; i < n && patch != RW_NONE; i++)
    {
      RwSkinTriangle triangle = { .v = { corners[0], corners[i - 1], corners[i] },
                                  .across = { RW_NONE, RW_NONE, RW_NONE },
                                  .patch = patch,
                                  .cell = cell };
      g_array_append_val (triangles, triangle);
    }
}

static void
collect_triangles (RwSkinMap *map, const RwModel *model, const RwShapes *shapes)
{
  const RwMesh *mesh = model->mesh;
  GArray *triangles = g_array_new (FALSE, FALSE, sizeof (RwSkinTriangle));
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, side.cell, side.side, nodes);
      add_facet (triangles, shapes, side.cell, nodes, rw_cell_shapes[kind].n_corners);
    }
  if (skin->len == 0)
    RW_FOREACH_CELL (mesh, cell)
      if (rw_mesh_cell_shape (mesh, cell)->dimension == 2 && !rw_mesh_is_mark (mesh, cell))
        add_facet (triangles, shapes, cell, rw_mesh_cell_nodes (mesh, cell),
                   rw_mesh_cell_shape (mesh, cell)->n_corners);
  map->n_triangles = (int) triangles->len;
  map->triangles = (RwSkinTriangle *) g_array_free (triangles, FALSE);
}

static void
set_across (RwSkinMap *map, int side, int across)
{
  map->triangles[side / 3].across[side % 3] = across;
}

static void
pair_sides (RwSkinMap *map, gboolean any_turn)
{
  g_autoptr (GHashTable) firsts = rw_pair_table_new ();
  for (int side = 0; side < 3 * map->n_triangles; side++)
    {
      RwIndex a = rw_skin_node (map, side, 0), b = rw_skin_node (map, side, 1);
      int first = rw_pair_table_find (firsts, a, b);
      if (first == RW_NONE)
        {
          rw_pair_table_set (firsts, a, b, side);
          continue;
        }
      int second = rw_skin_across (map, first);
      gboolean fits = second == RW_NONE && (any_turn || rw_skin_node (map, first, 0) == b);
      set_across (map, side, fits ? first : RW_SKIN_BLOCKED);
      set_across (map, first, fits ? side : RW_SKIN_BLOCKED);
      if (second >= 0)
        set_across (map, second, RW_SKIN_BLOCKED);
    }
}

void
rw_skin_corners (const RwSkinMap *map, int triangle, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = map->mesh->xyz[map->triangles[triangle].v[i]];
}

RwVec3
rw_skin_centre (const RwSkinMap *map, int triangle)
{
  return rw_lerp (rw_skin_middle (map, 3 * triangle), rw_skin_point (map, 3 * triangle + 2, 0),
                  1.0 / 3);
}

static RwVec3
flat_normal (const RwSkinMap *map, int triangle)
{
  return rw_cross (rw_skin_step (map, 3 * triangle), rw_skin_step (map, 3 * triangle + 1));
}

double
rw_skin_area (const RwSkinMap *map, int triangle)
{
  return rw_length (flat_normal (map, triangle)) / 2;
}

RwVec3
rw_skin_normal (const RwSkinMap *map, int face, RwVec3 p)
{
  RwVec3 normal;
  rw_surface_distance (map->faces[face].surface, p, &normal);
  return rw_scale (normal, map->faces[face].facing);
}

gboolean
rw_skin_faces_agree (const RwSkinMap *map, int face, int other)
{
  const GArray *triangles = map->faces[face].triangles;
  const RwSurface *surface = map->faces[other].surface;
  if (surface->kind != map->faces[face].surface->kind || surface->kind == RW_SURFACE_FREEFORM)
    return FALSE;
  for (guint i = 0; i < 3 * triangles->len; i += 1 + triangles->len / 8)
    {
      int side = 3 * rw_index_at (triangles, i / 3) + (int) (i % 3);
      RwVec3 p = rw_skin_point (map, side, 0);
      if (fabs (rw_surface_distance (surface, p, NULL))
              > 5e-3 * rw_length (rw_skin_step (map, side))
          || rw_dot (rw_skin_normal (map, face, p), rw_skin_normal (map, other, p)) < 0.9999)
        return FALSE;
    }
  return TRUE;
}

static void
free_faces (RwSkinMap *map)
{
  for (int face = 0; face < map->n_faces; face++)
    {
      g_array_unref (map->faces[face].triangles);
      g_array_unref (map->faces[face].links);
    }
  g_clear_pointer (&map->faces, g_free);
  map->n_faces = 0;
}

static void
clear_link (gpointer link)
{
  g_array_unref (((RwSkinLink *) link)->sides);
}

/* Makes a face of each set of patches in @sets. */
static void
gather_faces (RwSkinMap *map, const RwShapes *shapes, RwIndex *sets)
{
  g_autofree int *ranks = g_new0 (int, rw_shapes_count (shapes) + 1);
  g_autofree double *leanings = g_new0 (double, rw_shapes_count (shapes) + 1);
  map->faces = g_new0 (RwSkinFace, rw_shapes_count (shapes) + 1);
  for (int t = 0; t < map->n_triangles; t++)
    {
      int patch = rw_partition_root (sets, map->triangles[t].patch);
      if (ranks[patch] == 0)
        {
          RwSkinFace *face = &map->faces[map->n_faces++];
          *face = (RwSkinFace){ .surface = rw_shapes_surface (shapes, patch),
                                .triangles = rw_indices_new (),
                                .links = g_array_sized_new (FALSE, FALSE, sizeof (RwSkinLink), 4) };
          g_array_set_clear_func (face->links, clear_link);
          ranks[patch] = map->n_faces;
        }
      RwSkinFace *face = &map->faces[map->triangles[t].face = ranks[patch] - 1];
      g_array_append_val (face->triangles, t);
      face->area += rw_skin_area (map, t);
      if (face->triangles->len > 16)
        continue;
      RwVec3 normal;
      rw_surface_distance (face->surface, rw_skin_centre (map, t), &normal);
      leanings[patch] += rw_dot (normal, flat_normal (map, t));
      face->facing = leanings[patch] < 0 ? -1 : 1;
    }
}

static void
add_to_link (RwSkinMap *map, GHashTable *places[2], int side)
{
  int own = map->triangles[side / 3].face, other = rw_skin_face_across (map, side);
  RwSkinFace *face = &map->faces[own];
  if (other == own)
    return;
  face->perimeter += rw_length (rw_skin_step (map, side));
  face->is_open |= other == RW_NONE;
  if (other == RW_NONE)
    return;
  int place = rw_pair_table_find (places[own < other], own, other);
  if (place == RW_NONE)
    {
      rw_pair_table_set (places[own < other], own, other, place = (int) face->links->len);
      g_array_append_vals (face->links, &(RwSkinLink){ other, .sides = rw_indices_new () }, 1);
    }
  g_array_append_val (g_array_index (face->links, RwSkinLink, place).sides, side);
}

static void
rate_link (const RwSkinMap *map, const RwShapes *shapes, int face, RwSkinLink *link)
{
  gboolean fitted = map->faces[face].surface->kind != RW_SURFACE_FREEFORM
                    && map->faces[link->other].surface->kind != RW_SURFACE_FREEFORM;
  double smooth = 0, convexity = 0;
  RW_FOREACH_INDEX (link->sides, side)
    {
      RwVec3 step = rw_skin_step (map, side), p = rw_skin_middle (map, side);
      RwVec3 own = rw_skin_normal (map, face, p), theirs = rw_skin_normal (map, link->other, p);
      double length = rw_length (step), angle = rw_angle (own, theirs);
      link->length += length;
      link->angle += angle * length;
      convexity += copysign (length, rw_dot (rw_cross (own, theirs), step));
      if (angle < TANGENT_ANGLE
          || (!fitted
              && !rw_shapes_is_sharp (shapes, rw_skin_node (map, side, 0),
                                      rw_skin_node (map, side, 1))))
        smooth += length;
    }
  link->angle /= link->length;
  link->join = smooth > link->length / 2 ? RW_JOIN_TANGENT
               : convexity > 0           ? RW_JOIN_CONVEX
                                         : RW_JOIN_CONCAVE;
}

static void
link_faces (RwSkinMap *map)
{
  g_autoptr (GHashTable) up = rw_pair_table_new ();
  g_autoptr (GHashTable) down = rw_pair_table_new ();
  for (int side = 0; side < 3 * map->n_triangles; side++)
    add_to_link (map, (GHashTable *[]){ up, down }, side);
}

static void
find_faces (RwSkinMap *map, const RwShapes *shapes)
{
  g_autofree RwIndex *sets = g_new0 (RwIndex, rw_shapes_count (shapes) + 1);
  gather_faces (map, shapes, sets);
  link_faces (map);
  for (int face = 0; face < map->n_faces; face++)
    RW_FOREACH_LINK (map, face, link)
  if (map->faces[face].area <= map->faces[link->other].area
      && rw_skin_faces_agree (map, face, link->other))
    {
      int side = rw_index_at (link->sides, 0);
      rw_partition_join (sets, map->triangles[side / 3].patch,
                         map->triangles[rw_skin_across (map, side) / 3].patch);
    }
  free_faces (map);
  gather_faces (map, shapes, sets);
  link_faces (map);
  for (int face = 0; face < map->n_faces; face++)
    for (guint i = 0; i < map->faces[face].links->len; i++)
      rate_link (map, shapes, face, &g_array_index (map->faces[face].links, RwSkinLink, i));
}

static void
measure_bodies (RwSkinMap *map)
{
  g_autofree RwIndex *sets = g_new0 (RwIndex, map->n_faces + 1);
  g_autofree double *areas = g_new0 (double, map->n_faces + 1);
  for (int face = 0; face < map->n_faces; face++)
    RW_FOREACH_LINK (map, face, link)
  rw_partition_join (sets, face, link->other);
  for (int face = 0; face < map->n_faces; face++)
    areas[rw_partition_root (sets, face)] += map->faces[face].area;
  for (int face = 0; face < map->n_faces; face++)
    map->faces[face].body_area = areas[rw_partition_root (sets, face)];
}

/* Flags in @turned the triangles that are connected to @first and turn against the most of them; or
 * if they are closed, those that point inward. */
static void
orient_shell (const RwSkinMap *map, int first, guint8 *seen, guint8 *turned)
{
  g_autoptr (GArray) reached = rw_indices_new ();
  double volume = 0, area = 0;
  gboolean closed = TRUE;
  rw_indices_add_once (reached, seen, first);
  RW_FOREACH_INDEX (reached, t)
    {
      double sign = turned[t] ? -1 : 1;
      area += sign * rw_skin_area (map, t);
      volume += sign
                * rw_dot (flat_normal (map, t), rw_sub (rw_skin_point (map, 3 * t, 0),
                                                        rw_skin_point (map, 3 * first, 0)));
      for (int side = 3 * t; side < 3 * t + 3; side++)
        {
          int across = rw_skin_across (map, side);
          closed &= across >= 0;
          if (across < 0 || seen[across / 3])
            continue;
          turned[across / 3] =
              turned[t] != (rw_skin_node (map, side, 0) == rw_skin_node (map, across, 0));
          rw_indices_add_once (reached, seen, across / 3);
        }
    }
  RW_FOREACH_INDEX (reached, t)
    turned[t] ^= (closed ? volume : area) < 0;
}

static void
orient_shells (RwSkinMap *map)
{
  g_autofree guint8 *seen = g_new0 (guint8, map->n_triangles + 1);
  g_autofree guint8 *turned = g_new0 (guint8, map->n_triangles + 1);
  pair_sides (map, TRUE);
  for (int t = 0; t < map->n_triangles; t++)
    if (!seen[t])
      orient_shell (map, t, seen, turned);
  for (int t = 0; t < map->n_triangles; t++)
    {
      RwSkinTriangle *own = &map->triangles[t];
      *own = (RwSkinTriangle){ .v = { own->v[turned[t]], own->v[!turned[t]], own->v[2] },
                               .across = { RW_NONE, RW_NONE, RW_NONE },
                               .patch = own->patch,
                               .cell = own->cell };
    }
}

RwSkinMap *
rw_skin_map_new (const RwModel *model, const RwShapes *shapes)
{
  RwSkinMap *map = g_new0 (RwSkinMap, 1);
  map->mesh = model->mesh;
  collect_triangles (map, model, shapes);
  if (rw_model_dimension (model) == 2)
    orient_shells (map);
  pair_sides (map, FALSE);
  find_faces (map, shapes);
  measure_bodies (map);
  g_autofree RwBox *boxes = g_new (RwBox, map->n_triangles + 1);
  for (int t = 0; t < map->n_triangles; t++)
    {
      boxes[t] = rw_box_empty ();
      for (int i = 0; i < 3; i++)
        rw_box_add (&boxes[t], rw_skin_point (map, 3 * t + i, 0));
    }
  map->tree = rw_box_tree_new (boxes, map->n_triangles);
  return map;
}

void
rw_skin_map_free (RwSkinMap *map)
{
  if (map == NULL)
    return;
  free_faces (map);
  g_free (map->triangles);
  rw_box_tree_free (map->tree);
  g_free (map);
}
