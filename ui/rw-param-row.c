#include "ui/rw-param-row.h"

#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define FIELD_WIDTH 190

struct _RwParamRow
{
  GtkBox parent_instance;
  RwTool *tool; /* Borrowed. */
  const RwParam *param;
  GtkWidget *field;
  double model_size;
  gboolean showing; /* The field is being set, and not by the user. */
  GtkFileChooserNative *chooser;
};

G_DEFINE_FINAL_TYPE (RwParamRow, rw_param_row, GTK_TYPE_BOX)

static void
set_value (RwParamRow *self, const char *text)
{
  if (!self->showing)
    rw_widget_set_style (self->field, "error",
                         !rw_tool_set_text (self->tool, self->param->name, text));
}

static void
entry_changed_cb (RwParamRow *self)
{
  g_autofree char *text =
      g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->field))));
  set_value (self, text[0] != '\0' ? text : NULL);
}

static void
entry_activate_cb (RwParamRow *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.apply", NULL);
}

static void
switch_cb (RwParamRow *self)
{
  set_value (self, gtk_switch_get_active (GTK_SWITCH (self->field)) ? "true" : NULL);
}

/* A list whose parameter has no fallback starts with an item for no value. */
static void
choice_cb (RwParamRow *self)
{
  GtkDropDown *list = GTK_DROP_DOWN (self->field);
  gboolean none = self->param->fallback == NULL && gtk_drop_down_get_selected (list) == 0;
  set_value (self,
             none ? NULL : gtk_string_object_get_string (gtk_drop_down_get_selected_item (list)));
}

/* Each stop of the slider is previewed at once, without the pause that typing gets. */
static void
slider_cb (RwParamRow *self)
{
  if (self->showing)
    return;
  double count = gtk_range_get_value (GTK_RANGE (self->field));
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  if (!rw_args_set_number (args, self->param->name, count, NULL))
    rw_args_set (args, self->param->name, NULL, NULL);
  rw_tool_place (self->tool, args, TRUE);
}

static void
file_chosen_cb (RwParamRow *self, int response)
{
  g_autoptr (GtkFileChooserNative) chooser = g_steal_pointer (&self->chooser);
  g_autoptr (GFile) file = gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser));
  if (response == GTK_RESPONSE_ACCEPT && g_file_peek_path (file) != NULL)
    gtk_editable_set_text (GTK_EDITABLE (self->field), g_file_peek_path (file));
}

