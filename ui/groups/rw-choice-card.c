#include "ui/groups/rw-choice-card.h"

#include "core/io/rw-colour-notes.h"
#include "core/ops/groups/rw-extent-words.h"
#include "core/ops/groups/rw-group-edits.h"
#include "core/ops/groups/rw-member-list.h"
#include "core/ops/groups/rw-op-group.h"
#include "render/rw-highlight.h"
#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

/* A fit to a single node shows this share of the model around it. */
#define LEAST_FRAME 0.01

typedef struct
{
  GtkWidget *row, *button;
  GtkLabel *text;
} Figure;

struct _RwChoiceCard
{
  GtkBox parent_instance;
  RwDesk desk;
  RwChoice *choice;
  const char *first_name;
  char *offered_name; /* What was last put in the entry. */
  gboolean apply_waits;

  GtkLabel *title;
  Figure members, border, isolated;
  GtkEditable *name;
  GtkWidget *heading_buttons, *apply, *group_buttons, *colour;
};

G_DEFINE_FINAL_TYPE (RwChoiceCard, rw_choice_card, GTK_TYPE_BOX)

static const RwModel *
model_of (RwChoiceCard *self)
{
  return rw_document_get_model (self->desk.document);
}

static int
chosen_group (RwChoiceCard *self)
{
  const RwChosen *chosen = rw_choice_get (self->choice);
  return chosen != NULL ? chosen->group : RW_NONE;
}

static void
planned_cb (const RwOutcome *outcome, gpointer notice)
{
  if (outcome->error != NULL)
    rw_notice_show_error (notice, "The groups are unchanged", outcome->error);
}

static void
commit (RwChoiceCard *self, RwArgs *args, const char *flag, const char *value, const char *title)
{
  g_autoptr (GError) error = NULL;
  if (!rw_args_set (args, flag, value, &error))
    {
      rw_notice_show_error (self->desk.notice, "The groups are unchanged", error);
      return;
    }
  rw_document_preview (self->desk.document, args, planned_cb, self->desk.notice);
  rw_document_commit_preview (self->desk.document, title);
  gtk_widget_grab_focus (GTK_WIDGET (self->desk.viewport));
}

/* @verb and @ending frame the group's name in the history. */
static void
change_group (RwChoiceCard *self, const char *flag, const char *value, const char *verb,
              const char *ending)
{
  if (chosen_group (self) == RW_NONE)
    return;
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_group);
  g_autofree char *reference = rw_group_dup_reference (model_of (self), chosen_group (self));
  g_autofree char *title =
      g_strconcat (verb, " group ", rw_choice_get (self->choice)->title, ending, NULL);
  rw_args_set (args, "group", reference, NULL);
  commit (self, args, flag, value, title);
}

static void
make_group (RwChoiceCard *self, const char *wanted)
{
  const RwModel *model = model_of (self);
  const RwSelection *selection = rw_choice_get (self->choice)->selection;
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_group);
  g_autofree char *members = rw_member_list_format (model->mesh, selection);
  g_autofree char *name =
      rw_groups_dup_free_name (model->groups, *wanted != '\0' ? wanted : self->first_name);
  g_autofree char *title = g_strconcat ("Make group ", name, NULL);
  rw_args_set (args, "of", rw_sort_name (selection->sort), NULL);
  rw_args_set (args, "members", members, NULL);
  rw_choice_expect (self->choice, rw_groups_count (model->groups));
  commit (self, args, "make", name, title);
  gtk_editable_set_text (self->name, "");
}

void
rw_choice_card_apply (RwChoiceCard *self)
{
  const RwChosen *chosen = rw_choice_get (self->choice);
  self->apply_waits = rw_choice_is_busy (self->choice);
  if (self->apply_waits || chosen == NULL)
    return;
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->name)));
  g_autofree char *ending = g_strconcat (" to ", name, NULL);
  if (chosen->group == RW_NONE)
    make_group (self, name);
  else if (*name != '\0' && !g_str_equal (name, chosen->title))
    change_group (self, "rename", name, "Rename", ending);
}

static void
delete_cb (RwChoiceCard *self)
{
  change_group (self, "delete", "true", "Delete", "");
}

static void
colour_set_cb (RwChoiceCard *self)
{
  GdkRGBA rgba;
  gtk_color_chooser_get_rgba (GTK_COLOR_CHOOSER (self->colour), &rgba);
  g_autofree char *text = rw_group_colour_format (
      lroundf (255 * rgba.red) << 16 | lroundf (255 * rgba.green) << 8 | lroundf (255 * rgba.blue));
  change_group (self, "colour", text, "Recolour", "");
}

static void
reset_colour_cb (RwChoiceCard *self)
{
  change_group (self, "colour", "auto", "Recolour", "");
}

