#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-extract-private.h"
#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-reshape.h"
#include "core/remesh/rw-topology.h"

/* The node groups that cover a face but not the tetrahedron. */
static RwLabel
face_region (const RwExtract *extract, int tet, const int face[3])
{
  RwIndex nodes[3];
  RwLabel volume = rw_tag_of (extract->complex, tet)->regions[0];
  rw_extract_nodes (extract, tet, face, 3, nodes);
  for (int i = 0; i < 3; i++)
    if (extract->zone->mesh->nodes[nodes[i]].label == volume)
      return 0;
  return rw_label_difference (extract->groups, rw_domains_cover (extract->domains, nodes, 3, 2),
                              volume);
}

static gboolean
is_zone_border (const RwComplex *complex, const int face[3])
{
  for (int i = 0; i < 3; i++)
    if (!complex->vertices[face[i]].frozen
        || !rw_edge_is_frozen (complex, face[i], face[(i + 1) % 3]))
      return FALSE;
  return TRUE;
}

static gboolean
must_keep (const RwExtract *extract, const int sides[2], const int face[3])
{
  const RwComplex *complex = extract->complex;
  if (sides[RW_AHEAD] == RW_NONE)
    return !is_zone_border (complex, face);
  return complex->simplices[sides[0]].tag != complex->simplices[sides[1]].tag
         || rw_extract_is_seam (extract, sides, face, 3)
         || face_region (extract, sides[0], face) != 0;
}

static RwNumber
number_of (const RwExtract *extract, int body)
{
  return extract->zone->mesh->cells[rw_index_at (extract->origins, body)].number;
}

static gboolean
find_faces (RwDrafts *drafts, GError **error)
{
  const RwExtract *extract = drafts->extract;
  const RwComplex *complex = extract->complex;
  g_autofree guint8 *met = g_new0 (guint8, drafts->first + 1);
  for (int tet = 0; tet < drafts->first; tet++)
    for (int corner = 0; corner < 4; corner++)
      {
        if (met[tet] >> corner & 1)
          continue;
        int face[3], theirs[3];
        rw_simplex_facet (&complex->simplices[tet], corner, face);
        const int sides[] = { tet, rw_find_holder (complex, 3, face, 3, tet) };
        if (sides[1] != RW_NONE)
          {
            int opposite = rw_simplex_opposite (&complex->simplices[sides[1]], face);
            rw_simplex_facet (&complex->simplices[sides[1]], opposite, theirs);
            if ((met[sides[1]] >> opposite & 1) || rw_same_turn (face, theirs, 3))
              return rw_fail (error, RW_ERROR_INVALID_MESH,
                              "Elements %u and %u, near the tool, overlap",
                              number_of (extract, tet), number_of (extract, sides[1]));
            met[sides[1]] |= 1 << opposite;
          }
        met[tet] |= 1 << corner;
        if (must_keep (extract, sides, face))
          rw_drafts_ensure (drafts, face, 3);
      }
  return TRUE;
}

static void
recognise (RwExtract *extract)
{
  const RwZone *zone = extract->zone;
  g_autoptr (GArray) nodes = rw_indices_new ();
  for (int vertex = 0; vertex < extract->complex->n_vertices; vertex++)
    for (RwIndex node = rw_index_at (zone->nodes, vertex);
         node != RW_NONE && rw_incidence (extract->complex, vertex, 2)->count > 0;
         node = rw_zone_next_twin (zone, node))
      g_array_append_val (nodes, node);
  if (nodes->len == 0)
    return;

  if (zone->tool->procedure != NULL)
    extract->shapes = zone->tool->procedure->shapes;
  if (zone->tool->reshape != NULL)
    extract->shapes = zone->tool->reshape->shapes;
  if (extract->shapes == NULL)
    extract->shapes = extract->own_shapes =
        rw_shapes_new (zone->model, (const RwIndex *) nodes->data, (int) nodes->len);
  for (int patch = 0; patch < rw_shapes_count (extract->shapes); patch++)
    rw_complex_add_surface (extract->complex, rw_shapes_surface (extract->shapes, patch));
}

