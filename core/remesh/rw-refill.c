#include "core/remesh/rw-local.h"
#include "core/remesh/rw-tetgen.h"
#include "core/remesh/rw-topology.h"

/* A cavity of a hundred tetrahedra takes milliseconds. The limit is for a helper that hangs. */
#define TETGEN_SECONDS 20

typedef struct
{
  RwList tets;
  guint32 stamp;     /* Of those. */
  GArray *vertices;  /* int: those of the wall, then the new ones. */
  GArray *triangles; /* int: three places in `vertices` each. */
} Cavity;

static void
cavity_clear (Cavity *cavity)
{
  g_array_unref (cavity->vertices);
  g_array_unref (cavity->triangles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cavity, cavity_clear)

static gboolean
share_a_vertex (const RwSimplex *a, const RwSimplex *b)
{
  return rw_simplex_has (a, b->v[0]) || rw_simplex_has (a, b->v[1]) || rw_simplex_has (a, b->v[2])
         || rw_simplex_has (a, b->v[3]);
}

static int
place_of (GArray *vertices, int vertex)
{
  guint place = 0;
  while (place < vertices->len && g_array_index (vertices, int, place) != vertex)
    place++;
  if (place == vertices->len)
    g_array_append_val (vertices, vertex);
  return (int) place;
}

/* The tetrahedra that touch @seed and are on its side of every surface. FALSE where a surface ends
 * among them. */
static gboolean
dig (Cavity *cavity, RwComplex *complex, int seed)
{
  rw_list_add (&cavity->tets, seed);
  complex->simplices[seed].stamp = cavity->stamp;
  for (int i = 0; i < cavity->tets.count; i++)
    for (int corner = 0; corner < 4; corner++)
      {
        int tet = cavity->tets.items[i], face[3];
        rw_simplex_facet (&complex->simplices[tet], corner, face);
        int across = rw_find_holder (complex, 3, face, 3, tet);
        gboolean kept = rw_find_simplex (complex, face, 3) != RW_NONE,
                 inside = across != RW_NONE && complex->simplices[across].stamp == cavity->stamp;
        if ((kept && inside) || cavity->tets.count == RW_LIST_ROOM)
          return FALSE;
        if (kept || across == RW_NONE
            || !share_a_vertex (&complex->simplices[across], &complex->simplices[seed]))
          {
            const int triangle[] = { place_of (cavity->vertices, face[0]),
                                     place_of (cavity->vertices, face[1]),
                                     place_of (cavity->vertices, face[2]) };
            g_array_append_vals (cavity->triangles, triangle, 3);
          }
        else if (!inside)
          {
            rw_list_add (&cavity->tets, across);
            complex->simplices[across].stamp = cavity->stamp;
          }
      }
  return TRUE;
}

/* Every vertex and edge that must be kept is still part of a tetrahedron. */
static gboolean
has_lost_nothing (const RwComplex *complex, const Cavity *cavity)
{
  for (int i = 0; i < 4 * cavity->tets.count; i++)
    {
      int vertex = complex->simplices[cavity->tets.items[i / 4]].v[i % 4];
      if (!rw_vertex_is_used (complex, vertex) && rw_vertex_carrier (complex, vertex).dimension < 3)
        return FALSE;
      RW_FOREACH_INCIDENT (complex, vertex, 1, edge)
        if (!rw_tag_of (complex, edge)->frozen
            && !rw_edge_exists (complex, complex->simplices[edge].v[0],
                                complex->simplices[edge].v[1]))
          return FALSE;
    }
  return TRUE;
}

gboolean
rw_refill_around (RwComplex *complex, int tet, const RwTask *task)
{
  g_assert (complex->in_trial);
  g_auto (Cavity) cavity = { .stamp = rw_complex_new_stamp (complex),
                             .vertices = g_array_new (FALSE, FALSE, sizeof (int)),
                             .triangles = g_array_new (FALSE, FALSE, sizeof (int)) };
  if (!dig (&cavity, complex, tet))
    return FALSE;

  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  for (guint i = 0; i < cavity.vertices->len; i++)
    g_array_append_val (points, complex->vertices[g_array_index (cavity.vertices, int, i)].at.xyz);
  g_autoptr (GArray) tets =
      rw_tetgen_fill (points, (const int *) cavity.triangles->data, (int) cavity.triangles->len / 3,
                      TETGEN_SECONDS, task, NULL);
  if (tets == NULL)
    return FALSE;

  RwSimplex like = complex->simplices[tet];
  gboolean allowed = TRUE;
  while (cavity.vertices->len < points->len)
    {
      RwPlace at = rw_place_at (complex, g_array_index (points, RwVec3, cavity.vertices->len),
                                complex->vertices[like.v[0]].at.old_size);
      int vertex = rw_complex_add_vertex (complex, at);
      allowed &= rw_place_is_allowed (complex, &at);
      g_array_append_val (cavity.vertices, vertex);
    }
  for (int i = 0; i < cavity.tets.count; i++)
    rw_complex_remove (complex, cavity.tets.items[i]);
  for (guint i = 0; i < tets->len; i += 4)
    {
      for (int j = 0; j < 4; j++)
        like.v[j] = g_array_index (cavity.vertices, int, g_array_index (tets, int, i + j));
      rw_complex_rate (complex, &like);
      rw_complex_add (complex, &like);
      allowed &= like.quality > 0;
    }
  return allowed && has_lost_nothing (complex, &cavity);
}
