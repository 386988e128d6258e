/* The deck's cards other than mesh and sets: each is kept, written anew in part, or made a comment.
 */

#include "core/io/inp/rw-inp-writer.h"

/* Past 45 degrees, a node's normal is that of the other side of a fold. */
#define LEAST_NORMAL_COSINE 0.7

static void
append_line (GString *text, const char *line, gboolean as_comment)
{
  g_string_append (text, as_comment ? "** " : "");
  g_string_append_c (g_string_append (text, line), '\n');
}

void
rw_inp_append_verbatim (const RwInpCard *card, gboolean as_comment, GString *text)
{
  if (card->text != NULL)
    append_line (text, card->text, as_comment);
  for (guint i = 0; i < card->rows->len; i++)
    {
      const char *line = rw_inp_card_row (card, i)->text;
      append_line (text, line, as_comment && !g_str_has_prefix (line, "**"));
    }
}

static const GPtrArray *
conditions_of (const RwInpWriter *writer, int clause)
{
  return g_ptr_array_index (writer->conditions, clause);
}

static int
group_of (const RwInpWriter *writer, const RwInpClause *clause)
{
  return clause->set == RW_NONE ? RW_NONE : rw_inp_deck_set (writer->deck, clause->set)->group;
}

/* Whether the clause's card can say what the condition now says. */
static gboolean
has_place (const RwInpWriter *writer, const RwCondition *condition)
{
  if (!writer->writing->same_format || condition->source < 0
      || condition->source >= (int) writer->deck->clauses->len)
    return FALSE;
  const RwInpClause *clause = rw_inp_deck_clause (writer->deck, condition->source);
  return clause->kind == condition->kind
         && (clause->form != NULL
             || (condition->group == group_of (writer, clause)
                 && condition->material == clause->material));
}

void
rw_inp_plan_conditions (RwInpWriter *writer)
{
  const RwInpDeck *deck = writer->deck;
  writer->fresh = g_ptr_array_new ();
  writer->conditions = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  for (guint i = 0; i < deck->clauses->len; i++)
    g_ptr_array_add (writer->conditions, g_ptr_array_new ());
  for (guint i = 0; i < writer->model->analysis->conditions->len; i++)
    {
      RwCondition *condition = rw_analysis_condition (writer->model->analysis, i);
      if (condition->dropped)
        continue;
      if (has_place (writer, condition))
        g_ptr_array_add (g_ptr_array_index (writer->conditions, condition->source), condition);
      else if (condition->kind != RW_CONDITION_UNKNOWN)
        g_ptr_array_add (writer->fresh, condition);
    }
}

static gboolean is_card_gone (const RwInpWriter *writer, const RwInpCard *card);

static gboolean
are_needs_met (const RwInpWriter *writer, const GArray *needs)
{
  for (guint i = 0; i < needs->len; i++)
    {
      RwInpNeed need = g_array_index (needs, RwInpNeed, i);
      if (need.sort == RW_INP_NEEDS_NODE ? writer->mesh->nodes[need.index].removed
          : need.sort == RW_INP_NEEDS_SET
              ? rw_inp_set_state (writer, need.index)->emptied
              : is_card_gone (writer, rw_inp_deck_card (writer->deck, need.index)))
        return FALSE;
    }
  return TRUE;
}

/* For a clause whose rows can only be kept or left out. */
static gboolean
is_clause_gone (const RwInpWriter *writer, int index)
{
  const RwInpClause *clause = rw_inp_deck_clause (writer->deck, index);
  const RwInpSet *set = clause->set == RW_NONE ? NULL : rw_inp_deck_set (writer->deck, clause->set);
  return conditions_of (writer, index)->len == 0 || !are_needs_met (writer, clause->needs)
         || (set != NULL && rw_inp_set_state (writer, clause->set)->emptied);
}

/* A card of loads stays even with no rows, as its OP=NEW still acts. */
static gboolean
is_card_gone (const RwInpWriter *writer, const RwInpCard *card)
{
  if (!are_needs_met (writer, card->needs))
    return TRUE;
  if (card->clause != RW_NONE)
    return is_clause_gone (writer, card->clause);
  gboolean has_rows = FALSE;
  RW_INP_FOREACH_DATA (card, i)
  {
    int clause = rw_inp_card_row (card, i)->clause;
    if (clause == RW_NONE || rw_inp_deck_clause (writer->deck, clause)->form != NULL
        || !is_clause_gone (writer, clause))
      return FALSE;
    has_rows = TRUE;
  }
  return has_rows;
}

static gboolean
are_rows_true (const RwInpWriter *writer, int index)
{
  const RwInpClause *clause = rw_inp_deck_clause (writer->deck, index);
  const GPtrArray *conditions = conditions_of (writer, index);
  if (conditions->len == 0)
    return FALSE;
  const RwCondition *condition = g_ptr_array_index (conditions, 0);
  const RwInpSetState *state = rw_inp_set_state (writer, clause->set);
  gboolean follows_by_name =
      rw_inp_deck_set (writer->deck, clause->set)->name != NULL || clause->has_no_target;
  return !condition->changed && condition->group == group_of (writer, clause)
         && (follows_by_name ? !state->emptied : !state->changed)
         && rw_inp_all_live (writer->mesh, clause->owners);
}

