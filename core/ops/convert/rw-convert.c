#include "core/ops/convert/rw-convert.h"

#include "core/mesh/rw-measure.h"
#include "core/mesh/rw-retype.h"
#include "core/ops/convert/rw-middles.h"
#include "core/ops/convert/rw-split.h"
#include "core/ops/convert/rw-unfold.h"

#include <string.h>

typedef struct
{
  const RwModel *model;
  RwEdit *edit;
  int order;      /* 0 keeps each cell's own. */
  RwSplit *split; /* NULL unless cells are split. */
  RwDomains *domains;
  RwMiddles *middles; /* NULL unless quadratic cells are made. */
  guint8 *kinds;      /* RwCellKind, by cell: what it becomes. */
  struct
  {
    GQuark before, after;
  } last_types[RW_N_CELL_KINDS]; /* By new kind. */
} Conversion;

static void
conversion_clear (Conversion *conversion)
{
  rw_middles_free (conversion->middles);
  rw_domains_free (conversion->domains);
  rw_split_free (conversion->split);
  rw_edit_free (conversion->edit);
  g_free (conversion->kinds);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Conversion, conversion_clear)

static gboolean
is_quadratic (RwCellKind kind)
{
  return kind != rw_cell_shapes[kind].linear;
}

static RwCellKind
wanted_kind (const Conversion *conversion, RwCellKind kind)
{
  gboolean quadratic = conversion->order == 0 ? is_quadratic (kind) : conversion->order == 2;
  if (conversion->split != NULL && rw_split_applies (kind))
    kind = rw_cell_shapes[kind].dimension == 3 ? RW_CELL_TET4 : RW_CELL_TRI3;
  return quadratic ? rw_cell_shapes[kind].quadratic : rw_cell_shapes[kind].linear;
}

static GQuark
new_type (Conversion *conversion, const RwCell *cell, RwCellKind kind)
{
  if (conversion->last_types[kind].before != cell->type)
    {
      conversion->last_types[kind].before = cell->type;
      conversion->last_types[kind].after = cell->type != 0 ? rw_retype (cell->type, kind) : 0;
    }
  return conversion->last_types[kind].after;
}

/* Lists the cells that change as removed. Springs and other links between two nodes stay. */
static gboolean
choose_kinds (Conversion *conversion, GError **error)
{
  const RwMesh *mesh = conversion->model->mesh;
  conversion->kinds = g_new (guint8, mesh->n_cells + 1);
  RW_FOREACH_CELL (mesh, index)
    {
      const RwCell *cell = &mesh->cells[index];
      RwCellKind kind = conversion->kinds[index] = wanted_kind (conversion, cell->kind);
      if (kind == cell->kind)
        continue;
      if (cell->type == 0 || new_type (conversion, cell, kind) != 0)
        g_array_append_val (conversion->edit->removed_cells, index);
      else if (rw_cell_shapes[kind].dimension > 1)
        return rw_fail (error, RW_ERROR_UNSUPPORTED,
                        "Element %u is a %s, which has no counterpart among %s elements",
                        cell->number, g_quark_to_string (cell->type), rw_cell_shapes[kind].name);
    }
  return conversion->edit->removed_cells->len > 0
         || rw_fail (error, RW_ERROR_MISSED, "The elements are already as asked");
}

static void
add_edge_nodes (Conversion *conversion)
{
  const GArray *cells = conversion->edit->removed_cells;
  for (guint i = 0; i < cells->len; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i);
      if (!is_quadratic (conversion->kinds[cell]))
        continue;
      if (conversion->middles == NULL)
        conversion->middles =
            rw_middles_new (conversion->model, conversion->edit, conversion->domains);
      if (!is_quadratic (conversion->model->mesh->cells[cell].kind))
        rw_middles_add_cell (conversion->middles, cell);
    }
  if (conversion->middles != NULL && conversion->order == 2)
    rw_middles_bend (conversion->middles);
}

static void
add_cell (Conversion *conversion, RwIndex parent, RwNumber number, const RwIndex *corners)
{
  const RwCell *old = &conversion->model->mesh->cells[parent];
  RwCellKind kind = conversion->kinds[parent];
  const RwCellShape *shape = &rw_cell_shapes[kind];
  RwIndex nodes[RW_MAX_CELL_NODES];
  memcpy (nodes, corners, shape->n_corners * sizeof (RwIndex));
  for (int i = 0; is_quadratic (kind) && i < shape->n_edges; i++)
    nodes[shape->n_corners + i] = rw_middles_get (
        conversion->middles, parent, corners[shape->edges[i][0]], corners[shape->edges[i][1]]);
  RwCell cell = {
    .number = number, .label = old->label, .type = new_type (conversion, old, kind), .kind = kind
  };
  rw_edit_add_cell (conversion->edit, cell, nodes);
}

