#include "core/carry/rw-zone-picture.h"

#include "core/carry/rw-patches.h"
#include "core/geom/rw-simplex.h"

#include <stdlib.h>

/* The side of the square, in whole units: they are short, and the same in every locale. */
#define SIZE 4000
#define MARGIN 0.03

/* The last that applies to a face is shown. */
typedef enum
{
  PLAIN,
  NEW,
  HELD,
  LOADED,
  BROKEN
} Tint;
static const char *const tint_names[] = { "plain", "new", "held", "loaded", "broken" };

typedef struct
{
  RwLoadPatch patch; /* Its corners. First, as the key. */
  int n_solids;      /* Of the zone. */
  gboolean is_shell;
  Tint tint;
  RwVec3 normal;
  double depth;
} Face;

typedef struct
{
  RwState *state;
  Tint *tints; /* By group. */
  GPtrArray *faces;
  GHashTable *known;
} Scene;

typedef struct
{
  RwVec3 right, up, toward;
  RwBox box; /* In those axes. */
} Camera;

static Tint
condition_tint (const RwCondition *condition, const RwGroups *groups)
{
  switch (condition->dropped ? RW_CONDITION_UNKNOWN : condition->kind)
    {
    case RW_CONDITION_SUPPORT:
      return HELD;
    case RW_CONDITION_FORCE:
    case RW_CONDITION_NODE_HEAT:
      return LOADED;
    case RW_CONDITION_PRESSURE:
    case RW_CONDITION_TRACTION:
    case RW_CONDITION_FLUX:
    case RW_CONDITION_FILM:
    case RW_CONDITION_RADIATION:
      return rw_groups_get (groups, condition->group)->dimension == 2 ? LOADED : PLAIN;
    default:
      return PLAIN;
    }
}

static Tint *
tint_groups (const RwState *state)
{
  const RwAnalysis *analysis = rw_state_analysis (state);
  Tint *tints = g_new0 (Tint, rw_groups_count (rw_state_groups (state)) + 1);
  for (guint i = 0; state->edit != NULL && i < state->edit->new_groups->len; i++)
    tints[g_array_index (state->edit->new_groups, RwNewGroup, i).group] = NEW;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      Tint tint = condition_tint (condition, rw_state_groups (state));
      if (tint != PLAIN)
        tints[condition->group] = MAX (tints[condition->group], tint);
    }
  return tints;
}

