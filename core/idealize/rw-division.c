#include "core/idealize/rw-division.h"

#include "core/geom/rw-simplex.h"
#include "core/idealize/rw-joint-boxes.h"
#include "core/idealize/rw-joints.h"
#include "core/idealize/rw-min-cut.h"
#include "core/idealize/rw-trim.h"
#include "core/idealize/rw-wall-fences.h"

/* The border of the solids costs its area; along a fence less, and parallel to a wall's skins more,
 * since no sheet would end on it there. */
#define FENCE_COST 0.3
#define PARALLEL_COST 4
/* For each volume over the nearest wall's thickness: what a solid gains by material that no wall
 * stands for, and loses by a wall's. So a fillet stays solid from about three thicknesses. */
#define LUMP_GAIN 0.5
#define WALL_COST 3
/* In thicknesses from a wall's middle: what its extension stands for. */
#define HALF_SLAB 0.55

enum
{
  JOINING_ROUNDS = 8
};

typedef struct
{
  float gain;
  float normal[3]; /* Of the wall that it is in, or zero. */
} Leaning;

typedef struct
{
  const RwSheets *sheets;
  int sheet;
} SheetSurface;

static double
height_over_sheet (RwVec3 p, gconstpointer data)
{
  const SheetSurface *surface = data;
  const RwWalls *walls = surface->sheets->walls;
  int slab = rw_sheets_find_slab (surface->sheets, surface->sheet, RW_NONE, p);
  return rw_slab_level (walls->slabs, slab, p).height - rw_wall_of_slab (walls, slab)->cut_shift;
}

static double
distance_to_axis (RwVec3 p, gconstpointer data)
{
  const RwBar *bar = data;
  return rw_distance (p, rw_segment_closest (bar->ends[0], bar->ends[1], p));
}

static void
cut_bar_ends (RwDivision *self, int index)
{
  const RwBar *bar = &g_array_index (self->bars, RwBar, index);
  g_autoptr (GArray) seeds = rw_indices_new ();
  g_array_append_val (seeds, bar->tet);
  g_autoptr (GArray) zone =
      rw_body_flood (self->chips->body, seeds, distance_to_axis, bar, bar->breadth);
  for (int end = 0; end < 2; end++)
    {
      RwSurface plane = rw_surface_plane (bar->ends[end], bar->axis);
      if (bar->is_held[end])
        rw_chips_cut (self->chips, &(RwCut){ RW_CUT_FENCE, index, zone, rw_height_over_surface,
                                             &plane, 1e-4 * bar->breadth });
    }
}

static void
cut_all (RwDivision *self)
{
  for (int i = 0; i < (int) self->bars->len; i++)
    cut_bar_ends (self, i);
  rw_cut_fences (self->chips, self->sheets->walls, (int) self->bars->len);
  for (int i = 0; i < (int) self->sheets->sheets->len; i++)
    {
      const RwMidSheet *sheet = rw_mid_sheet (self->sheets, i);
      rw_chips_cut (self->chips, &(RwCut){ RW_CUT_SHEET, i, sheet->zone, height_over_sheet,
                                           &(SheetSurface){ self->sheets, i },
                                           RW_CUT_TOLERANCE * sheet->thinnest });
    }
}

/* Where the chip is along the bar: 0 in it, 1 in a stub, and 2 beyond. */
static int
place_on_bar (const RwBar *bar, RwVec3 p)
{
  double past = 0;
  for (int end = 0; end < 2; end++)
    if (bar->is_held[end])
      past = fmax (past, (end ? 1 : -1) * rw_dot (rw_sub (p, bar->ends[end]), bar->axis));
  return past == 0 ? 0 : past < 0.4 * bar->breadth ? 1 : 2;
}

static void
claim_bar (RwDivision *self, int index, guint8 *forced)
{
  const RwBar *bar = &g_array_index (self->bars, RwBar, index);
  g_autoptr (GArray) members = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, self->chips->chips->len + 1);
  for (int chip = bar->tet; chip != RW_NONE; chip = rw_chip (self->chips, chip)->next)
    if (place_on_bar (bar, rw_chips_centre (self->chips, chip)) == 0)
      rw_indices_add_once (members, seen, chip);
  RW_FOREACH_INDEX (members, chip)
    {
      int place = place_on_bar (bar, rw_chips_centre (self->chips, chip));
      forced[chip] = place > 0;
      if (place == 0)
        {
          self->kinds[chip] = RW_DOMAIN_BEAM;
          self->owners[chip] = index;
        }
      for (int face = 4 * chip; face < 4 * chip + 4 && place < 2; face++)
        {
          int other = rw_division_beyond (self, face);
          if (other != RW_NONE && self->kinds[other] != RW_DOMAIN_BEAM
              && (place == 0 || place_on_bar (bar, rw_chips_centre (self->chips, other)) == 1))
            rw_indices_add_once (members, seen, other);
        }
    }
}

