#include "tests/support/rw-test-edits.h"

static RwVec3
centre_of (const RwMesh *mesh, RwIndex cell)
{
  RwVec3 centre = { 0 };
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    centre = rw_add (centre, mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[i]]);
  return rw_scale (centre, 1.0 / mesh->cells[cell].n_nodes);
}

void
rw_test_split_cell (RwEdit *edit, const RwMesh *mesh, RwIndex cell)
{
  RwIndex centre = rw_edit_add_node (edit, centre_of (mesh, cell), 0);
  for (int corner = 0; corner < 4; corner++)
    {
      RwIndex nodes[4];
      for (int i = 0; i < 4; i++)
        nodes[i] = i == corner ? centre : rw_mesh_cell_nodes (mesh, cell)[i];
      RwCell child = mesh->cells[cell];
      child.number = rw_edit_next_cell_number (edit);
      rw_edit_add_cell (edit, child, nodes);
    }
  g_array_append_val (edit->removed_cells, cell);
}

void
rw_test_remove_beyond (RwEdit *edit, const RwMesh *mesh, double x)
{
  RW_FOREACH_CELL (mesh, cell)
    if (centre_of (mesh, cell).x > x)
      g_array_append_val (edit->removed_cells, cell);
  rw_edit_remove_unused_nodes (edit, mesh);
}

static RwIndex
random_tetrahedron (const RwMesh *mesh)
{
  for (;;)
    {
      RwIndex cell = g_test_rand_int_range (0, mesh->n_cells);
      if (!mesh->cells[cell].removed && mesh->cells[cell].kind == RW_CELL_TET4)
        return cell;
    }
}

static void
regroup (RwEdit *edit, const RwMesh *mesh, RwIndex cell)
{
  RwIndex node = rw_mesh_cell_nodes (mesh, cell)[1];
  int cells = rw_edit_add_group (edit, "PICKED", RW_GROUP_CELLS, 3, RW_ROLE_WALL);
  int nodes = rw_edit_add_group (edit, "PICKED", RW_GROUP_NODES, 0, RW_ROLE_FRONT);
  RwRelabel of_cell = { cell, mesh->cells[cell].label,
                        rw_label_with (edit->groups, mesh->cells[cell].label, cells) };
  RwRelabel of_node = { node, mesh->nodes[node].label,
                        rw_label_with (edit->groups, mesh->nodes[node].label, nodes) };
  g_array_append_val (edit->cell_relabels, of_cell);
  g_array_append_val (edit->node_relabels, of_node);
}

/* Slides every node along x by its height, which keeps each cell's volume. */
static void
shear (RwEdit *edit, const RwMesh *mesh)
{
  double slope = g_test_rand_double_range (-0.1, 0.1);
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 p = mesh->xyz[node];
      RwMove move = { node, p, rw_vec3 (p.x + slope * p.z, p.y, p.z) };
      if (p.z != 0)
        g_array_append_val (edit->moves, move);
    }
}

RwEdit *
rw_test_random_edit (const RwModel *model)
{
  RwEdit *edit = rw_edit_new (model);
  int choice = g_test_rand_int_range (0, 4);
  if (choice < 2)
    rw_test_split_cell (edit, model->mesh, random_tetrahedron (model->mesh));
  else
    shear (edit, model->mesh);
  if (choice == 3)
    regroup (edit, model->mesh, random_tetrahedron (model->mesh));
  rw_edit_seal (edit, model);
  return edit;
}
