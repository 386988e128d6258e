#include "core/deform/rw-footing.h"

#include "core/geom/rw-point-table.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"

#define TANGENT_SINE 0.15

/* More would leave no freedom either. */
typedef struct
{
  int count;
  int patches[RW_MAX_HOLDS - 1];
} Patches;

struct RwFootings
{
  const RwMesh *mesh;
  RwShapes *shapes;
  GArray *facets;
  Patches *patches;   /* By node. */
  GHashTable *places; /* Of the facets' nodes. */
};

static gboolean
has_patch (const Patches *patches, int patch)
{
  for (int i = 0; i < patches->count; i++)
    if (patches->patches[i] == patch)
      return TRUE;
  return FALSE;
}

static void
add_facet (RwFootings *footings, RwFooting facet)
{
  facet.patch =
      rw_shapes_find_patch (footings->shapes, facet.nodes, rw_cell_shapes[facet.kind].n_corners);
  if (facet.patch == RW_NONE)
    return;
  g_array_append_val (footings->facets, facet);
  for (int i = 0; i < rw_cell_shapes[facet.kind].n_nodes; i++)
    {
      Patches *patches = &footings->patches[facet.nodes[i]];
      RwVec3 *place = &footings->mesh->xyz[facet.nodes[i]];
      if (!has_patch (patches, facet.patch)
          && patches->count < (int) G_N_ELEMENTS (patches->patches))
        patches->patches[patches->count++] = facet.patch;
      if (!g_hash_table_contains (footings->places, place))
        g_hash_table_add (footings->places, place);
    }
}

static void
add_face (const RwSide *sides, int n_sides, gpointer data)
{
  RwFootings *footings = data;
  RwFooting facet = { .outer = n_sides == 1 };
  facet.kind = rw_mesh_side (footings->mesh, sides[0].cell, sides[0].side, facet.nodes);
  add_facet (footings, facet);
}

RwFootings *
rw_footings_new (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwFootings *footings = g_new (RwFootings, 1);
  *footings = (RwFootings){ mesh, rw_shapes_new (model, NULL, 0),
                            g_array_new (FALSE, FALSE, sizeof (RwFooting)),
                            g_new0 (Patches, mesh->n_nodes + 1), rw_point_table_new () };
  rw_mesh_visit_faces (mesh, add_face, footings);
  RW_FOREACH_CELL (mesh, cell)
    {
      if (rw_mesh_cell_shape (mesh, cell)->dimension != 2 || rw_mesh_is_mark (mesh, cell)
          || rw_mesh_find_owner (mesh, cell).cell != RW_NONE)
        continue;
      RwFooting shell = { .kind = mesh->cells[cell].kind, .outer = TRUE };
      memcpy (shell.nodes, rw_mesh_cell_nodes (mesh, cell),
              mesh->cells[cell].n_nodes * sizeof (RwIndex));
      add_facet (footings, shell);
    }
  return footings;
}

void
rw_footings_free (RwFootings *footings)
{
  if (footings == NULL)
    return;
  rw_shapes_free (footings->shapes);
  g_array_unref (footings->facets);
  g_free (footings->patches);
  g_hash_table_unref (footings->places);
  g_free (footings);
}

const GArray *
rw_footings_facets (const RwFootings *footings)
{
  return footings->facets;
}

const RwSurface *
rw_footings_surface (const RwFootings *footings, int patch)
{
  return rw_shapes_surface (footings->shapes, patch);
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
  const RwVec3 *first = footings->patches[node].count > 0
                            ? g_hash_table_lookup (footings->places, &footings->mesh->xyz[node])
                            : NULL;
  return first != NULL ? (RwIndex) (first - footings->mesh->xyz) : node;
}

gboolean
rw_are_tangent (const RwSurface *a, const RwSurface *b, RwVec3 p)
{
  RwVec3 first, second;
  rw_surface_distance (a, p, &first);
  rw_surface_distance (b, p, &second);
  return rw_length (rw_cross (first, second)) < TANGENT_SINE;
}

static void
add_hold (RwHolds *holds, int patch, RwSurface surface, RwVec3 p)
{
  holds->patches[holds->count] = patch;
  holds->surfaces[holds->count] = surface;
  holds->heights[holds->count++] = rw_surface_distance (&surface, p, NULL);
}

/* The way along the border between two patches, from the neighbours that are on it too. */
static RwVec3
along_border (const RwFootings *footings, RwIndex node, int first, int second)
{
  const RwMesh *mesh = footings->mesh;
  RwVec3 sum = { 0 };
  RW_FOREACH_AROUND (mesh, node, cell)
    for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex other = rw_mesh_cell_nodes (mesh, cell)[i];
        RwVec3 way = rw_unit (rw_sub (mesh->xyz[other], mesh->xyz[node]));
        if (has_patch (&footings->patches[other], first)
            && has_patch (&footings->patches[other], second))
          sum = rw_add_scaled (sum, way, rw_dot (way, sum) < 0 ? -1 : 1);
      }
  return rw_unit (sum);
}

RwHolds
rw_footings_holds (const RwFootings *footings, RwIndex node)
{
  const Patches *patches = &footings->patches[node];
  RwVec3 p = footings->mesh->xyz[node], normal;
  RwHolds holds = { 0 };
  for (int i = 0; i < patches->count; i++)
    add_hold (&holds, patches->patches[i],
              *rw_shapes_surface (footings->shapes, patches->patches[i]), p);
  for (int i = 0; i < patches->count; i++)
    for (int j = 0; j < i; j++)
      if (rw_are_tangent (&holds.surfaces[i], &holds.surfaces[j], p))
        {
          rw_surface_distance (&holds.surfaces[i], p, &normal);
          add_hold (
              &holds, RW_NONE,
              rw_surface_plane (p, rw_cross (normal, along_border (footings, node, holds.patches[i],
                                                                   holds.patches[j]))),
              p);
          return holds;
        }
  return holds;
}

/* The least step onto all holds, to first order. Fills @normals with an orthonormal basis of
 * theirs. */
static RwVec3
step_onto (const RwHolds *holds, RwVec3 p, RwVec3 normals[3], int *rank)
{
  RwVec3 step = { 0 };
  *rank = 0;
  for (int i = 0; i < holds->count && *rank < 3; i++)
    {
      RwVec3 normal;
      double gap = holds->heights[i] - rw_surface_distance (&holds->surfaces[i], p, &normal);
      RwVec3 own = normal;
      for (int j = 0; j < *rank; j++)
        own = rw_reject (own, normals[j]);
      if (rw_length (own) < TANGENT_SINE)
        continue;
      step = rw_add_scaled (step, own, (gap - rw_dot (normal, step)) / rw_dot (own, own));
      normals[(*rank)++] = rw_unit (own);
    }
  return step;
}

RwVec3
rw_holds_settle (const RwHolds *holds, RwVec3 p, RwFreedom *freedom)
{
  RwVec3 basis[3] = { { 1, 0, 0 } };
  int rank = 0;
  for (int round = 0; round < 8; round++)
    p = rw_add (p, step_onto (holds, p, basis, &rank));
  if (freedom == NULL)
    return p;

  if (rank < 2)
    basis[1] = rw_perpendicular (basis[0]);
  if (rank < 3)
    basis[2] = rw_cross (basis[0], basis[1]);
  freedom->n_directions = 3 - rank;
  for (int i = rank; i < 3; i++)
    freedom->directions[i - rank] = basis[i];
  return p;
}
