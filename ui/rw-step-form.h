#pragma once

/* A dialog that changes the parameters of an applied step, and replays those after it. */

#include "ui/rw-document.h"
#include "ui/rw-notice.h"

#define RW_TYPE_STEP_FORM (rw_step_form_get_type ())
G_DECLARE_FINAL_TYPE (RwStepForm, rw_step_form, RW, STEP_FORM, GtkWindow)

/* The replay's warnings go to @notice, as does the reason where the step cannot be changed. */
void rw_step_form_present (GtkWindow *parent, RwDocument *document, RwNotice *notice, int index);
