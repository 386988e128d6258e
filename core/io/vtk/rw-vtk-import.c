/* From the arrays of a VTK file to a model. */

#include "core/io/rw-number-map.h"
#include "core/io/rw-orient.h"
#include "core/io/rw-polygon.h"
#include "core/io/rw-reading.h"
#include "core/io/vtk/rw-vtk.h"

/* The cells that may stand for any number of ours. */
enum
{
  EMPTY_CELL = 0,
  POLY_VERTEX = 2,
  POLY_LINE = 4,
  TRIANGLE_STRIP = 6,
  POLYGON = 7,
};

typedef struct
{
  RwScanner *scanner;
  RwModel *model;
  GHashTable *groups, *fields; /* By the name of their arrays. */
  GHashTable *whole_fields;
  gboolean one_piece;
  int n_reduced, n_split;

  /* Of the piece at hand. */
  RwIndex first_node, first_cell;
  guint n_listed;  /* Cells in the file. */
  GArray *origins; /* guint: for each of our cells, the file's. */
} Import;

static void
point_at (Import *import, const RwVtkArray *array)
{
  import->scanner->input->place = array->place;
}

/* -1 for a value that is not a whole number from 0 to @highest. */
static gint64
get_whole (const RwVtkArray *array, gsize i, gint64 highest)
{
  double value = rw_vtk_array_get (array, i);
  return value >= 0 && value <= (double) highest && value == (double) (gint64) value
             ? (gint64) value
             : -1;
}

static void
add_points (Import *import, const RwVtkArray *points)
{
  RwMesh *mesh = import->model->mesh;
  point_at (import, points);
  gsize n = (gsize) points->n_components, count = rw_vtk_array_length (points) / n;
  if (n < 2 || n > 3)
    rw_scanner_fail (import->scanner, "points have %zu coordinates", n);
  for (gsize i = 0; i < count && import->scanner->error == NULL; i++)
    {
      RwVec3 xyz = rw_vec3 (rw_vtk_array_get (points, n * i), rw_vtk_array_get (points, n * i + 1),
                            n == 3 ? rw_vtk_array_get (points, n * i + 2) : 0);
      if (!isfinite (xyz.x) || !isfinite (xyz.y) || !isfinite (xyz.z))
        rw_scanner_fail (import->scanner, "a coordinate of point %zu is not a finite number", i);
      rw_mesh_add_node (mesh, xyz, mesh->highest_node + 1, 0);
    }
}

static void
add_shaped_cell (Import *import, const RwVtkType *type, const RwIndex *listed)
{
  const RwCellShape *shape = &rw_cell_shapes[type->kind];
  RwIndex nodes[RW_MAX_CELL_NODES] = { 0 };
  for (int i = 0; i < shape->n_nodes; i++)
    nodes[i] = listed[type->order != NULL ? type->order[i] : i];
  RwMesh *mesh = import->model->mesh;
  RwIndex cell = rw_mesh_add_next_cell (mesh, type->kind, nodes, 0);
  /* Programs disagree on which way VTK's wedges turn, so their shape decides. */
  if (shape->linear == RW_CELL_WEDGE6 && rw_mesh_is_inside_out (mesh, cell))
    rw_mesh_turn_over (mesh, cell);
  import->n_reduced += type->n_nodes > shape->n_nodes;
}

static void
add_chain (RwMesh *mesh, RwCellKind kind, const RwIndex *nodes, gsize n)
{
  for (gsize i = 0; i + rw_cell_shapes[kind].n_nodes <= n; i++)
    if (kind != RW_CELL_TRI3)
      rw_mesh_add_next_cell (mesh, kind, &nodes[i], 0);
    /* Strips turn corners by repeating a node. */
    else if (nodes[i] != nodes[i + 1] && nodes[i + 1] != nodes[i + 2] && nodes[i] != nodes[i + 2])
      rw_mesh_add_next_cell (
          mesh, kind, (RwIndex[]){ nodes[i + i % 2], nodes[i + 1 - i % 2], nodes[i + 2] }, 0);
}

