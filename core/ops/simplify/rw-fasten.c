#include "core/geom/rw-box-tree.h"
#include "core/ops/simplify/rw-envelope.h"
#include "core/ops/simplify/rw-loosen.h"
#include "core/remesh/rw-topology.h"

/* The cosine from which a triangle lies along a surface, and does not just end on it. */
#define LEAST_FIT 0.8

typedef struct
{
  const RwLoosening *loosening;
  int tag;
  RwVec3 p;
} Query;

static double
distance_to_old_edge (int item, gpointer data)
{
  const Query *query = data;
  const RwComplex *complex = query->loosening->complex;
  const RwSimplex *edge = &complex->simplices[rw_index_at (query->loosening->kept_edges, item)];
  return edge->tag == query->tag ? rw_facet_distance (complex, edge, query->p) : INFINITY;
}

static RwBoxTree *
index_old_edges (const RwLoosening *loosening)
{
  g_autofree RwBox *boxes = g_new (RwBox, loosening->kept_edges->len + 1);
  RW_FOREACH_INDEX (loosening->kept_edges, s)
    {
      boxes[s_rank] = rw_box_empty ();
      for (int i = 0; i < 2; i++)
        rw_box_add (&boxes[s_rank],
                    rw_position (loosening->complex, loosening->complex->simplices[s].v[i]));
    }
  return rw_box_tree_new (boxes, (int) loosening->kept_edges->len);
}

static int
find_old_curve (const RwLoosening *loosening, const RwBoxTree *tree, int edge)
{
  const RwComplex *complex = loosening->complex;
  Query query = { loosening, complex->simplices[edge].tag,
                  rw_simplex_centre (complex, &complex->simplices[edge]) };
  int item = rw_box_tree_nearest (tree, query.p, distance_to_old_edge, &query);
  return rw_tag (complex, loosening->old_tags[rw_index_at (loosening->kept_edges, item)])->curve;
}

/* To the surface of all its corners that it fits best, if there is one. */
static void
fasten_triangle (const RwLoosening *loosening, int s)
{
  RwComplex *complex = loosening->complex;
  RwSimplex *triangle = &complex->simplices[s];
  RwTag tag = *rw_tag_of (complex, s);
  double best = LEAST_FIT;
  RW_FOREACH_OLD_TRIANGLE (loosening, triangle->v[0], old)
  {
    int surface = loosening->old_surfaces[old];
    if (surface == tag.surfaces[0] || !rw_loosening_was_on (loosening, triangle->v[1], surface)
        || !rw_loosening_was_on (loosening, triangle->v[2], surface))
      continue;
    RwVec3 normal;
    rw_surface_distance (rw_complex_surface (complex, surface),
                         rw_simplex_centre (complex, triangle), &normal);
    double fit = rw_dot (normal, rw_unit_normal (complex, triangle));
    if (fabs (fit) > best)
      {
        best = fabs (fit);
        tag.surfaces[0] = surface;
        tag.facing = fit < 0 ? -1 : 1;
      }
  }
  rw_complex_retag (complex, s, &tag);
  rw_complex_rate (complex, triangle);
}

static void
add_edge (RwComplex *complex, const int ends[2], const RwTag *tag)
{
  RwSimplex edge = rw_complex_make (complex, rw_tags_intern (&complex->tags, tag), ends);
  rw_complex_add (complex, &edge);
}

/* Where its two triangles lie on surfaces that cross, an edge follows both. */
static void
fasten_side (RwComplex *complex, int s, int side)
{
  const int ends[] = { complex->simplices[s].v[side], complex->simplices[s].v[(side + 1) % 3] };
  int other = rw_find_holder (complex, 2, ends, 2, s);
  if (other < s || rw_find_simplex (complex, ends, 2) != RW_NONE)
    return;
  RwTag tag = rw_tag_blank (1);
  tag.surfaces[0] = rw_tag_of (complex, s)->surfaces[0];
  tag.surfaces[1] = rw_tag_of (complex, other)->surfaces[0];
  RwVec3 middle = rw_lerp (rw_position (complex, ends[0]), rw_position (complex, ends[1]), 0.5);
  if (MIN (tag.surfaces[0], tag.surfaces[1]) != RW_NONE && tag.surfaces[0] != tag.surfaces[1]
      && rw_surface_meet (rw_complex_surface (complex, tag.surfaces[0]),
                          rw_complex_surface (complex, tag.surfaces[1]),
                          rw_edge_length (complex, ends[0], ends[1]), &middle, NULL))
    add_edge (complex, ends, &tag);
}

static void
fasten_edges (const RwLoosening *loosening)
{
  RwComplex *complex = loosening->complex;
  g_autoptr (RwBoxTree) tree = index_old_edges (loosening);
  /* Old edges are found by their loose tags, so those that are left are retagged last. */
  g_autoptr (GArray) edges = rw_indices_new ();
  g_autoptr (GArray) curves = rw_indices_new ();
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 1 && !rw_tag_of (complex, s)->frozen)
      {
        int curve = find_old_curve (loosening, tree, s);
        g_array_append_val (edges, s);
        g_array_append_val (curves, curve);
      }
  RW_FOREACH_INDEX (edges, s)
    {
      RwTag tag = *rw_tag_of (complex, s);
      tag.curve = rw_index_at (curves, s_rank);
      rw_complex_retag (complex, s, &tag);
    }
  RW_FOREACH_INDEX (loosening->dropped_edges, s)
    {
      RwSimplex edge = complex->simplices[s];
      if (rw_find_holder (complex, 2, edge.v, 2, RW_NONE) != RW_NONE
          && rw_find_simplex (complex, edge.v, 2) == RW_NONE)
        add_edge (complex, edge.v, rw_tag (complex, loosening->old_tags[s]));
    }
}

void
rw_fasten (const RwLoosening *loosening)
{
  RwComplex *complex = loosening->complex;
  fasten_edges (loosening);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2)
      fasten_triangle (loosening, s);
  RW_FOREACH_SIMPLEX (complex, complex->n_original, s)
    for (int side = 0; side < 3 && complex->simplices[s].dimension == 2; side++)
      fasten_side (complex, s, side);
}
