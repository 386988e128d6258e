#include "core/io/inp/rw-inp-forms.h"

#define NODES RW_INP_ON_NODES
#define ELEMENTS RW_INP_ON_ELEMENTS
#define SURFACE RW_INP_ON_SURFACE
#define OPAQUE RW_CONDITION_UNKNOWN

/* The first that fits is taken. */
/* clang-format off */
static const RwInpForm forms[] = {
  { "*BOUNDARY", NULL, NULL, NODES, RW_INP_KEY_FREEDOMS, RW_CONDITION_SUPPORT, 1, NULL },
  { "*CLOAD", NULL, NULL, NODES, RW_INP_KEY_FREEDOM, RW_CONDITION_FORCE, 1, NULL },
  { "*CFLUX", NULL, NULL, NODES, RW_INP_KEY_FREEDOM, RW_CONDITION_NODE_HEAT, 1, NULL },
  { "*TEMPERATURE", NULL, NULL, NODES, RW_INP_KEY_NONE, RW_CONDITION_TEMPERATURE, 1, NULL },
  { "*DLOAD", NULL, "P", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_PRESSURE, 1, NULL },
  { "*DLOAD", NULL, "GRAV", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_GRAVITY, 4, NULL },
  { "*DLOAD", NULL, "CENTRIF", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_ROTATION, 7, NULL },
  { "*DLOAD", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*DSLOAD", NULL, "P", SURFACE, RW_INP_KEY_LABEL, RW_CONDITION_PRESSURE, 1, NULL },
  { "*DSLOAD", NULL, NULL, SURFACE, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*DFLUX", NULL, "S", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_FLUX, 1, NULL },
  { "*DFLUX", NULL, "BF", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_BODY_HEAT, 1, NULL },
  { "*DFLUX", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*FILM", NULL, "F", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_FILM, 2, NULL },
  { "*FILM", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*RADIATE", NULL, "R", ELEMENTS, RW_INP_KEY_LABEL, RW_CONDITION_RADIATION, 2, NULL },
  { "*RADIATE", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*DSFLUX", NULL, "S", SURFACE, RW_INP_KEY_LABEL, RW_CONDITION_FLUX, 1, NULL },
  { "*DSFLUX", NULL, NULL, SURFACE, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*SFILM", NULL, "F", SURFACE, RW_INP_KEY_LABEL, RW_CONDITION_FILM, 2, NULL },
  { "*SFILM", NULL, NULL, SURFACE, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*SRADIATE", NULL, "R", SURFACE, RW_INP_KEY_LABEL, RW_CONDITION_RADIATION, 2, NULL },
  { "*SRADIATE", NULL, NULL, SURFACE, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*BOUNDARYF", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*MASS FLOW", NULL, NULL, ELEMENTS, RW_INP_KEY_LABEL, OPAQUE, 0, NULL },
  { "*INITIAL CONDITIONS", "TEMPERATURE PRESSURE TOTALPRESSURE MASSFLOW", NULL,
    NODES, RW_INP_KEY_NONE, RW_CONDITION_INITIAL, 1, NULL },
  { "*INITIAL CONDITIONS", "VELOCITY FLUIDVELOCITY DISPLACEMENT", NULL,
    NODES, RW_INP_KEY_FREEDOM, RW_CONDITION_INITIAL, 1, NULL },
  { "*INITIAL CONDITIONS", "STRESS PLASTICSTRAIN", NULL,
    ELEMENTS, RW_INP_KEY_POINT, RW_CONDITION_INITIAL, 1, NULL },
  { "*NODAL THICKNESS", NULL, NULL, NODES, RW_INP_KEY_NONE, RW_CONDITION_INITIAL, 1, "thickness" },
  { "*FIELD", NULL, NULL, NODES, RW_INP_KEY_NONE, RW_CONDITION_INITIAL, 1, "field" },
  { "*DISTRIBUTING COUPLING", NULL, NULL, NODES, RW_INP_KEY_NONE, RW_CONDITION_COUPLING, 1, NULL },
  { "*KINEMATIC COUPLING", NULL, NULL, NODES, RW_INP_KEY_FREEDOMS, RW_CONDITION_COUPLING, 0, NULL },
  { "*RETAINED NODAL DOFS", NULL, NULL, NODES, RW_INP_KEY_NONE, OPAQUE, 0, NULL },
  { "*MODEL CHANGE", "ELEMENT", NULL, ELEMENTS, RW_INP_KEY_LIST, OPAQUE, 0, NULL },
  { "*SUBMODEL", "NODE", NULL, NODES, RW_INP_KEY_LIST, OPAQUE, 0, NULL },
  { "*DESIGN VARIABLES", "COORDINATE", NULL, NODES, RW_INP_KEY_LIST, OPAQUE, 0, NULL },
};
/* clang-format on */

static gboolean
is_titled (const RwInpForm *form, const char *keyword)
{
  const char *letter = form->title + 1;
  for (; *letter != '\0'; letter++)
    if (*letter != ' ' && *letter != *keyword++)
      return FALSE;
  return *keyword == '\0';
}

static gboolean
has_type (const RwInpForm *form, const char *type)
{
  if (form->types == NULL)
    return TRUE;
  g_autofree char *key = rw_inp_dup_key (type == NULL ? "" : type);
  return rw_inp_is_among (key, form->types);
}

const RwInpForm *
rw_inp_form_of_card (const RwInpCard *card, const char *label)
{
  for (const RwInpForm *form = forms; form < forms + G_N_ELEMENTS (forms); form++)
    if (is_titled (form, card->keyword) && has_type (form, rw_inp_card_option (card, "TYPE"))
        && (form->label == NULL || label == NULL || g_str_equal (form->label, label)))
      return form;
  return NULL;
}

const RwInpForm *
rw_inp_form_of_condition (const RwCondition *condition, gboolean on_surface)
{
  const char *quantity = g_quark_to_string (condition->quantity);
  for (const RwInpForm *form = forms; form < forms + G_N_ELEMENTS (forms); form++)
    if (form->kind == condition->kind && form->kind != OPAQUE
        && (form->target == SURFACE) == on_surface && has_type (form, quantity)
        && (form->quantity == NULL || g_strcmp0 (form->quantity, quantity) == 0))
      return form;
  return NULL;
}

gboolean
rw_inp_form_adds (const RwInpForm *form)
{
  return form->kind == RW_CONDITION_FORCE || form->kind == RW_CONDITION_NODE_HEAT
         || form->kind == RW_CONDITION_PRESSURE || form->kind == RW_CONDITION_FLUX
         || form->kind == RW_CONDITION_BODY_HEAT;
}

static gsize
face_length (const char *stem, const char *rest)
{
  if (*rest >= '0' && *rest <= '6')
    return 1;
  if (!rw_inp_is_among (stem, "S F R"))
    return 0;
  if (g_str_has_prefix (rest, "POS") || g_str_has_prefix (rest, "NEG"))
    return 3;
  return rw_inp_is_among (rest, "P N");
}

RwInpLabel
rw_inp_label_parse (const char *text)
{
  static const char *const stems[] = { "EDNOR", "TRVEC", "TRSHR", "HP", "VP", "P",
                                       "S",     "F",     "R",     "M",  "E" };
  g_autofree char *key = rw_inp_dup_key (text);
  RwInpLabel label = { "", "", "" };
  for (guint i = 0; i < G_N_ELEMENTS (stems); i++)
    {
      if (!g_str_has_prefix (key, stems[i]))
        continue;
      const char *rest = key + strlen (stems[i]);
      gsize length = face_length (stems[i], rest);
      if (length == 0)
        continue;
      g_strlcpy (label.stem, stems[i], sizeof label.stem);
      g_strlcpy (label.face, rest, length + 1);
      g_strlcpy (label.suffix, rest + length, sizeof label.suffix);
      return label;
    }
  g_strlcpy (label.stem, key, sizeof label.stem);
  return label;
}

static guint
freedoms_of_word (const char *word)
{
  static const struct
  {
    const char *word;
    guint freedoms;
  } words[] = {
    { "ENCASTRE", 0x3f },
    { "PINNED", RW_FREEDOM_X | RW_FREEDOM_Y | RW_FREEDOM_Z },
    { "XSYMM", RW_FREEDOM_X | RW_FREEDOM_RY | RW_FREEDOM_RZ },
    { "YSYMM", RW_FREEDOM_Y | RW_FREEDOM_RX | RW_FREEDOM_RZ },
    { "ZSYMM", RW_FREEDOM_Z | RW_FREEDOM_RX | RW_FREEDOM_RY },
    { "XASYMM", RW_FREEDOM_Y | RW_FREEDOM_Z | RW_FREEDOM_RX },
    { "YASYMM", RW_FREEDOM_X | RW_FREEDOM_Z | RW_FREEDOM_RY },
    { "ZASYMM", RW_FREEDOM_X | RW_FREEDOM_Y | RW_FREEDOM_RZ },
  };
  for (guint i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (word, words[i].word) == 0)
      return words[i].freedoms;
  return 0;
}

guint
rw_inp_freedoms_parse (const char *first, const char *last)
{
  RwNumber low, high;
  if (!rw_inp_parse_number (first, &low))
    return freedoms_of_word (first);
  if (!rw_inp_parse_number (*last == '\0' ? first : last, &high) || high > 31)
    return 0;
  guint freedoms = 0;
  /* CalculiX takes 0 for the temperature too. */
  for (RwNumber freedom = low; freedom <= high; freedom++)
    freedoms |= freedom == 0 ? RW_FREEDOM_TEMPERATURE : 1U << (freedom - 1);
  return freedoms;
}
