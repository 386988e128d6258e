#pragma once

/* A model as it would be with some nodes moved, for reading. It borrows all but the coordinates. */

#include "core/model/rw-edit.h"

typedef struct
{
  RwModel model;
  RwMesh mesh;
} RwMovedModel;

/* @moves holds RwMove. */
RwMovedModel *rw_moved_model_new (const RwModel *model, const GArray *moves);
void rw_moved_model_free (RwMovedModel *moved);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMovedModel, rw_moved_model_free)
