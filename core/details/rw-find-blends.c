/* Fillets and chamfers. Those of one size that touch are one detail, with their corners. */

#include "core/details/rw-finder.h"
#include "core/geom/rw-pair.h"
#include "core/shapes/rw-least-squares.h"

#define DEGREE (G_PI / 180)
/* Past these a fillet's faces meet too far away, or hardly at all. */
#define LEAST_SPAN (8 * DEGREE)
#define MOST_SPAN (160 * DEGREE)

/* In the face, square to the side and away from it; as long as the side. */
static RwVec3
way_out (const RwSkinMap *map, int face, int side)
{
  return rw_cross (rw_skin_step (map, side),
                   rw_skin_normal (map, face, rw_skin_middle (map, side)));
}

/* The curvature of the other face, square to the link. Positive where it is convex. */
static double
bend_beyond (const RwSkinMap *map, int face, const RwSkinLink *link)
{
  int side = rw_index_at (link->sides, link->sides->len / 2);
  RwVec3 p = rw_skin_middle (map, side), step = rw_scale (way_out (map, face, side), 0.1);
  RwVec3 change = rw_sub (rw_skin_normal (map, link->other, rw_add (p, step)),
                          rw_skin_normal (map, link->other, p));
  return rw_dot (change, step) / rw_dot (step, step);
}

static gboolean
may_support (const RwSkinMap *map, int face, const RwSkinLink *link, double bend)
{
  return link->join == RW_JOIN_TANGENT && bend_beyond (map, face, link) / bend < 0.9;
}

/* 1 and -1 for the two flanks of a cylinder, cone or torus; about 0 for its ends. */
static double
flank_of (const RwSkinMap *map, int face, const RwSkinLink *link)
{
  const RwSurface *surface = map->faces[face].surface;
  double sum = 0;
  RW_FOREACH_INDEX (link->sides, side)
    {
      RwVec3 along =
          surface->kind == RW_SURFACE_CYLINDER
              ? surface->axis
              : rw_cross (surface->axis, rw_sub (rw_skin_middle (map, side), surface->origin));
      sum += rw_dot (rw_skin_step (map, side), rw_unit (along));
    }
  return sum / link->length;
}

static void
try_round_fillet (RwFinder *finder, int face)
{
  const RwSkinMap *map = finder->map;
  const RwSkinFace *own = &map->faces[face];
  RwBlendFace *blend = &finder->blends[face];
  gboolean flanked[2] = { FALSE, FALSE };
  RW_FOREACH_LINK (map, face, link)
  {
    double flank = flank_of (map, face, link);
    if (fabs (flank) < 0.8 || !may_support (map, face, link, own->facing / own->surface->radius))
      continue;
    flanked[flank > 0] = TRUE;
    g_array_append_val (blend->supports, link->other);
  }
  double span = flanked[0] && flanked[1] ? rw_skin_face_span (map, face) : 0;
  if (span > LEAST_SPAN && span < MOST_SPAN)
    *blend = (RwBlendFace){ RW_DETAIL_FILLET, own->facing, own->surface->radius, blend->supports };
}

/* The stronger of the principal curvatures, from the normals at the corners. */
static double
bend_of_triangle (const RwSkinMap *map, int triangle)
{
  RwVec3 p[3], n[3];
  rw_skin_corners (map, triangle, p);
  for (int i = 0; i < 3; i++)
    n[i] = rw_skin_normal (map, map->triangles[triangle].face, p[i]);
  RwVec3 first = rw_sub (p[1], p[0]), second = rw_sub (p[2], p[0]), u = rw_unit (first),
         v = rw_unit (rw_reject (second, u));
  RwVec3 along = rw_scale (rw_sub (n[1], n[0]), 1 / rw_length (first));
  RwVec3 across = rw_scale (rw_add_scaled (rw_sub (n[2], n[0]), along, -rw_dot (second, u)),
                            1 / rw_dot (second, v));
  double mean = (rw_dot (along, u) + rw_dot (across, v)) / 2;
  double bend =
      mean
      + copysign (hypot (rw_dot (along, u) - mean, (rw_dot (along, v) + rw_dot (across, u)) / 2),
                  mean);
  return isfinite (bend) ? bend : 0;
}

