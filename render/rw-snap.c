#include "render/rw-snap.h"

#include "core/geom/rw-simplex.h"

/* In pixels. */
#define REACH 9
#define NODE_REACH 6
/* Nodes take at most this share of an edge, so that a fine mesh's faces can still be picked. */
#define NODE_SHARE 0.2
/* What is within reach in the picture, but this many times further in depth, is on another face. */
#define DEPTH_SLACK 3

enum
{
  N_PROBES = 8
};

typedef struct
{
  const RwScene *scene;
  const RwLandmarks *landmarks;
  const RwCamera *camera;
  RwPixel pixel;
  RwAim aim;
  const RwHit *hit; /* Under the pointer or near it; or NULL. */
  gboolean on_skin; /* The hit is right under it. */
} Sight;

const char *
rw_snap_name (RwSnapKind kind)
{
  static const char *const names[] = { NULL,   "surface", "plane",  "axis",
                                       "edge", "node",    "corner", "centre" };
  return names[kind];
}

gboolean
rw_scene_pick_near (const RwScene *scene, const RwCamera *camera, RwPixel pixel, RwHit *hit)
{
  for (int i = 0; i <= 2 * N_PROBES; i++)
    {
      double angle = 2 * G_PI * i / N_PROBES, reach = REACH * ceil ((double) i / N_PROBES) / 2;
      RwPixel probe = { pixel.x + reach * cos (angle), pixel.y + reach * sin (angle) };
      if (rw_scene_pick (scene, rw_camera_ray (camera, probe), hit))
        return TRUE;
    }
  return FALSE;
}

static double
pixels_to (const Sight *sight, RwVec3 p)
{
  RwPixel seen = rw_camera_project (sight->camera, p);
  return hypot (seen.x - sight->pixel.x, seen.y - sight->pixel.y);
}

static gboolean
is_beside_hit (const Sight *sight, RwVec3 p, double reach)
{
  return pixels_to (sight, p) <= reach
         && rw_distance (p, sight->hit->point) <= DEPTH_SLACK * REACH * sight->camera->pixel_size;
}

static gboolean
is_in_view (const Sight *sight, RwVec3 p)
{
  const RwSection *section = &sight->scene->section;
  double slack = REACH * sight->camera->pixel_size;
  RwHit cover;
  if (section->enabled && rw_dot (rw_sub (p, section->point), section->normal) > slack)
    return FALSE;
  return !rw_scene_pick (sight->scene,
                         rw_camera_ray (sight->camera, rw_camera_project (sight->camera, p)),
                         &cover)
         || rw_dot (rw_sub (cover.point, p), sight->camera->back) < slack;
}

static RwSnap
centre_of (const Sight *sight, const RwRim *rim)
{
  return (RwSnap){ RW_SNAP_CENTRE,
                   rim->circle.centre,
                   rw_camera_facing (sight->camera, rim->circle.axis),
                   .radius = rim->circle.radius,
                   .rim = rim,
                   .patch = RW_NONE };
}

/* Of circles that are seen round one place, the nearest to the viewer, and then the smallest. */
static gboolean
is_before (const Sight *sight, const RwCircle *circle, const RwCircle *other)
{
  double lead = rw_dot (rw_sub (circle->centre, other->centre), sight->camera->back)
                / sight->camera->pixel_size;
  return fabs (lead) > 0.5 ? lead > 0 : circle->radius < other->radius;
}

static gboolean
find_centre (const Sight *sight, RwSnap *snap)
{
  const RwRim *best = NULL;
  for (guint i = 0; i < sight->landmarks->rims->len; i++)
    {
      const RwRim *rim = &g_array_index (sight->landmarks->rims, RwRim, i);
      if (rim->kind == RW_RUN_ARC && pixels_to (sight, rim->circle.centre) <= REACH
          && (best == NULL || is_before (sight, &rim->circle, &best->circle))
          && is_in_view (sight, rim->circle.centre))
        best = rim;
    }
  if (best != NULL)
    *snap = centre_of (sight, best);
  return best != NULL;
}

static gboolean
take_point (const Sight *sight, RwSnapKind kind, RwVec3 p, double reach, RwSnap *snap)
{
  if (!is_beside_hit (sight, p, reach))
    return FALSE;
  *snap = (RwSnap){ kind, p, snap->normal, .patch = RW_NONE };
  return TRUE;
}

static gboolean
find_corner (const Sight *sight, const RwRim *rim, RwSnap *snap)
{
  int end = pixels_to (sight, rw_rim_end (rim, 1)) < pixels_to (sight, rw_rim_end (rim, 0));
  return !rim->closed && take_point (sight, RW_SNAP_CORNER, rw_rim_end (rim, end), REACH, snap);
}

