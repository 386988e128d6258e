#include "core/remesh/rw-tetgen.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"
#include "core/remesh/rw-helper-places.h"
#include "core/remesh/rw-tetgen-protocol.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#define HELPER_NAME "rework-tetgen"

/* TetGen's tolerances suit a surface of unit size at the origin. */
typedef struct
{
  RwVec3 centre;
  double size;
} Frame;

static RwVec3
to_frame (Frame frame, RwVec3 p)
{
  return rw_scale (rw_sub (p, frame.centre), 1 / frame.size);
}

static char *
find_helper (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  if (program != NULL)
    {
      g_autofree char *folder = g_path_get_dirname (program);
      g_autofree char *beside = g_build_filename (folder, HELPER_NAME, NULL);
      if (g_file_test (beside, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer (&beside);
      if (g_str_has_prefix (program, RW_BUILD_DIR "/"))
        return g_strdup (RW_BUILD_DIR "/core/remesh/" HELPER_NAME);
    }
  return g_strdup (RW_LIBEXEC_DIR "/" HELPER_NAME);
}

/* A file in memory, as writing to the pipe of a crashed helper would raise SIGPIPE. */
static int
write_request (const GArray *points, Frame frame, const int *triangles, int n_triangles,
               GError **error)
{
  RwTetgenHeader header = { (int) points->len, n_triangles };
  g_autoptr (GByteArray) request = g_byte_array_new ();
  g_byte_array_append (request, (const guint8 *) &header, sizeof header);
  for (guint i = 0; i < points->len; i++)
    {
      RwVec3 p = to_frame (frame, g_array_index (points, RwVec3, i));
      g_byte_array_append (request, (const guint8 *) &p, sizeof p);
    }
  g_byte_array_append (request, (const guint8 *) triangles, 3 * sizeof (int) * n_triangles);

  int file = memfd_create (HELPER_NAME, MFD_CLOEXEC);
  if (file >= 0 && pwrite (file, request->data, request->len, 0) == (gssize) request->len)
    return file;
  rw_fail (error, RW_ERROR_FAILED, "Cannot hand the surface to TetGen: %s", g_strerror (errno));
  if (file >= 0)
    close (file);
  return -1;
}

static gboolean
check_exit (GSubprocess *helper, GError **error)
{
  if (!g_subprocess_get_if_exited (helper))
    return rw_fail (error, RW_ERROR_FAILED, "TetGen crashed (%s); the surface may cross itself",
                    g_strsignal (g_subprocess_get_term_sig (helper)));
  switch (g_subprocess_get_exit_status (helper))
    {
    case 0:
      return TRUE;
    case RW_TETGEN_OUT_OF_MEMORY:
      return rw_fail (error, RW_ERROR_LIMIT, "TetGen ran out of memory");
    case RW_TETGEN_SELF_INTERSECTION:
      return rw_fail (error, RW_ERROR_FAILED, "The surface to fill crosses itself");
    case RW_TETGEN_TINY_FEATURE:
    case RW_TETGEN_CLOSE_FACETS:
      return rw_fail (error, RW_ERROR_FAILED, "The surface to fill nearly touches itself");
    default:
      return rw_fail (error, RW_ERROR_FAILED, "TetGen failed with status %d",
                      g_subprocess_get_exit_status (helper));
    }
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

/* Returns only once the helper has ended, by itself or by force. */
static GBytes *
await_reply (GSubprocess *helper, double seconds, const RwTask *task, GError **error)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GAsyncResult) result = NULL;
  guint milliseconds = (guint) CLAMP (seconds * 1000, 0, G_MAXINT);
  gint64 deadline = g_get_monotonic_time () + milliseconds * G_TIME_SPAN_MILLISECOND;
  watch (g_timeout_source_new (milliseconds), stop_helper, helper, context);
  if (task != NULL && task->cancellable != NULL)
    watch (g_cancellable_source_new (task->cancellable), G_SOURCE_FUNC (stop_cancelled_helper),
           helper, context);
  g_main_context_push_thread_default (context);
  g_subprocess_communicate_async (helper, NULL, NULL, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (context, TRUE);
  g_main_context_pop_thread_default (context);

  g_autoptr (GBytes) reply = NULL;
  if (!g_subprocess_communicate_finish (helper, result, &reply, NULL, error)
      || (task != NULL && g_cancellable_set_error_if_cancelled (task->cancellable, error)))
    return NULL;
  if (g_subprocess_get_if_signaled (helper) && g_get_monotonic_time () >= deadline)
    {
      rw_fail (error, RW_ERROR_FAILED, "TetGen did not finish within %g s", seconds);
      return NULL;
    }
  return check_exit (helper, error) ? g_steal_pointer (&reply) : NULL;
}

/* Takes the file @request. */
static GBytes *
run_helper (int request, double seconds, const RwTask *task, GError **error)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_take_stdin_fd (launcher, request);
  g_autofree char *path = find_helper ();
  g_autoptr (GError) failure = NULL;
  g_autoptr (GSubprocess) helper = g_subprocess_launcher_spawn (launcher, &failure, path, NULL);
  if (helper == NULL)
    {
      rw_fail (error, RW_ERROR_FAILED, "Cannot start TetGen: %s", failure->message);
      return NULL;
    }
  return await_reply (helper, seconds, task, error);
}

/* NULL where the reply is malformed or the given points are not as they were. */
static RwMesh *
read_filling (GBytes *reply, const GArray *points, Frame frame)
{
  gsize size;
  const RwTetgenHeader *header = g_bytes_get_data (reply, &size);
  if (size < sizeof *header || header->n_points < (int) points->len || header->n_cells < 0
      || size
             != sizeof *header + header->n_points * sizeof (RwVec3)
                    + 4 * sizeof (int) * header->n_cells)
    return NULL;

  g_autoptr (RwMesh) filling = rw_mesh_new ();
  const RwVec3 *places = (const RwVec3 *) (header + 1);
  for (int i = 0; i < header->n_points; i++)
    {
      gboolean given = i < (int) points->len;
      RwVec3 p = given ? g_array_index (points, RwVec3, i)
                       : rw_add_scaled (frame.centre, places[i], frame.size);
      if (given && !rw_equal (places[i], to_frame (frame, p)))
        return NULL;
      rw_mesh_add_node (filling, p, i + 1, 0);
    }
  const int *corners = (const int *) (places + header->n_points);
  for (int i = 0; i < header->n_cells; i++, corners += 4)
    {
      for (int j = 0; j < 4; j++)
        if (corners[j] < 0 || corners[j] >= header->n_points)
          return NULL;
      rw_mesh_add_cell (filling, (RwCell){ .kind = RW_CELL_TET4, .number = i + 1 }, corners);
    }
  rw_mesh_build_adjacency (filling);
  return g_steal_pointer (&filling);
}

static gboolean
has_boundary (const RwMesh *filling, const int *triangles, int n_triangles)
{
  g_autofree guint8 *given_sides = g_new0 (guint8, filling->n_cells + 1);
  for (int i = 0; i < n_triangles; i++, triangles += 3)
    {
      RwSide side;
      if (rw_mesh_find_sides (filling, triangles, 3, &side, 1) == 0)
        return FALSE;
      given_sides[side.cell] |= 1 << side.side;
    }
  RW_FOREACH_CELL (filling, cell)
    for (int side = 0; side < 4; side++)
      {
        RwIndex face[RW_MAX_SIDE_NODES];
        rw_mesh_side (filling, cell, side, face);
        if (!(given_sides[cell] >> side & 1) && rw_mesh_find_sides (filling, face, 3, NULL, 0) != 2)
          return FALSE;
      }
  return TRUE;
}

static gboolean
check_filling (const RwMesh *filling, int n_points, const int *triangles, int n_triangles,
               GError **error)
{
  if (filling == NULL || !has_boundary (filling, triangles, n_triangles))
    return rw_fail (error, RW_ERROR_FAILED,
                    "TetGen did not keep the surface, which may be open or cross itself");
  for (int i = 0; i < n_points; i++)
    if (rw_mesh_star (filling, i)->count == 0)
      return rw_fail (error, RW_ERROR_FAILED,
                      "A point to keep is outside the surface or on another point");
  RW_FOREACH_CELL (filling, cell)
    {
      RwVec3 p[4];
      rw_mesh_cell_points (filling, cell, p);
      if (!(rw_tet_volume (p[0], p[1], p[2], p[3]) > 0))
        return rw_fail (error, RW_ERROR_FAILED, "TetGen left a flat tetrahedron");
    }
  return TRUE;
}

GArray *
rw_tetgen_fill (GArray *points, const int *triangles, int n_triangles, double seconds,
                const RwTask *task, GError **error)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < points->len; i++)
    rw_box_add (&box, g_array_index (points, RwVec3, i));
  if (points->len < 4 || n_triangles < 4 || !isnormal (rw_box_diagonal (box)))
    {
      rw_fail (error, RW_ERROR_FAILED, "The surface to fill encloses nothing");
      return NULL;
    }
  /* A power of two scales without rounding. */
  Frame frame = { rw_box_centre (box), ldexp (1, ilogb (rw_box_diagonal (box))) };

  int request = write_request (points, frame, triangles, n_triangles, error);
  g_autoptr (GBytes) reply = request >= 0 ? run_helper (request, seconds, task, error) : NULL;
  if (reply == NULL)
    return NULL;
  g_autoptr (RwMesh) filling = read_filling (reply, points, frame);
  if (!check_filling (filling, (int) points->len, triangles, n_triangles, error))
    return NULL;

  g_array_append_vals (points, filling->xyz + points->len, filling->n_nodes - points->len);
  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (int)), filling->cell_nodes,
                              filling->n_cell_nodes);
}
