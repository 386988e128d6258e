#include "ui/rw-legend.h"

#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define MAX_ROWS 12
#define MAX_NAME_CHARS 22

static void
draw_ramp (GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
           gpointer unused G_GNUC_UNUSED)
{
  for (int x = 0; x < width; x++)
    {
      rw_cairo_set_colour (cr, rw_colour_ramp ((x + 0.5) / width));
      cairo_rectangle (cr, x, 0, 1, height);
      cairo_fill (cr);
    }
}

static void
add_scale (GtkBox *box, const RwColouring *colouring)
{
  GtkWidget *ramp =
      g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", 150, "content-height", 10, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (ramp), draw_ramp, NULL, NULL);
  gtk_box_append (box, rw_label_new (colouring->title, NULL));
  gtk_box_append (box, ramp);
  gtk_box_append (box, gtk_center_box_new ());
  GtkCenterBox *ends = GTK_CENTER_BOX (gtk_widget_get_last_child (GTK_WIDGET (box)));
  gtk_center_box_set_start_widget (ends, gtk_label_new (colouring->low));
  gtk_center_box_set_end_widget (ends, gtk_label_new (colouring->high));
}

static void
add_row (GtkBox *box, GtkWidget *chip, const char *text)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *name = rw_label_new (text, NULL);
  gtk_label_set_max_width_chars (GTK_LABEL (name), MAX_NAME_CHARS);
  gtk_box_append (GTK_BOX (row), chip);
  gtk_box_append (GTK_BOX (row), name);
  gtk_box_append (box, row);
}

static void
add_group (GtkBox *box, const RwScene *scene, int index)
{
  const RwGroup *group = rw_groups_get (scene->groups, index);
  add_row (box,
           rw_chip_new (g_array_index (scene->swatches, RwSwatch, index).colour, group->dimension),
           group->name);
}

static void
add_shapes (GtkBox *box, const RwTint *tint)
{
  gtk_box_append (box, rw_label_new (tint->title, NULL));
  for (RwSurfaceKind kind = 0; kind <= RW_SURFACE_FREEFORM; kind++)
    {
      int count = rw_shape_map_count (tint->shapes, kind);
      g_autofree char *text = g_strdup_printf ("%s (%d)", rw_surface_kind_name (kind), count);
      if (count > 0)
        add_row (box, rw_chip_new (rw_colour_of_shape (kind, 0), 2), text);
    }
}

static void
add_tint (GtkBox *box, const RwTint *tint)
{
  if (tint->materials == NULL)
    {
      g_autofree char *low = rw_text_number ("%.4g", tint->low);
      g_autofree char *high = rw_text_number ("%.4g", tint->high);
      add_scale (box, &(RwColouring){ .title = tint->title, .low = low, .high = high });
      return;
    }
  gtk_box_append (box, rw_label_new (tint->title, NULL));
  for (int i = 0; i < MIN ((int) tint->materials->len, MAX_ROWS); i++)
    add_row (box, rw_chip_new (rw_colour_of_body (i), 3), g_ptr_array_index (tint->materials, i));
  g_autofree char *rest = rw_text_count ((gint64) tint->materials->len - MAX_ROWS, "other");
  if (tint->materials->len > MAX_ROWS)
    gtk_box_append (box, rw_label_new (rest, "dim-label"));
}

/* Of many groups the last are listed, since edits add theirs there. */
static void
add_groups (GtkBox *box, const RwScene *scene)
{
  guint count = scene->seen_groups->len, first = count > MAX_ROWS ? count - MAX_ROWS + 1 : 0;
  for (guint i = first; i < count; i++)
    add_group (box, scene, g_array_index (scene->seen_groups, int, i));
  g_autofree char *rest = rw_text_count (first, "other group");
  if (first > 0)
    gtk_box_append (box, rw_label_new (rest, "dim-label"));
}

void
rw_legend_fill (GtkBox *box, RwView *view)
{
  const RwScene *scene = rw_view_get_scene (view);
  rw_box_clear (box);
  if (rw_view_get_colouring (view) != NULL)
    add_scale (box, rw_view_get_colouring (view));
  else if (scene->tint != NULL && scene->tint->shapes != NULL)
    add_shapes (box, scene->tint);
  else if (scene->tint != NULL)
    add_tint (box, scene->tint);
  else
    add_groups (box, scene);
  for (RwSign sign = 0; sign < RW_N_SIGNS; sign++)
    if (scene->seen_signs & 1U << sign)
      add_row (box, rw_sign_chip_new (sign), rw_sign_title (sign));
  gtk_widget_set_visible (GTK_WIDGET (box), gtk_widget_get_first_child (GTK_WIDGET (box)) != NULL);
}
