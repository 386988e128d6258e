#pragma once

/* The edges of recognised facets, found from a point and followed as chains. An outline borrows its
 * shapes, but never reads the model, which may therefore change. */

#include "core/shapes/rw-borders.h"

/* One mesh edge, in the direction of a walk. */
typedef struct
{
  RwIndex ends[2];
  RwVec3 from, to;
  RwVec3 middle; /* Its mid-side node where it is curved, else halfway. */
} RwSegment;

/* Sets of kinds of border. A *crease* is a sharp edge of the skin or a shell, as a fillet needs.
 * The other sharp edges are made by inner facets, among themselves or where they meet smooth skin.
 */
#define RW_OUTLINE_CREASE (1U << RW_BORDER_SHARP)
#define RW_OUTLINE_INNER (2U << RW_BORDER_GROUP)
#define RW_OUTLINE_SHARP (RW_OUTLINE_CREASE | RW_OUTLINE_INNER)
#define RW_OUTLINE_RIMS (RW_OUTLINE_SHARP | 1U << RW_BORDER_FREE | 1U << RW_BORDER_TANGENT)

typedef struct RwOutline RwOutline;

RwOutline *rw_outline_new (const RwShapes *shapes);
void rw_outline_free (RwOutline *outline);

/* An *edge* is a side of a facet, as in rw-facets.h. These give RW_NONE where there is none. */
int rw_outline_nearest_border (const RwOutline *outline, RwVec3 p, guint kinds);
int rw_outline_nearest_edge (const RwOutline *outline, RwVec3 p);
int rw_outline_nearest_facet (const RwOutline *outline, RwVec3 p);

/* int: each edge of these kinds once. */
GArray *rw_outline_list (const RwOutline *outline, guint kinds);

RwSegment rw_outline_segment (const RwOutline *outline, int edge);

double rw_outline_distance (const RwOutline *outline, int edge, RwVec3 p);

/* Of @edges, an array of int. */
double rw_outline_length (const RwOutline *outline, const GArray *edges);

/* RwSegment, head to tail, both ways from @edge. A border is followed among those of its kind to an
 * end, a branch or back to the start. Any other edge is followed while the facets go on bending
 * alike along a fairly straight line, as they do at a faint crease. */
GArray *rw_outline_chain (const RwOutline *outline, int edge);

/* That chain, or if @single just the edge. */
GArray *rw_outline_pick (const RwOutline *outline, int edge, gboolean single);

/* Whether just two facets meet there, as a ruling needs. */
gboolean rw_outline_can_rule (const RwOutline *outline, int edge);

gboolean rw_segments_are_closed (const GArray *chain);
gboolean rw_segments_have (const GArray *segments, RwIndex a, RwIndex b);

/* Through its middle. */
double rw_segment_length (const RwSegment *segment);
RwVec3 rw_segment_nearest (const RwSegment *segment, RwVec3 p);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOutline, rw_outline_free)
