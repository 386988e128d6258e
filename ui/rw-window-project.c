#include "ui/rw-window-project.h"

#include "ui/rw-autosave.h"
#include "ui/rw-signal.h"
#include "ui/rw-step-form.h"
#include "ui/rw-window-dialogs.h"
#include "ui/rw-window-private.h"

#define CLAIMED "claimed-recovery"

static char *
dup_name_with (RwWindow *self, const char *extension)
{
  g_autofree char *name = rw_document_dup_name (self->document);
  return g_strdup_printf ("%.*s.%s", (int) strcspn (name, "."), name, extension);
}

static void
project_saved_cb (const RwOutcome *outcome, gpointer data)
{
  if (outcome->error != NULL)
    rw_window_report_failure (data, "Could not save %s", outcome->path, outcome->error);
  else if (outcome->lost->len > 0)
    rw_notice_show_list (RW_WINDOW (data)->notice, "Saved the recipe, with copies", outcome->lost);
  else
    rw_window_report_saved (data, outcome->path);
}

/* The chooser has asked before replacing only the file that was named. */
static void
project_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  if (path == NULL)
    return;
  g_autofree char *whole =
      g_strconcat (path, rw_project_is_path (path) ? "" : "." RW_PROJECT_EXTENSION, NULL);
  g_autoptr (GError) error = NULL;
  if (g_str_equal (whole, path) || !g_file_test (whole, G_FILE_TEST_EXISTS))
    rw_document_save (self->document, whole, project_saved_cb, self);
  else if (!rw_fail (&error, RW_ERROR_USAGE, "It exists. To replace it, give its whole name"))
    rw_window_report_failure (self, "Could not save %s", whole, error);
}

static void
save_project (RwWindow *self)
{
  g_autofree char *name = dup_name_with (self, RW_PROJECT_EXTENSION);
  rw_window_create_chooser (self, "Save Project", name);
  rw_window_run_chooser (self, project_chosen_cb);
}

static void
recipe_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  if (path != NULL)
    rw_document_export_recipe (self->document, path, project_saved_cb, self);
}

static void
export_recipe (RwWindow *self)
{
  g_autofree char *name = dup_name_with (self, "recipe");
  rw_window_create_chooser (self, "Export Recipe", name);
  rw_window_run_chooser (self, recipe_chosen_cb);
}

static void
change_step (RwWindow *self, GVariant *target)
{
  int index = g_variant_get_int32 (target);
  if (index < 0 || index >= rw_history_position (rw_document_get_history (self->document)))
    return;
  rw_tool_cancel (self->tool);
  rw_window_end_mode (self);
  gtk_stack_set_visible_child_name (self->panels, "history");
  rw_step_form_present (GTK_WINDOW (self), self->document, self->notice, index);
}

static void
recovered_cb (const RwOutcome *outcome, gpointer data)
{
  RwWindow *self = data;
  g_autoptr (RwRecovery) recovery = g_object_steal_data (G_OBJECT (self), CLAIMED);
  if (outcome->error != NULL)
    {
      rw_window_report_failure (self, "Could not recover the work", NULL, outcome->error);
      return;
    }
  rw_autosave_adopt (self->document, g_steal_pointer (&recovery));
  gtk_stack_set_visible_child_name (self->panels, "history");
  const GPtrArray *warnings = rw_document_get_model (self->document)->warnings;
  if (warnings->len > 0)
    rw_notice_show_list (self->notice, "Recovered, with warnings", warnings);
}

static void
recovery_answered_cb (RwWindow *self, const char *response)
{
  RwRecovery *recovery = g_object_get_data (G_OBJECT (self), CLAIMED);
  if (g_str_equal (response, "recover"))
    {
      rw_document_recover (self->document, rw_recovery_get_path (recovery),
                           rw_recovery_get_origin (recovery), recovered_cb, self);
      return;
    }
  if (g_str_equal (response, "discard"))
    rw_recovery_discard (recovery);
  g_object_set_data (G_OBJECT (self), CLAIMED, NULL);
}

void
rw_window_offer_recovery (RwWindow *self, const char *origin)
{
  RwRecovery *recovery =
      g_object_get_data (G_OBJECT (self), CLAIMED) == NULL ? rw_autosave_claim (origin) : NULL;
  if (recovery == NULL)
    return;
  g_object_set_data_full (G_OBJECT (self), CLAIMED, recovery, (GDestroyNotify) rw_recovery_free);
  const char *path = rw_recovery_get_origin (recovery);
  g_autoptr (GDateTime) time = rw_recovery_dup_time (recovery);
  g_autofree char *when = g_date_time_format (time, "%F at %R"),
                  *name = path != NULL ? g_filename_display_basename (path)
                                       : g_strdup ("a model that was never saved"),
                  *body = g_strdup_printf (
                      "Rework ended with unsaved edits to %s. The last was made on %s.", name,
                      when);
  AdwMessageDialog *dialog = rw_window_create_question (self, "Recover Unsaved Work?", body);
  adw_message_dialog_set_response_label (dialog, "close", "_Later");
  adw_message_dialog_add_response (dialog, "discard", "_Discard");
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  rw_listen (dialog, "response", recovery_answered_cb, self);
  rw_question_ask (dialog, "recover", "_Recover");
}

/* A file that is being opened gets its own offer. */
static void
started_cb (const RwOutcome *outcome G_GNUC_UNUSED, gpointer data)
{
  RwWindow *self = data;
  if (self->next_path == NULL && rw_document_get_model (self->document) == NULL)
    rw_window_offer_recovery (self, NULL);
}

static void
add_action (RwWindow *self, const char *name, const GVariantType *target, GCallback run)
{
  g_autoptr (GSimpleAction) action = g_simple_action_new (name, target);
  rw_listen (action, "activate", run, self);
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

void
rw_window_add_project_actions (RwWindow *self)
{
  add_action (self, "save-project", NULL, G_CALLBACK (save_project));
  add_action (self, "export-recipe", NULL, G_CALLBACK (export_recipe));
  add_action (self, "change-step", G_VARIANT_TYPE_INT32, G_CALLBACK (change_step));
  rw_autosave_start (self->document, self->notice);
  rw_document_settle (self->document, started_cb, self);
}
