#pragma once

/* The holes, blends and reliefs of a bare mesh, found among its recognised patches. Details may
 * nest: a boss holds the fillet at its root, which is also a detail by itself. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/shapes/rw-shapes.h"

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
  RwVec3 at;      /* Its centre. */
  RwVec3 on;      /* A point of its skin that picks it. */
  RwVec3 outward; /* The normal there. */
  double size; /* A hole's diameter, a fillet's radius, a chamfer's distance, or else the width. */
  char *duty;  /* Why it must stay: "It carries Pressure 2 on BORE". NULL where it may go. */

  RwBox box;
  GArray *facets;      /* int: see rw_details_facet. For a hole in a shell, those at its rim. */
  GArray *patches;     /* int: of the details' shapes. */
  GHashTable *springs; /* A blend's: a pair table from its patch and a support to the latter. */
  GArray *touching;    /* int: the other blends at a blend's border. */
  GArray *rim;         /* RwIndex: the nodes round a hole in a shell, which has no patches. */
  gboolean is_ring;    /* A groove or collar between two pieces of one surface. */
} RwDetail;

typedef struct RwDetails RwDetails;

/* They come by kind, then by size and place. @model must outlive the result unchanged. Fails only
 * when cancelled. */
RwDetails *rw_details_find (const RwModel *model, const RwTask *task, GError **error);
void rw_details_free (RwDetails *details);

int rw_details_count (const RwDetails *details);
const RwDetail *rw_details_get (const RwDetails *details, int index);

const RwModel *rw_details_model (const RwDetails *details);
const RwShapes *rw_details_shapes (const RwDetails *details);

/* The three corners of a triangle of the skin, turning outward. */
const RwIndex *rw_details_facet (const RwDetails *details, int facet);

/* The innermost detail that has the facet, or RW_NONE. */
int rw_details_owner (const RwDetails *details, int facet);

/* The detail whose centre is at @p, or else the innermost one on the skin nearest to it. RW_NONE
 * where that skin is no detail's. */
int rw_details_pick (const RwDetails *details, RwVec3 p);

/* "through hole" */
const char *rw_detail_kind_name (RwDetailKind kind);

/* "Through hole 4 at 15,15,5" */
char *rw_detail_describe (RwDetailKind kind, double size, RwVec3 at);

static inline gboolean
rw_detail_is_blend (RwDetailKind kind)
{
  return kind == RW_DETAIL_FILLET || kind == RW_DETAIL_CHAMFER;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDetails, rw_details_free)
