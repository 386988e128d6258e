/* The search for analytic patches: planes first, then curved surfaces fitted to small seeds. */

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-region.h"

#include <string.h>

enum
{
  SMALL_SEED = 12, /* Samples. It fits narrow faces; */
  LARGE_SEED = 40, /* this one steadies tori, and fine meshes with rounded nodes. */
  MAX_AXES = 8,
  MAX_SWEEPS = 4,
};

typedef struct
{
  RwPartition *partition;
  RwRegion *seed;
  RwRegion *region;
  guint8 *spent;        /* By facet: no use as a seed in this sweep. */
  GHashTable *failures; /* Signatures of the seeds that led nowhere. */

  /* What the seed in hand suggests. */
  GArray *normals; /* RwLine */
  RwLine axes[MAX_AXES];
  int n_axes;
} Search;

static void
spend (Search *search, const RwRegion *region, guint n_members)
{
  for (guint rank = 0; rank < MIN (n_members, region->members->len); rank++)
    search->spent[g_array_index (region->members, int, rank)] = TRUE;
}

static gboolean
is_worth_trying (const Search *search, int facet)
{
  return search->partition->patch_of[facet] == RW_NONE && !search->spent[facet]
         && rw_facets_get (search->partition->facets, facet)->area > 0;
}

void
rw_partition_find_planes (RwPartition *partition)
{
  g_autoptr (RwRegion) region = rw_region_new (partition);
  g_autofree guint8 *spent = g_new0 (guint8, rw_facets_count (partition->facets));
  Search search = { partition, .spent = spent };
  for (int facet = 0; facet < rw_facets_count (partition->facets); facet++)
    if (is_worth_trying (&search, facet))
      {
        rw_region_grow_flat (region, facet);
        if (rw_region_is_convincing (region))
          rw_partition_claim (partition, &region->surface, region->members);
        else
          spend (&search, region, G_MAXUINT);
      }
}

/* The axis of a triangle's circumcircle: unlike the normal at its centroid, it meets the axis of
 * any surface of revolution that has two of the corners on one ring. */
static RwLine
circumaxis (const RwFacets *facets, const RwFacet *facet)
{
  RwVec3 a = rw_facets_corner (facets, facet, 0), b = rw_facets_corner (facets, facet, 1),
         c = rw_facets_corner (facets, facet, 2);
  return (RwLine){ rw_triangle_circumcentre (a, b, c), facet->normal };
}

static void
collect_normals (Search *search)
{
  const RwFacets *facets = search->partition->facets;
  g_array_set_size (search->normals, 0);
  for (guint rank = 0; rank < search->seed->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (search->seed, rank);
      for (int i = 0; facet->area > 0 && i < (facet->curved ? facet->n_corners : 1); i++)
        {
          RwLine normal = facet->curved ? (RwLine){ rw_facets_middle (facets, facet, i),
                                                    rw_facets_side_normal (facets, facet, i) }
                                        : circumaxis (facets, facet);
          g_array_append_val (search->normals, normal);
        }
    }
}

static void
suggest_axis (Search *search, RwLine axis)
{
  for (int i = 0; i < search->n_axes; i++)
    if (rw_equal (search->axes[i].origin, axis.origin)
        && rw_equal (search->axes[i].direction, axis.direction))
      return;
  if (search->n_axes < MAX_AXES)
    search->axes[search->n_axes++] = axis;
}

/* Blends and chamfers mostly share the axis of a neighbour. Returns how many sides border patches.
 */
static int
suggest_neighbours_axes (Search *search)
{
  int n_sides = 0;
  search->n_axes = 0;
  for (guint rank = 0; rank < search->seed->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (search->seed, rank);
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwSurface *other =
              rw_partition_surface_of (search->partition, facet->links[side].facet);
          n_sides += other != NULL;
          if (other != NULL && other->kind != RW_SURFACE_PLANE && other->kind != RW_SURFACE_SPHERE)
            suggest_axis (search, (RwLine){ other->origin, other->axis });
        }
    }
  return n_sides;
}

static void
suggest_own_axes (Search *search)
{
  const RwLine *normals = (const RwLine *) search->normals->data;
  RwLine guesses[2];
  if (rw_fit_guess_axes (normals, (int) search->normals->len, guesses))
    for (int i = 0; i < 2; i++)
      suggest_axis (search, guesses[i]);
}

/* On a small seed of rounded nodes, a cone may fit where the true cylinder just fails. */
static void
prefer_cylinder (RwRegion *region)
{
  const RwFitSample *samples = rw_region_samples (region);
  int n = (int) region->samples->len;
  RwSurface cylinder;
  if (region->surface.kind == RW_SURFACE_CONE
      && rw_fit_around (RW_SURFACE_CYLINDER,
                        (RwLine){ region->surface.origin, region->surface.axis }, samples, n,
                        &cylinder)
      && rw_fit_refine (&cylinder, samples, n) <= 1 + rw_fit_misfit (&region->surface, samples, n))
    region->surface = cylinder;
}

/* Refines a guess on the seed, and claims what it grows into. */
static gboolean
try_surface (Search *search, RwSurface *surface)
{
  int n = (int) search->seed->samples->len;
  if (n <= rw_fit_freedom (surface->kind)
      || rw_fit_refine (surface, rw_region_samples (search->seed), n) > 1)
    return FALSE;
  rw_region_grow (search->region, g_array_index (search->seed->members, int, 0), surface, n);
  if (search->region->members->len < search->seed->members->len)
    return FALSE;
  prefer_cylinder (search->region);
  if (rw_region_is_convincing (search->region))
    {
      rw_partition_claim (search->partition, &search->region->surface, search->region->members);
      rw_partition_absorb_rim (search->partition, rw_partition_count (search->partition) - 1);
      return TRUE;
    }
  /* Growing the same false surface from each of its facets would take quadratic time. */
  if (search->region->samples->len > 2 * LARGE_SEED)
    spend (search, search->region, G_MAXUINT);
  return FALSE;
}

