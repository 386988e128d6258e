#include "core/deform/rw-footing.h"

#include "core/deform/rw-fences.h"
#include "core/geom/rw-point-table.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"

struct RwFootings
{
  const RwMesh *mesh;
  RwShapes *shapes;
  RwGroups *groups; /* A copy, which takes the labels that the domains make. */
  RwDomains *domains;
  GArray *facets;
  RwIndex *first_twins; /* By node. */
  int *starts;          /* By first twin, and one past the last: into `uses`. */
  int *uses;            /* Facets. */
  RwFences *fences;
  gboolean loose;
};

static void
add_facet (RwFootings *footings, RwFooting facet)
{
  facet.patch =
      rw_shapes_find_patch (footings->shapes, facet.nodes, rw_cell_shapes[facet.kind].n_corners);
  if (facet.patch != RW_NONE)
    g_array_append_val (footings->facets, facet);
}

static void
add_face (const RwSide *sides, int n_sides, gpointer data)
{
  RwFootings *footings = data;
  RwFooting facet = { .outer = n_sides == 1, .shell = RW_NONE };
  facet.kind = rw_mesh_side (footings->mesh, sides[0].cell, sides[0].side, facet.nodes);
  add_facet (footings, facet);
}

static void
add_shells (RwFootings *footings)
{
  const RwMesh *mesh = footings->mesh;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (rw_mesh_cell_shape (mesh, cell)->dimension != 2 || rw_mesh_is_mark (mesh, cell)
          || rw_mesh_find_owner (mesh, cell).cell != RW_NONE)
        continue;
      RwFooting shell = { .kind = mesh->cells[cell].kind, .outer = TRUE, .shell = cell };
      memcpy (shell.nodes, rw_mesh_cell_nodes (mesh, cell),
              mesh->cells[cell].n_nodes * sizeof (RwIndex));
      add_facet (footings, shell);
    }
}

static void
index_nodes (RwFootings *footings)
{
  const RwMesh *mesh = footings->mesh;
  g_autoptr (GHashTable) places = rw_point_table_new ();
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    footings->first_twins[node] = node;
  for (guint i = 0; i < footings->facets->len; i++)
    {
      const RwFooting *facet = rw_footings_facet (footings, (int) i);
      for (int j = 0; j < rw_cell_shapes[facet->kind].n_nodes; j++)
        {
          RwIndex node = facet->nodes[j];
          const RwVec3 *first = g_hash_table_lookup (places, &mesh->xyz[node]);
          if (first == NULL)
            g_hash_table_add (places, &mesh->xyz[node]);
          else
            footings->first_twins[node] = (RwIndex) (first - mesh->xyz);
          footings->starts[footings->first_twins[node]]++;
        }
    }

  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    footings->starts[node + 1] += footings->starts[node];
  footings->uses = g_new (int, footings->starts[mesh->n_nodes] + 1);
  for (int i = (int) footings->facets->len; i-- > 0;)
    {
      const RwFooting *facet = rw_footings_facet (footings, i);
      for (int j = 0; j < rw_cell_shapes[facet->kind].n_nodes; j++)
        footings->uses[--footings->starts[footings->first_twins[facet->nodes[j]]]] = i;
    }
}

RwFootings *
rw_footings_new (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwFootings *footings = g_new (RwFootings, 1);
  *footings = (RwFootings){ .mesh = mesh,
                            .shapes = rw_shapes_new (model, NULL, 0),
                            .groups = rw_groups_copy (model->groups),
                            .facets = g_array_new (FALSE, FALSE, sizeof (RwFooting)),
                            .first_twins = g_new (RwIndex, mesh->n_nodes + 1),
                            .starts = g_new0 (int, mesh->n_nodes + 1) };
  footings->domains = rw_domains_new (mesh, footings->groups);
  rw_mesh_visit_faces (mesh, add_face, footings);
  add_shells (footings);
  index_nodes (footings);
  footings->fences = rw_fences_new (footings, footings->domains, footings->groups);
  return footings;
}

void
rw_footings_free (RwFootings *footings)
{
  if (footings == NULL)
    return;
  rw_fences_free (footings->fences);
  rw_shapes_free (footings->shapes);
  rw_domains_free (footings->domains);
  rw_groups_unref (footings->groups);
  g_array_unref (footings->facets);
  g_free (footings->first_twins);
  g_free (footings->starts);
  g_free (footings->uses);
  g_free (footings);
}

const RwMesh *
rw_footings_mesh (const RwFootings *footings)
{
  return footings->mesh;
}

const RwShapes *
rw_footings_shapes (const RwFootings *footings)
{
  return footings->shapes;
}

int
rw_footings_count_facets (const RwFootings *footings)
{
  return (int) footings->facets->len;
}

const RwFooting *
rw_footings_facet (const RwFootings *footings, int facet)
{
  return &g_array_index (footings->facets, RwFooting, facet);
}

