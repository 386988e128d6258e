#include "core/ops/rw-operators.h"
#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-models.h"

#include <gio/gio.h>

/* Takes the box's end off, splits its first cell and groups its second. */
static RwEdit *
plan_trim (const RwModel *model, const RwArgs *args, const RwTask *task G_GNUC_UNUSED,
           GError **error)
{
  double length = rw_args_number (args, "length");
  if (length >= 4)
    {
      rw_fail (error, RW_ERROR_MISSED, "The tool misses the model");
      return NULL;
    }
  RwEdit *edit = rw_edit_new (model);
  rw_test_remove_beyond (edit, model->mesh, length);
  rw_test_split_cell (edit, model->mesh, 0);
  int group = rw_edit_add_group (edit, "PICKED", RW_GROUP_CELLS, 3, RW_ROLE_WALL);
  RwRelabel relabel = { 1, model->mesh->cells[1].label, 0 };
  relabel.after = rw_label_with (edit->groups, relabel.before, group);
  g_array_append_val (edit->cell_relabels, relabel);
  return edit;
}

static const RwOperator trim = {
  .name = "trim",
  .params =
      (const RwParam[]){ { .name = "length", .type = RW_PARAM_LENGTH, .required = TRUE }, { 0 } },
  .remeshes = TRUE,
  .plan = plan_trim,
};

/* The box, with FAR on its last node and a hidden group on its last element. */
static RwModel *
box_new (void)
{
  RwModel *model = rw_test_box_new (rw_vec3 (4, 2, 2), 4, 2, 2, 1);
  int far = rw_groups_add (model->groups, "FAR", RW_GROUP_NODES, 0);
  int hidden = rw_groups_add (model->groups, "HIDDEN", RW_GROUP_CELLS, 3);
  rw_groups_get (model->groups, hidden)->hidden = TRUE;
  model->mesh->nodes[44].label = rw_label_with (model->groups, 0, far);
  model->mesh->cells[95].label =
      rw_label_with (model->groups, model->mesh->cells[95].label, hidden);
  rw_model_finish (model);
  return model;
}

static RwEdit *
run_trim (const RwModel *model, const char *length, const RwTask *task, RwReport **report,
          GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (&trim);
  g_assert_true (rw_args_set (args, "length", length, NULL));
  return rw_operator_run (model, args, task, report, error);
}

static void
test_report (void)
{
  static const struct
  {
    const char *name;
    double before, after;
  } expected[] = {
    { "ALL", 16, 12 },    { "LEFT", 8, 8 }, { "TOP", 8, 6 },
    { "BOTTOM", 15, 12 }, { "FAR", 1, 0 },  { "PICKED", 0, 1.0 / 6 },
  };
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (RwReport) report = NULL;
  g_autoptr (RwEdit) edit = run_trim (model, "3", NULL, &report, NULL);
  g_assert_cmpint (report->removed, ==, 24 + 1);
  g_assert_cmpint (report->added, ==, 4);
  g_assert_cmpuint (report->groups->len, ==, G_N_ELEMENTS (expected));
  for (guint i = 0; i < G_N_ELEMENTS (expected); i++)
    {
      const RwGroupChange *change = &g_array_index (report->groups, RwGroupChange, i);
      g_assert_cmpstr (change->group->name, ==, expected[i].name);
      g_assert_cmpfloat_with_epsilon (change->before, expected[i].before, 1e-12);
      g_assert_cmpfloat_with_epsilon (change->after, expected[i].after, 1e-12);
      g_assert_cmpint (change->is_new, ==, expected[i].before == 0);
      g_assert_cmpint (change->emptied, ==, expected[i].after == 0);
    }

  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  g_assert_cmpint (report->quality.count, ==, 4);
  g_assert_cmpfloat (report->quality.worst, ==, rw_mesh_quality (model->mesh, 3).worst);
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (GError) incomplete = NULL, missed = NULL;
  RwReport *report = NULL;
  g_assert_null (run_trim (model, NULL, NULL, &report, &incomplete));
  g_assert_error (incomplete, RW_ERROR, RW_ERROR_USAGE);
  g_assert_null (run_trim (model, "9", NULL, &report, &missed));
  g_assert_error (missed, RW_ERROR, RW_ERROR_MISSED);
  g_assert_null (report);
}

static void
cancel_after_planning (double fraction, const char *stage G_GNUC_UNUSED, gpointer cancellable)
{
  if (fraction > 0)
    g_cancellable_cancel (cancellable);
}

static void
test_cancellation (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_assert_null (run_trim (model, "3", &(RwTask){ cancellable, cancel_after_planning, cancellable },
                           NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/run/report", test_report);
  g_test_add_func ("/run/refusals", test_refusals);
  g_test_add_func ("/run/cancellation", test_cancellation);
  return g_test_run ();
}
