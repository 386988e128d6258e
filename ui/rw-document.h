#pragma once

/* The open model, its file and its history, with one edit that may be on trial as a preview.
 * Whatever takes time or changes the model is queued, and is done in the order asked.
 *
 * Signals:
 *   opened   another model has replaced the last
 *   changed  the model, its history or its file; also after "opened"
 *   tried    a preview came or went, or other proposals were accepted */

#include "core/cad/rw-cad.h"
#include "core/project/rw-project.h"
#include "ui/rw-job-queue.h"

#define RW_TYPE_DOCUMENT (rw_document_get_type ())
G_DECLARE_FINAL_TYPE (RwDocument, rw_document, RW, DOCUMENT, GObject)

typedef struct
{
  const GError *error;
  const char *path;
  GStrv meshes;    /* Where opening needs a choice among them; else NULL. */
  GPtrArray *lost; /* char *: what a save left out, or the warnings of a replay. */
} RwOutcome;

typedef void (*RwDocumentCallback) (const RwOutcome *outcome, gpointer user_data);

RwDocument *rw_document_new (void);
RwJobQueue *rw_document_get_jobs (RwDocument *self);

/* NULL until one is open. The main thread may read the model at any time; it may then have the
 * preview applied. */
const RwModel *rw_document_get_model (RwDocument *self);
const RwHistory *rw_document_get_history (RwDocument *self);
/* For a job's work, once the preview is withheld. */
RwProject *rw_document_get_project (RwDocument *self);

/* NULL where there is no file to save over: for the sample, or for one mesh of several. */
const char *rw_document_get_path (RwDocument *self);
char *rw_document_dup_name (RwDocument *self);
gboolean rw_document_is_modified (RwDocument *self);

/* A NULL @path opens the sample. On failure the open model stays. */
void rw_document_open (RwDocument *self, const char *path, const char *mesh_name,
                       RwDocumentCallback callback, gpointer user_data);
void rw_document_stop_opening (RwDocument *self);

/* Opens the project @path as unsaved work on the file @origin, which may be NULL. */
void rw_document_recover (RwDocument *self, const char *path, const char *origin,
                          RwDocumentCallback callback, gpointer user_data);

/* How many files have been opened. */
guint rw_document_count_openings (RwDocument *self);

/* The part, if the file was a CAD file; else NULL. The model starts as its triangles. */
RwCad *rw_document_get_cad (RwDocument *self);
gboolean rw_document_shows_cad (RwDocument *self);

/* For a job's end: takes a mesh of the part, which starts a history of its own, unsaved. */
void rw_document_replace_model (RwDocument *self, RwModel *model);

/* A file of another format that cannot hold everything is only a copy: the document keeps its own
 * file, and stays modified. So is any model that is saved from a project. */
void rw_document_save (RwDocument *self, const char *path, RwDocumentCallback callback,
                       gpointer user_data);

void rw_document_export_recipe (RwDocument *self, const char *path, RwDocumentCallback callback,
                                gpointer user_data);

/* Replaces the preview. @callback is not called if a later request overtakes this one. */
void rw_document_preview (RwDocument *self, const RwArgs *args, RwDocumentCallback callback,
                          gpointer user_data);
void rw_document_drop_preview (RwDocument *self);
void rw_document_commit_preview (RwDocument *self, const char *title);

/* Of the preview, or NULL. */
const RwReport *rw_document_get_report (RwDocument *self);

/* For a job's begin: applies the preview, if there is one, and returns the model to work on. */
const RwModel *rw_document_expose_preview (RwDocument *self);

/* The same, but returns the model without the preview. */
const RwModel *rw_document_withhold_preview (RwDocument *self);

/* Accepts or rejects one proposal of the preview, which is not planned again. */
void rw_document_toggle_proposal (RwDocument *self, int id);

/* Moves through the history: back for negative @steps. */
void rw_document_travel (RwDocument *self, int steps);

/* Gives an applied step other parameters, and replays those after it. On failure all stays. */
void rw_document_change_step (RwDocument *self, int index, const RwInstruction *instruction,
                              RwDocumentCallback callback, gpointer user_data);

/* Calls back when all that was asked before is done. */
void rw_document_settle (RwDocument *self, RwDocumentCallback callback, gpointer user_data);
