#include "ui/mesh/rw-mesh-mode.h"

#include "render/rw-snap.h"
#include "ui/mesh/rw-mesh-sketch.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define EDGE_REACH 10 /* In pixels. */
#define MAX_LISTED_FAULTS 20
#define RANK "rw-rank"

/* What a click does. */
typedef enum
{
  BRUSH_EDGE,
  BRUSH_SIZE,
  BRUSH_GROUP,
} Brush;

#define RW_TYPE_MESH_PAGE (rw_mesh_page_get_type ())
G_DECLARE_FINAL_TYPE (RwMeshPage, rw_mesh_page, RW, MESH_PAGE, GtkBox)

struct _RwMeshPage
{
  GtkBox parent_instance;
  RwDesk desk;
  RwMeshPlan *plan;
  RwMeshSketch *sketch; /* NULL until there is a forecast. */
  gboolean is_filling;  /* The fields are being set by the page, not by the user. */

  GtkLabel *source, *summary, *refusal;
  GtkEditable *size, *per_circle, *local_size, *group_name;
  GtkRange *slider; /* The size's logarithm. */
  GtkCheckButton *quadratic, *surface, *fill_holes;
  GtkToggleButton *size_brush, *group_brush;
  GtkBox *legend, *wishes, *faults;
};

G_DEFINE_FINAL_TYPE (RwMeshPage, rw_mesh_page, GTK_TYPE_BOX)

static Brush
chosen_brush (RwMeshPage *self)
{
  return gtk_toggle_button_get_active (self->size_brush)    ? BRUSH_SIZE
         : gtk_toggle_button_get_active (self->group_brush) ? BRUSH_GROUP
                                                            : BRUSH_EDGE;
}

/* The wish that a click would make, without its value. */
static gboolean
aim (RwMeshPage *self, RwWish *wish)
{
  const RwScene *scene = rw_view_get_pick_scene (self->desk.view);
  const RwCamera *camera = rw_viewport_get_camera (self->desk.viewport);
  RwPixel pixel;
  RwHit hit;
  if (self->sketch == NULL || scene == NULL
      || !rw_viewport_get_pointer (self->desk.viewport, &pixel)
      || !rw_scene_pick_near (scene, camera, pixel, &hit))
    return FALSE;
  *wish =
      (RwWish){ chosen_brush (self) == BRUSH_SIZE ? RW_WISH_SIZE : RW_WISH_GROUP, hit.point, NULL };
  if (chosen_brush (self) != BRUSH_EDGE)
    return TRUE;
  const RwEdgePiece *piece =
      rw_mesh_sketch_find_piece (self->sketch, hit.point, EDGE_REACH * camera->pixel_size);
  if (piece == NULL || piece->fate == RW_EDGE_LOCKED)
    return FALSE;
  *wish = (RwWish){ piece->fate == RW_EDGE_KEPT ? RW_WISH_DELETE : RW_WISH_KEEP,
                    rw_lerp (piece->ends[0], piece->ends[1], 0.5), NULL };
  return TRUE;
}

static void
show_aim (RwMeshPage *self)
{
  RwWish wish;
  g_autoptr (RwDrawing) drawing =
      aim (self, &wish) ? rw_mesh_sketch_draw_aim (self->sketch, &wish) : NULL;
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HOVER, drawing);
}

/* Marks a field whose text will not do. */
static gboolean
accept (GtkEditable *field, gboolean is_valid)
{
  rw_widget_set_style (field, "error", !is_valid);
  return is_valid;
}

/* The size or name for the next face, or NULL. */
static char *
dup_brush_value (RwMeshPage *self)
{
  GtkEditable *field = chosen_brush (self) == BRUSH_SIZE ? self->local_size : self->group_name;
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (field)));
  g_autoptr (RwArgs) trial = rw_args_new (&rw_operator_mesh);
  gboolean is_valid = field == self->local_size ? rw_args_set (trial, "size", text, NULL)
                                                : *text != '\0' && strchr (text, ';') == NULL;
  return accept (field, is_valid) ? g_steal_pointer (&text) : NULL;
}

