#pragma once

/* What an operator asks of the engine: an implicit shape, what to do with it, and how finely. */

#include "core/geom/rw-sheet.h"
#include "core/geom/rw-surface.h"

#define RW_TOOL_MAX_SURFACES 5

/* A node this near a surface of the tool, in local sizes, is on it. */
#define RW_TOUCH_TOLERANCE 1e-3

typedef enum
{
  RW_TOOL_REMOVE,    /* Takes the convex volume in which all surfaces are negative. */
  RW_TOOL_CRACK,     /* Parts the material on the first surface, where all others are negative. */
  RW_TOOL_RESIZE,    /* Only sets the element size inside that volume. */
  RW_TOOL_PROCEDURE, /* Has no surfaces: see rw-procedure.h. */
  RW_TOOL_RESHAPE,   /* Nor has this: see rw-reshape.h. */
} RwToolAction;

typedef struct RwReshape RwReshape;

typedef struct RwProcedure RwProcedure;

/* Where a crack follows facets that the mesh has already. */
typedef struct
{
  const RwSheet
      *sheet;      /* Those facets, with the front as border; NULL for a crack that is imprinted. */
  int group;       /* They are this face group, or this volume group's border... */
  int other_group; /* ...with this one. RW_NONE for a face group. */
} RwCrackPath;

typedef struct
{
  RwToolAction action;
  RwSurface surfaces[RW_TOOL_MAX_SURFACES]; /* Square to each other, or facing. */
  int n_surfaces;
  RwCrackPath path;
  const RwReshape *reshape;
  /* RwIndex, or NULL. For resizing without surfaces: the cells at these nodes were spoilt by a
   * move. They count as new, and may be inverted. */
  const GArray *spoilt;
  const RwProcedure *procedure;

  double size;       /* On the whole tool; INFINITY keeps the old size. */
  double rim_size;   /* Where the first surface meets the others. */
  double grading;    /* Growth of the size with the distance from there. */
  double bend;       /* The most sag over length of an edge on the tool. */
  gboolean coarsens; /* `size` also holds where the old mesh is finer. */

  const char *name; /* Of the wall's group, or the stem of a crack's groups. */
  gboolean quarter_points;
  gboolean force; /* Pinned nodes may go. */
  /* Set by the engine where bodies overlap: nodes of two bodies in one place are no crack. */
  gboolean bodies_apart;
} RwTool;

RwTool rw_tool_default (RwToolAction action);
void rw_tool_add_surface (RwTool *tool, RwSurface surface);

/* The distance from a volume's boundary, negative inside; or from a crack. */
double rw_tool_distance (const RwTool *tool, RwVec3 p);

/* The largest element size that the tool allows at @p. */
double rw_tool_size_limit (const RwTool *tool, RwVec3 p);

/* The size wanted at @p, where the mesh had @old_size. */
double rw_tool_size (const RwTool *tool, RwVec3 p, double old_size);
