#include "core/solve/rw-element.h"

/* Lamé's constants. */
typedef struct
{
  double lambda, mu;
} Moduli;

static Moduli
moduli_of (const RwMedium *medium)
{
  double mu = medium->young / (2 * (1 + medium->poisson));
  return (Moduli){ 2 * mu * medium->poisson / (1 - 2 * medium->poisson), mu };
}

/* Shape functions, with their slopes along the local axes. */
static RwElementPoint
evaluate_shapes (RwCellKind kind, RwVec3 local)
{
  static const RwVec3 rises[4] = { { -1, -1, -1 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
  const double weights[4] = { 1 - local.x - local.y - local.z, local.x, local.y, local.z };
  gboolean is_linear = kind == RW_CELL_TET4;
  RwElementPoint point = { 0 };
  for (int i = 0; i < 4; i++)
    {
      point.shares[i] = is_linear ? weights[i] : weights[i] * (2 * weights[i] - 1);
      point.slopes[i] = is_linear ? rises[i] : rw_scale (rises[i], 4 * weights[i] - 1);
    }
  for (int i = 0; !is_linear && i < 6; i++)
    {
      int a = rw_cell_shapes[kind].edges[i][0], b = rw_cell_shapes[kind].edges[i][1];
      point.shares[4 + i] = 4 * weights[a] * weights[b];
      point.slopes[4 + i] =
          rw_add_scaled (rw_scale (rises[a], 4 * weights[b]), rises[b], 4 * weights[a]);
    }
  return point;
}

RwElementPoint
rw_element_point (const RwElement *element, const RwVec3 *xyz, RwVec3 local)
{
  RwElementPoint point = evaluate_shapes (element->kind, local);
  int n = rw_element_count_nodes (element);
  RwVec3 u = { 0 }, v = { 0 }, w = { 0 };
  for (int i = 1; i < n; i++)
    {
      /* Measured from the first node, as models lie far from the origin. */
      RwVec3 offset = rw_sub (xyz[element->nodes[i]], xyz[element->nodes[0]]);
      u = rw_add_scaled (u, offset, point.slopes[i].x);
      v = rw_add_scaled (v, offset, point.slopes[i].y);
      w = rw_add_scaled (w, offset, point.slopes[i].z);
    }
  point.volume = rw_dot (u, rw_cross (v, w));
  double inverse = 1 / point.volume;
  RwTensor duals = { { rw_scale (rw_cross (v, w), inverse), rw_scale (rw_cross (w, u), inverse),
                       rw_scale (rw_cross (u, v), inverse) } };
  for (int i = 0; i < n; i++)
    point.slopes[i] = rw_tensor_blend_rows (&duals, point.slopes[i]);
  return point;
}

int
rw_element_sample (const RwElement *element, const RwVec3 *xyz,
                   RwElementPoint points[RW_MAX_ELEMENT_POINTS])
{
  int n_points = element->kind == RW_CELL_TET4 ? 1 : 4;
  double far = n_points == 1 ? 0.25 : RW_ELEMENT_FAR_WEIGHT, near = 1 - 3 * far;
  for (int i = 0; i < n_points; i++)
    {
      points[i] = rw_element_point (
          element, xyz, rw_vec3 (i == 1 ? near : far, i == 2 ? near : far, i == 3 ? near : far));
      points[i].volume /= 6 * n_points;
    }
  return n_points;
}

RwCellKind
rw_element_face_nodes (const RwElement *element, int side, RwIndex nodes[6])
{
  guint8 local[RW_MAX_SIDE_NODES];
  RwCellKind kind = rw_cell_side (element->kind, side, local);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    nodes[i] = element->nodes[local[i]];
  return kind;
}

static RwVec3
locate_node (int node)
{
  if (node < 4)
    return rw_vec3 (node == 1, node == 2, node == 3);
  const guint8 *ends = rw_cell_shapes[RW_CELL_TET10].edges[node - 4];
  return rw_lerp (rw_vec3 (ends[0] == 1, ends[0] == 2, ends[0] == 3),
                  rw_vec3 (ends[1] == 1, ends[1] == 2, ends[1] == 3), 0.5);
}

int
rw_element_sample_face (const RwElement *element, const RwVec3 *xyz, int side,
                        RwFacePoint points[RW_MAX_SAMPLES])
{
  guint8 local[RW_MAX_SIDE_NODES];
  RwCellKind kind = rw_cell_side (element->kind, side, local);
  RwVec3 places[RW_MAX_SIDE_NODES];
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    places[i] = xyz[element->nodes[local[i]]];
  RwSample samples[RW_MAX_SAMPLES];
  int n_samples = rw_basis_sample (kind, places, samples);
  for (int k = 0; k < n_samples; k++)
    {
      RwVec3 at = { 0 };
      for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
        at = rw_add_scaled (at, locate_node (local[i]), samples[k].shares[i]);
      points[k] = (RwFacePoint){ rw_element_point (element, xyz, at), samples[k].direction,
                                 samples[k].measure };
    }
  return n_samples;
}

RwTensor
rw_element_gradient (const RwElement *element, const RwElementPoint *point, int width,
                     const double *values)
{
  RwTensor gradient = { 0 };
  const double *first = values + (gsize) element->nodes[0] * width;
  for (int i = 1; i < rw_element_count_nodes (element); i++)
    for (int k = 0; k < width; k++)
      gradient.rows[k] = rw_add_scaled (gradient.rows[k], point->slopes[i],
                                        values[(gsize) element->nodes[i] * width + k] - first[k]);
  return gradient;
}

static double
find_swelling (const RwElement *element, const RwElementPoint *point, const double *warming)
{
  double rise = 0;
  for (int i = 0; warming != NULL && i < rw_element_count_nodes (element); i++)
    rise += point->shares[i] * warming[element->nodes[i]];
  return element->medium.expansion * rise;
}

RwStrainState
rw_element_state (const RwElement *element, RwPhysics physics, const RwElementPoint *point,
                  const double *values, const double *warming)
{
  RwStrainState state = { .gradient = rw_element_gradient (element, point,
                                                           rw_physics_width (physics), values) };
  const RwVec3 *g = state.gradient.rows;
  if (physics == RW_PHYSICS_HEAT)
    {
      state.stress.rows[0] = rw_scale (g[0], element->medium.conductivity);
      state.energy = rw_dot (state.stress.rows[0], g[0]) / 2;
      return state;
    }

  double swelling = find_swelling (element, point, warming);
  double xy = (g[0].y + g[1].x) / 2, yz = (g[1].z + g[2].y) / 2, zx = (g[2].x + g[0].z) / 2;
  const RwVec3 strain[3] = { { g[0].x - swelling, xy, zx },
                             { xy, g[1].y - swelling, yz },
                             { zx, yz, g[2].z - swelling } };
  Moduli moduli = moduli_of (&element->medium);
  double dilation = moduli.lambda * (strain[0].x + strain[1].y + strain[2].z);
  for (int k = 0; k < 3; k++)
    {
      state.stress.rows[k] = rw_add_scaled (rw_scale (strain[k], 2 * moduli.mu),
                                            rw_vec3 (k == 0, k == 1, k == 2), dilation);
      state.energy += rw_dot (state.stress.rows[k], strain[k]) / 2;
    }
  return state;
}

RwVec3
rw_element_source (const RwElement *element, const RwElementPoint *point)
{
  RwVec3 source = { 0 };
  for (int i = 0; i < 4; i++)
    source = rw_add_scaled (source, element->sources[i], point->shares[i]);
  for (int i = 4; i < rw_element_count_nodes (element); i++)
    {
      const guint8 *ends = rw_cell_shapes[element->kind].edges[i - 4];
      source = rw_add_scaled (source,
                              rw_lerp (element->sources[ends[0]], element->sources[ends[1]], 0.5),
                              point->shares[i]);
    }
  return source;
}

void
rw_element_add_block (const RwElement *element, RwPhysics physics, const RwElementPoint *points,
                      int n_points, int a, int b, double *block)
{
  RwVec3 sums[3] = { 0 };
  for (int i = 0; i < n_points; i++)
    {
      RwVec3 left = rw_scale (points[i].slopes[a], points[i].volume), right = points[i].slopes[b];
      sums[0] = rw_add_scaled (sums[0], right, left.x);
      sums[1] = rw_add_scaled (sums[1], right, left.y);
      sums[2] = rw_add_scaled (sums[2], right, left.z);
    }
  double trace = sums[0].x + sums[1].y + sums[2].z;
  if (physics == RW_PHYSICS_HEAT)
    {
      block[0] += element->medium.conductivity * trace;
      return;
    }
  Moduli moduli = moduli_of (&element->medium);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      block[3 * i + j] += moduli.lambda * rw_component (sums[i], j)
                          + moduli.mu * (rw_component (sums[j], i) + (i == j ? trace : 0));
}

double
rw_element_add_forces (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                       const double *values, const double *warming, double *forces)
{
  RwElementPoint points[RW_MAX_ELEMENT_POINTS];
  int n_points = rw_element_sample (element, xyz, points), width = rw_physics_width (physics);
  double energy = 0;
  for (const RwElementPoint *point = points; point < points + n_points; point++)
    {
      RwStrainState state = rw_element_state (element, physics, point, values, warming);
      energy += point->volume * state.energy;
      for (int i = 0; i < rw_element_count_nodes (element); i++)
        rw_freedoms_add (forces, width, element->nodes[i],
                         rw_tensor_apply (&state.stress, point->slopes[i]), point->volume);
    }
  return energy;
}

void
rw_element_add_loads (const RwElement *element, RwPhysics physics, const RwVec3 *xyz, double *loads)
{
  gboolean is_loaded = FALSE;
  for (int i = 0; i < 4; i++)
    is_loaded |= !rw_equal (element->sources[i], (RwVec3){ 0 });
  RwElementPoint points[RW_MAX_ELEMENT_POINTS];
  int n_points = is_loaded ? rw_element_sample (element, xyz, points) : 0;
  for (const RwElementPoint *point = points; point < points + n_points; point++)
    {
      RwVec3 source = rw_element_source (element, point);
      for (int i = 0; i < rw_element_count_nodes (element); i++)
        rw_freedoms_add (loads, rw_physics_width (physics), element->nodes[i], source,
                         point->volume * point->shares[i]);
    }
}
