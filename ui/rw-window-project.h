#pragma once

/* The window's part in projects: saving one, recipes, changing a step, autosave and recovery. */

#include "ui/rw-window.h"

void rw_window_add_project_actions (RwWindow *self);

/* Asks about work that a killed editor left: on the file @origin, or with NULL on any. */
void rw_window_offer_recovery (RwWindow *self, const char *origin);