/* With @patch, only the groups that hold all its nodes count. */
static void
tint_face (const Scene *scene, Face *face, RwLabel label, const RwLoadPatch *patch)
{
  int n_groups;
  const int *groups = rw_label_groups (rw_state_groups (scene->state), label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    {
      gboolean covers = scene->tints[groups[i]] > face->tint;
      for (int j = 0; covers && patch != NULL && j < rw_patch_count_nodes (patch); j++)
        covers = rw_state_in_group (scene->state, groups[i], patch->nodes[j]);
      if (covers)
        face->tint = scene->tints[groups[i]];
    }
}

static Face *
add_face (Scene *scene, const RwLoadPatch *patch)
{
  RwVec3 corners[3];
  rw_state_points (scene->state, patch->nodes, 3, corners);
  Face *face = g_new (Face, 1);
  *face =
      (Face){ .patch = *patch, .normal = rw_triangle_normal (corners[0], corners[1], corners[2]) };
  tint_face (scene, face, rw_state_label (scene->state, TRUE, patch->nodes[0]), patch);
  g_ptr_array_add (scene->faces, face);
  g_hash_table_add (scene->known, face);
  return face;
}

static RwLoadPatch
corner_patch (RwCellView view, int side)
{
  guint8 local[RW_MAX_SIDE_NODES] = { 0, 1, 2, 3 };
  RwLoadPatch patch = { .kind = view.shape->dimension == 3
                                    ? rw_cell_side (view.shape->linear, side, local)
                                    : view.shape->linear };
  for (int i = 0; i < rw_patch_count_nodes (&patch); i++)
    patch.nodes[i] = view.nodes[local[i]];
  return patch;
}

/* A solid @outside the zone only tells which faces are broken out of the material. */
static void
add_solid (Scene *scene, RwCellView view, gboolean outside)
{
  for (int side = 0; side < view.shape->n_sides; side++)
    {
      RwLoadPatch patch = corner_patch (view, side);
      Face *face = g_hash_table_lookup (scene->known, &patch);
      if (!outside)
        (face != NULL ? face : add_face (scene, &patch))->n_solids++;
      else if (face != NULL)
        face->tint = BROKEN;
    }
}

static void
add_sheet (Scene *scene, RwCellView view)
{
  RwLoadPatch patch = corner_patch (view, 0);
  Face *face = g_hash_table_lookup (scene->known, &patch);
  if (face == NULL)
    face = add_face (scene, &patch);
  face->is_shell |= face->n_solids == 0 && !view.is_mark;
  tint_face (scene, face, view.label, NULL);
}

static void
add_cells (Scene *scene, const GArray *seeds)
{
  g_autoptr (GArray) cells = rw_state_list_cells (scene->state, seeds);
  g_autoptr (GArray) nodes = rw_state_list_nodes (scene->state, cells);
  g_autoptr (GArray) wider = rw_state_list_cells (scene->state, nodes);
  g_autofree guint8 *in_zone = g_new0 (guint8, scene->state->n_cells + 1);
  RW_FOREACH_INDEX (cells, cell)
    if ((in_zone[cell] = rw_state_cell (scene->state, cell).shape->dimension == 3))
      add_solid (scene, rw_state_cell (scene->state, cell), FALSE);
  gboolean has_solids = scene->faces->len > 0;
  RW_FOREACH_INDEX (has_solids ? wider : cells, cell)
    {
      RwCellView view = rw_state_cell (scene->state, cell);
      RwLoadPatch patch = view.shape->dimension == 2 ? corner_patch (view, 0) : (RwLoadPatch){ 0 };
      if (view.shape->dimension == 3 && !in_zone[cell])
        add_solid (scene, view, TRUE);
      else if (view.shape->dimension == 2
               && (!has_solids || g_hash_table_contains (scene->known, &patch)))
        add_sheet (scene, view);
    }
}

static Scene
scene_make (const RwModel *model, const RwEdit *edit, const GArray *seeds)
{
  Scene scene = { rw_state_new (model, edit), NULL, g_ptr_array_new_with_free_func (g_free),
                  rw_patch_set_new () };
  scene.tints = tint_groups (scene.state);
  add_cells (&scene, seeds);
  g_clear_pointer (&scene.known, g_hash_table_unref);
  for (guint i = scene.faces->len; i-- > 0;)
    {
      const Face *face = g_ptr_array_index (scene.faces, i);
      if (face->n_solids != 1 && !face->is_shell)
        g_ptr_array_remove_index_fast (scene.faces, i);
    }
  return scene;
}

static void
scene_clear (Scene *scene)
{
  rw_state_free (scene->state);
  g_free (scene->tints);
  g_ptr_array_unref (scene->faces);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Scene, scene_clear)

static double
interest (const Scene *scene, const Face *face)
{
  if (face->tint == BROKEN)
    return 0;
  for (int i = 0; i < rw_patch_count_nodes (&face->patch); i++)
    if (face->patch.nodes[i] >= scene->state->model->mesh->n_nodes)
      return 10;
  return 1;
}

/* Of some directions all round, that which shows most of the skin, and of the new skin above all.
 */
static RwVec3
find_best_side (const Scene *scene)
{
  RwVec3 best = { 0, 0, 1 };
  double most = 0;
  for (int i = 0; i < 27; i++)
    {
      div_t rest = div (i / 3, 3);
      RwVec3 side = rw_unit (rw_vec3 (1 - i % 3, 1 - rest.rem, 1 - rest.quot));
      double shown = 0;
      for (guint j = 0; j < scene->faces->len; j++)
        {
          const Face *face = g_ptr_array_index (scene->faces, j);
          shown += fmax (0, rw_dot (face->normal, side)) * interest (scene, face);
        }
      best = shown > most ? side : best;
      most = fmax (most, shown);
    }
  return best;
}

static RwVec3
project (const Camera *camera, const Scene *scene, RwIndex node)
{
  RwVec3 p = rw_state_xyz (scene->state, node);
  return rw_vec3 (rw_dot (p, camera->right), -rw_dot (p, camera->up), rw_dot (p, camera->toward));
}

/* A little from the side, to show depth. */
static Camera
aim_camera (RwVec3 side)
{
  RwVec3 across = rw_perpendicular (side), along = rw_cross (side, across);
  Camera camera = { .toward =
                        rw_unit (rw_add_scaled (rw_add_scaled (side, along, -0.45), across, 0.2)),
                    .box = rw_box_empty () };
  camera.right = rw_unit (rw_reject (across, camera.toward));
  camera.up = rw_cross (camera.toward, camera.right);
  return camera;
}

static int
compare_depths (gconstpointer a, gconstpointer b)
{
  double left = (*(Face *const *) a)->depth, right = (*(Face *const *) b)->depth;
  return (left > right) - (left < right);
}

/* Widens the view to the scene, and sorts its faces from back to front. */
static void
take_in (Camera *camera, const Scene *scene)
{
  for (guint i = 0; i < scene->faces->len; i++)
    {
      Face *face = g_ptr_array_index (scene->faces, i);
      for (int j = 0; j < rw_patch_count_nodes (&face->patch); j++)
        {
          RwVec3 p = project (camera, scene, face->patch.nodes[j]);
          rw_box_add (&camera->box, p);
          face->depth += p.z / rw_patch_count_nodes (&face->patch);
        }
    }
  g_ptr_array_sort (scene->faces, compare_depths);
}

/* The page gives each class its hue. */
static void
draw (const Camera *camera, const Scene *scene, GString *svg)
{
  RwVec3 size = rw_sub (camera->box.high, camera->box.low), centre = rw_box_centre (camera->box);
  double scale = SIZE * (1 - 2 * MARGIN) / fmax (fmax (size.x, size.y), G_MINFLOAT);
  g_string_append_printf (svg, "<svg viewBox=\"%d %d %d %d\" role=\"img\">\n", -SIZE / 2, -SIZE / 2,
                          SIZE, SIZE);
  for (guint i = 0; i < scene->faces->len; i++)
    {
      const Face *face = g_ptr_array_index (scene->faces, i);
      double facing = rw_dot (rw_unit (face->normal), camera->toward);
      if (facing <= 0 && !face->is_shell)
        continue;
      g_string_append_printf (svg, "<polygon class=\"%s\" style=\"--light:%ld%%\" points=\"",
                              tint_names[face->tint], lround (50 + 30 * fabs (facing)));
      for (int j = 0; j < rw_patch_count_nodes (&face->patch); j++)
        {
          RwVec3 p =
              rw_scale (rw_sub (project (camera, scene, face->patch.nodes[j]), centre), scale);
          g_string_append_printf (svg, "%s%ld,%ld", j > 0 ? " " : "", lround (p.x), lround (p.y));
        }
      g_string_append (svg, "\"/>\n");
    }
  g_string_append (svg, "</svg>");
}

static GArray *
list_seeds (const RwModel *model, const RwEdit *edit)
{
  g_autoptr (RwState) after = rw_state_new (model, edit);
  g_autoptr (GArray) cells = g_array_copy (edit->removed_cells);
  for (RwIndex cell = edit->first_cell; cell < after->n_cells; cell++)
    g_array_append_val (cells, cell);
  GArray *seeds = rw_state_list_nodes (after, cells);
  for (guint i = 0; i < edit->moves->len; i++)
    g_array_append_val (seeds, g_array_index (edit->moves, RwMove, i).node);
  return seeds;
}

gboolean
rw_zone_picture_draw (const RwModel *model, const RwEdit *edit, GString *before, GString *after)
{
  if (MAX (edit->removed_cells->len + edit->moves->len, (guint) edit->added->n_cells)
      > RW_MAX_PICTURE_CELLS)
    return FALSE;
  g_autoptr (GArray) seeds = list_seeds (model, edit);
  g_auto (Scene) old = scene_make (model, NULL, seeds);
  g_auto (Scene) new = scene_make (model, edit, seeds);
  if (new.faces->len == 0)
    return FALSE;
  Camera camera = aim_camera (find_best_side (&new));
  take_in (&camera, &old);
  take_in (&camera, &new);
  draw (&camera, &old, before);
  draw (&camera, &new, after);
  return TRUE;
}
