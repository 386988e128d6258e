#include "core/project/rw-project.h"

#include "core/io/rw-io.h"
#include "core/model/rw-model-copy.h"
#include "core/project/rw-sections.h"

RwProject *
rw_project_new (RwModel *model)
{
  RwProject *project = g_new (RwProject, 1);
  *project =
      (RwProject){ .model = model, .history = rw_history_new (model), .files = rw_file_set_new () };
  return project;
}

void
rw_project_free (RwProject *project)
{
  if (project == NULL)
    return;
  rw_history_free (project->history);
  if (!project->borrows_model)
    rw_model_free (project->model);
  rw_file_set_unref (project->files);
  g_free (project->mesh_name);
  g_clear_pointer (&project->packed_source, g_ptr_array_unref);
  g_free (project);
}

RwModel *
rw_project_release_model (RwProject *project)
{
  project->borrows_model = TRUE;
  return project->model;
}

gboolean
rw_project_is_path (const char *path)
{
  const char *dot = strrchr (path, '.');
  return dot != NULL && g_ascii_strcasecmp (dot + 1, RW_PROJECT_EXTENSION) == 0;
}

gboolean
rw_project_is_file (const char *path)
{
  return rw_project_is_path (path) || rw_sections_have_signature (path);
}

RwProject *
rw_project_start (const char *path, const char *mesh_name, RwFileSet *files, const RwTask *task,
                  GError **error)
{
  rw_file_set_enter (files);
  RwModel *model = rw_model_open (path, &(RwReadOptions){ mesh_name }, task, error);
  rw_file_set_leave ();
  if (model == NULL)
    return NULL;
  RwProject *project = rw_project_new (model);
  rw_file_set_unref (project->files);
  project->files = rw_file_set_ref (files);
  project->mesh_name = g_strdup (mesh_name);
  return project;
}

RwModel *
rw_project_dup_model_at (const RwProject *project, int position)
{
  RwModel *copy = rw_model_copy (project->model);
  for (int i = rw_history_position (project->history); i > position; i--)
    rw_model_revert (copy, rw_history_edit (project->history, i - 1));
  return copy;
}

const RwInstruction *
rw_project_get_instruction (const RwProject *project, int index, GError **error)
{
  const RwInstruction *instruction =
      rw_edit_get_instruction (rw_history_edit (project->history, index));
  if (instruction == NULL)
    rw_fail (error, RW_ERROR_UNSUPPORTED, "Step %d (%s) has no parameters to be replayed from",
             index + 1, rw_history_title (project->history, index));
  return instruction;
}

gboolean
rw_project_perform (RwProject *project, const RwInstruction *instruction, const RwTask *task,
                    RwReport **report, GError **error)
{
  RwEdit *edit = rw_instruction_run (instruction, project->model, task, report, error);
  if (edit == NULL)
    return FALSE;
  g_autoptr (RwArgs) args = rw_instruction_dup_args (instruction, NULL);
  g_autofree char *title = rw_args_describe (args);
  rw_history_apply (project->history, edit, title);
  return TRUE;
}
