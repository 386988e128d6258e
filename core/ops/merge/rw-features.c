/* A rib, a boss or a plate from its dimensions. */

#include "core/ops/merge/rw-attach.h"
#include "core/ops/merge/rw-merge.h"
#include "core/ops/merge/rw-pose.h"
#include "core/ops/merge/rw-prism.h"
#include "core/ops/tools/rw-tools.h"

/* The foot follows a face that falls away no more steeply than this. */
#define STEEPEST 1.5

enum
{
  MOST_CELLS = 2000000,
  MOST_PROBES = 64, /* From the middle of the foot to its end. */
};

#define POINT_PARAM                                                                                \
  {                                                                                                \
    .name = "at", .title = "Point", .help = "The middle of its foot", .type = RW_PARAM_POINT,      \
    .pick = RW_PICK_POINT, .required = TRUE                                                        \
  }
#define AXIS_PARAM                                                                                 \
  {                                                                                                \
    .name = "axis", .title = "Axis",                                                               \
    .help = "The direction in which it stands; without it, the face's normal",                     \
    .type = RW_PARAM_DIRECTION, .pick = RW_PICK_OUTWARD                                            \
  }
#define ALONG_PARAM                                                                                \
  {                                                                                                \
    .name = "along", .title = "Along", .help = "The direction of its length",                      \
    .type = RW_PARAM_DIRECTION, .pick = RW_PICK_TANGENT, .required = TRUE                          \
  }
#define LENGTH_PARAM(name_, title_, help_, share)                                                  \
  {                                                                                                \
    .name = (name_), .title = (title_), .help = (help_), .type = RW_PARAM_LENGTH,                  \
    .required = TRUE, .suggestion = (share)                                                        \
  }
#define NAME_PARAM(stem)                                                                           \
  {                                                                                                \
    .name = "name", .title = "Group",                                                              \
    .help = "The name of its group, and the stem of those of its skin and seam",                   \
    .type = RW_PARAM_TEXT, .fallback = (stem)                                                      \
  }

static const RwParam rib_params[] = {
  POINT_PARAM,
  AXIS_PARAM,
  ALONG_PARAM,
  LENGTH_PARAM ("length", "Length", "From end to end", 0.25),
  LENGTH_PARAM ("height", "Height", "From the point to its top", 0.08),
  LENGTH_PARAM ("thickness", "Thickness", "On shells, that of its section", 0.025),
  NAME_PARAM ("RIB"),
  { NULL },
};

static const RwParam boss_params[] = {
  POINT_PARAM,
  AXIS_PARAM,
  LENGTH_PARAM ("radius", "Radius", "The boss's radius", 0.04),
  LENGTH_PARAM ("height", "Height", "From the point to its top", 0.06),
  NAME_PARAM ("BOSS"),
  { NULL },
};

static const RwParam plate_params[] = {
  POINT_PARAM,
  AXIS_PARAM,
  ALONG_PARAM,
  LENGTH_PARAM ("length", "Length", "From end to end", 0.2),
  LENGTH_PARAM ("width", "Width", "From side to side", 0.12),
  LENGTH_PARAM ("thickness", "Thickness",
                "From the point to its top; on shells, that of its section", 0.02),
  NAME_PARAM ("PLATE"),
  { NULL },
};

typedef struct
{
  const RwOperator *op;
  RwVec3 at;
  RwVec3 axes[3];   /* Along, across and up. */
  double halves[2]; /* Of the foot. */
  double height;
} Feature;

static gboolean
describe (const RwArgs *args, RwVec3 at, RwVec3 up, Feature *feature, GError **error)
{
  const RwOperator *op = rw_args_operator (args);
  gboolean is_boss = op == &rw_boss_operator, is_plate = op == &rw_plate_operator;
  RwVec3 along = is_boss ? rw_perpendicular (up) : rw_reject (rw_args_vector (args, "along"), up);
  *feature = (Feature){ op,
                        at,
                        { rw_unit (along), rw_cross (up, rw_unit (along)), up },
                        .height = rw_args_number (args, is_plate ? "thickness" : "height") };
  for (int i = 0; i < 2; i++)
    feature->halves[i] = is_boss  ? rw_args_number (args, "radius")
                         : i == 0 ? rw_args_number (args, "length") / 2
                                  : rw_args_number (args, is_plate ? "width" : "thickness") / 2;
  return rw_length (along) > 1e-6
         || rw_fail (error, RW_ERROR_USAGE, "--along must not be parallel to the axis");
}

/* The face under a foot, sounded on a grid. */
typedef struct
{
  const Feature *feature;
  const RwPartSkin *skin;
  int n_steps[2]; /* To each side of the middle. */
  double lowest, highest;
} Survey;

