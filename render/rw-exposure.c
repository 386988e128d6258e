#include "render/rw-exposure.h"

#include "render/rw-patch.h"

#define CREASE_COSINE 0.77 /* 40 degrees */

typedef struct
{
  int n_corners, n_nodes;
  guint8 local[RW_MAX_SIDE_NODES];
} SideCorners;

typedef SideCorners SideTable[RW_N_CELL_KINDS][6];

int
rw_distinct_corners (const RwIndex *nodes, int n_corners, RwIndex corners[4])
{
  int count = 0;
  for (int i = 0; i < n_corners; i++)
    if (nodes[i] != nodes[i + 1 < n_corners ? i + 1 : 0])
      corners[count++] = nodes[i];
  return count;
}

static void
fill_side_table (SideTable table)
{
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    for (int side = 0; side < rw_cell_shapes[kind].n_sides; side++)
      {
        SideCorners *own = &table[kind][side];
        const RwCellShape *shape = &rw_cell_shapes[rw_cell_side (kind, side, own->local)];
        own->n_corners = shape->n_corners;
        own->n_nodes = shape->n_nodes;
      }
}

static inline int
side_corners (const RwIndex *cell_nodes, const SideCorners *side, RwIndex corners[4])
{
  RwIndex nodes[4] = { 0 };
  for (int i = 0; i < side->n_corners; i++)
    nodes[i] = cell_nodes[side->local[i]];
  return rw_distinct_corners (nodes, side->n_corners, corners);
}

static inline guint64
scramble (guint64 value)
{
  value = (value + 1) * 0x9e3779b97f4a7c15U;
  return (value ^ value >> 29) * 0xbf58476d1ce4e5b9U;
}

/* Each side toggles its hash at its corners. A side between two drawn solids does so twice, which
 * leaves zero at every buried node; that spares a search for the neighbours of nearly all sides. */
static guint64 *
toggle_sides (const RwMesh *mesh, const GArray *solids, SideTable table)
{
  guint64 *unmatched = g_new0 (guint64, mesh->n_nodes + 1);
  RW_FOREACH_INDEX (solids, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      for (int side = 0; side < shape->n_sides; side++)
        {
          RwIndex corners[4];
          int n = side_corners (rw_mesh_cell_nodes (mesh, cell),
                                &table[mesh->cells[cell].kind][side], corners);
          guint64 hash = 1;
          for (int i = 0; i < n; i++)
            hash *= scramble ((guint64) corners[i]) | 1;
          for (int i = 0; i < n; i++)
            unmatched[corners[i]] ^= hash;
        }
    }
  return unmatched;
}

static void
add_if_exposed (GArray *faces, const RwMesh *mesh, const guint8 *drawn, RwExposedFace face,
                const RwIndex *corners, int n_corners)
{
  RwSide solids[2];
  int n_solids = rw_mesh_find_sides (mesh, corners, n_corners, solids, 2);
  face.interior = n_solids > 1;
  if (!face.interior || !drawn[solids[0].cell] || !drawn[solids[1].cell])
    g_array_append_val (faces, face);
}

static gboolean
has_wanted_node (const RwIndex *cell_nodes, const SideCorners *side, const guint8 *wanted)
{
  for (int i = 0; i < side->n_nodes; i++)
    if (wanted[cell_nodes[side->local[i]]])
      return TRUE;
  return FALSE;
}

GArray *
rw_find_exposed_sides (const RwMesh *mesh, const GArray *solids, const guint8 *drawn,
                       const guint8 *wanted)
{
  SideTable table;
  fill_side_table (table);
  g_autofree guint64 *unmatched = toggle_sides (mesh, solids, table);

  GArray *faces = g_array_new (FALSE, FALSE, sizeof (RwExposedFace));
  RW_FOREACH_INDEX (solids, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int side = 0; side < shape->n_sides; side++)
        {
          const SideCorners *local = &table[mesh->cells[cell].kind][side];
          int n_open = 0;
          while (n_open < local->n_corners && unmatched[nodes[local->local[n_open]]] != 0)
            n_open++;
          RwIndex corners[4];
          int n = n_open == local->n_corners ? side_corners (nodes, local, corners) : 0;
          if (n >= 3 && has_wanted_node (nodes, local, wanted))
            add_if_exposed (faces, mesh, drawn, (RwExposedFace){ cell, (gint8) side, FALSE },
                            corners, n);
        }
    }
  return faces;
}

