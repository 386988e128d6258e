#include "core/idealize/rw-sheets.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

/* Radians. Walls that meet at less than the first are parallel. Up to the second they are one sheet
 * with a fold, if their middles are within this share of their thickness. */
#define PARALLEL (1 * G_PI / 180)
#define FOLD (8 * G_PI / 180)
#define FLUSH 0.08
/* In thicknesses: how far from its middle a wall's sheet may lie, and the widest blend that it is
 * extended through. */
#define MOST_SHIFT 0.4
#define WIDEST_BLEND 4

typedef struct
{
  int triangle, slab;
} Print;

/* The triangles of the skin on both sides of some slabs. */
struct RwFootprint
{
  const RwSlabs *slabs;
  GArray *prints;
  RwBoxTree *tree;
};

typedef struct
{
  const RwFootprint *footprint;
  RwVec3 p;
  int wall;
} Query;

static RwFootprint *
footprint_new (const RwWalls *walls, const int *members, int n_members)
{
  const RwSlabs *slabs = walls->slabs;
  RwFootprint *self = g_new (RwFootprint, 1);
  *self = (RwFootprint){ .slabs = slabs, .prints = g_array_new (FALSE, FALSE, sizeof (Print)) };
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (RwBox));
  for (int i = 0; i < 2 * n_members; i++)
    RW_FOREACH_INDEX (rw_wall (walls, members[i / 2])->slabs, slab)
      {
        Print print = { RW_NONE, slab };
        RW_FOREACH_SOUNDING (slabs, rw_slab (slabs, slab)->faces[i % 2], k)
          {
            const RwSounding *sounding = rw_sounding (slabs, k);
            if (sounding->slab != slab || sounding->triangle == print.triangle)
              continue;
            RwVec3 corners[3];
            rw_skin_corners (walls->body->skin, print.triangle = sounding->triangle, corners);
            RwBox box = rw_box_around (corners, 3);
            g_array_append_val (self->prints, print);
            g_array_append_val (boxes, box);
          }
      }
  self->tree = rw_box_tree_new ((const RwBox *) boxes->data, (int) boxes->len);
  return self;
}

static void
footprint_free (RwFootprint *self)
{
  g_array_unref (self->prints);
  rw_box_tree_free (self->tree);
  g_free (self);
}

static double
distance_to_print (int index, gpointer data)
{
  const Query *query = data;
  const RwSlabs *slabs = query->footprint->slabs;
  Print print = g_array_index (query->footprint->prints, Print, index);
  if (query->wall != RW_NONE && rw_slab (slabs, print.slab)->wall != query->wall)
    return INFINITY;
  RwVec3 corners[3];
  rw_skin_corners (slabs->body->skin, print.triangle, corners);
  return rw_distance (query->p, rw_triangle_closest (corners, query->p, NULL));
}

static RwVisit
footprint_visit (const RwFootprint *self, int wall, RwVec3 p)
{
  Query query = { self, p, wall };
  int nearest = rw_box_tree_nearest (self->tree, p, distance_to_print, &query);
  return (RwVisit){ g_array_index (self->prints, Print, nearest).slab,
                    distance_to_print (nearest, &query), RW_NONE };
}

static double
distance_to_footprint (RwVec3 p, gconstpointer footprint)
{
  return footprint_visit (footprint, RW_NONE, p).distance;
}

/* Far enough to cross a blend and the thickest wall beyond it. */
static double
find_reach (const RwWalls *walls, const RwWall *wall)
{
  const RwSkinMap *skin = walls->body->skin;
  double blend = 0, thickest = wall->thickness;
  RW_FOREACH_INDEX (wall->slabs, slab)
    for (int side = 0; side < 2; side++)
      RW_FOREACH_LINK (skin, rw_slab (walls->slabs, slab)->faces[side], link)
      {
        const RwSkinFace *face = &skin->faces[link->other];
        double width = 2 * face->area / face->perimeter;
        thickest = fmax (thickest, rw_walls_thickness_under (walls, link->other));
        if (link->angle > G_PI / 3 || rw_walls_thin_share (walls, link->other) > 0.5
            || width > WIDEST_BLEND * wall->thickness)
          continue;
        blend = fmax (blend, width);
        RW_FOREACH_LINK (skin, link->other, beyond)
        thickest = fmax (thickest, rw_walls_thickness_under (walls, beyond->other));
      }
  return wall->thickness / 2 + blend + 1.5 * thickest;
}

