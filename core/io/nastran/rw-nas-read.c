#include "core/io/nastran/rw-nas-reader.h"
#include "core/io/rw-colour-notes.h"

/* In numbers looked at; ranges far wider than the mesh cost only as much as the mesh. */
#define RANGE_BUDGET 500000000

int
rw_nas_visit (RwNasReader *reader, int card)
{
  int before = reader->card;
  reader->card = card;
  rw_nas_split (rw_nas_card_text (reader->deck, card), reader->fields);
  return before;
}

void
rw_nas_visit_control (RwNasReader *reader, int card)
{
  reader->card = card;
  g_array_set_size (reader->fields, 0);
  for (RwSpan text = rw_nas_card_text (reader->deck, card); !rw_span_is_empty (text);)
    for (RwSpan code = rw_nas_code_of (rw_span_take_line (&text)); !rw_span_is_empty (code);
         code.start += code.start < code.end)
      {
        RwSpan word = { code.start, code.start };
        while (word.end < code.end && strchr (" ,=", *word.end) == NULL)
          word.end++;
        if (!rw_span_is_empty (word))
          g_array_append_val (reader->fields, word);
        code.start = word.end;
      }
}

void
rw_nas_read_cards (RwNasReader *reader, const RwNasRule *rules)
{
  for (int card = 0; card < (int) reader->deck->cards->len && reader->error == NULL; card++)
    {
      if (reader->understood[card] || rw_nas_card (reader->deck, card)->role != RW_NAS_KEPT)
        continue;
      RwSpan text = rw_nas_card_text (reader->deck, card),
             name = rw_nas_name_of (rw_span_take_line (&text));
      const RwNasRule *rule = rules;
      while (rule->name != NULL && !rw_span_is (name, rule->name))
        rule++;
      if (rule->read == NULL)
        continue;
      rw_nas_visit (reader, card);
      rule->read (reader);
    }
}

void
rw_nas_claim (RwNasReader *reader, RwNasRole role, int item)
{
  rw_nas_card (reader->deck, reader->card)->role = role;
  rw_nas_card (reader->deck, reader->card)->item = item;
  reader->understood[reader->card] = TRUE;
}

char *
rw_nas_dup_place (const RwNasReader *reader)
{
  const RwNasCard *card = rw_nas_card (reader->deck, reader->card);
  return g_strdup_printf ("%s:%u", (char *) reader->deck->paths->pdata[card->file], card->line);
}

G_GNUC_PRINTF (2, 0)
static char *
dup_message (const RwNasReader *reader, const char *format, va_list arguments)
{
  g_autofree char *place = rw_nas_dup_place (reader), *raw = g_strdup_vprintf (format, arguments),
                  *text = rw_span_dup (rw_span (raw));
  for (char *at = text; *at != '\0'; at++)
    *at = g_ascii_iscntrl (*at) ? '?' : *at;
  return g_strdup_printf ("%s: %s", place, text);
}

void
rw_nas_fail (RwNasReader *reader, const char *format, ...)
{
  if (reader->error != NULL)
    return;
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = dup_message (reader, format, arguments);
  va_end (arguments);
  rw_fail (&reader->error, RW_ERROR_BAD_FILE, "%s", message);
}

void
rw_nas_warn (RwNasReader *reader, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_ptr_array_add (reader->model->warnings, dup_message (reader, format, arguments));
  va_end (arguments);
}

RwSpan
rw_nas_field (const RwNasReader *reader, guint field)
{
  return field < reader->fields->len ? g_array_index (reader->fields, RwSpan, field) : rw_span ("");
}

gboolean
rw_nas_is (const RwNasReader *reader, guint field, const char *text)
{
  return rw_span_is (rw_nas_field (reader, field), text);
}

static void
refuse_field (RwNasReader *reader, guint field, const char *expected)
{
  RwSpan name = rw_nas_field (reader, 0), text = rw_nas_field (reader, field);
  rw_nas_fail (reader, "%.*s has \"%.*s\" where %s should be", RW_SPAN_ARGS (name),
               RW_SPAN_ARGS (text), expected);
}

