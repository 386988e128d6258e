#include "ui/groups/rw-choice-card.h"
#include "ui/groups/rw-group-modes.h"
#include "ui/groups/rw-histogram-chart.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define RW_TYPE_QUALITY_PAGE (rw_quality_page_get_type ())
G_DECLARE_FINAL_TYPE (RwQualityPage, rw_quality_page, RW, QUALITY_PAGE, GtkBox)

struct _RwQualityPage
{
  GtkBox parent_instance;
  RwDesk desk;
  GtkLabel *summary, *reading;
  RwHistogramChart *chart;
  RwChoiceCard *card;
  RwHistogram histogram;
  const RwColouring *former_colouring;
  int former_tint;
};

G_DEFINE_FINAL_TYPE (RwQualityPage, rw_quality_page, GTK_TYPE_BOX)

typedef struct
{
  RwDocument *document;
  RwQualityPage *page; /* NULL once it has gone. */
  const RwModel *model;
  RwHistogram histogram;
} Count;

static void
show_reading (RwQualityPage *self)
{
  RwBars bars = rw_histogram_chart_get_pointed (self->chart);
  if (bars.first == RW_NONE)
    {
      gtk_label_set_text (self->reading, "Click a bar, or drag across several");
      return;
    }
  gint64 count = 0;
  for (int bar = bars.first; bar <= bars.last; bar++)
    count += self->histogram.counts[bar];
  g_autofree char *low = rw_text_number ("%g", rw_histogram_floor (bars.first));
  g_autofree char *high = rw_text_number ("%g", fmin (rw_histogram_floor (bars.last + 1), 1));
  g_autofree char *elements = rw_text_count (count, "element");
  g_autofree char *text = bars.first == 0
                              ? g_strdup_printf ("Q below %s: %s", high, elements)
                              : g_strdup_printf ("Q from %s to %s: %s", low, high, elements);
  gtk_label_set_text (self->reading, text);
}

static void
bars_taken_cb (RwQualityPage *self)
{
  RwBars bars = rw_histogram_chart_get_taken (self->chart);
  rw_choice_request (rw_choice_card_get_choice (self->card),
                     (RwRequest){ .way = RW_WAY_QUALITY,
                                  .how = RW_COMBINE_REPLACE,
                                  .sort = RW_N_SORTS,
                                  .low = rw_histogram_floor (bars.first),
                                  .high = rw_histogram_floor (bars.last + 1) });
}

static void
count_begin (gpointer data)
{
  Count *count = data;
  count->model = rw_document_withhold_preview (count->document);
}

static void
count_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Count *count = data;
  count->histogram = rw_histogram_of (count->model);
}

static void
count_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  const Count *count = data;
  RwQualityPage *self = count->page;
  if (self == NULL)
    return;
  const RwQuality *quality = &count->histogram.quality;
  g_autofree char *elements = rw_text_count (quality->count, "element");
  g_autofree char *worst = rw_text_number ("%.3f", quality->worst);
  g_autofree char *mean = rw_text_number ("%.3f", quality->mean);
  g_autofree char *text = g_strdup_printf ("%s · worst Q %s · mean %s", elements, worst, mean);
  gtk_label_set_text (self->summary, text);
  self->histogram = count->histogram;
  rw_histogram_chart_show (self->chart, &self->histogram);
}

static void
count_free (gpointer data)
{
  Count *count = data;
  g_clear_weak_pointer (&count->page);
  g_object_unref (count->document);
  g_free (count);
}

static void
request_count (RwQualityPage *self)
{
  static const RwJobKind counting = { "Rating elements", FALSE,     count_begin,
                                      count_work,        count_end, count_free };
  Count *count = g_new0 (Count, 1);
  count->document = g_object_ref (self->desk.document);
  g_set_weak_pointer (&count->page, self);
  rw_job_queue_add (rw_document_get_jobs (count->document), &counting, count);
}

/* The model gets its colours back, unless the user has chosen others or the window is closing. */
static void
rw_quality_page_unroot (GtkWidget *widget)
{
  RwQualityPage *self = RW_QUALITY_PAGE (widget);
  gboolean restores = gtk_widget_get_visible (GTK_WIDGET (gtk_widget_get_root (widget)))
                      && rw_view_get_colouring (self->desk.view) == &rw_colouring_by_quality;
  GTK_WIDGET_CLASS (rw_quality_page_parent_class)->unroot (widget);
  if (restores && self->former_colouring != &rw_colouring_by_quality)
    rw_view_set_tint (self->desk.view, self->former_tint);
}

static void
rw_quality_page_class_init (RwQualityPageClass *klass)
{
  GTK_WIDGET_CLASS (klass)->unroot = rw_quality_page_unroot;
}

static void
rw_quality_page_init (RwQualityPage *self)
{
  self->summary = GTK_LABEL (rw_label_new ("", "detail"));
  self->reading = GTK_LABEL (rw_label_new ("", "table"));
  self->chart = g_object_new (RW_TYPE_HISTOGRAM_CHART, NULL);
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->summary));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->chart));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->reading));
  rw_listen (self->chart, "taken", bars_taken_cb, self);
  rw_listen (self->chart, "pointed", show_reading, self);
  g_signal_connect (self->chart, "map", G_CALLBACK (gtk_widget_grab_focus), NULL);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwQualityPage *self = g_object_new (RW_TYPE_QUALITY_PAGE, NULL);
  self->desk = *desk;
  self->card = rw_choice_card_new (desk, "POOR");
  self->former_colouring = rw_view_get_colouring (desk->view);
  self->former_tint = rw_view_get_tint (desk->view);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->card));
  rw_view_set_colouring (desk->view, &rw_colouring_by_quality);
  rw_listen (desk->document, "changed", request_count, self);
  request_count (self);
  return GTK_WIDGET (self);
}

static void
apply (GtkWidget *page)
{
  rw_choice_card_apply (RW_QUALITY_PAGE (page)->card);
}

const RwMode rw_quality_mode = {
  .name = "quality", .title = "Quality", .key = "<Shift>q", .new_page = new_page, .apply = apply
};
