#pragma once

#include "core/solve/rw-problem.h"

/* A body that its supports leave free. */
typedef struct
{
  guint element; /* One of its elements. */
  guint n_elements;
  char *fault; /* "can slide along x" */
} RwLooseBody;

/* Finds the first body that can move rigidly, or whose temperature nothing fixes. Elements that
 * share a node are one body, and a freedom in an equation counts as held: hinges and other
 * mechanisms show only when solving. The caller frees the fault. */
gboolean rw_problem_find_loose_body (const RwProblem *problem, RwLooseBody *loose);
