#include "render/rw-gauge.h"

#include "core/geom/rw-simplex.h"

/* The sine below which directions count as parallel, as fits to rounded nodes never quite are. */
#define PARALLEL 2e-4

static int
dimension_of (const RwSnap *snap)
{
  return snap->kind == RW_SNAP_PLANE ? 2 : rw_length (snap->direction) > 0;
}

static RwVec3
direction_of (const RwSnap *snap)
{
  return snap->kind == RW_SNAP_PLANE ? snap->normal : snap->direction;
}

static RwVec3
nearest_on (const RwSnap *snap, RwVec3 p)
{
  RwVec3 offset = rw_sub (p, snap->point), direction = direction_of (snap);
  return snap->kind == RW_SNAP_PLANE
             ? rw_add (snap->point, rw_reject (offset, direction))
             : rw_add_scaled (snap->point, direction, rw_dot (offset, direction));
}

/* In radians. @low has the lower dimension. */
static double
angle_between (const RwSnap *low, const RwSnap *high)
{
  double angle = rw_angle (direction_of (low), direction_of (high));
  angle = fmin (angle, G_PI - angle);
  return dimension_of (low) == dimension_of (high) ? angle : G_PI_2 - angle;
}

/* The point of line @a that is nearest to line @b, which is not parallel. */
static RwVec3
nearest_to_line (const RwSnap *a, const RwSnap *b)
{
  RwVec3 across = rw_reject (a->direction, b->direction);
  return rw_add_scaled (a->point, a->direction,
                        rw_dot (rw_sub (b->point, a->point), across) / rw_dot (across, across));
}

/* Whether the way @along leaves the centre of something round through its wall. */
static gboolean
leaves_radially (const RwSnap *snap, RwVec3 along)
{
  return snap->rim == NULL || snap->radius == 0
         || fabs (rw_dot (rw_unit (along), snap->normal)) < PARALLEL;
}

static double
find_gap (const RwSnap *a, const RwSnap *b, RwVec3 along)
{
  double distance = rw_length (along), small = fmin (a->radius, b->radius),
         large = fmax (a->radius, b->radius);
  gboolean concentric = distance < PARALLEL * large;
  if (large == 0 || (!concentric && !(leaves_radially (a, along) && leaves_radially (b, along))))
    return NAN;
  if (distance >= small + large)
    return distance - small - large;
  /* One inside the other, as the two walls of a tube are. */
  gboolean aligned = small > 0 && rw_length (rw_cross (a->normal, b->normal)) < PARALLEL;
  return aligned && distance + small <= large ? large - small - distance : NAN;
}

RwGauging
rw_gauge (const RwSnap *a, const RwSnap *b)
{
  gboolean swapped = dimension_of (a) > dimension_of (b);
  const RwSnap *low = swapped ? b : a, *high = swapped ? a : b;
  double angle = dimension_of (low) > 0 ? angle_between (low, high) : NAN;
  RwGauging gauging = { .distance = NAN, .gap = NAN, .angle = angle * 180 / G_PI };
  gboolean inclined = angle > PARALLEL;
  if (inclined && dimension_of (high) == 2)
    return gauging;

  gauging.ends[swapped] = inclined ? nearest_to_line (low, high) : low->point;
  gauging.ends[!swapped] = nearest_on (high, gauging.ends[swapped]);
  gauging.distance = rw_distance (gauging.ends[0], gauging.ends[1]);
  gauging.gap = find_gap (a, b, rw_sub (gauging.ends[1], gauging.ends[0]));
  return gauging;
}
