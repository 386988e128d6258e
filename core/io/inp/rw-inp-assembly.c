#include "core/io/inp/rw-inp-assembly.h"

#include "core/geom/rw-turn.h"
#include "core/io/rw-number-map.h"

#define MAX_PLACED_CARDS 1000000
#define MAX_PLACED_BYTES ((guint64) 4 << 30)

#define OPTIONS_WITH_TARGETS "NSET ELSET SURFACE REFNODE ROTNODE NODE ELEMENT PINNSET TIENSET"
#define CARDS_WITH_DIRECTIONS                                                                      \
  "BEAMSECTION BEAMGENERALSECTION NORMAL TRANSFORM EQUATION SPRING DASHPOT GAP DISTRIBUTION"
#define CARDS_WITHOUT_NUMBERS                                                                      \
  "SOLIDSECTION SHELLSECTION SHELLGENERALSECTION MEMBRANESECTION BEAMSECTION BEAMGENERALSECTION "  \
  "COHESIVESECTION GASKETSECTION CONNECTORSECTION ORIENTATION MASS ROTARYINERTIA SPRING DASHPOT "  \
  "GAP TRANSFORM SYSTEM TRANSVERSESHEARSTIFFNESS NONSTRUCTURALMASS HOURGLASSSTIFFNESS KINEMATIC "  \
  "DISTRIBUTING TIE COUPLING RIGIDBODY"

/* The cards between an opening card and its end. */
typedef struct
{
  guint first, end;
} Range;

/* An instance, or the nodes and elements outside all instances. Nodes and elements share the
 * offset, so that INSTANCE.7 has one new number whichever it is. */
typedef struct
{
  char *name; /* NULL where names stay bare. */
  Range part, own;
  RwInpFrame frame;
  RwNumber offset;
  GHashTable *local_names; /* The keys of its orientations and surfaces. */
} Scope;

typedef struct
{
  RwInpDeck *deck;
  GPtrArray *cards;      /* The deck's own. */
  GHashTable *parts;     /* Key to Range. */
  GHashTable *instances; /* Key to Scope. */
  GHashTable *placed;    /* By the index of an *INSTANCE or lone *PART card, its Scope (owned). */
  Scope outside;
  char *assembly_prefix;
  guint64 highest, placed_bytes, placed_cards;
  RwInpFields *fields;
} Flattening;

static void
free_scope (gpointer data)
{
  Scope *scope = data;
  g_free (scope->name);
  g_hash_table_unref (scope->local_names);
  g_free (scope);
}

static RwInpCard *
card_at (const Flattening *flat, guint index)
{
  return g_ptr_array_index (flat->cards, index);
}

static char *
dup_option_key (const RwInpCard *card, const char *key)
{
  const char *value = rw_inp_card_option (card, key);
  return rw_inp_dup_key (value == NULL ? "" : value);
}

static void
append_card_text (GString *text, const RwInpCard *card)
{
  if (card->text != NULL)
    g_string_append_printf (text, "%s\n", card->text);
  for (guint i = 0; i < card->rows->len; i++)
    g_string_append_printf (text, "%s\n", rw_inp_card_row (card, i)->text);
  for (guint i = 0; card->spans != NULL && i < card->spans->len; i++)
    for (RwSpan rest = g_array_index (card->spans, RwInpSpan, i).text; !rw_span_is_empty (rest);)
      {
        g_autofree char *line = rw_span_dup (rw_span_take_line (&rest));
        g_string_append_c (g_string_append (text, line), '\n');
      }
}

/* The body of the *PART or *INSTANCE at @index. */
static gboolean
find_body (const Flattening *flat, guint index, Range *body, GError **error)
{
  const RwInpCard *card = card_at (flat, index);
  g_autofree char *closing = g_strconcat ("END", card->keyword, NULL);
  for (*body = (Range){ index + 1, index + 1 }; body->end < flat->cards->len; body->end++)
    {
      if (rw_inp_card_is (card_at (flat, body->end), closing))
        return TRUE;
      if (rw_inp_is_among (card_at (flat, body->end)->keyword, "PART INSTANCE"))
        break;
    }
  return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "*%s has no *END %s", card->keyword,
                      card->keyword);
}

