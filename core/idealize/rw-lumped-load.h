#pragma once

/* A load on the nodes of a draft, which is made up to a given force and moment. */

#include "core/carry/rw-action.h"
#include "core/idealize/rw-transfer.h"

typedef struct
{
  const RwTransfer *transfer;
  RwAction *actions; /* By node. */
  double *weights;   /* By node: its share in what is missing. */
  RwVec3 origin;
  RwVec3 force, moment; /* What it must come to. */
  double size;          /* The sum of the forces' sizes. */
  double tolerance;     /* The share of that which may stay missing. */
  gboolean is_offset;   /* See rw_draft_node_seat. */
} RwLumpedLoad;

RwLumpedLoad *rw_lumped_load_new (const RwTransfer *transfer);
void rw_lumped_load_free (RwLumpedLoad *load);

/* Adds to what it must come to. */
void rw_lumped_load_owe (RwLumpedLoad *load, RwVec3 at, RwAction action);

/* Spreads an action over the nodes of the nearest element. */
void rw_lumped_load_put (RwLumpedLoad *load, RwVec3 at, RwAction action);

/* Adds what is missing, as the forces of a rigid acceleration. A moment that the nodes have no
 * lever for, as about a straight rim, becomes couples. */
void rw_lumped_load_settle (RwLumpedLoad *load);

/* Makes a condition for each freedom that is loaded, in the step of the edit's condition @index.
 * With @replaces, that one takes its own freedom. */
void rw_lumped_load_emit (const RwLumpedLoad *load, int index, gboolean replaces);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLumpedLoad, rw_lumped_load_free)
