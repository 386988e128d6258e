#pragma once

/* The discrete CAD model: solids, faces, edges and vertices on one watertight set of triangles. It
 * stands in for the CAD kernel. Once built it is only read, by any number of threads. */

#include "core/geom/rw-surface.h"
#include "core/model/rw-model.h"

/* Each label is one of the model's groups: names and colours, or the groups of a mesh. */
typedef struct
{
  RwLabel label;
} RwCadSolid;

typedef struct
{
  int first_triangle, n_triangles;
  /* The solid that the triangles point out of, and the one that they point into where two touch.
   * RW_NONE where there is none; a sheet has neither. */
  int solids[2];
  RwLabel label;
  RwSurfaceKind kind;
} RwCadFace;

/* Its faces are those of the triangles along it; a seam has the same face on both sides. */
typedef struct
{
  int first_node, n_nodes; /* In edge_nodes, from one vertex to the other. */
  int vertices[2];         /* The same twice, if it is closed. */
  RwLabel label;
} RwCadEdge;

typedef struct
{
  RwIndex node;
  RwLabel label;
} RwCadVertex;

typedef struct
{
  RwIndex nodes[3];
  int face;
} RwCadTriangle;

/* The true curves and surfaces, and where the nodes are on them. */
typedef struct RwCadGeometry RwCadGeometry;

typedef struct
{
  GArray *points;     /* RwVec3, by node. */
  GArray *triangles;  /* RwCadTriangle, face by face. */
  GArray *edge_nodes; /* RwIndex */
  GArray *solids;     /* RwCadSolid */
  GArray *faces;      /* RwCadFace */
  GArray *edges;      /* RwCadEdge. The poles of spheres and tips of cones are just vertices. */
  GArray *vertices;   /* RwCadVertex */
  RwGroups *groups;
  GPtrArray *warnings;     /* char * */
  double distance;         /* The triangles are within this of the true surfaces. */
  RwCadGeometry *geometry; /* NULL where the triangles are all that is known. */
} RwCad;

RwCad *rw_cad_new (void);
RwCad *rw_cad_ref (RwCad *cad);
void rw_cad_unref (RwCad *cad);

RwBox rw_cad_bounds (const RwCad *cad);
RwBox rw_cad_triangle_box (const RwCad *cad, int triangle);

/* The point of the true surface that is nearest to @p, which is on or near @triangle. @normal,
 * which may be NULL, receives the unit normal there, on the triangle's side. With no geometry,
 * these are the triangle's own. */
RwVec3 rw_cad_lift (const RwCad *cad, int triangle, RwVec3 p, RwVec3 *normal);

/* The same for the curve of an edge, between its nodes @segment and @segment + 1. */
RwVec3 rw_cad_lift_to_edge (const RwCad *cad, int edge, int segment, RwVec3 p);

/* The triangles as elements, in the same order, each in the groups of its face and its solids. */
RwModel *rw_cad_to_model (const RwCad *cad);

static inline RwVec3
rw_cad_point (const RwCad *cad, RwIndex node)
{
  return g_array_index (cad->points, RwVec3, node);
}
static inline RwCadTriangle *
rw_cad_triangle (const RwCad *cad, int triangle)
{
  return &g_array_index (cad->triangles, RwCadTriangle, triangle);
}
static inline RwCadSolid *
rw_cad_solid (const RwCad *cad, int solid)
{
  return &g_array_index (cad->solids, RwCadSolid, solid);
}
static inline RwCadFace *
rw_cad_face (const RwCad *cad, int face)
{
  return &g_array_index (cad->faces, RwCadFace, face);
}
static inline RwCadEdge *
rw_cad_edge (const RwCad *cad, int edge)
{
  return &g_array_index (cad->edges, RwCadEdge, edge);
}
static inline RwCadVertex *
rw_cad_vertex (const RwCad *cad, int vertex)
{
  return &g_array_index (cad->vertices, RwCadVertex, vertex);
}
static inline const RwIndex *
rw_cad_edge_nodes (const RwCad *cad, int edge)
{
  return &g_array_index (cad->edge_nodes, RwIndex, rw_cad_edge (cad, edge)->first_node);
}
static inline void
rw_cad_corners (const RwCad *cad, int triangle, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = rw_cad_point (cad, rw_cad_triangle (cad, triangle)->nodes[i]);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCad, rw_cad_unref)
