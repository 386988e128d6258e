#pragma once

/* Runs the engine's operators on test models, and measures the results from the mesh alone. */

#include "core/geom/rw-surface.h"
#include "core/ops/rw-operators.h"
#include "tests/support/rw-test-models.h"

/* @words is a command line without files: "drill at=1,2,3 radius=4". */
RwEdit *rw_test_plan_tool (const RwModel *model, const char *words, GError **error);

/* Plans and applies an edit that must succeed and leave a valid mesh. */
RwEdit *rw_test_apply_tool (RwModel *model, const char *words);

/* The edit is refused with @code and a message that holds @cause. */
void rw_test_assert_refused (const RwModel *model, const char *words, RwError code,
                             const char *cause);

/* A box of 10 by 8 by 6 whose inner nodes are shaken, so that no tool meets them all alike. */
RwModel *rw_test_shaken_box_new (int order);

double rw_test_worst_new_quality (const RwModel *model, const RwEdit *edit);

/* The nodes (RwIndex, each once) of a group of any kind. */
GArray *rw_test_group_nodes (const RwModel *model, const char *name);

/* Each side of STEM_PLUS is free, and has one of STEM_MINUS in the same place, node for node. */
void rw_test_assert_lips_match (const RwModel *model, const char *stem);

/* BOTTOM is just the nodes at @axis = 0. */
void rw_test_assert_bottom_is_its_plane (const RwModel *model, int axis);
