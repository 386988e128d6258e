#include "core/mesh/rw-adjacency.h"

#include "core/base/rw-memory.h"
#include "core/base/rw-parallel.h"

/* With fewer, a thread costs more than it saves. */
#define MANY_CELLS 50000

static RwStar *
star_of (RwMesh *mesh, RwIndex node)
{
  return &g_array_index (mesh->adjacency->stars, RwStar, node);
}

static inline double
longest_edge_squared (const RwMesh *mesh, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  double longest = 0;
  if (shape->linear == RW_CELL_TET4)
    {
      RwVec3 a = mesh->xyz[nodes[0]], b = mesh->xyz[nodes[1]], c = mesh->xyz[nodes[2]],
             d = mesh->xyz[nodes[3]];
      const double lengths[] = { rw_distance2 (a, b), rw_distance2 (b, c), rw_distance2 (c, a),
                                 rw_distance2 (a, d), rw_distance2 (b, d), rw_distance2 (c, d) };
      for (int i = 0; i < 6; i++)
        longest = MAX (longest, lengths[i]);
      return longest;
    }
  for (int i = 0; i < shape->n_edges; i++)
    {
      double length =
          rw_distance2 (mesh->xyz[nodes[shape->edges[i][0]]], mesh->xyz[nodes[shape->edges[i][1]]]);
      longest = MAX (longest, length);
    }
  return longest;
}

double
rw_mesh_longest_edge (const RwMesh *mesh, RwIndex cell)
{
  return sqrt (longest_edge_squared (mesh, cell));
}

void
rw_adjacency_free (RwAdjacency *adjacency)
{
  if (adjacency == NULL)
    return;
  g_array_unref (adjacency->stars);
  g_array_unref (adjacency->cells);
  g_free (adjacency);
}

static void
list_stars (RwMesh *mesh)
{
  g_autofree guint32 *ends = g_new0 (guint32, mesh->n_nodes + 1);
  for (guint32 i = 0, count = mesh->n_cell_nodes; i < count; i++)
    ends[mesh->cell_nodes[i]]++;
  guint32 total = 0;
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    {
      star_of (mesh, node)->first = total;
      total += ends[node];
      ends[node] = star_of (mesh, node)->first;
    }

  RwIndex *around = (RwIndex *) mesh->adjacency->cells->data;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0, count = mesh->cells[cell].n_nodes; i < count; i++)
        {
          /* A collapsed hexahedron names a node twice. */
          gboolean is_new = TRUE;
          for (int j = 0; j < i; j++)
            is_new &= nodes[j] != nodes[i];
          if (is_new)
            around[ends[nodes[i]]++] = cell;
        }
    }
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    star_of (mesh, node)->count = ends[node] - star_of (mesh, node)->first;
}

static void
measure_reaches (const RwMesh *mesh, float *reaches)
{
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      float longest = (float) sqrt (longest_edge_squared (mesh, cell));
      for (int i = 0, count = mesh->cells[cell].n_nodes; i < count; i++)
        reaches[nodes[i]] = MAX (reaches[nodes[i]], longest);
    }
}

typedef struct
{
  RwMesh *mesh;
  float *reaches; /* Apart from the stars, which the other thread writes. */
} Building;

static void
build_half (int half, gpointer data)
{
  const Building *building = data;
  if (half == 0)
    list_stars (building->mesh);
  else
    measure_reaches (building->mesh, building->reaches);
}

void
rw_mesh_build_adjacency (RwMesh *mesh)
{
  rw_adjacency_free (mesh->adjacency);
  RwAdjacency *adjacency = mesh->adjacency = g_new (RwAdjacency, 1);
  adjacency->stars = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (RwStar)), mesh->n_nodes);
  adjacency->cells = g_array_set_size (rw_indices_new (), mesh->n_cell_nodes);
  rw_advise_large (adjacency->cells->data, mesh->n_cell_nodes * sizeof (RwIndex));

  g_autofree float *reaches = g_new0 (float, mesh->n_nodes + 1);
  rw_parallel_for (2, mesh->n_cells < MANY_CELLS ? 1 : 0, build_half, &(Building){ mesh, reaches });
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    star_of (mesh, node)->reach = reaches[node];
}

