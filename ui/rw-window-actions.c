/* Every command of the window, and when it can be given. */

#include "ui/rw-shortcuts.h"
#include "ui/rw-signal.h"
#include "ui/rw-style.h"
#include "ui/rw-window-private.h"
#include "ui/rw-window-project.h"

#define ZOOM_STEP 1.4

static void
open_sample (RwWindow *self)
{
  rw_window_open (self, NULL);
}

static void
travel_by (RwWindow *self, int steps)
{
  rw_tool_cancel (self->tool);
  rw_document_travel (self->document, steps);
}

/* While a tool is in hand, the last thing done is that tool's preview. */
static void
undo (RwWindow *self)
{
  RwToolState state = rw_tool_get_state (self->tool);
  travel_by (self, state == RW_TOOL_WORKING || state == RW_TOOL_READY ? 0 : -1);
}

static void
redo (RwWindow *self)
{
  travel_by (self, 1);
}

static void
apply (RwWindow *self)
{
  if (self->mode != NULL)
    self->mode->apply (self->mode_page);
  else
    rw_tool_apply (self->tool);
}

static void
take_remedy (RwWindow *self)
{
  rw_tool_take_remedy (self->tool);
}

static void
stop (RwWindow *self)
{
  rw_job_queue_cancel (rw_document_get_jobs (self->document), NULL);
}

static void
dismiss (RwWindow *self)
{
  gtk_widget_hide (GTK_WIDGET (self->notice));
}

static void
cancel (RwWindow *self)
{
  if (rw_tool_get_state (self->tool) != RW_TOOL_IDLE)
    rw_tool_cancel (self->tool);
  else if (self->mode != NULL)
    rw_window_end_mode (self);
  else
    {
      dismiss (self);
      stop (self);
    }
}

static void
fit (RwWindow *self)
{
  rw_viewport_fit (rw_stage_get_viewport (self->stage));
}

static void
zoom_in (RwWindow *self)
{
  rw_viewport_zoom (rw_stage_get_viewport (self->stage), ZOOM_STEP);
}

static void
zoom_out (RwWindow *self)
{
  rw_viewport_zoom (rw_stage_get_viewport (self->stage), 1 / ZOOM_STEP);
}

static void
toggle_section (RwWindow *self)
{
  rw_stage_toggle_section (self->stage);
}

static void
toggle_mesh_edges (RwWindow *self)
{
  RwViewport *viewport = rw_stage_get_viewport (self->stage);
  rw_viewport_set_mesh_edges (viewport, !rw_viewport_get_mesh_edges (viewport));
  rw_window_update_actions (self);
}

static void
toggle_quality (RwWindow *self)
{
  rw_view_set_colouring (self->view, rw_view_get_colouring (self->view) == &rw_colouring_by_quality
                                         ? NULL
                                         : &rw_colouring_by_quality);
}

static void
show_all (RwWindow *self)
{
  rw_view_show_all (self->view);
}

static void
show_shortcuts (RwWindow *self)
{
  rw_shortcuts_present (GTK_WINDOW (self));
}

static void
show_about (RwWindow *self)
{
  adw_show_about_window (GTK_WINDOW (self), "application-name", "Rework", "application-icon",
                         "rework", "version", RW_VERSION, "comments",
                         "Edits finite element models in place, with their groups and loads.",
                         "license-type", GTK_LICENSE_AGPL_3_0, NULL);
}

static void
tool_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
  RwWindow *self = data;
  const RwOperator *op = rw_operator_find (g_variant_get_string (name, NULL));
  const RwArgs *in_hand = rw_tool_get_args (self->tool);
  if (op == NULL || (in_hand != NULL && rw_args_operator (in_hand) == op))
    rw_tool_cancel (self->tool);
  else
    {
      rw_window_end_mode (self);
      rw_tool_start (self->tool, op);
    }
}

static void
plane_mode_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *mode, gpointer data)
{
  rw_tool_set_placement (RW_WINDOW (data)->tool,
                         (RwPlacement){ .mode = (RwPlaneMode) g_variant_get_int32 (mode) });
}

static void
travel_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *steps, gpointer data)
{
  travel_by (data, g_variant_get_int32 (steps));
}

static void
look_from_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *side, gpointer data)
{
  rw_stage_look_from (RW_WINDOW (data)->stage, g_variant_get_string (side, NULL));
}

static void
toggle_group_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *group, gpointer data)
{
  if (g_variant_get_int32 (group) >= 0)
    rw_view_toggle_group (RW_WINDOW (data)->view, g_variant_get_int32 (group));
}

static void
isolate_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *target, gpointer data)
{
  RwView *view = RW_WINDOW (data)->view;
  int group = g_variant_get_int32 (target);
  rw_view_isolate (view, group < 0 || group == rw_view_get_isolated (view) ? RW_NONE : group);
}

static const struct
{
  const char *name;
  void (*run) (RwWindow *self);
  gboolean is_toggle;
} commands[] = {
  { "open", rw_window_choose_model, FALSE },
  { "open-sample", open_sample, FALSE },
  { "save", rw_window_save, FALSE },
  { "save-as", rw_window_save_as, FALSE },
  { "save-picture", rw_window_save_picture, FALSE },
  { "undo", undo, FALSE },
  { "redo", redo, FALSE },
  { "apply", apply, FALSE },
  { "remedy", take_remedy, FALSE },
  { "cancel", cancel, FALSE },
  { "stop", stop, FALSE },
  { "dismiss", dismiss, FALSE },
  { "fit", fit, FALSE },
  { "zoom-in", zoom_in, FALSE },
  { "zoom-out", zoom_out, FALSE },
  { "section", toggle_section, TRUE },
  { "mesh-edges", toggle_mesh_edges, TRUE },
  { "quality", toggle_quality, TRUE },
  { "show-all", show_all, FALSE },
  { "shortcuts", show_shortcuts, FALSE },
  { "about", show_about, FALSE },
};

