#include "core/base/rw-helper.h"

#include "core/base/rw-error.h"
#include "core/base/rw-helper-places.h"

#include <dlfcn.h>
#include <errno.h>
#include <gio/gio.h>
#include <limits.h>
#include <sys/mman.h>
#include <unistd.h>

/* An installed tree may have been moved, so its prefix is taken from the place of this code: in
 * the program, or in the shared library. NULL where that is in no such tree. */
static char *
find_in_own_tree (const char *file, const char *own_folder, const RwHelper *helper)
{
  g_autofree char *folder = file != NULL ? g_path_get_dirname (file) : NULL;
  if (folder == NULL || !g_str_has_suffix (folder, own_folder))
    return NULL;
  folder[strlen (folder) - strlen (own_folder)] = '\0';
  return g_strconcat (folder, RW_HELPER_FOLDER "/", helper->program, NULL);
}

static char *library_path;

/* At once, since the loader's name for the library may be relative to the working directory. */
__attribute__ ((constructor)) static void
note_library_path (void)
{
  static char path[PATH_MAX];
  Dl_info module;
  if (dladdr (&library_path, &module) != 0)
    library_path = realpath (module.dli_fname, path);
}

/* Beside the program, in the build that the program belongs to, or where it is installed. */
static char *
find_program (const RwHelper *helper)
{
  g_autofree char *self = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = self != NULL ? g_path_get_dirname (self) : NULL;
  char *places[] = {
    folder != NULL ? g_build_filename (folder, helper->program, NULL) : NULL,
    find_in_own_tree (library_path, RW_LIB_FOLDER, helper),
    find_in_own_tree (self, RW_BIN_FOLDER, helper),
    self != NULL && g_str_has_prefix (self, RW_BUILD_DIR "/")
        ? g_build_filename (RW_BUILD_DIR, helper->folder, helper->program, NULL)
        : NULL,
  };
  char *found = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    if (found == NULL && places[i] != NULL && g_file_test (places[i], G_FILE_TEST_IS_EXECUTABLE))
      found = places[i];
    else
      g_free (places[i]);
  return found != NULL ? found : g_build_filename (RW_LIBEXEC_DIR, helper->program, NULL);
}

/* A file in memory, as writing to the pipe of a crashed helper would raise SIGPIPE. */
static int
open_input (const RwHelper *helper, GBytes *input, GError **error)
{
  gsize size = 0, done = 0;
  const char *data = input != NULL ? g_bytes_get_data (input, &size) : NULL;
  int file = memfd_create (helper->program, MFD_CLOEXEC);
  for (gssize n;
       file >= 0 && done < size && (n = pwrite (file, data + done, size - done, (off_t) done)) > 0;)
    done += n;
  if (file >= 0 && done == size)
    return file;
  rw_fail (error, RW_ERROR_FAILED, "Cannot hand %s its input: %s", helper->title,
           g_strerror (errno));
  if (file >= 0)
    close (file);
  return -1;
}

static GSubprocess *
start (const RwHelper *helper, const char *const *arguments, GBytes *input, GError **error)
{
  int file = open_input (helper, input, error);
  if (file < 0)
    return NULL;
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_take_stdin_fd (launcher, file);

  g_autofree char *path = find_program (helper);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_strv_builder_add (builder, path);
  if (arguments != NULL)
    g_strv_builder_addv (builder, (const char **) arguments);
  g_auto (GStrv) words = g_strv_builder_end (builder);
  g_autoptr (GError) failure = NULL;
  GSubprocess *process =
      g_subprocess_launcher_spawnv (launcher, (const char *const *) words, &failure);
  if (process == NULL)
    rw_fail (error, RW_ERROR_FAILED, "Cannot start %s: %s", helper->title, failure->message);
  return process;
}

static void
keep_result (GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

static gboolean
stop_helper (gpointer helper)
{
  g_subprocess_force_exit (helper);
  return G_SOURCE_REMOVE;
}

static gboolean
stop_cancelled_helper (GCancellable *cancellable G_GNUC_UNUSED, gpointer helper)
{
  return stop_helper (helper);
}

static void
watch (GSource *source, GSourceFunc callback, GSubprocess *helper, GMainContext *context)
{
  g_source_set_callback (source, callback, helper, NULL);
  g_source_attach (source, context);
  g_source_unref (source);
}

/* Returns only once the process has ended, by itself or by force. */
static gboolean
await_output (GSubprocess *process, guint milliseconds, GCancellable *cancellable, GBytes **output,
              GError **error)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GAsyncResult) result = NULL;
  watch (g_timeout_source_new (milliseconds), stop_helper, process, context);
  if (cancellable != NULL)
    watch (g_cancellable_source_new (cancellable), G_SOURCE_FUNC (stop_cancelled_helper), process,
           context);
  g_main_context_push_thread_default (context);
  g_subprocess_communicate_async (process, NULL, NULL, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (context, TRUE);
  g_main_context_pop_thread_default (context);
  return g_subprocess_communicate_finish (process, result, output, NULL, error)
         && !g_cancellable_set_error_if_cancelled (cancellable, error);
}

gboolean
rw_helper_run (const RwHelper *helper, const char *const *arguments, GBytes *input, double seconds,
               const RwTask *task, RwHelperReply *reply, GError **error)
{
  g_autoptr (GSubprocess) process = start (helper, arguments, input, error);
  guint milliseconds = (guint) CLAMP (seconds * 1000, 0, G_MAXINT);
  gint64 deadline = g_get_monotonic_time () + milliseconds * G_TIME_SPAN_MILLISECOND;
  if (process == NULL
      || !await_output (process, milliseconds, task != NULL ? task->cancellable : NULL,
                        &reply->output, error))
    return FALSE;
  if (g_subprocess_get_if_exited (process))
    reply->status = g_subprocess_get_exit_status (process);
  else if (g_get_monotonic_time () < deadline)
    reply->signal = g_subprocess_get_term_sig (process);
  else
    return rw_fail (error, RW_ERROR_FAILED, "%s did not finish within %g s", helper->title,
                    seconds);
  return TRUE;
}

void
rw_helper_reply_clear (RwHelperReply *reply)
{
  g_clear_pointer (&reply->output, g_bytes_unref);
}
