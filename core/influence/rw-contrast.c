#include "core/influence/rw-contrast.h"

#include "core/geom/rw-scatter.h"
#include "core/mesh/rw-partition.h"

/* A difference of loads that is only the order of their sum. */
#define ROUNDING 1e-10

gboolean
rw_element_has_flagged (const RwElement *element, const guint8 *flags)
{
  for (int i = 0; i < rw_element_count_nodes (element); i++)
    if (flags[element->nodes[i]])
      return TRUE;
  return FALSE;
}

void
rw_element_flag_nodes (const RwElement *element, guint8 *flags)
{
  for (int i = 0; i < rw_element_count_nodes (element); i++)
    flags[element->nodes[i]] = TRUE;
}

static gboolean
is_same_element (const RwContrast *self, const RwElement *a, const RwElement *b)
{
  for (int i = 0; i < rw_element_count_nodes (a); i++)
    if (!rw_equal (self->problems[0]->xyz[a->nodes[i]], self->problems[1]->xyz[a->nodes[i]]))
      return FALSE;
  return rw_medium_equal (&a->medium, &b->medium);
}

static void
flag_changed_elements (const RwContrast *self)
{
  const RwProblem *before = self->problems[0], *after = self->problems[1];
  for (guint i = 0, j = 0; i < before->elements->len || j < after->elements->len;)
    {
      const RwElement *a = i < before->elements->len ? rw_problem_element (before, i) : NULL;
      const RwElement *b = j < after->elements->len ? rw_problem_element (after, j) : NULL;
      if (a != NULL && (b == NULL || a->cell < b->cell))
        {
          rw_element_flag_nodes (a, self->changed);
          i++;
          continue;
        }
      gboolean is_kept = a != NULL && a->cell == b->cell;
      if (!is_kept || !is_same_element (self, a, b))
        rw_element_flag_nodes (rw_problem_element (after, j), self->changed);
      i += is_kept;
      j++;
    }
}

static double
find_mean_temperature (const RwContrast *self)
{
  double sum = 0, count = 0;
  for (RwIndex node = 0; node < self->problems[0]->n_nodes; node++)
    if (self->changed[node] && !isnan (self->solution->values[node]))
      {
        sum += self->solution->values[node];
        count++;
      }
  return count > 0 ? sum / count : 0;
}

static double *
sum_loads (const RwContrast *self, const RwProblem *problem)
{
  RwProblem shifted = *problem;
  g_autoptr (GArray) faces = shifted.faces = g_array_copy (problem->faces);
  for (guint i = 0; i < faces->len; i++)
    g_array_index (faces, RwLoadedFace, i).traction.x -=
        g_array_index (faces, RwLoadedFace, i).film * self->datum;
  g_autofree double *loads = rw_problem_sum_loads (&shifted);
  double *padded = g_new0 (double, (gsize) self->n_nodes * problem->width);
  return memcpy (padded, loads, sizeof (double) * problem->n_nodes * problem->width);
}

static void
flag_changed_conditions (const RwContrast *self)
{
  const RwProblem *before = self->problems[0], *after = self->problems[1];
  for (int freedom = 0; freedom < MIN (before->n_nodes, after->n_nodes) * before->width; freedom++)
    {
      double a = self->loads[0][freedom], b = self->loads[1][freedom];
      double was = before->held[freedom], is = after->held[freedom];
      if (fabs (a - b) > ROUNDING * (fabs (a) + fabs (b))
          || (was != is && !(isnan (was) && isnan (is))))
        self->changed[freedom / before->width] = TRUE;
    }
}

/* One connected part of the change. */
typedef struct
{
  RwVec3 origin;
  RwVec3 force, moment; /* Added by the change; the moment is about the origin. */
  int n_anchors;
  RwVec3 centre;     /* Of the anchors, from the origin. */
  RwScatter inertia; /* Theirs, about that. */
} Site;

static RwIndex *
join_sites (const RwContrast *self)
{
  RwIndex *parents = g_new0 (RwIndex, self->n_nodes + 1);
  for (int k = 0; k < 2; k++)
    for (guint i = 0; i < self->problems[k]->elements->len; i++)
      {
        const RwElement *element = rw_problem_element (self->problems[k], i);
        RwIndex first = RW_NONE;
        for (int n = 0; n < rw_element_count_nodes (element); n++)
          if (self->changed[element->nodes[n]])
            {
              first = first == RW_NONE ? element->nodes[n] : first;
              rw_partition_join (parents, first, element->nodes[n]);
            }
      }
  return parents;
}

static RwVec3
vector_at (const double *values, int width, RwIndex node)
{
  const double *v = values + (gsize) node * width;
  return width == 1 ? rw_vec3 (v[0], 0, 0) : rw_vec3 (v[0], v[1], v[2]);
}

