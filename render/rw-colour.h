#pragma once

#include "core/geom/rw-surface.h"
#include "core/model/rw-model.h"

/* sRGB, in the order that the GPU reads. */
typedef struct
{
  guint8 red, green, blue, alpha;
} RwColour;

/* @rgb is 0xRRGGBB. */
static inline RwColour
rw_colour (guint32 rgb, double opacity)
{
  return (RwColour){ (guint8) (rgb >> 16), (guint8) (rgb >> 8), (guint8) rgb,
                     (guint8) lround (255 * opacity) };
}

/* Of material that no group colours. */
#define RW_COLOUR_PLAIN rw_colour (0xc3ccd6, 1)

/* Of the region of a chosen condition. */
#define RW_COLOUR_HIGHLIGHT rw_colour (0xffd21f, 1)

/* Behind the model in a saved picture. */
#define RW_COLOUR_PAPER rw_colour (0xffffff, 1)

#define RW_N_SHADES 6

/* Shade 0 is the kind's own colour. */
RwColour rw_colour_of_shape (RwSurfaceKind kind, int shade);

/* For the body, or the material, of this rank. */
RwColour rw_colour_of_body (int rank);

/* For what lies on the bodies. */
RwColour rw_colour_of_marking (int rank);

RwColour rw_colour_mix (RwColour a, RwColour b, double share_of_b);

/* A scale from dark violet at 0 to yellow at 1, whose lightness rises steadily. */
RwColour rw_colour_ramp (double value);

/* How one group is drawn and listed. */
typedef struct
{
  RwColour colour;
  gint64 count;        /* Its nodes, or its cells of its own dimension. */
  gboolean everywhere; /* It holds every element, or most nodes, so its colour would say nothing. */
} RwSwatch;

/* RwSwatch by group. A group keeps its colour as others are added. */
GArray *rw_swatches_new (const RwModel *model);
