/* Stress intensity factors. The energy release rate J gives their size: as an integral over a tube
 * round the front, it is the most accurate measure that the mesh has, and holds for curved fronts.
 * The opening of the lips shares it out among the three modes. */

#include "core/solve/rw-intensity.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-point-table.h"
#include "core/geom/rw-scatter.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-basis.h"
#include "core/solve/rw-front.h"

/* In lengths of the front's edges: the radius that advances with the front, that of the tube, and
 * how far a station's share reaches along the front. */
#define CORE_RADIUS 1.5
#define TUBE_RADIUS 4.0
#define REACH 2

/* The cosine within which a twin node lies behind the front, and not on another crack. */
#define BEHIND 0.85

/* Where a node lies beside the fronts. */
typedef struct
{
  int station;   /* At the start of the nearest edge; RW_NONE outside the tubes. */
  double part;   /* Along that edge. */
  double radius; /* Over the edge's length. */
  RwVec3 offset;
  RwVec3 advance; /* Its move when the whole front advances by one. */
} Place;

/* Sums for a station. */
typedef struct
{
  double release, length;
  double stiffness, shear; /* E / (1 - ν²) and G, times the length. */
  /* Each component of the opening, over the root of the radius, is fitted with a plane in the
   * radius and the distance along the front. */
  RwScatter fit;
  RwVec3 openings[3];
} Tally;

/* A station's part in what happens at a place. */
typedef struct
{
  Tally *tally;
  double weight;
  double along; /* From the station to the place, in edges. */
} Stake;

typedef struct
{
  const RwMesh *mesh;
  const RwProblem *problem;
  const double *values;
  const RwStation *stations;
  int n_stations;
  Place *places;
  RwVec3 *forces; /* By node: the energy released as it moves through the material. */
  Tally *tallies;
  int *element_of_cell;
  RwVec3 query;
} Tube;

static RwVec3
station_xyz (const Tube *self, int station)
{
  return self->problem->xyz[self->stations[station].node];
}

static double
distance_to_edge (int station, gpointer data)
{
  const Tube *self = data;
  int next = self->stations[station].next;
  return next == RW_NONE ? INFINITY
                         : rw_distance (self->query,
                                        rw_segment_closest (station_xyz (self, station),
                                                            station_xyz (self, next), self->query));
}

/* The mean length of the edges near a station, as single ones vary much. */
static double
find_spacing (const Tube *self, int station)
{
  for (int i = 0; i < REACH && self->stations[station].previous != RW_NONE; i++)
    station = self->stations[station].previous;
  double sum = 0;
  int count = 0;
  for (; count < 2 * REACH && self->stations[station].next != RW_NONE; count++)
    {
      sum += rw_distance (station_xyz (self, station),
                          station_xyz (self, self->stations[station].next));
      station = self->stations[station].next;
    }
  return sum / count;
}

static Place
find_place (const Tube *self, int station, RwVec3 p)
{
  const RwStation *from = &self->stations[station], *to = &self->stations[from->next];
  RwVec3 a = station_xyz (self, station), b = station_xyz (self, from->next);
  Place place = { station,
                  rw_distance (a, rw_segment_closest (a, b, p)) / rw_distance (a, b),
                  0,
                  { 0, 0, 0 },
                  { 0, 0, 0 } };
  RwVec3 foot = rw_lerp (a, b, place.part);
  if (from->middle != RW_NONE)
    foot = rw_add_scaled (foot, rw_sub (self->problem->xyz[from->middle], rw_lerp (a, b, 0.5)),
                          4 * place.part * (1 - place.part));
  place.offset = rw_sub (p, foot);
  place.radius = rw_length (place.offset)
                 / ((1 - place.part) * find_spacing (self, station)
                    + place.part * find_spacing (self, from->next));
  double share = (TUBE_RADIUS - place.radius) / (TUBE_RADIUS - CORE_RADIUS);
  place.advance = rw_scale (rw_unit (rw_lerp (from->ahead, to->ahead, place.part)), MIN (share, 1));
  return share > 0 ? place : (Place){ .station = RW_NONE };
}

static void
place_nodes (Tube *self)
{
  g_autofree RwBox *boxes = g_new (RwBox, self->n_stations);
  for (int i = 0; i < self->n_stations; i++)
    {
      boxes[i] = (RwBox){ station_xyz (self, i), station_xyz (self, i) };
      if (self->stations[i].next != RW_NONE)
        rw_box_add (&boxes[i], station_xyz (self, self->stations[i].next));
    }
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, self->n_stations);
  for (RwIndex node = 0; node < self->problem->n_nodes; node++)
    {
      self->query = self->problem->xyz[node];
      self->places[node] =
          isnan (self->values[(gsize) 3 * node])
              ? (Place){ .station = RW_NONE }
              : find_place (self, rw_box_tree_nearest (tree, self->query, distance_to_edge, self),
                            self->query);
    }
}

