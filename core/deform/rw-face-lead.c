#include "core/deform/rw-companions.h"
#include "core/deform/rw-drive.h"
#include "core/deform/rw-springs.h"

/* A point is on a shell's free edge within this share of the way from a corner to its facet's
 * centre. */
#define RIM_REACH 0.4
/* A node may miss its surfaces by this share of the motion, where they are too many to meet. */
#define MISS 0.02

typedef struct
{
  RwLead lead;
  const RwFootings *footings;
  GArray *parts; /* RwPart, by id. */
  int id;        /* Of the face itself. */
  RwVec3 move;
  double offset;
  GArray *places; /* RwVec3, by knot: where it was. */
  GArray *rest;   /* RwHolds, by knot: before any motion. */
  gboolean alone; /* No other face moves with it, but blends may ride. */
} Face;

static const RwPart *
part_of (const Face *self, int id)
{
  return &g_array_index (self->parts, RwPart, id);
}

static RwPartKind
kind_of (const Face *self, int id)
{
  const RwFence *fence = rw_footings_fence (self->footings, id);
  if (fence == NULL || id == self->id)
    return part_of (self, id)->kind;
  return MAX (part_of (self, fence->patches[0])->kind, part_of (self, fence->patches[1])->kind);
}

static RwHolds
find_rest_holds (const Face *self, RwIndex node)
{
  RwHolds before = rw_footings_holds (self->footings, node), holds = { 0 };
  RwVec3 p = rw_footings_mesh (self->footings)->xyz[node];
  int n_patches = 0;
  while (n_patches < before.count
         && rw_footings_fence (self->footings, before.items[n_patches].id) == NULL)
    n_patches++;

  for (int i = 0; i < n_patches; i++)
    if (kind_of (self, before.items[i].id) != RW_PART_RIDES)
      holds.items[holds.count++] = before.items[i];
  for (int i = 0; i < n_patches; i++)
    if (kind_of (self, before.items[i].id) == RW_PART_RIDES)
      RW_FOREACH_INDEX (part_of (self, before.items[i].id)->supports, support)
        rw_holds_add (&holds, support, rw_footings_surface (self->footings, support), p);
  for (int i = n_patches; i < before.count; i++)
    {
      const RwHold *hold = &before.items[i];
      const RwFence *fence = rw_footings_fence (self->footings, hold->id);
      /* The last edge of a jagged border says nothing of where it would go on. */
      gboolean jagged = fence->kind == RW_FENCE_GROUP && fence->n_edges == 1 && n_patches > 1;
      if (!jagged && (kind_of (self, hold->id) != RW_PART_RIDES || fence->kind == RW_FENCE_FREE))
        rw_holds_add (&holds, hold->id, hold->surface, p);
    }
  return holds;
}

static RwHolds
move_holds (const Face *self, RwHolds holds)
{
  for (RwHold *hold = holds.items; hold < holds.items + holds.count; hold++)
    if (kind_of (self, hold->id) != RW_PART_STAYS)
      {
        hold->shift = self->move;
        hold->height += part_of (self, hold->id)->side * self->offset;
      }
  return holds;
}

static RwHolds
find_holds (gconstpointer data, RwIndex node)
{
  return move_holds (data, find_rest_holds (data, node));
}

/* A plane or a cylinder that slides in itself stays where it is. */
static RwVec3
useful_move (const Face *self, RwVec3 move)
{
  const RwSurface *surface = rw_footings_surface (self->footings, self->id);
  return surface->kind == RW_SURFACE_PLANE && self->alone
             ? rw_scale (surface->axis, rw_dot (surface->axis, move))
             : rw_reject (move, self->lead.axis);
}

/* The springs are at rest in the face as it would be without neighbours, so they only spread the
 * stretch that the neighbours cause. */
static void
impose (RwLead *lead, const RwDrive *drive)
{
  Face *self = (Face *) lead;
  self->move = useful_move (self, drive->move);
  self->offset = drive->offset;
  for (int knot = 0; knot < rw_network_count (lead->network); knot++)
    {
      RwHolds *holds = rw_network_holds (lead->network, knot);
      *holds = move_holds (self, g_array_index (self->rest, RwHolds, knot));
      RwHolds own = { 0 };
      for (int i = 0; i < holds->count && own.count == 0; i++)
        if (part_of (self, holds->items[i].id)->kind == RW_PART_MOVES)
          own.items[own.count++] = holds->items[i];
      *rw_network_origin (lead->network, knot) = rw_holds_settle (
          &own, rw_add (g_array_index (self->places, RwVec3, knot), self->move), NULL);
      *rw_network_shift (lead->network, knot) = (RwVec3){ 0 };
    }
}

