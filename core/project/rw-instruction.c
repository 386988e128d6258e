#include "core/project/rw-instruction.h"

#include "core/ops/groups/rw-op-group.h"
#include "core/ops/rw-op-defeature.h"
#include "core/ops/rw-op-edges.h"
#include "core/ops/rw-op-idealize.h"
#include "core/ops/rw-op-mesh.h"
#include "core/ops/rw-op-setup.h"

#define FINDING "instruction"

/* Those that are no tools of the window, and so not in rw_operators. */
static const RwOperator *const other_operators[] = {
  &rw_operator_group,   &rw_operator_edges, &rw_operator_setup,    &rw_operator_defeature,
  &rw_operator_restore, &rw_operator_mesh,  &rw_operator_idealize,
};

const RwOperator *
rw_instruction_find_operator (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (other_operators); i++)
    if (g_str_equal (other_operators[i]->name, name))
      return other_operators[i];
  return rw_operator_find (name);
}

RwInstruction *
rw_instruction_new (const char *op)
{
  RwInstruction *instruction = g_new (RwInstruction, 1);
  *instruction = (RwInstruction){ g_strdup (op), g_ptr_array_new_with_free_func (g_free),
                                  g_ptr_array_new_with_free_func (g_free), rw_file_set_new () };
  return instruction;
}

RwInstruction *
rw_instruction_from_args (const RwArgs *args)
{
  const RwOperator *op = rw_args_operator (args);
  RwInstruction *instruction = rw_instruction_new (op->name);
  const RwParam *param;
  for (int i = 0; (param = rw_operator_param (op, i)) != NULL; i++)
    /* A store of details is the command line's affair: a history keeps them itself. */
    if (rw_args_text (args, param->name) != param->fallback && !g_str_equal (param->name, "store"))
      rw_instruction_set (instruction, param->name, rw_args_text (args, param->name));
  return instruction;
}

RwInstruction *
rw_instruction_copy (const RwInstruction *instruction)
{
  RwInstruction *copy = rw_instruction_new (instruction->op);
  for (guint i = 0; i < instruction->names->len; i++)
    rw_instruction_set (copy, instruction->names->pdata[i], instruction->values->pdata[i]);
  /* An empty set is yet to record, and must be the copy's own. */
  if (rw_file_set_count (instruction->files) > 0)
    {
      rw_file_set_unref (copy->files);
      copy->files = rw_file_set_ref (instruction->files);
    }
  return copy;
}

void
rw_instruction_free (RwInstruction *instruction)
{
  if (instruction == NULL)
    return;
  g_free (instruction->op);
  g_ptr_array_unref (instruction->names);
  g_ptr_array_unref (instruction->values);
  rw_file_set_unref (instruction->files);
  g_free (instruction);
}

const char *
rw_instruction_get (const RwInstruction *instruction, const char *name)
{
  guint index;
  return g_ptr_array_find_with_equal_func (instruction->names, name, g_str_equal, &index)
             ? instruction->values->pdata[index]
             : NULL;
}

const RwParam *
rw_instruction_param (const RwInstruction *instruction, const char *name)
{
  const RwOperator *op = rw_instruction_find_operator (instruction->op);
  int index = op != NULL ? rw_operator_find_param (op, name) : RW_NONE;
  return index != RW_NONE ? rw_operator_param (op, index) : NULL;
}

void
rw_instruction_set (RwInstruction *instruction, const char *name, const char *value)
{
  if (g_strcmp0 (rw_instruction_get (instruction, name), value) == 0)
    return;
  const RwParam *param = rw_instruction_param (instruction, name);
  if (param != NULL && param->type == RW_PARAM_FILE)
    {
      rw_file_set_unref (instruction->files);
      instruction->files = rw_file_set_new ();
    }
  guint index = instruction->names->len;
  if (!g_ptr_array_find_with_equal_func (instruction->names, name, g_str_equal, &index))
    {
      g_ptr_array_add (instruction->names, g_strdup (name));
      g_ptr_array_add (instruction->values, g_strdup (value));
    }
  else if (value != NULL)
    {
      g_autofree char *former = instruction->values->pdata[index];
      instruction->values->pdata[index] = g_strdup (value);
    }
  else
    {
      g_ptr_array_remove_index (instruction->names, index);
      g_ptr_array_remove_index (instruction->values, index);
    }
}

