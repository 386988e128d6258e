#pragma once

/* A constrained Delaunay triangulation of a box of the plane. Points are rounded to a fine grid,
 * on which the tests of orientation are exact. */

#include "core/cad/rw-parametric.h"
#include "core/mesh/rw-indices.h"

/* Vertices below this are the corners of the frame around everything. */
#define RW_DELAUNAY_FRAME 4

/* Corners turn left, and side i is opposite corner i. */
typedef struct
{
  int vertices[3];
  int neighbours[3]; /* RW_NONE along the frame. */
  int segments[3];   /* The caller's number for a side that must stay, or RW_NONE. */
  int steps[3];      /* By how much the winding number is higher here than beyond the side. */
  int winding;       /* See rw_delaunay_wind. */
  gboolean seen;     /* The caller's mark, which any change of the triangle clears. */
} RwDelaunayTriangle;

typedef struct
{
  RwUv uv;
  gint64 x, y;
  int triangle; /* One of those around it. */
} RwDelaunayVertex;

typedef struct
{
  GArray *vertices;  /* RwDelaunayVertex */
  GArray *triangles; /* RwDelaunayTriangle */
  RwBox box;
  double aspect;   /* The length of a grid step in y, over one in x. */
  GArray *pending; /* Triangles whose sides may need flipping. */
} RwDelaunay;

/* What stands in a segment's way: one of the two is RW_NONE. */
typedef struct
{
  int segment, vertex;
} RwObstacle;

/* @scale has the length of a unit of x and of y. */
RwDelaunay *rw_delaunay_new (RwBox box, RwVec3 scale);
void rw_delaunay_free (RwDelaunay *plane);

/* The triangle that holds @uv, found by walking from the vertex @near. */
int rw_delaunay_locate (const RwDelaunay *plane, RwUv uv, int near);

/* Adds a vertex in the triangle that holds it. Returns the old vertex if there is one in that
 * place, and RW_NONE on a segment. */
int rw_delaunay_insert (RwDelaunay *plane, RwUv uv, int triangle);

/* Makes a side that stays. @step is how much higher the winding number is on its left. */
gboolean rw_delaunay_constrain (RwDelaunay *plane, int from, int to, int segment, int step,
                                RwObstacle *obstacle);

/* Restores the Delaunay property after the last segment, and sets the winding numbers. */
void rw_delaunay_wind (RwDelaunay *plane);

/* The vertex across a side that can be flipped, or RW_NONE. */
int rw_delaunay_flip_target (const RwDelaunay *plane, int triangle, int side);
void rw_delaunay_flip (RwDelaunay *plane, int triangle, int side);

static inline RwDelaunayTriangle *
rw_delaunay_triangle (const RwDelaunay *plane, int triangle)
{
  return &g_array_index (plane->triangles, RwDelaunayTriangle, triangle);
}
static inline RwDelaunayVertex *
rw_delaunay_vertex (const RwDelaunay *plane, int vertex)
{
  return &g_array_index (plane->vertices, RwDelaunayVertex, vertex);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDelaunay, rw_delaunay_free)
