/* Cuts the pieces out of the skin. */

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-imprint.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-reshape-private.h"
#include "core/remesh/rw-topology.h"

/* A piece does not go round a crease, which a patch may have against itself. */
#define SMOOTH_COSINE 0.9

/* A triangle has no curve, so meanwhile that field of its tag names its piece. */
static int
piece_of (const RwComplex *complex, int triangle)
{
  return rw_tag_of (complex, triangle)->curve;
}

static gboolean
may_be_within (const RwComplex *complex, const RwSkinPiece *piece, int triangle)
{
  for (int i = 0; i < piece->n_bounds; i++)
    {
      const RwSurface *bound =
          rw_complex_surface (complex, rw_reshape_surface (complex, piece->bounds[i]));
      gboolean below = FALSE;
      for (int j = 0; j < 3 && !below; j++)
        {
          const RwPlace *at = &complex->vertices[complex->simplices[triangle].v[j]].at;
          below = rw_surface_distance (bound, at->xyz, NULL) < -RW_TOUCH_TOLERANCE * at->size;
        }
      if (!below)
        return FALSE;
    }
  return TRUE;
}

static gboolean
goes_on_smoothly (const RwComplex *complex, int from, int to, const int ends[2])
{
  if (rw_find_simplex (complex, ends, 2) == RW_NONE)
    return TRUE;
  RwVec3 middle = rw_lerp (rw_position (complex, ends[0]), rw_position (complex, ends[1]), 0.5);
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    {
      int s = i == 0 ? from : to;
      rw_surface_distance (
          rw_complex_surface (complex, rw_tag_of (complex, s)->surfaces[0]),
          rw_lerp (middle, rw_simplex_centre (complex, &complex->simplices[s]), 0.2), &normals[i]);
    }
  return fabs (rw_dot (normals[0], normals[1])) > SMOOTH_COSINE;
}

static int
find_seed (const RwComplex *complex, const RwSkinPiece *piece)
{
  int seed = RW_NONE;
  double least = INFINITY;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      if (!complex->simplices[s].taken)
        continue;
      const int *v = complex->simplices[s].v;
      const RwVec3 corners[] = { rw_position (complex, v[0]), rw_position (complex, v[1]),
                                 rw_position (complex, v[2]) };
      double distance =
          rw_distance2 (rw_triangle_closest (corners, piece->seed, NULL), piece->seed);
      if (distance < least && may_be_within (complex, piece, s))
        {
          least = distance;
          seed = s;
        }
    }
  return seed;
}

/* Lets go of the taken triangles that cannot be reached from the seed within the bounds, and
 * returns the others. */
static GArray *
keep_connected (RwComplex *complex, const RwSkinPiece *piece)
{
  GArray *reached = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, complex->n_simplices + 1);
  int seed = find_seed (complex, piece);
  if (seed != RW_NONE)
    rw_indices_add_once (reached, seen, seed);
  RW_FOREACH_INDEX (reached, s)
    for (int corner = 0; corner < 3; corner++)
      {
        int ends[3];
        RwList holders;
        rw_simplex_facet (&complex->simplices[s], corner, ends);
        rw_list_holders (complex, 2, ends, 2, &holders);
        for (int i = 0; i < holders.count; i++)
          {
            int next = holders.items[i];
            if (!seen[next] && complex->simplices[next].taken
                && may_be_within (complex, piece, next)
                && goes_on_smoothly (complex, s, next, ends))
              rw_indices_add_once (reached, seen, next);
          }
      }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    complex->simplices[s].taken = seen[s];
  return reached;
}

static gboolean
outline_piece (RwComplex *complex, int index, GError **error)
{
  const RwSkinPiece *piece = &g_array_index (complex->tool->reshape->pieces, RwSkinPiece, index);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    complex->simplices[s].taken = complex->simplices[s].dimension == 2
                                  && piece_of (complex, s) == RW_NONE
                                  && rw_is_on_patches (complex, s, piece->patches);
  g_array_unref (keep_connected (complex, piece));
  for (int i = 0; i < piece->n_bounds; i++)
    if (!rw_imprint (complex, piece->bounds[i], error))
      return FALSE;

  g_autoptr (GArray) triangles = keep_connected (complex, piece);
  RW_FOREACH_INDEX (triangles, s)
    {
      RwTag tag = *rw_tag_of (complex, s);
      tag.curve = index;
      rw_complex_retag (complex, s, &tag);
      complex->simplices[s].taken = FALSE;
    }
  rw_sweep (complex);
  return TRUE;
}

GArray *
rw_outline_pieces (RwComplex *complex, GError **error)
{
  const GArray *pieces = complex->tool->reshape->pieces;
  for (int i = 0; i < (int) pieces->len; i++)
    if (!outline_piece (complex, i, error))
      return NULL;

  GArray *triangles = g_array_new (FALSE, FALSE, sizeof (RwPieceTriangle));
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2 && piece_of (complex, s) != RW_NONE)
      {
        RwTag tag = *rw_tag_of (complex, s);
        RwPieceTriangle found = { s, &g_array_index (pieces, RwSkinPiece, tag.curve),
                                  tag.surfaces[0] };
        g_array_append_val (triangles, found);
        tag.curve = RW_NONE;
        rw_complex_retag (complex, s, &tag);
      }
  return triangles;
}