/* An instance is moved, then turned about the line through two points. */
static gboolean
read_placement (Flattening *flat, const RwInpCard *card, RwInpFrame *frame, GError **error)
{
  RW_INP_FOREACH_DATA (card, i)
  {
    const RwInpRow *row = rw_inp_card_row (card, i);
    guint count = rw_inp_fields_split (flat->fields, row->text);
    double v[7];
    if (!rw_inp_fields_reals (flat->fields, 0, 7, v))
      return rw_inp_fail (error, RW_ERROR_BAD_FILE, row->place, "the placement is not numbers");
    RwVec3 a = rw_vec3 (v[0], v[1], v[2]);
    RwVec3 axis = rw_unit (rw_sub (rw_vec3 (v[3], v[4], v[5]), a));
    if (count <= 3)
      frame->origin = rw_add (frame->origin, a);
    if (v[6] == 0)
      continue;
    if (rw_length (axis) == 0)
      return rw_inp_fail (error, RW_ERROR_BAD_FILE, row->place, "the axis has no length");
    for (int k = 0; k < 3; k++)
      frame->axes[k] = rw_turn (frame->axes[k], axis, fmod (v[6], 360) * G_PI / 180);
    frame->origin =
        rw_add (a, rw_turn (rw_sub (frame->origin, a), axis, fmod (v[6], 360) * G_PI / 180));
  }
  return TRUE;
}

typedef struct
{
  guint64 low, high;
} Numbers;

/* A continuation line gives a node's number, which only widens the range to what it has anyway. */
static void
survey_card (Flattening *flat, const RwInpCard *card, Numbers *numbers)
{
  flat->placed_cards++;
  flat->placed_bytes += card->rows->len * sizeof (RwInpRow);
  for (guint i = 0; card->spans != NULL && i < card->spans->len; i++)
    {
      RwSpan rest = g_array_index (card->spans, RwInpSpan, i).text;
      flat->placed_bytes += rw_span_length (rest);
      while (!rw_span_is_empty (rest))
        {
          RwSpan line = rw_span_take_line (&rest);
          gint64 number;
          if (rw_span_to_integer (rw_span_take_field (&line, ','), &number) && number > 0)
            *numbers = (Numbers){ MIN (numbers->low, (guint64) number),
                                  MAX (numbers->high, (guint64) number) };
        }
    }
}

/* Numbers stay as they are unless an earlier scope has them. */
static gboolean
give_offset (Flattening *flat, Scope *scope, Numbers numbers, RwInpPlace place, GError **error)
{
  scope->offset = numbers.low > flat->highest ? 0 : (RwNumber) flat->highest;
  flat->highest = MAX (flat->highest, numbers.high + scope->offset);
  if (flat->highest > RW_MAX_NUMBER)
    return rw_inp_fail (error, RW_ERROR_LIMIT, place,
                        "the instances' numbers add up to more than %" G_GINT64_FORMAT,
                        RW_MAX_NUMBER);
  if (flat->placed_cards > MAX_PLACED_CARDS || flat->placed_bytes > MAX_PLACED_BYTES)
    return rw_inp_fail (error, RW_ERROR_LIMIT, place,
                        "the instances come to more than %d cards or %d GiB", MAX_PLACED_CARDS,
                        (int) (MAX_PLACED_BYTES >> 30));
  return TRUE;
}

static void
survey_range (Flattening *flat, Scope *scope, Range range, Numbers *numbers)
{
  for (guint i = range.first; i < range.end; i++)
    {
      survey_card (flat, card_at (flat, i), numbers);
      if (rw_inp_is_among (card_at (flat, i)->keyword, "ORIENTATION SURFACE"))
        g_hash_table_add (scope->local_names, dup_option_key (card_at (flat, i), "NAME"));
    }
}

