#include "render/rw-placement.h"

#include "core/geom/rw-simplex.h"
#include "render/rw-handles.h"

#define SPOT_REACH 9 /* Pixels. */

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
      else if (param->pick != RW_PICK_NONE && param->pick != RW_PICK_CHAIN)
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

/* A tool without a ghost takes hold of a face, which an edge or corner would leave in doubt. */
RwAim
rw_placement_aim (const RwOperator *op)
{
  /* A face is picked by a point inside it, and all that snaps is on its edge or off it. */
  if (op->ghost == NULL || rw_operator_find_param (op, "face") != RW_NONE)
    return RW_AIM_FREELY;
  gboolean has_axis =
      rw_plane_param (op) == NULL && rw_picked_param (op, RW_PARAM_DIRECTION) != NULL;
  return has_axis ? RW_AIM_TO_DRILL : RW_AIM_TO_PLACE;
}

static const RwParam *
find_points_param (const RwOperator *op, RwPick pick)
{
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (param->type == RW_PARAM_POINTS && param->pick == pick)
      return param;
  return NULL;
}

const RwParam *
rw_chains_param (const RwOperator *op)
{
  return find_points_param (op, RW_PICK_CHAIN);
}

GArray *
rw_chain_near (const RwOutline *outline, RwVec3 p)
{
  int edge = rw_outline_nearest_border (outline, p, RW_OUTLINE_CREASE);
  return edge != RW_NONE ? rw_outline_chain (outline, edge)
                         : g_array_new (FALSE, FALSE, sizeof (RwSegment));
}

static RwSegment
sharp_edge_near (const RwOutline *outline, RwVec3 p)
{
  return rw_outline_segment (outline, rw_outline_nearest_border (outline, p, RW_OUTLINE_CREASE));
}

gboolean
rw_placement_toggle_chain (const RwOutline *outline, RwVec3 p, RwArgs *args)
{
  const char *name = rw_chains_param (rw_args_operator (args))->name;
  g_autoptr (GArray) chain = rw_chain_near (outline, p);
  g_autoptr (GArray) points = rw_args_points (args, name);
  guint n_before = points->len;
  if (chain->len == 0)
    return FALSE;
  for (guint i = n_before; i-- > 0;)
    {
      RwSegment edge = sharp_edge_near (outline, g_array_index (points, RwVec3, i));
      if (rw_segments_have (chain, edge.ends[0], edge.ends[1]))
        g_array_remove_index (points, i);
    }
  /* The middle of an edge, as a node may belong to several chains. */
  RwVec3 middle = sharp_edge_near (outline, p).middle;
  if (points->len == n_before)
    g_array_append_val (points, middle);
  return rw_args_set_points (args, name, points, NULL);
}

const RwParam *
rw_spots_param (const RwOperator *op)
{
  return find_points_param (op, RW_PICK_POINT);
}

void
rw_placement_toggle_spot (const RwCamera *camera, RwVec3 p, RwArgs *args)
{
  const char *name = rw_spots_param (rw_args_operator (args))->name;
  g_autoptr (GArray) points = rw_args_points (args, name);
  guint n_before = points->len;
  for (guint i = n_before; i-- > 0;)
    if (rw_length (rw_reject (rw_sub (g_array_index (points, RwVec3, i), p), camera->back))
        < SPOT_REACH * camera->pixel_size)
      g_array_remove_index (points, i);
  if (points->len == n_before)
    g_array_append_val (points, p);
  rw_args_set_points (args, name, points, NULL);
}
