#include "ui/mesh/rw-mesh-sketch.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "render/rw-snap-sign.h"

#define SIZED_COLOUR rw_colour (0x00a060, 0.55)
#define GROUPED_COLOUR rw_colour (0x9141ac, 0.55)

struct RwMeshSketch
{
  const RwCad *cad;
  const GArray *pieces, *faults;
  RwBoxTree *piece_tree, *triangle_tree;
  RwVec3 centre;
};

typedef struct
{
  const RwMeshSketch *sketch;
  RwVec3 p;
} Query;

static const RwEdgePiece *
piece_at (const RwMeshSketch *sketch, int piece)
{
  return &g_array_index (sketch->pieces, RwEdgePiece, piece);
}

RwMeshSketch *
rw_mesh_sketch_new (const RwForecast *forecast)
{
  const RwCad *cad = forecast->adaptation->cad;
  RwMeshSketch *sketch = g_new (RwMeshSketch, 1);
  *sketch = (RwMeshSketch){ cad, forecast->adaptation->pieces, forecast->faults,
                            .centre = rw_box_centre (rw_cad_bounds (cad)) };
  int n_pieces = (int) sketch->pieces->len, n_triangles = (int) cad->triangles->len;
  g_autofree RwBox *boxes = g_new (RwBox, MAX (n_pieces, n_triangles));
  for (int i = 0; i < n_pieces; i++)
    {
      boxes[i].low = boxes[i].high = piece_at (sketch, i)->ends[0];
      rw_box_add (&boxes[i], piece_at (sketch, i)->ends[1]);
    }
  sketch->piece_tree = rw_box_tree_new (boxes, n_pieces);
  for (int i = 0; i < n_triangles; i++)
    boxes[i] = rw_cad_triangle_box (cad, i);
  sketch->triangle_tree = rw_box_tree_new (boxes, n_triangles);
  return sketch;
}

void
rw_mesh_sketch_free (RwMeshSketch *sketch)
{
  rw_box_tree_free (sketch->piece_tree);
  rw_box_tree_free (sketch->triangle_tree);
  g_free (sketch);
}

static double
distance_to_piece (int index, gpointer data)
{
  const Query *query = data;
  const RwEdgePiece *piece = piece_at (query->sketch, index);
  if (piece->edge == RW_NONE)
    return INFINITY;
  return rw_distance (query->p, rw_segment_closest (piece->ends[0], piece->ends[1], query->p));
}

static double
distance_to_triangle (int triangle, gpointer data)
{
  const Query *query = data;
  RwVec3 corners[3];
  rw_cad_corners (query->sketch->cad, triangle, corners);
  return rw_distance (query->p, rw_triangle_closest (corners, query->p, NULL));
}

const RwEdgePiece *
rw_mesh_sketch_find_piece (const RwMeshSketch *sketch, RwVec3 p, double reach)
{
  Query query = { sketch, p };
  int piece = rw_box_tree_nearest (sketch->piece_tree, p, distance_to_piece, &query);
  return piece >= 0 && distance_to_piece (piece, &query) <= reach ? piece_at (sketch, piece) : NULL;
}

int
rw_mesh_sketch_resolve (const RwMeshSketch *sketch, const RwWish *wish)
{
  if (wish->kind < RW_WISH_SIZE)
    {
      const RwEdgePiece *piece = rw_mesh_sketch_find_piece (sketch, wish->at, INFINITY);
      return piece != NULL ? piece->edge : RW_NONE;
    }
  int triangle = rw_box_tree_nearest (sketch->triangle_tree, wish->at, distance_to_triangle,
                                      &(Query){ sketch, wish->at });
  return triangle >= 0 ? rw_cad_triangle (sketch->cad, triangle)->face : RW_NONE;
}

