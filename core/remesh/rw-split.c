#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

enum
{
  MAX_CAVITY = 64
};

/* A cavity does not grow to take in a face that would make a tetrahedron worse than this. */
#define LEAST_CONE_QUALITY 0.12

typedef struct
{
  int a, b, apex;
  int n_seeds; /* The tetrahedra around the edge come first. */
  int count;
  struct
  {
    int tet;
    int across[4]; /* The neighbour opposite each corner; RW_NONE at a triangle or the zone's
                      border. */
  } members[MAX_CAVITY];
  guint32 stamp; /* Of the tetrahedra that are still in it. */
} Cavity;

static int
add_apex (RwComplex *complex, int a, int b, RwPlace at)
{
  int apex = rw_complex_add_vertex (complex, at), edge = rw_find_on_edge (complex, 1, a, b);
  if (edge != RW_NONE && rw_tag_of (complex, edge)->front)
    complex->vertices[apex].quarter = complex->vertices[a].quarter && complex->vertices[b].quarter;
  return apex;
}

static int
finish (RwComplex *complex, const RwChange *change, int apex, gboolean accepted)
{
  if (accepted)
    rw_change_commit (change, complex);
  else
    rw_complex_drop_vertex (complex);
  return accepted ? apex : RW_NONE;
}

static void
remove_around_edge (RwChange *change, const RwComplex *complex, int a, int b, int top_dimension)
{
  for (int dimension = 1; dimension <= top_dimension; dimension++)
    {
      RwList holders;
      rw_list_holders (complex, dimension, (const int[]){ a, b }, 2, &holders);
      for (int i = 0; i < holders.count; i++)
        rw_change_remove (change, complex, holders.items[i]);
    }
}

/* Adds both halves of the first @count removed simplices. */
static gboolean
add_halves (RwChange *change, const RwComplex *complex, int count, int a, int b, int apex)
{
  for (int i = 0; i < count; i++)
    if (!rw_change_add_with (change, complex, change->removed.items[i], a, apex)
        || !rw_change_add_with (change, complex, change->removed.items[i], b, apex))
      return FALSE;
  return TRUE;
}

int
rw_split_edge (RwComplex *complex, int a, int b, RwPlace at, RwDemand demand)
{
  if (rw_edge_is_frozen (complex, a, b))
    return RW_NONE;
  RwChange change;
  rw_change_init (&change, demand);
  remove_around_edge (&change, complex, a, b, 3);
  if (change.removed.count == 0)
    return RW_NONE;
  int apex = add_apex (complex, a, b, at);
  return finish (complex, &change, apex,
                 add_halves (&change, complex, change.removed.count, a, b, apex));
}

static gboolean
sphere_holds (const RwComplex *complex, const RwSimplex *tet, RwVec3 p)
{
  RwVec3 origin = rw_position (complex, tet->v[0]), q = rw_sub (p, origin);
  RwVec3 u = rw_sub (rw_position (complex, tet->v[1]), origin),
         v = rw_sub (rw_position (complex, tet->v[2]), origin),
         w = rw_sub (rw_position (complex, tet->v[3]), origin);
  RwVec3 vw = rw_cross (v, w);
  RwVec3 centre =
      rw_add_scaled (rw_add_scaled (rw_scale (vw, rw_dot (u, u)), rw_cross (w, u), rw_dot (v, v)),
                     rw_cross (u, v), rw_dot (w, w));
  return rw_dot (q, q) * rw_dot (u, vw) < rw_dot (q, centre);
}

static void
take_in (Cavity *cavity, RwComplex *complex, int tet)
{
  cavity->members[cavity->count++].tet = tet;
  complex->simplices[tet].stamp = cavity->stamp;
}

static gboolean
is_member (const Cavity *cavity, const RwComplex *complex, int tet)
{
  return tet != RW_NONE && complex->simplices[tet].stamp == cavity->stamp;
}

static void
grow (Cavity *cavity, RwComplex *complex)
{
  for (int i = 0; i < cavity->count; i++)
    for (int corner = 0; corner < 4; corner++)
      {
        int tet = cavity->members[i].tet, face[3];
        rw_simplex_facet (&complex->simplices[tet], corner, face);
        int across = rw_find_simplex (complex, face, 3) != RW_NONE
                         ? RW_NONE
                         : rw_find_holder (complex, 3, face, 3, tet);
        cavity->members[i].across[corner] = across;
        if (across != RW_NONE && !is_member (cavity, complex, across) && cavity->count < MAX_CAVITY
            && sphere_holds (complex, &complex->simplices[across],
                             rw_position (complex, cavity->apex)))
          take_in (cavity, complex, across);
      }
}

/* Whether the apex is joined to this face. Those that hold the edge are halved instead. */
static gboolean
is_wall (const Cavity *cavity, const RwComplex *complex, int member, int corner)
{
  int opposite = complex->simplices[cavity->members[member].tet].v[corner];
  if (member < cavity->n_seeds && opposite != cavity->a && opposite != cavity->b)
    return FALSE;
  return is_member (cavity, complex, cavity->members[member].tet)
         && !is_member (cavity, complex, cavity->members[member].across[corner]);
}

static void
shrink (Cavity *cavity, RwComplex *complex)
{
  guint8 sound[MAX_CAVITY] = { 0 };
  for (gboolean shrunk = TRUE; shrunk;)
    {
      shrunk = FALSE;
      for (int i = cavity->count - 1; i >= cavity->n_seeds; i--)
        for (int corner = 0; corner < 4; corner++)
          {
            if ((sound[i] >> corner & 1) || !is_wall (cavity, complex, i, corner))
              continue;
            RwSimplex cone = complex->simplices[cavity->members[i].tet];
            cone.v[corner] = cavity->apex;
            rw_complex_rate (complex, &cone);
            sound[i] |= 1 << corner;
            if (cone.quality < LEAST_CONE_QUALITY)
              {
                complex->simplices[cavity->members[i].tet].stamp = 0;
                shrunk = TRUE;
              }
          }
    }
}

