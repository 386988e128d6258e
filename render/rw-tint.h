#pragma once

/* Colours by material or by a field, with what a legend must say of them. */

#include "render/rw-look.h"

/* What a model is coloured by. The fields follow, from RW_TINT_FIELD on. */
enum
{
  RW_TINT_GROUPS,
  RW_TINT_MATERIALS,
  RW_TINT_FIELD
};

typedef struct
{
  char *title;
  GPtrArray *materials; /* char *: their names, by index; NULL for a field. */
  double low, high;     /* Of a field. */

  int *label_materials;
  int field;
} RwTint;

/* Sets the painters of @look, which then borrows the result. NULL for the groups' colours. */
RwTint *rw_tint_new (const RwModel *model, RwLook *look);
void rw_tint_free (RwTint *tint);
