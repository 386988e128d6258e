#include "core/cad/rw-cad-assemble.h"

#include "core/cad/rw-cad-geometry.h"
#include "core/geom/rw-pair.h"

typedef struct
{
  RwCad *cad;
  const RwWireframe *wires;
  RwIndex *first_inner; /* For each edge of the brep, the node after its first vertex. */
  int *last_face;       /* For each edge, the last face that was found to have it, from 1. */
  RwIndex n_shared;     /* The nodes of vertices and edges come first. */
  GHashTable *segments; /* From two nodes to their edge. */
  GHashTable *chords;   /* From two shared nodes to the face that joins them inside. */
  GHashTable *middles;  /* From two nodes to the one between them in this face. */
} Assembly;

typedef struct
{
  RwIndex node;
  RwUv uv;
} Corner;

static RwIndex
add_node (RwCad *cad, RwVec3 p)
{
  g_array_append_val (cad->points, p);
  return (RwIndex) cad->points->len - 1;
}

static void
add_edge (Assembly *assembly, int index)
{
  RwCad *cad = assembly->cad;
  const RwBrep *brep = assembly->wires->brep;
  const RwBrepEdge *exact = rw_brep_edge (brep, index);
  RwCadEdge edge = { (int) cad->edge_nodes->len,
                     rw_wireframe_count (assembly->wires, index),
                     { exact->vertices[0], exact->vertices[1] },
                     exact->label };
  assembly->first_inner[index] = (RwIndex) cad->points->len;
  for (int rank = 0, last = RW_NONE; rank < edge.n_nodes; rank++)
    {
      double share = rw_wireframe_share (assembly->wires, index, rank);
      RwIndex node = rank == 0 || rank == edge.n_nodes - 1
                         ? edge.vertices[rank > 0]
                         : add_node (cad, rw_brep_edge_at (brep, index, share, NULL));
      g_array_append_val (cad->edge_nodes, node);
      g_array_append_val (cad->geometry->shares, share);
      if (rank > 0)
        rw_pair_table_set (assembly->segments, last, node, index);
      last = node;
    }
  g_array_append_val (cad->edges, edge);
  g_array_append_val (cad->geometry->edges, index);
}

/* Two faces that cut the same corner would put four triangles on one side. */
static gboolean
claim_side (Assembly *assembly, int face, RwIndex a, RwIndex b)
{
  if (a >= assembly->n_shared || b >= assembly->n_shared)
    return TRUE;
  int edge = rw_pair_table_find (assembly->segments, a, b);
  if (edge != RW_NONE)
    return assembly->last_face[edge] == face + 1;
  int owner = rw_pair_table_find (assembly->chords, a, b);
  if (owner == RW_NONE)
    rw_pair_table_set (assembly->chords, a, b, face);
  return owner == RW_NONE || owner == face;
}

static void
add_triangle (Assembly *assembly, int face, const Corner corners[3])
{
  RwCad *cad = assembly->cad;
  for (int i = 0; i < 3; i++)
    {
      Corner a = corners[i], b = corners[(i + 1) % 3], c = corners[(i + 2) % 3];
      if (claim_side (assembly, face, a.node, b.node))
        continue;
      Corner middle = { rw_pair_table_find (assembly->middles, a.node, b.node),
                        rw_lerp (a.uv, b.uv, 0.5) };
      if (middle.node == RW_NONE)
        {
          const RwBrepFace *exact = rw_brep_face (assembly->wires->brep, face);
          middle.node = add_node (cad, rw_parametric_surface_at (&exact->surface, middle.uv).p);
          rw_pair_table_set (assembly->middles, a.node, b.node, middle.node);
        }
      add_triangle (assembly, face, (Corner[]){ a, middle, c });
      add_triangle (assembly, face, (Corner[]){ middle, b, c });
      return;
    }
  RwCadTriangle triangle = { { corners[0].node, corners[1].node, corners[2].node }, face };
  g_array_append_val (cad->triangles, triangle);
  for (int i = 0; i < 3; i++)
    g_array_append_val (cad->geometry->corners, corners[i].uv);
}

