#include "ui/groups/rw-group-list.h"

#include "ui/rw-group-row.h"
#include "ui/rw-signal.h"

#define LEAST_HEIGHT 130

struct _RwGroupList
{
  GtkBox parent_instance;
  RwView *view; /* Borrowed. */
  gboolean chooses;
  GtkWidget *search, *no_groups;
  GtkStringList *matches; /* Indices of groups, as text. */
  GPtrArray *bound;       /* GtkListItem: those that show a group now. */
  RwGroups *listed;
  int first, end; /* The range of those that may be listed. */
  int chosen;
};

G_DEFINE_FINAL_TYPE (RwGroupList, rw_group_list, GTK_TYPE_BOX)

static guint chosen_signal;

static gboolean
lists_elementary (RwGroupList *self)
{
  return self->first > 0;
}

static int
group_of (const char *match)
{
  return (int) g_ascii_strtoll (match, NULL, 10);
}

static void
show_row (GtkListItem *item)
{
  rw_group_row_show (RW_GROUP_ROW (gtk_list_item_get_child (item)),
                     group_of (gtk_string_object_get_string (gtk_list_item_get_item (item))));
}

/* Rows that stay keep their widgets, and the list its place. */
static void
replace_matches (RwGroupList *self, const GPtrArray *indices)
{
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (self->matches)), n_same = 0;
  while (
      n_same < MIN (n_old, indices->len)
      && g_str_equal (gtk_string_list_get_string (self->matches, n_same), indices->pdata[n_same]))
    n_same++;
  if (n_same < MAX (n_old, indices->len))
    gtk_string_list_splice (self->matches, n_same, n_old - n_same,
                            (const char *const *) indices->pdata + n_same);
}

static void
list_groups (RwGroupList *self)
{
  g_autofree char *wanted =
      g_strstrip (g_utf8_casefold (gtk_editable_get_text (GTK_EDITABLE (self->search)), -1));
  g_autoptr (GPtrArray) indices = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  for (int i = self->first; self->listed != NULL && i < self->end; i++)
    {
      const RwGroup *group = rw_groups_get (self->listed, i);
      g_autofree char *name = g_utf8_casefold (group->name, -1);
      if ((!group->hidden || lists_elementary (self)) && strstr (name, wanted) != NULL)
        g_ptr_array_add (indices, g_strdup_printf ("%d", i));
    }
  replace_matches (self, indices);
  gtk_widget_set_visible (self->no_groups, indices->len == 0);
}

/* Rows read the scene, so the list changes with it and never before. */
static void
scene_changed_cb (RwGroupList *self)
{
  const RwScene *scene = rw_view_get_scene (self->view);
  if (scene == NULL || scene->groups == self->listed)
    return;
  g_clear_pointer (&self->listed, rw_groups_unref);
  self->listed = rw_groups_ref (scene->groups);
  gboolean of_parts = self->chooses && rw_groups_count (scene->groups) > scene->first_elementary;
  self->first = of_parts ? scene->first_elementary : 0;
  self->end = of_parts ? rw_groups_count (scene->groups) : scene->first_elementary;
  list_groups (self);
  for (guint i = 0; i < self->bound->len; i++)
    show_row (self->bound->pdata[i]);
}

static void
document_opened_cb (RwGroupList *self)
{
  g_clear_pointer (&self->listed, rw_groups_unref);
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  list_groups (self);
}

static void
choose (RwGroupList *self, guint position)
{
  self->chosen = group_of (gtk_string_list_get_string (self->matches, position));
  g_signal_emit (self, chosen_signal, 0);
}

static void
choose_first (RwGroupList *self)
{
  /* The search itself waits for a pause in the typing. */
  list_groups (self);
  if (g_list_model_get_n_items (G_LIST_MODEL (self->matches)) > 0)
    choose (self, 0);
}

static void
stop_search_cb (RwGroupList *self)
{
  if (gtk_editable_get_text (GTK_EDITABLE (self->search))[0] == '\0')
    gtk_widget_activate_action (GTK_WIDGET (self), "win.cancel", NULL);
  else
    gtk_editable_set_text (GTK_EDITABLE (self->search), "");
}

static void
setup_row_cb (RwGroupList *self, GtkListItem *item)
{
  gtk_list_item_set_activatable (item, self->chooses);
  gtk_list_item_set_child (item, rw_group_row_new (self->view));
}

static void
bind_row_cb (RwGroupList *self, GtkListItem *item)
{
  g_ptr_array_add (self->bound, item);
  show_row (item);
}

static void
unbind_row_cb (RwGroupList *self, GtkListItem *item)
{
  g_ptr_array_remove_fast (self->bound, item);
}

GtkWidget *
rw_group_list_get_search (RwGroupList *self)
{
  return self->search;
}

int
rw_group_list_get_chosen (RwGroupList *self)
{
  return self->chosen;
}

static void
rw_group_list_finalize (GObject *object)
{
  g_clear_pointer (&RW_GROUP_LIST (object)->listed, rw_groups_unref);
  g_ptr_array_unref (RW_GROUP_LIST (object)->bound);
  G_OBJECT_CLASS (rw_group_list_parent_class)->finalize (object);
}

static void
rw_group_list_class_init (RwGroupListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_group_list_finalize;
  chosen_signal = rw_signal_new (klass, "chosen");
}

static void
rw_group_list_init (RwGroupList *self)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  self->bound = g_ptr_array_new ();
  self->matches = gtk_string_list_new (NULL);
  GtkWidget *rows = gtk_list_view_new (
      GTK_SELECTION_MODEL (gtk_no_selection_new (G_LIST_MODEL (self->matches))), factory);
  self->search = g_object_new (GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Find a group", NULL);
  self->no_groups = g_object_new (GTK_TYPE_LABEL, "label", "No groups", "margin-top", 24, NULL);
  gtk_widget_add_css_class (self->no_groups, "dim-label");
  gtk_widget_add_css_class (rows, "groups");
  gtk_list_view_set_single_click_activate (GTK_LIST_VIEW (rows), TRUE);
  rw_listen (factory, "setup", setup_row_cb, self);
  rw_listen (factory, "bind", bind_row_cb, self);
  rw_listen (factory, "unbind", unbind_row_cb, self);
  rw_listen (rows, "activate", choose, self);
  rw_listen (self->search, "search-changed", list_groups, self);
  rw_listen (self->search, "activate", choose_first, self);
  rw_listen (self->search, "stop-search", stop_search_cb, self);

  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
  gtk_box_append (GTK_BOX (self), self->search);
  gtk_box_append (GTK_BOX (self), self->no_groups);
  gtk_box_append (GTK_BOX (self),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                "vexpand", TRUE, "min-content-height", LEAST_HEIGHT, "child", rows,
                                NULL));
}

RwGroupList *
rw_group_list_new (RwDocument *document, RwView *view, gboolean chooses)
{
  RwGroupList *self = g_object_new (RW_TYPE_GROUP_LIST, NULL);
  self->view = view;
  self->chooses = chooses;
  rw_listen (document, "opened", document_opened_cb, self);
  rw_listen (view, "scene-changed", scene_changed_cb, self);
  scene_changed_cb (self);
  return self;
}
