#include "core/io/nastran/rw-nas-groups.h"

#include "core/io/nastran/rw-nas-reader.h"
#include "core/io/rw-colour-notes.h"

static gboolean
is_number (RwSpan word, int number)
{
  gint64 value;
  return rw_span_to_integer (rw_span_trim (word), &value) && value == number;
}

/* "DISP(PLOT) = 7", or "VOLUME 1 SET 7". */
static gboolean
requests_set (RwSpan text, int number)
{
  g_autofree char *command = rw_span_dup (text);
  g_autofree char *mention = g_strdup_printf ("^[^$]*[^$\\s][ \\t,]+SET[ \\t=]*%d\\b", number);
  if (g_regex_match_simple (mention, command, G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_MULTILINE,
                            0))
    return TRUE;
  RwSpan line = rw_span_trim (rw_nas_code_of (rw_span_take_line (&text)));
  return rw_nas_is_output_request (rw_span_take_field (&line, '=')) && is_number (line, number);
}

/* What a kept card's numbers mean is not known, but for those that never name a set. */
static gboolean
may_name_set (RwSpan text, int number)
{
  static const char *const strangers[] = { "P",    "MAT",  "CORD", "EIG", "LOAD",
                                           "SPCA", "MPCA", "TAB",  "NLP", "GRDSET" };
  for (gsize i = 0; i < G_N_ELEMENTS (strangers); i++)
    if (rw_span_starts_with (text, strangers[i]))
      return FALSE;
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  rw_nas_split (text, fields);
  for (guint i = 2; i < fields->len; i++)
    if (is_number (g_array_index (fields, RwSpan, i), number))
      return TRUE;
  return FALSE;
}

char *
rw_nas_dup_user_of_group (const RwModel *model, int group)
{
  const RwNasDeck *deck = model->source.data;
  if ((guint) group >= deck->traits->len)
    return NULL;
  const RwNasTraits *traits = &g_array_index (deck->traits, RwNasTraits, group);
  if (traits->property != 0)
    return g_strdup ("its elements, whose property it is");
  int number = rw_groups_get (model->groups, group)->number;
  for (int i = 0; traits->is_set && i < (int) deck->cards->len; i++)
    {
      const RwNasCard *card = rw_nas_card (deck, i);
      RwSpan text = rw_nas_card_text (deck, i);
      if ((card->role == RW_NAS_CONTROL && requests_set (text, number))
          || (card->role == RW_NAS_KEPT && may_name_set (text, number)))
        return g_strdup_printf ("the card at %s:%u", (char *) deck->paths->pdata[card->file],
                                card->line);
    }
  return NULL;
}

/* That of a set or a property; else NULL. */
static const RwGroup *
group_of_card (const RwNasWriter *writer, int index)
{
  const RwNasCard *card = rw_nas_card (writer->deck, index);
  return (card->role == RW_NAS_SET || card->role == RW_NAS_KEPT) && card->item != RW_NONE
             ? rw_groups_get (writer->model->groups, card->item)
             : NULL;
}

gboolean
rw_nas_is_deleted (const RwNasWriter *writer, int card)
{
  const RwGroup *group = card >= 0 ? group_of_card (writer, card) : NULL;
  return group != NULL && group->deleted;
}

void
rw_nas_write_comments (RwNasWriter *writer, int card)
{
  const RwGroup *group = group_of_card (writer, card);
  gboolean is_renamed = group != NULL && !group->deleted && group->former_name != NULL;
  RwSpan rest = rw_nas_card_comments (writer->deck, card);
  for (gboolean first = TRUE; !rw_span_is_empty (rest); first = FALSE)
    {
      RwSpan line = rw_span_take_line (&rest);
      /* A deleted set's comments would name another card. HyperMesh's come after it. */
      int about = first && rw_span_starts_with (line, "$HMSET ") ? card - 1 : card;
      if (!rw_nas_is_deleted (writer, about) && !rw_is_colour_note (line, RW_NAS_COMMENT)
          && !(is_renamed && rw_span_starts_with (line, RW_NAS_NOTE "NAME")))
        rw_nas_copy (writer, (RwSpan){ line.start, rest.start });
    }
  if (is_renamed)
    rw_nas_write_name (writer, "NAME", group->name);
}
