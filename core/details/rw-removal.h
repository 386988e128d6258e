#pragma once

/* Removes details: their faces go, and the faces around them grow together again. */

#include "core/details/rw-details.h"
#include "core/model/rw-edit.h"

/* What became of one detail. */
typedef struct
{
  RwDetailKind kind;
  RwVec3 at;
  double size;
  gboolean removed; /* By itself, or with a detail that holds it. */
  char *reason;     /* Why one that was chosen stays; else NULL. */
  double influence; /* NAN until it is rated. */
} RwOutcome;

typedef struct
{
  GArray *outcomes; /* RwOutcome, by detail. */
  int n_removed;
  double influence; /* Of all that are removed; NAN until they are rated. */
} RwRemoval;

/* Plans the removal of the details whose flag in @chosen is set, and adds their sub-domains to the
 * edit's. One that cannot go stays, with a warning, and does not stop the others; where none goes,
 * the edit changes nothing. It is not yet sealed. Fails only when cancelled, or on an invalid mesh.
 */
RwEdit *rw_details_remove (const RwDetails *details, const gboolean *chosen, const RwTask *task,
                           GError **error);

/* The account that such an edit holds; NULL for any other edit. */
RwRemoval *rw_edit_removal (const RwEdit *edit);
