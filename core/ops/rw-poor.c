#include "core/ops/rw-poor.h"

#include "core/mesh/rw-quality.h"
#include "core/remesh/rw-mend.h"

#define KEY "poor"

typedef struct
{
  int dimension;
  GArray *poor;
  RwPoorElement worst;
} Search;

static void
rate (const RwCell *cell, const RwVec3 *points, gpointer data)
{
  Search *search = data;
  const RwCellShape *shape = &rw_cell_shapes[cell->kind];
  if (cell->number == 0 || shape->dimension != search->dimension
      || shape->n_corners != shape->dimension + 1)
    return;
  RwPoorElement element = { shape->n_corners, .quality = rw_cell_quality (cell->kind, points) };
  if (element.quality >= rw_quality_bar (shape->dimension))
    return;
  memcpy (element.corners, points, shape->n_corners * sizeof (RwVec3));
  g_array_append_val (search->poor, element);
  if (element.quality < search->worst.quality)
    search->worst = element;
}

void
rw_edit_note_poor (RwEdit *edit, const RwModel *model)
{
  g_autoptr (GArray) poor = g_array_new (FALSE, FALSE, sizeof (RwPoorElement));
  Search search = { rw_model_dimension (model), poor, { .quality = 1 } };
  rw_edit_visit_shaped (edit, model->mesh, rate, &search);
  if (poor->len == 0)
    return;

  RwVec3 p = { 0 };
  for (int i = 0; i < search.worst.n_corners; i++)
    p = rw_add_scaled (p, search.worst.corners[i], 1.0 / search.worst.n_corners);
  g_ptr_array_add (edit->warnings,
                   g_strdup_printf ("Poor new elements, where the shape is thin or sharp: %u. "
                                    "The worst has Q %.3f, at %g,%g,%g",
                                    poor->len, search.worst.quality, p.x, p.y, p.z));
  g_datalist_set_data_full (&edit->findings, KEY, g_steal_pointer (&poor),
                            (GDestroyNotify) g_array_unref);
}

const GArray *
rw_edit_get_poor (const RwEdit *edit)
{
  return g_datalist_get_data ((GData **) &edit->findings, KEY);
}
