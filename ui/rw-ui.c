#include "ui/rw-ui.h"

#include "ui/rw-resources.h"
#include "ui/rw-window.h"

static void
activate_cb (GtkApplication *application, const char *path)
{
  gtk_window_set_default_icon_name ("rework");
  RwWindow *window = rw_window_new (application);
  if (path != NULL)
    rw_window_open (window, path);
  gtk_window_present (GTK_WINDOW (window));
}

int
rw_ui_run (const char *path)
{
  g_set_application_name ("Rework");
  if (!gtk_init_check ())
    {
      g_printerr ("rework: there is no display to open the editor on. "
                  "The commands of \"rework --help\" need none.\n");
      return EXIT_FAILURE;
    }

  rw_ui_register_resource ();
  g_autoptr (AdwApplication) application =
      adw_application_new ("app.rework.Rework", G_APPLICATION_NON_UNIQUE);
  /* The style and the icons are found from this path. */
  g_application_set_resource_base_path (G_APPLICATION (application), "/rework");
  g_signal_connect (application, "activate", G_CALLBACK (activate_cb), (gpointer) path);
  return g_application_run (G_APPLICATION (application), 0, NULL);
}
