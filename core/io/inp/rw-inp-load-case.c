/* What a deck's options and kept cards mean for a linear solution of one step. */

#include "core/io/inp/rw-inp-materials.h"

/* Of a material's cards, those that hold a linear law or leave a static answer as it is. */
#define LINEAR_LAWS                                                                                \
  "ELASTIC DENSITY EXPANSION CONDUCTIVITY SPECIFICHEAT DEPVAR DAMPING LATENTHEAT FLUIDCONSTANTS "  \
  "SPECIFICGASCONSTANT ELECTRICALCONDUCTIVITY MAGNETICPERMEABILITY FAILSTRESS FAILSTRAIN"

static gboolean
refuse (const RwInpCard *card, const char *what, GError **error)
{
  g_autofree char *title = rw_inp_card_dup_title (card);
  return rw_inp_fail (error, RW_ERROR_UNSUPPORTED, card->place,
                      "%s asks for %s, which Rework cannot solve", title, what);
}

static gboolean
check_property (const RwInpCard *card, RwStepKind kind, GError **error)
{
  gboolean strains = kind != RW_STEP_HEAT, conducts = kind != RW_STEP_STATIC;
  if (strains && rw_inp_card_is_of_material (card) && !rw_inp_is_among (card->keyword, LINEAR_LAWS))
    return refuse (
        card, strstr (card->keyword, "PLASTIC") != NULL ? "plasticity" : "a nonlinear material",
        error);
  if (conducts && rw_inp_card_is (card, "HEATGENERATION"))
    return refuse (card, "heat from a subroutine", error);
  if (!(strains && rw_inp_is_among (card->keyword, "ELASTIC EXPANSION"))
      && !(conducts && rw_inp_card_is (card, "CONDUCTIVITY")))
    return TRUE;
  const char *type = rw_inp_card_option (card, "TYPE");
  if (type != NULL && g_ascii_strncasecmp (type, "ISO", 3) != 0)
    return refuse (card, "an anisotropic material", error);
  return rw_inp_card_next_data (card, rw_inp_card_next_data (card, 0) + 1) >= card->rows->len
         || refuse (card, "a property that depends on temperature", error);
}

static gboolean
check_materials (const RwModel *model, RwStepKind kind, GError **error)
{
  const RwInpDeck *deck = model->source.data;
  for (int i = 0; i < (int) model->analysis->materials->len; i++)
    {
      int first = g_array_index (model->analysis->materials, RwMaterial, i).source;
      if (first == RW_NONE || !rw_analysis_uses_material (model->analysis, i))
        continue;
      for (int card = first + 1;
           card < deck->first_step && !rw_inp_card_is (rw_inp_deck_card (deck, card), "MATERIAL");
           card++)
        if (!check_property (rw_inp_deck_card (deck, card), kind, error))
          return FALSE;
    }
  return TRUE;
}

