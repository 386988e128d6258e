#pragma once

#include "core/model/rw-model.h"

/* An even load on six-node triangles puts nothing on their corners, and many programs then list
 * just the mid-side nodes. This adds those corners to the hidden groups of such loads, so that they
 * stand for faces and not for lone nodes. @model is finished, before and after. */
void rw_complete_loaded_faces (RwModel *model);
