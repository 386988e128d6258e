#include "ui/rw-model-panel.h"

#include "ui/groups/rw-group-list.h"
#include "ui/rw-loads-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"

struct _RwModelPanel
{
  GtkBox parent_instance;
  GtkLabel *summary;
  RwDocument *document; /* Borrowed. */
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

void
rw_model_panel_bind (RwModelPanel *self, RwDocument *document, RwView *view)
{
  self->document = document;
  RwGroupList *groups = rw_group_list_new (document, view, FALSE);
  gtk_widget_add_css_class (rw_group_list_get_search (groups), "inset");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (groups));
  gtk_box_append (GTK_BOX (self), rw_loads_panel_new (document, view));
  rw_listen (document, "changed", show_summary, self);
}

static void
rw_model_panel_class_init (RwModelPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-model-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, RwModelPanel, summary);
}

static void
rw_model_panel_init (RwModelPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
