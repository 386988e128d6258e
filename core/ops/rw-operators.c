#include "core/ops/rw-operators.h"

#include "core/carry/rw-carry.h"
#include "core/ops/blend/rw-fillet.h"
#include "core/ops/convert/rw-convert.h"
#include "core/ops/merge/rw-merge.h"
#include "core/ops/rw-poor.h"
#include "core/ops/simplify/rw-simplify.h"
#include "core/ops/tools/rw-deform.h"
#include "core/ops/tools/rw-tools.h"

const RwOperator *const rw_operators[] = {
  &rw_drill_operator,    &rw_cut_operator,     &rw_incise_operator,
  &rw_crack_operator,    &rw_fillet_operator,  &rw_chamfer_operator,
  &rw_rib_operator,      &rw_boss_operator,    &rw_plate_operator,
  &rw_merge_operator,    &rw_deform_operator,  &rw_remesh_operator,
  &rw_simplify_operator, &rw_convert_operator, NULL,
};

const RwOperator *
rw_operator_find (const char *name)
{
  for (int i = 0; rw_operators[i] != NULL; i++)
    if (g_str_equal (rw_operators[i]->name, name))
      return rw_operators[i];
  return NULL;
}

RwEdit *
rw_operator_run (const RwModel *model, const RwArgs *args, const RwTask *task, RwReport **report,
                 GError **error)
{
  if (!rw_args_check (args, error) || !rw_task_step (task, 0, "Planning", error))
    return NULL;

  g_autoptr (RwEdit) edit = rw_args_operator (args)->plan (model, args, task, error);
  if (edit == NULL || !rw_task_step (task, 0.95, "Carrying loads", error))
    return NULL;
  /* Solvers keep numbers in signed 32 bits. */
  if (MAX (edit->added->highest_node, edit->added->highest_cell) > G_MAXINT32)
    {
      rw_fail (error, RW_ERROR_LIMIT, "New numbers follow the highest, and would pass %d",
               G_MAXINT32);
      return NULL;
    }
  if (rw_args_operator (args)->remeshes)
    rw_edit_note_poor (edit, model);
  const char *choice = rw_args_text (args, "propagate");
  if (!rw_carry (edit, model, rw_args_flag (args, "force"), error)
      || (choice != NULL && !rw_carry_choose (edit, model, choice, error)))
    return NULL;

  if (report != NULL)
    *report = rw_report_new (model, edit);
  return g_steal_pointer (&edit);
}
