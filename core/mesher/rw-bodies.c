#include "core/mesher/rw-bodies.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-topology.h"

enum
{
  NESTING_SAMPLES = 12
};

static void
flood_solid (RwBodies *bodies, const RwComplex *complex, int seed, guint8 *seen)
{
  g_autoptr (GArray) tets = rw_indices_new ();
  int solid = (int) bodies->tags->len;
  g_array_append_val (bodies->tags, complex->simplices[seed].tag);
  rw_indices_add_once (tets, seen, seed);
  for (guint i = 0; i < 4 * tets->len; i++)
    {
      int tet = rw_index_at (tets, i / 4), face[3];
      rw_simplex_facet (&complex->simplices[tet], (int) i % 4, face);
      bodies->sides[tet][0] = solid;
      int wall = rw_find_simplex (complex, face, 3);
      int other = wall == RW_NONE ? rw_find_holder (complex, 3, face, 3, tet) : RW_NONE;
      if (wall != RW_NONE)
        bodies->sides[wall][!rw_same_turn (face, complex->simplices[wall].v, 3)] = solid;
      if (other != RW_NONE)
        rw_indices_add_once (tets, seen, other);
    }
}

RwBodies *
rw_bodies_new (const RwComplex *complex)
{
  RwBodies *bodies = g_new (RwBodies, 1);
  bodies->sides = g_malloc_n (complex->n_simplices + 1, sizeof *bodies->sides);
  bodies->tags = rw_indices_new ();
  for (int s = 0; s < complex->n_simplices; s++)
    bodies->sides[s][RW_BEHIND] = bodies->sides[s][RW_AHEAD] = RW_NONE;
  g_autofree guint8 *seen = g_new0 (guint8, complex->n_simplices + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 3 && !seen[s])
      flood_solid (bodies, complex, s, seen);
  return bodies;
}

void
rw_bodies_free (RwBodies *bodies)
{
  if (bodies == NULL)
    return;
  g_free (bodies->sides);
  g_array_unref (bodies->tags);
  g_free (bodies);
}

typedef struct
{
  GArray *triangles;
  RwBox box;
  double volume;
  int solid;
  gboolean is_cavity;
} Shell;

typedef struct
{
  const RwComplex *complex;
  GArray *shells;
  int *shell_of; /* By simplex, from 1. */
  int *turns;    /* By simplex: 1 where it points out of its shell, else -1. */
} Shells;

static Shell *
shell_at (const Shells *all, int index)
{
  return &g_array_index (all->shells, Shell, index);
}

static void
clear_shell (gpointer data)
{
  g_array_unref (((Shell *) data)->triangles);
}

static gboolean
runs_along (const RwSimplex *triangle, const int ends[2])
{
  return triangle->v[(rw_simplex_corner (triangle, ends[0]) + 1) % 3] == ends[1];
}

static void
gather_shell (Shells *all, int seed)
{
  const RwComplex *complex = all->complex;
  Shell shell = { .triangles = rw_indices_new (), .box = rw_box_empty () };
  g_array_append_val (shell.triangles, seed);
  all->shell_of[seed] = (int) all->shells->len + 1;
  all->turns[seed] = 1;
  for (guint i = 0; i < 3 * shell.triangles->len; i++)
    {
      int s = rw_index_at (shell.triangles, i / 3);
      const int *v = complex->simplices[s].v, ends[] = { v[i % 3], v[(i + 1) % 3] };
      RwList wings;
      rw_list_holders (complex, 2, ends, 2, &wings);
      rw_box_add (&shell.box, rw_position (complex, ends[0]));
      int other = wings.count == 2 ? wings.items[wings.items[0] == s] : s;
      if (all->shell_of[other] != 0)
        continue;
      all->shell_of[other] = all->shell_of[seed];
      all->turns[other] = all->turns[s] * (runs_along (&complex->simplices[other], ends) ? -1 : 1);
      g_array_append_val (shell.triangles, other);
    }
  RW_FOREACH_INDEX (shell.triangles, s)
    {
      const int *v = complex->simplices[s].v;
      shell.volume += all->turns[s]
                      * rw_tet_volume (shell.box.low, rw_position (complex, v[0]),
                                       rw_position (complex, v[1]), rw_position (complex, v[2]));
    }
  RW_FOREACH_INDEX (shell.triangles, s)
    all->turns[s] *= shell.volume < 0 ? -1 : 1;
  shell.volume = fabs (shell.volume);
  g_array_append_val (all->shells, shell);
}