static Scope *
add_scope (Flattening *flat, guint index, Range part, Range own, GError **error)
{
  Scope *scope = g_new (Scope, 1);
  *scope = (Scope){ .part = part,
                    .own = own,
                    .frame = rw_inp_frame_identity (),
                    .local_names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  g_hash_table_insert (flat->placed, GUINT_TO_POINTER (index), scope);
  Numbers numbers = { G_MAXUINT64, 0 };
  survey_range (flat, scope, part, &numbers);
  survey_range (flat, scope, own, &numbers);
  return give_offset (flat, scope, numbers, card_at (flat, index)->place, error) ? scope : NULL;
}

static gboolean
name_scope (Flattening *flat, Scope *scope, const RwInpCard *card, GError **error)
{
  const char *name = rw_inp_card_option (card, "NAME");
  if (name == NULL || !g_hash_table_insert (flat->instances, rw_inp_dup_key (name), scope))
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "*%s needs a NAME of its own",
                        card->keyword);
  scope->name = g_strdup (name);
  return TRUE;
}

static gboolean
add_instance (Flattening *flat, guint index, Range own, GError **error)
{
  const RwInpCard *card = card_at (flat, index);
  if (rw_inp_card_option (card, "INSTANCE") != NULL)
    return rw_inp_fail (error, RW_ERROR_UNSUPPORTED, card->place,
                        "an *INSTANCE that is imported from another analysis has no mesh here");
  g_autofree char *key = dup_option_key (card, "PART");
  const Range *part = g_hash_table_lookup (flat->parts, key);
  if (part == NULL)
    return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "part \"%s\" is not defined", key);
  Scope *scope = add_scope (flat, index, *part, own, error);
  return scope != NULL && name_scope (flat, scope, card, error)
         && read_placement (flat, card, &scope->frame, error);
}

static guint
count_cards (const GPtrArray *cards, const char *keyword)
{
  guint count = 0;
  for (guint i = 0; i < cards->len; i++)
    count += rw_inp_card_is (g_ptr_array_index (cards, i), keyword);
  return count;
}

/* In a deck with no instances, parts stand where they are; a single one keeps its bare names. */
static gboolean
add_lone_part (Flattening *flat, guint index, Range body, guint n_parts, GError **error)
{
  Scope *scope = add_scope (flat, index, body, (Range){ 0, 0 }, error);
  return scope != NULL && (n_parts == 1 || name_scope (flat, scope, card_at (flat, index), error));
}

static gboolean
find_scopes (Flattening *flat, GError **error)
{
  guint n_parts = count_cards (flat->cards, "PART");
  gboolean has_instances = count_cards (flat->cards, "INSTANCE") > 0;
  Numbers outside = { G_MAXUINT64, 0 };
  for (guint i = 0; i < flat->cards->len; i++)
    {
      const RwInpCard *card = card_at (flat, i);
      if (rw_inp_card_is (card, "ASSEMBLY") && flat->assembly_prefix == NULL)
        flat->assembly_prefix = dup_option_key (card, "NAME");
      if (!rw_inp_is_among (card->keyword, "PART INSTANCE"))
        {
          survey_card (flat, card, &outside);
          continue;
        }
      Range body;
      if (!find_body (flat, i, &body, error))
        return FALSE;
      gboolean is_part = rw_inp_card_is (card, "PART");
      if (is_part)
        g_hash_table_insert (flat->parts, dup_option_key (card, "NAME"),
                             g_memdup2 (&body, sizeof body));
      if (is_part ? !has_instances && !add_lone_part (flat, i, body, n_parts, error)
                  : !add_instance (flat, i, body, error))
        return FALSE;
      i = body.end;
    }
  /* Beside parts that are not placed, bare numbers are theirs. */
  return (!has_instances && outside.high == 0)
         || give_offset (flat, &flat->outside, outside, card_at (flat, 0)->place, error);
}

