#include "core/geom/rw-surface.h"

#include <float.h>

RwSurface
rw_surface_plane (RwVec3 origin, RwVec3 normal)
{
  return (RwSurface){ .kind = RW_SURFACE_PLANE, .origin = origin, .axis = rw_unit (normal) };
}

RwSurface
rw_surface_cylinder (RwVec3 origin, RwVec3 axis, double radius)
{
  return (RwSurface){
    .kind = RW_SURFACE_CYLINDER, .origin = origin, .axis = rw_unit (axis), .radius = radius
  };
}

RwSurface
rw_surface_sphere (RwVec3 centre, double radius)
{
  return (RwSurface){
    .kind = RW_SURFACE_SPHERE, .origin = centre, .axis = { 0, 0, 1 }, .radius = radius
  };
}

const char *
rw_surface_kind_name (RwSurfaceKind kind)
{
  static const char *const names[] = { "plane", "cylinder", "sphere", "cone", "torus", "freeform" };
  return names[kind];
}

/* The length of @offset and its direction, which on the axis itself is any. */
static double
polar (RwVec3 offset, RwVec3 axis, RwVec3 *direction)
{
  double length = rw_length (offset);
  *direction = length > 0 ? rw_scale (offset, 1 / length) : rw_perpendicular (axis);
  return length;
}

double
rw_surface_distance (const RwSurface *surface, RwVec3 p, RwVec3 *normal)
{
  RwVec3 unused, outward;
  RwVec3 offset = rw_sub (p, surface->origin), axis = surface->axis;
  if (normal == NULL)
    normal = &unused;

  switch (surface->kind)
    {
    case RW_SURFACE_PLANE:
      *normal = axis;
      return rw_dot (offset, axis);
    case RW_SURFACE_CYLINDER:
      return polar (rw_reject (offset, axis), axis, normal) - surface->radius;
    case RW_SURFACE_SPHERE:
      return polar (offset, axis, normal) - surface->radius;
    case RW_SURFACE_CONE:
      polar (rw_reject (offset, axis), axis, &outward);
      *normal = rw_add_scaled (rw_scale (outward, cos (surface->half_angle)), axis,
                               -sin (surface->half_angle));
      return rw_dot (rw_add_scaled (offset, outward, -surface->radius), *normal);
    case RW_SURFACE_TORUS:
      polar (rw_reject (offset, axis), axis, &outward);
      return polar (rw_add_scaled (offset, outward, -surface->major_radius), axis, normal)
             - surface->radius;
    case RW_SURFACE_FREEFORM:
    default:
      return surface->distance (surface->data, p, normal);
    }
}

RwVec3
rw_surface_project (const RwSurface *surface, RwVec3 p)
{
  RwVec3 normal;
  double distance = rw_surface_distance (surface, p, &normal);
  return rw_add_scaled (p, normal, -distance);
}

gboolean
rw_surface_meet (const RwSurface *a, const RwSurface *b, double scale, RwVec3 *p, RwVec3 *tangent)
{
  const double tolerance = 1e-9 * scale + 8 * DBL_EPSILON * rw_length (*p);
  RwVec3 q = *p;
  for (int round = 0; round < 20; round++)
    {
      RwVec3 normal_a, normal_b;
      double gap_a = rw_surface_distance (a, q, &normal_a),
             gap_b = rw_surface_distance (b, q, &normal_b);
      double cosine = rw_dot (normal_a, normal_b), sine2 = 1 - cosine * cosine;
      if (sine2 < 1e-8)
        return FALSE;
      q = rw_add_scaled (q, normal_a, (cosine * gap_b - gap_a) / sine2);
      q = rw_add_scaled (q, normal_b, (cosine * gap_a - gap_b) / sine2);
      if (fabs (gap_a) <= tolerance && fabs (gap_b) <= tolerance)
        {
          *p = q;
          if (tangent != NULL)
            *tangent = rw_unit (rw_cross (normal_a, normal_b));
          return TRUE;
        }
    }
  return FALSE;
}
