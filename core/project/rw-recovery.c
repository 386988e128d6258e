#include "core/project/rw-recovery.h"

#include "core/io/rw-output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define WORK_NAME "work." RW_PROJECT_EXTENSION
#define ORIGIN_NAME "origin"
#define LOCK_NAME "lock"

struct RwRecovery
{
  char *folder, *path, *origin;
  int lock; /* -1 while there is no folder. The system frees it, however the process ends. */
  gint64 time;
};

static RwRecovery *
recovery_in (const char *root, const char *name)
{
  RwRecovery *recovery = g_new0 (RwRecovery, 1);
  recovery->folder = g_build_filename (root, name, NULL);
  recovery->path = g_build_filename (recovery->folder, WORK_NAME, NULL);
  recovery->lock = -1;
  return recovery;
}

RwRecovery *
rw_recovery_new (const char *root)
{
  g_autofree char *name = g_uuid_string_random ();
  return recovery_in (root, name);
}

void
rw_recovery_free (RwRecovery *recovery)
{
  if (recovery->lock >= 0)
    close (recovery->lock);
  g_free (recovery->folder);
  g_free (recovery->path);
  g_free (recovery->origin);
  g_free (recovery);
}

/* Some network file systems have no locks, which is no reason to keep no work. */
static gboolean
lock (RwRecovery *recovery, int flags)
{
  g_autofree char *path = g_build_filename (recovery->folder, LOCK_NAME, NULL);
  recovery->lock = g_open (path, O_RDWR | O_CLOEXEC | flags, 0600);
  return recovery->lock >= 0
         && (flock (recovery->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK);
}

static RwRecovery *
claim_one (const char *root, const char *name)
{
  g_autoptr (RwRecovery) recovery = recovery_in (root, name);
  GStatBuf status;
  if (!g_uuid_string_is_valid (name) || g_stat (recovery->path, &status) != 0
      || !lock (recovery, 0))
    return NULL;
  recovery->time = status.st_mtime;
  g_autofree char *note = g_build_filename (recovery->folder, ORIGIN_NAME, NULL);
  if (g_file_get_contents (note, &recovery->origin, NULL, NULL) && recovery->origin[0] == '\0')
    g_clear_pointer (&recovery->origin, g_free);
  return g_steal_pointer (&recovery);
}

RwRecovery *
rw_recovery_claim (const char *root, const char *origin)
{
  g_autoptr (GDir) listing = g_dir_open (root, 0, NULL);
  RwRecovery *newest = NULL;
  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autoptr (RwRecovery) found = claim_one (root, name);
      if (found == NULL || (origin != NULL && g_strcmp0 (found->origin, origin) != 0)
          || (newest != NULL && found->time <= newest->time))
        continue;
      g_clear_pointer (&newest, rw_recovery_free);
      newest = g_steal_pointer (&found);
    }
  return newest;
}

gboolean
rw_recovery_save (RwRecovery *recovery, RwProject *project, const char *origin, const RwTask *task,
                  GError **error)
{
  if (recovery->lock < 0
      && (g_mkdir_with_parents (recovery->folder, 0700) != 0 || !lock (recovery, O_CREAT)))
    return rw_fail (error, RW_ERROR_BAD_FILE, "Cannot write in %s: %s", recovery->folder,
                    g_strerror (errno));
  g_autofree char *path = g_build_filename (recovery->folder, ORIGIN_NAME, NULL);
  g_autoptr (RwOutput) note = rw_output_open (path, NULL, error);
  if (note == NULL)
    return FALSE;
  rw_output_text (note, origin != NULL ? origin : "");
  return rw_project_save (project, recovery->path, task, error) && rw_output_commit (note, error);
}

void
rw_recovery_discard (RwRecovery *recovery)
{
  if (recovery->lock < 0)
    return;
  g_autoptr (GDir) listing = g_dir_open (recovery->folder, 0, NULL);
  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *path = g_build_filename (recovery->folder, name, NULL);
      g_unlink (path);
    }
  close (g_steal_fd (&recovery->lock));
  g_rmdir (recovery->folder);
}

const char *
rw_recovery_get_path (const RwRecovery *recovery)
{
  return recovery->path;
}

const char *
rw_recovery_get_origin (const RwRecovery *recovery)
{
  return recovery->origin;
}

GDateTime *
rw_recovery_dup_time (const RwRecovery *recovery)
{
  return g_date_time_new_from_unix_local (recovery->time);
}
