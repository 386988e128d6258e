#pragma once

/* A condition's resultant as named numbers, for the list of loads and the review. */

#include "core/carry/rw-resultant.h"

enum
{
  RW_FIGURE_SIZE,
  RW_FIGURE_FORCE,
  RW_FIGURE_MOMENT = RW_FIGURE_FORCE + 3,
  RW_FIGURE_HEAT = RW_FIGURE_MOMENT + 3,
  RW_N_FIGURES
};

typedef struct
{
  const char *name; /* "Area", "Force x" */
  double value;     /* Zero where it is only rounding, or means nothing for the kind. */
} RwFigure;

void rw_figures_find (const RwCondition *condition, const RwResultant *sum,
                      RwFigure figures[RW_N_FIGURES]);
