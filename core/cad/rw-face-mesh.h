#pragma once

/* The triangles of one face, on the points that the wireframe has for its edges. */

#include "core/cad/rw-delaunay.h"
#include "core/cad/rw-quadtree.h"

/* Points are shared between faces by what they are, never by where they are. */
typedef struct
{
  RwUv uv;
  RwVec3 p, normal; /* Of the face's own surface. */
  int vertex;       /* Or RW_NONE. */
  int edge, rank;   /* Where it is inside an edge; else RW_NONE. */
  RwUv slide;       /* At a pole, the unit direction in which the parameters do not move it. */
} RwFacePoint;

/* A piece of the border, with the face on its left. */
typedef struct
{
  int from, to; /* Points; RW_NONE once it is gone. */
  int previous, next;
  int edge, rank;   /* It follows this point of the edge; RW_NONE where it is no piece of one. */
  gboolean is_bent; /* In the parameters. */
  gboolean is_backward; /* Against its edge. */
  int use;              /* From 1; 0 where it is no piece of one. */
} RwFaceSegment;

typedef struct
{
  const RwWireframe *wires;
  const RwBrepFace *face;
  RwQuadtree tree;
  GArray *points;    /* RwFacePoint */
  GArray *triangles; /* RwIndex, three points each. They turn left in the parameters. */
  GArray *requests;  /* RwEdgeRequest. If there are any, the triangles may be unfinished. */
  int round;
  gboolean is_tangled;    /* Its border crosses itself past mending, so it has no triangles. */
  double distance, angle; /* The largest errors found. */
  double size;            /* The diagonal of its points. */

  /* While it is being built. */
  GArray *segments; /* RwFaceSegment */
  RwDelaunay *plane;
  GArray *point_of; /* RwIndex, for each vertex of the plane. */
} RwFaceMesh;

RwFaceMesh *rw_face_mesh_new (const RwWireframe *wires, int face);
void rw_face_mesh_free (RwFaceMesh *mesh);

/* Builds it anew, and makes no requests in a late @round. FALSE past the limit of size. */
gboolean rw_face_mesh_build (RwFaceMesh *mesh, int round, const RwTask *task);

/* Triangulates the border alone. FALSE if it is tangled, or has requested points instead. */
gboolean rw_face_mesh_span_border (RwFaceMesh *mesh);
void rw_face_mesh_drop_border (RwFaceMesh *mesh);

/* Numbers the pieces into which inner edges divide a face. @sides receives those on the left and
 * right of each use, or RW_NONE. Returns their count; 0 if the border is too tangled to tell. */
int rw_face_find_pieces (const RwWireframe *wires, int face, int *sides);

/* Adds a point that is on no edge yet. */
int rw_face_mesh_add_point (RwFaceMesh *mesh, RwUv uv);

/* Asks for a point at a @share of a segment, from its start, if that is allowed and could help. */
gboolean rw_face_mesh_request (RwFaceMesh *mesh, int segment, double share);

/* The parameters at these weights of @n points, where a pole takes its direction from the rest. */
RwUv rw_face_points_blend (const RwFacePoint *const *points, const double *weights, int n);

static inline RwFacePoint *
rw_face_mesh_point (const RwFaceMesh *mesh, int point)
{
  return &g_array_index (mesh->points, RwFacePoint, point);
}
static inline RwFaceSegment *
rw_face_mesh_segment (const RwFaceMesh *mesh, int segment)
{
  return &g_array_index (mesh->segments, RwFaceSegment, segment);
}
static inline gboolean
rw_face_points_are_one (const RwFacePoint *a, const RwFacePoint *b)
{
  return a->vertex != RW_NONE ? a->vertex == b->vertex
                              : a->edge != RW_NONE && a->edge == b->edge && a->rank == b->rank;
}
static inline gboolean
rw_face_point_is_pole (const RwFacePoint *point)
{
  return point->slide.x != 0 || point->slide.y != 0;
}
