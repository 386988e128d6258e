#include "render/rw-ghost.h"

#define GHOST 0xe0401b
#define OUTLINE_WIDTH 2
#define FILL_OPACITY 0.24
#define SEGMENTS 48

typedef struct
{
  const RwGhost *ghost;
  RwDrawing *drawing;
  gboolean filled;
} Pen;

gboolean
rw_ghost_find (const RwArgs *args, RwBox bounds, RwGhost *ghost)
{
  const RwOperator *op = rw_args_operator (args);
  return op->ghost != NULL && op->ghost (args, bounds, ghost);
}

static RwVec3
place (const RwGhost *ghost, RwVec3 unit)
{
  RwVec3 point = ghost->centre;
  for (int axis = 0; axis < 3; axis++)
    point = rw_add_scaled (point, ghost->axes[axis], rw_component (unit, axis));
  return point;
}

static void
stroke (const Pen *pen, RwVec3 from, RwVec3 to)
{
  rw_drawing_add_line (pen->drawing, place (pen->ghost, from), place (pen->ghost, to),
                       OUTLINE_WIDTH, rw_colour (GHOST, 1));
}

static void
fill (const Pen *pen, RwVec3 a, RwVec3 b, RwVec3 c)
{
  if (pen->filled)
    rw_drawing_add_triangle (pen->drawing, place (pen->ghost, a), place (pen->ghost, b),
                             place (pen->ghost, c), rw_colour (GHOST, FILL_OPACITY));
}

/* A corner of the unit square, or a point of the unit circle. */
static RwVec3
rim_point (int index, int n_sides, double height)
{
  gboolean square = n_sides == 4;
  double angle = 2 * G_PI * (index + (square ? 0.5 : 0)) / n_sides, reach = square ? G_SQRT2 : 1;
  return rw_vec3 (reach * cos (angle), reach * sin (angle), height);
}

static void
draw_flat (const Pen *pen, int n_sides, double height)
{
  for (int i = 0; i < n_sides; i++)
    {
      RwVec3 from = rim_point (i, n_sides, height), to = rim_point (i + 1, n_sides, height);
      stroke (pen, from, to);
      fill (pen, rw_vec3 (0, 0, height), from, to);
    }
}

static void
draw_prism (const Pen *pen, int n_sides)
{
  draw_flat (pen, n_sides, -1);
  draw_flat (pen, n_sides, 1);
  for (int i = 0; i < n_sides; i++)
    {
      RwVec3 low = rim_point (i, n_sides, -1), next_high = rim_point (i + 1, n_sides, 1);
      fill (pen, low, rim_point (i + 1, n_sides, -1), next_high);
      fill (pen, low, next_high, rim_point (i, n_sides, 1));
      if (i % (n_sides / 4) == 0)
        stroke (pen, low, rim_point (i, n_sides, 1));
    }
}

static RwVec3
sphere_point (int meridian, int parallel)
{
  RwVec3 down = rim_point (parallel, SEGMENTS, 0), around = rim_point (meridian, SEGMENTS, 0);
  return rw_vec3 (around.x * down.y, around.y * down.y, down.x);
}

static void
draw_sphere (const Pen *pen)
{
  for (int i = 0; i < SEGMENTS; i++)
    for (int j = 0; j < SEGMENTS / 2; j++)
      {
        RwVec3 here = sphere_point (i, j), opposite = sphere_point (i + 1, j + 1);
        fill (pen, here, sphere_point (i, j + 1), opposite);
        fill (pen, here, opposite, sphere_point (i + 1, j));
        if (i % (SEGMENTS / 4) == 0)
          stroke (pen, here, sphere_point (i, j + 1));
        if (j == SEGMENTS / 4)
          stroke (pen, here, sphere_point (i + 1, j));
      }
}

RwDrawing *
rw_ghost_draw (const RwGhost *ghost, gboolean filled)
{
  Pen pen = { ghost, rw_drawing_new (ghost->centre, RW_DEPTH_THROUGH), filled };
  int n_sides = ghost->kind == RW_GHOST_BOX || ghost->kind == RW_GHOST_RECTANGLE ? 4 : SEGMENTS;
  if (ghost->kind == RW_GHOST_SPHERE)
    draw_sphere (&pen);
  else if (ghost->kind == RW_GHOST_BOX || ghost->kind == RW_GHOST_CYLINDER)
    draw_prism (&pen, n_sides);
  else
    draw_flat (&pen, n_sides, 0);
  return pen.drawing;
}

RwSection
rw_ghost_section (const RwGhost *ghost, RwVec3 back, RwVec3 skin)
{
  /* The section holds the axis of a cylinder, and the normal of a crack or a slot. */
  RwVec3 held = ghost->axes[2];
  for (int i = 0; ghost->kind == RW_GHOST_BOX && i < 2; i++)
    if (rw_length (ghost->axes[i]) < rw_length (held))
      held = ghost->axes[i];
  held = rw_unit (held);

  RwVec3 normal = rw_cross (held, skin);
  if (rw_length (normal) < 0.5)
    {
      RwVec3 first = rw_perpendicular (held), second = rw_cross (held, first);
      normal = fabs (rw_dot (first, back)) > fabs (rw_dot (second, back)) ? first : second;
    }
  return (RwSection){ TRUE, ghost->centre,
                      rw_scale (rw_unit (normal), rw_dot (normal, back) < 0 ? -1 : 1) };
}
