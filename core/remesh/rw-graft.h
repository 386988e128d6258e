#pragma once

/* Exchanges a piece of a complex's skin for another, of any topology. The faces around it are paved
 * anew up to their new borders, and the tetrahedra near it are dug out and filled in again. */

#include "core/base/rw-task.h"
#include "core/remesh/rw-extract.h"
#include "core/remesh/rw-graft-parts.h"

/* The growth of the element size with the distance. */
#define RW_GRAFT_GRADING 0.4

typedef struct
{
  GArray *gone;  /* int: triangles that go. Faces that vanish with them are added. */
  GArray *cut;   /* int: edges that go. Those of the gone triangles are added. */
  GArray *edges; /* RwGraftEdge: new ones. */
  GArray *ready; /* RwGraftTriangle: new ones that need no paving. */
  double margin; /* How far from the old and new edges, at least, the faces are paved anew. */
  double depth;  /* How far from the new skin, at least, the material is filled anew. */
  double size;   /* Of new elements; INFINITY for that around them. */
  double effort; /* From 1: widens the margin and the cavity, in elements. */

  /* What it did. */
  GArray *before; /* RwGraftTriangle: all that went, starting with `gone`. */
  GArray *after;  /* The same for all that came, starting with `ready`. */
  GArray *former; /* RwGraftEdge: `cut`. */
} RwGraft;

void rw_graft_init (RwGraft *graft);
void rw_graft_clear (RwGraft *graft);

/* Makes the tags fit for faces, once, before any graft: the skin's differ where the material behind
 * them does, and inner ones on one surface become the same, so that they can grow together. The
 * faces of a connected shell all point to one side of it. */
void rw_graft_prepare (RwComplex *complex);

/* The second surface of a shell's tag whose triangles turn against their face. */
#define RW_GRAFT_TURNED (-2)

/* Has the faces of the shell that @triangle is part of point to its other side. */
void rw_graft_turn_shell (RwComplex *complex, int triangle);

/* Keeps the shape of ready triangles (RwGraftTriangle) from the engine's improvements, once all
 * grafts are done: their vertices stay, and so do the creases of linear ones. */
void rw_graft_pin (RwComplex *complex, const GArray *triangles);

/* The same face of the skin, with the material of @other behind it. */
RwGraftFace rw_graft_face_on (RwComplex *complex, RwGraftFace face, RwGraftFace other);

/* Call it within a trial, which must be taken back when this fails. */
gboolean rw_graft_apply (RwGraft *graft, RwExtract *extract, const RwTask *task, GError **error);

RwGraftTriangle rw_graft_triangle (const RwComplex *complex, int simplex);

/* The edge from @a to @b, with all its wings. */
RwGraftEdge rw_graft_edge (const RwComplex *complex, int a, int b);

/* The same edge, the other way. */
RwGraftEdge rw_graft_edge_reversed (RwGraftEdge edge);

/* The edge that goes on from a vertex that is no corner, away from @from; or RW_NONE. Returns its
 * far end. */
int rw_graft_next_vertex (const RwComplex *complex, int from, int vertex);

static inline const RwSurface *
rw_graft_surface (const RwComplex *complex, RwGraftFace face)
{
  return rw_complex_surface (complex, rw_tag (complex, face / 2)->surfaces[0]);
}

/* Out of the material. Also moves @p onto the face's surface. */
RwVec3 rw_graft_normal (const RwComplex *complex, RwGraftFace face, RwVec3 *p);

/* The simplices (int) of one dimension that have a vertex within @reach and a few of its sizes from
 * @box. One zone may hold hundreds of grafts, so none looks at all of it. */
GArray *rw_graft_gather (const RwComplex *complex, int dimension, RwBox box, double reach);

/* The model's corner nodes within @reach and @width of their longest edges from @sheet, whose
 * points are in @box: a zone for a graft there. Appends those that @seen does not flag. */
void rw_graft_list_nodes (const RwMesh *mesh, const RwSheet *sheet, RwBox box, double reach,
                          double width, guint8 *seen, GArray *nodes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwGraft, rw_graft_clear)
