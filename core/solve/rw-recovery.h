#pragma once

#include "core/solve/rw-problem.h"

/* By node: six stresses, or in conduction three heat fluxes; NAN where no element has the node. As
 * in CalculiX, each element's are extrapolated from its integration points, and then averaged. */
double *rw_recover_at_nodes (const RwProblem *problem, const RwSolution *solution);
