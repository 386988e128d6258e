#include "tests/support/rw-test-zones.h"

#include "core/carry/rw-describe.h"
#include "core/carry/rw-regions.h"
#include "tests/support/rw-test-models.h"

#include <string.h>

static gboolean
in_box (RwBox box, RwVec3 p)
{
  return p.x >= box.low.x && p.y >= box.low.y && p.z >= box.low.z && p.x <= box.high.x
         && p.y <= box.high.y && p.z <= box.high.z;
}

typedef struct
{
  const RwMesh *mesh;
  RwEdit *edit;
  GHashTable *middles; /* New mid-side nodes, by their two corners. */
} Splitter;

/* It joins the groups of both ends. */
static RwIndex
add_between (const Splitter *splitter, RwIndex a, RwIndex b, double share)
{
  RwEdit *edit = splitter->edit;
  RwLabel labels[2];
  for (int i = 0; i < 2; i++)
    {
      RwIndex end = i == 0 ? a : b;
      labels[i] = end < edit->first_node ? splitter->mesh->nodes[end].label
                                         : edit->added->nodes[end - edit->first_node].label;
    }
  return rw_edit_add_node (edit,
                           rw_lerp (rw_edit_node_xyz (edit, splitter->mesh, a),
                                    rw_edit_node_xyz (edit, splitter->mesh, b), share),
                           rw_label_intersection (edit->groups, labels[0], labels[1]));
}

static RwIndex
get_middle (const Splitter *splitter, RwIndex a, RwIndex b)
{
  if (MAX (a, b) < splitter->edit->first_node)
    return rw_mesh_find_middle (splitter->mesh, a, b);
  gpointer key = GSIZE_TO_POINTER ((gsize) MAX (a, b) << 32 | (gsize) MIN (a, b));
  if (!g_hash_table_contains (splitter->middles, key))
    g_hash_table_insert (splitter->middles, key,
                         GINT_TO_POINTER (add_between (splitter, a, b, 0.5)));
  return GPOINTER_TO_INT (g_hash_table_lookup (splitter->middles, key));
}

static void
add_like (RwEdit *edit, RwCell cell, const RwIndex *nodes)
{
  cell.number = cell.number != 0 ? rw_edit_next_cell_number (edit) : 0;
  rw_edit_add_cell (edit, cell, nodes);
}

static void
add_half (const Splitter *splitter, RwIndex cell, RwIndex end, RwIndex made)
{
  const RwCellShape *shape = rw_mesh_cell_shape (splitter->mesh, cell);
  RwIndex nodes[10] = { 0 };
  memcpy (nodes, rw_mesh_cell_nodes (splitter->mesh, cell), shape->n_corners * sizeof *nodes);
  nodes[rw_mesh_find_in_cell (splitter->mesh, cell, end)] = made;
  for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
    nodes[shape->n_corners + i] =
        get_middle (splitter, nodes[shape->edges[i][0]], nodes[shape->edges[i][1]]);
  add_like (splitter->edit, splitter->mesh->cells[cell], nodes);
}

static void
split_if_free (const Splitter *splitter, RwIndex a, RwIndex b, guint8 *taken)
{
  RW_FOREACH_AROUND (splitter->mesh, a, cell)
    if (taken[cell] && rw_mesh_find_in_cell (splitter->mesh, cell, b) >= 0)
      return;
  RwIndex made = add_between (splitter, a, b, g_test_rand_double_range (0.3, 0.45));
  RW_FOREACH_AROUND (splitter->mesh, a, cell)
    if (rw_mesh_find_in_cell (splitter->mesh, cell, b) >= 0)
      {
        rw_indices_add_once (splitter->edit->removed_cells, taken, cell);
        add_half (splitter, cell, a, made);
        add_half (splitter, cell, b, made);
      }
}

