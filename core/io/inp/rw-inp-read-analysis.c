/* Materials, sections and steps, and the sorting of all other cards. */

#include "core/io/inp/rw-inp-materials.h"
#include "core/io/inp/rw-inp-reader.h"

#define SECTIONS                                                                                   \
  "SOLIDSECTION SHELLSECTION SHELLGENERALSECTION MEMBRANESECTION MEMBRANE BEAMSECTION "            \
  "BEAMGENERALSECTION COHESIVESECTION"

#define PROPERTIES "MATERIAL ELASTIC DENSITY EXPANSION CONDUCTIVITY SPECIFICHEAT"

/* Cards that name no node or element by number, and are no load, support or constraint. */
#define NEUTRAL_CARDS                                                                              \
  "HEADING PREPRINT RESTART PHYSICALCONSTANTS AMPLITUDE TIMEPOINTS CONTROLS SOLVERCONTROLS "       \
  "SECTIONCONTROLS BULKVISCOSITY NOANALYSIS VIEWFACTOR VALUESATINFINITY "                          \
  "CHANGEMATERIAL CHANGEPLASTIC SURFACEINTERACTION SURFACEBEHAVIOR FRICTION "                      \
  "GAPCONDUCTANCE GAPHEATGENERATION CONTACTDAMPING CHANGEFRICTION CHANGESURFACEBEHAVIOR "          \
  "MODALDAMPING SELECTCYCLICSYMMETRYMODES OUTPUT NODEOUTPUT ELEMENTOUTPUT CONTACTOUTPUT "          \
  "ENERGYOUTPUT NODEFILE ELFILE CONTACTFILE ENERGYFILE NODEPRINT ELPRINT CONTACTPRINT FACEPRINT "  \
  "SECTIONPRINT ENERGYPRINT PRINT SUBSTRUCTUREMATRIXOUTPUT TRANSVERSESHEARSTIFFNESS"

static const struct
{
  const char *keywords;
  RwStepKind kind;
} procedures[] = {
  { "STATIC VISCO", RW_STEP_STATIC },
  { "HEATTRANSFER", RW_STEP_HEAT },
  { "COUPLEDTEMPERATURE-DISPLACEMENT UNCOUPLEDTEMPERATURE-DISPLACEMENT", RW_STEP_COUPLED },
  { "FREQUENCY", RW_STEP_FREQUENCY },
  { "BUCKLE DYNAMIC MODALDYNAMIC STEADYSTATEDYNAMICS COMPLEXFREQUENCY CFD ELECTROMAGNETICS GREEN "
    "SENSITIVITY SUBSTRUCTUREGENERATE",
    RW_STEP_OTHER },
};

/* The first row's first numbers: for a table by temperature, those at the lowest. */
static void
read_first_values (RwInpReader *reader, const RwInpCard *card, double *values, int count)
{
  guint row = rw_inp_card_next_data (card, 0);
  double found[2];
  if (row < card->rows->len
      && rw_inp_fields_split (reader->fields, rw_inp_card_row (card, row)->text) > 0
      && rw_inp_fields_reals (reader->fields, 0, count, found))
    memcpy (values, found, count * sizeof (double));
}

static void
read_property (RwInpReader *reader, const RwInpCard *card, RwMaterial *material)
{
  const char *type = rw_inp_card_option (card, "TYPE");
  if (type != NULL && g_ascii_strncasecmp (type, "ISO", 3) != 0)
    return;
  if (rw_inp_card_is (card, "ELASTIC"))
    {
      double moduli[2] = { NAN, NAN };
      read_first_values (reader, card, moduli, 2);
      material->young = moduli[0];
      material->poisson = moduli[1];
    }
  else if (rw_inp_card_is (card, "DENSITY"))
    read_first_values (reader, card, &material->density, 1);
  else if (rw_inp_card_is (card, "EXPANSION"))
    read_first_values (reader, card, &material->expansion, 1);
  else if (rw_inp_card_is (card, "CONDUCTIVITY"))
    read_first_values (reader, card, &material->conductivity, 1);
  else if (rw_inp_card_is (card, "SPECIFICHEAT"))
    read_first_values (reader, card, &material->specific_heat, 1);
}

