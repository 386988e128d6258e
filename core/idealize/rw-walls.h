#pragma once

/* Walls: slabs that continue each other smoothly, as the flats and bends of a folded sheet do. A
 * wall is its contour extruded through its thickness, and is rated by the largest circle in that
 * contour: the widest point of the contour's medial axis. */

#include "core/idealize/rw-slabs.h"

typedef enum
{
  RW_RULING_NONE,
  RW_RULING_SHELL,
  RW_RULING_BEAM,
  RW_RULING_SOLID,
} RwClassRuling;

typedef struct
{
  GArray *slabs; /* int */
  double area, thickness;
  double width; /* The circle's diameter. */
  RwVec3 at;    /* Its centre, on the skin. */
  RwClassRuling ruling;
  gboolean is_thin;
  gboolean follows; /* It is thin only as a part of its neighbour. */

  /* See rw-sheets.h. */
  int sheet;
  double shift;     /* Of the sheet, above the wall's middle. */
  double cut_shift; /* The same, kept inside the material. */
} RwWall;

typedef struct
{
  const RwBody *body;
  RwSlabs *slabs;
  GArray *walls; /* RwWall */
} RwWalls;

/* None is measured or thin yet. */
RwWalls *rw_walls_find (const RwBody *body);
void rw_walls_free (RwWalls *walls);

/* Those are thin that are more than @ratio times as wide as thick, and larger than
 * @least_area, or are ruled to be. */
void rw_walls_classify (RwWalls *walls, double ratio, double least_area);

/* The wall under the skin nearest to @p, or RW_NONE. With @by_rims, a point on a rim means the
 * wall that it is the rim of. */
int rw_walls_pick (const RwWalls *walls, RwVec3 p, gboolean by_rims);

/* Exchanges its top and bottom. */
void rw_walls_turn (RwWalls *walls, int wall);

/* The share of a face that is the skin of thin walls. */
double rw_walls_thin_share (const RwWalls *walls, int face);

/* The greatest thickness of the thin walls that a face is a skin of, or 0. */
double rw_walls_thickness_under (const RwWalls *walls, int face);

static inline RwWall *
rw_wall (const RwWalls *walls, int wall)
{
  return &g_array_index (walls->walls, RwWall, wall);
}

static inline RwWall *
rw_wall_of_slab (const RwWalls *walls, int slab)
{
  return rw_wall (walls, rw_slab (walls->slabs, slab)->wall);
}

static inline gboolean
rw_slab_is_thin (const RwWalls *walls, int slab)
{
  return slab != RW_NONE && rw_wall_of_slab (walls, slab)->is_thin;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWalls, rw_walls_free)
