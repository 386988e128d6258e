#include "core/model/rw-moved-model.h"

RwMovedModel *
rw_moved_model_new (const RwModel *model, const GArray *moves)
{
  RwMovedModel *moved = g_new (RwMovedModel, 1);
  *moved = (RwMovedModel){ *model, *model->mesh };
  moved->model.mesh = &moved->mesh;
  moved->mesh.xyz = g_memdup2 (model->mesh->xyz, model->mesh->n_nodes * sizeof (RwVec3));
  for (guint i = 0; i < moves->len; i++)
    moved->mesh.xyz[g_array_index (moves, RwMove, i).node] = g_array_index (moves, RwMove, i).after;
  return moved;
}

void
rw_moved_model_free (RwMovedModel *moved)
{
  if (moved == NULL)
    return;
  g_free (moved->mesh.xyz);
  g_free (moved);
}
