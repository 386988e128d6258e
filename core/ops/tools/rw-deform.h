#pragma once

#include "core/deform/rw-drive.h"
#include "core/ops/rw-operator.h"

extern const RwOperator rw_deform_operator;

/* What the values of the deform operator ask for. The drive may be still. */
gboolean rw_deform_read_drive (const RwArgs *args, RwDrive *drive, GError **error);

/* Whether these are the deform operator's values, and lack only an offset or a move. */
gboolean rw_deform_awaits_motion (const RwArgs *args);
