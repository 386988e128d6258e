#pragma once

/* Joins a second model to the first, as one edit of the first. */

#include "core/ops/rw-operator.h"
#include "core/remesh/join/rw-contact.h"

typedef struct
{
  RwJoinSettings join;   /* All but `second_part`. */
  const char *skin_name; /* Of a group for the second's outside, to propose loads for; or NULL. */
  /* For a feature, whose first group holds all of it: the cell that it stands on. Else RW_NONE. */
  RwIndex under;
  double thickness; /* Of a feature's shells; 0 for their neighbour's. */
} RwAttachment;

/* With the size and force of @args. */
RwAttachment rw_attachment_from_args (const RwArgs *args);

/* Changes @second: its elements get the order of the first's, and its skin a group. */
RwEdit *rw_attach (const RwModel *first, RwModel *second, const RwAttachment *attachment,
                   const RwTask *task, GError **error);
