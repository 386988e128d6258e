#pragma once

/* What was made of the solid, for people: its parts, how they meet, and why. */

#include "core/idealize/rw-sections.h"

RwIdealization *rw_account_new (const RwDraft *draft, const RwIdealSections *sections,
                                double ratio);

/* For a body that stays as it is. */
RwIdealization *rw_account_new_solid (const RwDivision *division, double ratio);

void rw_account_free (RwIdealization *account);
