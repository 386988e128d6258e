#include "core/ops/merge/rw-pose.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"
#include "core/shapes/rw-shapes.h"

RwPartSkin *
rw_model_skin_new (const RwModel *model)
{
  g_autoptr (GArray) sides = rw_mesh_find_skin (model->mesh);
  return rw_part_skin_new (model->mesh, sides, 0, model->mesh->n_nodes);
}

gboolean
rw_find_face (const RwModel *model, const RwPartSkin *skin, RwVec3 p, RwVec3 *foot, RwVec3 *normal)
{
  const RwSkinFacet *facet = rw_part_skin_nearest (skin, p, NULL);
  if (facet == NULL)
    return FALSE;
  *foot = rw_triangle_closest (facet->corners, p, NULL);
  *normal = rw_unit (rw_triangle_normal (facet->corners[0], facet->corners[1], facet->corners[2]));

  RwIndex corners[3] = { 0 };
  const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, facet->cell);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < rw_mesh_cell_shape (model->mesh, facet->cell)->n_corners; j++)
      if (rw_equal (model->mesh->xyz[nodes[j]], facet->corners[i]))
        corners[i] = nodes[j];
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, corners, 3);
  int patch = rw_shapes_find_patch (shapes, corners, 3);
  if (patch != RW_NONE)
    {
      RwVec3 exact;
      double height = rw_surface_distance (rw_shapes_surface (shapes, patch), *foot, &exact);
      *foot = rw_add_scaled (*foot, exact, -height);
      *normal = rw_scale (exact, rw_dot (exact, *normal) < 0 ? -1 : 1);
    }
  return TRUE;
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

gboolean
rw_pose_turns (const RwPose *pose)
{
  return pose->axes[0].x < 1 - 1e-12 || pose->axes[1].y < 1 - 1e-12;
}

/* By Rodrigues's formula. Right angles come out exact. */
static void
rotate (RwPose *pose, RwVec3 axis, double radians)
{
  double cosine = fabs (cos (radians)) < 1e-15 ? 0 : cos (radians),
         sine = fabs (sin (radians)) < 1e-15 ? 0 : sin (radians);
  for (int i = 0; i < 3; i++)
    {
      RwVec3 across = rw_reject (pose->axes[i], axis);
      pose->axes[i] = rw_add_scaled (rw_add_scaled (pose->axes[i], across, cosine - 1),
                                     rw_cross (axis, across), sine);
    }
}

/* The middle of what the part has farthest out on a side, such as "-z". */
static RwVec3
find_side (const RwMesh *mesh, const char *side, RwVec3 *normal)
{
  *normal =
      rw_scale (rw_vec3 (side[1] == 'x', side[1] == 'y', side[1] == 'z'), side[0] == '-' ? -1 : 1);
  RwBox bounds = rw_box_empty (), outmost = rw_box_empty ();
  RW_FOREACH_NODE (mesh, node)
    if (rw_mesh_star (mesh, node)->reach > 0)
      rw_box_add (&bounds, mesh->xyz[node]);
  double level = rw_dot (rw_box_centre (bounds), *normal) + rw_box_half_extent (bounds, *normal)
                 - 1e-6 * rw_box_diagonal (bounds);
  RW_FOREACH_NODE (mesh, node)
    if (rw_mesh_star (mesh, node)->reach > 0 && rw_dot (mesh->xyz[node], *normal) >= level)
      rw_box_add (&outmost, mesh->xyz[node]);
  return rw_box_centre (outmost);
}

static gboolean
find_face_of (const RwModel *model, RwVec3 p, RwVec3 *foot, RwVec3 *normal, GError **error)
{
  g_autoptr (RwPartSkin) skin = model != NULL ? rw_model_skin_new (model) : NULL;
  return (skin != NULL && rw_find_face (model, skin, p, foot, normal))
         || rw_fail (error, RW_ERROR_UNSUPPORTED, "There is no face near %g,%g,%g", p.x, p.y, p.z);
}

gboolean
rw_pose_find (const RwArgs *args, const RwModel *first, const RwModel *part, RwPose *pose,
              GError **error)
{
  static const char *const dependents[] = { "axis", "from", "turn" };
  *pose = (RwPose){ .to = rw_args_vector (args, "move"),
                    .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  if (!rw_args_has (args, "at"))
    {
      for (gsize i = 0; i < G_N_ELEMENTS (dependents); i++)
        if (rw_args_has (args, dependents[i]))
          return rw_fail (error, RW_ERROR_USAGE, "--%s needs --at, the point where the part goes",
                          dependents[i]);
      return TRUE;
    }

  RwVec3 at = rw_args_vector (args, "at"), axis = rw_args_vector (args, "axis"), normal = { 0 };
  if (!rw_args_has (args, "axis") && !find_face_of (first, at, &at, &axis, error))
    return FALSE;
  if (!rw_args_has (args, "from"))
    pose->from = find_side (part->mesh, rw_args_text (args, "side"), &normal);
  else if (!find_face_of (part, rw_args_vector (args, "from"), &pose->from, &normal, error))
    return FALSE;

  RwVec3 inward = rw_scale (normal, -1), hinge = rw_cross (inward, axis);
  rotate (pose, rw_length (hinge) > 1e-12 ? rw_unit (hinge) : rw_perpendicular (axis),
          rw_angle (inward, axis));
  rotate (pose, axis, fmod (rw_args_number (args, "turn"), 360) * G_PI / 180);
  pose->to = rw_add (pose->to, at);
  return TRUE;
}
