#pragma once

/* The exact geometry of a fillet or chamfer along one chain of sharp edges.
 *
 * A blend fills the narrower of the two angles between its faces, whichever holds the material, so
 * nothing here knows convex from concave. It is swept by a *profile*, square to a guide curve: the
 * path of the rolling ball's centre, or for a chamfer the edge itself. Profiles are stored along
 * the chain only to start from: each point asked for is solved on the true surfaces. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/geom/rw-box-tree.h"
#include "core/ops/blend/rw-stretch.h"

typedef struct
{
  gboolean round;
  double size; /* The radius; or a chamfer's distance from the edge, along each face. */
} RwBlendShape;

typedef struct
{
  const RwSurface *surface;
  int patch;
  double sign; /* Turns the surface's normal into the blend's angle. */
} RwBlendFace;

typedef struct
{
  RwBlendFace at_edge, at_contact; /* They differ where the face has several patches. */
  RwVec3 contact;                  /* Where the blend leaves the face. */
  RwVec3 normal;                   /* Into the angle. */
  RwVec3 onward;                   /* In the face, away from the edge. */
  /* The rest only of stored profiles. Sides of facets are numbered as in rw-facets.h. */
  int entry;   /* The face's side on the edge. */
  int border;  /* The face's far border; RW_NONE where none is near. */
  double room; /* Its distance from the edge. */
} RwProfileSide;

typedef struct
{
  RwVec3 edge;   /* A point of the sharp edge; only of stored profiles. */
  RwVec3 centre; /* On the guide. */
  RwVec3 tangent, curvature;
  RwProfileSide sides[2]; /* The cross product of their normals runs along the chain. */
} RwProfile;

typedef struct
{
  RwBlendShape shape;
  GArray *chain; /* RwSegment; a reference. */
  gboolean fades[2];
  gboolean closed;    /* Without a kink. */
  GArray *profiles;   /* RwProfile */
  RwBoxTree *tree;    /* Of their points on the edge. */
  GArray *patches[2]; /* int: those that each side covers. */
  /* The side whose face goes on under the other as a border between materials, or RW_NONE. That
   * border grows to the blend's toe, so all added material is the other side's. */
  int swept;
} RwBlend;

/* rw-sweep.c */

double rw_blend_face_distance (const RwBlendFace *face, RwVec3 p, RwVec3 *normal);

/* Brings the centre onto the guide, and sets the tangent and the sides. FALSE where there is none
 * near, as when the ball is too large for a face's curvature. */
gboolean rw_profile_solve (RwProfile *profile, RwBlendShape shape);

/* The point of the blend at @share of the way from the first contact to the second. */
RwVec3 rw_profile_point (const RwProfile *profile, RwBlendShape shape, double share);

/* The stored profile whose point on the edge is nearest. */
const RwProfile *rw_blend_profile_near (const RwBlend *blend, RwVec3 p);

/* The profile whose plane holds @p. Past its ends, the blend goes on as its faces do. */
RwProfile rw_blend_profile_at (const RwBlend *blend, RwVec3 p);

/* Both borrow @blend. A rim stands square on one face along the contact, and is negative toward the
 * edge. */
RwSurface rw_blend_surface (const RwBlend *blend);
RwSurface rw_blend_rim (const RwBlend *blend, int side);

static inline RwProfile *
rw_blend_profile (const RwBlend *blend, int index)
{
  return &g_array_index (blend->profiles, RwProfile, index);
}

/* Of a stored profile. */
static inline double
rw_profile_width (const RwProfile *profile, int side)
{
  return rw_distance (profile->edge, profile->sides[side].contact);
}

/* @end is 0 or 1. */
static inline const RwProfile *
rw_blend_end_profile (const RwBlend *blend, int end)
{
  return rw_blend_profile (blend, end == 0 ? 0 : (int) blend->profiles->len - 1);
}

static inline const RwSegment *
rw_blend_end_segment (const RwBlend *blend, int end)
{
  return &g_array_index (blend->chain, RwSegment, end == 0 ? 0 : blend->chain->len - 1);
}

/* rw-trace.c */

gboolean rw_blend_fail_near (RwVec3 p, RwError code, const char *what, GError **error);

/* Fails with RW_ERROR_LIMIT where a smaller size may do. */
RwBlend *rw_blend_new (const RwShapes *shapes, const RwStretch *stretch, RwBlendShape shape,
                       GError **error);
void rw_blend_free (RwBlend *blend);

/* rw-room.c */

/* The RwBlends of @stretches. Where they do not fit, the error names the largest size that does. */
GPtrArray *rw_blends_new (const RwShapes *shapes, const GArray *stretches, RwBlendShape shape,
                          const RwTask *task, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBlend, rw_blend_free)
