#include "core/solve/rw-unknowns.h"

/* A coefficient this much smaller than its equation's largest term is what cancellation left. */
#define ROUNDING 1e-11

/* A sparse row being summed. */
typedef struct
{
  const RwProblem *problem;
  RwUnknowns *unknowns;
  double *weights; /* By freedom. */
  guint8 *listed;
  GArray *freedoms;
  double largest;
} Row;

static void
add_weight (Row *row, int freedom, double weight)
{
  rw_indices_add_once (row->freedoms, row->listed, freedom);
  row->weights[freedom] += weight;
  row->largest = fmax (row->largest, fabs (weight));
}

/* Replaces each dependent freedom by its shares, which may bring in further ones. */
static void
substitute (Row *row)
{
  for (guint i = 0; i < row->freedoms->len; i++)
    {
      int freedom = rw_index_at (row->freedoms, i);
      const GArray *shares = row->unknowns->shares[freedom];
      if (shares == NULL)
        continue;
      double weight = row->weights[freedom];
      row->weights[freedom] = 0;
      row->listed[freedom] = FALSE;
      for (guint k = 0; k < shares->len; k++)
        add_weight (row, g_array_index (shares, RwShare, k).freedom,
                    weight * g_array_index (shares, RwShare, k).weight);
    }
}

/* Empties the row into a list, times @scale and without the freedom @except. */
static GArray *
take_shares (Row *row, int except, double scale)
{
  GArray *shares = g_array_new (FALSE, FALSE, sizeof (RwShare));
  RW_FOREACH_INDEX (row->freedoms, freedom)
    {
      RwShare share = { freedom, scale * row->weights[freedom] };
      if (freedom != except && fabs (row->weights[freedom]) > ROUNDING * row->largest)
        g_array_append_val (shares, share);
      row->weights[freedom] = 0;
      row->listed[freedom] = FALSE;
    }
  g_array_set_size (row->freedoms, 0);
  row->largest = 0;
  return shares;
}

/* The first free term, as in a deck, unless it is so small that dividing by it would lose digits.
 */
static int
choose_dependent (const Row *row)
{
  int best = RW_NONE;
  double bar = ROUNDING * row->largest;
  RW_FOREACH_INDEX (row->freedoms, freedom)
    if (isnan (row->problem->held[freedom]) && fabs (row->weights[freedom]) > bar)
      {
        best = freedom;
        bar = 1e3 * fabs (row->weights[freedom]);
      }
  return best;
}

static gboolean
supports_satisfy (const Row *row)
{
  double sum = 0, size = 0;
  RW_FOREACH_INDEX (row->freedoms, freedom)
    if (!isnan (row->problem->held[freedom]))
      {
        sum += row->weights[freedom] * row->problem->held[freedom];
        size += row->largest * fabs (row->problem->held[freedom]);
      }
  return fabs (sum) <= 1e-6 * size;
}

static gboolean
eliminate (Row *row, GArray *dependents, GError **error)
{
  int first = rw_index_at (row->freedoms, 0);
  substitute (row);
  int dependent = choose_dependent (row);
  if (dependent != RW_NONE)
    {
      row->unknowns->shares[dependent] = take_shares (row, dependent, -1 / row->weights[dependent]);
      g_array_append_val (dependents, dependent);
      return TRUE;
    }
  gboolean is_redundant = supports_satisfy (row);
  g_array_unref (take_shares (row, RW_NONE, 0));
  g_autofree char *node = rw_problem_describe_node (row->problem, first / row->problem->width);
  return is_redundant
         || rw_fail (error, RW_ERROR_FAILED, "An equation on %s contradicts the supports", node);
}

static gboolean
apply_equations (const RwProblem *problem, RwUnknowns *unknowns, GError **error)
{
  g_autofree double *weights = g_new0 (double, unknowns->n_freedoms);
  g_autofree guint8 *listed = g_new0 (guint8, unknowns->n_freedoms);
  g_autoptr (GArray) freedoms = rw_indices_new (), dependents = rw_indices_new ();
  Row row = { problem, unknowns, weights, listed, freedoms, 0 };
  const RwEquationTerm *terms = (const RwEquationTerm *) problem->equations->data;
  for (guint i = 0; i < problem->equations->len; i++)
    {
      add_weight (&row, terms[i].freedom, terms[i].coefficient);
      gboolean is_last =
          i + 1 == problem->equations->len || terms[i + 1].equation != terms[i].equation;
      if (is_last && !eliminate (&row, dependents, error))
        return FALSE;
    }

  /* A list may name freedoms that later equations made dependent. */
  for (guint i = dependents->len; i-- > 0;)
    {
      int dependent = rw_index_at (dependents, i);
      add_weight (&row, dependent, 1);
      substitute (&row);
      row.largest = 0;
      g_array_unref (unknowns->shares[dependent]);
      unknowns->shares[dependent] = take_shares (&row, RW_NONE, 1);
    }
  return TRUE;
}

/* A freedom counts if it has stiffness, or if one with stiffness depends on it. */
static void
number_unknowns (const RwProblem *problem, RwUnknowns *unknowns)
{
  g_autofree guint8 *used = rw_problem_flag_used_nodes (problem);
  g_autofree guint8 *counts = g_new0 (guint8, unknowns->n_freedoms);
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    {
      const GArray *shares = unknowns->shares[freedom];
      if (!used[freedom / problem->width])
        continue;
      counts[freedom] |= shares == NULL;
      for (guint i = 0; shares != NULL && i < shares->len; i++)
        counts[g_array_index (shares, RwShare, i).freedom] = TRUE;
    }
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    unknowns->of_freedom[freedom] =
        counts[freedom] && isnan (problem->held[freedom]) ? unknowns->count++ : RW_NONE;
}

RwUnknowns *
rw_unknowns_new (const RwProblem *problem, GError **error)
{
  int n = problem->n_nodes * problem->width;
  g_autoptr (RwUnknowns) unknowns = g_new (RwUnknowns, 1);
  *unknowns = (RwUnknowns){ 0, n, g_new (int, n), g_new0 (GArray *, n) };
  if (!apply_equations (problem, unknowns, error))
    return NULL;
  number_unknowns (problem, unknowns);
  return g_steal_pointer (&unknowns);
}

void
rw_unknowns_free (RwUnknowns *unknowns)
{
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    g_clear_pointer (&unknowns->shares[freedom], g_array_unref);
  g_free (unknowns->shares);
  g_free (unknowns->of_freedom);
  g_free (unknowns);
}

void
rw_unknowns_spread (const RwUnknowns *unknowns, double *values)
{
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    {
      const GArray *shares = unknowns->shares[freedom];
      if (shares == NULL)
        continue;
      values[freedom] = 0;
      for (guint i = 0; i < shares->len; i++)
        values[freedom] += g_array_index (shares, RwShare, i).weight
                           * values[g_array_index (shares, RwShare, i).freedom];
    }
}

void
rw_unknowns_gather (const RwUnknowns *unknowns, double *forces)
{
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    {
      const GArray *shares = unknowns->shares[freedom];
      if (shares == NULL)
        continue;
      for (guint i = 0; i < shares->len; i++)
        forces[g_array_index (shares, RwShare, i).freedom] +=
            g_array_index (shares, RwShare, i).weight * forces[freedom];
      forces[freedom] = 0;
    }
}
