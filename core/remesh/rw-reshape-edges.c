/* The curves in which the pieces' new surfaces meet each other, and what stays. */

#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-reshape-private.h"
#include "core/remesh/rw-topology.h"

#define TANGENT_COSINE 0.9999

static gboolean
lies_on (const RwComplex *complex, int surface, const int ends[2])
{
  for (int i = 0; i < 2; i++)
    {
      const RwPlace *at = &complex->vertices[ends[i]].at;
      if (fabs (rw_surface_distance (rw_complex_surface (complex, surface), at->xyz, NULL))
          > 2 * RW_TOUCH_TOLERANCE * at->size)
        return FALSE;
    }
  return TRUE;
}

static RwVec3
normal_at (const RwComplex *complex, int surface, RwVec3 p)
{
  RwVec3 normal;
  rw_surface_distance (rw_complex_surface (complex, surface), p, &normal);
  return normal;
}

static gboolean
are_tangent (const RwComplex *complex, const int surfaces[2], const int ends[2])
{
  for (int i = 0; i < 2; i++)
    {
      RwVec3 p = rw_position (complex, ends[i]);
      if (fabs (rw_dot (normal_at (complex, surfaces[0], p), normal_at (complex, surfaces[1], p)))
          < TANGENT_COSINE)
        return FALSE;
    }
  return TRUE;
}

/* A free edge, or a border of groups, has no second surface. It stays in a plane that stands
 * square on its old face. */
static int
find_wall (RwComplex *complex, int first_wall, const int ends[2])
{
  RwVec3 a = rw_position (complex, ends[0]), b = rw_position (complex, ends[1]);
  RwVec3 normal = { 0 };
  RwList triangles;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  for (int i = 0; i < triangles.count; i++)
    normal = rw_add_scaled (normal, rw_unit (rw_facet_normal (complex, triangles.items[i])),
                            rw_tag_of (complex, triangles.items[i])->facing);
  RwSurface plane = rw_surface_plane (a, rw_cross (normal, rw_sub (b, a)));
  for (int wall = first_wall; wall < (int) complex->surfaces->len; wall++)
    if (fabs (rw_dot (rw_complex_surface (complex, wall)->axis, plane.axis)) > TANGENT_COSINE
        && lies_on (complex, wall, ends))
      return wall;
  return rw_complex_add_surface (complex, &plane);
}

/* The swept patch that an edge lies against, or RW_NONE. */
static int
find_swept (const RwComplex *complex, const RwSkinPiece *piece, const int ends[2])
{
  RwList triangles;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  for (int i = 0; i < triangles.count && piece->swept != NULL; i++)
    if (rw_is_on_patches (complex, triangles.items[i], piece->swept))
      return rw_tag_of (complex, triangles.items[i])->surfaces[0];
  return RW_NONE;
}

/* FALSE for an edge that stays as it is. */
static gboolean
find_surfaces (RwComplex *complex, int first_wall, const RwPieceTriangle *own, const int ends[2],
               int surfaces[2])
{
  const RwSkinPiece *piece = own->piece;
  int rim = piece->is_rim[0] ? rw_reshape_surface (complex, piece->bounds[0]) : RW_NONE;
  for (int i = 0; i < piece->n_bounds; i++)
    if (piece->is_rim[i] && lies_on (complex, rw_reshape_surface (complex, piece->bounds[i]), ends))
      return FALSE;

  surfaces[0] = find_swept (complex, piece, ends);
  surfaces[1] = rw_reshape_surface (complex, piece->toe);
  if (surfaces[0] != RW_NONE)
    return TRUE;

  rw_edge_surfaces (complex, ends[0], ends[1], surfaces);
  if (surfaces[1] == RW_NONE)
    {
      surfaces[1] = find_wall (complex, first_wall, ends);
      return TRUE;
    }
  for (int i = 0; i < piece->n_bounds; i++)
    {
      int bound = rw_reshape_surface (complex, piece->bounds[i]);
      if (!lies_on (complex, bound, ends))
        continue;
      if (rim != RW_NONE && surfaces[0] == own->old_surface)
        surfaces[1] = rim;
      else if (are_tangent (complex, surfaces, ends))
        surfaces[1] = bound;
      break;
    }
  return TRUE;
}

gboolean
rw_retag_piece_edges (RwComplex *complex, const GArray *triangles, GError **error)
{
  int first_wall = (int) complex->surfaces->len;
  guint32 done = rw_complex_new_stamp (complex);
  for (guint i = 0; i < 3 * triangles->len; i++)
    {
      const RwPieceTriangle *own = &g_array_index (triangles, RwPieceTriangle, i / 3);
      int ends[3], surfaces[2];
      rw_simplex_facet (&complex->simplices[own->triangle], (int) (i % 3), ends);
      int edge = rw_find_simplex (complex, ends, 2);
      if (edge == RW_NONE || complex->simplices[edge].stamp == done)
        continue;
      complex->simplices[edge].stamp = done;

      RwTag tag = *rw_tag_of (complex, edge);
      gboolean plain = rw_edge_is_plain (complex, ends[0], ends[1]);
      /* A shell is bent, not cut, so what lies along it is kept. */
      gboolean carries = complex->simplices[own->triangle].body
                         && (tag.n_riders > 0 || tag.regions[0] != 0 || tag.seam);
      if (plain && !carries && !tag.frozen)
        rw_complex_remove (complex, edge);
      else if (find_surfaces (complex, first_wall, own, ends, surfaces))
        {
          if (tag.frozen)
            return rw_fail_at_vertex (
                complex, ends[0], "The new surface reaches a cell that cannot be remeshed", error);
          tag.imprinted = tag.n_riders == 0;
          tag.curve = RW_NONE;
          tag.surfaces[0] = surfaces[0];
          tag.surfaces[1] = surfaces[1];
          rw_complex_retag (complex, edge, &tag);
        }
    }
  return TRUE;
}