static void
add_cell (Import *import, gint64 code, const RwIndex *nodes, gsize n)
{
  RwMesh *mesh = import->model->mesh;
  RwIndex first = mesh->n_cells;
  const RwVtkType *type = rw_vtk_type_of_code (code, n);
  if (type != NULL)
    add_shaped_cell (import, type, nodes);
  else if (code == POLYGON)
    rw_scanner_add_polygon (import->scanner, mesh, nodes, n, 0);
  else if (code == POLY_VERTEX || code == POLY_LINE || code == TRIANGLE_STRIP)
    add_chain (mesh,
               code == POLY_VERTEX ? RW_CELL_POINT
               : code == POLY_LINE ? RW_CELL_LINE2
                                   : RW_CELL_TRI3,
               nodes, n);
  else if (code != EMPTY_CELL)
    rw_scanner_refuse (import->scanner, RW_ERROR_UNSUPPORTED,
                       "cells of VTK type %" G_GINT64_FORMAT " with %zu nodes are not read", code,
                       n);
  import->n_split += mesh->n_cells > first + 1;
  for (RwIndex cell = first; cell < mesh->n_cells; cell++)
    g_array_append_val (import->origins, import->n_listed);
  import->n_listed++;
}

static gboolean
gather_nodes (Import *import, const RwVtkArray *connectivity, gint64 start, gint64 end,
              GArray *nodes)
{
  if (end < start || end > (gint64) rw_vtk_array_length (connectivity))
    {
      rw_scanner_fail (import->scanner, "cell %u lies outside the list of nodes", import->n_listed);
      return FALSE;
    }
  g_array_set_size (nodes, (guint) (end - start));
  RwIndex n_points = import->model->mesh->n_nodes - import->first_node;
  for (gint64 i = start; i < end; i++)
    {
      gint64 point = get_whole (connectivity, (gsize) i, n_points - 1);
      if (point < 0)
        rw_scanner_fail (import->scanner, "point %.0f of cell %u is not defined",
                         rw_vtk_array_get (connectivity, (gsize) i), import->n_listed);
      g_array_index (nodes, RwIndex, i - start) = import->first_node + (RwIndex) point;
    }
  return import->scanner->error == NULL;
}

static void
add_cells (Import *import, const RwVtkList *list, RwVtkListKind kind)
{
  static const int codes[] = { EMPTY_CELL, POLY_VERTEX, POLY_LINE, POLYGON, TRIANGLE_STRIP };
  g_autoptr (GArray) nodes = rw_indices_new ();
  gint64 end = 0, length = (gint64) rw_vtk_array_length (list->connectivity);
  gsize i = 0, n_types = rw_vtk_array_length (list->types);
  point_at (import, list->connectivity);
  for (; list->ends != NULL ? i < rw_vtk_array_length (list->ends) : end < length; i++)
    {
      gint64 start = list->ends != NULL ? end : end + 1;
      end = list->ends != NULL ? get_whole (list->ends, i, length)
                               : start + get_whole (list->connectivity, (gsize) end, length);
      if (!gather_nodes (import, list->connectivity, start, end, nodes))
        return;
      add_cell (import, i < n_types ? get_whole (list->types, i, G_MAXUINT8) : codes[kind],
                (const RwIndex *) nodes->data, nodes->len);
    }
  if (kind == RW_VTK_CELLS && i != n_types)
    rw_scanner_fail (import->scanner, "there are %zu cells but %zu cell types", i, n_types);
}

/* The row of an array that belongs to the piece's @i-th node or cell. */
static gsize
row_of (const Import *import, gboolean on_nodes, RwIndex i)
{
  return on_nodes ? (gsize) i : g_array_index (import->origins, guint, i);
}