static RwIndex
add_centre (Conversion *conversion, RwIndex cell)
{
  const RwMesh *mesh = conversion->model->mesh;
  RwVec3 centre = rw_split_centre (mesh, cell);
  if (is_quadratic (conversion->kinds[cell]))
    centre = rw_add (centre, rw_middles_centre_bulge (conversion->middles, cell));
  RwLabel label = rw_domains_cover (conversion->domains, rw_mesh_cell_nodes (mesh, cell),
                                    rw_mesh_cell_shape (mesh, cell)->n_corners, 3);
  return rw_edit_add_node (conversion->edit, centre, label);
}

static gboolean
replace_cell (Conversion *conversion, RwIndex cell, GError **error)
{
  const RwMesh *mesh = conversion->model->mesh;
  RwNumber number = mesh->cells[cell].number;
  if (conversion->split == NULL || !rw_split_applies (mesh->cells[cell].kind))
    {
      add_cell (conversion, cell, number, rw_mesh_cell_nodes (mesh, cell));
      return TRUE;
    }

  RwPieces pieces;
  rw_split_cell (conversion->split, cell, &pieces);
  /* The side of a collapsed cell may be marked and have no area. */
  if (pieces.count == 0)
    return rw_mesh_is_mark (mesh, cell)
           || rw_fail (error, RW_ERROR_INVALID_MESH,
                       "Element %u is flat, inverted or too twisted to split", number);
  RwIndex apex = pieces.corners[0][0] == RW_SPLIT_CENTRE ? add_centre (conversion, cell)
                                                         : pieces.corners[0][0];
  gboolean keeps_number = pieces.count == 1 || rw_mesh_is_mark (mesh, cell);
  for (int i = 0; i < pieces.count; i++)
    {
      pieces.corners[i][0] = apex;
      add_cell (conversion, cell,
                keeps_number ? number : rw_edit_next_cell_number (conversion->edit),
                pieces.corners[i]);
    }
  return TRUE;
}

/* Solids go first, as only they may know a node at the centre of a face. */
static gboolean
replace_cells (Conversion *conversion, const RwTask *task, GError **error)
{
  const GArray *cells = conversion->edit->removed_cells;
  for (int dimension = 3; dimension > 0; dimension--)
    for (guint i = 0; i < cells->len; i++)
      {
        RwIndex cell = g_array_index (cells, RwIndex, i);
        if (rw_cell_shapes[conversion->kinds[cell]].dimension != dimension)
          continue;
        if ((i % 4096 == 0 && !rw_task_step (task, 0.5, "Converting elements", error))
            || !replace_cell (conversion, cell, error))
          return FALSE;
      }

  return TRUE;
}

static gboolean
has_neighbour_in_group (const RwModel *model, RwIndex node, int group)
{
  const RwMesh *mesh = model->mesh;
  RW_FOREACH_AROUND (mesh, node, cell)
    for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex other = rw_mesh_cell_nodes (mesh, cell)[i];
        if (other != node && rw_label_has (model->groups, mesh->nodes[other].label, group))
          return TRUE;
      }
  return FALSE;
}

/* Dropping a mid-side node must not take a group's lone member unasked. Carrying guards the pinned
 * ones. */
static gboolean
check_lone_nodes (const RwEdit *edit, const RwModel *model, GError **error)
{
  for (guint i = 0; i < edit->removed_nodes->len; i++)
    {
      RwIndex node = g_array_index (edit->removed_nodes, RwIndex, i);
      int n_groups;
      const int *groups =
          rw_label_groups (model->groups, model->mesh->nodes[node].label, &n_groups);
      for (int j = 0; j < n_groups; j++)
        {
          const RwGroup *group = rw_groups_get (model->groups, groups[j]);
          if (!group->pinned && !has_neighbour_in_group (model, node, groups[j]))
            return rw_fail (
                error, RW_ERROR_PINNED_NODE,
                "Node %u of %s is a mid-side node and would be removed; --force allows it",
                model->mesh->nodes[node].number, group->name);
        }
    }
  return TRUE;
}

