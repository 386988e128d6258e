#pragma once

/* What the computer has to offer. */

#include <glib.h>

/* The processors that this process may use, or OMP_NUM_THREADS where that is fewer. */
int rw_machine_threads (void);

/* The bytes that can still be had: the least of what the system, the control group and the limit on
 * address space leave. */
double rw_machine_free_memory (void);
