#pragma once

/* Meshes of simple shapes, in linear cells that are all in the model's one group. */

#include "core/model/rw-model.h"

typedef enum
{
  RW_PRISM_BOX,
  RW_PRISM_RECTANGLE, /* A shell: the box without its third edge. */
  RW_PRISM_CYLINDER,
  RW_PRISM_TUBE, /* A shell: the cylinder's wall. */
} RwPrismKind;

typedef struct
{
  RwPrismKind kind;
  RwVec3 origin; /* A corner; or the centre of a round end. */
  /* Square and right-handed: the edges from that corner; or two radii and the axis. */
  RwVec3 edges[3];
} RwPrism;

/* About how many cells of that size it takes. */
double rw_prism_count_cells (const RwPrism *prism, double size);

RwModel *rw_prism_mesh (const RwPrism *prism, double size, const char *group);
