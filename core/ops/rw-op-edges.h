#pragma once

/* Rules edges sharp or smooth: see core/groups/rw-rulings.h. */

#include "core/ops/rw-operator.h"
#include "core/shapes/rw-detectors.h"

extern const RwOperator rw_operator_edges;

/* For an operator's table. */
#define RW_DETECTOR_PARAMS                                                                         \
  { .name = "detector",                                                                            \
    .title = "Detector",                                                                           \
    .help = "Find sharp edges with this, and not from the recognised shapes",                      \
    .type = RW_PARAM_CHOICE,                                                                       \
    .choices = RW_DETECTOR_NAMES },                                                                \
  {                                                                                                \
    .name = "threshold", .title = "Threshold",                                                     \
    .help = "The detector's least weight of a sharp edge, in degrees (default: " G_STRINGIFY (     \
        RW_DEFAULT_THRESHOLD) ")",                                                                 \
    .type = RW_PARAM_NUMBER                                                                        \
  }

/* Refuses a threshold that is out of range, or has no detector. */
gboolean rw_detector_args_check (const RwArgs *args, GError **error);

/* int: the sharp edges by the detector that @args name. */
GArray *rw_detector_args_run (const RwArgs *args, const RwShapes *shapes, const RwTask *task,
                              GError **error);
