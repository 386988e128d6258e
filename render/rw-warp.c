#include "render/rw-warp.h"

#include "core/geom/rw-point-table.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-basis.h"

/* A line's vertex goes with a facet that is this near, in the facet's sizes. */
#define ON_FACET 0.25

typedef struct
{
  const RwDrawnFacet *drawn;
  guint first_vertex;
  int places[4]; /* By corner, or RW_NONE. */
} Facet;

typedef struct
{
  guint vertex;
  int places[3];
  double weights[3];
} Tie;

/* What may move of one piece. */
typedef struct
{
  const RwPiece *piece;
  GArray *facets; /* Facet */
  GArray *ties;   /* Tie: of the vertices of lines. */
} Part;

struct RwWarp
{
  RwScene *scene;
  GArray *parts; /* Part, by piece. */
};

typedef struct
{
  const RwScene *scene;
  GHashTable *table;
  const RwVec3 *places;
  const RwPiece *piece;
  RwVec3 p;
  double distance;
  Tie tie;
} Search;

static int
find_place (const Search *search, const RwVec3 *p)
{
  const RwVec3 *found = g_hash_table_lookup (search->table, p);
  return found != NULL ? (int) (found - search->places) : RW_NONE;
}

static const RwVec3 *
points_of (const RwPiece *piece, const RwDrawnFacet *facet)
{
  return &g_array_index (piece->points, RwVec3, facet->first_point);
}

static void
find_facets (Part *part, const Search *search)
{
  guint n_vertices = 0;
  for (guint i = 0; i < part->piece->facets->len; i++)
    {
      Facet facet = { .drawn = &g_array_index (part->piece->facets, RwDrawnFacet, i),
                      .first_vertex = n_vertices };
      gboolean moves = FALSE;
      for (int j = 0; j < rw_cell_shapes[facet.drawn->kind].n_corners; j++)
        {
          facet.places[j] = find_place (search, points_of (part->piece, facet.drawn) + j);
          moves |= facet.places[j] != RW_NONE;
        }
      if (moves)
        g_array_append_val (part->facets, facet);
      RwPatchGrid grid;
      rw_patch_grid (facet.drawn->kind, facet.drawn->divisions, &grid);
      n_vertices += grid.n_places;
    }
}

static double
try_facet (int item, gpointer data)
{
  Search *search = data;
  const RwDrawnFacet *facet = &g_array_index (search->piece->facets, RwDrawnFacet, item);
  const RwVec3 *points = points_of (search->piece, facet);
  double least = INFINITY;
  for (int i = 2; i < rw_cell_shapes[facet->kind].n_corners; i++)
    {
      const RwVec3 corners[] = { points[0], points[i - 1], points[i] };
      double weights[3];
      double distance = rw_distance (rw_triangle_closest (corners, search->p, weights), search->p);
      least = fmin (least, distance);
      if (distance >= fmin (search->distance, ON_FACET * rw_distance (corners[0], corners[1])))
        continue;
      search->distance = distance;
      for (int j = 0; j < 3; j++)
        {
          search->tie.places[j] = find_place (search, &corners[j]);
          search->tie.weights[j] = weights[j];
        }
    }
  return least;
}

static double
try_piece (int item, gpointer data)
{
  Search *search = data;
  search->piece = search->scene->pieces->pdata[item];
  int facet = rw_box_tree_nearest (search->piece->tree, search->p, try_facet, search);
  return facet >= 0 ? try_facet (facet, search) : INFINITY;
}

static void
tie_lines (Part *part, Search *search)
{
  const RwDrawing *drawing = part->piece->drawing;
  for (guint i = 0; i < drawing->line_vertices->len; i++)
    {
      const float *p = g_array_index (drawing->line_vertices, RwLineVertex, i).position;
      search->p = rw_add (drawing->origin, rw_vec3 (p[0], p[1], p[2]));
      search->distance = INFINITY;
      search->tie = (Tie){ .vertex = i, .places = { RW_NONE, RW_NONE, RW_NONE } };
      rw_box_tree_nearest (search->scene->tree, search->p, try_piece, search);
      const int *places = search->tie.places;
      if (places[0] != RW_NONE || places[1] != RW_NONE || places[2] != RW_NONE)
        g_array_append_val (part->ties, search->tie);
    }
}

static void
clear_part (gpointer data)
{
  Part *part = data;
  g_array_unref (part->facets);
  g_array_unref (part->ties);
}

