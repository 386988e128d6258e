#include "core/base/rw-memory.h"

#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_SIZE ((gsize) 2 << 20)

gpointer
rw_advise_large (gpointer memory, gsize size)
{
  /* From the start of its page, so that the allocator's mapping stays whole and can still grow in
   * place. */
  gsize lead =
      size >= HUGE_PAGE_SIZE ? GPOINTER_TO_SIZE (memory) % (gsize) sysconf (_SC_PAGESIZE) : 0;
  if (size >= HUGE_PAGE_SIZE)
    madvise ((char *) memory - lead, size + lead, MADV_HUGEPAGE);
  return memory;
}
