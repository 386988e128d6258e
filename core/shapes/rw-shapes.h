#pragma once

/* The true surfaces that a mesh was made from, recognised from its nodes.
 *
 * A *facet* is a face of the skin, a face between solids of different labels, a marked face inside
 * the material, or a shell element. A *patch* is a connected set of facets on one smooth surface:
 * it ends at sharp edges and where the surface changes, but not at the border of a face group. */

#include "core/geom/rw-surface.h"
#include "core/model/rw-model.h"

typedef struct RwShapes RwShapes;

/* Recognises the facets that touch @nodes, looking as far around them as a sure fit needs; or with
 * NULL, all facets. The cost follows the nodes, not the model, which must outlive the result
 * unchanged. */
RwShapes *rw_shapes_new (const RwModel *model, const RwIndex *nodes, int n_nodes);
/* The same with other rulings than the model's: see core/groups/rw-rulings.h. */
RwShapes *rw_shapes_new_ruled (const RwMesh *mesh, const RwIndex *nodes, int n_nodes,
                               GHashTable *rulings);
void rw_shapes_free (RwShapes *shapes);

int rw_shapes_count (const RwShapes *shapes);

/* The patch of the facet with these corners in any order, or RW_NONE. */
int rw_shapes_find_patch (const RwShapes *shapes, const RwIndex *corners, int n_corners);

/* It passes through the patch's nodes, within their rounding. Its normal may point either way. */
const RwSurface *rw_shapes_surface (const RwShapes *shapes, int patch);

/* That of the patch's facets, curved as their mid-side nodes say. */
double rw_shapes_area (const RwShapes *shapes, int patch);

/* Also true of a crease that ends inside one patch, and where more than two facets meet; not of a
 * shell's free edge. */
gboolean rw_shapes_is_sharp (const RwShapes *shapes, RwIndex a, RwIndex b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwShapes, rw_shapes_free)
