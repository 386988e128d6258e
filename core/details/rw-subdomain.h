#pragma once

/* A removed detail, with all that is needed to put it back: its own triangles, the edges that went
 * with it, and the seams that took their place. It names no node or cell, so it outlives other
 * edits. A model's `subdomains` hold these, in the order of their removal. */

#include "core/details/rw-details.h"
#include "core/geom/rw-sheet.h"
#include "core/model/rw-edit.h"
#include "core/remesh/rw-graft-parts.h"

/* A face that grew or shrank, and how to find it again. */
typedef struct
{
  RwGraftFace face;
  gboolean is_inner;
  RwVec3 witness, normal; /* Of one of its new triangles. */
  double size;            /* Of that. */
} RwHostFace;

/* Never changed once it is made, and counted by reference. Vertices index the points, and tags the
 * `tags`, whose surfaces index the `surfaces`. */
typedef struct
{
  RwDetailKind kind;
  RwVec3 at;
  double size;
  double volume; /* Of the material that the removal added; negative where it took some. */

  GArray *points;    /* RwVec3 */
  GArray *tags;      /* RwTag */
  GArray *surfaces;  /* RwSurface. A freeform one has no function. */
  GArray *triangles; /* RwGraftTriangle: its own faces. */
  GArray *middles;   /* RwVec3: of each side of those, on the true surface. */
  GArray *edges;     /* RwGraftEdge */
  GArray *seams;     /* RwGraftEdge */
  GArray *hosts;     /* RwHostFace */
} RwSubdomain;

RwSubdomain *rw_subdomain_new (void);
RwSubdomain *rw_subdomain_ref (RwSubdomain *subdomain);
void rw_subdomain_unref (RwSubdomain *subdomain);

/* A list for a model or an edit, with the members of @subdomains but those that @without flags.
 * That may be NULL. */
GPtrArray *rw_subdomains_copy (const GPtrArray *subdomains, const gboolean *without);

RwBox rw_subdomain_box (const RwSubdomain *subdomain);

/* Its own triangles, or for a hole in a shell its edges. */
RwSheet *rw_subdomain_sheet (const RwSubdomain *subdomain);

/* The one whose centre is at @p, or else whose faces are nearest; RW_NONE where none is within
 * about half its size. */
int rw_subdomains_pick (const GPtrArray *subdomains, RwVec3 p);

/* Plans to put back those of the model's sub-domains that @chosen flags, and with them any that
 * they stand on. One that no longer fits stays out, with a warning; it fails where none fits. The
 * edit is not yet sealed. */
RwEdit *rw_subdomains_restore (const RwModel *model, const gboolean *chosen, const RwTask *task,
                               GError **error);

static inline RwVec3
rw_subdomain_point (const RwSubdomain *subdomain, int vertex)
{
  return g_array_index (subdomain->points, RwVec3, vertex);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSubdomain, rw_subdomain_unref)
