#include "core/deform/rw-deformation.h"
#include "core/mesh/rw-quality.h"
#include "core/mesh/rw-validate.h"
#include "core/model/rw-moved-model.h"
#include "core/ops/tools/rw-tools.h"

/* A cell goes to the remesher when the move leaves it under this quality, and under this share of
 * what it had. */
#define FAIR_QUALITY 0.5
#define KEPT_QUALITY 0.85

static const RwParam params[] = {
  { .name = "at",
    .title = "Point",
    .help = "A point of the skin: the one to pull, or one on the face to move",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT },
  { .name = "offset",
    .title = "Offset",
    .help = "Move the whole face this far out of the material; into it if negative",
    .type = RW_PARAM_NUMBER },
  { .name = "move",
    .title = "Move",
    .help = "The displacement of the point, or without a radius, of the whole face",
    .type = RW_PARAM_POINT },
  { .name = "radius",
    .title = "Radius",
    .help = "Pull only the point, and blend back into the skin within this distance",
    .type = RW_PARAM_LENGTH },
  { .name = "face",
    .title = "Face",
    .help = "A point on the face to move, instead of --at",
    .type = RW_PARAM_POINT },
  { NULL },
};

static gboolean
read_drive (const RwArgs *args, RwDrive *drive, GError **error)
{
  *drive = (RwDrive){ rw_args_vector (args, rw_args_has (args, "face") ? "face" : "at"),
                      rw_args_number (args, "radius"), rw_args_vector (args, "move"),
                      rw_args_number (args, "offset") };
  if (rw_args_has (args, "at") == rw_args_has (args, "face"))
    return rw_fail (error, RW_ERROR_USAGE, "Deforming needs one point: --at or --face");
  if (rw_args_has (args, "radius") && (rw_args_has (args, "face") || rw_args_has (args, "offset")))
    return rw_fail (error, RW_ERROR_USAGE,
                    "--radius is for pulling a point with --at and --move, not for a whole face");
  return drive->offset != 0 || rw_length (drive->move) > 0
         || rw_fail (error, RW_ERROR_USAGE,
                     "Deforming needs an --offset or a --move other than zero");
}

static gboolean
is_folded (const RwMesh *mesh, RwIndex cell)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  RwCellKind kind = mesh->cells[cell].kind;
  if (kind != RW_CELL_TET10 && kind != RW_CELL_TRI6)
    return FALSE;
  rw_mesh_cell_points (mesh, cell, points);
  return rw_cell_is_folded (kind, points);
}

/* Appends the corners of the cells that the moves spoil. Raises @longest to their longest edge
 * before. */
static gboolean
find_spoilt (const RwMesh *before, const RwMesh *after, const GArray *moves, GArray *nodes,
             double *longest, GError **error)
{
  g_autofree guint8 *cell_seen = g_new0 (guint8, before->n_cells + 1);
  g_autofree guint8 *node_seen = g_new0 (guint8, before->n_nodes + 1);
  g_autoptr (GArray) cells = rw_indices_new ();
  for (guint i = 0; i < moves->len; i++)
    RW_FOREACH_AROUND (before, g_array_index (moves, RwMove, i).node, cell)
      if (!rw_mesh_is_mark (before, cell))
        rw_indices_add_once (cells, cell_seen, cell);

  RW_FOREACH_INDEX (cells, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (before, cell);
      double was = rw_mesh_cell_quality (before, cell), is = rw_mesh_cell_quality (after, cell);
      gboolean remeshable = shape->linear == RW_CELL_TET4 || shape->linear == RW_CELL_TRI3;
      if (!remeshable && was > 0 && is <= 0)
        return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                        "Element %u, a %s, would turn inside out, and only tetrahedra and "
                        "triangles can be remeshed. Convert the model first: rework convert --tets",
                        before->cells[cell].number, shape->name);
      if (!remeshable
          || !(is < fmin (FAIR_QUALITY, KEPT_QUALITY * was)
               || (is_folded (after, cell) && !is_folded (before, cell))))
        continue;
      *longest = fmax (*longest, rw_mesh_longest_edge (before, cell));
      for (int i = 0; i < shape->n_corners; i++)
        rw_indices_add_once (nodes, node_seen, rw_mesh_cell_nodes (before, cell)[i]);
    }
  return TRUE;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwDrive drive;
  g_autoptr (GArray) moves =
      read_drive (args, &drive, error) ? rw_deformation_plan (model, &drive, error) : NULL;
  if (moves == NULL)
    return NULL;
  if (moves->len == 0)
    {
      rw_fail (error, RW_ERROR_MISSED, "Nothing moves: the faces around hold it in that direction");
      return NULL;
    }

  g_autoptr (RwMovedModel) moved = rw_moved_model_new (model, moves);
  g_autoptr (GArray) spoilt = rw_indices_new ();
  double longest = 0;
  if (!find_spoilt (model->mesh, &moved->mesh, moves, spoilt, &longest, error))
    return NULL;

  RwTool tool = rw_tool_from_args (RW_TOOL_RESIZE, args);
  tool.spoilt = spoilt;
  tool.size = fmin (tool.size, 0.8 * longest);
  RwEdit *edit =
      spoilt->len > 0 ? rw_engine_run (&moved->model, &tool, task, error) : rw_edit_new (model);
  if (edit != NULL)
    g_array_append_vals (edit->moves, moves->data, moves->len);
  else if (error != NULL
           && (g_error_matches (*error, RW_ERROR, RW_ERROR_FAILED)
               || g_error_matches (*error, RW_ERROR, RW_ERROR_INVALID_MESH)))
    g_prefix_error (error, "The move is more than the part has room for. ");
  return edit;
}

static gboolean
ghost (const RwArgs *args, RwBox bounds G_GNUC_UNUSED, RwGhost *ghost)
{
  *ghost = rw_ghost_ball (rw_args_vector (args, "at"), rw_args_number (args, "radius"));
  return rw_args_has (args, "at") && rw_args_has (args, "radius");
}

const RwOperator rw_deform_operator = { .name = "deform",
                                        .title = "Deform",
                                        .summary = "Move a face, or pull a point of the skin",
                                        .params = params,
                                        .remeshes = TRUE,
                                        .plan = plan,
                                        .ghost = ghost };
