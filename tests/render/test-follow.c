/* A scene that follows edits shows what one drawn from nothing shows, and shares the rest. */

#include "render/rw-pick.h"
#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-tools.h"

static guint64
hash_bytes (guint64 hash, const void *bytes, gsize size)
{
  for (gsize i = 0; i < size; i++)
    hash = (hash ^ ((const guint8 *) bytes)[i]) * 0x100000001b3U;
  return hash ^ hash >> 31;
}

/* Of all triangles and lines, in any order. The tests' edits keep the bounds, and so the origin. */
static guint64
hash_picture (const RwScene *scene)
{
  guint64 sum = 0;
  for (guint part = 0; scene->drawing->parts != NULL && part < scene->drawing->parts->len; part++)
    {
      const RwDrawing *drawing = scene->drawing->parts->pdata[part];
      guint64 hash = 1;
      for (guint i = 0; i < drawing->triangles->len; i++)
        {
          guint32 corner = g_array_index (drawing->triangles, guint32, i);
          hash = hash_bytes (i % 3 == 0 ? 1 : hash,
                             &g_array_index (drawing->face_vertices, RwFaceVertex, corner),
                             sizeof (RwFaceVertex));
          sum += hash;
        }
      for (guint i = 0; i < drawing->line_vertices->len; i += 2)
        sum += hash_bytes (1, &g_array_index (drawing->line_vertices, RwLineVertex, i),
                           2 * sizeof (RwLineVertex));
    }
  return sum;
}

typedef struct
{
  RwModel *model;
  RwHistory *history;
  RwLook look;
  RwScene *scene;
} Session;

static Session
start (int order, RwLook look)
{
  RwModel *model = order == 1 ? rw_test_box_new (rw_vec3 (60, 10, 4), 60, 10, 4, 1)
                              : rw_test_box_new (rw_vec3 (60, 10, 4), 40, 6, 2, 2);
  return (Session){ model, rw_history_new (model), look, rw_scene_new (model, &look) };
}

static void
session_clear (Session *session)
{
  rw_scene_unref (session->scene);
  rw_history_free (session->history);
  rw_model_free (session->model);
  rw_look_clear (&session->look);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Session, session_clear)

/* Returns the share of the former pieces that were kept. */
static double
follow (Session *session, const RwEdit *preview)
{
  g_autoptr (RwScene) former = session->scene;
  g_autoptr (RwScene) fresh = rw_scene_new (session->model, &session->look);
  RwScene *scene = session->scene =
      rw_scene_follow (former, session->model, session->history, preview, &session->look);
  g_assert_cmpuint (hash_picture (scene), ==, hash_picture (fresh));
  g_assert_cmpmem (scene->seen_groups->data, scene->seen_groups->len * sizeof (int),
                   fresh->seen_groups->data, fresh->seen_groups->len * sizeof (int));
  rw_test_assert_near (scene->focus.high, fresh->focus.high, 0);

  guint n_kept = 0;
  for (guint i = 0; i < former->pieces->len; i++)
    n_kept += g_ptr_array_find ((GPtrArray *) scene->pieces, former->pieces->pdata[i], NULL);
  return (double) n_kept / MAX (former->pieces->len, 1);
}

static RwEdit *
plan (const Session *session, const char *words)
{
  g_autoptr (GError) error = NULL;
  RwEdit *edit = rw_test_plan_tool (session->model, words, &error);
  g_assert_no_error (error);
  return edit;
}

static gboolean
has_skin_at (const Session *session, double x)
{
  RwHit hit;
  return rw_scene_pick (session->scene, (RwRay){ { x, 5, 9 }, { 0, 0, -1 } }, &hit);
}

static void
test_previews_and_undo (gconstpointer order)
{
  g_auto (Session) session = start (GPOINTER_TO_INT (order), (RwLook){ .isolated_group = RW_NONE });
  g_autoptr (RwEdit) dropped = plan (&session, "drill at=5,5,4 axis=0,0,-1 radius=1.5");
  rw_model_apply (session.model, dropped);
  g_assert_cmpfloat (follow (&session, dropped), >=, 0.5);
  g_assert_false (has_skin_at (&session, 5));

  /* The next preview takes the indices of the last. */
  rw_model_revert (session.model, dropped);
  rw_history_apply (session.history, plan (&session, "drill at=54,5,4 axis=0,0,-1 radius=1.5"), "");
  g_assert_cmpfloat (follow (&session, NULL), >, 0);
  g_assert_true (has_skin_at (&session, 5) && !has_skin_at (&session, 54));

  rw_history_undo (session.history);
  g_assert_cmpfloat (follow (&session, NULL), >, 0);
  g_assert_true (has_skin_at (&session, 54));
}

