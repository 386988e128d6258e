#pragma once

/* The triangles of a changing complex, indexed so that a change can be kept from crossing them. */

#include "core/remesh/rw-change.h"

typedef struct RwObstacles RwObstacles;

/* Borrows @complex, whose triangles' vertices must not move. */
RwObstacles *rw_obstacles_new (const RwComplex *complex);
void rw_obstacles_free (RwObstacles *obstacles);

/* Whether a triangle that @change adds would meet another that it shares no edge with. Not within a
 * trial. */
gboolean rw_obstacles_block (RwObstacles *obstacles, const RwChange *change);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwObstacles, rw_obstacles_free)
