#pragma once

/* Conditions in words. The text is plain, not markup. */

#include "core/model/rw-analysis.h"

/* "Pressure" */
const char *rw_condition_kind_title (RwConditionKind kind);

/* Its own name, or else its kind's title. */
const char *rw_condition_name (const RwCondition *condition);

/* "(1.5, 0, -2)", without components that are only rounding. */
char *rw_vector_describe (RwVec3 vector);

/* "x, z" */
char *rw_freedoms_describe (guint freedoms);

/* The movements and turns in such a text, or 0 where it names anything else. */
guint rw_freedoms_parse (const char *text);

/* "Pressure 2 on TOP, step 2" */
char *rw_condition_describe (const RwAnalysis *analysis, const RwGroups *groups, int index);

/* "Steel: Young's modulus 210000, Poisson's ratio 0.3" */
char *rw_material_describe (const RwMaterial *material);
