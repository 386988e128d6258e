#pragma once

#include "ui/rw-mode.h"

extern const RwMode rw_idealize_mode;
