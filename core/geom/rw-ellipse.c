#include "core/geom/rw-ellipse.h"

/* The nearest point of the first quadrant, as the cosine and sine of its parameter. Each round
 * takes the ellipse for its circle of curvature, and goes to where the ray from that centre to the
 * point meets it. */
static void
find_foot (double a, double b, double x, double y, double *cosine, double *sine)
{
  *cosine = *sine = G_SQRT2 / 2;
  for (int round = 0; round < 12; round++)
    {
      double centre_x = (a * a - b * b) * pow (*cosine, 3) / a,
             centre_y = (b * b - a * a) * pow (*sine, 3) / b;
      double ray = hypot (x - centre_x, y - centre_y);
      if (ray == 0)
        return;
      double share = hypot (a * *cosine - centre_x, b * *sine - centre_y) / ray;
      double u = fmax ((centre_x + share * (x - centre_x)) / a, 0),
             v = fmax ((centre_y + share * (y - centre_y)) / b, 0), length = hypot (u, v);
      double change = fabs (u / length - *cosine) + fabs (v / length - *sine);
      *cosine = u / length;
      *sine = v / length;
      if (change < 1e-13)
        return;
    }
}

static double
cylinder_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const RwEllipse *ellipse = data;
  double a = ellipse->radii[0], b = ellipse->radii[1], cosine, sine;
  double x = rw_dot (rw_sub (p, ellipse->centre), ellipse->axes[0]),
         y = rw_dot (rw_sub (p, ellipse->centre), ellipse->axes[1]);
  find_foot (a, b, fabs (x), fabs (y), &cosine, &sine);
  cosine = copysign (cosine, x);
  sine = copysign (sine, y);
  *normal =
      rw_unit (rw_add_scaled (rw_scale (ellipse->axes[0], b * cosine), ellipse->axes[1], a * sine));
  return (x - a * cosine) * rw_dot (*normal, ellipse->axes[0])
         + (y - b * sine) * rw_dot (*normal, ellipse->axes[1]);
}

RwSurface
rw_ellipse_cylinder (const RwEllipse *ellipse)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = cylinder_distance, .data = ellipse };
}
