#pragma once

/* The idealised mesh, before it has groups, sections or numbers. */

#include "core/idealize/rw-skeleton.h"

typedef struct
{
  const RwDivision *division;
  RwMesh *mesh; /* With its adjacency. A cell's label is the index of its piece. */
  GArray *pieces;
  GPtrArray *warnings;
  int order;
  double size;
  RwBoxTree *tree; /* Of the cells. */
} RwDraft;

/* Borrows @division. */
RwDraft *rw_draft_new (const RwDivision *division, double size, int order, const RwTask *task,
                       GError **error);
void rw_draft_free (RwDraft *draft);

/* The nearest cell whose kind of piece is among the bits of @kinds, or RW_NONE. @shares, which may
 * be NULL, receives its shape functions at its nearest point. */
RwIndex rw_draft_locate (const RwDraft *draft, RwVec3 p, guint kinds,
                         double shares[RW_MAX_CELL_NODES]);

#define RW_MATERIAL_PIECES (1U << RW_PIECE_SHEET | 1U << RW_PIECE_SOLID | 1U << RW_PIECE_BAR)

/* That of the nearest material; with @corners, no mid-side node. */
RwIndex rw_draft_find_node (const RwDraft *draft, RwVec3 p, gboolean corners);

/* Whether a shell or a beam gives the node rotations. */
gboolean rw_draft_node_turns (const RwDraft *draft, RwIndex node);

/* Where CalculiX applies a force on the node: in the middle of a shell, however that is offset. */
RwVec3 rw_draft_node_seat (const RwDraft *draft, RwIndex node);

/* Where a point is in the wall of a sheet's cell. */
RwLevel rw_draft_level (const RwDraft *draft, RwIndex cell, RwVec3 p);

RwVec3 rw_draft_centre (const RwDraft *draft, RwIndex cell);

static inline const RwPiece *
rw_draft_piece (const RwDraft *draft, RwIndex cell)
{
  return &g_array_index (draft->pieces, RwPiece, draft->mesh->cells[cell].label);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDraft, rw_draft_free)
