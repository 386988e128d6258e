/* Opening, saving and closing, with their dialogs. */

#include "core/cad/rw-cad-open.h"
#include "core/io/rw-format.h"
#include "ui/rw-autosave.h"
#include "ui/rw-report-export.h"
#include "ui/rw-signal.h"
#include "ui/rw-window-dialogs.h"
#include "ui/rw-window-private.h"
#include "ui/rw-window-project.h"

static void
add_cad_filter (GtkFileChooser *chooser, GtkFileFilter *models)
{
  static const char *const extensions[] = { "step", "stp", "stpz", "iges", "igs", "brep" };
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  gtk_file_filter_set_name (filter, "CAD (.step, .iges, .brep)");
  for (gsize i = 0; i < G_N_ELEMENTS (extensions); i++)
    {
      gtk_file_filter_add_suffix (filter, extensions[i]);
      gtk_file_filter_add_suffix (models, extensions[i]);
    }
  gtk_file_chooser_add_filter (chooser, filter);
}

static void
add_model_filters (GtkFileChooser *chooser)
{
  g_autoptr (GtkFileFilter) models = gtk_file_filter_new ();
  gtk_file_filter_set_name (models, "All Models");
  gtk_file_filter_add_suffix (models, "gz");
  gtk_file_chooser_add_filter (chooser, models);
  g_autoptr (GtkFileFilter) projects = gtk_file_filter_new ();
  gtk_file_filter_set_name (projects, "Rework Project (." RW_PROJECT_EXTENSION ")");
  gtk_file_filter_add_suffix (projects, RW_PROJECT_EXTENSION);
  gtk_file_filter_add_suffix (models, RW_PROJECT_EXTENSION);
  gtk_file_chooser_add_filter (chooser, projects);
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    {
      g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
      g_autofree char *name =
          g_strdup_printf ("%s (.%s)", (*format)->title, (*format)->extensions[0]);
      gtk_file_filter_set_name (filter, name);
      for (const char *const *extension = (*format)->extensions; *extension != NULL; extension++)
        {
          gtk_file_filter_add_suffix (filter, *extension);
          gtk_file_filter_add_suffix (models, *extension);
        }
      gtk_file_chooser_add_filter (chooser, filter);
    }
  if (gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_OPEN)
    add_cad_filter (chooser, models);
  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();
  gtk_file_filter_set_name (all, "All Files");
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, all);
}

static void
run_sequel (RwWindow *self)
{
  void (*sequel) (RwWindow * self) = self->sequel;
  self->sequel = NULL;
  if (sequel != NULL)
    sequel (self);
}

/* Whatever waited for the save goes on only if there is nothing to read about it. */
static void
saved_cb (const RwOutcome *outcome, gpointer data)
{
  RwWindow *self = data;
  gtk_widget_hide (GTK_WIDGET (self->notice));
  if (outcome->error != NULL)
    rw_window_report_failure (self, "Could not save %s", outcome->path, outcome->error);
  else if (outcome->lost->len > 0)
    {
      gboolean is_copy = g_strcmp0 (outcome->path, rw_document_get_path (self->document)) != 0;
      g_autofree char *title = rw_text_about_file (
          is_copy ? "Saved %s as a copy, since it cannot hold all" : "Saved %s, with changes",
          outcome->path);
      rw_notice_show_list (self->notice, title, outcome->lost);
    }
  else
    {
      rw_window_report_saved (self, outcome->path);
      /* This may destroy the window. */
      run_sequel (self);
      return;
    }
  self->sequel = NULL;
}

static void
save_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  if (path != NULL)
    rw_document_save (self->document, path, saved_cb, self);
  else
    self->sequel = NULL;
}

void
rw_window_save_as (RwWindow *self)
{
  g_autofree char *name = rw_document_dup_name (self->document);
  g_autofree char *deck = g_strdup_printf ("%.*s.inp", (int) strcspn (name, "."), name);
  add_model_filters (
      rw_window_create_chooser (self, "Save As", rw_cad_is_path (name) ? deck : name));
  rw_window_run_chooser (self, save_chosen_cb);
}

void
rw_window_save (RwWindow *self)
{
  const char *path = rw_document_get_path (self->document);
  if (path == NULL || (rw_format_for_path (path) == NULL && !rw_project_is_path (path)))
    rw_window_save_as (self);
  else
    rw_document_save (self->document, path, saved_cb, self);
}

static void
picture_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  g_autoptr (GBytes) png =
      path != NULL ? rw_viewport_grab_png (rw_stage_get_viewport (self->stage)) : NULL;
  g_autoptr (GError) error = NULL;
  if (png == NULL)
    return;
  if (g_file_set_contents (path, g_bytes_get_data (png, NULL), (gssize) g_bytes_get_size (png),
                           &error))
    rw_window_report_saved (self, path);
  else
    rw_window_report_failure (self, "Could not save %s", path, error);
}

void
rw_window_save_picture (RwWindow *self)
{
  g_autofree char *model = rw_document_dup_name (self->document);
  g_autofree char *name = g_strdup_printf ("%.*s.png", (int) strcspn (model, "."), model);
  rw_window_create_chooser (self, "Save Picture", name);
  rw_window_run_chooser (self, picture_chosen_cb);
}

