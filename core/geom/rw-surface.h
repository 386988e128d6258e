#pragma once

#include "core/geom/rw-vec3.h"

typedef enum
{
  RW_SURFACE_PLANE,    /* Through origin; axis is the normal. */
  RW_SURFACE_CYLINDER, /* Around the line through origin along axis. */
  RW_SURFACE_SPHERE,   /* Around origin. */
  RW_SURFACE_CONE,     /* Of that radius at origin, widening along axis by the half angle. */
  RW_SURFACE_TORUS,    /* A tube of that radius around a circle of major_radius. */
  RW_SURFACE_FREEFORM, /* Given by a function. */
} RwSurfaceKind;

/* A smooth surface as a signed distance, positive on the side of the normal: outward, for round
 * ones. */
typedef struct
{
  RwSurfaceKind kind;
  RwVec3 origin;
  RwVec3 axis; /* Unit. */
  double radius;
  double major_radius;
  double half_angle; /* Radians. */
  /* Freeform only. It continues tangentially past its border. @normal is never NULL. */
  double (*distance) (gconstpointer data, RwVec3 p, RwVec3 *normal);
  gconstpointer data; /* Borrowed. */
} RwSurface;

RwSurface rw_surface_plane (RwVec3 origin, RwVec3 normal);
RwSurface rw_surface_cylinder (RwVec3 origin, RwVec3 axis, double radius);
RwSurface rw_surface_sphere (RwVec3 centre, double radius);

const char *rw_surface_kind_name (RwSurfaceKind kind);

/* The signed distance of @p. @normal, which may be NULL, receives its unit gradient. */
double rw_surface_distance (const RwSurface *surface, RwVec3 p, RwVec3 *normal);

RwVec3 rw_surface_project (const RwSurface *surface, RwVec3 p);

/* Moves @p to a nearby point of both surfaces, within 1e-9 @scale. FALSE, with @p as it was, where
 * they are tangent or do not meet. @tangent may be NULL. */
gboolean rw_surface_meet (const RwSurface *a, const RwSurface *b, double scale, RwVec3 *p,
                          RwVec3 *tangent);