/* Returns the zone. */
static GArray *
visit_zone (RwSheets *self, int wall, const RwFootprint *footprint)
{
  const RwBody *body = self->walls->body;
  g_autoptr (GArray) seeds = rw_indices_new ();
  for (guint i = 0; i < footprint->prints->len; i++)
    {
      int tet = rw_body_tet_under (body, g_array_index (footprint->prints, Print, i).triangle);
      g_array_append_val (seeds, tet);
    }
  GArray *zone = rw_body_flood (body, seeds, distance_to_footprint, footprint,
                                find_reach (self->walls, rw_wall (self->walls, wall)));
  RW_FOREACH_INDEX (zone, tet)
    {
      RwVisit visit = footprint_visit (footprint, RW_NONE, body->tets[tet].centre);
      visit.next = self->first_visits[tet];
      self->first_visits[tet] = (int) self->visits->len;
      g_array_append_val (self->visits, visit);
    }
  return zone;
}

/* Where two walls come nearest to each other. */
typedef struct
{
  int slabs[2];
  RwVec3 at;
  double gap;
  enum
  {
    APART,
    FLUSH_WITH,
    STEPPED
  } fit;
} Meeting;

static GArray *
find_meetings (const RwSheets *self)
{
  const RwSlabs *slabs = self->walls->slabs;
  GArray *meetings = g_array_new (FALSE, FALSE, sizeof (Meeting));
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  for (int tet = 0; tet < self->walls->body->n_tets; tet++)
    RW_FOREACH_VISIT (self, tet, a)
      for (const RwVisit *b = a; (b = rw_sheets_visit (self, b->next)) != NULL;)
        {
          Meeting meeting = { { a->slab, b->slab },
                              self->walls->body->tets[tet].centre,
                              a->distance + b->distance,
                              APART };
          int first = rw_slab (slabs, a->slab)->wall, second = rw_slab (slabs, b->slab)->wall;
          int index = rw_pair_table_find (known, first, second);
          if (index == RW_NONE)
            {
              rw_pair_table_set (known, first, second, (int) meetings->len);
              g_array_append_val (meetings, meeting);
            }
          else if (meeting.gap < g_array_index (meetings, Meeting, index).gap)
            g_array_index (meetings, Meeting, index) = meeting;
        }
  return meetings;
}

static RwVec3
nearest_on (const RwFootprint *footprint, RwVec3 p)
{
  RwVec3 corners[3];
  int nearest = rw_box_tree_nearest (footprint->tree, p, distance_to_print,
                                     &(Query){ footprint, p, RW_NONE });
  rw_skin_corners (footprint->slabs->body->skin,
                   g_array_index (footprint->prints, Print, nearest).triangle, corners);
  return rw_triangle_closest (corners, p, NULL);
}

/* From the tetrahedron's centre to where the skins come nearest. */
static void
close_in (Meeting *meeting, const RwFootprint *first, const RwFootprint *second)
{
  RwVec3 p = meeting->at, q = p;
  for (int i = 0; i < 4; i++)
    q = nearest_on (second, p = nearest_on (first, q));
  meeting->at = rw_lerp (p, q, 0.5);
  meeting->gap = rw_distance (p, q);
  meeting->slabs[0] = footprint_visit (first, RW_NONE, p).slab;
  meeting->slabs[1] = footprint_visit (second, RW_NONE, q).slab;
}

/* The height of the middle of the wall @own above the other's, along its own normal. */
static double
measure_step (const RwWalls *walls, const Meeting *meeting, int own, double *cosine)
{
  RwLevel here = rw_slab_level (walls->slabs, meeting->slabs[own], meeting->at);
  RwLevel there = rw_slab_level (walls->slabs, meeting->slabs[!own], meeting->at);
  *cosine = rw_dot (here.normal, there.normal);
  return copysign (1, *cosine) * there.height - here.height;
}

