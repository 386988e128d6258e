#pragma once

/* Discrete models of solids whose faces are convex polygons. */

#include "core/cad/rw-cad.h"
#include "core/geom/rw-pair.h"

typedef struct
{
  RwCad *cad;
  GHashTable *edges;
  int density; /* Segments on each edge. */
} Polyhedron;

static inline Polyhedron
polyhedron_new (int density)
{
  Polyhedron shape = { rw_cad_new (), rw_pair_table_new (), density };
  g_array_append_vals (shape.cad->solids, &(RwCadSolid){ 0 }, 1);
  return shape;
}

static inline RwIndex
polyhedron_node (RwCad *cad, RwVec3 p)
{
  for (RwIndex node = 0; node < (RwIndex) cad->points->len; node++)
    if (rw_distance (rw_cad_point (cad, node), p) < 1e-9)
      return node;
  return (RwIndex) g_array_append_val (cad->points, p)->len - 1;
}

static inline int
polyhedron_vertex (RwCad *cad, RwVec3 p)
{
  RwCadVertex vertex = { polyhedron_node (cad, p), 0 };
  for (int i = 0; i < (int) cad->vertices->len; i++)
    if (rw_cad_vertex (cad, i)->node == vertex.node)
      return i;
  return (int) g_array_append_val (cad->vertices, vertex)->len - 1;
}

/* @corners turn anticlockwise, seen from outside. */
static inline void
polyhedron_add (Polyhedron *shape, const RwVec3 *corners, int count)
{
  RwCad *cad = shape->cad;
  RwCadFace face = { .first_triangle = (int) cad->triangles->len,
                     .n_triangles = count * shape->density,
                     .solids = { 0, RW_NONE } };
  RwVec3 centre = { 0 };
  for (int i = 0; i < count; i++)
    centre = rw_add_scaled (centre, corners[i], 1.0 / count);
  for (int i = 0; i < count; i++)
    {
      RwVec3 from = corners[i], to = corners[(i + 1) % count];
      RwCadEdge edge = { .first_node = (int) cad->edge_nodes->len,
                         .n_nodes = shape->density + 1,
                         .vertices = { polyhedron_vertex (cad, from),
                                       polyhedron_vertex (cad, to) } };
      gboolean is_new = rw_pair_table_find (shape->edges, edge.vertices[0], edge.vertices[1]) < 0;
      rw_pair_table_set (shape->edges, edge.vertices[0], edge.vertices[1], 0);
      if (is_new)
        g_array_append_val (cad->edges, edge);
      RwCadTriangle triangle = { { 0, 0, polyhedron_node (cad, centre) }, (int) cad->faces->len };
      for (int j = 0; j <= shape->density; j++)
        {
          triangle.nodes[0] = triangle.nodes[1];
          triangle.nodes[1] =
              polyhedron_node (cad, rw_lerp (from, to, (double) j / shape->density));
          if (is_new)
            g_array_append_val (cad->edge_nodes, triangle.nodes[1]);
          if (j > 0)
            g_array_append_val (cad->triangles, triangle);
        }
    }
  g_array_append_val (cad->faces, face);
}

#define POLYHEDRON_ADD(shape, ...)                                                                 \
  polyhedron_add (shape, (const RwVec3[]){ __VA_ARGS__ },                                          \
                  sizeof ((const RwVec3[]){ __VA_ARGS__ }) / sizeof (RwVec3))

static inline RwCad *
polyhedron_finish (Polyhedron *shape)
{
  g_hash_table_unref (shape->edges);
  return shape->cad;
}

/* Of side 100, with each face in quarters. */
static inline RwCad *
split_cube_new (int density)
{
  static const int around[4][2] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
  Polyhedron shape = polyhedron_new (density);
  for (int face = 0; face < 24; face++)
    {
      int axis = face / 8, high = face / 4 % 2;
      RwVec3 corners[4];
      for (int i = 0; i < 4; i++)
        {
          double p[3];
          p[axis] = 100 * high;
          p[(axis + 1) % 3] = 50 * (around[face % 4][0] + around[i][0]);
          p[(axis + 2) % 3] = 50 * (around[face % 4][1] + around[i][1]);
          corners[high ? i : 3 - i] = rw_vec3 (p[0], p[1], p[2]);
        }
      polyhedron_add (&shape, corners, 4);
    }
  return polyhedron_finish (&shape);
}

/* @length by 100 by 100, less the edge along x at the top and back: by @near at x = 0, and @far. */
static inline RwCad *
chamfered_box_new (double length, double near, double far, int density)
{
  const RwVec3 a[] = {
    { 0, 0, 0 }, { 0, 100, 0 }, { 0, 100, 100 - near }, { 0, 100 - near, 100 }, { 0, 0, 100 }
  };
  const RwVec3 b[] = { { length, 0, 0 },
                       { length, 100, 0 },
                       { length, 100, 100 - far },
                       { length, 100 - far, 100 },
                       { length, 0, 100 } };
  Polyhedron shape = polyhedron_new (density);
  POLYHEDRON_ADD (&shape, a[4], a[3], a[2], a[1], a[0]);
  polyhedron_add (&shape, b, 5);
  for (int i = 0; i < 5; i++)
    POLYHEDRON_ADD (&shape, a[i], a[(i + 1) % 5], b[(i + 1) % 5], b[i]);
  return polyhedron_finish (&shape);
}

/* On a base of 101 by 100, with a ridge 1 long. */
static inline RwCad *
hipped_roof_new (int density)
{
  const RwVec3 base[] = { { 0, 0, 0 }, { 101, 0, 0 }, { 101, 100, 0 }, { 0, 100, 0 } },
               ridge[] = { { 50, 50, 80 }, { 51, 50, 80 } };
  Polyhedron shape = polyhedron_new (density);
  POLYHEDRON_ADD (&shape, base[3], base[2], base[1], base[0]);
  POLYHEDRON_ADD (&shape, base[0], base[1], ridge[1], ridge[0]);
  POLYHEDRON_ADD (&shape, base[1], base[2], ridge[1]);
  POLYHEDRON_ADD (&shape, base[2], base[3], ridge[0], ridge[1]);
  POLYHEDRON_ADD (&shape, base[3], base[0], ridge[0]);
  return polyhedron_finish (&shape);
}
