#pragma once

#include "ui/rw-mode.h"

/* Selects, and makes, changes and inspects groups. */
extern const RwMode rw_groups_mode;

/* The histogram of Q, whose bars select their elements. */
extern const RwMode rw_quality_mode;

/* What a step of the history did to each group. */
extern const RwMode rw_changes_mode;
