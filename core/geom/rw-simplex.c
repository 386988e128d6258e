#include "core/geom/rw-simplex.h"

double
rw_triangle_quality (RwVec3 a, RwVec3 b, RwVec3 c)
{
  double ab = rw_distance (a, b), bc = rw_distance (b, c), ca = rw_distance (c, a);
  double longest = MAX (ab, MAX (bc, ca));
  if (longest <= 0)
    return 0;
  return 2 * sqrt (3) * rw_length (rw_triangle_normal (a, b, c)) / ((ab + bc + ca) * longest);
}

double
rw_tet_quality (RwVec3 a, RwVec3 b, RwVec3 c, RwVec3 d)
{
  RwVec3 u = rw_sub (b, a), v = rw_sub (c, a), w = rw_sub (d, a);
  RwVec3 uv = rw_cross (u, v), vw = rw_cross (v, w), wu = rw_cross (w, u);
  double areas =
      rw_length (uv) + rw_length (vw) + rw_length (wu) + rw_length (rw_add (uv, rw_add (vw, wu)));
  const double lengths[] = { rw_dot (u, u),       rw_dot (v, v),       rw_dot (w, w),
                             rw_distance2 (u, v), rw_distance2 (v, w), rw_distance2 (w, u) };
  double longest = lengths[0];
  for (int i = 1; i < 6; i++)
    longest = MAX (longest, lengths[i]);
  return areas > 0 ? 2 * sqrt (6) * rw_dot (uv, w) / (areas * sqrt (longest)) : 0;
}

static double
segment_parameter (RwVec3 a, RwVec3 b, RwVec3 p)
{
  double length2 = rw_distance2 (a, b);
  double t = length2 > 0 ? rw_dot (rw_sub (p, a), rw_sub (b, a)) / length2 : 0;
  return CLAMP (t, 0, 1);
}

RwVec3
rw_segment_closest (RwVec3 a, RwVec3 b, RwVec3 p)
{
  return rw_lerp (a, b, segment_parameter (a, b, p));
}

RwVec3
rw_triangle_closest (const RwVec3 corners[3], RwVec3 p, double weights[3])
{
  double unused[3];
  double *w = weights != NULL ? weights : unused;
  RwVec3 normal = rw_triangle_normal (corners[0], corners[1], corners[2]);
  double area2 = rw_dot (normal, normal);
  if (area2 > 0)
    {
      w[0] = rw_dot (rw_triangle_normal (corners[1], corners[2], p), normal) / area2;
      w[1] = rw_dot (rw_triangle_normal (corners[2], corners[0], p), normal) / area2;
      w[2] = 1 - w[0] - w[1];
      if (w[0] >= 0 && w[1] >= 0 && w[2] >= 0)
        return rw_add_scaled (p, normal, -rw_dot (rw_sub (p, corners[0]), normal) / area2);
    }

  RwVec3 best = corners[0];
  for (int i = 0; i < 3; i++)
    {
      int j = (i + 1) % 3;
      double t = segment_parameter (corners[i], corners[j], p);
      RwVec3 foot = rw_lerp (corners[i], corners[j], t);
      if (i == 0 || rw_distance2 (foot, p) < rw_distance2 (best, p))
        {
          best = foot;
          w[i] = 1 - t;
          w[j] = t;
          w[(i + 2) % 3] = 0;
        }
    }
  return best;
}

double
rw_tet_weights (const RwVec3 corners[4], RwVec3 p, double weights[4])
{
  double volume = rw_tet_volume (corners[0], corners[1], corners[2], corners[3]);
  weights[1] = rw_tet_volume (corners[0], p, corners[2], corners[3]) / volume;
  weights[2] = rw_tet_volume (corners[0], corners[1], p, corners[3]) / volume;
  weights[3] = rw_tet_volume (corners[0], corners[1], corners[2], p) / volume;
  weights[0] = 1 - weights[1] - weights[2] - weights[3];
  return volume != 0 ? fmin (fmin (weights[0], weights[1]), fmin (weights[2], weights[3]))
                     : -INFINITY;
}

RwVec3
rw_triangle_circumcentre (RwVec3 a, RwVec3 b, RwVec3 c)
{
  RwVec3 u = rw_sub (b, a), v = rw_sub (c, a), normal = rw_cross (u, v);
  RwVec3 sides = rw_sub (rw_scale (v, rw_dot (u, u)), rw_scale (u, rw_dot (v, v)));
  double area2 = rw_dot (normal, normal);
  return area2 > 0 ? rw_add_scaled (a, rw_cross (sides, normal), 0.5 / area2) : a;
}
