#pragma once

/* An operator's own figures, which the command line and the window add to its report. */

#include "core/model/rw-edit.h"

typedef struct
{
  const char *name;  /* In JSON. Static, like the title. */
  const char *title; /* "Deviation" */
  double value;
  gboolean is_count;
} RwTally;

void rw_edit_add_tally (RwEdit *edit, RwTally tally);

/* RwTally; NULL where there are none. */
const GArray *rw_edit_tallies (const RwEdit *edit);
