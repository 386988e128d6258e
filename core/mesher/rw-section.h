#pragma once

/* A walk over a web, along its section by a plane. */

#include "core/mesher/rw-web.h"

typedef struct
{
  RwVec3 origin, normal; /* The plane. */
  RwVec3 at;
  int triangle; /* That `at` is in, or on a side of. */
  int ends[2];  /* The side last crossed. They lie on either side of the plane. */
  double length;
  int curve; /* That stopped it, or RW_NONE. */
} RwSection;

/* Starts at the share @t of a side of @triangle, heading into it. */
RwSection rw_section_start (const RwWeb *web, int triangle, int a, int b, double t, RwVec3 normal);

/* Goes on for @length, or up to a link. */
void rw_section_walk (RwSection *section, const RwWeb *web, double length);

/* Steps over the link that stopped it. FALSE where no one triangle lies beyond. */
gboolean rw_section_cross (RwSection *section, const RwWeb *web);
