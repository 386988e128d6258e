#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-refine.h"
#include "core/remesh/rw-reshape-private.h"
#include "core/remesh/rw-topology.h"

/* The side of a triangle of the skin that has material; RW_BOTH_SIDES for any other. */
static RwFacetSide
find_material (const RwComplex *complex, int triangle, int *body)
{
  int sides[2];
  rw_find_sides (complex, complex->simplices[triangle].v, 3, sides);
  *body = triangle;
  if ((sides[RW_BEHIND] == RW_NONE) == (sides[RW_AHEAD] == RW_NONE))
    return RW_BOTH_SIDES;
  RwFacetSide side = sides[RW_BEHIND] != RW_NONE ? RW_BEHIND : RW_AHEAD;
  *body = sides[side];
  return side;
}

static void
set_tag (RwComplex *complex, int triangle, const RwTag *tag, gboolean turned)
{
  RwSimplex *simplex = &complex->simplices[triangle];
  if (turned)
    {
      int first = simplex->v[0];
      simplex->v[0] = simplex->v[1];
      simplex->v[1] = first;
    }
  rw_complex_retag (complex, triangle, tag);
  rw_complex_rate (complex, simplex);
}

/* The old face's groups end at the piece, but elements that bear load go on. */
static void
drop_face_groups (RwTag *tag)
{
  const RwTag old = *tag;
  tag->n_riders = 0;
  memset (tag->riders, 0, sizeof tag->riders);
  for (int i = 0; i < old.n_riders; i++)
    if (old.riders[i].type != 0 || (old.body && old.riders[i].numbered))
      rw_tag_add_rider (tag, old.riders[i]);
  if (!old.body)
    tag->regions[0] = tag->regions[1] = 0;
}

static gboolean
give_surface (RwComplex *complex, int triangle, int surface, RwMarkGroup *group, GError **error)
{
  RwTag tag = *rw_tag_of (complex, triangle);
  RwVec3 normal;
  rw_surface_distance (rw_complex_surface (complex, surface),
                       rw_simplex_centre (complex, &complex->simplices[triangle]), &normal);
  tag.surfaces[0] = surface;
  tag.facing = rw_dot (normal, rw_facet_normal (complex, triangle)) < 0 ? -1 : 1;

  int body;
  RwFacetSide side = find_material (complex, triangle, &body);
  if (tag.body || side != RW_BOTH_SIDES)
    {
      drop_face_groups (&tag);
      tag.imprinted = TRUE;
      if (!rw_add_mark (complex, &tag, group, body, side, error))
        return FALSE;
    }
  gboolean turned = !tag.body && rw_tag_normalise (&tag);
  set_tag (complex, triangle, &tag, turned);
  return TRUE;
}

static gboolean
retag_triangles (RwComplex *complex, const GArray *triangles, RwEdit *edit, GError **error)
{
  RwMarkGroup group = { edit, complex->tool->name, "", RW_ROLE_WALL, 0 };
  for (guint i = 0; i < triangles->len; i++)
    {
      const RwPieceTriangle *own = &g_array_index (triangles, RwPieceTriangle, i);
      if (!give_surface (complex, own->triangle, rw_reshape_surface (complex, own->piece->surface),
                         &group, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
set_free (RwComplex *complex, const RwMesh *mesh, int index, GError **error)
{
  RwVertex *vertex = &complex->vertices[index];
  if (vertex->frozen)
    return rw_fail_at_vertex (complex, index,
                              "The new surface reaches a cell that cannot be remeshed", error);
  if (vertex->pinned)
    RW_FOREACH_AROUND (mesh, vertex->at.node, cell)
      if (rw_mesh_cell_shape (mesh, cell)->dimension < 2 && !rw_cell_may_ride (&mesh->cells[cell]))
        return rw_fail (error, RW_ERROR_UNSUPPORTED,
                        "The new surface leaves node %u behind, to which element %u is attached",
                        mesh->nodes[vertex->at.node].number, mesh->cells[cell].number);
  if (vertex->pinned && !complex->tool->force)
    return rw_fail (error, RW_ERROR_PINNED_NODE,
                    "The new surface leaves node %u behind, which a group or a condition holds by "
                    "itself. Change the edit, or force it (--force)",
                    mesh->nodes[vertex->at.node].number);
  vertex->pinned = FALSE;
  vertex->at.astray = TRUE;
  vertex->at.node = RW_NONE;
  return TRUE;
}

static gboolean
is_off_its_surfaces (const RwComplex *complex, int vertex)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  RW_FOREACH_INCIDENT (complex, vertex, 2, s)
    if (fabs (rw_surface_distance (
            rw_complex_surface (complex, rw_tag_of (complex, s)->surfaces[0]), at->xyz, NULL))
        > RW_TOUCH_TOLERANCE * at->size)
      return TRUE;
  return FALSE;
}

static gboolean
find_strays (RwComplex *complex, const RwMesh *mesh, const GArray *triangles, GError **error)
{
  guint32 seen = rw_complex_new_stamp (complex);
  for (guint i = 0; i < 3 * triangles->len; i++)
    {
      int index =
          complex->simplices[g_array_index (triangles, RwPieceTriangle, i / 3).triangle].v[i % 3];
      RwVertex *vertex = &complex->vertices[index];
      if (vertex->stamp == seen)
        continue;
      vertex->stamp = seen;
      /* An old node that cannot slide is left alone where it all but touches its new surface. */
      gboolean held =
          vertex->at.node != RW_NONE && rw_vertex_carrier (complex, index).dimension == 0;
      if ((!held || is_off_its_surfaces (complex, index))
          && !set_free (complex, mesh, index, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
rw_reshape (RwComplex *complex, const RwMesh *mesh, RwEdit *edit, const RwTask *task,
            GError **error)
{
  g_autoptr (GArray) triangles = rw_outline_pieces (complex, error);
  if (triangles == NULL)
    return FALSE;
  if (triangles->len == 0)
    return rw_fail (error, RW_ERROR_MISSED, "The tool misses the model");
  return retag_triangles (complex, triangles, edit, error)
         && rw_retag_piece_edges (complex, triangles, error)
         && find_strays (complex, mesh, triangles, error) && rw_morph (complex, task, error);
}
