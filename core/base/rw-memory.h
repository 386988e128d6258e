#pragma once

#include <glib.h>

/* For a large array that is about to be filled: asks for huge pages, as faulting in small ones
 * takes about as long as the filling. Returns @memory. */
gpointer rw_advise_large (gpointer memory, gsize size);

#define rw_renew_large(type, memory, count)                                                        \
  ((type *) rw_advise_large (g_renew (type, memory, count), sizeof (type) * (count)))
