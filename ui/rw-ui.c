#include "ui/rw-ui.h"

#include <adwaita.h>

static void
activate_cb (GtkApplication *application, const char *path)
{
  GtkWindow *window = GTK_WINDOW (gtk_application_window_new (application));
  gtk_window_set_title (window, path != NULL ? path : "Rework");
  gtk_window_present (window);
}

int
rw_ui_run (const char *path)
{
  g_autoptr (AdwApplication) application = adw_application_new (NULL, G_APPLICATION_NON_UNIQUE);
  g_signal_connect (application, "activate", G_CALLBACK (activate_cb), (gpointer) path);
  return g_application_run (G_APPLICATION (application), 0, NULL);
}
