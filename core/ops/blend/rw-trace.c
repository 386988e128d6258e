/* Follows a chain with profiles, and finds the patches that they touch. */

#include "core/base/rw-error.h"
#include "core/ops/blend/rw-blend.h"
#include "core/ops/blend/rw-walk.h"
#include "core/shapes/rw-shapes-private.h"

/* A chain that turns by more than this where it closes has two ends there. */
#define KINK_COSINE 0.95
/* The far border of a face is looked for within this many widths, to leave room for a blend on it.
 */
#define LOOKOUT 4
/* Of a mesh edge: how near to its end the chain's first and last profiles are. */
#define END_SHARE 1e-4

enum
{
  MOST_PROFILES_PER_EDGE = 16,
  MOST_FACE_CHANGES = 4
};

typedef struct
{
  const RwShapes *shapes;
  const RwFacets *facets;
  RwBlend *blend;
} Tracer;

static RwBlendFace
face_of (const Tracer *tracer, int facet, RwVec3 p, RwVec3 like)
{
  int patch = tracer->shapes->partition->patch_of[facet];
  RwBlendFace face = { rw_shapes_surface (tracer->shapes, patch), patch, 1 };
  RwVec3 normal;
  rw_surface_distance (face.surface, p, &normal);
  face.sign = rw_dot (normal, like) < 0 ? -1 : 1;
  return face;
}

gboolean
rw_blend_fail_near (RwVec3 p, RwError code, const char *what, GError **error)
{
  return rw_fail (error, code, "%s at %g,%g,%g", what, p.x, p.y, p.z);
}

static gboolean
find_edge_sides (const Tracer *tracer, const RwSegment *segment, int sides[2], GError **error)
{
  return rw_list_skin_sides (tracer->shapes, segment, sides) == 2
         || rw_blend_fail_near (segment->middle, RW_ERROR_UNSUPPORTED, "more than two faces meet",
                                error);
}

/* The side by which a plane leaves a facet that it has entered by @entry. */
static int
find_exit (const RwFacets *facets, int entry, const RwSurface *plane, RwVec3 *crossing)
{
  const RwFacet *facet = rw_facets_get (facets, entry / 4);
  for (int i = 0; i < facet->n_corners; i++)
    {
      RwVec3 a = rw_facets_corner (facets, facet, i), b = rw_facets_corner (facets, facet, i + 1);
      double from = rw_surface_distance (plane, a, NULL), to = rw_surface_distance (plane, b, NULL);
      if (i != entry % 4 && (from < 0) != (to < 0))
        {
          *crossing = rw_lerp (a, b, from / (from - to));
          return entry / 4 * 4 + i;
        }
    }
  return RW_NONE;
}

static void
note_inner_borders (const Tracer *tracer, const int sides[2], RwVec3 p)
{
  for (int side = rw_facets_next_side (tracer->facets, sides[0]); side != sides[0];
       side = rw_facets_next_side (tracer->facets, side))
    for (int i = 0; i < 2 && side != sides[1]; i++)
      if (rw_sides_sine (tracer->shapes, (const int[]){ side, sides[i] }, p) < RW_LEAST_EDGE_SINE)
        tracer->blend->swept = i;
}

static void
add_patch (GArray *patches, int patch)
{
  RW_FOREACH_INDEX (patches, known)
    if (known == patch)
      return;
  g_array_append_val (patches, patch);
}

/* Walks over the face from the edge, past the contact and on to the far border. Returns the facet
 * at the contact, or the last before the border. @on_chord is the profile's place on the mesh edge.
 */
static int
cross_face (const Tracer *tracer, int entry, RwVec3 on_chord, RwProfile *profile, int index)
{
  RwProfileSide *side = &profile->sides[index];
  RwVec3 way = rw_sub (side->contact, profile->edge), crossing;
  RwSurface plane = rw_surface_plane (on_chord, rw_cross (way, side->normal));
  double width = rw_length (way);
  int touched = entry / 4;
  side->border = RW_NONE;
  side->room = 0;
  for (int steps = 0; side->room < LOOKOUT * width && steps < rw_facets_count (tracer->facets);
       steps++)
    {
      if (side->room < width)
        {
          touched = entry / 4;
          add_patch (tracer->blend->patches[index], tracer->shapes->partition->patch_of[touched]);
        }
      int exit = find_exit (tracer->facets, entry, &plane, &crossing);
      if (exit == RW_NONE)
        break;
      /* A face may curl back toward its edge. */
      side->room = MAX (side->room, rw_distance (crossing, on_chord));
      entry = rw_side_across_face (tracer->shapes, exit);
      if (entry == RW_NONE)
        {
          side->border = exit;
          break;
        }
    }
  return touched;
}

