#pragma once

#include "core/deform/rw-drive.h"
#include "core/ops/tools/rw-tools.h"

/* What the values of the deform operator ask for. The drive may be still. */
gboolean rw_deform_read_drive (const RwArgs *args, RwDrive *drive, GError **error);