static void
add_forces (const Tube *self, const RwElement *element, const RwElementPoint *point, RwVec3 force)
{
  for (int i = 0; i < rw_element_count_nodes (element); i++)
    self->forces[element->nodes[i]] =
        rw_add_scaled (self->forces[element->nodes[i]], force, point->shares[i]);
}

/* Eshelby's tensor, applied to @direction. */
static RwVec3
push_along (const RwStrainState *state, RwVec3 traction, RwVec3 direction)
{
  return rw_add_scaled (rw_tensor_blend_rows (&state->gradient, traction), direction,
                        -state->energy);
}

static void
integrate_volume (const Tube *self, const RwElement *element)
{
  const RwProblem *problem = self->problem;
  RwElementPoint points[RW_MAX_ELEMENT_POINTS];
  int n_points = rw_element_sample (element, problem->xyz, points);
  for (const RwElementPoint *point = points; point < points + n_points; point++)
    {
      RwStrainState state =
          rw_element_state (element, RW_PHYSICS_STATICS, point, self->values, problem->warming);
      for (int i = 0; i < rw_element_count_nodes (element); i++)
        self->forces[element->nodes[i]] =
            rw_add_scaled (self->forces[element->nodes[i]],
                           push_along (&state, rw_tensor_apply (&state.stress, point->slopes[i]),
                                       point->slopes[i]),
                           point->volume);
      RwVec3 force =
          rw_scale (rw_tensor_blend_rows (&state.gradient, rw_element_source (element, point)), -1);
      const RwVec3 *s = state.stress.rows;
      if (problem->warming != NULL)
        force =
            rw_add_scaled (force, rw_element_gradient (element, point, 1, problem->warming).rows[0],
                           element->medium.expansion * (s[0].x + s[1].y + s[2].z));
      add_forces (self, element, point, rw_scale (force, point->volume));
    }
}

/* Takes out what flows through a face of the tube. Its traction is that of @load; or with NULL,
 * what the stress gives along the axes where @held is 1. */
static void
integrate_face (const Tube *self, const RwElement *element, int side, const RwLoadedFace *load,
                RwVec3 held)
{
  RwFacePoint points[RW_MAX_SAMPLES];
  int n_points = rw_element_sample_face (element, self->problem->xyz, side, points);
  for (const RwFacePoint *at = points; at < points + n_points; at++)
    {
      RwStrainState state = rw_element_state (element, RW_PHYSICS_STATICS, &at->point, self->values,
                                              self->problem->warming);
      RwVec3 traction = rw_tensor_apply (&state.stress, at->normal);
      traction = rw_vec3 (held.x * traction.x, held.y * traction.y, held.z * traction.z);
      RwVec3 force =
          load != NULL ? rw_tensor_blend_rows (
              &state.gradient, rw_add_scaled (load->traction, at->normal, -load->pressure))
                       : push_along (&state, traction, at->normal);
      if (at->point.volume > 0)
        add_forces (self, element, &at->point, rw_scale (force, -at->area));
    }
}

static RwVec3
find_held_axes (const Tube *self, const RwIndex *corners)
{
  RwVec3 sum = { 0 };
  for (int i = 0; i < 3; i++)
    {
      const double *held = self->problem->held + (gsize) 3 * corners[i];
      sum = rw_add (sum, rw_vec3 (held[0], held[1], held[2]));
    }
  return rw_vec3 (!isnan (sum.x), !isnan (sum.y), !isnan (sum.z));
}

static const RwElement *
element_of (const Tube *self, RwIndex cell)
{
  return rw_problem_element (self->problem, self->element_of_cell[cell]);
}

static gboolean
is_in_tube (const Tube *self, const RwElement *element)
{
  for (int i = 0; i < rw_element_count_nodes (element); i++)
    if (self->places[element->nodes[i]].station != RW_NONE)
      return TRUE;
  return FALSE;
}

static void
integrate_borders (const Tube *self, const RwElement *element)
{
  for (int side = 0; side < 4; side++)
    {
      RwIndex nodes[6];
      RwSide sides[2];
      rw_element_face_nodes (element, side, nodes);
      if (rw_mesh_find_sides (self->mesh, nodes, 3, sides, 2) == 1)
        integrate_face (self, element, side, NULL, find_held_axes (self, nodes));
      else if (!rw_medium_equal (&element_of (self, sides[0].cell)->medium,
                                 &element_of (self, sides[1].cell)->medium))
        integrate_face (self, element, side, NULL, rw_vec3 (1, 1, 1));
    }
}

