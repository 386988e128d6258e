#pragma once

/* The Code_Aster command file that lies beside a MED file under the same name. It is read into the
 * analysis and never changed: what edits alter goes into a fragment of its own. */

#include "core/io/med/rw-med-groups.h"

/* Where a condition came from: its `source` is an index of these. */
typedef struct
{
  int line;
  const char *keyword; /* "PRES_REP" */
  const char *load;    /* The variable of its command. */
  double factor;       /* The step's multiplier, which is in the condition's values. */
} RwCommOrigin;

typedef struct
{
  char *path;
  GBytes *content;
  gboolean generated;                           /* Rework wrote it, and nobody has changed it. */
  int n_fragments;                              /* Those that lay beside it. */
  GArray *origins;                              /* RwCommOrigin */
  guint n_conditions;                           /* Those that came from it. */
  const char *mechanical_model, *thermal_model; /* Their variables, or NULL. */
} RwComm;

/* Leaves @comm NULL where there is no such file. */
gboolean rw_comm_read_beside (RwModel *model, RwComm **comm, GError **error);
void rw_comm_free (RwComm *comm);

/* Fills the model's analysis from @text. */
void rw_comm_read (RwModel *model, RwComm *comm, const char *text);

/* Whether there is a user's file to add to; else the whole analysis is written. */
static inline gboolean
rw_comm_is_users (const RwComm *comm)
{
  return comm != NULL && !comm->generated;
}

/* The fragment or the whole file; NULL where there is nothing to say. @comm may be NULL. */
char *rw_comm_compose (RwWriting *writing, const RwComm *comm, RwMedGroups *groups);
gboolean rw_comm_save_beside (RwWriting *writing, const RwComm *comm, const char *commands,
                              GError **error);
