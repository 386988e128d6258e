#include "core/idealize/rw-true-up.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-measure.h"
#include "core/mesh/rw-quality.h"

/* The sine of the least angle at which a further surface still pins a node down. */
#define LEAST_CROSSING 0.12
/* In element sizes: how near a node is to the skin that it lies on. */
#define ON_SKIN 1e-3

enum
{
  MOST_HOLDS = 12,
  NEWTON_STEPS = 3
};

/* The sheet of a cell, or else a face of the body. */
typedef struct
{
  RwIndex cell;
  int face;
} Hold;

typedef struct
{
  Hold items[MOST_HOLDS];
  int count;
} Holds;

static int
wall_of (const RwDraft *draft, Hold hold)
{
  return hold.cell != RW_NONE ? rw_draft_piece (draft, hold.cell)->owner : RW_NONE;
}

static void
add_hold (const RwDraft *draft, Holds *holds, Hold hold)
{
  for (int i = 0; i < holds->count; i++)
    if (holds->items[i].face == hold.face
        && wall_of (draft, holds->items[i]) == wall_of (draft, hold))
      return;
  if (holds->count < MOST_HOLDS)
    holds->items[holds->count++] = hold;
}

static Holds
find_holds (const RwDraft *draft, RwIndex node, GArray *near)
{
  const RwSkinMap *skin = draft->division->chips->body->skin;
  RwVec3 p = draft->mesh->xyz[node];
  double reach = ON_SKIN * draft->size;
  Holds holds = { 0 };
  RW_FOREACH_AROUND (draft->mesh, node, cell)
    if (rw_draft_piece (draft, cell)->kind == RW_PIECE_SHEET)
      {
        add_hold (draft, &holds, (Hold){ cell, RW_NONE });
        reach = fmin (reach, 0.05
                                 * rw_wall (draft->division->sheets->walls,
                                            rw_draft_piece (draft, cell)->owner)
                                       ->thickness);
      }
  RwVec3 margin = rw_vec3 (reach, reach, reach);
  g_array_set_size (near, 0);
  rw_box_tree_gather (skin->tree, (RwBox){ rw_sub (p, margin), rw_add (p, margin) }, near);
  RW_FOREACH_INDEX (near, triangle)
    {
      RwVec3 corners[3];
      rw_skin_corners (skin, triangle, corners);
      if (rw_distance (p, rw_triangle_closest (corners, p, NULL)) < reach)
        add_hold (draft, &holds, (Hold){ RW_NONE, skin->triangles[triangle].face });
    }
  return holds;
}

static double
measure_hold (const RwDraft *draft, Hold hold, RwVec3 p, RwVec3 *normal)
{
  if (hold.cell == RW_NONE)
    return rw_surface_distance (draft->division->chips->body->skin->faces[hold.face].surface, p,
                                normal);
  RwLevel level = rw_draft_level (draft, hold.cell, p);
  *normal = level.normal;
  return level.height - rw_wall (draft->division->sheets->walls, wall_of (draft, hold))->shift;
}

/* Each surface is met by a move that leaves the ones before it alone. */
static RwVec3
project (const RwDraft *draft, const Holds *holds, RwVec3 p)
{
  for (int step = 0; step < NEWTON_STEPS; step++)
    {
      RwVec3 taken[3];
      for (int i = 0, n_taken = 0; i < holds->count && n_taken < 3; i++)
        {
          RwVec3 way;
          double distance = measure_hold (draft, holds->items[i], p, &way);
          for (int k = 0; k < n_taken; k++)
            way = rw_reject (way, taken[k]);
          if (rw_length (way) < LEAST_CROSSING)
            continue;
          p = rw_add_scaled (p, way, -distance / rw_dot (way, way));
          taken[n_taken++] = rw_unit (way);
        }
    }
  return p;
}

static gboolean
is_spoilt (const RwMesh *mesh, RwIndex cell, const RwVec3 *before)
{
  RwCellKind kind = mesh->cells[cell].kind;
  RwVec3 old[RW_MAX_CELL_NODES], now[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, now);
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    old[i] = before[rw_mesh_cell_nodes (mesh, cell)[i]];
  if (rw_cell_shapes[kind].dimension == 2
      && rw_dot (rw_triangle_normal (old[0], old[1], old[2]),
                 rw_triangle_normal (now[0], now[1], now[2]))
             < 0)
    return TRUE;
  return rw_cell_quality (kind, now) < 0.5 * rw_cell_quality (kind, old)
         || (kind != rw_cell_shapes[kind].linear
             && rw_cell_distortion (kind, now) < fmin (0.3, rw_cell_distortion (kind, old)));
}

