#pragma once

/* Lays blends out on the skin, as pieces for the engine to reshape. */

#include "core/ops/blend/rw-blend.h"
#include "core/remesh/rw-reshape.h"

typedef struct
{
  RwReshape reshape;
  RwSheet *vicinity;
  GPtrArray *fences; /* What the surfaces borrow, besides the blends. */
} RwLayout;

/* Borrows @shapes and @blends. @size is that of the elements on the blends. */
RwLayout *rw_layout_new (const RwShapes *shapes, const GPtrArray *blends, double size,
                         GError **error);
void rw_layout_free (RwLayout *layout);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLayout, rw_layout_free)
