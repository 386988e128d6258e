#pragma once

/* Where to draw a condition. */

#include "core/model/rw-edit.h"

typedef struct
{
  RwVec3 at;
  /* Unit: the way that a load acts (heat: inward where it enters), or a held axis. Zero where the
   * condition has no direction there. */
  RwVec3 direction;
  double magnitude; /* Not negative where there is a direction; else the signed value. */
} RwGlyph;

/* RwGlyph: at no more than @limit places, spread evenly over the region; a support has one glyph
 * for each held axis at a place. With a sealed, unapplied @edit, @index counts in the edit's
 * analysis and the glyphs show the state after it. A dropped condition has none. */
GArray *rw_condition_glyphs (const RwModel *model, const RwEdit *edit, int index, guint limit);
