#include "core/ops/blend/rw-ends.h"

#include "core/ops/blend/rw-walk.h"

/* The rim of a blend does not come to the end of a face with a wider corner than this. */
#define WIDEST_CORNER (G_PI * 170 / 180)
/* Edges that turn by less than this go straight on. */
#define LEAST_TURN (G_PI * 4 / 180)
/* In widths: how far a blend may run on past its edge, to meet an oblique face. */
#define LONGEST_RUN 6

static RwIndex
end_node (const RwBlend *blend, int end)
{
  return rw_blend_end_segment (blend, end)->ends[end];
}

static const RwProfileSide *
side_of (RwBlendTip tip)
{
  return &rw_blend_end_profile (tip.blend, tip.end)->sides[tip.side];
}

static RwVec3
outward (const RwProfile *profile, int end)
{
  return rw_scale (profile->tangent, end == 0 ? -1 : 1);
}

static RwBlendTip
find_next (const GPtrArray *blends, RwBlendTip tip, int exit)
{
  for (guint i = 0; i < 4 * blends->len; i++)
    {
      RwBlendTip next = { blends->pdata[i / 4], (int) (i / 2 % 2), (int) (i % 2) };
      if (side_of (next)->entry == exit
          && end_node (next.blend, next.end) == end_node (tip.blend, tip.end)
          && (next.blend != tip.blend || next.end != tip.end))
        return next;
    }
  return (RwBlendTip){ NULL };
}

/* The point of the face that is on both rims. */
static gboolean
meet_rims (RwBlendTip a, RwBlendTip b, RwVec3 *p)
{
  const RwSurface rims[] = { rw_blend_rim (a.blend, a.side), rw_blend_rim (b.blend, b.side) };
  for (int round = 0; round < 8; round++)
    {
      RwProfile profile = rw_blend_profile_at (a.blend, *p);
      *p = rw_surface_project (profile.sides[a.side].at_contact.surface, *p);
      if (!rw_surface_meet (&rims[0], &rims[1], 1e3 * a.blend->shape.size, p, NULL))
        return FALSE;
    }
  return TRUE;
}

/* Through the corner and the contact, square on the face. */
static void
set_bound (RwFaceEnd *face, RwBlendTip tip, RwVec3 through)
{
  const RwProfileSide *side = side_of (tip);
  RwVec3 normal = rw_cross (side->normal, rw_sub (through, face->corner));
  double sense = rw_dot (normal, outward (rw_blend_end_profile (tip.blend, tip.end), tip.end));
  face->bounded = TRUE;
  face->bound = rw_surface_plane (face->corner, rw_scale (normal, copysign (1, sense)));
}

static gboolean
find_face_end (const RwShapes *shapes, const GPtrArray *blends, RwBlendTip tip, RwFaceEnd *face,
               GError **error)
{
  const RwProfile *profile = rw_blend_end_profile (tip.blend, tip.end);
  const RwSegment *segment = rw_blend_end_segment (tip.blend, tip.end);
  const RwProfileSide *side = side_of (tip);
  double angle, width = rw_profile_width (profile, tip.side);
  RwVec3 out = outward (profile, tip.end);
  *face = (RwFaceEnd){ .corner = tip.end == 0 ? segment->from : segment->to,
                       .next = find_next (
                           blends, tip,
                           rw_round_corner (shapes, side->entry, segment->ends[tip.end], &angle)) };
  RwVec3 foot = rw_add (face->corner, rw_sub (side->contact, profile->edge));

  if (tip.blend->fades[tip.end])
    {
      *face =
          (RwFaceEnd){ face->corner, foot, TRUE, rw_surface_plane (face->corner, out), { NULL } };
      return TRUE;
    }
  if (face->next.blend == NULL)
    {
      face->contact =
          rw_add_scaled (foot, out, width * CLAMP (-1 / tan (angle), -LONGEST_RUN, LONGEST_RUN));
      /* The end face grows over what the bound leaves out. */
      if (angle > WIDEST_CORNER)
        set_bound (
            face, tip,
            rw_add_scaled (foot, out,
                           MIN (rw_dot (rw_sub (face->contact, foot), out), 0) - 0.7 * width));
      return TRUE;
    }
  if (rw_dot (side->normal, side_of (face->next)->normal) < 0)
    return rw_blend_fail_near (
        face->corner, RW_ERROR_UNSUPPORTED,
        "Blend convex and concave edges one after the other where they meet, as they do", error);

  face->contact = rw_add_scaled (foot, out, -width / tan (angle / 2));
  if (fabs (angle - G_PI) < LEAST_TURN || !meet_rims (tip, face->next, &face->contact))
    face->contact = foot;
  set_bound (face, tip, face->contact);
  return TRUE;
}

gboolean
rw_find_blend_end (const RwShapes *shapes, const GPtrArray *blends, const RwBlend *blend, int end,
                   RwBlendEnd *found, GError **error)
{
  *found = (RwBlendEnd){ 0 };
  RwFaceEnd *faces = found->faces, third;
  for (int side = 0; side < 2; side++)
    if (!find_face_end (shapes, blends, (RwBlendTip){ blend, end, side }, &faces[side], error))
      return FALSE;
  if (!blend->shape.round || faces[0].next.blend == NULL || faces[1].next.blend == NULL)
    return TRUE;

  RwBlendTip over = { faces[0].next.blend, faces[0].next.end, !faces[0].next.side };
  if (!find_face_end (shapes, blends, over, &third, error))
    return FALSE;
  if (third.next.blend != faces[1].next.blend || third.next.end != faces[1].next.end)
    return TRUE;

  RwProfile profile = rw_blend_profile_at (blend, faces[0].contact);
  found->has_ball = TRUE;
  found->ball = profile.centre;
  faces[0].bound = faces[1].bound = rw_surface_plane (profile.centre, outward (&profile, end));
  return TRUE;
}
