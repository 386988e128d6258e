#pragma once

#include "core/idealize/rw-draft.h"

/* The skeleton is as faceted as the mesh that it was cut from. This moves each node onto its true
 * mid-surfaces and faces, unless that spoils an element. */
void rw_draft_true_up (RwDraft *draft);
