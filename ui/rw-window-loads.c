/* The commands that show, add, remove and review conditions. */

#include "core/carry/rw-describe.h"
#include "core/ops/rw-op-setup.h"
#include "render/rw-pick.h"
#include "ui/rw-setup-forms.h"
#include "ui/rw-signal.h"
#include "ui/rw-window-private.h"

static void
signs_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *unused G_GNUC_UNUSED, gpointer data)
{
  RwView *view = RW_WINDOW (data)->view;
  rw_view_show_signs (view, !rw_view_shows_signs (view));
}

static void
colour_by_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *tint, gpointer data)
{
  rw_view_set_tint (RW_WINDOW (data)->view, g_variant_get_int32 (tint));
}

static void
highlight_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *target, gpointer data)
{
  RwView *view = RW_WINDOW (data)->view;
  int condition = g_variant_get_int32 (target);
  rw_view_highlight (
      view, condition < 0 || condition == rw_view_get_highlighted (view) ? RW_NONE : condition);
}

static void
set_up_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *index, gpointer data)
{
  const RwOperator *form = rw_setup_form (g_variant_get_int32 (index));
  if (form != NULL)
    rw_tool_start (RW_WINDOW (data)->tool, form);
}

static void
removal_planned_cb (const RwOutcome *outcome, gpointer data)
{
  if (outcome->error != NULL)
    rw_notice_show_error (RW_WINDOW (data)->notice, "Could not remove it", outcome->error);
}

static void
remove_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *target, gpointer data)
{
  RwWindow *self = data;
  const RwModel *model = rw_document_get_model (self->document);
  int condition = g_variant_get_int32 (target);
  if (condition < 0 || condition >= (int) model->analysis->conditions->len)
    return;
  g_autofree char *description = rw_condition_describe (model->analysis, model->groups, condition);
  g_autofree char *title = g_strconcat ("Remove: ", description, NULL);
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_setup);
  rw_args_set_number (args, "remove", condition + 1, NULL);
  rw_tool_cancel (self->tool);
  rw_document_preview (self->document, args, removal_planned_cb, self);
  rw_document_commit_preview (self->document, title);
}

static void
proposal_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *id, gpointer data)
{
  rw_document_toggle_proposal (RW_WINDOW (data)->document, g_variant_get_int32 (id));
}

static void
export_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *unused G_GNUC_UNUSED, gpointer data)
{
  rw_window_export_report (data);
}

/* With a form in hand, a click chooses the group whose colour is under the pointer. */
static void
viewport_clicked_cb (RwWindow *self, RwViewport *viewport)
{
  const RwArgs *form = rw_tool_get_args (self->tool);
  const RwScene *scene = rw_view_get_pick_scene (self->view);
  RwPixel pointer;
  RwHit hit;
  if (form == NULL || !rw_is_setup_form (rw_args_operator (form)) || scene == NULL
      || !rw_viewport_get_pointer (viewport, &pointer)
      || !rw_scene_pick (scene, rw_camera_ray (rw_viewport_get_camera (viewport), pointer), &hit)
      || hit.group == RW_NONE || rw_groups_get (scene->groups, hit.group)->hidden)
    return;
  g_autoptr (RwArgs) args = rw_args_copy (form);
  rw_args_set (args, "group", rw_groups_get (scene->groups, hit.group)->name, NULL);
  rw_tool_place (self->tool, args, TRUE);
}

/* A highlight would hide the colours and the signs that a preview is judged by. */
static void
tool_switched_cb (RwWindow *self)
{
  if (rw_view_get_highlighted (self->view) != RW_NONE)
    rw_view_highlight (self->view, RW_NONE);
}

void
rw_window_add_load_actions (RwWindow *self)
{
  static const GActionEntry entries[] = {
    { .name = "signs", .activate = signs_action, .state = "true" },
    { .name = "colour-by", .activate = colour_by_action, .parameter_type = "i", .state = "0" },
    { .name = "highlight", .activate = highlight_action, .parameter_type = "i", .state = "-1" },
    { .name = "set-up", .activate = set_up_action, .parameter_type = "i" },
    { .name = "remove-condition", .activate = remove_action, .parameter_type = "i" },
    { .name = "toggle-proposal", .activate = proposal_action, .parameter_type = "i" },
    { .name = "export-report", .activate = export_action },
  };
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  rw_listen (rw_stage_get_viewport (self->stage), "clicked", viewport_clicked_cb, self);
  rw_listen (self->tool, "switched", tool_switched_cb, self);
}