static void
exported_cb (const RwOutcome *outcome, gpointer data)
{
  if (outcome->error == NULL)
    rw_window_report_saved (data, outcome->path);
  else
    rw_window_report_failure (data, "Could not save %s", outcome->path, outcome->error);
}

static void
report_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  const RwArgs *args = rw_tool_get_args (self->tool);
  if (path == NULL || args == NULL)
    return;
  g_autofree char *title = rw_args_describe (args);
  rw_report_export (self->document, self->view, rw_stage_get_viewport (self->stage), title, path,
                    exported_cb, self);
}

void
rw_window_export_report (RwWindow *self)
{
  g_autofree char *model = rw_document_dup_name (self->document);
  g_autofree char *name = g_strdup_printf ("%.*s.html", (int) strcspn (model, "."), model);
  rw_window_create_chooser (self, "Export Report", name);
  rw_window_run_chooser (self, report_chosen_cb);
}

static void
discarded_cb (const RwOutcome *outcome G_GNUC_UNUSED, gpointer data)
{
  run_sequel (data);
}

/* Discarding goes through the queue, since the dialog must not outlive the window. */
static void
unsaved_answered_cb (RwWindow *self, const char *response)
{
  if (g_str_equal (response, "save"))
    rw_window_save (self);
  else if (g_str_equal (response, "discard"))
    rw_document_settle (self->document, discarded_cb, self);
  else
    self->sequel = NULL;
}

static void
settled_cb (const RwOutcome *outcome G_GNUC_UNUSED, gpointer data)
{
  RwWindow *self = data;
  if (!rw_document_is_modified (self->document))
    {
      run_sequel (self);
      return;
    }
  g_autofree char *name = rw_document_dup_name (self->document);
  g_autofree char *body =
      rw_text_about_file ("%s has edits that will be lost unless they are saved.", name);
  AdwMessageDialog *dialog = rw_window_create_question (self, "Save Changes?", body);
  adw_message_dialog_add_response (dialog, "discard", "_Discard");
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  rw_listen (dialog, "response", unsaved_answered_cb, self);
  rw_question_ask (dialog, "save", "_Save");
}

/* Runs @sequel once queued edits and saves are done, and unsaved work is saved or given up. */
static void
leave_model (RwWindow *self, void (*sequel) (RwWindow *self))
{
  gboolean asking = self->sequel != NULL;
  self->sequel = sequel;
  rw_tool_cancel (self->tool);
  rw_document_stop_opening (self->document);
  if (!asking)
    rw_document_settle (self->document, settled_cb, self);
}

static void opened_cb (const RwOutcome *outcome, gpointer data);

static void
mesh_chosen_cb (RwWindow *self, const char *response, AdwMessageDialog *dialog)
{
  GtkDropDown *list = GTK_DROP_DOWN (adw_message_dialog_get_extra_child (dialog));
  if (g_str_equal (response, "open"))
    rw_document_open (self->document, self->next_path,
                      gtk_string_object_get_string (gtk_drop_down_get_selected_item (list)),
                      opened_cb, self);
}

static void
ask_for_mesh (RwWindow *self, const RwOutcome *outcome)
{
  g_autofree char *body = rw_text_about_file ("%s holds several meshes.", outcome->path);
  AdwMessageDialog *dialog = rw_window_create_question (self, "Choose a Mesh", body);
  adw_message_dialog_set_extra_child (
      dialog, gtk_drop_down_new_from_strings ((const char *const *) outcome->meshes));
  rw_listen (dialog, "response", mesh_chosen_cb, self);
  rw_question_ask (dialog, "open", "_Open");
}

static void
opened_cb (const RwOutcome *outcome, gpointer data)
{
  RwWindow *self = data;
  const RwModel *model = rw_document_get_model (self->document);
  gtk_widget_hide (GTK_WIDGET (self->notice));
  if (outcome->error == NULL && rw_document_shows_cad (self->document))
    g_action_group_activate_action (G_ACTION_GROUP (self), "mode", g_variant_new_string ("mesh"));
  if (outcome->error == NULL && outcome->path != NULL)
    rw_window_offer_recovery (self, outcome->path);
  if (outcome->meshes != NULL)
    ask_for_mesh (self, outcome);
  else if (outcome->error != NULL)
    rw_window_report_failure (self, "Could not open %s", outcome->path, outcome->error);
  else if (model->warnings->len > 0)
    {
      g_autofree char *title = rw_text_about_file ("Opened %s, with warnings", outcome->path);
      rw_notice_show_list (self->notice, title, model->warnings);
    }
}

static void
open_next (RwWindow *self)
{
  rw_document_open (self->document, self->next_path, NULL, opened_cb, self);
}

void
rw_window_open (RwWindow *self, const char *path)
{
  g_free (self->next_path);
  self->next_path = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;
  leave_model (self, open_next);
}

static void
open_chosen_cb (RwWindow *self, int response)
{
  g_autofree char *path = rw_window_dup_chosen_path (self, response);
  if (path != NULL)
    rw_window_open (self, path);
}

void
rw_window_choose_model (RwWindow *self)
{
  add_model_filters (rw_window_create_chooser (self, "Open a Model", NULL));
  rw_window_run_chooser (self, open_chosen_cb);
}

static void
destroy_window (RwWindow *self)
{
  rw_autosave_stop (self->document);
  gtk_window_destroy (GTK_WINDOW (self));
}

void
rw_window_quit (RwWindow *self)
{
  leave_model (self, destroy_window);
}
