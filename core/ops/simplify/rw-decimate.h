#pragma once

/* Collapses and flips the edges of a loosened complex, shortest first. No vertex of a triangle
 * moves. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/ops/simplify/rw-envelope.h"
#include "core/ops/simplify/rw-loosen.h"

/* What is new keeps to these, or is no worse than what it replaces. */
typedef struct
{
  double longest_edge;
  double triangle_quality, tet_quality;
} RwDecimationLimits;

/* Fails only when cancelled. */
gboolean rw_decimate (RwLoosening *loosening, RwEnvelope *envelope, RwDecimationLimits limits,
                      const RwTask *task, GError **error);