static gboolean
find_node (const Sight *sight, RwSnap *snap)
{
  const RwVec3 *points = sight->hit->patch.points;
  int n = rw_cell_shapes[sight->hit->patch.kind].n_corners;
  for (int i = 0; i < n; i++)
    {
      double edge = rw_distance (points[i], points[(i + 1) % n]) / sight->camera->pixel_size;
      if (take_point (sight, RW_SNAP_NODE, points[i], fmin (NODE_REACH, NODE_SHARE * edge), snap))
        return TRUE;
    }
  return FALSE;
}

static gboolean
find_edge (const Sight *sight, const RwRim *rim, RwVec3 nearest, RwSnap *snap)
{
  if (!take_point (sight, RW_SNAP_EDGE, nearest, REACH, snap))
    return FALSE;
  snap->rim = rim;
  if (rim->kind == RW_RUN_STRAIGHT)
    snap->direction = rw_unit (rw_sub (rw_rim_end (rim, 1), rw_rim_end (rim, 0)));
  return TRUE;
}

static gboolean
find_on_skin (const Sight *sight, RwSnap *snap)
{
  RwVec3 nearest;
  const RwRim *rim = rw_landmarks_nearest_rim (sight->landmarks, sight->hit->point, &nearest);
  if (rim == NULL)
    return find_node (sight, snap);
  if (find_corner (sight, rim, snap))
    return TRUE;
  if (rim->kind == RW_RUN_ARC && sight->aim >= RW_AIM_TO_DRILL
      && is_beside_hit (sight, nearest, REACH))
    {
      *snap = centre_of (sight, rim);
      return TRUE;
    }
  return find_node (sight, snap) || find_edge (sight, rim, nearest, snap);
}

static RwSnap
axis_of (const Sight *sight, const RwSurface *surface, int patch)
{
  const RwVec3 *ends = sight->landmarks->extents[patch].ends;
  RwVec3 facing = rw_camera_facing (sight->camera, surface->axis);
  int near = rw_dot (facing, surface->axis) > 0;
  return (RwSnap){ RW_SNAP_AXIS,  ends[near],
                   facing,        facing,
                   ends[!near],   surface->kind == RW_SURFACE_CYLINDER ? surface->radius : 0,
                   .patch = patch };
}

/* Gives @snap what is known of the face that was hit. */
static void
take_face (const Sight *sight, RwSnap *snap)
{
  const RwFacePatch *face = &sight->hit->patch;
  int patch = rw_landmarks_find_patch (sight->landmarks, face->points,
                                       rw_cell_shapes[face->kind].n_corners);
  const RwSurface *surface =
      patch != RW_NONE ? rw_shapes_surface (sight->landmarks->shapes, patch) : NULL;
  if (surface == NULL || surface->kind == RW_SURFACE_FREEFORM)
    return;
  RwVec3 outward;
  rw_surface_distance (surface, snap->point, &outward);
  gboolean hollow = rw_dot (outward, snap->normal) < 0;
  gboolean is_bore = hollow && sight->landmarks->extents[patch].wraps;
  gboolean has_axis = surface->kind == RW_SURFACE_CYLINDER || surface->kind == RW_SURFACE_CONE;
  snap->normal = rw_scale (outward, hollow ? -1 : 1);
  if (snap->kind != RW_SNAP_NONE)
    return;

  snap->patch = patch;
  snap->kind = surface->kind == RW_SURFACE_PLANE ? RW_SNAP_PLANE : RW_SNAP_SURFACE;
  if (surface->kind == RW_SURFACE_PLANE)
    snap->point = rw_surface_project (surface, snap->point);
  else if (has_axis && sight->aim >= (is_bore ? RW_AIM_TO_DRILL : RW_AIM_TO_MEASURE))
    *snap = axis_of (sight, surface, patch);
  else if (surface->kind == RW_SURFACE_SPHERE && sight->aim == RW_AIM_TO_MEASURE)
    *snap = (RwSnap){ RW_SNAP_CENTRE, surface->origin, snap->normal, .radius = surface->radius,
                      .patch = patch };
}

gboolean
rw_snap_find (const RwScene *scene, const RwLandmarks *landmarks, const RwCamera *camera,
              RwPixel pixel, RwAim aim, RwSnap *snap)
{
  RwHit hit = { 0 };
  Sight sight = { scene,  landmarks,
                  camera, pixel,
                  aim,    .on_skin = rw_scene_pick (scene, rw_camera_ray (camera, pixel), &hit) };
  gboolean snaps = landmarks != NULL && aim != RW_AIM_FREELY;
  if (sight.on_skin || (snaps && rw_scene_pick_near (scene, camera, pixel, &hit)))
    sight.hit = &hit;
  *snap = (RwSnap){ RW_SNAP_NONE, hit.point, hit.normal, .patch = RW_NONE };
  if (!snaps)
    return sight.on_skin;
  if (find_centre (&sight, snap))
    return TRUE;
  if (sight.hit == NULL || (!find_on_skin (&sight, snap) && !sight.on_skin))
    return FALSE;
  if (snap->kind != RW_SNAP_CENTRE)
    take_face (&sight, snap);
  return TRUE;
}
