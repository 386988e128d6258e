#pragma once

/* Raises the quality of what an edit has made. Old cells are changed only where that helps a new
 * one. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/remesh/rw-complex.h"

/* One quick pass of flips and smoothing over the simplices and vertices from these on. */
void rw_tidy (RwComplex *complex, int first_simplex, int first_vertex);

/* The whole schedule: sizes, then the mean, then the worst. Fails only when cancelled. */
gboolean rw_improve (RwComplex *complex, const RwTask *task, GError **error);
