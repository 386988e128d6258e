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

/* A point of a face, and the normal there: out of a solid, or as a shell turns. */
typedef struct
{
  RwVec3 point, normal;
} RwAnchor;

/* On the true face nearest to @p. Its normal is zero for a model without faces. */
RwAnchor rw_anchor_near (const RwModel *model, const RwPartSkin *skin, RwVec3 p);

/* The one that the merge operator's @args name on its second part. */
RwAnchor rw_anchor_of_part (const RwArgs *args, const RwModel *part, const RwPartSkin *skin);

/* Puts @own face to face with @target, where @args have a point; and moves the part as they say. */
RwPose rw_pose_new (const RwArgs *args, RwAnchor own, RwAnchor target);

RwVec3 rw_pose_turn (const RwPose *pose, RwVec3 direction);
RwVec3 rw_pose_place (const RwPose *pose, RwVec3 p);
RwVec3 rw_pose_turn_back (const RwPose *pose, RwVec3 direction);
RwVec3 rw_pose_take_back (const RwPose *pose, RwVec3 p);
gboolean rw_pose_turns (const RwPose *pose);
