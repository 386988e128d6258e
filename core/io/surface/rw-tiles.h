#pragma once

/* What a format of surfaces shows of a model: its shells, its lines where the format has them, and
 * the skin of its solids, with the face groups that lie on it. */

#include "core/io/rw-writing.h"

typedef struct
{
  RwIndex corners[4];
  int n_corners;
  RwLabel label;
} RwTile;

typedef struct
{
  RwGroups *groups; /* The model's, with the further labels that the tiles need. */
  GArray *tiles;    /* RwTile */
} RwTiles;

RwTiles *rw_tiles_new (RwWriting *writing);
void rw_tiles_free (RwTiles *tiles);

/* Reports the groups of cells that no tile is in. */
void rw_tiles_lose_absent_groups (const RwTiles *tiles, RwWriting *writing);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTiles, rw_tiles_free)
