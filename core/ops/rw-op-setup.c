#include "core/ops/rw-op-setup.h"

#include "core/carry/rw-describe.h"
#include "core/carry/rw-setup.h"

#define PARAM(flag, kind, text)                                                                    \
  {                                                                                                \
    .name = (flag), .title = (flag), .type = (kind), .help = (text)                                \
  }

static const RwParam params[] = {
  PARAM ("group", RW_PARAM_GROUP,
         "Where it goes; materials and body loads take the whole body without"),
  PARAM ("material", RW_PARAM_TEXT, "Give the elements a new or known material of this name"),
  PARAM ("young", RW_PARAM_NUMBER, "The material's Young's modulus"),
  PARAM ("poisson", RW_PARAM_NUMBER, "The material's Poisson's ratio"),
  PARAM ("density", RW_PARAM_NUMBER, "The material's density"),
  PARAM ("expansion", RW_PARAM_NUMBER, "The material's thermal expansion"),
  PARAM ("conductivity", RW_PARAM_NUMBER, "The material's conductivity"),
  PARAM ("specific-heat", RW_PARAM_NUMBER, "The material's specific heat"),
  PARAM ("thickness", RW_PARAM_LENGTH, "The thickness of the material's shells"),
  PARAM ("hold", RW_PARAM_TEXT, "Add a support of some of x,y,z,rx,ry,rz"),
  PARAM ("displacement", RW_PARAM_NUMBER, "What the support holds them at, if not zero"),
  PARAM ("pressure", RW_PARAM_NUMBER, "Add a pressure, into the material"),
  PARAM ("total-force", RW_PARAM_POINT, "Add a force, spread evenly over the group"),
  PARAM ("gravity", RW_PARAM_POINT, "Add gravity of this acceleration"),
  PARAM ("temperature", RW_PARAM_NUMBER, "Hold the group at a temperature"),
  PARAM ("flux", RW_PARAM_NUMBER, "Add heat per area"),
  PARAM ("film", RW_PARAM_NUMBER, "Add a film of this coefficient"),
  PARAM ("sink", RW_PARAM_NUMBER, "The temperature beyond the film"),
  PARAM ("body-heat", RW_PARAM_NUMBER, "Add heat per volume"),
  PARAM ("remove", RW_PARAM_NUMBER, "Remove the condition of this number, as info lists it"),
  { NULL },
};

typedef struct
{
  const char *flag;
  RwConditionKind kind;
  const char *companions[9]; /* The other flags that it takes. */
} Action;

static const Action actions[] = {
  { "material",
    RW_CONDITION_SECTION,
    { "group", "young", "poisson", "density", "expansion", "conductivity", "specific-heat",
      "thickness" } },
  { "hold", RW_CONDITION_SUPPORT, { "group", "displacement" } },
  { "pressure", RW_CONDITION_PRESSURE, { "group" } },
  { "total-force", RW_CONDITION_FORCE, { "group" } },
  { "gravity", RW_CONDITION_GRAVITY, { "group" } },
  { "temperature", RW_CONDITION_SUPPORT, { "group" } },
  { "flux", RW_CONDITION_FLUX, { "group" } },
  { "film", RW_CONDITION_FILM, { "group", "sink" } },
  { "body-heat", RW_CONDITION_BODY_HEAT, { "group" } },
  { "remove", RW_CONDITION_UNKNOWN, { NULL } },
};

static const Action *
find_action (const RwArgs *args, GError **error)
{
  const Action *action = actions;
  while (action < actions + G_N_ELEMENTS (actions) && !rw_args_has (args, action->flag))
    action++;
  if (action == actions + G_N_ELEMENTS (actions))
    {
      rw_fail (error, RW_ERROR_USAGE,
               "setup needs something to do, such as --material, --hold or --pressure");
      return NULL;
    }
  for (const RwParam *param = params; param->name != NULL; param++)
    if (rw_args_has (args, param->name) && !g_str_equal (param->name, action->flag)
        && !g_strv_contains (action->companions, param->name))
      {
        rw_fail (error, RW_ERROR_USAGE,
                 "--%s does not go with --%s: setup does one thing at a time", param->name,
                 action->flag);
        return NULL;
      }
  return action;
}

