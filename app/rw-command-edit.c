#include "app/rw-commands.h"
#include "app/rw-print-report.h"
#include "core/ops/rw-operators.h"
#include "core/ops/rw-page.h"

/* The page waits in the call until the model is saved, so that a refusal leaves neither. */
static gboolean
write_page (RwCall *call, const RwModel *model, const RwEdit *edit, GError **error)
{
  if (call->report == NULL)
    return TRUE;
  call->page = rw_output_open (call->report, NULL, error);
  if (call->page == NULL)
    return FALSE;
  g_autofree char *name = g_filename_display_basename (call->input);
  g_autofree char *title = g_strdup_printf ("%s: %s", rw_args_operator (call->args)->title, name);
  g_autofree char *html = rw_page_render (model, edit, title, NULL, 0);
  rw_output_text (call->page, html);
  return TRUE;
}

static gboolean
save (RwCall *call, const RwModel *model, GError **error)
{
  if (call->report != NULL && call->page == NULL)
    rw_call_warn (call, "No report is written, as the mesh is not edited");
  return rw_call_save (call, model, error)
         && (call->page == NULL || rw_output_commit (call->page, error));
}

static gboolean
edit_model (RwCall *call, RwModel *model, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwReport) report = NULL;
  g_autoptr (RwEdit) edit = rw_call_plan (call, model, &report, error);
  if (edit == NULL || !write_page (call, model, edit, error))
    return FALSE;
  rw_call_apply (call, model, &edit);
  rw_call_note_seconds (call, "edit", start);
  rw_print_report (call, report);
  return TRUE;
}

gboolean
rw_call_edit (RwCall *call, RwModel *model, GError **error)
{
  return edit_model (call, model, error) && save (call, model, error);
}

gboolean
rw_command_edit (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  return model != NULL && rw_call_edit (call, model, error);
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
  return save (call, model, error);
}