gint64
rw_nas_integer (RwNasReader *reader, guint field, gint64 fallback)
{
  gint64 value;
  if (rw_nas_is (reader, field, ""))
    return fallback;
  if (rw_span_to_integer (rw_nas_field (reader, field), &value) && value >= -RW_MAX_NUMBER
      && value <= RW_MAX_NUMBER)
    return value;
  refuse_field (reader, field, "a whole number up to 2^31");
  return 0;
}

double
rw_nas_real (RwNasReader *reader, guint field, double fallback)
{
  double value;
  if (rw_nas_is (reader, field, ""))
    return fallback;
  if (rw_span_to_double (rw_nas_field (reader, field), &value))
    return value;
  refuse_field (reader, field, "a number");
  return 0;
}

RwVec3
rw_nas_vector (RwNasReader *reader, guint field)
{
  double x = rw_nas_real (reader, field, 0), y = rw_nas_real (reader, field + 1, 0);
  return rw_vec3 (x, y, rw_nas_real (reader, field + 2, 0));
}

guint
rw_nas_freedoms (RwNasReader *reader, guint field)
{
  guint freedoms = 0;
  RwSpan digits = rw_nas_field (reader, field);
  for (const char *at = digits.start; at < digits.end; at++)
    if (*at >= '1' && *at <= '6')
      freedoms |= 1U << (*at - '1');
    else if (*at != '0')
      refuse_field (reader, field, "digits from 1 to 6");
  return freedoms;
}

RwIndex
rw_nas_item (RwNasReader *reader, const RwNumberMap *map, guint field)
{
  gint64 number = rw_nas_integer (reader, field, 0);
  RwIndex item = rw_number_map_find (map, number);
  RwSpan name = rw_nas_field (reader, 0);
  if (rw_nas_is (reader, field, ""))
    rw_nas_fail (reader, "%.*s lacks one of its %ss", RW_SPAN_ARGS (name), map->noun);
  else if (item == RW_NONE)
    rw_nas_fail (reader, "%s %" G_GINT64_FORMAT " is not defined", map->noun, number);
  return item;
}

static void
list_range (RwNasReader *reader, const RwNumberMap *map, gint64 low, gint64 high, gint64 step,
            GArray *items)
{
  const RwMesh *mesh = reader->model->mesh;
  RwIndex n_items = map == reader->nodes ? mesh->n_nodes : mesh->n_cells;
  gboolean is_wide = (high - low) / step > n_items;
  gint64 n = is_wide ? n_items : (high - low) / step + 1;
  reader->range_budget -= n;
  if (reader->range_budget < 0 || items->len > RANGE_BUDGET / 4)
    rw_nas_fail (reader, "the THRU ranges cover over %d numbers", RANGE_BUDGET);
  for (gint64 i = 0; i < n && reader->error == NULL; i++)
    {
      gint64 number = !is_wide               ? low + i * step
                      : map == reader->nodes ? mesh->nodes[i].number
                                             : mesh->cells[i].number;
      RwIndex item = number >= low && number <= high && (number - low) % step == 0
                         ? rw_number_map_find (map, number)
                         : RW_NONE;
      if (item != RW_NONE)
        g_array_append_val (items, item);
    }
}

static guint
next_filled (const RwNasReader *reader, guint field, guint end)
{
  while (field < end && rw_nas_is (reader, field, ""))
    field++;
  return field;
}

GArray *
rw_nas_list (RwNasReader *reader, const RwNumberMap *map, guint first, guint end, int *n_missing)
{
  GArray *items = rw_indices_new ();
  for (guint field = next_filled (reader, first, end); field < end && reader->error == NULL;)
    {
      gint64 low = rw_nas_integer (reader, field, 0), high = low, step = 1;
      gint64 *clauses[] = { &high, &step };
      field = next_filled (reader, field + 1, end);
      for (gsize i = 0; i < G_N_ELEMENTS (clauses) && field < end
                        && rw_nas_is (reader, field, i == 0 ? "THRU" : "BY");
           i++)
        {
          field = next_filled (reader, field + 1, end);
          *clauses[i] = rw_nas_integer (reader, field, 0);
          field = next_filled (reader, field + 1, end);
        }
      guint n_before = items->len;
      list_range (reader, map, MIN (low, high), MAX (low, high), MAX (ABS (step), 1), items);
      *n_missing += low == high && low != 0 && items->len == n_before;
    }
  return items;
}

