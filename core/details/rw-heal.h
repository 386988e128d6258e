#pragma once

#include "core/details/rw-details.h"
#include "core/remesh/rw-graft.h"

/* The triangles (int) of a complex that are still on a detail's patches. */
GArray *rw_heal_find_triangles (const RwComplex *complex, const RwDetail *detail);

/* Fills in the graft that takes a detail away and lets the faces round it grow together. It adds
 * vertices to the complex, whose surfaces are the patches of the details' shapes. */
gboolean rw_heal (const RwDetail *detail, RwExtract *extract, RwGraft *graft, GError **error);
