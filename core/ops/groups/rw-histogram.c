#include "core/ops/groups/rw-histogram.h"

#include "core/ops/groups/rw-selection.h"

double
rw_histogram_floor (int bar)
{
  return bar == 0 ? -INFINITY : bar == RW_N_BARS ? INFINITY : (bar - 1.0) / (RW_N_BARS - 1);
}

RwHistogram
rw_histogram_of (const RwModel *model)
{
  RwHistogram histogram = { 0 };
  int dimension = rw_model_dimension (model);
  RW_FOREACH_CELL (model->mesh, cell)
    {
      if (rw_mesh_cell_shape (model->mesh, cell)->dimension != dimension
          || !rw_mesh_is_structural (model->mesh, cell))
        continue;
      double quality = rw_mesh_cell_quality (model->mesh, cell);
      int bar = RW_N_BARS - 1;
      while (bar > 0 && quality < rw_histogram_floor (bar))
        bar--;
      histogram.counts[bar]++;
      rw_quality_add (&histogram.quality, quality);
    }
  return histogram;
}
