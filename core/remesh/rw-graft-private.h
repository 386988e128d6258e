#pragma once

#include "core/remesh/rw-graft.h"

/* An edge with the region to be paved on its left. */
typedef struct
{
  int from, to;
} RwFrontEdge;

/* Covers with triangles what closed loops of RwFrontEdges enclose on a face, adds them to the
 * complex, and appends them to @made. They are @like that one. */
gboolean rw_graft_pave (RwComplex *complex, RwGraftTriangle like, const GArray *loops, double size,
                        GArray *made, GError **error);

int rw_graft_add_triangle (RwComplex *complex, const RwGraftTriangle *triangle);

/* Makes the tetrahedra fit the new skin, whose simplices start at @first_new. */
gboolean rw_graft_fill (const RwGraft *graft, RwComplex *complex, int first_new, const RwTask *task,
                        GError **error);

typedef struct
{
  /* Lists the simplices next to one, of the same sort. FALSE where it is held fast. */
  gboolean (*neighbours) (const RwComplex *complex, int simplex, RwList *found);
  guint32 stamp; /* Of the members. */
  GArray *members;
} RwGraftRegion;

/* Adds to a region the islands that it encloses. */
void rw_graft_take_islands (RwComplex *complex, RwGraftRegion *region);

static inline gboolean
rw_box_is_near (RwBox box, RwVec3 p, double reach)
{
  return p.x > box.low.x - reach && p.x < box.high.x + reach && p.y > box.low.y - reach
         && p.y < box.high.y + reach && p.z > box.low.z - reach && p.z < box.high.z + reach;
}
