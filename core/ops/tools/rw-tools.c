#include "core/ops/tools/rw-tools.h"

RwTool
rw_tool_from_args (RwToolAction action, const RwArgs *args)
{
  RwTool tool = rw_tool_default (action);
  tool.name = action != RW_TOOL_RESIZE ? rw_args_text (args, "name") : NULL;
  tool.force = rw_args_flag (args, "force");
  if (rw_args_has (args, "size"))
    tool.size = rw_args_number (args, "size");
  return tool;
}

void
rw_tool_fit_curvature (RwTool *tool, double radius)
{
  double circle = 2 * G_PI * radius;
  tool->size = isfinite (tool->size) ? fmin (tool->size, circle / 8) : circle / 24;
  /* A chord's sag over its length is an eighth of its angle, and edges may be half as long again as
   * the size. */
  tool->bend = fmax (tool->bend, 1.5 * tool->size / radius / 8);
}

gboolean
rw_args_direction_across (const RwArgs *args, const char *name, RwVec3 normal, RwVec3 *direction,
                          GError **error)
{
  RwVec3 across = rw_args_has (args, name) ? rw_reject (rw_args_vector (args, name), normal)
                                           : rw_perpendicular (normal);
  *direction = rw_unit (across);
  return rw_length (across) > 1e-6
         || rw_fail (error, RW_ERROR_USAGE, "--%s must not be parallel to --normal", name);
}

RwGhost
rw_ghost_ball (RwVec3 centre, double radius)
{
  return (
      RwGhost){ RW_GHOST_SPHERE, centre, { { radius, 0, 0 }, { 0, radius, 0 }, { 0, 0, radius } } };
}

RwGhost
rw_ghost_across (RwGhostKind kind, RwVec3 centre, RwVec3 third, RwVec3 first, double first_half,
                 double second_half)
{
  return (RwGhost){ kind,
                    centre,
                    { rw_scale (first, first_half),
                      rw_scale (rw_cross (rw_unit (third), first), second_half), third } };
}

RwGhost
rw_ghost_plane (RwVec3 at, RwVec3 normal, RwBox bounds)
{
  RwVec3 centre = rw_add (at, rw_reject (rw_sub (rw_box_centre (bounds), at), normal)),
         first = rw_perpendicular (normal);
  return rw_ghost_across (RW_GHOST_RECTANGLE, centre, normal, first,
                          1.1 * rw_box_half_extent (bounds, first),
                          1.1 * rw_box_half_extent (bounds, rw_cross (normal, first)));
}

gboolean
rw_ghost_of_radius (const RwArgs *args, RwBox bounds G_GNUC_UNUSED, RwGhost *ghost)
{
  *ghost = rw_ghost_ball (rw_args_vector (args, "at"), rw_args_number (args, "radius"));
  return rw_args_has (args, "at") && rw_args_has (args, "radius");
}