/* A second click takes a wish back, and another size replaces the first. */
static void
clicked_cb (RwMeshPage *self)
{
  GArray *wishes = rw_mesh_plan_get_wishes (self->plan);
  RwWish wish;
  if (!aim (self, &wish))
    return;
  gboolean is_edge = wish.kind < RW_WISH_SIZE, repeats = FALSE;
  g_autofree char *value = is_edge ? NULL : dup_brush_value (self);
  if (!is_edge && value == NULL)
    return;
  for (guint i = wishes->len; i-- > 0;)
    {
      const RwWish *old = &g_array_index (wishes, RwWish, i);
      gboolean same_value = g_strcmp0 (old->value, value) == 0;
      if ((is_edge ? old->kind >= RW_WISH_SIZE : old->kind != wish.kind)
          || (wish.kind == RW_WISH_GROUP && !same_value)
          || rw_mesh_sketch_resolve (self->sketch, old)
                 != rw_mesh_sketch_resolve (self->sketch, &wish))
        continue;
      repeats |= same_value;
      g_array_remove_index (wishes, i);
    }
  if (!repeats)
    {
      wish.value = g_steal_pointer (&value);
      g_array_append_val (wishes, wish);
    }
  rw_mesh_plan_update (self->plan);
}

static guint
rank_of (gpointer button)
{
  return GPOINTER_TO_UINT (g_object_get_data (button, RANK));
}

/* A row of text with a button that knows its @rank. */
static void
append_row (RwMeshPage *self, GtkBox *list, const char *text, const char *icon, const char *tooltip,
            guint rank, void (*clicked) (RwMeshPage *, GtkButton *))
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = rw_paragraph_new (text, list == self->faults ? "error" : NULL);
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip, "has-frame", FALSE,
                    "focus-on-click", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  g_object_set_data (G_OBJECT (button), RANK, GUINT_TO_POINTER (rank));
  rw_listen (button, "clicked", clicked, self);
  gtk_widget_set_hexpand (label, TRUE);
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (row), button);
  gtk_box_append (list, row);
}

static void
forget_wish_cb (RwMeshPage *self, GtkButton *button)
{
  GArray *wishes = rw_mesh_plan_get_wishes (self->plan);
  if (rank_of (button) < wishes->len)
    g_array_remove_index (wishes, rank_of (button));
  /* The other rows' ranks are stale until the next forecast. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->wishes), FALSE);
  rw_mesh_plan_update (self->plan);
}

static void
list_wishes (RwMeshPage *self)
{
  const GArray *wishes = rw_mesh_plan_get_wishes (self->plan);
  rw_box_clear (self->wishes);
  gtk_widget_set_sensitive (GTK_WIDGET (self->wishes), TRUE);
  for (guint i = 0; i < wishes->len; i++)
    {
      static const char *const verbs[] = { "keep", "delete", "size ", "in " };
      const RwWish *wish = &g_array_index (wishes, RwWish, i);
      g_autofree char *text =
          g_strdup_printf ("%s %d: %s%s", wish->kind < RW_WISH_SIZE ? "Edge" : "Face",
                           rw_mesh_sketch_resolve (self->sketch, wish) + 1, verbs[wish->kind],
                           wish->value != NULL ? wish->value : "");
      append_row (self, self->wishes, text, "edit-delete-symbolic", "Take this back", i,
                  forget_wish_cb);
    }
}

static void
zoom_to_fault_cb (RwMeshPage *self, GtkButton *button)
{
  const RwScene *scene = rw_view_get_scene (self->desk.view);
  const GArray *lines =
      g_array_index (rw_mesh_plan_get_forecast (self->plan)->faults, RwCadFault, rank_of (button))
          .lines;
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < lines->len; i++)
    rw_box_add (&box, g_array_index (lines, RwVec3, i));
  rw_viewport_set_bounds (self->desk.viewport, scene->bounds, box);
  rw_viewport_fit (self->desk.viewport);
  rw_viewport_set_bounds (self->desk.viewport, scene->bounds, scene->focus);
}

static void
show_faults (RwMeshPage *self, const RwForecast *forecast)
{
  gboolean rims_matter = !gtk_check_button_get_active (self->surface);
  g_autoptr (RwDrawing) drawing = rw_mesh_sketch_draw_faults (self->sketch, rims_matter);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_GHOST, drawing);
  rw_box_clear (self->faults);
  int count = 0;
  for (guint i = 0; i < forecast->faults->len; i++)
    {
      const RwCadFault *fault = &g_array_index (forecast->faults, RwCadFault, i);
      if ((fault->kind == RW_CAD_FAULT_OPEN && !rims_matter) || count++ >= MAX_LISTED_FAULTS)
        continue;
      g_autofree char *text = rw_cad_fault_describe (forecast->adaptation->cad, fault);
      append_row (self, self->faults, text, "zoom-in-symbolic", "Zoom to this fault", i,
                  zoom_to_fault_cb);
    }
  g_autofree char *rest = g_strdup_printf ("and %d more", count - MAX_LISTED_FAULTS);
  if (count > MAX_LISTED_FAULTS)
    gtk_box_append (self->faults, rw_label_new (rest, "error"));
  gtk_widget_set_visible (GTK_WIDGET (self->faults), count > 0);
}

static void
forecast_changed_cb (RwMeshPage *self)
{
  const RwForecast *forecast = rw_mesh_plan_get_forecast (self->plan);
  const GError *error = rw_mesh_plan_get_error (self->plan);
  g_autofree char *cause = error != NULL ? rw_text_message (error->message) : NULL;
  rw_label_show (self->refusal, cause);
  g_clear_pointer (&self->sketch, rw_mesh_sketch_free);
  gtk_widget_set_visible (GTK_WIDGET (self->summary), error == NULL);
  if (forecast == NULL)
    return;
  self->sketch = rw_mesh_sketch_new (forecast);
  /* An earlier mesh of the part would hide some of the part's own edges. */
  gboolean is_covered =
      rw_mesh_plan_uses_cad (self->plan) && !rw_document_shows_cad (self->desk.document);
  g_autoptr (RwDrawing) drawing =
      rw_mesh_sketch_draw (self->sketch, rw_mesh_plan_get_wishes (self->plan),
                           is_covered ? RW_DEPTH_THROUGH : RW_DEPTH_SOLID);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);

  RwTopologyCount before = forecast->adaptation->before, after = forecast->adaptation->after;
  g_autofree char *summary = g_strdup_printf ("Faces %d → %d, edges %d → %d", before.faces,
                                              after.faces, before.edges, after.edges);
  gtk_label_set_text (self->summary, summary);
  list_wishes (self);
  show_faults (self, forecast);
  show_aim (self);
}

