#include "ui/rw-live-shape.h"

#include "core/deform/rw-deformation.h"
#include "core/ops/tools/rw-deform.h"
#include "render/rw-warp.h"
#include "ui/rw-signal.h"

struct _RwLiveShape
{
  GObject parent_instance;
  RwViewport *viewport;
  RwView *view;
  RwTool *tool;

  gboolean has_asked;
  RwDrive asked; /* The latest that a job was given. */
  RwDrag *drag;  /* For the same point, if not yet the same drive; or NULL. */
  RwWarp *warp;
  gboolean is_shown;
};

G_DEFINE_FINAL_TYPE (RwLiveShape, rw_live_shape, G_TYPE_OBJECT)

static guint prepared_signal;

typedef struct
{
  RwLiveShape *live;
  const RwModel *model;
  RwDrive drive;
  RwDrag *drag;
} Job;

static gboolean
read_drive (RwLiveShape *self, RwDrive *drive)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  return args != NULL && rw_args_operator (args) == &rw_deform_operator && rw_args_has (args, "at")
         && rw_deform_read_drive (args, drive, NULL) && drive->kind != RW_DRIVE_RELAX;
}

/* With NULL, the scene's own picture comes back. Signs would stay behind, so they are left out. */
static void
show (RwLiveShape *self, RwDrawing *drawing)
{
  const RwScene *scene = rw_view_get_scene (self->view);
  if (scene != NULL && (drawing != NULL || self->is_shown))
    {
      rw_viewport_set_layer (self->viewport, RW_LAYER_MODEL,
                             drawing != NULL ? drawing : scene->drawing);
      rw_viewport_set_layer (self->viewport, RW_LAYER_LOADS, drawing != NULL ? NULL : scene->signs);
    }
  self->is_shown = drawing != NULL;
}

static RwDrawing *
draw_frame (RwLiveShape *self)
{
  RwScene *scene = rw_view_get_pick_scene (self->view);
  RwDrive drive;
  if (self->drag == NULL || scene == NULL || !read_drive (self, &drive)
      || rw_drive_is_still (&drive) || rw_tool_get_state (self->tool) == RW_TOOL_FAILED)
    return NULL;
  if (self->warp == NULL || rw_warp_scene (self->warp) != scene)
    {
      rw_warp_free (self->warp);
      self->warp = rw_warp_new (scene, rw_drag_places (self->drag));
    }
  const RwVec3 *shifts = rw_drag_frame (self->drag, &drive, NULL);
  return shifts != NULL ? rw_warp_draw (self->warp, shifts) : NULL;
}

/* The last frame stays until the preview's scene is ready. */
static void
redraw (RwLiveShape *self)
{
  if (rw_tool_get_state (self->tool) == RW_TOOL_READY)
    return;
  g_autoptr (RwDrawing) drawing = draw_frame (self);
  show (self, drawing);
}

static void
drop_drag (RwLiveShape *self)
{
  g_clear_pointer (&self->warp, rw_warp_free);
  g_clear_pointer (&self->drag, rw_drag_free);
}

static void
job_begin (gpointer data)
{
  Job *job = data;
  job->model = rw_document_withhold_preview (rw_tool_get_document (job->live->tool));
}

static void
job_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  job->drag = rw_drag_new (job->model, &job->drive, task, error);
}

/* The preview meets the same failure, and reports it. */
static void
job_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  Job *job = data;
  RwLiveShape *self = job->live;
  if (job->drag == NULL || !self->has_asked || !rw_drives_are_alike (&job->drive, &self->asked))
    return;
  drop_drag (self);
  self->drag = g_steal_pointer (&job->drag);
  redraw (self);
  g_signal_emit (self, prepared_signal, 0);
}

static void
job_free (gpointer data)
{
  Job *job = data;
  rw_drag_free (job->drag);
  g_object_unref (job->live);
  g_free (job);
}

static const RwJobKind preparing = {
  "Preparing the drag", TRUE, job_begin, job_work, job_end, job_free
};

/* With NULL, for nothing. */
static void
ask (RwLiveShape *self, const RwDrive *drive)
{
  RwJobQueue *jobs = rw_document_get_jobs (rw_tool_get_document (self->tool));
  rw_job_queue_cancel (jobs, &preparing);
  if (drive == NULL || !rw_equal (drive->at, self->asked.at) || drive->kind != self->asked.kind)
    drop_drag (self);
  self->has_asked = drive != NULL;
  if (drive == NULL)
    return;
  self->asked = *drive;
  Job *job = g_new (Job, 1);
  *job = (Job){ .live = g_object_ref (self), .drive = *drive };
  rw_job_queue_add (jobs, &preparing, job);
}

static void
tool_changed_cb (RwLiveShape *self)
{
  RwDrive drive;
  if (!read_drive (self, &drive))
    ask (self, NULL);
  else if (!self->has_asked || !rw_drives_are_alike (&drive, &self->asked))
    ask (self, &drive);
  redraw (self);
}

static void
document_changed_cb (RwLiveShape *self)
{
  ask (self, NULL);
  tool_changed_cb (self);
}

void
rw_live_shape_adapt_handles (RwLiveShape *self, RwHandles *handles)
{
  RwDrive drive;
  if (handles->count == 0 || self->drag == NULL || !read_drive (self, &drive))
    return;
  RwVec3 outward = rw_drag_outward (self->drag);
  handles->centre = rw_add_scaled (rw_add (drive.at, drive.move), outward, drive.offset);
  handles->items[0] = (RwHandle){ .kind = RW_HANDLE_MOVE,
                                  .param = "move",
                                  .at = handles->centre,
                                  .axis = rw_drag_axis (self->drag) };
  rw_handles_add_slide (handles, drive.kind == RW_DRIVE_FACE ? "offset" : "move", outward,
                        rw_viewport_get_camera (self->viewport));
}

static void
rw_live_shape_finalize (GObject *object)
{
  RwLiveShape *self = RW_LIVE_SHAPE (object);
  drop_drag (self);
  g_object_unref (self->viewport);
  g_object_unref (self->view);
  g_object_unref (self->tool);
  G_OBJECT_CLASS (rw_live_shape_parent_class)->finalize (object);
}

static void
rw_live_shape_class_init (RwLiveShapeClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_live_shape_finalize;
  prepared_signal = rw_signal_new (klass, "prepared");
}

static void
rw_live_shape_init (RwLiveShape *self G_GNUC_UNUSED)
{
}

RwLiveShape *
rw_live_shape_new (RwViewport *viewport, RwView *view, RwTool *tool)
{
  RwLiveShape *self = g_object_new (RW_TYPE_LIVE_SHAPE, NULL);
  self->viewport = g_object_ref (viewport);
  self->view = g_object_ref (view);
  self->tool = g_object_ref (tool);
  rw_listen (tool, "changed", tool_changed_cb, self);
  rw_listen (view, "scene-changed", redraw, self);
  rw_listen (rw_tool_get_document (tool), "changed", document_changed_cb, self);
  return self;
}
