#include "ui/idealize/rw-ideal-cards.h"

#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

enum
{
  MOST_LISTED_PARTS = 100,
  MOST_NAMED_PARTS = 4
};

char *
rw_ideal_dup_summary (const RwIdealization *account)
{
  GString *text = g_string_new (NULL);
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    {
      int count = 0;
      for (int i = 0; i < (int) account->parts->len; i++)
        count += rw_ideal_part (account, i)->kind == kind;
      g_autofree char *words = rw_text_count (count, rw_domain_kind_name (kind));
      if (count > 0)
        g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", words);
    }
  return g_string_free (text, FALSE);
}

char *
rw_ideal_dup_step_text (RwIdealStage stage)
{
  const GArray *steps = stage.account->constructions->pdata[stage.variant];
  GString *text = g_string_new (NULL);
  int count = 0;
  guint kinds = 0;
  g_string_printf (text, "Step %d of %d adds", stage.step + 1, rw_ideal_stage_count_steps (stage));
  for (guint i = 0; i < steps->len; i++)
    if (rw_index_at (steps, i) == stage.step && count++ < MOST_NAMED_PARTS)
      g_string_append_printf (text, "%s part %u", count > 1 ? "," : "", i + 1);
  if (count > MOST_NAMED_PARTS)
    g_string_append_printf (text, " and %d more", count - MOST_NAMED_PARTS);
  for (guint i = 0; i < stage.account->interfaces->len; i++)
    {
      const RwInterface *interface = &g_array_index (stage.account->interfaces, RwInterface, i);
      int step =
          MAX (rw_index_at (steps, interface->parts[0]), rw_index_at (steps, interface->parts[1]));
      if (step != stage.step || (kinds >> interface->kind & 1))
        continue;
      g_string_append_printf (text, "%s %s", kinds == 0 ? ":" : ";",
                              rw_contact_kind_name (interface->kind));
      kinds |= 1U << interface->kind;
    }
  return g_string_free (text, FALSE);
}

static void
draw_ramp (GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
           gpointer data G_GNUC_UNUSED)
{
  for (int x = 0; x < width; x++)
    {
      rw_cairo_set_colour (cr, rw_colour_ramp ((double) x / width));
      cairo_rectangle (cr, x, height / 4.0, 1, height / 2.0);
      cairo_fill (cr);
    }
}

GtkWidget *
rw_ideal_scale_new (const RwIdealization *account)
{
  double range[2];
  if (!rw_ideal_thickness_range (account, range))
    return NULL;
  g_autofree char *low = rw_text_number ("%.4g", range[0]);
  g_autofree char *high = rw_text_number ("%.4g", range[1]);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append (GTK_BOX (row), gtk_label_new ("Thickness"));
  gtk_box_append (GTK_BOX (row), gtk_label_new (low));
  if (range[1] - range[0] <= 1e-3 * range[1])
    return row;
  GtkWidget *ramp = g_object_new (GTK_TYPE_DRAWING_AREA, "hexpand", TRUE, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (ramp), draw_ramp, NULL, NULL);
  gtk_box_append (GTK_BOX (row), ramp);
  gtk_box_append (GTK_BOX (row), gtk_label_new (high));
  return row;
}

static GtkWidget *
create_chip (const RwIdealPart *part)
{
  static const int dimensions[] = { 2, 1, 3 };
  return rw_chip_new (rw_colour_of_ideal_part (part), dimensions[part->kind]);
}

GtkWidget *
rw_ideal_key_new (void)
{
  static const struct
  {
    const char *name;
    RwIdealPart like;
  } classes[] = { { "Shell", { .kind = RW_DOMAIN_SHELL, .ratio = RW_CLEAR_RATIO } },
                  { "Stout", { .kind = RW_DOMAIN_SHELL } },
                  { "Beam", { .kind = RW_DOMAIN_BEAM } },
                  { "Solid", { .kind = RW_DOMAIN_SOLID } } };
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  for (gsize i = 0; i < G_N_ELEMENTS (classes); i++)
    {
      gtk_box_append (GTK_BOX (row), create_chip (&classes[i].like));
      gtk_box_append (GTK_BOX (row), gtk_label_new (classes[i].name));
    }
  return row;
}

static GtkWidget *
create_part_row (const RwIdealPart *part, int index)
{
  g_autofree char *text = rw_ideal_part_describe (part);
  g_autofree char *title = g_strdup_printf ("%d. %s", index + 1, text);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *words =
      g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
  gtk_box_append (GTK_BOX (words), rw_paragraph_new (title, NULL));
  gtk_box_append (GTK_BOX (words), rw_paragraph_new (part->reason, "dim-label"));
  gtk_box_append (GTK_BOX (row), create_chip (part));
  gtk_box_append (GTK_BOX (row), words);
  return row;
}

void
rw_ideal_cards_append (GtkBox *box, const RwIdealization *account)
{
  GtkWidget *masses = rw_card_new (GTK_ORIENTATION_VERTICAL);
  GtkWidget *parts = rw_card_new (GTK_ORIENTATION_VERTICAL);
  g_auto (GStrv) lines = rw_idealization_compare (account);
  for (char **line = lines; *line != NULL; line += 2)
    {
      g_autofree char *text = g_strdup_printf ("%s: %s", line[0], line[1]);
      gtk_box_append (GTK_BOX (masses), rw_paragraph_new (text, "caption"));
    }
  for (int i = 0; i < MIN ((int) account->parts->len, MOST_LISTED_PARTS); i++)
    gtk_box_append (GTK_BOX (parts), create_part_row (rw_ideal_part (account, i), i));
  if (account->parts->len > MOST_LISTED_PARTS)
    {
      g_autofree char *rest = rw_text_count (account->parts->len - MOST_LISTED_PARTS, "more part");
      gtk_box_append (GTK_BOX (parts), rw_label_new (rest, "dim-label"));
    }
  gtk_box_append (box, masses);
  gtk_box_append (box, parts);
}
