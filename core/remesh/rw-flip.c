#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

enum
{
  MAX_RING = 10
};

/* The far vertices of tetrahedra around an edge, anticlockwise seen from its second end. */
typedef struct
{
  int a, b;
  int count;
  int vertices[MAX_RING + 1];
  int like;                       /* One of the tetrahedra. */
  gint8 apex[MAX_RING][MAX_RING]; /* The best triangle on each chord. */
} Ring;

/* The other two vertices, such that a, b and they are a positive tetrahedron. */
static void
far_edge (const RwSimplex *tet, int a, int b, int far[2])
{
  int face[3];
  rw_simplex_facet (tet, rw_simplex_corner (tet, a), face);
  int place = (face[1] == b) + 2 * (face[2] == b);
  far[0] = face[(place + 1) % 3];
  far[1] = face[(place + 2) % 3];
}

/* Walks from @first until @last. Returns the number of tetrahedra passed: 0 where the way is not
 * there. */
static int
walk (Ring *ring, const RwComplex *complex, const RwList *tets, int first, int last)
{
  int far[2 * MAX_RING][2] = { 0 };
  for (int i = 0; i < tets->count; i++)
    far_edge (&complex->simplices[tets->items[i]], ring->a, ring->b, far[i]);
  ring->vertices[0] = first;
  for (int steps = 1; steps <= MAX_RING - (first != last); steps++)
    {
      int next = 0;
      while (next < tets->count && far[next][0] != ring->vertices[steps - 1])
        next++;
      if (next == tets->count)
        return 0;
      ring->like = tets->items[next];
      ring->vertices[steps] = far[next][1];
      if (far[next][1] == last)
        {
          ring->count = steps + (first != last);
          return steps;
        }
    }
  return 0;
}

/* Klincsek's dynamic programme: the triangulation of the ring whose worst tetrahedron is best. */
static gboolean
triangulate (Ring *ring, const RwComplex *complex, double needed)
{
  double best[MAX_RING][MAX_RING];
  RwVec3 p[MAX_RING], a = rw_position (complex, ring->a), b = rw_position (complex, ring->b);
  for (int i = 0; i < ring->count; i++)
    p[i] = rw_position (complex, ring->vertices[i]);

  for (int i = ring->count - 2; i >= 0; i--)
    {
      best[i][i + 1] = 1;
      for (int j = i + 2; j < ring->count; j++)
        {
          best[i][j] = 0;
          for (int k = i + 1; k < j; k++)
            {
              double bar = MAX (needed, best[i][j]), quality = MIN (best[i][k], best[k][j]);
              if (quality < bar)
                continue;
              RwVec3 normal = rw_triangle_normal (p[i], p[k], p[j]);
              if (rw_dot (normal, rw_sub (b, p[i])) <= 0 || rw_dot (normal, rw_sub (a, p[i])) >= 0)
                continue;
              double upper = rw_tet_quality (p[i], p[k], p[j], b);
              if (upper < bar)
                continue;
              double lower = rw_tet_quality (p[i], p[j], p[k], a);
              if (lower < bar)
                continue;
              best[i][j] = MIN (quality, MIN (upper, lower));
              ring->apex[i][j] = (gint8) k;
            }
        }
    }
  return ring->count < 3 || best[0][ring->count - 1] > 0;
}

static gboolean
add_tets (const Ring *ring, const RwComplex *complex, RwChange *change, int i, int j)
{
  if (j < i + 2)
    return TRUE;
  int k = (guint8) ring->apex[i][j];
  const int *v = ring->vertices;
  return rw_change_add (change, complex, ring->like, (const int[]){ v[i], v[k], v[j], ring->b })
         && rw_change_add (change, complex, ring->like, (const int[]){ v[i], v[j], v[k], ring->a })
         && add_tets (ring, complex, change, i, k) && add_tets (ring, complex, change, k, j);
}

static gboolean
refill (Ring *ring, const RwComplex *complex, RwChange *change)
{
  return triangulate (ring, complex, rw_demand_quality (change->demand, change->quality_before))
         && add_tets (ring, complex, change, 0, ring->count - 1);
}

static int
third_vertex (const RwSimplex *triangle, int a, int b)
{
  return triangle->v[rw_simplex_opposite (triangle, (const int[]){ a, b })];
}