/* How far below the point's level the face is, if it is within @reach of @expected. */
static double
sound (const Survey *survey, const int place[2], double expected, double reach)
{
  const Feature *feature = survey->feature;
  double shares[2];
  for (int i = 0; i < 2; i++)
    shares[i] = (double) place[i] / MAX (survey->n_steps[i], 1);
  double shrink = feature->op == &rw_boss_operator ? fmax (hypot (shares[0], shares[1]), 1) : 1;
  RwVec3 start = rw_add_scaled (feature->at, feature->axes[2], reach - expected);
  for (int i = 0; i < 2; i++)
    start = rw_add_scaled (start, feature->axes[i], feature->halves[i] * shares[i] / shrink);
  double way = rw_part_skin_cast (survey->skin, start, rw_scale (feature->axes[2], -1));
  return way <= 2 * reach ? expected - reach + way : NAN;
}

/* Spreads from the middle for as long as the face goes on, and so stops at steps and holes. */
static void
spread (Survey *survey, double first_depth, double step)
{
  const int widths[] = { 2 * survey->n_steps[0] + 1, 2 * survey->n_steps[1] + 1 };
  int middle = widths[0] * widths[1] / 2;
  g_autofree double *depths = g_new0 (double, (gsize) widths[0] * widths[1]);
  g_autofree guint8 *reached = g_new0 (guint8, (gsize) widths[0] * widths[1]);
  g_autoptr (GArray) queue = rw_indices_new ();
  survey->lowest = survey->highest = depths[middle] = first_depth;
  rw_indices_add_once (queue, reached, middle);
  RW_FOREACH_INDEX (queue, from)
    for (int way = 0; way < 4; way++)
      {
        int place[] = { from % widths[0] - survey->n_steps[0],
                        from / widths[0] - survey->n_steps[1] };
        place[way / 2] += way % 2 ? 1 : -1;
        int to = middle + place[0] + place[1] * widths[0];
        if (abs (place[way / 2]) > survey->n_steps[way / 2] || reached[to])
          continue;
        depths[to] = sound (survey, place, depths[from], STEEPEST * step);
        if (isnan (depths[to]))
          continue;
        rw_indices_add_once (queue, reached, to);
        survey->lowest = fmax (survey->lowest, depths[to]);
        survey->highest = fmin (survey->highest, depths[to]);
      }
}

/* How far the feature goes on below its point: to a flat face, or well into a curved one. */
static double
find_depth (const Feature *feature, const RwPartSkin *skin, double size)
{
  Survey survey = { .feature = feature, .skin = skin };
  double step = fmax (size / 3, fmax (feature->halves[0], feature->halves[1]) / MOST_PROBES);
  for (int i = 0; i < 2; i++)
    survey.n_steps[i] = (int) ceil (feature->halves[i] / step);
  /* The face nearest to the point, above or below it. */
  double depth = NAN;
  for (int halvings = 8; halvings >= 0 && isnan (depth); halvings--)
    depth =
        sound (&survey, (const int[]){ 0, 0 }, 0, ldexp (fmax (step, feature->height), -halvings));
  if (isnan (depth))
    return 0;
  spread (&survey, depth, step);
  if (survey.lowest - survey.highest < 1e-3 * size)
    return fmax (depth, 0);
  /* Where the foot hangs over an edge, it had better not graze the wall's far side. */
  double wall =
      rw_part_skin_cast (skin, rw_add_scaled (feature->at, feature->axes[2], -depth - 0.01 * size),
                         rw_scale (feature->axes[2], -1));
  return fmax (survey.lowest + CLAMP (0.4 * wall, 0.2 * size, 0.7 * size), 0);
}

static RwPrism
make_prism (const Feature *feature, gboolean is_solid, double depth)
{
  const RwVec3 *axes = feature->axes;
  RwVec3 foot = rw_add_scaled (feature->at, axes[2], -depth),
         along = rw_scale (axes[0], feature->halves[0]),
         across = rw_scale (axes[1], feature->halves[1]),
         up = rw_scale (axes[2], feature->height + depth);
  if (feature->op == &rw_boss_operator)
    return (RwPrism){ is_solid ? RW_PRISM_CYLINDER : RW_PRISM_TUBE, foot, { along, across, up } };
  RwPrismKind kind = is_solid ? RW_PRISM_BOX : RW_PRISM_RECTANGLE;
  if (feature->op == &rw_plate_operator)
    return (RwPrism){ kind,
                      rw_sub (rw_sub (foot, along), across),
                      { rw_scale (along, 2), rw_scale (across, 2), up } };
  return (RwPrism){ kind,
                    rw_add (rw_sub (foot, along), across),
                    { rw_scale (along, 2), up, rw_scale (across, -2) } };
}

