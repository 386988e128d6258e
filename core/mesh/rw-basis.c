#include "core/mesh/rw-basis.h"

#include <string.h>

#define MAX_NEWTON_STEPS 20

/* A corner's linear shape function is a product of three of these. */
typedef enum
{
  ONE,
  U,
  V,
  W,
  NOT_U,
  NOT_V,
  NOT_W,
  NOT_UV,
  NOT_UVW,
  N_FACTORS
} Factor;

/* clang-format off */
static const guint8 corner_factors[RW_N_CELL_KINDS][8][3] = {
  [RW_CELL_LINE2] = { { NOT_U }, { U } },
  [RW_CELL_TRI3] = { { NOT_UV }, { U }, { V } },
  [RW_CELL_TET4] = { { NOT_UVW }, { U }, { V }, { W } },
  [RW_CELL_QUAD4] = { { NOT_U, NOT_V }, { U, NOT_V }, { U, V }, { NOT_U, V } },
  [RW_CELL_WEDGE6] = { { NOT_UV, NOT_W }, { U, NOT_W }, { V, NOT_W },
                       { NOT_UV, W }, { U, W }, { V, W } },
  [RW_CELL_PYR5] = { { NOT_U, NOT_V, NOT_W }, { U, NOT_V, NOT_W }, { U, V, NOT_W },
                     { NOT_U, V, NOT_W }, { ONE, ONE, W } },
  [RW_CELL_HEX8] = { { NOT_U, NOT_V, NOT_W }, { U, NOT_V, NOT_W }, { U, V, NOT_W }, { NOT_U, V, NOT_W },
                     { NOT_U, NOT_V, W }, { U, NOT_V, W }, { U, V, W }, { NOT_U, V, W } },
};
/* clang-format on */

/* The shape functions at one place, and their slopes along each local axis. */
typedef struct
{
  double weight;
  double shares[RW_MAX_CELL_NODES];
  double slopes[3][RW_MAX_CELL_NODES];
} Station;

typedef struct
{
  int n_stations;
  Station stations[RW_MAX_SAMPLES];
} Rule;

/* A mid-side function has each factor of its two ends once, and takes half from each end. */
static void
add_middles (RwCellKind kind, const double *factors, double *shares)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  for (int i = 0; i < shape->n_edges; i++)
    {
      int from = shape->edges[i][0], to = shape->edges[i][1];
      const guint8 *a = corner_factors[shape->linear][from], *b = corner_factors[shape->linear][to];
      /* A pyramid's base narrows with height, which counts once more. */
      double middle = kind == RW_CELL_PYR13 && to < 4 ? 4 * factors[NOT_W] : 4;
      for (int j = 0; j < 3; j++)
        middle *= a[j] == b[j] ? factors[a[j]] : factors[a[j]] * factors[b[j]];
      shares[shape->n_corners + i] = middle;
      shares[from] -= middle / 2;
      shares[to] -= middle / 2;
    }
}

void
rw_basis_evaluate (RwCellKind kind, RwVec3 local, double shares[RW_MAX_CELL_NODES])
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  double u = local.x, v = local.y, w = local.z;
  const double factors[N_FACTORS] = { 1, u, v, w, 1 - u, 1 - v, 1 - w, 1 - u - v, 1 - u - v - w };
  memset (shares, 0, RW_MAX_CELL_NODES * sizeof *shares);
  for (int i = 0; i < shape->n_corners; i++)
    {
      const guint8 *own = corner_factors[shape->linear][i];
      shares[i] = factors[own[0]] * factors[own[1]] * factors[own[2]];
    }
  if (kind != shape->linear)
    add_middles (kind, factors, shares);
  if (kind == RW_CELL_QUAD9)
    {
      shares[8] = 16 * u * (1 - u) * v * (1 - v);
      for (int i = 0; i < 8; i++)
        shares[i] += shares[8] * (i < 4 ? 0.25 : -0.5);
    }
}

/* Central differences are exact here: no function is more than quadratic along an axis. */
static void
set_station (Station *station, RwCellKind kind, RwVec3 local, double weight)
{
  station->weight = weight;
  rw_basis_evaluate (kind, local, station->shares);
  for (int axis = 0; axis < rw_cell_shapes[kind].dimension; axis++)
    {
      RwVec3 half = rw_scale (rw_vec3 (axis == 0, axis == 1, axis == 2), 0.5);
      double behind[RW_MAX_CELL_NODES];
      rw_basis_evaluate (kind, rw_add (local, half), station->slopes[axis]);
      rw_basis_evaluate (kind, rw_sub (local, half), behind);
      for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
        station->slopes[axis][i] -= behind[i];
    }
}

/* Measured from the first node, as models lie far from the origin. */
static RwVec3
blend (const RwVec3 *points, const double *weights, int n)
{
  RwVec3 sum = { 0 };
  for (int i = 1; i < n; i++)
    sum = rw_add_scaled (sum, rw_sub (points[i], points[0]), weights[i]);
  return sum;
}

