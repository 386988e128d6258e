#pragma once

/* One polyline for each edge of a part, fine enough for all faces along it. */

#include "core/cad/rw-brep.h"

#define RW_CAD_MAX_TRIANGLES 20000000

typedef struct
{
  const RwBrep *brep;
  double distance, angle; /* The angle is in radians. */
  GPtrArray *shares;      /* For each edge, a GArray of double that rises from 0 to 1. */
  GPtrArray *faces;       /* For each edge, a GArray of RwEdgeUser. */
} RwWireframe;

typedef struct
{
  int face, use;
} RwEdgeUser;

/* A face's wish for one more point. */
typedef struct
{
  int edge;
  double share;
  double slack; /* A point this close will do. */
} RwEdgeRequest;

/* NULL if the edges alone need more points than RW_CAD_MAX_TRIANGLES allows. */
RwWireframe *rw_wireframe_new (const RwBrep *brep, double distance, double angle);
void rw_wireframe_free (RwWireframe *wires);

/* FALSE if the point is there already. */
gboolean rw_wireframe_grant (RwWireframe *wires, RwEdgeRequest request);

static inline int
rw_wireframe_count (const RwWireframe *wires, int edge)
{
  return (int) ((GArray *) g_ptr_array_index (wires->shares, edge))->len;
}
static inline double
rw_wireframe_share (const RwWireframe *wires, int edge, int rank)
{
  return g_array_index ((GArray *) g_ptr_array_index (wires->shares, edge), double, rank);
}

/* Cuts @n_steps even steps of these @weights into @n_pieces of one weight. @cuts receives
 * @n_pieces + 1 shares, from 0 to 1. */
void rw_share_out (const double *weights, int n_steps, int n_pieces, double *cuts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWireframe, rw_wireframe_free)
