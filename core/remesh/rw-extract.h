#pragma once

/* Copies a zone into a complex, with all that must be kept: labels, regions, true surfaces and
 * curves. */

#include "core/remesh/rw-complex.h"
#include "core/remesh/rw-zone.h"
#include "core/shapes/rw-shapes.h"

typedef struct
{
  RwZone *zone;
  RwGroups *groups; /* The edit's. */
  RwDomains *domains;
  const RwShapes *shapes; /* The complex's surfaces borrow from it. */
  RwShapes *own_shapes;   /* The same, unless the tool brought them. */
  RwComplex *complex;
  GArray *origins; /* RwIndex: the cell of each original body. Those come first in the complex. */
} RwExtract;

/* Borrows @zone and @groups, and adds to the zone the cells that lie on its bodies. */
RwExtract *rw_extract_new (RwZone *zone, RwGroups *groups, GError **error);
void rw_extract_free (RwExtract *extract);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwExtract, rw_extract_free)
