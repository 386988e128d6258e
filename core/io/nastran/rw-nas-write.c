#include "core/io/nastran/rw-nas-groups.h"
#include "core/io/nastran/rw-nas-writer.h"
#include "core/io/rw-colour-notes.h"

#define MAX_NASTRAN_NUMBER 99999999

void
rw_nas_copy (RwNasWriter *writer, RwSpan text)
{
  rw_output_bytes (writer->writing->output, text.start, rw_span_length (text));
}

void
rw_nas_leave_out (RwNasWriter *writer, const RwCondition *condition)
{
  guint n = writer->left_out->len;
  if (n == 0 || !g_str_equal (writer->left_out->pdata[n - 1], condition->name))
    g_ptr_array_add (writer->left_out, condition->name);
}

gboolean
rw_nas_is_from_deck (const RwNasWriter *writer, guint index)
{
  const RwCondition *condition = rw_analysis_condition (writer->model->analysis, index);
  /* An accepted proposal joins the set that it was made from. */
  return index < writer->deck->n_conditions
         || ((guint) condition->source < writer->deck->uses->len
             && rw_nas_family_of (condition) < RW_NAS_N_FAMILIES);
}

gboolean
rw_nas_is_intact (const RwNasWriter *writer, int group)
{
  const GArray *members = writer->members->pdata[group];
  /* Even before any edit, a load's group may have gained the corners of its faces. */
  if (writer->model->revision == 0 && (guint) group < writer->deck->traits->len)
    return TRUE;
  if ((guint) group >= writer->deck->traits->len
      || members->len != g_array_index (writer->deck->traits, RwNasTraits, group).n_members)
    return FALSE;
  RwIndex n_old = rw_groups_get (writer->model->groups, group)->kind == RW_GROUP_NODES
                      ? (RwIndex) writer->deck->xyz->len
                      : writer->deck->n_cells;
  return members->len == 0 || g_array_index (members, RwIndex, members->len - 1) < n_old;
}

void
rw_nas_put_freedoms (RwNasWriter *writer, guint freedoms)
{
  char digits[7] = "", *end = digits;
  for (int i = 0; i < 6; i++)
    if (freedoms & 1U << i)
      *end++ = (char) ('1' + i);
  rw_nas_put_text (&writer->printer, digits);
}

void
rw_nas_put_node (RwNasWriter *writer, RwIndex node)
{
  rw_nas_put_integer (&writer->printer, writer->mesh->nodes[node].number);
}

void
rw_nas_write_name (RwNasWriter *writer, const char *note, const char *name)
{
  g_autofree char *line = g_strdelimit (g_strdup (name), "\r\n", ' ');
  rw_output_printf (writer->writing->output, RW_NAS_NOTE "%s %s\n", note, line);
}

static void
rewrite_link (RwNasWriter *writer, int card)
{
  const RwCondition *link =
      rw_analysis_condition (writer->model->analysis, rw_nas_card (writer->deck, card)->item);
  RwSpan text = rw_nas_card_text (writer->deck, card);
  if (link->dropped)
    return;
  if (rw_nas_is_intact (writer, link->group) && rw_nas_is_intact (writer, link->other_group))
    {
      rw_nas_copy (writer, text);
      return;
    }
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  gint64 id = 0;
  rw_nas_split (text, fields);
  rw_span_to_integer (g_array_index (fields, RwSpan, 1), &id);
  rw_writing_lose (writer->writing,
                   "%s is written anew, with the nodes that are left and no weights or options",
                   link->name);
  rw_nas_write_link (writer, link, id);
}

/* A step's new choice takes the place of its own old one. */
static gboolean
is_superseded (const RwNasWriter *writer, int selection)
{
  int subcase = selection / RW_NAS_N_FAMILIES;
  if (subcase == 0 && writer->deck->steps->len > 0
      && rw_span_starts_with (
          rw_span_trim (rw_nas_card_text (
              writer->deck, MAX (0, g_array_index (writer->deck->steps, RwNasStep, 0).card))),
          "CEND"))
    subcase = 1;
  return subcase > 0 && writer->selections[subcase - 1][selection % RW_NAS_N_FAMILIES] != 0;
}

