#pragma once

/* Turns and moves the view's section, and shows while there is one. */

#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

#define RW_TYPE_SECTION_BAR (rw_section_bar_get_type ())
G_DECLARE_FINAL_TYPE (RwSectionBar, rw_section_bar, RW, SECTION_BAR, GtkBox)

void rw_section_bar_bind (RwSectionBar *self, RwView *view, RwViewport *viewport);

/* Starts a section through the middle, along the axis that faces the viewer most; or ends it. */
void rw_section_bar_toggle (RwSectionBar *self);