/* A name that is too long keeps its start and a digest of all of it. */
static char *
qualify (const Scope *scope, const char *word)
{
  RwNumber number;
  if (rw_inp_parse_number (word, &number))
    return g_strdup_printf ("%u", number == 0 ? 0 : number + scope->offset);
  if (scope->name == NULL || *word == '\0')
    return g_strdup (word);

  g_autofree char *joined = g_strconcat (scope->name, ".", word, NULL);
  g_autofree char *name = rw_inp_dup_unquoted (joined);
  if (strlen (name) > RW_INP_MAX_NAME_LENGTH)
    {
      g_autofree char *key = rw_inp_dup_key (name);
      char *end = g_utf8_find_prev_char (name, name + RW_INP_MAX_NAME_LENGTH - 10);
      g_snprintf (end, 10, "_%08x", g_str_hash (key));
    }
  return strchr (joined, '"') != NULL ? g_strdup_printf ("\"%s\"", name) : g_steal_pointer (&name);
}

/* Resolves INSTANCE.ITEM, and ASSEMBLY.ITEM where @assembly is that name; else returns NULL. */
static char *
resolve_dotted (const Flattening *flat, const char *word, const char *assembly)
{
  const char *dot = strchr (word, '.');
  if (dot == NULL || g_ascii_isdigit (word[0]))
    return NULL;
  g_autofree char *head = g_strndup (word, dot - word), *key = rw_inp_dup_key (head);
  g_autofree char *rest = rw_inp_dup_unquoted (dot + 1);
  const Scope *scope = g_hash_table_lookup (flat->instances, key);
  RwNumber number;
  if (scope != NULL)
    return qualify (scope, rw_inp_parse_number (rest, &number) ? rest : dot + 1);
  if (g_strcmp0 (key, assembly) != 0 || *key == '\0')
    return NULL;
  char *inner = resolve_dotted (flat, dot + 1, NULL);
  return inner != NULL ? inner : qualify (&flat->outside, dot + 1);
}

static char *
resolve_word (const Flattening *flat, const Scope *scope, const char *word, gboolean is_target)
{
  char *resolved = resolve_dotted (flat, word, flat->assembly_prefix);
  if (resolved != NULL)
    return resolved;
  g_autofree char *key = rw_inp_dup_key (word);
  gboolean is_local = scope->local_names != NULL && g_hash_table_contains (scope->local_names, key);
  return is_target || is_local ? qualify (scope, word) : g_strdup (word);
}

/* Whether a field of a row with @count of them names nodes or elements. */
static gboolean
is_target (const RwInpCard *card, const RwInpForm *form, guint field, guint count)
{
  if (rw_inp_is_among (card->keyword, "NSET ELSET"))
    return field < 2 || rw_inp_card_option (card, "GENERATE") == NULL;
  if (rw_inp_card_is (card, "EQUATION"))
    return count > 1 && field % 3 == 0;
  if (rw_inp_card_is (card, "MPC"))
    return field > 0;
  if (rw_inp_card_is (card, "NORMAL"))
    return field < 2;
  if (form != NULL && form->key == RW_INP_KEY_LIST)
    return TRUE;
  return field == 0 && (form != NULL || rw_inp_card_is (card, "SURFACE"));
}

static void
resolve_rows (Flattening *flat, const Scope *scope, RwInpCard *card)
{
  const RwInpForm *form = rw_inp_form_of_card (card, NULL);
  gboolean has_labels = form != NULL ? form->key == RW_INP_KEY_LABEL
                                     : rw_inp_card_is (card, "SURFACE")
                                           && rw_inp_card_option (card, "COMBINE") == NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  RW_INP_FOREACH_DATA (card, i)
  {
    RwInpRow *row = rw_inp_card_row (card, i);
    guint count = rw_inp_fields_split (flat->fields, row->text);
    gboolean differs = FALSE;
    g_string_truncate (text, 0);
    for (guint k = 0; k < count; k++)
      {
        const char *word = rw_inp_field (flat->fields, k);
        g_autofree char *flat_word =
            k == 1 && has_labels
                ? g_strdup (word)
                : resolve_word (flat, scope, word, is_target (card, form, k, count));
        differs |= !g_str_equal (word, flat_word);
        g_string_append (g_string_append (text, k > 0 ? ", " : ""), flat_word);
      }
    if (differs)
      row->text = g_string_chunk_insert (flat->deck->strings, text->str);
  }
}

