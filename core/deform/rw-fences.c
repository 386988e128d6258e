#include "core/deform/rw-fences.h"

#include "core/geom/rw-pair.h"
#include "core/shapes/rw-curves.h"

#define STRAIGHT_SINE 0.01
#define N_KINDS (RW_FENCE_GROUP + 1)

typedef struct
{
  RwFence fence;
  RwSurface surface;
  const RwSurface *ground;
  const RwCurves *curves;
  int curve;
  RwVec3 way; /* Of its first edge. */
} Standing;

typedef struct
{
  int ranks[RW_MAX_NODE_FENCES]; /* Fences plus one. */
} NodeFences;

struct RwFences
{
  RwCurves *curves;
  Standing *standing; /* By curve. */
  NodeFences *at;     /* By node. */
};

typedef struct
{
  RwFence fence;
  RwIndex middle;
} Stretch;

typedef struct
{
  const RwFootings *footings;
  const RwMesh *mesh;
  RwDomains *domains;
  RwGroups *groups;
  GArray *edges;     /* RwCurveEdge */
  GArray *stretches; /* Stretch, by edge. */
  GHashTable *pairs; /* Of patches, numbered. */
} Finder;

static double
fence_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const Standing *standing = data;
  RwVec3 along, up, foot = rw_curves_project (standing->curves, standing->curve, p, &along);
  rw_surface_distance (standing->ground, foot, &up);
  *normal = rw_unit (rw_cross (up, along));
  return rw_dot (rw_sub (p, foot), *normal);
}

static gboolean
has_nodes (const RwMesh *mesh, RwIndex cell, const RwIndex *nodes, int n_nodes)
{
  for (int i = 0; i < n_nodes; i++)
    if (rw_mesh_find_in_cell (mesh, cell, nodes[i]) < 0)
      return FALSE;
  return TRUE;
}

/* The groups of the cells and marks of one @dimension on these corners, and the node groups that
 * cover them. */
static RwLabel
groups_on (const Finder *finder, const RwIndex *corners, int n_corners, int dimension)
{
  const RwMesh *mesh = finder->mesh;
  RwLabel label = mesh->nodes[corners[0]].label != 0 && mesh->nodes[corners[1]].label != 0
                      ? rw_domains_cover (finder->domains, corners, n_corners, dimension)
                      : 0;
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == dimension
        && has_nodes (mesh, cell, corners, n_corners))
      label = rw_label_union (finder->groups, label, mesh->cells[cell].label);
  return label;
}

static gboolean
parts_groups (const Finder *finder, const RwLabel *labels, const RwFooting *const sides[2],
              const RwIndex ends[2])
{
  const RwFooting *first = rw_footings_facet (finder->footings, 0);
  RwLabel label = labels[sides[0] - first];
  return label != labels[sides[1] - first]
         || rw_label_difference (finder->groups, groups_on (finder, ends, 2, 1), label) != 0;
}

static void
add_edge (Finder *finder, const RwIndex ends[2], Stretch stretch)
{
  const int *patches = stretch.fence.patches;
  if (rw_pair_table_find (finder->pairs, patches[0], patches[1]) < 0)
    rw_pair_table_set (finder->pairs, patches[0], patches[1],
                       (int) g_hash_table_size (finder->pairs));
  RwCurveEdge edge = { .ends = { ends[0], ends[1] },
                       .has_middle = stretch.middle != RW_NONE,
                       .kind = N_KINDS * rw_pair_table_find (finder->pairs, patches[0], patches[1])
                               + (int) stretch.fence.kind };
  if (edge.has_middle)
    edge.middle = finder->mesh->xyz[stretch.middle];
  g_array_append_val (finder->edges, edge);
  g_array_append_val (finder->stretches, stretch);
}

static void
consider_side (Finder *finder, const RwLabel *labels, const RwFooting *facet, int side)
{
  const RwCellShape *shape = &rw_cell_shapes[facet->kind];
  const RwIndex ends[] = { facet->nodes[side], facet->nodes[(side + 1) % shape->n_corners] };
  const RwFooting *sides[] = { facet, facet };
  int n_sides = 0;
  RW_FOREACH_FOOTING (finder->footings, ends[0], other)
    if (rw_footing_find_side (other, ends[0], ends[1]) != RW_NONE)
      {
        n_sides++;
        sides[1] = other != facet ? other : sides[1];
      }
  if (n_sides > 2 || sides[1] < facet || ends[0] == ends[1])
    return;

  Stretch stretch = { .fence.patches = { facet->patch, sides[1]->patch },
                      .middle = shape->n_nodes > shape->n_corners
                                    ? facet->nodes[shape->n_corners + side]
                                    : RW_NONE };
  const RwShapes *shapes = rw_footings_shapes (finder->footings);
  if (n_sides == 1)
    stretch.fence.kind = RW_FENCE_FREE;
  else if (facet->patch != sides[1]->patch
           && rw_are_tangent (rw_shapes_surface (shapes, facet->patch),
                              rw_shapes_surface (shapes, sides[1]->patch),
                              finder->mesh->xyz[ends[0]]))
    stretch.fence.kind = RW_FENCE_TANGENT;
  else if (facet->patch == sides[1]->patch && parts_groups (finder, labels, sides, ends))
    stretch.fence.kind = RW_FENCE_GROUP;
  else
    return;
  add_edge (finder, ends, stretch);
}

