#include "core/details/rw-relief.h"

#include "core/details/rw-scar.h"
#include "core/geom/rw-simplex.h"

/* A wall that goes this far round its axis, in radians, is a hole's or a pin's. */
#define ROUND_SPAN (1.2 * G_PI)
/* A rib is this many times as long as it is wide. */
#define RIB_LENGTH 2.5
/* Of its area: how much of a slot or rib must have a wall opposite. */
#define LEAST_FACING 0.3

void
rw_relief_reset (RwRelief *relief)
{
  RW_FOREACH_INDEX (relief->faces, face)
    relief->members[face] = FALSE;
  g_array_set_size (relief->faces, 0);
  relief->area = 0;
}

void
rw_relief_add (RwRelief *relief, int face)
{
  relief->area += relief->members[face] ? 0 : relief->map->faces[face].area;
  rw_indices_add_once (relief->faces, relief->members, face);
}

RwVec3
rw_loop_area (const RwSkinMap *map, const GArray *loop)
{
  RwVec3 area = { 0 }, origin = rw_skin_point (map, rw_index_at (loop, 0), 0);
  RW_FOREACH_INDEX (loop, side)
    area = rw_add_scaled (
        area,
        rw_triangle_normal (origin, rw_skin_point (map, side, 0), rw_skin_point (map, side, 1)),
        0.5);
  return area;
}

static double
breadth_along (const RwSkinMap *map, const GArray *loop, RwVec3 direction)
{
  double low = INFINITY, high = -INFINITY;
  RW_FOREACH_INDEX (loop, side)
    {
      low = fmin (low, rw_dot (rw_skin_point (map, side, 0), direction));
      high = fmax (high, rw_dot (rw_skin_point (map, side, 0), direction));
    }
  return high - low;
}

/* The least and the greatest. */
static void
measure_breadths (const RwSkinMap *map, const GArray *loop, double breadths[2])
{
  RwVec3 normal = rw_unit (rw_loop_area (map, loop));
  breadths[0] = INFINITY;
  breadths[1] = 0;
  for (guint i = 0; i < loop->len; i += 1 + loop->len / 64)
    {
      RwVec3 along = rw_unit (rw_reject (rw_skin_step (map, rw_index_at (loop, i)), normal));
      if (rw_length (along) == 0)
        continue;
      breadths[0] = fmin (breadths[0], breadth_along (map, loop, rw_cross (along, normal)));
      breadths[1] = fmax (breadths[1], breadth_along (map, loop, along));
    }
}

double
rw_loop_width (const RwSkinMap *map, const GArray *loop)
{
  RwVec3 corners[3];
  for (guint i = 0; i < 3; i++)
    corners[i] = rw_skin_point (map, rw_index_at (loop, i * loop->len / 3), 0);
  RwVec3 centre = rw_triangle_circumcentre (corners[0], corners[1], corners[2]);
  double radius = rw_distance (centre, corners[0]), miss = 0, breadths[2];
  RW_FOREACH_INDEX (loop, side)
    miss = fmax (miss, fabs (rw_distance (rw_skin_point (map, side, 0), centre) - radius));
  measure_breadths (map, loop, breadths);
  return miss < 0.01 * radius && breadths[0] > 1.7 * radius ? 2 * radius : breadths[0];
}

static gboolean
goes_round_axis (const RwSkinMap *map, const RwSurface *surface, const GArray *loop)
{
  double turn = 0;
  RW_FOREACH_INDEX (loop, side)
    {
      RwVec3 a = rw_reject (rw_sub (rw_skin_point (map, side, 0), surface->origin), surface->axis),
             b = rw_reject (rw_sub (rw_skin_point (map, side, 1), surface->origin), surface->axis);
      turn += atan2 (rw_dot (rw_cross (a, b), surface->axis), rw_dot (a, b));
    }
  return fabs (turn) > G_PI;
}

static gboolean
has_axis (const RwSurface *surface)
{
  return surface->kind == RW_SURFACE_CYLINDER || surface->kind == RW_SURFACE_CONE
         || surface->kind == RW_SURFACE_TORUS;
}

