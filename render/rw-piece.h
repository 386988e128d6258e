#pragma once

/* A scene is drawn and picked in pieces, so that the next scene can share those that an edit leaves
 * alone. Each face, line and dot belongs to its lowest corner, and a piece holds what belongs to
 * some nodes that lie near each other. It never changes. */

#include "core/geom/rw-box-tree.h"
#include "render/rw-drawing.h"

typedef struct
{
  guint32 first_point;
  RwNumber element; /* The one that it belongs to; 0 for a mark. */
  int group;        /* The one that colours it, or RW_NONE. */
  int shape;        /* Its patch in the tint's shapes, or RW_NONE. */
  guint8 kind;      /* RwCellKind */
  guint8 divisions;
  guint8 on_section;
} RwDrawnFacet;

/* Two groups on one face, and the one whose colour went on top. */
typedef struct
{
  int groups[2], winner;
} RwContest;

typedef struct
{
  GArray *nodes;       /* RwIndex */
  RwDrawing *drawing;  /* It has the grid of each facet in turn. */
  RwBox focus;         /* Of what is drawn, but for the outline around an isolated group. */
  GArray *seen_groups; /* int: those whose colours are in the drawing. */
  GArray *contests;    /* RwContest */

  GArray *facets; /* RwDrawnFacet */
  GArray *points; /* RwVec3: the facets' nodes. */
  RwBox bounds;   /* Of the facets, as they are drawn. */
  RwBoxTree *tree;
} RwPiece;

RwPiece *rw_piece_new (RwVec3 origin);
RwPiece *rw_piece_ref (RwPiece *piece);
void rw_piece_unref (RwPiece *piece);

void rw_piece_note_group (RwPiece *piece, int group);
void rw_piece_note_contest (RwPiece *piece, RwContest contest);

/* Makes the tree, once all facets are there. */
void rw_piece_finish (RwPiece *piece);

RwFacePatch rw_piece_patch (const RwPiece *piece, const RwDrawnFacet *facet);
