#include "render/rw-placement.h"

#include "core/geom/rw-simplex.h"

const RwParam *
rw_plane_param (const RwOperator *op)
{
  int index = rw_operator_find_param (op, "normal");
  return index != RW_NONE ? rw_operator_param (op, index) : NULL;
}

RwPlacement
rw_placement_for (const RwOperator *op)
{
  const RwParam *plane = rw_plane_param (op);
  gboolean across = plane == NULL || plane->pick == RW_PICK_TANGENT;
  return (RwPlacement){ .mode = across ? RW_PLANE_ACROSS_FACE : RW_PLANE_ALONG_FACE };
}

static RwVec3
picked_value (RwPick pick, const RwHit *hit, const RwCamera *camera)
{
  if (pick == RW_PICK_POINT)
    return hit->point;
  if (pick == RW_PICK_TANGENT)
    return rw_camera_facing (camera, rw_hit_tangent (hit, camera));
  return rw_scale (hit->normal, pick == RW_PICK_INWARD ? -1 : 1);
}

/* @normal is that of the tool's plane, in which its other directions must lie; or zero. */
static void
place (RwArgs *args, const RwHit *hit, const RwCamera *camera, RwVec3 normal)
{
  const RwOperator *op = rw_args_operator (args);
  for (const RwParam *param = op->params; param->name != NULL; param++)
    {
      RwVec3 value = picked_value (param->pick, hit, camera);
      if (param->type == RW_PARAM_DIRECTION)
        {
          value = rw_reject (value, normal);
          value = rw_length (value) > 0.1 ? rw_unit (value) : rw_perpendicular (normal);
        }
      if (param == rw_plane_param (op))
        rw_args_set_vector (args, param->name, normal, NULL);
      else if (param->pick != RW_PICK_NONE)
        rw_args_set_vector (args, param->name, value, NULL);
    }
}

static gboolean
take_one_of_three (RwPlacement *placement, const RwHit *hit, const RwCamera *camera, RwArgs *args)
{
  const RwVec3 *points = placement->points;
  if (placement->n_points < 2)
    {
      if (placement->n_points == 0 || rw_distance (points[0], hit->point) > camera->pixel_size)
        placement->points[placement->n_points++] = hit->point;
      return FALSE;
    }

  RwVec3 normal = rw_triangle_normal (points[0], points[1], hit->point);
  if (rw_length (normal) < camera->pixel_size * rw_distance (points[0], points[1]))
    return FALSE;
  RwHit middle = *hit;
  middle.point = rw_lerp (rw_lerp (points[0], points[1], 0.5), hit->point, 1.0 / 3);
  place (args, &middle, camera, rw_camera_facing (camera, rw_unit (normal)));
  placement->n_points = 0;
  return TRUE;
}

gboolean
rw_placement_click (RwPlacement *placement, const RwHit *hit, const RwCamera *camera, RwArgs *args)
{
  if (rw_plane_param (rw_args_operator (args)) == NULL)
    place (args, hit, camera, (RwVec3){ 0 });
  else if (placement->mode == RW_PLANE_THREE_POINTS)
    return take_one_of_three (placement, hit, camera, args);
  else if (placement->mode == RW_PLANE_ACROSS_FACE)
    place (args, hit, camera, picked_value (RW_PICK_TANGENT, hit, camera));
  else
    place (args, hit, camera, hit->normal);
  return TRUE;
}
