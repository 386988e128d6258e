#pragma once

/* Values by node, face or element, brought onto what an edit makes. A linear field stays exact. */

#include "core/carry/rw-delta.h"

/* Fills the edit's `field_values`, where the operator has given none. */
void rw_interpolate_fields (RwDelta *delta);

/* Takes out the entries of items that leave the condition's group, and adds those that join it. */
void rw_interpolate_entries (RwDelta *delta, RwCondition *condition);
