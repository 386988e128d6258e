#pragma once

#include "core/remesh/rw-extract.h"

/* The tags of triangles and edges while they are being gathered. */
typedef struct
{
  RwExtract *extract;
  int first;     /* The simplex of the first draft. */
  GArray *tags;  /* RwTag */
  int blanks[3]; /* By dimension: stand-in tags. */
  int frozen;    /* The tag of all frozen edges. */
} RwDrafts;

void rw_drafts_init (RwDrafts *drafts, RwExtract *extract);
void rw_drafts_clear (RwDrafts *drafts);

/* The triangle or edge on these vertices; made where there is none. */
int rw_drafts_ensure (RwDrafts *drafts, const int *vertices, int n_vertices);

/* Valid until the next simplex is made. */
RwTag *rw_draft (const RwDrafts *drafts, int simplex);

/* Puts a cell on the simplex with its corners. */
gboolean rw_drafts_add_rider (RwDrafts *drafts, RwIndex cell, GError **error);

/* Gives the simplex its draft as its tag, turning it where that makes equal tags. */
void rw_drafts_settle (RwDrafts *drafts, int simplex);

/* The nodes that an original body has at some of its vertices. */
void rw_extract_nodes (const RwExtract *extract, int body, const int *vertices, int n_vertices,
                       RwIndex *nodes);

/* Whether the bodies on the two sides of a facet have other nodes there. */
gboolean rw_extract_is_seam (const RwExtract *extract, const int sides[2], const int *vertices,
                             int n_vertices);

/* Freezes what the cells outside the zone hold, and pins lone nodes. Appends to @riders the outside
 * cells that lie on the zone's bodies and can follow them. */
void rw_extract_freeze (RwDrafts *drafts, GArray *riders);

/* The triangles that must be kept, on their recognised surfaces. */
gboolean rw_extract_faces (RwDrafts *drafts, const GArray *riders, GError **error);

/* The edges that must be kept, on their curves. */
gboolean rw_extract_edges (RwDrafts *drafts, const GArray *riders, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwDrafts, rw_drafts_clear)
