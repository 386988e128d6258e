#pragma once

/* The engine's working copy of a zone: tetrahedra, triangles and edges over one set of vertices.
 *
 * Besides the material (the *bodies*), it holds only the triangles and edges that must be kept:
 * skin, borders, sharp edges. A shell is the same thing without tetrahedra. Three primitives change
 * it (add, remove, move), and a trial can take them back. Indices of simplices are never used
 * twice, so those from `n_original` on are new, and a list of them cannot go stale. */

#include "core/remesh/rw-tag.h"
#include "core/remesh/rw-tool.h"
#include "core/shapes/rw-curves.h"

typedef struct
{
  int *items;
  int count, capacity;
} RwIncidence;

typedef struct
{
  RwVec3 xyz;
  float size;     /* Wanted. */
  float old_size; /* That of the mesh before the edit. */
  RwIndex node;   /* The model's node, until the vertex moves. */
  guint8 astray;  /* Not yet on its true surface. */
} RwPlace;

typedef struct
{
  RwPlace at;
  RwIncidence around[3]; /* Edges, triangles, tetrahedra. A vertex with none is gone. */
  guint32 stamp;
  guint8 frozen;  /* Material outside the zone holds it. */
  guint8 pinned;  /* It neither moves nor merges. */
  guint8 spoilt;  /* Its cells count as new. */
  guint8 tip;     /* Of the new crack, in a shell. */
  guint8 quarter; /* The mid-side nodes next to it are quarter points. */
} RwVertex;

typedef struct
{
  int v[4]; /* RW_NONE past the last. */
  int tag;
  float quality; /* Q of a body; 1 for the rest. */
  float fit;     /* A triangle's cosine to its surface; 1 for the rest. */
  guint32 stamp;
  guint8 dimension;
  guint8 body;
  guint8 removed;
  guint8 taken; /* Within the tool, as far as it has been imprinted. */
} RwSimplex;

typedef struct
{
  RwVertex *vertices;
  int n_vertices, vertex_capacity;
  RwSimplex *simplices;
  int n_simplices, simplex_capacity;
  int n_original;

  RwTags tags;
  GArray *surfaces; /* RwSurface */
  RwCurves *curves;
  const RwTool *tool;
  int first_tool_surface;
  gboolean carved; /* The tool's volume is gone, and no vertex may enter it. */

  gboolean morphing; /* Stray vertices are on their way, and must not jump to their surfaces. */

  double leniency; /* The share by which mending lowers its aims. */

  guint32 stamp;
  GArray *journal; /* Of the running trial. */
  gboolean in_trial;
  double defect; /* The change, during the trial, of the sum of all defects. */
} RwComplex;

/* How far a vertex under way may be from its surface, in wanted sizes. */
#define RW_LONGEST_WAY 100

/* A short list on the stack. What does not fit is counted, so `count` may exceed the room. */
#define RW_LIST_ROOM 256
typedef struct
{
  int count;
  int items[RW_LIST_ROOM];
} RwList;

#define RW_FOREACH_SIMPLEX(complex, first, s)                                                      \
  for (int s = rw_complex_next (complex, first); (s) < (complex)->n_simplices;                     \
       (s) = rw_complex_next (complex, (s) + 1))

/* The vertex's list must not change meanwhile. */
#define RW_FOREACH_INCIDENT(complex, vertex, dimension, s)                                         \
  for (int s##_rank = 0, s;                                                                        \
       s##_rank < rw_incidence (complex, vertex, dimension)->count                                 \
       && ((s) = rw_incidence (complex, vertex, dimension)->items[s##_rank], TRUE);                \
       s##_rank++)

RwComplex *rw_complex_new (const RwTool *tool, int n_vertices, int n_bodies);
void rw_complex_free (RwComplex *complex);

int rw_complex_add_surface (RwComplex *complex, const RwSurface *surface);
void rw_complex_add_tool_surfaces (RwComplex *complex);
int rw_complex_add_vertex (RwComplex *complex, RwPlace at);

/* Takes back the last vertex, which nothing uses. */
void rw_complex_drop_vertex (RwComplex *complex);

/* A rated simplex that is not yet in the complex. */
RwSimplex rw_complex_make (const RwComplex *complex, int tag, const int *vertices);

/* Sets quality and fit from the vertices' places. */
void rw_complex_rate (const RwComplex *complex, RwSimplex *simplex);

/* Gives a simplex another tag in place. Not within a trial. */
void rw_complex_retag (RwComplex *complex, int simplex, const RwTag *tag);

int rw_complex_add (RwComplex *complex, const RwSimplex *simplex);
void rw_complex_remove (RwComplex *complex, int simplex);
void rw_complex_move (RwComplex *complex, int vertex, RwPlace to);

/* Zero for a sound body, and rising steeply as its quality falls. */
double rw_simplex_defect (const RwSimplex *simplex);

typedef struct
{
  int n_vertices, n_simplices;
} RwTrial;

/* Trials do not nest. The end keeps the changes if @keep, and returns that. */
RwTrial rw_complex_begin_trial (RwComplex *complex);
gboolean rw_complex_end_trial (RwComplex *complex, RwTrial trial, gboolean keep);

/* A value that no vertex or simplex is stamped with. */
static inline guint32
rw_complex_new_stamp (RwComplex *complex)
{
  return ++complex->stamp;
}

static inline const RwIncidence *
rw_incidence (const RwComplex *complex, int vertex, int dimension)
{
  return &complex->vertices[vertex].around[dimension - 1];
}
static inline RwVec3
rw_position (const RwComplex *complex, int vertex)
{
  return complex->vertices[vertex].at.xyz;
}
static inline const RwTag *
rw_tag (const RwComplex *complex, int tag)
{
  return g_ptr_array_index (complex->tags.tags, tag);
}
static inline const RwTag *
rw_tag_of (const RwComplex *complex, int simplex)
{
  return rw_tag (complex, complex->simplices[simplex].tag);
}
static inline const RwSurface *
rw_complex_surface (const RwComplex *complex, int surface)
{
  return &g_array_index (complex->surfaces, RwSurface, surface);
}

static inline int
rw_complex_next (const RwComplex *complex, int simplex)
{
  while (simplex < complex->n_simplices && complex->simplices[simplex].removed)
    simplex++;
  return simplex;
}

static inline gboolean
rw_vertex_is_under_way (const RwComplex *complex, int vertex)
{
  return complex->morphing && complex->vertices[vertex].at.astray;
}

static inline gboolean
rw_vertex_is_used (const RwComplex *complex, int vertex)
{
  return rw_incidence (complex, vertex, 3)->count > 0
         || rw_incidence (complex, vertex, 2)->count > 0;
}

static inline gboolean
rw_simplex_has (const RwSimplex *simplex, int vertex)
{
  /* The engine's hottest line, so all four are compared at once. */
  typedef int Corners __attribute__ ((vector_size (16)));
  typedef guint64 Halves __attribute__ ((vector_size (16)));
  Corners corners = { simplex->v[0], simplex->v[1], simplex->v[2], simplex->v[3] };
  Halves equal = (Halves) (corners == vertex);
  return (equal[0] | equal[1]) != 0;
}

static inline int
rw_simplex_corner (const RwSimplex *simplex, int vertex)
{
  return (simplex->v[1] == vertex) + 2 * (simplex->v[2] == vertex) + 3 * (simplex->v[3] == vertex);
}

static inline void
rw_list_add (RwList *list, int item)
{
  if (list->count < RW_LIST_ROOM)
    list->items[list->count] = item;
  list->count++;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwComplex, rw_complex_free)
