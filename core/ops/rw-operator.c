#include "core/ops/rw-operator.h"

static const RwParam remeshing_params[] = {
  { .name = "size",
    .title = "Element size",
    .help = "The size of new elements at the tool",
    .type = RW_PARAM_LENGTH },
  { .name = "propagate",
    .title = "Proposals",
    .help = "The proposals to accept: all, none, or their numbers, as in 1,3",
    .type = RW_PARAM_TEXT,
    .fallback = "none" },
  { .name = "force",
    .title = "Force",
    .help = "Go on even where a pinned node is removed",
    .type = RW_PARAM_FLAG },
};

static int
find_own_param (const RwOperator *op, const char *name)
{
  for (int i = 0; op->params[i].name != NULL; i++)
    if (g_str_equal (op->params[i].name, name))
      return i;
  return RW_NONE;
}

const RwParam *
rw_operator_param (const RwOperator *op, int index)
{
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (index-- == 0)
      return param;
  /* An operator may declare one of these itself, for instance to require it. */
  for (gsize i = 0; op->remeshes && i < G_N_ELEMENTS (remeshing_params); i++)
    if (find_own_param (op, remeshing_params[i].name) == RW_NONE && index-- == 0)
      return &remeshing_params[i];
  return NULL;
}

int
rw_operator_find_param (const RwOperator *op, const char *name)
{
  for (int i = 0; rw_operator_param (op, i) != NULL; i++)
    if (g_str_equal (rw_operator_param (op, i)->name, name))
      return i;
  return RW_NONE;
}

const char *
rw_param_placeholder (const RwParam *param)
{
  static const char *const placeholders[] = {
    [RW_PARAM_LENGTH] = "LENGTH", [RW_PARAM_POINT] = "X,Y,Z",  [RW_PARAM_DIRECTION] = "X,Y,Z",
    [RW_PARAM_TEXT] = "TEXT",     [RW_PARAM_GROUP] = "GROUP",  [RW_PARAM_FILE] = "FILE",
    [RW_PARAM_NUMBER] = "NUMBER", [RW_PARAM_POINTS] = "X,Y,Z", [RW_PARAM_COUNT] = "COUNT",
  };
  return param->type == RW_PARAM_CHOICE ? param->choices : placeholders[param->type];
}
