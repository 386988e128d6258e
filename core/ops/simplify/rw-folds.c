#include "core/ops/simplify/rw-folds.h"

#include "core/geom/rw-simplex.h"
#include "core/ops/simplify/rw-envelope.h"
#include "core/remesh/rw-topology.h"

/* The cosine of 110 degrees. */
#define FOLD (-0.34)

double
rw_facet_shape (const RwComplex *complex, const RwSimplex *triangle)
{
  return rw_triangle_quality (rw_position (complex, triangle->v[0]),
                              rw_position (complex, triangle->v[1]),
                              rw_position (complex, triangle->v[2]));
}

static const RwSimplex *
member (const RwLoosening *loosening, const RwChange *change, gboolean added, int rank)
{
  return added ? &change->added[rank] : &loosening->complex->simplices[change->removed.items[rank]];
}

static int
count_members (const RwChange *change, gboolean added)
{
  return added ? change->n_added : change->removed.count;
}

RwFacetFigures
rw_change_measure (const RwLoosening *loosening, const RwChange *change, gboolean added)
{
  RwFacetFigures figures = { 1, 0 };
  for (int i = 0; i < count_members (change, added); i++)
    {
      const RwSimplex *facet = member (loosening, change, added, i);
      figures.shape = facet->dimension == 2
                          ? fmin (figures.shape, rw_facet_shape (loosening->complex, facet))
                          : figures.shape;
      figures.longest = fmax (figures.longest, rw_simplex_longest_edge (loosening->complex, facet));
    }
  return figures;
}

int
rw_far_corner (const RwSimplex *triangle, int a, int b)
{
  return triangle->v[rw_simplex_opposite (triangle, (const int[]){ a, b, RW_NONE })];
}

double
rw_flatness (const RwComplex *complex, int a, int b, int c, int d)
{
  RwVec3 p = rw_position (complex, a), q = rw_position (complex, b);
  return rw_dot (rw_unit (rw_triangle_normal (p, q, rw_position (complex, c))),
                 rw_unit (rw_triangle_normal (q, p, rw_position (complex, d))));
}

static gboolean
is_replaced (const RwChange *change, int s)
{
  for (int i = 0; i < change->removed.count; i++)
    if (change->removed.items[i] == s)
      return TRUE;
  return FALSE;
}

/* The least flatness at one side of a triangle that the change adds or removes. */
static double
side_flatness (const RwLoosening *loosening, const RwChange *change, gboolean added, int rank,
               int side)
{
  const RwSimplex *triangle = member (loosening, change, added, rank);
  int a = triangle->v[side], b = triangle->v[(side + 1) % 3], c = triangle->v[(side + 2) % 3];
  double least = 1;
  RwList others;
  rw_list_holders (loosening->complex, 2, (const int[]){ a, b }, 2, &others);
  for (int i = 0; i < others.count; i++)
    if (!is_replaced (change, others.items[i]))
      least = fmin (
          least,
          rw_flatness (loosening->complex, a, b, c,
                       rw_far_corner (&loosening->complex->simplices[others.items[i]], a, b)));
  for (int i = 0; i < rank; i++)
    {
      const RwSimplex *other = member (loosening, change, added, i);
      if (other->dimension == 2 && rw_simplex_has (other, a) && rw_simplex_has (other, b))
        least =
            fmin (least, rw_flatness (loosening->complex, a, b, c, rw_far_corner (other, a, b)));
    }
  return least;
}

/* How many sides fold, and the least flatness among them. */
static int
count_folds (const RwLoosening *loosening, const RwChange *change, gboolean added, double *least)
{
  int count = 0;
  *least = 1;
  for (int i = 0; i < count_members (change, added); i++)
    for (int side = 0; side < 3 && member (loosening, change, added, i)->dimension == 2; side++)
      {
        double found = side_flatness (loosening, change, added, i, side);
        count += found < FOLD;
        *least = fmin (*least, found);
      }
  return count;
}

gboolean
rw_change_folds (const RwLoosening *loosening, const RwChange *change)
{
  double before, after;
  int n_folds = count_folds (loosening, change, TRUE, &after);
  return n_folds > 0
         && (n_folds > count_folds (loosening, change, FALSE, &before)
             || after < before - 0.02 * (1 + before) || after < -0.9999);
}

/* The best cosine to an old triangle at its corners, as far as that matters; 1 on a detail. */
static double
agreement (const RwLoosening *loosening, const RwSimplex *triangle)
{
  RwVec3 normal = rw_unit_normal (loosening->complex, triangle);
  double best = -1;
  for (int i = 0; i < 3 && best < RW_GENTLE; i++)
    {
      if (loosening->standings[triangle->v[i]] == 0)
        return 1;
      RW_FOREACH_OLD_TRIANGLE (loosening, triangle->v[i], s)
      best = fmax (best, rw_dot (normal, rw_unit_normal (loosening->complex,
                                                         &loosening->complex->simplices[s])));
    }
  return best;
}

static double
least_agreement (const RwLoosening *loosening, const RwChange *change, gboolean added)
{
  double least = RW_GENTLE;
  for (int i = 0; i < count_members (change, added); i++)
    if (member (loosening, change, added, i)->dimension == 2)
      least = fmin (least, agreement (loosening, member (loosening, change, added, i)));
  return least;
}

gboolean
rw_change_wrinkles (const RwLoosening *loosening, const RwChange *change)
{
  double after = least_agreement (loosening, change, TRUE);
  return after < RW_GENTLE && after < least_agreement (loosening, change, FALSE);
}
