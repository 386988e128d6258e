#include "core/ops/tools/rw-crack-path.h"

#include "core/io/rw-io.h"

/* Of groups with one name, the one of this dimension. */
static int
find_group (const RwModel *model, const char *name, int dimension, GError **error)
{
  static const char *const members[] = { "nodes", "edges", "faces", "solids" };
  int group = rw_groups_find (model->groups, name, 0);
  if (group == RW_NONE)
    {
      rw_fail (error, RW_ERROR_MISSED, "The model has no group %s", name);
      return RW_NONE;
    }
  while (group != RW_NONE && rw_groups_get (model->groups, group)->dimension != dimension)
    group = rw_groups_find (model->groups, name, group + 1);
  if (group == RW_NONE)
    rw_fail (error, RW_ERROR_MISSED,
             "%s is not a group of %s. A crack runs along one group of %s, or with --against "
             "between two of %s",
             name, members[dimension], members[rw_model_dimension (model) - 1],
             members[rw_model_dimension (model)]);
  return group;
}

static gboolean
is_in (const RwModel *model, RwIndex cell, int group)
{
  return rw_label_has (model->groups, model->mesh->cells[cell].label, group);
}

/* Appends a facet with material on both sides, unless that is the wrong material. */
static gboolean
add_facet (const RwModel *model, const RwCrackPath *path, const RwIndex *corners, int n_corners,
           GArray *facets, GError **error)
{
  RwSide sides[2];
  if (rw_mesh_find_sides (model->mesh, corners, n_corners, sides, 2) != 2)
    return TRUE;
  if (path->other_group != RW_NONE)
    {
      RwIndex other = sides[is_in (model, sides[0].cell, path->group)].cell;
      if (is_in (model, other, path->group) || !is_in (model, other, path->other_group))
        return TRUE;
    }
  if (n_corners == 4)
    return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                    "The crack would part element %u, and only tetrahedra and triangles can be. "
                    "Convert the model first: rework convert --tets",
                    model->mesh->cells[sides[0].cell].number);
  g_array_append_vals (facets, corners, n_corners);
  return TRUE;
}

static gboolean
add_facets_of (const RwModel *model, const RwCrackPath *path, RwIndex cell, GArray *facets,
               GError **error)
{
  const RwCellShape *shape = rw_mesh_cell_shape (model->mesh, cell);
  if (path->other_group == RW_NONE)
    return add_facet (model, path, rw_mesh_cell_nodes (model->mesh, cell), shape->n_corners, facets,
                      error);
  for (int side = 0; side < shape->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (model->mesh, cell, side, nodes);
      if (!add_facet (model, path, nodes, rw_cell_shapes[kind].n_corners, facets, error))
        return FALSE;
    }
  return TRUE;
}

/* The path's border is a front where it is not on the skin. */
static gboolean
is_buried (int a, int b, gconstpointer data)
{
  const RwMesh *mesh = data;
  RW_FOREACH_AROUND (mesh, a, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      for (int side = 0; side < shape->n_sides && shape->dimension == (a == b ? 2 : 3); side++)
        {
          RwIndex nodes[RW_MAX_SIDE_NODES];
          int n = rw_cell_shapes[rw_mesh_side (mesh, cell, side, nodes)].n_corners, held = 0;
          for (int i = 0; i < n; i++)
            held += (nodes[i] == a) + (nodes[i] == b);
          if (held == 2 && rw_mesh_find_sides (mesh, nodes, n, NULL, 0) == 1)
            return FALSE;
        }
    }
  return TRUE;
}

RwSheet *
rw_crack_path_from_groups (const RwModel *model, const char *along, const char *against,
                           RwCrackPath *path, GError **error)
{
  int n_corners = rw_model_dimension (model),
      dimension = against != NULL ? n_corners : n_corners - 1;
  *path = (RwCrackPath){ .group = RW_NONE, .other_group = RW_NONE };
  if (n_corners < 2)
    rw_fail (error, RW_ERROR_MISSED, "The model has no solids or shells to crack");
  else
    path->group = find_group (model, along, dimension, error);
  if (path->group == RW_NONE
      || (against != NULL
          && (path->other_group = find_group (model, against, dimension, error)) == RW_NONE))
    return NULL;

  g_autoptr (GArray) facets = rw_indices_new ();
  RW_FOREACH_CELL (model->mesh, cell)
    if (rw_mesh_cell_shape (model->mesh, cell)->dimension == dimension
        && is_in (model, cell, path->group) && !add_facets_of (model, path, cell, facets, error))
      return NULL;
  if (facets->len == 0)
    {
      if (against != NULL)
        rw_fail (error, RW_ERROR_MISSED, "%s and %s share no border", along, against);
      else
        rw_fail (error, RW_ERROR_MISSED, "No part of %s has material on both sides", along);
      return NULL;
    }
  RwSheet *sheet = rw_sheet_new (model->mesh->xyz, (const int *) facets->data,
                                 (int) facets->len / n_corners, n_corners, is_buried, model->mesh);
  path->sheet = sheet;
  return sheet;
}

RwSheet *
rw_crack_path_from_file (const char *file, const RwTask *task, GError **error)
{
  g_autoptr (RwModel) model = rw_model_open (file, NULL, task, error);
  if (model == NULL)
    return NULL;
  g_autoptr (GArray) facets = rw_indices_new ();
  RW_FOREACH_CELL (model->mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (model->mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, cell);
      for (int i = 2;
           i < shape->n_corners && shape->dimension == 2 && !rw_mesh_is_mark (model->mesh, cell);
           i++)
        {
          const RwIndex triangle[] = { nodes[0], nodes[i - 1], nodes[i] };
          g_array_append_vals (facets, triangle, 3);
        }
    }

  g_autoptr (RwSheet) sheet = rw_sheet_new (model->mesh->xyz, (const int *) facets->data,
                                            (int) facets->len / 3, 3, NULL, NULL);
  if (!(rw_sheet_measure (sheet) > 0))
    rw_fail (error, RW_ERROR_BAD_FILE, "%s: there are no triangles in it to crack along", file);
  else if (!rw_sheet_is_oriented (sheet))
    rw_fail (error, RW_ERROR_BAD_FILE,
             "%s: its triangles must all turn the same way, and no edge may have three", file);
  else
    return g_steal_pointer (&sheet);
  return NULL;
}
