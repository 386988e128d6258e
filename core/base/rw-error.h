#pragma once

#include <glib.h>

#define RW_ERROR (rw_error_quark ())

/* Cancellation is G_IO_ERROR_CANCELLED. */
typedef enum
{
  RW_ERROR_USAGE,        /* A wrong call: an unknown, missing or senseless parameter. */
  RW_ERROR_BAD_FILE,     /* The message names the file, and the line where there is one. */
  RW_ERROR_UNSUPPORTED,  /* Valid input that Rework does not handle. */
  RW_ERROR_LIMIT,        /* Past a stated limit of size or nesting. */
  RW_ERROR_INVALID_MESH, /* A fault of the model itself. */
  RW_ERROR_MISSED,       /* The tool changes nothing, or takes everything. */
  RW_ERROR_FROZEN_CELLS, /* The tool cuts cells that conversion to tetrahedra would free. */
  RW_ERROR_PINNED_NODE,  /* The tool removes a pinned node; forcing the edit allows it. */
  RW_ERROR_FAILED,       /* No valid result was found. */
} RwError;

GQuark rw_error_quark (void);

/* Sets @error and returns FALSE, so that a refusal is one statement. */
gboolean rw_fail (GError **error, RwError code, const char *format, ...) G_GNUC_PRINTF (3, 4);