RwArgs *
rw_instruction_dup_args (const RwInstruction *instruction, GError **error)
{
  const RwOperator *op = rw_instruction_find_operator (instruction->op);
  if (op == NULL)
    {
      rw_fail (error, RW_ERROR_UNSUPPORTED, "%s is no edit that this version of Rework knows",
               instruction->op);
      return NULL;
    }
  g_autoptr (RwArgs) args = rw_args_new (op);
  for (guint i = 0; i < instruction->names->len; i++)
    if (!rw_args_set (args, instruction->names->pdata[i], instruction->values->pdata[i], error))
      return NULL;
  return rw_args_check (args, error) ? g_steal_pointer (&args) : NULL;
}

const char *
rw_instruction_get_caveat (const RwInstruction *instruction)
{
  const char *choice = rw_instruction_get (instruction, "propagate");
  if (rw_instruction_get (instruction, "members") != NULL)
    return "it picks members by number, which may now be others";
  if (g_str_equal (instruction->op, "setup") && rw_instruction_get (instruction, "remove") != NULL)
    return "it picks a condition by number, which may now be another";
  return choice != NULL && g_ascii_isdigit (choice[0])
             ? "it accepts proposals by number, which may now be others"
             : NULL;
}

RwEdit *
rw_instruction_run (const RwInstruction *instruction, const RwModel *model, const RwTask *task,
                    RwReport **report, GError **error)
{
  g_autoptr (RwArgs) args = rw_instruction_dup_args (instruction, error);
  if (args == NULL)
    return NULL;
  g_autoptr (RwInstruction) own = rw_instruction_copy (instruction);
  rw_file_set_enter (own->files);
  RwEdit *edit = rw_operator_run (model, args, task, report, error);
  rw_file_set_leave ();
  if (edit != NULL)
    rw_edit_take_instruction (edit, g_steal_pointer (&own));
  return edit;
}

RwInstruction *
rw_edit_get_instruction (const RwEdit *edit)
{
  return g_datalist_get_data ((GData **) &edit->findings, FINDING);
}

void
rw_edit_take_instruction (RwEdit *edit, RwInstruction *instruction)
{
  g_datalist_set_data_full (&edit->findings, FINDING, instruction,
                            (GDestroyNotify) rw_instruction_free);
}

/* Sizes and groups tell steps apart. Of groups and loads, which have no sizes, the words do. */
static gboolean
is_telling (const RwOperator *op, const RwParam *param)
{
  gboolean is_wordy = op == &rw_operator_group || op == &rw_operator_setup;
  switch (param->type)
    {
    case RW_PARAM_LENGTH:
    case RW_PARAM_COUNT:
    case RW_PARAM_GROUP:
      return TRUE;
    case RW_PARAM_NUMBER:
      return op->remeshes || is_wordy;
    case RW_PARAM_POINTS:
      return FALSE;
    default:
      return is_wordy && !g_str_equal (param->name, "members");
    }
}

char *
rw_args_describe (const RwArgs *args)
{
  const RwOperator *op = rw_args_operator (args);
  GString *text = g_string_new (op->title);
  for (const RwParam *param = op->params; param->name != NULL; param++)
    {
      const char *value = rw_args_text (args, param->name);
      if (value == NULL || !is_telling (op, param))
        continue;
      if (!g_str_equal (param->name, op->name) || text->len > strlen (op->title))
        g_string_append_printf (text, ", %s", param->name);
      if (param->type != RW_PARAM_FLAG)
        g_string_append_printf (text, " %s", value);
    }
  return g_string_free (text, FALSE);
}
