#pragma once

#include "ui/rw-mode.h"

/* Lists and colours the details, removes those that are chosen, and puts removed ones back. */
extern const RwMode rw_details_mode;
