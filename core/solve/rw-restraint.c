#include "core/solve/rw-restraint.h"

#include "core/carry/rw-describe.h"
#include "core/geom/rw-scatter.h"
#include "core/mesh/rw-partition.h"

/* Supports that lie within this share of the body's size of one line do not stop it turning. */
#define LEAST_LEVER 1e-6

/* The nodes that are held along one axis. */
typedef struct
{
  int count;
  RwVec3 first;
} Grip;

typedef struct
{
  guint element, n_elements;
  RwBox box;
  Grip grips[3];
  RwScatter levers; /* The turns that the supports resist. */
} Body;

static guint8 *
flag_held_freedoms (const RwProblem *problem)
{
  int n = problem->n_nodes * problem->width;
  guint8 *held = g_new0 (guint8, n + 1);
  for (int freedom = 0; freedom < n; freedom++)
    held[freedom] = !isnan (problem->held[freedom]);
  for (guint i = 0; i < problem->equations->len; i++)
    held[g_array_index (problem->equations, RwEquationTerm, i).freedom] = TRUE;
  for (guint i = 0; i < problem->faces->len; i++)
    if (g_array_index (problem->faces, RwLoadedFace, i).film > 0)
      held[g_array_index (problem->faces, RwLoadedFace, i).nodes[0]] = TRUE;
  return held;
}

/* The first support along an axis stops the slide. Each further one then stops a turn. */
static void
add_support (Body *body, int axis, RwVec3 at)
{
  Grip *grip = &body->grips[axis];
  if (grip->count++ == 0)
    grip->first = at;
  rw_scatter_add (&body->levers,
                  rw_cross (rw_sub (at, grip->first), rw_vec3 (axis == 0, axis == 1, axis == 2)),
                  1);
}

static GArray *
list_bodies (const RwProblem *problem)
{
  g_autofree RwIndex *parents = g_new0 (RwIndex, problem->n_nodes + 1);
  for (guint i = 0; i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      for (int k = 1; k < rw_element_count_nodes (element); k++)
        rw_partition_join (parents, element->nodes[0], element->nodes[k]);
    }

  GArray *bodies = g_array_new (FALSE, FALSE, sizeof (Body));
  g_autofree guint *ranks = g_new0 (guint, problem->n_nodes + 1); /* By root, from 1. */
  for (guint i = 0; i < problem->elements->len; i++)
    {
      guint *rank = &ranks[rw_partition_root (parents, rw_problem_element (problem, i)->nodes[0])];
      if (*rank == 0)
        *rank = g_array_append_vals (bodies, &(Body){ i, .box = rw_box_empty () }, 1)->len;
      g_array_index (bodies, Body, *rank - 1).n_elements++;
    }

  g_autofree guint8 *held = flag_held_freedoms (problem);
  for (RwIndex node = 0; node < problem->n_nodes; node++)
    {
      guint rank = ranks[rw_partition_root (parents, node)];
      if (rank == 0)
        continue;
      Body *body = &g_array_index (bodies, Body, rank - 1);
      rw_box_add (&body->box, problem->xyz[node]);
      for (int axis = 0; axis < problem->width; axis++)
        if (held[node * problem->width + axis])
          add_support (body, axis, problem->xyz[node]);
    }
  return bodies;
}

/* NULL where there is none. */
static char *
describe_fault (const Body *body, RwPhysics physics)
{
  if (physics == RW_PHYSICS_HEAT)
    return body->grips[0].count == 0 ? g_strdup ("has no fixed temperature and no film") : NULL;
  guint slides = 0;
  for (int axis = 0; axis < 3; axis++)
    slides |= body->grips[axis].count == 0 ? RW_FREEDOM_X << axis : 0;
  if (slides == RW_FREEDOMS_MOVE)
    return g_strdup ("has no support");
  g_autofree char *slide = rw_freedoms_describe (slides);
  if (slides != 0)
    return g_strdup_printf ("can slide along %s: no support holds it that way", slide);

  RwVec3 axes[3];
  rw_scatter_axes (&body->levers, axes);
  double resistance = rw_dot (axes[0], rw_scatter_apply (&body->levers, axes[0]));
  int n_supports = body->grips[0].count + body->grips[1].count + body->grips[2].count;
  if (resistance > n_supports * pow (LEAST_LEVER * rw_box_diagonal (body->box), 2))
    return NULL;
  g_autofree char *axis = rw_vector_describe (axes[0]);
  return g_strdup_printf ("can turn about an axis along %s: its supports do not stop that", axis);
}

gboolean
rw_problem_find_loose_body (const RwProblem *problem, RwLooseBody *loose)
{
  g_autoptr (GArray) bodies = list_bodies (problem);
  for (guint i = 0; i < bodies->len; i++)
    {
      const Body *body = &g_array_index (bodies, Body, i);
      *loose =
          (RwLooseBody){ body->element, body->n_elements, describe_fault (body, problem->physics) };
      if (loose->fault != NULL)
        return TRUE;
    }
  return FALSE;
}
