#pragma once

/* Gives pieces of the skin other surfaces, and moves them there. A blend touches its faces
 * tangentially, so that cutting it out or building it on would leave knife edges; moving the skin
 * leaves none, and adds or takes material alike. The topology stays as it is. Faces and inner
 * borders that run into a piece slide on their own surfaces. */

#include "core/base/rw-task.h"
#include "core/model/rw-edit.h"
#include "core/remesh/rw-complex.h"
#include "core/shapes/rw-shapes.h"

#define RW_MAX_PIECE_BOUNDS 4

/* The part of some patches, connected to @seed, in which all bounds are negative. Of pieces that
 * overlap, the first has the overlap. Surfaces are indices into those of the RwReshape. */
typedef struct
{
  const GArray *patches; /* int; borrowed. */
  RwVec3 seed;
  int n_bounds;
  int bounds[RW_MAX_PIECE_BOUNDS];
  /* By bound: the piece leaves its face there, so the edges on it stay. Where the first is a rim,
   * edges on other bounds against that face move onto it. */
  gboolean is_rim[RW_MAX_PIECE_BOUNDS];
  int surface; /* The new one. Skin on it joins the tool's group. */
  /* Patches that have no piece of their own, or NULL: the piece's edges against them slide over
   * them as far as the surface @toe. */
  const GArray *swept;
  int toe;
} RwSkinPiece;

struct RwReshape
{
  const RwShapes *shapes; /* Of the whole model. They number the patches. */
  /* Roughly the pieces before and after. It sets the zone and the sizes. */
  const RwSheet *vicinity;
  GArray *surfaces; /* RwSurface */
  GArray *pieces;   /* RwSkinPiece */
};

gboolean rw_reshape (RwComplex *complex, const RwMesh *mesh, RwEdit *edit, const RwTask *task,
                     GError **error);
