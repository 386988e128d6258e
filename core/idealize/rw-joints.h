#pragma once

#include "core/idealize/rw-division.h"

/* Gives each chip of a shell its wall. Where material joins two things that the sheets leave apart,
 * sets `joins` on the chips there, more widely each @round, and returns TRUE with one such @place.
 */
gboolean rw_joints_flag_gaps (RwDivision *division, int round, RwVec3 *place);