static void
judge_fit (const RwWalls *walls, Meeting *meeting)
{
  double cosine, step = fabs (measure_step (walls, meeting, 0, &cosine));
  double first = rw_slab_level (walls->slabs, meeting->slabs[0], meeting->at).thickness;
  double second = rw_slab_level (walls->slabs, meeting->slabs[1], meeting->at).thickness;
  gboolean is_flush = step < FLUSH * fmin (first, second);
  if (fabs (cosine) > cos (PARALLEL)
          ? step < 0.499 * (first + second)
          : fabs (cosine) > cos (FOLD) && is_flush && meeting->gap < fmin (first, second))
    meeting->fit = is_flush ? FLUSH_WITH : STEPPED;
}

/* The heights, above the first wall's middle, that are within @share of a thickness from the
 * middles of all. */
static void
find_common_heights (const RwWalls *walls, const RwMidSheet *sheet, double share, double range[2])
{
  range[0] = -INFINITY;
  range[1] = INFINITY;
  RW_FOREACH_INDEX (sheet->walls, index)
    {
      const RwWall *wall = rw_wall (walls, index);
      range[0] = fmax (range[0], -wall->shift - share * wall->thickness);
      range[1] = fmin (range[1], -wall->shift + share * wall->thickness);
    }
}

/* Adds one wall that meets the sheet with this @fit; FALSE if there is none. Until the sheet is
 * placed, a wall's shift is the height of the first wall's middle above its own. */
static gboolean
align_next (RwSheets *self, RwMidSheet *sheet, const GArray *meetings, guint fit)
{
  RwWalls *walls = self->walls;
  for (guint i = 0; i < 2 * meetings->len; i++)
    {
      const Meeting *meeting = &g_array_index (meetings, Meeting, i / 2);
      int own = (int) (i % 2), index = rw_slab (walls->slabs, meeting->slabs[!own])->wall;
      const RwWall *host = rw_wall_of_slab (walls, meeting->slabs[own]);
      RwWall *wall = rw_wall (walls, index);
      if (meeting->fit != fit || host->sheet != (int) self->sheets->len || wall->sheet != RW_NONE)
        continue;
      double cosine, step = measure_step (walls, meeting, own, &cosine);
      double shift = host->shift + (fabs (cosine) > cos (PARALLEL) ? step : 0), range[2];
      /* A stair of walls has no level that is in all of them. */
      find_common_heights (walls, sheet, self->most_shift + 0.005, range);
      if (fabs (CLAMP (-shift, range[0], range[1]) + shift) > self->most_shift * wall->thickness)
        continue;
      if (cosine < 0)
        rw_walls_turn (walls, index);
      wall->sheet = host->sheet;
      wall->shift = shift;
      g_array_append_val (sheet->walls, index);
      return TRUE;
    }
  return FALSE;
}

/* At the mean of the walls' middles by area; but inside all of them, where that can be. */
static void
place (const RwWalls *walls, RwMidSheet *sheet)
{
  double area = 0, mean = 0, range[2];
  sheet->thinnest = INFINITY;
  RW_FOREACH_INDEX (sheet->walls, index)
    {
      const RwWall *wall = rw_wall (walls, index);
      area += wall->area;
      mean -= wall->area * wall->shift;
      sheet->thinnest = fmin (sheet->thinnest, wall->thickness);
    }
  find_common_heights (walls, sheet, MOST_SHIFT, range);
  if (range[0] > range[1])
    find_common_heights (walls, sheet, 0.5, range);
  double level =
      range[0] <= range[1] ? CLAMP (mean / area, range[0], range[1]) : (range[0] + range[1]) / 2;
  RW_FOREACH_INDEX (sheet->walls, index)
    {
      RwWall *wall = rw_wall (walls, index);
      wall->shift += level;
      if (fabs (wall->shift) < 1e-4 * wall->thickness)
        wall->shift = 0;
      wall->cut_shift =
          CLAMP (wall->shift, -MOST_SHIFT * wall->thickness, MOST_SHIFT * wall->thickness);
    }
}

