#include "tests/support/rw-test-tools.h"

#include "core/project/rw-instruction.h"

#include <string.h>

#include "core/geom/rw-simplex.h"

RwEdit *
rw_test_plan_tool (const RwModel *model, const char *words, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (words, " ", -1);
  g_autoptr (RwArgs) args = rw_args_new (rw_instruction_find_operator (parts[0]));
  for (int i = 1; parts[i] != NULL; i++)
    {
      g_auto (GStrv) pair = g_strsplit (parts[i], "=", 2);
      if (!rw_args_set (args, pair[0], pair[1] != NULL ? pair[1] : "true", error))
        return NULL;
    }
  return rw_operator_run (model, args, NULL, NULL, error);
}

RwEdit *
rw_test_apply_tool (RwModel *model, const char *words)
{
  g_autoptr (GError) error = NULL;
  g_test_message ("%s", words);
  RwEdit *edit = rw_test_plan_tool (model, words, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  return edit;
}

void
rw_test_assert_refused (const RwModel *model, const char *words, RwError code, const char *cause)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwEdit) edit = rw_test_plan_tool (model, words, &error);
  g_assert_null (edit);
  g_assert_error (error, RW_ERROR, (int) code);
  if (strstr (error->message, cause) == NULL)
    g_error ("“%s” does not name “%s”", error->message, cause);
}

RwModel *
rw_test_shaken_box_new (int order)
{
  RwModel *model = rw_test_box_new (rw_vec3 (10, 8, 6), 10, 8, 6, order);
  RwMesh *mesh = model->mesh;
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 *p = &mesh->xyz[node], shake = rw_test_random_point (0.12);
      p->x += fmod (p->x, 5) == 0 ? 0 : shake.x;
      p->y += fmod (p->y, 8) == 0 ? 0 : shake.y;
      p->z += fmod (p->z, 6) == 0 ? 0 : shake.z;
    }
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
        mesh->xyz[nodes[shape->n_corners + i]] = rw_lerp (
            mesh->xyz[nodes[shape->edges[i][0]]], mesh->xyz[nodes[shape->edges[i][1]]], 0.5);
    }
  rw_model_finish (model);
  return model;
}

double
rw_test_worst_new_quality (const RwModel *model, const RwEdit *edit)
{
  double worst = 1;
  for (RwIndex cell = edit->first_cell; cell < model->mesh->n_cells; cell++)
    {
      RwVec3 p[RW_MAX_CELL_NODES];
      if (rw_mesh_is_mark (model->mesh, cell))
        continue;
      rw_mesh_cell_points (model->mesh, cell, p);
      worst =
          fmin (worst, rw_model_dimension (model) == 3 ? rw_tet_quality (p[0], p[1], p[2], p[3])
                                                       : rw_triangle_quality (p[0], p[1], p[2]));
    }
  return worst;
}

GArray *
rw_test_group_nodes (const RwModel *model, const char *name)
{
  int group = rw_test_group (model, name);
  GArray *nodes = rw_indices_new ();
  RW_FOREACH_NODE (model->mesh, node)
    {
      gboolean member = rw_label_has (model->groups, model->mesh->nodes[node].label, group);
      RW_FOREACH_AROUND (model->mesh, node, cell)
        member |= rw_label_has (model->groups, model->mesh->cells[cell].label, group);
      if (member)
        g_array_append_val (nodes, node);
    }
  return nodes;
}

static gboolean
is_in_same_place (const RwMesh *mesh, RwIndex a, RwIndex b)
{
  int matches = 0;
  for (int i = 0; i < mesh->cells[a].n_nodes && matches == i; i++)
    for (int j = 0; j < mesh->cells[b].n_nodes; j++)
      matches += rw_equal (mesh->xyz[rw_mesh_cell_nodes (mesh, a)[i]],
                           mesh->xyz[rw_mesh_cell_nodes (mesh, b)[j]]);
  return matches == mesh->cells[a].n_nodes;
}

static GArray *
lip_sides (const RwModel *model, const char *stem, const char *ending)
{
  g_autofree char *name = g_strconcat (stem, ending, NULL);
  int group = rw_test_group (model, name);
  GArray *sides = rw_indices_new ();
  RW_FOREACH_CELL (model->mesh, cell)
    if (rw_label_has (model->groups, model->mesh->cells[cell].label, group))
      {
        RwSide owner;
        g_assert_cmpint (rw_mesh_find_sides (model->mesh, rw_mesh_cell_nodes (model->mesh, cell),
                                             rw_mesh_cell_shape (model->mesh, cell)->n_corners,
                                             &owner, 1),
                         ==, 1);
        g_assert_true (owner.outward);
        g_array_append_val (sides, cell);
      }
  return sides;
}

void
rw_test_assert_lips_match (const RwModel *model, const char *stem)
{
  g_autoptr (GArray) plus = lip_sides (model, stem, "_PLUS");
  g_autoptr (GArray) minus = lip_sides (model, stem, "_MINUS");
  g_assert_cmpuint (plus->len, ==, minus->len);
  for (guint i = 0; i < plus->len; i++)
    {
      guint j = 0;
      while (j < minus->len
             && !is_in_same_place (model->mesh, g_array_index (plus, RwIndex, i),
                                   g_array_index (minus, RwIndex, j)))
        j++;
      g_assert_cmpuint (j, <, minus->len);
    }
}

void
rw_test_assert_bottom_is_its_plane (const RwModel *model, int axis)
{
  int bottom = rw_test_group (model, "BOTTOM");
  RW_FOREACH_NODE (model->mesh, node)
    g_assert_cmpint (rw_label_has (model->groups, model->mesh->nodes[node].label, bottom), ==,
                     fabs (rw_component (model->mesh->xyz[node], axis)) < 1e-9);
}
