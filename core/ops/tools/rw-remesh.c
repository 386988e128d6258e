#include "core/ops/tools/rw-tools.h"

static const RwParam params[] = {
  { .name = "at",
    .title = "Centre",
    .help = "The ball's centre",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT,
    .required = TRUE },
  { .name = "radius",
    .title = "Radius",
    .help = "The ball's radius",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.06 },
  { .name = "size",
    .title = "Element size",
    .help = "The size of elements inside the ball",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.01 },
  { NULL },
};

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwTool tool = rw_tool_from_args (RW_TOOL_RESIZE, args);
  tool.coarsens = TRUE;
  rw_tool_add_surface (
      &tool, rw_surface_sphere (rw_args_vector (args, "at"), rw_args_number (args, "radius")));
  return rw_engine_run (model, &tool, task, error);
}

const RwOperator rw_remesh_operator = { .name = "remesh",
                                        .title = "Remesh",
                                        .summary = "Set a new element size inside a ball",
                                        .params = params,
                                        .remeshes = TRUE,
                                        .plan = plan,
                                        .ghost = rw_ghost_of_radius };
