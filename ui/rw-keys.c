#include "ui/rw-keys.h"

#include "ui/rw-mode.h"

static const RwKey own_keys[] = {
  { "File", "Open", "<Control>o", "win.open", NULL },
  { "File", "Save", "<Control>s", "win.save", NULL },
  { "File", "Save as", "<Control><Shift>s", "win.save-as", NULL },
  { "File", "Save picture", "<Control>p", "win.save-picture", NULL },
  { "File", "Export report", "<Control>e", "win.export-report", NULL },
  { "File", "Shortcuts", "<Control>question F1", "win.shortcuts", NULL },
  { "File", "Quit", "<Control>q <Control>w", "window.close", NULL },
  { "Edit", "Apply", "Return KP_Enter", "win.apply", NULL },
  { "Edit", "Cancel", "Escape", "win.cancel", NULL },
  { "Edit", "Undo", "<Control>z", "win.undo", NULL },
  { "Edit", "Redo", "<Control><Shift>z <Control>y", "win.redo", NULL },
  { "Show", "Section", "s", "win.section", NULL },
  { "Show", "Mesh edges", "m", "win.mesh-edges", NULL },
  { "Show", "Quality colours", "q", "win.quality", NULL },
  { "Show", "Loads, supports", "l", "win.signs", NULL },
  { "Show", "All groups", "a", "win.show-all", NULL },
  { "Show", "Sidebar", "F9", "win.sidebar", NULL },
  { "View", "Fit", "f", "win.fit", NULL },
  { "View", "Zoom in", "<Control>plus <Control>equal", "win.zoom-in", NULL },
  { "View", "Zoom out", "<Control>minus", "win.zoom-out", NULL },
  { "View", "Front", "<Control>1", "win.look-from", "front" },
  { "View", "Back", "<Control>2", "win.look-from", "back" },
  { "View", "Left", "<Control>3", "win.look-from", "left" },
  { "View", "Right", "<Control>4", "win.look-from", "right" },
  { "View", "Top", "<Control>5", "win.look-from", "top" },
  { "View", "Bottom", "<Control>6", "win.look-from", "bottom" },
  { "View", "Oblique", "<Control>7", "win.look-from", "iso" },
};

/* By operator. A mode names its own key. */
static const char *const tool_keys[][2] = {
  { "drill", "d" },
  { "cut", "c" },
  { "incise", "i" },
  { "crack", "k" },
  { "fillet", "o" },
  { "chamfer", "<Shift>o" },
  { "rib", "b" },
  { "boss", "<Shift>b" },
  { "plate", "p" },
  { "merge", "j" },
  { "deform", "<Shift>d" },
  { "remesh", "r" },
  { "simplify", "<Shift>s" },
  { "convert", "<Shift>c" },
};

const char *
rw_key_of_tool (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (tool_keys); i++)
    if (g_str_equal (tool_keys[i][0], name))
      return tool_keys[i][1];
  return NULL;
}

gboolean
rw_key_is_global (const RwKey *key)
{
  return g_str_has_prefix (key->keys, "<Control>") || g_str_has_prefix (key->keys, "F");
}

/* GTK would silently give a shared key to just one of its actions. */
static void
check_for_clashes (const GArray *keys)
{
  g_autoptr (GHashTable) owners = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < keys->len; i++)
    {
      const RwKey *key = &g_array_index (keys, RwKey, i);
      g_auto (GStrv) choices = g_strsplit (key->keys, " ", -1);
      for (char **choice = choices; *choice != NULL; choice++)
        {
          guint keyval;
          GdkModifierType modifiers;
          if (!gtk_accelerator_parse (*choice, &keyval, &modifiers))
            g_critical ("%s, of %s, is no key", *choice, key->title);
          char *name = gtk_accelerator_name (keyval, modifiers);
          const char *owner = g_hash_table_lookup (owners, name);
          if (owner != NULL)
            g_critical ("%s is the key of both %s and %s", name, owner, key->title);
          g_hash_table_replace (owners, name, (gpointer) key->title);
        }
    }
}

static void
add_if_bound (GArray *keys, RwKey key)
{
  if (key.keys != NULL)
    g_array_append_val (keys, key);
}

GArray *
rw_keys_list (void)
{
  GArray *keys = g_array_new (FALSE, FALSE, sizeof (RwKey));
  for (const RwOperator *const *op = rw_operators; *op != NULL; op++)
    add_if_bound (keys, (RwKey){ "Tools", (*op)->title, rw_key_of_tool ((*op)->name), "win.tool",
                                 (*op)->name });
  for (const RwMode *const *mode = rw_modes; *mode != NULL; mode++)
    add_if_bound (keys,
                  (RwKey){ "Tasks", (*mode)->title, (*mode)->key, "win.mode", (*mode)->name });
  g_array_append_vals (keys, own_keys, G_N_ELEMENTS (own_keys));
  check_for_clashes (keys);
  return keys;
}

char *
rw_keys_dup_label (const char *keys)
{
  g_autofree char *first = g_strndup (keys, strcspn (keys, " "));
  guint keyval;
  GdkModifierType modifiers;
  gtk_accelerator_parse (first, &keyval, &modifiers);
  return keyval == GDK_KEY_Return ? g_strdup ("Enter")
                                  : gtk_accelerator_get_label (keyval, modifiers);
}
