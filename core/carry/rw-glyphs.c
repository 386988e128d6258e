#include "core/carry/rw-glyphs.h"

#include "core/carry/rw-action.h"
#include "core/carry/rw-regions.h"

/* A node or cell of the region, with the values that it has. */
typedef struct
{
  RwIndex item;
  const double *values;
  RwVec3 at;
} Anchor;

static void
add_anchor (GArray *anchors, const RwState *state, gboolean on_nodes, RwIndex item,
            const double *values)
{
  if (!(on_nodes ? rw_state_has_node (state, item) : rw_state_has_cell (state, item)))
    return;
  Anchor anchor = { item, values,
                    on_nodes ? rw_state_xyz (state, item) : rw_state_centre (state, item) };
  g_array_append_val (anchors, anchor);
}

static GArray *
list_anchors (const RwState *state, const RwCondition *condition, gboolean on_nodes)
{
  GArray *anchors = g_array_new (FALSE, FALSE, sizeof (Anchor));
  if (condition->entries == NULL)
    {
      g_autoptr (GArray) members = rw_region_list (state, condition->group);
      RW_FOREACH_INDEX (members, item)
        add_anchor (anchors, state, on_nodes, item, condition->values);
      return anchors;
    }
  for (guint i = 0; i < condition->entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
      if (condition->kind != RW_CONDITION_FORCE || entry->values[0] != 0)
        add_anchor (anchors, state, on_nodes, entry->item, entry->values);
    }
  return anchors;
}

/* The first anchor in each cube of a grid. It stops once there are more than @limit. */
static GArray *
pick_by_grid (const GArray *anchors, RwVec3 corner, double spacing, guint limit)
{
  GArray *picked = g_array_new (FALSE, FALSE, sizeof (Anchor));
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < anchors->len && picked->len <= limit; i++)
    {
      const Anchor *anchor = &g_array_index (anchors, Anchor, i);
      RwVec3 place = rw_scale (rw_sub (anchor->at, corner), 1 / spacing);
      guint cube = (guint) place.x << 20 | (guint) place.y << 10 | (guint) place.z;
      if (g_hash_table_add (taken, GUINT_TO_POINTER (cube)))
        g_array_append_vals (picked, anchor, 1);
    }
  return picked;
}

/* By place and not by count, or a refined zone would take all the glyphs. */
static GArray *
thin_out (GArray *anchors, guint limit)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < anchors->len; i++)
    rw_box_add (&box, g_array_index (anchors, Anchor, i).at);
  if (anchors->len <= limit || limit == 0 || rw_box_diagonal (box) == 0)
    return g_array_set_size (g_array_ref (anchors), MIN (limit, anchors->len));

  double spacing = rw_box_diagonal (box) / MIN (limit, 1000);
  for (;;)
    {
      g_autoptr (GArray) picked = pick_by_grid (anchors, box.low, spacing, limit);
      if (picked->len <= limit)
        return g_steal_pointer (&picked);
      spacing *= 1.2;
    }
}

static void
add_glyph (GArray *glyphs, RwVec3 at, RwVec3 vector, double value)
{
  RwGlyph glyph = { at, rw_unit (vector), rw_length (vector) > 0 ? rw_length (vector) : value };
  g_array_append_val (glyphs, glyph);
}

static void
add_support (GArray *glyphs, const RwCondition *condition, const Anchor *anchor)
{
  for (int axis = 0; axis < 3; axis++)
    if (condition->freedoms & RW_FREEDOM_X << axis)
      {
        RwGlyph glyph = { anchor->at, rw_freedoms_axis (RW_FREEDOM_X << axis),
                          fabs (anchor->values[0]) };
        g_array_append_val (glyphs, glyph);
      }
  if (!(condition->freedoms & RW_FREEDOMS_MOVE))
    add_glyph (glyphs, anchor->at, rw_vec3 (0, 0, 0), anchor->values[0]);
}

/* Of a face, or of a plane element's edge; else zero. */
static RwVec3
unit_normal (RwState *state, RwIndex cell)
{
  RwCellView view = rw_state_cell (state, cell);
  RwIndex owner = view.shape->dimension == 1 ? rw_state_owner (state, cell) : RW_NONE;
  if (owner == RW_NONE)
    return rw_unit (rw_state_normal (state, cell));
  RwVec3 tangent =
      rw_sub (rw_state_xyz (state, view.nodes[1]), rw_state_xyz (state, view.nodes[0]));
  return rw_edge_outward (state, cell, owner, rw_unit (tangent));
}

static RwVec3
find_arrow (RwState *state, const RwCondition *condition, const Anchor *anchor, gboolean on_nodes)
{
  if (on_nodes)
    {
      RwAction action = rw_action_on_node (condition, anchor->values);
      return rw_add (action.force, action.couple);
    }
  RwVec3 normal = unit_normal (state, anchor->item);
  RwAction action = rw_action_in_cell (condition, anchor->values, anchor->at, normal);
  return condition->kind == RW_CONDITION_FLUX ? rw_scale (normal, -action.heat) : action.force;
}

GArray *
rw_condition_glyphs (const RwModel *model, const RwEdit *edit, int index, guint limit)
{
  GArray *glyphs = g_array_new (FALSE, FALSE, sizeof (RwGlyph));
  g_autoptr (RwState) state = rw_state_new (model, edit);
  const RwCondition *condition = rw_analysis_condition (rw_state_analysis (state), index);
  if (condition->dropped || condition->group == RW_NONE)
    return glyphs;

  gboolean on_nodes =
      condition->entries != NULL
          ? condition->entries_on_nodes
          : rw_groups_get (rw_state_groups (state), condition->group)->kind == RW_GROUP_NODES;
  g_autoptr (GArray) all = list_anchors (state, condition, on_nodes);
  g_autoptr (GArray) anchors = thin_out (all, limit);
  for (guint i = 0; i < anchors->len; i++)
    {
      const Anchor *anchor = &g_array_index (anchors, Anchor, i);
      if (condition->kind == RW_CONDITION_SUPPORT)
        add_support (glyphs, condition, anchor);
      else
        add_glyph (glyphs, anchor->at, find_arrow (state, condition, anchor, on_nodes),
                   anchor->values[0]);
    }
  return glyphs;
}
