/* Finds facets from the cells around single nodes, so that the cost follows the nodes asked for. */

#include "core/shapes/rw-facets.h"

/* A face at the node in hand, and the cells that have it. */
typedef struct
{
  guint64 key; /* 0 for a free slot. */
  RwIndex cell;
  int side; /* RW_NONE where the cell is the face. */
  int n_solids;
  gboolean parts_labels;
  gboolean is_cell;
  guint64 labels;
} Face;

static guint64
scramble (guint64 x)
{
  x = (x + 1) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
  x = (x ^ x >> 32) * G_GUINT64_CONSTANT (0xd6e8feb86659fd93);
  return x ^ x >> 32;
}

/* The quick way past most nodes: among tetrahedra of one label, faces that come in pairs cancel. */
static gboolean
is_buried_in_tets (const RwMesh *mesh, RwIndex node)
{
  const RwStar *star = rw_mesh_star (mesh, node);
  const RwIndex *around = &g_array_index (mesh->adjacency->cells, RwIndex, star->first);
  guint64 unpaired = 0;
  for (guint32 i = 0; i < star->count; i++)
    {
      const RwCell *cell = &mesh->cells[around[i]];
      if (rw_cell_shapes[cell->kind].linear != RW_CELL_TET4
          || cell->label != mesh->cells[around[0]].label)
        return FALSE;
      const RwIndex *corners = mesh->cell_nodes + cell->first;
      guint64 others[3];
      gboolean is_corner = corners[3] == node;
      for (int k = 0; k < 3; k++)
        {
          is_corner |= corners[k] == node;
          others[k] = scramble (corners[k] == node ? corners[3] : corners[k]);
        }
      if (!is_corner)
        return TRUE;
      unpaired ^= others[0] * others[1] ^ others[1] * others[2] ^ others[2] * others[0];
    }
  return unpaired == 0;
}

/* The corners and mid-side nodes of a cell's side, less the repeats of a collapsed cell. */
static int
read_face (const RwMesh *mesh, RwIndex cell, int side, RwIndex corners[4], RwIndex middles[4])
{
  RwIndex side_nodes[RW_MAX_SIDE_NODES];
  const RwIndex *nodes = side == RW_NONE ? rw_mesh_cell_nodes (mesh, cell) : side_nodes;
  const RwCellShape *shape = side == RW_NONE
                                 ? rw_mesh_cell_shape (mesh, cell)
                                 : &rw_cell_shapes[rw_mesh_side (mesh, cell, side, side_nodes)];
  int n = 0;
  for (int i = 0; i < shape->n_corners; i++)
    if (nodes[i] != nodes[i + 1 < shape->n_corners ? i + 1 : 0])
      {
        middles[n] = shape->n_nodes > shape->n_corners ? nodes[shape->n_corners + i] : RW_NONE;
        corners[n++] = nodes[i];
      }
  return n == 4 && (corners[0] == corners[2] || corners[1] == corners[3]) ? 0 : n;
}

static int
intern_point (RwFacets *facets, RwIndex node)
{
  int point = rw_facets_find_point (facets, node);
  if (point != RW_NONE)
    return point;
  RwFacetPoint fresh = { .xyz = facets->mesh->xyz[node], .node = node, .first_use = RW_NONE };
  g_array_append_val (facets->points, fresh);
  g_hash_table_insert (facets->point_of, GINT_TO_POINTER (node),
                       GINT_TO_POINTER (facets->points->len));
  return (int) facets->points->len - 1;
}

static void
measure_facet (const RwFacets *facets, RwFacet *facet)
{
  RwVec3 at[5];
  double longest2 = 0;
  for (int i = 0; i < 5; i++)
    at[i] = rw_facets_corner (facets, facet, i);
  for (int i = 0; i < facet->n_corners; i++)
    longest2 = MAX (longest2, rw_distance2 (at[i], at[i + 1]));
  RwVec3 normal = rw_cross (rw_sub (at[2], at[0]), rw_sub (at[3], at[1]));
  double area = rw_length (normal) / 2;
  if (!isfinite (area) || !(area > 1e-12 * longest2))
    return;
  facet->normal = rw_unit (normal);
  facet->area = area;
  facet->width = (facet->n_corners == 3 ? 2 : 1) * area / sqrt (longest2);
  facet->tolerance = rw_rounding_tolerance (facets->rounding, at[0], facet->width);
}

static gboolean
is_off_chord (const RwFacets *facets, RwIndex a, RwIndex b, RwIndex middle)
{
  /* In one order, so that both facets of a side agree. */
  const RwVec3 *xyz = facets->mesh->xyz;
  return middle != RW_NONE
         && rw_rounding_is_off_chord (facets->rounding, xyz[MIN (a, b)], xyz[MAX (a, b)],
                                      xyz[middle]);
}

