#include "core/ops/blend/rw-layout.h"

#include "core/geom/rw-simplex.h"
#include "core/ops/blend/rw-ends.h"

/* In element sizes: a fence is so thick that no triangle reaches across it. */
#define FENCE_MARGIN 3.5

/* Half a ball. A whole plane would cut a curved blend a second time. */
typedef struct
{
  RwSurface plane, ball;
} Fence;

/* Where the rows of the vicinity's ribbons have their points. */
enum
{
  EDGE,
  FIRST_CONTACT,
  MIDDLE,
  SECOND_CONTACT,
  ROW
};

typedef struct
{
  RwLayout *layout;
  const GPtrArray *blends;
  double size;
  RwBlendEnd *ends; /* Two for each blend. */
  GArray *points, *triangles;
} Builder;

static double
fence_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const Fence *fence = data;
  RwVec3 radial;
  double beyond = rw_surface_distance (&fence->plane, p, normal);
  double within = -rw_surface_distance (&fence->ball, p, &radial);
  if (within < beyond)
    *normal = rw_scale (radial, -1);
  return MIN (beyond, within);
}

static int
add_surface (const Builder *builder, RwSurface surface)
{
  GArray *surfaces = builder->layout->reshape.surfaces;
  return (int) g_array_append_val (surfaces, surface)->len - 1;
}

static int
add_fence (const Builder *builder, const RwFaceEnd *face, double width)
{
  Fence *fence = g_new (Fence, 1);
  *fence =
      (Fence){ face->bound, rw_surface_sphere (
                                face->corner, MAX (rw_distance (face->corner, face->contact), width)
                                                  + FENCE_MARGIN * builder->size) };
  g_ptr_array_add (builder->layout->fences, fence);
  return add_surface (
      builder,
      (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = fence_distance, .data = fence });
}

static int
index_of (const Builder *builder, RwBlendTip tip)
{
  guint index = 0;
  g_ptr_array_find ((GPtrArray *) builder->blends, tip.blend, &index);
  return 2 * (int) index + tip.end;
}

/* The first of a corner's three ends adds a piece on each face. */
static void
add_corner (const Builder *builder, int index)
{
  const RwBlendEnd *end = &builder->ends[index];
  if (!end->has_ball)
    return;
  const int three[] = { index, index_of (builder, end->faces[0].next),
                        index_of (builder, end->faces[1].next) };
  if (three[1] < index || three[2] < index)
    return;

  const RwBlend *first = builder->blends->pdata[index / 2];
  RwSkinPiece piece = { .n_bounds = 3,
                        .surface = add_surface (builder,
                                                rw_surface_sphere (end->ball, first->shape.size)) };
  for (int i = 0; i < 3; i++)
    {
      const RwSurface *bound = &builder->ends[three[i]].faces[0].bound;
      piece.bounds[i] =
          add_surface (builder, rw_surface_plane (bound->origin, rw_scale (bound->axis, -1)));
    }
  for (int i = 0; i < 6; i++)
    {
      const RwFaceEnd *face = &builder->ends[three[i / 2]].faces[i % 2];
      piece.patches = face->next.blend->patches[face->next.side];
      piece.seed = rw_lerp (face->corner, face->contact, 0.5);
      if (index_of (builder, face->next) > three[i / 2])
        g_array_append_val (builder->layout->reshape.pieces, piece);
    }
}

/* Midway between the ends of the rim, where the face has room. */
static RwVec3
find_seed (const RwBlend *blend, int side)
{
  int n = (int) blend->profiles->len;
  const RwProfile *profile = rw_blend_profile (blend, 0);
  for (int i = 0; i < n; i++)
    {
      profile = rw_blend_profile (blend, CLAMP (n / 2 + (i % 2 == 0 ? i : -i - 1) / 2, 0, n - 1));
      if (profile->sides[side].room > 0.99 * rw_profile_width (profile, side))
        break;
    }
  return rw_lerp (profile->edge, profile->sides[side].contact, 0.3);
}

static void
add_strips (const Builder *builder, const RwBlend *blend, const RwBlendEnd ends[2])
{
  int surface = add_surface (builder, rw_blend_surface (blend));
  const int rims[] = { add_surface (builder, rw_blend_rim (blend, 0)),
                       add_surface (builder, rw_blend_rim (blend, 1)) };
  for (int side = 0; side < 2; side++)
    {
      if (side == blend->swept)
        continue;
      RwSkinPiece piece = { .patches = blend->patches[side],
                            .seed = find_seed (blend, side),
                            .n_bounds = 2,
                            .bounds = { rims[side], rims[!side] },
                            .is_rim = { TRUE, TRUE },
                            .surface = surface,
                            .swept = blend->swept != RW_NONE ? blend->patches[!side] : NULL,
                            .toe = rims[!side] };
      for (int end = 0; end < 2; end++)
        if (ends[end].faces[side].bounded)
          {
            piece.is_rim[piece.n_bounds] = blend->fades[end];
            piece.bounds[piece.n_bounds++] =
                add_fence (builder, &ends[end].faces[side],
                           rw_profile_width (rw_blend_end_profile (blend, end), side));
          }
      g_array_append_val (builder->layout->reshape.pieces, piece);
    }
}