static gboolean
try_around (Search *search, RwSurfaceKind kind, const RwLine *axes, int n_axes)
{
  RwSurface surface;
  for (int i = 0; i < n_axes; i++)
    if (rw_fit_around (kind, axes[i], rw_region_samples (search->seed),
                       (int) search->seed->samples->len, &surface)
        && try_surface (search, &surface))
      return TRUE;
  return FALSE;
}

/* On a cylinder, facets bend most along sides that run with the axis. */
static RwLine
steepest_side (const Search *search)
{
  const RwFacets *facets = search->partition->facets;
  RwLine best = { .direction = { 0, 0, 1 } };
  double steepest = -1;
  for (guint rank = 0; rank < search->seed->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (search->seed, rank);
      for (int side = 0; side < facet->n_corners; side++)
        if (rw_region_has (search->seed, facet->links[side].facet)
            && facet->links[side].bend > steepest)
          {
            steepest = facet->links[side].bend;
            best.origin = rw_facets_corner (facets, facet, side);
            best.direction =
                rw_unit (rw_sub (rw_facets_corner (facets, facet, side + 1), best.origin));
          }
    }
  return best;
}

/* Simpler kinds come first, as a cone or a torus can mimic them. */
static gboolean
try_kinds (Search *search, gboolean with_cones_and_tori)
{
  const RwFitSample *samples = rw_region_samples (search->seed);
  int n = (int) search->seed->samples->len;
  RwSurface surface = rw_fit_plane (samples, n);
  if (rw_fit_misfit (&surface, samples, n) <= 1)
    return FALSE;

  collect_normals (search);
  const RwLine rulings[] = { rw_fit_guess_ruling ((const RwLine *) search->normals->data,
                                                  (int) search->normals->len),
                             steepest_side (search) };
  if (try_around (search, RW_SURFACE_CYLINDER, rulings, 2)
      || (rw_fit_sphere (samples, n, &surface) && try_surface (search, &surface)))
    return TRUE;
  if (!with_cones_and_tori)
    return FALSE;
  suggest_own_axes (search);
  return try_around (search, RW_SURFACE_CONE, search->axes, search->n_axes)
         || try_around (search, RW_SURFACE_TORUS, search->axes, search->n_axes);
}

/* FALSE for a seed that was tried before with the same neighbours. */
static gboolean
is_new_seed (Search *search, int n_claimed_sides)
{
  guint64 signature = n_claimed_sides;
  for (guint rank = 0; rank < search->seed->members->len; rank++)
    {
      guint64 member = g_array_index (search->seed->members, int, rank) + 1;
      member *= G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
      signature += (member ^ member >> 29) * member;
    }
  return g_hash_table_add (search->failures, GSIZE_TO_POINTER (signature));
}

static gboolean
touches_edge (const RwRegion *seed, double max_bend)
{
  for (guint rank = 0; rank < seed->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (seed, rank);
      for (int side = 0; side < facet->n_corners; side++)
        if (facet->links[side].facet == RW_NONE
            || facet->links[side].bend >= MAX (max_bend, RW_CREASE_BEND))
          return TRUE;
    }
  return FALSE;
}

static gboolean
sweep (Search *search, int n_seeds, double max_bend, int n_samples)
{
  gboolean found = FALSE;
  memset (search->spent, 0, n_seeds);
  for (int facet = 0; facet < n_seeds; facet++)
    {
      if (!is_worth_trying (search, facet))
        continue;
      rw_region_gather (search->seed, facet, max_bend, n_samples);
      int n_claimed_sides = suggest_neighbours_axes (search);
      /* Far from any border, narrow faces are unlikely, and freeform ones would cost dearly. */
      gboolean in_the_open = n_claimed_sides == 0 && !touches_edge (search->seed, max_bend);
      if (search->seed->samples->len > 4 && is_new_seed (search, n_claimed_sides)
          && try_kinds (search, !in_the_open || n_samples == LARGE_SEED))
        found = TRUE;
      else
        spend (search, search->seed, search->seed->members->len / (in_the_open ? 1 : 2));
    }
  return found;
}

void
rw_partition_find_curved (RwPartition *partition, int n_seeds, gboolean thorough)
{
  /* Tighter limits keep a seed from straddling a shallow edge between two curved faces. */
  static const double max_bends[] = { RW_COARSEST_BEND, RW_DEGREES (38), RW_DEGREES (20) };
  g_autoptr (RwRegion) seed = rw_region_new (partition);
  g_autoptr (RwRegion) region = rw_region_new (partition);
  g_autofree guint8 *spent = g_new0 (guint8, rw_facets_count (partition->facets) + 1);
  g_autoptr (GHashTable) failures = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) normals = g_array_new (FALSE, FALSE, sizeof (RwLine));
  Search search = { partition, seed, region, spent, failures, .normals = normals };

  if (!thorough)
    sweep (&search, n_seeds, RW_COARSEST_BEND, LARGE_SEED);

  /* Each patch found narrows what is left, and lends it an axis. */
  gboolean found = thorough;
  for (int round = 0; found && round < MAX_SWEEPS; round++)
    {
      found = sweep (&search, rw_facets_count (partition->facets), RW_COARSEST_BEND, LARGE_SEED);
      for (guint i = 0; i < G_N_ELEMENTS (max_bends); i++)
        found |= sweep (&search, n_seeds, max_bends[i], SMALL_SEED);
    }
}
