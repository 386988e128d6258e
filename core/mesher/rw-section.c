#include "core/mesher/rw-section.h"

RwSection
rw_section_start (const RwWeb *web, int triangle, int a, int b, double t, RwVec3 normal)
{
  RwVec3 at = rw_lerp (rw_web_point (web, a), rw_web_point (web, b), t);
  gboolean rises = rw_dot (rw_sub (rw_web_point (web, b), rw_web_point (web, a)), normal) > 0;
  return (RwSection){ .origin = at,
                      .normal = normal,
                      .at = at,
                      .triangle = triangle,
                      .ends = { rises ? a : b, rises ? b : a },
                      .curve = RW_NONE };
}

static double
height (const RwSection *section, const RwWeb *web, int vertex)
{
  return rw_dot (rw_sub (rw_web_point (web, vertex), section->origin), section->normal);
}

/* A vertex in the plane counts as above it, so the walk always leaves through a side. */
static RwVec3
find_exit (RwSection *section, const RwWeb *web)
{
  int *ends = section->ends, apex = rw_web_apex (web, section->triangle, ends[0], ends[1]);
  ends[height (section, web, apex) >= 0] = apex;
  double below = height (section, web, ends[0]), above = height (section, web, ends[1]);
  return rw_lerp (rw_web_point (web, ends[0]), rw_web_point (web, ends[1]),
                  above > below ? CLAMP (below / (below - above), 0, 1) : 0.5);
}

void
rw_section_walk (RwSection *section, const RwWeb *web, double length)
{
  for (int steps = 0; steps < web->n_triangles; steps++)
    {
      RwVec3 exit = find_exit (section, web);
      double stride = rw_distance (section->at, exit);
      section->at = stride > length ? rw_lerp (section->at, exit, length / stride) : exit;
      section->length += MIN (stride, length);
      length -= stride;
      if (length <= 0)
        return;
      const RwWebLink *link = rw_web_find_link (web, section->ends[0], section->ends[1]);
      if (link != NULL)
        section->curve = link->curve;
      if (link != NULL || !rw_section_cross (section, web))
        return;
    }
}

gboolean
rw_section_cross (RwSection *section, const RwWeb *web)
{
  RwWings wings = rw_web_wings (web, section->ends[0], section->ends[1]);
  if (wings.count != 2)
    return FALSE;
  section->triangle = wings.triangles[wings.triangles[0] == section->triangle];
  section->curve = RW_NONE;
  return TRUE;
}
