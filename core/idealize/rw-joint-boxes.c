#include "core/idealize/rw-joint-boxes.h"

/* In thicknesses: the room round the chips' centres, and the most for a box's second longest side.
 */
#define MARGIN 0.6
#define WIDEST 12

/* The number of the boxes' fences. */
#define BOX_FENCE (G_MAXINT / 4)

static RwVec3
to_box (const RwJointBox *box, RwVec3 p)
{
  return rw_vec3 (rw_dot (p, box->axes[0]), rw_dot (p, box->axes[1]), rw_dot (p, box->axes[2]));
}

static double
distance_to_box (RwVec3 p, gconstpointer data)
{
  const RwJointBox *box = data;
  RwVec3 q = to_box (box, p), low = box->extent.low, high = box->extent.high;
  return rw_distance (q, rw_vec3 (CLAMP (q.x, low.x, high.x), CLAMP (q.y, low.y, high.y),
                                  CLAMP (q.z, low.z, high.z)));
}

/* Square to the first wall, and to the most of the skin that crosses it. */
static void
choose_axes (const RwDivision *division, const GArray *cluster, RwJointBox *box)
{
  const RwChips *chips = division->chips;
  int first = rw_index_at (cluster, 0);
  const RwVisit *visit = rw_sheets_visit (
      division->sheets, division->sheets->first_visits[rw_chip (chips, first)->tet]);
  RwVec3 normal =
      rw_slab_level (division->sheets->walls->slabs, visit->slab, rw_chips_centre (chips, first))
          .normal;
  RwVec3 across = rw_perpendicular (normal);
  double most = 0;
  RW_FOREACH_INDEX (cluster, chip)
    for (int face = 4 * chip; face < 4 * chip + 4; face++)
      {
        RwVec3 area = rw_chips_face_normal (chips, face), part = rw_reject (area, normal);
        if (chips->across[face] != RW_NONE || rw_length (part) <= fmax (most, rw_length (area) / 2))
          continue;
        most = rw_length (part);
        across = rw_unit (part);
      }
  box->axes[0] = normal;
  box->axes[1] = across;
  box->axes[2] = rw_cross (normal, across);
}

static void
add_box (const RwDivision *division, const GArray *cluster, GArray *boxes)
{
  const RwChips *chips = division->chips;
  RwJointBox box = { .extent = rw_box_empty () };
  g_autoptr (GArray) seeds = rw_indices_new ();
  double thickness = 0;
  choose_axes (division, cluster, &box);
  RW_FOREACH_INDEX (cluster, chip)
    {
      rw_box_add (&box.extent, to_box (&box, rw_chips_centre (chips, chip)));
      g_array_append_val (seeds, rw_chip (chips, chip)->tet);
      if (division->owners[chip] != RW_NONE)
        thickness =
            fmax (thickness, rw_wall (division->sheets->walls, division->owners[chip])->thickness);
    }
  RwVec3 margin = rw_scale (rw_vec3 (1, 1, 1), MARGIN * thickness);
  RwVec3 size = rw_sub (box.extent.high, box.extent.low);
  if (thickness == 0
      || (size.x > WIDEST * thickness) + (size.y > WIDEST * thickness)
                 + (size.z > WIDEST * thickness)
             > 1)
    return;
  box.extent = (RwBox){ rw_sub (box.extent.low, margin), rw_add (box.extent.high, margin) };
  box.zone = rw_body_flood (chips->body, seeds, distance_to_box, &box, 0);
  g_array_append_val (boxes, box);
}

static void
clear_box (gpointer box)
{
  g_array_unref (((RwJointBox *) box)->zone);
}

GArray *
rw_joint_boxes_find (const RwDivision *division)
{
  GArray *boxes = g_array_new (FALSE, FALSE, sizeof (RwJointBox));
  g_autofree guint8 *seen = g_new0 (guint8, division->chips->chips->len + 1);
  g_array_set_clear_func (boxes, clear_box);
  for (int seed = 0; seed < (int) division->chips->chips->len; seed++)
    {
      if (seen[seed] || !division->joins[seed]
          || division->sheets->first_visits[rw_chip (division->chips, seed)->tet] == RW_NONE)
        continue;
      g_autoptr (GArray) cluster = rw_indices_new ();
      rw_indices_add_once (cluster, seen, seed);
      RW_FOREACH_INDEX (cluster, chip)
        for (int face = 4 * chip; face < 4 * chip + 4; face++)
          if (rw_division_beyond (division, face) != RW_NONE
              && division->joins[rw_division_beyond (division, face)])
            rw_indices_add_once (cluster, seen, rw_division_beyond (division, face));
      add_box (division, cluster, boxes);
    }
  return boxes;
}

void
rw_joint_box_cut (const RwJointBox *box, RwChips *chips)
{
  for (int i = 0; i < 6; i++)
    {
      double level = rw_component (i % 2 ? box->extent.high : box->extent.low, i / 2);
      RwSurface plane = rw_surface_plane (rw_scale (box->axes[i / 2], level), box->axes[i / 2]);
      rw_chips_cut (chips, &(RwCut){ RW_CUT_FENCE, BOX_FENCE + i, box->zone, rw_height_over_surface,
                                     &plane, 1e-4 * rw_box_diagonal (box->extent) });
    }
}

void
rw_joint_box_flag (const RwJointBox *box, const RwChips *chips, guint8 *flags)
{
  RW_FOREACH_INDEX (box->zone, tet)
    for (int chip = tet; chip != RW_NONE; chip = rw_chip (chips, chip)->next)
      flags[chip] |= distance_to_box (rw_chips_centre (chips, chip), box) == 0;
}
