/* Judges the soundness of an edit from the mesh before and after it. */

#include "core/geom/rw-box-tree.h"
#include "core/mesh/rw-validate.h"
#include "tests/campaign/rw-campaign.h"
#include "tests/support/rw-test-snapshot.h"

/* A fault of the input may go, but none may come. */
static char *
find_new_fault (const GArray *before, const RwMesh *mesh)
{
  g_autoptr (GArray) after = rw_mesh_find_faults (mesh);
  int known[RW_N_FAULT_KINDS] = { 0 };
  for (guint i = 0; i < before->len; i++)
    known[g_array_index (before, RwFault, i).kind] = g_array_index (before, RwFault, i).count;
  for (guint i = 0; i < after->len; i++)
    if (g_array_index (after, RwFault, i).count > known[g_array_index (after, RwFault, i).kind])
      return rw_fault_describe (&g_array_index (after, RwFault, i));
  return NULL;
}

static RwBox
box_of (const RwMesh *mesh, RwIndex cell, double margin)
{
  RwBox box = rw_box_empty ();
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    rw_box_add (&box, mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[i]]);
  margin *= rw_box_diagonal (box);
  return (RwBox){ rw_add_scaled (box.low, rw_vec3 (1, 1, 1), -margin),
                  rw_add_scaled (box.high, rw_vec3 (1, 1, 1), margin) };
}

/* Each new element must lie at an old one of just the same groups. The margin allows for a coarse
 * facet's gap to its true surface. */
static char *
find_stray_element (const RwModel *model, const RwEdit *edit)
{
  const RwMesh *mesh = model->mesh;
  const GArray *old = edit->removed_cells;
  int dimension = rw_model_dimension (model);
  g_autofree RwBox *boxes = g_new (RwBox, old->len + 1);
  for (guint i = 0; i < old->len; i++)
    boxes[i] = box_of (mesh, rw_index_at (old, i), 0.25);
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, (int) old->len);
  g_autoptr (GArray) near = rw_indices_new ();
  for (RwIndex cell = edit->first_cell; cell < mesh->n_cells; cell++)
    {
      gboolean at_home = !rw_is_element (mesh, cell, dimension);
      rw_box_tree_gather (tree, box_of (mesh, cell, 0), g_array_set_size (near, 0));
      RW_FOREACH_INDEX (near, i)
        at_home |= mesh->cells[rw_index_at (old, i)].label == mesh->cells[cell].label;
      if (!at_home)
        return g_strdup_printf ("Element %u has other groups than any old one near it",
                                mesh->cells[cell].number);
    }
  return NULL;
}

static gboolean
is_as (const RwModel *model, const char *snapshot)
{
  g_autofree char *now = rw_test_snapshot (model);
  return g_str_equal (now, snapshot);
}

char *
rw_apply_and_check (RwModel *model, const RwEdit *edit, gboolean keeps_material_in_place)
{
  g_autoptr (GArray) faults = rw_mesh_find_faults (model->mesh);
  g_autofree char *before = rw_test_snapshot (model);
  rw_model_apply (model, edit);
  g_autofree char *after = rw_test_snapshot (model);
  char *wrong = find_new_fault (faults, model->mesh);
  if (wrong == NULL && keeps_material_in_place)
    wrong = find_stray_element (model, edit);
  if (wrong != NULL)
    return wrong;

  rw_model_revert (model, edit);
  if (!is_as (model, before))
    return g_strdup ("Undo leaves another model");
  rw_model_apply (model, edit);
  return is_as (model, after) ? NULL : g_strdup ("Redo leaves another model");
}
