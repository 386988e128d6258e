#include <string.h>

#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-extract-private.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"

static void
add_vertices (RwExtract *extract)
{
  const RwZone *zone = extract->zone;
  RW_FOREACH_INDEX (zone->nodes, node)
    {
      int vertex = rw_complex_add_vertex (extract->complex,
                                          (RwPlace){ .xyz = zone->mesh->xyz[node], .node = node });
      extract->complex->vertices[vertex].spoilt =
          zone->tool->spoilt != NULL && zone->distances[node] == 0;
    }
}

static void
cell_vertices (const RwZone *zone, RwIndex cell, int vertices[4])
{
  for (int i = 0; i < rw_mesh_cell_shape (zone->mesh, cell)->n_corners; i++)
    vertices[i] = rw_zone_vertex (zone, rw_mesh_cell_nodes (zone->mesh, cell)[i]);
}

static void
add_tets (RwExtract *extract)
{
  const RwZone *zone = extract->zone;
  RwTag tag = rw_tag_blank (3);
  int interned = RW_NONE;
  tag.body = TRUE;
  tag.n_riders = 1;
  RW_FOREACH_INDEX (zone->cells, cell)
    {
      const RwCell *record = &zone->mesh->cells[cell];
      if (rw_cell_shapes[record->kind].dimension != 3)
        continue;

      RwRider rider = { record->label, record->type, record->kind, TRUE, FALSE, RW_BOTH_SIDES };
      RwLabel region =
          rw_domains_cover (extract->domains, rw_mesh_cell_nodes (zone->mesh, cell), 4, 3);
      if (interned == RW_NONE || region != tag.regions[0]
          || memcmp (&rider, &tag.riders[0], sizeof rider) != 0)
        {
          tag.riders[0] = rider;
          tag.regions[0] = tag.regions[1] = region;
          interned = rw_tags_intern (&extract->complex->tags, &tag);
        }
      int vertices[4] = { 0 };
      cell_vertices (zone, cell, vertices);
      RwSimplex tet = rw_complex_make (extract->complex, interned, vertices);
      rw_complex_add (extract->complex, &tet);
      g_array_append_val (extract->origins, cell);
    }
}

/* Elements before marks, so that a shell's triangle turns as its element does. */
static gboolean
add_shells (RwDrafts *drafts, gboolean marks, GError **error)
{
  RwExtract *extract = drafts->extract;
  const RwZone *zone = extract->zone;
  RW_FOREACH_INDEX (zone->cells, cell)
    {
      if (rw_mesh_cell_shape (zone->mesh, cell)->dimension != 2
          || rw_mesh_is_mark (zone->mesh, cell) != marks)
        continue;
      int vertices[4] = { 0 };
      cell_vertices (zone, cell, vertices);
      if (rw_find_holder (extract->complex, 3, vertices, 3, RW_NONE) != RW_NONE)
        return rw_fail (
            error, RW_ERROR_UNSUPPORTED,
            "Element %u lies on a solid with other nodes; such layers cannot be remeshed",
            zone->mesh->cells[cell].number);

      int shell = rw_drafts_ensure (drafts, vertices, 3);
      if (shell == (int) extract->origins->len)
        {
          RwTag *tag = rw_draft (drafts, shell);
          tag->body = extract->complex->simplices[shell].body = TRUE;
          tag->regions[0] = tag->regions[1] =
              rw_domains_cover (extract->domains, rw_mesh_cell_nodes (zone->mesh, cell), 3, 2);
          g_array_append_val (extract->origins, cell);
        }
      if (!rw_drafts_add_rider (drafts, cell, error))
        return FALSE;
    }
  return TRUE;
}

/* A vertex's old size is the mean length of its edges. */
static void
measure_sizes (RwExtract *extract)
{
  RwComplex *complex = extract->complex;
  g_autofree int *counts = g_new0 (int, complex->n_vertices + 1);
  for (guint s = 0; s < extract->origins->len; s++)
    for (int i = 0; i < rw_simplex_n_edges (&complex->simplices[s]); i++)
      {
        const int ends[] = { complex->simplices[s].v[rw_simplex_edges[i][0]],
                             complex->simplices[s].v[rw_simplex_edges[i][1]] };
        float length = (float) rw_edge_length (complex, ends[0], ends[1]);
        for (int j = 0; j < 2; j++)
          {
            complex->vertices[ends[j]].at.old_size += length;
            counts[ends[j]]++;
          }
      }
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      RwPlace *at = &complex->vertices[vertex].at;
      at->old_size /= (float) counts[vertex];
      at->size = (float) rw_tool_size (complex->tool, at->xyz, at->old_size);
    }
}

/* The front of an earlier crack keeps its quarter points. */
static void
find_quarter_points (RwExtract *extract)
{
  const RwMesh *mesh = extract->zone->mesh;
  for (guint s = 0; s < extract->origins->len && g_hash_table_size (extract->zone->twins) > 0; s++)
    {
      RwIndex cell = rw_index_at (extract->origins, s);
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
        for (int end = 0; end < 2; end++)
          if (rw_is_quarter_point (mesh->xyz[nodes[shape->n_corners + i]],
                                   mesh->xyz[nodes[shape->edges[i][end]]],
                                   mesh->xyz[nodes[shape->edges[i][!end]]]))
            extract->complex->vertices[rw_zone_vertex (extract->zone, nodes[shape->edges[i][end]])]
                .quarter = TRUE;
    }
}

RwExtract *
rw_extract_new (RwZone *zone, RwGroups *groups, GError **error)
{
  g_autoptr (RwExtract) extract = g_new (RwExtract, 1);
  *extract = (RwExtract){ .zone = zone,
                          .groups = groups,
                          .domains = rw_domains_new (zone->mesh, groups),
                          .complex = rw_complex_new (zone->tool, (int) zone->nodes->len,
                                                     (int) zone->cells->len),
                          .origins = rw_indices_new () };
  add_vertices (extract);
  add_tets (extract);

  g_auto (RwDrafts) drafts = { 0 };
  g_autoptr (GArray) riders = rw_indices_new ();
  rw_drafts_init (&drafts, extract);
  if (!add_shells (&drafts, FALSE, error) || !add_shells (&drafts, TRUE, error))
    return NULL;
  rw_extract_freeze (&drafts, riders);
  if (!rw_extract_faces (&drafts, riders, error) || !rw_extract_edges (&drafts, riders, error))
    return NULL;

  measure_sizes (extract);
  find_quarter_points (extract);
  rw_mark_fronts (extract->complex);
  extract->complex->n_original = extract->complex->n_simplices;
  return g_steal_pointer (&extract);
}

void
rw_extract_free (RwExtract *extract)
{
  if (extract == NULL)
    return;
  rw_complex_free (extract->complex);
  g_clear_pointer (&extract->own_shapes, rw_shapes_free);
  rw_domains_free (extract->domains);
  g_array_unref (extract->origins);
  g_free (extract);
}
