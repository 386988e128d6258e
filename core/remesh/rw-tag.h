#pragma once

/* What a simplex of the complex stands for. Simplices with the same tag may be remeshed together,
 * and what is made from one inherits its tag: that is how groups and true surfaces outlive an edit.
 */

#include "core/mesh/rw-mesh.h"

#define RW_MAX_RIDERS 8

/* A facet's normal points from the cell behind it to the one ahead. An edge of a shell has behind
 * it the triangle that runs along it in the same direction. */
typedef enum
{
  RW_BEHIND,
  RW_AHEAD,
  RW_BOTH_SIDES
} RwFacetSide;

/* One cell of the model that lies on the simplex. */
typedef struct
{
  RwLabel label;
  GQuark type;
  guint8 kind;
  guint8 numbered; /* An element, not a mark. */
  guint8 reversed; /* It turns against the simplex. */
  guint8 side;     /* RwFacetSide: the cell that it stays with when the facet is parted or bared. */
} RwRider;

/* Compared as bytes, so it has no padding. */
typedef struct
{
  guint8 dimension;
  guint8 body;      /* Material: a tetrahedron, or a shell's triangle. */
  guint8 frozen;    /* An edge that cells outside the zone hold. */
  guint8 imprinted; /* Made by the tool. It goes again, unless it becomes a wall, a lip or their
                       border. */
  guint8 seam;  /* Two lips, welded for as long as the mesh changes so that they keep matching. */
  guint8 front; /* The edge at which a seam ends inside the material. */
  guint8 n_riders;
  gint8 facing;       /* 1 where a triangle turns with its surface's normal, else -1. */
  RwLabel regions[2]; /* The node groups that cover it, by side. Equal, unless it is a seam. */
  RwRider riders[RW_MAX_RIDERS];
  int surfaces[2]; /* A triangle's; or those that an edge lies on. RW_NONE where there are fewer. */
  int curve;       /* An edge's fitted curve; RW_NONE where it is the meeting of its surfaces. */
} RwTag;

typedef struct
{
  GPtrArray *tags;
  GHashTable *known;
} RwTags;

/* Whether a line or triangle may be divided and merged with the mesh that it lies on. */
gboolean rw_cell_may_ride (const RwCell *cell);

RwTag rw_tag_blank (int dimension);

/* Keeps riders in order, and leaves out one that is there already. FALSE when there is no room. */
gboolean rw_tag_add_rider (RwTag *tag, RwRider rider);

/* The tag of the same facet, turned over. */
RwTag rw_tag_turned (const RwTag *tag);

/* A facet can be turned either way. This picks one for all equal facets, and says if it is the
 * other. */
gboolean rw_tag_normalise (RwTag *tag);

void rw_tags_init (RwTags *tags);
void rw_tags_clear (RwTags *tags);
int rw_tags_intern (RwTags *tags, const RwTag *tag);
