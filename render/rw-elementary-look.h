#pragma once

#include "render/rw-look.h"

/* Has the elementary groups give the colours of @labels. Returns the model's groups followed by a
 * hidden one for each elementary group, in their order, and appends to @swatches likewise. */
RwGroups *rw_look_by_elementary (const RwModel *model, GArray *swatches, RwLabelLook *labels);
