#pragma once

/* A drawing of an edit's zone that needs no display. */

#include "core/model/rw-edit.h"

#define RW_MAX_PICTURE_CELLS 200000

/* Two <svg> elements, of the zone broken out of the model before and after the unapplied @edit,
 * seen alike. Faces have the classes plain, broken, new, held and loaded. FALSE where the edit
 * changes no solid or shell, or more than RW_MAX_PICTURE_CELLS. */
gboolean rw_zone_picture_draw (const RwModel *model, const RwEdit *edit, GString *before,
                               GString *after);
