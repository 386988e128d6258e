#pragma once

/* Edits of the shapes that operators make, along the lattice of rw-test-models.h and of either
 * order, and conditions to carry through them. The edits are not yet carried. */

#include "core/carry/rw-carry.h"

/* Splits the cells at random edges within @reach of @centre, off the middle. */
RwEdit *rw_test_refine (const RwModel *model, RwVec3 centre, double reach);

/* Removes the cells whose centres are in @box; the group HOLE marks the wall. */
RwEdit *rw_test_dig (const RwModel *model, RwBox box);

/* Parts the model right through at @x, with the lips PLUS and MINUS. */
RwEdit *rw_test_part (const RwModel *model, double x);

/* Carries an edit that must succeed, and returns it. */
RwEdit *rw_test_carried (RwEdit *edit, const RwModel *model);

/* Adds a group of the nodes in @box to a model without edits, and returns its index. */
int rw_test_add_node_group (RwModel *model, const char *name, RwBox box);

/* Adds a condition of one value, in the first step, to a model without edits. */
RwCondition *rw_test_add_condition (RwModel *model, RwConditionKind kind, const char *group,
                                    guint freedoms, double value);

/* Gives a condition an entry for each member: @value at the node, or at the cell's centre. */
void rw_test_fill_entries (const RwModel *model, RwCondition *condition,
                           double (*value) (RwVec3 p));

const RwBalance *rw_test_balance (const RwEdit *edit, int condition);

/* How many of the edit's warnings contain @text. */
int rw_test_count_warnings (const RwEdit *edit, const char *text);
