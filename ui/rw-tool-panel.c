#include "ui/rw-tool-panel.h"

#include "core/ops/merge/rw-merge.h"
#include "core/ops/tools/rw-deform.h"
#include "render/rw-handles.h"
#include "ui/results/rw-influence-card.h"
#include "ui/rw-param-row.h"
#include "ui/rw-report-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

struct _RwToolPanel
{
  AdwBin parent_instance;
  GtkStack *pages;
  GtkLabel *title;
  GtkLabel *summary;
  GtkWidget *plane_modes;
  GtkBox *main_rows;
  GtkWidget *more;
  GtkBox *more_rows;
  GtkWidget *inside;
  GtkSpinner *spinner;
  GtkLabel *hint;
  GtkWidget *failure;
  GtkLabel *cause;
  GtkButton *remedy;
  GtkBox *report;

  RwDocument *document; /* Borrowed, like the tool. */
  RwTool *tool;
  RwParamRow *first_length;
};

G_DEFINE_FINAL_TYPE (RwToolPanel, rw_tool_panel, ADW_TYPE_BIN)

static gboolean
is_main_param (const RwOperator *op, const RwParam *param)
{
  return !op->remeshes || param->required || param->pick != RW_PICK_NONE
         || param->type == RW_PARAM_LENGTH || param->type == RW_PARAM_COUNT
         || param->type == RW_PARAM_NUMBER || g_str_equal (param->name, "move")
         || g_str_equal (param->name, "side");
}

static void
build_form (RwToolPanel *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  self->first_length = NULL;
  rw_box_clear (self->main_rows);
  rw_box_clear (self->more_rows);
  gtk_stack_set_visible_child_name (self->pages, args != NULL ? "form" : "empty");
  if (args == NULL)
    return;

  const RwOperator *op = rw_args_operator (args);
  const RwModel *model = rw_document_get_model (self->document);
  /* The last tool's preview may still be in the model. */
  const RwReport *stale = rw_document_get_report (self->document);
  const RwGroups *groups = stale != NULL ? stale->edit->before.groups : model->groups;
  const RwParam *param;
  for (int i = 0; (param = rw_operator_param (op, i)) != NULL; i++)
    {
      GtkWidget *row = rw_param_row_new (self->tool, param, model->mesh, groups);
      gtk_box_append (is_main_param (op, param) ? self->main_rows : self->more_rows, row);
      gboolean is_numeric = param->type == RW_PARAM_LENGTH || param->type == RW_PARAM_NUMBER
                            || (!op->remeshes && param->type == RW_PARAM_POINT);
      if (is_numeric && self->first_length == NULL)
        self->first_length = RW_PARAM_ROW (row);
    }
  gtk_label_set_text (self->title, op->title);
  gtk_label_set_text (self->summary, op->summary);
  gtk_widget_set_visible (self->plane_modes, rw_plane_param (op) != NULL);
  gtk_widget_set_visible (self->inside, op->ghost != NULL);
  gtk_widget_set_visible (self->more,
                          gtk_widget_get_first_child (GTK_WIDGET (self->more_rows)) != NULL);
}

static const char *
next_step (RwTool *tool)
{
  static const char *const three_points[] = { "Click the first of three points on the plane.",
                                              "Click the second point.", "Click the third point." };
  const RwArgs *args = rw_tool_get_args (tool);
  const RwParam *point = rw_picked_param (rw_args_operator (args), RW_PARAM_POINT);
  RwPlacement placement = rw_tool_get_placement (tool);
  gboolean unplaced = point != NULL && !rw_args_has (args, point->name);
  if (placement.mode == RW_PLANE_THREE_POINTS && (unplaced || placement.n_points > 0))
    return three_points[placement.n_points];
  if (rw_tool_get_state (tool) == RW_TOOL_WORKING)
    return "Computing the result…";
  if (rw_args_operator (args) == &rw_merge_operator && !rw_args_has (args, "with"))
    return "Choose the file of the second part.";
  if (rw_args_operator (args) == &rw_merge_operator && unplaced
      && rw_tool_get_state (tool) != RW_TOOL_READY)
    return rw_args_has (args, "from")
               ? "Click where that face goes on the model."
               : "Click the face that the part is to stand on, then the model.";
  if (rw_tool_get_state (tool) != RW_TOOL_INCOMPLETE)
    return NULL;
  const RwParam *chains = rw_chains_param (rw_args_operator (args));
  if (chains != NULL && !rw_args_has (args, chains->name))
    return "Click a sharp edge. More clicks add chains of edges, or take them away.";
  if (unplaced)
    return "Click on the model, or type the values.";
  if (rw_deform_awaits_motion (args))
    return "Drag the blue knob out or in, or the black one any way. With a radius, only the point "
           "is pulled.";
  return point != NULL && rw_args_check (args, NULL) ? "Let go to see the result."
                                                     : "Set the values to see the result.";
}

/* Messages name parameters as the command line does; the form has titles. */
static char *
explain (const GError *error, const RwOperator *op)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return g_strdup ("Stopped. Change a value or click again to go on.");
  g_autofree char *message = rw_text_message (error->message);
  GString *text = g_string_new (message);
  const RwParam *param;
  for (int i = 0; (param = rw_operator_param (op, i)) != NULL; i++)
    {
      g_autofree char *flag = g_strconcat ("--", param->name, NULL);
      g_autofree char *title = g_strconcat ("“", param->title, "”", NULL);
      g_string_replace (text, flag, title, 0);
    }
  return g_string_free (text, FALSE);
}

static void
show_state (RwToolPanel *self)
{
  RwToolState state = rw_tool_get_state (self->tool);
  rw_report_panel_fill (self->report,
                        state == RW_TOOL_READY ? rw_document_get_report (self->document) : NULL);
  gtk_spinner_set_spinning (self->spinner, state == RW_TOOL_WORKING);
  if (state == RW_TOOL_IDLE)
    return;

  rw_label_show (self->hint, next_step (self->tool));
  gtk_widget_set_visible (self->failure, state == RW_TOOL_FAILED);
  if (state != RW_TOOL_FAILED)
    return;
  g_autofree char *cause =
      explain (rw_tool_get_error (self->tool), rw_args_operator (rw_tool_get_args (self->tool)));
  const char *remedy = rw_tool_get_remedy (self->tool);
  rw_label_show (self->cause, cause);
  gtk_button_set_label (self->remedy, remedy != NULL ? remedy : "");
  gtk_widget_set_visible (GTK_WIDGET (self->remedy), remedy != NULL);
}

gboolean
rw_tool_panel_start_typing (RwToolPanel *self, const char *text)
{
  if (self->first_length != NULL)
    rw_param_row_start_typing (self->first_length, text);
  return self->first_length != NULL;
}

void
rw_tool_panel_bind (RwToolPanel *self, RwDocument *document, RwTool *tool)
{
  self->document = document;
  self->tool = tool;
  gtk_widget_insert_before (rw_influence_card_new (document, tool),
                            gtk_widget_get_parent (GTK_WIDGET (self->report)),
                            GTK_WIDGET (self->report));
  rw_listen (tool, "switched", build_form, self);
  rw_listen (tool, "changed", show_state, self);
  rw_listen (document, "tried", show_state, self);
}

static void
rw_tool_panel_class_init (RwToolPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-tool-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, pages);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, title);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, summary);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, plane_modes);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, main_rows);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, more);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, more_rows);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, inside);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, spinner);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, hint);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, failure);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, cause);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, remedy);
  gtk_widget_class_bind_template_child (widget_class, RwToolPanel, report);
}

static void
rw_tool_panel_init (RwToolPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
