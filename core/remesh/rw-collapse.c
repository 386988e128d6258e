#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

/* In wanted sizes. */
#define LONGEST_NEW_EDGE 1.6

static gboolean
any_holds (const RwComplex *complex, const RwList *simplices, int vertex)
{
  for (int i = 0; i < simplices->count; i++)
    if (rw_simplex_has (&complex->simplices[simplices->items[i]], vertex))
      return TRUE;
  return FALSE;
}

static gboolean
keeps_sizes (const RwComplex *complex, int from, int to, const RwList *neighbours)
{
  double longest = 0;
  for (int i = 0; i < neighbours->count; i++)
    {
      double length =
          rw_distance2 (rw_position (complex, from), rw_position (complex, neighbours->items[i]));
      longest = MAX (longest, length);
    }
  for (int i = 0; i < neighbours->count; i++)
    {
      int other = neighbours->items[i];
      double limit =
          LONGEST_NEW_EDGE * (complex->vertices[to].at.size + complex->vertices[other].at.size) / 2;
      if (rw_distance2 (rw_position (complex, to), rw_position (complex, other))
              > MAX (limit * limit, 1.05 * longest)
          && rw_find_on_edge (complex, 3, to, other) == RW_NONE)
        return FALSE;
    }
  return TRUE;
}

/* The edge to @other, which is on a surface or curve, becomes one from @to. */
static gboolean
may_swing (const RwComplex *complex, int from, int to, int other, const RwList *vanishing_triangles)
{
  RwCarrier carrier = rw_edge_carrier (complex, from, other);
  if (any_holds (complex, vanishing_triangles, other))
    {
      if (carrier.dimension == 2)
        return TRUE;
    }
  else if (rw_find_on_edge (complex, 2, to, other) != RW_NONE)
    return FALSE;
  if (rw_find_on_edge (complex, 1, to, other) != RW_NONE)
    return FALSE;

  /* Lips are joined along an edge between two vertices of the front. */
  const RwTag *tag = rw_tag (complex, carrier.tag);
  if (!tag->front && rw_vertex_is_on_front (complex, to) && rw_vertex_is_on_front (complex, other))
    return FALSE;

  return rw_carrier_allows_chord (complex, carrier, rw_position (complex, to),
                                  rw_position (complex, other), from, other);
}

/* Positive volumes are proof enough inside the material. On a surface, sheets could also be pinched
 * together. */
static gboolean
keeps_topology (const RwComplex *complex, int from, int to, const RwList *neighbours)
{
  RwList triangles, tets;
  rw_list_holders (complex, 2, (const int[]){ from, to }, 2, &triangles);
  rw_list_holders (complex, 3, (const int[]){ from, to }, 2, &tets);
  for (int i = 0; i < neighbours->count; i++)
    {
      int other = neighbours->items[i];
      if (other == to)
        continue;
      if (!any_holds (complex, &tets, other) && rw_find_on_edge (complex, 3, to, other) != RW_NONE)
        return FALSE;
      if (rw_edge_carrier (complex, from, other).dimension < 3
          && !may_swing (complex, from, to, other, &triangles))
        return FALSE;
    }

  RW_FOREACH_INCIDENT (complex, from, 2, s)
    {
      RwSimplex triangle = complex->simplices[s];
      if (rw_simplex_has (&triangle, to))
        continue;
      triangle.v[rw_simplex_corner (&triangle, from)] = to;
      if (rw_find_simplex (complex, triangle.v, 3) != RW_NONE)
        return FALSE;
      /* A face that exists already must have material on both sides, or the triangle would be left
       * with none. */
      int tet = rw_find_holder (complex, 3, triangle.v, 3, RW_NONE);
      if (tet != RW_NONE && rw_find_holder (complex, 3, triangle.v, 3, tet) == RW_NONE)
        return FALSE;
    }
  return TRUE;
}

static gboolean
collapse (RwComplex *complex, int from, int to, RwDemand demand, gboolean loose)
{
  RwCarrier carrier = rw_vertex_carrier (complex, from);
  if (carrier.dimension == 0 || rw_carrier_is_loose (complex, carrier) != loose
      || (carrier.dimension < 3
          && rw_edge_carrier (complex, from, to).dimension != carrier.dimension))
    return FALSE;

  RwChange change;
  rw_change_init (&change, demand);
  for (int dimension = 3; dimension >= 1; dimension--)
    RW_FOREACH_INCIDENT (complex, from, dimension, s)
      rw_change_remove (&change, complex, s);
  if (change.removed.count >= RW_LIST_ROOM)
    return FALSE;
  for (int i = 0; i < change.removed.count; i++)
    if (!rw_simplex_has (&complex->simplices[change.removed.items[i]], to)
        && !rw_change_add_with (&change, complex, change.removed.items[i], from, to))
      return FALSE;
  if (change.n_added == 0 || change.n_added == change.removed.count)
    return FALSE;

  RwList neighbours;
  rw_list_neighbours (complex, from, &neighbours);
  if (!(loose || keeps_sizes (complex, from, to, &neighbours))
      || (carrier.dimension < 3 && !keeps_topology (complex, from, to, &neighbours)))
    return FALSE;
  rw_change_commit (&change, complex);
  return TRUE;
}

gboolean
rw_collapse_edge (RwComplex *complex, int from, int to, RwDemand demand)
{
  return collapse (complex, from, to, demand, FALSE);
}

gboolean
rw_collapse_loose_edge (RwComplex *complex, int from, int to, RwDemand demand)
{
  return collapse (complex, from, to, demand, TRUE);
}
