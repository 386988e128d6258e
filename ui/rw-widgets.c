#include "ui/rw-widgets.h"

#define CHIP_SIZE 14

GtkWidget *
rw_label_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                   PANGO_ELLIPSIZE_END, NULL);
  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

GtkWidget *
rw_paragraph_new (const char *text, const char *style)
{
  GtkWidget *label = rw_label_new (text, style);
  g_object_set (label, "ellipsize", PANGO_ELLIPSIZE_NONE, "wrap", TRUE, "wrap-mode",
                PANGO_WRAP_WORD_CHAR, NULL);
  return label;
}

void
rw_label_show (GtkLabel *label, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  gtk_label_set_text (label, valid);
  gtk_widget_set_visible (GTK_WIDGET (label), text != NULL);
}

GtkWidget *
rw_card_new (GtkOrientation orientation)
{
  GtkWidget *card = gtk_box_new (orientation, 6);
  gtk_widget_add_css_class (card, "card");
  gtk_widget_add_css_class (card, "padded");
  return card;
}

void
rw_menu_append (GMenu *menu, const char *text, const char *action, int target)
{
  /* One underscore would mark a mnemonic. */
  g_autoptr (GString) label = g_string_new (text);
  g_string_replace (label, "_", "__", 0);
  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, action, "i", target);
  g_menu_append_item (menu, item);
}

void
rw_box_clear (GtkBox *box)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL;)
    gtk_box_remove (box, child);
}

void
rw_widget_set_style (gpointer widget, const char *style, gboolean set)
{
  if (set)
    gtk_widget_add_css_class (widget, style);
  else
    gtk_widget_remove_css_class (widget, style);
}

void
rw_cairo_set_colour (cairo_t *cr, RwColour colour)
{
  cairo_set_source_rgba (cr, colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0,
                         colour.alpha / 255.0);
}

typedef struct
{
  RwColour colour;
  int dimension;
} Chip;

static void
draw_chip (GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height, gpointer data)
{
  const Chip *chip = data;
  if (chip->dimension == 0)
    cairo_arc (cr, width / 2.0, height / 2.0, 4.5, 0, 2 * G_PI);
  else if (chip->dimension == 1)
    cairo_rectangle (cr, 0.5, height / 2.0 - 2.5, width - 1, 4);
  else if (chip->dimension == 2)
    {
      cairo_move_to (cr, width / 2.0, 0.5);
      cairo_line_to (cr, width - 0.5, height - 1.5);
      cairo_line_to (cr, 0.5, height - 1.5);
      cairo_close_path (cr);
    }
  else
    cairo_rectangle (cr, 0.5, 0.5, width - 1, height - 1);
  rw_cairo_set_colour (cr, chip->colour);
  cairo_fill_preserve (cr);
  rw_cairo_set_colour (cr, rw_colour_mix (chip->colour, rw_colour (0, 1), 0.3));
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
}

GtkWidget *
rw_chip_new (RwColour colour, int dimension)
{
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", CHIP_SIZE,
                                  "content-height", CHIP_SIZE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw_chip,
                                  g_memdup2 (&(Chip){ colour, dimension }, sizeof (Chip)), g_free);
  return area;
}

GtkWidget *
rw_sign_chip_new (RwSign sign)
{
  gboolean pushes = sign == RW_SIGN_PRESSURE || sign == RW_SIGN_FORCE || sign == RW_SIGN_BODY_LOAD;
  const char *shape = sign == RW_SIGN_SUPPORT ? "▲" : "◆";
  RwColour colour = rw_sign_colour (sign);
  g_autoptr (PangoAttrList) style = pango_attr_list_new ();
  pango_attr_list_insert (
      style, pango_attr_foreground_new (257 * colour.red, 257 * colour.green, 257 * colour.blue));
  pango_attr_list_insert (style, pango_attr_weight_new (PANGO_WEIGHT_BOLD));
  return g_object_new (GTK_TYPE_LABEL, "label", pushes ? "➜" : shape, "attributes", style,
                       "width-request", CHIP_SIZE, NULL);
}
