#include "core/io/rw-io.h"

#include "core/io/rw-format.h"
#include "core/io/rw-loaded-faces.h"
#include "core/io/rw-losses.h"

/* For the progress bar only. */
#define TYPICAL_BYTES_PER_ITEM 48

/* No file says which code page it is in, so the user should know that we guessed. */
static void
warn_of_latin_1 (const RwInput *input, RwModel *model)
{
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    {
      const char *name = rw_groups_get (model->groups, i)->name;
      if (g_str_is_ascii (name))
        continue;
      g_autofree char *bytes = g_convert (name, -1, "ISO-8859-1", "UTF-8", NULL, NULL, NULL);
      if (bytes != NULL && rw_span_find (input->content, bytes) != NULL)
        g_ptr_array_add (
            model->warnings,
            g_strdup_printf ("%s: names such as %s are not UTF-8, and are read as Latin-1",
                             input->path, name));
      return;
    }
}

RwModel *
rw_model_read (RwInput *input, const RwReadOptions *options, GError **error)
{
  const RwFormat *format = rw_format_for_input (input, error);
  if (format == NULL || !rw_task_step (input->task, 0, "Reading", error))
    return NULL;
  g_autoptr (RwModel) model = rw_model_new ();
  model->source.format = format->name;
  model->source.path = g_strdup (input->path);
  if (!format->read (input, options != NULL ? options : &(RwReadOptions){ 0 }, model, error))
    return NULL;
  if (model->mesh->n_nodes == 0)
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "%s: the file holds no mesh", input->path);
      return NULL;
    }
  model->source.binary |= input->binary;
  warn_of_latin_1 (input, model);
  rw_model_finish (model);
  rw_complete_loaded_faces (model);
  return g_steal_pointer (&model);
}

RwModel *
rw_model_open (const char *path, const RwReadOptions *options, const RwTask *task, GError **error)
{
  g_autoptr (RwInput) input = rw_input_open (path, task, error);
  return input != NULL ? rw_model_read (input, options, error) : NULL;
}

GStrv
rw_list_meshes (const char *path, GError **error)
{
  g_autoptr (RwInput) input = rw_input_open (path, NULL, error);
  const RwFormat *format = input != NULL ? rw_format_for_input (input, error) : NULL;
  if (format == NULL)
    return NULL;
  return format->list_meshes != NULL ? format->list_meshes (input, error) : g_new0 (char *, 1);
}

gboolean
rw_model_save (const RwModel *model, const char *path, const RwWriteOptions *options,
               GPtrArray *lost, const RwTask *task, GError **error)
{
  const RwFormat *format = rw_format_for_output (path, error);
  if (format == NULL)
    return FALSE;
  g_autoptr (RwOutput) output = rw_output_open (path, task, error);
  if (output == NULL)
    return FALSE;
  rw_output_expect (output, TYPICAL_BYTES_PER_ITEM
                                * ((gsize) model->mesh->n_nodes + (gsize) model->mesh->n_cells));

  g_autoptr (GPtrArray) losses = g_ptr_array_new_with_free_func (g_free);
  RwWriting writing = {
    .model = model,
    .format = format,
    .path = path,
    .output = output,
    .binary = model->source.binary || (options != NULL && options->binary),
    .same_format = g_strcmp0 (model->source.format, format->name) == 0,
    .task = task,
    .lost = losses,
  };
  rw_account_for_losses (&writing);
  if (!format->write (&writing, error) || !rw_output_commit (output, error))
    return FALSE;
  if (lost != NULL)
    g_ptr_array_extend_and_steal (lost, g_steal_pointer (&losses));
  return TRUE;
}
