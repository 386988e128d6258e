#pragma once

/* Colours by material, by shape or by a field, with what a legend must say of them. */

#include "render/rw-look.h"

/* What a model is coloured by. The fields follow, from RW_TINT_FIELD on. */
enum
{
  RW_TINT_ELEMENTARY = -1, /* Like the groups, they need no RwTint. */
  RW_TINT_GROUPS,
  RW_TINT_MATERIALS,
  RW_TINT_SHAPES,
  RW_TINT_FIELD
};

typedef struct
{
  char *title;
  GPtrArray *materials; /* char *: their names, by index; or NULL. */
  RwShapeMap *shapes;   /* Or NULL. */
  double low, high;     /* Of a field. */

  int *label_materials;
  int field;
} RwTint;

/* Sets the painters of @look, which then borrows the result. NULL for the groups' colours. */
RwTint *rw_tint_new (const RwModel *model, RwLook *look);
void rw_tint_free (RwTint *tint);

/* An RwPainter of cells: their Q, on the ramp. */
RwColour rw_paint_quality (const RwModel *model, RwIndex cell, gconstpointer unused);
