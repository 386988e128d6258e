#include "core/ops/merge/rw-pose.h"

#include "core/geom/rw-simplex.h"
#include "core/geom/rw-turn.h"
#include "core/mesh/rw-skin.h"
#include "core/shapes/rw-shapes.h"

RwPartSkin *
rw_model_skin_new (const RwModel *model)
{
  g_autoptr (GArray) sides = rw_mesh_find_skin (model->mesh);
  return rw_part_skin_new (model->mesh, sides, 0, model->mesh->n_nodes);
}

RwAnchor
rw_anchor_near (const RwModel *model, const RwPartSkin *skin, RwVec3 p)
{
  const RwSkinFacet *facet = rw_part_skin_nearest (skin, p, NULL);
  if (facet == NULL)
    return (RwAnchor){ .point = p };
  RwAnchor anchor = { rw_triangle_closest (facet->corners, p, NULL),
                      rw_unit (rw_triangle_normal (facet->corners[0], facet->corners[1],
                                                   facet->corners[2])) };

  RwIndex corners[3] = { 0 };
  const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, facet->cell);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < rw_mesh_cell_shape (model->mesh, facet->cell)->n_corners; j++)
      if (rw_equal (model->mesh->xyz[nodes[j]], facet->corners[i]))
        corners[i] = nodes[j];
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, corners, 3);
  int patch = rw_shapes_find_patch (shapes, corners, 3);
  if (patch == RW_NONE)
    return anchor;
  RwVec3 exact;
  double height = rw_surface_distance (rw_shapes_surface (shapes, patch), anchor.point, &exact);
  return (RwAnchor){ rw_add_scaled (anchor.point, exact, -height),
                     rw_scale (exact, rw_dot (exact, anchor.normal) < 0 ? -1 : 1) };
}

RwVec3
rw_pose_turn (const RwPose *pose, RwVec3 direction)
{
  return rw_add_scaled (
      rw_add_scaled (rw_scale (pose->axes[0], direction.x), pose->axes[1], direction.y),
      pose->axes[2], direction.z);
}

RwVec3
rw_pose_place (const RwPose *pose, RwVec3 p)
{
  return rw_add (pose->to, rw_pose_turn (pose, rw_sub (p, pose->from)));
}

RwVec3
rw_pose_turn_back (const RwPose *pose, RwVec3 direction)
{
  return rw_vec3 (rw_dot (direction, pose->axes[0]), rw_dot (direction, pose->axes[1]),
                  rw_dot (direction, pose->axes[2]));
}

RwVec3
rw_pose_take_back (const RwPose *pose, RwVec3 p)
{
  return rw_add (pose->from, rw_pose_turn_back (pose, rw_sub (p, pose->to)));
}

gboolean
rw_pose_turns (const RwPose *pose)
{
  return pose->axes[0].x < 1 - 1e-12 || pose->axes[1].y < 1 - 1e-12;
}

/* By Rodrigues's formula. Right angles come out exact. */
static void
rotate (RwPose *pose, RwVec3 axis, double radians)
{
  for (int i = 0; i < 3; i++)
    pose->axes[i] = rw_turn (pose->axes[i], axis, radians);
}

/* The middle of what the part has farthest out on a side, such as "-z". */
static RwAnchor
find_side (const RwPartSkin *skin, const char *side)
{
  RwVec3 normal =
      rw_scale (rw_vec3 (side[1] == 'x', side[1] == 'y', side[1] == 'z'), side[0] == '-' ? -1 : 1);
  double level = rw_dot (rw_box_centre (skin->bounds), normal)
                 + rw_box_half_extent (skin->bounds, normal)
                 - 1e-6 * rw_box_diagonal (skin->bounds);
  RwBox outmost = rw_box_empty ();
  for (guint i = 0; i < 3 * skin->facets->len; i++)
    if (rw_dot (rw_part_skin_facet (skin, i / 3)->corners[i % 3], normal) >= level)
      rw_box_add (&outmost, rw_part_skin_facet (skin, i / 3)->corners[i % 3]);
  return (RwAnchor){ skin->facets->len > 0 ? rw_box_centre (outmost) : (RwVec3){ 0 }, normal };
}

RwAnchor
rw_anchor_of_part (const RwArgs *args, const RwModel *part, const RwPartSkin *skin)
{
  return rw_args_has (args, "from") ? rw_anchor_near (part, skin, rw_args_vector (args, "from"))
                                    : find_side (skin, rw_args_text (args, "side"));
}

RwPose
rw_pose_new (const RwArgs *args, RwAnchor own, RwAnchor target)
{
  RwPose pose = { .to = rw_args_vector (args, "move"),
                  .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  if (!rw_args_has (args, "at"))
    return pose;
  RwVec3 inward = rw_scale (own.normal, -1), hinge = rw_cross (inward, target.normal);
  rotate (&pose, rw_length (hinge) > 1e-12 ? rw_unit (hinge) : rw_perpendicular (target.normal),
          rw_angle (inward, target.normal));
  rotate (&pose, target.normal, fmod (rw_args_number (args, "turn"), 360) * G_PI / 180);
  pose.from = own.point;
  pose.to = rw_add (pose.to, target.point);
  return pose;
}