RwEdit *
rw_test_refine (const RwModel *model, RwVec3 centre, double reach)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (GHashTable) middles = g_hash_table_new (NULL, NULL);
  g_autofree guint8 *taken = g_new0 (guint8, mesh->n_cells);
  Splitter splitter = { mesh, rw_edit_new (model), middles };
  /* Marks come last, and this way their edges get their turn. */
  for (RwIndex cell = mesh->n_cells - 1; cell >= 0; cell--)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const guint8 *edge = shape->edges[g_test_rand_int_range (0, shape->n_edges)];
      RwIndex a = rw_mesh_cell_nodes (mesh, cell)[edge[0]],
              b = rw_mesh_cell_nodes (mesh, cell)[edge[1]];
      if (!mesh->cells[cell].removed
          && rw_distance (rw_lerp (mesh->xyz[a], mesh->xyz[b], 0.5), centre) <= reach)
        split_if_free (&splitter, a, b, taken);
    }
  rw_edit_remove_unused_nodes (splitter.edit, mesh);
  g_assert_cmpint (splitter.edit->added->n_nodes, >, 0);
  return splitter.edit;
}

/* Marks the sides that a kept element shares with one that is @gone. */
static void
mark_border (RwEdit *edit, const RwMesh *mesh, const guint8 *gone, int group)
{
  RW_FOREACH_CELL (mesh, cell)
    for (int side = 0; !gone[cell] && !rw_mesh_is_mark (mesh, cell)
                       && side < rw_mesh_cell_shape (mesh, cell)->n_sides;
         side++)
      {
        RwIndex nodes[RW_MAX_SIDE_NODES];
        RwSide found[2];
        RwCell mark = { .kind = rw_mesh_side (mesh, cell, side, nodes),
                        .label = rw_label_with (edit->groups, 0, group) };
        if (rw_mesh_find_sides (mesh, nodes, rw_cell_shapes[mark.kind].n_corners, found, 2) == 2
            && (gone[found[0].cell] || gone[found[1].cell]))
          rw_edit_add_cell (edit, mark, nodes);
      }
}

static guint8 *
flag_cells_in (const RwModel *model, RwBox box)
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  guint8 *flags = g_new0 (guint8, model->mesh->n_cells);
  RW_FOREACH_CELL (model->mesh, cell)
    flags[cell] = in_box (box, rw_state_centre (state, cell));
  return flags;
}

static int
add_sides_group (RwEdit *edit, const RwModel *model, const char *name, RwRole role)
{
  return rw_edit_add_group (edit, name, RW_GROUP_SIDES, rw_model_dimension (model) - 1, role);
}

RwEdit *
rw_test_dig (const RwModel *model, RwBox box)
{
  RwEdit *edit = rw_edit_new (model);
  g_autofree guint8 *gone = flag_cells_in (model, box);
  RW_FOREACH_CELL (model->mesh, cell)
    if (gone[cell])
      g_array_append_val (edit->removed_cells, cell);
  mark_border (edit, model->mesh, gone, add_sides_group (edit, model, "HOLE", RW_ROLE_WALL));
  rw_edit_remove_unused_nodes (edit, model->mesh);
  return edit;
}

/* Returns whether any of @nodes lies at @x, and so gave way to its twin. */
static gboolean
take_twins (RwEdit *edit, const RwMesh *mesh, double x, RwIndex *twins, RwIndex *nodes, int n_nodes)
{
  gboolean any = FALSE;
  for (int i = 0; i < n_nodes; i++)
    if (mesh->xyz[nodes[i]].x == x)
      {
        if (twins[nodes[i]] == 0)
          twins[nodes[i]] =
              rw_edit_add_node (edit, mesh->xyz[nodes[i]], mesh->nodes[nodes[i]].label);
        nodes[i] = twins[nodes[i]];
        any = TRUE;
      }
  return any;
}