static void
resolve_options (const Flattening *flat, const Scope *scope, RwInpCard *card)
{
  for (guint i = 0; i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      if (option->value == NULL || rw_inp_is_among (option->key, "MATERIAL TYPE INSTANCE"))
        continue;
      g_autofree char *value = resolve_word (flat, scope, option->value,
                                             rw_inp_is_among (option->key, OPTIONS_WITH_TARGETS));
      if (!g_str_equal (value, option->value))
        rw_inp_card_change_option (card, option->key, value);
    }
}

/* Rectangular axes are given by two directions, unless a third point is their origin. */
static gboolean
place_orientation (Flattening *flat, const Scope *scope, RwInpCard *card)
{
  guint first = rw_inp_card_next_data (card, 0);
  gboolean by_coordinates = rw_inp_card_option (card, "DEFINITION") == NULL
                            || rw_inp_card_option_is (card, "DEFINITION", "COORDINATES");
  if (first == card->rows->len || !by_coordinates)
    return FALSE;
  RwInpRow *row = rw_inp_card_row (card, first);
  int count = rw_inp_fields_split (flat->fields, row->text) > 6 ? 9 : 6;
  double v[9];
  if (!rw_inp_fields_reals (flat->fields, 0, count, v))
    return FALSE;

  gboolean are_points = count == 9 || rw_inp_card_option_is (card, "SYSTEM", "CYLINDRICAL")
                        || rw_inp_card_option_is (card, "SYSTEM", "SPHERICAL");
  g_autoptr (GString) text = g_string_new (NULL);
  for (int i = 0; i < count; i += 3)
    {
      RwVec3 p = rw_vec3 (v[i], v[i + 1], v[i + 2]);
      p = are_points ? rw_inp_frame_place (&scope->frame, p) : rw_inp_frame_turn (&scope->frame, p);
      for (int axis = 0; axis < 3; axis++)
        rw_inp_append_real (text, rw_component (p, axis));
    }
  row->text = g_string_chunk_insert (flat->deck->strings, text->str + 2);
  return TRUE;
}

/* Places what can be placed, and notes the rest. */
static void
follow_instance (Flattening *flat, const Scope *scope, RwInpCard *card)
{
  gboolean is_turned = scope->frame.axes[0].x != 1 || scope->frame.axes[1].y != 1;
  gboolean is_moved = is_turned || rw_length (scope->frame.origin) > 0;
  gboolean has_rows = rw_inp_card_next_data (card, 0) < card->rows->len;
  const char *fault = NULL;
  if (rw_inp_card_is (card, "ORIENTATION") && is_moved && !place_orientation (flat, scope, card))
    fault = "is not placed with";
  else if (is_turned && rw_inp_is_among (card->keyword, CARDS_WITH_DIRECTIONS))
    fault = "has directions that are not turned with";
  else if (scope->offset > 0 && has_rows
           && !is_target (card, rw_inp_form_of_card (card, NULL), 0, 2)
           && !rw_inp_is_among (card->keyword, "MPC " CARDS_WITHOUT_NUMBERS))
    fault = "may hold numbers that are not changed with";
  if (fault != NULL)
    g_ptr_array_add (flat->deck->flattening_losses,
                     g_strdup_printf ("*%s at %s:%d %s %s", card->keyword, card->place.file,
                                      card->place.line, fault,
                                      scope->name != NULL ? scope->name : "the assembly"));
}

