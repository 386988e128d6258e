#pragma once

#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

/* Writes the preview's report as one HTML page, with the viewport's picture before and after. */
void rw_report_export (RwDocument *document, RwView *view, RwViewport *viewport,
                       const char *edit_title, const char *path, RwDocumentCallback callback,
                       gpointer user_data);
