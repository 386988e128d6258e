#pragma once

/* Moves a part of the skin. The nodes around it follow by force density, each staying on its own
 * surfaces. */

#include "core/deform/rw-drive.h"

/* Returns the moves (RwMove). Solids may come out poor or inverted. Appends to @warnings. */
GArray *rw_deformation_plan (const RwFootings *footings, const RwDrive *drive, GPtrArray *warnings,
                             const RwTask *task, GError **error);

/* A deformation that follows the pointer: factored once, so that a frame only back-substitutes.
 * It moves the corners near the drive, and once it is made, it does not read the model. */
typedef struct RwDrag RwDrag;

RwDrag *rw_drag_new (const RwModel *model, const RwDrive *drive, const RwTask *task,
                     GError **error);
void rw_drag_free (RwDrag *drag);

/* Whether one drag serves both, which is when they differ only in how far they go. */
gboolean rw_drives_are_alike (const RwDrive *a, const RwDrive *b);

/* Where a positive offset leads. */
RwVec3 rw_drag_outward (const RwDrag *drag);

/* The direction that a move is kept square to, or zero. */
RwVec3 rw_drag_axis (const RwDrag *drag);

/* RwVec3: where the nodes that may move are at rest. */
const GArray *rw_drag_places (const RwDrag *drag);
int rw_drag_count_free (const RwDrag *drag);

/* The shifts of those nodes, until the next frame; NULL on failure. */
const RwVec3 *rw_drag_frame (RwDrag *drag, const RwDrive *drive, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDrag, rw_drag_free)
