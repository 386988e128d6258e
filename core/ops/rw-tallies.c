#include "core/ops/rw-tallies.h"

#define TALLIES "tallies"

void
rw_edit_add_tally (RwEdit *edit, RwTally tally)
{
  if (rw_edit_tallies (edit) == NULL)
    g_datalist_set_data_full (&edit->findings, TALLIES, g_array_new (FALSE, FALSE, sizeof tally),
                              (GDestroyNotify) g_array_unref);
  g_array_append_val (g_datalist_get_data (&edit->findings, TALLIES), tally);
}

const GArray *
rw_edit_tallies (const RwEdit *edit)
{
  return g_datalist_get_data ((GData **) &edit->findings, TALLIES);
}