RwEdit *
rw_test_part (const RwModel *model, double x)
{
  const RwMesh *mesh = model->mesh;
  RwEdit *edit = rw_edit_new (model);
  g_autofree guint8 *behind =
      flag_cells_in (model, (RwBox){ { -1e9, -1e9, -1e9 }, { x, 1e9, 1e9 } });
  g_autofree guint8 *ahead = flag_cells_in (model, (RwBox){ { x, -1e9, -1e9 }, { 1e9, 1e9, 1e9 } });
  g_autofree RwIndex *twins = g_new0 (RwIndex, mesh->n_nodes);
  mark_border (edit, mesh, behind, add_sides_group (edit, model, "PLUS", RW_ROLE_LIP_PLUS));
  take_twins (edit, mesh, x, twins, edit->added->cell_nodes, (int) edit->added->n_cell_nodes);
  mark_border (edit, mesh, ahead, add_sides_group (edit, model, "MINUS", RW_ROLE_LIP_MINUS));
  RW_FOREACH_CELL (mesh, cell)
    {
      RwIndex nodes[10];
      memcpy (nodes, rw_mesh_cell_nodes (mesh, cell), mesh->cells[cell].n_nodes * sizeof *nodes);
      if (ahead[cell] && take_twins (edit, mesh, x, twins, nodes, mesh->cells[cell].n_nodes))
        {
          g_array_append_val (edit->removed_cells, cell);
          add_like (edit, mesh->cells[cell], nodes);
        }
    }
  return edit;
}

RwEdit *
rw_test_carried (RwEdit *edit, const RwModel *model)
{
  g_autoptr (GError) error = NULL;
  rw_carry (edit, model, FALSE, &error);
  g_assert_no_error (error);
  return edit;
}

int
rw_test_add_node_group (RwModel *model, const char *name, RwBox box)
{
  int group = rw_groups_find (model->groups, name, 0);
  if (group == RW_NONE)
    group = rw_groups_add (model->groups, name, RW_GROUP_NODES, 0);
  RW_FOREACH_NODE (model->mesh, node)
    if (in_box (box, model->mesh->xyz[node]))
      model->mesh->nodes[node].label =
          rw_label_with (model->groups, model->mesh->nodes[node].label, group);
  rw_model_finish (model);
  return group;
}

RwCondition *
rw_test_add_condition (RwModel *model, RwConditionKind kind, const char *group, guint freedoms,
                       double value)
{
  if (model->analysis->steps->len == 0)
    rw_analysis_add_step (model->analysis, "Statics", RW_STEP_STATIC);
  RwCondition *condition = rw_analysis_add_condition (
      model->analysis, kind, rw_condition_kind_title (kind), rw_test_group (model, group));
  condition->step = 0;
  condition->freedoms = freedoms;
  condition->n_values = 1;
  condition->values[0] = value;
  return condition;
}

void
rw_test_fill_entries (const RwModel *model, RwCondition *condition, double (*value) (RwVec3 p))
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  g_autoptr (GArray) members = rw_region_list (state, condition->group);
  condition->entries_on_nodes =
      rw_groups_get (model->groups, condition->group)->kind == RW_GROUP_NODES;
  condition->entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  RW_FOREACH_INDEX (members, item)
    {
      RwEntry entry = { item,
                        { value (condition->entries_on_nodes ? model->mesh->xyz[item]
                                                             : rw_state_centre (state, item)) } };
      g_array_append_val (condition->entries, entry);
    }
}

const RwBalance *
rw_test_balance (const RwEdit *edit, int condition)
{
  for (guint i = 0; i < edit->review->balances->len; i++)
    if (g_array_index (edit->review->balances, RwBalance, i).condition == condition)
      return &g_array_index (edit->review->balances, RwBalance, i);
  g_error ("Condition %d has no balance", condition);
}

int
rw_test_count_warnings (const RwEdit *edit, const char *text)
{
  int count = 0;
  for (guint i = 0; i < edit->warnings->len; i++)
    count += strstr (g_ptr_array_index (edit->warnings, i), text) != NULL;
  return count;
}
