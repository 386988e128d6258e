#pragma once

#include "core/details/rw-subdomain.h"

/* Fills in the graft that puts a sub-domain back, and adds its vertices, tags and surfaces to the
 * complex. Freeform surfaces borrow from RwSheets, which are added to @sheets. */
gboolean rw_regraft (const RwSubdomain *subdomain, RwExtract *extract, RwGraft *graft,
                     GPtrArray *sheets, GError **error);