/* Returns their keys, each to its index plus 1. */
static GHashTable *
read_materials (RwInpReader *reader)
{
  GHashTable *known = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  RwAnalysis *analysis = reader->model->analysis;
  RwMaterial *material = NULL;
  for (int i = 0; i < (int) reader->deck->cards->len; i++)
    {
      const RwInpCard *card = rw_inp_deck_card (reader->deck, i);
      const char *written = rw_inp_card_option (card, "NAME");
      if (rw_inp_card_is (card, "MATERIAL") && written != NULL)
        {
          g_autofree char *name = rw_inp_dup_unquoted (written);
          material = rw_analysis_add_material (analysis, name);
          material->source = i;
          g_hash_table_insert (known, rw_inp_dup_key (name),
                               GUINT_TO_POINTER (analysis->materials->len));
        }
      else if (material != NULL)
        read_property (reader, card, material);
    }
  return known;
}

static gboolean
read_section (RwInpReader *reader, int index, GHashTable *materials)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  int set = rw_inp_find_set (reader, RW_INP_SET_ELEMENTS, rw_inp_card_option (card, "ELSET"));
  if (!rw_inp_is_among (card->keyword, SECTIONS) || set == RW_NONE)
    return FALSE;
  const char *name = rw_inp_card_option (card, "MATERIAL");
  g_autofree char *key = rw_inp_dup_key (name == NULL ? "" : name);

  int source = rw_inp_deck_add_clause (reader->deck, index, RW_CONDITION_SECTION, set);
  RwInpClause *clause = rw_inp_deck_clause (reader->deck, source);
  card->clause = source;
  RwCondition *section = rw_inp_add_condition (reader, source, card->place);
  section->material = clause->material = GPOINTER_TO_INT (g_hash_table_lookup (materials, key)) - 1;
  if (rw_groups_get (reader->model->groups, section->group)->dimension == 2
      && rw_inp_card_option (card, "COMPOSITE") == NULL)
    read_first_values (reader, card, &section->values[0], 1);
  section->n_values = section->values[0] > 0;
  return TRUE;
}

static gboolean
read_step_card (RwInpReader *reader, int index)
{
  RwInpDeck *deck = reader->deck;
  RwAnalysis *analysis = reader->model->analysis;
  const RwInpCard *card = rw_inp_deck_card (deck, index);
  if (rw_inp_card_is (card, "STEP"))
    {
      const char *written = rw_inp_card_option (card, "NAME");
      g_autofree char *name = written != NULL
                                  ? rw_inp_dup_unquoted (written)
                                  : g_strdup_printf ("Step %u", analysis->steps->len + 1);
      reader->step = (int) analysis->steps->len;
      rw_analysis_add_step (analysis, name, RW_STEP_OTHER)->source = index;
      deck->first_step = MIN (deck->first_step, index);
      g_array_append_vals (deck->step_ends, &(int){ (int) deck->cards->len }, 1);
      return TRUE;
    }
  if (reader->step == RW_NONE)
    return FALSE;
  if (rw_inp_card_is (card, "ENDSTEP"))
    {
      g_array_index (deck->step_ends, int, reader->step) = index;
      reader->step = RW_NONE;
      return TRUE;
    }
  for (guint i = 0; i < G_N_ELEMENTS (procedures); i++)
    if (rw_inp_is_among (card->keyword, procedures[i].keywords))
      {
        g_array_index (analysis->steps, RwStep, reader->step).kind = procedures[i].kind;
        return TRUE;
      }
  return FALSE;
}

static int
find_set_of_option (const RwInpReader *reader, const RwInpOption *option)
{
  if (rw_inp_is_among (option->key, "NSET PINNSET TIENSET REFNODE ROTNODE NODE"))
    return rw_inp_find_set (reader, RW_INP_SET_NODES, option->value);
  if (g_str_equal (option->key, "ELSET"))
    return rw_inp_find_set (reader, RW_INP_SET_ELEMENTS, option->value);
  if (rw_inp_is_among (option->key, "SURFACE SLAVE MASTER"))
    return rw_inp_find_surface (reader, option->value);
  return RW_NONE;
}

/* Solvers stop at a card that names an empty set or a missing node. */
static void
note_needs (RwInpReader *reader, RwInpCard *card)
{
  for (guint i = 0; i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      if (option->value == NULL)
        continue;
      int set = find_set_of_option (reader, option);
      RwIndex node = rw_inp_find_item (reader, RW_INP_SET_NODES, option->value);
      if (set != RW_NONE)
        {
          rw_inp_group_of_set (reader, set);
          rw_inp_add_need (card->needs, (RwInpNeed){ RW_INP_NEEDS_SET, set });
        }
      else if (node != RW_NONE && rw_inp_is_among (option->key, "REFNODE ROTNODE NODE"))
        rw_inp_add_need (card->needs, (RwInpNeed){ RW_INP_NEEDS_NODE, node });
    }
}

