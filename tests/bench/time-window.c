/* Does what the window does around a drill through a mesh's top, and prints processor seconds as
 * JSON. Nothing goes to a GPU. */

#include "core/io/rw-io.h"
#include "core/ops/rw-operators.h"
#include "core/shapes/rw-landmarks.h"
#include "render/rw-pick.h"

#include <time.h>

#define N_ROUNDS 5
#define N_PICKS 10000

static double
lap (void)
{
  static clock_t last;
  clock_t start = last;
  last = clock ();
  return (double) (last - start) / CLOCKS_PER_SEC;
}

static RwEdit *
plan_drill (const RwModel *model, const char *at, const char *radius)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (rw_operator_find ("drill"));
  g_assert_true (rw_args_set (args, "at", at, &error)
                 && rw_args_set (args, "axis", "0,0,-1", &error)
                 && rw_args_set (args, "radius", radius, &error));
  RwEdit *edit = rw_operator_run (model, args, NULL, NULL, &error);
  g_assert_no_error (error);
  return edit;
}

static double
time_picks (const RwScene *scene)
{
  RwBox box = scene->bounds;
  lap ();
  for (int i = 0; i < N_PICKS; i++)
    {
      RwVec3 p = rw_lerp (box.low, box.high, (i + 0.5) / N_PICKS);
      RwHit hit;
      g_assert_true (
          rw_scene_pick (scene, (RwRay){ { p.x, p.y, box.high.z + 1 }, { 0, 0, -1 } }, &hit));
    }
  return lap () / N_PICKS;
}

/* The longest that recognition for snapping holds up other jobs. */
static double
time_gathering (const RwModel *model)
{
  g_autoptr (RwLandmarks) landmarks = rw_landmarks_begin (model);
  double longest = 0;
  lap ();
  for (gboolean is_done = FALSE; !is_done;)
    {
      is_done = rw_landmarks_gather (landmarks);
      longest = fmax (longest, lap ());
    }
  return longest;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = argc == 4 ? rw_model_open (argv[1], NULL, NULL, &error) : NULL;
  if (model == NULL)
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-window MESH X,Y,Z RADIUS");
      return 1;
    }
  const RwLook look = { .isolated_group = RW_NONE, .shows_signs = TRUE };
  lap ();
  g_autoptr (RwScene) first = rw_scene_new (model, &look);
  double whole = lap (), pick = time_picks (first), wait = time_gathering (model);

  g_autoptr (RwHistory) history = rw_history_new (model);
  rw_history_apply (history, plan_drill (model, argv[2], argv[3]), "Drill");
  double apply = INFINITY, scene = INFINITY;
  for (int round = 0; round < N_ROUNDS; round++)
    {
      rw_history_undo (history);
      lap ();
      rw_history_redo (history);
      apply = fmin (apply, lap ());
      g_autoptr (RwScene) next = rw_scene_follow (first, model, history, NULL, &look);
      scene = fmin (scene, lap ());
    }
  g_print ("{\"whole\": %g, \"pick\": %g, \"wait\": %g, \"apply\": %g, \"scene\": %g}\n", whole,
           pick, wait, apply, scene);
  return 0;
}
