/* Binds the list of keys, and takes what else is typed over the model. */

#include "ui/rw-keys.h"
#include "ui/rw-signal.h"
#include "ui/rw-window-private.h"

#define ARROW_PIXELS 30

static void
bind_globally (RwWindow *self, const RwKey *key)
{
  g_auto (GStrv) choices = g_strsplit (key->keys, " ", -1);
  g_autofree char *action = g_strjoin ("::", key->action, key->target, NULL);
  gtk_application_set_accels_for_action (gtk_window_get_application (GTK_WINDOW (self)), action,
                                         (const char *const *) choices);
}

static GtkShortcut *
create_shortcut (const RwKey *key)
{
  g_autofree char *trigger = g_strdelimit (g_strdup (key->keys), " ", '|');
  GtkShortcut *shortcut = gtk_shortcut_new (gtk_shortcut_trigger_parse_string (trigger),
                                            gtk_named_action_new (key->action));
  if (key->target != NULL)
    gtk_shortcut_set_arguments (shortcut, g_variant_new_string (key->target));
  return shortcut;
}

/* Arrows act as a drag does, and a number goes to the tool's first length. */
static gboolean
viewport_key_cb (RwWindow *self, guint keyval, guint keycode G_GNUC_UNUSED,
                 GdkModifierType modifiers)
{
  if ((modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
    return GDK_EVENT_PROPAGATE;
  RwPixel drag = { ARROW_PIXELS * ((keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left)),
                   ARROW_PIXELS * ((keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up)) };
  if (drag.x != 0 || drag.y != 0)
    {
      rw_viewport_nudge (rw_stage_get_viewport (self->stage), drag,
                         (modifiers & GDK_SHIFT_MASK) != 0);
      return GDK_EVENT_STOP;
    }
  guint32 letter = gdk_keyval_to_unicode (keyval);
  return (letter == '.' || letter == '-' || (letter >= '0' && letter <= '9'))
         && rw_tool_panel_start_typing (self->tool_panel, (char[]){ (char) letter, '\0' });
}

void
rw_window_add_keys (RwWindow *self)
{
  g_autoptr (GArray) keys = rw_keys_list ();
  GtkEventController *shortcuts = gtk_shortcut_controller_new ();
  for (guint i = 0; i < keys->len; i++)
    {
      const RwKey *key = &g_array_index (keys, RwKey, i);
      if (rw_key_is_global (key))
        bind_globally (self, key);
      else
        gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (shortcuts),
                                              create_shortcut (key));
    }
  gtk_widget_add_controller (GTK_WIDGET (self), shortcuts);

  GtkEventController *typing = gtk_event_controller_key_new ();
  rw_listen (typing, "key-pressed", viewport_key_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (rw_stage_get_viewport (self->stage)), typing);
}
