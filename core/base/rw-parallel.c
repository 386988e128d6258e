#include "core/base/rw-parallel.h"

typedef struct
{
  int count, next;
  void (*work) (int item, gpointer data);
  gpointer data;
} Queue;

static gpointer
drain (gpointer data)
{
  Queue *queue = data;
  for (int item; (item = g_atomic_int_add (&queue->next, 1)) < queue->count;)
    queue->work (item, queue->data);
  return NULL;
}

void
rw_parallel_for (int count, int n_threads, void (*work) (int item, gpointer data), gpointer data)
{
  Queue queue = { count, 0, work, data };
  g_autoptr (GPtrArray) threads = g_ptr_array_new ();
  int wanted = n_threads > 0 ? n_threads : (int) g_get_num_processors ();
  for (int i = 1; i < MIN (wanted, count); i++)
    {
      GThread *thread = g_thread_try_new ("worker", drain, &queue, NULL);
      if (thread != NULL)
        g_ptr_array_add (threads, thread);
    }
  drain (&queue);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join (g_ptr_array_index (threads, i));
}
