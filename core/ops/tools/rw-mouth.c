#include "core/ops/tools/rw-mouth.h"

enum
{
  MAX_POLYGON = 48
};

/* Distances behind the tool's starting point. */
typedef struct
{
  double near, far;
} Span;

typedef struct
{
  const RwMesh *mesh;
  const RwSurface *walls;
  int n_walls;
  RwSurface start; /* Its normal points back. */
} Prism;

static int
clip (RwVec3 *polygon, int count, const RwSurface *wall)
{
  RwVec3 kept[MAX_POLYGON];
  int n_kept = 0;
  for (int i = 0; i < count && n_kept + 2 <= MAX_POLYGON; i++)
    {
      RwVec3 a = polygon[i], b = polygon[(i + 1) % count];
      double from = rw_surface_distance (wall, a, NULL), to = rw_surface_distance (wall, b, NULL);
      if (from <= 0)
        kept[n_kept++] = a;
      if ((from <= 0) != (to <= 0))
        kept[n_kept++] = rw_lerp (a, b, from / (from - to));
    }
  for (int i = 0; i < n_kept; i++)
    polygon[i] = kept[i];
  return n_kept;
}

static void
widen (Span *span, const Prism *prism, const RwIndex *corners, int count)
{
  RwVec3 polygon[MAX_POLYGON];
  for (int i = 0; i < count; i++)
    polygon[i] = prism->mesh->xyz[corners[i]];
  for (int i = 0; i < prism->n_walls; i++)
    count = clip (polygon, count, &prism->walls[i]);
  for (int i = 0; i < count; i++)
    {
      double behind = rw_surface_distance (&prism->start, polygon[i], NULL);
      *span = (Span){ fmin (span->near, behind), fmax (span->far, behind) };
    }
}

/* The part of a cell within the prism is convex, and ends on the cell's faces. */
static Span
span_of (const Prism *prism, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (prism->mesh, cell);
  Span span = { INFINITY, -INFINITY };
  if (shape->dimension == 2)
    widen (&span, prism, rw_mesh_cell_nodes (prism->mesh, cell), shape->n_corners);
  for (int side = 0; side < shape->n_sides && shape->dimension == 3; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (prism->mesh, cell, side, nodes);
      widen (&span, prism, nodes, rw_cell_shapes[kind].n_corners);
    }
  return span;
}

static int
compare_spans (gconstpointer a, gconstpointer b)
{
  double first = ((const Span *) a)->near, second = ((const Span *) b)->near;
  return (first > second) - (first < second);
}

RwSurface
rw_find_mouth (const RwModel *model, const RwTool *tool, const RwSurface *walls, int n_walls,
               RwVec3 at, RwVec3 forward)
{
  const RwMesh *mesh = model->mesh;
  const Prism prism = { mesh, walls, n_walls, rw_surface_plane (at, rw_scale (forward, -1)) };
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (Span));
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_cells + 1);
  double size = 0;
  RW_FOREACH_NODE (mesh, node)
    {
      double reach = rw_mesh_star (mesh, node)->reach;
      if (rw_surface_distance (&prism.start, mesh->xyz[node], NULL) < -reach
          || rw_tool_distance (tool, mesh->xyz[node]) > reach)
        continue;
      RW_FOREACH_AROUND (mesh, node, cell)
        {
          if (seen[cell])
            continue;
          seen[cell] = TRUE;
          Span span = span_of (&prism, cell);
          if (span.near > span.far)
            continue;
          g_array_append_val (spans, span);
          size = fmax (size, reach);
        }
    }
  g_array_sort (spans, compare_spans);

  /* The true skin bulges past its facets, so the mouth keeps clear of them by up to half an
   * element. */
  double back = 0, clearance = size / 2;
  for (guint i = 0; i < spans->len; i++)
    {
      Span span = g_array_index (spans, Span, i);
      if (span.near > back + 1e-6 * size)
        {
          clearance = fmin (clearance, (span.near - back) / 2);
          break;
        }
      back = fmax (back, span.far);
    }
  return rw_surface_plane (rw_add_scaled (at, forward, -back - clearance), prism.start.axis);
}
