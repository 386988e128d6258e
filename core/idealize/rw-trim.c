#include "core/idealize/rw-trim.h"

#include "core/geom/rw-pair.h"
#include "core/idealize/rw-min-cut.h"

#include <stddef.h>

/* A sheet's border costs its length in the open or on another wall's skin, less along a fence, and
 * nothing on a rim, a solid or another sheet. Its area, over its thickness, gains inside its wall
 * and costs outside. */
#define FENCE_COST 0.3
#define WALL_GAIN 4
#define EXTENSION_COST 0.03

/* The dress of the skin on one side, if that is the sheet's. */
static int
look_through (const RwDivision *self, const RwTile *tile, int hit, double distance, int side)
{
  const RwWalls *walls = self->sheets->walls;
  if (hit == RW_NONE)
    return RW_NONE;
  int face = rw_body_face (walls->body, hit);
  RW_FOREACH_INDEX (rw_slabs_on_face (walls->slabs, face), slab)
    if (rw_slab_is_thin (walls, slab) && rw_wall_of_slab (walls, slab)->sheet == tile->sheet
        && rw_slab (walls->slabs, slab)->faces[side] == face
        && distance < 2 * rw_slab (walls->slabs, slab)->thickness)
      return walls->body->dress_of[hit];
  return RW_NONE;
}

static void
sound_tile (const RwDivision *self, RwTile *tile)
{
  const RwWalls *walls = self->sheets->walls;
  RwVec3 p = rw_chips_face_centre (self->chips, tile->face);
  int nearest = rw_sheets_find_slab (self->sheets, tile->sheet, RW_NONE, p), hits[2];
  RwVec3 normal = rw_slab_level (walls->slabs, nearest, p).normal;
  for (int side = 0; side < 2; side++)
    {
      double distance;
      hits[side] = rw_body_exit (walls->body, p, rw_scale (normal, side ? 1 : -1), &distance);
      tile->dresses[side] = look_through (self, tile, hits[side], distance, side);
    }
  int slab = rw_slabs_between (walls->slabs, hits[0], hits[1]);
  tile->is_inside =
      rw_slab_is_thin (walls, slab) && rw_wall_of_slab (walls, slab)->sheet == tile->sheet;
  tile->slab = tile->is_inside ? slab : RW_NONE;
}

static void
add_tile (RwDivision *self, GHashTable *edges, int face, int sheet)
{
  RwTile tile = { .face = face, .sheet = sheet, .is_kept = TRUE };
  rw_chips_face_corners (self->chips, face, tile.v);
  for (int i = 0; i < 3; i++)
    {
      int a = tile.v[i], b = tile.v[(i + 1) % 3];
      tile.edges[i] = rw_pair_table_find (edges, a, b);
      if (tile.edges[i] == RW_NONE)
        {
          RwTileEdge edge = {
            RW_NONE, rw_distance (rw_chips_point (self->chips, a), rw_chips_point (self->chips, b)),
            RW_NONE, RW_NONE, FALSE
          };
          rw_pair_table_set (edges, a, b, tile.edges[i] = (int) self->edges->len);
          g_array_append_val (self->edges, edge);
        }
      tile.next[i] = rw_tile_edge (self, tile.edges[i])->first;
      rw_tile_edge (self, tile.edges[i])->first = 3 * (int) self->tiles->len + i;
    }
  sound_tile (self, &tile);
  g_array_append_val (self->tiles, tile);
}

static void
mark_edges (RwDivision *self, GHashTable *edges, int face)
{
  const RwChip *chip = rw_chip (self->chips, face / 4);
  int beyond = rw_division_beyond (self, face), v[3];
  gboolean on_fence = chip->cuts[RW_CUT_FENCE][face % 4] != RW_NONE;
  gboolean on_solid = self->kinds[face / 4] == RW_DOMAIN_SOLID && beyond != RW_NONE
                      && self->kinds[beyond] != RW_DOMAIN_SOLID;
  if (!on_fence && !on_solid && beyond != RW_NONE)
    return;
  rw_chips_face_corners (self->chips, face, v);
  for (int i = 0; i < 3; i++)
    {
      int index = rw_pair_table_find (edges, v[i], v[(i + 1) % 3]);
      if (index == RW_NONE)
        continue;
      RwTileEdge *edge = rw_tile_edge (self, index);
      edge->on_fence |= on_fence;
      edge->chip = on_solid ? face / 4 : edge->chip;
      edge->skin = beyond == RW_NONE ? chip->skin[face % 4] : edge->skin;
    }
}