static RwSpan
name_in_comment (RwSpan line)
{
  static const char *const leads[] = { "$ Elements and Element Properties for region",
                                       "$ Elements (and connectors) for group",
                                       "$ Elements for group",
                                       "$ Nodes for group",
                                       "$ Material Record",
                                       "$ Femap Property",
                                       "$ Femap Material",
                                       "$ Femap with NX Nastran Property",
                                       "$ Femap with NX Nastran Material",
                                       "$*  Property",
                                       "$*  Material" };
  if (rw_span_starts_with (line, RW_NAS_NOTE "NAME"))
    return rw_span_trim ((RwSpan){ line.start + strlen (RW_NAS_NOTE "NAME"), line.end });
  if (rw_span_starts_with (line, "$HMNAME PROP") || rw_span_starts_with (line, "$HMNAME MAT")
      || rw_span_starts_with (line, "$HMSET "))
    {
      rw_span_take_field (&line, '"');
      return rw_span_take_field (&line, '"');
    }
  for (gsize i = 0; i < G_N_ELEMENTS (leads); i++)
    if (rw_span_starts_with (line, leads[i]))
      {
        rw_span_take_field (&line, ':');
        return rw_span_trim (line);
      }
  return rw_span ("");
}

char *
rw_nas_dup_commented_name (const RwNasReader *reader)
{
  RwSpan name = rw_span (""), comments = rw_nas_card_comments (reader->deck, reader->card);
  for (gboolean first = TRUE; !rw_span_is_empty (comments); first = FALSE)
    {
      RwSpan line = rw_span_take_line (&comments), found = name_in_comment (line);
      /* HyperMesh names a set right after it. */
      if (!rw_span_is_empty (found) && !(first && rw_span_starts_with (line, "$HMSET ")))
        name = found;
    }
  RwSpan after = rw_nas_card_comments (reader->deck, reader->card + 1);
  gboolean is_renamed =
      rw_span_find (rw_nas_card_comments (reader->deck, reader->card), RW_NAS_NOTE "NAME") != NULL;
  if (!is_renamed && rw_span_starts_with (after, "$HMSET "))
    name = name_in_comment (rw_span_take_line (&after));
  return rw_span_is_empty (name) ? NULL : rw_span_dup (name);
}

static gboolean
starts_with_any (RwSpan name, const char *const *starts)
{
  while (*starts != NULL && !rw_span_starts_with (name, *starts))
    starts++;
  return *starts != NULL;
}

/* Runs of one card are recorded together, under the first one's line. */
static void
read_unknown (RwNasReader *reader)
{
  static const char *const meshless[] = { "PARAM",  "MAT",    "EIG",    "TAB",    "FREQ",   "NLP",
                                          "NLS",    "TSTEP",  "DLOAD",  "RLOAD",  "TLOAD",  "LSEQ",
                                          "MDLPRM", "PBUSH",  "PELAS",  "PDAMP",  "PMASS",  "PGAP",
                                          "PVISC",  "PBAR",   "PBEAM",  "PSOLID", "PSHELL", "PCOMP",
                                          "PROD",   "SPOINT", "EPOINT", NULL };
  RwMesh *mesh = reader->model->mesh;
  RwSpan name = rw_nas_field (reader, 0);
  gint64 id = 0, number;
  if (rw_span_starts_with (name, "="))
    rw_nas_fail (reader, "cards that are replicated with = are not supported");
  for (guint field = 1;
       (rw_span_is (name, "SPOINT") || rw_span_is (name, "EPOINT")) && field < reader->fields->len;
       field++)
    if (rw_span_to_integer (rw_nas_field (reader, field), &id) && id > mesh->highest_node
        && id <= RW_MAX_NUMBER)
      mesh->highest_node = (RwNumber) id;
  if (starts_with_any (name, meshless))
    return;

  g_autofree char *title = rw_span_dup (name), *place = rw_nas_dup_place (reader);
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (gint64));
  for (; rw_nas_card (reader->deck, reader->card)->role == RW_NAS_KEPT
         && !reader->understood[reader->card] && rw_nas_is (reader, 0, title);
       rw_nas_visit (reader, reader->card + 1))
    {
      /* It may be an element, whose number no new one can have. */
      if (strchr ("CcRr", *title) != NULL && rw_span_to_integer (rw_nas_field (reader, 1), &id)
          && id > mesh->highest_cell && id <= RW_MAX_NUMBER)
        mesh->highest_cell = (RwNumber) id;
      for (guint field = 2; field < reader->fields->len; field++)
        if (rw_span_to_integer (rw_nas_field (reader, field), &number))
          g_array_append_val (numbers, number);
      rw_nas_claim (reader, RW_NAS_KEPT, RW_NONE);
    }
  rw_model_add_unknown_card (reader->model, title, place, numbers, reader->nodes, reader->elements);
}

