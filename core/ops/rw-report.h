#pragma once

/* What an edit does, in figures, for the command line and the window alike. */

#include "core/mesh/rw-quality.h"
#include "core/model/rw-edit.h"

typedef struct
{
  const RwGroup *group;
  double before, after; /* Length, area or volume; or the number of nodes or point elements. */
  gboolean is_new;
  gboolean emptied;
} RwGroupChange;

typedef struct
{
  const RwEdit *edit;    /* Borrowed. It holds the warnings, and the review of loads. */
  gint64 removed, added; /* Elements of the model's highest dimension. */
  RwQuality quality;     /* Of those made or moved. */
  GArray *groups;        /* RwGroupChange: the visible groups that the edit touches. */
} RwReport;

/* @edit is sealed and not yet applied. Make the report anew after choosing other proposals. */
RwReport *rw_report_new (const RwModel *model, const RwEdit *edit);
void rw_report_free (RwReport *report);

/* Its length, area or volume, or its number of nodes or point elements. */
double rw_group_measure (const RwGroup *group, const RwExtent *extent);

/* What a group is measured in: "nodes", "elements", "length", "area" or "volume". */
const char *rw_group_measure_name (const RwGroup *group);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwReport, rw_report_free)
