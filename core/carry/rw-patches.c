#include "core/carry/rw-patches.h"

#include "core/mesh/rw-basis.h"

/* A set on two faces also covers a few cells along their common edge, which do not make it a
 * volume. */
static const double least_cover[] = {
  [RW_PATCH_VOLUMES] = 0.95, [RW_PATCH_SKIN] = 0.5, [RW_PATCH_FACES] = 0.5
};

typedef struct
{
  const RwState *state;
  int group;
  RwIndex seed;
  RwLoadPatches *patches;
} Search;

static gboolean
has_node (const RwLoadPatch *patch, RwIndex node)
{
  for (int i = 0; i < rw_patch_count_nodes (patch); i++)
    if (patch->nodes[i] == node)
      return TRUE;
  return FALSE;
}

static guint
hash_patch (gconstpointer data)
{
  const RwLoadPatch *patch = data;
  guint hash = 0;
  for (int i = 0; i < rw_patch_count_nodes (patch); i++)
    {
      guint mixed = (guint) patch->nodes[i] * 2654435761U;
      hash += mixed ^ (mixed >> 15);
    }
  return hash;
}

static gboolean
same_patch (gconstpointer first, gconstpointer second)
{
  const RwLoadPatch *a = first, *b = second;
  gboolean same = a->kind == b->kind;
  for (int i = 0; same && i < rw_patch_count_nodes (a); i++)
    same = has_node (b, a->nodes[i]) && has_node (a, b->nodes[i]);
  return same;
}

GHashTable *
rw_patch_set_new (void)
{
  return g_hash_table_new (hash_patch, same_patch);
}

/* A group that lists no mid-side node covers quadratic cells by their corners. */
static gboolean
fit_to_group (const Search *search, RwLoadPatch *patch)
{
  const RwCellShape *shape = &rw_cell_shapes[patch->kind];
  int n_members = 0;
  for (int i = 0; i < shape->n_nodes; i++)
    if (rw_state_in_group (search->state, search->group, patch->nodes[i]))
      n_members++;
    else if (i < shape->n_corners)
      return FALSE;
  if (n_members == shape->n_corners)
    patch->kind = shape->linear;
  return n_members == rw_patch_count_nodes (patch);
}

/* @local picks the patch's nodes from the cell's; NULL takes them all. */
static void
offer (Search *search, RwIndex cell, RwCellKind kind, const guint8 *local)
{
  RwCellView view = rw_state_cell (search->state, cell);
  RwLoadPatch patch = { .kind = kind, .solid = view.shape->dimension == 3 ? cell : RW_NONE };
  for (int i = 0; i < rw_patch_count_nodes (&patch); i++)
    patch.nodes[i] = view.nodes[local != NULL ? local[i] : i];
  if (!has_node (&patch, search->seed) || !fit_to_group (search, &patch))
    return;

  RwLoadPatch *known = g_hash_table_lookup (search->patches->set, &patch);
  if (known == NULL)
    {
      known = g_memdup2 (&patch, sizeof patch);
      g_ptr_array_add (search->patches->list, known);
      g_hash_table_add (search->patches->set, known);
    }
  else if (known->solid == RW_NONE)
    known->solid = patch.solid;
  else if (patch.solid != RW_NONE && patch.solid != known->solid)
    known->inner = TRUE;
}

static void
search_cell (Search *search, RwIndex cell, int dimension)
{
  RwCellView view = rw_state_cell (search->state, cell);
  if (view.is_mark || view.shape->dimension < dimension)
    return;
  if (view.shape->dimension == dimension)
    offer (search, cell, view.kind, NULL);
  else if (dimension == 2)
    for (int side = 0; side < view.shape->n_sides; side++)
      {
        guint8 local[RW_MAX_SIDE_NODES];
        RwCellKind kind = rw_cell_side (view.kind, side, local);
        offer (search, cell, kind, local);
      }
  else
    for (int edge = 0; edge < view.shape->n_edges; edge++)
      {
        const guint8 local[] = { view.shape->edges[edge][0], view.shape->edges[edge][1],
                                 (guint8) (view.shape->n_corners + edge) };
        offer (search, cell, view.kind == view.shape->linear ? RW_CELL_LINE2 : RW_CELL_LINE3,
               local);
      }
}

static void
drop_inner (RwLoadPatches *patches)
{
  for (guint i = patches->list->len; i-- > 0;)
    if (((RwLoadPatch *) g_ptr_array_index (patches->list, i))->inner)
      {
        g_hash_table_remove (patches->set, g_ptr_array_index (patches->list, i));
        g_ptr_array_remove_index_fast (patches->list, i);
      }
}

RwLoadPatches *
rw_patches_new (RwState *state, int group, RwLoadPatchSort sort, const GArray *seeds)
{
  RwLoadPatches *patches = g_new (RwLoadPatches, 1);
  patches->list = g_ptr_array_new_with_free_func (g_free);
  patches->set = rw_patch_set_new ();
  int dimension = sort == RW_PATCH_VOLUMES ? 3 : sort == RW_PATCH_EDGES ? 1 : 2;
  g_autoptr (GArray) around = rw_indices_new ();
  RW_FOREACH_INDEX (seeds, seed)
    {
      if (!rw_state_in_group (state, group, seed))
        continue;
      Search search = { state, group, seed, patches };
      rw_state_around (state, seed, around);
      RW_FOREACH_INDEX (around, cell)
        search_cell (&search, cell, dimension);
    }
  if (sort == RW_PATCH_SKIN)
    drop_inner (patches);
  return patches;
}

void
rw_patches_free (RwLoadPatches *patches)
{
  if (patches == NULL)
    return;
  g_hash_table_unref (patches->set);
  g_ptr_array_unref (patches->list);
  g_free (patches);
}

static guint
count_covered (RwState *state, int group, RwLoadPatchSort sort, const GArray *seeds)
{
  g_autoptr (RwLoadPatches) patches = rw_patches_new (state, group, sort, seeds);
  g_autofree guint8 *covered = g_new0 (guint8, state->n_nodes + 1);
  for (guint i = 0; i < patches->list->len; i++)
    {
      const RwLoadPatch *patch = g_ptr_array_index (patches->list, i);
      for (int j = 0; j < rw_patch_count_nodes (patch); j++)
        covered[patch->nodes[j]] = TRUE;
    }
  guint count = 0;
  RW_FOREACH_INDEX (seeds, seed)
    count += seed < state->n_nodes && covered[seed];
  return count;
}

RwLoadPatchSort
rw_patches_choose_sort (RwState *state, int group, const GArray *seeds)
{
  guint n_joined = count_covered (state, group, RW_PATCH_EDGES, seeds);
  RwLoadPatchSort sort = RW_PATCH_VOLUMES;
  while (sort < RW_PATCH_EDGES
         && count_covered (state, group, sort, seeds) <= least_cover[sort] * n_joined)
    sort++;
  return sort;
}

double
rw_patch_integrate (const RwLoadPatch *patch, const RwState *state, double loads[RW_MAX_CELL_NODES])
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_state_points (state, patch->nodes, rw_patch_count_nodes (patch), points);
  return rw_basis_integrate (patch->kind, points, loads);
}
