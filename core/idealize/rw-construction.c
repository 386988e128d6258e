#include "core/idealize/rw-construction.h"

#include <string.h>

enum
{
  MOST_VARIANTS = 8,
  MOST_TRIES = 64
};

/* Of two that may go in either order, the smaller stands on the larger, unless @is_turned. */
static int
find_base (const GArray *parts, const RwInterface *interface, gboolean is_turned)
{
  double first = g_array_index (parts, RwIdealPart, interface->parts[0]).volume;
  double second = g_array_index (parts, RwIdealPart, interface->parts[1]).volume;
  return !interface->is_mutual || (first <= (1 + 1e-6) * second) != is_turned;
}

/* Such as two ribs that cross. They need no order, and may share a step. */
static gboolean
have_one_base (const GArray *interfaces, const RwInterface *between)
{
  const RwInterface *all = (const RwInterface *) interfaces->data;
  for (guint i = 0; i < interfaces->len; i++)
    for (guint k = 0;
         k < interfaces->len && !all[i].is_mutual && all[i].parts[0] == between->parts[0]; k++)
      if (!all[k].is_mutual && all[k].parts[0] == between->parts[1]
          && all[k].parts[1] == all[i].parts[1])
        return TRUE;
  return FALSE;
}

static int
find_smallest (const GArray *parts, const int *steps)
{
  int best = RW_NONE;
  for (int i = 0; i < (int) parts->len; i++)
    if (steps[i] == RW_NONE
        && (best == RW_NONE
            || g_array_index (parts, RwIdealPart, i).volume
                   < g_array_index (parts, RwIdealPart, best).volume))
      best = i;
  return best;
}

/* With the interface @turned the other way round. */
static GArray *
take_apart (const GArray *parts, const GArray *interfaces, const guint8 *is_free, int turned)
{
  GArray *order = g_array_set_size (rw_indices_new (), parts->len);
  int *steps = (int *) order->data, n_steps = 0;
  for (guint i = 0; i < parts->len; i++)
    steps[i] = RW_NONE;
  for (; find_smallest (parts, steps) != RW_NONE; n_steps++)
    {
      g_autofree guint8 *bears = g_new0 (guint8, parts->len + 1);
      gboolean any = FALSE;
      for (int i = 0; i < (int) interfaces->len; i++)
        {
          const RwInterface *interface = &g_array_index (interfaces, RwInterface, i);
          int base = find_base (parts, interface, i == turned);
          bears[interface->parts[base]] |=
              steps[interface->parts[!base]] == RW_NONE && (!is_free[i] || i == turned);
        }
      for (guint i = 0; i < parts->len; i++)
        if (steps[i] == RW_NONE && !bears[i])
          {
            steps[i] = n_steps;
            any = TRUE;
          }
      /* Parts may stand on each other in a ring. */
      if (!any)
        steps[find_smallest (parts, steps)] = n_steps;
    }
  for (guint i = 0; i < parts->len; i++)
    steps[i] = n_steps - 1 - steps[i];
  return order;
}

static int
count_steps (const GArray *order)
{
  int last = 0;
  RW_FOREACH_INDEX (order, step)
    last = MAX (last, step);
  return last + 1;
}

static int
compare_lengths (gconstpointer a, gconstpointer b)
{
  return count_steps (*(GArray *const *) a) - count_steps (*(GArray *const *) b);
}

GPtrArray *
rw_find_constructions (const GArray *parts, const GArray *interfaces)
{
  GPtrArray *found = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree guint8 *is_free = g_new (guint8, interfaces->len + 1);
  for (guint i = 0; i < interfaces->len; i++)
    {
      const RwInterface *interface = &g_array_index (interfaces, RwInterface, i);
      is_free[i] = interface->is_mutual && have_one_base (interfaces, interface);
    }
  for (int turned = RW_NONE, tries = 0; turned < (int) interfaces->len && tries < MOST_TRIES;
       turned++)
    {
      if (turned != RW_NONE && !g_array_index (interfaces, RwInterface, turned).is_mutual)
        continue;
      g_autoptr (GArray) order = take_apart (parts, interfaces, is_free, turned);
      gboolean is_known = FALSE;
      tries++;
      for (guint i = 0; i < found->len; i++)
        is_known |=
            memcmp (((GArray *) found->pdata[i])->data, order->data, order->len * sizeof (int))
            == 0;
      if (!is_known)
        g_ptr_array_add (found, g_steal_pointer (&order));
    }
  g_ptr_array_sort (found, compare_lengths);
  g_ptr_array_set_size (found, MIN ((int) found->len, MOST_VARIANTS));
  return found;
}