gboolean
rw_face_closes_over (const RwSkinMap *map, int face, const GArray *loop, int turn)
{
  const RwSurface *surface = map->faces[face].surface;
  RwVec3 area = rw_scale (rw_loop_area (map, loop), turn);
  double length = 0;
  RW_FOREACH_INDEX (loop, side)
    {
      length += rw_length (rw_skin_step (map, side));
      if (rw_dot (rw_skin_normal (map, face, rw_skin_middle (map, side)), rw_unit (area))
          < (surface->kind == RW_SURFACE_FREEFORM ? 0.5 : 0.1))
        return FALSE;
    }
  /* A crack encloses nothing. */
  return rw_length (area) > 1e-6 * length * length
         && !(has_axis (surface) && goes_round_axis (map, surface, loop));
}

/* The one face beyond a loop, or RW_NONE. */
static int
only_host (const RwSkinMap *map, const GArray *loop)
{
  int host = rw_skin_face_across (map, rw_index_at (loop, 0));
  RW_FOREACH_INDEX (loop, side)
    if (rw_skin_face_across (map, side) != host)
      return RW_NONE;
  return host;
}

static const RwSurface *
surface_of_face (gconstpointer map, int face)
{
  return ((const RwSkinMap *) map)->faces[face].surface;
}

static gboolean
can_close (const RwSkinMap *map, const GArray *loop)
{
  if (only_host (map, loop) != RW_NONE)
    return rw_face_closes_over (map, only_host (map, loop), loop, 1);

  g_autoptr (GArray) rim = g_array_new (FALSE, FALSE, sizeof (RwRimEdge));
  RwVec3 normals = { 0 }, area = rw_loop_area (map, loop);
  RW_FOREACH_INDEX (loop, side)
    {
      RwRimEdge edge = { .from = rw_skin_node (map, side, 0),
                         .to = rw_skin_node (map, side, 1),
                         .at = rw_skin_point (map, side, 0),
                         .face = rw_skin_face_across (map, side) };
      if (edge.face == RW_NONE)
        return FALSE;
      normals = rw_add_scaled (normals, rw_skin_normal (map, edge.face, rw_skin_middle (map, side)),
                               rw_length (rw_skin_step (map, side)));
      g_array_append_val (rim, edge);
    }
  g_autoptr (RwScar) scar = rw_scar_new (surface_of_face, map);
  return rw_dot (normals, rw_unit (area)) > 0.5 * sqrt (rw_length (area))
         && rw_scar_close_loop (scar, rim);
}

static gboolean
is_ring (const RwSkinMap *map, const GPtrArray *loops)
{
  int hosts[2];
  for (guint i = 0; i < 2; i++)
    {
      hosts[i] = loops->len == 2 ? only_host (map, loops->pdata[i]) : RW_NONE;
      if (hosts[i] == RW_NONE || !has_axis (map->faces[hosts[i]].surface)
          || !goes_round_axis (map, map->faces[hosts[i]].surface, loops->pdata[i]))
        return FALSE;
    }
  return rw_skin_faces_agree (map, hosts[0], hosts[1]);
}

/* With each loop closed by a fan. Negative for a hollow. */
static double
volume_of (const RwRelief *relief, const GPtrArray *loops)
{
  const RwSkinMap *map = relief->map;
  RwVec3 origin = rw_skin_point (map, rw_index_at (loops->pdata[0], 0), 0), p[3];
  double volume = 0;
  RW_FOREACH_INDEX (relief->faces, face)
    RW_FOREACH_INDEX (map->faces[face].triangles, triangle)
      {
        rw_skin_corners (map, triangle, p);
        volume += rw_tet_volume (origin, p[0], p[1], p[2]);
      }
  for (guint i = 0; i < loops->len; i++)
    {
      const GArray *loop = loops->pdata[i];
      RwVec3 centre = { 0 };
      RW_FOREACH_INDEX (loop, side)
        centre =
            rw_add_scaled (centre, rw_sub (rw_skin_point (map, side, 0), origin), 1.0 / loop->len);
      volume -= rw_dot (centre, rw_loop_area (map, loop)) / 3;
    }
  return volume;
}