/* Sets the edge point and its faces, and puts @sides into the profile's order. */
static gboolean
start_profile (const Tracer *tracer, const RwSegment *segment, int sides[2], RwProfile *profile,
               GError **error)
{
  RwVec3 along = rw_unit (rw_sub (segment->to, segment->from)), normals[2], inward[2];
  for (int i = 0; i < 2; i++)
    {
      const RwFacet *facet = rw_facets_get (tracer->facets, sides[i] / 4);
      RwBlendFace face = face_of (tracer, sides[i] / 4, profile->edge, facet->normal);
      rw_surface_distance (face.surface, profile->edge, &normals[i]);
      inward[i] = rw_cross (normals[i], along);
      RwVec3 into =
          rw_reject (rw_sub (rw_facets_centre (tracer->facets, facet), segment->from), along);
      inward[i] = rw_scale (inward[i], rw_dot (inward[i], into) < 0 ? -1 : 1);
    }
  double turn = rw_dot (rw_cross (inward[1], inward[0]), along);
  if (fabs (turn) < RW_LEAST_EDGE_SINE)
    return rw_blend_fail_near (profile->edge, RW_ERROR_UNSUPPORTED, "its faces become tangent",
                               error);

  const int found[] = { sides[0], sides[1] };
  for (int i = 0; i < 2; i++)
    {
      int own = turn > 0 ? i : !i;
      sides[i] = profile->sides[i].entry = found[own];
      profile->sides[i].at_edge = profile->sides[i].at_contact =
          face_of (tracer, found[own] / 4, profile->edge, inward[!own]);
      rw_blend_face_distance (&profile->sides[i].at_edge, profile->edge, &profile->sides[i].normal);
    }
  rw_surface_meet (profile->sides[0].at_edge.surface, profile->sides[1].at_edge.surface,
                   1e4 * tracer->blend->shape.size, &profile->edge, NULL);
  return TRUE;
}

static void
measure_curvature (RwProfile *profile, RwBlendShape shape)
{
  RwProfile next = *profile;
  double step = 0.01 * shape.size;
  next.centre = rw_add_scaled (next.centre, next.tangent, step);
  if (rw_profile_solve (&next, shape))
    profile->curvature = rw_scale (rw_sub (next.tangent, profile->tangent), 1 / step);
}

/* @place counts mesh edges along the chain. */
static gboolean
probe (const Tracer *tracer, double place, RwProfile *profile, GError **error)
{
  RwBlendShape shape = tracer->blend->shape;
  const RwSegment *segment = &g_array_index (tracer->blend->chain, RwSegment, (guint) place);
  RwVec3 on_chord =
      rw_lerp (segment->from, segment->to, CLAMP (place - floor (place), END_SHARE, 1 - END_SHARE));
  int sides[2] = { 0 };
  *profile = (RwProfile){ .edge = on_chord };
  if (!find_edge_sides (tracer, segment, sides, error)
      || !start_profile (tracer, segment, sides, profile, error))
    return FALSE;

  note_inner_borders (tracer, sides, on_chord);

  RwVec3 first = profile->sides[0].normal, second = profile->sides[1].normal;
  profile->centre = rw_add_scaled (profile->edge, rw_add (first, second),
                                   shape.round ? shape.size / (1 + rw_dot (first, second)) : 0);
  for (int round = 0, changed = TRUE; changed; round++)
    {
      if (!rw_profile_solve (profile, shape)
          || rw_dot (profile->tangent, rw_sub (segment->to, segment->from)) <= 0)
        return rw_blend_fail_near (on_chord, RW_ERROR_LIMIT, "a face is too tightly curved", error);
      changed = FALSE;
      for (int i = 0; i < 2; i++)
        {
          RwProfileSide *side = &profile->sides[i];
          RwBlendFace face = face_of (tracer, cross_face (tracer, sides[i], on_chord, profile, i),
                                      side->contact, side->normal);
          if (face.patch != side->at_contact.patch && round < MOST_FACE_CHANGES)
            {
              side->at_contact = face;
              changed = TRUE;
            }
        }
    }
  measure_curvature (profile, shape);
  return TRUE;
}

