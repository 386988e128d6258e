#pragma once

#include "core/ops/rw-report.h"

#include <gtk/gtk.h>

/* Fills @box with a preview's quality, warnings and groups. @report may be NULL. */
void rw_report_panel_fill (GtkBox *box, const RwReport *report);
