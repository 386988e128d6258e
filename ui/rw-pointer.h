#pragma once

/* What the pointer does in the viewport, besides moving the camera: the highlight, snapping, the
 * ghost, clicks that place the tool, and drags of its handles.
 *
 * The signal "hovered" tells that something else is under it. */

#include "ui/rw-survey.h"
#include "ui/rw-tool.h"
#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

#define RW_TYPE_POINTER (rw_pointer_get_type ())
G_DECLARE_FINAL_TYPE (RwPointer, rw_pointer, RW, POINTER, GObject)

RwPointer *rw_pointer_new (RwViewport *viewport, RwView *view, RwTool *tool, RwSurvey *survey);

/* The element, place and group under it, or NULL. */
char *rw_pointer_dup_description (RwPointer *self);

/* The normal of the face that was last clicked, or zero. */
RwVec3 rw_pointer_get_skin (RwPointer *self);
