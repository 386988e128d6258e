#include "core/remesh/rw-mend.h"

#include "core/remesh/rw-local.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-topology.h"

/* In quality bars: bodies under the first get single operations, those under the second trials too.
 */
#define SINGLE_AIM 1.5
#define TRIAL_AIM 1.15

/* In wanted sizes. A thin gap is worth that much refinement; a knife edge gains nothing from any.
 */
#define SHORTEST_SPLIT 0.05

enum
{
  SINGLE_ROUNDS = 6,
  TRIAL_ROUNDS = 12,
  LEAST_TRIALS = 4000,
  MOST_REFILLS = 6
};

typedef enum
{
  FLIP,
  COLLAPSE_FORWARD,
  COLLAPSE_BACKWARD,
  BISECT,
  N_GAMBITS
} Gambit;

static gboolean
is_under (const RwComplex *complex, int s, double aim)
{
  const RwSimplex *body = &complex->simplices[s];
  return !body->removed
         && body->quality < aim * (1 - complex->leniency) * rw_quality_bar (body->dimension);
}

static GArray *
rank_poor (const RwComplex *complex, double aim)
{
  GArray *poor = rw_ranking_new ();
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (is_under (complex, s, aim) && rw_simplex_is_new (complex, s))
      rw_ranking_add (poor, complex->simplices[s].quality, s, 0);
  return rw_ranking_sort (poor);
}

/* A body's edges, longest first. Returns how many. */
static int
rank_edges (const RwComplex *complex, int s, RwRanked edges[6])
{
  const RwSimplex *body = &complex->simplices[s];
  for (int i = 0; i < rw_simplex_n_edges (body); i++)
    {
      int a = body->v[rw_simplex_edges[i][0]], b = body->v[rw_simplex_edges[i][1]], place = i;
      RwRanked edge = { (float) rw_edge_length (complex, a, b), a, b };
      for (; place > 0 && edges[place - 1].key < edge.key; place--)
        edges[place] = edges[place - 1];
      edges[place] = edge;
    }
  return rw_simplex_n_edges (body);
}

static gboolean
play (RwComplex *complex, Gambit gambit, RwRanked edge, RwDemand demand)
{
  switch (gambit)
    {
    case FLIP:
      return rw_flip_edge (complex, edge.a, edge.b, demand);
    case COLLAPSE_FORWARD:
      return rw_collapse_edge (complex, edge.a, edge.b, demand);
    case COLLAPSE_BACKWARD:
      return rw_collapse_edge (complex, edge.b, edge.a, demand);
    default:
      return edge.key > SHORTEST_SPLIT * complex->vertices[edge.a].at.size
             && rw_bisect_edge (complex, edge.a, edge.b, 0, demand) != RW_NONE;
    }
}

static gboolean
play_best (RwComplex *complex, int body, Gambit first, Gambit last)
{
  RwRanked edges[6];
  int n_edges = rank_edges (complex, body, edges);
  for (Gambit gambit = first; gambit <= last; gambit++)
    for (int i = 0; i < n_edges; i++)
      if (play (complex, gambit, edges[gambit == FLIP || gambit == BISECT ? i : n_edges - 1 - i],
                RW_DEMAND_BETTER))
        return TRUE;
  return FALSE;
}

gboolean
rw_mend_by_flips (RwComplex *complex, int body)
{
  if (play_best (complex, body, FLIP, FLIP))
    return TRUE;
  for (int corner = 0; corner < 4 && complex->simplices[body].dimension == 3; corner++)
    if (rw_flip_face (complex, body, corner, RW_DEMAND_BETTER))
      return TRUE;
  return FALSE;
}

static gboolean
mend_by_moves (RwComplex *complex, int s, gboolean polish)
{
  RwSimplex body = complex->simplices[s];
  for (int i = 0; i <= body.dimension && is_under (complex, s, SINGLE_AIM); i++)
    rw_smooth_vertex (complex, body.v[i], 3);
  for (int i = 0; i <= body.dimension && polish && is_under (complex, s, TRIAL_AIM); i++)
    rw_polish_vertex (complex, body.v[i]);
  return complex->simplices[s].quality > 1.03 * body.quality;
}

gboolean
rw_mend_singly (RwComplex *complex, int s)
{
  return rw_mend_by_flips (complex, s) || mend_by_moves (complex, s, TRUE)
         || play_best (complex, s, COLLAPSE_FORWARD, BISECT);
}

