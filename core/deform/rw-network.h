#pragma once

/* Springs between a mesh's nodes, which are blocked or slide on their holds. Curved holds are
 * linearised for a solve, and the nodes are settled onto them after it. Twins coincide throughout.
 */

#include "core/deform/rw-footing.h"

typedef struct
{
  const RwFootings *footings;
  RwObjective objective;
  int *ranks;             /* By node: its knot plus one, or 0. */
  GArray *nodes;          /* RwIndex; this and the next four are by knot. */
  GArray *knots;          /* RwKnot */
  GArray *origins;        /* RwVec3: where the springs are at rest. At first, the node's place. */
  GArray *shifts;         /* RwVec3, from there. */
  GPtrArray *holds;       /* RwHolds; NULL for a blocked knot. Only a partner's count. */
  GArray *springs;        /* RwSpring */
  GHashTable *joints;     /* Two knots to their spring. */
  int n_moving;           /* The knots after these only hold the others. */
  RwForceDensity *factor; /* Made by the first step. */
} RwNetwork;

RwNetwork *rw_network_new (const RwFootings *footings, RwObjective objective);
void rw_network_free (RwNetwork *network);

/* The node's knot, which is blocked if it is new. */
int rw_network_add (RwNetwork *network, RwIndex node);
void rw_network_release (RwNetwork *network, int knot, const RwHolds *holds);
/* Settles the knot and blocks it there. */
void rw_network_block (RwNetwork *network, int knot);
/* Adds to the density of their spring. */
void rw_network_join (RwNetwork *network, int a, int b, double density);

/* Settles the free knots, moves them to where the objective is least, and settles them again. After
 * the first, a step only back-substitutes, and does not read the model. */
gboolean rw_network_step (RwNetwork *network, GError **error);

/* Factors anew and steps, until settling moves no node by more than @tolerance of its edges, or a
 * few rounds have passed. */
gboolean rw_network_converge (RwNetwork *network, double tolerance, GError **error);

static inline int
rw_network_count (const RwNetwork *network)
{
  return (int) network->nodes->len;
}

/* RW_NONE for a node that has no knot. */
static inline int
rw_network_find (const RwNetwork *network, RwIndex node)
{
  return network->ranks[node] - 1;
}

static inline RwKnot *
rw_network_knot (const RwNetwork *network, int knot)
{
  return &g_array_index (network->knots, RwKnot, knot);
}

static inline RwVec3 *
rw_network_origin (const RwNetwork *network, int knot)
{
  return &g_array_index (network->origins, RwVec3, knot);
}

static inline RwVec3 *
rw_network_shift (const RwNetwork *network, int knot)
{
  return &g_array_index (network->shifts, RwVec3, knot);
}

static inline RwHolds *
rw_network_holds (const RwNetwork *network, int knot)
{
  return g_ptr_array_index (network->holds, rw_network_knot (network, knot)->partner);
}

static inline RwVec3
rw_network_place (const RwNetwork *network, int knot)
{
  int partner = rw_network_knot (network, knot)->partner;
  return rw_add (*rw_network_origin (network, partner), *rw_network_shift (network, partner));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNetwork, rw_network_free)
