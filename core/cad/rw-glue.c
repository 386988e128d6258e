#include "core/cad/rw-glue.h"

#include "core/cad/rw-contact.h"
#include "core/cad/rw-face-mesh.h"
#include "core/cad/rw-weld.h"

#define TOUCH 1e-5         /* Of the diagonal: solids that are closer than this touch. */
#define FINE_DISTANCE 2e-4 /* Of the diagonal, for the polygons by which faces are split. */
#define FINE_ANGLE 0.07

static gboolean
has_edge (const RwBrepFace *face, int edge)
{
  for (guint i = 0; i < face->uses->len; i++)
    if (rw_brep_use (face, i)->edge == edge)
      return TRUE;
  return FALSE;
}

/* Its trace is a polyline, found outward from the middle so that it crosses no seam. */
static void
add_inner_use (RwBrep *brep, const RwBrepFace *face, int edge, RwUv middle)
{
  int n = rw_brep_edge_steps (brep, edge) / 2 * 2;
  double *knots = g_new (double, n + 3), *poles = g_new (double, 4 * (n + 1));
  g_ptr_array_add (brep->storage, knots);
  g_ptr_array_add (brep->storage, poles);
  for (int i = 0; i < n + 3; i++)
    knots[i] = (double) CLAMP (i - 1, 0, n) / n;
  for (int way = -1; way <= 1; way += 2)
    {
      RwUv uv = middle;
      for (int i = n / 2; i >= 0 && i <= n; i += way)
        {
          uv = rw_parametric_surface_nearest (
              &face->surface, rw_brep_edge_at (brep, edge, (double) i / n, NULL), uv);
          memcpy (poles + 4 * (gsize) i, (double[]){ uv.x, uv.y, 0, 1 }, 4 * sizeof (double));
        }
    }
  RwBrepUse use = {
    edge,
    RW_BREP_INNER,
    { .kind = RW_BREP_SPLINE_CURVE, .knots = { 1, n + 1, 0, knots }, .poles = poles },
    { 0, 1 },
    TRUE
  };
  g_array_append_val (face->uses, use);
}

/* Each face gets the edges of the other that run through it. */
static void
imprint (RwBrep *brep, const GArray *contacts, double tolerance)
{
  for (guint k = 0; k < contacts->len; k++)
    {
      const RwBrepFace *face = rw_brep_face (brep, rw_index_at (contacts, k)),
                       *other = rw_brep_face (brep, rw_index_at (contacts, k ^ 1));
      g_autoptr (RwFaceRegion) region =
          rw_face_region_new (brep, rw_index_at (contacts, k), tolerance);
      for (guint i = 0; i < other->uses->len; i++)
        {
          int edge = rw_brep_use (other, i)->edge;
          RwUv uv;
          if (!rw_brep_edge (brep, edge)->collapsed && !has_edge (face, edge)
              && rw_face_region_holds (region, rw_brep_edge_at (brep, edge, 0.5, NULL), &uv))
            add_inner_use (brep, face, edge, uv);
        }
    }
}

/* Replaces a face by the pieces between its inner edges. NULL if they cannot be told apart. */
static GArray *
split_face (RwBrep *brep, const RwWireframe *wires, int index)
{
  RwBrepFace whole = *rw_brep_face (brep, index);
  g_autofree int *sides = g_new (int, 2 * whole.uses->len);
  int n_pieces = rw_face_find_pieces (wires, index, sides);
  if (n_pieces == 0)
    return NULL;
  GArray *pieces = rw_indices_new ();
  for (int piece = 0; piece < n_pieces; piece++)
    {
      RwBrepFace face = whole;
      face.uses = g_array_new (FALSE, FALSE, sizeof (RwBrepUse));
      for (gsize i = 0; i < whole.uses->len; i++)
        {
          RwBrepUse use = *rw_brep_use (&whole, i);
          gboolean on_left = sides[2 * i] == piece, on_right = sides[2 * i + 1] == piece;
          use.sense = !on_right ? RW_BREP_FORWARD : on_left ? RW_BREP_INNER : RW_BREP_BACKWARD;
          if (on_left || on_right)
            g_array_append_val (face.uses, use);
        }
      int place = piece == 0 ? index : (int) brep->faces->len;
      g_array_append_val (pieces, place);
      if (piece == 0)
        *rw_brep_face (brep, index) = face;
      else
        g_array_append_val (brep->faces, face);
    }
  g_array_unref (whole.uses);
  return pieces;
}

static gboolean
has_edges_of (const RwBrep *brep, const RwBrepFace *face, const RwBrepFace *other)
{
  for (guint i = 0; i < other->uses->len; i++)
    if (!rw_brep_edge (brep, rw_brep_use (other, i)->edge)->collapsed
        && !has_edge (face, rw_brep_use (other, i)->edge))
      return FALSE;
  return TRUE;
}

