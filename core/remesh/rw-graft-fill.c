/* The material's part of a graft: digs out the tetrahedra at the old skin and in the way of the
 * new, and has TetGen fill what the cavity's wall and the new skin enclose. */

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-graft-private.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-tetgen.h"
#include "core/remesh/rw-topology.h"

#define TETGEN_SECONDS 60

/* A triangle that the filling must have. */
typedef struct
{
  int corners[3];  /* Into the points. */
  int bodies[2];   /* The tags behind and ahead; RW_NONE where nothing is to be filled. */
  gboolean is_new; /* Its tags only count where no old one reaches. */
} Wall;

typedef struct
{
  RwComplex *complex;
  RwGraftRegion dug;
  GArray *walls;    /* Wall */
  GArray *points;   /* RwVec3 */
  GArray *vertices; /* int, by point. */
  int *point_ranks; /* By vertex: its point plus one, or 0. */
  RwMesh *filling;
  int *tags;      /* By cell of the filling, or RW_NONE. */
  guint8 *walled; /* By cell: bits for its sides. */
} Cavity;

static void
cavity_clear (Cavity *cavity)
{
  g_array_unref (cavity->dug.members);
  g_array_unref (cavity->walls);
  g_array_unref (cavity->points);
  g_array_unref (cavity->vertices);
  g_free (cavity->point_ranks);
  g_clear_pointer (&cavity->filling, rw_mesh_free);
  g_free (cavity->tags);
  g_free (cavity->walled);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cavity, cavity_clear)

static void
dig (Cavity *cavity, int tet)
{
  if (cavity->complex->simplices[tet].stamp != cavity->dug.stamp)
    g_array_append_val (cavity->dug.members, tet);
  cavity->complex->simplices[tet].stamp = cavity->dug.stamp;
}

static void
dig_at_old_skin (Cavity *cavity, const RwGraft *graft)
{
  const RwComplex *complex = cavity->complex;
  for (guint i = 0; i < graft->before->len; i++)
    {
      const int *v = g_array_index (graft->before, RwGraftTriangle, i).v;
      for (int j = 0; j < 3; j++)
        RW_FOREACH_INCIDENT (complex, v[j], 3, tet)
          if (rw_incidence (complex, v[j], 2)->count == 0
              || rw_simplex_has (&complex->simplices[tet], v[(j + 1) % 3]))
            dig (cavity, tet);
    }
}

static void
dig_at_new_skin (Cavity *cavity, const RwGraft *graft)
{
  const RwComplex *complex = cavity->complex;
  guint n = 3 * graft->after->len;
  g_autofree RwVec3 *points = g_new (RwVec3, n + 1);
  g_autofree int *corners = g_new (int, n + 1);
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < n; i++)
    {
      points[i] =
          rw_position (complex, g_array_index (graft->after, RwGraftTriangle, i / 3).v[i % 3]);
      corners[i] = (int) i;
      rw_box_add (&box, points[i]);
    }
  g_autoptr (RwSheet) skin = rw_sheet_new (points, corners, (int) n / 3, 3, NULL, NULL);
  g_autoptr (GArray) near = rw_graft_gather (complex, 3, box, graft->depth / 2);
  RW_FOREACH_INDEX (near, s)
    {
      const RwSimplex *tet = &complex->simplices[s];
      if (tet->stamp == cavity->dug.stamp)
        continue;
      RwVec3 centre = rw_simplex_centre (complex, tet);
      double radius2 = 0;
      for (int i = 0; i < 4; i++)
        radius2 = MAX (radius2, rw_distance2 (centre, rw_position (complex, tet->v[i])));
      double reach = MAX (1.05 * graft->effort * sqrt (radius2), graft->depth / 2);
      if (rw_box_is_near (box, centre, reach) && rw_sheet_distance (skin, centre) < reach)
        dig (cavity, s);
    }
}

static gboolean
tet_neighbours (const RwComplex *complex, int tet, RwList *found)
{
  gboolean loose = TRUE;
  for (int corner = 0; corner < 4; corner++)
    {
      int face[3];
      rw_simplex_facet (&complex->simplices[tet], corner, face);
      int next = rw_find_holder (complex, 3, face, 3, tet);
      if (next != RW_NONE)
        rw_list_add (found, next);
      loose &= next != RW_NONE && rw_find_simplex (complex, face, 3) == RW_NONE;
    }
  return loose;
}

static int
point_of (Cavity *cavity, int vertex)
{
  if (cavity->point_ranks[vertex] == 0)
    {
      g_array_append_val (cavity->vertices, vertex);
      g_array_append_val (cavity->points, cavity->complex->vertices[vertex].at.xyz);
      cavity->point_ranks[vertex] = (int) cavity->points->len;
    }
  return cavity->point_ranks[vertex] - 1;
}