static void
find_forces (const Tube *self)
{
  const RwProblem *problem = self->problem;
  for (guint i = 0; i < problem->elements->len; i++)
    if (is_in_tube (self, rw_problem_element (problem, i)))
      {
        integrate_volume (self, rw_problem_element (problem, i));
        integrate_borders (self, rw_problem_element (problem, i));
      }
  for (guint i = 0; i < problem->faces->len; i++)
    {
      const RwLoadedFace *face = &g_array_index (problem->faces, RwLoadedFace, i);
      RwSide side;
      if (rw_mesh_find_sides (self->mesh, face->nodes, 3, &side, 1) > 0
          && is_in_tube (self, element_of (self, side.cell)))
        integrate_face (self, element_of (self, side.cell), side.side, face, (RwVec3){ 0 });
    }
}

/* Returns their number. */
static int
list_stakes (const Tube *self, const Place *place, Stake stakes[2 * REACH])
{
  int count = 0;
  for (int way = 0; way < 2; way++)
    {
      int station = way == 0 ? place->station : self->stations[place->station].next;
      for (int i = 0; i < REACH && station != RW_NONE; i++)
        {
          double along = way == 0 ? place->part + i : place->part - 1 - i;
          stakes[count++] = (Stake){ &self->tallies[station], REACH - fabs (along), along };
          station = way == 0 ? self->stations[station].previous : self->stations[station].next;
        }
    }
  return count;
}

/* A length of front at one of its nodes. Between two materials, the compliances are averaged. */
static void
tally_length (const Tube *self, RwIndex node, double length)
{
  double soft[2] = { INFINITY, INFINITY }, hard[2] = { 0, 0 };
  RW_FOREACH_AROUND (self->mesh, node, cell)
    for (int k = 0; k < 2 && self->element_of_cell[cell] != RW_NONE; k++)
      {
        const RwMedium *m = &element_of (self, cell)->medium;
        double modulus = m->young / (1 + m->poisson) / (k == 0 ? 1 - m->poisson : 2);
        soft[k] = fmin (soft[k], modulus);
        hard[k] = fmax (hard[k], modulus);
      }
  Stake stakes[2 * REACH];
  for (int i = list_stakes (self, &self->places[node], stakes); i-- > 0;)
    {
      double part = stakes[i].weight * length;
      stakes[i].tally->length += part;
      stakes[i].tally->stiffness += part * 2 / (1 / soft[0] + 1 / hard[0]);
      stakes[i].tally->shear += part * 2 / (1 / soft[1] + 1 / hard[1]);
    }
}

static void
tally_lengths (const Tube *self)
{
  for (const RwStation *from = self->stations; from < self->stations + self->n_stations; from++)
    {
      if (from->next == RW_NONE)
        continue;
      RwIndex nodes[3] = { from->node, self->stations[from->next].node, from->middle };
      int n = from->middle != RW_NONE ? 3 : 2;
      RwVec3 points[3];
      double lengths[RW_MAX_CELL_NODES];
      for (int i = 0; i < n; i++)
        points[i] = self->problem->xyz[nodes[i]];
      rw_basis_integrate (n == 3 ? RW_CELL_LINE3 : RW_CELL_LINE2, points, lengths);
      for (int i = 0; i < n; i++)
        tally_length (self, nodes[i], lengths[i]);
    }
}

/* How far along @normal the material at a node lies. */
static double
find_lean (const Tube *self, RwIndex node, RwVec3 normal)
{
  double lean = 0;
  RW_FOREACH_AROUND (self->mesh, node, cell)
    for (int i = 0; i < 4 && self->element_of_cell[cell] != RW_NONE; i++)
      lean += rw_dot (
          rw_sub (self->problem->xyz[element_of (self, cell)->nodes[i]], self->problem->xyz[node]),
          normal);
  return lean;
}

static void
tally_twins (const Tube *self, RwIndex a, RwIndex b)
{
  const Place *place = &self->places[a];
  const RwStation *from = &self->stations[place->station];
  RwVec3 ahead = rw_unit (place->advance);
  RwVec3 normal = rw_unit (rw_lerp (from->normal, self->stations[from->next].normal, place->part));
  double distance = rw_length (place->offset), r = place->radius;
  if (!(-rw_dot (place->offset, ahead) > BEHIND * distance))
    return;
  const double *u = self->values + (gsize) 3 * a, *v = self->values + (gsize) 3 * b;
  RwVec3 gap = rw_scale (rw_vec3 (u[0] - v[0], u[1] - v[1], u[2] - v[2]),
                         (find_lean (self, a, normal) > find_lean (self, b, normal) ? 1 : -1)
                             / sqrt (distance));
  Stake stakes[2 * REACH];
  for (int i = list_stakes (self, place, stakes); i-- > 0;)
    {
      /* The nodes nearest the front are the least accurate. */
      double weight = stakes[i].weight * MIN (r * r, 1);
      RwVec3 terms = rw_vec3 (1, r, stakes[i].along), *sums = stakes[i].tally->openings;
      rw_scatter_add (&stakes[i].tally->fit, terms, weight);
      for (int k = 0; k < 3; k++)
        sums[k] = rw_add_scaled (sums[k], terms, weight * rw_component (gap, k));
    }
}