static RwIndex
count_items (const Import *import, gboolean on_nodes)
{
  return on_nodes ? import->model->mesh->n_nodes - import->first_node
                  : (RwIndex) import->origins->len;
}

/* FALSE where they are no valid numbers, as after another program has clipped the mesh. */
static gboolean
take_numbers (Import *import, const RwVtkArray *array, gboolean on_nodes)
{
  if (!import->one_piece || array->n_components != 1
      || !g_str_equal (array->name, on_nodes ? RW_VTK_NODE_NUMBERS : RW_VTK_CELL_NUMBERS))
    return FALSE;
  RwMesh *mesh = import->model->mesh;
  g_autoptr (RwNumberMap) seen = rw_number_map_new ("item");
  RwNumber highest = 0;
  for (RwIndex i = 0; i < count_items (import, on_nodes); i++)
    {
      gint64 number = get_whole (array, row_of (import, on_nodes, i), RW_MAX_NUMBER);
      int dimension = on_nodes ? 0 : rw_mesh_cell_shape (mesh, i)->dimension;
      if (number == 0 && (dimension == 1 || dimension == 2))
        continue;
      if (number <= 0 || rw_number_map_find (seen, number) != RW_NONE)
        return FALSE;
      rw_number_map_set (seen, (RwNumber) number, i);
      highest = MAX (highest, (RwNumber) number);
    }
  for (RwIndex i = 0; i < count_items (import, on_nodes); i++)
    *(on_nodes ? &mesh->nodes[i].number : &mesh->cells[i].number) =
        (RwNumber) rw_vtk_array_get (array, row_of (import, on_nodes, i));
  *(on_nodes ? &mesh->highest_node : &mesh->highest_cell) = highest;
  return TRUE;
}

/* RW_NONE where the array's name is not that of a group. */
static int
get_group (Import *import, const char *title, gboolean on_nodes)
{
  RwSpan name = rw_span (title), head = rw_span_take_field (&name, ':');
  RwSpan noun = rw_span_take_word (&head);
  gint64 number = 0;
  int sort = 0;
  while (sort <= RW_VTK_NODE_GROUP && !rw_span_is (noun, rw_vtk_group_nouns[sort]))
    sort++;
  if (rw_span_is_empty (name) || (on_nodes ? sort != RW_VTK_NODE_GROUP : sort >= RW_VTK_NODE_GROUP)
      || (!rw_span_is_empty (head) && !rw_span_to_integer (rw_span_trim (head), &number)))
    return RW_NONE;

  gpointer known;
  if (g_hash_table_lookup_extended (import->groups, title, NULL, &known))
    return GPOINTER_TO_INT (known);
  int group = rw_groups_add (import->model->groups, name.start,
                             on_nodes ? RW_GROUP_NODES : RW_GROUP_CELLS, on_nodes ? 0 : sort);
  rw_groups_get (import->model->groups, group)->number = (int) CLAMP (number, 0, G_MAXINT32);
  g_hash_table_insert (import->groups, g_strdup (title), GINT_TO_POINTER (group));
  return group;
}

static gboolean
take_group (Import *import, const RwVtkArray *array, gboolean on_nodes)
{
  int group = array->n_components == 1 ? get_group (import, array->name, on_nodes) : RW_NONE;
  RwMesh *mesh = import->model->mesh;
  for (RwIndex i = 0; group != RW_NONE && i < count_items (import, on_nodes); i++)
    {
      RwLabel *label = on_nodes ? &mesh->nodes[import->first_node + i].label
                                : &mesh->cells[import->first_cell + i].label;
      if (rw_vtk_array_get (array, row_of (import, on_nodes, i)) > 0)
        *label = rw_scanner_label_with (import->scanner, import->model->groups, *label, group);
    }
  return group != RW_NONE;
}

