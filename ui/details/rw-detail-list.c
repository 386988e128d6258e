#include "ui/details/rw-detail-list.h"

#include "render/rw-detail-signs.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

typedef struct
{
  RwDetailKind kind;
  GtkCheckButton *check;
  GtkLabel *note; /* NULL for one that must stay, and says so. */
} Row;

struct _RwDetailList
{
  GtkBox parent_instance;
  GArray *rows; /* Row, by detail. */
  GtkCheckButton *headings[RW_N_DETAIL_KINDS];
  RwDetailAim pointed;
  gboolean is_ticking;
};

G_DEFINE_FINAL_TYPE (RwDetailList, rw_detail_list, GTK_TYPE_BOX)

static guint pointed_signal, toggled_signal, recalled_signal;

static const RwDetailAim nothing = { RW_NONE, RW_NONE };

static Row *
row_at (RwDetailList *self, guint index)
{
  return &g_array_index (self->rows, Row, index);
}

static void
point_at (RwDetailList *self, gpointer source)
{
  self->pointed =
      source != NULL ? *(const RwDetailAim *) g_object_get_data (source, "aim") : nothing;
  g_signal_emit (self, pointed_signal, 0);
}

static void
motion_cb (RwDetailList *self, GParamSpec *spec G_GNUC_UNUSED, GtkEventControllerMotion *motion)
{
  point_at (self, gtk_event_controller_motion_contains_pointer (motion)
                      ? gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (motion))
                      : NULL);
}

static void
recall_cb (RwDetailList *self, GtkWidget *button)
{
  point_at (self, gtk_widget_get_parent (button));
  g_signal_emit (self, recalled_signal, 0);
}

static void
watch (RwDetailList *self, GtkWidget *row, RwDetailAim aim)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  g_object_set_data_full (G_OBJECT (row), "aim", g_memdup2 (&aim, sizeof aim), g_free);
  rw_listen (motion, "notify::contains-pointer", motion_cb, self);
  gtk_widget_add_controller (row, motion);
}

static void
row_toggled_cb (RwDetailList *self)
{
  if (!self->is_ticking)
    g_signal_emit (self, toggled_signal, 0);
}

static void
heading_toggled_cb (RwDetailList *self, GtkCheckButton *heading)
{
  if (self->is_ticking)
    return;
  self->is_ticking = TRUE;
  for (guint i = 0; i < self->rows->len; i++)
    if (self->headings[row_at (self, i)->kind] == heading && row_at (self, i)->note != NULL)
      gtk_check_button_set_active (row_at (self, i)->check, gtk_check_button_get_active (heading));
  self->is_ticking = FALSE;
  g_signal_emit (self, toggled_signal, 0);
}

static GtkWidget *
create_check (const char *label)
{
  return g_object_new (GTK_TYPE_CHECK_BUTTON, "label", label, "focus-on-click", FALSE, "hexpand",
                       TRUE, NULL);
}

static GtkWidget *
add_card (RwDetailList *self, RwDetailKind kind)
{
  static const char *const titles[] = { "Through holes", "Blind holes", "Bosses",  "Ribs",
                                        "Pockets",       "Fillets",     "Chamfers" };
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL),
            *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6),
            *heading = create_check (titles[kind]);
  self->headings[kind] = GTK_CHECK_BUTTON (heading);
  gtk_widget_add_css_class (heading, "heading");
  rw_listen (heading, "toggled", heading_toggled_cb, self);
  gtk_box_append (GTK_BOX (line), heading);
  gtk_box_append (GTK_BOX (line), rw_chip_new (rw_colour_of_detail (kind), 3));
  gtk_box_append (GTK_BOX (card), line);
  gtk_box_append (GTK_BOX (self), card);
  return card;
}

static GtkWidget *
create_row (RwDetailList *self, const RwDetail *detail)
{
  g_autofree char *name = rw_detail_describe (detail->kind, detail->size, detail->at);
  g_autofree char *duty = g_utf8_make_valid (detail->duty != NULL ? detail->duty : "", -1);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                 "margin-start", 12, NULL);
  /* The heading names the kind. */
  GtkWidget *check = create_check (name + strlen (rw_detail_kind_name (detail->kind)) + 1),
            *note = rw_paragraph_new (duty, "caption");
  Row row = { detail->kind, GTK_CHECK_BUTTON (check),
              detail->duty == NULL ? GTK_LABEL (note) : NULL };
  gtk_widget_set_sensitive (check, detail->duty == NULL);
  g_object_set (note, "visible", detail->duty != NULL, "margin-start", 26, NULL);
  rw_listen (check, "toggled", row_toggled_cb, self);
  gtk_box_append (GTK_BOX (box), check);
  gtk_box_append (GTK_BOX (box), note);
  watch (self, box, (RwDetailAim){ (int) self->rows->len, RW_NONE });
  g_array_append_val (self->rows, row);
  return box;
}

