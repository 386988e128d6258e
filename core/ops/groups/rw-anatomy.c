#include "core/ops/groups/rw-anatomy.h"

#include "core/groups/rw-domain.h"

/* One side of one member. */
typedef struct
{
  RwItem side;
  guint member; /* Its rank. */
} Side;

typedef struct
{
  GArray *sides[RW_SORT_ELEMENTS]; /* Side, by sort. Of faces, only those that are not shared. */
  guint8 *joined;                  /* By member: it shares a side. */
} Tally;

static void
tally_faces (Tally *tally, const RwMesh *mesh, const RwSelection *members, guint member)
{
  RwIndex solid = (RwIndex) rw_selection_item (members, member);
  for (int side = 0; side < rw_mesh_cell_shape (mesh, solid)->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwSide found[2];
      int n_corners = rw_cell_shapes[rw_mesh_side (mesh, solid, side, nodes)].n_corners;
      if (rw_mesh_find_sides (mesh, nodes, n_corners, found, 2) >= 2
          && rw_selection_find (members, (RwItem) found[found[0].cell == solid].cell) != RW_NONE)
        tally->joined[member] = TRUE;
      else
        g_array_append_vals (tally->sides[RW_SORT_FACES],
                             &(Side){ rw_face_item (solid, side), member }, 1);
    }
}

static void
tally_member (Tally *tally, const RwMesh *mesh, const RwSelection *members, guint member)
{
  RwItemCell cell;
  rw_item_resolve (mesh, members->sort, rw_selection_item (members, member), &cell);
  const RwCellShape *shape = &rw_cell_shapes[cell.kind];
  if (shape->dimension == 3)
    {
      tally_faces (tally, mesh, members, member);
      return;
    }
  for (int i = 0; shape->dimension > 0 && i < shape->n_corners; i++)
    {
      RwIndex node = cell.nodes[i], next = cell.nodes[(i + 1) % shape->n_corners];
      Side side = { shape->dimension == 2 ? rw_edge_item (node, next) : (RwItem) node, member };
      if (node != next)
        g_array_append_val (tally->sides[shape->dimension - 1], side);
    }
}

static int
compare_sides (gconstpointer a, gconstpointer b)
{
  RwItem left = ((const Side *) a)->side, right = ((const Side *) b)->side;
  return (left > right) - (left < right);
}

static void
drop_shared_sides (GArray *tallied, guint8 *joined)
{
  g_array_sort (tallied, compare_sides);
  Side *sides = (Side *) tallied->data;
  guint n_open = 0;
  for (guint first = 0, end; first < tallied->len; first = end)
    {
      for (end = first + 1; end < tallied->len && sides[end].side == sides[first].side; end++)
        joined[sides[first].member] = joined[sides[end].member] = TRUE;
      if (end == first + 1)
        sides[n_open++] = sides[first];
    }
  g_array_set_size (tallied, n_open);
}

/* Adds the domain's border to @anatomy, and returns the domain. */
static RwSelection *
find_domain (RwAnatomy *anatomy, const RwMesh *mesh, const RwSelection *members)
{
  g_autofree guint8 *joined = g_new0 (guint8, rw_selection_count (members) + 1);
  Tally tally = { .joined = joined };
  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    tally.sides[sort] = g_array_new (FALSE, FALSE, sizeof (Side));
  for (guint i = 0; i < rw_selection_count (members); i++)
    tally_member (&tally, mesh, members, i);

  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    {
      g_autoptr (GArray) sides = tally.sides[sort];
      drop_shared_sides (sides, joined);
      for (guint i = 0; i < sides->len; i++)
        if (joined[g_array_index (sides, Side, i).member])
          rw_selection_add (anatomy->border[sort], g_array_index (sides, Side, i).side);
      rw_selection_settle (anatomy->border[sort]);
    }

  RwSelection *domain = rw_selection_new (members->sort);
  for (guint i = 0; i < rw_selection_count (members); i++)
    if (joined[i])
      rw_selection_add (domain, rw_selection_item (members, i));
  return domain;
}

/* The search for what a group of nodes covers. */
typedef struct
{
  const RwMesh *mesh;
  RwGroups *groups;
  RwDomains *domains;
  int group;
  const RwSelection *strays; /* Members in no domain of a higher dimension. */
} Cover;

/* Of the two solids at a face, the first stands for it. */
static gboolean
is_second_side (const RwMesh *mesh, RwItem face, const RwItemCell *cell)
{
  RwSide first;
  return rw_mesh_find_sides (mesh, cell->nodes, rw_cell_shapes[cell->kind].n_corners, &first, 1) > 0
         && first.cell != rw_face_item_cell (face);
}

