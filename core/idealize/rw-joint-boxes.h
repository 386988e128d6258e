#pragma once

/* Chips may be long, so those that join walls make a jagged solid. A box round them is neat. */

#include "core/idealize/rw-division.h"

typedef struct
{
  RwVec3 axes[3];
  RwBox extent; /* Along them. */
  GArray *zone; /* Tetrahedra. */
} RwJointBox;

/* RwJointBox: one for each small cluster of the chips that have `joins` set. */
GArray *rw_joint_boxes_find (const RwDivision *division);

/* Its faces become fences. */
void rw_joint_box_cut (const RwJointBox *box, RwChips *chips);

/* Sets the flags of the chips in it. */
void rw_joint_box_flag (const RwJointBox *box, const RwChips *chips, guint8 *flags);