/* That of the elements under it, unless the feature is too slender for them. */
static double
choose_size (const Feature *feature, gboolean is_solid, double around)
{
  double size = around;
  if (feature->op == &rw_boss_operator)
    size = fmin (size, 2 * G_PI * feature->halves[0] / 20);
  for (int i = 0; i < 2; i++)
    if (feature->halves[i] > 0)
      size = fmin (size, (is_solid ? 3 : 2) * feature->halves[i]);
  return is_solid || feature->op != &rw_plate_operator ? fmin (size, 1.5 * feature->height) : size;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (RwPartSkin) skin = rw_model_skin_new (model);
  RwVec3 at = rw_args_vector (args, "at"), up = rw_args_vector (args, "axis");
  const RwSkinFacet *under = rw_part_skin_nearest (skin, at, NULL);
  if (under == NULL)
    {
      rw_fail (error, RW_ERROR_UNSUPPORTED, "The model has neither solids nor shells");
      return NULL;
    }
  if (!rw_args_has (args, "axis"))
    up = rw_anchor_near (model, skin, at).normal;
  Feature feature;
  if (!describe (args, at, up, &feature, error))
    return NULL;

  gboolean is_solid = under->of_solid, lies_flat = !is_solid && feature.op == &rw_plate_operator;
  if (!is_solid && feature.op == &rw_rib_operator)
    feature.halves[1] = 0;
  double size =
      rw_args_has (args, "size")
          ? rw_args_number (args, "size")
          : choose_size (&feature, is_solid, rw_mesh_mean_edge (model->mesh, under->cell));
  RwPrism prism =
      make_prism (&feature, is_solid, lies_flat ? 0 : find_depth (&feature, skin, size));
  if (!(rw_prism_count_cells (&prism, size) <= MOST_CELLS) || size < 1e-9 * rw_length (at))
    {
      rw_fail (error, RW_ERROR_LIMIT,
               "Elements of size %g are too small for this %s: it may have %d at most", size,
               feature.op->name, MOST_CELLS);
      return NULL;
    }

  g_autofree char *name = rw_groups_dup_free_name (model->groups, rw_args_text (args, "name"));
  g_autofree char *skin_name = g_strconcat (name, "_SKIN", NULL);
  g_autofree char *seam_name = g_strconcat (name, "_SEAM", NULL);
  g_autoptr (RwModel) part = rw_prism_mesh (&prism, size, name);
  RwSurface roof = rw_surface_plane (rw_add_scaled (at, up, feature.height), up);
  RwAttachment attachment = rw_attachment_from_args (args);
  attachment.join.roof = lies_flat ? NULL : &roof;
  attachment.join.seam_name = seam_name;
  attachment.skin_name = skin_name;
  attachment.under = under->cell;
  attachment.thickness = feature.op != &rw_boss_operator ? rw_args_number (args, "thickness") : 0;
  return rw_attach (model, part, &attachment, task, error);
}

static gboolean
ghost (const RwArgs *args, RwBox bounds G_GNUC_UNUSED, RwGhost *ghost)
{
  Feature feature;
  if (!rw_args_check (args, NULL) || !rw_args_has (args, "axis")
      || !describe (args, rw_args_vector (args, "at"), rw_args_vector (args, "axis"), &feature,
                    NULL))
    return FALSE;
  RwVec3 half = rw_scale (feature.axes[2], feature.height / 2);
  *ghost = rw_ghost_across (feature.op == &rw_boss_operator ? RW_GHOST_CYLINDER : RW_GHOST_BOX,
                            rw_add (feature.at, half), half, feature.axes[0], feature.halves[0],
                            feature.halves[1]);
  return TRUE;
}

const RwOperator rw_rib_operator = { .name = "rib",
                                     .title = "Rib",
                                     .summary = "Stand a rib on a face",
                                     .params = rib_params,
                                     .remeshes = TRUE,
                                     .plan = plan,
                                     .ghost = ghost };

const RwOperator rw_boss_operator = { .name = "boss",
                                      .title = "Boss",
                                      .summary = "Stand a round boss on a face",
                                      .params = boss_params,
                                      .remeshes = TRUE,
                                      .plan = plan,
                                      .ghost = ghost };

const RwOperator rw_plate_operator = { .name = "plate",
                                       .title = "Plate",
                                       .summary = "Lay a plate on a face",
                                       .params = plate_params,
                                       .remeshes = TRUE,
                                       .plan = plan,
                                       .ghost = ghost };
