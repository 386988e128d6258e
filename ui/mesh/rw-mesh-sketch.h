#pragma once

/* A forecast of the mesher as something to point at and to draw. */

#include "render/rw-drawing.h"
#include "ui/mesh/rw-mesh-plan.h"

#define RW_COLOUR_KEPT rw_colour (0x1c4fd8, 1)
#define RW_COLOUR_LOCKED rw_colour (0x14181f, 1)
#define RW_COLOUR_DELETED rw_colour (0xff8c00, 1)
#define RW_COLOUR_FAULT rw_colour (0xed2020, 1)

/* It borrows the forecast. */
typedef struct RwMeshSketch RwMeshSketch;

RwMeshSketch *rw_mesh_sketch_new (const RwForecast *forecast);
void rw_mesh_sketch_free (RwMeshSketch *sketch);

/* NULL if there is no edge within @reach. */
const RwEdgePiece *rw_mesh_sketch_find_piece (const RwMeshSketch *sketch, RwVec3 p, double reach);

/* The edge or the face that a wish is for, or RW_NONE. */
int rw_mesh_sketch_resolve (const RwMeshSketch *sketch, const RwWish *wish);

/* The edges by their fates, and the faces of the @wishes. */
RwDrawing *rw_mesh_sketch_draw (const RwMeshSketch *sketch, const GArray *wishes, RwDepth depth);

/* The edge or face of one wish, highlighted. */
RwDrawing *rw_mesh_sketch_draw_aim (const RwMeshSketch *sketch, const RwWish *wish);

/* Rims are left out unless @rims_matter. */
RwDrawing *rw_mesh_sketch_draw_faults (const RwMeshSketch *sketch, gboolean rims_matter);
