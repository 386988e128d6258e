#pragma once

/* Whether moved skin passes through other skin, which no cell's quality would show. */

#include "core/deform/rw-footing.h"

/* @after has the new place of each node. Faces that crossed before, as the parts of an
 * assembly may, are let pass. Fills in @place where it finds a collision. */
gboolean rw_find_collision (const RwFootings *footings, const RwVec3 *after, RwVec3 *place);
