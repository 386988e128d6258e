#pragma once

/* Planes of symmetry: flat supports that hold only the movement square to themselves. */

#include "core/carry/rw-delta.h"

/* RwIndex: the nodes of the faces that added material has in the plane of @support. Empty where
 * that is no such support, or holds them already. */
GArray *rw_symmetry_list_added_nodes (RwDelta *delta, const RwCondition *support);
