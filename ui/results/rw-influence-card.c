#include "ui/results/rw-influence-card.h"

#include "core/influence/rw-influence.h"
#include "ui/results/rw-study.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* Past this, a local problem takes longer than one waits for a preview. */
#define MAX_ELEMENTS 30000

/* Bounds farther apart than this are shown in place of the estimate. */
#define VAGUE_RATIO 1.5
#define NEGLIGIBLE 1e-3

#define RW_TYPE_INFLUENCE_CARD (rw_influence_card_get_type ())
G_DECLARE_FINAL_TYPE (RwInfluenceCard, rw_influence_card, RW, INFLUENCE_CARD, GtkBox)

struct _RwInfluenceCard
{
  GtkBox parent_instance;
  RwDocument *document; /* Borrowed, like the tool. */
  RwTool *tool;
  GtkLabel *figure, *meaning;
  guint serial; /* Of the one rating that still counts. */
};

G_DEFINE_FINAL_TYPE (RwInfluenceCard, rw_influence_card, GTK_TYPE_BOX)

typedef struct
{
  RwInfluenceCard *card;
  RwDocument *document;
  guint serial;
  RwResults *results;
  const RwModel *model;
  const RwEdit *edit;  /* NULL where there is nothing to rate. */
  gboolean has_others; /* Edits were applied since the solution. */
  RwInfluence influence;
} Rating;

static void
rating_begin (gpointer data)
{
  Rating *rating = data;
  RwStudy *study = rw_study_of (rating->document);
  const RwReport *report = rw_document_get_report (rating->document);
  const RwSolvedState *run = rw_study_get_ancestor (study);
  if (report == NULL || run == NULL)
    return;
  rating->results = rw_results_ref (run->results);
  rating->model = rw_document_withhold_preview (rating->document);
  rating->edit = report->edit;
  rating->has_others =
      run->position != rw_history_position (rw_document_get_history (rating->document));
}

static void
rating_work (gpointer data, const RwTask *task, GError **error)
{
  Rating *rating = data;
  if (rating->edit != NULL)
    rw_rate_edit (rating->results, rating->model, rating->edit, MAX_ELEMENTS, task,
                  &rating->influence, error);
}

static char *
describe (RwInfluence influence)
{
  g_autofree char *value = rw_text_percent (influence.value),
                  *least = rw_text_percent (influence.least),
                  *most = rw_text_percent (influence.most);
  if (influence.most < NEGLIGIBLE)
    return g_strdup ("Influence: below 0.1%");
  if (influence.most <= VAGUE_RATIO * influence.least + NEGLIGIBLE)
    return g_strdup_printf ("Influence: %s", value);
  return influence.most < 10 ? g_strdup_printf ("Influence: %s to %s", least, most)
                             : g_strdup_printf ("Influence: at least %s", least);
}

static void
rating_end (gpointer data, const GError *error)
{
  const Rating *rating = data;
  RwInfluenceCard *self = rating->card;
  if (rating->serial != self->serial)
    return;
  gtk_widget_set_visible (GTK_WIDGET (self),
                          rating->edit != NULL
                              && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
  g_autofree char *figure =
      error == NULL ? describe (rating->influence) : g_strdup ("Influence: not known");
  g_autofree char *cause = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;
  gtk_label_set_text (self->figure, figure);
  gtk_label_set_text (self->meaning,
                      error != NULL ? cause
                      : rating->has_others
                          ? "Of this and the edits since the last solution, on its energy norm."
                          : "On the energy norm of the last solution; not on peak stress.");
}

static void
rating_free (gpointer data)
{
  Rating *rating = data;
  g_clear_pointer (&rating->results, rw_results_unref);
  g_object_unref (rating->card);
  g_object_unref (rating->document);
  g_free (rating);
}

static const RwJobKind rating_kind = { "Rating the edit", TRUE,       rating_begin,
                                       rating_work,       rating_end, rating_free };

static void
stop (RwInfluenceCard *self)
{
  self->serial++;
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &rating_kind);
  gtk_widget_hide (GTK_WIDGET (self));
}

static void
tool_changed_cb (RwInfluenceCard *self)
{
  if (rw_tool_get_state (self->tool) != RW_TOOL_READY)
    stop (self);
}

static void
tried_cb (RwInfluenceCard *self)
{
  const RwReport *report = rw_document_get_report (self->document);
  stop (self);
  if (report == NULL || rw_tool_get_state (self->tool) == RW_TOOL_IDLE
      || report->edit->removed_cells->len + report->edit->moves->len == 0
      || rw_study_get_ancestor (rw_study_of (self->document)) == NULL)
    return;
  Rating rating = { .card = g_object_ref (self),
                    .document = g_object_ref (self->document),
                    .serial = self->serial };
  rw_job_queue_add (rw_document_get_jobs (self->document), &rating_kind,
                    g_memdup2 (&rating, sizeof rating));
}

static void
rw_influence_card_class_init (RwInfluenceCardClass *klass G_GNUC_UNUSED)
{
}

static void
rw_influence_card_init (RwInfluenceCard *self)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  self->figure = GTK_LABEL (rw_label_new ("", "heading"));
  self->meaning = GTK_LABEL (rw_paragraph_new ("", "detail"));
  gtk_box_append (GTK_BOX (card), GTK_WIDGET (self->figure));
  gtk_box_append (GTK_BOX (card), GTK_WIDGET (self->meaning));
  gtk_box_append (GTK_BOX (self), card);
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
}

GtkWidget *
rw_influence_card_new (RwDocument *document, RwTool *tool)
{
  RwInfluenceCard *self = g_object_new (RW_TYPE_INFLUENCE_CARD, NULL);
  self->document = document;
  self->tool = tool;
  rw_listen (document, "tried", tried_cb, self);
  rw_listen (tool, "changed", tool_changed_cb, self);
  return GTK_WIDGET (self);
}