static int
end_of_run (const RwInpDeck *deck, int run)
{
  int end = run;
  while (end < (int) deck->clauses->len && rw_inp_deck_clause (deck, end)->run == run)
    end++;
  return end;
}

static gboolean
is_run_true (const RwInpWriter *writer, int run)
{
  for (int i = run, end = end_of_run (writer->deck, run); i < end; i++)
    if (!are_rows_true (writer, i))
      return FALSE;
  return TRUE;
}

/* With @first 1, only the conditions that were made from the run's own. */
static void
append_run (RwInpWriter *writer, int run, guint first, GString *text)
{
  for (int i = run, end = end_of_run (writer->deck, run); i < end; i++)
    {
      const RwInpClause *clause = rw_inp_deck_clause (writer->deck, i);
      for (guint k = first; k < conditions_of (writer, i)->len; k++)
        rw_inp_append_rows (writer, g_ptr_array_index (conditions_of (writer, i), k), clause->form,
                            clause, text);
    }
}

static void
report_comment (RwInpWriter *writer, const RwInpCard *card, RwInpPlace place)
{
  g_autofree char *title = rw_inp_card_dup_title (card);
  rw_writing_lose (writer->writing, "%s at %s:%d no longer applies, and is made a comment", title,
                   place.file, place.line);
}

/* Appends the rows from @first that have its run, with the comments among them. Returns their end.
 */
static guint
append_run_rows (RwInpWriter *writer, const RwInpCard *card, guint first, GString *text)
{
  int run = rw_inp_card_row (card, first)->clause;
  guint end = first + 1;
  for (guint i = end; i < card->rows->len; i++)
    if (rw_inp_card_row (card, i)->clause == run)
      end = i + 1;
    else if (rw_inp_card_row (card, i)->clause != RW_NONE)
      break;

  gboolean has_form = rw_inp_deck_clause (writer->deck, run)->form != NULL;
  gboolean is_kept = has_form ? is_run_true (writer, run) : !is_clause_gone (writer, run);
  gsize length = text->len;
  if (has_form && !is_kept)
    append_run (writer, run, 0, text);
  gboolean is_replaced = text->len > length;
  for (guint i = first; i < end; i++)
    {
      const RwInpRow *row = rw_inp_card_row (card, i);
      if (row->clause == RW_NONE || !is_replaced)
        append_line (text, row->text, row->clause != RW_NONE && !is_kept);
    }
  if (has_form && is_kept)
    append_run (writer, run, 1, text);
  if (!is_kept && !is_replaced)
    report_comment (writer, card, rw_inp_card_row (card, first)->place);
  return end;
}

static void
append_new_normals (RwInpWriter *writer, const RwEntry *entry, GString *text)
{
  const RwMesh *mesh = writer->mesh;
  RwVec3 normal = rw_unit (rw_vec3 (entry->values[0], entry->values[1], entry->values[2]));
  RW_FOREACH_AROUND (mesh, entry->item, cell)
    {
      if (cell < writer->deck->n_cells || rw_inp_family_of (writer, cell) != RW_INP_FAMILY_SHELL)
        continue;
      RwVec3 p[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (mesh, cell, p);
      RwVec3 own = rw_unit (rw_cross (rw_sub (p[1], p[0]), rw_sub (p[2], p[0])));
      if (rw_dot (own, normal) < LEAST_NORMAL_COSINE)
        continue;
      g_string_append_printf (text, "%u, %u", mesh->cells[cell].number,
                              mesh->nodes[entry->item].number);
      for (int axis = 0; axis < 3; axis++)
        rw_inp_append_real (text, rw_component (normal, axis));
      g_string_append_c (text, '\n');
    }
}

static void
append_normals (RwInpWriter *writer, const RwInpCard *card, GString *text)
{
  const GArray *owners = rw_inp_deck_clause (writer->deck, card->clause)->owners;
  append_line (text, card->text, FALSE);
  for (guint i = 0, n_data = 0; i < card->rows->len; i++)
    {
      const char *line = rw_inp_card_row (card, i)->text;
      if (!rw_inp_is_data (rw_span (line))
          || !writer->mesh->cells[rw_index_at (owners, n_data++)].removed)
        append_line (text, line, FALSE);
    }
  const RwCondition *normals = g_ptr_array_index (conditions_of (writer, card->clause), 0);
  for (guint i = 0; normals->entries != NULL && i < normals->entries->len; i++)
    append_new_normals (writer, &g_array_index (normals->entries, RwEntry, i), text);
}

void
rw_inp_append_card (RwInpWriter *writer, int index, GString *text)
{
  const RwInpCard *card = rw_inp_deck_card (writer->deck, index);
  if (card->text == NULL || card->spent)
    {
      rw_inp_append_verbatim (card, card->spent, text);
      return;
    }
  if (is_card_gone (writer, card))
    {
      report_comment (writer, card, card->place);
      rw_inp_append_verbatim (card, TRUE, text);
      return;
    }
  if (card->clause != RW_NONE
      && rw_inp_deck_clause (writer->deck, card->clause)->kind == RW_CONDITION_INITIAL)
    {
      append_normals (writer, card, text);
      return;
    }

  append_line (text, card->text, FALSE);
  for (guint i = 0; i < card->rows->len;)
    if (rw_inp_card_row (card, i)->clause == RW_NONE)
      append_line (text, rw_inp_card_row (card, i++)->text, FALSE);
    else
      i = append_run_rows (writer, card, i, text);
}
