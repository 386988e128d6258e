#pragma once

/* Turns a changed complex back into cells: the difference from the zone goes into an edit. */

#include "core/model/rw-edit.h"
#include "core/remesh/rw-extract.h"

/* @tips is the label that the tips of a new crack in a shell join. */
gboolean rw_emit (const RwExtract *extract, RwLabel tips, RwEdit *edit, GError **error);
