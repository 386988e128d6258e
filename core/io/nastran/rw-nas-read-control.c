#include "core/io/nastran/rw-nas-reader.h"

#define MAX_SUBCASES 10000

typedef struct
{
  gint64 sets[RW_NAS_N_FAMILIES];
  gboolean has_method;
} Choice;

RwNasStep *
rw_nas_add_step (RwNasReader *reader, const char *name, RwStepKind kind, int card)
{
  RwNasStep step = { .card = card };
  for (int family = 0; family < RW_NAS_N_FAMILIES; family++)
    step.terms[family] = g_array_new (FALSE, FALSE, sizeof (RwNasTerm));
  rw_analysis_add_step (reader->model->analysis, name, kind)->source =
      (int) reader->deck->steps->len;
  g_array_append_val (reader->deck->steps, step);
  return &g_array_index (reader->deck->steps, RwNasStep, reader->deck->steps->len - 1);
}

static RwStepKind
kind_of_solution (const RwNasReader *reader)
{
  static const char *const statics[] = { "1",        "24",     "101",      "105",      "106",
                                         "400",      "401",    "600",      "SESTATIC", "SEBUCKL",
                                         "NLSTATIC", "LINEAR", "NONLINEAR" };
  for (gsize i = 0; i < G_N_ELEMENTS (statics); i++)
    if (rw_nas_is (reader, 1, statics[i]))
      return RW_STEP_STATIC;
  return rw_nas_is (reader, 1, "3") || rw_nas_is (reader, 1, "103")
                 || rw_nas_is (reader, 1, "SEMODES") || rw_nas_is (reader, 1, "MODAL")
             ? RW_STEP_FREQUENCY
             : RW_STEP_OTHER;
}

/* RW_NAS_N_FAMILIES for another statement. */
static RwNasFamily
family_selected (const RwNasReader *reader)
{
  RwSpan text = rw_nas_card_text (reader->deck, reader->card);
  if (rw_span_starts_with (rw_nas_field (reader, 0), "TEMP"))
    {
      rw_span_take_field (&text, '(');
      text = rw_span_trim (text);
      return rw_span_starts_with (text, "INIT")  ? RW_NAS_INITIAL_TEMPERATURES
             : rw_span_starts_with (text, "MAT") ? RW_NAS_N_FAMILIES
                                                 : RW_NAS_TEMPERATURES;
    }
  return rw_nas_is (reader, 0, "SPC")    ? RW_NAS_SUPPORTS
         : rw_nas_is (reader, 0, "LOAD") ? RW_NAS_LOADS
         : rw_nas_is (reader, 0, "MPC")  ? RW_NAS_EQUATIONS
                                         : RW_NAS_N_FAMILIES;
}

static void
add_subcase (RwNasReader *reader, int card, RwStepKind kind, const Choice *choice)
{
  int resume = reader->card;
  rw_nas_visit_control (reader, card);
  g_autofree char *number = rw_span_dup (rw_nas_field (reader, 1)),
                  *name = g_strdup_printf ("Subcase %s", *number != '\0' ? number : "1");
  /* In a static solution, the subcase with a method is that of buckling. */
  RwNasStep *step = rw_nas_add_step (
      reader, name, kind == RW_STEP_STATIC && choice->has_method ? RW_STEP_OTHER : kind, card);
  for (int family = 0; family < RW_NAS_N_FAMILIES; family++)
    if (choice->sets[family] > 0)
      g_array_append_vals (step->terms[family], &(RwNasTerm){ choice->sets[family], 1 }, 1);
  rw_nas_visit_control (reader, resume);
  if (reader->deck->steps->len > MAX_SUBCASES)
    rw_nas_fail (reader, "there are over %d subcases", MAX_SUBCASES);
}

static void
read_subcases (RwNasReader *reader)
{
  Choice global = { 0 }, current = { 0 };
  RwStepKind kind = RW_STEP_STATIC;
  int opening = RW_NONE;
  gboolean in_subcase = FALSE;
  for (int card = 0; card < reader->deck->n_control_cards && reader->error == NULL; card++)
    {
      rw_nas_visit_control (reader, card);
      RwNasFamily family = family_selected (reader);
      if (rw_nas_is (reader, 0, "SOL"))
        kind = kind_of_solution (reader);
      else if (rw_nas_is (reader, 0, "CEND"))
        opening = card;
      else if (rw_span_starts_with (rw_nas_field (reader, 0), "METH"))
        current.has_method = TRUE;
      else if (rw_span_starts_with (rw_nas_field (reader, 0), "SUBCA")
               || rw_nas_is (reader, 0, "SUBC"))
        {
          if (in_subcase)
            add_subcase (reader, opening, kind, &current);
          else
            global = current;
          current = global;
          opening = card;
          in_subcase = TRUE;
        }
      else if (family < RW_NAS_N_FAMILIES
               && rw_span_to_integer (rw_nas_field (reader, reader->fields->len - 1),
                                      &current.sets[family]))
        rw_nas_claim (reader, RW_NAS_SELECTION,
                      (in_subcase ? (int) reader->deck->steps->len + 1 : 0) * RW_NAS_N_FAMILIES
                          + (int) family);
    }
  if (opening != RW_NONE)
    add_subcase (reader, opening, kind, &current);
}

/* LOAD, SPCADD and MPCADD stand for their sets in each step that selects them. */
static void
read_combination (RwNasReader *reader)
{
  gboolean is_load = rw_nas_is (reader, 0, "LOAD");
  RwNasFamily family = is_load                           ? RW_NAS_LOADS
                       : rw_nas_is (reader, 0, "SPCADD") ? RW_NAS_SUPPORTS
                                                         : RW_NAS_EQUATIONS;
  gint64 id = rw_nas_integer (reader, 1, 0);
  double overall = is_load ? rw_nas_real (reader, 2, 1) : 1;
  for (guint i = 0; i < reader->deck->steps->len; i++)
    {
      GArray *terms = g_array_index (reader->deck->steps, RwNasStep, i).terms[family];
      if (terms->len == 0 || g_array_index (terms, RwNasTerm, 0).set != id)
        continue;
      /* The combination's own id stays first, at no weight. */
      g_array_index (terms, RwNasTerm, 0).scale = 0;
      for (guint field = is_load ? 4 : 2; field < reader->fields->len; field += is_load ? 2 : 1)
        {
          RwNasTerm term = { rw_nas_integer (reader, field, 0),
                             is_load ? overall * rw_nas_real (reader, field - 1, 0) : 1 };
          if (term.set > 0)
            g_array_append_val (terms, term);
        }
    }
  rw_nas_claim (reader, RW_NAS_KEPT, RW_NONE);
}

void
rw_nas_read_control (RwNasReader *reader)
{
  static const RwNasRule rules[] = { { "LOAD", read_combination },
                                     { "SPCADD", read_combination },
                                     { "MPCADD", read_combination },
                                     { 0 } };
  read_subcases (reader);
  rw_nas_read_cards (reader, rules);
}
