#pragma once

/* A solved problem beside one that differs from it in places. They share their node indices, and
 * their elements are in the order of their cells.
 *
 * Where material is only taken away or only added, the energy of the difference between the two
 * solutions is the change of potential energy. Solving a patch round the change brackets that: the
 * rest of the body is stiffer than nothing and softer than a wall. */

#include "core/solve/rw-problem.h"

typedef struct
{
  const RwProblem *problems[2]; /* Before and after. */
  const RwSolution *solution;   /* Before. */
  RwIndex n_nodes;              /* Of the one with more. */
  guint8 *changed;              /* By node. */

  /* By freedom. The net load that the change adds, such as a boss's weight, is taken off the second
   * again: it strains the whole body, which no patch can show. */
  double *loads[2];
  double datum;    /* Temperatures count from here, and the films' loads with them. */
  double net_work; /* Of that net load, on the solution. */
} RwContrast;

/* Borrows all three. */
RwContrast *rw_contrast_new (const RwProblem *before, const RwSolution *solution,
                             const RwProblem *after);
void rw_contrast_free (RwContrast *contrast);

/* The change of potential energy. */
typedef struct
{
  double held; /* With the patch's border where the solution has it: an upper bound. */
  double free; /* With the forces on that border kept: a lower bound. */
} RwBracket;

/* The patch is the elements that have a node flagged in @inner, which flags all that changed. */
gboolean rw_contrast_bracket (const RwContrast *contrast, const guint8 *inner, const RwTask *task,
                              RwBracket *bracket, GError **error);

gboolean rw_element_has_flagged (const RwElement *element, const guint8 *flags);
void rw_element_flag_nodes (const RwElement *element, guint8 *flags);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwContrast, rw_contrast_free)