static void
tally_nodes (const Tube *self)
{
  g_autoptr (GHashTable) seen = rw_point_table_new ();
  for (RwIndex node = 0; node < self->problem->n_nodes; node++)
    {
      const Place *place = &self->places[node];
      if (place->station == RW_NONE)
        continue;
      Stake stakes[2 * REACH];
      for (int i = list_stakes (self, place, stakes); i-- > 0;)
        stakes[i].tally->release += stakes[i].weight * rw_dot (self->forces[node], place->advance);
      const RwVec3 *twin = g_hash_table_lookup (seen, &self->problem->xyz[node]);
      if (twin != NULL)
        tally_twins (self, node, (RwIndex) (twin - self->problem->xyz));
      else
        g_hash_table_add (seen, &self->problem->xyz[node]);
    }
}

static void
find_factors (const RwStation *station, const Tally *tally, double k[3])
{
  RwVec3 gap = rw_vec3 (rw_scatter_solve (&tally->fit, tally->openings[0]).x,
                        rw_scatter_solve (&tally->fit, tally->openings[1]).x,
                        rw_scatter_solve (&tally->fit, tally->openings[2]).x);
  RwVec3 opening = rw_vec3 (rw_dot (gap, station->normal), rw_dot (gap, station->ahead),
                            rw_dot (gap, rw_cross (station->ahead, station->normal)));
  double stiffness = tally->stiffness / tally->length, shear = tally->shear / tally->length;
  RwVec3 modes = rw_vec3 (stiffness * opening.x, stiffness * opening.y, 2 * shear * opening.z);
  double release =
      (modes.x * modes.x + modes.y * modes.y) / stiffness + modes.z * modes.z / (2 * shear);
  double scale = release > 0 ? sqrt (fmax (tally->release / tally->length, 0) / release) : 0;
  for (int i = 0; i < 3; i++)
    k[i] = tally->fit.rows[0].x > 0 ? scale * rw_component (modes, i) : NAN;
}

static void
warn_of_doubts (RwResults *results, const RwStation *stations)
{
  double most = 0, least = 0;
  gboolean is_linear = FALSE;
  for (guint i = 0; i < results->crack->len; i++)
    {
      const double *k = g_array_index (results->crack, RwFrontPoint, i).k;
      most = fmax (most, rw_length (rw_vec3 (k[0], k[1], k[2])));
      least = fmin (least, k[0]);
      is_linear |= stations[i].next != RW_NONE && stations[i].middle == RW_NONE;
    }
  if (least < -0.05 * most)
    g_ptr_array_add (results->warnings,
                     g_strdup ("K1 is negative in places: the lips pass through each other there, "
                               "where real ones would touch"));
  if (is_linear)
    g_ptr_array_add (results->warnings,
                     g_strdup ("Four-node tetrahedra give stress intensities that are too low: "
                               "convert the model with --order=2 before cracking it"));
}

void
rw_results_add_intensities (RwResults *results, const RwModel *model)
{
  g_autoptr (GArray) stations = rw_fronts_find (model, results->warnings);
  if (stations->len == 0)
    return;
  const RwProblem *problem = results->problem;
  g_autofree Place *places = g_new0 (Place, problem->n_nodes);
  g_autofree RwVec3 *forces = g_new0 (RwVec3, problem->n_nodes);
  g_autofree Tally *tallies = g_new0 (Tally, stations->len);
  g_autofree int *element_of_cell = rw_problem_index_cells (problem, model->mesh->n_cells);
  Tube self = { model->mesh,
                problem,
                results->solution->values,
                (const RwStation *) stations->data,
                (int) stations->len,
                places,
                forces,
                tallies,
                element_of_cell,
                { 0, 0, 0 } };
  place_nodes (&self);
  find_forces (&self);
  tally_lengths (&self);
  tally_nodes (&self);
  for (int i = 0; i < self.n_stations; i++)
    {
      const RwStation *station = &self.stations[i];
      RwFrontPoint point = { station->front,         station->group, station->node,
                             station_xyz (&self, i), station->along, { 0 } };
      find_factors (station, &tallies[i], point.k);
      g_array_append_val (results->crack, point);
    }
  warn_of_doubts (results, self.stations);
}
