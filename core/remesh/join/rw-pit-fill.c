#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"
#include "core/remesh/join/rw-pit-private.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-tetgen.h"
#include "core/remesh/rw-topology.h"

#define TETGEN_SECONDS 120

/* An inner vertex is used again if it is this many of its sizes from every triangle. */
#define CLEARANCE 0.35

/* What TetGen is given, and what it makes of that. */
typedef struct
{
  GArray *vertices;  /* int, by point. */
  GArray *points;    /* RwVec3 */
  GArray *triangles; /* int: three points each, the walls first. */
  int *ranks;        /* By vertex: its point, plus one. */
  RwMesh *mesh;
} Filling;

static void
filling_clear (Filling *filling)
{
  g_array_unref (filling->vertices);
  g_array_unref (filling->points);
  g_array_unref (filling->triangles);
  g_free (filling->ranks);
  rw_mesh_free (filling->mesh);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Filling, filling_clear)

static int
point_of (Filling *filling, const RwComplex *complex, int vertex)
{
  if (filling->ranks[vertex] == 0)
    {
      g_array_append_val (filling->points, complex->vertices[vertex].at.xyz);
      filling->ranks[vertex] = (int) g_array_append_val (filling->vertices, vertex)->len;
    }
  return filling->ranks[vertex] - 1;
}

static gboolean
is_loose (const RwComplex *complex, int s)
{
  return complex->simplices[s].dimension == 2 && complex->simplices[s].body
         && !rw_tag_of (complex, s)->body;
}

static void
list_boundary (const RwPit *pit, Filling *filling)
{
  const RwComplex *complex = pit->complex;
  g_autoptr (GArray) corners = g_array_copy (pit->walls);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (is_loose (complex, s))
      g_array_append_vals (corners, complex->simplices[s].v, 3);
  RW_FOREACH_INDEX (corners, vertex)
    {
      int point = point_of (filling, complex, vertex);
      g_array_append_val (filling->triangles, point);
    }
}

static void
get_triangle (const Filling *filling, int index, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = g_array_index (filling->points, RwVec3,
                                rw_index_at (filling->triangles, 3 * (guint) index + i));
}

static gboolean
is_clear (const Filling *filling, const RwBoxTree *tree, const RwPlace *at, GArray *near)
{
  double clearance = CLEARANCE * at->size;
  rw_box_tree_gather (tree, rw_box_near (&at->xyz, 1, clearance), g_array_set_size (near, 0));
  RW_FOREACH_INDEX (near, index)
    {
      RwVec3 corners[3];
      get_triangle (filling, index, corners);
      if (rw_distance (at->xyz, rw_triangle_closest (corners, at->xyz, NULL)) < clearance)
        return FALSE;
    }
  return TRUE;
}

/* Whether a point of the second part is in the first, or under a wall that the second stands on. */
static gboolean
is_lost (const RwContact *contact, RwVec3 p)
{
  const RwSurface *roof = contact->settings.roof;
  return rw_contact_buries (contact, 1, FALSE, p)
         || (roof != NULL
             && rw_part_skin_cast (contact->skins[0], p, roof->axis)
                    < -rw_surface_distance (roof, p, NULL));
}

/* Those that must stay, or else those that are worth keeping. */
static void
add_inner_points (const RwPit *pit, Filling *filling, gboolean held)
{
  const RwComplex *complex = pit->complex;
  int n_triangles = held ? 0 : (int) filling->triangles->len / 3;
  g_autofree RwBox *boxes = g_new (RwBox, n_triangles + 1);
  g_autoptr (GArray) near = rw_indices_new ();
  for (int i = 0; i < n_triangles; i++)
    {
      RwVec3 corners[3];
      get_triangle (filling, i, corners);
      boxes[i] = rw_box_around (corners, 3);
    }
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n_triangles);
  for (int part = 0; part < 2; part++)
    RW_FOREACH_INDEX (pit->inner[part], vertex)
      {
        const RwVertex *inner = &complex->vertices[vertex];
        if ((inner->pinned || inner->around[0].count > 0) == held
            && is_clear (filling, tree, &inner->at, near)
            && (part == 0 || !is_lost (pit->contact, inner->at.xyz)))
          point_of (filling, complex, vertex);
      }
}

