#pragma once

/* Sheets: the mid-surfaces of thin walls, as signed distances that run on into the material around
 * them. Parallel walls that touch, as at a step in thickness, are aligned on one sheet. */

#include "core/idealize/rw-walls.h"

typedef struct RwFootprint RwFootprint;

typedef struct
{
  GArray *walls; /* int */
  GArray *zone;  /* int: the tetrahedra that it may run through. */
  double thinnest;
  RwFootprint *footprint;
} RwMidSheet;

/* A wall that may reach into a tetrahedron. */
typedef struct
{
  int slab; /* Its nearest. */
  double distance;
  int next;
} RwVisit;

typedef struct
{
  RwWalls *walls;
  GArray *sheets;    /* RwMidSheet */
  GArray *visits;    /* RwVisit */
  int *first_visits; /* By tetrahedron. */
  double most_shift; /* In thicknesses. */
} RwSheets;

/* Sets the walls' sheets and shifts, and turns them to agree. With @aligns_laps, a sheet may lie
 * on the very skin of a wall. */
RwSheets *rw_sheets_new (RwWalls *walls, gboolean aligns_laps);
void rw_sheets_free (RwSheets *sheets);

/* The sheet's slab that is nearest to @p; with a @wall other than RW_NONE, of that wall. */
int rw_sheets_find_slab (const RwSheets *sheets, int sheet, int wall, RwVec3 p);

static inline RwMidSheet *
rw_mid_sheet (const RwSheets *sheets, int sheet)
{
  return &g_array_index (sheets->sheets, RwMidSheet, sheet);
}

#define RW_FOREACH_VISIT(sheets, tet, visit)                                                       \
  for (const RwVisit *visit = rw_sheets_visit (sheets, (sheets)->first_visits[tet]);               \
       (visit) != NULL; (visit) = rw_sheets_visit (sheets, (visit)->next))

static inline const RwVisit *
rw_sheets_visit (const RwSheets *sheets, int visit)
{
  return visit != RW_NONE ? &g_array_index (sheets->visits, RwVisit, visit) : NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSheets, rw_sheets_free)
