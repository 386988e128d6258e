#include "core/remesh/rw-wedge.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-topology.h"

/* By dimension. The best element in a wedge of 12 or 17 degrees just meets the bar. */
static const double knife_cosines[] = { [2] = 0.956, [3] = 0.978 };

enum
{
  MOST_WALLS = 64
};

typedef struct
{
  int facet;
  RwVec3 outward;
} Wall;

static RwVec3
outward_normal (const RwComplex *complex, const RwSimplex *facet, RwVec3 inside)
{
  RwVec3 a = rw_position (complex, facet->v[0]), b = rw_position (complex, facet->v[1]);
  if (facet->dimension == 1)
    return rw_unit (rw_reject (rw_sub (a, inside), rw_unit (rw_sub (b, a))));
  RwVec3 normal = rw_unit (rw_triangle_normal (a, b, rw_position (complex, facet->v[2])));
  return rw_scale (normal, copysign (1, rw_dot (normal, rw_sub (a, inside))));
}

static gboolean
touch (const RwSimplex *a, const RwSimplex *b)
{
  for (int i = 0; i <= a->dimension; i++)
    if (rw_simplex_has (b, a->v[i]))
      return TRUE;
  return FALSE;
}

gboolean
rw_is_in_knife_edge (const RwComplex *complex, int body)
{
  const RwSimplex *own = &complex->simplices[body];
  RwVec3 centre = rw_simplex_centre (complex, own);
  Wall walls[MOST_WALLS];
  int count = 0;
  for (int corner = 0; corner <= own->dimension; corner++)
    RW_FOREACH_INCIDENT (complex, own->v[corner], own->dimension - 1, s)
      if (count < MOST_WALLS)
        walls[count++] = (Wall){ s, outward_normal (complex, &complex->simplices[s], centre) };

  for (int i = 0; i < count; i++)
    for (int j = 0; j < i; j++)
      {
        const RwSimplex *a = &complex->simplices[walls[i].facet],
                        *b = &complex->simplices[walls[j].facet];
        if (rw_dot (walls[i].outward, walls[j].outward) < -knife_cosines[own->dimension]
            && a->tag != b->tag && touch (a, b))
          return TRUE;
      }
  return FALSE;
}