/* The local axes in space, completed by unit vectors for lines and faces. Returns their volume. */
static double
find_frame (const RwCellShape *shape, const RwVec3 *points, const Station *station, RwVec3 axes[3])
{
  axes[0] =
      shape->dimension > 0 ? blend (points, station->slopes[0], shape->n_nodes) : rw_vec3 (1, 0, 0);
  axes[1] = shape->dimension > 1 ? blend (points, station->slopes[1], shape->n_nodes)
                                 : rw_perpendicular (rw_unit (axes[0]));
  RwVec3 normal = rw_cross (axes[0], axes[1]);
  axes[2] =
      shape->dimension > 2 ? blend (points, station->slopes[2], shape->n_nodes) : rw_unit (normal);
  return rw_dot (normal, axes[2]);
}

gboolean
rw_basis_invert (RwCellKind kind, const RwVec3 *points, RwVec3 p, RwVec3 *local)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  *local = rw_vec3 (0.25, 0.25, 0.25);
  for (int i = 0; i < MAX_NEWTON_STEPS; i++)
    {
      Station station;
      RwVec3 axes[3];
      set_station (&station, kind, *local, 0);
      double volume = find_frame (shape, points, &station, axes);
      if (volume == 0)
        return FALSE;
      RwVec3 gap = rw_sub (rw_sub (p, points[0]), blend (points, station.shares, shape->n_nodes));
      double step[3] = { 0 };
      for (int axis = 0; axis < shape->dimension; axis++)
        step[axis] = rw_dot (gap, rw_cross (axes[(axis + 1) % 3], axes[(axis + 2) % 3])) / volume;
      RwVec3 move = rw_vec3 (step[0], step[1], step[2]);
      *local = rw_add (*local, move);
      if (rw_length (move) < 1e-9)
        return TRUE;
    }
  return FALSE;
}

/* Gauss's three points along each axis; triangles and tetrahedra are collapsed cubes. */
static void
make_product_rule (Rule *rule, RwCellKind kind)
{
  const double places[] = { 0.5 - sqrt (0.15), 0.5, 0.5 + sqrt (0.15) };
  const double weights[] = { 5.0 / 18, 8.0 / 18, 5.0 / 18 };
  const RwCellShape *shape = &rw_cell_shapes[kind];
  int n_collapsed = shape->linear == RW_CELL_TET4                                      ? 2
                    : shape->linear == RW_CELL_TRI3 || shape->linear == RW_CELL_WEDGE6 ? 1
                                                                                       : 0;
  rule->n_stations = (int) lround (pow (3, shape->dimension));
  for (int i = 0; i < rule->n_stations; i++)
    {
      double local[3] = { 0 }, weight = 1, room = 1;
      for (int axis = 0, digits = i; axis < shape->dimension; axis++, digits /= 3)
        {
          local[axis] = room * places[digits % 3];
          weight *= room * weights[digits % 3];
          room = axis < n_collapsed ? room - local[axis] : 1;
        }
      set_station (&rule->stations[i], kind, rw_vec3 (local[0], local[1], local[2]), weight);
    }
}

/* Straight tetrahedra come by the million, and four points do for them. */
static void
make_tet_rule (Rule *rule)
{
  const double far = (5 - sqrt (5)) / 20, near = 1 - 3 * far;
  rule->n_stations = 4;
  for (int i = 0; i < 4; i++)
    set_station (&rule->stations[i], RW_CELL_TET4,
                 rw_vec3 (i == 0 ? near : far, i == 1 ? near : far, i == 2 ? near : far), 1.0 / 24);
}

static const Rule *
get_rule (RwCellKind kind)
{
  static Rule rules[RW_N_CELL_KINDS];
  static gsize made[RW_N_CELL_KINDS];
  if (g_once_init_enter (&made[kind]))
    {
      if (kind == RW_CELL_TET4)
        make_tet_rule (&rules[kind]);
      else
        make_product_rule (&rules[kind], kind);
      g_once_init_leave (&made[kind], 1);
    }
  return &rules[kind];
}

int
rw_basis_sample (RwCellKind kind, const RwVec3 *points, RwSample samples[RW_MAX_SAMPLES])
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  const Rule *rule = get_rule (kind);
  RwVec3 axes[3] = { 0 };
  double volume = 0;
  gboolean affine = kind == RW_CELL_TET4 || kind == RW_CELL_TRI3;
  for (int i = 0; i < rule->n_stations; i++)
    {
      const Station *station = &rule->stations[i];
      if (i == 0 || !affine)
        volume = fabs (find_frame (shape, points, station, axes));
      samples[i] = (RwSample){ rw_add (points[0], blend (points, station->shares, shape->n_nodes)),
                               shape->dimension == 1 ? rw_unit (axes[0]) : axes[2],
                               volume * station->weight, station->shares };
    }
  return rule->n_stations;
}

double
rw_basis_integrate (RwCellKind kind, const RwVec3 *points, double loads[RW_MAX_CELL_NODES])
{
  RwSample samples[RW_MAX_SAMPLES];
  int n_samples = rw_basis_sample (kind, points, samples);
  double measure = 0;
  memset (loads, 0, RW_MAX_CELL_NODES * sizeof *loads);
  for (int i = 0; i < n_samples; i++)
    {
      measure += samples[i].measure;
      for (int j = 0; j < rw_cell_shapes[kind].n_nodes; j++)
        loads[j] += samples[i].measure * samples[i].shares[j];
    }
  /* A six-node triangle's corners take nothing, and a deck should say so plainly. */
  for (int j = 0; j < rw_cell_shapes[kind].n_nodes; j++)
    if (fabs (loads[j]) < 1e-12 * measure)
      loads[j] = 0;
  return measure;
}
