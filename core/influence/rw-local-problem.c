/* The patch of a contrast, cut out of both problems and solved with its border held and free. */

#include "core/influence/rw-contrast.h"

#include <gio/gio.h>

/* Springs this much softer than the material keep a free patch from drifting. */
#define TETHER 1e-8

typedef struct
{
  const RwContrast *contrast;
  const guint8 *inner;
  GArray *nodes;     /* RwIndex: those of the whole, by local node. */
  RwIndex *locals;   /* By node of the whole: the local node plus one, or 0. */
  guint8 *on_border; /* By node of the whole: the rest of the body has it too. */
  RwProblem *problems[2];
  double *values; /* The solution, by local freedom. */
} Patch;

static void
clear_patch (Patch *self)
{
  g_array_unref (self->nodes);
  g_free (self->locals);
  g_free (self->on_border);
  rw_problem_free (self->problems[0]);
  rw_problem_free (self->problems[1]);
  g_free (self->values);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Patch, clear_patch)

static void
list_nodes (Patch *self, const RwProblem *whole)
{
  for (guint i = 0; i < whole->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (whole, i);
      if (!rw_element_has_flagged (element, self->inner))
        rw_element_flag_nodes (element, self->on_border);
      else
        for (int k = 0; k < rw_element_count_nodes (element); k++)
          if (self->locals[element->nodes[k]] == 0)
            self->locals[element->nodes[k]] =
                (RwIndex) g_array_append_val (self->nodes, element->nodes[k])->len;
    }
  for (guint i = 0; i < whole->equations->len; i++)
    self->on_border[g_array_index (whole->equations, RwEquationTerm, i).freedom / whole->width] =
        TRUE;
}

static void
localise (const Patch *self, RwIndex *nodes, int count)
{
  for (int i = 0; i < count; i++)
    nodes[i] = self->locals[nodes[i]] - 1;
}

/* All loads are on the nodes, so the elements and faces only bring their stiffness. */
static void
copy_cells (const Patch *self, const RwProblem *whole, RwProblem *part)
{
  for (guint i = 0; i < whole->elements->len; i++)
    {
      RwElement element = *rw_problem_element (whole, i);
      if (!rw_element_has_flagged (&element, self->inner))
        continue;
      localise (self, element.nodes, rw_element_count_nodes (&element));
      memset (element.sources, 0, sizeof element.sources);
      g_array_append_val (part->elements, element);
    }
  for (guint i = 0; i < whole->faces->len; i++)
    {
      RwLoadedFace face = g_array_index (whole->faces, RwLoadedFace, i);
      gboolean is_inside = FALSE;
      for (int k = 0; face.film != 0 && k < rw_cell_shapes[face.kind].n_nodes; k++)
        is_inside |= self->inner[face.nodes[k]];
      if (!is_inside)
        continue;
      localise (self, face.nodes, rw_cell_shapes[face.kind].n_nodes);
      face.traction = (RwVec3){ 0 };
      g_array_append_val (part->faces, face);
    }
}

static RwProblem *
cut_out (const Patch *self, int side)
{
  const RwProblem *whole = self->contrast->problems[side];
  int width = whole->width;
  g_autofree RwVec3 *xyz = g_new0 (RwVec3, self->nodes->len);
  RwProblem *part = rw_problem_new (whole->physics, (RwIndex) self->nodes->len, xyz);
  part->warming = whole->warming != NULL ? g_new0 (double, part->n_nodes) : NULL;
  copy_cells (self, whole, part);
  g_autofree guint8 *used = rw_problem_flag_used_nodes (part);
  for (RwIndex local = 0; local < part->n_nodes; local++)
    {
      RwIndex node = rw_index_at (self->nodes, local);
      if (!used[local])
        continue;
      part->xyz[local] = whole->xyz[node];
      part->numbers[local] = whole->numbers[node];
      if (part->warming != NULL)
        part->warming[local] = whole->warming[node];
      for (int k = 0; k < width; k++)
        {
          part->held[local * width + k] = whole->held[node * width + k] - self->contrast->datum;
          part->loads[local * width + k] = self->contrast->loads[side][node * width + k];
        }
    }
  return part;
}