/* What the writer compares the model with, and the ids that it must avoid. */
static void
record_state (RwNasReader *reader)
{
  RwNasDeck *deck = reader->deck;
  const RwModel *model = reader->model;
  g_autoptr (GPtrArray) members = rw_model_list_members (model);
  for (guint i = 0; i < members->len; i++)
    rw_nas_traits (deck, (int) i)->n_members = ((GArray *) members->pdata[i])->len;
  g_array_append_vals (deck->xyz, model->mesh->xyz, model->mesh->n_nodes);
  deck->n_cells = model->mesh->n_cells;
  deck->n_conditions = model->analysis->conditions->len;
  for (guint i = 0; i < deck->n_conditions; i++)
    if (rw_analysis_condition (model->analysis, i)->source == RW_NONE)
      rw_analysis_condition (model->analysis, i)->source = RW_NAS_OWN_CARD;

  for (int card = 0; card < (int) deck->cards->len; card++)
    {
      RwNasRole role = rw_nas_card (deck, card)->role;
      gint64 id;
      if (role != RW_NAS_KEPT && role != RW_NAS_SET && role != RW_NAS_BUNDLE)
        continue;
      rw_nas_visit (reader, card);
      if (rw_span_to_integer (rw_nas_field (reader, 1), &id) && id <= RW_MAX_NUMBER)
        deck->highest_id = MAX (deck->highest_id, id);
    }
}

gboolean
rw_nas_read (RwInput *input, const RwReadOptions *options G_GNUC_UNUSED, RwModel *model,
             GError **error)
{
  static void (*const stages[]) (RwNasReader *) = { rw_nas_index_frames, rw_nas_read_mesh,
                                                    rw_nas_read_sets,    rw_nas_read_links,
                                                    rw_nas_read_control, rw_nas_read_loads };
  RwNasDeck *deck = rw_nas_deck_new ();
  model->source.data = deck;
  model->source.free_data = (GDestroyNotify) rw_nas_deck_free;
  if (!rw_nas_deck_scan (deck, input, error))
    return FALSE;

  g_autoptr (RwNumberMap) nodes = rw_number_map_new ("node"),
                          elements = rw_number_map_new ("element");
  g_autoptr (GHashTable) marks = rw_marks_new (),
                         frames = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GArray) node_frames = g_array_new (FALSE, FALSE, sizeof (gint64)),
                     fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  g_autofree guint8 *understood = g_new0 (guint8, deck->cards->len);
  RwNasReader reader = { model,      deck,         nodes, elements, marks,  frames, node_frames,
                         understood, RANGE_BUDGET, NULL,  0,        fields, NULL };
  for (gsize i = 0; i < G_N_ELEMENTS (stages) && reader.error == NULL; i++)
    if (rw_task_step (input->task, 1, "Reading", &reader.error))
      stages[i](&reader);
  rw_nas_read_cards (&reader, (RwNasRule[]){ { NULL, read_unknown } });
  if (reader.error != NULL)
    {
      g_propagate_error (error, reader.error);
      return FALSE;
    }
  record_state (&reader);
  reader.card = (int) deck->cards->len - 1;
  rw_colour_notes_read (model->groups, rw_nas_card_comments (deck, reader.card), RW_NAS_COMMENT);
  if (deck->n_control_cards > 0 && rw_span_is_empty (rw_nas_card_text (deck, reader.card)))
    rw_nas_warn (&reader, "there is no ENDDATA; the file may be cut short");
  return TRUE;
}