static gboolean
check (const RwLead *lead, GError **error)
{
  const Face *self = (const Face *) lead;
  double tolerance = MISS * (rw_length (self->move) + fabs (self->offset));
  RW_FOREACH_INDEX (lead->network->nodes, node)
    {
      const RwHolds *holds = rw_network_holds (lead->network, node_rank);
      RwHolds own = rw_footings_holds (self->footings, node);
      RwVec3 p = g_array_index (self->places, RwVec3, node_rank);
      for (const RwHold *hold = holds->items; hold < holds->items + holds->count; hold++)
        if ((part_of (self, hold->id)->kind == RW_PART_MOVES
             || (rw_holds_have (&own, hold->id)
                 && rw_footings_fence (self->footings, hold->id) == NULL))
            && !(fabs (rw_hold_gap (hold, rw_network_place (lead->network, node_rank), NULL))
                 <= tolerance))
          return rw_fail (error, RW_ERROR_FAILED, "The faces at %g,%g,%g would no longer meet", p.x,
                          p.y, p.z);
    }
  return TRUE;
}

static void
add_facet (Face *self, const RwFooting *facet)
{
  RwNetwork *network = self->lead.network;
  int knots[4], n = rw_cell_shapes[facet->kind].n_corners;
  if (part_of (self, facet->patch)->kind != RW_PART_STAYS)
    {
      for (int i = 0; i < n; i++)
        knots[i] = rw_network_add (network, facet->nodes[i]);
      rw_springs_add_polygon (network, knots, n, 1);
    }
  for (int i = 0; i < n && rw_footings_fence (self->footings, self->id) != NULL; i++)
    {
      RwHolds holds = rw_footings_holds (self->footings, facet->nodes[i]);
      if (rw_holds_have (&holds, self->id))
        rw_network_add (network, facet->nodes[i]);
    }
}

static void
build (Face *self)
{
  RwNetwork *network = self->lead.network;
  for (int i = 0; i < rw_footings_count_facets (self->footings); i++)
    add_facet (self, rw_footings_facet (self->footings, i));
  network->n_moving = rw_network_count (network);
  self->places = g_array_copy (network->origins);
  RW_FOREACH_INDEX (network->nodes, node)
    {
      RwHolds holds = find_rest_holds (self, node);
      g_array_append_val (self->rest, holds);
      rw_network_release (network, node_rank, &holds);
    }

  self->alone = TRUE;
  for (int id = 0; id < (int) self->parts->len; id++)
    if (id != self->id && part_of (self, id)->kind != RW_PART_STAYS)
      {
        self->lead.n_companions++;
        self->alone &= part_of (self, id)->kind == RW_PART_RIDES;
      }
}

/* The fence of a free edge of @facet that @p is on, or RW_NONE. */
static int
find_rim (const RwFootings *footings, const RwFooting *facet, RwVec3 p)
{
  const RwVec3 *xyz = rw_footings_mesh (footings)->xyz;
  for (int i = 0; i < rw_cell_shapes[facet->kind].n_corners && facet->shell != RW_NONE; i++)
    {
      RwHolds holds = rw_footings_holds (footings, facet->nodes[i]);
      double size = rw_distance (xyz[facet->nodes[i]], rw_footing_centre (facet, xyz));
      for (const RwHold *hold = holds.items; hold < holds.items + holds.count; hold++)
        {
          const RwFence *fence = rw_footings_fence (footings, hold->id);
          if (fence != NULL && fence->kind == RW_FENCE_FREE
              && fabs (rw_hold_gap (hold, p, NULL)) < RIM_REACH * size)
            return hold->id;
        }
    }
  return RW_NONE;
}

static void
face_free (RwLead *lead)
{
  Face *self = (Face *) lead;
  rw_network_free (lead->network);
  g_array_unref (self->parts);
  g_array_unref (self->places);
  g_array_unref (self->rest);
  g_free (self);
}

RwLead *
rw_face_lead_new (const RwFootings *footings, const RwFooting *facet, const RwDrive *drive)
{
  int rim = drive->takes_rim ? find_rim (footings, facet, drive->at) : RW_NONE;
  int id = rim != RW_NONE ? rim : facet->patch, side = rw_footing_side (footings, facet);
  const RwSurface *surface = rw_footings_surface (footings, id);
  if (rim != RW_NONE)
    side = rw_surface_distance (surface,
                                rw_footing_centre (facet, rw_footings_mesh (footings)->xyz), NULL)
                   > 0
               ? -1
               : 1;
  RwVec3 normal;
  rw_surface_distance (surface, drive->at, &normal);

  Face *self = g_new (Face, 1);
  *self = (Face){ .lead = { .network = rw_network_new (footings, RW_OBJECTIVE_FLAT),
                            .outward = rw_scale (normal, side),
                            .impose = impose,
                            .check = check,
                            .find_holds = find_holds,
                            .free = face_free },
                  .footings = footings,
                  .parts = rw_companions_find (footings, id, side, rw_length (drive->move) > 0),
                  .id = id,
                  .rest = g_array_new (FALSE, FALSE, sizeof (RwHolds)) };
  if (rim != RW_NONE)
    self->lead.axis = rw_unit (rw_footing_normal (facet, rw_footings_mesh (footings)->xyz));
  else if (surface->kind == RW_SURFACE_CYLINDER)
    self->lead.axis = surface->axis;
  build (self);
  return &self->lead;
}
