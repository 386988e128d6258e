#include "core/remesh/rw-imprint.h"

#include "core/remesh/rw-local.h"
#include "core/remesh/rw-probe.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-topology.h"

/* A vertex is moved onto the surface where that cuts one of its edges within this share. */
#define SNAP_SHARE 0.45

typedef struct
{
  RwComplex *complex;
  int index; /* Among the complex's surfaces. */
  const RwSurface *surface;
  int n_heights;
  double *heights; /* By vertex: the signed distance, and just 0 on the surface. NAN for those not
                      taken. */
} Imprint;

static double
height (const Imprint *imprint, int vertex)
{
  return vertex < imprint->n_heights ? imprint->heights[vertex] : 0;
}
static gboolean
crosses (const Imprint *imprint, int a, int b)
{
  return height (imprint, a) * height (imprint, b) < 0;
}

static gboolean
all_on_surface (const Imprint *imprint, const int *vertices, int n_vertices, int except)
{
  for (int i = 0; i < n_vertices; i++)
    if (vertices[i] != except && height (imprint, vertices[i]) != 0)
      return FALSE;
  return TRUE;
}

void
rw_take_candidates (RwComplex *complex)
{
  const RwTool *tool = complex->tool;
  g_autofree double *distances = g_new (double, complex->n_vertices + 1);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    distances[vertex] = rw_tool_distance (tool, rw_position (complex, vertex));
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex *body = &complex->simplices[s];
      double nearest = INFINITY;
      for (int i = 0; i <= body->dimension; i++)
        nearest = MIN (nearest, distances[body->v[i]]);
      body->taken =
          body->body && (nearest < 0 || nearest < 0.7 * rw_simplex_longest_edge (complex, body));
    }
}

/* A vertex that all but touches the surface counts as on it even where it cannot move there: a gap
 * so thin cannot be meshed, and is mostly the rounding of a file. */
static double
measure_vertex (Imprint *imprint, int vertex)
{
  RwPlace at = imprint->complex->vertices[vertex].at;
  double distance = rw_surface_distance (imprint->surface, at.xyz, NULL);
  if (fabs (distance) >= RW_TOUCH_TOLERANCE * at.size)
    return distance;
  if (fabs (distance) > 1e-9 * at.size
      && rw_find_snap_target (imprint->complex, vertex, imprint->surface, &at))
    rw_move_vertex (imprint->complex, vertex, at, (RwDemand){ 0.5, 0.1 });
  return 0;
}

static void
measure (Imprint *imprint)
{
  RwComplex *complex = imprint->complex;
  imprint->n_heights = complex->n_vertices;
  imprint->heights = g_new (double, complex->n_vertices + 1);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    imprint->heights[vertex] = NAN;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int i = 0; i <= complex->simplices[s].dimension && complex->simplices[s].taken; i++)
      if (isnan (imprint->heights[complex->simplices[s].v[i]]))
        imprint->heights[complex->simplices[s].v[i]] =
            measure_vertex (imprint, complex->simplices[s].v[i]);
}

