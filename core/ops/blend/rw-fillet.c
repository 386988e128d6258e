#include "core/ops/blend/rw-fillet.h"

#include "core/ops/blend/rw-layout.h"
#include "core/ops/tools/rw-ring-fillet.h"
#include "core/ops/tools/rw-tools.h"

#define EDGE_PARAM                                                                                 \
  {                                                                                                \
    .name = "edge", .title = "Edges",                                                              \
    .help = "A point near a sharp edge, which takes its whole chain; repeat it for more",          \
    .type = RW_PARAM_POINTS, .pick = RW_PICK_CHAIN, .required = TRUE                               \
  }

static const RwParam fillet_params[] = {
  EDGE_PARAM,
  { .name = "radius",
    .title = "Radius",
    .help = "That of the ball which rolls along the edge",
    .type = RW_PARAM_LENGTH,
    .suggestion = 0.015 },
  { .name = "rings",
    .title = "Rings",
    .help = "Instead of a radius, let so many rings of elements relax into a free-form blend",
    .type = RW_PARAM_COUNT,
    .least = 1,
    .most = 12 },
  { .name = "name",
    .title = "Group",
    .help = "The name of the group of the new faces",
    .type = RW_PARAM_TEXT,
    .fallback = "FILLET" },
  { NULL },
};

static const RwParam chamfer_params[] = {
  EDGE_PARAM,
  { .name = "distance",
    .title = "Distance",
    .help = "From the edge to the bevel, along each face",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.01 },
  { .name = "name",
    .title = "Group",
    .help = "The name of the group of the new faces",
    .type = RW_PARAM_TEXT,
    .fallback = "CHAMFER" },
  { NULL },
};

/* Of the narrowest blend, from rim to rim and on average. */
static double
find_width (const GPtrArray *blends)
{
  double least = INFINITY;
  for (guint i = 0; i < blends->len; i++)
    {
      const RwBlend *blend = blends->pdata[i];
      double sum = 0;
      for (int j = 0; j < (int) blend->profiles->len; j++)
        sum += rw_distance (rw_blend_profile (blend, j)->sides[0].contact,
                            rw_blend_profile (blend, j)->sides[1].contact);
      least = MIN (least, sum / blend->profiles->len);
    }
  return least;
}

static RwEdit *
plan_blends (const RwModel *model, const RwArgs *args, RwBlendShape shape, const RwTask *task,
             GError **error)
{
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (GArray) points = rw_args_points (args, "edge");
  g_autoptr (GArray) stretches = rw_stretches_pick (shapes, points, error);
  g_autoptr (GPtrArray) blends =
      stretches != NULL ? rw_blends_new (shapes, stretches, shape, task, error) : NULL;
  if (blends == NULL)
    return NULL;

  RwTool tool = rw_tool_from_args (RW_TOOL_RESHAPE, args);
  if (shape.round)
    rw_tool_fit_curvature (&tool, shape.size);
  /* Each face's strip is at least one element wide. */
  tool.size = fmin (tool.size, 0.6 * find_width (blends));
  g_autoptr (RwLayout) layout = rw_layout_new (shapes, blends, tool.size, error);
  if (layout == NULL)
    return NULL;
  tool.reshape = &layout->reshape;
  return rw_engine_run (model, &tool, task, error);
}

/* Rings go before a radius, since the window's form starts with one. */
static RwEdit *
plan_rings (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (GArray) points = rw_args_points (args, "edge");
  RwEdit *edit = rw_plan_ring_fillet (model, (const RwVec3 *) points->data, (int) points->len,
                                      (int) rw_args_number (args, "rings"), args, task, error);
  if (edit != NULL && rw_args_has (args, "radius"))
    g_ptr_array_add (edit->warnings, g_strdup ("With rings, the radius is not used"));
  return edit;
}

static RwEdit *
plan_fillet (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  if (rw_args_has (args, "rings"))
    return plan_rings (model, args, task, error);
  if (!rw_args_has (args, "radius"))
    {
      rw_fail (error, RW_ERROR_USAGE, "A fillet needs --radius or --rings");
      return NULL;
    }
  return plan_blends (model, args, (RwBlendShape){ TRUE, rw_args_number (args, "radius") }, task,
                      error);
}

static RwEdit *
plan_chamfer (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  return plan_blends (model, args, (RwBlendShape){ FALSE, rw_args_number (args, "distance") }, task,
                      error);
}

const RwOperator rw_fillet_operator = { .name = "fillet",
                                        .title = "Fillet",
                                        .summary = "Round sharp edges",
                                        .params = fillet_params,
                                        .remeshes = TRUE,
                                        .plan = plan_fillet };

const RwOperator rw_chamfer_operator = { .name = "chamfer",
                                         .title = "Chamfer",
                                         .summary = "Bevel sharp edges",
                                         .params = chamfer_params,
                                         .remeshes = TRUE,
                                         .plan = plan_chamfer };
