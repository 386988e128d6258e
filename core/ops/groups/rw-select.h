#pragma once

/* The ways to select. Unless another selection says otherwise, faces and edges are those of the
 * skin and of shells. Each function returns a new, settled selection. */

#include "core/ops/groups/rw-selection.h"

/* Keeps the skin and the shapes of a model from one selection to the next. */
typedef struct RwSelector RwSelector;

/* @model must outlive it unchanged. Nothing is worked out before it is needed. */
RwSelector *rw_selector_new (const RwModel *model);
void rw_selector_free (RwSelector *selector);

typedef gboolean (*RwItemTest) (const RwMesh *mesh, const RwItemCell *cell, gconstpointer data);

RwSelection *rw_select_where (RwSelector *selector, RwSort sort, RwItemTest test,
                              gconstpointer data);

/* What has all its nodes in @box, give or take the rounding of coordinates. */
RwSelection *rw_select_box (RwSelector *selector, RwSort sort, RwBox box);

/* The one nearest to @point. Where a click has found the @element there, it is one of that's;
 * otherwise @element is 0. */
RwSelection *rw_select_at (RwSelector *selector, RwSort sort, RwVec3 point, RwNumber element);

/* The faces of the recognised patch, and the edges of the sharp chain, nearest to @point. */
RwSelection *rw_select_shape (RwSelector *selector, RwVec3 point);
RwSelection *rw_select_chain (RwSelector *selector, RwVec3 point);

/* The solids, or else shells, with @low <= Q < @high. */
RwSelection *rw_select_quality (RwSelector *selector, double low, double high);

/* The same region in another sort: the nodes, edges or outer faces that it has, the elements
 * behind its faces, or else what its nodes cover. */
RwSelection *rw_select_as (RwSelector *selector, const RwSelection *selection, RwSort sort);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSelector, rw_selector_free)
