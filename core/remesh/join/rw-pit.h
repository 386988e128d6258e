#pragma once

/* The hole left where two parts' tetrahedra are dug out around their contact. While it is open, its
 * walls are frozen, and the triangles in it are bodies, so that the engine treats them as shells.
 */

#include "core/base/rw-task.h"
#include "core/remesh/join/rw-contact.h"
#include "core/remesh/rw-complex.h"

typedef struct RwPit RwPit;

/* Also flags each simplex as rw-hull.h says; RW_INNER on an edge that lies on no triangle. With
 * @wider, digs one more layer. */
RwPit *rw_pit_dig (RwComplex *complex, const RwContact *contact, gboolean wider);
void rw_pit_free (RwPit *pit);

/* Fills all that the triangles now enclose, with the material that was there: the first part's
 * where there were both. */
gboolean rw_pit_fill (RwPit *pit, const RwTask *task, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPit, rw_pit_free)