static void
collect_tiles (RwDivision *self)
{
  int n_faces = 4 * (int) self->chips->chips->len;
  g_autoptr (GHashTable) edges = rw_pair_table_new ();
  g_array_set_size (self->tiles, 0);
  g_array_set_size (self->edges, 0);
  for (int face = 0; face < n_faces; face++)
    {
      int tag = rw_chip (self->chips, face / 4)->cuts[RW_CUT_SHEET][face % 4];
      int twin = self->chips->across[face];
      if (tag != RW_NONE && tag % 2 == 0 && twin != RW_NONE
          && rw_chip (self->chips, twin / 4)->cuts[RW_CUT_SHEET][twin % 4] == tag + 1
          && self->kinds[face / 4] == RW_DOMAIN_SHELL && self->kinds[twin / 4] == RW_DOMAIN_SHELL)
        add_tile (self, edges, face, tag / 2);
    }
  for (int face = 0; face < n_faces; face++)
    mark_edges (self, edges, face);
}

/* The tile that continues one across a side, or RW_NONE. */
static int
continue_across (const RwDivision *self, int side, gboolean *is_junction)
{
  const RwTile *tile = rw_tile (self, side / 3);
  int found = RW_NONE;
  *is_junction = FALSE;
  RW_FOREACH_WING (self, tile->edges[side % 3], other)
    if (rw_tile (self, other / 3)->sheet != tile->sheet)
      *is_junction |= rw_tile (self, other / 3)->is_kept;
    else if (other != side)
      found = other / 3;
  return found;
}

static double
cost_of_border (const RwDivision *self, const RwTileEdge *edge, const double *on_faces)
{
  if (edge->chip != RW_NONE)
    return 0;
  return edge->length
         * (edge->skin != RW_NONE ? on_faces[rw_body_face (self->chips->body, edge->skin)]
            : edge->on_fence      ? FENCE_COST
                                  : 1);
}

static void
choose_tiles (RwDivision *self, const double *on_faces)
{
  g_autoptr (RwMinCut) cut = rw_min_cut_new ((int) self->tiles->len);
  for (int side = 0; side < 3 * (int) self->tiles->len; side++)
    {
      const RwTile *tile = rw_tile (self, side / 3);
      gboolean is_junction;
      int other = continue_across (self, side, &is_junction);
      double cost = cost_of_border (self, rw_tile_edge (self, tile->edges[side % 3]), on_faces);
      if (side % 3 == 0)
        rw_min_cut_favour (cut, side / 3,
                           (tile->is_inside ? WALL_GAIN : -EXTENSION_COST)
                               * rw_length (rw_chips_face_normal (self->chips, tile->face)) / 2
                               / rw_mid_sheet (self->sheets, tile->sheet)->thinnest);
      if (!is_junction && other == RW_NONE)
        rw_min_cut_favour (cut, side / 3, -cost);
      else if (!is_junction && other > side / 3)
        rw_min_cut_bind (cut, side / 3, other, cost);
    }
  g_autofree guint8 *chosen = rw_min_cut_solve (cut);
  for (guint i = 0; i < self->tiles->len; i++)
    rw_tile (self, (int) i)->is_kept = chosen[i];
}

/* The kept neighbour, unless a fence or a junction is between and @crosses is not set. */
static int
step_across (const RwDivision *self, int side, gboolean crosses)
{
  gboolean is_junction;
  int other = continue_across (self, side, &is_junction);
  gboolean is_barred =
      is_junction || rw_tile_edge (self, rw_tile (self, side / 3)->edges[side % 3])->on_fence;
  return other != RW_NONE && rw_tile (self, other)->is_kept && (crosses || !is_barred) ? other
                                                                                       : RW_NONE;
}

