/* What Nastran's kept cards mean for a linear solution. */

#include "core/io/nastran/rw-nas-materials.h"

#define MAT1_REFERENCE_TEMPERATURE 7

static gboolean
is_among (RwSpan name, const char *words)
{
  for (RwSpan rest = rw_span (words); !rw_span_is_empty (rest);)
    {
      RwSpan word = rw_span_take_word (&rest);
      if (rw_span_length (word) == rw_span_length (name)
          && g_ascii_strncasecmp (word.start, name.start, rw_span_length (name)) == 0)
        return TRUE;
    }
  return FALSE;
}

/* Bulk data that the model holds, or that does not change a static answer. */
#define HARMLESS                                                                                   \
  "PARAM MDLPRM MAT1 MAT4 PSOLID PSHELL GRDSET CORD1R CORD1C CORD1S CORD2R CORD2C CORD2S LOAD "    \
  "SPCADD MPCADD EIGR EIGRL EIGB EIGC NLPARM SET1 SET3 BSURF BSURFS TABLED1 TABLEM1 TABDMP1 FREQ " \
  "FREQ1 FREQ2 TSTEP DLOAD RLOAD1 RLOAD2 TLOAD1 TLOAD2 DAREA BEGIN"

static gboolean
refuse (const RwNasDeck *deck, int index, RwSpan name, GError **error)
{
  const RwNasCard *card = rw_nas_card (deck, index);
  return rw_fail (error, RW_ERROR_UNSUPPORTED, "%s:%u: Rework cannot solve a model with %.*s",
                  (const char *) g_ptr_array_index (deck->paths, card->file), card->line,
                  RW_SPAN_ARGS (name));
}

static gboolean
check_card (const RwNasDeck *deck, int card, GError **error)
{
  RwSpan text = rw_nas_card_text (deck, card), line = rw_span_take_line (&text);
  if (rw_nas_card (deck, card)->role == RW_NAS_KEPT)
    return rw_span_is_empty (rw_nas_name_of (line)) || is_among (rw_nas_name_of (line), HARMLESS)
           || refuse (deck, card, rw_nas_name_of (line), error);
  RwSpan statement = rw_span_trim (rw_nas_code_of (line)), rest = statement;
  if (rw_nas_card (deck, card)->role != RW_NAS_CONTROL
      || !rw_span_is (rw_span_take_word (&rest), "SOL"))
    return TRUE;
  return !is_among (rw_span_take_field (&rest, ','), "106 400 401 600 NLSTATIC NONLINEAR")
         || refuse (deck, card, statement, error);
}

gboolean
rw_nas_complete_material (const RwMaterial *material, RwStepKind kind G_GNUC_UNUSED,
                          double *free_temperature, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (material->cards, "\n", 0);
  for (char **line = lines; *line != NULL && **line != '\0'; line++)
    {
      g_auto (GStrv) fields = g_strsplit (*line, ",", 0);
      if (!is_among (rw_span (fields[0]), HARMLESS))
        return rw_fail (error, RW_ERROR_UNSUPPORTED,
                        "Material %s: Rework cannot solve a model with %s", material->name,
                        fields[0]);
      if (g_str_equal (fields[0], "MAT1") && g_strv_length (fields) > MAT1_REFERENCE_TEMPERATURE)
        rw_span_to_double (rw_span (fields[MAT1_REFERENCE_TEMPERATURE]), free_temperature);
    }
  return TRUE;
}

gboolean
rw_nas_complete_load_case (const RwModel *model, RwLoadCase *load_case, GError **error)
{
  const RwNasDeck *deck = model->source.data;
  if (deck->n_turned_nodes > 0)
    return rw_fail (
        error, RW_ERROR_UNSUPPORTED,
        "%d nodes have their own axes for displacements (CD), which Rework cannot solve",
        deck->n_turned_nodes);
  for (int card = 0; card < (int) deck->cards->len; card++)
    if (!check_card (deck, card, error))
      return FALSE;

  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  for (guint i = 0; i < model->analysis->materials->len; i++)
    {
      int card = g_array_index (model->analysis->materials, RwMaterial, i).source;
      if (card == RW_NONE)
        continue;
      rw_nas_split (rw_nas_card_text (deck, card), fields);
      if (fields->len > MAT1_REFERENCE_TEMPERATURE
          && rw_span_is (g_array_index (fields, RwSpan, 0), "MAT1"))
        rw_span_to_double (g_array_index (fields, RwSpan, MAT1_REFERENCE_TEMPERATURE),
                           &load_case->free_temperatures[i]);
    }
  return TRUE;
}