static double *
copy_solution (const Patch *self)
{
  const RwProblem *before = self->contrast->problems[0];
  int width = before->width;
  double *values = g_new0 (double, (gsize) self->nodes->len *width);
  for (int freedom = 0; freedom < (int) self->nodes->len * width; freedom++)
    {
      RwIndex node = rw_index_at (self->nodes, freedom / width);
      double value = node < before->n_nodes
                         ? self->contrast->solution->values[node * width + freedom % width]
                         : NAN;
      values[freedom] = isnan (value) ? 0 : value - self->contrast->datum;
    }
  return values;
}

static GArray *
list_border_freedoms (const Patch *self)
{
  const RwProblem *after = self->problems[1];
  g_autofree guint8 *used = rw_problem_flag_used_nodes (after);
  GArray *freedoms = rw_indices_new ();
  for (int freedom = 0; freedom < after->n_nodes * after->width; freedom++)
    if (self->on_border[rw_index_at (self->nodes, freedom / after->width)]
        && used[freedom / after->width] && isnan (after->held[freedom]))
      g_array_append_val (freedoms, freedom);
  return freedoms;
}

static gboolean
find_change (const Patch *self, const RwTask *task, double *change, GError **error)
{
  g_autoptr (RwSolution) solution = rw_problem_solve (self->problems[1], task, error);
  if (solution == NULL)
    return FALSE;
  *change = solution->potential - rw_problem_weigh (self->problems[0], self->values, NULL);
  return TRUE;
}

/* Replaces the rest of the body with the forces that it had on the border. */
static void
set_free (const Patch *self, const GArray *border)
{
  RwProblem *before = self->problems[0], *after = self->problems[1];
  gsize n_freedoms = (gsize) after->n_nodes * after->width;
  const RwElement *element = rw_problem_element (after, after->elements->len - 1);
  double tether = TETHER * (element->medium.young + element->medium.conductivity)
                  * rw_distance (after->xyz[element->nodes[0]], after->xyz[element->nodes[1]]);
  before->springs = g_new0 (double, n_freedoms);
  RW_FOREACH_INDEX (border, freedom)
    before->springs[freedom] = tether;
  after->springs = g_memdup2 (before->springs, n_freedoms * sizeof (double));
  g_autofree double *forces = g_new (double, n_freedoms);
  rw_problem_weigh (before, self->values, forces);
  RW_FOREACH_INDEX (border, freedom)
    {
      after->held[freedom] = NAN;
      before->loads[freedom] += forces[freedom];
      after->loads[freedom] += forces[freedom];
    }
}

gboolean
rw_contrast_bracket (const RwContrast *contrast, const guint8 *inner, const RwTask *task,
                     RwBracket *bracket, GError **error)
{
  g_auto (Patch) self = { .contrast = contrast,
                          .inner = inner,
                          .nodes = rw_indices_new (),
                          .locals = g_new0 (RwIndex, contrast->n_nodes),
                          .on_border = g_new0 (guint8, contrast->n_nodes) };
  *bracket = (RwBracket){ 0, 0 };
  list_nodes (&self, contrast->problems[0]);
  list_nodes (&self, contrast->problems[1]);
  if (self.nodes->len == 0)
    return TRUE;
  self.problems[0] = cut_out (&self, 0);
  self.problems[1] = cut_out (&self, 1);
  self.values = copy_solution (&self);

  g_autoptr (GArray) border = list_border_freedoms (&self);
  RW_FOREACH_INDEX (border, freedom)
    self.problems[1]->held[freedom] = self.values[freedom];
  if (!find_change (&self, task, &bracket->held, error))
    return FALSE;
  bracket->free = bracket->held;
  if (border->len == 0)
    return TRUE;
  set_free (&self, border);
  /* A patch that the change parts has no lower bound. */
  if (!find_change (&self, task, &bracket->free, NULL))
    bracket->free = -INFINITY;
  return task == NULL || !g_cancellable_set_error_if_cancelled (task->cancellable, error);
}
