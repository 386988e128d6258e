/* Reads project files. The model and each step's result come from their records. The source's files
 * are read again only for what a reader keeps verbatim. */

#include "core/project/rw-codec.h"
#include "core/project/rw-numbering.h"
#include "core/project/rw-project.h"
#include "core/project/rw-sections.h"

typedef struct
{
  GPtrArray *sections;
  char *path, *mesh_name;
  gboolean is_deck;
  RwFileSet *files;
} Source;

static void
source_clear (Source *source)
{
  g_clear_pointer (&source->sections, g_ptr_array_unref);
  g_free (source->path);
  g_free (source->mesh_name);
  g_clear_pointer (&source->files, rw_file_set_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Source, source_clear)

static gboolean
is_named (const RwProjectSection *section, const char *name)
{
  return g_str_equal (section->name, name);
}

static GVariant *
unpack_named (const GPtrArray *sections, const char *name, GError **error)
{
  for (guint i = 0; i < sections->len; i++)
    if (is_named (sections->pdata[i], name))
      return rw_project_section_unpack (sections->pdata[i], error);
  rw_fail (error, RW_ERROR_BAD_FILE, "its section \"%s\" is missing", name);
  return NULL;
}

static void
decode_files (RwDecoder *decoder, GVariant *record, RwFileSet *files)
{
  g_autoptr (GPtrArray) list = rw_decode_list (decoder, record, "files");
  for (guint i = 0; i < list->len; i++)
    {
      const char *path = rw_decode_text (decoder, list->pdata[i], "path");
      rw_decoder_require (decoder, path != NULL);
      GVariant *content = rw_decode (decoder, list->pdata[i], "content", "ay");
      g_autoptr (GBytes) bytes = content != NULL ? g_variant_get_data_as_bytes (content) : NULL;
      if (bytes != NULL)
        rw_file_set_add (files, path, bytes);
    }
}

static gboolean
decode_source (Source *source, GError **error)
{
  g_autoptr (GVariant) record = unpack_named (source->sections, "source", error);
  if (record == NULL)
    return FALSE;
  g_auto (RwDecoder) decoder = { 0 };
  const char *path = rw_decode_text (&decoder, record, "path");
  source->path = g_strdup (path != NULL ? path : "model");
  source->mesh_name = g_strdup (rw_decode_text (&decoder, record, "mesh"));
  source->is_deck = g_strcmp0 (rw_decode_text (&decoder, record, "format"), "inp") == 0;
  source->files = rw_file_set_new ();
  decode_files (&decoder, record, source->files);
  return rw_decoder_finish (&decoder, "the source", error);
}

static RwProject *
read_source (const Source *source, const RwTask *task, GError **error)
{
  return rw_project_start (source->path, source->mesh_name, source->files, task, error);
}

/* What was kept verbatim names nodes, cells, groups and conditions by index, so it serves only if
 * today's reader numbers them as the one did that made the project. */
static void
regain_verbatim (RwModel *model, const Source *source, const RwTask *task)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (RwProject) again = read_source (source, task, &failure);
  if (again != NULL && rw_models_are_numbered_alike (model, again->model))
    {
      RwSource own = model->source;
      model->source = again->model->source;
      again->model->source = own;
    }
  else if (again == NULL)
    rw_model_drop (model, "The cards and comments that were kept as text are left out: %s",
                   failure->message);
  else
    rw_model_drop (model,
                   "The cards and comments that were kept as text are left out, since this version "
                   "of Rework reads %s differently. \"rework run\" on the project replays its "
                   "steps with them",
                   source->path);
}

/* Loads carry over between a deck's steps, as between those made here, but not another file's. */
static void
keep_steps_linked (const Source *source, const RwModel *model, RwAnalysis *analysis)
{
  for (guint i = 0; source->is_deck && model->source.data == NULL && i < analysis->steps->len; i++)
    g_array_index (analysis->steps, RwStep, i).source = RW_NONE;
}

