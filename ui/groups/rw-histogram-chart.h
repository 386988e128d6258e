#pragma once

/* The bars of a histogram, on the ramp of quality. A click, a drag or the arrow keys take some.
 *
 * Signals:
 *   taken    other bars were taken
 *   pointed  another bar is under the pointer */

#include "core/ops/groups/rw-histogram.h"

#include <gtk/gtk.h>

#define RW_TYPE_HISTOGRAM_CHART (rw_histogram_chart_get_type ())
G_DECLARE_FINAL_TYPE (RwHistogramChart, rw_histogram_chart, RW, HISTOGRAM_CHART, GtkDrawingArea)

typedef struct
{
  int first, last; /* RW_NONE for no bars. */
} RwBars;

/* No bars are taken afterwards. */
void rw_histogram_chart_show (RwHistogramChart *self, const RwHistogram *histogram);

RwBars rw_histogram_chart_get_taken (RwHistogramChart *self);

/* The bar under the pointer, else those that are taken. */
RwBars rw_histogram_chart_get_pointed (RwHistogramChart *self);
