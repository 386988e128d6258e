#include "render/rw-highlight.h"

#include "render/rw-exposure.h"
#include "render/rw-patch.h"

/* In pixels, for lines. Dots are twice as wide. */
#define MEMBER_WIDTH 4
#define EMPHASIS_WIDTH 5.5

typedef struct
{
  RwDrawing *drawing;
  const RwMesh *mesh;
  const RwVec3 *xyz;
  RwColour colour;
  double width;
} Pen;

/* A solid's side, known by its lowest corners. */
typedef struct
{
  RwIndex corners[3];
  RwIndex cell;
  int side;
} Side;

RwColour
rw_colour_of_fate (RwFate fate)
{
  static const guint32 colours[RW_N_FATES] = { 0xe01b24, 0x1c71d8, 0x2ec27e };
  return rw_colour (colours[fate], 1);
}

static void
draw_face (const Pen *pen, RwCellKind kind, const RwIndex *nodes)
{
  RwFacePatch patch = { .kind = kind };
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    patch.points[i] = pen->xyz[nodes[i]];
  RwPatchGrid grid;
  rw_patch_grid (kind, rw_patch_is_curved (&patch) ? RW_MAX_PATCH_DIVISIONS : 1, &grid);
  guint32 first = pen->drawing->face_vertices->len;
  for (int i = 0; i < grid.n_places; i++)
    {
      double edges[4];
      rw_patch_edge_distances (kind, grid.places[i], edges);
      RwDrawnVertex vertex = { .position = rw_patch_point (&patch, grid.places[i]),
                               .colour = pen->colour };
      rw_drawing_add_face_vertex (pen->drawing, &vertex, rw_patch_normal (&patch, grid.places[i]),
                                  edges);
    }
  rw_drawing_add_grid (pen->drawing, first, &grid);
}

static void
draw_flat_cell (const Pen *pen, RwCellKind kind, const RwIndex *nodes, int n_nodes)
{
  const RwIndex bent[] = { nodes[0], nodes[n_nodes - 1], nodes[n_nodes > 1] };
  const RwIndex *path = kind == RW_CELL_LINE3 ? bent : nodes;
  RwColour ink = { pen->colour.red, pen->colour.green, pen->colour.blue, G_MAXUINT8 };
  if (rw_cell_shapes[kind].dimension == 2)
    draw_face (pen, kind, nodes);
  else if (n_nodes == 1)
    rw_drawing_add_dot (pen->drawing, pen->xyz[nodes[0]], 2 * pen->width, ink);
  else
    for (int i = 1; i < n_nodes; i++)
      rw_drawing_add_line (pen->drawing, pen->xyz[path[i - 1]], pen->xyz[path[i]], pen->width, ink);
}

static void
add_sides (GArray *sides, const RwMesh *mesh, RwIndex solid)
{
  for (int side = 0; side < rw_mesh_cell_shape (mesh, solid)->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES], corners[4];
      int n = rw_distinct_corners (
          nodes, rw_cell_shapes[rw_mesh_side (mesh, solid, side, nodes)].n_corners, corners);
      if (n < 3)
        continue;
      for (int i = 1; i < n; i++)
        for (int k = i; k > 0 && corners[k] < corners[k - 1]; k--)
          {
            RwIndex lower = corners[k];
            corners[k] = corners[k - 1];
            corners[k - 1] = lower;
          }
      g_array_append_vals (sides, &(Side){ { corners[0], corners[1], corners[2] }, solid, side },
                           1);
    }
}

static int
compare_sides (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof ((Side *) NULL)->corners);
}

/* Removed cells have no adjacency, so sides are matched by sorting. */
static void
draw_cells (const Pen *pen, const GArray *cells)
{
  const RwMesh *mesh = pen->mesh;
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Side));
  RW_FOREACH_INDEX (cells, cell)
    {
      if (rw_mesh_cell_shape (mesh, cell)->dimension == 3)
        add_sides (found, mesh, cell);
      else
        draw_flat_cell (pen, mesh->cells[cell].kind, rw_mesh_cell_nodes (mesh, cell),
                        mesh->cells[cell].n_nodes);
    }
  g_array_sort (found, compare_sides);
  const Side *sides = (const Side *) found->data;
  for (guint i = 0; i < found->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      if (i + 1 < found->len && compare_sides (&sides[i], &sides[i + 1]) == 0)
        i++;
      else
        draw_face (pen, rw_mesh_side (mesh, sides[i].cell, sides[i].side, nodes), nodes);
    }
}

static void
draw_selection (Pen pen, const RwSelection *selection, RwColour colour, double width)
{
  g_autoptr (GArray) elements = rw_indices_new ();
  pen.colour = colour;
  pen.width = width;
  for (guint i = 0; i < rw_selection_count (selection); i++)
    {
      RwItem item = rw_selection_item (selection, i);
      RwItemCell cell;
      if (selection->sort == RW_SORT_ELEMENTS)
        {
          g_array_append_vals (elements, &(RwIndex){ (RwIndex) item }, 1);
          continue;
        }
      rw_item_resolve (pen.mesh, selection->sort, item, &cell);
      draw_flat_cell (&pen, cell.kind, cell.nodes, cell.n_nodes);
    }
  draw_cells (&pen, elements);
}

static Pen
pen_on (const RwMesh *mesh)
{
  return (Pen){ .drawing = rw_drawing_new (rw_box_centre (rw_mesh_bounds (mesh)), RW_DEPTH_THROUGH),
                .mesh = mesh,
                .xyz = mesh->xyz,
                .width = MEMBER_WIDTH };
}

RwDrawing *
rw_highlight_selection (const RwMesh *mesh, const RwSelection *selection, const RwAnatomy *anatomy)
{
  Pen pen = pen_on (mesh);
  draw_selection (pen, selection, RW_COLOUR_SELECTED, MEMBER_WIDTH);
  if (anatomy == NULL)
    return pen.drawing;
  /* A volume's border covers it, so it lets the members show. */
  RwColour veil = RW_COLOUR_BORDER;
  veil.alpha /= 3;
  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    draw_selection (pen, anatomy->border[sort], veil, EMPHASIS_WIDTH);
  draw_selection (pen, anatomy->isolated, RW_COLOUR_ISOLATED, EMPHASIS_WIDTH);
  return pen.drawing;
}

RwDrawing *
rw_highlight_turnover (const RwMesh *mesh, const RwEdit *edit, const RwTurnover *turnover)
{
  g_autofree RwVec3 *former = g_memdup2 (mesh->xyz, mesh->n_nodes * sizeof (RwVec3));
  for (guint i = 0; i < edit->moves->len; i++)
    former[g_array_index (edit->moves, RwMove, i).node] =
        g_array_index (edit->moves, RwMove, i).before;

  /* What was only remeshed is covered by what replaced it, which leaves the true loss in sight. */
  Pen pen = pen_on (mesh);
  for (RwFate fate = 0; fate < RW_N_FATES; fate++)
    {
      pen.xyz = fate == RW_FATE_LOST ? former : mesh->xyz;
      pen.colour = rw_colour_of_fate (fate);
      draw_cells (&pen, turnover->cells[fate]);
      RW_FOREACH_INDEX (turnover->nodes[fate], node)
        draw_flat_cell (&pen, RW_CELL_POINT, &node, 1);
    }
  return pen.drawing;
}
