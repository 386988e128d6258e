#pragma once

/* The triangles and tetrahedra that an edit makes or moves, and that miss the quality bar. */

#include "core/model/rw-edit.h"

typedef struct
{
  int n_corners;
  RwVec3 corners[4];
  double quality;
} RwPoorElement;

/* Of an edit that is not yet applied: adds a warning, and keeps the elements with it. */
void rw_edit_note_poor (RwEdit *edit, const RwModel *model);

/* RwPoorElement; NULL where there are none. */
const GArray *rw_edit_get_poor (const RwEdit *edit);
