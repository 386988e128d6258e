#include "ui/rw-history-panel.h"
#include "ui/rw-keys.h"
#include "ui/rw-signal.h"
#include "ui/rw-window-private.h"

G_DEFINE_FINAL_TYPE (RwWindow, rw_window, ADW_TYPE_APPLICATION_WINDOW)

static void
focus_viewport (RwWindow *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (rw_stage_get_viewport (self->stage)));
}

static void
document_opened_cb (RwWindow *self)
{
  rw_window_end_mode (self);
  gtk_stack_set_visible_child_name (self->pages, "editor");
  gtk_stack_set_visible_child_name (self->panels, "model");
  gtk_widget_show (self->file_buttons);
  gtk_widget_show (GTK_WIDGET (self->tools));
  gtk_widget_show (GTK_WIDGET (self->modes));
  focus_viewport (self);
}

static void
document_changed_cb (RwWindow *self)
{
  const char *path = rw_document_get_path (self->document);
  g_autofree char *name = rw_document_dup_name (self->document);
  g_autofree char *marked =
      g_strconcat (rw_document_is_modified (self->document) ? "• " : "", name, NULL);
  g_autofree char *title = g_strconcat (marked, " – Rework", NULL);
  g_autofree char *folder = path != NULL ? g_path_get_dirname (path) : g_strdup ("");
  g_autofree char *subtitle = g_filename_display_name (folder);
  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, marked);
  adw_window_title_set_subtitle (self->title, subtitle);
  rw_history_panel_fill (self->history, self->document);
}

static void
tool_switched_cb (RwWindow *self)
{
  if (rw_tool_get_args (self->tool) != NULL)
    {
      rw_window_end_mode (self);
      gtk_stack_set_visible_child_name (self->panels, "tool");
      gtk_widget_show (self->sidebar);
    }
  else if (self->mode == NULL
           && g_str_equal (gtk_stack_get_visible_child_name (self->panels), "tool"))
    gtk_stack_set_visible_child_name (self->panels, "model");
  focus_viewport (self);
}

static GtkWidget *
create_tool_button (const RwOperator *op)
{
  g_autofree char *icon = g_strdup_printf ("rw-%s-symbolic", op->name);
  const char *keys = rw_key_of_tool (op->name);
  g_autofree char *key = keys != NULL ? rw_keys_dup_label (keys) : NULL;
  g_autofree char *tooltip =
      key != NULL ? g_strdup_printf ("%s (%s)", op->summary, key) : g_strdup (op->summary);
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_VERTICAL, 1);
  gtk_box_append (GTK_BOX (content), gtk_image_new_from_icon_name (icon));
  gtk_box_append (GTK_BOX (content), gtk_label_new (op->title));
  GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", content, "tooltip-text",
                                    tooltip, "focus-on-click", FALSE, NULL);
  gtk_widget_add_css_class (button, "flat");
  gtk_widget_add_css_class (button, "tool");
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", op->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.tool");
  return button;
}

/* In families: those that remove, round, add and reshape. */
static void
add_tool_buttons (RwWindow *self)
{
  static const char *const first_of_family[] = { "fillet", "rib", "deform", NULL };
  for (const RwOperator *const *op = rw_operators; *op != NULL; op++)
    {
      if (g_strv_contains (first_of_family, (*op)->name))
        {
          GtkWidget *separator = gtk_separator_new (GTK_ORIENTATION_VERTICAL);
          gtk_widget_add_css_class (separator, "tool");
          gtk_box_append (self->tools, separator);
        }
      gtk_box_append (self->tools, create_tool_button (*op));
    }
}

static gboolean
drop_cb (RwWindow *self, const GValue *value)
{
  const char *path = g_file_peek_path (g_value_get_object (value));
  if (path != NULL)
    rw_window_open (self, path);
  return path != NULL;
}

static gboolean
rw_window_close_request (GtkWindow *window)
{
  rw_window_quit (RW_WINDOW (window));
  return GDK_EVENT_STOP;
}