static gboolean
is_inside_wall (const RwWalls *walls, int wall, RwVec3 p, RwVec3 normal)
{
  double distance;
  int top = rw_body_exit (walls->body, p, normal, &distance);
  if (top == RW_NONE || distance > 2 * rw_wall (walls, wall)->thickness)
    return FALSE;
  int slab = rw_slabs_between (walls->slabs, top,
                               rw_body_exit (walls->body, p, rw_scale (normal, -1), &distance));
  return rw_slab_is_thin (walls, slab);
}

static Leaning
find_leaning (const RwDivision *self, int chip)
{
  const RwWalls *walls = self->sheets->walls;
  RwVec3 p = rw_chips_centre (self->chips, chip), normal = { 0 };
  double volume = rw_chips_volume (self->chips, chip), gain = INFINITY, nearest = INFINITY;
  RW_FOREACH_VISIT (self->sheets, rw_chip (self->chips, chip)->tet, visit)
    {
      RwLevel level = rw_slab_level (walls->slabs, visit->slab, p);
      int wall = rw_slab (walls->slabs, visit->slab)->wall;
      double thickness = rw_wall (walls, wall)->thickness;
      if (visit->distance < nearest && gain > 0)
        {
          nearest = visit->distance;
          gain = LUMP_GAIN * volume / thickness;
        }
      /* The facets of a curved wall stray from it. */
      gboolean is_flat =
          walls->body->skin->faces[rw_slab (walls->slabs, visit->slab)->faces[0]].surface->kind
              == RW_SURFACE_PLANE
          && rw_wall (walls, wall)->slabs->len == 1;
      if (fabs (level.height) < (is_flat ? HALF_SLAB * level.thickness : 2 * thickness)
          && is_inside_wall (walls, wall, p, level.normal))
        return (
            Leaning){ (float) (-WALL_COST * volume / thickness),
                      { (float) level.normal.x, (float) level.normal.y, (float) level.normal.z } };
      if (fabs (level.height) < HALF_SLAB * fmin (level.thickness, 2 * thickness))
        {
          gain = 0;
          normal = level.normal;
        }
    }
  return (Leaning){ (float) gain, { (float) normal.x, (float) normal.y, (float) normal.z } };
}

static double
cost_of_border (const RwDivision *self, const Leaning *leanings, int face)
{
  RwVec3 normal = rw_scale (rw_chips_face_normal (self->chips, face), 0.5);
  double area = rw_length (normal), parallel = 0;
  if (rw_chips_cut_at (self->chips, RW_CUT_FENCE, face) != RW_NONE || area == 0)
    return FENCE_COST * area;
  for (int side = 0; side < 2; side++)
    {
      const float *own = leanings[side ? rw_division_beyond (self, face) : face / 4].normal;
      parallel = fmax (parallel, pow (rw_dot (normal, rw_vec3 (own[0], own[1], own[2])) / area, 2));
    }
  return area * (1 + (PARALLEL_COST - 1) * parallel);
}

static void
choose_solids (RwDivision *self, const Leaning *leanings, const guint8 *forced)
{
  int n_chips = (int) self->chips->chips->len;
  double certain = 0;
  g_autoptr (RwMinCut) cut = rw_min_cut_new (n_chips);
  for (int face = 0; face < 4 * n_chips; face++)
    if (self->chips->across[face] > face && self->kinds[face / 4] != RW_DOMAIN_BEAM
        && self->kinds[rw_division_beyond (self, face)] != RW_DOMAIN_BEAM)
      {
        double cost = cost_of_border (self, leanings, face);
        rw_min_cut_bind (cut, face / 4, rw_division_beyond (self, face), cost);
        certain = fmax (certain, 5 * cost);
      }
  for (int chip = 0; chip < n_chips; chip++)
    rw_min_cut_favour (cut, chip,
                       forced[chip] || isinf (leanings[chip].gain) ? certain : leanings[chip].gain);
  g_autofree guint8 *is_solid = rw_min_cut_solve (cut);
  for (int chip = 0; chip < n_chips; chip++)
    if (self->kinds[chip] != RW_DOMAIN_BEAM)
      {
        self->kinds[chip] = is_solid[chip] ? RW_DOMAIN_SOLID : RW_DOMAIN_SHELL;
        self->owners[chip] = RW_NONE;
      }
}

