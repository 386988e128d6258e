#pragma once

/* Has a sweep's variants made by other processes of this program, here or on a cluster, so that a
 * crash costs one variant. Each is called as this one was, and for its share alone. */

#include "app/rw-call.h"
#include "core/project/rw-sweep.h"

/* @wanted holds variants' indices. Returns once all have ended. */
gboolean rw_sweep_run_here (RwCall *call, RwSweep *sweep, const GArray *wanted, GError **error);

/* Writes and submits a job array, and a job that collects the table after it. */
gboolean rw_sweep_submit (RwCall *call, const RwSweep *sweep, const GArray *wanted, GError **error);

/* The words that call this sweep again, from the same folder; without a NULL at the end. */
GPtrArray *rw_sweep_dup_words (const RwCall *call, const RwSweep *sweep);
