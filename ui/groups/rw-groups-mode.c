#include "ui/groups/rw-choice-card.h"
#include "ui/groups/rw-group-list.h"
#include "ui/groups/rw-group-modes.h"
#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

#define N_OPTIONS 4
#define LEAST_BOX 4 /* Pixels. A smaller one is a click. */

#define RW_TYPE_GROUPS_PAGE (rw_groups_page_get_type ())
G_DECLARE_FINAL_TYPE (RwGroupsPage, rw_groups_page, RW, GROUPS_PAGE, GtkBox)

typedef struct
{
  int value;
  const char *label, *tooltip;
} Option;

/* A row of buttons, of which one is down. */
typedef struct
{
  const Option *options;
  GtkToggleButton *buttons[N_OPTIONS];
} Switch;

struct _RwGroupsPage
{
  GtkBox parent_instance;
  RwDesk desk;
  RwChoiceCard *card;
  RwChoice *choice;
  RwGroupList *list;
  Switch sort, way, how;
  GtkCheckButton *through;
  gboolean follows; /* The sort is being set to the selection's. */
  RwPixel pressed;
};

G_DEFINE_FINAL_TYPE (RwGroupsPage, rw_groups_page, GTK_TYPE_BOX)

static const Option sorts[N_OPTIONS] = {
  { RW_SORT_NODES, "_Nodes", "Select nodes" },
  { RW_SORT_EDGES, "_Edges", "Select edges of the skin or of shells" },
  { RW_SORT_FACES, "_Faces", "Select faces of the skin or of shells" },
  { RW_SORT_ELEMENTS, "E_lements", "Select solids, shells and beams" },
};
static const Option ways[N_OPTIONS] = {
  { RW_WAY_CLICK, "_Click", "A click takes the one under the pointer" },
  { RW_WAY_BOX, "_Box", "A drag takes what is wholly inside its frame" },
  { RW_WAY_SHAPE, "_Shape", "A click takes a whole plane, cylinder or other surface" },
  { RW_WAY_CHAIN, "C_hain", "A click takes the nearest chain of sharp edges" },
};
static const Option hows[N_OPTIONS] = {
  { RW_COMBINE_REPLACE, "Ne_w", "Each pick or group replaces the selection. With Ctrl it adds" },
  { RW_COMBINE_UNITE, "_Unite", "Each pick or group is added to the selection" },
  { RW_COMBINE_INTERSECT, "_Intersect", "Only what is also in the next pick or group stays" },
  { RW_COMBINE_SUBTRACT, "Sub_tract", "Each pick or group is taken out of the selection" },
};

static int
switch_get (const Switch *row)
{
  int down = 0;
  while (down < N_OPTIONS - 1 && !gtk_toggle_button_get_active (row->buttons[down]))
    down++;
  return row->options[down].value;
}

static void
request_in_picture (RwGroupsPage *self, RwWay way, RwPixel other_corner)
{
  RwViewport *viewport = self->desk.viewport;
  int how = switch_get (&self->how);
  RwRequest request = {
    .way = way,
    .how =
        how == RW_COMBINE_REPLACE && rw_viewport_holds_control (viewport) ? RW_COMBINE_TOGGLE : how,
    .sort = switch_get (&self->sort),
    .scene = rw_view_get_pick_scene (self->desk.view),
    .camera = *rw_viewport_get_camera (viewport),
    .pixels = { self->pressed, other_corner },
    .through = gtk_check_button_get_active (self->through),
  };
  if (request.scene != NULL)
    rw_choice_request (self->choice, request);
}

static void
pressed_cb (RwGroupsPage *self)
{
  rw_viewport_get_pointer (self->desk.viewport, &self->pressed);
  if (switch_get (&self->way) == RW_WAY_BOX)
    rw_viewport_take_drag (self->desk.viewport);
}

static void
clicked_cb (RwGroupsPage *self)
{
  request_in_picture (self, switch_get (&self->way), self->pressed);
}

static RwPixel
dragged_corner (RwGroupsPage *self)
{
  RwPixel drag = rw_viewport_get_drag (self->desk.viewport);
  return (RwPixel){ self->pressed.x + drag.x, self->pressed.y + drag.y };
}

static void
dragged_cb (RwGroupsPage *self)
{
  g_autoptr (RwDrawing) frame = rw_frame_draw (rw_viewport_get_camera (self->desk.viewport),
                                               (RwPixel[]){ self->pressed, dragged_corner (self) });
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HANDLES, frame);
}

static void
dropped_cb (RwGroupsPage *self)
{
  RwPixel drag = rw_viewport_get_drag (self->desk.viewport);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HANDLES, NULL);
  request_in_picture (self, hypot (drag.x, drag.y) < LEAST_BOX ? RW_WAY_CLICK : RW_WAY_BOX,
                      dragged_corner (self));
}

static void
group_chosen_cb (RwGroupsPage *self)
{
  int group = rw_group_list_get_chosen (self->list);
  int part = group - rw_view_get_scene (self->desk.view)->first_elementary + 1;
  rw_choice_request (self->choice, (RwRequest){ .way = part > 0 ? RW_WAY_ELEMENTARY : RW_WAY_GROUP,
                                                .how = switch_get (&self->how),
                                                .sort = RW_N_SORTS,
                                                .index = part > 0 ? part : group });
}