RwCellKind
rw_exposed_face_nodes (const RwMesh *mesh, const RwExposedFace *face,
                       RwIndex nodes[RW_MAX_SIDE_NODES])
{
  if (face->side != RW_NONE)
    return rw_mesh_side (mesh, face->cell, face->side, nodes);
  for (int i = 0; i < mesh->cells[face->cell].n_nodes; i++)
    nodes[i] = rw_mesh_cell_nodes (mesh, face->cell)[i];
  return mesh->cells[face->cell].kind;
}

/* One face's view of one of its edges. */
typedef struct
{
  RwIndex low, high, middle;
  gboolean interior;
  RwVec3 inward; /* In the face and square to the edge, so that the face's turn does not count. */
} HalfEdge;

static int
compare_half_edges (gconstpointer a, gconstpointer b)
{
  const HalfEdge *left = a, *right = b;
  return left->low != right->low ? left->low - right->low : left->high - right->high;
}

static void
add_half_edges (GArray *halves, const RwMesh *mesh, const RwExposedFace *face)
{
  RwIndex nodes[RW_MAX_SIDE_NODES] = { 0 };
  RwFacePatch patch = { .kind = rw_exposed_face_nodes (mesh, face, nodes) };
  const RwCellShape *shape = &rw_cell_shapes[patch.kind];
  for (int i = 0; i < shape->n_nodes; i++)
    patch.points[i] = mesh->xyz[nodes[i]];
  for (int i = 0; i < shape->n_corners; i++)
    {
      RwIndex from = nodes[i], to = nodes[(i + 1) % shape->n_corners];
      RwVec3 normal = rw_patch_normal (&patch, rw_patch_on_edge (patch.kind, i, 0.5));
      HalfEdge half = { MIN (from, to), MAX (from, to),
                        patch.kind == shape->linear ? RW_NONE : nodes[shape->n_corners + i],
                        face->interior,
                        rw_unit (rw_cross (normal, rw_sub (mesh->xyz[to], mesh->xyz[from]))) };
      if (from != to)
        g_array_append_val (halves, half);
    }
}

static gboolean
is_crease (const HalfEdge *halves, guint count)
{
  guint n_interior = 0;
  for (guint i = 0; i < count; i++)
    n_interior += halves[i].interior;
  /* A section through whole cells is all corners; only its rim is drawn. */
  if (n_interior > 0)
    return n_interior < count;
  return count != 2 || -rw_dot (halves[0].inward, halves[1].inward) < CREASE_COSINE;
}

GArray *
rw_find_creases (const RwMesh *mesh, const GArray *faces)
{
  g_autoptr (GArray) halves = g_array_new (FALSE, FALSE, sizeof (HalfEdge));
  for (guint i = 0; i < faces->len; i++)
    add_half_edges (halves, mesh, &g_array_index (faces, RwExposedFace, i));
  g_array_sort (halves, compare_half_edges);

  GArray *creases = g_array_new (FALSE, FALSE, sizeof (RwCrease));
  const HalfEdge *sorted = (const HalfEdge *) halves->data;
  for (guint first = 0, end = 0; first < halves->len; first = end)
    {
      while (end < halves->len && compare_half_edges (sorted + first, sorted + end) == 0)
        end++;
      RwCrease crease = { { sorted[first].low, sorted[first].high, sorted[first].middle } };
      if (is_crease (sorted + first, end - first))
        g_array_append_val (creases, crease);
    }
  return creases;
}
