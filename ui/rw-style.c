#include "ui/rw-style.h"

#include <adwaita.h>

/* Also what others wrote there. Empty where there is no file yet. */
static GKeyFile *
load_settings (char **path)
{
  GKeyFile *settings = g_key_file_new ();
  *path = g_build_filename (g_get_user_config_dir (), "rework", "settings.ini", NULL);
  g_key_file_load_from_file (settings, *path, G_KEY_FILE_KEEP_COMMENTS, NULL);
  return settings;
}

/* Returns the style's name; an unknown one is "system". */
static const char *
put_on (const char *name)
{
  gboolean light = g_strcmp0 (name, "light") == 0, dark = g_strcmp0 (name, "dark") == 0;
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      light  ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                      : dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                             : ADW_COLOR_SCHEME_DEFAULT);
  return light || dark ? name : "system";
}

static void
choose_cb (GSimpleAction *action, GVariant *choice)
{
  const char *name = put_on (g_variant_get_string (choice, NULL));
  g_simple_action_set_state (action, g_variant_new_string (name));

  g_autofree char *path = NULL;
  g_autoptr (GKeyFile) settings = load_settings (&path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;
  g_key_file_set_string (settings, "Window", "style", name);
  g_mkdir_with_parents (folder, 0700);
  if (!g_key_file_save_to_file (settings, path, &error))
    g_message ("The style is not remembered: %s", error->message);
}

GAction *
rw_style_action_new (void)
{
  g_autofree char *path = NULL;
  g_autoptr (GKeyFile) settings = load_settings (&path);
  g_autofree char *name = g_key_file_get_string (settings, "Window", "style", NULL);
  GSimpleAction *action = g_simple_action_new_stateful ("style", G_VARIANT_TYPE_STRING,
                                                        g_variant_new_string (put_on (name)));
  g_signal_connect (action, "change-state", G_CALLBACK (choose_cb), NULL);
  return G_ACTION (action);
}