gboolean
rw_inp_complete_material (const RwMaterial *material, RwStepKind kind,
                          double *free_temperature G_GNUC_UNUSED, GError **error)
{
  g_autofree char *file = g_strdup_printf ("material %s", material->name);
  g_auto (GStrv) lines = g_strsplit (material->cards, "\n", 0);
  for (int i = 0; lines[i] != NULL;)
    {
      if (lines[i++][0] != '*')
        continue;
      g_autoptr (RwInpCard) card = rw_inp_card_new (lines[i - 1], (RwInpPlace){ file, i });
      for (; lines[i] != NULL && lines[i][0] != '*'; i++)
        g_array_append_vals (card->rows, &(RwInpRow){ lines[i], card->place, RW_NONE }, 1);
      if (!check_property (card, kind, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
check_procedure (const RwInpCard *card, GError **error)
{
  if (rw_inp_card_is (card, "VISCO"))
    return refuse (card, "creep", error);
  if (rw_inp_card_is (card, "STEP") && rw_inp_card_option (card, "PERTURBATION") != NULL)
    return refuse (card, "a perturbation of the steps before", error);
  gboolean conducts = rw_inp_card_is (card, "HEATTRANSFER")
                      || g_str_has_suffix (card->keyword, "TEMPERATURE-DISPLACEMENT");
  return !conducts || rw_inp_card_option (card, "STEADYSTATE") != NULL
         || refuse (card, "transient conduction (it lacks STEADY STATE)", error);
}

/* Cards of one family empty one list. */
static const char *
family_of (const char *keyword)
{
  return g_str_equal (keyword, "DSLOAD")     ? "DLOAD"
         : g_str_equal (keyword, "DSFLUX")   ? "DFLUX"
         : g_str_equal (keyword, "SFILM")    ? "FILM"
         : g_str_equal (keyword, "SRADIATE") ? "RADIATE"
                                             : keyword;
}

/* NULL for a condition that was made here. */
static const RwInpCard *
find_card (const RwInpDeck *deck, const RwCondition *condition)
{
  return condition->source != RW_NONE
             ? rw_inp_deck_card (deck, rw_inp_deck_clause (deck, condition->source)->card)
             : NULL;
}

static void
end_earlier (const RwModel *model, const RwInpCard *renewal, int step, RwLoadCase *load_case)
{
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      const RwInpCard *card = find_card (model->source.data, condition);
      const RwInpForm *form = card != NULL ? NULL : rw_inp_form_of_condition (condition, FALSE);
      const char *keyword = card != NULL ? card->keyword : form != NULL ? form->title + 1 : "";
      gboolean is_earlier = card != NULL ? condition->step < step : MAX (condition->step, 0) < step;
      if (is_earlier && g_str_equal (family_of (keyword), family_of (renewal->keyword)))
        load_case->rounds[i] = RW_NONE;
    }
}

static gboolean
follow_steps (const RwModel *model, RwLoadCase *load_case, GError **error)
{
  const RwInpDeck *deck = model->source.data;
  const RwInpCard *nonlinear = NULL;
  for (int step = 0; step <= load_case->step && step < (int) deck->step_ends->len; step++)
    for (int i = g_array_index (model->analysis->steps, RwStep, step).source;
         i < g_array_index (deck->step_ends, int, step); i++)
      {
        const RwInpCard *card = rw_inp_deck_card (deck, i);
        if (rw_inp_card_option (card, "NLGEOM") != NULL)
          nonlinear = rw_inp_card_option_is (card, "NLGEOM", "NO") ? NULL : card;
        if (rw_inp_card_is (card, "CHANGEMATERIAL"))
          return refuse (card, "a change of material", error);
        if (step == load_case->step && !check_procedure (card, error))
          return FALSE;
        if (rw_inp_card_option_is (card, "OP", "NEW"))
          end_earlier (model, card, step, load_case);
        if (rw_inp_card_is (card, "TEMPERATURE") && rw_inp_card_option (card, "FILE") != NULL)
          return refuse (card, "temperatures from a file", error);
      }
  return nonlinear == NULL || load_case->kind == RW_STEP_HEAT
         || refuse (nonlinear, "large deformation (NLGEOM)", error);
}

static gboolean
check_options (const RwCondition *condition, const RwInpCard *card, GError **error)
{
  static const char *const options[] = { "AMPLITUDE", "FILMAMPLITUDE", "USER",     "FIXED",
                                         "SUBMODEL",  "SECTOR",        "FOLLOWER", "MASSFLOW" };
  if (condition->kind == RW_CONDITION_SUPPORT && rw_inp_card_option (card, "TYPE") != NULL
      && !rw_inp_card_option_is (card, "TYPE", "DISPLACEMENT"))
    return refuse (card, "a prescribed speed", error);
  for (gsize i = 0; i < G_N_ELEMENTS (options); i++)
    if (rw_inp_card_option (card, options[i]) != NULL)
      return refuse (card, options[i], error);
  return TRUE;
}

gboolean
rw_inp_complete_load_case (const RwModel *model, RwLoadCase *load_case, GError **error)
{
  if (!check_materials (model, load_case->kind, error) || !follow_steps (model, load_case, error))
    return FALSE;
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      const RwInpCard *card = find_card (model->source.data, condition);
      if (card != NULL && load_case->rounds[i] != RW_NONE
          && !check_options (condition, card, error))
        return FALSE;
    }
  return TRUE;
}
