#include "core/remesh/rw-extract-private.h"
#include "core/remesh/rw-topology.h"

static int
any_body (const RwComplex *complex, const int ends[2])
{
  int tet = rw_find_holder (complex, 3, ends, 2, RW_NONE);
  return tet != RW_NONE ? tet : rw_find_holder (complex, 2, ends, 2, RW_NONE);
}

/* The node groups that cover an edge, as a body has it, but nothing around it. */
static RwLabel
chain_region (const RwExtract *extract, int body, const int ends[2])
{
  RwIndex nodes[2];
  RwLabel own = rw_tag_of (extract->complex, body)->regions[0];
  rw_extract_nodes (extract, body, ends, 2, nodes);
  if (extract->zone->mesh->nodes[nodes[0]].label == own
      || extract->zone->mesh->nodes[nodes[1]].label == own)
    return 0;

  RwLabel region = rw_domains_cover (extract->domains, nodes, 2, 1);
  for (int dimension = 2; dimension <= 3 && region != 0; dimension++)
    {
      RwList holders;
      rw_list_holders (extract->complex, dimension, ends, 2, &holders);
      for (int i = 0; i < holders.count; i++)
        for (int side = 0; side < 2; side++)
          region =
              rw_label_difference (extract->groups, region,
                                   rw_tag_of (extract->complex, holders.items[i])->regions[side]);
    }
  return region;
}

static gboolean
is_crease_or_seam (const RwExtract *extract, int triangle, const int ends[2])
{
  RwIndex nodes[2];
  int sides[2];
  rw_extract_nodes (extract, any_body (extract->complex, ends), ends, 2, nodes);
  if (rw_shapes_is_sharp (extract->shapes, nodes[0], nodes[1]))
    return TRUE;
  if (!extract->complex->simplices[triangle].body)
    return FALSE;
  rw_find_sides (extract->complex, ends, 2, sides);
  return rw_extract_is_seam (extract, sides, ends, 2);
}

static void
find_edges (RwDrafts *drafts)
{
  const RwExtract *extract = drafts->extract;
  const RwComplex *complex = extract->complex;
  for (int s = 0, end = complex->n_simplices; s < end; s++)
    {
      RwSimplex simplex = complex->simplices[s];
      for (int i = 0; i < rw_simplex_n_edges (&simplex) && simplex.dimension > 1; i++)
        {
          const int ends[] = { simplex.v[rw_simplex_edges[i][0]],
                               simplex.v[rw_simplex_edges[i][1]] };
          if ((simplex.dimension == 2
               && (!rw_edge_is_plain (complex, ends[0], ends[1])
                   || is_crease_or_seam (extract, s, ends)))
              || (simplex.body && chain_region (extract, s, ends) != 0))
            rw_drafts_ensure (drafts, ends, 2);
        }
    }
}

static void
describe (const RwExtract *extract, const int ends[2], RwTag *tag)
{
  int sides[2];
  rw_find_sides (extract->complex, ends, 2, sides);
  tag->seam = rw_extract_is_seam (extract, sides, ends, 2);
  for (int side = 0; side < 2; side++)
    tag->regions[side] =
        chain_region (extract, tag->seam ? sides[side] : any_body (extract->complex, ends), ends);
  rw_edge_surfaces (extract->complex, ends[0], ends[1], tag->surfaces);
}

static RwCurveEdge
curve_edge (const RwExtract *extract, int edge)
{
  const RwComplex *complex = extract->complex;
  const int *ends = complex->simplices[edge].v;
  RwCurveEdge found = { .ends = { ends[0], ends[1] }, .kind = complex->simplices[edge].tag };
  for (int i = 0; i < 2; i++)
    {
      int surface = rw_tag_of (complex, edge)->surfaces[i];
      found.surfaces[i] = surface != RW_NONE ? rw_complex_surface (complex, surface) : NULL;
    }
  RwIndex nodes[2];
  rw_extract_nodes (extract, any_body (complex, ends), ends, 2, nodes);
  RwIndex middle = rw_mesh_find_middle (extract->zone->mesh, nodes[0], nodes[1]);
  found.has_middle = middle != RW_NONE;
  if (found.has_middle)
    found.middle = extract->zone->mesh->xyz[middle];
  return found;
}

static void
fit_curves (RwDrafts *drafts, const GArray *edges)
{
  RwComplex *complex = drafts->extract->complex;
  g_autofree RwVec3 *points = g_new (RwVec3, complex->n_vertices + 1);
  g_autofree RwCurveEdge *input = g_new (RwCurveEdge, edges->len + 1);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    points[vertex] = rw_position (complex, vertex);
  for (guint i = 0; i < edges->len; i++)
    input[i] = curve_edge (drafts->extract, g_array_index (edges, int, i));
  complex->curves = rw_curves_new (points, input, (int) edges->len);
  for (guint i = 0; i < edges->len; i++)
    {
      rw_draft (drafts, g_array_index (edges, int, i))->curve =
          rw_curves_of_edge (complex->curves, (int) i);
      rw_drafts_settle (drafts, g_array_index (edges, int, i));
    }
}

gboolean
rw_extract_edges (RwDrafts *drafts, const GArray *riders, GError **error)
{
  RwExtract *extract = drafts->extract;
  RwComplex *complex = extract->complex;
  find_edges (drafts);
  RW_FOREACH_INDEX (riders, cell)
    {
      if (rw_mesh_cell_shape (extract->zone->mesh, cell)->dimension == 1
          && !rw_drafts_add_rider (drafts, cell, error))
        return FALSE;
    }

  rw_complex_add_tool_surfaces (complex);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (int));
  RW_FOREACH_SIMPLEX (complex, drafts->first, s)
    {
      if (complex->simplices[s].dimension != 1 || rw_draft (drafts, s)->frozen)
        continue;
      describe (extract, complex->simplices[s].v, rw_draft (drafts, s));
      rw_drafts_settle (drafts, s);
      g_array_append_val (edges, s);
    }
  fit_curves (drafts, edges);
  return TRUE;
}
