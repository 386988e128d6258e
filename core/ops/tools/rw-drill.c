#include "core/ops/tools/rw-mouth.h"
#include "core/ops/tools/rw-tools.h"

enum
{
  PRISM_SIDES = 24
};

static const RwParam params[] = {
  { .name = "at",
    .title = "Point",
    .help = "A point on the hole's axis",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT,
    .required = TRUE },
  { .name = "axis",
    .title = "Axis",
    .help = "The direction of drilling",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_INWARD,
    .required = TRUE },
  { .name = "radius",
    .title = "Radius",
    .help = "The hole's radius",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.03 },
  { .name = "depth",
    .title = "Depth",
    .help = "From the point to the flat bottom; without it, through everything on the axis",
    .type = RW_PARAM_LENGTH },
  { .name = "name",
    .title = "Group",
    .help = "The name of the wall's group",
    .type = RW_PARAM_TEXT,
    .fallback = "HOLE" },
  { NULL },
};

static RwSurface
find_mouth (const RwModel *model, const RwTool *tool)
{
  const RwSurface *cylinder = &tool->surfaces[0];
  RwVec3 first = rw_perpendicular (cylinder->axis), second = rw_cross (cylinder->axis, first);
  RwSurface walls[PRISM_SIDES];
  for (int i = 0; i < PRISM_SIDES; i++)
    {
      RwVec3 outward = rw_add_scaled (rw_scale (first, cos (2 * G_PI * i / PRISM_SIDES)), second,
                                      sin (2 * G_PI * i / PRISM_SIDES));
      walls[i] =
          rw_surface_plane (rw_add_scaled (cylinder->origin, outward, cylinder->radius), outward);
    }
  return rw_find_mouth (model, tool, walls, PRISM_SIDES, cylinder->origin, cylinder->axis);
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwVec3 at = rw_args_vector (args, "at"), axis = rw_args_vector (args, "axis");
  double radius = rw_args_number (args, "radius"), depth = rw_args_number (args, "depth");
  RwTool tool = rw_tool_from_args (RW_TOOL_REMOVE, args);
  rw_tool_fit_curvature (&tool, radius);
  rw_tool_add_surface (&tool, rw_surface_cylinder (at, axis, radius));
  if (rw_args_has (args, "depth"))
    {
      RwSurface mouth = find_mouth (model, &tool);
      rw_tool_add_surface (&tool, rw_surface_plane (rw_add_scaled (at, axis, depth), axis));
      rw_tool_add_surface (&tool, mouth);
    }
  return rw_engine_run (model, &tool, task, error);
}

static gboolean
ghost (const RwArgs *args, RwBox bounds, RwGhost *ghost)
{
  if (!rw_args_check (args, NULL))
    return FALSE;
  RwVec3 at = rw_args_vector (args, "at"), axis = rw_args_vector (args, "axis");
  double radius = rw_args_number (args, "radius");
  gboolean blind = rw_args_has (args, "depth");
  double half =
      blind ? rw_args_number (args, "depth") / 2 : 1.1 * rw_box_half_extent (bounds, axis) + radius;
  double middle = blind ? half : rw_dot (rw_sub (rw_box_centre (bounds), at), axis);
  *ghost = rw_ghost_across (RW_GHOST_CYLINDER, rw_add_scaled (at, axis, middle),
                            rw_scale (axis, half), rw_perpendicular (axis), radius, radius);
  return TRUE;
}

const RwOperator rw_drill_operator = { .name = "drill",
                                       .title = "Drill",
                                       .summary = "Drill a through or blind hole",
                                       .params = params,
                                       .remeshes = TRUE,
                                       .plan = plan,
                                       .ghost = ghost };
