#include "core/cad/rw-cad-geometry.h"
#include "core/geom/rw-simplex.h"

RwCadGeometry *
rw_cad_geometry_new (RwBrep *brep)
{
  RwCadGeometry *geometry = g_new (RwCadGeometry, 1);
  *geometry = (RwCadGeometry){ .brep = rw_brep_ref (brep),
                               .corners = g_array_new (FALSE, FALSE, sizeof (RwUv)),
                               .shares = g_array_new (FALSE, FALSE, sizeof (double)),
                               .edges = rw_indices_new () };
  return geometry;
}

static void
free_geometry (RwCadGeometry *geometry)
{
  rw_brep_unref (geometry->brep);
  g_array_unref (geometry->corners);
  g_array_unref (geometry->shares);
  g_array_unref (geometry->edges);
  g_free (geometry);
}

RwCad *
rw_cad_new (void)
{
  RwCad *cad = g_atomic_rc_box_new0 (RwCad);
  cad->points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  cad->triangles = g_array_new (FALSE, FALSE, sizeof (RwCadTriangle));
  cad->edge_nodes = rw_indices_new ();
  cad->solids = g_array_new (FALSE, TRUE, sizeof (RwCadSolid));
  cad->faces = g_array_new (FALSE, TRUE, sizeof (RwCadFace));
  cad->edges = g_array_new (FALSE, TRUE, sizeof (RwCadEdge));
  cad->vertices = g_array_new (FALSE, TRUE, sizeof (RwCadVertex));
  cad->groups = rw_groups_new ();
  cad->warnings = g_ptr_array_new_with_free_func (g_free);
  return cad;
}

RwCad *
rw_cad_ref (RwCad *cad)
{
  return g_atomic_rc_box_acquire (cad);
}

static void
clear_cad (gpointer data)
{
  RwCad *cad = data;
  GArray *arrays[] = { cad->points, cad->triangles, cad->edge_nodes, cad->solids,
                       cad->faces,  cad->edges,     cad->vertices };
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
  rw_groups_unref (cad->groups);
  g_ptr_array_unref (cad->warnings);
  g_clear_pointer (&cad->geometry, free_geometry);
}

void
rw_cad_unref (RwCad *cad)
{
  g_atomic_rc_box_release_full (cad, clear_cad);
}

RwBox
rw_cad_bounds (const RwCad *cad)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < cad->points->len; i++)
    rw_box_add (&box, rw_cad_point (cad, (RwIndex) i));
  return box;
}

RwBox
rw_cad_triangle_box (const RwCad *cad, int triangle)
{
  RwBox box = rw_box_empty ();
  for (int i = 0; i < 3; i++)
    rw_box_add (&box, rw_cad_point (cad, rw_cad_triangle (cad, triangle)->nodes[i]));
  return box;
}

RwVec3
rw_cad_lift (const RwCad *cad, int triangle, RwVec3 p, RwVec3 *normal)
{
  RwVec3 corners[3];
  double weights[3];
  rw_cad_corners (cad, triangle, corners);
  RwVec3 foot = rw_triangle_closest (corners, p, weights);
  RwVec3 flat = rw_unit (rw_triangle_normal (corners[0], corners[1], corners[2]));
  if (normal != NULL)
    *normal = flat;
  if (cad->geometry == NULL)
    return foot;

  const RwBrepFace *face =
      rw_brep_face (cad->geometry->brep, rw_cad_triangle (cad, triangle)->face);
  RwUv uv = { 0 };
  for (int i = 0; i < 3; i++)
    uv = rw_add_scaled (uv, g_array_index (cad->geometry->corners, RwUv, 3 * triangle + i),
                        weights[i]);
  uv = rw_parametric_surface_nearest (&face->surface, p, uv);
  RwJet jet = rw_brep_face_at (face, uv);
  RwVec3 exact = rw_jet_normal (&jet);
  if (normal != NULL && rw_length (exact) > 0.5)
    *normal = rw_scale (exact, copysign (1, rw_dot (exact, flat)));
  return jet.p;
}

RwVec3
rw_cad_lift_to_edge (const RwCad *cad, int edge, int segment, RwVec3 p)
{
  const RwIndex *nodes = rw_cad_edge_nodes (cad, edge) + segment;
  RwVec3 from = rw_cad_point (cad, nodes[0]), to = rw_cad_point (cad, nodes[1]);
  RwVec3 foot = rw_segment_closest (from, to, p);
  if (cad->geometry == NULL || rw_equal (from, to))
    return foot;

  const RwCadGeometry *geometry = cad->geometry;
  const double *shares =
      &g_array_index (geometry->shares, double, rw_cad_edge (cad, edge)->first_node + segment);
  int exact = rw_index_at (geometry->edges, edge);
  double start = rw_range_at (shares, rw_distance (from, foot) / rw_distance (from, to));
  return rw_brep_edge_at (geometry->brep, exact,
                          rw_brep_edge_nearest (geometry->brep, exact, p, start), NULL);
}

static void
add_named_edges (const RwCad *cad, RwMesh *mesh)
{
  for (int edge = 0; edge < (int) cad->edges->len; edge++)
    {
      RwCell cell = { .label = rw_cad_edge (cad, edge)->label, .kind = RW_CELL_LINE2 };
      for (int i = 0; cell.label != 0 && i + 1 < rw_cad_edge (cad, edge)->n_nodes; i++)
        {
          cell.number = mesh->highest_cell + 1;
          rw_mesh_add_cell (mesh, cell, rw_cad_edge_nodes (cad, edge) + i);
        }
    }
}

RwModel *
rw_cad_to_model (const RwCad *cad)
{
  RwModel *model = rw_model_new ();
  RwMesh *mesh = model->mesh;
  rw_groups_unref (model->groups);
  model->groups = rw_groups_copy (cad->groups);
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    rw_groups_get (model->groups, i)->dimension =
        MIN (rw_groups_get (model->groups, i)->dimension, 2);
  for (guint i = 0; i < cad->warnings->len; i++)
    g_ptr_array_add (model->warnings, g_strdup (g_ptr_array_index (cad->warnings, i)));

  rw_mesh_reserve (mesh, cad->points->len, cad->triangles->len, 3 * (gsize) cad->triangles->len);
  for (guint i = 0; i < cad->points->len; i++)
    rw_mesh_add_node (mesh, rw_cad_point (cad, (RwIndex) i), i + 1, 0);
  for (int i = 0; i < (int) cad->vertices->len; i++)
    mesh->nodes[rw_cad_vertex (cad, i)->node].label = rw_cad_vertex (cad, i)->label;
  for (int i = 0; i < (int) cad->faces->len; i++)
    {
      const RwCadFace *face = rw_cad_face (cad, i);
      RwCell cell = { .label = face->label, .kind = RW_CELL_TRI3 };
      for (int side = 0; side < 2; side++)
        if (face->solids[side] != RW_NONE)
          cell.label = rw_label_union (model->groups, cell.label,
                                       rw_cad_solid (cad, face->solids[side])->label);
      for (int t = face->first_triangle; t < face->first_triangle + face->n_triangles; t++)
        {
          cell.number = t + 1;
          rw_mesh_add_cell (mesh, cell, rw_cad_triangle (cad, t)->nodes);
        }
    }
  add_named_edges (cad, mesh);
  rw_model_finish (model);
  return model;
}
