#pragma once

/* The spread of Q over the elements of a model's highest dimension. */

#include "core/mesh/rw-quality.h"
#include "core/model/rw-model.h"

/* Bar 0 is for inverted elements; the others share the range from 0 to 1. */
#define RW_N_BARS 21

typedef struct
{
  RwQuality quality;
  gint64 counts[RW_N_BARS];
} RwHistogram;

RwHistogram rw_histogram_of (const RwModel *model);

/* A bar holds each Q from its own floor to below the next bar's. Bar RW_N_BARS has one too. */
double rw_histogram_floor (int bar);
