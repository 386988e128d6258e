#include "core/groups/rw-domain.h"
#include "tests/support/rw-test-models.h"

/* A group takes the nodes in some boxes. A node added at the centre of any edge, face or solid
 * must then join it just where that centre is in the boxes too. */

typedef struct
{
  const char *name;
  int size[3]; /* In unit bricks. */
  int n_boxes;
  RwBox boxes[4];
} Case;

/* clang-format off */
static const Case cases[] = {
  { "face",          { 4, 4, 4 }, 1, { { { 0, 0, 0 }, { 4, 4, 0 } } } },
  { "part-of-face",  { 4, 4, 4 }, 1, { { { 1, 1, 4 }, { 3, 2, 4 } } } },
  { "edge",          { 4, 4, 4 }, 1, { { { 0, 0, 0 }, { 4, 0, 0 } } } },
  { "inner-chain",   { 4, 4, 4 }, 1, { { { 1, 2, 2 }, { 3, 2, 2 } } } },
  { "lone-node",     { 4, 4, 4 }, 1, { { { 1, 1, 0 }, { 1, 1, 0 } } } },
  { "everything",    { 3, 3, 3 }, 1, { { { 0, 0, 0 }, { 3, 3, 3 } } } },
  { "half",          { 4, 4, 4 }, 1, { { { 0, 0, 0 }, { 2, 4, 4 } } } },
  { "layer",         { 4, 4, 4 }, 1, { { { 0, 0, 0 }, { 4, 4, 1 } } } },
  { "thin-plate",    { 5, 4, 1 }, 1, { { { 0, 0, 0 }, { 5, 4, 1 } } } },
  { "half-plate",    { 6, 4, 1 }, 1, { { { 0, 0, 0 }, { 3, 4, 1 } } } },
  { "plate-face",    { 6, 4, 1 }, 1, { { { 0, 0, 1 }, { 6, 4, 1 } } } },
  { "section",       { 4, 4, 4 }, 1, { { { 0, 2, 0 }, { 4, 2, 4 } } } },
  { "plate-section", { 6, 4, 1 }, 1, { { { 0, 2, 0 }, { 6, 2, 1 } } } },
  { "three-faces",   { 4, 4, 4 }, 3, { { { 0, 0, 0 }, { 0, 4, 4 } }, { { 0, 0, 0 }, { 4, 0, 4 } }, { { 0, 0, 4 }, { 4, 4, 4 } } } },
  { "coarse-faces",  { 2, 2, 2 }, 3, { { { 0, 0, 0 }, { 0, 2, 2 } }, { { 0, 0, 0 }, { 2, 0, 2 } }, { { 0, 0, 2 }, { 2, 2, 2 } } } },
  { "face-and-section", { 4, 4, 4 }, 2, { { { 2, 0, 0 }, { 2, 4, 4 } }, { { 0, 0, 0 }, { 4, 4, 0 } } } },
  { "face-and-chain", { 6, 4, 4 }, 2, { { { 0, 0, 0 }, { 0, 4, 4 } }, { { 2, 2, 4 }, { 6, 2, 4 } } } },
  { "block-and-faces", { 8, 8, 8 }, 3, { { { 2, 2, 2 }, { 4, 4, 4 } }, { { 0, 0, 0 }, { 0, 8, 8 } }, { { 0, 0, 8 }, { 8, 8, 8 } } } },
  { "sheet-area",    { 6, 6, 0 }, 1, { { { 1, 1, 0 }, { 4, 3, 0 } } } },
  { "sheet-edge",    { 6, 6, 0 }, 1, { { { 0, 6, 0 }, { 6, 6, 0 } } } },
};
/* clang-format on */

