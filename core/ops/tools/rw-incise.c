#include "core/ops/tools/rw-mouth.h"
#include "core/ops/tools/rw-tools.h"

static const RwParam params[] = {
  { .name = "at",
    .title = "Point",
    .help = "A point of the slot's middle plane, from which the depth counts",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT,
    .required = TRUE },
  { .name = "normal",
    .title = "Normal",
    .help = "The direction of the slot's width",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_TANGENT,
    .required = TRUE },
  { .name = "toward",
    .title = "Toward",
    .help = "The direction of its depth",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_INWARD,
    .required = TRUE },
  { .name = "width",
    .title = "Width",
    .help = "From wall to wall",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.015 },
  { .name = "depth",
    .title = "Depth",
    .help = "From the point to the flat bottom",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.04 },
  { .name = "name",
    .title = "Group",
    .help = "The name of the group of walls and bottom",
    .type = RW_PARAM_TEXT,
    .fallback = "INCISION" },
  { NULL },
};

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwVec3 at = rw_args_vector (args, "at"), normal = rw_args_vector (args, "normal"), toward;
  double width = rw_args_number (args, "width");
  if (!rw_args_direction_across (args, "toward", normal, &toward, error))
    return NULL;

  RwTool tool = rw_tool_from_args (RW_TOOL_REMOVE, args);
  /* Only the bottom is as narrow as the slot. The walls can keep the old size. */
  tool.rim_size = width;
  rw_tool_add_surface (
      &tool, rw_surface_plane (rw_add_scaled (at, toward, rw_args_number (args, "depth")), toward));
  for (int side = -1; side <= 1; side += 2)
    rw_tool_add_surface (&tool, rw_surface_plane (rw_add_scaled (at, normal, side * width / 2),
                                                  rw_scale (normal, side)));
  rw_tool_add_surface (&tool, rw_find_mouth (model, &tool, tool.surfaces + 1, 2, at, toward));
  return rw_engine_run (model, &tool, task, error);
}

static gboolean
ghost (const RwArgs *args, RwBox bounds, RwGhost *ghost)
{
  RwVec3 normal = rw_args_vector (args, "normal"), toward;
  if (!rw_args_check (args, NULL)
      || !rw_args_direction_across (args, "toward", normal, &toward, NULL))
    return FALSE;
  double depth = rw_args_number (args, "depth");
  RwVec3 along = rw_cross (normal, toward),
         centre = rw_add_scaled (rw_args_vector (args, "at"), toward, depth / 2);
  centre = rw_add_scaled (centre, along, rw_dot (rw_sub (rw_box_centre (bounds), centre), along));
  *ghost =
      rw_ghost_across (RW_GHOST_BOX, centre, rw_scale (normal, rw_args_number (args, "width") / 2),
                       toward, depth / 2, 1.1 * rw_box_half_extent (bounds, along));
  return TRUE;
}

const RwOperator rw_incise_operator = { .name = "incise",
                                        .title = "Incise",
                                        .summary = "Saw a slot",
                                        .params = params,
                                        .remeshes = TRUE,
                                        .plan = plan,
                                        .ghost = ghost };