static gboolean
run_tetgen (const RwPit *pit, Filling *filling, const RwTask *task, GError **error)
{
  const int *triangles = (const int *) filling->triangles->data;
  int n_triangles = (int) filling->triangles->len / 3;
  add_inner_points (pit, filling, TRUE);
  guint n_needed = filling->points->len;
  add_inner_points (pit, filling, FALSE);
  g_autoptr (GArray) tets =
      rw_tetgen_fill (filling->points, triangles, n_triangles, TETGEN_SECONDS, task, NULL);
  if (tets == NULL)
    {
      g_array_set_size (filling->vertices, n_needed);
      tets = rw_tetgen_fill (g_array_set_size (filling->points, n_needed), triangles, n_triangles,
                             TETGEN_SECONDS, task, error);
    }
  if (tets == NULL)
    {
      g_prefix_error (error, "The contact could not be filled: ");
      return FALSE;
    }
  for (guint i = 0; i < filling->points->len; i++)
    rw_mesh_add_node (filling->mesh, g_array_index (filling->points, RwVec3, i), i + 1, 0);
  for (guint i = 0; i < tets->len; i += 4)
    rw_mesh_add_cell (filling->mesh, (RwCell){ .number = i / 4 + 1, .kind = RW_CELL_TET4 },
                      &g_array_index (tets, RwIndex, i));
  rw_mesh_build_adjacency (filling->mesh);
  return TRUE;
}

enum
{
  BEYOND_WALL = 1 << 4
};

/* By new tetrahedron: a bit for each side that was given, and BEYOND_WALL. */
static guint8 *
find_given_sides (const RwPit *pit, const Filling *filling)
{
  guint8 *given = g_new0 (guint8, filling->mesh->n_cells + 1);
  for (guint i = 0; i < filling->triangles->len; i += 3)
    {
      RwSide sides[2];
      int n_sides = rw_mesh_find_sides (
          filling->mesh, &g_array_index (filling->triangles, RwIndex, i), 3, sides, 2);
      for (int j = 0; j < MIN (n_sides, 2); j++)
        given[sides[j].cell] |=
            1 << sides[j].side | (i < pit->walls->len && !sides[j].outward ? BEYOND_WALL : 0);
    }
  return given;
}

static int
old_tag_at (const RwPit *pit, const RwBoxTree *tree, RwVec3 p, GArray *near)
{
  const RwOldTet *found = NULL;
  rw_box_tree_gather (tree, (RwBox){ p, p }, g_array_set_size (near, 0));
  RW_FOREACH_INDEX (near, index)
    {
      const RwOldTet *old = &g_array_index (pit->old_tets, RwOldTet, index);
      double weights[4];
      if (rw_tet_weights (old->corners, p, weights) > -1e-9 && (found == NULL || old->part == 0))
        found = old;
    }
  return found != NULL ? found->tag : RW_NONE;
}

/* The tag that most of a region's volume had, by Boyer and Moore's vote; RW_NONE for a void. */
static int
elect_tag (const RwPit *pit, const RwBoxTree *tree, const RwMesh *mesh, const GArray *region)
{
  g_autoptr (GArray) near = rw_indices_new ();
  int leader = RW_NONE;
  double lead = 0;
  RW_FOREACH_INDEX (region, cell)
    {
      RwVec3 p[4];
      rw_mesh_cell_points (mesh, cell, p);
      int tag = old_tag_at (
          pit, tree, rw_lerp (rw_lerp (p[0], p[1], 0.5), rw_lerp (p[2], p[3], 0.5), 0.5), near);
      lead += (tag == leader ? 1 : -1) * rw_tet_volume (p[0], p[1], p[2], p[3]);
      leader = lead < 0 ? tag : leader;
      lead = fabs (lead);
    }
  return leader;
}

/* Returns whether it lies in the pit, and is not material that the pit surrounds. */
static gboolean
gather_region (const RwMesh *mesh, const guint8 *given, guint8 *seen, GArray *region)
{
  gboolean is_in_pit = TRUE;
  RW_FOREACH_INDEX (region, cell)
    for (int side = 0; side < 4; side++)
      {
        RwIndex face[RW_MAX_SIDE_NODES];
        RwSide sides[2];
        is_in_pit &= !(given[cell] & BEYOND_WALL);
        rw_mesh_side (mesh, cell, side, face);
        if (!(given[cell] >> side & 1) && rw_mesh_find_sides (mesh, face, 3, sides, 2) == 2)
          rw_indices_add_once (region, seen, sides[sides[0].cell == cell].cell);
      }
  return is_in_pit;
}