/* As many of its triangles run along each edge one way as the other. */
static gboolean
is_closed (const Shells *all, const Shell *shell)
{
  RW_FOREACH_INDEX (shell->triangles, s)
    for (int i = 0; i < 3; i++)
      {
        const int *v = all->complex->simplices[s].v, ends[] = { v[i], v[(i + 1) % 3] };
        RwList wings;
        int balance = 0;
        rw_list_holders (all->complex, 2, ends, 2, &wings);
        for (const int *wing = wings.items; wing < wings.items + wings.count; wing++)
          if (all->shell_of[*wing] == all->shell_of[s])
            balance +=
                all->turns[*wing] * (runs_along (&all->complex->simplices[*wing], ends) ? 1 : -1);
        if (balance != 0)
          return FALSE;
      }
  return shell->volume > 0;
}

/* By the solid angle under which @p sees the shell. */
static gboolean
encloses (const Shells *all, const Shell *shell, RwVec3 p)
{
  RwBox grown = shell->box;
  rw_box_add (&grown, p);
  if (!rw_equal (grown.low, shell->box.low) || !rw_equal (grown.high, shell->box.high))
    return FALSE;
  double half_angle = 0;
  RW_FOREACH_INDEX (shell->triangles, s)
    {
      RwVec3 u[3];
      for (int i = 0; i < 3; i++)
        u[i] = rw_unit (rw_sub (rw_position (all->complex, all->complex->simplices[s].v[i]), p));
      half_angle += all->turns[s]
                    * atan2 (rw_dot (u[0], rw_cross (u[1], u[2])),
                             1 + rw_dot (u[0], u[1]) + rw_dot (u[1], u[2]) + rw_dot (u[2], u[0]));
    }
  return half_angle > 1.5 * G_PI;
}

static gboolean
surrounds (const Shells *all, const Shell *outer, const Shell *inner)
{
  for (gsize i = 0; i < NESTING_SAMPLES; i++)
    {
      int s = rw_index_at (inner->triangles, i * inner->triangles->len / NESTING_SAMPLES);
      if (!encloses (all, outer, rw_simplex_centre (all->complex, &all->complex->simplices[s])))
        return FALSE;
    }
  return TRUE;
}

static int
compare_volumes (gconstpointer first, gconstpointer second)
{
  const Shell *a = first, *b = second;
  return (a->volume < b->volume) - (a->volume > b->volume);
}

gboolean
rw_bodies_fill_shells (RwBodies *bodies, const RwComplex *complex)
{
  g_autoptr (GArray) shells = g_array_new (FALSE, FALSE, sizeof (Shell));
  g_autofree int *shell_of = g_new0 (int, complex->n_simplices + 1);
  g_autofree int *turns = g_new0 (int, complex->n_simplices + 1);
  Shells all = { complex, shells, shell_of, turns };
  g_array_set_clear_func (shells, clear_shell);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2 && shell_of[s] == 0)
      gather_shell (&all, s);
  for (int i = 0; i < (int) shells->len; i++)
    if (!is_closed (&all, shell_at (&all, i)))
      return FALSE;

  g_array_sort (shells, compare_volumes);
  for (int i = 0; i < (int) shells->len; i++)
    {
      Shell *shell = shell_at (&all, i);
      int outer = i - 1;
      while (outer >= 0 && !surrounds (&all, shell_at (&all, outer), shell))
        outer--;
      shell->is_cavity = outer >= 0 && !shell_at (&all, outer)->is_cavity;
      shell->solid = shell->is_cavity ? shell_at (&all, outer)->solid : (int) bodies->tags->len;
      if (!shell->is_cavity)
        g_array_append_vals (bodies->tags, &(int){ RW_NONE }, 1);
      RW_FOREACH_INDEX (shell->triangles, s)
        bodies->sides[s][(turns[s] < 0) != shell->is_cavity] = shell->solid;
    }
  return TRUE;
}
