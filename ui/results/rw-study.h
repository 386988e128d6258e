#pragma once

/* The results of a document: those of the model as it stands, and those of another state to compare
 * them with. Undo and redo bring back the results of the state that they reach.
 *
 * Signals:
 *   changed  the results, or the failure */

#include "core/influence/rw-detail-ratings.h"
#include "ui/rw-view.h"

#define RW_TYPE_STUDY (rw_study_get_type ())
G_DECLARE_FINAL_TYPE (RwStudy, rw_study, RW, STUDY, GObject)

typedef struct
{
  RwResults *results;
  RwDetailRatings *ratings; /* Of the removed details; they follow a solution. Or NULL. */
  char *state;              /* The last edit before it, or "As opened". */

  int position;       /* In the history; RW_NONE once that state is lost. */
  const RwEdit *edit; /* The last one, by which to tell that. */
} RwSolvedState;

/* Borrowed from the document. */
RwStudy *rw_study_of (RwDocument *document);

/* These are queued. RW_NONE is the last step. */
void rw_study_solve (RwStudy *self, int step);
void rw_study_read (RwStudy *self, const char *frd_path);
void rw_study_save (RwStudy *self, const char *path);

/* Each may be NULL. */
const RwSolvedState *rw_study_get_current (RwStudy *self);
const RwSolvedState *rw_study_get_other (RwStudy *self);
/* The latest solution of this state, or of one that led to it. */
const RwSolvedState *rw_study_get_ancestor (RwStudy *self);
const GError *rw_study_get_failure (RwStudy *self);

/* How the current results are drawn. */
typedef struct
{
  RwResultKind kind;
  double top;             /* The value that gets the scale's last colour. */
  double magnification;   /* Of displacements; 0 for the shape as it is. */
  gboolean shows_details; /* The scale is that of their influence, and the model has no colour. */
} RwDisplay;

/* Colours @view, or with NULL stops doing so. */
void rw_study_display (RwStudy *self, RwView *view, const RwDisplay *display);

/* Where a node is drawn. */
RwVec3 rw_display_place (const RwDisplay *display, const RwResults *results, const RwMesh *mesh,
                         RwIndex node);
