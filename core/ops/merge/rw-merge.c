#include "core/ops/merge/rw-merge.h"

#include "core/io/rw-io.h"
#include "core/ops/merge/rw-attach.h"
#include "core/ops/merge/rw-turn-loads.h"

static const RwParam params[] = {
  { .name = "with",
    .title = "Second part",
    .help = "The model to join to this one; it may also follow the input, without this flag",
    .type = RW_PARAM_FILE,
    .required = TRUE },
  { .name = "at",
    .title = "Point",
    .help = "Stand the second part on the face at this point; without it, the part stays in place",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT },
  { .name = "axis",
    .title = "Axis",
    .help = "The direction in which it stands; without it, the face's normal",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_OUTWARD },
  { .name = "side",
    .title = "Its side",
    .help = "The side of the second part whose middle goes to the point",
    .type = RW_PARAM_CHOICE,
    .choices = "-z|+z|-x|+x|-y|+y",
    .fallback = "-z" },
  { .name = "from",
    .title = "Its point",
    .help = "Instead, the point of the second part that goes there, with its face",
    .type = RW_PARAM_POINT },
  { .name = "turn", .title = "Turn", .help = "Degrees about the axis", .type = RW_PARAM_NUMBER },
  { .name = "move",
    .title = "Move",
    .help = "Shift the second part by this much, after all else",
    .type = RW_PARAM_POINT },
  { .name = "gap",
    .title = "Gap",
    .help = "Close gaps up to this width; without it, a hundredth of the smallest element there",
    .type = RW_PARAM_LENGTH },
  { .name = "trim",
    .title = "Trim",
    .help = "Drop the parts of shells that are inside the other model",
    .type = RW_PARAM_FLAG },
  { .name = "name",
    .title = "Group",
    .help = "The name of the seam's group",
    .type = RW_PARAM_TEXT,
    .fallback = "SEAM" },
  { NULL },
};

static gboolean
has_loads (const RwAnalysis *analysis)
{
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (!condition->dropped && condition->kind != RW_CONDITION_SECTION
          && condition->kind != RW_CONDITION_UNKNOWN)
        return TRUE;
    }
  return FALSE;
}

static gboolean
check_placement (const RwArgs *args, GError **error)
{
  static const char *const dependents[] = { "axis", "from", "turn" };
  for (gsize i = 0; i < G_N_ELEMENTS (dependents); i++)
    if (rw_args_has (args, dependents[i]) && !rw_args_has (args, "at"))
      return rw_fail (error, RW_ERROR_USAGE, "--%s needs --at, the point where the part goes",
                      dependents[i]);
  return TRUE;
}

static RwPose
find_pose (const RwArgs *args, const RwModel *model, const RwModel *part)
{
  RwAnchor own = { 0 }, target = { rw_args_vector (args, "at"), rw_args_vector (args, "axis") };
  if (rw_args_has (args, "at"))
    {
      g_autoptr (RwPartSkin) own_skin = rw_model_skin_new (part);
      g_autoptr (RwPartSkin) skin = rw_args_has (args, "axis") ? NULL : rw_model_skin_new (model);
      own = rw_anchor_of_part (args, part, own_skin);
      target = skin != NULL ? rw_anchor_near (model, skin, target.point) : target;
    }
  return rw_pose_new (args, own, target);
}

static gboolean
place_part (RwModel *part, const RwPose *pose, GError **error)
{
  if (!rw_pose_turns (pose) && rw_equal (pose->from, pose->to))
    return TRUE;
  RW_FOREACH_NODE (part->mesh, node)
    part->mesh->xyz[node] = rw_pose_place (pose, part->mesh->xyz[node]);
  if (!isfinite (rw_box_diagonal (rw_mesh_bounds (part->mesh))) || !isfinite (rw_length (pose->to)))
    return rw_fail (error, RW_ERROR_USAGE, "The second part is moved too far");
  if (rw_pose_turns (pose))
    rw_turn_loads (part, pose);
  return TRUE;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (RwModel) part = check_placement (args, error)
                                 ? rw_model_open (rw_args_text (args, "with"), NULL, task, error)
                                 : NULL;
  if (part == NULL)
    return NULL;
  RwPose pose = find_pose (args, model, part);
  if (!place_part (part, &pose, error))
    return NULL;

  RwAttachment attachment = rw_attachment_from_args (args);
  attachment.join.gap = rw_args_number (args, "gap");
  attachment.join.trim = rw_args_flag (args, "trim");
  attachment.join.seam_name = rw_args_text (args, "name");
  if (has_loads (model->analysis) && !has_loads (part->analysis))
    attachment.skin_name = "ADDED_SKIN";
  RwEdit *edit = rw_attach (model, part, &attachment, task, error);
  for (guint i = 0; edit != NULL && i < part->warnings->len; i++)
    g_ptr_array_add (edit->warnings,
                     g_strdup_printf ("Second part: %s", (const char *) part->warnings->pdata[i]));
  return edit;
}

const RwOperator rw_merge_operator = { .name = "merge",
                                       .title = "Merge",
                                       .summary = "Join a second model to this one",
                                       .params = params,
                                       .remeshes = TRUE,
                                       .plan = plan };
