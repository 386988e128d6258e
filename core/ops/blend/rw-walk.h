#pragma once

/* Steps over the skin of recognised shapes, past the inner borders that end on it. Sides of facets
 * are numbered as in rw-facets.h. */

#include "core/shapes/rw-outline.h"

/* Faces that meet at less than two degrees have no edge to speak of. */
#define RW_LEAST_EDGE_SINE 0.035

/* Counts the sides of the skin on a mesh edge, and gives the first two. */
int rw_list_skin_sides (const RwShapes *shapes, const RwSegment *segment, int sides[2]);

/* The sine of the angle between the surfaces of two sides' facets, at @p. */
double rw_sides_sine (const RwShapes *shapes, const int sides[2], RwVec3 p);

/* The side across @side on the same smooth face, or RW_NONE where the face ends. */
int rw_side_across_face (const RwShapes *shapes, int side);

/* Goes from @side round its end @node to the face's next edge. Returns the side there, and the
 * face's angle. */
int rw_round_corner (const RwShapes *shapes, int side, RwIndex node, double *angle);
