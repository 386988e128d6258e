/* Writes project files. */

#include "core/project/rw-codec.h"
#include "core/project/rw-project.h"
#include "core/project/rw-sections.h"

static void
put_files (GVariantBuilder *record, const RwFileSet *files)
{
  GVariantBuilder list = RW_RECORDS_INIT;
  for (guint i = 0; i < rw_file_set_count (files); i++)
    {
      GVariantBuilder file = RW_RECORD_INIT;
      rw_record_put_text (&file, "path", rw_file_set_path (files, i));
      rw_record_put_bytes (&file, "content", rw_file_set_content (files, i));
      g_variant_builder_add_value (&list, g_variant_builder_end (&file));
    }
  rw_record_put (record, "files", g_variant_builder_end (&list));
}

/* The source never changes, so only the first save pays for packing it. */
static GPtrArray *
dup_source_sections (RwProject *project)
{
  if (project->packed_source == NULL)
    {
      const RwSource *source = &project->model->source;
      project->packed_source = rw_sections_new ();
      GVariantBuilder files = RW_RECORD_INIT, model = RW_RECORD_INIT;
      rw_record_put_text (&files, "path", source->path);
      rw_record_put_text (&files, "format", source->format);
      rw_record_put_text (&files, "mesh", project->mesh_name);
      put_files (&files, project->files);
      rw_sections_add (project->packed_source, "source", g_variant_builder_end (&files));

      g_autoptr (RwModel) first =
          rw_history_position (project->history) > 0 ? rw_project_dup_model_at (project, 0) : NULL;
      rw_model_encode (&model, first != NULL ? first : project->model);
      rw_record_put_texts (&model, "dropped", source->dropped);
      rw_sections_add (project->packed_source, "model", g_variant_builder_end (&model));
    }
  GPtrArray *sections = rw_sections_new ();
  for (guint i = 0; i < project->packed_source->len; i++)
    rw_sections_add_copy (sections, project->packed_source->pdata[i]);
  return sections;
}

static GVariant *
encode_step (const RwHistory *history, int index)
{
  GVariantBuilder record = RW_RECORD_INIT;
  const RwEdit *edit = rw_history_edit (history, index);
  const RwInstruction *instruction = rw_edit_get_instruction (edit);
  rw_record_put_text (&record, "title", rw_history_title (history, index));
  rw_record_put (&record, "undone", g_variant_new_boolean (index >= rw_history_position (history)));
  if (instruction != NULL)
    {
      rw_record_put_text (&record, "operator", instruction->op);
      rw_record_put_texts (&record, "names", instruction->names);
      rw_record_put_texts (&record, "values", instruction->values);
      put_files (&record, instruction->files);
    }
  rw_edit_encode (&record, edit);
  return g_variant_builder_end (&record);
}

gboolean
rw_project_save (RwProject *project, const char *path, const RwTask *task, GError **error)
{
  g_autoptr (GPtrArray) sections = dup_source_sections (project);
  for (int i = 0; i < rw_history_count (project->history); i++)
    {
      if (!rw_task_step (task, 0, "Packing", error))
        return FALSE;
      rw_sections_add (sections, "step", encode_step (project->history, i));
    }
  return rw_sections_save (sections, path, task, error);
}

gboolean
rw_project_save_source (RwProject *project, const char *path, GError **error)
{
  g_autoptr (GPtrArray) sections = dup_source_sections (project);
  return rw_sections_save (sections, path, NULL, error);
}
