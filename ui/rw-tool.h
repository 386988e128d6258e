#pragma once

/* The operator in hand, whichever it is: its values, and the preview that follows them.
 *
 * Signals:
 *   switched  another operator was taken up, or none
 *   placed    values were set by the pointer, so the form must show them
 *   changed   any value, or the state */

#include "render/rw-placement.h"
#include "ui/rw-document.h"

#define RW_TYPE_TOOL (rw_tool_get_type ())
G_DECLARE_FINAL_TYPE (RwTool, rw_tool, RW, TOOL, GObject)

typedef enum
{
  RW_TOOL_IDLE,       /* No operator. */
  RW_TOOL_INCOMPLETE, /* It waits for a click or a value. */
  RW_TOOL_WORKING,
  RW_TOOL_READY, /* The document holds its preview. */
  RW_TOOL_FAILED,
} RwToolState;

RwTool *rw_tool_new (RwDocument *document);

RwDocument *rw_tool_get_document (RwTool *self);

void rw_tool_start (RwTool *self, const RwOperator *op);
void rw_tool_cancel (RwTool *self);

/* Commits the preview, now or as soon as it is ready, and puts the tool down. */
void rw_tool_apply (RwTool *self);

RwToolState rw_tool_get_state (RwTool *self);

/* NULL while idle. */
const RwArgs *rw_tool_get_args (RwTool *self);

/* Why it failed, or NULL. */
const GError *rw_tool_get_error (RwTool *self);

/* Takes typed text, or NULL for no value. Text that is refused fails the tool until it is put
 * right, so that Enter never applies a value other than the one shown. */
gboolean rw_tool_set_text (RwTool *self, const char *name, const char *text);

/* Takes values from the pointer. While they are not @final, no preview is computed. */
void rw_tool_place (RwTool *self, const RwArgs *args, gboolean final);

RwPlacement rw_tool_get_placement (RwTool *self);
void rw_tool_set_placement (RwTool *self, RwPlacement placement);

/* The label of a way out of the failure, or NULL. Taking it forces the edit, or previews a
 * conversion to tetrahedra, after which the tool comes back. */
const char *rw_tool_get_remedy (RwTool *self);
void rw_tool_take_remedy (RwTool *self);
