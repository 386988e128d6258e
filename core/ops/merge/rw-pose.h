#pragma once

/* Where a merge puts its second part. */

#include "core/ops/rw-operator.h"
#include "core/remesh/join/rw-part-skin.h"

/* A rigid motion: the part's point `from` goes to `to`, and its x, y and z to the `axes`. */
typedef struct
{
  RwVec3 from, to;
  RwVec3 axes[3];
} RwPose;

/* Of all a model's cells. */
RwPartSkin *rw_model_skin_new (const RwModel *model);

/* The point of the true face nearest to @p, and its normal: out of a solid, or as a shell turns.
 * FALSE for a model without faces. */
gboolean rw_find_face (const RwModel *model, const RwPartSkin *skin, RwVec3 p, RwVec3 *foot,
                       RwVec3 *normal);

/* The pose that the merge operator's @args give @part. @first is only asked for the normal of its
 * face, where @args have a point but no axis; without it, that is an error. */
gboolean rw_pose_find (const RwArgs *args, const RwModel *first, const RwModel *part, RwPose *pose,
                       GError **error);

RwVec3 rw_pose_turn (const RwPose *pose, RwVec3 direction);
RwVec3 rw_pose_place (const RwPose *pose, RwVec3 p);
gboolean rw_pose_turns (const RwPose *pose);
