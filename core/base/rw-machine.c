#include "core/base/rw-machine.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>

#define KIB 1024.0

int
rw_machine_threads (void)
{
  cpu_set_t allowed;
  int count = sched_getaffinity (0, sizeof allowed, &allowed) == 0 ? CPU_COUNT (&allowed) : 1;
  const char *text = g_getenv ("OMP_NUM_THREADS");
  gint64 asked = text != NULL ? g_ascii_strtoll (text, NULL, 10) : 0;
  return asked > 0 ? (int) MIN (asked, count) : count;
}

/* The number after @key in a file of the kernel; NAN where there is none. */
static double
read_figure (const char *folder, const char *name, const char *key)
{
  g_autofree char *path = g_build_filename (folder, name, NULL), *text = NULL;
  const char *found = g_file_get_contents (path, &text, NULL, NULL) ? strstr (text, key) : NULL;
  if (found == NULL)
    return NAN;
  char *end;
  double figure = g_ascii_strtod (found + strlen (key), &end);
  return end > found + strlen (key) ? figure : NAN;
}

/* A batch system sets its limit on any group above the process's own. Cached files give way. */
static double
find_room_in_control_groups (void)
{
  g_autofree char *text = NULL;
  char *line =
      g_file_get_contents ("/proc/self/cgroup", &text, NULL, NULL) ? strstr (text, "0::/") : NULL;
  if (line == NULL)
    return INFINITY;
  line[strcspn (line, "\n")] = '\0';
  double room = INFINITY;
  for (char *path = line + strlen ("0::"), *end = path + strlen (path); end != NULL;
       end = strrchr (path, '/'))
    {
      *end = '\0';
      g_autofree char *folder = g_strconcat ("/sys/fs/cgroup", path, NULL);
      room = fmin (room, read_figure (folder, "memory.max", "")
                             - read_figure (folder, "memory.stat", "anon "));
    }
  return room;
}

double
rw_machine_free_memory (void)
{
  double room = fmin (find_room_in_control_groups (),
                      KIB * read_figure ("/proc", "meminfo", "MemAvailable:"));
  struct rlimit limit;
  if (getrlimit (RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    room = fmin (room,
                 (double) limit.rlim_cur - KIB * read_figure ("/proc/self", "status", "VmSize:"));
  return fmax (room, 0);
}