/* What a card that is not understood may refer to. */
typedef struct
{
  GArray *nodes, *cells; /* RwEntry */
  int set;
} Mentions;

static void
mention (RwInpReader *reader, const char *word, Mentions *mentions)
{
  RwEntry node = { .item = rw_inp_find_item (reader, RW_INP_SET_NODES, word) };
  RwEntry cell = { .item = rw_inp_find_item (reader, RW_INP_SET_ELEMENTS, word) };
  if (node.item != RW_NONE)
    g_array_append_val (mentions->nodes, node);
  if (cell.item != RW_NONE)
    g_array_append_val (mentions->cells, cell);
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS && !g_ascii_isdigit (word[0]); kind++)
    {
      int set = rw_inp_find_set (reader, kind, word);
      if (set == RW_NONE)
        continue;
      rw_inp_group_of_set (reader, set);
      if (mentions->set == RW_NONE)
        mentions->set = set;
    }
}

static void
add_unknown (RwInpReader *reader, int clause, RwInpPlace place, GArray *entries, gboolean on_nodes)
{
  RwCondition *condition = rw_inp_add_condition (reader, clause, place);
  condition->entries = entries->len > 0 ? g_array_ref (entries) : NULL;
  condition->entries_on_nodes = on_nodes;
}

void
rw_inp_keep_unknown (RwInpReader *reader, int index, guint first_row, guint end_row)
{
  RwInpCard *card = rw_inp_deck_card (reader->deck, index);
  g_autoptr (GArray) nodes = rw_inp_entries_new (), cells = rw_inp_entries_new ();
  Mentions mentions = { nodes, cells, RW_NONE };
  gboolean is_whole = first_row == 0 && end_row == G_MAXUINT;
  for (guint i = 0; is_whole && i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      if (mentions.set == RW_NONE)
        mentions.set = find_set_of_option (reader, option);
      if (option->value != NULL
          && (strstr (option->key, "NODE") || strstr (option->key, "ELEMENT")))
        mention (reader, option->value, &mentions);
    }
  for (guint i = rw_inp_card_next_data (card, first_row); i < MIN (end_row, card->rows->len);
       i = rw_inp_card_next_data (card, i + 1))
    {
      guint count = rw_inp_fields_split (reader->fields, rw_inp_card_row (card, i)->text);
      for (guint k = 0; k < count; k++)
        mention (reader, rw_inp_field (reader->fields, k), &mentions);
    }
  /* These cards' numbers are coordinates and stiffnesses. */
  if (rw_inp_is_among (card->keyword, "TRANSFORM SPRING DASHPOT MASS GAP CYCLICSYMMETRYMODEL"))
    {
      g_array_set_size (nodes, 0);
      g_array_set_size (cells, 0);
    }

  int clause = rw_inp_deck_add_clause (reader->deck, index, RW_CONDITION_UNKNOWN, mentions.set);
  *(is_whole ? &card->clause : &rw_inp_card_row (card, first_row)->clause) = clause;
  RwInpPlace place = is_whole ? card->place : rw_inp_card_row (card, first_row)->place;
  if (nodes->len > 0 || cells->len == 0)
    add_unknown (reader, clause, place, nodes, TRUE);
  if (cells->len > 0)
    add_unknown (reader, clause, place, cells, FALSE);
}

static gboolean
is_neutral (const RwInpCard *card)
{
  if (rw_inp_card_is (card, "ORIENTATION"))
    return !rw_inp_card_option_is (card, "DEFINITION", "NODES");
  return rw_inp_is_among (card->keyword, PROPERTIES " " NEUTRAL_CARDS)
         || rw_inp_card_is_of_material (card);
}

void
rw_inp_read_analysis (RwInpReader *reader)
{
  RwInpDeck *deck = reader->deck;
  g_autoptr (GHashTable) materials = read_materials (reader);
  deck->first_step = (int) deck->cards->len;
  for (int i = 0; i < (int) deck->cards->len; i++)
    {
      RwInpCard *card = rw_inp_deck_card (deck, i);
      if (card->text == NULL || card->spent || card->role != RW_INP_CARD_OTHER)
        continue;
      note_needs (reader, card);
      card->is_only_kept = is_neutral (card) && !rw_inp_is_among (card->keyword, PROPERTIES);
      if (!is_neutral (card) && !read_step_card (reader, i) && !read_section (reader, i, materials)
          && !rw_inp_read_rows (reader, i) && !rw_inp_read_links (reader, i))
        {
          rw_inp_pin_options (reader, card, "REFNODE ROTNODE NODE");
          rw_inp_keep_unknown (reader, i, 0, G_MAXUINT);
        }
    }
}