static void
add_removed (RwDetailList *self, const GPtrArray *subdomains)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (card), rw_label_new ("Removed", "heading"));
  for (guint i = 0; i < subdomains->len; i++)
    {
      const RwSubdomain *own = subdomains->pdata[i];
      g_autofree char *name = rw_detail_describe (own->kind, own->size, own->at);
      GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6),
                *label = rw_label_new (name, NULL);
      GtkWidget *button =
          g_object_new (GTK_TYPE_BUTTON, "icon-name", "edit-undo-symbolic", "tooltip-text",
                        "Put it back", "has-frame", FALSE, "focus-on-click", FALSE, NULL);
      gtk_widget_set_hexpand (label, TRUE);
      rw_listen (button, "clicked", recall_cb, self);
      gtk_box_append (GTK_BOX (row), rw_chip_new (rw_colour_of_detail (own->kind), 1));
      gtk_box_append (GTK_BOX (row), label);
      gtk_box_append (GTK_BOX (row), button);
      watch (self, row, (RwDetailAim){ RW_NONE, (int) i });
      gtk_box_append (GTK_BOX (card), row);
    }
  gtk_box_append (GTK_BOX (self), card);
}

void
rw_detail_list_fill (RwDetailList *self, const RwDetails *details, const GPtrArray *subdomains)
{
  GtkWidget *card = NULL;
  g_array_set_size (self->rows, 0);
  memset (self->headings, 0, sizeof self->headings);
  rw_box_clear (GTK_BOX (self));
  self->pointed = nothing;
  for (int i = 0; details != NULL && i < rw_details_count (details); i++)
    {
      const RwDetail *detail = rw_details_get (details, i);
      if (self->headings[detail->kind] == NULL)
        card = add_card (self, detail->kind);
      gtk_box_append (GTK_BOX (card), create_row (self, detail));
    }
  if (subdomains != NULL && subdomains->len > 0)
    add_removed (self, subdomains);
}

gboolean
rw_detail_list_is_ticked (RwDetailList *self, int detail)
{
  return gtk_check_button_get_active (row_at (self, detail)->check);
}

void
rw_detail_list_tick (RwDetailList *self, const gboolean *ticked)
{
  int counts[RW_N_DETAIL_KINDS][2] = { 0 };
  self->is_ticking = TRUE;
  for (guint i = 0; i < self->rows->len; i++)
    if (row_at (self, i)->note != NULL)
      {
        gtk_check_button_set_active (row_at (self, i)->check, ticked[i]);
        counts[row_at (self, i)->kind][ticked[i] != FALSE]++;
      }
  for (int kind = 0; kind < RW_N_DETAIL_KINDS; kind++)
    if (self->headings[kind] != NULL)
      g_object_set (self->headings[kind], "active",
                    counts[kind][TRUE] > 0 && counts[kind][FALSE] == 0, "inconsistent",
                    counts[kind][TRUE] > 0 && counts[kind][FALSE] > 0, NULL);
  self->is_ticking = FALSE;
}

static char *
note_on (const RwFate *fate)
{
  g_autofree char *percent = rw_text_percent (fate->influence);
  if (fate->reason != NULL)
    {
      g_autofree char *reason = g_utf8_make_valid (fate->reason, -1);
      return g_strconcat ("Stays. ", reason, NULL);
    }
  if (fate->is_held)
    return g_strdup ("Goes with the detail that holds it");
  return isnan (fate->influence) ? NULL : g_strconcat ("Influence ", percent, NULL);
}

void
rw_detail_list_annotate (RwDetailList *self, const RwRemoval *removal)
{
  for (guint i = 0; i < self->rows->len; i++)
    {
      g_autofree char *note = removal != NULL && i < removal->fates->len
                                  ? note_on (&g_array_index (removal->fates, RwFate, i))
                                  : NULL;
      if (row_at (self, i)->note != NULL)
        rw_label_show (row_at (self, i)->note, note);
    }
}

RwDetailAim
rw_detail_list_get_pointed (RwDetailList *self)
{
  return self->pointed;
}

GtkWidget *
rw_detail_list_new (void)
{
  return g_object_new (RW_TYPE_DETAIL_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                       NULL);
}

static void
rw_detail_list_finalize (GObject *object)
{
  g_array_unref (RW_DETAIL_LIST (object)->rows);
  G_OBJECT_CLASS (rw_detail_list_parent_class)->finalize (object);
}

static void
rw_detail_list_class_init (RwDetailListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_detail_list_finalize;
  pointed_signal = rw_signal_new (klass, "pointed");
  toggled_signal = rw_signal_new (klass, "toggled");
  recalled_signal = rw_signal_new (klass, "recalled");
}

static void
rw_detail_list_init (RwDetailList *self)
{
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  self->pointed = nothing;
}
