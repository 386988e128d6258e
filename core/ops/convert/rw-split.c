#include "core/ops/convert/rw-split.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"

/* Below the 0.51 of the worst cone in a cube, so that regular cells are left alone. */
#define GOOD_QUALITY 0.45
#define FLAT_QUALITY 1e-9
/* A centre node doubles the tetrahedra, so it has to be this many times as good. */
#define CENTRE_COST 4
#define LEAST_GAIN 1.02
#define N_PASSES 4

/* Bit n is set where the diagonal of side n joins its second and fourth corners. */
typedef guint8 Diagonals;

struct RwSplit
{
  const RwMesh *mesh;
  Diagonals *diagonals; /* By cell. */
};

/* Without the repeated corners of a collapsed cell, so it may have fewer than three. */
typedef struct
{
  int n_corners;
  RwIndex corners[4];
} Polygon;

typedef struct
{
  const RwMesh *mesh;
  RwIndex cell;
  int n_faces;
  Polygon faces[6];
} Solid;

static Polygon
make_polygon (const RwIndex *corners, int n_corners)
{
  Polygon polygon = { 0 };
  if (n_corners == 4 && (corners[0] == corners[2] || corners[1] == corners[3]))
    return polygon;
  for (int i = 0; i < n_corners; i++)
    if (corners[i] != corners[(i + 1) % n_corners])
      polygon.corners[polygon.n_corners++] = corners[i];
  return polygon;
}

static Solid
make_solid (const RwMesh *mesh, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  Solid solid = { .mesh = mesh, .cell = cell, .n_faces = shape->n_sides };
  for (int side = 0; side < shape->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, cell, side, nodes);
      solid.faces[side] = make_polygon (nodes, rw_cell_shapes[kind].n_corners);
    }
  return solid;
}

static int
find_corner (const Polygon *polygon, RwIndex node)
{
  for (int i = 0; i < polygon->n_corners; i++)
    if (polygon->corners[i] == node)
      return i;
  return RW_NONE;
}

static int
find_lowest_corner (const Polygon *polygon)
{
  int lowest = 0;
  for (int i = 1; i < polygon->n_corners; i++)
    if (polygon->corners[i] < polygon->corners[lowest])
      lowest = i;
  return lowest;
}

/* Triangle @rank of the fan from corner @hub. */
static void
get_triangle (const Polygon *polygon, int hub, int rank, RwIndex corners[3])
{
  corners[0] = polygon->corners[hub];
  corners[1] = polygon->corners[(hub + rank + 1) % polygon->n_corners];
  corners[2] = polygon->corners[(hub + rank + 2) % polygon->n_corners];
}

RwVec3
rw_split_centre (const RwMesh *mesh, RwIndex cell)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  RwVec3 centre = mesh->xyz[nodes[0]];
  for (int i = 1, n = 1; i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
    if (rw_mesh_find_in_cell (mesh, cell, nodes[i]) == i)
      centre = rw_lerp (centre, mesh->xyz[nodes[i]], 1.0 / ++n);
  return centre;
}

/* FALSE where a diagonal of a face at @apex passes it by. */
static gboolean
make_cone (const Solid *solid, Diagonals diagonals, RwIndex apex, RwPieces *pieces)
{
  pieces->count = 0;
  for (int side = 0; side < solid->n_faces; side++)
    {
      const Polygon *face = &solid->faces[side];
      int hub = diagonals >> side & 1, place = find_corner (face, apex);
      if (place != RW_NONE && face->n_corners == 4 && place % 2 != hub)
        return FALSE;
      for (int rank = 0; place == RW_NONE && rank < face->n_corners - 2; rank++)
        {
          /* The face points away from the apex, so the apex comes first. */
          RwIndex *corners = pieces->corners[pieces->count++];
          corners[0] = apex;
          get_triangle (face, hub, rank, corners + 1);
        }
    }
  return pieces->count > 0;
}

/* The worst quality, or some value up to @bar once it is that low. */
static double
rate_cone (const Solid *solid, const RwPieces *cone, double bar)
{
  const RwVec3 *xyz = solid->mesh->xyz;
  RwIndex apex = cone->corners[0][0];
  RwVec3 top = apex == RW_SPLIT_CENTRE ? rw_split_centre (solid->mesh, solid->cell) : xyz[apex];
  double worst = INFINITY, weight = apex == RW_SPLIT_CENTRE ? 1.0 / CENTRE_COST : 1;
  for (int i = 0; i < cone->count && worst > bar; i++)
    {
      const RwIndex *corners = cone->corners[i];
      worst = fmin (
          worst, weight * rw_tet_quality (top, xyz[corners[1]], xyz[corners[2]], xyz[corners[3]]));
    }
  return worst;
}

