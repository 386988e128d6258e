#include "core/ops/simplify/rw-loosen.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-topology.h"

/* A group's border that turns by more has a corner. */
#define CORNER_TURN (33 * G_PI / 180)

typedef struct
{
  double area, perimeter;
  double room; /* The envelope's radius, summed over the area. */
} Face;

typedef struct
{
  const RwLoosening *loosening;
  int tag;
  RwVec3 p;
} Query;

static int
old_surface (const RwLoosening *loosening, int s)
{
  return rw_tag (loosening->complex, loosening->old_tags[s])->surfaces[0];
}

static void
measure_triangle (const RwLoosening *loosening, int s, const double *radii, Face *face)
{
  const RwComplex *complex = loosening->complex;
  const int *v = complex->simplices[s].v;
  double area =
      rw_length (rw_triangle_normal (rw_position (complex, v[0]), rw_position (complex, v[1]),
                                     rw_position (complex, v[2])))
      / 2;
  face->area += area;
  for (int i = 0; i < 3; i++)
    {
      const int ends[] = { v[i], v[(i + 1) % 3] };
      RwList holders;
      int n_alike = 0;
      rw_list_holders (complex, 2, ends, 2, &holders);
      for (int j = 0; j < holders.count; j++)
        n_alike += old_surface (loosening, holders.items[j]) == old_surface (loosening, s);
      face->perimeter += n_alike == 1 ? rw_edge_length (complex, ends[0], ends[1]) : 0;
      face->room += area * radii[v[i]] / 3;
    }
}

/* By surface: its area if it is wide, else 0. */
static double *
find_wide_faces (const RwLoosening *loosening, const double *radii)
{
  const RwComplex *complex = loosening->complex;
  g_autofree Face *faces = g_new0 (Face, complex->surfaces->len + 1);
  double *areas = g_new0 (double, complex->surfaces->len + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2)
      measure_triangle (loosening, s, radii, &faces[old_surface (loosening, s)]);
  /* A strip's width is twice its area over its perimeter. */
  for (guint i = 0; i < complex->surfaces->len; i++)
    areas[i] =
        2 * faces[i].area * faces[i].area > faces[i].room * faces[i].perimeter ? faces[i].area : 0;
  return areas;
}

/* Triangles that are to merge must turn alike: out of the material, or out of the one of lower tag.
 */
static gboolean
must_turn (const RwComplex *complex, const RwSimplex *facet, RwTag tag)
{
  int sides[2];
  if (facet->body)
    return FALSE;
  if (facet->dimension == 1)
    return rw_tag_normalise (&tag);
  rw_find_sides (complex, facet->v, 3, sides);
  if (sides[RW_BEHIND] == RW_NONE || sides[RW_AHEAD] == RW_NONE)
    return sides[RW_BEHIND] == RW_NONE;
  int lead = complex->simplices[sides[RW_BEHIND]].tag - complex->simplices[sides[RW_AHEAD]].tag;
  /* Inside one material, the turn towards the old surface's normal is the best guess. */
  return lead != 0 ? lead > 0
                   : rw_tag_normalise (&tag)
                         || (rw_tag (complex, facet->tag)->facing < 0 && tag.n_riders == 0
                             && tag.regions[0] == tag.regions[1]);
}

static void
strip (RwComplex *complex, int s)
{
  RwSimplex *facet = &complex->simplices[s];
  RwTag tag = *rw_tag_of (complex, s);
  tag.surfaces[0] = tag.surfaces[1] = tag.curve = RW_NONE;
  tag.facing = 0;
  if (must_turn (complex, facet, tag))
    {
      int first = facet->v[0];
      facet->v[0] = facet->v[1];
      facet->v[1] = first;
      tag = rw_tag_turned (&tag);
    }
  rw_complex_retag (complex, s, &tag);
  rw_complex_rate (complex, facet);
}

static gboolean
runs_from (const RwSimplex *triangle, int a, int b)
{
  return triangle->v[(rw_simplex_corner (triangle, a) + 1) % 3] == b;
}

/* Whether something other than the shape changes at an edge, or lies on it. */
static gboolean
is_group_border (const RwComplex *complex, int edge)
{
  const RwTag *tag = rw_tag_of (complex, edge);
  const int *ends = complex->simplices[edge].v;
  RwList triangles;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  return tag->n_riders > 0 || tag->regions[0] != 0 || tag->regions[1] != 0 || tag->seam
         || tag->front || (triangles.count != 1 && !rw_edge_is_plain (complex, ends[0], ends[1]));
}

static gboolean
must_keep (const RwLoosening *loosening, const RwShapes *shapes, const double *wide, int edge)
{
  const RwComplex *complex = loosening->complex;
  const int *ends = complex->simplices[edge].v;
  RwList triangles;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  if (triangles.count != 2 || is_group_border (complex, edge))
    return TRUE;
  const int *pair = triangles.items;
  if (runs_from (&complex->simplices[pair[0]], ends[0], ends[1])
      == runs_from (&complex->simplices[pair[1]], ends[0], ends[1]))
    return TRUE;
  int first = old_surface (loosening, pair[0]), second = old_surface (loosening, pair[1]);
  return first != second && wide[first] > 0 && wide[second] > 0
         && rw_shapes_is_sharp (shapes, complex->vertices[ends[0]].at.node,
                                complex->vertices[ends[1]].at.node);
}