/* A mid-side node that nothing holds is carried along with its ends. */
static void
move_middles (RwMesh *mesh, const RwVec3 *before, const guint8 *is_held)
{
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
        {
          RwIndex a = nodes[shape->edges[i][0]], b = nodes[shape->edges[i][1]];
          RwIndex middle = nodes[shape->n_corners + i];
          if (!is_held[middle])
            mesh->xyz[middle] =
                rw_add (before[middle], rw_lerp (rw_sub (mesh->xyz[a], before[a]),
                                                 rw_sub (mesh->xyz[b], before[b]), 0.5));
        }
    }
}

/* A foot that follows no fence is jagged, and shells that curved with it would fold. */
static void
straighten_feet (RwDraft *draft, const guint8 *is_held)
{
  RwMesh *mesh = draft->mesh;
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 3;
         i < mesh->cells[cell].n_nodes && rw_draft_piece (draft, cell)->kind == RW_PIECE_FOOT; i++)
      {
        const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
        if (!is_held[nodes[i]])
          mesh->xyz[nodes[i]] =
              rw_lerp (mesh->xyz[nodes[i - 3]], mesh->xyz[nodes[(i - 2) % 3]], 0.5);
      }
}

/* Where a flat sheet's nodes could not all reach it, a small bow would fold a thick shell. */
static void
flatten_middle (RwDraft *draft, RwIndex cell, int side)
{
  RwMesh *mesh = draft->mesh;
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  RwVec3 a = mesh->xyz[nodes[side]], b = mesh->xyz[nodes[(side + 1) % 3]];
  RwVec3 old = mesh->xyz[nodes[3 + side]], normal = rw_draft_level (draft, cell, a).normal;
  double bow = rw_dot (rw_sub (old, rw_lerp (a, b, 0.5)), normal);
  if (fabs (bow) < 1e-6 * rw_distance (a, b)
      || rw_angle (normal, rw_draft_level (draft, cell, b).normal) > 1e-6
      || rw_angle (normal, rw_draft_level (draft, cell, mesh->xyz[nodes[(side + 2) % 3]]).normal)
             > 1e-6)
    return;
  mesh->xyz[nodes[3 + side]] = rw_add_scaled (old, normal, -bow);
  RW_FOREACH_AROUND (mesh, nodes[3 + side], other)
    {
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (mesh, other, points);
      if (mesh->cells[other].kind == RW_CELL_TET10 && !rw_cell_is_upright (RW_CELL_TET10, points))
        mesh->xyz[nodes[3 + side]] = old;
    }
}

void
rw_draft_true_up (RwDraft *draft)
{
  RwMesh *mesh = draft->mesh;
  g_autofree RwVec3 *before = g_memdup2 (mesh->xyz, mesh->n_nodes * sizeof (RwVec3));
  g_autofree guint8 *is_held = g_new0 (guint8, mesh->n_nodes + 1);
  g_autoptr (GArray) near = rw_indices_new ();
  RW_FOREACH_NODE (mesh, node)
    {
      Holds holds = find_holds (draft, node, near);
      RwVec3 p = project (draft, &holds, before[node]);
      is_held[node] = holds.count > 0;
      if (rw_distance (p, before[node]) < draft->size / 2)
        mesh->xyz[node] = p;
    }
  move_middles (mesh, before, is_held);
  straighten_feet (draft, is_held);
  for (gboolean again = TRUE; again;)
    {
      again = FALSE;
      RW_FOREACH_CELL (mesh, cell)
        for (int i = 0, spoilt = is_spoilt (mesh, cell, before);
             spoilt && i < mesh->cells[cell].n_nodes; i++)
          {
            RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
            again |= !rw_equal (mesh->xyz[node], before[node]);
            mesh->xyz[node] = before[node];
          }
    }
  RW_FOREACH_CELL (mesh, cell)
    for (int side = 0;
         side < 3 && draft->order == 2 && rw_draft_piece (draft, cell)->kind == RW_PIECE_SHEET;
         side++)
      flatten_middle (draft, cell, side);
}
