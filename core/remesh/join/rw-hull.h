#pragma once

/* The triangles by which one part may meet the other, as they were at one moment. Questions are
 * answered by their true surfaces and curves, so faces that are meshed differently still match. */

#include "core/geom/rw-box-tree.h"
#include "core/remesh/rw-complex.h"

/* While parts are joined, a simplex's `taken` holds these. */
enum
{
  RW_OF_SECOND = 1 << 0,
  RW_INNER = 1 << 1,     /* A triangle that had material on both sides. */
  RW_TURNED_IN = 1 << 2, /* One of the skin whose normal points into the material. */
  RW_ON_SEAM = 1 << 3,   /* An edge that lies on the other part. */
  RW_COVERED = 1 << 4,   /* A triangle of the first part that the second lies on. */
};

/* The least cosine between two faces that lie on each other. */
#define RW_FACE_TO_FACE 0.95

typedef struct
{
  RwSimplex triangle;
  RwVec3 corners[3];
  int rims[3]; /* The tag of the kept edge from each corner to the next, or RW_NONE. */
} RwHullFacet;

typedef struct
{
  const RwComplex *complex;
  double gap;
  GArray *facets; /* RwHullFacet */
  RwBoxTree *tree;
  GArray *near; /* int: the result of the latest gathering. */
} RwHull;

/* Where a point lies on a facet. */
typedef struct
{
  gboolean found;
  RwHullFacet facet;
  int rim;     /* The corner at which the kept edge under it starts; RW_NONE within the facet. */
  RwVec3 foot; /* On that edge's curve, or the facet's surface. */
  double miss; /* The less, the better it fits. */
} RwSpot;

/* Whether a simplex is a triangle of @part that the other part may meet. Only the first part's
 * skin counts: its material stays as it is. */
static inline gboolean
rw_is_on_hull (const RwSimplex *simplex, int part)
{
  return simplex->dimension == 2 && simplex->body && !simplex->removed
         && (simplex->taken & RW_OF_SECOND) == part && (part == 1 || !(simplex->taken & RW_INNER));
}

RwHull *rw_hull_new (const RwComplex *complex, int part, double gap);
void rw_hull_free (RwHull *hull);

static inline const RwHullFacet *
rw_hull_facet (const RwHull *hull, int index)
{
  return &g_array_index (hull->facets, RwHullFacet, index);
}

/* The facets near the segment, and some more; valid until the next gathering or locating. */
const GArray *rw_hull_gather (const RwHull *hull, RwVec3 a, RwVec3 b);

/* Looks on one of the complex's surfaces, or with RW_NONE on all. */
RwSpot rw_hull_locate (const RwHull *hull, RwVec3 p, int surface);

/* Looks only within the facets that lie as a face with this normal does. */
RwSpot rw_hull_locate_face (const RwHull *hull, RwVec3 p, RwVec3 normal);

/* Whether @p lies on two facets that have no vertex in common. */
gboolean rw_hull_is_double (const RwHull *hull, RwVec3 p);

/* Locates among the triangles that there are now around a spot, for its foot. */
RwSpot rw_hull_locate_now (const RwHull *hull, RwComplex *complex, const RwSpot *spot);

/* The unit normal of a triangle's surface near @p, turned as the triangle is. */
RwVec3 rw_true_normal (const RwComplex *complex, const RwSimplex *triangle, RwVec3 p);

/* Where @p is along a segment: 0 at @a, 1 at @b. */
static inline double
rw_share_along (RwVec3 a, RwVec3 b, RwVec3 p)
{
  return rw_dot (rw_sub (p, a), rw_sub (b, a)) / rw_distance2 (a, b);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwHull, rw_hull_free)
