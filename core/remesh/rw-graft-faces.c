/* A complex, seen as faces. */

#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-graft-private.h"
#include "core/remesh/rw-topology.h"

RwGraftTriangle
rw_graft_triangle (const RwComplex *complex, int simplex)
{
  const RwSimplex *triangle = &complex->simplices[simplex];
  int sides[2];
  rw_find_sides (complex, triangle->v, 3, sides);
  gboolean turned = triangle->body ? rw_tag_of (complex, simplex)->surfaces[1] == RW_GRAFT_TURNED
                                   : sides[RW_BEHIND] == RW_NONE && sides[RW_AHEAD] != RW_NONE;
  RwGraftTriangle found = { .v = { triangle->v[turned], triangle->v[!turned], triangle->v[2] },
                            .face = 2 * triangle->tag + turned };
  for (int side = 0; side < 2; side++)
    found.bodies[side ^ turned] =
        sides[side] != RW_NONE ? complex->simplices[sides[side]].tag : RW_NONE;
  return found;
}

int
rw_graft_add_triangle (RwComplex *complex, const RwGraftTriangle *triangle)
{
  int turned = triangle->face % 2;
  const int corners[] = { triangle->v[turned], triangle->v[!turned], triangle->v[2], RW_NONE };
  RwSimplex simplex = rw_complex_make (complex, triangle->face / 2, corners);
  return rw_complex_add (complex, &simplex);
}

RwGraftEdge
rw_graft_edge (const RwComplex *complex, int a, int b)
{
  RwGraftEdge edge = { .ends = { a, b },
                       .wings = { RW_NONE, RW_NONE, RW_NONE },
                       .middle = rw_lerp (rw_position (complex, a), rw_position (complex, b), 0.5),
                       .tag = RW_NONE };
  rw_carrier_project (complex, rw_edge_carrier (complex, a, b),
                      0.3 * rw_edge_length (complex, a, b), &edge.middle);
  int simplex = rw_find_simplex (complex, edge.ends, 2);
  if (simplex != RW_NONE)
    {
      edge.tag = complex->simplices[simplex].tag;
      edge.turned = complex->simplices[simplex].v[0] != a;
    }

  RwList holders;
  rw_list_holders (complex, 2, edge.ends, 2, &holders);
  for (int i = 0; i < holders.count; i++)
    {
      RwGraftTriangle triangle = rw_graft_triangle (complex, holders.items[i]);
      int at = (triangle.v[1] == a) + 2 * (triangle.v[2] == a);
      gboolean along = triangle.v[(at + 1) % 3] == b;
      if (triangle.bodies[RW_AHEAD] != RW_NONE)
        edge.wings[RW_WING_INNER] = triangle.face + !along;
      else
        edge.wings[along ? RW_WING_LEFT : RW_WING_RIGHT] = triangle.face;
    }
  return edge;
}

RwGraftEdge
rw_graft_edge_reversed (RwGraftEdge edge)
{
  RwGraftFace inner = edge.wings[RW_WING_INNER];
  return (RwGraftEdge){ .ends = { edge.ends[1], edge.ends[0] },
                        .wings = { edge.wings[RW_WING_RIGHT], edge.wings[RW_WING_LEFT],
                                   inner != RW_NONE ? inner ^ 1 : RW_NONE },
                        .middle = edge.middle,
                        .tag = edge.tag,
                        .turned = !edge.turned };
}

int
rw_graft_next_vertex (const RwComplex *complex, int from, int vertex)
{
  if (rw_vertex_carrier (complex, vertex).dimension == 1)
    RW_FOREACH_INCIDENT (complex, vertex, 1, s)
      if (!rw_simplex_has (&complex->simplices[s], from))
        return complex->simplices[s].v[complex->simplices[s].v[0] == vertex];
  return RW_NONE;
}

RwVec3
rw_graft_normal (const RwComplex *complex, RwGraftFace face, RwVec3 *p)
{
  RwVec3 normal;
  double height = rw_surface_distance (rw_graft_surface (complex, face), *p, &normal);
  *p = rw_add_scaled (*p, normal, -height);
  int facing = (int) rw_tag (complex, face / 2)->facing;
  return rw_scale (normal, face % 2 ? -facing : facing);
}

static inline gboolean
is_near (const RwComplex *complex, int vertex, RwBox box, double reach)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  return rw_box_is_near (box, at->xyz, reach + 5 * at->old_size);
}

GArray *
rw_graft_gather (const RwComplex *complex, int dimension, RwBox box, double reach)
{
  GArray *found = rw_indices_new ();
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (is_near (complex, vertex, box, reach))
      RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
        {
          const int *first = complex->simplices[s].v;
          while (!is_near (complex, *first, box, reach))
            first++;
          if (*first == vertex)
            g_array_append_val (found, s);
        }
  return found;
}

void
rw_graft_list_nodes (const RwMesh *mesh, const RwSheet *sheet, RwBox box, double reach,
                     double width, guint8 *seen, GArray *nodes)
{
  RW_FOREACH_NODE (mesh, node)
    {
      double limit = reach + width * rw_mesh_star (mesh, node)->reach;
      if (!seen[node] && rw_box_is_near (box, mesh->xyz[node], limit)
          && rw_sheet_distance (sheet, mesh->xyz[node]) < limit)
        rw_indices_add_once (nodes, seen, node);
    }
}

/* Stamps with @visit all that is connected to @start outside the region. FALSE, perhaps before it
 * has all, where that is held fast. */
static gboolean
explore (RwComplex *complex, const RwGraftRegion *region, int start, guint32 visit, GArray *island)
{
  g_array_append_val (island, start);
  complex->simplices[start].stamp = visit;
  RW_FOREACH_INDEX (island, s)
    {
      RwList next = { 0 };
      if (!region->neighbours (complex, s, &next))
        return FALSE;
      for (int i = 0; i < next.count; i++)
        {
          guint32 *stamp = &complex->simplices[next.items[i]].stamp;
          if (*stamp > region->stamp && *stamp != visit)
            return FALSE;
          if (*stamp < region->stamp)
            {
              *stamp = visit;
              g_array_append_val (island, next.items[i]);
            }
        }
    }
  return TRUE;
}

void
rw_graft_take_islands (RwComplex *complex, RwGraftRegion *region)
{
  g_autoptr (GArray) island = rw_indices_new ();
  for (guint i = 0, n = region->members->len; i < n; i++)
    {
      RwList next = { 0 };
      region->neighbours (complex, rw_index_at (region->members, i), &next);
      for (int j = 0; j < next.count; j++)
        {
          g_array_set_size (island, 0);
          if (complex->simplices[next.items[j]].stamp >= region->stamp
              || !explore (complex, region, next.items[j], rw_complex_new_stamp (complex), island))
            continue;
          RW_FOREACH_INDEX (island, s)
            complex->simplices[s].stamp = region->stamp;
          g_array_append_vals (region->members, island->data, island->len);
        }
    }
}