static void
meshed_cb (RwMeshPage *self)
{
  const GError *error = rw_mesh_plan_get_error (self->plan);
  const GPtrArray *warnings = rw_mesh_plan_get_warnings (self->plan);
  gtk_widget_hide (GTK_WIDGET (self->desk.notice));
  if (error != NULL)
    {
      g_autoptr (GString) text = g_string_new (error->message);
      g_string_replace (text, "--surface", "“Triangles only”", 0);
      rw_notice_show_error (self->desk.notice, "No mesh was made",
                            &(GError){ error->domain, error->code, text->str });
    }
  else if (warnings->len > 0)
    rw_notice_show_list (self->desk.notice, "Meshed, with warnings", warnings);
  if (error == NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.cancel", NULL);
}

static void
document_changed_cb (RwMeshPage *self)
{
  const char *text = "The model's skin is meshed anew. Groups and loads are kept.";
  if (rw_mesh_plan_uses_cad (self->plan))
    text = "The exact CAD part is meshed.";
  else if (rw_document_get_cad (self->desk.document) != NULL)
    text = "The edited model is meshed anew, with its groups and loads. Undo all edits to mesh the "
           "exact CAD part.";
  gtk_label_set_text (self->source, text);
  rw_mesh_plan_update (self->plan);
}

static gboolean
read_fields (RwMeshPage *self)
{
  RwArgs *args = rw_mesh_plan_get_args (self->plan);
  const char *per_circle = gtk_editable_get_text (self->per_circle);
  rw_args_set (args, "order", gtk_check_button_get_active (self->quadratic) ? "2" : "1", NULL);
  rw_args_set_flag (args, "surface", gtk_check_button_get_active (self->surface), NULL);
  rw_args_set_flag (args, "fill-holes", gtk_check_button_get_active (self->fill_holes), NULL);
  g_autoptr (GError) error = NULL;
  if (accept (self->size, rw_args_set (args, "size", gtk_editable_get_text (self->size), &error)))
    accept (self->per_circle,
            rw_args_set (args, "per-circle", *per_circle != '\0' ? per_circle : NULL, &error));
  rw_label_show (self->refusal, error != NULL ? error->message : NULL);
  return error == NULL;
}

static void
field_changed_cb (RwMeshPage *self)
{
  if (self->is_filling || !read_fields (self))
    return;
  self->is_filling = TRUE;
  gtk_range_set_value (self->slider,
                       log10 (rw_args_number (rw_mesh_plan_get_args (self->plan), "size")));
  self->is_filling = FALSE;
  rw_mesh_plan_update (self->plan);
}

static void
slider_moved_cb (RwMeshPage *self)
{
  if (self->is_filling)
    return;
  g_autofree char *rounded = rw_text_number ("%.1e", pow (10, gtk_range_get_value (self->slider)));
  g_autofree char *text = rw_text_number ("%g", g_ascii_strtod (rounded, NULL));
  self->is_filling = TRUE;
  gtk_editable_set_text (self->size, text);
  self->is_filling = FALSE;
  if (read_fields (self))
    rw_mesh_plan_update (self->plan);
}

static void
run (GtkWidget *page)
{
  if (read_fields (RW_MESH_PAGE (page)))
    rw_mesh_plan_run (RW_MESH_PAGE (page)->plan);
}

static void
rw_mesh_page_dispose (GObject *object)
{
  RwMeshPage *self = RW_MESH_PAGE (object);
  g_autoptr (RwViewport) viewport = g_steal_pointer (&self->desk.viewport);
  g_autoptr (RwDocument) document = g_steal_pointer (&self->desk.document);
  if (viewport != NULL)
    {
      self->is_filling = TRUE;
      rw_viewport_set_layer (viewport, RW_LAYER_HOVER, NULL);
      rw_viewport_set_layer (viewport, RW_LAYER_GHOST, NULL);
      rw_mesh_plan_stop (self->plan);
    }
  g_clear_pointer (&self->sketch, rw_mesh_sketch_free);
  G_OBJECT_CLASS (rw_mesh_page_parent_class)->dispose (object);
}

static void
rw_mesh_page_class_init (RwMeshPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = rw_mesh_page_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/mesh/rw-mesh-page.ui");
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, source);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, summary);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, refusal);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, size);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, per_circle);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, local_size);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, group_name);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, slider);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, quadratic);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, surface);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, fill_holes);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, size_brush);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, group_brush);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, legend);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, wishes);
  gtk_widget_class_bind_template_child (widget_class, RwMeshPage, faults);
  gtk_widget_class_bind_template_callback (widget_class, field_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, slider_moved_cb);
  gtk_widget_class_bind_template_callback (widget_class, run);
}