/* A ball that rolls between curved faces leaves a surface that is none of the fitted kinds. */
static void
try_free_fillet (RwFinder *finder, int face)
{
  const RwSkinMap *map = finder->map;
  const RwSkinFace *own = &map->faces[face];
  RwBlendFace *blend = &finder->blends[face];
  int stride = 1 + (int) own->triangles->len / 200, n = 0;
  double bends[200];
  for (guint i = 0; i < own->triangles->len && own->links->len >= 2; i += stride)
    bends[n++] = bend_of_triangle (map, rw_index_at (own->triangles, i));
  if (n == 0)
    return;
  double bend = rw_quantile (bends, n, 0.5), low = rw_quantile (bends, n, 0.2) / bend,
         high = rw_quantile (bends, n, 0.8) / bend, flanks = 0;
  if (!(MIN (low, high) > 0.4 && MAX (low, high) < 2.5))
    return;
  RW_FOREACH_LINK (map, face, link)
  if (may_support (map, face, link, 0.6 * bend))
    {
      flanks += link->length;
      g_array_append_val (blend->supports, link->other);
    }
  double span = 2 * own->area / flanks * fabs (bend);
  if (blend->supports->len >= 2 && flanks > 0.5 * own->perimeter && span > 2 * LEAST_SPAN
      && span < MOST_SPAN)
    *blend = (RwBlendFace){ RW_DETAIL_FILLET, bend > 0 ? RW_JOIN_CONVEX : RW_JOIN_CONCAVE,
                            1 / fabs (bend), blend->supports };
}

/* How far the link's other face goes on. */
static double
breadth_beyond (const RwSkinMap *map, int face, const RwSkinLink *link)
{
  const GArray *triangles = map->faces[link->other].triangles;
  double farthest = 0;
  for (guint i = 0; i < 3 * triangles->len; i += 1 + triangles->len / 100)
    farthest =
        fmax (farthest, fabs (rw_surface_distance (
                            map->faces[face].surface,
                            rw_skin_point (map, 3 * rw_index_at (triangles, i / 3), i % 3), NULL)));
  return farthest / sin (link->angle);
}

/* The distance between two links that run side by side, or 0 where they do not. */
static double
strip_width (const RwSkinMap *map, int face, const RwSkinLink *const links[2])
{
  const RwSurface *surface = map->faces[face].surface;
  RwVec3 ways[2] = { 0 }, places[2];
  for (int i = 0; i < 2; i++)
    {
      places[i] = rw_skin_point (map, rw_index_at (links[i]->sides, 0), 0);
      RW_FOREACH_INDEX (links[i]->sides, side)
        ways[i] = rw_add_scaled (ways[i], way_out (map, face, side), 1 / links[i]->length);
    }
  RwVec3 offset = rw_sub (places[0], places[1]);
  if (surface->kind == RW_SURFACE_PLANE)
    return rw_dot (ways[0], ways[1]) < -0.995 ? fmax (rw_dot (offset, ways[0]), 0) : 0;
  return flank_of (map, face, links[0]) * flank_of (map, face, links[1]) < -0.95
             ? fabs (rw_dot (offset, surface->axis)) / cos (surface->half_angle)
             : 0;
}

/* A gusset's slope looks like a chamfer, but its ends have nothing left without it. */
static gboolean
is_gusset (const RwSkinMap *map, int face, const RwSkinLink *const links[2])
{
  RW_FOREACH_LINK (map, face, end)
  {
    guint n_shared = 0;
    RW_FOREACH_LINK (map, end->other, link)
    n_shared += link->join == RW_JOIN_CONCAVE
                && (link->other == links[0]->other || link->other == links[1]->other);
    if (end->join == RW_JOIN_CONVEX && n_shared == 2)
      return TRUE;
  }
  return FALSE;
}

