#include "core/deform/rw-springs.h"

#include "core/geom/rw-simplex.h"

/* A sliver counts as at least this thick, as a share of its longest edge. */
#define LEAST_WIDTH 1e-3

static void
add_triangle (RwNetwork *network, int a, int b, int c, double share)
{
  const int knots[] = { a, b, c };
  RwVec3 sides[3];
  double longest = 0;
  for (int i = 0; i < 3; i++)
    {
      sides[i] = rw_sub (*rw_network_origin (network, knots[(i + 2) % 3]),
                         *rw_network_origin (network, knots[(i + 1) % 3]));
      longest = fmax (longest, rw_dot (sides[i], sides[i]));
    }
  if (longest == 0)
    return;
  double doubled = fmax (rw_length (rw_cross (sides[0], sides[1])), LEAST_WIDTH * longest);
  for (int i = 0; i < 3; i++)
    {
      double cotangent = -rw_dot (sides[(i + 1) % 3], sides[(i + 2) % 3]) / doubled;
      rw_network_join (network, knots[(i + 1) % 3], knots[(i + 2) % 3], share * cotangent / 2);
      rw_network_knot (network, knots[i])->area += share * doubled / 6;
    }
}

/* A quadrilateral is split both ways, so that no diagonal is favoured. */
void
rw_springs_add_polygon (RwNetwork *network, const int *knots, int n_knots, double stiffness)
{
  for (int i = 0; i < (n_knots == 3 ? 1 : 4); i++)
    add_triangle (network, knots[i], knots[(i + 1) % n_knots], knots[(i + 2) % n_knots],
                  n_knots == 3 ? stiffness : stiffness / 2);
}

static void
add_tet (RwNetwork *network, const int knots[4], double share)
{
  RwVec3 p[4], normals[4];
  double longest = 0;
  for (int i = 0; i < 4; i++)
    p[i] = *rw_network_origin (network, knots[i]);
  for (int i = 0; i < 4; i++)
    {
      normals[i] = rw_scale (rw_triangle_normal (p[(i + 1) % 4], p[(i + 2) % 4], p[(i + 3) % 4]),
                             i % 2 == 0 ? 1 : -1);
      longest = fmax (longest, rw_distance (p[i], p[(i + 1) % 4]));
    }
  double volume = fmax (fabs (rw_tet_volume (p[0], p[1], p[2], p[3])),
                        LEAST_WIDTH * longest * longest * longest / 6);
  for (int i = 0; i < 4 && volume > 0; i++)
    for (int j = 0; j < i; j++)
      rw_network_join (network, knots[i], knots[j],
                       -share * rw_dot (normals[i], normals[j]) / (36 * volume));
}

/* Other solids are the tetrahedra at their corners, in shares that add up to their volume. */
void
rw_springs_add_solid (RwNetwork *network, RwIndex cell, double stiffness)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  int knots[8] = { 0 };
  for (int i = 0; i < shape->n_corners; i++)
    knots[i] = rw_network_add (network, rw_mesh_cell_nodes (mesh, cell)[i]);
  if (shape->linear == RW_CELL_TET4)
    {
      add_tet (network, knots, stiffness);
      return;
    }
  for (int corner = 0; corner < shape->n_corners; corner++)
    {
      int tet[5] = { knots[corner] }, count = 1;
      for (int i = 0; i < 2 * shape->n_edges; i++)
        if (shape->edges[i / 2][i % 2] == corner)
          tet[count++] = knots[shape->edges[i / 2][1 - i % 2]];
      if (count == 4)
        add_tet (network, tet, (shape->linear == RW_CELL_HEX8 ? 0.75 : 0.5) * stiffness);
    }
}