static void
add_sheet (RwSheets *self, int seed, const GArray *meetings, GArray *const *zones)
{
  RwWalls *walls = self->walls;
  RwMidSheet sheet = { .walls = rw_indices_new (), .zone = rw_indices_new () };
  g_autofree guint8 *in_zone = g_new0 (guint8, walls->body->n_tets + 1);
  rw_wall (walls, seed)->sheet = (int) self->sheets->len;
  g_array_append_val (sheet.walls, seed);
  /* Round a ring of walls, not all steps may add up. The jog that is left then lies at a step. */
  while (align_next (self, &sheet, meetings, FLUSH_WITH)
         || align_next (self, &sheet, meetings, STEPPED))
    ;
  RW_FOREACH_INDEX (sheet.walls, wall)
    RW_FOREACH_INDEX (zones[wall], tet)
      rw_indices_add_once (sheet.zone, in_zone, tet);
  place (walls, &sheet);
  sheet.footprint = footprint_new (walls, (const int *) sheet.walls->data, (int) sheet.walls->len);
  g_array_append_val (self->sheets, sheet);
}

static void
clear_sheet (gpointer data)
{
  RwMidSheet *sheet = data;
  g_array_unref (sheet->walls);
  g_array_unref (sheet->zone);
  footprint_free (sheet->footprint);
}

RwSheets *
rw_sheets_new (RwWalls *walls, gboolean aligns_laps)
{
  int n_walls = (int) walls->walls->len;
  RwSheets *self = g_new (RwSheets, 1);
  *self = (RwSheets){ walls, g_array_new (FALSE, FALSE, sizeof (RwMidSheet)),
                      g_array_new (FALSE, FALSE, sizeof (RwVisit)),
                      g_new (int, walls->body->n_tets + 1), aligns_laps ? 0.5 : MOST_SHIFT };
  g_array_set_clear_func (self->sheets, clear_sheet);
  for (int tet = 0; tet < walls->body->n_tets; tet++)
    self->first_visits[tet] = RW_NONE;
  g_autoptr (GPtrArray) prints = g_ptr_array_new_with_free_func ((GDestroyNotify) footprint_free);
  g_autoptr (GPtrArray) zones = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (int i = 0; i < n_walls; i++)
    {
      rw_wall (walls, i)->sheet = RW_NONE;
      rw_wall (walls, i)->shift = 0;
      g_ptr_array_add (prints, footprint_new (walls, &i, rw_wall (walls, i)->is_thin));
      g_ptr_array_add (zones, rw_wall (walls, i)->is_thin ? visit_zone (self, i, prints->pdata[i])
                                                          : rw_indices_new ());
    }
  g_autoptr (GArray) meetings = find_meetings (self);
  for (guint i = meetings->len; i-- > 0;)
    {
      Meeting *meeting = &g_array_index (meetings, Meeting, i);
      close_in (meeting, prints->pdata[rw_slab (walls->slabs, meeting->slabs[0])->wall],
                prints->pdata[rw_slab (walls->slabs, meeting->slabs[1])->wall]);
      judge_fit (walls, meeting);
      if (meeting->fit == APART)
        g_array_remove_index_fast (meetings, i);
    }
  for (int i = 0; i < n_walls; i++)
    if (rw_wall (walls, i)->is_thin && rw_wall (walls, i)->sheet == RW_NONE)
      add_sheet (self, i, meetings, (GArray *const *) zones->pdata);
  return self;
}

void
rw_sheets_free (RwSheets *sheets)
{
  if (sheets == NULL)
    return;
  g_array_unref (sheets->sheets);
  g_array_unref (sheets->visits);
  g_free (sheets->first_visits);
  g_free (sheets);
}

int
rw_sheets_find_slab (const RwSheets *sheets, int sheet, int wall, RwVec3 p)
{
  const RwMidSheet *own = rw_mid_sheet (sheets, sheet);
  const GArray *slabs =
      rw_wall (sheets->walls, wall != RW_NONE ? wall : rw_index_at (own->walls, 0))->slabs;
  return slabs->len == 1 && (wall != RW_NONE || own->walls->len == 1)
             ? rw_index_at (slabs, 0)
             : footprint_visit (own->footprint, wall, p).slab;
}