static void
choose_file_cb (RwParamRow *self)
{
  g_clear_object (&self->chooser);
  self->chooser = gtk_file_chooser_native_new (self->param->title,
                                               GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  rw_listen (self->chooser, "response", file_chosen_cb, self);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

/* A tool that cannot do without a file starts by asking for it. */
static void
ask_for_file_cb (RwParamRow *self)
{
  if (!rw_args_has (rw_tool_get_args (self->tool), self->param->name))
    choose_file_cb (self);
}

static GtkWidget *
create_entry (RwParamRow *self)
{
  const RwParam *param = self->param;
  gboolean is_vector = param->type == RW_PARAM_POINT || param->type == RW_PARAM_DIRECTION;
  const char *hint = param->type == RW_PARAM_POINTS ? "x, y, z; x, y, z"
                     : param->required              ? "Required"
                                                    : "Optional";
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "placeholder-text", is_vector ? "x, y, z" : hint, "width-chars",
                    8, "max-width-chars", 8, "width-request", FIELD_WIDTH, NULL);
  rw_listen (entry, "changed", entry_changed_cb, self);
  rw_listen (entry, "activate", entry_activate_cb, self);
  if (param->type == RW_PARAM_FILE)
    {
      g_object_set (entry, "secondary-icon-name", "document-open-symbolic",
                    "secondary-icon-tooltip-text", "Choose a File", NULL);
      rw_listen (entry, "icon-press", choose_file_cb, self);
    }
  if (param->type == RW_PARAM_FILE && param->required)
    rw_listen (entry, "realize", ask_for_file_cb, self);
  return entry;
}

static GtkWidget *
create_list (RwParamRow *self, const RwGroups *groups)
{
  const RwParam *param = self->param;
  gboolean of_groups = param->type == RW_PARAM_GROUP;
  gboolean takes_nodes = !rw_args_operator (rw_tool_get_args (self->tool))->remeshes;
  GtkStringList *items = gtk_string_list_new (NULL);
  if (param->fallback == NULL)
    gtk_string_list_append (items, of_groups ? "None" : "Default");

  g_auto (GStrv) choices = g_strsplit (of_groups ? "" : param->choices, "|", 0);
  for (int i = 0; choices[i] != NULL; i++)
    gtk_string_list_append (items, choices[i]);
  for (int i = 0; of_groups && i < rw_groups_count (groups); i++)
    {
      const RwGroup *group = rw_groups_get (groups, i);
      if (!group->hidden && (group->kind != RW_GROUP_NODES || takes_nodes))
        gtk_string_list_append (items, group->name);
    }

  GtkWidget *list = gtk_drop_down_new (
      G_LIST_MODEL (items), gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string"));
  g_object_set (list, "enable-search", of_groups, "width-request", FIELD_WIDTH, NULL);
  rw_listen (list, "notify::selected", choice_cb, self);
  return list;
}

static char *
format_count (GtkScale *scale G_GNUC_UNUSED, double count, gpointer data)
{
  const RwParam *param = data;
  return count < param->least ? g_strdup ("Off") : rw_text_integer ((gint64) count);
}

/* Where the parameter may have no value, the slider starts with a stop for that. */
static GtkWidget *
create_slider (RwParamRow *self)
{
  const RwParam *param = self->param;
  gboolean optional = !param->required && param->fallback == NULL;
  GtkWidget *slider = gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, param->least - optional,
                                                param->most, 1);
  g_object_set (slider, "draw-value", TRUE, "value-pos", GTK_POS_LEFT, "round-digits", 0,
                "width-request", FIELD_WIDTH, NULL);
  gtk_scale_set_format_value_func (GTK_SCALE (slider), format_count, (gpointer) param, NULL);
  rw_listen (slider, "value-changed", slider_cb, self);
  return slider;
}

static GtkWidget *
create_field (RwParamRow *self, const RwGroups *groups)
{
  if (self->param->type == RW_PARAM_CHOICE || self->param->type == RW_PARAM_GROUP)
    return create_list (self, groups);
  if (self->param->type == RW_PARAM_COUNT)
    return create_slider (self);
  if (self->param->type != RW_PARAM_FLAG)
    return create_entry (self);
  /* Without the focus, so that Enter still applies. */
  GtkWidget *toggle =
      g_object_new (GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
  rw_listen (toggle, "notify::active", switch_cb, self);
  return toggle;
}

static void
select_item (GtkDropDown *list, const char *text)
{
  GListModel *items = gtk_drop_down_get_model (list);
  guint found = 0;
  for (guint i = 0; i < g_list_model_get_n_items (items); i++)
    if (g_strcmp0 (gtk_string_list_get_string (GTK_STRING_LIST (items), i), text) == 0)
      found = i;
  gtk_drop_down_set_selected (list, found);
}

static char *
dup_shown_points (RwParamRow *self, const RwArgs *args)
{
  g_autoptr (GArray) points = rw_args_points (args, self->param->name);
  g_auto (GStrv) texts = g_new0 (char *, points->len + 1);
  for (guint i = 0; i < points->len; i++)
    texts[i] = rw_text_vector (g_array_index (points, RwVec3, i), self->model_size);
  return g_strjoinv ("; ", texts);
}

/* A picked vector is shown short, and stays exact unless it is typed over. */
static char *
dup_shown_text (RwParamRow *self, const RwArgs *args)
{
  const RwParam *param = self->param;
  if (!rw_args_has (args, param->name))
    return g_strdup ("");
  if (param->type == RW_PARAM_POINTS)
    return dup_shown_points (self, args);
  if (param->type != RW_PARAM_POINT && param->type != RW_PARAM_DIRECTION)
    return g_strdup (rw_args_text (args, param->name));
  return rw_text_vector (rw_args_vector (args, param->name),
                         param->type == RW_PARAM_POINT ? self->model_size : 1);
}

static void
show_value (RwParamRow *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  g_autofree char *text = dup_shown_text (self, args);
  self->showing = TRUE;
  if (GTK_IS_SWITCH (self->field))
    gtk_switch_set_active (GTK_SWITCH (self->field), rw_args_flag (args, self->param->name));
  else if (GTK_IS_SCALE (self->field))
    gtk_range_set_value (GTK_RANGE (self->field), text[0] != '\0'
                                                      ? rw_args_number (args, self->param->name)
                                                      : self->param->least - 1);
  else if (GTK_IS_DROP_DOWN (self->field))
    select_item (GTK_DROP_DOWN (self->field), text);
  else
    gtk_editable_set_text (GTK_EDITABLE (self->field), text);
  gtk_widget_remove_css_class (self->field, "error");
  self->showing = FALSE;
}

void
rw_param_row_start_typing (RwParamRow *self, const char *text)
{
  gtk_entry_grab_focus_without_selecting (GTK_ENTRY (self->field));
  gtk_editable_set_text (GTK_EDITABLE (self->field), text);
  gtk_editable_set_position (GTK_EDITABLE (self->field), -1);
}

static void
rw_param_row_dispose (GObject *object)
{
  g_clear_object (&RW_PARAM_ROW (object)->chooser);
  G_OBJECT_CLASS (rw_param_row_parent_class)->dispose (object);
}

static void
rw_param_row_class_init (RwParamRowClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = rw_param_row_dispose;
}

static void
rw_param_row_init (RwParamRow *self)
{
  gtk_box_set_spacing (GTK_BOX (self), 8);
}

GtkWidget *
rw_param_row_new (RwTool *tool, const RwParam *param, const RwMesh *mesh, const RwGroups *groups)
{
  RwParamRow *self = g_object_new (RW_TYPE_PARAM_ROW, "tooltip-text", param->help, NULL);
  self->tool = tool;
  self->param = param;
  if (param->type == RW_PARAM_POINT || param->type == RW_PARAM_POINTS)
    self->model_size = rw_box_diagonal (rw_mesh_bounds (mesh));
  self->field = create_field (self, groups);

  GtkWidget *title = rw_label_new (param->title, NULL);
  gtk_widget_set_hexpand (title, TRUE);
  gtk_label_set_mnemonic_widget (GTK_LABEL (title), self->field);
  gtk_box_append (GTK_BOX (self), title);
  gtk_box_append (GTK_BOX (self), self->field);
  show_value (self);
  rw_listen (tool, "placed", show_value, self);
  return GTK_WIDGET (self);
}
