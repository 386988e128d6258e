#pragma once

/* One run of a command: what was asked, and the answer that it builds for people and as JSON. */

#include "app/rw-json.h"
#include "core/io/rw-output.h"
#include "core/ops/rw-operator.h"

typedef struct
{
  char *input;
  char *output;
  char *mesh_name;
  char *report; /* Where the page goes, or NULL. */
  gboolean binary;
  gboolean wants_json;
  RwArgs *args; /* NULL for a command without an operator. */

  GString *text;
  JsonObject *json;
  GHashTable *said; /* The sentences on standard error so far. */
  RwOutput *page;   /* The report, written but not yet in its place. */
} RwCall;

RwCall *rw_call_new (void);
void rw_call_free (RwCall *call);

/* Reads the input and prints its warnings. */
RwModel *rw_call_open (RwCall *call, GError **error);

/* Writes the output, and reports what it lost. */
gboolean rw_call_save (RwCall *call, const RwModel *model, GError **error);

/* Notes under "seconds" the time since @start, from g_get_monotonic_time. */
void rw_call_note_seconds (RwCall *call, const char *stage, gint64 start);

/* On standard error, and under "warnings". */
void rw_call_warn (RwCall *call, const char *warning);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCall, rw_call_free)
