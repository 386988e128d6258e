#pragma once

/* Solving a model, and what comes of it. Results hold no pointer into the model, and never change.
 */

#include "core/model/rw-model.h"
#include "core/solve/rw-problem.h"

typedef enum
{
  RW_RESULT_DISPLACEMENT,
  RW_RESULT_STRESS, /* xx, yy, zz, xy, yz, zx; extrapolated to the nodes and averaged there. */
  RW_RESULT_VON_MISES,
  RW_RESULT_TEMPERATURE,
  RW_RESULT_HEAT_FLUX,
  RW_RESULT_REACTION,
  RW_N_RESULT_KINDS
} RwResultKind;

/* The largest value of a result; of a vector, the largest length. */
typedef struct
{
  RwIndex node; /* RW_NONE where there is no such result. */
  RwVec3 at;
  double value;
  double least;
} RwPeak;

/* The stress intensity at a corner node of a crack's front. */
typedef struct
{
  int front; /* The points of one front follow each other, in their order along it. */
  int group; /* The front's group. */
  RwIndex node;
  RwVec3 at;
  double along; /* The length of the front up to here. */
  double k[3];
} RwFrontPoint;

typedef struct
{
  guint64 revision; /* Of the model, whose node indices all this goes by. */
  RwIndex n_nodes;
  char *title; /* The step's name, or the file's. */
  int step;    /* RW_NONE where the model has no steps. */

  double *nodal[RW_N_RESULT_KINDS]; /* NULL where there is none, and NAN at nodes without one. */
  RwPeak peaks[RW_N_RESULT_KINDS];
  GArray *crack;       /* RwFrontPoint */
  GPtrArray *warnings; /* char * */

  /* What was solved; NULL for results that were read. Of a coupled step, the statics. */
  RwProblem *problem;
  RwSolution *solution;
} RwResults;

/* Solves the step of this index; for RW_NONE, the last of statics or conduction. Whatever would
 * change the answer and cannot be applied is RW_ERROR_UNSUPPORTED, by name. */
RwResults *rw_model_solve (const RwModel *model, int step, const RwTask *task, GError **error);

/* Blank, for the model as it is. */
RwResults *rw_results_new (const RwModel *model, const char *title);
RwResults *rw_results_ref (RwResults *results);
void rw_results_unref (RwResults *results);

/* The last step of making results: adds the von Mises stress and finds the peaks. */
void rw_results_finish (RwResults *results, const RwMesh *mesh);

/* "Displacement" */
const char *rw_result_title (RwResultKind kind);

/* "von_mises": its field in a file. */
const char *rw_result_name (RwResultKind kind);

/* The number of components. */
int rw_result_width (RwResultKind kind);

/* One number for a node: the value, a vector's length, or a stress's von Mises value. */
double rw_results_scalar (const RwResults *results, RwResultKind kind, RwIndex node);

/* The sum of a solution's reactions; heat is in x. */
RwVec3 rw_results_total_reaction (const RwResults *results);

/* A format that holds no fields is RW_ERROR_USAGE. */
gboolean rw_results_check_path (const char *path, GError **error);

/* Writes the mesh with the results as fields, in any format that holds those. */
gboolean rw_results_save (const RwResults *results, const RwModel *model, const char *path,
                          const RwTask *task, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwResults, rw_results_unref)