/* The nodes whose stars change, each with the room that it needs for the cells that join it. */
typedef struct
{
  GArray *nodes;
  guint32 *room; /* By node, plus one; 0 where it is not listed. */
} Touched;

static void
touch (Touched *touched, const RwMesh *mesh, RwIndex cell, gboolean joins)
{
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    {
      RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
      if (touched->room[node] == 0)
        g_array_append_val (touched->nodes, node);
      touched->room[node] = MAX (touched->room[node], 1) + joins;
    }
}

/* Keeps the star ascending. A collapsed hexahedron names a node twice. */
static void
join_star (RwMesh *mesh, RwStar *star, RwIndex cell, float longest)
{
  RwIndex *around = &g_array_index (mesh->adjacency->cells, RwIndex, star->first);
  guint32 place = star->count;
  while (place > 0 && around[place - 1] > cell)
    place--;
  if (place > 0 && around[place - 1] == cell)
    return;
  for (guint32 i = star->count++; i > place; i--)
    around[i] = around[i - 1];
  around[place] = cell;
  star->reach = MAX (star->reach, longest);
}

/* Drops the removed cells. A star that outgrows its place goes to the end of the pool. */
static void
thin_star (RwMesh *mesh, RwIndex node, guint32 room)
{
  GArray *pool = mesh->adjacency->cells;
  RwStar old = *star_of (mesh, node), *star = star_of (mesh, node);
  for (guint32 i = 0; i < old.count; i++)
    room += !mesh->cells[g_array_index (pool, RwIndex, old.first + i)].removed;
  *star = (RwStar){ .first = room > old.count ? pool->len : old.first };
  if (room > old.count)
    g_array_set_size (pool, pool->len + room);
  for (guint32 i = 0; i < old.count; i++)
    {
      RwIndex cell = g_array_index (pool, RwIndex, old.first + i);
      if (!mesh->cells[cell].removed)
        join_star (mesh, star, cell, (float) rw_mesh_longest_edge (mesh, cell));
    }
}

static void
join_stars (RwMesh *mesh, RwIndex cell)
{
  float longest = (float) rw_mesh_longest_edge (mesh, cell);
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    join_star (mesh, star_of (mesh, rw_mesh_cell_nodes (mesh, cell)[i]), cell, longest);
}

void
rw_mesh_update_adjacency (RwMesh *mesh, const GArray *gone, const GArray *come, const GArray *moved)
{
  g_array_set_size (mesh->adjacency->stars, mesh->n_nodes);
  g_autoptr (GArray) nodes = rw_indices_new ();
  g_autofree guint32 *room = g_new0 (guint32, mesh->n_nodes + 1);
  Touched touched = { nodes, room };
  for (guint i = 0; i < gone->len; i++)
    touch (&touched, mesh, rw_index_at (gone, i), FALSE);
  for (guint i = 0; i < come->len; i++)
    touch (&touched, mesh, rw_index_at (come, i), TRUE);
  for (guint i = 0; i < moved->len; i++)
    RW_FOREACH_AROUND (mesh, rw_index_at (moved, i), cell)
      touch (&touched, mesh, cell, FALSE);

  for (guint i = 0; i < nodes->len; i++)
    thin_star (mesh, rw_index_at (nodes, i), room[rw_index_at (nodes, i)] - 1);
  for (guint i = 0; i < come->len; i++)
    join_stars (mesh, rw_index_at (come, i));
}