/* The borders of node groups inside the material are not recognised: they stay flat facets. */
static int
flat_surface (const RwExtract *extract, const RwVec3 corners[3])
{
  RwComplex *complex = extract->complex;
  double tolerance = 1e-6 * rw_distance (corners[0], corners[1]);
  for (int surface = rw_shapes_count (extract->shapes); surface < (int) complex->surfaces->len;
       surface++)
    {
      int on = 0;
      while (
          on < 3
          && fabs (rw_surface_distance (rw_complex_surface (complex, surface), corners[on], NULL))
                 < tolerance)
        on++;
      if (on == 3)
        return surface;
    }
  RwSurface plane =
      rw_surface_plane (corners[0], rw_triangle_normal (corners[0], corners[1], corners[2]));
  return rw_complex_add_surface (complex, &plane);
}

static void
find_surface (const RwExtract *extract, const int face[3], const int bodies[2], RwTag *tag)
{
  RwVec3 corners[3], normal;
  for (int i = 0; i < 3; i++)
    corners[i] = rw_position (extract->complex, face[i]);
  for (int side = 0; side < 2; side++)
    {
      RwIndex nodes[3];
      if (bodies[side] == RW_NONE)
        continue;
      rw_extract_nodes (extract, bodies[side], face, 3, nodes);
      int patch = rw_shapes_find_patch (extract->shapes, nodes, 3);
      if (patch != RW_NONE && (tag->surfaces[0] == RW_NONE || patch < tag->surfaces[0]))
        tag->surfaces[0] = patch;
    }
  if (tag->surfaces[0] == RW_NONE)
    tag->surfaces[0] = flat_surface (extract, corners);
  rw_surface_distance (rw_complex_surface (extract->complex, tag->surfaces[0]),
                       rw_lerp (rw_lerp (corners[0], corners[1], 0.5), corners[2], 1.0 / 3),
                       &normal);
  tag->facing =
      rw_dot (normal, rw_triangle_normal (corners[0], corners[1], corners[2])) < 0 ? -1 : 1;
}

static void
find_regions (const RwExtract *extract, const int face[3], const int sides[2], RwTag *tag)
{
  for (int side = 0; side < 2; side++)
    tag->regions[side] = face_region (extract, sides[sides[side] != RW_NONE ? side : !side], face);
  if (!tag->seam)
    tag->regions[0] = tag->regions[1] =
        rw_label_intersection (extract->groups, tag->regions[0], tag->regions[1]);
}

gboolean
rw_extract_faces (RwDrafts *drafts, const GArray *riders, GError **error)
{
  RwExtract *extract = drafts->extract;
  RwComplex *complex = extract->complex;
  if (!find_faces (drafts, error))
    return FALSE;
  RW_FOREACH_INDEX (riders, cell)
    {
      if (rw_mesh_cell_shape (extract->zone->mesh, cell)->dimension == 2
          && !rw_drafts_add_rider (drafts, cell, error))
        return FALSE;
    }

  recognise (extract);
  RW_FOREACH_SIMPLEX (complex, drafts->first, s)
    {
      const RwSimplex *triangle = &complex->simplices[s];
      RwTag *tag = rw_draft (drafts, s);
      int bodies[2] = { s, RW_NONE };
      if (triangle->dimension != 2)
        continue;
      if (!triangle->body)
        {
          rw_find_sides (complex, triangle->v, 3, bodies);
          tag->seam = rw_extract_is_seam (extract, bodies, triangle->v, 3);
          find_regions (extract, triangle->v, bodies, tag);
        }
      find_surface (extract, triangle->v, bodies, tag);
      rw_drafts_settle (drafts, s);
    }
  return TRUE;
}
