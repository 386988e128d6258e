#pragma once

/* What becomes of each chip, and where each sheet ends. Both are cuts of least cost, so there is
 * an answer for any shape, and it follows fences and junctions where there are some. */

#include "core/base/rw-task.h"
#include "core/idealize/rw-bars.h"
#include "core/idealize/rw-chips.h"
#include "core/idealize/rw-idealize.h"
#include "core/idealize/rw-sheets.h"

/* A triangle of a sheet. */
typedef struct
{
  int face; /* Of the chip below it, so it turns with the sheet. */
  int v[3];
  int edges[3];
  int next[3]; /* The next side (3 tile + i) on the same edge, or RW_NONE. */
  int sheet;
  int slab;
  int dresses[2];     /* Of the skin below and above it. */
  gboolean is_inside; /* Both skins of its slab are there: it is no extension. */
  gboolean is_kept;
} RwTile;

typedef struct
{
  int first; /* A side, as above. */
  double length;
  int skin; /* A triangle of the skin that it lies on, or RW_NONE. */
  int chip; /* A solid one that it lies on, or RW_NONE. */
  gboolean on_fence;
} RwTileEdge;

typedef struct
{
  const RwSheets *sheets;
  const GArray *bars;
  RwChips *chips;

  /* By chip. */
  guint8 *kinds; /* RwDomainKind */
  guint8 *joins; /* It is solid only to join its neighbours. */
  int *owners;   /* Its wall, bar or connected solid. */
  int n_solids;

  GArray *tiles; /* RwTile */
  GArray *edges; /* RwTileEdge */
} RwDivision;

/* Borrows both. Fails where what touches in the body cannot be joined. */
RwDivision *rw_division_new (const RwSheets *sheets, const GArray *bars, const RwTask *task,
                             GError **error);
void rw_division_free (RwDivision *division);

static inline RwTile *
rw_tile (const RwDivision *division, int tile)
{
  return &g_array_index (division->tiles, RwTile, tile);
}

static inline RwTileEdge *
rw_tile_edge (const RwDivision *division, int edge)
{
  return &g_array_index (division->edges, RwTileEdge, edge);
}

static inline int
rw_tile_wall (const RwDivision *division, int tile)
{
  return rw_slab (division->sheets->walls->slabs, rw_tile (division, tile)->slab)->wall;
}

/* The chip beyond a face, or RW_NONE. */
static inline int
rw_division_beyond (const RwDivision *division, int face)
{
  return division->chips->across[face] != RW_NONE ? division->chips->across[face] / 4 : RW_NONE;
}

/* Each side on an edge; its tile is side / 3. */
#define RW_FOREACH_WING(division, edge, side)                                                      \
  for (int side = rw_tile_edge (division, edge)->first; (side) != RW_NONE;                         \
       (side) = rw_tile (division, (side) / 3)->next[(side) % 3])

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDivision, rw_division_free)