static gboolean
match_side (const RwMesh *mesh, RwIndex cell, const RwIndex *corners, int n_corners, RwSide *match)
{
  guint wanted = 0;
  int places[4];
  for (int i = n_corners - 1; i >= 0; i--)
    {
      places[i] = rw_mesh_find_in_cell (mesh, cell, corners[i]);
      if (places[i] < 0)
        return FALSE;
      wanted |= 1U << places[i];
    }

  RwCellKind linear = rw_mesh_cell_shape (mesh, cell)->linear;
  for (int side = 0; side < rw_cell_shapes[linear].n_sides; side++)
    {
      guint8 local[RW_MAX_SIDE_NODES];
      int n = rw_cell_shapes[rw_cell_side (linear, side, local)].n_corners;
      guint held = 0;
      gboolean outward = FALSE;
      for (int i = 0; i < n; i++)
        {
          /* By node, as a collapsed cell names one twice. */
          int place = rw_mesh_find_in_cell (mesh, cell, rw_mesh_cell_nodes (mesh, cell)[local[i]]);
          int next = rw_mesh_find_in_cell (mesh, cell,
                                           rw_mesh_cell_nodes (mesh, cell)[local[(i + 1) % n]]);
          int from = places[0] != places[1] || n_corners == 2 ? 0 : 1;
          held |= 1U << place;
          outward |= place == places[from] && next == places[from + 1] && (n > 2 || i == 0);
        }
      if (held == wanted)
        {
          *match = (RwSide){ cell, side, outward };
          return TRUE;
        }
    }
  return FALSE;
}

int
rw_mesh_find_sides (const RwMesh *mesh, const RwIndex *corners, int n_corners, RwSide *found,
                    int room)
{
  g_return_val_if_fail (n_corners >= 2 && n_corners <= 4, 0);

  int count = 0, dimension = n_corners == 2 ? 2 : 3;
  RwIndex rank = 0, other = rw_mesh_around (mesh, corners[1], 0);
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    {
      /* Stars ascend, so the cells of both corners are found without reading any cell. */
      while (other != RW_NONE && other < cell)
        other = rw_mesh_around (mesh, corners[1], ++rank);
      RwSide match;
      if (other != cell || rw_mesh_cell_shape (mesh, cell)->dimension != dimension
          || rw_mesh_is_mark (mesh, cell) || !match_side (mesh, cell, corners, n_corners, &match))
        continue;
      if (count < room)
        found[count] = match;
      count++;
    }
  return count;
}

RwSide
rw_mesh_find_owner (const RwMesh *mesh, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  RwSide found[2] = { { .cell = RW_NONE }, { .cell = RW_NONE } };
  if (shape->dimension == 1 || shape->dimension == 2)
    rw_mesh_find_sides (mesh, rw_mesh_cell_nodes (mesh, cell), shape->n_corners, found, 2);
  return found[!found[0].outward && found[1].outward];
}

RwIndex
rw_mesh_find_middle (const RwMesh *mesh, RwIndex a, RwIndex b)
{
  RW_FOREACH_AROUND (mesh, a, cell)
    {
      int end = rw_mesh_find_in_cell (mesh, cell, b);
      int middle = end < 0 ? -1
                           : rw_cell_middle (mesh->cells[cell].kind,
                                             rw_mesh_find_in_cell (mesh, cell, a), end);
      if (middle >= 0)
        return rw_mesh_cell_nodes (mesh, cell)[middle];
    }
  return RW_NONE;
}

gboolean
rw_mesh_has_corners_of (const RwMesh *mesh, RwIndex holder, RwIndex cell)
{
  for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
    if (rw_mesh_find_in_cell (mesh, holder, rw_mesh_cell_nodes (mesh, cell)[i]) < 0)
      return FALSE;
  return TRUE;
}

gboolean
rw_mesh_lies_on_higher_cell (const RwMesh *mesh, RwIndex cell)
{
  RW_FOREACH_AROUND (mesh, rw_mesh_cell_nodes (mesh, cell)[0], other)
    if (rw_mesh_cell_shape (mesh, other)->dimension > rw_mesh_cell_shape (mesh, cell)->dimension
        && !rw_mesh_is_mark (mesh, other) && rw_mesh_has_corners_of (mesh, other, cell))
      return TRUE;
  return FALSE;
}