static void
sort_toggled_cb (RwGroupsPage *self, GtkToggleButton *button)
{
  if (gtk_toggle_button_get_active (button) && !self->follows)
    rw_choice_request (self->choice, (RwRequest){ .way = RW_WAY_CONVERT,
                                                  .how = RW_COMBINE_REPLACE,
                                                  .sort = switch_get (&self->sort) });
}

static void
way_toggled_cb (RwGroupsPage *self, GtkToggleButton *button)
{
  if (!gtk_toggle_button_get_active (button))
    return;
  RwWay way = switch_get (&self->way);
  gtk_widget_set_visible (GTK_WIDGET (self->through), way == RW_WAY_BOX);
  if (way == RW_WAY_CHAIN && switch_get (&self->sort) > RW_SORT_EDGES)
    gtk_toggle_button_set_active (self->sort.buttons[RW_SORT_EDGES], TRUE);
}

static void
choice_changed_cb (RwGroupsPage *self)
{
  const RwChosen *chosen = rw_choice_get (self->choice);
  if (chosen == NULL || rw_choice_is_busy (self->choice))
    return;
  self->follows = TRUE;
  gtk_toggle_button_set_active (self->sort.buttons[chosen->selection->sort], TRUE);
  self->follows = FALSE;
}

static GtkWidget *
add_button_row (RwGroupsPage *self)
{
  GtkWidget *row = g_object_new (GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  gtk_widget_add_css_class (row, "linked");
  gtk_widget_add_css_class (row, "modes");
  gtk_box_append (GTK_BOX (self), row);
  return row;
}

/* GTK would wait a quarter of a second, and a quick click on the model would come first. */
static gboolean
click_at_once (GtkButton *button)
{
  g_signal_emit_by_name (button, "clicked");
  return GDK_EVENT_STOP;
}

static GtkToggleButton *
add_toggle (GtkWidget *row, const Option *option)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", option->label, "use-underline", TRUE,
                    "tooltip-text", option->tooltip, "focus-on-click", FALSE, NULL);
  g_signal_connect (button, "mnemonic-activate", G_CALLBACK (click_at_once), NULL);
  gtk_box_append (GTK_BOX (row), button);
  return GTK_TOGGLE_BUTTON (button);
}

static Switch
add_switch (RwGroupsPage *self, const Option *options, int down)
{
  Switch added = { .options = options };
  GtkWidget *row = add_button_row (self);
  for (int i = 0; i < N_OPTIONS; i++)
    {
      added.buttons[i] = add_toggle (row, &options[i]);
      gtk_toggle_button_set_group (added.buttons[i], i > 0 ? added.buttons[0] : NULL);
    }
  gtk_toggle_button_set_active (added.buttons[down], TRUE);
  return added;
}

static void
add_list (RwGroupsPage *self)
{
  static const Option tints[] = {
    { RW_TINT_GROUPS, "_Groups", "List the groups, and colour by them" },
    { RW_TINT_ELEMENTARY, "Elementar_y", "The parts that lie in just the same groups" },
  };
  GtkWidget *row = add_button_row (self);
  self->list = rw_group_list_new (self->desk.document, self->desk.view, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (tints); i++)
    {
      GtkToggleButton *button = add_toggle (row, &tints[i]);
      gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "i", tints[i].value);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.colour-by");
      rw_listen (button, "clicked", gtk_widget_grab_focus, rw_group_list_get_search (self->list));
    }
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->list));
}

static void
rw_groups_page_class_init (RwGroupsPageClass *klass G_GNUC_UNUSED)
{
}

static void
rw_groups_page_init (RwGroupsPage *self)
{
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
  self->sort = add_switch (self, sorts, RW_SORT_FACES);
  self->way = add_switch (self, ways, RW_WAY_CLICK);
  self->how = add_switch (self, hows, 0);
  self->through =
      g_object_new (GTK_TYPE_CHECK_BUTTON, "label", "Also what is out _of sight", "use-underline",
                    TRUE, "focus-on-click", FALSE, "visible", FALSE, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->through));
  for (int i = 0; i < N_OPTIONS; i++)
    {
      rw_listen (self->sort.buttons[i], "toggled", sort_toggled_cb, self);
      rw_listen (self->way.buttons[i], "toggled", way_toggled_cb, self);
    }
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwGroupsPage *self = g_object_new (RW_TYPE_GROUPS_PAGE, NULL);
  self->desk = *desk;
  self->card = rw_choice_card_new (desk, "GROUP");
  self->choice = rw_choice_card_get_choice (self->card);
  add_list (self);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->card));
  rw_listen (self->choice, "changed", choice_changed_cb, self);
  rw_listen (self->list, "chosen", group_chosen_cb, self);
  rw_listen (desk->viewport, "pressed", pressed_cb, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  rw_listen (desk->viewport, "dragged", dragged_cb, self);
  rw_listen (desk->viewport, "dropped", dropped_cb, self);
  return GTK_WIDGET (self);
}

static void
apply (GtkWidget *page)
{
  rw_choice_card_apply (RW_GROUPS_PAGE (page)->card);
}

const RwMode rw_groups_mode = {
  .name = "groups", .title = "Groups", .key = "g", .new_page = new_page, .apply = apply
};
