#include "ui/rw-report-export.h"

#include "core/ops/rw-page.h"

typedef struct
{
  RwDocument *document;
  RwView *view;
  RwViewport *viewport;
  char *title, *path;
  RwDocumentCallback callback;
  gpointer user_data;

  const RwModel *model;
  RwLook look;
  RwScene *before;
} Export;

static void
export_begin (gpointer data)
{
  Export *export = data;
  export->model = rw_document_withhold_preview (export->document);
  export->look = rw_view_dup_look (export->view);
}

static void
export_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Export *export = data;
  export->before = rw_scene_new (export->model, &export->look);
}

static GBytes *
take_picture (RwViewport *viewport, const RwScene *scene)
{
  rw_viewport_set_layer (viewport, RW_LAYER_MODEL, scene->drawing);
  rw_viewport_set_layer (viewport, RW_LAYER_LOADS, scene->signs);
  return rw_viewport_grab_png (viewport);
}

static gboolean
write_page (const Export *export, GError **error)
{
  const RwReport *report = rw_document_get_report (export->document);
  if (report == NULL)
    return rw_fail (error, RW_ERROR_USAGE, "No edit is being previewed any more");
  /* In this order, which leaves the viewport as it was. */
  g_autoptr (GBytes) before = take_picture (export->viewport, export->before);
  g_autoptr (GBytes) after = take_picture (export->viewport, rw_view_get_scene (export->view));
  const RwPicture pictures[] = { { "Before", before }, { "After", after } };
  g_autofree char *page =
      rw_page_render (export->model, report->edit, export->title, pictures, after != NULL ? 2 : 0);
  return g_file_set_contents (export->path, page, -1, error);
}

static void
export_end (gpointer data, const GError *unused G_GNUC_UNUSED)
{
  const Export *export = data;
  g_autoptr (GError) error = NULL;
  write_page (export, &error);
  export->callback (&(RwOutcome){ .error = error, .path = export->path }, export->user_data);
}

static void
export_free (gpointer data)
{
  Export *export = data;
  rw_scene_unref (export->before);
  rw_look_clear (&export->look);
  g_free (export->title);
  g_free (export->path);
  g_free (export);
}

void
rw_report_export (RwDocument *document, RwView *view, RwViewport *viewport, const char *edit_title,
                  const char *path, RwDocumentCallback callback, gpointer user_data)
{
  static const RwJobKind exporting = { "Writing the report", FALSE,      export_begin,
                                       export_work,          export_end, export_free };
  g_autofree char *name = rw_document_dup_name (document);
  Export export = { .document = document,
                    .view = view,
                    .viewport = viewport,
                    .title = g_strdup_printf ("%s: %s", name, edit_title),
                    .path = g_strdup (path),
                    .callback = callback,
                    .user_data = user_data };
  rw_job_queue_add (rw_document_get_jobs (document), &exporting,
                    g_memdup2 (&export, sizeof export));
}
