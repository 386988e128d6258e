#include "core/deform/rw-drive.h"
#include "core/deform/rw-membrane.h"

/* A pull bends the surfaces that are within 60 degrees of facing like, or against, the pulled one.
 */
#define BENT_COSINE 0.5

/* A knot that is put in its place, and not solved for. */
typedef struct
{
  int knot;
  double share; /* Of the move. */
  RwHolds holds;
} Peg;

typedef struct
{
  RwLead lead;
  GArray *pegs;
} Pull;

typedef struct
{
  const RwFootings *footings;
  const RwVec3 *xyz;
  const RwDrive *drive;
  RwVec3 outward;
  guint8 *bent; /* By patch. */
} Cap;

static double
distance_to (const Cap *cap, RwIndex node)
{
  return rw_distance (cap->xyz[node], cap->drive->at);
}

static double
facing (const Cap *cap, const RwFooting *facet)
{
  return rw_dot (rw_unit (rw_footing_normal (facet, cap->xyz)), cap->outward);
}

static void
find_bent_patches (const Cap *cap)
{
  for (int i = 0; i < rw_footings_count_facets (cap->footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (cap->footings, i);
      if (rw_distance (rw_footing_centre (facet, cap->xyz), cap->drive->at) > cap->drive->radius)
        continue;
      /* Relaxing a wall's back would not keep its thickness. */
      gboolean front_only = cap->drive->kind == RW_DRIVE_RELAX && facet->shell == RW_NONE;
      cap->bent[facet->patch] |= front_only ? facet->outer && facing (cap, facet) > BENT_COSINE
                                            : fabs (facing (cap, facet)) > BENT_COSINE;
    }
}

/* Borders on what is bent go with it. FALSE where the node is on the edge of that. */
static gboolean
find_holds (const Cap *cap, RwIndex node, RwHolds *holds)
{
  RwHolds before = rw_footings_holds (cap->footings, node);
  gboolean inside = TRUE;
  holds->count = 0;
  for (int i = 0; i < before.count; i++)
    {
      const RwFence *fence = rw_footings_fence (cap->footings, before.items[i].id);
      if (fence != NULL ? !cap->bent[fence->patches[0]] && !cap->bent[fence->patches[1]]
                        : !cap->bent[before.items[i].id])
        holds->items[holds->count++] = before.items[i];
      inside &= fence == NULL || fence->kind != RW_FENCE_FREE;
    }
  return inside && holds->count == 0;
}

/* Also finds the nearest corners of the front and the back. */
static void
add_bent_nodes (const Cap *cap, RwNetwork *network, RwIndex nearest[2])
{
  for (int i = 0; i < rw_footings_count_facets (cap->footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (cap->footings, i);
      const RwCellShape *shape = &rw_cell_shapes[facet->kind];
      for (int j = 0; j < shape->n_nodes && cap->bent[facet->patch]; j++)
        {
          RwIndex node = facet->nodes[j];
          if (distance_to (cap, node) >= cap->drive->radius)
            continue;
          rw_network_add (network, node);
          RwIndex *best = &nearest[facet->shell == RW_NONE && facing (cap, facet) < 0];
          if (j < shape->n_corners && facet->outer
              && (*best == RW_NONE || distance_to (cap, node) < distance_to (cap, *best)))
            *best = rw_footings_first_twin (cap->footings, node);
        }
    }
  network->n_moving = rw_network_count (network);
}

static void
build (Pull *self, const Cap *cap)
{
  RwNetwork *network = self->lead.network;
  RwDriveKind kind = cap->drive->kind;
  RwIndex nearest[] = { RW_NONE, RW_NONE };
  add_bent_nodes (cap, network, nearest);
  RW_FOREACH_INDEX (network->nodes, node)
    {
      Peg peg = { .knot = node_rank,
                  .share = (1 + cos (G_PI * distance_to (cap, node) / cap->drive->radius)) / 2 };
      gboolean inside = find_holds (cap, node, &peg.holds);
      if (kind == RW_DRIVE_PULL && node == nearest[0])
        peg.share = 1;
      if (kind == RW_DRIVE_BELL
          || (kind == RW_DRIVE_PULL && (node == nearest[0] || node == nearest[1])))
        g_array_append_val (self->pegs, peg);
      else if ((kind == RW_DRIVE_PULL || inside)
               && rw_network_knot (network, peg.knot)->partner == peg.knot)
        rw_network_release (network, peg.knot, &peg.holds);
    }
  if (kind != RW_DRIVE_BELL)
    rw_membrane_span (network, cap->bent);
  if (kind == RW_DRIVE_RELAX)
    rw_membrane_take_forces (network, cap->bent);
}

static void
impose (RwLead *lead, const RwDrive *drive)
{
  const GArray *pegs = ((Pull *) lead)->pegs;
  for (int knot = 0; knot < lead->network->n_moving; knot++)
    *rw_network_shift (lead->network, knot) = (RwVec3){ 0 };
  for (guint i = 0; i < pegs->len; i++)
    {
      const Peg *peg = &g_array_index (pegs, Peg, i);
      RwVec3 p = *rw_network_origin (lead->network, peg->knot);
      *rw_network_shift (lead->network, peg->knot) = rw_sub (
          rw_holds_settle (&peg->holds, rw_add_scaled (p, drive->move, peg->share), NULL), p);
    }
}

static void
pull_free (RwLead *lead)
{
  rw_network_free (lead->network);
  g_array_unref (((Pull *) lead)->pegs);
  g_free (lead);
}

RwLead *
rw_pull_lead_new (const RwFootings *footings, const RwFooting *facet, const RwDrive *drive,
                  GError **error)
{
  const RwVec3 *xyz = rw_footings_mesh (footings)->xyz;
  double size = rw_distance (xyz[facet->nodes[0]], xyz[facet->nodes[1]]);
  if (drive->radius < 1.5 * size)
    {
      rw_fail (error, RW_ERROR_MISSED,
               "The elements there are %.3g long, too coarse for that radius. Remesh first", size);
      return NULL;
    }

  g_autofree guint8 *bent = g_new0 (guint8, rw_footings_count_ids (footings));
  Cap cap = { footings, xyz, drive, rw_unit (rw_footing_normal (facet, xyz)), bent };
  bent[facet->patch] = TRUE;
  find_bent_patches (&cap);

  Pull *self = g_new (Pull, 1);
  *self = (Pull){ .lead = { .network = rw_network_new (footings, drive->objective),
                            .outward = cap.outward,
                            .impose = impose,
                            .free = pull_free },
                  .pegs = g_array_new (FALSE, FALSE, sizeof (Peg)) };
  build (self, &cap);
  return &self->lead;
}
