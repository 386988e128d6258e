#pragma once

/* Brings edges to the wanted size. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/remesh/rw-complex.h"

/* Splits the edges that are too long for the tool, until none is. Fails only when cancelled. */
gboolean rw_refine (RwComplex *complex, const RwTask *task, GError **error);

/* Collapses short edges that the edit made, or where it wants a coarser mesh. Returns how many. */
int rw_collapse_short_edges (RwComplex *complex);

/* Splits the edges on the tool that cut its curvature too short. Returns how many. */
int rw_split_bent_edges (RwComplex *complex);

/* Where a stray vertex belongs. */
gboolean rw_find_home (const RwComplex *complex, int vertex, RwVec3 *home);

/* Brings vertices onto their true surfaces where there was no room at first. Returns how many are
 * left. */
int rw_settle_strays (RwComplex *complex, gboolean with_force);
