#pragma once

/* How snaps and chains of edges are shown. */

#include "render/rw-snap.h"

/* Of what a click would take, and of what was taken. */
#define RW_COLOUR_AIMED rw_colour (0xe01b9b, 1)
#define RW_COLOUR_TAKEN rw_colour (0x00a060, 1)

/* Signs have a constant size in the picture. */
void rw_snap_draw (const RwSnap *snap, const RwCamera *camera, RwColour colour, RwDrawing *drawing);

/* @width is in pixels. */
void rw_segment_draw (const RwSegment *segment, double width, RwColour colour, RwDrawing *drawing);

/* The same for an array of them. */
void rw_segments_draw (const GArray *segments, double width, RwColour colour, RwDrawing *drawing);