static gboolean
emit_card (Flattening *flat, const Scope *scope, const RwInpCard *original, GError **error)
{
  RwInpCard *card = rw_inp_card_copy (original);
  g_ptr_array_add (flat->deck->cards, card);
  card->offset = scope->offset;
  card->frame = scope->frame;
  card->spent =
      rw_inp_is_among (card->keyword, "PART ENDPART ASSEMBLY ENDASSEMBLY INSTANCE ENDINSTANCE");
  if (card->spent || rw_inp_card_is (card, "HEADING"))
    return TRUE;

  resolve_options (flat, scope, card);
  if (scope != &flat->outside)
    follow_instance (flat, scope, card);
  if (card->role == RW_INP_CARD_SET && rw_inp_card_option (card, "INSTANCE") != NULL)
    {
      g_autofree char *key = dup_option_key (card, "INSTANCE");
      scope = g_hash_table_lookup (flat->instances, key);
      if (scope == NULL)
        return rw_inp_fail (error, RW_ERROR_BAD_FILE, card->place, "instance \"%s\" is not defined",
                            key);
      rw_inp_card_change_option (card, "INSTANCE", NULL);
    }
  resolve_rows (flat, scope, card);
  return TRUE;
}

static gboolean
emit_range (Flattening *flat, const Scope *scope, Range range, GError **error)
{
  for (guint i = range.first; i < range.end; i++)
    if (!emit_card (flat, scope, card_at (flat, i), error))
      return FALSE;
  return TRUE;
}

static gboolean
emit_cards (Flattening *flat, GError **error)
{
  for (guint i = 0; i < flat->cards->len; i++)
    {
      const Scope *scope = g_hash_table_lookup (flat->placed, GUINT_TO_POINTER (i));
      if (!emit_card (flat, &flat->outside, card_at (flat, i), error))
        return FALSE;
      if (scope != NULL
          && !(emit_range (flat, scope, scope->part, error)
               && emit_range (flat, scope, scope->own, error)))
        return FALSE;
      Range body;
      if (rw_inp_is_among (card_at (flat, i)->keyword, "PART INSTANCE")
          && find_body (flat, i, &body, NULL))
        i = body.end - 1;
    }
  return TRUE;
}

static void
note_unplaced_parts (Flattening *flat, GPtrArray *warnings)
{
  for (guint i = 0; i < flat->cards->len; i++)
    if (rw_inp_card_is (card_at (flat, i), "INSTANCE"))
      {
        g_autofree char *key = dup_option_key (card_at (flat, i), "PART");
        g_hash_table_remove (flat->parts, key);
      }
  for (guint i = 0; i < flat->cards->len; i++)
    {
      g_autofree char *key = dup_option_key (card_at (flat, i), "NAME");
      if (!rw_inp_card_is (card_at (flat, i), "PART") || !g_hash_table_contains (flat->parts, key)
          || g_hash_table_contains (flat->placed, GUINT_TO_POINTER (i)))
        continue;
      char *note = g_strdup_printf ("Part %s has no instance, and is left out of the model", key);
      g_ptr_array_add (warnings, g_strdup (note));
      g_ptr_array_add (flat->deck->flattening_losses, note);
    }
}

gboolean
rw_inp_flatten (RwInpDeck *deck, GPtrArray *warnings, GError **error)
{
  if (count_cards (deck->cards, "PART") + count_cards (deck->cards, "INSTANCE") == 0)
    return TRUE;

  deck->abaqus_edges = TRUE;
  deck->assembly_text = g_string_new (NULL);
  for (guint i = 0; i < deck->cards->len; i++)
    append_card_text (deck->assembly_text, rw_inp_deck_card (deck, (int) i));

  g_autoptr (GPtrArray) cards = deck->cards;
  deck->cards = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_inp_card_free);
  g_autoptr (GHashTable) parts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) instances = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) placed = g_hash_table_new_full (NULL, NULL, NULL, free_scope);
  g_autoptr (RwInpFields) fields = rw_inp_fields_new ();
  Flattening flat = { .deck = deck,
                      .cards = cards,
                      .parts = parts,
                      .instances = instances,
                      .placed = placed,
                      .outside.frame = rw_inp_frame_identity (),
                      .fields = fields };
  gboolean done = find_scopes (&flat, error) && emit_cards (&flat, error);
  note_unplaced_parts (&flat, warnings);
  g_free (flat.assembly_prefix);
  return done;
}