const RwFooting *
rw_footings_around (const RwFootings *footings, RwIndex node, int rank)
{
  const int *start = &footings->starts[footings->first_twins[node]];
  return start[0] + rank < start[1] ? rw_footings_facet (footings, footings->uses[start[0] + rank])
                                    : NULL;
}

int
rw_footings_count_ids (const RwFootings *footings)
{
  return rw_shapes_count (footings->shapes) + rw_fences_count (footings->fences);
}

const RwSurface *
rw_footings_surface (const RwFootings *footings, int id)
{
  int fence = id - rw_shapes_count (footings->shapes);
  return fence < 0 ? rw_shapes_surface (footings->shapes, id)
                   : rw_fences_surface (footings->fences, fence);
}

const RwFence *
rw_footings_fence (const RwFootings *footings, int id)
{
  int fence = id - rw_shapes_count (footings->shapes);
  return fence < 0 ? NULL : rw_fences_get (footings->fences, fence);
}

const RwFooting *
rw_footings_pick (const RwFootings *footings, RwVec3 p)
{
  const RwVec3 *xyz = footings->mesh->xyz;
  const RwFooting *best = NULL;
  double least = INFINITY;
  for (guint i = 0; i < footings->facets->len; i++)
    {
      const RwFooting *facet = &g_array_index (footings->facets, RwFooting, i);
      for (int j = 2; j < rw_cell_shapes[facet->kind].n_corners && facet->outer; j++)
        {
          const RwVec3 corners[] = { xyz[facet->nodes[0]], xyz[facet->nodes[j - 1]],
                                     xyz[facet->nodes[j]] };
          double distance = rw_distance (p, rw_triangle_closest (corners, p, NULL));
          if (distance < least && distance < rw_mesh_star (footings->mesh, facet->nodes[0])->reach)
            {
              least = distance;
              best = facet;
            }
        }
    }
  return best;
}

RwIndex
rw_footings_first_twin (const RwFootings *footings, RwIndex node)
{
  return footings->first_twins[node];
}

RwHolds
rw_footings_holds (const RwFootings *footings, RwIndex node)
{
  RwVec3 p = footings->mesh->xyz[node];
  RwHolds holds = { 0 };
  RW_FOREACH_FOOTING (footings, node, facet)
    rw_holds_add (&holds, facet->patch, rw_shapes_surface (footings->shapes, facet->patch), p);
  for (int rank = 0, fence;
       (fence = rw_fences_at (footings->fences, footings->first_twins[node], rank)) != RW_NONE;
       rank++)
    if (!footings->loose || rw_fences_get (footings->fences, fence)->kind != RW_FENCE_GROUP)
      rw_holds_add (&holds, rw_shapes_count (footings->shapes) + fence,
                    rw_fences_surface (footings->fences, fence), p);
  return holds;
}

gboolean
rw_footings_is_lone (const RwFootings *footings, RwIndex node)
{
  return !footings->loose && footings->mesh->nodes[node].label != 0
         && rw_lone_groups (footings->mesh, footings->domains, footings->groups, node) != 0;
}

gboolean
rw_footings_loosen (RwFootings *footings)
{
  gboolean matters = FALSE;
  for (int i = 0; i < rw_fences_count (footings->fences); i++)
    matters |= rw_fences_get (footings->fences, i)->kind == RW_FENCE_GROUP && !footings->loose;
  for (RwIndex node = 0; node < footings->mesh->n_nodes && !matters; node++)
    matters = !footings->mesh->nodes[node].removed && rw_footings_is_lone (footings, node);
  footings->loose = TRUE;
  return matters;
}

RwVec3
rw_footing_normal (const RwFooting *facet, const RwVec3 *xyz)
{
  const RwIndex *nodes = facet->nodes;
  RwIndex last = nodes[rw_cell_shapes[facet->kind].n_corners - 1];
  return rw_cross (rw_sub (xyz[nodes[2]], xyz[nodes[0]]), rw_sub (xyz[last], xyz[nodes[1]]));
}

RwVec3
rw_footing_centre (const RwFooting *facet, const RwVec3 *xyz)
{
  RwVec3 centre = xyz[facet->nodes[0]];
  for (int i = 1; i < rw_cell_shapes[facet->kind].n_corners; i++)
    centre = rw_lerp (centre, xyz[facet->nodes[i]], 1.0 / (i + 1));
  return centre;
}

int
rw_footing_find_side (const RwFooting *facet, RwIndex a, RwIndex b)
{
  int n = rw_cell_shapes[facet->kind].n_corners;
  for (int side = 0; side < n; side++)
    {
      RwIndex from = facet->nodes[side], to = facet->nodes[(side + 1) % n];
      if ((from == a && to == b) || (from == b && to == a))
        return side;
    }
  return RW_NONE;
}
