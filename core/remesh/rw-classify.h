#pragma once

/* Imprints the whole tool, and turns what it has taken into a hole or a crack. */

#include "core/model/rw-edit.h"
#include "core/remesh/rw-complex.h"

/* Deletes the tool's volume, and puts the wall into a new group of @edit. */
gboolean rw_carve (RwComplex *complex, RwEdit *edit, GError **error);

/* Makes the tool's surface a seam, with new groups for its lips and front. @tips receives the label
 * of a shell's tips, which are nodes, or 0. */
gboolean rw_part (RwComplex *complex, RwEdit *edit, RwLabel *tips, GError **error);