/* A little off the face, since the model on show has other triangles. */
static void
draw_face (const RwMeshSketch *sketch, int index, RwColour colour, RwDrawing *drawing)
{
  const RwCadFace *face = rw_cad_face (sketch->cad, index);
  for (int i = face->first_triangle; i < face->first_triangle + face->n_triangles; i++)
    {
      RwVec3 p[3];
      rw_cad_corners (sketch->cad, i, p);
      RwVec3 lift = rw_scale (rw_unit (rw_triangle_normal (p[0], p[1], p[2])),
                              face->kind == RW_SURFACE_PLANE ? sketch->cad->distance / 10
                                                             : sketch->cad->distance);
      rw_drawing_add_triangle (drawing, rw_add (p[0], lift), rw_add (p[1], lift),
                               rw_add (p[2], lift), colour);
    }
}

RwDrawing *
rw_mesh_sketch_draw (const RwMeshSketch *sketch, const GArray *wishes, RwDepth depth)
{
  RwDrawing *drawing = rw_drawing_new (sketch->centre, depth);
  g_autofree guint8 *is_wished = g_new0 (guint8, sketch->cad->edges->len);
  for (guint i = 0; i < wishes->len; i++)
    {
      const RwWish *wish = &g_array_index (wishes, RwWish, i);
      int item = rw_mesh_sketch_resolve (sketch, wish);
      if (item != RW_NONE && wish->kind < RW_WISH_SIZE)
        is_wished[item] = TRUE;
      else if (item != RW_NONE)
        draw_face (sketch, item, wish->kind == RW_WISH_SIZE ? SIZED_COLOUR : GROUPED_COLOUR,
                   drawing);
    }
  const RwColour colours[] = { [RW_EDGE_KEPT] = RW_COLOUR_KEPT,
                               [RW_EDGE_LOCKED] = RW_COLOUR_LOCKED,
                               [RW_EDGE_DELETED] = RW_COLOUR_DELETED };
  for (int i = 0; i < (int) sketch->pieces->len; i++)
    {
      const RwEdgePiece *piece = piece_at (sketch, i);
      rw_drawing_add_line (drawing, piece->ends[0], piece->ends[1],
                           piece->edge != RW_NONE && is_wished[piece->edge] ? 5 : 2.5,
                           colours[piece->fate]);
    }
  return drawing;
}

RwDrawing *
rw_mesh_sketch_draw_aim (const RwMeshSketch *sketch, const RwWish *wish)
{
  gboolean is_edge = wish->kind < RW_WISH_SIZE;
  RwDrawing *drawing =
      rw_drawing_new (sketch->centre, is_edge ? RW_DEPTH_ON_TOP : RW_DEPTH_THROUGH);
  RwColour colour = RW_COLOUR_AIMED;
  int item = rw_mesh_sketch_resolve (sketch, wish);
  for (int i = 0; is_edge && i < (int) sketch->pieces->len; i++)
    if (piece_at (sketch, i)->edge == item)
      rw_drawing_add_line (drawing, piece_at (sketch, i)->ends[0], piece_at (sketch, i)->ends[1], 5,
                           colour);
  colour.alpha /= 3;
  if (!is_edge && item != RW_NONE)
    draw_face (sketch, item, colour, drawing);
  return drawing;
}

RwDrawing *
rw_mesh_sketch_draw_faults (const RwMeshSketch *sketch, gboolean rims_matter)
{
  RwDrawing *drawing = rw_drawing_new (sketch->centre, RW_DEPTH_ON_TOP);
  for (guint i = 0; i < sketch->faults->len; i++)
    {
      const RwCadFault *fault = &g_array_index (sketch->faults, RwCadFault, i);
      const RwVec3 *ends = (const RwVec3 *) fault->lines->data;
      if (fault->kind == RW_CAD_FAULT_OPEN && !rims_matter)
        continue;
      for (guint k = 0; k < fault->lines->len; k += 2)
        rw_drawing_add_line (drawing, ends[k], ends[k + 1], 4, RW_COLOUR_FAULT);
      rw_drawing_add_dot (drawing, fault->at, 12, RW_COLOUR_FAULT);
    }
  return drawing;
}
