#include "ui/rw-step-form.h"

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

#define FIELD_WIDTH 250
#define MOST_HEIGHT 440

struct _RwStepForm
{
  GtkWindow parent_instance;
  RwDocument *document; /* Borrowed from the parent, like the notice. */
  RwNotice *notice;
  int index;
  RwInstruction *instruction;
  gboolean is_replaying;

  GtkWidget *fields, *replay;
  GtkLabel *status;
};

G_DEFINE_FINAL_TYPE (RwStepForm, rw_step_form, GTK_TYPE_WINDOW)

static void
say (RwStepForm *self, const char *text, gboolean is_error)
{
  rw_label_show (self->status, text);
  rw_widget_set_style (self->status, "error", is_error);
}

static void
field_changed_cb (RwStepForm *self, GParamSpec *property G_GNUC_UNUSED, GtkWidget *field)
{
  g_autofree char *text = NULL;
  if (GTK_IS_SWITCH (field))
    text = g_strdup (gtk_switch_get_active (GTK_SWITCH (field)) ? "true" : "");
  else if (!GTK_IS_DROP_DOWN (field))
    text = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (field))));
  else if (gtk_drop_down_get_selected (GTK_DROP_DOWN (field)) > 0)
    text = g_strdup (
        gtk_string_object_get_string (gtk_drop_down_get_selected_item (GTK_DROP_DOWN (field))));
  rw_instruction_set (self->instruction, gtk_widget_get_name (field),
                      text != NULL && text[0] != '\0' ? text : NULL);
  say (self, NULL, FALSE);
}

static GtkWidget *
create_list (const RwParam *param, const char *value)
{
  g_autofree char *all = g_strconcat ("Default|", param->choices, NULL);
  g_auto (GStrv) choices = g_strsplit (all, "|", 0);
  GtkWidget *list = gtk_drop_down_new_from_strings ((const char *const *) choices);
  for (guint i = 1; choices[i] != NULL; i++)
    if (g_strcmp0 (choices[i], value) == 0)
      gtk_drop_down_set_selected (GTK_DROP_DOWN (list), i);
  return list;
}

static GtkWidget *
add_field (RwStepForm *self, const RwParam *param, int row)
{
  const char *value = rw_instruction_get (self->instruction, param->name), *signal = "notify::text";
  GtkWidget *field, *title = rw_label_new (param->title, NULL);
  if (param->type == RW_PARAM_FLAG)
    {
      field = g_object_new (GTK_TYPE_SWITCH, "halign", GTK_ALIGN_START, "active",
                            g_strcmp0 (value, "true") == 0, NULL);
      signal = "notify::active";
    }
  else if (param->type == RW_PARAM_CHOICE)
    {
      field = create_list (param, value);
      signal = "notify::selected";
    }
  else
    {
      g_autofree char *shown = g_utf8_make_valid (value != NULL ? value : "", -1);
      field = g_object_new (GTK_TYPE_ENTRY, "text", shown, "placeholder-text", param->fallback,
                            "activates-default", TRUE, "width-request", FIELD_WIDTH, "hexpand",
                            TRUE, NULL);
    }
  g_object_set (field, "name", param->name, "tooltip-text", param->help, NULL);
  rw_listen (field, signal, field_changed_cb, self);
  gtk_label_set_ellipsize (GTK_LABEL (title), PANGO_ELLIPSIZE_NONE);
  gtk_label_set_mnemonic_widget (GTK_LABEL (title), field);
  gtk_grid_attach (GTK_GRID (self->fields), title, 0, row, 1, 1);
  gtk_grid_attach (GTK_GRID (self->fields), field, 1, row, 1, 1);
  return field;
}

/* Those that the step has come first, and the first length of them takes the focus. */
static GtkWidget *
add_fields (RwStepForm *self, const RwOperator *op)
{
  GtkWidget *focus = NULL;
  const RwParam *param;
  for (int given = TRUE, row = 0; given >= FALSE; given--)
    for (int i = 0; (param = rw_operator_param (op, i)) != NULL; i++)
      if ((rw_instruction_get (self->instruction, param->name) != NULL) == given
          && !g_str_equal (param->name, "store"))
        {
          GtkWidget *field = add_field (self, param, row++);
          focus = focus == NULL && given && param->type == RW_PARAM_LENGTH ? field : focus;
        }
  return focus;
}

static void
set_replaying (RwStepForm *self, gboolean is_replaying)
{
  self->is_replaying = is_replaying;
  gtk_widget_set_can_target (self->fields, !is_replaying);
  gtk_widget_set_sensitive (self->replay, !is_replaying);
}