/* Repairs what a gambit has spoilt. */
static void
follow_up (RwComplex *complex, RwTrial trial)
{
  for (int vertex = trial.n_vertices; vertex < complex->n_vertices; vertex++)
    for (int round = 0; round < 3; round++)
      rw_smooth_vertex (complex, vertex, 2);
  for (int round = 0, effort = 0; round < 2; round++)
    RW_FOREACH_SIMPLEX (complex, trial.n_simplices, s)
      if (effort < 16 && is_under (complex, s, SINGLE_AIM))
        {
          effort++;
          if (!mend_by_moves (complex, s, FALSE) || round > 0)
            rw_mend_by_flips (complex, s);
        }
}

/* A step that makes things worse at first may lead to a better mesh: try each, and take it back if
 * not. */
static gboolean
mend_by_trials (RwComplex *complex, int s, int *budget)
{
  RwRanked edges[6];
  int n_edges = rank_edges (complex, s, edges);
  double worth = 0.05 * rw_simplex_defect (&complex->simplices[s]);
  for (int i = 0; i < n_edges; i++)
    for (Gambit gambit = FLIP; gambit < N_GAMBITS; gambit++)
      {
        RwTrial trial = rw_complex_begin_trial (complex);
        gboolean played =
            play (complex, gambit, edges[gambit == FLIP || gambit == BISECT ? i : n_edges - 1 - i],
                  (RwDemand){ 0.1, 0.02 });
        if (played)
          follow_up (complex, trial);
        *budget -= played;
        if (rw_complex_end_trial (complex, trial, played && complex->defect < -worth))
          return TRUE;
      }
  return FALSE;
}

/* Each body is given up on once, until something near it changes its quality. */
static gboolean
is_worth_trying (GHashTable *given_up, const RwComplex *complex, int s)
{
  gpointer mark = GINT_TO_POINTER (1000 + (int) (200 * complex->simplices[s].quality));
  if (g_hash_table_lookup (given_up, GINT_TO_POINTER (s)) == mark)
    return FALSE;
  g_hash_table_insert (given_up, GINT_TO_POINTER (s), mark);
  return TRUE;
}

static void
mend_all_singly (RwComplex *complex, GHashTable *given_up, const RwTask *task)
{
  for (int round = 0, mended = 1; round < SINGLE_ROUNDS && mended > 0; round++)
    {
      g_autoptr (GArray) poor = rank_poor (complex, SINGLE_AIM);
      mended = 0;
      for (guint i = 0; i < poor->len && !rw_task_is_cancelled (task); i++)
        {
          int s = rw_ranked (poor, i).a;
          if (is_under (complex, s, SINGLE_AIM) && is_worth_trying (given_up, complex, s))
            mended += rw_mend_singly (complex, s);
        }
    }
}

/* The last resort, for a few of the worst: it costs a process. */
static int
mend_by_refills (RwComplex *complex, const RwTask *task)
{
  g_autoptr (GArray) poor = rank_poor (complex, 1);
  int mended = 0;
  for (guint i = 0, tried = 0; i < poor->len && tried < MOST_REFILLS; i++)
    {
      int s = rw_ranked (poor, i).a;
      if (!is_under (complex, s, 1) || complex->simplices[s].dimension != 3)
        continue;
      tried++;
      double worth = 0.05 * rw_simplex_defect (&complex->simplices[s]);
      RwTrial trial = rw_complex_begin_trial (complex);
      gboolean filled = rw_refill_around (complex, s, task);
      for (int round = 0; round < 4 && filled; round++)
        follow_up (complex, trial);
      mended += rw_complex_end_trial (complex, trial, filled && complex->defect < -worth);
    }
  return mended;
}

gboolean
rw_mend_worst (RwComplex *complex, const RwTask *task, GError **error)
{
  g_autoptr (GHashTable) given_up_singly = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) given_up = g_hash_table_new (NULL, NULL);
  gboolean refilled = FALSE;
  int budget = LEAST_TRIALS + complex->n_vertices / 4;
  for (int round = 0, mended = 1; round < TRIAL_ROUNDS && mended > 0; round++)
    {
      mend_all_singly (complex, given_up_singly, task);
      if (!rw_task_step (task, 0.9 - 0.1 / (round + 1), "Mending poor elements", error))
        return FALSE;
      g_autoptr (GArray) poor = rank_poor (complex, TRIAL_AIM);
      mended = 0;
      for (guint i = 0; i < poor->len && budget > 0 && !rw_task_is_cancelled (task); i++)
        {
          int s = rw_ranked (poor, i).a;
          if (is_under (complex, s, TRIAL_AIM) && is_worth_trying (given_up, complex, s))
            mended += mend_by_trials (complex, s, &budget);
        }
      if (mended == 0 && !refilled)
        {
          refilled = TRUE;
          mended = mend_by_refills (complex, task);
        }
    }
  return TRUE;
}
