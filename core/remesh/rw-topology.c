#include "core/remesh/rw-topology.h"

const guint8 rw_simplex_edges[6][2] = {
  { 0, 1 }, { 1, 2 }, { 2, 0 }, { 0, 3 }, { 1, 3 }, { 2, 3 }
};

void
rw_simplex_facet (const RwSimplex *simplex, int corner, int facet[3])
{
  static const guint8 faces[4][3] = { { 1, 2, 3 }, { 0, 3, 2 }, { 0, 1, 3 }, { 0, 2, 1 } };
  for (int i = 0; i < 3; i++)
    facet[i] = simplex->dimension == 3 ? simplex->v[faces[corner][i]]
               : i < 2                 ? simplex->v[(corner + 1 + i) % 3]
                                       : RW_NONE;
}

gboolean
rw_same_turn (const int *a, const int *b, int n)
{
  if (n == 2)
    return a[0] == b[0];
  return a[0] == b[0] ? a[1] == b[1] : a[0] == b[1] ? a[1] == b[2] : a[1] == b[0];
}

/* Puts first the vertex with the shortest list, and the other one or two after it. */
static inline const RwIncidence *
shortest_list (const RwComplex *complex, int dimension, const int *vertices, int n_vertices,
               int others[2])
{
  int best = 0;
  for (int i = 1; i < n_vertices; i++)
    if (rw_incidence (complex, vertices[i], dimension)->count
        < rw_incidence (complex, vertices[best], dimension)->count)
      best = i;
  others[0] = vertices[best == 0];
  others[1] = n_vertices == 3 ? vertices[best == 2 ? 1 : 2] : others[0];
  return rw_incidence (complex, vertices[best], dimension);
}

int
rw_find_holder (const RwComplex *complex, int dimension, const int *vertices, int n_vertices,
                int except)
{
  int others[2];
  const RwIncidence *list = shortest_list (complex, dimension, vertices, n_vertices, others);
  for (int i = 0; i < list->count; i++)
    {
      const RwSimplex *simplex = &complex->simplices[list->items[i]];
      if (rw_simplex_has (simplex, others[0]) & rw_simplex_has (simplex, others[1])
          & (list->items[i] != except))
        return list->items[i];
    }
  return RW_NONE;
}

void
rw_list_holders (const RwComplex *complex, int dimension, const int *vertices, int n_vertices,
                 RwList *found)
{
  int others[2], count = 0;
  const RwIncidence *list = shortest_list (complex, dimension, vertices, n_vertices, others);
  for (int i = 0; i < list->count && count < RW_LIST_ROOM; i++)
    {
      const RwSimplex *simplex = &complex->simplices[list->items[i]];
      found->items[count] = list->items[i];
      count += rw_simplex_has (simplex, others[0]) & rw_simplex_has (simplex, others[1]);
    }
  found->count = count;
}

void
rw_find_sides (const RwComplex *complex, const int *facet, int n_vertices, int sides[2])
{
  RwList holders;
  rw_list_holders (complex, n_vertices, facet, n_vertices, &holders);
  sides[RW_BEHIND] = sides[RW_AHEAD] = RW_NONE;
  for (int i = 0; i < holders.count; i++)
    {
      const RwSimplex *holder = &complex->simplices[holders.items[i]];
      if (!holder->body)
        continue;
      int own[3];
      rw_simplex_facet (holder, rw_simplex_opposite (holder, facet), own);
      int side = rw_same_turn (own, facet, n_vertices) ? RW_BEHIND : RW_AHEAD;
      /* Neighbours in a shell may be turned against each other. */
      sides[sides[side] == RW_NONE ? side : !side] = holders.items[i];
    }
}

gboolean
rw_edge_is_plain (const RwComplex *complex, int a, int b)
{
  RwList triangles;
  rw_list_holders (complex, 2, (const int[]){ a, b }, 2, &triangles);
  return triangles.count == 2
         && complex->simplices[triangles.items[0]].tag
                == complex->simplices[triangles.items[1]].tag;
}

void
rw_edge_surfaces (const RwComplex *complex, int a, int b, int surfaces[2])
{
  RwList triangles = { 0 };
  RwVec3 normals[RW_LIST_ROOM];
  double least = INFINITY;
  rw_list_holders (complex, 2, (const int[]){ a, b }, 2, &triangles);
  surfaces[0] =
      triangles.count > 0 ? rw_tag_of (complex, triangles.items[0])->surfaces[0] : RW_NONE;
  surfaces[1] = RW_NONE;
  for (int i = 0; i < triangles.count; i++)
    {
      int surface = rw_tag_of (complex, triangles.items[i])->surfaces[0];
      rw_surface_distance (rw_complex_surface (complex, surface), rw_position (complex, a),
                           &normals[i]);
      for (int j = 0; j < i; j++)
        {
          int other = rw_tag_of (complex, triangles.items[j])->surfaces[0];
          /* The margin makes the choice the same along a chain, where two pairs are as good. */
          double cosine = fabs (rw_dot (normals[i], normals[j])) + 1e-6 * (surface + other);
          if (other != surface && cosine < least)
            {
              least = cosine;
              surfaces[0] = MIN (surface, other);
              surfaces[1] = MAX (surface, other);
            }
        }
    }
}

gboolean
rw_edge_is_frozen (const RwComplex *complex, int a, int b)
{
  int edge = rw_find_on_edge (complex, 1, a, b);
  return edge != RW_NONE && rw_tag_of (complex, edge)->frozen;
}

gboolean
rw_vertex_is_on_front (const RwComplex *complex, int vertex)
{
  RW_FOREACH_INCIDENT (complex, vertex, 1, edge)
    if (rw_tag_of (complex, edge)->front)
      return TRUE;
  return FALSE;
}

void
rw_list_neighbours (RwComplex *complex, int vertex, RwList *found)
{
  guint32 stamp = complex->vertices[vertex].stamp = rw_complex_new_stamp (complex);
  found->count = 0;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      for (int i = 0; i <= dimension && found->count < RW_LIST_ROOM; i++)
        {
          int other = complex->simplices[s].v[i];
          found->items[found->count] = other;
          found->count += complex->vertices[other].stamp != stamp;
          complex->vertices[other].stamp = stamp;
        }
}

gboolean
rw_simplex_is_new (const RwComplex *complex, int simplex)
{
  if (simplex >= complex->n_original)
    return TRUE;
  for (int i = 0; i <= complex->simplices[simplex].dimension; i++)
    if (rw_vertex_is_new (complex, complex->simplices[simplex].v[i]))
      return TRUE;
  return FALSE;
}

double
rw_vertex_quality (const RwComplex *complex, int vertex)
{
  float worst = 1;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      worst = MIN (worst, complex->simplices[s].quality);
  return worst;
}

RwVec3
rw_simplex_centre (const RwComplex *complex, const RwSimplex *simplex)
{
  RwVec3 centre = rw_position (complex, simplex->v[0]);
  for (int i = 1; i <= simplex->dimension; i++)
    centre = rw_lerp (centre, rw_position (complex, simplex->v[i]), 1.0 / (i + 1));
  return centre;
}

double
rw_simplex_longest_edge (const RwComplex *complex, const RwSimplex *simplex)
{
  double longest = 0;
  for (int i = 0; i < rw_simplex_n_edges (simplex); i++)
    {
      double length = rw_distance2 (rw_position (complex, simplex->v[rw_simplex_edges[i][0]]),
                                    rw_position (complex, simplex->v[rw_simplex_edges[i][1]]));
      longest = MAX (longest, length);
    }
  return sqrt (longest);
}
