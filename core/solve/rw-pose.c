#include "core/solve/rw-pose.h"

#include "core/solve/rw-restraint.h"

static int *
find_label_materials (const RwModel *model)
{
  RwLabel n_labels = rw_groups_count_labels (model->groups);
  int *materials = g_new (int, n_labels);
  for (RwLabel label = 0; label < n_labels; label++)
    materials[label] = RW_NONE;
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *section = rw_analysis_condition (model->analysis, i);
      if (section->kind != RW_CONDITION_SECTION || section->dropped)
        continue;
      for (RwLabel label = 0; label < n_labels; label++)
        if (rw_label_has (model->groups, label, section->group))
          materials[label] = section->material;
    }
  return materials;
}

/* " (in BOLT)", of the smallest group that the user knows; or nothing. */
static char *
describe_group_of (const RwModel *model, RwIndex cell)
{
  int n_groups;
  const int *members = rw_label_groups (model->groups, model->mesh->cells[cell].label, &n_groups);
  const char *name = NULL;
  gint64 least = G_MAXINT64;
  for (int i = 0; i < n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, members[i]);
      RwExtent extent = rw_group_extent (model->groups, model->extents, members[i]);
      if (!group->hidden && rw_extent_count_members (&extent, group) < least)
        {
          least = rw_extent_count_members (&extent, group);
          name = group->name;
        }
    }
  return name != NULL ? g_strdup_printf (" (in %s)", name) : g_strdup ("");
}

static gboolean
make_medium (const RwMaterial *material, RwPhysics physics, RwMedium *medium, GError **error)
{
  double expansion = isnan (material->expansion) ? 0 : material->expansion;
  *medium = physics == RW_PHYSICS_HEAT
                ? (RwMedium){ .conductivity = material->conductivity }
                : (RwMedium){ material->young, material->poisson, expansion, 0 };
  if (physics == RW_PHYSICS_HEAT)
    return medium->conductivity > 0
           || rw_fail (error, RW_ERROR_FAILED, "The material %s needs a positive conductivity",
                       material->name);
  if (!(medium->young > 0))
    return rw_fail (error, RW_ERROR_FAILED, "The material %s needs a positive Young's modulus",
                    material->name);
  return (medium->poisson > -1 && medium->poisson < 0.5)
         || rw_fail (error, RW_ERROR_FAILED,
                     "The material %s needs a Poisson's ratio above -1 and below 0.5",
                     material->name);
}

/* Meshers write the faces, edges and points of groups as elements, which no section names. */
static gboolean
only_marks_a_place (const RwPosing *posing, RwIndex cell)
{
  const RwMesh *mesh = posing->model->mesh;
  if (rw_mesh_is_mark (mesh, cell))
    return TRUE;
  if (mesh->cells[cell].kind == RW_CELL_POINT)
    return mesh->cells[cell].type == 0;
  return mesh->cells[cell].kind != RW_CELL_OTHER && rw_mesh_cell_shape (mesh, cell)->dimension < 3
         && rw_posing_material (posing, cell) == RW_NONE
         && rw_mesh_lies_on_higher_cell (mesh, cell);
}

static gboolean
is_solid_tetrahedron (const RwCell *cell)
{
  const char *type = g_quark_to_string (cell->type);
  /* A letter or two before "3D" make it a fluid or a field. */
  return (cell->kind == RW_CELL_TET4 || cell->kind == RW_CELL_TET10)
         && (type == NULL || strstr (type, "3D") == NULL || g_str_has_prefix (type, "C3D")
             || g_str_has_prefix (type, "DC3D"));
}

static gboolean
refuse_cell (const RwModel *model, RwIndex index, GError **error)
{
  const RwCell *cell = &model->mesh->cells[index];
  const RwCellShape *shape = &rw_cell_shapes[cell->kind];
  g_autofree char *group = describe_group_of (model, index);
  if (is_solid_tetrahedron (cell))
    return rw_fail (error, RW_ERROR_FAILED,
                    "Element %u%s has no material: add one for its group, or for the whole body",
                    cell->number, group);
  return rw_fail (error, RW_ERROR_UNSUPPORTED,
                  "Element %u%s is a %s, and Rework solves only solid tetrahedra%s", cell->number,
                  group, cell->type != 0 ? g_quark_to_string (cell->type) : shape->name,
                  shape->dimension == 3 && shape->n_corners > 4 ? ": convert it with --tets" : "");
}

static gboolean
add_elements (const RwPosing *posing, GError **error)
{
  const RwMesh *mesh = posing->model->mesh;
  RwProblem *problem = posing->problem;
  for (RwIndex cell = 0; cell < mesh->n_cells; cell++)
    {
      posing->element_of_cell[cell] = RW_NONE;
      if (mesh->cells[cell].removed || only_marks_a_place (posing, cell))
        continue;
      int material = rw_posing_material (posing, cell);
      if (!is_solid_tetrahedron (&mesh->cells[cell]) || material == RW_NONE)
        return refuse_cell (posing->model, cell, error);
      RwElement element = { .kind = mesh->cells[cell].kind, .cell = cell };
      if (!make_medium (&g_array_index (posing->model->analysis->materials, RwMaterial, material),
                        problem->physics, &element.medium, error))
        return FALSE;
      memcpy (element.nodes, rw_mesh_cell_nodes (mesh, cell),
              mesh->cells[cell].n_nodes * sizeof (RwIndex));
      posing->element_of_cell[cell] = (int) problem->elements->len;
      g_array_append_val (problem->elements, element);
    }
  return problem->elements->len > 0
         || rw_fail (error, RW_ERROR_UNSUPPORTED, "The model has no tetrahedra to solve");
}

static gboolean
check_restraint (const RwPosing *posing, GError **error)
{
  RwLooseBody loose;
  if (!rw_problem_find_loose_body (posing->problem, &loose))
    return TRUE;
  g_autofree char *fault = loose.fault;
  const RwElement *element = rw_problem_element (posing->problem, loose.element);
  g_autofree char *group = describe_group_of (posing->model, element->cell),
                  *node = rw_problem_describe_node (posing->problem, element->nodes[0]);
  return rw_fail (error, RW_ERROR_FAILED, "The body of %u elements%s with %s %s", loose.n_elements,
                  group, node, fault);
}

RwProblem *
rw_pose (const RwModel *model, const RwLoadCase *load_case, RwPhysics physics,
         const double *temperatures, GError **error)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (RwProblem) problem = rw_problem_new (physics, mesh->n_nodes, mesh->xyz);
  RW_FOREACH_NODE (mesh, node)
    problem->numbers[node] = mesh->nodes[node].number;
  g_autofree int *element_of_cell = g_new (int, mesh->n_cells + 1),
                 *label_materials = find_label_materials (model);
  RwPosing posing = { model, load_case, problem, element_of_cell, label_materials, temperatures };
  return rw_pose_check_conditions (&posing, error) && add_elements (&posing, error)
                 && rw_pose_apply_conditions (&posing, error) && check_restraint (&posing, error)
             ? g_steal_pointer (&problem)
             : NULL;
}