static void
add_face (Assembly *assembly, int index, const RwFaceMesh *mesh)
{
  RwCad *cad = assembly->cad;
  const RwBrepFace *exact = mesh->face;
  g_hash_table_remove_all (assembly->middles);
  for (guint i = 0; i < exact->uses->len; i++)
    assembly->last_face[rw_brep_use (exact, i)->edge] = index + 1;

  g_autofree RwIndex *nodes = g_new (RwIndex, mesh->points->len);
  for (guint i = 0; i < mesh->points->len; i++)
    {
      const RwFacePoint *point = rw_face_mesh_point (mesh, (int) i);
      nodes[i] = point->vertex != RW_NONE ? point->vertex
                 : point->edge != RW_NONE ? assembly->first_inner[point->edge] + point->rank - 1
                                          : RW_NONE;
    }

  RwCadFace face = {
    (int) cad->triangles->len, 0, { exact->solids[0], exact->solids[1] }, exact->label, exact->kind
  };
  for (guint first = 0; first < mesh->triangles->len; first += 3)
    {
      const RwFacePoint *points[3];
      Corner corners[3];
      for (int i = 0; i < 3; i++)
        {
          int point = rw_index_at (mesh->triangles, first + (exact->reversed ? 2 - i : i));
          points[i] = rw_face_mesh_point (mesh, point);
          if (nodes[point] == RW_NONE)
            nodes[point] = add_node (cad, points[i]->p);
          corners[i] = (Corner){ nodes[point], points[i]->uv };
        }
      for (int i = 0; i < 3; i++)
        if (rw_face_point_is_pole (points[i]))
          corners[i].uv = rw_face_points_blend (points, (double[]){ i == 0, i == 1, i == 2 }, 3);
      if (corners[0].node != corners[1].node && corners[1].node != corners[2].node
          && corners[2].node != corners[0].node)
        add_triangle (assembly, index, corners);
    }
  face.n_triangles = (int) cad->triangles->len - face.first_triangle;
  g_array_append_val (cad->faces, face);
}

RwCad *
rw_cad_assemble (RwBrep *brep, const RwWireframe *wires, const GPtrArray *meshes)
{
  RwCad *cad = rw_cad_new ();
  cad->geometry = rw_cad_geometry_new (brep);
  cad->distance = wires->distance;
  rw_groups_unref (cad->groups);
  cad->groups = rw_groups_copy (brep->groups);
  for (guint i = 0; i < brep->warnings->len; i++)
    g_ptr_array_add (cad->warnings, g_strdup (g_ptr_array_index (brep->warnings, i)));
  for (guint i = 0; i < brep->solids->len; i++)
    g_array_append_vals (cad->solids, &(RwCadSolid){ g_array_index (brep->solids, RwLabel, i) }, 1);
  for (int i = 0; i < (int) brep->vertices->len; i++)
    {
      const RwBrepVertex *vertex = rw_brep_vertex (brep, i);
      g_array_append_vals (cad->vertices,
                           &(RwCadVertex){ add_node (cad, vertex->p), vertex->label }, 1);
    }

  g_autofree RwIndex *first_inner = g_new0 (RwIndex, brep->edges->len);
  g_autofree int *last_face = g_new0 (int, brep->edges->len);
  g_autoptr (GHashTable) segments = rw_pair_table_new ();
  g_autoptr (GHashTable) chords = rw_pair_table_new ();
  g_autoptr (GHashTable) middles = rw_pair_table_new ();
  Assembly assembly = { cad, wires, first_inner, last_face, 0, segments, chords, middles };
  for (int i = 0; i < (int) brep->edges->len; i++)
    if (!rw_brep_edge (brep, i)->collapsed)
      add_edge (&assembly, i);
  assembly.n_shared = (RwIndex) cad->points->len;
  for (guint i = 0; i < meshes->len; i++)
    add_face (&assembly, (int) i, g_ptr_array_index (meshes, i));
  return cad;
}
