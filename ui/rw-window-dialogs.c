#include "ui/rw-window-dialogs.h"

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"
#include "ui/rw-window-private.h"

#define RECEIPT_MS 2000

AdwMessageDialog *
rw_window_create_question (RwWindow *self, const char *heading, const char *body)
{
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (self), heading, body));
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  adw_message_dialog_add_response (dialog, "close", "_Cancel");
  return dialog;
}

void
rw_question_ask (AdwMessageDialog *dialog, const char *usual_response, const char *label)
{
  adw_message_dialog_add_response (dialog, usual_response, label);
  adw_message_dialog_set_response_appearance (dialog, usual_response, ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, usual_response);
  gtk_window_present (GTK_WINDOW (dialog));
}

char *
rw_text_about_file (const char *pattern, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path != NULL ? path : "the sample");
  GString *text = g_string_new (pattern);
  g_string_replace (text, "%s", name, 1);
  return g_string_free (text, FALSE);
}

void
rw_window_report_failure (RwWindow *self, const char *pattern, const char *path,
                          const GError *error)
{
  g_autofree char *title = rw_text_about_file (pattern, path);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    rw_notice_show_error (self->notice, title, error);
}

static gboolean
hide_receipt (gpointer data)
{
  RwWindow *self = data;
  self->receipt_source = 0;
  rw_label_show (self->receipt, NULL);
  return G_SOURCE_REMOVE;
}

/* Not a toast, which would take Escape from the tool. */
void
rw_window_report_saved (RwWindow *self, const char *path)
{
  g_autofree char *title = rw_text_about_file ("Saved %s", path);
  rw_label_show (self->receipt, title);
  g_clear_handle_id (&self->receipt_source, g_source_remove);
  self->receipt_source = g_timeout_add (RECEIPT_MS, hide_receipt, self);
}

GtkFileChooser *
rw_window_create_chooser (RwWindow *self, const char *title, const char *name)
{
  g_clear_object (&self->chooser);
  self->chooser = gtk_file_chooser_native_new (
      title, GTK_WINDOW (self),
      name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);

  GtkFileChooser *chooser = GTK_FILE_CHOOSER (self->chooser);
  const char *path = rw_document_get_path (self->document);
  g_autofree char *folder_path = path != NULL ? g_path_get_dirname (path) : g_get_current_dir ();
  g_autoptr (GFile) folder = g_file_new_for_path (folder_path);
  gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  if (name != NULL)
    gtk_file_chooser_set_current_name (chooser, name);
  return chooser;
}

void
rw_window_run_chooser (RwWindow *self, void (*chosen) (RwWindow *self, int response))
{
  rw_listen (self->chooser, "response", chosen, self);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

char *
rw_window_dup_chosen_path (RwWindow *self, int response)
{
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (self->chooser))
                               : NULL;
  return file != NULL ? g_file_get_path (file) : NULL;
}
