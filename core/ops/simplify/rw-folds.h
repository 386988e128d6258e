#pragma once

/* Judges the shapes and bends of the triangles that a change would make. It lists no tetrahedra. */

#include "core/ops/simplify/rw-loosen.h"
#include "core/remesh/rw-change.h"

/* The cosine of 30 degrees. */
#define RW_GENTLE 0.866

/* The least Q and the longest edge. */
typedef struct
{
  double shape, longest;
} RwFacetFigures;

/* Of what @change adds, or else of what it removes. */
RwFacetFigures rw_change_measure (const RwLoosening *loosening, const RwChange *change,
                                  gboolean added);

/* Whether it bends an edge back. A knife edge that is there may stay, but gets no keener. */
gboolean rw_change_folds (const RwLoosening *loosening, const RwChange *change);

/* Whether it makes a triangle lean from a smooth face, as the envelope alone would let a thin one.
 */
gboolean rw_change_wrinkles (const RwLoosening *loosening, const RwChange *change);

/* A triangle's Q, also where it is no body. */
double rw_facet_shape (const RwComplex *complex, const RwSimplex *triangle);

int rw_far_corner (const RwSimplex *triangle, int a, int b);

/* The cosine of the bend at the edge from @a to @b, between its triangles with @c and with @d. */
double rw_flatness (const RwComplex *complex, int a, int b, int c, int d);
