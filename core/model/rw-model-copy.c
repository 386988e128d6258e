#include "core/model/rw-model-copy.h"

static void
copy_mesh (const RwMesh *mesh, RwMesh *copy)
{
  *copy = *mesh;
  copy->xyz = g_memdup2 (mesh->xyz, mesh->n_nodes * sizeof *mesh->xyz);
  copy->nodes = g_memdup2 (mesh->nodes, mesh->n_nodes * sizeof *mesh->nodes);
  copy->cells = g_memdup2 (mesh->cells, mesh->n_cells * sizeof *mesh->cells);
  copy->cell_nodes = g_memdup2 (mesh->cell_nodes, mesh->n_cell_nodes * sizeof *mesh->cell_nodes);
  copy->node_capacity = mesh->n_nodes;
  copy->cell_capacity = mesh->n_cells;
  copy->cell_node_capacity = mesh->n_cell_nodes;
  copy->adjacency = NULL;
  rw_mesh_build_adjacency (copy);
}

RwModel *
rw_model_copy (const RwModel *model)
{
  RwModel *copy = rw_model_new ();
  copy_mesh (model->mesh, copy->mesh);
  rw_groups_unref (copy->groups);
  copy->groups = rw_groups_ref (model->groups);
  rw_analysis_unref (copy->analysis);
  copy->analysis = rw_analysis_ref (model->analysis);
  g_array_unref (copy->extents);
  copy->extents = g_array_ref (model->extents);
  g_ptr_array_unref (copy->subdomains);
  copy->subdomains = g_ptr_array_ref (model->subdomains);
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = g_ptr_array_index (model->fields, i);
      GArray *values =
          rw_model_add_field (copy, field->name, field->on_nodes, field->n_components)->values;
      g_array_append_vals (g_array_set_size (values, 0), field->values->data, field->values->len);
    }
  copy->source.format = model->source.format;
  copy->source.path = g_strdup (model->source.path);
  copy->source.binary = model->source.binary;
  copy->source.data = model->source.data;
  copy->revision = model->revision;
  return copy;
}