/* The pieces of two faces that touch must now be alike. One of each pair loses its edges. */
static gboolean
merge_pieces (RwBrep *brep, const GArray *first, const GArray *second, RwFaceRegion **regions)
{
  RW_FOREACH_INDEX (first, a)
    RW_FOREACH_INDEX (second, b)
      {
        RwBrepFace *kept = rw_brep_face (brep, a), *twin = rw_brep_face (brep, b);
        if (!rw_face_regions_touch (regions[a], regions[b]))
          continue;
        if (kept->solids[1] != RW_NONE || twin->solids[1] != RW_NONE
            || !has_edges_of (brep, kept, twin) || !has_edges_of (brep, twin, kept))
          return FALSE;
        kept->solids[1] = twin->solids[0];
        kept->label = rw_label_union (brep->groups, kept->label, twin->label);
        g_array_set_size (twin->uses, 0);
      }
  return TRUE;
}

static void
free_pieces (gpointer pieces)
{
  if (pieces != NULL)
    g_array_unref (pieces);
}

/* Returns the place in @contacts of a face that fails, or RW_NONE. */
static int
join_faces (RwBrep *brep, const GArray *contacts, double tolerance)
{
  rw_brep_weld (brep, contacts, tolerance);
  imprint (brep, contacts, tolerance);
  g_autoptr (RwWireframe) wires =
      rw_wireframe_new (brep, FINE_DISTANCE * brep->diagonal, FINE_ANGLE);
  g_autoptr (GPtrArray) pieces = g_ptr_array_new_with_free_func (free_pieces);
  g_ptr_array_set_size (pieces, (int) brep->faces->len);
  RW_FOREACH_INDEX (contacts, face)
    {
      if (wires != NULL && pieces->pdata[face] == NULL)
        pieces->pdata[face] = split_face (brep, wires, face);
      if (pieces->pdata[face] == NULL)
        return face_rank;
    }
  rw_brep_measure (brep);

  g_autoptr (GPtrArray) regions =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_face_region_free);
  for (guint i = 0; i < brep->faces->len; i++)
    g_ptr_array_add (regions, i >= pieces->len || pieces->pdata[i] != NULL
                                  ? rw_face_region_new (brep, (int) i, tolerance)
                                  : NULL);
  for (int k = 0; k < (int) contacts->len; k += 2)
    if (!merge_pieces (brep, pieces->pdata[rw_index_at (contacts, k)],
                       pieces->pdata[rw_index_at (contacts, k + 1)],
                       (RwFaceRegion **) regions->pdata))
      return k;
  rw_brep_compact (brep);
  return RW_NONE;
}

static int
solid_at (const RwBrep *brep, const GArray *contacts, guint place)
{
  return rw_brep_face (brep, rw_index_at (contacts, place))->solids[0];
}

/* Of the two solids at a contact, the one with fewer contacts loses them all. */
static char *
leave_apart (const RwBrep *brep, GArray *contacts, int place)
{
  int pair[2] = { solid_at (brep, contacts, place), solid_at (brep, contacts, place ^ 1) },
      lead = 0;
  for (guint k = 0; k < contacts->len; k++)
    lead += (solid_at (brep, contacts, k) == pair[0]) - (solid_at (brep, contacts, k) == pair[1]);
  int solid = pair[lead > 0];
  for (guint k = contacts->len; k > 0; k -= 2)
    if (solid_at (brep, contacts, k - 2) == solid || solid_at (brep, contacts, k - 1) == solid)
      g_array_remove_range (contacts, k - 2, 2);
  return g_strdup_printf (
      "Solid %d touches solid %d, but their faces do not match: it is joined to no other",
      solid + 1, pair[lead <= 0] + 1);
}

RwBrep *
rw_brep_glue (RwBrep *brep, const RwTask *task, GError **error)
{
  if (brep->solids->len < 2)
    return rw_brep_ref (brep);
  double tolerance = TOUCH * brep->diagonal;
  g_autoptr (GArray) contacts = rw_brep_find_contacts (brep, tolerance);
  g_autoptr (RwBrep) apart = rw_brep_copy (brep);
  while (rw_task_step (task, 0.2, "Joining solids", error))
    {
      g_autoptr (RwBrep) joined = rw_brep_copy (apart);
      int failure = contacts->len > 0 ? join_faces (joined, contacts, tolerance) : RW_NONE;
      if (failure == RW_NONE)
        return g_steal_pointer (&joined);
      g_ptr_array_add (apart->warnings, leave_apart (brep, contacts, failure));
    }
  return NULL;
}
