#pragma once

/* A piece of surface given as triangles, or of curve given as segments, with its border. */

#include "core/geom/rw-surface.h"

typedef struct RwSheet RwSheet;

/* Whether a free edge (or with @a equal to @b, a free end) counts as border. */
typedef gboolean (*RwSheetBorderFilter) (int a, int b, gconstpointer user_data);

/* @facets holds @n_corners indices into @points for each, and is copied. @filter may be NULL. */
RwSheet *rw_sheet_new (const RwVec3 *points, const int *facets, int n_facets, int n_corners,
                       RwSheetBorderFilter filter, gconstpointer user_data);
void rw_sheet_free (RwSheet *sheet);

/* Area, or length. */
double rw_sheet_measure (const RwSheet *sheet);
gboolean rw_sheet_has_border (const RwSheet *sheet);

/* Whether all neighbouring triangles turn the same way, and no edge has more than two. */
gboolean rw_sheet_is_oriented (const RwSheet *sheet);

/* The least radius of curvature that the angles between its triangles suggest; INFINITY when flat.
 */
double rw_sheet_least_radius (const RwSheet *sheet);

double rw_sheet_distance (const RwSheet *sheet, RwVec3 p);

/* INFINITY without a border. */
double rw_sheet_border_distance (const RwSheet *sheet, RwVec3 p);

/* For oriented triangles; both borrow the sheet. The first is the sheet, continued past its border.
 * The second stands square on it along the border, and is negative within. */
RwSurface rw_sheet_surface (const RwSheet *sheet);
RwSurface rw_sheet_outline (const RwSheet *sheet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSheet, rw_sheet_free)
