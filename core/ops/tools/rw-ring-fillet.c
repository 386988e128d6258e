#include "core/ops/tools/rw-ring-fillet.h"

#include "core/deform/rw-rings.h"
#include "core/model/rw-model-copy.h"
#include "core/ops/tools/rw-moves.h"

typedef struct
{
  const RwVec3 *points;
  int n_points, n_rings;
  const RwArgs *args;
} Request;

/* The model with the blend's group on it already, so that the engine keeps the group's border. */
typedef struct
{
  RwModel *model;
  GArray *relabels; /* RwRelabel, of the marks that were there. */
} Marked;

static void
marked_clear (Marked *marked)
{
  rw_model_free (marked->model);
  g_array_unref (marked->relabels);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Marked, marked_clear)

/* One mark serves all the groups that hold a side. */
static RwIndex
find_mark (const RwMesh *mesh, const RwFooting *facet)
{
  int n = rw_cell_shapes[facet->kind].n_corners;
  RW_FOREACH_AROUND (mesh, facet->nodes[0], cell)
    {
      int first = rw_mesh_find_in_cell (mesh, cell, facet->nodes[0]), same = 0;
      while (same < n && rw_mesh_is_mark (mesh, cell) && mesh->cells[cell].kind == facet->kind
             && rw_mesh_cell_nodes (mesh, cell)[(first + same) % n] == facet->nodes[same])
        same++;
      if (same == n)
        return cell;
    }
  return RW_NONE;
}

static Marked
mark_blend (const RwModel *model, const GPtrArray *blend, const char *name)
{
  Marked marked = { rw_model_copy (model), g_array_new (FALSE, FALSE, sizeof (RwRelabel)) };
  RwMesh *mesh = marked.model->mesh;
  rw_groups_unref (marked.model->groups);
  RwGroups *groups = marked.model->groups = rw_groups_copy (model->groups);
  g_autofree char *free_name = rw_groups_dup_free_name (groups, name);
  int group = rw_groups_add (groups, free_name, RW_GROUP_SIDES, 2);
  for (guint i = 0; i < blend->len; i++)
    {
      const RwFooting *facet = g_ptr_array_index (blend, i);
      RwIndex mark = find_mark (model->mesh, facet);
      RwRelabel relabel = { mark, mark != RW_NONE ? mesh->cells[mark].label : 0, 0 };
      relabel.after = rw_label_with (groups, relabel.before, group);
      if (mark == RW_NONE)
        mark = rw_mesh_add_cell (mesh, (RwCell){ .kind = facet->kind }, facet->nodes);
      else
        g_array_append_val (marked.relabels, relabel);
      mesh->cells[mark].label = relabel.after;
    }
  rw_mesh_build_adjacency (mesh);
  return marked;
}

/* Makes an edit of the marked model one of @model. */
static void
include_marks (RwEdit *edit, const Marked *marked, const RwModel *model)
{
  const RwMesh *mesh = marked->model->mesh;
  g_autofree guint8 *gone = g_new0 (guint8, mesh->n_cells);
  edit->first_cell = model->mesh->n_cells;
  rw_groups_unref (edit->before.groups);
  edit->before.groups = rw_groups_ref (model->groups);

  guint n_old = 0;
  RW_FOREACH_INDEX (edit->removed_cells, cell)
    {
      gone[cell] = TRUE;
      if (cell < edit->first_cell)
        g_array_index (edit->removed_cells, RwIndex, n_old++) = cell;
    }
  g_array_set_size (edit->removed_cells, n_old);
  for (RwIndex mark = edit->first_cell; mark < mesh->n_cells; mark++)
    if (!gone[mark])
      rw_edit_add_cell (edit, mesh->cells[mark], rw_mesh_cell_nodes (mesh, mark));
  for (guint i = 0; i < marked->relabels->len; i++)
    if (!gone[g_array_index (marked->relabels, RwRelabel, i).item])
      g_array_append_val (edit->cell_relabels, g_array_index (marked->relabels, RwRelabel, i));
}

static RwEdit *
plan (const RwModel *model, const RwFootings *footings, gconstpointer data, const RwTask *task,
      GError **error)
{
  const Request *request = data;
  g_autoptr (GPtrArray) blend = g_ptr_array_new ();
  g_autoptr (GArray) moves = rw_rings_plan (footings, request->points, request->n_points,
                                            request->n_rings, blend, task, error);
  if (moves == NULL)
    return NULL;
  g_auto (Marked) marked = mark_blend (model, blend, rw_args_text (request->args, "name"));
  RwEdit *edit = rw_edit_from_moves (marked.model, footings, moves, request->args, task, error);
  if (edit != NULL)
    include_marks (edit, &marked, model);
  return edit;
}

RwEdit *
rw_plan_ring_fillet (const RwModel *model, const RwVec3 *edge_points, int n_points, int rings,
                     const RwArgs *args, const RwTask *task, GError **error)
{
  return rw_plan_on_footings (model, plan, &(Request){ edge_points, n_points, rings, args }, task,
                              error);
}
