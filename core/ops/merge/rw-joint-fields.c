/* The fields of both models, through the join. */

#include "core/carry/rw-locator.h"
#include "core/mesh/rw-basis.h"
#include "core/ops/merge/rw-joint.h"

#include <string.h>

static const RwField *
find_like (const RwModel *model, const RwField *field)
{
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *other = model->fields->pdata[i];
      if (g_str_equal (other->name, field->name) && other->on_nodes == field->on_nodes
          && other->n_components == field->n_components)
        return other;
    }
  return NULL;
}

static gboolean
has_name (const RwModel *model, const char *name, gboolean on_nodes)
{
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = model->fields->pdata[i];
      if (g_str_equal (field->name, name) && field->on_nodes == on_nodes)
        return TRUE;
    }
  return FALSE;
}

/* @second may be NULL. */
static void
add_field (RwJoint *joint, const char *name, const RwField *like, const RwField *second)
{
  RwField *field = rw_model_add_field (joint->model, name, like->on_nodes, like->n_components);
  if (second != NULL && second->values->len > 0)
    memcpy (rw_field_values (field, like->on_nodes ? joint->first_node : joint->first_cell),
            second->values->data, second->values->len * sizeof (double));
}

void
rw_joint_add_fields (RwJoint *joint)
{
  for (guint i = 0; i < joint->first->fields->len; i++)
    {
      const RwField *first = joint->first->fields->pdata[i];
      add_field (joint, first->name, first, find_like (joint->second, first));
    }
  g_autoptr (GPtrArray) own = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < joint->second->fields->len; i++)
    {
      const RwField *second = joint->second->fields->pdata[i];
      if (find_like (joint->first, second) != NULL)
        continue;
      g_autofree char *name = g_strdup (second->name);
      for (int n = 2; has_name (joint->first, name, second->on_nodes)
                      || (n > 2 && has_name (joint->second, name, second->on_nodes));
           n++)
        {
          g_free (name);
          name = g_strdup_printf ("%s_%d", second->name, n);
        }
      add_field (joint, name, second, second);
      g_ptr_array_add (own, g_str_equal (name, second->name)
                                ? g_strdup (name)
                                : g_strdup_printf ("%s (now %s)", second->name, name));
    }
  rw_joint_note_names (joint, "Fields that have values only on the second part", own);
}

static void
interpolate (const RwMesh *mesh, const RwField *field, RwIndex cell, RwVec3 p, double *values)
{
  RwVec3 points[RW_MAX_CELL_NODES], local;
  double shares[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, points);
  if (!rw_basis_invert (mesh->cells[cell].kind, points, p, &local))
    return;
  rw_basis_evaluate (mesh->cells[cell].kind, local, shares);
  for (int component = 0; component < field->n_components; component++)
    {
      values[component] = 0;
      for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
        values[component] +=
            shares[i] * rw_field_values (field, rw_mesh_cell_nodes (mesh, cell)[i])[component];
    }
}

void
rw_joint_fill_contact (const RwJoint *joint, const RwEdit *joined, const RwField *old,
                       const RwIndex *nodes, RwField *field)
{
  g_autoptr (RwState) before = rw_state_new (joint->model, NULL),
                      after = rw_state_new (joint->model, joined);
  g_autoptr (RwLocator) locator = rw_locator_new (before, after);
  RW_FOREACH_CELL (joined->added, cell)
    {
      RwIndex parent = rw_mesh_is_mark (joined->added, cell)
                           ? RW_NONE
                           : rw_locator_parent (locator, joined->first_cell + cell, RW_NONE);
      for (int i = 0; parent >= joint->first_cell && i < joined->added->cells[cell].n_nodes; i++)
        {
          RwIndex node = rw_mesh_cell_nodes (joined->added, cell)[i];
          if (!rw_field_has_value (field, nodes[node]))
            interpolate (joint->model->mesh, old, parent, rw_state_xyz (after, node),
                         rw_field_values (field, nodes[node]));
        }
    }
}