static void
number_solids (RwDivision *self)
{
  self->n_solids = 0;
  for (int seed = 0; seed < (int) self->chips->chips->len; seed++)
    {
      if (self->kinds[seed] != RW_DOMAIN_SOLID || self->owners[seed] != RW_NONE)
        continue;
      g_autoptr (GArray) members = rw_indices_new ();
      g_array_append_val (members, seed);
      self->owners[seed] = self->n_solids++;
      RW_FOREACH_INDEX (members, chip)
        for (int face = 4 * chip; face < 4 * chip + 4; face++)
          {
            int other = rw_division_beyond (self, face);
            if (other == RW_NONE || self->kinds[other] != RW_DOMAIN_SOLID
                || self->owners[other] != RW_NONE)
              continue;
            self->owners[other] = self->owners[seed];
            g_array_append_val (members, other);
          }
    }
}

static void
clear_chip_states (RwDivision *self)
{
  g_free (self->kinds);
  g_free (self->joins);
  g_free (self->owners);
}

/* Whether all is joined after so many rounds. Else @gap is a place that is not. */
static gboolean
divide (RwDivision *self, const GArray *boxes, int rounds, const RwTask *task, RwVec3 *gap)
{
  int n_chips = (int) self->chips->chips->len;
  rw_chips_finish (self->chips);
  clear_chip_states (self);
  self->kinds = g_new0 (guint8, n_chips + 1);
  self->joins = g_new0 (guint8, n_chips + 1);
  self->owners = g_new (int, n_chips + 1);
  g_autofree guint8 *forced = g_new0 (guint8, n_chips + 1);
  g_autofree Leaning *leanings = g_new0 (Leaning, n_chips + 1);
  for (int i = 0; i < (int) self->bars->len; i++)
    claim_bar (self, i, forced);
  for (guint i = 0; boxes != NULL && i < boxes->len; i++)
    rw_joint_box_flag (&g_array_index (boxes, RwJointBox, i), self->chips, self->joins);
  for (int chip = 0; chip < n_chips; chip++)
    if (self->kinds[chip] != RW_DOMAIN_BEAM)
      leanings[chip] = find_leaning (self, chip);
  for (int round = 0; round < rounds && !rw_task_is_cancelled (task); round++)
    {
      for (int chip = 0; chip < n_chips; chip++)
        forced[chip] |= self->joins[chip];
      choose_solids (self, leanings, forced);
      number_solids (self);
      rw_trim_sheets (self);
      if (!rw_joints_flag_gaps (self, round, gap))
        return TRUE;
    }
  return FALSE;
}

RwDivision *
rw_division_new (const RwSheets *sheets, const GArray *bars, const RwTask *task, GError **error)
{
  g_autoptr (RwDivision) self = g_new (RwDivision, 1);
  *self = (RwDivision){ sheets, bars, rw_chips_new (sheets->walls->body),
                        .tiles = g_array_new (FALSE, FALSE, sizeof (RwTile)),
                        .edges = g_array_new (FALSE, FALSE, sizeof (RwTileEdge)) };
  RwVec3 gap = { 0 };
  cut_all (self);
  if (!rw_task_step (task, 0.35, "Dividing the material", error))
    return NULL;
  if (divide (self, NULL, 1, task, &gap))
    return g_steal_pointer (&self);
  if (!rw_task_step (task, 0.45, "Joining the walls", error))
    return NULL;
  g_autoptr (GArray) boxes = rw_joint_boxes_find (self);
  for (guint i = 0; i < boxes->len; i++)
    rw_joint_box_cut (&g_array_index (boxes, RwJointBox, i), self->chips);
  if (divide (self, boxes, JOINING_ROUNDS, task, &gap))
    return g_steal_pointer (&self);
  if (rw_task_step (task, 0.5, "Joining the walls", error))
    rw_fail (error, RW_ERROR_FAILED,
             "The walls at %g,%g,%g cannot be joined. Keep one of them solid", gap.x, gap.y, gap.z);
  return NULL;
}

void
rw_division_free (RwDivision *division)
{
  if (division == NULL)
    return;
  rw_chips_free (division->chips);
  clear_chip_states (division);
  g_array_unref (division->tiles);
  g_array_unref (division->edges);
  g_free (division);
}