/* A spring or mass on a mid-side node would be left hanging in the air. */
static gboolean
check_attachments (const RwEdit *edit, const RwMesh *mesh, GError **error)
{
  g_autofree guint8 *is_replaced = g_new0 (guint8, mesh->n_cells + 1);
  g_autofree guint8 *is_reused = g_new0 (guint8, mesh->n_nodes + edit->added->n_nodes + 1);
  for (guint i = 0; i < edit->removed_cells->len; i++)
    is_replaced[g_array_index (edit->removed_cells, RwIndex, i)] = TRUE;
  for (guint32 i = 0; i < edit->added->n_cell_nodes; i++)
    is_reused[edit->added->cell_nodes[i]] = TRUE;

  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; !is_replaced[cell] && i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
        if (is_reused[node])
          continue;
        RW_FOREACH_AROUND (mesh, node, other)
          if (is_replaced[other])
            return rw_fail (error, RW_ERROR_PINNED_NODE,
                            "Element %u is attached to mid-side node %u and would come loose; "
                            "--force allows it",
                            mesh->cells[cell].number, mesh->nodes[node].number);
      }
  return TRUE;
}

/* A curved sliver may be upright though its corners are not. */
static gboolean
check_straightened_solids (const RwEdit *edit, const RwMesh *mesh, GError **error)
{
  RW_FOREACH_CELL (edit->added, cell)
    {
      const RwCell *solid = &edit->added->cells[cell];
      RwVec3 points[RW_MAX_CELL_NODES];
      if (rw_cell_shapes[solid->kind].dimension < 3 || is_quadratic (solid->kind))
        continue;
      for (int i = 0; i < solid->n_nodes; i++)
        points[i] = rw_edit_node_xyz (edit, mesh, rw_mesh_cell_nodes (edit->added, cell)[i]);
      if (rw_cell_measure (solid->kind, points) <= 0)
        return rw_fail (
            error, RW_ERROR_INVALID_MESH,
            "Element %u is flat or inverted without its mid-side nodes; --force allows it",
            solid->number);
    }
  return TRUE;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_auto (Conversion) conversion = { .model = model, .edit = rw_edit_new (model) };
  RwEdit *edit = conversion.edit;
  conversion.domains = rw_domains_new (model->mesh, edit->groups);
  if (rw_args_has (args, "order"))
    conversion.order = g_str_equal (rw_args_text (args, "order"), "2") ? 2 : 1;
  if (rw_args_flag (args, "tets"))
    {
      conversion.split = rw_split_new (model->mesh, task, error);
      if (conversion.split == NULL)
        return NULL;
    }

  if (!choose_kinds (&conversion, error)
      || !rw_task_step (task, 0.1, "Placing mid-side nodes", error))
    return NULL;
  add_edge_nodes (&conversion);
  if (!replace_cells (&conversion, task, error)
      || !rw_task_step (task, 0.8, "Checking elements", error))
    return NULL;
  if (conversion.middles != NULL
      && !rw_unfold (edit, model->mesh, rw_middles_list (conversion.middles), error))
    return NULL;

  rw_edit_remove_unused_nodes (edit, model->mesh);
  if (conversion.order == 1 && !rw_args_flag (args, "force")
      && (!check_lone_nodes (edit, model, error) || !check_attachments (edit, model->mesh, error)
          || !check_straightened_solids (edit, model->mesh, error)))
    return NULL;
  return g_steal_pointer (&conversion.edit);
}

static const RwParam params[] = {
  { .name = "order",
    .title = "Order",
    .help = "1 drops the mid-side nodes; 2 adds them, on the recognised surfaces",
    .type = RW_PARAM_CHOICE,
    .choices = "1|2" },
  { .name = "tets",
    .title = "Tetrahedra",
    .help =
        "Split hexahedra, wedges and pyramids into tetrahedra, and quadrilaterals into triangles",
    .type = RW_PARAM_FLAG },
  { .name = "force",
    .title = "Force",
    .help = "Drop mid-side nodes even where they are pinned, or keep an element upright",
    .type = RW_PARAM_FLAG },
  { NULL },
};

const RwOperator rw_convert_operator = {
  .name = "convert",
  .title = "Convert",
  .summary = "Change the format, the order of the elements, or their shape",
  .params = params,
  .plan = plan,
};
