#pragma once

/* The mesh edges along which something changes, and the true curves through them. */

#include "core/shapes/rw-shapes.h"

typedef enum
{
  RW_BORDER_SHARP,
  RW_BORDER_FREE,    /* Where a shell or an inner face ends; also the limit of a local look. */
  RW_BORDER_TANGENT, /* Between patches. */
  RW_BORDER_GROUP,   /* Between groups, inside one patch. */
} RwBorderKind;

typedef struct
{
  RwIndex ends[2];
  RwBorderKind kind;
  int patches[2]; /* Ascending; the second is RW_NONE where there is just one. */
  double length;  /* Through its mid-side node. */
} RwBorderEdge;

typedef struct RwBorders RwBorders;

/* Borrows @shapes. */
RwBorders *rw_borders_new (const RwShapes *shapes);
void rw_borders_free (RwBorders *borders);

const RwBorderEdge *rw_borders_edges (const RwBorders *borders, int *n_edges);

double rw_borders_length (const RwBorders *borders, RwBorderKind kind);

/* The border edge between two nodes, or NULL. */
const RwBorderEdge *rw_borders_find (const RwBorders *borders, RwIndex a, RwIndex b);

/* A surface that the edge between two nodes lies on, or NULL inside the material. */
const RwSurface *rw_borders_surface (const RwBorders *borders, RwIndex a, RwIndex b);

/* The true middle of any mesh edge: on its curve, else on its surface, else halfway. */
RwVec3 rw_borders_middle (const RwBorders *borders, RwIndex a, RwIndex b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBorders, rw_borders_free)
