#include "core/remesh/rw-tool.h"

#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-reshape.h"

RwTool
rw_tool_default (RwToolAction action)
{
  return (RwTool){ .action = action,
                   .size = INFINITY,
                   .rim_size = INFINITY,
                   .bend = 0.06,
                   .grading = action == RW_TOOL_CRACK ? 0.35 : 0.5 };
}

void
rw_tool_add_surface (RwTool *tool, RwSurface surface)
{
  g_return_if_fail (tool->n_surfaces < RW_TOOL_MAX_SURFACES);
  tool->surfaces[tool->n_surfaces++] = surface;
}

static double
norm2 (double a, double b)
{
  return sqrt (a * a + b * b);
}

/* The signed distance from the volume that the surfaces from @first on enclose. */
static double
enclosed_distance (const RwTool *tool, int first, RwVec3 p)
{
  double highest = -INFINITY, outside = 0;
  for (int i = first; i < tool->n_surfaces; i++)
    {
      double distance = rw_surface_distance (&tool->surfaces[i], p, NULL);
      highest = MAX (highest, distance);
      outside += distance > 0 ? distance * distance : 0;
    }
  return outside > highest * highest ? sqrt (outside) : highest;
}

static double
first_distance (const RwTool *tool, RwVec3 p)
{
  return tool->path.sheet != NULL ? rw_sheet_distance (tool->path.sheet, p)
                                  : rw_surface_distance (&tool->surfaces[0], p, NULL);
}

double
rw_tool_distance (const RwTool *tool, RwVec3 p)
{
  if (tool->action == RW_TOOL_RESHAPE)
    return rw_sheet_distance (tool->reshape->vicinity, p);
  if (tool->action != RW_TOOL_CRACK)
    return enclosed_distance (tool, 0, p);
  double beyond = enclosed_distance (tool, 1, p);
  return norm2 (first_distance (tool, p), MAX (beyond, 0));
}

static double
rim_distance (const RwTool *tool, RwVec3 p)
{
  double beyond = enclosed_distance (tool, 1, p);
  double distance = norm2 (first_distance (tool, p), beyond);
  if (tool->path.sheet == NULL)
    return distance;
  return fmin (distance, norm2 (rw_sheet_border_distance (tool->path.sheet, p), MAX (beyond, 0)));
}

/* The size holds for half an element, so that the first layer is even. */
static double
graded (const RwTool *tool, double size, double distance)
{
  return size + tool->grading * MAX (distance - size / 2, 0);
}

double
rw_tool_size_limit (const RwTool *tool, RwVec3 p)
{
  double limit = INFINITY;
  if (tool->procedure != NULL)
    return tool->procedure->size_limit != NULL
               ? tool->procedure->size_limit (tool->procedure->data, p)
               : limit;
  if (isfinite (tool->size))
    {
      double distance = rw_tool_distance (tool, p);
      /* What is about to go needs no fine mesh. */
      limit = graded (tool, tool->size,
                      tool->action == RW_TOOL_REMOVE && distance < 0 ? -2 * distance : distance);
    }
  if (isfinite (tool->rim_size))
    limit = fmin (limit, graded (tool, tool->rim_size, rim_distance (tool, p)));
  return limit;
}

double
rw_tool_size (const RwTool *tool, RwVec3 p, double old_size)
{
  if (tool->coarsens)
    old_size =
        fmax (old_size, tool->size - 2 * tool->grading * fmax (rw_tool_distance (tool, p), 0));
  return fmin (old_size, rw_tool_size_limit (tool, p));
}
