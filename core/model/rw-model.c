#include "core/model/rw-model.h"

#include "core/base/rw-parallel.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-measure.h"

/* With fewer, a thread costs more than it saves. */
#define MANY_CELLS 50000

RwField *
rw_field_new (const char *name, gboolean on_nodes, int n_components, RwIndex n_items)
{
  RwField *field = g_new (RwField, 1);
  *field = (RwField){ g_strdup (name), on_nodes, n_components,
                      g_array_new (FALSE, FALSE, sizeof (double)) };
  rw_field_resize (field, n_items);
  return field;
}

void
rw_field_free (RwField *field)
{
  g_free (field->name);
  g_array_unref (field->values);
  g_free (field);
}

RwModel *
rw_model_new (void)
{
  RwModel *model = g_new0 (RwModel, 1);
  model->mesh = rw_mesh_new ();
  model->groups = rw_groups_new ();
  model->analysis = rw_analysis_new ();
  model->fields = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_field_free);
  model->warnings = g_ptr_array_new_with_free_func (g_free);
  model->source.dropped = g_ptr_array_new_with_free_func (g_free);
  model->extents = g_array_new (FALSE, TRUE, sizeof (RwExtent));
  model->subdomains = g_ptr_array_new ();
  return model;
}

void
rw_model_free (RwModel *model)
{
  if (model == NULL)
    return;
  if (model->source.free_data != NULL)
    model->source.free_data (model->source.data);
  g_free (model->source.path);
  g_ptr_array_unref (model->source.dropped);
  rw_mesh_free (model->mesh);
  rw_groups_unref (model->groups);
  rw_analysis_unref (model->analysis);
  g_ptr_array_unref (model->fields);
  g_ptr_array_unref (model->warnings);
  g_array_unref (model->extents);
  g_ptr_array_unref (model->subdomains);
  g_free (model);
}

void
rw_model_drop (RwModel *model, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  char *sentence = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_ptr_array_add (model->source.dropped, sentence);
  g_ptr_array_add (model->warnings, g_strdup (sentence));
}

gboolean
rw_field_has_value (const RwField *field, RwIndex item)
{
  for (int i = 0; i < field->n_components; i++)
    if (!isnan (rw_field_values (field, item)[i]))
      return TRUE;
  return FALSE;
}

void
rw_field_resize (RwField *field, RwIndex n_items)
{
  guint old_length = field->values->len;
  g_array_set_size (field->values, (guint) n_items * field->n_components);
  for (guint i = old_length; i < field->values->len; i++)
    g_array_index (field->values, double, i) = NAN;
}

RwField *
rw_model_add_field (RwModel *model, const char *name, gboolean on_nodes, int n_components)
{
  RwField *field = rw_field_new (name, on_nodes, n_components,
                                 on_nodes ? model->mesh->n_nodes : model->mesh->n_cells);
  g_ptr_array_add (model->fields, field);
  return field;
}

void
rw_extent_count_cell (RwExtent *extent, RwCellKind kind, const RwVec3 *points, int sign)
{
  int dimension = rw_cell_shapes[kind].dimension;
  extent->n_cells[dimension] += sign;
  extent->measures[dimension] += sign * rw_cell_measure (kind, points);
  /* An emptied group measures zero, not the rounding of its sum. */
  if (extent->n_cells[dimension] == 0)
    extent->measures[dimension] = 0;
}

static void
measure_extents (RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_array_set_size (model->extents, 0);
  g_array_set_size (model->extents, rw_groups_count_labels (model->groups));
  RW_FOREACH_NODE (mesh, node)
    g_array_index (model->extents, RwExtent, mesh->nodes[node].label).n_nodes++;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwExtent *extent = &g_array_index (model->extents, RwExtent, mesh->cells[cell].label);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      /* Nearly all cells of a large model, and they need no copy of their points. */
      if (rw_mesh_cell_shape (mesh, cell)->linear == RW_CELL_TET4)
        {
          extent->n_cells[3]++;
          extent->measures[3] += rw_tet_volume (mesh->xyz[nodes[0]], mesh->xyz[nodes[1]],
                                                mesh->xyz[nodes[2]], mesh->xyz[nodes[3]]);
          continue;
        }
      RwVec3 points[G_MAXUINT8];
      rw_mesh_cell_points (mesh, cell, points);
      rw_extent_count_cell (extent, mesh->cells[cell].kind, points, 1);
    }
}

static void
finish_half (int half, gpointer model)
{
  if (half == 0)
    rw_mesh_build_adjacency (((RwModel *) model)->mesh);
  else
    measure_extents (model);
}

void
rw_model_finish (RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  rw_parallel_for (2, mesh->n_cells < MANY_CELLS ? 1 : 0, finish_half, model);
  for (guint i = 0; i < model->fields->len; i++)
    {
      RwField *field = g_ptr_array_index (model->fields, i);
      rw_field_resize (field, field->on_nodes ? mesh->n_nodes : mesh->n_cells);
    }
}

int
rw_model_dimension (const RwModel *model)
{
  for (int dimension = 3; dimension > 0; dimension--)
    for (guint label = 0; label < model->extents->len; label++)
      if (g_array_index (model->extents, RwExtent, label).n_cells[dimension] > 0)
        return dimension;
  return 0;
}

void
rw_extent_add (RwExtent *sum, const RwExtent *extent)
{
  sum->n_nodes += extent->n_nodes;
  for (int dimension = 0; dimension < 4; dimension++)
    {
      sum->n_cells[dimension] += extent->n_cells[dimension];
      sum->measures[dimension] += extent->measures[dimension];
    }
}

RwExtent
rw_group_extent (const RwGroups *groups, const GArray *extents, int group)
{
  RwExtent sum = { 0 };
  for (RwLabel label = 1; label < extents->len; label++)
    if (rw_label_has (groups, label, group))
      rw_extent_add (&sum, &g_array_index (extents, RwExtent, label));
  return sum;
}

gint64
rw_extent_count_members (const RwExtent *extent, const RwGroup *group)
{
  if (group->kind == RW_GROUP_NODES)
    return extent->n_nodes;
  return extent->n_cells[0] + extent->n_cells[1] + extent->n_cells[2] + extent->n_cells[3];
}