static gboolean
have_same_faces (const RwProfile *a, const RwProfile *b)
{
  for (int i = 0; i < 2; i++)
    if (a->sides[i].at_edge.patch != b->sides[i].at_edge.patch
        || a->sides[i].at_contact.patch != b->sides[i].at_contact.patch)
      return FALSE;
  return TRUE;
}

/* Appends a profile at each place between the last one and @end where a face changes. */
static gboolean
add_changes (const Tracer *tracer, double from, double to, const RwProfile *end, GError **error)
{
  for (int count = 0; count < MOST_FACE_CHANGES; count++)
    {
      const RwProfile *last = rw_blend_end_profile (tracer->blend, 1);
      RwProfile change = *end, middle;
      double after = to;
      if (have_same_faces (last, end))
        break;
      while (after - from > END_SHARE)
        {
          if (!probe (tracer, (from + after) / 2, &middle, error))
            return FALSE;
          gboolean before = have_same_faces (last, &middle);
          change = before ? change : middle;
          *(before ? &from : &after) = (from + after) / 2;
        }
      g_array_append_val (tracer->blend->profiles, change);
      from = after;
    }
  return TRUE;
}

static gboolean
add_profile (const Tracer *tracer, double *last_place, double place, GError **error)
{
  RwProfile profile;
  if (!probe (tracer, place, &profile, error)
      || (tracer->blend->profiles->len > 0
          && !add_changes (tracer, *last_place, place, &profile, error)))
    return FALSE;
  g_array_append_val (tracer->blend->profiles, profile);
  *last_place = place;
  return TRUE;
}

static gboolean
add_profiles (const Tracer *tracer, GError **error)
{
  const RwBlend *blend = tracer->blend;
  double last = 0;
  if (!add_profile (tracer, &last, END_SHARE, error))
    return FALSE;
  for (guint i = 0; i < blend->chain->len; i++)
    {
      double length = rw_segment_length (&g_array_index (blend->chain, RwSegment, i));
      int count = (int) CLAMP (ceil (2 * length / blend->shape.size), 2, MOST_PROFILES_PER_EDGE);
      for (int j = 0; j < count; j++)
        if (!add_profile (tracer, &last, i + (j + 0.5) / count, error))
          return FALSE;
    }
  return add_profile (tracer, &last, blend->chain->len - END_SHARE, error);
}

static RwBoxTree *
index_profiles (const RwBlend *blend)
{
  g_autofree RwBox *boxes = g_new (RwBox, blend->profiles->len);
  for (int i = 0; i < (int) blend->profiles->len; i++)
    boxes[i] = (RwBox){ rw_blend_profile (blend, i)->edge, rw_blend_profile (blend, i)->edge };
  return rw_box_tree_new (boxes, (int) blend->profiles->len);
}

RwBlend *
rw_blend_new (const RwShapes *shapes, const RwStretch *stretch, RwBlendShape shape, GError **error)
{
  g_autoptr (RwBlend) blend = g_new (RwBlend, 1);
  *blend = (RwBlend){ .shape = shape,
                      .chain = g_array_ref (stretch->chain),
                      .fades = { stretch->fades[0], stretch->fades[1] },
                      .profiles = g_array_new (FALSE, FALSE, sizeof (RwProfile)),
                      .patches = { rw_indices_new (), rw_indices_new () },
                      .swept = RW_NONE };
  if (!add_profiles (&(Tracer){ shapes, shapes->facets, blend }, error))
    return NULL;
  blend->closed =
      rw_segments_are_closed (blend->chain)
      && rw_dot (rw_blend_end_profile (blend, 0)->tangent, rw_blend_end_profile (blend, 1)->tangent)
             > KINK_COSINE;
  blend->tree = index_profiles (blend);
  return g_steal_pointer (&blend);
}

void
rw_blend_free (RwBlend *blend)
{
  if (blend == NULL)
    return;
  g_array_unref (blend->chain);
  g_array_unref (blend->profiles);
  g_clear_pointer (&blend->tree, rw_box_tree_free);
  g_array_unref (blend->patches[0]);
  g_array_unref (blend->patches[1]);
  g_free (blend);
}