static void
request (RwChoiceCard *self, RwWay way)
{
  rw_choice_request (self->choice,
                     (RwRequest){ .way = way, .how = RW_COMBINE_REPLACE, .sort = RW_N_SORTS });
}

static void
clear_cb (RwChoiceCard *self)
{
  request (self, RW_WAY_NOTHING);
}

static void
select_border_cb (RwChoiceCard *self)
{
  request (self, RW_WAY_BORDER);
}

static void
select_isolated_cb (RwChoiceCard *self)
{
  request (self, RW_WAY_ISOLATED);
}

static void
zoom_cb (RwChoiceCard *self)
{
  const RwChosen *chosen = rw_choice_get (self->choice);
  const RwScene *scene = rw_view_get_scene (self->desk.view);
  if (scene == NULL || chosen == NULL || rw_selection_count (chosen->selection) == 0)
    return;
  double margin = LEAST_FRAME * rw_box_diagonal (scene->bounds);
  RwVec3 reach = { margin, margin, margin };
  rw_viewport_set_bounds (
      self->desk.viewport, scene->bounds,
      (RwBox){ rw_sub (chosen->bounds.low, reach), rw_add (chosen->bounds.high, reach) });
  rw_viewport_fit (self->desk.viewport);
  rw_viewport_set_bounds (self->desk.viewport, scene->bounds, scene->focus);
}

/* Hides the row where @extent is NULL. */
static void
show_figure (const Figure *figure, const char *lead, const RwExtent *extent)
{
  gtk_widget_set_visible (figure->row, extent != NULL);
  if (extent == NULL)
    return;
  g_autofree char *words = rw_extent_describe (extent);
  g_autofree char *text = g_strconcat (lead, words, NULL);
  gtk_label_set_text (figure->text, text);
  if (figure->button != NULL)
    gtk_widget_set_sensitive (figure->button, extent->n_nodes + extent->n_cells[0]
                                                      + extent->n_cells[1] + extent->n_cells[2]
                                                      + extent->n_cells[3]
                                                  > 0);
}

static void
show_colour (RwChoiceCard *self)
{
  const RwScene *scene = rw_view_get_scene (self->desk.view);
  int group = chosen_group (self);
  if (scene == NULL || group == RW_NONE || group >= scene->first_elementary)
    return;
  RwColour colour = g_array_index (scene->swatches, RwSwatch, group).colour;
  gtk_color_chooser_set_rgba (GTK_COLOR_CHOOSER (self->colour),
                              &(GdkRGBA){ (float) colour.red / 255, (float) colour.green / 255,
                                          (float) colour.blue / 255, 1 });
}

/* A name that was typed ahead of the selection stays. */
static void
offer_name (RwChoiceCard *self, const char *name)
{
  g_autofree char *former = g_steal_pointer (&self->offered_name);
  gboolean is_typed = g_strcmp0 (gtk_editable_get_text (self->name), former) != 0;
  self->offered_name = g_strdup (name);
  if (g_strcmp0 (name, former) != 0 && (!is_typed || (*name != '\0' && !self->apply_waits)))
    gtk_editable_set_text (self->name, name);
}

static void
refresh (RwChoiceCard *self)
{
  const RwChosen *chosen = rw_choice_get (self->choice);
  int group = chosen_group (self);
  gboolean is_dissected = chosen != NULL && chosen->is_dissected;
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE,
                         chosen != NULL ? chosen->drawing : NULL);
  gtk_label_set_text (self->title, chosen == NULL          ? "Nothing is selected"
                                   : chosen->title != NULL ? chosen->title
                                                           : "Selection");
  show_figure (&self->members, "", chosen != NULL ? &chosen->members : NULL);
  show_figure (&self->border, "Border: ", is_dissected ? &chosen->border : NULL);
  show_figure (&self->isolated, "Isolated: ", is_dissected ? &chosen->isolated : NULL);
  gtk_widget_set_sensitive (self->heading_buttons, chosen != NULL);
  gtk_widget_set_sensitive (self->apply, chosen != NULL);
  gtk_widget_set_visible (self->group_buttons, group != RW_NONE);
  gtk_button_set_label (GTK_BUTTON (self->apply), group != RW_NONE ? "Rename" : "Make Group");
  show_colour (self);
  offer_name (self, group != RW_NONE ? chosen->title : "");
  if (self->apply_waits)
    rw_choice_card_apply (self);
}

