#pragma once

#include <adwaita.h>

#define RW_TYPE_WINDOW (rw_window_get_type ())
G_DECLARE_FINAL_TYPE (RwWindow, rw_window, RW, WINDOW, AdwApplicationWindow)

RwWindow *rw_window_new (GtkApplication *application);

/* Asks first where that would lose unsaved work. A NULL @path opens the sample. */
void rw_window_open (RwWindow *self, const char *path);