/* The far ends of a vertex's taken edges that cross the surface. */
static void
list_crossings (const Imprint *imprint, int vertex, RwList *found)
{
  RwComplex *complex = imprint->complex;
  guint32 seen = rw_complex_new_stamp (complex);
  found->count = 0;
  for (int dimension = 1; dimension <= 3 && fabs (height (imprint, vertex)) > 0; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      for (int i = 0; i <= dimension && complex->simplices[s].taken && found->count < RW_LIST_ROOM;
           i++)
        {
          int other = complex->simplices[s].v[i];
          if (!crosses (imprint, vertex, other) || complex->vertices[other].stamp == seen)
            continue;
          complex->vertices[other].stamp = seen;
          rw_list_add (found, other);
        }
}

static double
share_to_surface (const Imprint *imprint, int from, int to)
{
  return height (imprint, from) / (height (imprint, from) - height (imprint, to));
}

static gboolean
find_crossing (const Imprint *imprint, RwCarrier carrier, int a, int b, RwPlace *at)
{
  return rw_find_crossing (imprint->complex, carrier, a, b, imprint->surface,
                           (const double[]){ height (imprint, a), height (imprint, b) }, at);
}

/* A simplex with all its vertices on the surface would be a sliver that belongs to neither side. */
static gboolean
would_flatten (const Imprint *imprint, int vertex)
{
  for (int dimension = 1; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (imprint->complex, vertex, dimension, s)
      if (all_on_surface (imprint, imprint->complex->simplices[s].v, dimension + 1, vertex))
        return TRUE;
  return FALSE;
}

static double
least_share (const Imprint *imprint, int vertex)
{
  RwList crossings;
  double least = 1;
  list_crossings (imprint, vertex, &crossings);
  for (int i = 0; i < crossings.count; i++)
    least = fmin (least, share_to_surface (imprint, vertex, crossings.items[i]));
  return least;
}

static void
snap (Imprint *imprint)
{
  RwComplex *complex = imprint->complex;
  g_autoptr (GArray) near = rw_ranking_new ();
  for (int vertex = 0; vertex < imprint->n_heights; vertex++)
    {
      double share = least_share (imprint, vertex);
      /* The less freedom, the sooner: the others can still give way afterwards. */
      if (share < SNAP_SHARE)
        rw_ranking_add (near, share + rw_vertex_carrier (complex, vertex).dimension, vertex, 0);
    }
  rw_ranking_sort (near);

  for (guint i = 0; i < near->len; i++)
    {
      int vertex = rw_ranked (near, i).a;
      double share = least_share (imprint, vertex);
      RwPlace to;
      /* A cut at that share would leave about that share of the quality. */
      if (share < SNAP_SHARE && !would_flatten (imprint, vertex)
          && rw_find_snap_target (complex, vertex, imprint->surface, &to)
          && rw_move_vertex (complex, vertex, to, (RwDemand){ 0.7 * share, 0.1 }))
        imprint->heights[vertex] = 0;
    }
}

static gboolean
meets_tool (const RwComplex *complex, const RwSimplex *simplex)
{
  RwVec3 corners[4];
  for (int i = 0; i < 4; i++)
    corners[i] = rw_position (complex, simplex->v[MIN (i, simplex->dimension)]);
  return rw_tool_touches (complex->tool, simplex->dimension == 3 ? RW_CELL_TET4 : RW_CELL_TRI3,
                          corners);
}

/* The imprint may stop short where it only overshoots the tool. FALSE where a part of the tool
 * would be lost. */
static gboolean
let_go_of_edge (RwComplex *complex, int a, int b)
{
  for (int dimension = 1; dimension <= 3; dimension++)
    {
      RwList holders;
      rw_list_holders (complex, dimension, (const int[]){ a, b }, 2, &holders);
      for (int i = 0; i < holders.count; i++)
        {
          RwSimplex *holder = &complex->simplices[holders.items[i]];
          if (holder->taken && meets_tool (complex, holder))
            return FALSE;
          holder->taken = FALSE;
        }
    }
  return TRUE;
}

static gboolean
split_crossing (const Imprint *imprint, int a, int b, GError **error)
{
  RwComplex *complex = imprint->complex;
  RwCarrier carrier = rw_edge_carrier (complex, a, b);
  RwPlace at = { 0 };
  if (carrier.dimension > 0 && find_crossing (imprint, carrier, a, b, &at)
      && rw_split_edge (complex, a, b, at, RW_DEMAND_VALID) != RW_NONE)
    return TRUE;

  /* The chord's crossing always has room. It moves to the true one once the slivers around it are
   * gone. */
  gboolean found = find_crossing (imprint, (RwCarrier){ 3, RW_NONE }, a, b, &at);
  at.astray = carrier.dimension < 3;
  if (found && carrier.dimension > 0
      && rw_split_edge (complex, a, b, at, RW_DEMAND_NONE) != RW_NONE)
    return TRUE;

  if (let_go_of_edge (complex, a, b))
    return TRUE;
  return rw_fail (error, RW_ERROR_FAILED,
                  "The tool crosses an edge that cannot be divided, at %g,%g,%g: a pinned mid-side "
                  "node, a beam or a frozen cell holds it",
                  at.xyz.x, at.xyz.y, at.xyz.z);
}

static gboolean
split_crossings (const Imprint *imprint, GError **error)
{
  g_autoptr (GArray) edges = rw_ranking_new ();
  for (int a = 0; a < imprint->n_heights; a++)
    {
      RwList crossings = { 0 };
      if (height (imprint, a) < 0)
        list_crossings (imprint, a, &crossings);
      /* Surfaces first, while the cells under them are still whole. */
      for (int i = 0; i < crossings.count; i++)
        {
          int b = crossings.items[i];
          rw_ranking_add (edges,
                          rw_edge_carrier (imprint->complex, a, b).dimension
                              + 1
                                    / (2
                                       + rw_edge_length (imprint->complex, a, b)
                                             / imprint->complex->vertices[a].at.size),
                          a, b);
        }
    }
  rw_ranking_sort (edges);
  for (guint i = 0; i < edges->len; i++)
    if (!split_crossing (imprint, rw_ranked (edges, i).a, rw_ranked (edges, i).b, error))
      return FALSE;
  return TRUE;
}

static gboolean
is_below (const Imprint *imprint, const RwSimplex *simplex)
{
  if (all_on_surface (imprint, simplex->v, simplex->dimension + 1, RW_NONE))
    return rw_surface_distance (imprint->surface, rw_simplex_centre (imprint->complex, simplex),
                                NULL)
               < -RW_TOUCH_TOLERANCE * imprint->complex->vertices[simplex->v[0]].at.size
           || simplex->dimension == 3;
  for (int i = 0; i <= simplex->dimension; i++)
    if (height (imprint, simplex->v[i]) > 0)
      return FALSE;
  return TRUE;
}

static int
add_facet (RwComplex *complex, const int *vertices, int n_vertices, const int surfaces[2])
{
  RwTag tag = rw_tag_blank (n_vertices - 1);
  tag.imprinted = TRUE;
  tag.facing = (gint8) (n_vertices == 3);
  tag.surfaces[0] = surfaces[0];
  tag.surfaces[1] = surfaces[1];
  RwSimplex facet = rw_complex_make (complex, rw_tags_intern (&complex->tags, &tag), vertices);
  return rw_complex_add (complex, &facet);
}

/* Whether the taken part ends at this facet: against a simplex that is not taken, or for a lip also
 * against none. */
static gboolean
ends_at (const RwComplex *complex, const RwSimplex *taken, const int *facet)
{
  RwList holders;
  rw_list_holders (complex, taken->dimension, facet, taken->dimension, &holders);
  for (int i = 0; i < holders.count; i++)
    if (!complex->simplices[holders.items[i]].taken)
      return TRUE;
  return !taken->body && holders.count == 1;
}

/* Appends to @border each facet on which the taken part now ends, keyed by the side that is taken.
 */
static void
add_border (const Imprint *imprint, GArray *border)
{
  RwComplex *complex = imprint->complex;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex simplex = complex->simplices[s];
      for (int corner = 0; corner <= simplex.dimension && simplex.taken && simplex.dimension > 1;
           corner++)
        {
          int facet[3], n = simplex.dimension;
          if (!all_on_surface (imprint, simplex.v, n + 1, simplex.v[corner]))
            continue;
          rw_simplex_facet (&simplex, corner, facet);
          if (!ends_at (complex, &simplex, facet))
            continue;
          int found = rw_find_simplex (complex, facet, n);
          if (found == RW_NONE)
            found = add_facet (
                complex, facet, n,
                (const int[]){ n == 3 ? imprint->index : rw_tag (complex, simplex.tag)->surfaces[0],
                               n == 3 ? RW_NONE : imprint->index });
          rw_ranking_add (border, 0, found,
                          rw_same_turn (complex->simplices[found].v, facet, n) ? RW_MINUS_BEHIND
                                                                               : RW_MINUS_AHEAD);
        }
    }
}

/* The curves in which the new triangles meet other surfaces. */
static void
add_rims (RwComplex *complex, int first)
{
  RW_FOREACH_SIMPLEX (complex, first, s)
    {
      RwSimplex triangle = complex->simplices[s];
      for (int i = 0; i < 3 && triangle.dimension == 2; i++)
        {
          const int ends[] = { triangle.v[i], triangle.v[(i + 1) % 3] };
          int surfaces[2];
          if (rw_find_simplex (complex, ends, 2) != RW_NONE
              || rw_edge_is_plain (complex, ends[0], ends[1]))
            continue;
          rw_edge_surfaces (complex, ends[0], ends[1], surfaces);
          if (surfaces[1] != RW_NONE)
            add_facet (complex, ends, 2, surfaces);
        }
    }
}

static gboolean
imprint_surface (RwComplex *complex, int tool_surface, GArray *border, GError **error)
{
  int index = complex->first_tool_surface + tool_surface;
  Imprint imprint = { .complex = complex,
                      .index = index,
                      .surface = rw_complex_surface (complex, index) };
  measure (&imprint);
  g_autofree double *heights = imprint.heights;
  snap (&imprint);
  if (!split_crossings (&imprint, error))
    return FALSE;

  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].taken && !is_below (&imprint, &complex->simplices[s]))
      complex->simplices[s].taken = FALSE;
  int first = complex->n_simplices;
  add_border (&imprint, border);
  add_rims (complex, first);
  return TRUE;
}

gboolean
rw_imprint (RwComplex *complex, int tool_surface, GError **error)
{
  g_autoptr (GArray) border = rw_ranking_new ();
  return imprint_surface (complex, tool_surface, border, error);
}

gboolean
rw_imprint_sheet (RwComplex *complex, GError **error)
{
  g_autoptr (GArray) border = rw_ranking_new ();
  if (!imprint_surface (complex, 0, border, error))
    return FALSE;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    complex->simplices[s].taken = FALSE;
  for (guint i = 0; i < border->len; i++)
    complex->simplices[rw_ranked (border, i).a].taken = (guint8) rw_ranked (border, i).b;
  return TRUE;
}
