#include "render/rw-camera.h"

#define RADIANS_PER_PIXEL 0.007
#define FIT_MARGIN 1.18

/* Past this, single precision would make the picture tremble. */
#define MAX_PIXELS_ACROSS 4e6
#define MIN_PIXELS_ACROSS 20

static double
model_size (const RwCamera *camera)
{
  double diagonal = rw_box_diagonal (camera->bounds);
  return diagonal > 0 ? diagonal : 1;
}

static void
set_frame (RwCamera *camera, RwVec3 back, RwVec3 up)
{
  camera->back = rw_unit (back);
  camera->up = rw_unit (rw_reject (up, camera->back));
  camera->right = rw_cross (camera->up, camera->back);
}

RwVec3
rw_side_direction (const char *side)
{
  static const struct
  {
    const char *name;
    RwVec3 back;
  } sides[] = {
    { "front", { 0, -1, 0 } }, { "back", { 0, 1, 0 } }, { "left", { -1, 0, 0 } },
    { "right", { 1, 0, 0 } },  { "top", { 0, 0, 1 } },  { "bottom", { 0, 0, -1 } },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    if (g_str_equal (sides[i].name, side))
      return sides[i].back;
  return rw_vec3 (0.8, -1, 0.75);
}

const char *
rw_first_side (RwBox bounds)
{
  return bounds.low.z == bounds.high.z ? "top" : "iso";
}

void
rw_camera_look_from (RwCamera *camera, RwVec3 back)
{
  set_frame (camera, back, fabs (rw_unit (back).z) > 0.999 ? rw_vec3 (0, 1, 0) : rw_vec3 (0, 0, 1));
}

void
rw_camera_fit (RwCamera *camera, RwBox box)
{
  double needed = fmax (2 * rw_box_half_extent (box, camera->right) / camera->width,
                        2 * rw_box_half_extent (box, camera->up) / camera->height);
  camera->target = rw_box_centre (box);
  camera->pixel_size = needed > 0 ? FIT_MARGIN * needed : model_size (camera) / camera->height;
}

static void
turn_about (RwCamera *camera, RwVec3 pivot, RwVec3 axis, double radians)
{
  camera->target = rw_add (pivot, rw_turn (rw_sub (camera->target, pivot), axis, radians));
  set_frame (camera, rw_turn (camera->back, axis, radians), rw_turn (camera->up, axis, radians));
}

void
rw_camera_orbit (RwCamera *camera, RwVec3 pivot, RwPixel drag)
{
  turn_about (camera, pivot, camera->up, -drag.x * RADIANS_PER_PIXEL);
  turn_about (camera, pivot, camera->right, -drag.y * RADIANS_PER_PIXEL);
}

RwVec3
rw_camera_facing (const RwCamera *camera, RwVec3 direction)
{
  return rw_scale (direction, rw_dot (direction, camera->back) < 0 ? -1 : 1);
}

RwVec3
rw_camera_step (const RwCamera *camera, RwPixel drag)
{
  return rw_scale (rw_add_scaled (rw_scale (camera->right, drag.x), camera->up, -drag.y),
                   camera->pixel_size);
}

static RwVec3
from_target (const RwCamera *camera, RwPixel pixel)
{
  return rw_camera_step (camera,
                         (RwPixel){ pixel.x - camera->width / 2, pixel.y - camera->height / 2 });
}

void
rw_camera_pan (RwCamera *camera, RwPixel drag)
{
  camera->target = rw_sub (camera->target, rw_camera_step (camera, drag));
}

void
rw_camera_zoom (RwCamera *camera, RwPixel pointer, double factor)
{
  RwVec3 held = rw_add (camera->target, from_target (camera, pointer));
  camera->pixel_size = CLAMP (camera->pixel_size / factor, model_size (camera) / MAX_PIXELS_ACROSS,
                              model_size (camera) / MIN_PIXELS_ACROSS);
  camera->target = rw_sub (held, from_target (camera, pointer));
}

RwPixel
rw_camera_project (const RwCamera *camera, RwVec3 point)
{
  RwVec3 offset = rw_scale (rw_sub (point, camera->target), 1 / camera->pixel_size);
  return (RwPixel){ camera->width / 2 + rw_dot (offset, camera->right),
                    camera->height / 2 - rw_dot (offset, camera->up) };
}

double
rw_camera_depth (const RwCamera *camera)
{
  /* Handles keep their size in pixels, so they outgrow a model that is seen from afar. */
  return 2 * model_size (camera) + camera->height * camera->pixel_size;
}

RwRay
rw_camera_ray (const RwCamera *camera, RwPixel pixel)
{
  RwVec3 through = rw_add (camera->target, from_target (camera, pixel));
  double to_centre = rw_dot (rw_sub (rw_box_centre (camera->bounds), through), camera->back);
  return (RwRay){ rw_add_scaled (through, camera->back, to_centre + model_size (camera)),
                  rw_scale (camera->back, -1) };
}