typedef struct
{
  double width, area;
} Gap;

static int
compare_gaps (gconstpointer a, gconstpointer b)
{
  return (((const Gap *) a)->width > ((const Gap *) b)->width)
         - (((const Gap *) a)->width < ((const Gap *) b)->width);
}

/* The median distance between walls that face each other, or 0 where too few do. */
static double
width_between_walls (const RwRelief *relief)
{
  const RwSkinMap *map = relief->map;
  g_autoptr (GArray) gaps = g_array_new (FALSE, FALSE, sizeof (Gap));
  double facing = 0;
  RW_FOREACH_INDEX (relief->faces, face)
    {
      const GArray *triangles = map->faces[face].triangles;
      guint n = MIN (triangles->len, 24);
      for (guint i = 0; i < n; i++)
        {
          RwVec3 p = rw_surface_project (
              map->faces[face].surface,
              rw_skin_centre (map, rw_index_at (triangles, i * triangles->len / n)));
          RwVec3 way = rw_scale (rw_skin_normal (map, face, p), -relief->sense);
          Gap gap = { .area = map->faces[face].area / n };
          int hit = rw_skin_cast (map, p, way, relief->sense, relief->members, &gap.width);
          if (hit == RW_NONE
              || relief->sense
                         * rw_dot (way, rw_skin_normal (map, map->triangles[hit].face,
                                                        rw_add_scaled (p, way, gap.width)))
                     < 0.7)
            continue;
          g_array_append_val (gaps, gap);
          facing += gap.area;
        }
    }
  if (facing < LEAST_FACING * relief->area)
    return 0;
  g_array_sort (gaps, compare_gaps);
  const Gap *gap = (const Gap *) gaps->data;
  double sum = gap->area;
  while (sum < facing / 2)
    sum += (++gap)->area;
  return gap->width;
}

static gboolean
is_round_wall (const RwRelief *relief, int face, RwSurfaceKind kind)
{
  const RwSkinFace *own = &relief->map->faces[face];
  return own->surface->kind == kind && own->facing == relief->sense
         && rw_skin_face_span (relief->map, face) > ROUND_SPAN;
}

/* The widest cylinder that goes round, or RW_NONE. */
static int
widest_wall (const RwRelief *relief)
{
  const RwSkinFace *faces = relief->map->faces;
  int widest = RW_NONE;
  RW_FOREACH_INDEX (relief->faces, face)
    if (is_round_wall (relief, face, RW_SURFACE_CYLINDER)
        && (widest == RW_NONE || faces[face].surface->radius > faces[widest].surface->radius))
      widest = face;
  return widest;
}

static gboolean
shares_axis (const RwSurface *surface, const RwSurface *wall)
{
  gboolean centred = rw_length (rw_reject (rw_sub (surface->origin, wall->origin), wall->axis))<
      0.02 * fabs (wall->radius), upright = fabs (rw_dot (surface->axis, wall->axis))> 0.999;
  return surface->kind == RW_SURFACE_FREEFORM || (surface->kind == RW_SURFACE_PLANE && upright)
         || (centred && (upright || surface->kind == RW_SURFACE_SPHERE));
}

/* The diameter of a body of revolution that is no ring; else 0. */
static double
round_diameter (const RwRelief *relief, const GArray *mouth)
{
  const RwSkinFace *faces = relief->map->faces;
  int wall = widest_wall (relief);
  RW_FOREACH_INDEX (relief->faces, face)
    if (wall == RW_NONE && is_round_wall (relief, face, RW_SURFACE_CONE))
      wall = face;
  if (wall == RW_NONE)
    return 0;
  RW_FOREACH_INDEX (relief->faces, face)
    if (!shares_axis (faces[face].surface, faces[wall].surface)
        || (faces[face].surface->kind == RW_SURFACE_CYLINDER
            && faces[face].facing != relief->sense))
      return 0;
  return faces[wall].surface->kind == RW_SURFACE_CYLINDER ? 2 * faces[wall].surface->radius
                                                          : rw_loop_width (relief->map, mouth);
}