/* The rating of the best cone, or @bar where none is above it. @best may be NULL. */
static double
find_best_cone (const Solid *solid, Diagonals diagonals, double bar, RwPieces *best)
{
  int n_corners = rw_mesh_cell_shape (solid->mesh, solid->cell)->n_corners;
  for (int i = 0; i < n_corners + (bar < 1.0 / CENTRE_COST); i++)
    {
      RwIndex apex =
          i < n_corners ? rw_mesh_cell_nodes (solid->mesh, solid->cell)[i] : RW_SPLIT_CENTRE;
      RwPieces cone;
      double rating =
          make_cone (solid, diagonals, apex, &cone) ? rate_cone (solid, &cone, bar) : bar;
      if (rating <= bar)
        continue;
      bar = rating;
      if (best != NULL)
        *best = cone;
    }
  return bar;
}

/* The first corner of a diagonal that is already the edge of a triangle or tetrahedron. */
static int
find_given_diagonal (const RwMesh *mesh, const Polygon *quad)
{
  for (int hub = 0; hub < 2; hub++)
    RW_FOREACH_AROUND (mesh, quad->corners[hub], cell)
      {
        RwCellKind linear = rw_mesh_cell_shape (mesh, cell)->linear;
        if ((linear == RW_CELL_TRI3 || linear == RW_CELL_TET4)
            && rw_mesh_find_in_cell (mesh, cell, quad->corners[hub + 2]) >= 0)
          return hub;
      }
  return RW_NONE;
}

/* With diagonals from each face's lowest node, every solid is a cone from its own lowest. */
static Diagonals
start_diagonals (const Solid *solid)
{
  Diagonals diagonals = 0;
  for (int side = 0; side < solid->n_faces; side++)
    if (solid->faces[side].n_corners == 4)
      {
        int hub = find_given_diagonal (solid->mesh, &solid->faces[side]);
        diagonals |= (hub != RW_NONE ? hub : find_lowest_corner (&solid->faces[side]) % 2) << side;
      }
  return diagonals;
}

/* The solid across a side, and its rating were that side's diagonal turned. */
typedef struct
{
  RwSide side;
  double rating;
} Neighbour;

static Neighbour
find_neighbour (const RwSplit *split, const Solid *solid, int side, double bar)
{
  const Polygon *face = &solid->faces[side];
  Neighbour neighbour = { { .cell = RW_NONE }, bar };
  if (face->n_corners < 4 || find_given_diagonal (split->mesh, face) != RW_NONE)
    return neighbour;

  RwSide sides[2];
  int n_sides = rw_mesh_find_sides (split->mesh, face->corners, 4, sides, 2);
  if (n_sides == 1)
    neighbour.rating = INFINITY;
  else if (n_sides == 2)
    {
      neighbour.side = sides[sides[0].cell == solid->cell];
      Solid other = make_solid (split->mesh, neighbour.side.cell);
      neighbour.rating = find_best_cone (
          &other, split->diagonals[other.cell] ^ 1 << neighbour.side.side, bar, NULL);
    }
  return neighbour;
}

/* Turns the diagonals that most raise the worst of a poor solid and the neighbours concerned. */
static void
improve_solid (RwSplit *split, RwIndex cell, guint8 *unsettled)
{
  Solid solid = make_solid (split->mesh, cell);
  double bar = LEAST_GAIN * find_best_cone (&solid, split->diagonals[cell], FLAT_QUALITY, NULL);
  if (bar >= GOOD_QUALITY)
    return;

  Neighbour neighbours[6];
  for (int side = 0; side < solid.n_faces; side++)
    neighbours[side] = find_neighbour (split, &solid, side, bar);

  int best_turns = 0;
  for (int turns = 1; turns < 1 << solid.n_faces; turns++)
    {
      double rating = INFINITY;
      for (int side = 0; side < solid.n_faces; side++)
        if (turns >> side & 1)
          rating = fmin (rating, neighbours[side].rating);
      if (rating > bar)
        rating = fmin (rating, find_best_cone (&solid, split->diagonals[cell] ^ turns, bar, NULL));
      if (rating > bar)
        {
          bar = rating * LEAST_GAIN;
          best_turns = turns;
        }
    }

  split->diagonals[cell] ^= best_turns;
  for (int side = 0; best_turns != 0 && side < solid.n_faces; side++)
    if (neighbours[side].side.cell != RW_NONE)
      {
        RwSide other = neighbours[side].side;
        split->diagonals[other.cell] ^= (best_turns >> side & 1) << other.side;
        unsettled[other.cell] = TRUE;
      }
}

