#include "core/deform/rw-membrane.h"
#include "tests/support/rw-test-tools.h"

#define BALL 10.0
#define CAP 4.0

/* Sixteen wide around the origin, with shaken nodes. @grading crowds them towards the middle. */
static RwModel *
sheet_new (int n, int order, double grading)
{
  RwModel *model = rw_test_sheet_new (16, 16, n, n, order);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 *p = &model->mesh->xyz[node];
      *p = rw_sub (*p, rw_vec3 (8, 8, 0));
      if (order == 1 && fmax (fabs (p->x), fabs (p->y)) < 8 && rw_length (*p) > 0)
        *p = rw_add (*p, rw_reject (rw_test_random_point (2.0 / n), rw_vec3 (0, 0, 1)));
      *p = rw_scale (*p, 1 + grading * rw_length (*p));
    }
  return model;
}

static RwModel *
finish (RwModel *model)
{
  rw_model_finish (model);
  return model;
}

static double
ball_height (double distance)
{
  return sqrt (BALL * BALL - distance * distance);
}

/* A piece of a sphere whose cap is patched with a rough dent. */
static RwModel *
dented_dome_new (void)
{
  RwModel *model = sheet_new (32, 1, 0);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 *p = &model->mesh->xyz[node];
      *p = rw_scale (*p, 0.8);
      double distance = rw_length (*p);
      p->z = distance > 3.5 ? ball_height (distance) : ball_height (3.5) - 0.1 * (3.5 - distance);
    }
  return finish (model);
}

typedef struct
{
  double apex;
  double rim_gap; /* The most, under the sphere, of the outermost free nodes. */
  double gap;     /* The most anywhere. */
} Cap;

static Cap
relax_dome (const char *blend)
{
  g_autoptr (RwModel) model = dented_dome_new ();
  g_autofree char *words =
      g_strdup_printf ("deform at=0,0,9.02 radius=%g relax=true blend=%s", CAP, blend);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, words);
  Cap cap = { 0 };
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      double distance = hypot (p.x, p.y), gap = fabs (BALL - rw_length (p));
      if (distance > CAP)
        g_assert_cmpfloat (gap, <, 1e-12);
      cap.gap = fmax (cap.gap, gap);
      cap.rim_gap = distance > CAP - 0.4 ? fmax (cap.rim_gap, gap) : cap.rim_gap;
      cap.apex = distance < 0.3 ? p.z : cap.apex;
    }
  g_test_message ("%s: apex %g, gap %g, at the rim %g", blend, cap.apex, cap.gap, cap.rim_gap);
  return cap;
}

static void
test_caps_on_a_sphere (void)
{
  Cap flat = relax_dome ("flat"), tangent = relax_dome ("tangent"), even = relax_dome ("even"),
      curvature = relax_dome ("curvature");
  /* The rim is up to an element outside the radius. */
  g_assert_cmpfloat (flat.apex, <, ball_height (CAP));
  g_assert_cmpfloat (flat.apex, >, ball_height (CAP + 0.4));
  /* A flat cap leaves the sphere at 24 degrees, and a tangent one at none. */
  g_assert_cmpfloat (flat.rim_gap, >, 0.15);
  g_assert_cmpfloat (tangent.rim_gap, <, 0.1 * flat.rim_gap);
  g_assert_cmpfloat (even.gap, <, 0.1 * flat.gap);
  g_assert_cmpfloat (curvature.gap, <, MIN (tangent.gap, even.gap));
}

/* Green's functions of a clamped disc, for the second and third powers of the Laplacian. */
static double
pulled_share (RwObjective objective, double r)
{
  return objective == RW_OBJECTIVE_TANGENT ? 1 - r * r + 2 * r * r * log (r)
                                           : 1 - 4 * r * r + pow (r, 4) * (3 - 4 * log (r));
}

static void
test_pull_is_a_clamped_disc (gconstpointer data)
{
  RwObjective objective = GPOINTER_TO_INT (data);
  gboolean tangent = objective == RW_OBJECTIVE_TANGENT;
  g_autoptr (RwModel) model = finish (sheet_new (tangent ? 32 : 16, tangent ? 1 : 2, 0));
  g_autoptr (RwEdit) edit =
      rw_test_apply_tool (model, tangent ? "deform at=0,0,0 radius=6 move=0,0,1 blend=tangent"
                                         : "deform at=0,0,0 radius=6 move=0,0,1 blend=curvature");
  /* The clamp acts amid the two or three rings of blocked nodes, which are 0.5 apart. */
  double radius = tangent ? 6.25 : 6.5;
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      double r = CLAMP (hypot (p.x, p.y) / radius, 1e-9, 1);
      g_assert_cmpfloat_with_epsilon (p.z, pulled_share (objective, r), 0.025);
    }
}

/* All nodes within @radius of the z axis are free on @holds. */
static RwNetwork *
membrane_new (const RwFootings *footings, RwObjective objective, double radius,
              const RwHolds *holds)
{
  const RwMesh *mesh = rw_footings_mesh (footings);
  RwNetwork *network = rw_network_new (footings, objective);
  RW_FOREACH_NODE (mesh, node)
    if (hypot (mesh->xyz[node].x, mesh->xyz[node].y) < radius)
      rw_network_release (network, rw_network_add (network, node), holds);
  g_autofree guint8 *all = g_malloc (rw_footings_count_ids (footings));
  memset (all, TRUE, rw_footings_count_ids (footings));
  rw_membrane_span (network, all);
  return network;
}