static gboolean
is_group_corner (const RwComplex *complex, int vertex)
{
  const RwIncidence *edges = rw_incidence (complex, vertex, 1);
  if (edges->count != 2 || !is_group_border (complex, edges->items[0]))
    return FALSE;
  RwVec3 ways[2];
  for (int i = 0; i < 2; i++)
    {
      const int *ends = complex->simplices[edges->items[i]].v;
      ways[i] =
          rw_sub (rw_position (complex, ends[ends[0] == vertex]), rw_position (complex, vertex));
    }
  return G_PI - rw_angle (ways[0], ways[1]) > CORNER_TURN;
}

static gboolean
is_facet (const RwComplex *complex, int s)
{
  return complex->simplices[s].dimension < 3 && !rw_tag_of (complex, s)->frozen;
}

RwLoosening *
rw_loosen (RwExtract *extract, const double *radii)
{
  RwComplex *complex = extract->complex;
  RwLoosening *loosening = g_new (RwLoosening, 1);
  *loosening = (RwLoosening){ complex, g_new0 (int, complex->n_simplices + 1), rw_indices_new (),
                              .standings = g_new0 (float, complex->n_vertices + 1) };
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      loosening->old_tags[s] = complex->simplices[s].tag;
      if (is_facet (complex, s))
        strip (complex, s);
    }

  g_autofree double *wide = find_wide_faces (loosening, radii);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 1 && is_facet (complex, s))
      {
        if (must_keep (loosening, extract->shapes, wide, s))
          g_array_append_val (loosening->old_edges, s);
        else
          rw_complex_remove (complex, s);
      }
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      RW_FOREACH_INCIDENT (complex, vertex, 2, s)
        loosening->standings[vertex] =
            fmaxf (loosening->standings[vertex], (float) wide[old_surface (loosening, s)]);
      /* A crack's front keeps its nodes, as the stress there needs them. */
      if (radii[vertex] == 0 || is_group_corner (complex, vertex)
          || rw_vertex_is_on_front (complex, vertex))
        complex->vertices[vertex].pinned = TRUE;
    }
  return loosening;
}

void
rw_loosening_free (RwLoosening *loosening)
{
  g_free (loosening->old_tags);
  g_array_unref (loosening->old_edges);
  g_free (loosening->standings);
  g_free (loosening);
}

/* From the true surface of the nearest old triangle. What is outside the envelope of that stays
 * where it is. */
static double
distance_to_old_skin (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const RwLoosening *loosening = data;
  double radius;
  int nearest = rw_envelope_nearest (loosening->envelope, p, &radius);
  double distance = rw_surface_distance (
      rw_complex_surface (loosening->complex, old_surface (loosening, nearest)), p, normal);
  return fabs (distance) <= 2 * radius ? distance : 0;
}

static double
distance_to_old_edge (int item, gpointer data)
{
  const Query *query = data;
  const RwComplex *complex = query->loosening->complex;
  const RwSimplex *edge = &complex->simplices[rw_index_at (query->loosening->old_edges, item)];
  return edge->tag == query->tag ? rw_facet_distance (complex, edge, query->p) : INFINITY;
}

static RwBoxTree *
index_old_edges (const RwLoosening *loosening)
{
  g_autofree RwBox *boxes = g_new (RwBox, loosening->old_edges->len + 1);
  RW_FOREACH_INDEX (loosening->old_edges, s)
    {
      boxes[s_rank] = rw_box_empty ();
      for (int i = 0; i < 2; i++)
        rw_box_add (&boxes[s_rank],
                    rw_position (loosening->complex, loosening->complex->simplices[s].v[i]));
    }
  return rw_box_tree_new (boxes, (int) loosening->old_edges->len);
}

static int
find_old_curve (const RwLoosening *loosening, const RwBoxTree *tree, int edge)
{
  const RwComplex *complex = loosening->complex;
  Query query = { loosening, complex->simplices[edge].tag,
                  rw_simplex_centre (complex, &complex->simplices[edge]) };
  int item = rw_box_tree_nearest (tree, query.p, distance_to_old_edge, &query);
  return rw_tag (complex, loosening->old_tags[rw_index_at (loosening->old_edges, item)])->curve;
}

void
rw_fasten (RwLoosening *loosening, const RwEnvelope *envelope)
{
  RwComplex *complex = loosening->complex;
  loosening->envelope = envelope;
  g_autoptr (RwBoxTree) tree = index_old_edges (loosening);
  g_autofree int *curves = g_new0 (int, complex->n_simplices + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 1 && is_facet (complex, s))
      curves[s] = find_old_curve (loosening, tree, s);

  /* The tool's one surface was added in time for this: curves point into the array. */
  g_array_index (complex->surfaces, RwSurface, complex->first_tool_surface) =
      (RwSurface){ RW_SURFACE_FREEFORM, .distance = distance_to_old_skin, .data = loosening };
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (is_facet (complex, s))
      {
        RwTag tag = *rw_tag_of (complex, s);
        if (tag.dimension == 1)
          tag.curve = curves[s];
        else
          tag.surfaces[0] = complex->first_tool_surface;
        rw_complex_retag (complex, s, &tag);
      }
}
