#include "ui/rw-stage.h"

#include "core/ops/rw-poor.h"
#include "render/rw-ghost.h"
#include "ui/rw-legend.h"
#include "ui/rw-pointer.h"
#include "ui/rw-section-bar.h"
#include "ui/rw-signal.h"
#include "ui/rw-triad.h"
#include "ui/rw-widgets.h"

#define POOR_COLOUR rw_colour (0xff00ff, 1)

struct _RwStage
{
  AdwBin parent_instance;
  RwViewport *viewport;
  GtkDrawingArea *triad;
  GtkBox *legend;
  GtkLabel *readout;
  RwSectionBar *section_bar;
  GtkWidget *opening_bar;
  GtkRange *opening;
  GtkMenuButton *tints;

  RwDocument *document; /* Borrowed, like the view and the tool. */
  RwView *view;
  RwTool *tool;
  RwPointer *pointer;

  guint n_openings;
  gboolean model_is_new, shows_cad;
  gboolean looks_inside;
  gboolean chose_inside;   /* For this tool, so the choice is no longer made for the user. */
  RwSection users_section; /* To come back to. */
};

G_DEFINE_FINAL_TYPE (RwStage, rw_stage, ADW_TYPE_BIN)

static GParamSpec *looks_inside_property;

RwViewport *
rw_stage_get_viewport (RwStage *self)
{
  return self->viewport;
}

void
rw_stage_look_from (RwStage *self, const char *side)
{
  rw_viewport_look_from (self->viewport, rw_side_direction (side));
}

static void
cut_through_tool (RwStage *self)
{
  const RwCamera *camera = rw_viewport_get_camera (self->viewport);
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwGhost ghost;
  if (args != NULL && rw_ghost_find (args, camera->bounds, &ghost))
    rw_view_set_section (
        self->view, rw_ghost_section (&ghost, camera->back, rw_pointer_get_skin (self->pointer)));
}

static void
set_looks_inside (RwStage *self, gboolean looks_inside)
{
  self->chose_inside = TRUE;
  if (self->looks_inside == looks_inside)
    return;
  self->looks_inside = looks_inside;
  if (looks_inside)
    {
      self->users_section = rw_view_get_section (self->view);
      cut_through_tool (self);
    }
  else
    rw_view_set_section (self->view, self->users_section);
  g_object_notify_by_pspec (G_OBJECT (self), looks_inside_property);
}

void
rw_stage_toggle_section (RwStage *self)
{
  self->users_section = rw_view_get_section (self->view);
  set_looks_inside (self, FALSE);
  rw_section_bar_toggle (self->section_bar);
}

static void
document_tried_cb (RwStage *self)
{
  const RwReport *report = rw_document_get_report (self->document);
  if (report == NULL)
    return;
  g_autoptr (GArray) lips = g_array_new (FALSE, FALSE, sizeof (int));
  rw_collect_lips (report->edit, lips);
  if (self->looks_inside)
    cut_through_tool (self);
  else if (!self->chose_inside && lips->len > 0
           && rw_model_dimension (rw_document_get_model (self->document)) == 3)
    set_looks_inside (self, TRUE);
}

static void
list_tints (RwStage *self)
{
  const GPtrArray *fields = rw_document_get_model (self->document)->fields;
  g_autoptr (GMenu) menu = g_menu_new ();
  rw_menu_append (menu, "Groups", "win.colour-by", RW_TINT_GROUPS);
  rw_menu_append (menu, "Elementary Groups", "win.colour-by", RW_TINT_ELEMENTARY);
  rw_menu_append (menu, "Materials", "win.colour-by", RW_TINT_MATERIALS);
  rw_menu_append (menu, "Shapes", "win.colour-by", RW_TINT_SHAPES);
  for (int i = 0; i < (int) fields->len; i++)
    rw_menu_append (menu, ((const RwField *) g_ptr_array_index (fields, i))->name, "win.colour-by",
                    RW_TINT_FIELD + i);
  gtk_menu_button_set_menu_model (self->tints, G_MENU_MODEL (menu));
}

static void
document_opened_cb (RwStage *self)
{
  /* The mesh of a CAD part is seen as the part was. */
  self->model_is_new |= self->n_openings != rw_document_count_openings (self->document);
  self->n_openings = rw_document_count_openings (self->document);
  /* The triangles of a CAD part only stand for its faces. */
  if (self->shows_cad != rw_document_shows_cad (self->document))
    rw_viewport_set_mesh_edges (self->viewport, self->shows_cad);
  self->shows_cad = rw_document_shows_cad (self->document);
  rw_view_set_section (self->view, (RwSection){ 0 });
}

static void
tool_switched_cb (RwStage *self)
{
  set_looks_inside (self, FALSE);
  self->chose_inside = FALSE;
}

