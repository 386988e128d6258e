#include "core/io/rw-output.h"
#include "core/project/rw-recipe.h"
#include "core/project/rw-shell.h"

#include <errno.h>
#include <gio/gio.h>

typedef struct
{
  char *folder; /* The recipe's; NULL where files keep their names. */
  char *copies; /* Where copies go. */
  gboolean has_copied;
} Place;

/* From @folder where it lies beneath that, so that the two can move together. */
static char *
name_from (const char *folder, const char *path)
{
  g_autoptr (GFile) base = g_file_new_for_path (folder), file = g_file_new_for_path (path);
  char *relative = g_file_get_relative_path (base, file);
  return relative != NULL ? relative : g_file_get_path (file);
}

static gboolean
make_folder_for (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  return g_mkdir_with_parents (folder, 0777) == 0
         || rw_fail (error, RW_ERROR_BAD_FILE, "Cannot make %s: %s", folder, g_strerror (errno));
}

/* Returns the main file's copy. The others keep their places beside it. */
static char *
copy_files (Place *place, const RwFileSet *files, int step, GError **error)
{
  g_autofree char *home = g_path_get_dirname (rw_file_set_path (files, 0)), *main_copy = NULL;
  for (guint i = 0; i < rw_file_set_count (files); i++)
    {
      g_autofree char *name = name_from (home, rw_file_set_path (files, i)),
                      *base = g_path_get_basename (name),
                      *path = g_strdup_printf ("%s/%d/%s", place->copies, step,
                                               g_path_is_absolute (name) ? base : name);
      /* What was packed is kept packed, and must not be packed again. */
      if (g_str_has_suffix (path, ".gz"))
        path[strlen (path) - strlen (".gz")] = '\0';
      g_autoptr (RwOutput) output =
          make_folder_for (path, error) ? rw_output_open (path, NULL, error) : NULL;
      if (output == NULL)
        return NULL;
      GBytes *content = rw_file_set_content (files, i);
      rw_output_bytes (output, g_bytes_get_data (content, NULL), g_bytes_get_size (content));
      if (!rw_output_commit (output, error))
        return NULL;
      if (i == 0)
        main_copy = g_steal_pointer (&path);
    }
  place->has_copied = TRUE;
  return g_steal_pointer (&main_copy);
}

static char *
name_step_file (Place *place, const RwInstruction *instruction, const char *path, int step,
                GError **error)
{
  if (place->folder == NULL)
    return g_strdup (path);
  if (rw_file_set_is_on_disk (instruction->files))
    return name_from (place->folder, path);
  g_autofree char *copy = copy_files (place, instruction->files, step, error);
  return copy != NULL ? name_from (place->folder, copy) : NULL;
}

static gboolean
append_step (GString *text, Place *place, const RwInstruction *instruction, int step,
             GError **error)
{
  g_string_append (text, instruction->op);
  for (guint i = 0; i < instruction->names->len; i++)
    {
      const char *name = instruction->names->pdata[i], *given = instruction->values->pdata[i];
      const RwParam *param = rw_instruction_param (instruction, name);
      RwParamType type = param != NULL ? param->type : RW_PARAM_TEXT;
      g_autofree char *value = type == RW_PARAM_FILE
                                   ? name_step_file (place, instruction, given, step, error)
                                   : g_strdup (given);
      if (value == NULL)
        return FALSE;
      if (type == RW_PARAM_FLAG && g_str_equal (value, "true"))
        {
          g_string_append_printf (text, " --%s", name);
          continue;
        }
      g_auto (GStrv) items = g_strsplit (value, ";", type == RW_PARAM_POINTS ? 0 : 1);
      for (int j = 0; items[j] != NULL; j++)
        {
          g_string_append_printf (text, " --%s=", name);
          rw_shell_append (text, items[j]);
        }
    }
  g_string_append_c (text, '\n');
  return TRUE;
}

static char *
dup_text (const RwProject *project, const char *input, const char *mesh_name, Place *place,
          GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, "%s %d\n", RW_RECIPE_HEADING, RW_RECIPE_VERSION);
  if (input != NULL)
    {
      rw_shell_append (g_string_append (text, "input "), input);
      if (mesh_name != NULL)
        rw_shell_append (g_string_append (text, " --mesh="), mesh_name);
      g_string_append_c (text, '\n');
    }
  g_string_append_c (text, '\n');
  for (int i = 0; i < rw_history_position (project->history); i++)
    {
      const RwInstruction *instruction = rw_project_get_instruction (project, i, error);
      if (instruction == NULL || !append_step (text, place, instruction, i + 1, error))
        return NULL;
    }
  return g_string_free (g_steal_pointer (&text), FALSE);
}

char *
rw_project_dup_recipe (const RwProject *project, GError **error)
{
  return dup_text (project,
                   rw_file_set_count (project->files) > 0 ? project->model->source.path : NULL,
                   project->mesh_name, &(Place){ 0 }, error);
}

gboolean
rw_project_export_recipe (RwProject *project, const char *path, char **copies, GError **error)
{
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, error);
  if (output == NULL)
    return FALSE;
  g_autofree char *folder = g_path_get_dirname (path), *beside = g_strconcat (path, ".files", NULL),
                  *copy = g_build_filename (beside, "source." RW_PROJECT_EXTENSION, NULL);
  gboolean is_there =
      rw_file_set_count (project->files) > 0 && rw_file_set_is_on_disk (project->files);
  if (!is_there
      && !(make_folder_for (copy, error) && rw_project_save_source (project, copy, error)))
    return FALSE;

  Place place = { folder, beside, !is_there };
  g_autofree char *input = name_from (folder, is_there ? project->model->source.path : copy),
                  *text = dup_text (project, input, is_there ? project->mesh_name : NULL, &place,
                                    error);
  if (text == NULL)
    return FALSE;
  rw_output_text (output, text);
  if (!rw_output_commit (output, error))
    return FALSE;
  *copies = place.has_copied ? g_steal_pointer (&beside) : NULL;
  return TRUE;
}
