#pragma once

/* Meshes the open CAD part, or the skin of the model, and shows which edges the mesh will follow.
 */

#include "ui/rw-mode.h"

extern const RwMode rw_mesh_mode;