/* Each side of the surface is a ring that the new edge closes. A ring of one tetrahedron just
 * vanishes. */
static gboolean
flip_on_surface (RwComplex *complex, RwChange *change, int a, int b, const RwList *triangles,
                 const RwList *tets)
{
  int c = third_vertex (&complex->simplices[triangles->items[0]], a, b),
      d = third_vertex (&complex->simplices[triangles->items[1]], a, b);
  if (rw_find_on_edge (complex, 2, c, d) != RW_NONE
      || rw_find_on_edge (complex, 1, c, d) != RW_NONE)
    return FALSE;
  if (rw_vertex_is_on_front (complex, c) && rw_vertex_is_on_front (complex, d))
    return FALSE;

  rw_change_remove (change, complex, triangles->items[0]);
  rw_change_remove (change, complex, triangles->items[1]);
  if (!rw_change_add_with (change, complex, triangles->items[0], b, d)
      || !rw_change_add_with (change, complex, triangles->items[0], a, d))
    return FALSE;

  int passed = 0;
  gboolean joined = FALSE;
  for (int side = 0; side < 2; side++)
    {
      Ring ring = { .a = a, .b = b };
      int steps = walk (&ring, complex, tets, side ? d : c, side ? c : d);
      if (steps > 0 && !refill (&ring, complex, change))
        return FALSE;
      passed += steps;
      joined |= steps == 1;
    }
  if (passed != tets->count || (!joined && rw_find_on_edge (complex, 3, c, d) != RW_NONE))
    return FALSE;

  RwCarrier carrier = { 2, complex->simplices[triangles->items[0]].tag };
  return rw_carrier_allows_chord (complex, carrier, rw_position (complex, c),
                                  rw_position (complex, d), a, b);
}

static gboolean
flip_edge (RwComplex *complex, int a, int b, RwDemand demand, gboolean loose)
{
  if (rw_find_on_edge (complex, 1, a, b) != RW_NONE)
    return FALSE;
  RwList triangles, tets;
  rw_list_holders (complex, 2, (const int[]){ a, b }, 2, &triangles);
  if (triangles.count > 0
      && rw_carrier_is_loose (complex, (RwCarrier){ 2, complex->simplices[triangles.items[0]].tag })
             != loose)
    return FALSE;
  rw_list_holders (complex, 3, (const int[]){ a, b }, 2, &tets);
  if (tets.count > 2 * MAX_RING)
    return FALSE;

  RwChange change;
  rw_change_init (&change, demand);
  for (int i = 0; i < tets.count; i++)
    rw_change_remove (&change, complex, tets.items[i]);

  if (triangles.count == 0 && tets.count >= 3)
    {
      Ring ring = { .a = a, .b = b };
      int far[2];
      far_edge (&complex->simplices[tets.items[0]], a, b, far);
      if (walk (&ring, complex, &tets, far[0], far[0]) != tets.count
          || !refill (&ring, complex, &change))
        return FALSE;
    }
  else if (triangles.count != 2 || !flip_on_surface (complex, &change, a, b, &triangles, &tets))
    return FALSE;
  rw_change_commit (&change, complex);
  return TRUE;
}

gboolean
rw_flip_edge (RwComplex *complex, int a, int b, RwDemand demand)
{
  return flip_edge (complex, a, b, demand, FALSE);
}

gboolean
rw_flip_loose_edge (RwComplex *complex, int a, int b, RwDemand demand)
{
  return flip_edge (complex, a, b, demand, TRUE);
}

gboolean
rw_flip_face (RwComplex *complex, int tet, int corner, RwDemand demand)
{
  int face[3];
  rw_simplex_facet (&complex->simplices[tet], corner, face);
  int other = rw_find_holder (complex, 3, face, 3, tet);
  if (other == RW_NONE || rw_find_simplex (complex, face, 3) != RW_NONE)
    return FALSE;

  int apex = complex->simplices[other].v[rw_simplex_opposite (&complex->simplices[other], face)];
  RwChange change;
  rw_change_init (&change, demand);
  rw_change_remove (&change, complex, tet);
  rw_change_remove (&change, complex, other);
  for (int i = 0; i < 3; i++)
    if (!rw_change_add_with (&change, complex, tet, face[i], apex))
      return FALSE;
  rw_change_commit (&change, complex);
  return TRUE;
}
