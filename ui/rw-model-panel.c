#include "ui/rw-model-panel.h"

#include "ui/rw-group-row.h"
#include "ui/rw-loads-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"

struct _RwModelPanel
{
  GtkBox parent_instance;
  GtkLabel *summary;
  GtkEditable *search;
  GtkWidget *no_groups;
  GtkStringList *matches; /* Indices of groups, as text. */

  RwDocument *document; /* Borrowed, like the view. */
  RwView *view;
  RwGroups *listed;
};

G_DEFINE_FINAL_TYPE (RwModelPanel, rw_model_panel, GTK_TYPE_BOX)

static void
show_summary (RwModelPanel *self)
{
  const RwMesh *mesh = rw_document_get_model (self->document)->mesh;
  gint64 n_nodes = 0, n_cells[RW_N_CELL_KINDS] = { 0 };
  RW_FOREACH_NODE (mesh, node)
    n_nodes++;
  RW_FOREACH_CELL (mesh, cell)
    n_cells[mesh->cells[cell].kind] += !rw_mesh_is_mark (mesh, cell);

  g_autofree char *nodes = rw_text_count (n_nodes, "node");
  g_autoptr (GString) text = g_string_new (nodes);
  for (int kind = RW_N_CELL_KINDS - 1; kind >= 0; kind--)
    {
      g_autofree char *count = rw_text_integer (n_cells[kind]);
      if (n_cells[kind] > 0)
        g_string_append_printf (text, " · %s\u00a0%s", count, rw_cell_shapes[kind].name);
    }
  gtk_label_set_text (self->summary, text->str);
}

static void
list_groups (RwModelPanel *self)
{
  g_autofree char *wanted = g_utf8_casefold (gtk_editable_get_text (self->search), -1);
  g_autoptr (GPtrArray) indices = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  for (int i = 0; self->listed != NULL && i < rw_groups_count (self->listed); i++)
    {
      const RwGroup *group = rw_groups_get (self->listed, i);
      g_autofree char *name = g_utf8_casefold (group->name, -1);
      if (!group->hidden && strstr (name, wanted) != NULL)
        g_ptr_array_add (indices, g_strdup_printf ("%d", i));
    }
  gtk_string_list_splice (self->matches, 0, g_list_model_get_n_items (G_LIST_MODEL (self->matches)),
                          (const char *const *) indices->pdata);
  gtk_widget_set_visible (self->no_groups, indices->len == 0);
}

/* Rows read the scene, so the list changes with it and never before. */
static void
scene_changed_cb (RwModelPanel *self)
{
  RwGroups *groups = rw_view_get_scene (self->view)->groups;
  if (groups == self->listed)
    return;
  g_clear_pointer (&self->listed, rw_groups_unref);
  self->listed = rw_groups_ref (groups);
  list_groups (self);
}

static void
document_opened_cb (RwModelPanel *self)
{
  g_clear_pointer (&self->listed, rw_groups_unref);
  gtk_editable_set_text (self->search, "");
  list_groups (self);
}

static void
setup_row_cb (RwModelPanel *self, GtkListItem *item)
{
  gtk_list_item_set_activatable (item, FALSE);
  gtk_list_item_set_child (item, rw_group_row_new (self->view));
}

static void
bind_row_cb (RwModelPanel *self G_GNUC_UNUSED, GtkListItem *item)
{
  const char *index = gtk_string_object_get_string (gtk_list_item_get_item (item));
  rw_group_row_show (RW_GROUP_ROW (gtk_list_item_get_child (item)),
                     (int) g_ascii_strtoll (index, NULL, 10));
}

void
rw_model_panel_bind (RwModelPanel *self, RwDocument *document, RwView *view)
{
  self->document = document;
  self->view = view;
  gtk_box_append (GTK_BOX (self), rw_loads_panel_new (document, view));
  rw_listen (document, "opened", document_opened_cb, self);
  rw_listen (document, "changed", show_summary, self);
  rw_listen (view, "scene-changed", scene_changed_cb, self);
}

static void
rw_model_panel_finalize (GObject *object)
{
  g_clear_pointer (&RW_MODEL_PANEL (object)->listed, rw_groups_unref);
  G_OBJECT_CLASS (rw_model_panel_parent_class)->finalize (object);
}

static void
rw_model_panel_class_init (RwModelPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = rw_model_panel_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-model-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, RwModelPanel, summary);
  gtk_widget_class_bind_template_child (widget_class, RwModelPanel, search);
  gtk_widget_class_bind_template_child (widget_class, RwModelPanel, no_groups);
  gtk_widget_class_bind_template_child (widget_class, RwModelPanel, matches);
  gtk_widget_class_bind_template_callback (widget_class, list_groups);
  gtk_widget_class_bind_template_callback (widget_class, setup_row_cb);
  gtk_widget_class_bind_template_callback (widget_class, bind_row_cb);
}

static void
rw_model_panel_init (RwModelPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