static void
add_facet (RwFacets *facets, const Face *face)
{
  RwIndex corners[4], middles[4];
  int n = read_face (facets->mesh, face->cell, face->side, corners, middles);
  RwFacet facet = { .n_corners = n, .labels = face->labels, .n_solids = MIN (face->n_solids, 2) };
  for (int i = 0; i < n; i++)
    {
      facet.corners[i] = intern_point (facets, corners[i]);
      if (rw_facets_point (facets, facet.corners[i])->complete)
        return;
    }

  int next_uses[4] = { 0 };
  for (int i = 0; i < n; i++)
    {
      gboolean curved = is_off_chord (facets, corners[i], corners[(i + 1) % n], middles[i]);
      facet.middles[i] = curved ? intern_point (facets, middles[i]) : RW_NONE;
      facet.curved |= curved;
      RwFacetPoint *point = rw_facets_point (facets, facet.corners[i]);
      next_uses[i] = point->first_use;
      point->first_use = 4 * rw_facets_count (facets) + i;
      point->n_uses++;
    }
  measure_facet (facets, &facet);
  g_array_append_vals (facets->next_uses, next_uses, 4);
  g_array_append_val (facets->facets, facet);
}

/* Counts a face in an open hash table, if it has @node as a corner. */
static void
tally_face (const RwMesh *mesh, RwIndex node, RwIndex cell, int side, Face *table, guint mask)
{
  RwIndex corners[4], middles[4];
  int n = read_face (mesh, cell, side, corners, middles);
  guint64 key = 0;
  gboolean has_node = FALSE;
  for (int i = 0; i < n; i++)
    {
      key += scramble (corners[i]);
      has_node |= corners[i] == node;
    }
  if (n < 3 || !has_node)
    return;

  guint slot = key & mask;
  while (table[slot].key != 0 && table[slot].key != key)
    slot = (slot + 1) & mask;
  Face *face = &table[slot];
  RwLabel label = mesh->cells[cell].label;
  if (face->key == 0 || (side != RW_NONE && face->n_solids == 0))
    {
      face->key = key;
      face->cell = cell;
      face->side = side;
    }
  face->labels += scramble (label);
  face->is_cell |= side == RW_NONE;
  face->n_solids += side != RW_NONE;
  face->parts_labels |= side != RW_NONE && label != mesh->cells[face->cell].label;
}

static void
add_facets_at (RwFacets *facets, RwIndex node, GArray *scratch)
{
  const RwMesh *mesh = facets->mesh;
  int point = rw_facets_find_point (facets, node);
  if (point != RW_NONE ? rw_facets_point (facets, point)->complete : is_buried_in_tets (mesh, node))
    return;

  /* No cell has more than six faces, so a slot stays free. */
  guint size = 1U << g_bit_storage (6 * (gulong) rw_mesh_star (mesh, node)->count);
  Face *table = (Face *) g_array_set_size (g_array_set_size (scratch, 0), size)->data;
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      if (shape->dimension == 2)
        tally_face (mesh, node, cell, RW_NONE, table, size - 1);
      for (int side = 0; shape->dimension == 3 && side < shape->n_sides; side++)
        tally_face (mesh, node, cell, side, table, size - 1);
    }
  for (guint slot = 0; slot < size; slot++)
    if (table[slot].n_solids == 1 || table[slot].parts_labels || table[slot].is_cell)
      add_facet (facets, &table[slot]);

  point = rw_facets_find_point (facets, node);
  if (point != RW_NONE)
    rw_facets_point (facets, point)->complete = TRUE;
}

RwFacets *
rw_facets_new (const RwMesh *mesh, const RwIndex *nodes, int n_nodes)
{
  RwFacets *facets = g_new (RwFacets, 1);
  *facets = (RwFacets){
    .mesh = mesh,
    .rounding = rw_rounding_measure (mesh->xyz, mesh->n_nodes),
    .facets = g_array_new (FALSE, FALSE, sizeof (RwFacet)),
    .points = g_array_new (FALSE, FALSE, sizeof (RwFacetPoint)),
    .next_uses = g_array_new (FALSE, FALSE, sizeof (int)),
    .point_of = g_hash_table_new (NULL, NULL),
  };
  g_autoptr (GArray) scratch = g_array_new (FALSE, TRUE, sizeof (Face));
  for (int i = 0; i < (nodes != NULL ? n_nodes : mesh->n_nodes); i++)
    add_facets_at (facets, nodes != NULL ? nodes[i] : i, scratch);
  return facets;
}

void
rw_facets_add_range (RwFacets *facets, RwIndex first, RwIndex end)
{
  g_autoptr (GArray) scratch = g_array_new (FALSE, TRUE, sizeof (Face));
  for (RwIndex node = first; node < end; node++)
    add_facets_at (facets, node, scratch);
}

void
rw_facets_free (RwFacets *facets)
{
  if (facets == NULL)
    return;
  g_array_unref (facets->facets);
  g_array_unref (facets->points);
  g_array_unref (facets->next_uses);
  g_hash_table_unref (facets->point_of);
  g_free (facets);
}

gboolean
rw_facets_widen (RwFacets *facets, int n_rings)
{
  g_autoptr (GArray) scratch = g_array_new (FALSE, TRUE, sizeof (Face));
  int before = rw_facets_count (facets), point = 0;
  for (int ring = 0; ring < n_rings; ring++)
    for (int end = (int) facets->points->len; point < end; point++)
      if (rw_facets_point (facets, point)->n_uses > 0 && !rw_facets_point (facets, point)->complete)
        add_facets_at (facets, rw_facets_point (facets, point)->node, scratch);
  rw_facets_link (facets);
  return rw_facets_count (facets) > before;
}