static gboolean
covers (const Cover *cover, RwSort sort, RwItem item)
{
  RwItemCell cell;
  rw_item_resolve (cover->mesh, sort, item, &cell);
  const RwCellShape *shape = &rw_cell_shapes[cell.kind];
  gboolean has_stray = FALSE;
  for (int i = 0; i < shape->n_corners; i++)
    {
      if (!rw_label_has (cover->groups, cover->mesh->nodes[cell.nodes[i]].label, cover->group))
        return FALSE;
      has_stray = has_stray || rw_selection_find (cover->strays, (RwItem) cell.nodes[i]) != RW_NONE;
    }
  if (!has_stray || shape->dimension != (int) sort
      || (sort == RW_SORT_FACES && is_second_side (cover->mesh, item, &cell)))
    return FALSE;
  RwLabel covering =
      rw_domains_cover (cover->domains, cell.nodes, shape->n_corners, shape->dimension);
  return rw_label_has (cover->groups, covering, cover->group);
}

static RwSelection *
find_covered (const Cover *cover, RwSort sort)
{
  g_autoptr (RwSelection) around = rw_selection_new (RW_SORT_ELEMENTS);
  for (guint i = 0; i < rw_selection_count (cover->strays); i++)
    RW_FOREACH_AROUND (cover->mesh, (RwIndex) rw_selection_item (cover->strays, i), cell)
      if (rw_mesh_is_structural (cover->mesh, cell))
        rw_selection_add (around, (RwItem) cell);
  g_autoptr (RwSelection) parts =
      rw_selection_parts (cover->mesh, rw_selection_settle (around), sort);

  RwSelection *covered = rw_selection_new (sort);
  for (guint i = 0; i < rw_selection_count (parts); i++)
    if (covers (cover, sort, rw_selection_item (parts, i)))
      rw_selection_add (covered, rw_selection_item (parts, i));
  return covered;
}

static void
dissect_nodes (RwAnatomy *anatomy, const RwModel *model, int group)
{
  g_autoptr (RwGroups) groups = rw_groups_copy (model->groups);
  g_autoptr (RwDomains) domains = rw_domains_new (model->mesh, groups);
  Cover cover = { model->mesh, groups, domains, group, anatomy->isolated };
  for (RwSort sort = RW_SORT_ELEMENTS; sort > RW_SORT_NODES; sort--)
    {
      g_autoptr (RwSelection) covered = find_covered (&cover, sort);
      g_autoptr (RwSelection) domain = find_domain (anatomy, model->mesh, covered);
      g_autoptr (RwSelection) nodes = rw_selection_parts (model->mesh, domain, RW_SORT_NODES);
      rw_selection_combine (anatomy->isolated, RW_COMBINE_SUBTRACT, nodes);
    }
}

RwAnatomy *
rw_anatomy_new (const RwModel *model, const RwSelection *members, int group)
{
  RwAnatomy *anatomy = g_new (RwAnatomy, 1);
  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    anatomy->border[sort] = rw_selection_new (sort);
  anatomy->isolated = rw_selection_new (members->sort);
  rw_selection_combine (anatomy->isolated, RW_COMBINE_UNITE, members);
  if (members->sort == RW_SORT_NODES)
    dissect_nodes (anatomy, model, group);
  else
    {
      g_autoptr (RwSelection) domain = find_domain (anatomy, model->mesh, members);
      rw_selection_combine (anatomy->isolated, RW_COMBINE_SUBTRACT, domain);
    }
  return anatomy;
}

void
rw_anatomy_free (RwAnatomy *anatomy)
{
  if (anatomy == NULL)
    return;
  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    rw_selection_free (anatomy->border[sort]);
  rw_selection_free (anatomy->isolated);
  g_free (anatomy);
}

RwSelection *
rw_anatomy_take_border (RwAnatomy *anatomy)
{
  RwSort highest = RW_SORT_FACES;
  while (highest > RW_SORT_NODES && rw_selection_count (anatomy->border[highest]) == 0)
    highest--;
  return g_steal_pointer (&anatomy->border[highest]);
}

RwExtent
rw_anatomy_border_extent (const RwAnatomy *anatomy, const RwMesh *mesh)
{
  RwExtent sum = { 0 };
  for (RwSort sort = 0; sort < RW_SORT_ELEMENTS; sort++)
    {
      RwExtent part = rw_selection_extent (mesh, anatomy->border[sort]);
      rw_extent_add (&sum, &part);
    }
  return sum;
}
