#include "ui/rw-setup-forms.h"

#include "core/ops/rw-op-setup.h"

#define NEEDED(flag, label, kind, text)                                                            \
  {                                                                                                \
    .name = (flag), .title = (label), .type = (kind), .help = (text), .required = TRUE             \
  }
#define NUMBER(flag, label, text)                                                                  \
  {                                                                                                \
    .name = (flag), .title = (label), .type = RW_PARAM_NUMBER, .help = (text)                      \
  }
#define GROUP NEEDED ("group", "Group", RW_PARAM_GROUP, "Where it acts")
#define BODY                                                                                       \
  {                                                                                                \
    .name = "group", .title = "Group", .type = RW_PARAM_GROUP,                                     \
    .help = "The elements; with none, the whole body"                                              \
  }

static const RwParam material[] = {
  BODY,
  { .name = "material",
    .title = "Name",
    .type = RW_PARAM_TEXT,
    .fallback = "MATERIAL",
    .help = "A new name; or that of a known material, with no values" },
  NUMBER ("young", "Young’s modulus", "For statics"),
  NUMBER ("poisson", "Poisson’s ratio", "For statics"),
  NUMBER ("density", "Density", "For gravity"),
  NUMBER ("expansion", "Expansion", "Strain per degree"),
  NUMBER ("conductivity", "Conductivity", "For heat"),
  NUMBER ("specific-heat", "Specific heat", "For heat over time"),
  { .name = "thickness", .title = "Thickness", .type = RW_PARAM_LENGTH, .help = "Only for shells" },
  { NULL },
};

static const RwParam support[] = {
  GROUP,
  { .name = "hold",
    .title = "Hold",
    .type = RW_PARAM_TEXT,
    .fallback = "x,y,z",
    .help = "Some of x, y, z, rx, ry, rz" },
  NUMBER ("displacement", "Displacement", "What they are held at, if not zero"),
  { NULL },
};

static const RwParam pressure[] = {
  GROUP,
  NEEDED ("pressure", "Pressure", RW_PARAM_NUMBER, "Positive into the material"),
  { NULL },
};

static const RwParam force[] = {
  GROUP,
  NEEDED ("total-force", "Total force", RW_PARAM_POINT, "The sum over the group"),
  { NULL },
};

static const RwParam gravity[] = {
  BODY,
  NEEDED ("gravity", "Acceleration", RW_PARAM_POINT, "In the model’s units"),
  { NULL },
};

static const RwParam temperature[] = {
  GROUP,
  NEEDED ("temperature", "Temperature", RW_PARAM_NUMBER, "What the group is held at"),
  { NULL },
};

static const RwParam flux[] = {
  GROUP,
  NEEDED ("flux", "Heat per area", RW_PARAM_NUMBER, "Positive into the material"),
  { NULL },
};

static const RwParam film[] = {
  GROUP,
  NEEDED ("film", "Coefficient", RW_PARAM_NUMBER, "Heat per area and degree"),
  NEEDED ("sink", "Sink", RW_PARAM_NUMBER, "The temperature beyond the film"),
  { NULL },
};

static const RwParam body_heat[] = {
  BODY,
  NEEDED ("body-heat", "Heat per volume", RW_PARAM_NUMBER, "Positive where heat is made"),
  { NULL },
};

#define FORM(fields, label, text)                                                                  \
  {                                                                                                \
    .name = #fields, .title = (label), .summary = (text), .params = (fields)                       \
  }

static const RwOperator forms[] = {
  FORM (material, "Material", "Give a material to a group, or to the whole body"),
  FORM (support, "Support", "Hold a group: choose it, or click on it"),
  FORM (pressure, "Pressure", "Press on a group of faces: choose it, or click on it"),
  FORM (force, "Force", "Spread a force evenly over a group: choose it, or click on it"),
  FORM (gravity, "Gravity", "Give weight to a group, or to the whole body"),
  FORM (temperature, "Temperature", "Hold a group at a temperature: choose it, or click on it"),
  FORM (flux, "Heat Flux", "Heat a group of faces: choose it, or click on it"),
  FORM (film, "Film", "Cool a group of faces by convection: choose it, or click on it"),
  FORM (body_heat, "Body Heat", "Make heat in a group, or in the whole body"),
};

const RwOperator *
rw_setup_form (int index)
{
  return index >= 0 && index < (int) G_N_ELEMENTS (forms) ? &forms[index] : NULL;
}

gboolean
rw_is_setup_form (const RwOperator *op)
{
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (op == &forms[i])
      return TRUE;
  return FALSE;
}

RwArgs *
rw_setup_form_dup_args (const RwArgs *form)
{
  RwArgs *args = rw_args_new (&rw_operator_setup);
  for (const RwParam *param = rw_args_operator (form)->params; param->name != NULL; param++)
    rw_args_set (args, param->name, rw_args_text (form, param->name), NULL);
  return args;
}
