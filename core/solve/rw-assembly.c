#include "core/solve/rw-assembly.h"

#include "core/base/rw-machine.h"
#include "core/base/rw-parallel.h"
#include "core/deform/rw-cholesky.h"

#define ELEMENTS_PER_THREAD 2000

/* For each node, a block for itself and for each earlier node that shares an element with it. */
typedef struct
{
  const RwProblem *problem;
  gsize *first; /* By node, and one more. */
  GArray *columns;
  double *blocks;
} Matrix;

typedef struct
{
  const Matrix *matrix;
  RwIndex first, end;
} Band;

static void
clear_matrix (Matrix *matrix)
{
  g_free (matrix->first);
  g_array_unref (matrix->columns);
  g_free (matrix->blocks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Matrix, clear_matrix)

/* A use is a node of an element. Returns each node's last use plus one; @earlier chains the rest.
 */
static guint *
chain_uses (const RwProblem *problem, guint *earlier)
{
  guint *last = g_new0 (guint, problem->n_nodes);
  for (guint i = 0; i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      for (int k = 0; k < rw_element_count_nodes (element); k++)
        {
          guint use = i * RW_MAX_ELEMENT_NODES + k;
          earlier[use] = last[element->nodes[k]];
          last[element->nodes[k]] = use + 1;
        }
    }
  return last;
}

static void
find_pattern (Matrix *matrix)
{
  const RwProblem *problem = matrix->problem;
  g_autofree guint *earlier = g_new (guint, (gsize) problem->elements->len * RW_MAX_ELEMENT_NODES);
  g_autofree guint *last = chain_uses (problem, earlier);
  g_autofree guint8 *seen = g_new0 (guint8, problem->n_nodes);
  for (RwIndex node = 0; node < problem->n_nodes; node++)
    {
      for (guint use = last[node]; use != 0; use = earlier[use - 1])
        {
          const RwElement *element = rw_problem_element (problem, (use - 1) / RW_MAX_ELEMENT_NODES);
          for (int k = 0; k < rw_element_count_nodes (element); k++)
            if (element->nodes[k] <= node)
              rw_indices_add_once (matrix->columns, seen, element->nodes[k]);
        }
      matrix->first[node + 1] = matrix->columns->len;
      for (gsize i = matrix->first[node]; i < matrix->first[node + 1]; i++)
        seen[rw_index_at (matrix->columns, i)] = FALSE;
    }
}

static double *
find_block (const Matrix *matrix, RwIndex row, RwIndex column)
{
  gsize i = matrix->first[row];
  while (rw_index_at (matrix->columns, i) != column)
    i++;
  return matrix->blocks + i * matrix->problem->width * matrix->problem->width;
}

static void
add_element (const Band *band, const RwElement *element)
{
  const RwProblem *problem = band->matrix->problem;
  RwElementPoint points[RW_MAX_ELEMENT_POINTS];
  int n_points = 0, n = rw_element_count_nodes (element);
  for (int a = 0; a < n; a++)
    {
      RwIndex row = element->nodes[a];
      if (row < band->first || row >= band->end)
        continue;
      if (n_points == 0)
        n_points = rw_element_sample (element, problem->xyz, points);
      for (int b = 0; b < n; b++)
        if (element->nodes[b] <= row)
          rw_element_add_block (element, problem->physics, points, n_points, a, b,
                                find_block (band->matrix, row, element->nodes[b]));
    }
}

static void
fill_band (int index, gpointer bands)
{
  const Band *band = (const Band *) bands + index;
  for (guint i = 0; i < band->matrix->problem->elements->len; i++)
    add_element (band, rw_problem_element (band->matrix->problem, i));
}

static void
add_elements (const Matrix *matrix)
{
  const RwProblem *problem = matrix->problem;
  int n = MIN (rw_machine_threads (), 1 + (int) problem->elements->len / ELEMENTS_PER_THREAD);
  g_autofree Band *bands = g_new (Band, n);
  RwIndex node = 0;
  for (int i = 0; i < n; i++)
    {
      bands[i] = (Band){ matrix, node, node };
      while (matrix->first[node] < (gsize) matrix->columns->len * (i + 1) / n)
        bands[i].end = ++node;
    }
  rw_parallel_for (n, n, fill_band, bands);
}

static void
add_film (const Matrix *matrix, const RwLoadedFace *face)
{
  double film[6][6];
  int n = face->film != 0 ? rw_face_film_matrix (face, matrix->problem->xyz, film) : 0;
  for (int a = 0; a < n; a++)
    for (int b = 0; b < n; b++)
      if (face->nodes[b] <= face->nodes[a])
        *find_block (matrix, face->nodes[a], face->nodes[b]) += film[a][b];
}

/* A freedom that does not depend on others is its own one share. */
static guint
list_shares (const RwUnknowns *unknowns, const RwShare *own, const RwShare **shares)
{
  const GArray *list = unknowns->shares[own->freedom];
  *shares = list != NULL ? (const RwShare *) list->data : own;
  return list != NULL ? list->len : 1;
}

/* Off the diagonal, @value stands for its mirror image too. */
static void
append_terms (GArray *terms, const RwUnknowns *unknowns, int row, int column, double value)
{
  const RwShare own_row = { row, 1 }, own_column = { column, 1 }, *rows, *columns;
  guint n_rows = list_shares (unknowns, &own_row, &rows);
  guint n_columns = list_shares (unknowns, &own_column, &columns);
  for (guint i = 0; i < n_rows; i++)
    for (guint j = 0; j < (row == column ? i + 1 : n_columns); j++)
      {
        int a = unknowns->of_freedom[rows[i].freedom], b = unknowns->of_freedom[columns[j].freedom];
        double weight = rows[i].weight * columns[j].weight * (a == b && row != column ? 2 : 1);
        RwMatrixTerm term = { MAX (a, b), MIN (a, b), weight * value };
        if (term.column != RW_NONE)
          g_array_append_val (terms, term);
      }
}

static double
count_node_shares (const RwUnknowns *unknowns, int width, RwIndex node)
{
  double count = 0;
  for (int freedom = node * width; freedom < (node + 1) * width; freedom++)
    count += unknowns->shares[freedom] != NULL ? unknowns->shares[freedom]->len : 1;
  return count;
}

/* At most. */
static double
count_terms (const Matrix *matrix, const RwUnknowns *unknowns)
{
  int width = matrix->problem->width;
  double count = 0;
  for (RwIndex node = 0; node < matrix->problem->n_nodes; node++)
    for (gsize i = matrix->first[node]; i < matrix->first[node + 1]; i++)
      count += count_node_shares (unknowns, width, node)
               * count_node_shares (unknowns, width, rw_index_at (matrix->columns, i));
  return count;
}

static void
list_terms (const Matrix *matrix, const RwUnknowns *unknowns, GArray *terms)
{
  int width = matrix->problem->width;
  const double *value = matrix->blocks;
  for (RwIndex node = 0; node < matrix->problem->n_nodes; node++)
    for (gsize i = matrix->first[node]; i < matrix->first[node + 1]; i++)
      for (int row = node * width; row < (node + 1) * width; row++)
        for (int k = 0, column = rw_index_at (matrix->columns, i) * width; k < width; k++, value++)
          if (column + k <= row)
            append_terms (terms, unknowns, row, column + k, *value);
}

GArray *
rw_assemble (const RwProblem *problem, const RwUnknowns *unknowns, GError **error)
{
  g_auto (Matrix)
      matrix = { problem, g_new0 (gsize, problem->n_nodes + 1), rw_indices_new (), NULL };
  find_pattern (&matrix);
  double n_terms = count_terms (&matrix, unknowns);
  if (!rw_cholesky_check_terms (n_terms, error))
    return NULL;

  matrix.blocks = g_new0 (double, (gsize) matrix.columns->len * problem->width * problem->width);
  add_elements (&matrix);
  for (guint i = 0; i < problem->faces->len; i++)
    add_film (&matrix, &g_array_index (problem->faces, RwLoadedFace, i));

  int width = problem->width;
  for (int freedom = 0; problem->springs != NULL && freedom < unknowns->n_freedoms; freedom++)
    if (problem->springs[freedom] != 0)
      find_block (&matrix, freedom / width,
                  freedom / width)[(gsize) (freedom % width) * (width + 1)] +=
          problem->springs[freedom];

  GArray *terms = g_array_sized_new (FALSE, FALSE, sizeof (RwMatrixTerm), (guint) n_terms);
  list_terms (&matrix, unknowns, terms);
  return terms;
}
