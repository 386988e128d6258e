#include "ui/rw-figures.h"

/* Smaller shares are lost in the digits that are shown. */
#define ROUNDING 1e-5

/* @parts is the size of what was summed, since the sum itself may be all rounding. */
static void
set_components (RwFigure *figures, const char *const names[3], RwVec3 vector, double parts)
{
  for (int axis = 0; axis < 3; axis++)
    {
      double value = rw_component (vector, axis);
      gboolean counts = fabs (value) > ROUNDING * fmax (rw_length (vector), parts);
      figures[axis] = (RwFigure){ names[axis], counts ? value : 0 };
    }
}

void
rw_figures_find (const RwCondition *condition, const RwResultant *sum,
                 RwFigure figures[RW_N_FIGURES])
{
  static const char *const sizes[] = { "Nodes", "Length", "Area", "Volume" };
  static const char *const forces[] = { "Force x", "Force y", "Force z" };
  static const char *const moments[] = { "Moment x", "Moment y", "Moment z" };
  RwResultant pushes = rw_condition_has_force (condition->kind) ? *sum : (RwResultant){ 0 };
  double parts =
      condition->kind == RW_CONDITION_PRESSURE ? fabs (condition->values[0]) * sum->measure : 0;
  figures[RW_FIGURE_SIZE] = (RwFigure){ sizes[sum->dimension], sum->measure };
  set_components (figures + RW_FIGURE_FORCE, forces, pushes.force, parts);
  set_components (figures + RW_FIGURE_MOMENT, moments, pushes.moment,
                  parts * sqrt (fabs (sum->measure)));
  figures[RW_FIGURE_HEAT] =
      (RwFigure){ "Heat", rw_condition_has_heat (condition->kind) ? sum->heat : 0 };
}
