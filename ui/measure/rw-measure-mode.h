#pragma once

/* Distances, angles and radii of what two clicks snap to. */

#include "ui/rw-mode.h"

extern const RwMode rw_measure_mode;
