#pragma once

/* Two parts in one complex, while they are given the same vertices and edges along their seam.
 * Their tetrahedra are dug out there, so all of this is work on triangles. Each part has its own
 * vertices until the weld; those in one place are *partners*, and pinned. */

#include "core/remesh/join/rw-contact.h"
#include "core/remesh/join/rw-hull.h"
#include "core/remesh/rw-extract.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-topology.h"

typedef struct
{
  RwExtract *extract;
  RwComplex *complex;
  const RwContact *contact;
  RwEdit *edit;
  double gap;
  RwHull *hulls[2];
  GArray *partners; /* int, by vertex: plus one. */
  GArray *pins;     /* guint8, by vertex: pinned by the model, and not only for the join. */
} RwJoining;

static inline int
rw_partner (const RwJoining *joining, int vertex)
{
  return vertex < (int) joining->partners->len ? rw_index_at (joining->partners, vertex) - 1
                                               : RW_NONE;
}

static inline gboolean
rw_was_pinned (const RwJoining *joining, int vertex)
{
  return vertex < (int) joining->pins->len && joining->pins->data[vertex];
}

/* A triangle of @part's hull that has the edge, or RW_NONE. */
int rw_find_hull_triangle (const RwComplex *complex, int part, int a, int b);

/* The point of an edge's true curve or surface next to @p; that of its chord where there is none.
 */
RwVec3 rw_edge_foot (const RwComplex *complex, int a, int b, RwVec3 p);
RwVec3 rw_edge_middle (const RwComplex *complex, int a, int b);

/* Splits an edge, whatever shapes that leaves. Returns the new vertex, or RW_NONE. */
int rw_split_at (RwComplex *complex, int a, int b, RwVec3 p);

/* Gives a part a vertex wherever its edges, or only the kept ones, cross the other part. */
gboolean rw_join_cut (RwJoining *joining, int part, gboolean kept_only, GError **error);

/* Flags the kept edges of @part that lie on the other part. With @plain_too, also keeps and flags
 * those along which its triangles cross it. */
void rw_join_find_seam (RwJoining *joining, int part, gboolean plain_too);

/* Gives a vertex of @part a partner, if it lies on the other part. FALSE where there is no room. */
gboolean rw_join_share (RwJoining *joining, int part, int vertex, GError **error);

/* Gives the other part each flagged edge of @part. */
gboolean rw_join_trace (RwJoining *joining, int part, GError **error);

/* Takes from the second part what lies on or in the first. */
gboolean rw_join_sort_second (RwJoining *joining, GError **error);

/* Takes the first part's covered skin out of its groups, and trims its shells. */
gboolean rw_join_sort_first (RwJoining *joining, GError **error);

/* Makes one vertex of each two partners, and takes the join's own pins away. */
gboolean rw_join_weld (RwJoining *joining, GError **error);

/* A slit just wider than the gap is easily overlooked, and carries no load. Before the weld. */
void rw_join_warn_of_near_misses (const RwJoining *joining);

/* Whether any of it is left. */
gboolean rw_join_has_second_part (const RwJoining *joining);

/* Shells are joined by an edge, but solids only by a face. */
gboolean rw_join_holds (const RwComplex *complex);

/* Puts the seam's edges into a new group, and clears the flags of all simplices. */
gboolean rw_join_name_seam (const RwJoining *joining, GError **error);

/* A pinned node whose material is gone takes with it what is attached to it, if the user says so.
 */
gboolean rw_join_let_go_of_pins (const RwJoining *joining, GError **error);
