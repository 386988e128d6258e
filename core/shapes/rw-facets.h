#pragma once

/* The facets of a model, or of a part of it, as a surface mesh of their own. */

#include "core/geom/rw-surface.h"
#include "core/groups/rw-rulings.h"
#include "core/mesh/rw-adjacency.h"
#include "core/shapes/rw-rounding.h"

/* What lies across one side of a facet. */
typedef struct
{
  int facet;       /* The one that continues it best, or RW_NONE. */
  guint8 side;     /* Of that facet. */
  guint8 turned;   /* That facet's corners go round the other way. */
  guint8 junction; /* More than two facets meet here. */
  guint8 ruling;   /* RwRuling */
  double bend;     /* Radians: 0 where flat or ruled smooth, pi where folded shut or ruled sharp. */
} RwLink;

typedef struct
{
  int n_corners;
  int corners[4]; /* Into the points. Side i leads from corner i to the next. */
  int middles[4]; /* RW_NONE unless the side has a node off its chord. */
  RwLink links[4];
  RwVec3 normal; /* Unit, or zero without area. */
  double area;   /* Through the corners. */
  double width;  /* Across the longest side. */
  double tolerance;
  guint64 labels; /* Equal for facets of the same groups. */
  guint8 n_solids;
  guint8 curved; /* It has middles. */
} RwFacet;

typedef struct
{
  RwVec3 xyz;
  RwIndex node;
  gboolean complete; /* All its facets are here. */
  int first_use;     /* As a corner: 4 * facet + corner, or RW_NONE. */
  int n_uses;
} RwFacetPoint;

typedef struct
{
  const RwMesh *mesh;
  RwRounding rounding;
  GArray *facets;       /* RwFacet */
  GArray *points;       /* RwFacetPoint */
  GArray *next_uses;    /* int, by use: the same point's next one. */
  GHashTable *point_of; /* Node to point, plus one. */
} RwFacets;

#define RW_FOREACH_USE(facets, point, use)                                                         \
  for (int use = rw_facets_point (facets, point)->first_use; (use) != RW_NONE;                     \
       (use) = g_array_index ((facets)->next_uses, int, use))

/* Each as 4 * facet + side. */
#define RW_FOREACH_SIDE(facets, side)                                                              \
  for (int side = 0; (side) < 4 * rw_facets_count (facets);                                        \
       (side) +=                                                                                   \
       (side) % 4 + 1 < rw_facets_get (facets, (side) / 4)->n_corners ? 1 : 4 - (side) % 4)

/* The facets with a corner among @nodes, or all of them for NULL; not linked yet. */
RwFacets *rw_facets_new (const RwMesh *mesh, const RwIndex *nodes, int n_nodes);

/* Adds those at the nodes from @first up to @end. */
void rw_facets_add_range (RwFacets *facets, RwIndex first, RwIndex end);
void rw_facets_free (RwFacets *facets);

/* Appends rings of facets, and links all anew. FALSE where there were none to add. */
gboolean rw_facets_widen (RwFacets *facets, int n_rings);

/* Fills in the links. */
void rw_facets_link (RwFacets *facets);

/* Gives the links their rulings, until the facets are linked anew. */
void rw_facets_take_rulings (RwFacets *facets, GHashTable *rulings);

/* A link's bend as measured, whatever its ruling; 0 at a free edge. */
double rw_facets_dihedral (const RwFacets *facets, int side);

/* The one of the sides on an edge that stands for it, as rw_facets_find_side gives it. */
int rw_facets_edge_of (const RwFacets *facets, int side);

/* The facet with these nodes as corners, or RW_NONE. */
int rw_facets_find (const RwFacets *facets, const RwIndex *nodes, int n_nodes);

/* A side between two nodes, as 4 * facet + side, or RW_NONE. */
int rw_facets_find_side (const RwFacets *facets, RwIndex a, RwIndex b);

/* The next side on the same edge as @side, in a cycle through all of them. */
int rw_facets_next_side (const RwFacets *facets, int side);

/* The side's mid-side node where it is curved, else the middle of its chord. */
RwVec3 rw_facets_middle (const RwFacets *facets, const RwFacet *facet, int side);

RwVec3 rw_facets_centre (const RwFacets *facets, const RwFacet *facet);

/* How far the furthest corner is from @surface. */
double rw_facets_gap (const RwFacets *facets, const RwFacet *facet, const RwSurface *surface);

/* The facet's own normal at the middle of a side. */
RwVec3 rw_facets_side_normal (const RwFacets *facets, const RwFacet *facet, int side);

static inline int
rw_facets_count (const RwFacets *facets)
{
  return (int) facets->facets->len;
}

static inline RwFacet *
rw_facets_get (const RwFacets *facets, int facet)
{
  return &g_array_index (facets->facets, RwFacet, facet);
}

static inline RwFacetPoint *
rw_facets_point (const RwFacets *facets, int point)
{
  return &g_array_index (facets->points, RwFacetPoint, point);
}

static inline RwLink *
rw_facets_link_at (const RwFacets *facets, int side)
{
  return &rw_facets_get (facets, side / 4)->links[side % 4];
}

/* The point at a corner, counted once round and on. */
static inline int
rw_facet_corner (const RwFacet *facet, int corner)
{
  return facet->corners[corner < facet->n_corners ? corner : corner - facet->n_corners];
}

static inline RwVec3
rw_facets_corner (const RwFacets *facets, const RwFacet *facet, int corner)
{
  return rw_facets_point (facets, rw_facet_corner (facet, corner))->xyz;
}

/* The point at which a side starts (@end 0) or ends (1). */
static inline const RwFacetPoint *
rw_facets_end (const RwFacets *facets, int side, int end)
{
  return rw_facets_point (facets,
                          rw_facet_corner (rw_facets_get (facets, side / 4), side % 4 + end));
}

/* The use of @point, an end of the side, by the facet across @link. */
static inline int
rw_facets_use_across (const RwFacets *facets, const RwLink *link, int point)
{
  const RwFacet *far = rw_facets_get (facets, link->facet);
  return 4 * link->facet
         + (far->corners[link->side] == point ? link->side : (link->side + 1) % far->n_corners);
}

static inline int
rw_facets_find_point (const RwFacets *facets, RwIndex node)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (facets->point_of, GINT_TO_POINTER (node))) - 1;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFacets, rw_facets_free)
