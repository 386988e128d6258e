#pragma once

/* What the operators that deform share: moves become an edit, in which the engine has remeshed the
 * cells that they spoil. */

#include "core/deform/rw-footing.h"
#include "core/ops/rw-operator.h"

typedef RwEdit *(*RwFootedPlanner) (const RwModel *model, const RwFootings *footings,
                                    gconstpointer data, const RwTask *task, GError **error);

/* Plans with group borders and lone nodes held in their places. Where they leave no room, it plans
 * again without, and warns. */
RwEdit *rw_plan_on_footings (const RwModel *model, RwFootedPlanner plan, gconstpointer data,
                             const RwTask *task, GError **error);

/* @moves holds RwMove. @model has the nodes of the footings' mesh. Takes size and force from @args.
 */
RwEdit *rw_edit_from_moves (const RwModel *model, const RwFootings *footings, const GArray *moves,
                            const RwArgs *args, const RwTask *task, GError **error);