static void
test_cracks_open (void)
{
  g_auto (Session) session =
      start (1, (RwLook){ .isolated_group = RW_NONE, .lip_groups = rw_indices_new () });
  RwEdit *crack = plan (&session, "crack at=8.3,5,4 normal=1,0,0 radius=2");
  rw_history_apply (session.history, crack, "");
  for (guint i = 0; i < crack->new_groups->len; i++)
    if (g_array_index (crack->new_groups, RwNewGroup, i).role != RW_ROLE_FRONT)
      g_array_append_val (session.look.lip_groups,
                          g_array_index (crack->new_groups, RwNewGroup, i).group);
  g_assert_cmpfloat (follow (&session, NULL), >=, 0.5);
  g_array_set_size (session.look.lip_groups, 0);
  g_assert_cmpfloat (follow (&session, NULL), <, 1);
}

static void
test_bounds_follow (void)
{
  g_auto (Session) session = start (1, (RwLook){ .isolated_group = RW_NONE });
  RwEdit *edit = rw_edit_new (session.model);
  rw_test_remove_beyond (edit, session.model->mesh, 55);
  rw_edit_seal (edit, session.model);
  rw_history_apply (session.history, edit, "");
  for (int length = 55; length <= 60; length += 5)
    {
      g_autoptr (RwScene) former = session.scene;
      session.scene = rw_scene_follow (former, session.model, session.history, NULL, &session.look);
      rw_test_assert_near (session.scene->bounds.high, rw_vec3 (length, 10, 4), 1e-12);
      rw_history_undo (session.history);
    }
}

static void
change_look (Session *session)
{
  int group = g_test_rand_int_range (0, 5);
  rw_look_clear (&session->look);
  session->look = (RwLook){ .isolated_group = RW_NONE };
  switch (g_test_rand_int_range (0, 5))
    {
    case 0:
      session->look.section = (RwSection){ TRUE, { 30, 5, 2 }, rw_unit (rw_test_random_point (1)) };
      break;
    case 1:
      session->look.isolated_group = group;
      break;
    case 2:
      session->look.hidden_groups = g_array_append_val (rw_indices_new (), group);
      break;
    case 3:
      session->look.paint_cell = rw_paint_quality;
      break;
    default:
      session->look.tint = RW_TINT_ELEMENTARY;
    }
}

/* At the skin, but not at the bounds' corners. */
static RwIndex
pick_node (const RwMesh *mesh)
{
  for (;;)
    {
      RwIndex node = g_test_rand_int_range (0, mesh->n_nodes);
      RwVec3 p = mesh->xyz[node];
      if (!mesh->nodes[node].removed && rw_mesh_star (mesh, node)->count > 0 && p.x > 2 && p.x < 58
          && p.y > 2 && p.y < 8 && (p.z < 1.5 || p.z > 2.5))
        return node;
    }
}

static RwEdit *
make_local_edit (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwEdit *edit = rw_edit_new (model);
  RwIndex node = pick_node (mesh), cell = rw_mesh_around (mesh, node, 0);
  RwLabel label = mesh->cells[cell].label;
  RwVec3 p = mesh->xyz[node];
  switch (g_test_rand_int_range (0, 4))
    {
    case 0:
      g_array_append_vals (edit->moves,
                           &(RwMove){ node, p, rw_lerp (p, rw_vec3 (p.x + 1, 5, 2), 0.2) }, 1);
      break;
    case 1:
      RW_FOREACH_AROUND (mesh, node, around)
        g_array_append_val (edit->removed_cells, around);
      rw_edit_remove_unused_nodes (edit, mesh);
      break;
    case 2:
      g_array_append_vals (
          edit->cell_relabels,
          &(RwRelabel){
              cell, label,
              rw_label_with (edit->groups, label,
                             rw_edit_add_group (edit, "NEW", RW_GROUP_CELLS, 3, RW_ROLE_WALL)) },
          1);
      break;
    default:
      if (mesh->cells[cell].kind == RW_CELL_TET4)
        rw_test_split_cell (edit, mesh, cell);
    }
  rw_edit_seal (edit, model);
  return edit;
}

static void
test_random_walk (void)
{
  g_auto (Session) session = start (1, (RwLook){ .isolated_group = RW_NONE });
  double kept = 0;
  const int n_steps = 40;
  for (int step = 0; step < n_steps; step++)
    {
      if (step % 5 == 4)
        change_look (&session);
      if (g_test_rand_int_range (0, 3) == 0)
        rw_history_go_to (session.history,
                          g_test_rand_int_range (0, rw_history_count (session.history) + 1));
      for (int n_edits = g_test_rand_int_range (0, 3); n_edits > 0; n_edits--)
        rw_history_apply (session.history, make_local_edit (session.model), "");
      kept += follow (&session, NULL);
    }
  g_assert_cmpfloat (kept / n_steps, >, 0.4);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/follow/linear", GINT_TO_POINTER (1), test_previews_and_undo);
  g_test_add_data_func ("/follow/quadratic", GINT_TO_POINTER (2), test_previews_and_undo);
  g_test_add_func ("/follow/cracks", test_cracks_open);
  g_test_add_func ("/follow/bounds", test_bounds_follow);
  g_test_add_func ("/follow/random", test_random_walk);
  return g_test_run ();
}
