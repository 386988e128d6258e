#include "core/deform/rw-rings.h"

#include "core/deform/rw-membrane.h"
#include "core/geom/rw-pair.h"
#include "core/shapes/rw-outline.h"

/* How far settling may move a node, in its edges, before it is solved for anew. */
#define SETTLED 0.01

/* Each averages over about an element to either side. */
#define EVENING_ROUNDS 8

typedef struct
{
  RwIndex ends[2];
  const RwFooting *sides[2];
} Crease;

typedef struct
{
  const RwFootings *footings;
  const RwMesh *mesh;
  GArray *creases;
  RwNetwork *network;
  guint8 *bends;  /* By id: the patches of the blend. */
  guint8 *guides; /* By id: what the chains end on or cross. */
  guint8 *yields; /* By id: an inner border that ends on a chain, and so cannot stay. */
} Rings;

static void
rings_clear (Rings *self)
{
  g_array_unref (self->creases);
  rw_network_free (self->network);
  g_free (self->bends);
  g_free (self->guides);
  g_free (self->yields);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rings, rings_clear)

static gboolean
add_crease (Rings *self, const RwSegment *segment, GError **error)
{
  Crease crease = { .ends = { segment->ends[0], segment->ends[1] } };
  int n_outer = 0;
  RW_FOREACH_FOOTING (self->footings, crease.ends[0], facet)
    {
      if (rw_footing_find_side (facet, crease.ends[0], crease.ends[1]) == RW_NONE)
        continue;
      if (facet->outer)
        crease.sides[n_outer++ % 2] = facet;
      else
        self->yields[facet->patch] = TRUE;
    }
  if (n_outer != 2)
    return rw_fail (error, RW_ERROR_UNSUPPORTED,
                    "The edge at %g,%g,%g has %d outer faces, and only one between two can be "
                    "rounded",
                    segment->middle.x, segment->middle.y, segment->middle.z, n_outer);
  self->bends[crease.sides[0]->patch] = self->bends[crease.sides[1]->patch] = TRUE;
  g_array_append_val (self->creases, crease);
  return TRUE;
}

static gboolean
find_creases (Rings *self, const RwVec3 *points, int n_points, GError **error)
{
  g_autoptr (RwOutline) outline = rw_outline_new (rw_footings_shapes (self->footings));
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  for (int i = 0; i < n_points; i++)
    {
      int edge = rw_outline_nearest_border (outline, points[i], RW_OUTLINE_CREASE);
      if (edge == RW_NONE)
        return rw_fail (error, RW_ERROR_MISSED, "The model has no sharp edge");
      g_autoptr (GArray) chain = rw_outline_chain (outline, edge);
      for (guint j = 0; j < chain->len; j++)
        {
          const RwSegment *segment = &g_array_index (chain, RwSegment, j);
          if (g_hash_table_add (known, rw_pair_key (segment->ends[0], segment->ends[1]))
              && !add_crease (self, segment, error))
            return FALSE;
        }
    }
  return TRUE;
}

/* Faces that continue those of the blend bend with them. */
static void
take_tangent_patches (Rings *self, const RwHolds *holds)
{
  for (int i = 0; i < holds->count; i++)
    {
      const RwFence *fence = rw_footings_fence (self->footings, holds->items[i].id);
      if (fence != NULL && (self->bends[fence->patches[0]] || self->bends[fence->patches[1]]))
        self->bends[fence->patches[0]] = self->bends[fence->patches[1]] = TRUE;
    }
}

static gboolean
is_inner (const Rings *self, RwIndex node, int patch)
{
  RW_FOREACH_FOOTING (self->footings, node, facet)
    if (facet->patch == patch && facet->outer)
      return FALSE;
  return TRUE;
}