static double
number_or_nan (const RwArgs *args, const char *name)
{
  return rw_args_has (args, name) ? rw_args_number (args, name) : NAN;
}

static RwEdit *
plan_material (const RwModel *model, const RwArgs *args, int group, GError **error)
{
  g_autofree char *name = g_strdup (rw_args_text (args, "material"));
  RwMaterial material = { name,
                          number_or_nan (args, "young"),
                          number_or_nan (args, "poisson"),
                          number_or_nan (args, "density"),
                          number_or_nan (args, "expansion"),
                          number_or_nan (args, "conductivity"),
                          number_or_nan (args, "specific-heat"),
                          .source = RW_NONE };
  return rw_setup_material (model, group, &material, number_or_nan (args, "thickness"), error);
}

static gboolean
read_values (const RwArgs *args, const Action *action, RwSetup *setup, GError **error)
{
  double number = rw_args_number (args, action->flag);
  RwVec3 vector = rw_args_vector (args, action->flag);
  if (rw_args_has (args, "hold"))
    {
      setup->values[0] = rw_args_number (args, "displacement");
      setup->freedoms = rw_freedoms_parse (rw_args_text (args, "hold"));
      return setup->freedoms != 0
             || rw_fail (error, RW_ERROR_USAGE, "--hold must be some of x,y,z,rx,ry,rz, not \"%s\"",
                         rw_args_text (args, "hold"));
    }
  if (action->kind == RW_CONDITION_FILM)
    {
      setup->values[0] = rw_args_number (args, "sink");
      setup->values[1] = number;
      return rw_args_has (args, "sink") || rw_fail (error, RW_ERROR_USAGE, "--film needs --sink");
    }
  setup->freedoms = action->kind == RW_CONDITION_SUPPORT ? RW_FREEDOM_TEMPERATURE : 0;
  setup->values[0] = number;
  setup->values[1] = vector.y;
  setup->values[2] = vector.z;
  return TRUE;
}

static RwEdit *
plan_on_group (const RwModel *model, const RwArgs *args, const Action *action, int group,
               GError **error)
{
  if (action->kind == RW_CONDITION_SECTION)
    return plan_material (model, args, group, error);
  RwSetup setup = { .kind = action->kind, .group = group };
  return read_values (args, action, &setup, error) ? rw_setup_condition (model, &setup, error)
                                                   : NULL;
}

static RwEdit *
plan_removal (const RwModel *model, const RwArgs *args, GError **error)
{
  double number = rw_args_number (args, "remove");
  if (number >= 1 && number <= G_MAXINT && number == floor (number))
    return rw_setup_remove (model, (int) number - 1, error);
  rw_fail (error, RW_ERROR_USAGE, "--remove must be a condition's number, from 1, not %s",
           rw_args_text (args, "remove"));
  return NULL;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, G_GNUC_UNUSED const RwTask *task, GError **error)
{
  const Action *action = find_action (args, error);
  const char *name = rw_args_text (args, "group");
  if (action == NULL)
    return NULL;
  if (rw_args_has (args, "remove"))
    return plan_removal (model, args, error);
  if (name == NULL)
    return plan_on_group (model, args, action, RW_NONE, error);

  int group = rw_groups_find (model->groups, name, 0);
  if (group == RW_NONE)
    rw_fail (error, RW_ERROR_USAGE, "There is no group %s; info lists them", name);
  /* Nodes, faces and elements may share a name: the first group that fits is meant. */
  RwEdit *edit = NULL;
  while (group != RW_NONE && edit == NULL)
    {
      int next = rw_groups_find (model->groups, name, group + 1);
      edit = plan_on_group (model, args, action, group, next == RW_NONE ? error : NULL);
      group = next;
    }
  return edit;
}

const RwOperator rw_operator_setup = {
  .name = "setup",
  .title = "Set up",
  .summary = "Add a material, a support or a load, or remove one",
  .params = params,
  .plan = plan,
};
