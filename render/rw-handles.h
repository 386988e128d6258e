#pragma once

/* Knobs that move, tilt and size a tool. They follow from the operator's parameters and its ghost,
 * so no operator has code for them. */

#include "core/ops/rw-operator.h"
#include "render/rw-camera.h"
#include "render/rw-drawing.h"

#define RW_MAX_HANDLES 8

typedef enum
{
  RW_HANDLE_MOVE,  /* Square to the tool's direction. */
  RW_HANDLE_SLIDE, /* Along it. */
  RW_HANDLE_TILT,
  RW_HANDLE_SIZE,
} RwHandleKind;

typedef struct
{
  RwHandleKind kind;
  const char *param; /* The point, length or angle that it changes. */
  RwVec3 at;
  RwVec3 velocity; /* How far it goes for a unit of length, or a radian. */
  RwVec3 axis;     /* Of a tilt; or the normal of a move's plane, zero if that is the picture's. */
} RwHandle;

typedef struct
{
  RwVec3 centre;
  int count;
  RwHandle items[RW_MAX_HANDLES];
} RwHandles;

/* None until the tool has its point. */
RwHandles rw_handles_find (const RwArgs *args, const RwCamera *camera);

/* A knob that changes a point along a unit @direction, or a number by as much. */
void rw_handles_add_slide (RwHandles *handles, const char *param, RwVec3 direction,
                           const RwCamera *camera);

/* The index of the one under @pointer, or RW_NONE. */
int rw_handles_pick (const RwHandles *handles, const RwCamera *camera, RwPixel pointer);

RwDrawing *rw_handles_draw (const RwHandles *handles, int highlighted);

/* Changes @args, which are those that the handle was found from, by the whole of a drag. */
void rw_handle_drag (const RwHandle *handle, const RwCamera *camera, RwPixel drag, RwArgs *args);

/* The first parameter of a type that a click sets, or NULL. */
const RwParam *rw_picked_param (const RwOperator *op, RwParamType type);

/* A positive length, to so many significant digits. */
double rw_round_length (double length, int digits);
