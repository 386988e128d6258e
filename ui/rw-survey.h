#pragma once

/* The landmarks of a document's model, without its preview. They are found in jobs when first
 * asked for, and kept until the model changes.
 *
 * The signal "changed" tells that they have come or gone. */

#include "core/shapes/rw-detectors.h"
#include "core/shapes/rw-landmarks.h"
#include "ui/rw-document.h"

#define RW_TYPE_SURVEY (rw_survey_get_type ())
G_DECLARE_FINAL_TYPE (RwSurvey, rw_survey, RW, SURVEY, GObject)

/* The document owns it. */
RwSurvey *rw_survey_of (RwDocument *document);

/* NULL until they are found. */
RwLandmarks *rw_survey_get (RwSurvey *self);

/* The same for what rw_detector_weigh makes of their shapes. */
const GArray *rw_survey_get_weighed (RwSurvey *self, RwDetector detector);
