#pragma once

/* One run of a command: what was asked, and the answer that it builds for people and as JSON. */

#include "app/rw-json.h"
#include "core/io/rw-output.h"
#include "core/project/rw-project.h"

typedef struct
{
  char *input;
  char *output;
  char *mesh_name;
  char *report; /* Where the page goes, or NULL. */
  gboolean binary;
  gboolean wants_json;
  RwArgs *args;       /* NULL for a command without an operator. */
  RwProject *project; /* The open model's, where a project file is read or written; else NULL. */

  GPtrArray *repeats; /* char *: the name, then the value, of each flag that may be repeated. */

  GString *text;
  JsonObject *json;
  GHashTable *said; /* The sentences on standard error so far. */
  RwOutput *page;   /* The report, written but not yet in its place. */
} RwCall;

RwCall *rw_call_new (void);
void rw_call_free (RwCall *call);

/* Reads the input and prints its warnings. */
RwModel *rw_call_open (RwCall *call, GError **error);

/* What that does once it has a model, whose reading began at @start. */
void rw_call_note_opened (RwCall *call, const RwModel *model, gint64 start);

/* Runs the call's operator. */
RwEdit *rw_call_plan (RwCall *call, const RwModel *model, RwReport **report, GError **error);

/* Applies *@edit. A project's history takes it, and leaves NULL; it lives on there. */
void rw_call_apply (RwCall *call, RwModel *model, RwEdit **edit);

/* Whether the output's extension names something that can be written. */
gboolean rw_call_check_output (const RwCall *call, GError **error);

/* The values of a flag that may be repeated. */
GStrv rw_call_dup_list (const RwCall *call, const char *flag);

/* Writes the output, and reports what it lost. */
gboolean rw_call_save (RwCall *call, const RwModel *model, GError **error);

/* Notes under "seconds" the time since @start, from g_get_monotonic_time. */
void rw_call_note_seconds (RwCall *call, const char *stage, gint64 start);

/* On standard error, and under "warnings". */
void rw_call_warn (RwCall *call, const char *warning);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCall, rw_call_free)
