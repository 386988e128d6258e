#pragma once

/* The picture of the model, and the pointer's work on the camera.
 *
 * Signals:
 *   camera-changed
 *   pointed  the pointer moved or left, or Ctrl changed, with no button down
 *   clicked  the first button went down and up in one place
 *   pressed  the first button went down; a listener may now take the drag from the camera
 *   dragged  a drag that was taken has moved
 *   dropped  and has ended */

#include "render/rw-renderer.h"

#include <gtk/gtk.h>

#define RW_TYPE_VIEWPORT (rw_viewport_get_type ())
G_DECLARE_FINAL_TYPE (RwViewport, rw_viewport, RW, VIEWPORT, GtkGLArea)

const RwCamera *rw_viewport_get_camera (RwViewport *self);

/* @focus is what a fit frames. */
void rw_viewport_set_bounds (RwViewport *self, RwBox bounds, RwBox focus);
void rw_viewport_look_from (RwViewport *self, RwVec3 back);
void rw_viewport_fit (RwViewport *self);
void rw_viewport_zoom (RwViewport *self, double factor);
/* Orbits about the middle of the picture, or pans, as @drag would. */
void rw_viewport_nudge (RwViewport *self, RwPixel drag, gboolean pans);

/* Takes a reference to @drawing, which may be NULL. */
void rw_viewport_set_layer (RwViewport *self, RwLayer layer, RwDrawing *drawing);
gboolean rw_viewport_get_mesh_edges (RwViewport *self);
void rw_viewport_set_mesh_edges (RwViewport *self, gboolean shown);
void rw_viewport_set_opening (RwViewport *self, double opening);

/* FALSE while the pointer is elsewhere, or is moving the camera. */
gboolean rw_viewport_get_pointer (RwViewport *self, RwPixel *pointer);

/* From "pressed" to "clicked", as it was when the button went down. */
gboolean rw_viewport_holds_control (RwViewport *self);

/* For listeners to "pressed". */
void rw_viewport_take_drag (RwViewport *self);
void rw_viewport_set_pivot (RwViewport *self, RwVec3 pivot);

/* Since the button went down. */
RwPixel rw_viewport_get_drag (RwViewport *self);

/* The picture without the pointer's highlight and handles, or NULL where there is no OpenGL. */
GBytes *rw_viewport_grab_png (RwViewport *self);
