#pragma once

#include "ui/rw-viewport.h"

/* Makes @area show the model's axes as @viewport sees them. */
void rw_triad_attach (GtkDrawingArea *area, RwViewport *viewport);
