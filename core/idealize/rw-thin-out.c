#include "core/idealize/rw-thin-out.h"

/* Shares of the finest length. Shorter edges go even where that moves the surface a little; longer
 * ones only where it stays within the second. */
#define TINY 0.06
#define STRAY 0.004

#define CORNER (50 * G_PI / 180)
#define POOR_QUALITY 0.15

enum
{
  ROUNDS = 8
};

static gboolean
is_on_one_curve (const RwWebVertex *vertex)
{
  return vertex->n_links == 2 && vertex->links[0].curve == vertex->links[1].curve;
}

gboolean
rw_web_is_corner (const RwWeb *web, int vertex)
{
  const RwWebVertex *own = &web->vertices[vertex];
  if (!is_on_one_curve (own))
    return own->n_links > 0;
  return rw_angle (rw_sub (own->xyz, rw_web_point (web, own->links[0].other)),
                   rw_sub (rw_web_point (web, own->links[1].other), own->xyz))
         > CORNER;
}

/* The ends have no common neighbour but the edge's apexes, and close no loop of links. */
static gboolean
keeps_topology (const RwWeb *web, int from, int to)
{
  RwWings wings = rw_web_wings (web, from, to);
  RW_FOREACH_IN_STAR (web, from, t)
  for (int i = 0; i < 3; i++)
    {
      int other = web->triangles[t].v[i];
      gboolean is_apex = FALSE;
      if (other == from || other == to || rw_web_across (web, other, to, RW_NONE) == RW_NONE)
        continue;
      for (int k = 0; k < wings.count; k++)
        is_apex |= rw_web_has (web, wings.triangles[k], other);
      if (!is_apex
          || (rw_web_find_link (web, from, other) != NULL
              && rw_web_find_link (web, to, other) != NULL))
        return FALSE;
    }
  return TRUE;
}

static gboolean
keeps_shape (const RwWeb *web, int from, int to, double finest)
{
  gboolean is_tiny = rw_web_length (web, from, to) < TINY * finest;
  RwVec3 old = rw_web_point (web, from), new = rw_web_point (web, to);
  double worst_before = 1, worst_after = 1;
  RW_FOREACH_IN_STAR (web, from, t)
  {
    worst_before = fmin (worst_before, rw_web_quality (web, t));
    if (rw_web_has (web, t, to))
      continue;
    int a = rw_web_after (web, t, from), b = rw_web_after (web, t, a);
    RwVec3 normal = rw_triangle_normal (new, rw_web_point (web, a), rw_web_point (web, b));
    worst_after =
        fmin (worst_after, rw_triangle_quality (new, rw_web_point (web, a), rw_web_point (web, b)));
    if (rw_dot (rw_unit (normal), rw_web_normal (web, t)) < (is_tiny ? 0.2 : 0.95)
        || (!is_tiny && fabs (rw_dot (rw_unit (normal), rw_sub (old, new))) > STRAY * finest))
      return FALSE;
  }
  const RwWebVertex *vertex = &web->vertices[from];
  if (!is_tiny && vertex->n_links == 2
      && rw_distance (old, rw_segment_closest (rw_web_point (web, vertex->links[0].other),
                                               rw_web_point (web, vertex->links[1].other), old))
             > STRAY * finest)
    return FALSE;
  return worst_after > (is_tiny ? 0.3 : 1) * worst_before;
}

static gboolean
try_collapse (RwWeb *web, int from, int to, double finest)
{
  const RwWebVertex *vertex = &web->vertices[from];
  gboolean may_go = vertex->n_links == 0
                    || (rw_web_find_link (web, from, to) != NULL
                        && (is_on_one_curve (vertex)
                            || (!is_on_one_curve (&web->vertices[to])
                                && rw_web_length (web, from, to) < TINY * finest)));
  if (!may_go || !keeps_topology (web, from, to) || !keeps_shape (web, from, to, finest))
    return FALSE;
  rw_web_merge (web, from, to);
  return TRUE;
}

static gboolean
try_flip (RwWeb *web, int t, int a, int b, double finest)
{
  if (rw_web_find_link (web, a, b) != NULL)
    return FALSE;
  int other = rw_web_across (web, a, b, t);
  int c = rw_web_apex (web, t, a, b), d = rw_web_apex (web, other, a, b);
  RwVec3 pa = rw_web_point (web, a), pb = rw_web_point (web, b);
  RwVec3 pc = rw_web_point (web, c), pd = rw_web_point (web, d);
  RwVec3 mean = rw_unit (rw_add (rw_web_area (web, t), rw_web_area (web, other)));
  if (c == d || rw_web_across (web, c, d, RW_NONE) != RW_NONE
      || fabs (rw_dot (mean, rw_sub (pc, pa))) > 2 * STRAY * finest
      || rw_dot (rw_unit (rw_triangle_normal (pa, pd, pc)), mean) < 0.95
      || rw_dot (rw_unit (rw_triangle_normal (pd, pb, pc)), mean) < 0.95
      || fmin (rw_triangle_quality (pa, pd, pc), rw_triangle_quality (pd, pb, pc))
             <= 1.01 * fmin (rw_web_quality (web, t), rw_web_quality (web, other)))
    return FALSE;
  rw_web_replace_corner (web, t, b, d);
  rw_web_replace_corner (web, other, a, c);
  return TRUE;
}

static gboolean
mend (RwWeb *web, int t, double finest)
{
  const int *v = web->triangles[t].v;
  int shortest = 0, longest = 0;
  double lengths[3];
  for (int i = 0; i < 3; i++)
    {
      lengths[i] = rw_web_length (web, v[i], v[(i + 1) % 3]);
      shortest = lengths[i] < lengths[shortest] ? i : shortest;
      longest = lengths[i] > lengths[longest] ? i : longest;
    }
  if (lengths[shortest] > TINY * finest && rw_web_quality (web, t) > POOR_QUALITY)
    return FALSE;
  int a = v[shortest], b = v[(shortest + 1) % 3];
  return try_collapse (web, MAX (a, b), MIN (a, b), finest)
         || try_collapse (web, MIN (a, b), MAX (a, b), finest)
         || try_flip (web, t, v[longest], v[(longest + 1) % 3], finest);
}

void
rw_web_thin_out (RwWeb *web, double finest)
{
  gboolean changed = TRUE;
  for (int round = 0; round < ROUNDS && changed; round++)
    {
      changed = FALSE;
      RW_FOREACH_TRIANGLE (web, t)
      changed |= mend (web, t, finest);
    }
}
