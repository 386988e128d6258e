#pragma once

#include "core/solve/rw-unknowns.h"

/* RwMatrixTerm: the lower half of the stiffness between the unknowns. Each thread sums rows of its
 * own in the order of the elements, so their number does not change the result. */
GArray *rw_assemble (const RwProblem *problem, const RwUnknowns *unknowns, GError **error);
