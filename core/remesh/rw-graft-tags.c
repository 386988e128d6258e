/* The tags that grafts need before them, and leave behind. A triangle has no curve and no second
 * surface, so those fields are free: for the material behind it, and for a shell's turn. */

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-graft.h"
#include "core/remesh/rw-topology.h"

static gboolean
are_alike (const RwSurface *a, const RwSurface *b, RwVec3 p, double size)
{
  RwVec3 normals[2];
  double gap = fabs (rw_surface_distance (a, p, &normals[0]))
               + fabs (rw_surface_distance (b, p, &normals[1]));
  return a->kind == b->kind && a->kind != RW_SURFACE_FREEFORM && gap < 1e-3 * size
         && fabs (a->radius - b->radius) < 1e-3 * size
         && rw_length (rw_cross (normals[0], normals[1])) < 1e-4
         && (a->kind == RW_SURFACE_SPHERE || rw_length (rw_cross (a->axis, b->axis)) < 1e-4);
}

/* @known lists the inner surfaces so far, and @places has each surface's stand-in, plus one. */
static void
unify_inner (RwComplex *complex, int s, GArray *known, int *places)
{
  RwSimplex *triangle = &complex->simplices[s];
  RwTag tag = *rw_tag_of (complex, s);
  int own = tag.surfaces[0];
  RwVec3 p = rw_position (complex, triangle->v[0]), normals[2];
  RW_FOREACH_INDEX (known, other)
    if (places[own] == 0
        && are_alike (rw_complex_surface (complex, own), rw_complex_surface (complex, other), p,
                      rw_simplex_longest_edge (complex, triangle)))
      places[own] = other + 1;
  if (places[own] == 0)
    {
      places[own] = own + 1;
      g_array_append_val (known, own);
    }
  if (places[own] == own + 1)
    return;
  tag.surfaces[0] = places[own] - 1;
  rw_surface_distance (rw_complex_surface (complex, own), p, &normals[0]);
  rw_surface_distance (rw_complex_surface (complex, tag.surfaces[0]), p, &normals[1]);
  tag.facing = (gint8) (rw_dot (normals[0], normals[1]) < 0 ? -tag.facing : tag.facing);
  if (rw_tag_normalise (&tag))
    {
      int first = triangle->v[0];
      triangle->v[0] = triangle->v[1];
      triangle->v[1] = first;
    }
  rw_complex_retag (complex, s, &tag);
}

static void
set_turned (RwComplex *complex, int triangle, gboolean turned, guint32 done)
{
  RwTag tag = *rw_tag_of (complex, triangle);
  tag.surfaces[1] = turned ? RW_GRAFT_TURNED : RW_NONE;
  rw_complex_retag (complex, triangle, &tag);
  complex->simplices[triangle].stamp = done;
}

static void
orient_shell (RwComplex *complex, int first, gboolean turned, guint32 done)
{
  g_autoptr (GArray) reached = rw_indices_new ();
  set_turned (complex, first, turned, done);
  g_array_append_val (reached, first);
  RW_FOREACH_INDEX (reached, s)
    for (int corner = 0; corner < 3; corner++)
      {
        int ends[3], theirs[3];
        RwList holders;
        rw_simplex_facet (&complex->simplices[s], corner, ends);
        rw_list_holders (complex, 2, ends, 2, &holders);
        int next = holders.count == 2 ? holders.items[holders.items[0] == s] : s;
        const RwSimplex *other = &complex->simplices[next];
        if (other->stamp == done || !other->body)
          continue;
        rw_simplex_facet (other, rw_simplex_opposite (other, ends), theirs);
        set_turned (complex, next,
                    (rw_tag_of (complex, s)->surfaces[1] == RW_GRAFT_TURNED)
                        != (ends[0] == theirs[0]),
                    done);
        g_array_append_val (reached, next);
      }
}

void
rw_graft_turn_shell (RwComplex *complex, int triangle)
{
  orient_shell (complex, triangle, rw_tag_of (complex, triangle)->surfaces[1] != RW_GRAFT_TURNED,
                rw_complex_new_stamp (complex));
}

void
rw_graft_prepare (RwComplex *complex)
{
  guint32 oriented = rw_complex_new_stamp (complex);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2 && complex->simplices[s].body
        && complex->simplices[s].stamp != oriented)
      orient_shell (complex, s, FALSE, oriented);

  g_autoptr (GArray) known = rw_indices_new ();
  g_autofree int *places = g_new0 (int, complex->surfaces->len + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      if (complex->simplices[s].dimension != 2 || complex->simplices[s].body)
        continue;
      RwGraftTriangle triangle = rw_graft_triangle (complex, s);
      RwTag tag = *rw_tag_of (complex, s);
      tag.curve = triangle.bodies[RW_BEHIND];
      if (triangle.bodies[RW_AHEAD] == RW_NONE)
        rw_complex_retag (complex, s, &tag);
      else if (!tag.seam)
        unify_inner (complex, s, known, places);
    }
}

static gboolean
is_linear_crease (const RwComplex *complex, const int ends[2])
{
  RwList holders;
  RwVec3 normals[2];
  rw_list_holders (complex, 2, ends, 2, &holders);
  if (holders.count != 2 || rw_find_simplex (complex, ends, 2) != RW_NONE)
    return FALSE;
  for (int i = 0; i < 2; i++)
    {
      const int *v = complex->simplices[holders.items[i]].v;
      normals[i] = rw_triangle_normal (rw_position (complex, v[0]), rw_position (complex, v[1]),
                                       rw_position (complex, v[2]));
    }
  int tet = rw_find_holder (complex, 3, ends, 2, RW_NONE);
  RwCellKind kind = rw_tag_of (complex, tet != RW_NONE ? tet : holders.items[0])->riders[0].kind;
  return kind == rw_cell_shapes[kind].linear && rw_angle (normals[0], normals[1]) > 1e-3;
}

void
rw_graft_pin (RwComplex *complex, const GArray *triangles)
{
  RwTag frozen = rw_tag_blank (1);
  frozen.frozen = TRUE;
  for (guint i = 0; i < 3 * triangles->len; i++)
    {
      const int *v = g_array_index (triangles, RwGraftTriangle, i / 3).v;
      const int ends[] = { v[i % 3], v[(i + 1) % 3], RW_NONE, RW_NONE };
      complex->vertices[ends[0]].pinned = TRUE;
      if (!is_linear_crease (complex, ends))
        continue;
      RwSimplex edge = rw_complex_make (complex, rw_tags_intern (&complex->tags, &frozen), ends);
      rw_complex_add (complex, &edge);
    }
}

RwGraftFace
rw_graft_face_on (RwComplex *complex, RwGraftFace face, RwGraftFace other)
{
  RwTag tag = *rw_tag (complex, face / 2);
  tag.curve = rw_tag (complex, other / 2)->curve;
  return 2 * rw_tags_intern (&complex->tags, &tag) + face % 2;
}
