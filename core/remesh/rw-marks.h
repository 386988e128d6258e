#pragma once

/* What becomes of an imprint: it is marked for a new group, or swept away. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"
#include "core/remesh/rw-complex.h"

/* A group of the edit that is made when its first member is found. */
typedef struct
{
  RwEdit *edit;
  const char *stem, *ending;
  RwRole role;
  RwLabel label;
} RwMarkGroup;

RwLabel rw_mark_group_label (RwMarkGroup *group, int dimension);

/* Marks a facet as a side of @body, which is on @side of it. */
gboolean rw_add_mark (const RwComplex *complex, RwTag *tag, RwMarkGroup *group, int body,
                      RwFacetSide side, GError **error);

/* Removes what has lost its material, and the parts of the imprint that overshot the tool. */
void rw_sweep (RwComplex *complex);

/* RW_ERROR_FAILED, so that the engine tries again. */
gboolean rw_fail_at_vertex (const RwComplex *complex, int vertex, const char *what, GError **error);
