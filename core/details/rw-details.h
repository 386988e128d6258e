#pragma once

/* The holes, blends and reliefs of a bare mesh, found among its recognised patches. Details may
 * nest: a boss holds the fillet at its root, which is also a detail by itself. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/model/rw-model.h"

typedef enum
{
  RW_DETAIL_THROUGH_HOLE,
  RW_DETAIL_BLIND_HOLE,
  RW_DETAIL_BOSS,
  RW_DETAIL_RIB,
  RW_DETAIL_POCKET,
  RW_DETAIL_FILLET,
  RW_DETAIL_CHAMFER,
  RW_N_DETAIL_KINDS,
} RwDetailKind;

typedef struct
{
  RwDetailKind kind;
  RwVec3 at;   /* Its centre. */
  RwVec3 on;   /* A point of its skin that picks it. */
  double size; /* A hole's diameter, a fillet's radius, a chamfer's distance, or else the width. */
  GArray *patches;   /* int */
  GArray *triangles; /* RwIndex: three corners each, turning outward. */
  char *duty;        /* Why it must stay: "It carries Pressure 2 on BORE". NULL where it may go. */
} RwDetail;

typedef struct RwDetails RwDetails;

/* They come by kind, then by size and place. @model must outlive the result unchanged. Fails only
 * when cancelled. */
RwDetails *rw_details_find (const RwModel *model, const RwTask *task, GError **error);
void rw_details_free (RwDetails *details);

int rw_details_count (const RwDetails *details);
const RwDetail *rw_details_get (const RwDetails *details, int index);

/* The detail whose centre is at @p, or else the innermost one on the skin nearest to it. RW_NONE
 * where that skin is no detail's. */
int rw_details_pick (const RwDetails *details, RwVec3 p);

/* "through hole" */
const char *rw_detail_kind_name (RwDetailKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDetails, rw_details_free)
