#pragma once

#include "app/rw-call.h"

/* What became of each detail, where the edit removes some; those that it puts back, where it does.
 */
void rw_print_details (RwCall *call, const RwEdit *edit);
