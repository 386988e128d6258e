#include "app/rw-commands.h"
#include "app/rw-print-report.h"
#include "core/ops/rw-operators.h"

static gboolean
edit_model (RwCall *call, RwModel *model, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwReport) report = NULL;
  g_autoptr (RwEdit) edit = rw_operator_run (model, call->args, NULL, &report, error);
  if (edit == NULL)
    return FALSE;
  rw_model_apply (model, edit);
  rw_call_note_seconds (call, "edit", start);
  rw_print_report (call, report);
  return TRUE;
}

gboolean
rw_command_edit (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  return model != NULL && edit_model (call, model, error) && rw_call_save (call, model, error);
}

gboolean
rw_command_convert (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  g_autoptr (GError) refusal = NULL;
  if (call->args != NULL && rw_args_any_given (call->args) && !edit_model (call, model, &refusal))
    {
      /* Elements that are already as asked still get their new format. */
      if (!g_error_matches (refusal, RW_ERROR, RW_ERROR_MISSED))
        {
          g_propagate_error (error, g_steal_pointer (&refusal));
          return FALSE;
        }
      rw_call_warn (call, refusal->message);
    }
  return rw_call_save (call, model, error);
}
