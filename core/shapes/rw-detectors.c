#include "core/shapes/rw-detectors.h"

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-profile.h"
#include "core/shapes/rw-shapes-private.h"

/* Wide detectors also feel a crease from the edges beside it. So that those are not taken for
 * sharp, no edge weighs more than this many times its own bend. */
#define OWN_BEND_LIMIT 2

enum
{
  SIDES_PER_STEP = 1 << 14
};

/* The facets round a point, as seen from one of them. */
typedef struct
{
  RwVec3 normal;  /* On that facet's side. */
  double angles;  /* The sum of the facets' angles at the point. */
  double bends;   /* That of the bends between them, concave ones against convex. */
  double modulus; /* The area of the star, were its edges one long. */
  gboolean closed;
} Star;

static const char *const names[] = { "sod", "esod", "bfp", "abbfp", "curvature" };

const char *
rw_detector_name (RwDetector detector)
{
  return names[detector];
}

RwDetector
rw_detector_named (const char *name)
{
  RwDetector detector = 0;
  while (detector + 1 < RW_N_DETECTORS && !g_str_equal (names[detector], name))
    detector++;
  return detector;
}

static void
add_facet (const RwFacets *facets, int use, double sign, Star *star)
{
  const RwFacet *facet = rw_facets_get (facets, use / 4);
  RwVec3 here = rw_facets_corner (facets, facet, use % 4);
  double angle =
      rw_angle (rw_sub (rw_facets_corner (facets, facet, use % 4 + 1), here),
                rw_sub (rw_facets_corner (facets, facet, use % 4 + facet->n_corners - 1), here));
  if (facet->area == 0)
    return;
  star->normal = rw_add_scaled (star->normal, facet->normal, sign * angle);
  star->angles += angle;
  star->modulus += angle / 4 - angle * angle / tan (angle) / 8;
}

/* Of the two sides at a use, the one that is not @side. */
static int
other_side (const RwFacets *facets, int use, int side)
{
  int n = rw_facets_get (facets, use / 4)->n_corners;
  return side != use ? use : use / 4 * 4 + (use % 4 + n - 1) % n;
}

/* Positive where the facet across falls away from this one's normal. */
static double
signed_bend (const RwFacets *facets, int side)
{
  const RwFacet *far = rw_facets_get (facets, rw_facets_link_at (facets, side)->facet);
  RwVec3 onward = rw_sub (rw_facets_centre (facets, far), rw_facets_end (facets, side, 0)->xyz);
  return copysign (rw_facets_dihedral (facets, side),
                   -rw_dot (onward, rw_facets_get (facets, side / 4)->normal));
}

/* Goes round the point of @first, from its facet and across @side. */
static void
sweep (const RwFacets *facets, int first, int side, Star *star)
{
  int point = rw_facets_get (facets, first / 4)->corners[first % 4];
  double sign = 1;
  for (const RwLink *link;
       !star->closed && (link = rw_facets_link_at (facets, side))->facet != RW_NONE;)
    {
      int use = rw_facets_use_across (facets, link, point);
      star->bends += sign * signed_bend (facets, side);
      sign = link->turned ? -sign : sign;
      star->closed = use == first;
      if (!star->closed)
        add_facet (facets, use, sign, star);
      side = other_side (facets, use, 4 * link->facet + link->side);
    }
}

static Star
find_star (const RwFacets *facets, int use)
{
  Star star = { 0 };
  add_facet (facets, use, 1, &star);
  sweep (facets, use, use, &star);
  sweep (facets, use, other_side (facets, use, use), &star);
  return star;
}

/* The use of the corner @steps on from a side's start. */
static int
use_after (const RwFacets *facets, int side, int steps)
{
  return side / 4 * 4 + (side % 4 + steps) % rw_facets_get (facets, side / 4)->n_corners;
}

static RwVec3
normal_opposite (const RwFacets *facets, int side)
{
  RwVec3 normal = { 0 };
  for (int i = 2; i < rw_facets_get (facets, side / 4)->n_corners; i++)
    normal = rw_add (normal, rw_unit (find_star (facets, use_after (facets, side, i)).normal));
  return normal;
}

static double
weigh_opposite_normals (const RwFacets *facets, int side)
{
  const RwLink *link = rw_facets_link_at (facets, side);
  RwVec3 far = normal_opposite (facets, 4 * link->facet + link->side);
  return rw_angle (normal_opposite (facets, side), rw_scale (far, link->turned ? -1 : 1));
}

/* 4 H² - 2 K, with each facet taken as a sector of the unit circle. */
static double
curvature_invariant (const RwFacets *facets, int use)
{
  Star star = find_star (facets, use);
  if (star.angles == 0)
    return 0;
  double mean = 1.5 * star.bends / star.angles;
  double gaussian = star.closed ? (2 * G_PI - star.angles) / star.modulus : 0;
  return fmax (4 * mean * mean - 2 * gaussian, 0);
}

/* Along a straight crease that bends by b, the invariant is (3 b / pi)². */
static double
weigh_curvature (const RwFacets *facets, int side)
{
  double sum = curvature_invariant (facets, side)
               + curvature_invariant (facets, use_after (facets, side, 1));
  return G_PI / 3 * sqrt (sum / 2);
}

static double
weigh (RwDetector detector, const RwFacets *facets, int side)
{
  static double (*const measures[]) (const RwFacets *, int) = {
    rw_facets_dihedral, weigh_opposite_normals, rw_profile_curvature,
    rw_profile_kink,    weigh_curvature,
  };
  if (rw_facets_link_at (facets, side)->junction)
    return G_PI;
  double limit = fmin (OWN_BEND_LIMIT * rw_facets_dihedral (facets, side), G_PI);
  return limit > 0 ? fmin (measures[detector](facets, side), limit) : 0;
}

static int
compare_weights (gconstpointer a, gconstpointer b)
{
  double left = ((const RwWeighedEdge *) a)->weight, right = ((const RwWeighedEdge *) b)->weight;
  return (left < right) - (left > right);
}

GArray *
rw_detector_weigh (RwDetector detector, const RwShapes *shapes, const RwTask *task, GError **error)
{
  const RwFacets *facets = shapes->facets;
  g_autoptr (GArray) weighed = g_array_new (FALSE, FALSE, sizeof (RwWeighedEdge));
  RW_FOREACH_SIDE (facets, side)
    {
      const RwLink *link = rw_facets_link_at (facets, side);
      if (side % SIDES_PER_STEP == 0
          && !rw_task_step (task, side / 4.0 / rw_facets_count (facets), "Weighing edges", error))
        return NULL;
      if ((link->facet != RW_NONE || link->junction) && rw_facets_edge_of (facets, side) == side)
        g_array_append_vals (
            weighed, &(RwWeighedEdge){ side, weigh (detector, facets, side) / RW_DEGREES (1) }, 1);
    }
  g_array_sort (weighed, compare_weights);
  return g_steal_pointer (&weighed);
}

GArray *
rw_detector_select (const GArray *weighed, double threshold)
{
  GArray *edges = rw_indices_new ();
  for (guint i = 0;
       i < weighed->len && g_array_index (weighed, RwWeighedEdge, i).weight >= threshold; i++)
    g_array_append_val (edges, g_array_index (weighed, RwWeighedEdge, i).edge);
  return edges;
}
