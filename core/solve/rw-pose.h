#pragma once

/* From a model's load case to a problem with the model's node indices. */

#include "core/io/rw-load-case.h"
#include "core/solve/rw-problem.h"

/* @temperatures, by node, are those that conduction left; or NULL. Refuses by name what cannot be
 * applied, and a body that is not held. */
RwProblem *rw_pose (const RwModel *model, const RwLoadCase *load_case, RwPhysics physics,
                    const double *temperatures, GError **error);

/* What the two halves of that share. */
typedef struct
{
  const RwModel *model;
  const RwLoadCase *load_case;
  RwProblem *problem;
  int *element_of_cell; /* RW_NONE for a cell that is no element. */
  int *label_materials; /* By label: that of its last section, or RW_NONE. */
  const double *temperatures;
} RwPosing;

/* Refuses the conditions that act and cannot be solved. */
gboolean rw_pose_check_conditions (const RwPosing *posing, GError **error);
gboolean rw_pose_apply_conditions (const RwPosing *posing, GError **error);

/* Of a cell that is an element. */
static inline int
rw_posing_material (const RwPosing *posing, RwIndex cell)
{
  return posing->label_materials[posing->model->mesh->cells[cell].label];
}
