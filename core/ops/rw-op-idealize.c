#include "core/ops/rw-op-idealize.h"

#include "core/model/rw-model-copy.h"
#include "core/ops/convert/rw-convert.h"
#include "core/ops/rw-op-defeature.h"
#include "core/ops/rw-op-mesh.h"
#include "core/ops/rw-operators.h"

/* The solid that a CAD part is first filled with only has to show its faces. Its elements are
 * between these shares of the diagonal, and this many go round a circle. */
#define COARSEST_FILL 0.05
#define FINEST_FILL 0.025
#define FILL_PER_CIRCLE 14

static const RwParam params[] = {
  { .name = "size",
    .title = "Element size",
    .help = "The size of the elements",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.03 },
  { .name = "order",
    .title = "Order",
    .help = "Linear or quadratic elements (default: 1, or as the mesh is)",
    .type = RW_PARAM_CHOICE,
    .choices = "1|2" },
  { .name = "ratio",
    .title = "Ratio",
    .help = "A wall becomes a shell if it is more than this times as wide as thick",
    .type = RW_PARAM_NUMBER,
    .fallback = "3" },
  { .name = "shell",
    .title = "Shells",
    .help = "Make a shell of the wall under this point, whatever its ratio",
    .type = RW_PARAM_POINTS },
  { .name = "beam",
    .title = "Beams",
    .help = "Make a beam of the straight bar or profile under this point",
    .type = RW_PARAM_POINTS },
  { .name = "solid",
    .title = "Solids",
    .help = "Keep the wall or bar under this point solid",
    .type = RW_PARAM_POINTS },
  { .name = "below",
    .title = "Details below",
    .help = "First remove the holes, fillets and chamfers that are smaller than this",
    .type = RW_PARAM_LENGTH },
  { .name = "keep-mass",
    .title = "Keep mass",
    .help = "Scale the shells' density, so that the model weighs what the solid did",
    .type = RW_PARAM_FLAG },
  { NULL },
};

static double
choose_fill_size (RwBox bounds, double size)
{
  return CLAMP (size, FINEST_FILL * rw_box_diagonal (bounds),
                COARSEST_FILL * rw_box_diagonal (bounds));
}

RwModel *
rw_idealize_fill_cad (RwCad *cad, double size, const RwTask *task, GError **error)
{
  g_autoptr (RwMeshSettings) settings =
      rw_mesh_settings_new (choose_fill_size (rw_cad_bounds (cad), size));
  settings->over_density = INFINITY;
  settings->angle = 0;
  settings->per_circle = FILL_PER_CIRCLE;
  settings->order = 2;
  return rw_mesh_cad (cad, settings, NULL, task, error);
}

/* Runs an operator on a copy of the model, which is made at the first need. @values are pairs of a
 * name and a text, up to a NULL. */
static gboolean
prepare (const RwModel *model, RwModel **copy, const RwOperator *op, const char *const *values,
         const RwTask *task, GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (op);
  for (; *values != NULL; values += 2)
    rw_args_set (args, values[0], values[1], NULL);
  if (*copy == NULL)
    *copy = rw_model_copy (model);
  RwTask quiet = { .cancellable = task != NULL ? task->cancellable : NULL };
  g_autoptr (RwEdit) edit = rw_operator_run (*copy, args, &quiet, NULL, error);
  if (edit != NULL)
    rw_model_apply (*copy, edit);
  return edit != NULL;
}

static gboolean
has_other_solids (const RwMesh *mesh)
{
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 3
        && rw_mesh_cell_shape (mesh, cell)->linear != RW_CELL_TET4)
      return TRUE;
  return FALSE;
}

/* Triangles that no section makes a shell may be the skin of a solid. */
static gboolean
is_only_shape (const RwModel *model)
{
  return rw_model_dimension (model) == 2 && model->analysis->conditions->len == 0;
}

static gboolean
prepare_all (const RwModel *model, RwModel **copy, const RwArgs *args, const RwTask *task,
             GError **error)
{
  char size[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_dtostr (size, sizeof size,
                  choose_fill_size (rw_mesh_bounds (model->mesh), rw_args_number (args, "size")));
  const char *const split[] = { "tets", "true", "force", "true", NULL };
  const char *const fill[] = { "size",  size, "narrow",     "0",
                               "angle", "0",  "per-circle", G_STRINGIFY (FILL_PER_CIRCLE),
                               NULL };
  const char *const clean[] = { "below", rw_args_text (args, "below"), "kinds",
                                "hole,fillet,chamfer", NULL };
  return (!has_other_solids (model->mesh)
          || prepare (model, copy, &rw_convert_operator, split, task, error))
         && (!is_only_shape (model) || prepare (model, copy, &rw_operator_mesh, fill, task, error))
         && (!rw_args_has (args, "below")
             || prepare (model, copy, &rw_operator_defeature, clean, task, error));
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (GArray) shells = rw_args_points (args, "shell"), beams = rw_args_points (args, "beam");
  g_autoptr (GArray) solids = rw_args_points (args, "solid");
  RwIdealSettings settings = { .size = rw_args_number (args, "size"),
                               .order = rw_args_has (args, "order")
                                            ? rw_args_text (args, "order")[0] - '0'
                                            : 0,
                               .ratio = rw_args_number (args, "ratio"),
                               .rulings = { shells, beams, solids },
                               .keeps_mass = rw_args_flag (args, "keep-mass") };
  if (settings.ratio < 1)
    {
      rw_fail (error, RW_ERROR_USAGE, "--ratio must be at least 1, not %s",
               rw_args_text (args, "ratio"));
      return NULL;
    }
  g_autoptr (RwModel) copy = NULL;
  if (!rw_task_step (task, 0.02, "Recognising the faces", error)
      || !prepare_all (model, &copy, args, task, error))
    return NULL;
  return rw_idealize (model, copy != NULL ? copy : model, &settings, task, error);
}

const RwOperator rw_operator_idealize = {
  .name = "idealize",
  .title = "Idealise",
  .summary = "Turn thin walls into shells and slender bars into beams",
  .params = params,
  .plan = plan,
};
