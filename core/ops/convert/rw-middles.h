#pragma once

/* The mid-side nodes that a conversion makes: one for each edge, in the node groups that cover it,
 * and on the true surface. */

#include "core/geom/rw-surface.h"
#include "core/groups/rw-domain.h"
#include "core/model/rw-edit.h"

typedef struct
{
  RwIndex ends[2];
  RwIndex node;
  const RwSurface *surface; /* NULL inside the material. */
  gboolean on_curve;
} RwMiddle;

typedef struct RwMiddles RwMiddles;

/* Borrows all three. Recognises the model's surfaces. */
RwMiddles *rw_middles_new (const RwModel *model, RwEdit *edit, RwDomains *domains);
void rw_middles_free (RwMiddles *middles);

/* Gives a node to each edge of a linear cell that has none yet, halfway along. */
void rw_middles_add_cell (RwMiddles *middles, RwIndex cell);

/* Moves the nodes added so far onto the recognised surfaces and curves. */
void rw_middles_bend (RwMiddles *middles);

/* The node on an edge of @cell, or of a piece of it, which is made if it is missing. An end may be
 * the new node at the cell's centre. */
RwIndex rw_middles_get (RwMiddles *middles, RwIndex cell, RwIndex a, RwIndex b);

/* How far the centre of @cell is from that of the straight cell. */
RwVec3 rw_middles_centre_bulge (RwMiddles *middles, RwIndex cell);

/* RwMiddle. Some name old nodes, which a neighbour of higher order had. */
const GArray *rw_middles_list (const RwMiddles *middles);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMiddles, rw_middles_free)