static void
rw_mesh_page_init (RwMeshPage *self)
{
  const RwColour colours[] = { RW_COLOUR_KEPT, RW_COLOUR_DELETED, RW_COLOUR_LOCKED };
  static const char *const names[] = { "Kept", "Deleted", "Locked" };
  self->is_filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      GtkWidget *label = rw_label_new (names[i], NULL);
      gtk_widget_set_hexpand (label, TRUE);
      gtk_box_append (self->legend, rw_chip_new (colours[i], 1));
      gtk_box_append (self->legend, label);
    }
}

static gboolean
is_quadratic (const RwMesh *mesh)
{
  RW_FOREACH_CELL (mesh, cell)
    if (mesh->cells[cell].kind == RW_CELL_TET10 || mesh->cells[cell].kind == RW_CELL_TRI6)
      return TRUE;
  return FALSE;
}

static void
fill_fields (RwMeshPage *self)
{
  const RwArgs *args = rw_mesh_plan_get_args (self->plan);
  const RwMesh *mesh = rw_document_get_model (self->desk.document)->mesh;
  double size = rw_args_number (args, "size"),
         top = log10 (fmax (rw_box_diagonal (rw_mesh_bounds (mesh)), 1e-30) / 4);
  g_autofree char *text = rw_text_number ("%.10g", size);
  g_autofree char *finer = rw_text_number ("%.2g", size / 3);
  gtk_range_set_range (self->slider, top - 2, top);
  gtk_editable_set_text (self->size, text);
  gtk_editable_set_text (self->local_size, finer);
  gtk_editable_set_text (self->per_circle,
                         rw_args_has (args, "per-circle") ? rw_args_text (args, "per-circle") : "");
  gtk_check_button_set_active (self->quadratic, is_quadratic (mesh));
  gtk_check_button_set_active (self->surface, rw_args_flag (args, "surface"));
  gtk_check_button_set_active (self->fill_holes, rw_args_flag (args, "fill-holes"));
  self->is_filling = FALSE;
  field_changed_cb (self);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwMeshPage *self = g_object_new (RW_TYPE_MESH_PAGE, NULL);
  self->desk = *desk;
  self->plan = rw_mesh_plan_of (desk->document);
  g_object_ref (desk->viewport);
  g_object_ref (desk->document);
  rw_listen (self->plan, "changed", forecast_changed_cb, self);
  rw_listen (self->plan, "meshed", meshed_cb, self);
  rw_listen (desk->document, "changed", document_changed_cb, self);
  rw_listen (desk->viewport, "pointed", show_aim, self);
  rw_listen (desk->viewport, "camera-changed", show_aim, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  fill_fields (self);
  document_changed_cb (self);
  return GTK_WIDGET (self);
}

const RwMode rw_mesh_mode = {
  .name = "mesh", .title = "Mesh", .key = "<Shift>m", .new_page = new_page, .apply = run
};