static void
add_wall (Cavity *cavity, const int v[3], int behind, int ahead, gboolean is_new)
{
  Wall wall = { .bodies = { behind, ahead }, .is_new = is_new };
  for (int i = 0; i < 3; i++)
    wall.corners[i] = point_of (cavity, v[i]);
  g_array_append_val (cavity->walls, wall);
}

static void
find_walls (Cavity *cavity, const RwGraft *graft, int first_new)
{
  const RwComplex *complex = cavity->complex;
  RW_FOREACH_INDEX (cavity->dug.members, s)
    for (int corner = 0; corner < 4; corner++)
      {
        const RwSimplex *tet = &complex->simplices[s];
        int face[3];
        rw_simplex_facet (tet, corner, face);
        int next = rw_find_holder (complex, 3, face, 3, s),
            triangle = rw_find_simplex (complex, face, 3);
        gboolean kept = triangle != RW_NONE && triangle < first_new;
        gboolean border = complex->vertices[face[0]].frozen && complex->vertices[face[1]].frozen
                          && complex->vertices[face[2]].frozen;
        if (next != RW_NONE && complex->simplices[next].stamp == cavity->dug.stamp)
          {
            if (kept && s < next)
              add_wall (cavity, face, tet->tag, complex->simplices[next].tag, FALSE);
          }
        else if (next != RW_NONE || kept || border)
          add_wall (cavity, face, tet->tag, RW_NONE, FALSE);
        /* A lone node inside the material. */
        if (complex->vertices[tet->v[corner]].pinned

            && complex->vertices[tet->v[corner]].stamp != cavity->dug.stamp)
          point_of (cavity, tet->v[corner]);
      }
  for (guint i = 0; i < graft->after->len; i++)
    {
      const RwGraftTriangle *triangle = &g_array_index (graft->after, RwGraftTriangle, i);
      if (triangle->bodies[RW_BEHIND] != RW_NONE)
        add_wall (cavity, triangle->v, triangle->bodies[RW_BEHIND], triangle->bodies[RW_AHEAD],
                  TRUE);
    }
}

static gboolean
tetrahedralise (Cavity *cavity, const RwTask *task, GError **error)
{
  g_autoptr (GArray) triangles = rw_indices_new ();
  for (guint i = 0; i < cavity->walls->len; i++)
    g_array_append_vals (triangles, g_array_index (cavity->walls, Wall, i).corners, 3);
  g_autoptr (GError) failure = NULL;
  g_autoptr (GArray) tets =
      rw_tetgen_fill (cavity->points, (const int *) triangles->data, (int) cavity->walls->len,
                      TETGEN_SECONDS, task, &failure);
  if (g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED))
    return rw_fail_at_vertex (
        cavity->complex,
        rw_index_at (cavity->vertices,
                     g_array_index (cavity->walls, Wall, cavity->walls->len - 1).corners[0]),
        "The new skin would cross or touch other skin", error);
  if (tets == NULL)
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  cavity->filling = rw_mesh_new ();
  for (guint i = 0; i < cavity->points->len; i++)
    rw_mesh_add_node (cavity->filling, g_array_index (cavity->points, RwVec3, i), i + 1, 0);
  for (guint i = 0; i < tets->len / 4; i++)
    rw_mesh_add_cell (cavity->filling, (RwCell){ .kind = RW_CELL_TET4, .number = i + 1 },
                      &g_array_index (tets, int, 4 * i));
  rw_mesh_build_adjacency (cavity->filling);
  cavity->tags = g_new (int, cavity->filling->n_cells + 1);
  cavity->walled = g_new0 (guint8, cavity->filling->n_cells + 1);
  RW_FOREACH_CELL (cavity->filling, cell)
    cavity->tags[cell] = RW_NONE;
  return TRUE;
}

/* The cells behind and ahead of a wall. */
static void
find_cells (Cavity *cavity, const Wall *wall, RwIndex cells[2])
{
  RwSide sides[2];
  int n_sides = rw_mesh_find_sides (cavity->filling, wall->corners, 3, sides, 2);
  cells[0] = cells[1] = RW_NONE;
  for (int i = 0; i < MIN (n_sides, 2); i++)
    {
      cells[!sides[i].outward] = sides[i].cell;
      cavity->walled[sides[i].cell] |= 1 << sides[i].side;
    }
}

static void
flood (Cavity *cavity, RwIndex start, int tag)
{
  g_autoptr (GArray) reached = rw_indices_new ();
  cavity->tags[start] = tag;
  g_array_append_val (reached, start);
  RW_FOREACH_INDEX (reached, cell)
    for (int side = 0; side < 4; side++)
      {
        RwIndex face[RW_MAX_SIDE_NODES];
        RwSide sides[2];
        rw_mesh_side (cavity->filling, cell, side, face);
        if (cavity->walled[cell] >> side & 1
            || rw_mesh_find_sides (cavity->filling, face, 3, sides, 2) != 2)
          continue;
        RwIndex next = sides[sides[0].cell == cell].cell;
        if (cavity->tags[next] == RW_NONE)
          g_array_append_val (reached, next);
        cavity->tags[next] = tag;
      }
}