static void
rw_window_finalize (GObject *object)
{
  RwWindow *self = RW_WINDOW (object);
  g_clear_handle_id (&self->receipt_source, g_source_remove);
  g_clear_object (&self->chooser);
  g_free (self->noted_path);
  g_object_unref (self->tool);
  g_object_unref (self->view);
  g_object_unref (self->document);
  g_free (self->next_path);
  G_OBJECT_CLASS (rw_window_parent_class)->finalize (object);
}

/* GTK leaves the focus on an item of the closed menu, where every key is lost. */
static gboolean
popover_closed_hook (GSignalInvocationHint *hint G_GNUC_UNUSED, guint n_values G_GNUC_UNUSED,
                     const GValue *values, gpointer data G_GNUC_UNUSED)
{
  GtkWidget *popover = g_value_get_object (values);
  GtkRoot *root = gtk_widget_get_root (popover);
  if (GTK_IS_POPOVER_MENU (popover) && RW_IS_WINDOW (root)
      && GTK_IS_MENU_BUTTON (gtk_widget_get_parent (popover)))
    {
      if (rw_document_get_model (RW_WINDOW (root)->document) != NULL)
        focus_viewport (RW_WINDOW (root));
      else
        gtk_root_set_focus (root, NULL);
    }
  return TRUE;
}

static void
rw_window_class_init (RwWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = rw_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = rw_window_close_request;
  g_autoptr (GTypeClass) popover_class = g_type_class_ref (GTK_TYPE_POPOVER);
  g_signal_add_emission_hook (g_signal_lookup ("closed", G_TYPE_FROM_CLASS (popover_class)), 0,
                              popover_closed_hook, NULL, NULL);
  g_type_ensure (RW_TYPE_MODEL_PANEL);
  g_type_ensure (RW_TYPE_NOTICE);
  g_type_ensure (RW_TYPE_PROGRESS);
  g_type_ensure (RW_TYPE_STAGE);
  g_type_ensure (RW_TYPE_TOOL_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-window.ui");
  gtk_widget_class_bind_template_child (widget_class, RwWindow, title);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, file_buttons);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, tools);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, modes);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, mode_bin);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, receipt);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, recent_rows);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, notice);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, stage);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, panels);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, model_panel);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, tool_panel);
  gtk_widget_class_bind_template_child (widget_class, RwWindow, history);
}

/* Messages are centred on the picture, so that they leave its buttons free. */
static void
centre_messages (RwWindow *self)
{
  int width = 0;
  if (gtk_widget_get_mapped (self->sidebar))
    gtk_widget_get_size_request (self->sidebar, &width, NULL);
  gtk_widget_set_margin_end (gtk_widget_get_parent (GTK_WIDGET (self->notice)), width);
}

static void
rw_window_init (RwWindow *self)
{
  self->document = rw_document_new ();
  self->view = rw_view_new (self->document);
  self->tool = rw_tool_new (self->document);
  gtk_widget_init_template (GTK_WIDGET (self));

  rw_progress_bind (self->progress, rw_document_get_jobs (self->document));
  rw_stage_bind (self->stage, self->document, self->view, self->tool);
  rw_model_panel_bind (self->model_panel, self->document, self->view);
  rw_tool_panel_bind (self->tool_panel, self->document, self->tool);
  rw_listen (self->document, "opened", document_opened_cb, self);
  rw_listen (self->document, "changed", document_changed_cb, self);
  rw_listen (self->tool, "switched", tool_switched_cb, self);
  rw_listen (self->sidebar, "map", centre_messages, self);
  rw_listen (self->sidebar, "unmap", centre_messages, self);

  rw_window_add_actions (self);
  rw_window_add_recent_files (self);
  add_tool_buttons (self);

  GtkDropTarget *target = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);
  rw_listen (target, "drop", drop_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self->pages), GTK_EVENT_CONTROLLER (target));
}

RwWindow *
rw_window_new (GtkApplication *application)
{
  RwWindow *self = g_object_new (RW_TYPE_WINDOW, "application", application, NULL);
  rw_window_add_keys (self);
  return self;
}
