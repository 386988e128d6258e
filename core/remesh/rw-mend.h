#pragma once

/* Works on the worst new cells, one by one, with ever more costly means. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/remesh/rw-complex.h"

/* What an edit promises of its cells, where the shape allows it. */
static inline double
rw_quality_bar (int dimension)
{
  return dimension == 3 ? 0.2 : 0.4;
}

/* Makes the first flip that betters a body. */
gboolean rw_mend_by_flips (RwComplex *complex, int body);

/* The same, or else the first move, collapse or split that does. */
gboolean rw_mend_singly (RwComplex *complex, int s);

/* Fails only when cancelled. */
gboolean rw_mend_worst (RwComplex *complex, const RwTask *task, GError **error);