/* Returns whether the card is to be copied as it is; else writes what takes its place. */
static gboolean
revise_card (RwNasWriter *writer, int index)
{
  const RwNasCard *card = rw_nas_card (writer->deck, index);
  const RwMesh *mesh = writer->mesh;
  switch ((RwNasRole) card->role)
    {
    case RW_NAS_SELECTION:
      return !is_superseded (writer, card->item);
    case RW_NAS_NODE:
      if (!mesh->nodes[card->item].removed
          && rw_equal (mesh->xyz[card->item],
                       g_array_index (writer->deck->xyz, RwVec3, card->item)))
        return TRUE;
      if (!mesh->nodes[card->item].removed)
        rw_nas_write_node (writer, card->item);
      return FALSE;
    case RW_NAS_CELL:
      return !mesh->cells[card->item].removed && writer->new_property[card->item] == RW_NONE;
    case RW_NAS_SET:
      if (rw_nas_is_deleted (writer, index))
        return FALSE;
      /* A face may stay while the element behind it is replaced. */
      if (rw_nas_is_intact (writer, card->item)
          && (rw_groups_get (writer->model->groups, card->item)->kind != RW_GROUP_SIDES
              || mesh->n_cells == writer->deck->n_cells))
        return TRUE;
      rw_nas_rewrite_set (writer, index);
      return FALSE;
    case RW_NAS_BUNDLE:
      if (writer->bundled->pdata[card->item] != NULL
          && g_array_index (writer->deck->bundles, RwNasBundle, card->item).first_card == index)
        rw_nas_rewrite_bundle (writer, card->item);
      return writer->bundled->pdata[card->item] == NULL;
    case RW_NAS_LINK:
      rewrite_link (writer, index);
      return FALSE;
    case RW_NAS_SIDES:
    case RW_NAS_END:
      return FALSE;
    default:
      return TRUE;
    }
}

static void
write_old_cards (RwNasWriter *writer)
{
  const RwNasDeck *deck = writer->deck;
  int step = 0, n_stripped = 0;
  for (int card = 0; card < (int) deck->cards->len; card++)
    {
      rw_nas_write_comments (writer, card);
      if (revise_card (writer, card))
        rw_nas_copy (writer, rw_nas_card_text (deck, card));
      else
        n_stripped += rw_nas_card (deck, card)->has_own_data;
      if (step < (int) deck->steps->len
          && g_array_index (deck->steps, RwNasStep, step).card == card)
        rw_nas_write_selections (writer, step++);
    }
  if (n_stripped > 0)
    rw_writing_lose (
        writer->writing,
        "%d shells with an angle or corner thicknesses of their own are replaced by shells without",
        n_stripped);
  if (deck->paths->len > 1)
    rw_writing_lose (
        writer->writing,
        "The included files are merged into this one, and are themselves left as they were");
}

static void
free_list (gpointer list)
{
  if (list != NULL)
    g_ptr_array_unref (list);
}

gboolean
rw_nas_write (RwWriting *writing, GError **error G_GNUC_UNUSED)
{
  const RwModel *model = writing->model;
  g_autoptr (RwNasDeck) empty = rw_nas_deck_new ();
  const RwNasDeck *deck = writing->same_format ? model->source.data : empty;
  g_autoptr (GPtrArray) members = rw_model_list_members (model), left_out = g_ptr_array_new (),
                        bundled = g_ptr_array_new_with_free_func (free_list);
  RwNasWriter writer = { .writing = writing,
                         .model = model,
                         .mesh = model->mesh,
                         .deck = deck,
                         .members = members,
                         .highest_id = deck->highest_id,
                         .highest_element = model->mesh->highest_cell,
                         .left_out = left_out,
                         .bundled = bundled };
  rw_nas_printer_init (&writer.printer, writing->output);
  rw_nas_plan_cells (&writer);
  rw_nas_plan_bundles (&writer);
  rw_nas_plan_steps (&writer);

  if (!writing->same_format)
    rw_nas_write_control (&writer);
  write_old_cards (&writer);
  rw_nas_write_new_mesh (&writer);
  rw_nas_write_fresh_conditions (&writer);
  rw_nas_write_new_sets (&writer);
  rw_colour_notes_write (writing, RW_NAS_COMMENT, NULL);
  rw_nas_copy (&writer, writing->same_format ? rw_nas_card_text (deck, (int) deck->cards->len - 1)
                                             : rw_span ("ENDDATA\n"));

  rw_writing_lose_named (writing, "These conditions are not written for Nastran", left_out);
  if (MAX (model->mesh->highest_node, writer.highest_element) > MAX_NASTRAN_NUMBER)
    rw_writing_lose (writing, "Numbers go past %d, the most that Nastran takes",
                     MAX_NASTRAN_NUMBER);
  rw_nas_printer_clear (&writer.printer);
  g_array_unref (writer.properties);
  g_free (writer.new_property);
  g_free (writer.is_element);
  g_free (writer.fresh_sets);
  g_free (writer.selections);
  return TRUE;
}
