#include "ui/rw-progress.h"

#include "ui/rw-signal.h"

#define TICK_MS 250
#define QUIET_TICKS 2

struct _RwProgress
{
  GtkBox parent_instance;
  GtkLabel *title;
  GtkProgressBar *bar;
  GtkWidget *stop;
  RwJobQueue *jobs; /* Borrowed. */
  guint tick_source;
  int ticks;
};

G_DEFINE_FINAL_TYPE (RwProgress, rw_progress, GTK_TYPE_BOX)

static gboolean
tick_cb (gpointer data)
{
  RwProgress *self = data;
  double fraction = -1;
  const RwJobKind *kind = rw_job_queue_peek (self->jobs, &fraction);
  if (++self->ticks < QUIET_TICKS || kind == NULL || kind->title == NULL)
    return G_SOURCE_CONTINUE;
  gtk_label_set_text (self->title, kind->title);
  if (fraction > 0)
    gtk_progress_bar_set_fraction (self->bar, fraction);
  else
    gtk_progress_bar_pulse (self->bar);
  gtk_widget_set_visible (self->stop, kind->stoppable);
  gtk_widget_show (GTK_WIDGET (self));
  return G_SOURCE_CONTINUE;
}

static void
jobs_changed_cb (RwProgress *self)
{
  if (!rw_job_queue_is_busy (self->jobs))
    {
      g_clear_handle_id (&self->tick_source, g_source_remove);
      gtk_widget_hide (GTK_WIDGET (self));
    }
  else if (self->tick_source == 0)
    {
      self->ticks = 0;
      self->tick_source = g_timeout_add (TICK_MS, tick_cb, self);
    }
}

void
rw_progress_bind (RwProgress *self, RwJobQueue *jobs)
{
  self->jobs = jobs;
  rw_listen (jobs, "changed", jobs_changed_cb, self);
}

static void
rw_progress_dispose (GObject *object)
{
  g_clear_handle_id (&RW_PROGRESS (object)->tick_source, g_source_remove);
  G_OBJECT_CLASS (rw_progress_parent_class)->dispose (object);
}

static void
rw_progress_class_init (RwProgressClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = rw_progress_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-progress.ui");
  gtk_widget_class_bind_template_child (widget_class, RwProgress, title);
  gtk_widget_class_bind_template_child (widget_class, RwProgress, bar);
  gtk_widget_class_bind_template_child (widget_class, RwProgress, stop);
}

static void
rw_progress_init (RwProgress *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
