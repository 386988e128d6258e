#include "core/ops/tools/rw-tools.h"

static const RwParam params[] = {
  { .name = "at",
    .title = "Point",
    .help = "A point of the plane, or the sphere's centre",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT,
    .required = TRUE },
  { .name = "normal",
    .title = "Normal",
    .help = "It points to the side of the plane that goes",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_TANGENT },
  { .name = "sphere",
    .title = "Sphere radius",
    .help = "Remove a ball of this radius instead",
    .type = RW_PARAM_LENGTH },
  { .name = "name",
    .title = "Group",
    .help = "The name of the new surface's group",
    .type = RW_PARAM_TEXT,
    .fallback = "CUT" },
  { NULL },
};

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwVec3 at = rw_args_vector (args, "at");
  RwTool tool = rw_tool_from_args (RW_TOOL_REMOVE, args);
  if (rw_args_has (args, "sphere"))
    {
      rw_tool_fit_curvature (&tool, rw_args_number (args, "sphere"));
      rw_tool_add_surface (&tool, rw_surface_sphere (at, rw_args_number (args, "sphere")));
    }
  else if (rw_args_has (args, "normal"))
    rw_tool_add_surface (&tool,
                         rw_surface_plane (at, rw_scale (rw_args_vector (args, "normal"), -1)));
  else
    {
      rw_fail (error, RW_ERROR_USAGE, "A cut needs --normal for a plane, or --sphere for a ball");
      return NULL;
    }
  return rw_engine_run (model, &tool, task, error);
}

static gboolean
ghost (const RwArgs *args, RwBox bounds, RwGhost *ghost)
{
  if (!rw_args_has (args, "at") || !(rw_args_has (args, "sphere") || rw_args_has (args, "normal")))
    return FALSE;
  RwVec3 at = rw_args_vector (args, "at");
  *ghost = rw_args_has (args, "sphere")
               ? rw_ghost_ball (at, rw_args_number (args, "sphere"))
               : rw_ghost_plane (at, rw_args_vector (args, "normal"), bounds);
  return TRUE;
}

const RwOperator rw_cut_operator = { .name = "cut",
                                     .title = "Cut",
                                     .summary = "Remove one side of a plane, or a ball",
                                     .params = params,
                                     .remeshes = TRUE,
                                     .plan = plan,
                                     .ghost = ghost };