gboolean
rw_split_applies (RwCellKind kind)
{
  return rw_cell_shapes[kind].n_corners > rw_cell_shapes[kind].dimension + 1;
}

RwSplit *
rw_split_new (const RwMesh *mesh, const RwTask *task, GError **error)
{
  g_autoptr (RwSplit) split = g_new (RwSplit, 1);
  *split = (RwSplit){ mesh, g_new0 (Diagonals, mesh->n_cells + 1) };
  g_autofree guint8 *unsettled = g_new0 (guint8, mesh->n_cells + 1);
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 3
        && rw_split_applies (mesh->cells[cell].kind))
      {
        Solid solid = make_solid (mesh, cell);
        split->diagonals[cell] = start_diagonals (&solid);
        unsettled[cell] = TRUE;
      }

  for (int pass = 0; pass < N_PASSES; pass++)
    RW_FOREACH_CELL (mesh, cell)
      {
        if (cell % 4096 == 0
            && !rw_task_step (task, 0.1 * pass / N_PASSES, "Choosing diagonals", error))
          return NULL;
        if (unsettled[cell])
          improve_solid (split, cell, unsettled);
        unsettled[cell] = FALSE;
      }
  return g_steal_pointer (&split);
}

void
rw_split_free (RwSplit *split)
{
  if (split == NULL)
    return;
  g_free (split->diagonals);
  g_free (split);
}

/* Negative where the diagonal from @hub runs outside. */
static double
rate_diagonal (const RwMesh *mesh, const Polygon *quad, int hub)
{
  RwVec3 p[4];
  for (int i = 0; i < 4; i++)
    p[i] = mesh->xyz[quad->corners[(hub + i) % 4]];
  /* The same to the last bit for a face that turns the other way. */
  RwVec3 diagonal = rw_sub (p[2], p[0]);
  return copysign (
      fmin (rw_triangle_quality (p[0], p[2], p[1]), rw_triangle_quality (p[0], p[2], p[3])),
      -rw_dot (rw_cross (diagonal, rw_sub (p[1], p[0])), rw_cross (diagonal, rw_sub (p[3], p[0]))));
}

/* A corner on the diagonal of a shell or mark. */
static int
choose_hub (const RwSplit *split, const Polygon *quad)
{
  RwSide owner;
  if (rw_mesh_find_sides (split->mesh, quad->corners, 4, &owner, 1) > 0)
    {
      Solid solid = make_solid (split->mesh, owner.cell);
      return find_corner (
          quad, solid.faces[owner.side].corners[split->diagonals[owner.cell] >> owner.side & 1]);
    }
  int given = find_given_diagonal (split->mesh, quad);
  if (given != RW_NONE)
    return given;

  /* Shells and marks on the same nodes must agree, wherever each starts. */
  int lowest = find_lowest_corner (quad), other = (lowest + 1) % 4;
  if (quad->corners[other] > quad->corners[(other + 2) % 4])
    other = (other + 2) % 4;
  return rate_diagonal (split->mesh, quad, other)
                 > LEAST_GAIN * rate_diagonal (split->mesh, quad, lowest)
             ? other
             : lowest;
}

void
rw_split_cell (const RwSplit *split, RwIndex cell, RwPieces *pieces)
{
  pieces->count = 0;
  if (rw_mesh_cell_shape (split->mesh, cell)->dimension == 3)
    {
      Solid solid = make_solid (split->mesh, cell);
      find_best_cone (&solid, split->diagonals[cell], FLAT_QUALITY, pieces);
      return;
    }
  Polygon polygon = make_polygon (rw_mesh_cell_nodes (split->mesh, cell), 4);
  int hub = polygon.n_corners == 4 ? choose_hub (split, &polygon) : 0;
  for (int rank = 0; rank < polygon.n_corners - 2; rank++)
    get_triangle (&polygon, hub, rank, pieces->corners[pieces->count++]);
}
