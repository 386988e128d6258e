#pragma once

/* Moves a part of the skin. The nodes around it follow by force density, each staying on its own
 * surfaces. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"

typedef struct
{
  RwVec3 at;     /* On the skin. */
  double radius; /* Of a pull, which blends out within it. With 0, the whole recognised face at `at`
                    moves. */
  RwVec3 move;
  double offset; /* Of a face, out of the material. */
} RwDrive;

/* Returns the moves (RwMove). Cells may come out poor or inverted. */
GArray *rw_deformation_plan (const RwModel *model, const RwDrive *drive, GError **error);
