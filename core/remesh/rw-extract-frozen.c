#include "core/remesh/rw-extract-private.h"
#include "core/remesh/rw-topology.h"

static void
freeze_edge (RwDrafts *drafts, int a, int b)
{
  int edge = rw_drafts_ensure (drafts, (const int[]){ a, b }, 2);
  rw_draft (drafts, edge)->frozen = TRUE;
  drafts->extract->complex->simplices[edge].tag = drafts->frozen;
}

static gboolean
is_in_zone (const RwZone *zone, RwIndex cell)
{
  return zone->cell_states[cell] == RW_STATE_IN_ZONE;
}

static gboolean
can_follow (const RwZone *zone, RwIndex cell)
{
  const RwMesh *mesh = zone->mesh;
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  if (!rw_cell_may_ride (&mesh->cells[cell]))
    return FALSE;
  if (rw_mesh_cell_shape (mesh, cell)->dimension == 2)
    {
      RwSide owners[2];
      int n_owners = rw_mesh_find_sides (mesh, nodes, 3, owners, 2);
      return (n_owners == 1 || n_owners == 2) && is_in_zone (zone, owners[0].cell)
             && is_in_zone (zone, owners[n_owners - 1].cell);
    }
  RW_FOREACH_AROUND (mesh, nodes[0], body)
    {
      int first = rw_mesh_find_in_cell (mesh, body, nodes[0]),
          second = rw_mesh_find_in_cell (mesh, body, nodes[1]);
      if (is_in_zone (zone, body) && second >= 0 && first != second
          && MAX (first, second) < rw_mesh_cell_shape (mesh, body)->n_corners)
        return TRUE;
    }
  return FALSE;
}

/* The vertices with the latest stamp have their edge to @vertex frozen already. */
static void
hold (RwDrafts *drafts, int vertex, RwIndex cell)
{
  RwComplex *complex = drafts->extract->complex;
  const RwZone *zone = drafts->extract->zone;
  const RwCellShape *shape = rw_mesh_cell_shape (zone->mesh, cell);
  /* A crack may pass through a node that only a beam or a mass holds. */
  if (shape->dimension >= 2)
    complex->vertices[vertex].frozen = TRUE;
  else
    complex->vertices[vertex].pinned = TRUE;
  for (int i = 0; i < shape->n_corners; i++)
    {
      int other = rw_zone_vertex (zone, rw_mesh_cell_nodes (zone->mesh, cell)[i]);
      if (other <= vertex || complex->vertices[other].stamp == complex->stamp)
        continue;
      complex->vertices[other].stamp = complex->stamp;
      freeze_edge (drafts, vertex, other);
    }
}

static gboolean
is_lone (const RwExtract *extract, RwIndex node)
{
  return extract->zone->mesh->nodes[node].label != 0
         && rw_lone_groups (extract->zone->mesh, extract->domains, extract->groups, node) != 0;
}

static gboolean
middle_is_held (const RwExtract *extract, RwIndex middle, RwIndex end)
{
  RW_FOREACH_AROUND (extract->zone->mesh, middle, cell)
    if (rw_mesh_find_in_cell (extract->zone->mesh, cell, end) < 0)
      return TRUE;
  return is_lone (extract, middle);
}

/* A mid-side node lasts only as long as its edge. */
static void
hold_middles (RwDrafts *drafts, RwIndex cell)
{
  RwExtract *extract = drafts->extract;
  const RwMesh *mesh = extract->zone->mesh;
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
    {
      RwIndex middle = nodes[shape->n_corners + i];
      RwIndex first = rw_mesh_around (mesh, middle, 0);
      gboolean seen_there = first != cell && is_in_zone (extract->zone, first);
      if (seen_there || !middle_is_held (extract, middle, nodes[shape->edges[i][0]]))
        continue;
      int a = rw_zone_vertex (extract->zone, nodes[shape->edges[i][0]]),
          b = rw_zone_vertex (extract->zone, nodes[shape->edges[i][1]]);
      extract->complex->vertices[a].pinned = extract->complex->vertices[b].pinned = TRUE;
      freeze_edge (drafts, a, b);
    }
}

void
rw_extract_freeze (RwDrafts *drafts, GArray *riders)
{
  RwExtract *extract = drafts->extract;
  const RwZone *zone = extract->zone;
  for (int vertex = 0; vertex < extract->complex->n_vertices; vertex++)
    for (RwIndex node = rw_index_at (zone->nodes, vertex); node != RW_NONE;
         node = rw_zone_next_twin (zone, node))
      {
        rw_complex_new_stamp (extract->complex);
        RW_FOREACH_AROUND (zone->mesh, node, cell)
          {
            if (is_in_zone (zone, cell))
              continue;
            if (!can_follow (zone, cell))
              hold (drafts, vertex, cell);
            else if (rw_mesh_cell_nodes (zone->mesh, cell)[0] == node)
              g_array_append_val (riders, cell);
          }
        if (!extract->complex->vertices[vertex].frozen && is_lone (extract, node))
          extract->complex->vertices[vertex].pinned = TRUE;
      }
  for (guint i = 0; i < extract->origins->len; i++)
    hold_middles (drafts, rw_index_at (extract->origins, i));
}
