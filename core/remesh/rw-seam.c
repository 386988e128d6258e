#include "core/remesh/rw-seam.h"

#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

/* Material goes all the way round a front, but for the one seam. */
static gboolean
is_front (const RwComplex *complex, const int ends[2])
{
  RwList triangles;
  int seams = 0;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  for (int i = 0; i < triangles.count; i++)
    {
      RwList tets;
      rw_list_holders (complex, 3, complex->simplices[triangles.items[i]].v, 3, &tets);
      if (tets.count != 2)
        return FALSE;
      seams += rw_tag_of (complex, triangles.items[i])->seam;
    }
  return seams == 1;
}

void
rw_mark_fronts (RwComplex *complex)
{
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      if (complex->simplices[s].dimension != 1 || rw_tag_of (complex, s)->frozen)
        continue;
      RwTag tag = *rw_tag_of (complex, s);
      if (tag.front == is_front (complex, complex->simplices[s].v))
        continue;
      tag.front = !tag.front;
      rw_complex_retag (complex, s, &tag);
    }
}

gboolean
rw_vertex_is_tip (const RwComplex *complex, int vertex)
{
  int seams = 0;
  RW_FOREACH_INCIDENT (complex, vertex, 1, edge)
    {
      RwList triangles;
      rw_list_holders (complex, 2, complex->simplices[edge].v, 2, &triangles);
      if (triangles.count == 1)
        return FALSE;
      seams += rw_tag_of (complex, edge)->seam;
    }
  return seams == 1;
}

static gboolean
is_pinched (const RwComplex *complex, int dimension, int a, int b)
{
  if (dimension == 1)
    return rw_vertex_is_tip (complex, a) && rw_vertex_is_tip (complex, b);
  if (!rw_vertex_is_on_front (complex, a) || !rw_vertex_is_on_front (complex, b))
    return FALSE;
  int edge = rw_find_on_edge (complex, 1, a, b);
  return edge == RW_NONE
         || !(rw_tag_of (complex, edge)->front || rw_tag_of (complex, edge)->frozen);
}

gboolean
rw_open_seams (RwComplex *complex)
{
  gboolean open = TRUE;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex seam = complex->simplices[s];
      for (int i = 0; i < rw_simplex_n_edges (&seam) && !seam.body
                      && rw_tag (complex, seam.tag)->seam && !complex->simplices[s].removed;
           i++)
        {
          int a = seam.v[rw_simplex_edges[i][0]], b = seam.v[rw_simplex_edges[i][1]];
          if (is_pinched (complex, seam.dimension, a, b)
              && !rw_flip_edge (complex, a, b, (RwDemand){ 1, 0.3 }))
            open &= rw_bisect_edge (complex, a, b, 0, RW_DEMAND_VALID) != RW_NONE;
        }
    }
  return open;
}

gboolean
rw_is_quarter_point (RwVec3 middle, RwVec3 near, RwVec3 far)
{
  return fabs (rw_dot (rw_sub (middle, near), rw_sub (far, near)) / rw_distance2 (near, far) - 0.25)
         < 0.03;
}