static void
test_graded_mesh_stays_at_rest (void)
{
  g_autoptr (RwModel) model = sheet_new (12, 1, 1);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node].z = sin (model->mesh->xyz[node].x / 20) * 10;
  g_autoptr (RwFootings) footings = rw_footings_new (finish (model));
  for (RwObjective objective = 0; objective <= RW_OBJECTIVE_CURVATURE; objective++)
    {
      g_autoptr (RwNetwork) network = membrane_new (footings, objective, 30, &(RwHolds){ 0 });
      g_assert_cmpint (network->n_moving, >, 30);
      g_assert_true (rw_network_converge (network, 0, NULL));
      for (int knot = 0; knot < rw_network_count (network); knot++)
        g_assert_cmpfloat (rw_length (*rw_network_shift (network, knot)), ==, 0);
    }
}

static double
wave_distance (gconstpointer data G_GNUC_UNUSED, RwVec3 p, RwVec3 *normal)
{
  RwVec3 slope = rw_vec3 (-0.3 * cos (p.x), 0, 1);
  *normal = rw_unit (slope);
  return (p.z - 1 - 0.3 * sin (p.x)) / rw_length (slope);
}

/* At the least of the springs' energy, what force is left on a node is square to its surface. */
static void
test_nodes_settle_on_each_kind_of_surface (void)
{
  const RwSurface surfaces[] = {
    rw_surface_plane (rw_vec3 (0, 0, 1), rw_vec3 (1, 2, 9)),
    rw_surface_sphere (rw_vec3 (0, 0, -9), 10),
    rw_surface_cylinder (rw_vec3 (0, 0, -9), rw_vec3 (1, 1, 0), 10),
    { .kind = RW_SURFACE_FREEFORM, .distance = wave_distance },
  };
  g_autoptr (RwModel) model = finish (sheet_new (16, 1, 0));
  g_autoptr (RwFootings) footings = rw_footings_new (model);
  for (gsize i = 0; i < G_N_ELEMENTS (surfaces); i++)
    {
      RwHolds holds = { 1, { { .surface = &surfaces[i] } } };
      g_autoptr (RwNetwork) network = membrane_new (footings, RW_OBJECTIVE_FLAT, 4, &holds);
      g_assert_true (rw_network_converge (network, 1e-12, NULL));
      g_autofree RwVec3 *forces = g_new0 (RwVec3, rw_network_count (network));
      for (guint j = 0; j < 2 * network->springs->len; j++)
        {
          const RwSpring *spring = &g_array_index (network->springs, RwSpring, j / 2);
          int knot = spring->ends[j % 2], other = spring->ends[1 - j % 2];
          RwVec3 stretch =
              rw_sub (*rw_network_shift (network, knot), *rw_network_shift (network, other));
          forces[knot] = rw_add_scaled (forces[knot], stretch, spring->density);
        }
      for (int knot = 0; knot < network->n_moving; knot++)
        {
          RwVec3 normal;
          double gap =
              rw_surface_distance (&surfaces[i], rw_network_place (network, knot), &normal);
          g_assert_cmpfloat (fabs (gap), <, 1e-9);
          g_assert_cmpfloat (rw_length (rw_reject (forces[knot], normal)), <, 1e-3);
        }
    }
}

/* Two springs, from walls at 0 and 10, whose free ends at 2 and 5 must meet. */
static void
test_coincidence (void)
{
  const RwFreedom along_x = { 1, { { 1, 0, 0 } } };
  const RwKnot knots[] = {
    { .partner = 0 }, { .freedom = along_x, .partner = 1 }, { .partner = 1 }, { .partner = 3 }
  };
  const RwSpring springs[] = { { { 0, 1 }, 1 }, { { 2, 3 }, 2 } };
  RwVec3 moves[4] = { [2] = { 2 - 5, 0, 0 } };
  g_autoptr (RwForceDensity) network =
      rw_force_density_factor (knots, 4, springs, 2, RW_OBJECTIVE_FLAT, NULL);
  g_assert_true (rw_force_density_solve (network, moves, NULL));
  rw_test_assert_near (moves[1], rw_vec3 (2, 0, 0), 1e-12);
  rw_test_assert_near (moves[2], rw_vec3 (-1, 0, 0), 1e-12);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/objectives/caps-on-a-sphere", test_caps_on_a_sphere);
  g_test_add_data_func ("/objectives/pull/tangent", GINT_TO_POINTER (RW_OBJECTIVE_TANGENT),
                        test_pull_is_a_clamped_disc);
  g_test_add_data_func ("/objectives/pull/curvature", GINT_TO_POINTER (RW_OBJECTIVE_CURVATURE),
                        test_pull_is_a_clamped_disc);
  g_test_add_func ("/objectives/graded-mesh-stays-at-rest", test_graded_mesh_stays_at_rest);
  g_test_add_func ("/constraints/surfaces", test_nodes_settle_on_each_kind_of_surface);
  g_test_add_func ("/constraints/coincidence", test_coincidence);
  return g_test_run ();
}
