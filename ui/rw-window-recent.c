/* Recent files, in the main menu and on the start page. The desktop keeps the list, so its privacy
 * setting applies. */

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"
#include "ui/rw-window-private.h"

#define MAX_IN_MENU 10
#define MAX_ON_START_PAGE 4

static void
note_path (RwWindow *self)
{
  const char *path = rw_document_get_path (self->document);
  if (path == NULL || g_strcmp0 (path, self->noted_path) == 0)
    return;
  g_free (self->noted_path);
  self->noted_path = g_strdup (path);

  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  g_autofree char *type = g_content_type_guess (path, NULL, 0, NULL);
  GtkRecentData data = { .mime_type = type,
                         .app_name = (char *) g_get_application_name (),
                         .app_exec = "rework %f" };
  if (uri != NULL)
    gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static GtkWidget *
create_row (const char *name, const char *folder, const char *uri)
{
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *labels[] = { rw_label_new (name, NULL), rw_label_new (folder, "detail") };
  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++)
    {
      g_object_set (labels[i], "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 32, NULL);
      gtk_box_append (GTK_BOX (content), labels[i]);
    }
  return g_object_new (GTK_TYPE_BUTTON, "child", content, "has-frame", FALSE, "action-target",
                       g_variant_new_string (uri), "action-name", "win.open-recent", NULL);
}

static void
add_entry (RwWindow *self, const char *uri, gboolean on_start_page)
{
  g_autofree char *path = g_filename_from_uri (uri, NULL, NULL);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder_path = g_path_get_dirname (path);
  g_autofree char *folder = g_filename_display_name (folder_path);
  if (on_start_page)
    gtk_box_append (self->recent_rows, create_row (name, folder, uri));

  g_autofree char *parent = g_filename_display_basename (folder_path);
  g_autoptr (GString) label = g_string_new (NULL);
  g_string_printf (label, "%s, in %s", name, parent);
  g_string_replace (label, "_", "__", 0);
  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, "win.open-recent", "s", uri);
  g_menu_append_item (self->recent_menu, item);
}

static void
list_files (RwWindow *self)
{
  g_menu_remove_all (self->recent_menu);
  rw_box_clear (self->recent_rows);
  GList *items = g_list_sort (gtk_recent_manager_get_items (gtk_recent_manager_get_default ()),
                              compare_newest_first);
  int count = 0;
  for (const GList *item = items; item != NULL && count < MAX_IN_MENU; item = item->next)
    if (gtk_recent_info_has_application (item->data, g_get_application_name ())
        && gtk_recent_info_exists (item->data))
      add_entry (self, gtk_recent_info_get_uri (item->data), count++ < MAX_ON_START_PAGE);
  g_list_free_full (items, (GDestroyNotify) gtk_recent_info_unref);
  if (count == 0)
    g_menu_append (self->recent_menu, "No Recent Files", "win.none");
}

static void
open_recent_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *uri, gpointer data)
{
  g_autofree char *path = g_filename_from_uri (g_variant_get_string (uri, NULL), NULL, NULL);
  if (path != NULL)
    rw_window_open (data, path);
}

void
rw_window_add_recent_files (RwWindow *self)
{
  static const GActionEntry action = { .name = "open-recent",
                                       .activate = open_recent_action,
                                       .parameter_type = "s" };
  g_action_map_add_action_entries (G_ACTION_MAP (self), &action, 1, self);
  rw_listen (self->document, "changed", note_path, self);
  rw_listen (gtk_recent_manager_get_default (), "changed", list_files, self);
  list_files (self);
  GtkWidget *newest = gtk_widget_get_first_child (GTK_WIDGET (self->recent_rows));
  if (newest != NULL)
    gtk_window_set_focus (GTK_WINDOW (self), newest);
}
