#include "ui/rw-group-row.h"

#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#include <adwaita.h>

struct _RwGroupRow
{
  GtkBox parent_instance;
  AdwBin *chip;
  GtkLabel *name;
  GtkLabel *size;
  GtkActionable *isolate;
  GtkButton *eye;
  RwView *view; /* Borrowed. */
  int group;
};

G_DEFINE_FINAL_TYPE (RwGroupRow, rw_group_row, GTK_TYPE_BOX)

static void
show_visibility (RwGroupRow *self)
{
  int isolated = rw_view_get_isolated (self->view);
  gboolean hidden = rw_view_is_group_hidden (self->view, self->group);
  gtk_button_set_icon_name (self->eye, hidden ? "view-conceal-symbolic" : "view-reveal-symbolic");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->eye), hidden ? "Show" : "Hide");
  rw_widget_set_style (self->name, "dim-label",
                       isolated == RW_NONE ? hidden : isolated != self->group);
}

static const char *
member_noun (const RwGroup *group)
{
  if (group->kind == RW_GROUP_NODES)
    return "node";
  if (group->kind == RW_GROUP_CELLS)
    return "element";
  return group->dimension == 1 ? "edge" : "face";
}

void
rw_group_row_show (RwGroupRow *self, int group)
{
  const RwScene *scene = rw_view_get_scene (self->view);
  const RwGroup *about = rw_groups_get (scene->groups, group);
  const RwSwatch *swatch = &g_array_index (scene->swatches, RwSwatch, group);
  g_autofree char *size = rw_text_count (swatch->count, member_noun (about));
  self->group = group;
  adw_bin_set_child (self->chip, rw_chip_new (swatch->colour, about->dimension));
  gtk_label_set_text (self->name, about->name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), about->name);
  gtk_label_set_text (self->size, size);
  gtk_actionable_set_action_target (self->isolate, "i", group);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->eye), "i", group);
  gtk_widget_set_visible (GTK_WIDGET (self->isolate), group < scene->first_elementary);
  gtk_widget_set_visible (GTK_WIDGET (self->eye), group < scene->first_elementary);
  show_visibility (self);
}

static void
rw_group_row_class_init (RwGroupRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-group-row.ui");
  gtk_widget_class_bind_template_child (widget_class, RwGroupRow, chip);
  gtk_widget_class_bind_template_child (widget_class, RwGroupRow, name);
  gtk_widget_class_bind_template_child (widget_class, RwGroupRow, size);
  gtk_widget_class_bind_template_child (widget_class, RwGroupRow, isolate);
  gtk_widget_class_bind_template_child (widget_class, RwGroupRow, eye);
}

static void
rw_group_row_init (RwGroupRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
rw_group_row_new (RwView *view)
{
  RwGroupRow *self = g_object_new (RW_TYPE_GROUP_ROW, NULL);
  self->view = view;
  rw_listen (view, "look-changed", show_visibility, self);
  return GTK_WIDGET (self);
}