static void
take_field (Import *import, const RwVtkArray *array, gboolean on_nodes)
{
  int n = array->n_components;
  g_autofree char *key = g_strdup_printf ("%d %d %s", on_nodes, n, array->name);
  RwField *field = import->one_piece ? NULL : g_hash_table_lookup (import->fields, key);
  if (field == NULL)
    field = rw_scanner_add_field (import->scanner, import->model, array->name, on_nodes, n);
  if (field == NULL)
    return;
  g_hash_table_insert (import->fields, g_steal_pointer (&key), field);
  if (!rw_scalar_is_real (array->type))
    g_hash_table_add (import->whole_fields, g_strdup (array->name));

  RwIndex first = on_nodes ? import->first_node : import->first_cell;
  rw_field_resize (field, first + count_items (import, on_nodes));
  for (RwIndex i = 0; i < count_items (import, on_nodes); i++)
    for (int k = 0; k < n; k++)
      rw_field_values (field, first + i)[k] =
          rw_vtk_array_get (array, row_of (import, on_nodes, i) * n + k);
}

static void
add_data (Import *import, const GPtrArray *arrays, gboolean on_nodes)
{
  gsize n_rows = on_nodes ? (gsize) count_items (import, TRUE) : import->n_listed;
  for (guint i = 0; i < arrays->len && import->scanner->error == NULL; i++)
    {
      const RwVtkArray *array = arrays->pdata[i];
      point_at (import, array);
      if (rw_vtk_array_length (array) != n_rows * array->n_components)
        rw_scanner_fail (import->scanner, "the array %s has %zu values, not %zu", array->name,
                         rw_vtk_array_length (array), n_rows * array->n_components);
      else if (!take_numbers (import, array, on_nodes) && !take_group (import, array, on_nodes))
        take_field (import, array, on_nodes);
    }
}

static void
add_piece (Import *import, const RwVtkPiece *piece)
{
  import->first_node = import->model->mesh->n_nodes;
  import->first_cell = import->model->mesh->n_cells;
  import->n_listed = 0;
  g_array_set_size (import->origins, 0);
  if (piece->points != NULL)
    add_points (import, piece->points);
  for (RwVtkListKind kind = 0; kind < RW_VTK_N_LISTS && import->scanner->error == NULL; kind++)
    if (piece->lists[kind].connectivity != NULL)
      add_cells (import, &piece->lists[kind], kind);
  add_data (import, piece->node_data, TRUE);
  add_data (import, piece->cell_data, FALSE);
}

/* Groups that hold marks are groups of sides. */
static void
find_side_groups (RwModel *model)
{
  RW_FOREACH_CELL (model->mesh, cell)
    {
      if (!rw_mesh_is_mark (model->mesh, cell))
        continue;
      int n;
      const int *members = rw_label_groups (model->groups, model->mesh->cells[cell].label, &n);
      for (int i = 0; i < n; i++)
        rw_groups_get (model->groups, members[i])->kind = RW_GROUP_SIDES;
    }
}

void
rw_vtk_import (RwScanner *scanner, const GPtrArray *pieces, RwModel *model)
{
  g_autoptr (GHashTable) groups = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) fields = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) origins = g_array_new (FALSE, FALSE, sizeof (guint));
  model->source.data = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  model->source.free_data = (GDestroyNotify) g_hash_table_unref;
  Import import = { scanner,           model, groups, fields, model->source.data, pieces->len == 1,
                    .origins = origins };
  for (guint i = 0; i < pieces->len && scanner->error == NULL; i++)
    add_piece (&import, pieces->pdata[i]);
  find_side_groups (model);

  if (pieces->len > 1)
    rw_model_drop (model, "%u pieces are read as one mesh, each with its own nodes", pieces->len);
  if (import.n_reduced > 0)
    rw_model_drop (model, "%d cells lose the nodes at the centres of their faces",
                   import.n_reduced);
  if (import.n_split > 0)
    rw_model_drop (model, "%d polygons, strips and chains are split into simple cells",
                   import.n_split);
}
