#pragma once

#include <glib.h>

/* Calls @work for each item from 0 to @count - 1, on up to @n_threads threads; with 0, one for each
 * processor. Items are handed out in order. */
void rw_parallel_for (int count, int n_threads, void (*work) (int item, gpointer data),
                      gpointer data);