/* FALSE for a node on another edge of the blended faces, where the blend must end. */
static gboolean
find_holds (Rings *self, RwIndex node, RwHolds *holds)
{
  RwHolds before = rw_footings_holds (self->footings, node);
  take_tangent_patches (self, &before);
  holds->count = 0;
  for (int i = 0; i < before.count; i++)
    {
      int id = before.items[i].id;
      const RwFence *fence = rw_footings_fence (self->footings, id);
      gboolean on_blend = self->bends[fence != NULL ? fence->patches[0] : id];
      if (fence == NULL ? on_blend || self->yields[id]
                        : on_blend && fence->kind != RW_FENCE_FREE
                              && (fence->kind == RW_FENCE_TANGENT || fence->n_edges == 1))
        continue;
      gboolean is_edge =
          fence != NULL ? on_blend && fence->kind == RW_FENCE_FREE : !is_inner (self, node, id);
      if (is_edge && !self->guides[id])
        return FALSE;
      holds->items[holds->count++] = before.items[i];
    }
  return TRUE;
}

static void
release (Rings *self, RwIndex node)
{
  RwHolds holds;
  if (rw_network_find (self->network, node) == RW_NONE && find_holds (self, node, &holds))
    rw_network_release (self->network, rw_network_add (self->network, node), &holds);
}

static void
release_chains (Rings *self)
{
  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < 2 * self->creases->len; i++)
      {
        RwIndex node = g_array_index (self->creases, Crease, i / 2).ends[i % 2];
        RwHolds holds = rw_footings_holds (self->footings, node);
        for (int j = 0; j < holds.count; j++)
          self->guides[holds.items[j].id] = TRUE;
        if (pass == 1)
          release (self, node);
      }
}

static gboolean
is_free (const Rings *self, RwIndex node)
{
  return rw_network_find (self->network, node) != RW_NONE;
}

/* The last ring's far corners stay, and so do the mid-side nodes between them. */
static void
release_rings (Rings *self, int n_rings, GPtrArray *blend)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  for (int ring = 1, knot = 0; ring <= n_rings; ring++)
    for (int end = rw_network_count (self->network); knot < end; knot++)
      RW_FOREACH_FOOTING (self->footings, rw_index_at (self->network->nodes, knot), facet)
        {
          if (!self->bends[facet->patch] || !g_hash_table_add (seen, (gpointer) facet))
            continue;
          g_ptr_array_add (blend, (gpointer) facet);
          for (int i = 0; i < rw_cell_shapes[facet->kind].n_corners && ring < n_rings; i++)
            release (self, facet->nodes[i]);
        }

  for (guint i = 0; i < blend->len; i++)
    {
      const RwFooting *facet = g_ptr_array_index (blend, i);
      int n = rw_cell_shapes[facet->kind].n_corners;
      for (int j = 0; n + j < rw_cell_shapes[facet->kind].n_nodes; j++)
        if (j == n || is_free (self, facet->nodes[j]) || is_free (self, facet->nodes[(j + 1) % n]))
          release (self, facet->nodes[n + j]);
    }
}

/* Each face pulls on the crease with a unit force for each length, square to it. */
static void
load_crease (Rings *self, const Crease *crease, const RwFooting *facet)
{
  const RwVec3 *xyz = self->mesh->xyz;
  const RwCellShape *shape = &rw_cell_shapes[facet->kind];
  gboolean quadratic = shape->n_nodes > shape->n_corners;
  RwVec3 along = rw_sub (xyz[crease->ends[1]], xyz[crease->ends[0]]);
  RwVec3 middle = rw_lerp (xyz[crease->ends[0]], xyz[crease->ends[1]], 0.5);
  RwVec3 normal = rw_footing_normal (facet, xyz);
  if (quadratic)
    {
      int side = rw_footing_find_side (facet, crease->ends[0], crease->ends[1]);
      RwIndex node = facet->nodes[shape->n_corners + side];
      rw_surface_distance (rw_footings_surface (self->footings, facet->patch), xyz[node], &normal);
    }
  RwVec3 force = rw_cross (rw_unit (normal), along);
  if (rw_dot (force, rw_sub (rw_footing_centre (facet, xyz), middle)) > 0)
    force = rw_scale (force, -1);

  const RwIndex nodes[] = { crease->ends[0], crease->ends[1],
                            rw_mesh_find_middle (self->mesh, crease->ends[0], crease->ends[1]) };
  for (int i = 0; i < 2 + quadratic; i++)
    {
      RwKnot *knot = rw_network_knot (self->network, rw_network_find (self->network, nodes[i]));
      knot->force = rw_add_scaled (knot->force, force, quadratic && i < 2 ? 0.25 : 0.5);
    }
}