static void
opening_cb (RwStage *self)
{
  rw_viewport_set_opening (self->viewport, gtk_range_get_value (self->opening));
}

/* The preview's poor elements as wire frames, which show through the material. */
static void
show_poor_elements (RwStage *self)
{
  const RwReport *report = rw_document_get_report (self->document);
  const GArray *poor = report != NULL ? rw_edit_get_poor (report->edit) : NULL;
  g_autoptr (RwDrawing) drawing =
      poor != NULL
          ? rw_drawing_new (g_array_index (poor, RwPoorElement, 0).corners[0], RW_DEPTH_THROUGH)
          : NULL;
  for (guint i = 0; poor != NULL && i < poor->len; i++)
    {
      const RwPoorElement *element = &g_array_index (poor, RwPoorElement, i);
      for (int a = 0; a < element->n_corners; a++)
        for (int b = 0; b < a; b++)
          rw_drawing_add_line (drawing, element->corners[a], element->corners[b], 2.5, POOR_COLOUR);
    }
  rw_viewport_set_layer (self->viewport, RW_LAYER_POOR, drawing);
}

static void
scene_changed_cb (RwStage *self)
{
  const RwScene *scene = rw_view_get_scene (self->view);
  rw_viewport_set_bounds (self->viewport, scene->bounds, scene->focus);
  rw_viewport_set_layer (self->viewport, RW_LAYER_MODEL, scene->drawing);
  rw_viewport_set_layer (self->viewport, RW_LAYER_LOADS, scene->signs);
  show_poor_elements (self);
  if (self->model_is_new)
    rw_stage_look_from (self, rw_first_side (scene->bounds));
  self->model_is_new = FALSE;
  gtk_widget_set_visible (self->opening_bar, scene->has_lips);
  rw_legend_fill (self->legend, self->view);
}

static void
hovered_cb (RwStage *self)
{
  g_autofree char *text = rw_pointer_dup_description (self->pointer);
  rw_label_show (self->readout, text);
}

void
rw_stage_bind (RwStage *self, RwDocument *document, RwView *view, RwTool *tool)
{
  self->document = document;
  self->view = view;
  self->tool = tool;
  rw_listen (document, "opened", document_opened_cb, self);
  rw_listen (document, "changed", list_tints, self);
  rw_listen (document, "tried", document_tried_cb, self);
  rw_listen (view, "scene-changed", scene_changed_cb, self);
  rw_listen (tool, "switched", tool_switched_cb, self);
  self->pointer = rw_pointer_new (self->viewport, view, tool, rw_survey_of (document));
  rw_listen (self->pointer, "hovered", hovered_cb, self);
  rw_section_bar_bind (self->section_bar, view, self->viewport);
}

static void
rw_stage_get_property (GObject *object, guint id G_GNUC_UNUSED, GValue *value,
                       GParamSpec *spec G_GNUC_UNUSED)
{
  g_value_set_boolean (value, RW_STAGE (object)->looks_inside);
}

static void
rw_stage_set_property (GObject *object, guint id G_GNUC_UNUSED, const GValue *value,
                       GParamSpec *spec G_GNUC_UNUSED)
{
  set_looks_inside (RW_STAGE (object), g_value_get_boolean (value));
}

static void
rw_stage_dispose (GObject *object)
{
  g_clear_object (&RW_STAGE (object)->pointer);
  G_OBJECT_CLASS (rw_stage_parent_class)->dispose (object);
}

static void
rw_stage_class_init (RwStageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  object_class->get_property = rw_stage_get_property;
  object_class->set_property = rw_stage_set_property;
  object_class->dispose = rw_stage_dispose;
  looks_inside_property = g_param_spec_boolean ("looks-inside", NULL, NULL, FALSE,
                                                G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY);
  g_object_class_install_property (object_class, 1, looks_inside_property);

  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  g_type_ensure (RW_TYPE_VIEWPORT);
  g_type_ensure (RW_TYPE_SECTION_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-stage.ui");
  gtk_widget_class_bind_template_child (widget_class, RwStage, viewport);
  gtk_widget_class_bind_template_child (widget_class, RwStage, triad);
  gtk_widget_class_bind_template_child (widget_class, RwStage, legend);
  gtk_widget_class_bind_template_child (widget_class, RwStage, readout);
  gtk_widget_class_bind_template_child (widget_class, RwStage, section_bar);
  gtk_widget_class_bind_template_child (widget_class, RwStage, opening_bar);
  gtk_widget_class_bind_template_child (widget_class, RwStage, opening);
  gtk_widget_class_bind_template_child (widget_class, RwStage, tints);
  gtk_widget_class_bind_template_callback (widget_class, opening_cb);
}

static void
rw_stage_init (RwStage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  rw_triad_attach (self->triad, self->viewport);
  opening_cb (self);
}