static void
add_new_vertices (const RwPit *pit, Filling *filling)
{
  const RwMesh *mesh = filling->mesh;
  for (RwIndex node = (RwIndex) filling->vertices->len; node < mesh->n_nodes; node++)
    {
      int vertex = rw_complex_add_vertex (
          pit->complex,
          rw_place_at (pit->complex, mesh->xyz[node], 0.7 * rw_mesh_star (mesh, node)->reach));
      g_array_append_val (filling->vertices, vertex);
    }
}

static void
add_tets (const RwPit *pit, const Filling *filling)
{
  const RwMesh *mesh = filling->mesh;
  g_autofree RwBox *boxes = g_new (RwBox, pit->old_tets->len + 1);
  for (guint i = 0; i < pit->old_tets->len; i++)
    boxes[i] = rw_box_around (g_array_index (pit->old_tets, RwOldTet, i).corners, 4);
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, (int) pit->old_tets->len);
  g_autofree guint8 *given = find_given_sides (pit, filling);
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_cells + 1);
  g_autoptr (GArray) region = rw_indices_new ();
  RW_FOREACH_CELL (mesh, first)
    {
      rw_indices_add_once (g_array_set_size (region, 0), seen, first);
      int tag =
          gather_region (mesh, given, seen, region) ? elect_tag (pit, tree, mesh, region) : RW_NONE;
      for (guint i = 0; i < region->len && tag != RW_NONE; i++)
        {
          int vertices[4];
          for (int j = 0; j < 4; j++)
            vertices[j] = rw_index_at (filling->vertices,
                                       rw_mesh_cell_nodes (mesh, rw_index_at (region, i))[j]);
          RwSimplex tet = rw_complex_make (pit->complex, tag, vertices);
          rw_complex_add (pit->complex, &tet);
        }
    }
}

static gboolean
close_pit (const RwPit *pit, GError **error)
{
  RwComplex *complex = pit->complex;
  RW_FOREACH_INDEX (pit->frozen, vertex)
    complex->vertices[vertex].frozen = FALSE;
  for (guint i = 0; i < pit->thaws->len; i++)
    {
      RwThaw thaw = g_array_index (pit->thaws, RwThaw, i);
      if (thaw.tag != RW_NONE)
        complex->simplices[thaw.edge].tag = thaw.tag;
      else if (!complex->simplices[thaw.edge].removed)
        rw_complex_remove (complex, thaw.edge);
    }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex *simplex = &complex->simplices[s];
      if (is_loose (complex, s))
        {
          simplex->body = FALSE;
          rw_complex_rate (complex, simplex);
          if (rw_find_holder (complex, 3, simplex->v, 3, RW_NONE) == RW_NONE)
            return rw_fail_at_vertex (complex, simplex->v[0], "The contact could not be filled",
                                      error);
        }
      if (simplex->dimension != 1 || rw_tag_of (complex, s)->frozen
          || rw_edge_exists (complex, simplex->v[0], simplex->v[1]))
        continue;
      if (rw_tag_of (complex, s)->n_riders > 0)
        return rw_fail_at_vertex (complex, simplex->v[0],
                                  "A line element inside the material is too near the seam", error);
      /* A chain of a node group keeps its nodes. */
      complex->vertices[simplex->v[0]].pinned = complex->vertices[simplex->v[1]].pinned = TRUE;
      rw_complex_remove (complex, s);
    }
  return TRUE;
}

gboolean
rw_pit_fill (RwPit *pit, const RwTask *task, GError **error)
{
  g_auto (Filling)
      filling = { rw_indices_new (), g_array_new (FALSE, FALSE, sizeof (RwVec3)), rw_indices_new (),
                  g_new0 (int, pit->complex->n_vertices + 1), rw_mesh_new () };
  list_boundary (pit, &filling);
  if (filling.triangles->len > 0)
    {
      if (!run_tetgen (pit, &filling, task, error))
        return FALSE;
      add_new_vertices (pit, &filling);
      add_tets (pit, &filling);
    }
  return close_pit (pit, error);
}
