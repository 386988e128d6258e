#include "core/ops/groups/rw-member-list.h"

#include "core/io/rw-span.h"
#include "core/mesh/rw-adjacency.h"

#define MAX_CORNERS 4

static void
append_member (GString *text, const RwMesh *mesh, RwSort sort, RwItem item)
{
  if (sort == RW_SORT_ELEMENTS)
    {
      g_string_append_printf (text, "%u", mesh->cells[item].number);
      return;
    }
  RwItemCell cell;
  rw_item_resolve (mesh, sort, item, &cell);
  for (int i = 0; i < rw_cell_shapes[cell.kind].n_corners; i++)
    g_string_append_printf (text, "%s%u", i > 0 ? "-" : "", mesh->nodes[cell.nodes[i]].number);
}

char *
rw_member_list_format (const RwMesh *mesh, const RwSelection *selection)
{
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < rw_selection_count (selection); i++)
    append_member (g_string_append (text, i > 0 ? "," : ""), mesh, selection->sort,
                   rw_selection_item (selection, i));
  return g_string_free (text, FALSE);
}

/* From each number to its index plus one. */
static GHashTable *
index_numbers (const RwMesh *mesh, gboolean of_elements)
{
  GHashTable *indices = g_hash_table_new (NULL, NULL);
  RW_FOREACH_NODE (mesh, node)
    if (!of_elements)
      g_hash_table_insert (indices, GUINT_TO_POINTER (mesh->nodes[node].number),
                           GINT_TO_POINTER (node + 1));
  RW_FOREACH_CELL (mesh, cell)
    if (of_elements && !rw_mesh_is_mark (mesh, cell))
      g_hash_table_insert (indices, GUINT_TO_POINTER (mesh->cells[cell].number),
                           GINT_TO_POINTER (cell + 1));
  return indices;
}

/* Returns how many there are, or 0 where one is unknown. */
static int
look_up_numbers (GHashTable *indices, RwSpan member, RwIndex found[MAX_CORNERS])
{
  int count = 0;
  for (; !rw_span_is_empty (member); count++)
    {
      gint64 number;
      if (count == MAX_CORNERS || !rw_span_to_integer (rw_span_take_field (&member, '-'), &number)
          || number > G_MAXUINT32)
        return 0;
      found[count] = GPOINTER_TO_INT (g_hash_table_lookup (indices, GUINT_TO_POINTER (number))) - 1;
      if (found[count] == RW_NONE)
        return 0;
    }
  return count;
}

static gboolean
add_edge (RwSelection *edges, const RwMesh *mesh, const RwIndex ends[2])
{
  g_autoptr (RwSelection) around = rw_selection_new (RW_SORT_ELEMENTS);
  RW_FOREACH_AROUND (mesh, ends[0], cell)
    rw_selection_add (around, (RwItem) cell);
  g_autoptr (RwSelection) known = rw_selection_parts (mesh, around, RW_SORT_EDGES);
  rw_selection_add (edges, rw_edge_item (ends[0], ends[1]));
  return rw_selection_find (known, rw_edge_item (ends[0], ends[1])) != RW_NONE;
}

static RwIndex
find_shell (const RwMesh *mesh, const RwIndex *corners, int n_corners)
{
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      gboolean fits = shape->dimension == 2 && shape->n_corners == n_corners;
      for (int i = 1; fits && i < n_corners; i++)
        fits = rw_mesh_find_in_cell (mesh, cell, corners[i]) >= 0;
      if (fits && rw_mesh_is_structural (mesh, cell))
        return cell;
    }
  return RW_NONE;
}

static gboolean
add_face (RwSelection *faces, const RwMesh *mesh, const RwIndex *corners, int n_corners)
{
  RwSide sides[2];
  int n_sides = rw_mesh_find_sides (mesh, corners, n_corners, sides, 2);
  RwSide face = n_sides == 0 ? (RwSide){ find_shell (mesh, corners, n_corners), RW_NONE, TRUE }
                             : sides[n_sides > 1 && !sides[0].outward];
  rw_selection_add (faces, rw_face_item (face.cell, face.side));
  return face.cell != RW_NONE;
}

static gboolean
add_member (RwSelection *selection, const RwMesh *mesh, const RwIndex *indices, int count)
{
  if (selection->sort == RW_SORT_FACES)
    return count >= 3 && add_face (selection, mesh, indices, count);
  if (selection->sort == RW_SORT_EDGES)
    return count == 2 && add_edge (selection, mesh, indices);
  if (count == 1)
    rw_selection_add (selection, (RwItem) indices[0]);
  return count == 1;
}

RwSelection *
rw_member_list_parse (const RwMesh *mesh, RwSort sort, const char *text, GError **error)
{
  g_autoptr (GHashTable) indices = index_numbers (mesh, sort == RW_SORT_ELEMENTS);
  g_autoptr (RwSelection) selection = rw_selection_new (sort);
  for (RwSpan rest = rw_span (text); !rw_span_is_empty (rest);)
    {
      RwSpan member = rw_span_take_field (&rest, ',');
      RwIndex found[MAX_CORNERS];
      if (!add_member (selection, mesh, found, look_up_numbers (indices, member, found)))
        {
          rw_fail (error, RW_ERROR_USAGE, "\"%.*s\" is not among the model's %s",
                   RW_SPAN_ARGS (member), rw_sort_name (sort));
          return NULL;
        }
    }
  return rw_selection_settle (g_steal_pointer (&selection));
}
