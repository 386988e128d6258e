#include "tests/campaign/rw-campaign.h"

enum
{
  MANY_GROUPS = 500
};

static void
transform (RwModel *model, double scale, RwVec3 shift)
{
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = rw_add_scaled (shift, model->mesh->xyz[node], scale);
}

/* Slabs square to x, between 32 random planes. They overlap, and their borders are jagged. */
static void
add_groups (RwModel *model, GRand *random)
{
  enum
  {
    PLANES = 32
  };
  RwMesh *mesh = model->mesh;
  RwBox bounds = rw_mesh_bounds (mesh);
  RwLabel layers[PLANES + 1] = { 0 };
  int dimension = rw_model_dimension (model);
  for (int i = 0; i < MANY_GROUPS; i++)
    {
      g_autofree char *name = g_strdup_printf ("SLAB%d", i);
      int group = rw_groups_add (model->groups, name, RW_GROUP_CELLS, dimension);
      int first = g_rand_int_range (random, 0, PLANES),
          last = g_rand_int_range (random, first, PLANES);
      for (int layer = first; layer <= last; layer++)
        layers[layer] = rw_label_with (model->groups, layers[layer], group);
    }
  RW_FOREACH_CELL (mesh, cell)
    if (rw_is_element (mesh, cell, dimension))
      {
        double x = 0;
        for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
          x += mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[i]].x / mesh->cells[cell].n_nodes;
        double share = (x - bounds.low.x) / (bounds.high.x - bounds.low.x + DBL_MIN);
        mesh->cells[cell].label =
            rw_label_union (model->groups, mesh->cells[cell].label,
                            layers[(int) CLAMP (share * PLANES, 0, PLANES - 1)]);
      }
}

const char *
rw_disguise (RwModel *model, GRand *random)
{
  static const char *const names[] = { "thousandth", "thousandfold", "far", "500-groups" };
  double far = 1000 * rw_box_diagonal (rw_mesh_bounds (model->mesh));
  int choice = g_rand_int_range (random, 0, 8);
  if (choice < 2)
    transform (model, choice == 0 ? 1e-3 : 1e3, rw_vec3 (0, 0, 0));
  else if (choice == 2)
    transform (model, 1, rw_vec3 (far, -0.7 * far, 0.4 * far));
  else if (choice == 3)
    add_groups (model, random);
  else
    return "plain";
  rw_model_finish (model);
  return names[choice];
}
