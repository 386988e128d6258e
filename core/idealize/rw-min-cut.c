#include "core/idealize/rw-min-cut.h"

#include "core/mesh/rw-indices.h"

#define UNREACHED G_MAXINT

/* Arcs 2 i and 2 i + 1 are each other's reverse. */
typedef struct
{
  int to, next;
  double room;
} Arc;

typedef struct
{
  double excess; /* Negative: what it can still drain. */
  int first_arc;
  int height;
  gboolean is_queued;
} Item;

struct RwMinCut
{
  int n_items;
  Item *items;
  GArray *arcs;
};

#define FOREACH_ARC(cut, item, a)                                                                  \
  for (int a = (cut)->items[item].first_arc; (a) != RW_NONE; (a) = arc_at (cut, a)->next)

static inline Arc *
arc_at (const RwMinCut *cut, int arc)
{
  return &g_array_index (cut->arcs, Arc, arc);
}

RwMinCut *
rw_min_cut_new (int n_items)
{
  RwMinCut *cut = g_new (RwMinCut, 1);
  *cut =
      (RwMinCut){ n_items, g_new0 (Item, n_items + 1), g_array_new (FALSE, FALSE, sizeof (Arc)) };
  for (int i = 0; i < n_items; i++)
    cut->items[i].first_arc = RW_NONE;
  return cut;
}

void
rw_min_cut_free (RwMinCut *cut)
{
  if (cut == NULL)
    return;
  g_free (cut->items);
  g_array_unref (cut->arcs);
  g_free (cut);
}

void
rw_min_cut_favour (RwMinCut *cut, int item, double gain)
{
  cut->items[item].excess += gain;
}

void
rw_min_cut_bind (RwMinCut *cut, int a, int b, double cost)
{
  Arc arcs[] = { { b, cut->items[a].first_arc, cost }, { a, cut->items[b].first_arc, cost } };
  cut->items[a].first_arc = (int) cut->arcs->len;
  cut->items[b].first_arc = (int) cut->arcs->len + 1;
  g_array_append_vals (cut->arcs, arcs, 2);
}

/* Each item's height becomes its distance from one that can still drain. */
static void
measure_heights (RwMinCut *cut)
{
  g_autofree int *order = g_new (int, cut->n_items + 1);
  int count = 0;
  for (int i = 0; i < cut->n_items; i++)
    {
      cut->items[i].height = cut->items[i].excess < 0 ? 0 : UNREACHED;
      if (cut->items[i].excess < 0)
        order[count++] = i;
    }
  for (int rank = 0; rank < count; rank++)
    FOREACH_ARC (cut, order[rank], a)
      {
        Item *other = &cut->items[arc_at (cut, a)->to];
        if (other->height == UNREACHED && arc_at (cut, a ^ 1)->room > 0)
          {
            other->height = cut->items[order[rank]].height + 1;
            order[count++] = arc_at (cut, a)->to;
          }
      }
}

static void
enqueue (RwMinCut *cut, int index, GArray *queue)
{
  Item *item = &cut->items[index];
  if (item->excess > 0 && item->height != UNREACHED && !item->is_queued)
    {
      item->is_queued = TRUE;
      g_array_append_val (queue, index);
    }
}

static void
discharge (RwMinCut *cut, int index, GArray *queue)
{
  Item *item = &cut->items[index];
  int lowest = UNREACHED;
  item->is_queued = FALSE;
  if (item->height == UNREACHED)
    return;
  FOREACH_ARC (cut, index, a)
    {
      Arc *arc = arc_at (cut, a);
      Item *other = &cut->items[arc->to];
      if (arc->room > 0 && item->excess > 0 && other->height < item->height)
        {
          double flow = MIN (arc->room, item->excess);
          arc->room -= flow;
          arc_at (cut, a ^ 1)->room += flow;
          item->excess -= flow;
          other->excess += flow;
          enqueue (cut, arc->to, queue);
        }
      if (arc->room > 0)
        lowest = MIN (lowest, other->height);
    }
  if (item->excess > 0)
    item->height = lowest >= cut->n_items ? UNREACHED : lowest + 1;
  enqueue (cut, index, queue);
}

guint8 *
rw_min_cut_solve (RwMinCut *cut)
{
  g_autoptr (GArray) queue = rw_indices_new (), later = rw_indices_new ();
  measure_heights (cut);
  for (int i = 0; i < cut->n_items; i++)
    enqueue (cut, i, queue);
  for (gint64 work = 0; queue->len > 0;)
    {
      RW_FOREACH_INDEX (queue, item)
        discharge (cut, item, later);
      work += queue->len;
      g_array_set_size (queue, 0);
      GArray *emptied = queue;
      queue = later;
      later = emptied;
      if (work > cut->n_items / 2)
        {
          measure_heights (cut);
          work = 0;
        }
    }
  measure_heights (cut);
  guint8 *chosen = g_new (guint8, cut->n_items + 1);
  for (int i = 0; i < cut->n_items; i++)
    chosen[i] = cut->items[i].height == UNREACHED;
  return chosen;
}
