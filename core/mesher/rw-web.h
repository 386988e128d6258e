#pragma once

/* The mesher's working triangles. Any number may share an edge, as where solids touch. An edge that
 * must be kept is a *link* between its two vertices, and names the curve that it lies on. */

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-indices.h"

typedef struct
{
  int other;
  int curve;
  gboolean forward; /* The curve runs from this vertex to the other. */
} RwWebLink;

typedef struct
{
  RwVec3 xyz;
  double size;
  int *star; /* Its triangles. A vertex with none is gone. */
  int n_star, star_room;
  RwWebLink *links;
  int n_links;
  int corner;     /* RW_NONE, itself, or the corner that it is to merge into. */
  int hint;       /* A triangle of the reference near it, or RW_NONE. */
  guint8 locked;  /* It neither moves nor goes. */
  guint8 surplus; /* On a curve, but not one of the nodes that were spaced along it. */
  guint8 astray;  /* Not yet on its true curve or surface. */
} RwWebVertex;

typedef struct
{
  int v[3]; /* The first is RW_NONE once it is removed. */
  int face;
  int source;       /* The discrete model's triangle that it was cut from, or RW_NONE. */
  gboolean settled; /* No flip was worth making, and nothing has changed since. */
} RwWebTriangle;

typedef struct
{
  RwWebVertex *vertices;
  int n_vertices, vertex_room;
  RwWebTriangle *triangles;
  int n_triangles, triangle_room;
} RwWeb;

#define RW_MAX_WINGS 16

/* The triangles on one edge. */
typedef struct
{
  int count;
  int triangles[RW_MAX_WINGS];
} RwWings;

#define RW_FOREACH_TRIANGLE(web, t)                                                                \
  for (int t = rw_web_next (web, 0); (t) < (web)->n_triangles; (t) = rw_web_next (web, (t) + 1))

/* The star must not change meanwhile. */
#define RW_FOREACH_IN_STAR(web, vertex, t)                                                         \
  for (int t##_rank = 0, t; t##_rank < (web)->vertices[vertex].n_star                              \
                            && ((t) = (web)->vertices[vertex].star[t##_rank], TRUE);               \
       t##_rank++)

RwWeb *rw_web_new (void);
RwWeb *rw_web_copy (const RwWeb *web);
void rw_web_free (RwWeb *web);

int rw_web_add_vertex (RwWeb *web, RwVec3 xyz, double size);
int rw_web_add_triangle (RwWeb *web, RwWebTriangle triangle);
void rw_web_remove_triangle (RwWeb *web, int triangle);
void rw_web_replace_corner (RwWeb *web, int triangle, int old_vertex, int new_vertex);

void rw_web_link (RwWeb *web, int from, int to, int curve);
void rw_web_unlink (RwWeb *web, int a, int b);

RwWings rw_web_wings (const RwWeb *web, int a, int b);

/* Divides the edge's triangles and its link at a new vertex, which it returns. */
int rw_web_split (RwWeb *web, int a, int b, RwVec3 xyz);

/* Merges @from into @to, with its links. It checks nothing. */
void rw_web_merge (RwWeb *web, int from, int to);

/* A tree of the triangles, which are appended to @triangles in the order of its items. */
RwBoxTree *rw_web_index (const RwWeb *web, GArray *triangles);

/* Unit, or zero without area. */
RwVec3 rw_web_normal (const RwWeb *web, int triangle);

/* The mean of the normals round a vertex, by area. */
RwVec3 rw_web_vertex_normal (const RwWeb *web, int vertex);

/* Whether a wall or a slot lies between two vertices, and merging them would close it. With
 * @material, a slot does not count. */
gboolean rw_web_spans_wall (const RwWeb *web, int a, int b, gboolean material);

static inline int
rw_web_next (const RwWeb *web, int triangle)
{
  while (triangle < web->n_triangles && web->triangles[triangle].v[0] == RW_NONE)
    triangle++;
  return triangle;
}

static inline RwVec3
rw_web_point (const RwWeb *web, int vertex)
{
  return web->vertices[vertex].xyz;
}

static inline double
rw_web_length (const RwWeb *web, int a, int b)
{
  return rw_distance (rw_web_point (web, a), rw_web_point (web, b));
}

static inline void
rw_web_corners (const RwWeb *web, int triangle, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = rw_web_point (web, web->triangles[triangle].v[i]);
}

static inline RwBox
rw_web_box (const RwWeb *web, int triangle)
{
  RwVec3 corners[3];
  rw_web_corners (web, triangle, corners);
  return rw_box_around (corners, 3);
}

/* Twice the area long. */
static inline RwVec3
rw_web_area (const RwWeb *web, int triangle)
{
  const int *v = web->triangles[triangle].v;
  return rw_triangle_normal (rw_web_point (web, v[0]), rw_web_point (web, v[1]),
                             rw_web_point (web, v[2]));
}

static inline double
rw_web_quality (const RwWeb *web, int triangle)
{
  const int *v = web->triangles[triangle].v;
  return rw_triangle_quality (rw_web_point (web, v[0]), rw_web_point (web, v[1]),
                              rw_web_point (web, v[2]));
}

static inline gboolean
rw_web_has (const RwWeb *web, int triangle, int vertex)
{
  const int *v = web->triangles[triangle].v;
  return (v[0] == vertex) | (v[1] == vertex) | (v[2] == vertex);
}

/* The corner that follows @vertex. */
static inline int
rw_web_after (const RwWeb *web, int triangle, int vertex)
{
  const int *v = web->triangles[triangle].v;
  return v[0] == vertex ? v[1] : v[1] == vertex ? v[2] : v[0];
}

static inline int
rw_web_apex (const RwWeb *web, int triangle, int a, int b)
{
  const int *v = web->triangles[triangle].v;
  return v[0] ^ v[1] ^ v[2] ^ a ^ b;
}

/* A triangle on the edge other than @except, or RW_NONE. */
static inline int
rw_web_across (const RwWeb *web, int a, int b, int except)
{
  int near = web->vertices[a].n_star <= web->vertices[b].n_star ? a : b, far = a ^ b ^ near;
  RW_FOREACH_IN_STAR (web, near, t)
  if (t != except && rw_web_has (web, t, far))
    return t;
  return RW_NONE;
}

/* As @a has it, or NULL. */
static inline RwWebLink *
rw_web_find_link (const RwWeb *web, int a, int b)
{
  for (int i = 0; i < web->vertices[a].n_links; i++)
    if (web->vertices[a].links[i].other == b)
      return &web->vertices[a].links[i];
  return NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWeb, rw_web_free)
