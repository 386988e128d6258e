#pragma once

/* Shows the sharp edges, tries detectors on them, and marks or unmarks them by a click. */

#include "ui/rw-mode.h"

extern const RwMode rw_edges_mode;