static void
find_edges (Finder *finder)
{
  int n_facets = rw_footings_count_facets (finder->footings);
  g_autofree RwLabel *labels = g_new0 (RwLabel, n_facets + 1);
  for (int i = 0; i < n_facets; i++)
    {
      const RwFooting *facet = rw_footings_facet (finder->footings, i);
      labels[i] = groups_on (finder, facet->nodes, rw_cell_shapes[facet->kind].n_corners, 2);
    }
  for (int i = 0; i < n_facets; i++)
    {
      const RwFooting *facet = rw_footings_facet (finder->footings, i);
      for (int side = 0; side < rw_cell_shapes[facet->kind].n_corners; side++)
        consider_side (finder, labels, facet, side);
    }
}

static void
note_fence (NodeFences *at, int fence)
{
  int rank = 0;
  while (rank < RW_MAX_NODE_FENCES - 1 && at->ranks[rank] != 0 && at->ranks[rank] != fence + 1)
    rank++;
  if (at->ranks[rank] == 0)
    at->ranks[rank] = fence + 1;
}

static void
put_up (RwFences *fences, const Finder *finder, int edge)
{
  const Stretch *stretch = &g_array_index (finder->stretches, Stretch, edge);
  const RwIndex *ends = g_array_index (finder->edges, RwCurveEdge, edge).ends;
  int curve = rw_curves_of_edge (fences->curves, edge);
  Standing *standing = &fences->standing[curve];
  RwVec3 way = rw_unit (rw_sub (finder->mesh->xyz[ends[1]], finder->mesh->xyz[ends[0]]));
  if (standing->fence.n_edges == 0)
    *standing = (Standing){
      stretch->fence,
      { .kind = RW_SURFACE_FREEFORM, .distance = fence_distance, .data = standing },
      rw_shapes_surface (rw_footings_shapes (finder->footings), stretch->fence.patches[0]),
      fences->curves,
      curve,
      way,
    };
  standing->fence.n_edges++;
  standing->fence.curved |= rw_length (rw_cross (way, standing->way)) > STRAIGHT_SINE;
  const RwIndex nodes[] = { ends[0], ends[1], stretch->middle };
  for (int i = 0; i < 3 && nodes[i] != RW_NONE; i++)
    note_fence (&fences->at[rw_footings_first_twin (finder->footings, nodes[i])], curve);
}

RwFences *
rw_fences_new (const RwFootings *footings, RwDomains *domains, RwGroups *groups)
{
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (RwCurveEdge));
  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  g_autoptr (GHashTable) pairs = rw_pair_table_new ();
  Finder finder = {
    footings, rw_footings_mesh (footings), domains, groups, edges, stretches, pairs
  };
  find_edges (&finder);

  RwFences *fences = g_new (RwFences, 1);
  fences->curves =
      rw_curves_new (finder.mesh->xyz, (const RwCurveEdge *) edges->data, (int) edges->len);
  fences->standing = g_new0 (Standing, rw_curves_count (fences->curves) + 1);
  fences->at = g_new0 (NodeFences, finder.mesh->n_nodes + 1);
  /* Where a node has no room for all, those of groups yield. */
  for (RwFenceKind kind = RW_FENCE_FREE; kind < N_KINDS; kind++)
    for (guint i = 0; i < edges->len; i++)
      if (g_array_index (stretches, Stretch, i).fence.kind == kind)
        put_up (fences, &finder, (int) i);
  return fences;
}

void
rw_fences_free (RwFences *fences)
{
  rw_curves_free (fences->curves);
  g_free (fences->standing);
  g_free (fences->at);
  g_free (fences);
}

int
rw_fences_count (const RwFences *fences)
{
  return rw_curves_count (fences->curves);
}

const RwFence *
rw_fences_get (const RwFences *fences, int fence)
{
  return &fences->standing[fence].fence;
}

const RwSurface *
rw_fences_surface (const RwFences *fences, int fence)
{
  return &fences->standing[fence].surface;
}

int
rw_fences_at (const RwFences *fences, RwIndex node, int rank)
{
  return rank < RW_MAX_NODE_FENCES ? fences->at[node].ranks[rank] - 1 : RW_NONE;
}