static RwProject *
decode_model (const Source *source, const RwTask *task, GError **error)
{
  g_autoptr (GVariant) record = unpack_named (source->sections, "model", error);
  if (record == NULL)
    return NULL;
  g_auto (RwDecoder) decoder = { 0 };
  g_autoptr (RwModel) model = rw_model_decode (&decoder, record);
  rw_decode_texts (&decoder, record, "dropped", model->source.dropped);
  if (!rw_decoder_finish (&decoder, "the model", error))
    return NULL;
  rw_model_finish (model);
  model->source.path = g_strdup (source->path);
  model->source.format = RW_PROJECT_EXTENSION;
  if (rw_file_set_count (source->files) > 0)
    regain_verbatim (model, source, task);
  keep_steps_linked (source, model, model->analysis);
  if (!rw_task_step (task, 0, "Reading", error))
    return NULL;

  RwProject *project = rw_project_new (g_steal_pointer (&model));
  rw_file_set_unref (project->files);
  project->files = rw_file_set_ref (source->files);
  project->mesh_name = g_strdup (source->mesh_name);
  project->packed_source = rw_sections_new ();
  for (guint i = 0; i < source->sections->len; i++)
    if (!is_named (source->sections->pdata[i], "step"))
      rw_sections_add_copy (project->packed_source, source->sections->pdata[i]);
  return project;
}

static void
decode_instruction (RwDecoder *decoder, GVariant *record, RwEdit *edit)
{
  const char *op = rw_decode_text (decoder, record, "operator");
  if (op == NULL)
    return;
  RwInstruction *instruction = rw_instruction_new (op);
  rw_edit_take_instruction (edit, instruction);
  rw_decode_texts (decoder, record, "names", instruction->names);
  rw_decode_texts (decoder, record, "values", instruction->values);
  rw_decoder_require (decoder, instruction->names->len == instruction->values->len);
  decode_files (decoder, record, instruction->files);
}

static gboolean
decode_step (const Source *source, RwProject *project, const RwProjectSection *section,
             int *position, GError **error)
{
  g_autoptr (GVariant) record = rw_project_section_unpack (section, error);
  if (record == NULL)
    return FALSE;
  int number = rw_history_count (project->history) + 1;
  g_auto (RwDecoder) decoder = { 0 };
  g_autoptr (RwEdit) edit = rw_edit_decode (&decoder, record, project->model);
  decode_instruction (&decoder, record, edit);
  const char *title = rw_decode_text (&decoder, record, "title");
  rw_decoder_require (&decoder, title != NULL);
  GVariant *undone = rw_decode (&decoder, record, "undone", "b");
  g_autofree char *part = g_strdup_printf ("step %d", number);
  if (!rw_decoder_finish (&decoder, part, error))
    return FALSE;
  keep_steps_linked (source, project->model, edit->analysis);
  rw_edit_seal (edit, project->model);
  rw_history_apply (project->history, g_steal_pointer (&edit), title);
  if (!g_variant_get_boolean (undone))
    *position = number;
  return TRUE;
}

static RwProject *
decode_whole (const Source *source, const RwTask *task, GError **error)
{
  g_autoptr (RwProject) project = decode_model (source, task, error);
  if (project == NULL)
    return NULL;
  int position = 0;
  for (guint i = 0; i < source->sections->len; i++)
    if (is_named (source->sections->pdata[i], "step")
        && (!rw_task_step (task, (double) i / source->sections->len, "Reading", error)
            || !decode_step (source, project, source->sections->pdata[i], &position, error)))
      return NULL;
  rw_history_go_to (project->history, position);
  rw_history_mark_saved (project->history);
  return g_steal_pointer (&project);
}

static RwProject *
decode_start (const Source *source, const RwTask *task, GError **error)
{
  return (rw_file_set_count (source->files) > 0 ? read_source : decode_model) (source, task, error);
}

static RwProject *
load (const char *path, RwProject *(*decode) (const Source *, const RwTask *, GError **),
      const RwTask *task, GError **error)
{
  g_auto (Source) source = { .sections = rw_sections_load (path, error) };
  if (source.sections == NULL)
    return NULL;
  RwProject *project = decode_source (&source, error) ? decode (&source, task, error) : NULL;
  if (project == NULL)
    g_prefix_error (error, "Cannot open %s: ", path);
  return project;
}

RwProject *
rw_project_open (const char *path, const char *mesh_name, const RwTask *task, GError **error)
{
  if (rw_project_is_file (path))
    return load (path, decode_whole, task, error);
  g_autoptr (RwFileSet) files = rw_file_set_new ();
  return rw_project_start (path, mesh_name, files, task, error);
}

RwProject *
rw_project_open_source (const char *path, const RwTask *task, GError **error)
{
  return load (path, decode_start, task, error);
}
