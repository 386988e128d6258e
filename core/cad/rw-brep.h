#pragma once

/* A part's exact boundary representation, as the helper read it. */

#include "core/base/rw-task.h"
#include "core/cad/rw-parametric.h"
#include "core/geom/rw-surface.h"
#include "core/groups/rw-groups.h"

typedef struct
{
  RwVec3 p;
  double tolerance;
  RwLabel label;
} RwBrepVertex;

typedef struct
{
  int vertices[2];
  double tolerance;
  gboolean collapsed; /* A pole: a line in a face's parameters, but a point in space. */
  RwParametricCurve curve;
  double range[2];
  RwLabel label;
} RwBrepEdge;

/* An edge as a face has it. */
typedef struct
{
  int edge;
  RwBrepSense sense;
  RwParametricCurve trace; /* In the face's parameters. */
  double range[2];         /* The trace's parameters at the edge's two vertices. */
  gboolean borrowed;       /* The edge came from another solid: the trace is only near it. */
} RwBrepUse;

typedef struct
{
  int solids[2];
  gboolean reversed; /* The surface's normal points into its first solid. */
  RwSurfaceKind kind;
  RwParametricSurface surface;
  GArray *uses; /* RwBrepUse */
  gboolean has_pole;
  RwBox domain; /* Of its parameters. */
  RwLabel label;
} RwBrepFace;

typedef struct
{
  GArray *vertices; /* RwBrepVertex */
  GArray *edges;    /* RwBrepEdge */
  GArray *faces;    /* RwBrepFace */
  GArray *solids;   /* RwLabel */
  RwGroups *groups;
  GPtrArray *warnings; /* char * */
  GPtrArray *storage;  /* The knots and poles. */
  gpointer original;   /* The RwBrep whose storage a copy borrows. */
  double diagonal;
} RwBrep;

/* By the extension, before any .gz. */
gboolean rw_brep_is_path (const char *path);

RwBrep *rw_brep_read (const char *path, const RwTask *task, GError **error);

RwBrep *rw_brep_new (void);
RwBrep *rw_brep_copy (RwBrep *brep);
RwBrep *rw_brep_ref (RwBrep *brep);
void rw_brep_unref (RwBrep *brep);

/* Sets the faces' domains and poles, and the diagonal. */
void rw_brep_measure (RwBrep *brep);

/* @share runs from 0 at the edge's first vertex to 1 at its second. @derivative, which is by the
 * curve's own parameter, may be NULL. */
RwVec3 rw_brep_edge_at (const RwBrep *brep, int edge, double share, RwVec3 *derivative);
RwUv rw_brep_use_at (const RwBrep *brep, const RwBrepFace *face, const RwBrepUse *use,
                     double share);

/* The share of the edge's point that is nearest to @p, downhill from @start. */
double rw_brep_edge_nearest (const RwBrep *brep, int edge, RwVec3 p, double start);

/* Enough even steps along an edge to miss no bend of it. */
int rw_brep_edge_steps (const RwBrep *brep, int edge);

/* The parameter (0 or 1) along which a use runs evenly, from one side of the face's domain to the
 * other; else RW_NONE. @falls receives whether the parameter falls along the edge. */
int rw_brep_use_axis (const RwBrep *brep, const RwBrepFace *face, const RwBrepUse *use,
                      gboolean *falls);

/* At a pole, its derivatives are those a little inside the face, which give the limit's normal. */
RwJet rw_brep_face_at (const RwBrepFace *face, RwUv uv);

static inline RwBrepVertex *
rw_brep_vertex (const RwBrep *brep, int vertex)
{
  return &g_array_index (brep->vertices, RwBrepVertex, vertex);
}
static inline RwBrepEdge *
rw_brep_edge (const RwBrep *brep, int edge)
{
  return &g_array_index (brep->edges, RwBrepEdge, edge);
}
static inline RwBrepFace *
rw_brep_face (const RwBrep *brep, int face)
{
  return &g_array_index (brep->faces, RwBrepFace, face);
}
static inline RwBrepUse *
rw_brep_use (const RwBrepFace *face, guint use)
{
  return &g_array_index (face->uses, RwBrepUse, use);
}
static inline double
rw_range_at (const double range[2], double share)
{
  return range[0] + share * (range[1] - range[0]);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBrep, rw_brep_unref)
