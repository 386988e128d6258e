#include "core/ops/simplify/rw-loosen.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-topology.h"

/* A group's border that turns by more has a corner. */
#define CORNER_TURN (33 * G_PI / 180)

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
must_keep (const RwLoosening *loosening, const RwShapes *shapes, int edge)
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
  int first = loosening->old_surfaces[pair[0]], second = loosening->old_surfaces[pair[1]];
  return first != second && loosening->faces[first].standing > 0
         && loosening->faces[second].standing > 0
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

static void
describe_vertex (RwLoosening *loosening, int vertex)
{
  RwComplex *complex = loosening->complex;
  RW_FOREACH_INCIDENT (complex, vertex, 2, s)
    loosening->standings[vertex] =
        fmaxf (loosening->standings[vertex],
               (float) loosening->faces[loosening->old_surfaces[s]].standing);
  g_array_append_vals (loosening->stars, rw_incidence (complex, vertex, 2)->items,
                       rw_incidence (complex, vertex, 2)->count);
  g_array_append_val (loosening->star_starts, loosening->stars->len);
  /* A crack's front keeps its nodes, as the stress there needs them. */
  if (loosening->radii[vertex] == 0 || is_group_corner (complex, vertex)
      || rw_vertex_is_on_front (complex, vertex))
    complex->vertices[vertex].pinned = TRUE;
}

/* Of twins, the least. */
static double
find_radius (const RwZone *zone, const double *radii, int vertex)
{
  double radius = INFINITY;
  for (RwIndex node = rw_index_at (zone->nodes, vertex); node != RW_NONE;
       node = rw_zone_next_twin (zone, node))
    radius = fmin (radius, radii[node]);
  return radius;
}

RwLoosening *
rw_loosen (RwExtract *extract, const double *radii)
{
  RwComplex *complex = extract->complex;
  RwLoosening *loosening = g_new (RwLoosening, 1);
  int room = 2 * complex->n_vertices + 1;
  *loosening = (RwLoosening){ .complex = complex,
                              .old_tags = g_new0 (int, complex->n_simplices + 1),
                              .old_surfaces = g_new0 (int, complex->n_simplices + 1),
                              .kept_edges = rw_indices_new (),
                              .dropped_edges = rw_indices_new (),
                              .n_original = complex->n_vertices,
                              .vertex_room = room,
                              .radii = g_new0 (double, room),
                              .standings = g_new0 (float, room),
                              .star_starts = rw_indices_new (),
                              .stars = rw_indices_new () };
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    loosening->radii[vertex] = find_radius (extract->zone, radii, vertex);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      loosening->old_tags[s] = complex->simplices[s].tag;
      loosening->old_surfaces[s] = rw_tag_of (complex, s)->surfaces[0];
      if (is_facet (complex, s))
        strip (complex, s);
    }

  loosening->faces = rw_rank_faces (complex, loosening->old_surfaces, loosening->radii);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 1 && is_facet (complex, s))
      g_array_append_val (must_keep (loosening, extract->shapes, s) ? loosening->kept_edges
                                                                    : loosening->dropped_edges,
                          s);
  RW_FOREACH_INDEX (loosening->dropped_edges, s)
    rw_complex_remove (complex, s);
  g_array_append_val (loosening->star_starts, loosening->stars->len);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    describe_vertex (loosening, vertex);
  return loosening;
}

void
rw_loosening_free (RwLoosening *loosening)
{
  g_free (loosening->old_tags);
  g_free (loosening->old_surfaces);
  g_array_unref (loosening->kept_edges);
  g_array_unref (loosening->dropped_edges);
  g_free (loosening->faces);
  g_free (loosening->radii);
  g_free (loosening->standings);
  g_array_unref (loosening->star_starts);
  g_array_unref (loosening->stars);
  g_free (loosening);
}

int
rw_loosening_add_stand_in (RwLoosening *loosening, int vertex, int like, RwVec3 p)
{
  RwComplex *complex = loosening->complex;
  int added = rw_complex_add_vertex (
      complex, rw_place_at (complex, p, complex->vertices[vertex].at.old_size));
  g_assert (added < loosening->vertex_room && added + 1 == (int) loosening->star_starts->len);
  loosening->radii[added] = loosening->radii[vertex];
  loosening->standings[added] = loosening->standings[like];
  RW_FOREACH_OLD_TRIANGLE (loosening, like, s)
  g_array_append_val (loosening->stars, s);
  g_array_append_val (loosening->star_starts, loosening->stars->len);
  return added;
}

void
rw_loosening_drop_stand_in (RwLoosening *loosening)
{
  rw_complex_drop_vertex (loosening->complex);
  g_array_set_size (loosening->star_starts, loosening->complex->n_vertices + 1);
  g_array_set_size (loosening->stars,
                    rw_index_at (loosening->star_starts, loosening->complex->n_vertices));
}

gboolean
rw_loosening_was_on (const RwLoosening *loosening, int vertex, int surface)
{
  RW_FOREACH_OLD_TRIANGLE (loosening, vertex, s)
  if (loosening->old_surfaces[s] == surface)
    return TRUE;
  return FALSE;
}