static void
weigh_node (const RwContrast *self, RwIndex node, Site *site)
{
  for (int k = 0; k < 2; k++)
    if (node < self->problems[k]->n_nodes)
      {
        RwVec3 load =
            rw_scale (vector_at (self->loads[k], self->problems[k]->width, node), k == 0 ? -1 : 1);
        site->force = rw_add (site->force, load);
        site->moment = rw_add (
            site->moment, rw_cross (rw_sub (self->problems[k]->xyz[node], site->origin), load));
      }
}

/* The loads on the anchors, which are the nodes that both problems have, are those of a rigid body
 * that the net load accelerates. */
static void
balance_site (RwContrast *self, const RwIndex *nodes, guint n_nodes, const guint8 *is_anchor)
{
  const RwProblem *after = self->problems[1];
  Site site = { .origin = self->problems[nodes[0] >= self->problems[0]->n_nodes]->xyz[nodes[0]] };
  for (guint i = 0; i < n_nodes; i++)
    {
      weigh_node (self, nodes[i], &site);
      if (is_anchor[nodes[i]])
        site.centre = rw_lerp (site.centre, rw_sub (after->xyz[nodes[i]], site.origin),
                               1.0 / ++site.n_anchors);
    }
  RwVec3 centre = rw_add (site.origin, site.centre);
  for (guint i = 0; i < n_nodes; i++)
    for (int axis = 0; axis < 3 && is_anchor[nodes[i]]; axis++)
      rw_scatter_add (&site.inertia,
                      rw_cross (rw_sub (after->xyz[nodes[i]], centre),
                                rw_vec3 (axis == 0, axis == 1, axis == 2)),
                      1);
  RwVec3 spin = after->width == 1
                    ? (RwVec3){ 0 }
                    : rw_scatter_solve (&site.inertia,
                                        rw_sub (site.moment, rw_cross (site.centre, site.force)));
  for (guint i = 0; i < n_nodes; i++)
    if (is_anchor[nodes[i]])
      {
        RwVec3 share = rw_add_scaled (rw_cross (spin, rw_sub (after->xyz[nodes[i]], centre)),
                                      site.force, 1.0 / site.n_anchors);
        rw_freedoms_add (self->loads[1], after->width, nodes[i], share, -1);
        self->net_work +=
            rw_dot (share, vector_at (self->solution->values, after->width, nodes[i]));
      }
}

static int
compare_roots (gconstpointer a, gconstpointer b, gpointer parents)
{
  return rw_partition_root (parents, *(const RwIndex *) a)
         - rw_partition_root (parents, *(const RwIndex *) b);
}

static void
balance_sites (RwContrast *self)
{
  g_autofree RwIndex *parents = join_sites (self);
  g_autofree guint8 *was_used = rw_problem_flag_used_nodes (self->problems[0]),
                    *is_used = rw_problem_flag_used_nodes (self->problems[1]),
                    *is_anchor = g_new0 (guint8, self->n_nodes);
  for (RwIndex node = 0; node < MIN (self->problems[0]->n_nodes, self->problems[1]->n_nodes);
       node++)
    is_anchor[node] = was_used[node] && is_used[node];
  g_autoptr (GArray) nodes = rw_indices_new ();
  for (RwIndex node = 0; node < self->n_nodes; node++)
    if (self->changed[node])
      g_array_append_val (nodes, node);
  g_array_sort_with_data (nodes, compare_roots, parents);
  const RwIndex *sorted = (const RwIndex *) nodes->data;
  for (guint first = 0, end = 1; first < nodes->len; first = end++)
    {
      while (end < nodes->len && compare_roots (&sorted[first], &sorted[end], parents) == 0)
        end++;
      balance_site (self, sorted + first, end - first, is_anchor);
    }
}

RwContrast *
rw_contrast_new (const RwProblem *before, const RwSolution *solution, const RwProblem *after)
{
  RwIndex n_nodes = MAX (before->n_nodes, after->n_nodes);
  RwContrast *self = g_new (RwContrast, 1);
  *self = (RwContrast){ .problems = { before, after },
                        .solution = solution,
                        .n_nodes = n_nodes,
                        .changed = g_new0 (guint8, n_nodes) };
  flag_changed_elements (self);
  self->datum = before->physics == RW_PHYSICS_HEAT ? find_mean_temperature (self) : 0;
  self->loads[0] = sum_loads (self, before);
  self->loads[1] = sum_loads (self, after);
  flag_changed_conditions (self);
  balance_sites (self);
  return self;
}

void
rw_contrast_free (RwContrast *contrast)
{
  g_free (contrast->changed);
  g_free (contrast->loads[0]);
  g_free (contrast->loads[1]);
  g_free (contrast);
}
