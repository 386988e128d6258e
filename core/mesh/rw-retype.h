#pragma once

#include "core/mesh/rw-cell.h"

/* The solver's element type with the physics of @type, for a cell that becomes another kind:
 * C3D8RT gives C3D4T or C3D20RT. Returns 0 where there is none, as for springs and gaskets. */
GQuark rw_retype (GQuark type, RwCellKind to);
