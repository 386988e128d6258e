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
  int subdomain;    /* Of the edit: its own, or that of the detail that holds it; or RW_NONE. */
  gboolean is_held; /* The latter. */
  char *reason;     /* Why one that was chosen stays; else NULL. */
  double influence; /* NAN until it is rated. */
} RwFate;

typedef struct
{
  GArray *fates; /* RwFate, by detail. */
  int n_removed;
  double influence; /* Of all that are removed; NAN until they are rated. */
} RwRemoval;

typedef struct
{
  double size;    /* Of new elements; 0 for that of the mesh around them. */
  gboolean force; /* Nodes that a group holds by themselves may go. */
} RwRemovalOptions;

/* Plans the removal of the details whose flag in @chosen is set, and adds their sub-domains to the
 * edit's. One that cannot go stays, with a warning, and does not stop the others; where none goes,
 * the edit changes nothing. It is not yet sealed. Fails only when cancelled, or on a mesh that
 * cannot be edited. */
RwEdit *rw_details_remove (const RwDetails *details, const gboolean *chosen,
                           RwRemovalOptions options, const RwTask *task, GError **error);

/* The account that such an edit holds; NULL for any other edit. */
RwRemoval *rw_edit_removal (const RwEdit *edit);