static int
find_partner (const Rings *self, RwIndex node)
{
  return rw_network_find (self->network, rw_footings_first_twin (self->footings, node));
}

typedef struct
{
  double sum; /* Of its neighbours' depths. */
  int count;
} Neighbours;

/* How deep each corner of the chains is cut, averaged along them. Where they branch, it stays. */
static double *
find_even_depths (const Rings *self, int n_corners)
{
  double *depths = g_new0 (double, n_corners + 1);
  for (int knot = 0; knot < n_corners; knot++)
    depths[knot] = rw_length (*rw_network_shift (self->network, knot));
  for (int round = 0; round < EVENING_ROUNDS; round++)
    {
      g_autofree Neighbours *around = g_new0 (Neighbours, n_corners + 1);
      for (guint i = 0; i < 2 * self->creases->len; i++)
        {
          const RwIndex *ends = g_array_index (self->creases, Crease, i / 2).ends;
          Neighbours *own = &around[find_partner (self, ends[i % 2])];
          own->sum += depths[find_partner (self, ends[1 - i % 2])];
          own->count++;
        }
      for (int knot = 0; knot < n_corners; knot++)
        if (around[knot].count == 1 || around[knot].count == 2)
          depths[knot] = (2 * depths[knot] + around[knot].sum) / (2 + around[knot].count);
    }
  return depths;
}

/* Rings are wider here and narrower there, which would leave the blend's crest wavy. The first
 * @n_corners knots are those of the chains. */
static void
fix_crest (Rings *self, int n_corners)
{
  g_autofree double *depths = find_even_depths (self, n_corners);
  for (int knot = 0; knot < n_corners; knot++)
    {
      RwVec3 *shift = rw_network_shift (self->network, knot);
      *shift = rw_scale (rw_unit (*shift), depths[knot]);
      rw_network_block (self->network, knot);
    }
}

/* Where small elements stand beside large ones, they may have no room for an even crest. */
static GArray *
follow_evenly (Rings *self, int n_corners, const RwTask *task, GError **error)
{
  RwReach reach = { .depth = rw_following_depth (self->network), .most_nodes = G_MAXINT };
  g_autoptr (GArray) wavy = g_array_copy (self->network->shifts);
  fix_crest (self, n_corners);
  GArray *moves = rw_network_converge (self->network, SETTLED, NULL)
                      ? rw_following_plan (self->network, &reach, NULL, NULL, task, NULL)
                      : NULL;
  if (moves != NULL)
    return moves;
  memcpy (self->network->shifts->data, wavy->data, wavy->len * sizeof (RwVec3));
  return rw_following_plan (self->network, &reach, NULL, NULL, task, error);
}

GArray *
rw_rings_plan (const RwFootings *footings, const RwVec3 *points, int n_points, int n_rings,
               GPtrArray *blend, const RwTask *task, GError **error)
{
  int n_ids = rw_footings_count_ids (footings) + 1;
  g_auto (Rings) self = { .footings = footings,
                          .mesh = rw_footings_mesh (footings),
                          .creases = g_array_new (FALSE, FALSE, sizeof (Crease)),
                          .network = rw_network_new (footings, RW_OBJECTIVE_TANGENT),
                          .bends = g_new0 (guint8, n_ids),
                          .guides = g_new0 (guint8, n_ids),
                          .yields = g_new0 (guint8, n_ids) };
  if (!find_creases (&self, points, n_points, error))
    return NULL;
  release_chains (&self);
  int n_corners = rw_network_count (self.network);
  release_rings (&self, n_rings, blend);
  rw_membrane_span (self.network, self.bends);
  for (guint i = 0; i < 2 * self.creases->len; i++)
    {
      const Crease *crease = &g_array_index (self.creases, Crease, i / 2);
      load_crease (&self, crease, crease->sides[i % 2]);
    }
  if (!rw_network_converge (self.network, SETTLED, error))
    return NULL;
  return follow_evenly (&self, n_corners, task, error);
}