/* Lists of the tiles that fences and junctions enclose. */
static GPtrArray *
find_fields (const RwDivision *self)
{
  GPtrArray *fields = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree guint8 *seen = g_new0 (guint8, self->tiles->len + 1);
  for (int seed = 0; seed < (int) self->tiles->len; seed++)
    {
      if (seen[seed] || !rw_tile (self, seed)->is_kept)
        continue;
      GArray *field = rw_indices_new ();
      g_ptr_array_add (fields, field);
      rw_indices_add_once (field, seen, seed);
      RW_FOREACH_INDEX (field, tile)
        for (int side = 3 * tile; side < 3 * tile + 3; side++)
          if (step_across (self, side, FALSE) != RW_NONE)
            rw_indices_add_once (field, seen, step_across (self, side, FALSE));
    }
  return fields;
}

static int *
value_of (const RwDivision *self, int tile, gsize member)
{
  return &G_STRUCT_MEMBER (int, rw_tile (self, tile), member);
}

static int
find_majority (const RwDivision *self, const GArray *field, gsize member, int n_values)
{
  g_autofree double *areas = g_new0 (double, n_values + 1);
  int best = RW_NONE;
  RW_FOREACH_INDEX (field, tile)
    {
      int value = *value_of (self, tile, member);
      if (value == RW_NONE)
        continue;
      areas[value] += rw_length (rw_chips_face_normal (self->chips, rw_tile (self, tile)->face));
      best = best == RW_NONE || areas[value] > areas[best] ? value : best;
    }
  return best;
}

/* A curved fence is only near its line, so what belongs beyond it spills over. That is taken back,
 * and tiles without a value get their neighbours'. */
static void
settle (const RwDivision *self, const GPtrArray *fields, gsize member, int n_values)
{
  g_autoptr (GHashTable) homes = rw_pair_table_new ();
  g_autofree int *majorities = g_new (int, fields->len + 1);
  g_autoptr (GArray) known = rw_indices_new ();
  for (guint i = 0; i < fields->len; i++)
    {
      majorities[i] = find_majority (self, fields->pdata[i], member, n_values);
      if (majorities[i] != RW_NONE)
        rw_pair_table_set (homes, majorities[i],
                           n_values + rw_tile (self, rw_index_at (fields->pdata[i], 0))->sheet, 0);
    }
  for (guint i = 0; i < fields->len; i++)
    RW_FOREACH_INDEX ((const GArray *) fields->pdata[i], tile)
      {
        int *value = value_of (self, tile, member);
        if (*value == RW_NONE
            || rw_pair_table_find (homes, *value, n_values + rw_tile (self, tile)->sheet)
                   != RW_NONE)
          *value = majorities[i];
        if (*value != RW_NONE)
          g_array_append_val (known, tile);
      }
  RW_FOREACH_INDEX (known, tile)
    for (int side = 3 * tile; side < 3 * tile + 3; side++)
      {
        int other = step_across (self, side, TRUE);
        if (other == RW_NONE || *value_of (self, other, member) != RW_NONE)
          continue;
        *value_of (self, other, member) = *value_of (self, tile, member);
        g_array_append_val (known, other);
      }
}

void
rw_trim_sheets (RwDivision *division)
{
  const RwWalls *walls = division->sheets->walls;
  const RwBody *body = walls->body;
  g_autofree double *on_faces = g_new (double, body->skin->n_faces + 1);
  for (int face = 0; face < body->skin->n_faces; face++)
    on_faces[face] = rw_walls_thickness_under (walls, face) > 0 ? 1 : 0.02;
  collect_tiles (division);
  /* The second time, only the sheets that were kept make junctions. */
  choose_tiles (division, on_faces);
  choose_tiles (division, on_faces);

  g_autoptr (GPtrArray) fields = find_fields (division);
  settle (division, fields, offsetof (RwTile, slab), (int) walls->slabs->slabs->len);
  settle (division, fields, offsetof (RwTile, dresses[0]), (int) body->dresses->len);
  settle (division, fields, offsetof (RwTile, dresses[1]), (int) body->dresses->len);
  for (guint i = 0; i < division->tiles->len; i++)
    {
      RwTile *tile = rw_tile (division, (int) i);
      tile->is_kept = tile->is_kept && tile->slab != RW_NONE;
      for (int side = 0; side < 2; side++)
        tile->dresses[side] = MAX (tile->dresses[side], 0);
    }
}
