#include "render/rw-scene.h"

#include "core/model/rw-moved-model.h"
#include "render/rw-elementary-look.h"
#include "render/rw-opening.h"
#include "render/rw-signs.h"

static void
widen_box (RwBox *box, RwBox other)
{
  if (other.low.x > other.high.x)
    return;
  rw_box_add (box, other.low);
  rw_box_add (box, other.high);
}

static void
assemble (RwScene *scene)
{
  g_autofree RwBox *boxes = g_new (RwBox, scene->pieces->len + 1);
  g_autofree guint8 *group_seen = g_new0 (guint8, scene->swatches->len + 1);
  scene->drawing = rw_drawing_new (rw_canvas_origin (scene->canvas), RW_DEPTH_SOLID);
  scene->focus = rw_box_empty ();
  for (guint i = 0; i < scene->pieces->len; i++)
    {
      const RwPiece *piece = scene->pieces->pdata[i];
      rw_drawing_add_part (scene->drawing, piece->drawing);
      widen_box (&scene->focus, piece->focus);
      boxes[i] =
          piece->facets->len > 0 ? piece->bounds : (RwBox){ scene->bounds.low, scene->bounds.low };
      RW_FOREACH_INDEX (piece->seen_groups, group)
        group_seen[group] = TRUE;
    }
  scene->tree = rw_box_tree_new (boxes, (int) scene->pieces->len);
  if (scene->section.enabled || rw_box_diagonal (scene->focus) == 0)
    scene->focus = scene->bounds;

  scene->seen_groups = g_array_new (FALSE, FALSE, sizeof (int));
  for (int group = 0; group < (int) scene->swatches->len; group++)
    if (group_seen[group])
      g_array_append_val (scene->seen_groups, group);
}

static RwMovedModel *
place_nodes (const RwModel *model, const RwLook *look)
{
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (RwMove));
  RwMovedModel *moved = rw_moved_model_new (model, none);
  RW_FOREACH_NODE (model->mesh, node)
    moved->mesh.xyz[node] = look->place_node (model, node, look->paint_data);
  return moved;
}

RwScene *
rw_scene_follow (const RwScene *former, const RwModel *model, const RwHistory *history,
                 const RwEdit *preview, const RwLook *look)
{
  const RwCanvas *earlier = former != NULL ? former->canvas : NULL;
  RwTrail *trail =
      rw_trail_new (earlier != NULL ? rw_canvas_trail (earlier) : NULL, model, history, preview);
  g_autoptr (RwMovedModel) moved = look->place_node != NULL ? place_nodes (model, look) : NULL;
  model = moved != NULL ? &moved->model : model;
  RwScene *scene = g_atomic_rc_box_new0 (RwScene);
  scene->section = look->section;
  scene->has_lips = look->lip_groups != NULL && look->lip_groups->len > 0;

  scene->first_elementary = rw_groups_count (model->groups);
  scene->swatches = rw_swatches_new (model);

  g_autofree RwLabelLook *labels = rw_look_resolve (look, model, scene->swatches);
  RwModel shown = *model;
  shown.groups = scene->groups = look->tint == RW_TINT_ELEMENTARY
                                     ? rw_look_by_elementary (model, scene->swatches, labels)
                                     : rw_groups_ref (model->groups);
  g_autofree RwVec3 *opening = scene->has_lips ? rw_opening_new (model, look->lip_groups) : NULL;
  RwLook tinted = *look;
  scene->tint = rw_tint_new (model, &tinted);
  RwBrush brush = { &shown, &tinted, scene->swatches, labels, opening };
  scene->canvas = rw_canvas_new (&brush, scene->tint, trail);
  scene->pieces = rw_canvas_paint (scene->canvas, &brush, earlier);
  scene->bounds = rw_canvas_bounds (scene->canvas);
  assemble (scene);
  rw_scene_add_signs (scene, model, look);
  return scene;
}

RwScene *
rw_scene_new (const RwModel *model, const RwLook *look)
{
  return rw_scene_follow (NULL, model, NULL, NULL, look);
}

RwScene *
rw_scene_ref (RwScene *scene)
{
  return g_atomic_rc_box_acquire (scene);
}

static void
scene_clear (gpointer data)
{
  RwScene *scene = data;
  rw_drawing_unref (scene->drawing);
  rw_drawing_unref (scene->signs);
  g_clear_pointer (&scene->tint, rw_tint_free);
  rw_groups_unref (scene->groups);
  g_array_unref (scene->swatches);
  g_array_unref (scene->seen_groups);
  rw_canvas_free (scene->canvas);
  rw_box_tree_free (scene->tree);
}

void
rw_scene_unref (RwScene *scene)
{
  g_atomic_rc_box_release_full (scene, scene_clear);
}
