/* What a join has come to, and what the user is told of it. */

#include "core/remesh/join/rw-join-private.h"

/* In element sizes. */
#define NEAR_MISS 0.08

static gboolean
is_at_seam (const RwJoining *joining, int vertex)
{
  RW_FOREACH_INCIDENT (joining->complex, vertex, 2, s)
    for (int i = 0; i < 3; i++)
      if (rw_partner (joining, joining->complex->simplices[s].v[i]) != RW_NONE)
        return TRUE;
  return FALSE;
}

void
rw_join_warn_of_near_misses (const RwJoining *joining)
{
  const RwComplex *complex = joining->complex;
  g_autoptr (RwHull) wide = rw_hull_new (complex, 0, 15 * joining->gap);
  double widest = 0;
  RwVec3 place = { 0 };
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      const RwIncidence *triangles = rw_incidence (complex, vertex, 2);
      const RwPlace *at = &complex->vertices[vertex].at;
      if (triangles->count == 0 || !rw_is_on_hull (&complex->simplices[triangles->items[0]], 1)
          || is_at_seam (joining, vertex))
        continue;
      wide->gap = fmin (15 * joining->gap, NEAR_MISS * at->size);
      RwSpot spot = rw_hull_locate (wide, at->xyz, RW_NONE);
      double width = spot.found ? rw_distance (at->xyz, spot.foot) : 0;
      if (width > fmax (widest, joining->gap))
        {
          widest = width;
          place = at->xyz;
        }
    }
  if (widest > 0)
    g_ptr_array_add (joining->edit->warnings,
                     g_strdup_printf ("The parts come within %.2g of each other at %g,%g,%g, and "
                                      "are not joined there. A wider --gap would join them",
                                      widest, place.x, place.y, place.z));
}

gboolean
rw_join_has_second_part (const RwJoining *joining)
{
  const RwZone *zone = joining->extract->zone;
  RW_FOREACH_SIMPLEX (joining->complex, 0, s)
    if (joining->complex->simplices[s].body && joining->complex->simplices[s].taken & RW_OF_SECOND)
      return TRUE;
  RW_FOREACH_CELL (zone->mesh, cell)
    if (zone->cell_states[cell] != RW_STATE_IN_ZONE
        && rw_mesh_cell_shape (zone->mesh, cell)->dimension > 1
        && rw_mesh_cell_nodes (zone->mesh, cell)[0] >= joining->contact->settings.second_part)
      return TRUE;
  return FALSE;
}

static gboolean
is_shell_at (const RwComplex *complex, const RwSimplex *edge)
{
  RW_FOREACH_INCIDENT (complex, edge->v[0], 2, s)
    if (rw_simplex_has (&complex->simplices[s], edge->v[1]) && rw_tag_of (complex, s)->body)
      return TRUE;
  return FALSE;
}

gboolean
rw_join_holds (const RwComplex *complex)
{
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *simplex = &complex->simplices[s];
      if (simplex->dimension == 2 ? (simplex->taken & RW_COVERED) != 0
                                  : simplex->taken & RW_ON_SEAM && is_shell_at (complex, simplex))
        return TRUE;
    }
  return FALSE;
}

gboolean
rw_join_name_seam (const RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  RwMarkGroup group = { joining->edit, joining->contact->settings.seam_name, "", RW_ROLE_FRONT, 0 };
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *edge = &complex->simplices[s];
      RwTag tag = *rw_tag_of (complex, s);
      if (edge->dimension == 1 && edge->taken & RW_ON_SEAM && !tag.frozen)
        {
          int body = rw_find_on_edge (complex, 3, edge->v[0], edge->v[1]);
          if (body == RW_NONE)
            body = rw_find_on_edge (complex, 2, edge->v[0], edge->v[1]);
          if (!rw_add_mark (complex, &tag, &group, body, RW_BOTH_SIDES, error))
            return FALSE;
          rw_complex_retag (complex, s, &tag);
        }
      complex->simplices[s].taken = 0;
    }
  return TRUE;
}

gboolean
rw_join_let_go_of_pins (const RwJoining *joining, GError **error)
{
  RwZone *zone = joining->extract->zone;
  const RwMesh *mesh = zone->mesh;
  for (int vertex = 0; vertex < (int) joining->pins->len; vertex++)
    {
      RwIndex node = joining->complex->vertices[vertex].at.node;
      if (!rw_was_pinned (joining, vertex) || rw_vertex_is_used (joining->complex, vertex)
          || node == RW_NONE)
        continue;
      if (!joining->contact->settings.force)
        return rw_fail (error, RW_ERROR_PINNED_NODE,
                        "Node %u, which a group or an element holds by itself, lies inside the "
                        "other part and would go. Move the part, or force the edit (--force)",
                        mesh->nodes[node].number);
      RW_FOREACH_AROUND (mesh, node, cell)
        if (zone->cell_states[cell] != RW_STATE_IN_ZONE
            && rw_mesh_cell_shape (mesh, cell)->dimension < 2)
          rw_zone_add_cell (zone, cell);
    }
  return TRUE;
}
