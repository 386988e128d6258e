#pragma once

/* Where the solids of an assembly touch. */

#include "core/cad/rw-brep.h"

/* A face as a set of points. It keeps the border that the face had when it was made. */
typedef struct
{
  RwBrepFace face;
  double tolerance;
  RwBox box;
  GArray *border; /* RwUv, two for each segment. */
  GArray *seeds;  /* RwUv and RwVec3 by turns: a lattice over the domain. */
  GArray *probes; /* RwUv: points just inside the border. */
} RwFaceRegion;

RwFaceRegion *rw_face_region_new (const RwBrep *brep, int face, double tolerance);
void rw_face_region_free (RwFaceRegion *region);

/* Whether @p is on the face, and where. On the border, either answer may come. */
gboolean rw_face_region_holds (const RwFaceRegion *region, RwVec3 p, RwUv *uv);

/* Whether two faces lie against each other over some area. */
gboolean rw_face_regions_touch (const RwFaceRegion *a, const RwFaceRegion *b);

/* RwIndex: pairs of faces of different solids that touch. */
GArray *rw_brep_find_contacts (const RwBrep *brep, double tolerance);

/* A box that holds the edge, and @margin around it. */
RwBox rw_brep_edge_box (const RwBrep *brep, int edge, double margin);

static inline gboolean
rw_boxes_meet (RwBox a, RwBox b)
{
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y
         && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFaceRegion, rw_face_region_free)
