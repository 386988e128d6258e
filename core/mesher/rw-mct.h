#pragma once

/* The mesh constraint topology (Foucault, 2007): faces that are sets of the discrete model's faces,
 * edges that are chains of its edges, and the vertices that a mesh must still have. Its operators
 * only regroup, and none destroys what is locked.
 *
 * The three hypergraphs are read off one web: a vertex's links are its edges, a link's triangles
 * its faces, and a vertex's triangles its faces. An edge with one face on both sides is interior to
 * it, and so is a vertex without links. */

#include "core/mesher/rw-part.h"
#include "core/mesher/rw-web.h"

typedef enum
{
  RW_MCT_ALIVE,
  RW_MCT_DELETED,
  RW_MCT_COLLAPSED, /* Its ends are one vertex. It stays linked until the mesh has merged them. */
  RW_MCT_ABSORBED,  /* Into another edge, which has its steps. */
} RwMctState;

/* Where a step of a chain lies in the discrete model. */
typedef struct
{
  int edge, segment;
} RwMctStep;

typedef struct
{
  GArray *vertices; /* Of the web: one more than steps. */
  GArray *steps;    /* RwMctStep */
  double length;
  int tag; /* The part's, or RW_NONE. */
  RwMctState state;
  gboolean locked;
  gboolean kept; /* By the user. */
} RwMctEdge;

typedef struct
{
  const RwPart *part;
  RwWeb *web;    /* It starts with the nodes, triangles and faces of the discrete model. */
  int *parents;  /* By face: one that it is united with, or itself. */
  GArray *edges; /* RwMctEdge. The first are those of the discrete model. */
} RwMct;

/* Locks what holds a group, and the borders of groups, materials and sheets. */
RwMct *rw_mct_new (const RwPart *part);
void rw_mct_free (RwMct *mct);

RwTopologyCount rw_mct_count (const RwMct *mct);

/* The lowest of the discrete model's faces that @face is united with. */
int rw_mct_face (const RwMct *mct, int face);

/* The point at a length along an edge. Returns its step, and in @share how far along that it is. */
int rw_mct_locate (const RwMct *mct, int edge, double length, double *share);
RwVec3 rw_mct_point (const RwMct *mct, int edge, double length);

/* The operators. Each says whether its conditions were met. */

/* Unites the faces on both sides. The ends stay. */
gboolean rw_mct_delete_edge (RwMct *mct, int edge);

/* A vertex with no edge, or with two, which become one. */
gboolean rw_mct_can_delete_vertex (const RwMct *mct, int vertex);
gboolean rw_mct_delete_vertex (RwMct *mct, int vertex);

/* Returns the new edge, which is the part past @length; RW_NONE if that is at an end. */
int rw_mct_split_edge (RwMct *mct, int edge, double length);

/* The end @survivor, 0 or 1, inherits the other's edges. */
gboolean rw_mct_collapse_edge (RwMct *mct, int edge, int survivor);

/* Pinches a face between two of its vertices. @from must be on nothing locked. */
gboolean rw_mct_merge_vertices (RwMct *mct, int from, int to);

static inline RwMctEdge *
rw_mct_edge (const RwMct *mct, int edge)
{
  return &g_array_index (mct->edges, RwMctEdge, edge);
}

static inline int
rw_mct_end (const RwMct *mct, int edge, int end)
{
  const GArray *vertices = rw_mct_edge (mct, edge)->vertices;
  return rw_index_at (vertices, end ? vertices->len - 1 : 0);
}

static inline gboolean
rw_mct_edge_is_free (const RwMct *mct, int index)
{
  const RwMctEdge *edge = rw_mct_edge (mct, index);
  return edge->state == RW_MCT_ALIVE && !edge->locked && !edge->kept;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMct, rw_mct_free)
