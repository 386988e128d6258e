#pragma once

#include "core/idealize/rw-division.h"

/* Makes the tiles anew, outside the solids. Keeps those inside their walls, and the extensions that
 * lead these to another sheet, a solid or a rim. */
void rw_trim_sheets (RwDivision *division);
