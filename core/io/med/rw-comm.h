#pragma once

/* The Code_Aster command file that lies beside a MED file under the same name. It is read into the
 * analysis and never changed: what edits alter goes into a fragment of its own. Only a copy takes
 * the new names of groups. */

#include "core/io/med/rw-med-groups.h"
#include "core/io/rw-span.h"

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
  gboolean generated;  /* Rework wrote it, and nobody has changed it. */
  int n_fragments;     /* Those that lay beside it. */
  GArray *origins;     /* RwCommOrigin */
  GPtrArray *refusals; /* char *, by step: why Rework cannot solve it, or NULL. */
  guint n_conditions;  /* Those that came from it. */
  const char *mechanical_model, *thermal_model; /* Their variables, or NULL. */
} RwComm;

static inline RwSpan
rw_comm_span_of (GBytes *bytes)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  return size > 0 ? (RwSpan){ data, data + size } : rw_span ("");
}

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

/* Whether @text can become the command file beside the mesh, or is that already. */
gboolean rw_comm_may_copy (const RwWriting *writing, RwSpan text);

/* @users_text stands for the content of the user's file, if there is one. */
gboolean rw_comm_save_beside (RwWriting *writing, const RwComm *comm, GBytes *users_text,
                              const char *commands, GError **error);
