#include "render/rw-handles.h"

#include "render/rw-ghost.h"

/* In pixels. */
#define ARM 84
#define KNOB_WIDTH 11
#define REACH 10

#define DEGREE (G_PI / 180)
#define PROBE 0.01

static const guint32 handle_colours[] = {
  [RW_HANDLE_MOVE] = 0x241f31,
  [RW_HANDLE_SLIDE] = 0x1c71d8,
  [RW_HANDLE_TILT] = 0x009e73,
  [RW_HANDLE_SIZE] = 0xe0401b,
};

const RwParam *
rw_picked_param (const RwOperator *op, RwParamType type)
{
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (param->type == type && param->pick != RW_PICK_NONE)
      return param;
  return NULL;
}

double
rw_round_length (double length, int digits)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const char format[] = { '%', '.', (char) ('0' + digits), 'g', '\0' };
  return g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, length), NULL);
}

static void
add (RwHandles *handles, RwHandle handle)
{
  if (handles->count < RW_MAX_HANDLES)
    handles->items[handles->count++] = handle;
}

void
rw_handles_add_slide (RwHandles *handles, const char *param, RwVec3 direction,
                      const RwCamera *camera)
{
  RwVec3 at = rw_add_scaled (handles->centre, direction, ARM * camera->pixel_size);
  add (handles, (RwHandle){ RW_HANDLE_SLIDE, param, at, direction, direction });
}

static void
add_direction_handles (RwHandles *handles, const char *point, RwVec3 direction,
                       const RwCamera *camera)
{
  double arm = ARM * camera->pixel_size;
  /* On the viewer's side, which for a drill is outside the material. */
  RwVec3 near = rw_camera_facing (camera, direction);
  rw_handles_add_slide (handles, point, near, camera);

  /* Opposite to the side on which ghosts have their first axis, and so a knob for size. */
  RwVec3 first = rw_scale (rw_perpendicular (near), -1);
  const RwVec3 sides[] = { rw_camera_facing (camera, first),
                           rw_camera_facing (camera, rw_cross (near, first)) };
  for (int i = 0; i < 2; i++)
    {
      RwVec3 axis = rw_cross (near, sides[i]);
      RwVec3 offset = rw_scale (rw_turn (near, axis, 45 * DEGREE), arm);
      add (handles, (RwHandle){ RW_HANDLE_TILT, NULL, rw_add (handles->centre, offset),
                                rw_cross (axis, offset), axis });
    }
}

/* For what stands on a face, and has a length along it or a turn about its axis. */
static void
add_spin_handle (RwHandles *handles, const RwOperator *op, RwVec3 axis, const RwCamera *camera)
{
  gboolean has_turn = rw_operator_find_param (op, "turn") != RW_NONE;
  if (rw_operator_find_param (op, "normal") != RW_NONE
      || (!has_turn && rw_operator_find_param (op, "along") == RW_NONE))
    return;
  RwVec3 first = rw_perpendicular (axis), side = rw_unit (rw_add (first, rw_cross (axis, first))),
         offset = rw_scale (rw_camera_facing (camera, side), 1.3 * ARM * camera->pixel_size);
  add (handles, (RwHandle){ RW_HANDLE_TILT, has_turn ? "turn" : NULL,
                            rw_add (handles->centre, offset), rw_cross (axis, offset), axis });
}

/* Lengthens the parameter a little, and puts the knob where the ghost is seen to move most. */
static void
add_size_handle (RwHandles *handles, const RwArgs *args, const char *name, const RwCamera *camera)
{
  double length = rw_args_number (args, name), best = 0.01;
  g_autoptr (RwArgs) longer = rw_args_copy (args);
  RwGhost ghost, grown;
  if (!rw_args_set_number (longer, name, length * (1 + PROBE), NULL)
      || !rw_ghost_find (args, camera->bounds, &ghost)
      || !rw_ghost_find (longer, camera->bounds, &grown))
    return;

  RwHandle handle = { .kind = RW_HANDLE_SIZE };
  for (int side = 0; side < 6; side++)
    {
      double sign = side % 2 == 0 ? 1 : -1;
      RwVec3 outward = rw_scale (ghost.axes[side / 2], sign);
      RwVec3 at = rw_add (ghost.centre, outward);
      RwVec3 moved = rw_sub (rw_add_scaled (grown.centre, grown.axes[side / 2], sign), at);
      double speed = rw_dot (moved, rw_unit (outward)) / (length * PROBE);
      double seen = speed * (0.1 + rw_length (rw_reject (rw_unit (outward), camera->back)));
      if (seen < 1.5 * best)
        continue;
      best = seen;
      handle.param = name;
      handle.velocity = rw_scale (rw_unit (outward), speed);
      /* Level with the tool's point, since the middle of an endless tool may be anywhere. */
      handle.at = rw_add (at, rw_reject (rw_sub (handles->centre, at), rw_unit (outward)));
    }
  if (handle.param != NULL)
    add (handles, handle);
}