static gboolean
change_has_edge (const RwChange *change, int a, int b)
{
  for (int i = 0; i < change->n_added; i++)
    if (change->added[i].dimension == 3 && rw_simplex_has (&change->added[i], a)
        && rw_simplex_has (&change->added[i], b))
      return TRUE;
  return FALSE;
}

/* No vertex or kept edge may vanish inside the cavity. */
static gboolean
swallows_nothing (const Cavity *cavity, RwComplex *complex, const RwChange *change)
{
  guint32 kept = rw_complex_new_stamp (complex);
  for (int i = 0; i < change->n_added; i++)
    for (int j = 0; j < 4 && change->added[i].dimension == 3; j++)
      complex->vertices[change->added[i].v[j]].stamp = kept;

  for (int i = 0; i < cavity->count; i++)
    {
      const RwSimplex *tet = &complex->simplices[cavity->members[i].tet];
      for (int j = 0; j < 6 && tet->stamp == cavity->stamp; j++)
        {
          int u = tet->v[rw_simplex_edges[j][0]], w = tet->v[rw_simplex_edges[j][1]];
          if (complex->vertices[u].stamp != kept || complex->vertices[w].stamp != kept)
            return FALSE;
          gboolean split = (u == cavity->a && w == cavity->b) || (u == cavity->b && w == cavity->a);
          if (rw_incidence (complex, u, 1)->count > 0 && !split
              && rw_find_on_edge (complex, 1, u, w) != RW_NONE && !change_has_edge (change, u, w))
            return FALSE;
        }
    }
  return TRUE;
}

static gboolean
is_clear (const RwComplex *complex, const RwSimplex *simplex, RwVec3 p, double clearance)
{
  for (int i = 0; i <= simplex->dimension; i++)
    if (rw_distance2 (rw_position (complex, simplex->v[i]), p) < clearance * clearance)
      return FALSE;
  return TRUE;
}

static gboolean
fill (const Cavity *cavity, RwComplex *complex, RwChange *change, double clearance)
{
  remove_around_edge (change, complex, cavity->a, cavity->b, 2);
  int n_halved = change->removed.count;
  for (int i = 0; i < cavity->count; i++)
    if (is_member (cavity, complex, cavity->members[i].tet))
      {
        if (!is_clear (complex, &complex->simplices[cavity->members[i].tet],
                       rw_position (complex, cavity->apex), clearance))
          return FALSE;
        rw_change_remove (change, complex, cavity->members[i].tet);
      }
  if (!add_halves (change, complex, n_halved, cavity->a, cavity->b, cavity->apex))
    return FALSE;

  for (int i = 0; i < cavity->count; i++)
    for (int corner = 0; corner < 4; corner++)
      {
        int tet = cavity->members[i].tet;
        if (is_wall (cavity, complex, i, corner)
            && !rw_change_add_with (change, complex, tet, complex->simplices[tet].v[corner],
                                    cavity->apex))
          return FALSE;
      }
  return swallows_nothing (cavity, complex, change);
}

int
rw_insert_on_edge (RwComplex *complex, int a, int b, RwPlace at, double clearance, RwDemand demand)
{
  RwList seeds;
  rw_list_holders (complex, 3, (const int[]){ a, b }, 2, &seeds);
  if (seeds.count == 0 || seeds.count > MAX_CAVITY || rw_edge_is_frozen (complex, a, b))
    return RW_NONE;
  for (int i = 0; i < seeds.count; i++)
    if (!is_clear (complex, &complex->simplices[seeds.items[i]], at.xyz, clearance))
      return RW_NONE;

  Cavity cavity = { .a = a,
                    .b = b,
                    .apex = add_apex (complex, a, b, at),
                    .n_seeds = seeds.count,
                    .stamp = rw_complex_new_stamp (complex) };
  for (int i = 0; i < seeds.count; i++)
    take_in (&cavity, complex, seeds.items[i]);
  grow (&cavity, complex);
  shrink (&cavity, complex);

  RwChange change;
  rw_change_init (&change, demand);
  return finish (complex, &change, cavity.apex, fill (&cavity, complex, &change, clearance));
}

int
rw_bisect_edge (RwComplex *complex, int a, int b, double clearance, RwDemand demand)
{
  RwCarrier carrier = rw_edge_carrier (complex, a, b);
  RwVec3 middle = rw_lerp (rw_position (complex, a), rw_position (complex, b), 0.5);
  gboolean under_way =
      carrier.dimension < 3
      && (rw_vertex_is_under_way (complex, a) || rw_vertex_is_under_way (complex, b));
  if (!under_way
      && !rw_carrier_project (complex, carrier, rw_edge_length (complex, a, b) / 2, &middle))
    return RW_NONE;
  RwPlace at = rw_place_between (complex, middle, a, b, 0.5);
  at.astray = (guint8) under_way;
  if (!rw_place_is_allowed (complex, &at))
    return RW_NONE;

  /* A surface needs its vertex even where one inside the material is near: that one can give way.
   */
  if (carrier.dimension < 3)
    clearance = 0;
  int vertex = rw_insert_on_edge (complex, a, b, at, clearance, demand);
  return vertex != RW_NONE || clearance > 0 ? vertex : rw_split_edge (complex, a, b, at, demand);
}
