#pragma once

/* An edit's report, as a call's text and JSON. */

#include "app/rw-call.h"
#include "core/ops/rw-report.h"

void rw_print_quality (RwCall *call, RwQuality quality);
void rw_print_report (RwCall *call, const RwReport *report);