RwHandles
rw_handles_find (const RwArgs *args, const RwCamera *camera)
{
  const RwOperator *op = rw_args_operator (args);
  const RwParam *point = rw_picked_param (op, RW_PARAM_POINT);
  const RwParam *direction = rw_picked_param (op, RW_PARAM_DIRECTION);
  RwHandles handles = { 0 };
  if (point == NULL || !rw_args_has (args, point->name))
    return handles;

  handles.centre = rw_args_vector (args, point->name);
  RwVec3 axis = direction != NULL ? rw_args_vector (args, direction->name) : (RwVec3){ 0 };
  add (&handles, (RwHandle){ RW_HANDLE_MOVE, point->name, handles.centre, .axis = axis });
  if (rw_length (axis) > 0)
    {
      add_direction_handles (&handles, point->name, axis, camera);
      add_spin_handle (&handles, op, axis, camera);
    }
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (param->type == RW_PARAM_LENGTH)
      add_size_handle (&handles, args, param->name, camera);
  return handles;
}

int
rw_handles_pick (const RwHandles *handles, const RwCamera *camera, RwPixel pointer)
{
  int nearest = RW_NONE;
  double least = REACH;
  for (int i = 0; i < handles->count; i++)
    {
      RwPixel knob = rw_camera_project (camera, handles->items[i].at);
      double distance = hypot (knob.x - pointer.x, knob.y - pointer.y);
      if (distance < least)
        {
          least = distance;
          nearest = i;
        }
    }
  return nearest;
}

static void
draw_track (RwDrawing *drawing, const RwHandle *handle, RwVec3 centre, RwColour colour)
{
  RwVec3 offset = rw_sub (handle->at, centre);
  if (handle->kind == RW_HANDLE_SLIDE)
    rw_drawing_add_line (drawing, centre, handle->at, 2.5, colour);
  for (int angle = -20; handle->kind == RW_HANDLE_TILT && angle < 20; angle += 5)
    rw_drawing_add_line (drawing, rw_add (centre, rw_turn (offset, handle->axis, angle * DEGREE)),
                         rw_add (centre, rw_turn (offset, handle->axis, (angle + 5) * DEGREE)), 2.5,
                         colour);
}

RwDrawing *
rw_handles_draw (const RwHandles *handles, int highlighted)
{
  RwDrawing *drawing = rw_drawing_new (handles->centre, RW_DEPTH_ON_TOP);
  for (int i = handles->count - 1; i >= 0; i--)
    {
      const RwHandle *handle = &handles->items[i];
      RwColour colour = rw_colour (handle_colours[handle->kind], 1);
      double width = i == highlighted ? 1.4 * KNOB_WIDTH : KNOB_WIDTH;
      draw_track (drawing, handle, handles->centre, colour);
      rw_drawing_add_dot (drawing, handle->at, width + 3, rw_colour (0xffffff, 1));
      rw_drawing_add_dot (drawing, handle->at, width, colour);
    }
  return drawing;
}

/* The amount that keeps the knob nearest to the pointer. One seen end on is kept from racing. */
static double
amount_dragged (RwVec3 velocity, const RwCamera *camera, RwVec3 shift)
{
  RwVec3 seen = rw_reject (velocity, camera->back);
  return rw_dot (shift, seen) / fmax (rw_dot (seen, seen), 0.04 * rw_dot (velocity, velocity));
}

/* The step within a plane that looks like @shift. */
static RwVec3
step_in_plane (RwVec3 normal, const RwCamera *camera, RwVec3 shift)
{
  double facing = rw_dot (normal, camera->back);
  return fabs (facing) < 0.2
             ? rw_reject (shift, normal)
             : rw_add_scaled (shift, camera->back, -rw_dot (shift, normal) / facing);
}

static void
turn_directions (RwArgs *args, RwVec3 axis, double radians)
{
  for (const RwParam *param = rw_args_operator (args)->params; param->name != NULL; param++)
    if (param->type == RW_PARAM_DIRECTION && rw_args_has (args, param->name))
      rw_args_set_vector (args, param->name,
                          rw_turn (rw_args_vector (args, param->name), axis, radians), NULL);
}

static gboolean
is_number (const RwArgs *args, const char *name)
{
  const RwOperator *op = rw_args_operator (args);
  return rw_operator_param (op, rw_operator_find_param (op, name))->type == RW_PARAM_NUMBER;
}

void
rw_handle_drag (const RwHandle *handle, const RwCamera *camera, RwPixel drag, RwArgs *args)
{
  RwVec3 shift = rw_camera_step (camera, drag);
  double amount =
      handle->kind == RW_HANDLE_MOVE ? 0 : amount_dragged (handle->velocity, camera, shift);
  if (handle->kind == RW_HANDLE_TILT && handle->param != NULL)
    rw_args_set_number (args, handle->param,
                        rw_args_number (args, handle->param) + round (amount / DEGREE), NULL);
  else if (handle->kind == RW_HANDLE_TILT)
    turn_directions (args, handle->axis, round (amount / DEGREE) * DEGREE);
  else if (handle->kind == RW_HANDLE_SIZE)
    {
      double length = fmax (rw_args_number (args, handle->param) + amount, camera->pixel_size);
      rw_args_set_number (args, handle->param, rw_round_length (length, 3), NULL);
    }
  else if (is_number (args, handle->param))
    {
      /* In round steps that are at most a pixel long. */
      double steps = pow (10, -floor (log10 (camera->pixel_size)));
      double number = rw_args_number (args, handle->param) + amount;
      rw_args_set_number (args, handle->param, round (number * steps) / steps, NULL);
    }
  else
    {
      RwVec3 step = handle->kind == RW_HANDLE_MOVE ? step_in_plane (handle->axis, camera, shift)
                                                   : rw_scale (handle->velocity, amount);
      rw_args_set_vector (args, handle->param, rw_add (rw_args_vector (args, handle->param), step),
                          NULL);
    }
}
