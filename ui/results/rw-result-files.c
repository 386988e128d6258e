#include "ui/results/rw-result-files.h"

#include "ui/results/rw-study.h"
#include "ui/rw-signal.h"

static RwDocument *
document_of (GtkWidget *button)
{
  return g_object_get_data (G_OBJECT (button), "document");
}

static void
chosen_cb (GtkWidget *button, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_autofree char *path = file != NULL ? g_file_get_path (file) : NULL;
  if (path == NULL)
    return;
  if (gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_SAVE)
    rw_study_save (rw_study_of (document_of (button)), path);
  else
    rw_study_read (rw_study_of (document_of (button)), path);
}

static GtkFileChooser *
create_chooser (GtkWidget *button, const char *title, GtkFileChooserAction action,
                const char *suffix)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (button)), action, NULL, NULL);
  g_object_set_data_full (G_OBJECT (button), "chooser", dialog, g_object_unref);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  rw_listen (dialog, "response", chosen_cb, button);

  const char *path = rw_document_get_path (document_of (button));
  g_autofree char *folder_path = path != NULL ? g_path_get_dirname (path) : g_get_current_dir ();
  g_autoptr (GFile) folder = g_file_new_for_path (folder_path);
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  gtk_file_filter_add_suffix (filter, suffix);
  gtk_file_chooser_set_filter (GTK_FILE_CHOOSER (dialog), filter);
  gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (dialog), folder, NULL);
  return GTK_FILE_CHOOSER (dialog);
}

static void
open_cb (GtkWidget *button)
{
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (
      create_chooser (button, "Open Results of CalculiX", GTK_FILE_CHOOSER_ACTION_OPEN, "frd")));
}

static void
save_cb (GtkWidget *button)
{
  GtkFileChooser *chooser =
      create_chooser (button, "Save Results", GTK_FILE_CHOOSER_ACTION_SAVE, "vtu");
  g_autofree char *stem = rw_document_dup_name (document_of (button));
  char *dot = strrchr (stem, '.');
  if (dot != NULL)
    *dot = '\0';
  g_autofree char *name = g_strconcat (stem, "-results.vtu", NULL);
  gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static void
update_saver (GtkWidget *button)
{
  gtk_widget_set_sensitive (button,
                            rw_study_get_current (rw_study_of (document_of (button))) != NULL);
}

static GtkWidget *
add_button (GtkWidget *box, RwDocument *document, const char *label, void (*clicked) (GtkWidget *))
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE,
                                    "focus-on-click", FALSE, "hexpand", TRUE, NULL);
  g_object_set_data (G_OBJECT (button), "document", document);
  g_signal_connect (button, "clicked", G_CALLBACK (clicked), NULL);
  gtk_box_append (GTK_BOX (box), button);
  return button;
}

GtkWidget *
rw_result_files_new (RwDocument *document)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  add_button (box, document, "_Open .frd…", open_cb);
  GtkWidget *saver = add_button (box, document, "Save ._vtu…", save_cb);
  rw_listen (rw_study_of (document), "changed", update_saver, saver);
  update_saver (saver);
  return box;
}
