#include "core/ops/tools/rw-deform.h"

#include "core/deform/rw-deformation.h"
#include "core/ops/tools/rw-moves.h"
#include "core/ops/tools/rw-tools.h"

static const RwParam params[] = {
  { .name = "at",
    .title = "Point",
    .help = "A point of the skin: the one to pull, or one on the face or shell's free edge to move",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT },
  { .name = "offset",
    .title = "Offset",
    .help = "Move the whole face this far out of the material; into it if negative",
    .type = RW_PARAM_NUMBER },
  { .name = "move",
    .title = "Move",
    .help = "The displacement of the point, or without a radius, of the whole face",
    .type = RW_PARAM_POINT },
  { .name = "radius",
    .title = "Radius",
    .help = "Pull only the point, and blend back into the skin within this distance",
    .type = RW_PARAM_LENGTH },
  { .name = "blend",
    .title = "Blend",
    .help = "The shape within the radius. Unless it is given, a pull is a bell, and relaxing keeps "
            "the curvature",
    .type = RW_PARAM_CHOICE,
    .choices = "bell|flat|tangent|even|curvature" },
  { .name = "relax",
    .title = "Relax",
    .help = "Instead of pulling, smooth out dents and bumps within the radius",
    .type = RW_PARAM_FLAG },
  { .name = "face",
    .title = "Face",
    .help = "A point on the face to move, instead of --at",
    .type = RW_PARAM_POINT },
  { NULL },
};

static void
read_blend (const RwArgs *args, RwDrive *drive)
{
  static const char *const names[] = { [RW_OBJECTIVE_FLAT] = "flat",
                                       [RW_OBJECTIVE_TANGENT] = "tangent",
                                       [RW_OBJECTIVE_EVEN] = "even",
                                       [RW_OBJECTIVE_CURVATURE] = "curvature" };
  drive->kind = RW_DRIVE_BELL;
  drive->objective = RW_OBJECTIVE_CURVATURE;
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_strcmp0 (rw_args_text (args, "blend"), names[i]) == 0)
      {
        drive->kind = RW_DRIVE_PULL;
        drive->objective = i;
      }
  if (rw_args_flag (args, "relax"))
    drive->kind = RW_DRIVE_RELAX;
}

gboolean
rw_deform_read_drive (const RwArgs *args, RwDrive *drive, GError **error)
{
  *drive = (RwDrive){ .kind = RW_DRIVE_FACE,
                      .at = rw_args_vector (args, rw_args_has (args, "face") ? "face" : "at"),
                      .takes_rim = rw_args_has (args, "at"),
                      .radius = rw_args_number (args, "radius"),
                      .move = rw_args_vector (args, "move"),
                      .offset = rw_args_number (args, "offset") };
  if (rw_args_has (args, "at") == rw_args_has (args, "face"))
    return rw_fail (error, RW_ERROR_USAGE, "Deforming needs one point: --at or --face");
  if (!rw_args_has (args, "radius"))
    return (!rw_args_has (args, "blend") && !rw_args_flag (args, "relax"))
           || rw_fail (error, RW_ERROR_USAGE, "--blend and --relax need a --radius");
  if (rw_args_has (args, "face") || drive->offset != 0)
    return rw_fail (error, RW_ERROR_USAGE,
                    "--radius is for pulling a point with --at and --move, not for a whole face");
  read_blend (args, drive);
  return drive->kind != RW_DRIVE_RELAX
         || (rw_length (drive->move) == 0 && g_strcmp0 (rw_args_text (args, "blend"), "bell") != 0)
         || rw_fail (error, RW_ERROR_USAGE, "--relax takes neither a --move nor --blend=bell");
}

gboolean
rw_deform_awaits_motion (const RwArgs *args)
{
  RwDrive drive;
  return rw_args_operator (args) == &rw_deform_operator && rw_deform_read_drive (args, &drive, NULL)
         && rw_drive_is_still (&drive);
}

typedef struct
{
  const RwArgs *args;
  RwDrive drive;
} Request;

static RwEdit *
plan_on_footings (const RwModel *model, const RwFootings *footings, gconstpointer data,
                  const RwTask *task, GError **error)
{
  const Request *request = data;
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) moves = rw_deformation_plan (footings, &request->drive, warnings, task, error);
  RwEdit *edit = moves != NULL
                     ? rw_edit_from_moves (model, footings, moves, request->args, task, error)
                     : NULL;
  if (edit != NULL)
    g_ptr_array_extend_and_steal (edit->warnings, g_steal_pointer (&warnings));
  return edit;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  Request request = { .args = args };
  if (!rw_deform_read_drive (args, &request.drive, error))
    return NULL;
  if (rw_drive_is_still (&request.drive))
    {
      rw_fail (error, RW_ERROR_USAGE, "Deforming needs an --offset or a --move other than zero");
      return NULL;
    }
  return rw_plan_on_footings (model, plan_on_footings, &request, task, error);
}

const RwOperator rw_deform_operator = { .name = "deform",
                                        .title = "Deform",
                                        .summary = "Move a face, or pull a point of the skin",
                                        .params = params,
                                        .remeshes = TRUE,
                                        .plan = plan,
                                        .ghost = rw_ghost_of_radius };
