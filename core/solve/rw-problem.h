#pragma once

/* A linear problem on tetrahedra, free of groups and files. rw-pose.h makes one from a model,
 * with the model's node indices; a local problem is filled in by hand. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/solve/rw-element.h"

/* A loaded face of an element, turning outward. */
typedef struct
{
  RwCellKind kind;
  RwIndex nodes[6];
  double pressure;
  RwVec3 traction; /* Force per area; or in x, the heat per area where the temperature is zero. */
  double film;     /* The heat per area that each degree takes away. */
} RwLoadedFace;

/* A film's matrix between the face's nodes. Returns their number. */
int rw_face_film_matrix (const RwLoadedFace *face, const RwVec3 *xyz, double matrix[6][6]);

/* A term of an equation, whose terms add up to zero. Those of one equation follow each other. */
typedef struct
{
  int equation;
  int freedom; /* The node's index times the width, plus the axis. */
  double coefficient;
} RwEquationTerm;

typedef struct
{
  RwPhysics physics;
  int width;       /* Freedoms for each node. */
  RwIndex n_nodes; /* Those that no element or equation uses take no part. */
  RwVec3 *xyz;
  RwNumber *numbers; /* For messages. */
  GArray *elements;  /* RwElement */
  GArray *faces;     /* RwLoadedFace */
  GArray *equations; /* RwEquationTerm */
  double *held;      /* By freedom: the prescribed value, or NAN. */
  double *loads;     /* By freedom: the force or heat on the node itself. */
  double *warming;   /* By node: the rise of temperature that strains the material; or NULL. */
  double *springs;   /* By freedom: the stiffness of a spring to the ground; or NULL. */
} RwProblem;

/* An array of NANs. */
double *rw_blanks_new (gsize count);

/* Nothing is held or loaded. @xyz is copied. */
RwProblem *rw_problem_new (RwPhysics physics, RwIndex n_nodes, const RwVec3 *xyz);
void rw_problem_free (RwProblem *problem);

static inline RwElement *
rw_problem_element (const RwProblem *problem, guint index)
{
  return &g_array_index (problem->elements, RwElement, index);
}

/* By freedom: the loads of nodes, faces and elements together. */
double *rw_problem_sum_loads (const RwProblem *problem);

/* By cell of the model: its element, or RW_NONE. */
int *rw_problem_index_cells (const RwProblem *problem, RwIndex n_cells);

/* By node: whether an element has it. */
guint8 *rw_problem_flag_used_nodes (const RwProblem *problem);

/* "node 12 at (1, 0, 2.5)" */
char *rw_problem_describe_node (const RwProblem *problem, RwIndex node);

typedef struct
{
  double *values;    /* By freedom: displacement or temperature; NAN where a node takes no part. */
  double *reactions; /* By freedom: the force or heat that a support puts in; else 0. */
  double energy;     /* Half the integral of stress times elastic strain, or of k |grad T|². */
  double potential;  /* That, with the energy of films and springs, less the work of the loads. */
  int n_unknowns;
} RwSolution;

/* The potential energy at any @values. Unless NULL, @forces gets what each freedom lacks for
 * equilibrium there. */
double rw_problem_weigh (const RwProblem *problem, const double *values, double *forces);

/* Refuses a folded element, a body that can move freely, and a factor too large for memory. */
RwSolution *rw_problem_solve (const RwProblem *problem, const RwTask *task, GError **error);
void rw_solution_free (RwSolution *solution);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwProblem, rw_problem_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSolution, rw_solution_free)
