/* A blend's cross sections, and the surfaces that they sweep. */

#include "core/ops/blend/rw-blend.h"

enum
{
  MAX_ROUNDS = 20
};

typedef struct
{
  const RwBlendFace *face;
  double offset;
} OffsetFace;

double
rw_blend_face_distance (const RwBlendFace *face, RwVec3 p, RwVec3 *normal)
{
  double distance = rw_surface_distance (face->surface, p, normal);
  *normal = rw_scale (*normal, face->sign);
  return face->sign * distance;
}

static double
offset_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const OffsetFace *offset = data;
  return rw_blend_face_distance (offset->face, p, normal) - offset->offset;
}

/* Swings the chord from the edge until it ends on the face. */
static gboolean
set_back (const RwProfile *profile, RwProfileSide *side, double distance)
{
  for (int round = 0; round < MAX_ROUNDS; round++)
    {
      side->contact = rw_add_scaled (profile->centre, side->onward, distance);
      double gap = rw_blend_face_distance (&side->at_contact, side->contact, &side->normal);
      if (fabs (gap) < 1e-11 * distance + 4 * DBL_EPSILON * rw_length (side->contact))
        return TRUE;
      RwVec3 swing = rw_cross (profile->tangent, side->onward);
      side->onward = rw_unit (
          rw_add_scaled (side->onward, swing, -gap / distance / rw_dot (swing, side->normal)));
    }
  return fabs (rw_blend_face_distance (&side->at_contact, side->contact, &side->normal))
         < 1e-4 * distance;
}

gboolean
rw_profile_solve (RwProfile *profile, RwBlendShape shape)
{
  OffsetFace faces[2];
  RwSurface guides[2];
  RwProfileSide *sides = profile->sides;
  for (int i = 0; i < 2; i++)
    {
      faces[i] = shape.round ? (OffsetFace){ &sides[i].at_contact, shape.size }
                             : (OffsetFace){ &sides[i].at_edge, 0 };
      guides[i] = (RwSurface){ .kind = RW_SURFACE_FREEFORM,
                               .distance = offset_distance,
                               .data = &faces[i] };
    }
  /* Freeform faces are not smooth to the last digit, and analytic ones get there all the same. */
  if (!rw_surface_meet (&guides[0], &guides[1], 1e4 * shape.size, &profile->centre, NULL))
    return FALSE;

  for (int i = 0; i < 2; i++)
    rw_blend_face_distance (faces[i].face, profile->centre, &sides[i].normal);
  profile->tangent = rw_unit (rw_cross (sides[0].normal, sides[1].normal));
  sides[0].onward = rw_cross (profile->tangent, sides[0].normal);
  sides[1].onward = rw_cross (sides[1].normal, profile->tangent);
  if (!shape.round)
    return set_back (profile, &sides[0], shape.size) && set_back (profile, &sides[1], shape.size);
  for (int i = 0; i < 2; i++)
    sides[i].contact = rw_add_scaled (profile->centre, sides[i].normal, -shape.size);
  return TRUE;
}

RwVec3
rw_profile_point (const RwProfile *profile, RwBlendShape shape, double share)
{
  RwVec3 chord = rw_lerp (profile->sides[0].contact, profile->sides[1].contact, share);
  return shape.round ? rw_add_scaled (profile->centre, rw_unit (rw_sub (chord, profile->centre)),
                                      shape.size)
                     : chord;
}

typedef struct
{
  const RwBlend *blend;
  RwVec3 p;
} Query;

static double
distance_to_profile (int item, gpointer data)
{
  const Query *query = data;
  return rw_distance (rw_blend_profile (query->blend, item)->edge, query->p);
}

const RwProfile *
rw_blend_profile_near (const RwBlend *blend, RwVec3 p)
{
  return rw_blend_profile (
      blend,
      MAX (rw_box_tree_nearest (blend->tree, p, distance_to_profile, &(Query){ blend, p }), 0));
}

static double
lead (const RwProfile *profile, RwVec3 p)
{
  return rw_dot (rw_sub (p, profile->centre), profile->tangent);
}

/* The last stored profile that @p is ahead of, since its faces hold until the next. */
static const RwProfile *
find_start (const RwBlend *blend, RwVec3 p)
{
  int n = (int) blend->profiles->len;
  int index = (int) (rw_blend_profile_near (blend, p) - rw_blend_profile (blend, 0));
  gboolean ahead = lead (rw_blend_profile (blend, index), p) >= 0;
  for (int round = 0; round < MAX_ROUNDS; round++)
    {
      int next = index + (ahead ? 1 : -1);
      if (!blend->closed && (next < 0 || next == n))
        break;
      next = (next + n) % n;
      if ((lead (rw_blend_profile (blend, next), p) >= 0) != ahead)
        return rw_blend_profile (blend, ahead ? index : next);
      index = next;
    }
  return rw_blend_profile (blend, index);
}

RwProfile
rw_blend_profile_at (const RwBlend *blend, RwVec3 p)
{
  RwProfile profile = *find_start (blend, p);
  for (int round = 0; round < MAX_ROUNDS; round++)
    {
      double rate = 1 - rw_dot (rw_sub (p, profile.centre), profile.curvature);
      double step = lead (&profile, p) / MAX (rate, 0.2);
      if (fabs (step) < 1e-7 * blend->shape.size)
        break;
      RwProfile next = profile;
      next.centre = rw_add_scaled (next.centre, next.tangent, step);
      if (!rw_profile_solve (&next, blend->shape))
        break;
      next.curvature = rw_reject (next.curvature, next.tangent);
      profile = next;
    }
  return profile;
}

static double
blend_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const RwBlend *blend = data;
  RwProfile profile = rw_blend_profile_at (blend, p);
  if (blend->shape.round)
    {
      *normal = rw_unit (rw_sub (p, profile.centre));
      return rw_distance (p, profile.centre) - blend->shape.size;
    }
  *normal = rw_unit (
      rw_cross (profile.tangent, rw_sub (profile.sides[0].contact, profile.sides[1].contact)));
  return rw_dot (rw_sub (p, profile.sides[0].contact), *normal);
}

static double
rim_distance (const RwBlend *blend, int side, RwVec3 p, RwVec3 *normal)
{
  RwProfile profile = rw_blend_profile_at (blend, p);
  *normal = profile.sides[side].onward;
  return rw_dot (rw_sub (p, profile.sides[side].contact), *normal);
}

static double
first_rim_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  return rim_distance (data, 0, p, normal);
}

static double
second_rim_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  return rim_distance (data, 1, p, normal);
}

RwSurface
rw_blend_surface (const RwBlend *blend)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = blend_distance, .data = blend };
}

RwSurface
rw_blend_rim (const RwBlend *blend, int side)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM,
                      .distance = side == 0 ? first_rim_distance : second_rim_distance,
                      .data = blend };
}
