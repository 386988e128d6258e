/* Turns modes on and off. */

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"
#include "ui/rw-window-private.h"

void
rw_window_end_mode (RwWindow *self)
{
  if (self->mode == NULL)
    return;
  self->mode = NULL;
  self->mode_page = NULL;
  gtk_widget_grab_focus (GTK_WIDGET (rw_stage_get_viewport (self->stage)));
  adw_bin_set_child (self->mode_bin, NULL);
  rw_viewport_set_layer (rw_stage_get_viewport (self->stage), RW_LAYER_MODE, NULL);
  rw_document_drop_preview (self->document);
  gtk_widget_hide (GTK_WIDGET (self->mode_bin));
  gtk_widget_show (GTK_WIDGET (self->tool_panel));
  gtk_stack_set_visible_child_name (self->panels, "model");
  rw_window_update_actions (self);
}

static GtkWidget *
frame_page (const RwMode *mode, GtkWidget *page)
{
  GtkWidget *title = rw_label_new (mode->title, "title-3");
  GtkWidget *close =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "action-name",
                    "win.cancel", "tooltip-text", "Close (Escape)", "has-frame", FALSE, NULL);
  GtkWidget *heading = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 12, "margin-start", 12, "margin-end", 12, "margin-top", 6,
                                 "margin-bottom", 12, NULL);
  gtk_widget_set_hexpand (title, TRUE);
  gtk_box_append (GTK_BOX (heading), title);
  gtk_box_append (GTK_BOX (heading), close);
  gtk_box_append (GTK_BOX (box), heading);
  gtk_box_append (GTK_BOX (box), page);
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child",
                       box, NULL);
}

static void
start_mode (RwWindow *self, const RwMode *mode)
{
  RwDesk desk = { .document = self->document,
                  .view = self->view,
                  .viewport = rw_stage_get_viewport (self->stage),
                  .tool = self->tool,
                  .notice = self->notice };
  rw_tool_cancel (self->tool);
  /* From a page that is hidden, the focus would go to the Close button, and take Enter. */
  gtk_widget_grab_focus (GTK_WIDGET (desk.viewport));
  self->mode = mode;
  self->mode_page = mode->new_page (&desk);
  adw_bin_set_child (self->mode_bin, frame_page (mode, self->mode_page));
  gtk_widget_hide (GTK_WIDGET (self->tool_panel));
  gtk_widget_show (GTK_WIDGET (self->mode_bin));
  gtk_stack_set_visible_child_name (self->panels, "tool");
  gtk_widget_show (self->sidebar);
  rw_window_update_actions (self);
}

static void
mode_action (GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
  RwWindow *self = data;
  const RwMode *was_on = self->mode;
  rw_window_end_mode (self);
  for (int i = 0; rw_modes[i] != NULL; i++)
    if (rw_modes[i] != was_on && g_str_equal (rw_modes[i]->name, g_variant_get_string (name, NULL)))
      start_mode (self, rw_modes[i]);
}

void
rw_window_add_modes (RwWindow *self)
{
  static const GActionEntry action = {
    .name = "mode", .activate = mode_action, .parameter_type = "s", .state = "''"
  };
  g_action_map_add_action_entries (G_ACTION_MAP (self), &action, 1, self);

  g_autoptr (GMenu) menu = g_menu_new ();
  for (int i = 0; rw_modes[i] != NULL; i++)
    {
      g_autoptr (GMenuItem) item = g_menu_item_new (rw_modes[i]->title, NULL);
      g_menu_item_set_action_and_target (item, "win.mode", "s", rw_modes[i]->name);
      if (rw_modes[i]->key != NULL)
        g_menu_item_set_attribute (item, "accel", "s", rw_modes[i]->key);
      g_menu_append_item (menu, item);
    }
  gtk_menu_button_set_menu_model (self->modes, G_MENU_MODEL (menu));
}
