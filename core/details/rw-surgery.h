#pragma once

/* Runs the engine over a list of grafts, each of which may fail by itself. */

#include "core/model/rw-edit.h"
#include "core/remesh/rw-graft.h"

/* Where a graft works. */
typedef struct
{
  RwSheet *sheet;
  RwBox box;
  double reach; /* From the sheet. */
} RwSite;

typedef struct
{
  const RwModel *model;
  const RwShapes *shapes; /* Of the whole model, or NULL. */
  double size;            /* Of new elements, or INFINITY. */
  gboolean force;
  int n_grafts;
  const GArray *sites; /* RwSite, by graft. The last grafts may have none, and use the others'. */

  gpointer data;
  /* Each attempt starts with this. */
  void (*begin) (gpointer data, RwEdit *edit);
  /* Fills in a graft. One that is left empty counts as done. */
  gboolean (*plan) (gpointer data, int index, RwExtract *extract, RwGraft *graft, GError **error);
  /* The graft is in the complex, and stays. */
  void (*keep) (gpointer data, int index, RwExtract *extract, const RwGraft *graft, RwEdit *edit);

} RwSurgery;

/* The grafts are tried in order, and those that fail once more after the others. Where none works,
 * the edit changes nothing. Each of @reasons receives why its graft failed, or NULL. */
RwEdit *rw_surgery_run (const RwSurgery *surgery, char **reasons, const RwTask *task,
                        GError **error);

/* A list of RwSites that frees their sheets. */
GArray *rw_sites_new (void);
