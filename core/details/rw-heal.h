#pragma once

#include "core/details/rw-details.h"
#include "core/remesh/rw-graft.h"

/* Fills in the graft that takes a detail away and lets the faces round it grow together. It adds
 * vertices to the complex, whose surfaces are the patches of the details' shapes. */
gboolean rw_heal (const RwDetail *detail, RwExtract *extract, RwGraft *graft, GError **error);