static gboolean
may_flank_chamfer (const RwSkinLink *link)
{
  return link->join != RW_JOIN_TANGENT && link->angle > 10 * DEGREE && link->angle < 80 * DEGREE;
}

/* Returns the breadth of the broader support over the strip's width; 0 where it is no chamfer. */
static double
rate_chamfer (const RwSkinMap *map, int face, const RwSkinLink *const links[2], double *distance)
{
  double turn = links[0]->angle + links[1]->angle;
  if (!may_flank_chamfer (links[0]) || !may_flank_chamfer (links[1])
      || links[0]->join != links[1]->join || turn > 140 * DEGREE)
    return 0;
  double width = strip_width (map, face, links);
  if (width == 0 || links[0]->length + links[1]->length < 0.7 * map->faces[face].area / width
      || is_gusset (map, face, links))
    return 0;
  double first = breadth_beyond (map, face, links[0]),
         second = breadth_beyond (map, face, links[1]);
  *distance = width * sin (MAX (links[0]->angle, links[1]->angle)) / sin (turn);
  return MAX (first, second) > 2 * width && MIN (first, second) > 0.2 * width
             ? MAX (first, second) / width
             : 0;
}

static double
try_chamfer (RwFinder *finder, int face)
{
  RwBlendFace *blend = &finder->blends[face];
  double best = 0;
  RW_FOREACH_LINK (finder->map, face, first)
  RW_FOREACH_LINK (finder->map, face, second)
  {
    const RwSkinLink *const links[] = { first, second };
    double distance = 0,
           rating = first < second ? rate_chamfer (finder->map, face, links, &distance) : 0;
    if (rating <= best)
      continue;
    best = rating;
    *blend = (RwBlendFace){ RW_DETAIL_CHAMFER, first->join, distance, blend->supports };
    g_array_append_vals (g_array_set_size (blend->supports, 0),
                         (const int[]){ first->other, second->other }, 2);
  }
  return best;
}

/* A narrow face between two chamfers passes for one itself. The clearer case wins. */
static void
settle_rival_chamfers (RwFinder *finder, const double *ratings)
{
  for (int face = 0; face < finder->map->n_faces; face++)
    RW_FOREACH_INDEX (finder->blends[face].supports, support)
      if (ratings[face] > 0 && ratings[support] > ratings[face]
          && rw_blend_rests_on (finder, support, face))
        finder->blends[face].kind = RW_N_DETAIL_KINDS;
}

/* A small face that the ends of blends surround. */
static void
try_corner (RwFinder *finder, int face)
{
  const RwSkinFace *own = &finder->map->faces[face];
  const RwBlendFace *beside = NULL;
  double held = 0;
  RW_FOREACH_LINK (finder->map, face, link)
  {
    const RwBlendFace *blend = &finder->blends[link->other];
    if (!rw_is_blend (finder, link->other) || blend->supports->len == 0)
      continue;
    if (rw_blend_rests_on (finder, link->other, face))
      return;
    if (blend->kind == RW_DETAIL_FILLET ? link->join == RW_JOIN_TANGENT
                                        : link->join == blend->sense)
      {
        held += link->length;
        beside = beside == NULL || blend->size > beside->size ? blend : beside;
      }
  }
  if (beside != NULL && own->area < 8 * beside->size * beside->size
      && held > (beside->kind == RW_DETAIL_FILLET ? 0.3 : 0.9) * own->perimeter)
    finder->blends[face] =
        (RwBlendFace){ beside->kind, beside->sense, beside->size, finder->blends[face].supports };
}

static gboolean
have_one_size (const RwFinder *finder, int face, int other)
{
  const RwBlendFace *a = &finder->blends[face], *b = &finder->blends[other];
  gboolean vague = finder->map->faces[face].surface->kind == RW_SURFACE_FREEFORM
                   || finder->map->faces[other].surface->kind == RW_SURFACE_FREEFORM;
  return a->kind == b->kind
         && MAX (a->size, b->size) < (vague ? 1.6 : 1.05) * MIN (a->size, b->size);
}

