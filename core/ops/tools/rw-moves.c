#include "core/ops/tools/rw-moves.h"

#include "core/deform/rw-collision.h"
#include "core/mesh/rw-quality.h"
#include "core/mesh/rw-validate.h"
#include "core/model/rw-moved-model.h"
#include "core/ops/tools/rw-tools.h"

/* A cell goes to the remesher when the move leaves it under this quality, and under this share of
 * what it had. */
#define FAIR_QUALITY 0.5
#define KEPT_QUALITY 0.85
/* So does one that falls under this. */
#define POOR_QUALITY 0.2
/* With less than this share of its quality, a cell no longer serves. */
#define BROKEN_QUALITY 0.25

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

/* The elements at the moved nodes. */
static GArray *
list_moved_cells (const RwMesh *mesh, const GArray *moves)
{
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_cells + 1);
  GArray *cells = rw_indices_new ();
  for (guint i = 0; i < moves->len; i++)
    RW_FOREACH_AROUND (mesh, g_array_index (moves, RwMove, i).node, cell)
      if (!rw_mesh_is_mark (mesh, cell))
        rw_indices_add_once (cells, seen, cell);
  return cells;
}

typedef struct
{
  GArray *nodes;   /* The corners of the spoilt cells. */
  double longest;  /* Of their edges before. */
  gboolean broken; /* One is inverted, folded or all but flat. */
} Damage;

static gboolean
find_damage (const RwMesh *before, const RwMesh *after, const GArray *cells, Damage *damage,
             GError **error)
{
  g_autofree guint8 *seen = g_new0 (guint8, before->n_nodes + 1);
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
      gboolean folds = is_folded (after, cell) && !is_folded (before, cell);
      gboolean turns_poor = is < POOR_QUALITY && was >= POOR_QUALITY;
      if (!remeshable || !(is < fmin (FAIR_QUALITY, KEPT_QUALITY * was) || folds || turns_poor))
        continue;
      damage->broken |= folds || is < BROKEN_QUALITY * was;
      damage->longest = fmax (damage->longest, rw_mesh_longest_edge (before, cell));
      for (int i = 0; i < shape->n_corners; i++)
        rw_indices_add_once (damage->nodes, seen, rw_mesh_cell_nodes (before, cell)[i]);
    }
  return TRUE;
}

/* The engine reports on the cells that it makes; these are the others. */
static void
warn_of_poor_cells (RwEdit *edit, const RwMesh *before, const RwMesh *after, const GArray *cells)
{
  g_autofree guint8 *gone = g_new0 (guint8, before->n_cells + 1);
  RW_FOREACH_INDEX (edit->removed_cells, cell)
    gone[cell] = TRUE;
  RwQuality poor = { 0 };
  RW_FOREACH_INDEX (cells, cell)
    {
      double is = rw_mesh_cell_quality (after, cell);
      if (!gone[cell] && is < POOR_QUALITY && is < rw_mesh_cell_quality (before, cell) - 1e-9)
        rw_quality_add (&poor, is);
    }
  if (poor.count > 0)
    g_ptr_array_add (edit->warnings,
                     g_strdup_printf ("Poor elements that the move makes worse: %d. The worst has "
                                      "Q %.3f",
                                      (int) poor.count, poor.worst));
}

/* Slivers that the model had already can defeat the engine, so cells that still serve are kept. */
static RwEdit *
repair (const RwModel *moved, RwTool tool, const Damage *damage, const RwTask *task, GError **error)
{
  tool.spoilt = damage->nodes;
  tool.size = fmin (tool.size, 0.8 * damage->longest);
  GError *failure = NULL;
  RwEdit *edit = damage->nodes->len > 0 ? rw_engine_run (moved, &tool, task, &failure) : NULL;
  if (!damage->broken && g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED))
    g_clear_error (&failure);
  if (failure == NULL)
    return edit != NULL ? edit : rw_edit_new (moved);
  g_propagate_error (error, failure);
  return NULL;
}

RwEdit *
rw_edit_from_moves (const RwModel *model, const RwFootings *footings, const GArray *moves,
                    const RwArgs *args, const RwTask *task, GError **error)
{
  if (moves->len == 0)
    {
      rw_fail (error, RW_ERROR_MISSED,
               "Nothing moves: the skin has that shape already, or the faces around hold it");
      return NULL;
    }

  g_autoptr (RwMovedModel) moved = rw_moved_model_new (model, moves);
  RwTool tool = rw_tool_from_args (RW_TOOL_RESIZE, args);
  RwVec3 p;
  if (!tool.force && rw_find_collision (footings, moved->mesh.xyz, &p))
    {
      rw_fail (error, RW_ERROR_FAILED,
               "The skin would pass through other skin at %g,%g,%g, which only --force allows", p.x,
               p.y, p.z);
      return NULL;
    }

  g_autoptr (GArray) cells = list_moved_cells (model->mesh, moves);
  g_autoptr (GArray) spoilt = rw_indices_new ();
  Damage damage = { .nodes = spoilt };
  RwEdit *edit = find_damage (model->mesh, &moved->mesh, cells, &damage, error)
                     ? repair (&moved->model, tool, &damage, task, error)
                     : NULL;
  if (edit == NULL)
    return NULL;
  g_array_append_vals (edit->moves, moves->data, moves->len);
  warn_of_poor_cells (edit, model->mesh, &moved->mesh, cells);
  return edit;
}

static gboolean
lacks_room (const GError *error)
{
  return g_error_matches (error, RW_ERROR, RW_ERROR_FAILED)
         || g_error_matches (error, RW_ERROR, RW_ERROR_INVALID_MESH);
}

RwEdit *
rw_plan_on_footings (const RwModel *model, RwFootedPlanner plan, gconstpointer data,
                     const RwTask *task, GError **error)
{
  g_autoptr (RwFootings) footings = rw_footings_new (model);
  GError *failure = NULL;
  RwEdit *edit = plan (model, footings, data, task, &failure);
  if ((lacks_room (failure) || g_error_matches (failure, RW_ERROR, RW_ERROR_FROZEN_CELLS))
      && rw_footings_loosen (footings))
    {
      g_clear_error (&failure);
      edit = plan (model, footings, data, task, &failure);
      if (edit != NULL)
        g_ptr_array_add (edit->warnings,
                         g_strdup ("Borders of groups and lone nodes were in the way, so they have "
                                   "moved along their faces"));
    }
  if (failure != NULL)
    g_propagate_prefixed_error (error, failure, "%s",
                                lacks_room (failure) ? "The part has no room for that. " : "");
  return edit;
}