static GtkWidget *
add_button (RwChoiceCard *self, GtkWidget *row, const char *label, const char *tooltip,
            void (*action) (RwChoiceCard *self))
{
  gboolean is_icon = g_str_has_suffix (label, "-symbolic");
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, is_icon ? "icon-name" : "label", label, "has-frame", !is_icon,
                    "use-underline", TRUE, "tooltip-text", tooltip, "focus-on-click", FALSE, NULL);
  rw_listen (button, "clicked", action, self);
  gtk_box_append (GTK_BOX (row), button);
  return button;
}

static GtkWidget *
add_row (RwChoiceCard *self, GtkWidget *first)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append (GTK_BOX (row), first);
  gtk_box_append (GTK_BOX (self), row);
  return row;
}

static Figure
add_figure (RwChoiceCard *self, RwColour colour, const char *tooltip,
            void (*action) (RwChoiceCard *self))
{
  Figure figure = { .row = add_row (self, rw_chip_new (colour, 3)),
                    .text = GTK_LABEL (rw_paragraph_new ("", "table")) };
  gtk_widget_set_hexpand (GTK_WIDGET (figure.text), TRUE);
  gtk_box_append (GTK_BOX (figure.row), GTK_WIDGET (figure.text));
  if (action != NULL)
    figure.button = add_button (self, figure.row, "edit-select-all-symbolic", tooltip, action);
  return figure;
}

static void
add_heading (RwChoiceCard *self)
{
  self->title = GTK_LABEL (rw_label_new ("", "heading"));
  self->heading_buttons = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_set_hexpand (GTK_WIDGET (self->title), TRUE);
  gtk_box_append (GTK_BOX (add_row (self, GTK_WIDGET (self->title))), self->heading_buttons);
  add_button (self, self->heading_buttons, "rw-fit-symbolic", "Zoom to the Selection", zoom_cb);
  add_button (self, self->heading_buttons, "edit-clear-symbolic", "Select Nothing", clear_cb);
}

static void
add_editing_rows (RwChoiceCard *self)
{
  self->name = g_object_new (GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 6, NULL);
  GtkWidget *row = add_row (self, g_object_new (GTK_TYPE_LABEL, "label", "N_ame", "use-underline",
                                                TRUE, "mnemonic-widget", self->name, NULL));
  gtk_box_append (GTK_BOX (row), GTK_WIDGET (self->name));
  self->apply = add_button (self, row, "", "Enter", rw_choice_card_apply);
  gtk_widget_add_css_class (self->apply, "suggested-action");
  rw_listen (self->name, "activate", rw_choice_card_apply, self);

  self->colour = g_object_new (GTK_TYPE_COLOR_BUTTON, "title", "Colour of the Group", NULL);
  self->group_buttons =
      add_row (self, g_object_new (GTK_TYPE_LABEL, "label", "Colou_r", "use-underline", TRUE,
                                   "mnemonic-widget", self->colour, NULL));
  gtk_box_append (GTK_BOX (self->group_buttons), self->colour);
  rw_listen (self->colour, "color-set", colour_set_cb, self);
  add_button (self, self->group_buttons, "edit-undo-symbolic", "Automatic Colour", reset_colour_cb);
  g_object_set (add_button (self, self->group_buttons, "_Delete",
                            "Delete the group, but not its members", delete_cb),
                "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
}

RwChoice *
rw_choice_card_get_choice (RwChoiceCard *self)
{
  return self->choice;
}

static void
rw_choice_card_finalize (GObject *object)
{
  g_object_unref (RW_CHOICE_CARD (object)->choice);
  g_free (RW_CHOICE_CARD (object)->offered_name);
  G_OBJECT_CLASS (rw_choice_card_parent_class)->finalize (object);
}

static void
rw_choice_card_class_init (RwChoiceCardClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_choice_card_finalize;
}

static void
rw_choice_card_init (RwChoiceCard *self)
{
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, "css-classes",
                (const char *[]){ "card", "padded", "choice", "vertical", NULL }, NULL);
  add_heading (self);
  self->members = add_figure (self, RW_COLOUR_SELECTED, NULL, NULL);
  self->border = add_figure (self, RW_COLOUR_BORDER, "Select the Border", select_border_cb);
  self->isolated =
      add_figure (self, RW_COLOUR_ISOLATED, "Select the Isolated Members", select_isolated_cb);
  add_editing_rows (self);
}

RwChoiceCard *
rw_choice_card_new (const RwDesk *desk, const char *name)
{
  RwChoiceCard *self = g_object_new (RW_TYPE_CHOICE_CARD, NULL);
  self->desk = *desk;
  self->choice = rw_choice_new (desk->document);
  self->first_name = name;
  gtk_entry_set_placeholder_text (GTK_ENTRY (self->name), name);
  rw_listen (self->choice, "changed", refresh, self);
  rw_listen (desk->view, "scene-changed", show_colour, self);
  refresh (self);
  return self;
}
