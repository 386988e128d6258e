#pragma once

/* The editor's signals carry no arguments: a listener asks the sender what it needs. */

#include <glib-object.h>

static inline guint
rw_signal_new (gpointer klass, const char *name)
{
  return g_signal_new (name, G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                       G_TYPE_NONE, 0);
}

/* Calls @method on @listener at each signal, for as long as the listener lives. */
#define rw_listen(sender, signal, method, listener)                                                \
  g_signal_connect_object (sender, signal, G_CALLBACK (method), listener, G_CONNECT_SWAPPED)