RwWarp *
rw_warp_new (RwScene *scene, const GArray *places)
{
  g_autoptr (GHashTable) table = rw_point_table_new ();
  for (guint i = 0; i < places->len; i++)
    g_hash_table_add (table, &g_array_index (places, RwVec3, i));
  Search search = { .scene = scene, .table = table, .places = (const RwVec3 *) places->data };

  RwWarp *warp = g_new (RwWarp, 1);
  *warp = (RwWarp){ rw_scene_ref (scene), g_array_new (FALSE, FALSE, sizeof (Part)) };
  g_array_set_clear_func (warp->parts, clear_part);
  for (guint i = 0; i < scene->pieces->len; i++)
    {
      Part part = { scene->pieces->pdata[i], g_array_new (FALSE, FALSE, sizeof (Facet)),
                    g_array_new (FALSE, FALSE, sizeof (Tie)) };
      find_facets (&part, &search);
      tie_lines (&part, &search);
      g_array_append_val (warp->parts, part);
    }
  return warp;
}

void
rw_warp_free (RwWarp *warp)
{
  if (warp == NULL)
    return;
  rw_scene_unref (warp->scene);
  g_array_unref (warp->parts);
  g_free (warp);
}

const RwScene *
rw_warp_scene (const RwWarp *warp)
{
  return warp->scene;
}

static RwVec3
mix_shifts (const RwVec3 *shifts, const int *places, const double *weights, int count)
{
  RwVec3 sum = { 0 };
  for (int i = 0; i < count; i++)
    if (places[i] != RW_NONE)
      sum = rw_add_scaled (sum, shifts[places[i]], weights[i]);
  return sum;
}

static void
shift_position (float position[3], RwVec3 shift)
{
  for (int axis = 0; axis < 3; axis++)
    position[axis] += (float) rw_component (shift, axis);
}

static RwVec3
shift_in_facet (const Facet *facet, const RwVec3 *shifts, RwFacePlace place)
{
  const RwCellShape *shape = &rw_cell_shapes[facet->drawn->kind];
  double weights[RW_MAX_CELL_NODES];
  rw_basis_evaluate (shape->linear, rw_vec3 (place.u, place.v, 0), weights);
  return mix_shifts (shifts, facet->places, weights, shape->n_corners);
}

static void
shift_facet (const RwPiece *piece, const Facet *facet, const RwVec3 *shifts, RwDrawing *drawing)
{
  RwFacePatch patch = rw_piece_patch (piece, facet->drawn);
  int n = rw_cell_shapes[patch.kind].n_corners;
  for (int i = 0; i < rw_cell_shapes[patch.kind].n_nodes; i++)
    {
      RwFacePlace place = i < 2 * n ? rw_patch_on_edge (patch.kind, i % n, i < n ? 0 : 0.5)
                                    : (RwFacePlace){ 0.5, 0.5 };
      patch.points[i] = rw_add (patch.points[i], shift_in_facet (facet, shifts, place));
    }

  RwPatchGrid grid;
  rw_patch_grid (patch.kind, facet->drawn->divisions, &grid);
  for (int i = 0; i < grid.n_places; i++)
    {
      RwFaceVertex *vertex =
          &g_array_index (drawing->face_vertices, RwFaceVertex, facet->first_vertex + i);
      RwVec3 normal = rw_patch_normal (&patch, grid.places[i]);
      shift_position (vertex->position, shift_in_facet (facet, shifts, grid.places[i]));
      for (int axis = 0; axis < 3; axis++)
        vertex->normal[axis] = (gint8) lround (G_MAXINT8 * rw_component (normal, axis));
    }
}

static RwDrawing *
draw_part (const Part *part, const RwVec3 *shifts)
{
  RwDrawing *rest = part->piece->drawing;
  if (part->facets->len == 0 && part->ties->len == 0)
    return rw_drawing_ref (rest);
  RwDrawing *drawing = rw_drawing_new (rest->origin, rest->depth);
  g_array_append_vals (drawing->face_vertices, rest->face_vertices->data, rest->face_vertices->len);
  g_array_append_vals (drawing->triangles, rest->triangles->data, rest->triangles->len);
  g_array_append_vals (drawing->line_vertices, rest->line_vertices->data, rest->line_vertices->len);
  for (guint i = 0; i < part->facets->len; i++)
    shift_facet (part->piece, &g_array_index (part->facets, Facet, i), shifts, drawing);
  for (guint i = 0; i < part->ties->len; i++)
    {
      const Tie *tie = &g_array_index (part->ties, Tie, i);
      shift_position (g_array_index (drawing->line_vertices, RwLineVertex, tie->vertex).position,
                      mix_shifts (shifts, tie->places, tie->weights, 3));
    }
  return drawing;
}

RwDrawing *
rw_warp_draw (const RwWarp *warp, const RwVec3 *shifts)
{
  RwDrawing *drawing = rw_drawing_new (warp->scene->drawing->origin, warp->scene->drawing->depth);
  for (guint i = 0; i < warp->parts->len; i++)
    {
      g_autoptr (RwDrawing) part = draw_part (&g_array_index (warp->parts, Part, i), shifts);
      rw_drawing_add_part (drawing, part);
    }
  return drawing;
}
