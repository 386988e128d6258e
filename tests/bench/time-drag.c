/* Drags the top of a mesh, and prints processor seconds as JSON: those of the drag's start, of its
 * median frame, and of factoring and solving the same equations from scratch. */

#include "core/deform/rw-deformation.h"
#include "core/io/rw-io.h"

#include <time.h>

#define N_FRAMES 21

static double
now (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static double
time_frames (RwDrag *drag, RwDrive drive)
{
  double times[N_FRAMES];
  for (int i = 0; i < N_FRAMES; i++)
    {
      drive.offset = 0.1 * (i + 1);
      double start = now ();
      g_assert_nonnull (rw_drag_frame (drag, &drive, NULL));
      times[i] = now () - start;
    }
  qsort (times, N_FRAMES, sizeof (double), compare_times);
  return times[N_FRAMES / 2];
}

/* Finding the shapes and the springs is not counted. */
static double
time_scratch (const RwModel *model, const RwDrive *drive, int n_free)
{
  g_autoptr (RwFootings) footings = rw_footings_new (model);
  RwLead *lead = rw_face_lead_new (footings, rw_footings_pick (footings, drive->at), drive);
  g_autoptr (RwNetwork) following =
      rw_following_new (lead->network, &(RwReach){ .depth = INFINITY, .most_nodes = n_free });
  double start = now ();
  lead->impose (lead, drive);
  g_assert_true (rw_network_step (lead->network, NULL));
  rw_following_take_lead (following, lead->network);
  g_assert_true (rw_network_step (following, NULL));
  double seconds = now () - start;
  lead->free (lead);
  return seconds;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = argc == 2 ? rw_model_open (argv[1], NULL, NULL, &error) : NULL;
  if (model == NULL)
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-drag MESH");
      return 1;
    }
  RwBox bounds = rw_mesh_bounds (model->mesh);
  RwDrive drive = { .kind = RW_DRIVE_FACE, .at = rw_box_centre (bounds), .offset = 1 };
  drive.at.z = bounds.high.z;

  double start = now ();
  g_autoptr (RwDrag) drag = rw_drag_new (model, &drive, NULL, &error);
  g_assert_no_error (error);
  start = now () - start;
  int n_free = rw_drag_count_free (drag);
  g_print ("{\"free\": %d, \"start\": %g, \"frame\": %g, \"scratch\": %g}\n", n_free, start,
           time_frames (drag, drive), time_scratch (model, &drive, n_free));
  return 0;
}
