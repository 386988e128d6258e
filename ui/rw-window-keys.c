/* The keyboard. gtk/help-overlay.ui and docs/window.md list the same keys. */

#include "ui/rw-signal.h"
#include "ui/rw-window-private.h"

typedef struct
{
  const char *action;
  const char *keys[3];
} Binding;

/* These act wherever the focus is. */
static const Binding accelerators[] = {
  { "win.open", { "<Control>o" } },
  { "win.save", { "<Control>s" } },
  { "win.save-as", { "<Control><Shift>s" } },
  { "win.save-picture", { "<Control>p" } },
  { "win.export-report", { "<Control>e" } },
  { "win.undo", { "<Control>z" } },
  { "win.redo", { "<Control><Shift>z", "<Control>y" } },
  { "win.look-from::front", { "<Control>1" } },
  { "win.look-from::back", { "<Control>2" } },
  { "win.look-from::left", { "<Control>3" } },
  { "win.look-from::right", { "<Control>4" } },
  { "win.look-from::top", { "<Control>5" } },
  { "win.look-from::bottom", { "<Control>6" } },
  { "win.look-from::iso", { "<Control>7" } },
  { "win.zoom-in", { "<Control>plus", "<Control>equal" } },
  { "win.zoom-out", { "<Control>minus" } },
  { "win.sidebar", { "F9" } },
  { "window.close", { "<Control>q", "<Control>w" } },
};

/* These act only where the focused widget has no use for the key. */
static const Binding plain_keys[] = {
  { "win.apply", { "Return|KP_Enter" } },
  { "win.cancel", { "Escape" } },
  { "win.fit", { "f" } },
  { "win.section", { "s" } },
  { "win.mesh-edges", { "m" } },
  { "win.quality", { "q" } },
  { "win.signs", { "l" } },
  { "win.show-all", { "a" } },
};

/* By operator. */
static const Binding tool_keys[] = {
  { "drill", { "d" } },          { "remesh", { "r" } },          { "cut", { "c" } },
  { "incise", { "i" } },         { "crack", { "k" } },           { "fillet", { "o" } },
  { "chamfer", { "<Shift>o" } }, { "rib", { "b" } }, { "boss", { "<Shift>b" } }, { "plate", { "p" } }, { "merge", { "j" } }, { "simplify", { "<Shift>s" } }, { "deform", { "<Shift>d" } },
};

const char *
rw_tool_key (const RwOperator *op)
{
  for (gsize i = 0; i < G_N_ELEMENTS (tool_keys); i++)
    if (g_str_equal (tool_keys[i].action, op->name))
      return tool_keys[i].keys[0];
  return NULL;
}

static GtkShortcut *
add_shortcut (GtkEventController *controller, const char *keys, const char *action)
{
  GtkShortcut *shortcut =
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys), gtk_named_action_new (action));
  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (controller), shortcut);
  return shortcut;
}

static void
add_plain_keys (GtkWidget *widget)
{
  GtkEventController *shortcuts = gtk_shortcut_controller_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (plain_keys); i++)
    add_shortcut (shortcuts, plain_keys[i].keys[0], plain_keys[i].action);
  for (gsize i = 0; i < G_N_ELEMENTS (tool_keys); i++)
    gtk_shortcut_set_arguments (add_shortcut (shortcuts, tool_keys[i].keys[0], "win.tool"),
                                g_variant_new_string (tool_keys[i].action));
  for (int i = 0; rw_modes[i] != NULL; i++)
    if (rw_modes[i]->key != NULL)
      gtk_shortcut_set_arguments (add_shortcut (shortcuts, rw_modes[i]->key, "win.mode"),
                                  g_variant_new_string (rw_modes[i]->name));
  gtk_widget_add_controller (widget, shortcuts);
}

/* A number typed over the model goes to the tool's first length. */
static gboolean
viewport_key_cb (RwWindow *self, guint keyval, guint keycode G_GNUC_UNUSED,
                 GdkModifierType modifiers)
{
  guint32 letter = gdk_keyval_to_unicode (keyval);
  gboolean starts_number = letter == '.' || letter == '-' || (letter >= '0' && letter <= '9');
  return starts_number && (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0
         && rw_tool_panel_start_typing (self->tool_panel, (char[]){ (char) letter, '\0' });
}

void
rw_window_add_keys (RwWindow *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (gtk_window_get_application (GTK_WINDOW (self)),
                                           accelerators[i].action, accelerators[i].keys);

  add_plain_keys (GTK_WIDGET (self));

  GtkEventController *typing = gtk_event_controller_key_new ();
  rw_listen (typing, "key-pressed", viewport_key_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (rw_stage_get_viewport (self->stage)), typing);
}