static const GActionEntry commands_with_targets[] = {
  { .name = "tool", .activate = tool_action, .parameter_type = "s", .state = "''" },
  { .name = "plane-mode", .activate = plane_mode_action, .parameter_type = "i", .state = "0" },
  { .name = "travel", .activate = travel_action, .parameter_type = "i" },
  { .name = "look-from", .activate = look_from_action, .parameter_type = "s" },
  { .name = "toggle-group", .activate = toggle_group_action, .parameter_type = "i" },
  { .name = "isolate", .activate = isolate_action, .parameter_type = "i", .state = "-1" },
};

static GSimpleAction *
find_action (RwWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static void
enable (RwWindow *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (find_action (self, name), enabled);
}

static void
set_state (RwWindow *self, const char *name, GVariant *state)
{
  g_simple_action_set_state (find_action (self, name), state);
}

void
rw_window_update_actions (RwWindow *self)
{
  static const char *const need_model[] = {
    "save",   "save-as", "save-project", "export-recipe", "change-step",      "tool", "section",
    "travel", "quality", "mesh-edges",   "set-up",        "remove-condition", "mode"
  };
  const RwHistory *history = rw_document_get_history (self->document);
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwToolState state = rw_tool_get_state (self->tool);
  gboolean busy = rw_job_queue_is_busy (rw_document_get_jobs (self->document));
  gboolean previews = state == RW_TOOL_WORKING || state == RW_TOOL_READY;

  for (gsize i = 0; i < G_N_ELEMENTS (need_model); i++)
    enable (self, need_model[i], history != NULL);
  enable (self, "save-picture",
          history != NULL
              && gtk_gl_area_get_error (GTK_GL_AREA (rw_stage_get_viewport (self->stage))) == NULL);
  enable (self, "undo", previews || (history != NULL && rw_history_position (history) > 0));
  enable (self, "redo",
          history != NULL && rw_history_position (history) < rw_history_count (history));
  enable (self, "apply", self->mode != NULL ? self->mode->apply != NULL : previews);
  enable (self, "export-report", state == RW_TOOL_READY);
  enable (self, "remedy", rw_tool_get_remedy (self->tool) != NULL);
  enable (self, "stop", busy || state == RW_TOOL_WORKING);
  enable (self, "dismiss", gtk_widget_get_visible (GTK_WIDGET (self->notice)));
  enable (self, "show-all", rw_view_hides_any (self->view));

  set_state (self, "tool",
             g_variant_new_string (args != NULL ? rw_args_operator (args)->name : ""));
  set_state (self, "mode", g_variant_new_string (self->mode != NULL ? self->mode->name : ""));
  set_state (self, "plane-mode", g_variant_new_int32 (rw_tool_get_placement (self->tool).mode));
  set_state (self, "signs", g_variant_new_boolean (rw_view_shows_signs (self->view)));
  set_state (self, "colour-by", g_variant_new_int32 (rw_view_get_tint (self->view)));
  set_state (self, "highlight", g_variant_new_int32 (rw_view_get_highlighted (self->view)));
  set_state (self, "isolate", g_variant_new_int32 (rw_view_get_isolated (self->view)));
  set_state (self, "section", g_variant_new_boolean (rw_view_get_section (self->view).enabled));
  set_state (
      self, "quality",
      g_variant_new_boolean (rw_view_get_colouring (self->view) == &rw_colouring_by_quality));
  set_state (
      self, "mesh-edges",
      g_variant_new_boolean (rw_viewport_get_mesh_edges (rw_stage_get_viewport (self->stage))));
}

static void
add_property_action (RwWindow *self, const char *name, gpointer object, const char *property)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (name, object, property);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

void
rw_window_add_actions (RwWindow *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autoptr (GSimpleAction) action =
          commands[i].is_toggle
              ? g_simple_action_new_stateful (commands[i].name, NULL, g_variant_new_boolean (FALSE))
              : g_simple_action_new (commands[i].name, NULL);
      rw_listen (action, "activate", commands[i].run, self);
      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    }
  g_action_map_add_action_entries (G_ACTION_MAP (self), commands_with_targets,
                                   G_N_ELEMENTS (commands_with_targets), self);
  rw_window_add_load_actions (self);
  rw_window_add_modes (self);
  rw_window_add_project_actions (self);
  g_autoptr (GAction) style = rw_style_action_new ();
  g_action_map_add_action (G_ACTION_MAP (self), style);
  add_property_action (self, "sidebar", self->sidebar, "visible");
  add_property_action (self, "look-inside", self->stage, "looks-inside");

  rw_listen (rw_document_get_jobs (self->document), "changed", rw_window_update_actions, self);
  rw_listen (self->tool, "changed", rw_window_update_actions, self);
  rw_listen (self->view, "look-changed", rw_window_update_actions, self);
  rw_listen (self->notice, "notify::visible", rw_window_update_actions, self);
  rw_window_update_actions (self);
}