/* No ball rolls on a fillet of its own size and sense: that is the same blend, going on. */
static void
drop_false_supports (RwFinder *finder, int face)
{
  RwBlendFace *blend = &finder->blends[face];
  for (guint i = blend->supports->len; i-- > 0;)
    {
      int support = rw_index_at (blend->supports, i);
      if (!rw_is_blend (finder, face)
          || (blend->kind == RW_DETAIL_FILLET && finder->blends[support].sense == blend->sense
              && have_one_size (finder, face, support)))
        g_array_remove_index (blend->supports, i);
    }
}

static gboolean
belong_together (const RwFinder *finder, int face, int other)
{
  const RwBlendFace *a = &finder->blends[face], *b = &finder->blends[other];
  if (a->kind != b->kind || rw_blend_rests_on (finder, face, other)
      || rw_blend_rests_on (finder, other, face))
    return FALSE;
  return a->supports->len == 0 || b->supports->len == 0 || have_one_size (finder, face, other);
}

/* A fitted face knows its size better than a freeform one. */
static double
size_of_network (const RwFinder *finder, const GArray *faces)
{
  double sizes[2] = { 0, 0 };
  RW_FOREACH_INDEX (faces, face)
    {
      gboolean fitted = finder->map->faces[face].surface->kind != RW_SURFACE_FREEFORM;
      sizes[fitted] = MAX (sizes[fitted], finder->blends[face].size);
    }
  return sizes[sizes[1] > 0];
}

static void
add_network (RwFinder *finder, const GArray *faces)
{
  const RwSkinMap *map = finder->map;
  RwDetail *detail = rw_finder_add (finder, finder->blends[rw_index_at (faces, 0)].kind,
                                    size_of_network (finder, faces), faces);
  detail->springs = rw_pair_table_new ();
  RW_FOREACH_INDEX (faces, face)
    RW_FOREACH_LINK (map, face, link)
  for (guint i = 0; i < link->sides->len && rw_blend_rests_on (finder, face, link->other); i++)
    {
      int side = rw_index_at (link->sides, i),
          support = map->triangles[rw_skin_across (map, side) / 3].patch;
      rw_pair_table_set (detail->springs, map->triangles[side / 3].patch, support, support);
    }
}

static void
add_networks (RwFinder *finder)
{
  const RwSkinMap *map = finder->map;
  g_autofree guint8 *seen = g_new0 (guint8, map->n_faces + 1);
  for (int first = 0; first < map->n_faces; first++)
    {
      if (seen[first] || finder->blends[first].supports->len == 0)
        continue;
      g_autoptr (GArray) faces = rw_indices_new ();
      rw_indices_add_once (faces, seen, first);
      RW_FOREACH_INDEX (faces, face)
        RW_FOREACH_LINK (map, face, link)
      if (belong_together (finder, face, link->other))
        rw_indices_add_once (faces, seen, link->other);
      add_network (finder, faces);
    }
}

void
rw_find_blends (RwFinder *finder)
{
  const RwSkinMap *map = finder->map;
  g_autofree double *ratings = g_new0 (double, map->n_faces + 1);
  for (int face = 0; face < map->n_faces; face++)
    {
      RwSurfaceKind kind = map->faces[face].surface->kind;
      finder->blends[face] =
          (RwBlendFace){ .kind = RW_N_DETAIL_KINDS, .supports = rw_indices_new () };
      if (map->faces[face].is_open)
        continue;
      if (kind == RW_SURFACE_CYLINDER || kind == RW_SURFACE_TORUS)
        try_round_fillet (finder, face);
      else if (kind == RW_SURFACE_FREEFORM)
        try_free_fillet (finder, face);
      else if (kind != RW_SURFACE_SPHERE)
        ratings[face] = try_chamfer (finder, face);
    }
  settle_rival_chamfers (finder, ratings);
  for (int face = 0; face < map->n_faces; face++)
    drop_false_supports (finder, face);
  for (int face = 0; face < map->n_faces; face++)
    if (!rw_is_blend (finder, face) && !map->faces[face].is_open)
      try_corner (finder, face);
  add_networks (finder);
}
