#include "ui/rw-second-part.h"

#include "core/io/rw-io.h"
#include "core/ops/merge/rw-merge.h"
#include "core/ops/merge/rw-pose.h"
#include "core/remesh/join/rw-join.h"
#include "core/shapes/rw-outline.h"
#include "render/rw-snap-sign.h"
#include "ui/rw-signal.h"

#define FILL_COLOUR rw_colour (0xe0401b, 0.14)
#define LINE_COLOUR rw_colour (0xe0401b, 1)

typedef struct
{
  RwSecondPart *owner;
  char *path;
  RwModel *model;
  RwPartSkin *skin;
  GArray *rims; /* RwSegment */
} Part;

struct _RwSecondPart
{
  GObject parent_instance;
  RwTool *tool;
  char *path; /* The latest that a job was given. */
  Part part;  /* Empty until that is read. */

  char *anchor_text; /* The values that `anchor` was found for. */
  RwAnchor anchor;
  gboolean has_pose;
  RwPose pose;
  RwDrawing *drawing; /* In that pose; made when it is asked for. */
};

G_DEFINE_FINAL_TYPE (RwSecondPart, rw_second_part, G_TYPE_OBJECT)

static guint read_signal;

static void
part_clear (Part *part)
{
  g_clear_pointer (&part->skin, rw_part_skin_free);
  g_clear_pointer (&part->model, rw_model_free);
  g_clear_pointer (&part->rims, g_array_unref);
}

static void
update_pose (RwSecondPart *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwPose former = self->pose;
  /* The normal of the model's face is the preview's to find. */
  self->has_pose =
      self->part.model != NULL && (!rw_args_has (args, "at") || rw_args_has (args, "axis"));
  if (self->has_pose)
    {
      const char *text = rw_args_text (args, rw_args_has (args, "from") ? "from" : "side");
      if (g_strcmp0 (text, self->anchor_text) != 0)
        {
          g_free (self->anchor_text);
          self->anchor_text = g_strdup (text);
          self->anchor = rw_anchor_of_part (args, self->part.model, self->part.skin);
          g_clear_pointer (&self->drawing, rw_drawing_unref);
        }
      self->pose =
          rw_pose_new (args, self->anchor,
                       (RwAnchor){ rw_args_vector (args, "at"), rw_args_vector (args, "axis") });
    }
  if (!self->has_pose || !rw_equal (former.to, self->pose.to)
      || !rw_equal (former.axes[0], self->pose.axes[0])
      || !rw_equal (former.axes[1], self->pose.axes[1]))
    g_clear_pointer (&self->drawing, rw_drawing_unref);
}

static void
job_work (gpointer data, const RwTask *task, GError **error)
{
  Part *part = data;
  part->model = rw_model_open (part->path, NULL, task, error);
  if (part->model == NULL)
    return;
  part->skin = rw_model_skin_new (part->model);
  g_autoptr (RwShapes) shapes = rw_shapes_new (part->model, NULL, 0);
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  g_autoptr (GArray) edges = rw_outline_list (outline, RW_OUTLINE_RIMS);
  part->rims = g_array_new (FALSE, FALSE, sizeof (RwSegment));
  RW_FOREACH_INDEX (edges, edge)
    {
      RwSegment rim = rw_outline_segment (outline, edge);
      g_array_append_val (part->rims, rim);
    }
}

/* The preview meets the same failure, and reports it. */
static void
job_end (gpointer data, const GError *error)
{
  Part *part = data;
  RwSecondPart *self = part->owner;
  if (error != NULL || part->model == NULL || g_strcmp0 (part->path, self->path) != 0)
    return;
  part_clear (&self->part);
  self->part = (Part){ .model = g_steal_pointer (&part->model),
                       .skin = g_steal_pointer (&part->skin),
                       .rims = g_steal_pointer (&part->rims) };
  update_pose (self);
  g_signal_emit (self, read_signal, 0);
}

static void
job_free (gpointer data)
{
  Part *part = data;
  part_clear (part);
  g_object_unref (part->owner);
  g_free (part->path);
  g_free (part);
}

static const RwJobKind reading = {
  "Reading the second part", TRUE, NULL, job_work, job_end, job_free
};

static void
tool_changed_cb (RwSecondPart *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  const char *path = args != NULL && rw_args_operator (args) == &rw_merge_operator
                         ? rw_args_text (args, "with")
                         : NULL;
  if (g_strcmp0 (path, self->path) != 0)
    {
      RwJobQueue *jobs = rw_document_get_jobs (rw_tool_get_document (self->tool));
      rw_job_queue_cancel (jobs, &reading);
      part_clear (&self->part);
      g_clear_pointer (&self->anchor_text, g_free);
      g_free (self->path);
      self->path = g_strdup (path);
      if (path != NULL && g_file_test (path, G_FILE_TEST_IS_REGULAR))
        {
          Part *part = g_new (Part, 1);
          *part = (Part){ .owner = g_object_ref (self), .path = g_strdup (path) };
          rw_job_queue_add (jobs, &reading, part);
        }
    }
  update_pose (self);
}

