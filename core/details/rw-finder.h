#pragma once

/* What the searches for each sort of detail share. */

#include "core/details/rw-details.h"
#include "core/details/rw-skin-map.h"

/* A face as part of a fillet or chamfer. */
typedef struct
{
  RwDetailKind kind; /* RW_N_DETAIL_KINDS for any other face. */
  RwJoin sense;
  double size;
  GArray *supports; /* int: the faces that it blends; none at a corner. */
} RwBlendFace;

typedef struct
{
  const RwSkinMap *map;
  RwBlendFace *blends; /* By face. */
  GArray *details;     /* RwDetail */
} RwFinder;

/* Appends a detail of these faces, and lends it until the next. */
RwDetail *rw_finder_add (RwFinder *finder, RwDetailKind kind, double size, const GArray *faces);

/* Fills in `blends`, which the reliefs need. */
void rw_find_blends (RwFinder *finder);
void rw_find_reliefs (RwFinder *finder);
void rw_find_sheet_holes (RwFinder *finder);
void rw_find_duties (RwFinder *finder, const RwModel *model);

static inline gboolean
rw_is_blend (const RwFinder *finder, int face)
{
  return finder->blends[face].kind != RW_N_DETAIL_KINDS;
}

static inline gboolean
rw_blend_rests_on (const RwFinder *finder, int face, int other)
{
  RW_FOREACH_INDEX (finder->blends[face].supports, support)
    if (support == other)
      return TRUE;
  return FALSE;
}