static void
replayed_cb (const RwOutcome *outcome, gpointer data)
{
  g_autoptr (RwStepForm) self = data;
  set_replaying (self, FALSE);
  if (outcome->error != NULL)
    {
      g_autofree char *text =
          g_strconcat (outcome->error->message, ". The history is as it was.", NULL);
      say (self, text, TRUE);
      return;
    }
  if (outcome->lost->len > 0)
    rw_notice_show_list (self->notice, "Replayed, with warnings", outcome->lost);
  gtk_window_close (GTK_WINDOW (self));
}

static void
replay_cb (RwStepForm *self)
{
  set_replaying (self, TRUE);
  say (self, "Replaying…", FALSE);
  rw_document_change_step (self->document, self->index, self->instruction, replayed_cb,
                           g_object_ref (self));
}

/* While it replays, closing only stops that, so the dialog is there for the answer. */
static gboolean
rw_step_form_close_request (GtkWindow *window)
{
  RwStepForm *self = RW_STEP_FORM (window);
  if (self->is_replaying)
    rw_job_queue_cancel (rw_document_get_jobs (self->document), NULL);
  return self->is_replaying;
}

static void
rw_step_form_finalize (GObject *object)
{
  rw_instruction_free (RW_STEP_FORM (object)->instruction);
  G_OBJECT_CLASS (rw_step_form_parent_class)->finalize (object);
}

static void
rw_step_form_class_init (RwStepFormClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_step_form_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = rw_step_form_close_request;
  gtk_widget_class_add_binding_action (GTK_WIDGET_CLASS (klass), GDK_KEY_Escape, 0, "window.close",
                                       NULL);
}

static void
rw_step_form_init (RwStepForm *self)
{
  GtkWidget *bar = g_object_new (GTK_TYPE_HEADER_BAR, "show-title-buttons", FALSE, NULL);
  GtkWidget *cancel = gtk_button_new_with_mnemonic ("_Cancel");
  self->replay = gtk_button_new_with_mnemonic ("_Replay");
  gtk_widget_add_css_class (self->replay, "suggested-action");
  rw_listen (cancel, "clicked", gtk_window_close, self);
  rw_listen (self->replay, "clicked", replay_cb, self);
  gtk_header_bar_pack_start (GTK_HEADER_BAR (bar), cancel);
  gtk_header_bar_pack_end (GTK_HEADER_BAR (bar), self->replay);
  gtk_window_set_titlebar (GTK_WINDOW (self), bar);
  gtk_window_set_default_widget (GTK_WINDOW (self), self->replay);

  self->fields = g_object_new (GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 18, NULL);
  self->status = GTK_LABEL (rw_paragraph_new (NULL, NULL));
  gtk_label_set_max_width_chars (self->status, 30);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 12, "margin-start", 18, "margin-end", 18, "margin-top", 18,
                                 "margin-bottom", 18, NULL);
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->fields,
                                "hscrollbar-policy", GTK_POLICY_NEVER, "propagate-natural-height",
                                TRUE, "max-content-height", MOST_HEIGHT, NULL));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (self->status));
  gtk_window_set_child (GTK_WINDOW (self), box);
}

void
rw_step_form_present (GtkWindow *parent, RwDocument *document, RwNotice *notice, int index)
{
  g_autoptr (GError) error = NULL;
  const RwInstruction *instruction =
      rw_project_get_instruction (rw_document_get_project (document), index, &error);
  g_autoptr (RwArgs) args =
      instruction != NULL ? rw_instruction_dup_args (instruction, &error) : NULL;
  if (args == NULL)
    {
      rw_notice_show_error (notice, "The step cannot be changed", error);
      return;
    }
  g_autofree char *title =
      g_strdup_printf ("Change Step %d: %s", index + 1, rw_args_operator (args)->title);
  RwStepForm *self =
      g_object_new (RW_TYPE_STEP_FORM, "title", title, "transient-for", parent, "modal", TRUE,
                    "destroy-with-parent", TRUE, "resizable", FALSE, NULL);
  self->document = document;
  self->notice = notice;
  self->index = index;
  self->instruction = rw_instruction_copy (instruction);
  const RwHistory *history = rw_document_get_history (document);
  say (self,
       rw_history_position (history) < rw_history_count (history)
           ? "The steps that are undone will be dropped."
           : NULL,
       FALSE);
  GtkWidget *focus = add_fields (self, rw_args_operator (args));
  gtk_window_present (GTK_WINDOW (self));
  if (focus != NULL)
    gtk_widget_grab_focus (focus);
}