/* TetGen also fills what the walls enclose from the wrong side. That gets no tag. */
static gboolean
share_out (Cavity *cavity, GError **error)
{
  g_autofree RwIndex *cells = g_new (RwIndex, 2 * cavity->walls->len);
  const Wall *walls = (const Wall *) cavity->walls->data;
  for (guint i = 0; i < cavity->walls->len; i++)
    find_cells (cavity, &walls[i], &cells[2 * i]);
  for (guint i = 0; i < 2 * cavity->walls->len; i++)
    if (walls[i / 2].bodies[i % 2] != RW_NONE && cells[i] != RW_NONE
        && cavity->tags[cells[i]] == RW_NONE)
      flood (cavity, cells[i], walls[i / 2].bodies[i % 2]);

  for (guint i = 0; i < 2 * cavity->walls->len; i++)
    {
      int wanted = walls[i / 2].bodies[i % 2],
          found = cells[i] != RW_NONE ? cavity->tags[cells[i]] : RW_NONE;
      int vertex = rw_index_at (cavity->vertices, walls[i / 2].corners[0]);
      if ((wanted == RW_NONE) != (found == RW_NONE))
        return rw_fail_at_vertex (cavity->complex, vertex, "Other material is in the way", error);
      if (wanted != found && !walls[i / 2].is_new)
        return rw_fail_at_vertex (cavity->complex, vertex,
                                  "The border between two groups of elements does not close",
                                  error);
    }
  return TRUE;
}

/* An inner point is as large as the mean of its edges. */
static int
vertex_of (Cavity *cavity, int point)
{
  const RwMesh *filling = cavity->filling;
  if (rw_index_at (cavity->vertices, point) == RW_NONE)
    {
      double sum = 0;
      RW_FOREACH_AROUND (filling, point, cell)
        for (int i = 0; i < 4; i++)
          sum += rw_distance (filling->xyz[point],
                              filling->xyz[rw_mesh_cell_nodes (filling, cell)[i]]);
      double size = sum / (3.0 * rw_mesh_star (filling, point)->count);
      g_array_index (cavity->vertices, int, point) = rw_complex_add_vertex (
          cavity->complex, rw_place_at (cavity->complex, filling->xyz[point], size));
    }
  return rw_index_at (cavity->vertices, point);
}

static void
exchange_tets (Cavity *cavity)
{
  RwComplex *complex = cavity->complex;
  while (cavity->vertices->len < cavity->points->len)
    g_array_append_vals (cavity->vertices, &(int){ RW_NONE }, 1);
  RW_FOREACH_INDEX (cavity->dug.members, tet)
    rw_complex_remove (complex, tet);
  RW_FOREACH_CELL (cavity->filling, cell)
    {
      if (cavity->tags[cell] == RW_NONE)
        continue;
      int corners[4];
      for (int i = 0; i < 4; i++)
        corners[i] = vertex_of (cavity, rw_mesh_cell_nodes (cavity->filling, cell)[i]);
      RwSimplex tet = rw_complex_make (complex, cavity->tags[cell], corners);
      rw_complex_add (complex, &tet);
    }
}

gboolean
rw_graft_fill (const RwGraft *graft, RwComplex *complex, int first_new, const RwTask *task,
               GError **error)
{
  g_auto (Cavity) cavity = {
    .complex = complex,
    .dug = { tet_neighbours, rw_complex_new_stamp (complex), rw_indices_new () },
    .walls = g_array_new (FALSE, FALSE, sizeof (Wall)),
    .points = g_array_new (FALSE, FALSE, sizeof (RwVec3)),
    .vertices = rw_indices_new (),
    .point_ranks = g_new0 (int, complex->n_vertices + 1),
  };
  dig_at_old_skin (&cavity, graft);
  if (cavity.dug.members->len == 0)
    return TRUE;
  for (guint i = 0; i < 3 * graft->before->len; i++)
    complex->vertices[g_array_index (graft->before, RwGraftTriangle, i / 3).v[i % 3]].stamp =
        cavity.dug.stamp;
  dig_at_new_skin (&cavity, graft);
  rw_graft_take_islands (complex, &cavity.dug);
  find_walls (&cavity, graft, first_new);
  if (!tetrahedralise (&cavity, task, error) || !share_out (&cavity, error))
    return FALSE;
  exchange_tets (&cavity);
  return TRUE;
}