static void
add_row (const Builder *builder, const RwBlend *blend, const RwProfile *profile, gboolean first)
{
  const RwVec3 row[ROW] = { [EDGE] = profile->edge,
                            [FIRST_CONTACT] = profile->sides[0].contact,
                            [MIDDLE] = rw_profile_point (profile, blend->shape, 0.5),
                            [SECOND_CONTACT] = profile->sides[1].contact };
  int start = (int) builder->points->len;
  g_array_append_vals (builder->points, row, ROW);
  for (int i = 0; i < ROW && !first; i++)
    {
      int a = start + i, b = start + (i + 1) % ROW;
      g_array_append_vals (builder->triangles,
                           ((const int[]){ a - ROW, b - ROW, b, a - ROW, b, a }), 6);
    }
}

/* The profile as far past the edge's end as a rim goes. */
static RwProfile
find_last_profile (const RwBlend *blend, const RwBlendEnd *found, int end)
{
  const RwProfile *last = rw_blend_end_profile (blend, end);
  double run = 0, sense = end == 0 ? -1 : 1;
  for (int side = 0; side < 2 && !blend->closed; side++)
    run =
        MAX (run, sense * rw_dot (rw_sub (found->faces[side].contact, last->edge), last->tangent));
  RwVec3 edge = rw_add_scaled (last->edge, last->tangent, sense * run);
  RwProfile profile = rw_blend_profile_at (blend, edge);
  profile.edge = edge;
  return profile;
}

/* Judged by three profiles between the two. */
static gboolean
runs_straight (const RwBlend *blend, int first, int last, double tolerance)
{
  const RwProfile *from = rw_blend_profile (blend, first), *to = rw_blend_profile (blend, last);
  for (int i = 0; i < 6; i++)
    {
      int side = i % 2;
      RwVec3 p =
          rw_blend_profile (blend, first + (last - first) * (1 + i / 2) / 4)->sides[side].contact;
      if (rw_distance (p,
                       rw_segment_closest (from->sides[side].contact, to->sides[side].contact, p))
          > tolerance)
        return FALSE;
    }
  return TRUE;
}

static void
add_ribbons (const Builder *builder, const RwBlend *blend, const RwBlendEnd ends[2])
{
  const RwProfile first = find_last_profile (blend, &ends[0], 0),
                  last = find_last_profile (blend, &ends[1], 1);
  add_row (builder, blend, &first, TRUE);
  /* The sheet is asked for its distance all the time, so it has as few rows as will do. */
  for (int i = 1, kept = 0; i + 1 < (int) blend->profiles->len; i++)
    if (!runs_straight (blend, kept, i + 1, 0.15 * builder->size))
      {
        add_row (builder, blend, rw_blend_profile (blend, i), FALSE);
        kept = i;
      }
  add_row (builder, blend, &last, FALSE);
}

RwLayout *
rw_layout_new (const RwShapes *shapes, const GPtrArray *blends, double size, GError **error)
{
  g_autofree RwBlendEnd *ends = g_new0 (RwBlendEnd, 2 * blends->len);
  for (guint i = 0; i < 2 * blends->len; i++)
    {
      const RwBlend *blend = blends->pdata[i / 2];
      if (!blend->closed
          && !rw_find_blend_end (shapes, blends, blend, (int) (i % 2), &ends[i], error))
        return NULL;
    }

  RwLayout *layout = g_new (RwLayout, 1);
  *layout = (RwLayout){ .reshape = { .shapes = shapes,
                                     .surfaces = g_array_new (FALSE, FALSE, sizeof (RwSurface)),
                                     .pieces = g_array_new (FALSE, FALSE, sizeof (RwSkinPiece)) },
                        .fences = g_ptr_array_new_with_free_func (g_free) };
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_autoptr (GArray) triangles = rw_indices_new ();
  const Builder builder = { layout, blends, size, ends, points, triangles };
  for (int i = 0; i < 2 * (int) blends->len; i++)
    add_corner (&builder, i);
  for (gsize i = 0; i < blends->len; i++)
    {
      add_strips (&builder, blends->pdata[i], &ends[2 * i]);
      add_ribbons (&builder, blends->pdata[i], &ends[2 * i]);
    }
  layout->reshape.vicinity = layout->vicinity =
      rw_sheet_new ((const RwVec3 *) points->data, (const int *) triangles->data,
                    (int) triangles->len / 3, 3, NULL, NULL);
  return layout;
}

void
rw_layout_free (RwLayout *layout)
{
  if (layout == NULL)
    return;
  g_array_unref (layout->reshape.surfaces);
  g_array_unref (layout->reshape.pieces);
  rw_sheet_free (layout->vicinity);
  g_ptr_array_unref (layout->fences);
  g_free (layout);
}
