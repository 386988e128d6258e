#pragma once

/* A change of the complex that implicit surfaces cannot describe, for a tool of RW_TOOL_PROCEDURE.
 * The engine extracts its zone before, and improves, judges and emits afterwards. Each attempt
 * calls `list_nodes`, then `apply`; an RW_ERROR_FAILED or a poor result leads to another. */

#include "core/base/rw-task.h"
#include "core/model/rw-edit.h"
#include "core/remesh/rw-extract.h"

struct RwProcedure
{
  /* The zone is the cells at these nodes (RwIndex). @width grows from 1.2 to 2.9 longest edges. */
  GArray *(*list_nodes) (gpointer data, double width);
  gboolean (*apply) (gpointer data, RwExtract *extract, RwEdit *edit, const RwTask *task,
                     GError **error);
  /* The largest element size at @p, or INFINITY. May be NULL. */
  double (*size_limit) (gconstpointer data, RwVec3 p);
  gpointer data;
  /* Those of the whole model, whose patches then number the complex's first surfaces. NULL has the
   * zone's recognised. */
  const RwShapes *shapes;

  /* Nodes from this one on are another part: they are no twins of earlier ones in their place. 0
   * where the model is one part. */
  RwIndex second_part;
};