static gboolean
is_inside (const Case *region, RwVec3 p)
{
  for (int i = 0; i < region->n_boxes; i++)
    {
      RwBox grown = region->boxes[i];
      rw_box_add (&grown, p);
      if (rw_box_diagonal (grown) < rw_box_diagonal (region->boxes[i]) + 1e-9)
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_lattice_point (RwVec3 p)
{
  return fabs (remainder (p.x, 1)) + fabs (remainder (p.y, 1)) + fabs (remainder (p.z, 1)) < 1e-9;
}

/* Without mid-side nodes to say otherwise, a group on two faces holds the corner of a third. */
static gboolean
spans_skin (const Case *region, const RwMesh *mesh, const RwIndex *corners, int n, RwVec3 centre)
{
  for (int i = 0; i < n; i++)
    if (!is_inside (region, mesh->xyz[corners[i]]))
      return FALSE;
  for (int axis = 0; axis < 3 && region->size[axis] > 0; axis++)
    if (fabs (remainder (rw_component (centre, axis), region->size[axis])) < 1e-9)
      return TRUE;
  return FALSE;
}

/* Of one material. The group is the model's last. */
static RwModel *
model_new (const Case *region, int order, gboolean corners_only)
{
  const int *n = region->size;
  RwModel *model = n[2] > 0 ? rw_test_box_new (rw_vec3 (n[0], n[1], n[2]), n[0], n[1], n[2], order)
                            : rw_test_sheet_new (n[0], n[1], n[0], n[1], order);
  int group = rw_groups_add (model->groups, "SET", RW_GROUP_NODES, 0);
  RwMesh *mesh = model->mesh;
  RW_FOREACH_CELL (mesh, cell)
    mesh->cells[cell].label = 0;
  RW_FOREACH_NODE (mesh, node)
    if (is_inside (region, mesh->xyz[node])
        && (!corners_only || is_lattice_point (mesh->xyz[node])))
      mesh->nodes[node].label = rw_label_with (model->groups, mesh->nodes[node].label, group);
  return model;
}

static gboolean
has_set (const RwModel *model, RwLabel label)
{
  return rw_label_has (model->groups, label, rw_groups_count (model->groups) - 1);
}

/* Compares with the boxes, and returns how many are covered. */
static int
check_all (const Case *region, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (RwDomains) domains = rw_domains_new (mesh, model->groups);
  gboolean lists_middles =
      mesh->cells[0].n_nodes > 4 && !has_set (model, rw_domains_corner_only (domains));
  int n_covered = 0;
  RW_FOREACH_CELL (mesh, cell)
    for (int subset = 3; subset < 1 << rw_mesh_cell_shape (mesh, cell)->n_corners; subset++)
      {
        RwIndex corners[4];
        RwVec3 centre = { 0 };
        int n = 0;
        for (int i = 0; i < 4; i++)
          if (subset >> i & 1)
            {
              corners[n] = rw_mesh_cell_nodes (mesh, cell)[i];
              centre = rw_lerp (centre, mesh->xyz[corners[n]], 1.0 / (n + 1));
              n++;
            }
        if (n < 2)
          continue;
        gboolean covered = has_set (model, rw_domains_cover (domains, corners, n, n - 1));
        if (region != NULL
            && covered
                   != (is_inside (region, centre)
                       || (!lists_middles && spans_skin (region, mesh, corners, n, centre))))
          g_error ("Wrong for the %d corners around %g, %g, %g", n, centre.x, centre.y, centre.z);
        n_covered += covered;
      }
  return n_covered;
}

static void
test_region (gconstpointer region)
{
  for (int variant = 0; variant < 3; variant++)
    {
      g_autoptr (RwModel) model = model_new (region, variant == 0 ? 1 : 2, variant == 2);
      check_all (region, model);
    }
}

static void
test_corner_only (void)
{
  for (int order = 1; order <= 2; order++)
    for (gboolean corners_only = FALSE; corners_only <= TRUE; corners_only++)
      {
        g_autoptr (RwModel) model = model_new (&cases[0], order, corners_only);
        g_autoptr (RwDomains) domains = rw_domains_new (model->mesh, model->groups);
        g_assert_cmpint (has_set (model, rw_domains_corner_only (domains)), ==,
                         order == 2 && corners_only);
      }
}

static void
test_pinned (void)
{
  g_autoptr (RwModel) model = model_new (&cases[0], 1, FALSE);
  g_assert_cmpint (check_all (NULL, model), >, 0);
  rw_groups_get (model->groups, rw_test_group (model, "SET"))->pinned = TRUE;
  g_assert_cmpint (check_all (NULL, model), ==, 0);
}

static void
test_lone_pair (void)
{
  const Case pair = { "", { 4, 4, 4 }, 1, { { { 1, 0, 0 }, { 2, 0, 0 } } } };
  g_autoptr (RwModel) linear = model_new (&pair, 1, FALSE);
  g_assert_cmpint (check_all (NULL, linear), ==, 0);
  /* With its mid-side node, it is an edge. */
  g_autoptr (RwModel) quadratic = model_new (&pair, 2, FALSE);
  g_assert_cmpint (check_all (&pair, quadratic), >, 0);
}

/* Only the mid-side nodes tell the two faces of a thin plate from its volume. */
static void
test_both_faces_of_plate (void)
{
  const Case faces = {
    "", { 4, 4, 1 }, 2, { { { 0, 0, 0 }, { 4, 4, 0 } }, { { 0, 0, 1 }, { 4, 4, 1 } } }
  };
  g_autoptr (RwModel) model = model_new (&faces, 2, FALSE);
  g_assert_cmpint (check_all (&faces, model), >, 0);
}

/* Where two faces of the group meet, they hold a corner of each cross-section. */
static void
test_border (void)
{
  const Case faces = {
    "", { 4, 4, 4 }, 2, { { { 0, 0, 0 }, { 4, 0, 4 } }, { { 0, 0, 4 }, { 4, 4, 4 } } }
  };
  g_autoptr (RwModel) model = model_new (&faces, 1, FALSE);
  const RwIndex corner[3] = { 2 + 25 * 3, 2 + 25 * 4, 2 + 5 + 25 * 4 };
  RwSide sides[2];
  g_assert_cmpint (rw_mesh_find_sides (model->mesh, corner, 3, sides, 2), ==, 2);
  for (gboolean is_border = FALSE; is_border <= TRUE; is_border++)
    {
      if (is_border)
        model->mesh->cells[sides[0].cell].label =
            rw_label_with (model->groups, 0, rw_test_group (model, "LEFT"));
      g_autoptr (RwDomains) domains = rw_domains_new (model->mesh, model->groups);
      g_assert_cmpint (has_set (model, rw_domains_cover (domains, corner, 3, 2)), ==, is_border);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/domain/region/", cases[i].name, NULL);
      g_test_add_data_func (path, &cases[i], test_region);
    }
  g_test_add_func ("/domain/corner-only", test_corner_only);
  g_test_add_func ("/domain/border", test_border);
  g_test_add_func ("/domain/pinned", test_pinned);
  g_test_add_func ("/domain/lone-pair", test_lone_pair);
  g_test_add_func ("/domain/both-faces-of-plate", test_both_faces_of_plate);
  return g_test_run ();
}
