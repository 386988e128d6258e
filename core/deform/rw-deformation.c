#include "core/deform/rw-deformation.h"

/* A drag does not know how far it will go, so it frees as many nodes as a frame has time for. */
#define DRAGGED_NODES 10000

/* How far settling may move a node of the skin, in its edges, before it is solved for anew. */
#define SETTLED 0.01

struct RwDrag
{
  RwFootings *footings;
  RwLead *lead;
  RwNetwork *following;
};

static void
lead_free (RwLead *lead)
{
  if (lead != NULL)
    lead->free (lead);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLead, lead_free)

static RwLead *
lead_new (const RwFootings *footings, const RwDrive *drive, GError **error)
{
  const RwFooting *facet = rw_footings_pick (footings, drive->at);
  if (facet == NULL)
    {
      rw_fail (error, RW_ERROR_MISSED, "The point is not on the model's skin");
      return NULL;
    }
  return drive->kind == RW_DRIVE_FACE ? rw_face_lead_new (footings, facet, drive)
                                      : rw_pull_lead_new (footings, facet, drive, error);
}

static RwReach
reach_of (const RwDrive *drive, double depth, int most_nodes)
{
  return (RwReach){ depth, most_nodes, drive->kind != RW_DRIVE_FACE, drive->at, drive->radius };
}

GArray *
rw_deformation_plan (const RwFootings *footings, const RwDrive *drive, GPtrArray *warnings,
                     const RwTask *task, GError **error)
{
  g_autoptr (RwLead) lead = lead_new (footings, drive, error);
  if (lead == NULL)
    return NULL;
  /* The blend is steepest halfway, where such a move would fold the skin over itself. */
  if (drive->kind != RW_DRIVE_FACE
      && rw_length (rw_reject (drive->move, lead->outward)) >= 0.5 * drive->radius)
    {
      rw_fail (error, RW_ERROR_FAILED, "A move along the skin must be less than half the radius");
      return NULL;
    }

  lead->impose (lead, drive);
  if (!rw_network_converge (lead->network, SETTLED, error)
      || (lead->check != NULL && !lead->check (lead, error)))
    return NULL;
  if (lead->n_companions > 0)
    g_ptr_array_add (warnings,
                     g_strdup_printf ("Faces that go with it, as they are tangent to it or part of "
                                      "the same hole: %d",
                                      lead->n_companions));
  RwReach reach = reach_of (drive, rw_following_depth (lead->network), G_MAXINT);
  return rw_following_plan (lead->network, &reach, lead->find_holds, lead, task, error);
}

RwDrag *
rw_drag_new (const RwModel *model, const RwDrive *drive, const RwTask *task, GError **error)
{
  g_autoptr (RwDrag) drag = g_new0 (RwDrag, 1);
  drag->footings = rw_footings_new (model);
  drag->lead = lead_new (drag->footings, drive, error);
  if (drag->lead == NULL || !rw_task_step (task, 0.5, "Factoring", error))
    return NULL;
  RwReach reach = reach_of (drive, INFINITY, DRAGGED_NODES);
  drag->following = rw_following_new (drag->lead->network, &reach);

  RwDrive at_rest = *drive;
  at_rest.move = (RwVec3){ 0 };
  at_rest.offset = 0;
  return rw_drag_frame (drag, &at_rest, error) != NULL ? g_steal_pointer (&drag) : NULL;
}

void
rw_drag_free (RwDrag *drag)
{
  if (drag == NULL)
    return;
  rw_network_free (drag->following);
  lead_free (drag->lead);
  rw_footings_free (drag->footings);
  g_free (drag);
}

gboolean
rw_drives_are_alike (const RwDrive *a, const RwDrive *b)
{
  /* A hole that shifts takes more faces along than one that widens. */
  return a->kind == b->kind && rw_equal (a->at, b->at) && a->takes_rim == b->takes_rim
         && a->radius == b->radius && a->objective == b->objective
         && (a->kind != RW_DRIVE_FACE || (rw_length (a->move) > 0) == (rw_length (b->move) > 0));
}

RwVec3
rw_drag_outward (const RwDrag *drag)
{
  return drag->lead->outward;
}

RwVec3
rw_drag_axis (const RwDrag *drag)
{
  return drag->lead->axis;
}

const GArray *
rw_drag_places (const RwDrag *drag)
{
  return drag->following->origins;
}

int
rw_drag_count_free (const RwDrag *drag)
{
  int count = 0;
  for (int knot = 0; knot < drag->following->n_moving; knot++)
    count += rw_network_holds (drag->following, knot) != NULL;
  return count;
}

const RwVec3 *
rw_drag_frame (RwDrag *drag, const RwDrive *drive, GError **error)
{
  drag->lead->impose (drag->lead, drive);
  if (!rw_network_step (drag->lead->network, error))
    return NULL;
  rw_following_take_lead (drag->following, drag->lead->network);
  return rw_network_step (drag->following, error) ? (const RwVec3 *) drag->following->shifts->data
                                                  : NULL;
}
