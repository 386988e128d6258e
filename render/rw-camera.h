#pragma once

/* A parallel projection, kept in double precision. Pixels count from the top left. */

#include "core/geom/rw-turn.h"
#include "core/geom/rw-vec3.h"

typedef struct
{
  double x, y;
} RwPixel;

typedef struct
{
  RwVec3 origin, direction;
} RwRay;

typedef struct
{
  RwVec3 target;          /* Seen at the middle of the picture. */
  RwVec3 right, up, back; /* Orthonormal; `back` points at the viewer. */
  double pixel_size;      /* In the model's units. */
  double width, height;   /* In pixels. */
  RwBox bounds;           /* Of the model: sets the depth range and the limits of zoom. */
} RwCamera;

#define RW_SIDE_NAMES "iso|front|back|left|right|top|bottom"

/* Towards a viewer on that side. Any other name counts as "iso". */
RwVec3 rw_side_direction (const char *side);

/* The side from which a model is seen at first. */
const char *rw_first_side (RwBox bounds);

/* Looks from the direction @back, with z upward; or y, when looking along z. */
void rw_camera_look_from (RwCamera *camera, RwVec3 back);

/* Fills the picture with @box. */
void rw_camera_fit (RwCamera *camera, RwBox box);

/* Turns the model about @pivot, which stays where it is in the picture. */
void rw_camera_orbit (RwCamera *camera, RwVec3 pivot, RwPixel drag);
void rw_camera_pan (RwCamera *camera, RwPixel drag);

/* Magnifies by @factor; what is under @pointer stays there. */
void rw_camera_zoom (RwCamera *camera, RwPixel pointer, double factor);

/* @direction or its opposite, whichever points to the viewer's side. */
RwVec3 rw_camera_facing (const RwCamera *camera, RwVec3 direction);

/* A drag as a vector in the model. */
RwVec3 rw_camera_step (const RwCamera *camera, RwPixel drag);
RwPixel rw_camera_project (const RwCamera *camera, RwVec3 point);

/* Starts in front of the whole model. */
RwRay rw_camera_ray (const RwCamera *camera, RwPixel pixel);

/* Half the depth range, which is centred on `bounds`. */
double rw_camera_depth (const RwCamera *camera);
