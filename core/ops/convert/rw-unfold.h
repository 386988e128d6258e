#pragma once

/* Keeps the Jacobians of a conversion's curved cells positive, by moving its new mid-side nodes:
 * first within the material and along the surfaces, and off them only where that does not do. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"

/* @middles holds RwMiddle. Fails where the old mid-side nodes leave no way. */
gboolean rw_unfold (RwEdit *edit, const RwMesh *mesh, const GArray *middles, GError **error);
