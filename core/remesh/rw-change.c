#include "core/remesh/rw-change.h"

void
rw_change_init (RwChange *change, RwDemand demand)
{
  change->demand = demand;
  change->quality_before = change->fit_before = 1;
  change->removed.count = change->n_added = 0;
}

void
rw_change_remove (RwChange *change, const RwComplex *complex, int simplex)
{
  rw_list_add (&change->removed, simplex);
  change->quality_before = MIN (change->quality_before, complex->simplices[simplex].quality);
  change->fit_before = MIN (change->fit_before, complex->simplices[simplex].fit);
}

gboolean
rw_change_add (RwChange *change, const RwComplex *complex, int like, const int *vertices)
{
  if (change->removed.count >= RW_LIST_ROOM || change->n_added == G_N_ELEMENTS (change->added))
    return FALSE;

  RwSimplex *simplex = &change->added[change->n_added++];
  *simplex = complex->simplices[like];
  for (int i = 0; i <= simplex->dimension; i++)
    simplex->v[i] = vertices[i];
  rw_complex_rate (complex, simplex);
  return simplex->quality >= rw_demand_quality (change->demand, change->quality_before)
         && simplex->fit >= rw_demand_fit (change->demand, change->fit_before);
}

gboolean
rw_change_add_with (RwChange *change, const RwComplex *complex, int like, int old_vertex,
                    int new_vertex)
{
  RwSimplex simplex = complex->simplices[like];
  simplex.v[rw_simplex_corner (&simplex, old_vertex)] = new_vertex;
  return rw_change_add (change, complex, like, simplex.v);
}

void
rw_change_commit (const RwChange *change, RwComplex *complex)
{
  for (int i = 0; i < change->removed.count; i++)
    rw_complex_remove (complex, change->removed.items[i]);
  for (int i = 0; i < change->n_added; i++)
    rw_complex_add (complex, &change->added[i]);
}
