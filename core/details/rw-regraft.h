#pragma once

/* From a graft to a sub-domain, and back. */

#include "core/details/rw-subdomain.h"
#include "core/remesh/rw-graft.h"

/* Of a graft that has just removed @detail. */
RwSubdomain *rw_subdomain_record (const RwDetail *detail, const RwComplex *complex,
                                  const RwGraft *graft);

/* Fills in the graft that puts a sub-domain back, and adds its vertices, tags and surfaces to the
 * complex. Freeform surfaces borrow from RwSheets, which are added to @sheets. */
gboolean rw_regraft (const RwSubdomain *subdomain, RwExtract *extract, RwGraft *graft,
                     GPtrArray *sheets, GError **error);
