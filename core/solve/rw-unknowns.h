#pragma once

/* The unknowns that supports and equations leave. Each equation makes one freedom depend on others,
 * so the matrix stays positive definite. */

#include "core/solve/rw-problem.h"

typedef struct
{
  int freedom; /* An unknown one, or a held one. */
  double weight;
} RwShare;

typedef struct
{
  int count;
  int n_freedoms;
  int *of_freedom; /* The unknown, or RW_NONE. */
  GArray **shares; /* By freedom: RwShare, what it is the sum of; NULL unless it depends. */
} RwUnknowns;

/* Refuses equations that contradict the supports. Redundant ones are passed over. */
RwUnknowns *rw_unknowns_new (const RwProblem *problem, GError **error);
void rw_unknowns_free (RwUnknowns *unknowns);

/* Sets the dependent freedoms of @values from the others. */
void rw_unknowns_spread (const RwUnknowns *unknowns, double *values);

/* Moves the forces on dependent freedoms to those that they depend on. */
void rw_unknowns_gather (const RwUnknowns *unknowns, double *forces);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwUnknowns, rw_unknowns_free)
