#pragma once

/* Questions about how a complex hangs together. */

#include "core/remesh/rw-complex.h"

/* The corners of each edge. A simplex of dimension d has the first d (d + 1) / 2. */
extern const guint8 rw_simplex_edges[6][2];

static inline int
rw_simplex_n_edges (const RwSimplex *simplex)
{
  return simplex->dimension * (simplex->dimension + 1) / 2;
}

/* The facet opposite a corner of a triangle or tetrahedron, facing outward. */
void rw_simplex_facet (const RwSimplex *simplex, int corner, int facet[3]);

/* The corner opposite a facet. */
static inline int
rw_simplex_opposite (const RwSimplex *simplex, const int *facet)
{
  int sum = 0;
  for (int i = 0; i <= simplex->dimension; i++)
    sum += simplex->v[i] - (i < simplex->dimension ? facet[i] : 0);
  return rw_simplex_corner (simplex, sum);
}

/* Whether two lists of the same two or three items have the same turn. */
gboolean rw_same_turn (const int *a, const int *b, int n);

/* A simplex of @dimension other than @except that has these two or three vertices, or RW_NONE. */
int rw_find_holder (const RwComplex *complex, int dimension, const int *vertices, int n_vertices,
                    int except);

/* All of them. */
void rw_list_holders (const RwComplex *complex, int dimension, const int *vertices, int n_vertices,
                      RwList *found);

static inline int
rw_find_on_edge (const RwComplex *complex, int dimension, int a, int b)
{
  return rw_find_holder (complex, dimension, (const int[]){ a, b }, 2, RW_NONE);
}

static inline gboolean
rw_edge_exists (const RwComplex *complex, int a, int b)
{
  return rw_find_on_edge (complex, 3, a, b) != RW_NONE
         || rw_find_on_edge (complex, 2, a, b) != RW_NONE;
}

/* The edge or triangle with just these vertices. */
static inline int
rw_find_simplex (const RwComplex *complex, const int *vertices, int n_vertices)
{
  return rw_find_holder (complex, n_vertices - 1, vertices, n_vertices, RW_NONE);
}

/* The bodies of one dimension more on each side of a facet, by RwFacetSide; RW_NONE for none. */
void rw_find_sides (const RwComplex *complex, const int *facet, int n_vertices, int sides[2]);

/* Whether an edge borders triangles of one tag on both sides, and no others. */
gboolean rw_edge_is_plain (const RwComplex *complex, int a, int b);

/* Of the surfaces that meet at an edge, the two that cross most squarely; RW_NONE where there are
 * fewer. */
void rw_edge_surfaces (const RwComplex *complex, int a, int b, int surfaces[2]);

gboolean rw_edge_is_frozen (const RwComplex *complex, int a, int b);
gboolean rw_vertex_is_on_front (const RwComplex *complex, int vertex);

/* The vertices that share a body with @vertex, each once. Uses the vertices' stamps. */
void rw_list_neighbours (RwComplex *complex, int vertex, RwList *found);

static inline gboolean
rw_vertex_is_new (const RwComplex *complex, int vertex)
{
  return complex->vertices[vertex].at.node == RW_NONE || complex->vertices[vertex].spoilt;
}

/* Made by the edit, or changed by the move of a vertex. */
gboolean rw_simplex_is_new (const RwComplex *complex, int simplex);

/* The least quality of the bodies around a vertex. */
double rw_vertex_quality (const RwComplex *complex, int vertex);

RwVec3 rw_simplex_centre (const RwComplex *complex, const RwSimplex *simplex);
double rw_simplex_longest_edge (const RwComplex *complex, const RwSimplex *simplex);

static inline double
rw_edge_length (const RwComplex *complex, int a, int b)
{
  return rw_distance (rw_position (complex, a), rw_position (complex, b));
}