/* The distance between a ring's loops. */
static double
ring_width (const RwSkinMap *map, const GPtrArray *loops)
{
  RwVec3 ends[2];
  for (int i = 0; i < 2; i++)
    ends[i] = rw_skin_point (map, rw_index_at (loops->pdata[i], 0), 0);
  return fabs (rw_dot (rw_sub (ends[0], ends[1]),
                       map->faces[only_host (map, loops->pdata[0])].surface->axis));
}

gboolean
rw_relief_measure_core (RwRelief *relief, RwReliefShape *shape)
{
  const RwSkinMap *map = relief->map;
  g_autoptr (GPtrArray) loops = rw_skin_loops (map, relief->faces, relief->members);
  if (relief->sense != RW_JOIN_TANGENT && is_ring (map, loops))
    {
      *shape = (RwReliefShape){ relief->sense == RW_JOIN_CONVEX ? RW_DETAIL_RIB : RW_DETAIL_POCKET,
                                ring_width (map, loops), .is_ring = TRUE };
      return width_between_walls (relief) > 0 || shape->size * shape->size < relief->area / 8;
    }
  const GArray *mouth = NULL;
  int n_mouths = 0;
  for (guint i = 0; i < loops->len; i++)
    if (can_close (map, loops->pdata[i]))
      {
        mouth = loops->pdata[i];
        n_mouths++;
      }
  if (mouth == NULL)
    return FALSE;
  if (relief->sense == RW_JOIN_TANGENT)
    relief->sense = volume_of (relief, loops) > 0 ? RW_JOIN_CONVEX : RW_JOIN_CONCAVE;
  /* A strut holds two things together. */
  if (relief->sense == RW_JOIN_CONVEX && n_mouths > 1)
    return FALSE;

  *shape = (RwReliefShape){ .size = round_diameter (relief, mouth) };
  shape->is_round = shape->size > 0;
  if (!shape->is_round)
    shape->size = width_between_walls (relief);
  if (shape->size == 0 && only_host (map, mouth) != RW_NONE)
    shape->size = rw_loop_width (map, mouth);
  double breadths[2];
  measure_breadths (map, mouth, breadths);
  if (relief->sense == RW_JOIN_CONVEX)
    shape->kind =
        !shape->is_round && breadths[1] > RIB_LENGTH * shape->size ? RW_DETAIL_RIB : RW_DETAIL_BOSS;
  else
    shape->kind = n_mouths > 1      ? RW_DETAIL_THROUGH_HOLE
                  : shape->is_round ? RW_DETAIL_BLIND_HOLE
                                    : RW_DETAIL_POCKET;
  return shape->size > 1e-6 * breadths[1];
}

gboolean
rw_relief_measure_whole (const RwRelief *relief, RwReliefShape *shape)
{
  const RwSkinMap *map = relief->map;
  g_autoptr (GPtrArray) loops = rw_skin_loops (map, relief->faces, relief->members);
  if (shape->is_ring || loops->len == 0)
    return is_ring (map, loops);
  for (guint i = 0; i < loops->len; i++)
    if (!can_close (map, loops->pdata[i]))
      return FALSE;
  if (shape->kind == RW_DETAIL_BLIND_HOLE && loops->len > 1)
    shape->kind = RW_DETAIL_THROUGH_HOLE;

  /* What it takes along must not be larger than it is said to be. */
  int wall = widest_wall (relief);
  if (wall != RW_NONE && (relief->sense == RW_JOIN_CONVEX ? !shape->is_round : loops->len > 1))
    shape->size = MAX (shape->size, 2 * map->faces[wall].surface->radius);
  shape->size = MAX (shape->size, 2 * fabs (volume_of (relief, loops)) / relief->area / 1.5);
  return TRUE;
}