static RwDrawing *
draw_part (const RwSecondPart *self)
{
  const RwPose *pose = &self->pose;
  const RwPartSkin *skin = self->part.skin;
  const RwSegment *rims = (const RwSegment *) self->part.rims->data;
  RwVec3 anchor = rw_pose_place (pose, self->anchor.point);
  RwDrawing *drawing = rw_drawing_new (anchor, RW_DEPTH_THROUGH);
  for (guint i = 0; i < skin->facets->len; i++)
    {
      const RwVec3 *corners = rw_part_skin_facet (skin, i)->corners;
      rw_drawing_add_triangle (drawing, rw_pose_place (pose, corners[0]),
                               rw_pose_place (pose, corners[1]), rw_pose_place (pose, corners[2]),
                               FILL_COLOUR);
    }
  for (guint i = 0; i < self->part.rims->len; i++)
    rw_drawing_add_line (drawing, rw_pose_place (pose, rims[i].from),
                         rw_pose_place (pose, rims[i].to), 2, LINE_COLOUR);
  rw_drawing_add_dot (drawing, anchor, 12, RW_COLOUR_TAKEN);
  return drawing;
}

static RwDrawing *
draw_seam (const RwEdit *edit, const RwMesh *mesh)
{
  int seam = rw_edit_find_seam (edit);
  RwDrawing *drawing = NULL;
  for (RwIndex cell = 0; cell < edit->added->n_cells && seam != RW_NONE; cell++)
    {
      if (!rw_label_has (edit->groups, edit->added->cells[cell].label, seam))
        continue;
      const RwIndex *nodes = rw_mesh_cell_nodes (edit->added, cell);
      RwSegment edge = { .from = rw_edit_node_xyz (edit, mesh, nodes[0]),
                         .to = rw_edit_node_xyz (edit, mesh, nodes[1]) };
      edge.middle = edit->added->cells[cell].n_nodes > 2 ? rw_edit_node_xyz (edit, mesh, nodes[2])
                                                         : rw_lerp (edge.from, edge.to, 0.5);
      if (drawing == NULL)
        drawing = rw_drawing_new (edge.from, RW_DEPTH_THROUGH);
      rw_segment_draw (&edge, 5, RW_COLOUR_AIMED, drawing);
    }
  return drawing;
}

RwDrawing *
rw_second_part_draw (RwSecondPart *self)
{
  RwDocument *document = rw_tool_get_document (self->tool);
  const RwReport *report = rw_document_get_report (document);
  if (rw_tool_get_state (self->tool) == RW_TOOL_READY && report != NULL)
    return draw_seam (report->edit, rw_document_get_model (document)->mesh);
  if (!self->has_pose)
    return NULL;
  if (self->drawing == NULL)
    self->drawing = draw_part (self);
  return rw_drawing_ref (self->drawing);
}

double
rw_second_part_cast (RwSecondPart *self, RwRay ray)
{
  if (!self->has_pose)
    return INFINITY;
  /* The ray starts in front of the model, but perhaps not of this part. */
  RwBox bounds = self->part.skin->bounds;
  RwVec3 origin = rw_pose_take_back (&self->pose, ray.origin),
         direction = rw_pose_turn_back (&self->pose, ray.direction);
  double head_start = rw_distance (origin, rw_box_centre (bounds)) + rw_box_diagonal (bounds);
  return rw_part_skin_cast (self->part.skin, rw_add_scaled (origin, direction, -head_start),
                            direction)
         - head_start;
}

void
rw_second_part_take_point (RwSecondPart *self, RwVec3 p)
{
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  if (rw_args_set_vector (args, "from", rw_pose_take_back (&self->pose, p), NULL))
    rw_tool_place (self->tool, args, rw_args_has (args, "at"));
}

static void
rw_second_part_finalize (GObject *object)
{
  RwSecondPart *self = RW_SECOND_PART (object);
  part_clear (&self->part);
  g_clear_pointer (&self->drawing, rw_drawing_unref);
  g_free (self->anchor_text);
  g_free (self->path);
  g_object_unref (self->tool);
  G_OBJECT_CLASS (rw_second_part_parent_class)->finalize (object);
}

static void
rw_second_part_class_init (RwSecondPartClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_second_part_finalize;
  read_signal = rw_signal_new (klass, "read");
}

static void
rw_second_part_init (RwSecondPart *self G_GNUC_UNUSED)
{
}

RwSecondPart *
rw_second_part_new (RwTool *tool)
{
  RwSecondPart *self = g_object_new (RW_TYPE_SECOND_PART, NULL);
  self->tool = g_object_ref (tool);
  rw_listen (tool, "switched", tool_changed_cb, self);
  rw_listen (tool, "changed", tool_changed_cb, self);
  return self;
}
