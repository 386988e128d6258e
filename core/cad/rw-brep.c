#include "core/cad/rw-brep.h"

#define MAX_STEPS 4096
#define HAIR 1e-6
#define ROUGH 0.04

static void
clear_face (gpointer face)
{
  g_array_unref (((RwBrepFace *) face)->uses);
}

RwBrep *
rw_brep_new (void)
{
  RwBrep *brep = g_atomic_rc_box_new0 (RwBrep);
  brep->vertices = g_array_new (FALSE, FALSE, sizeof (RwBrepVertex));
  brep->edges = g_array_new (FALSE, FALSE, sizeof (RwBrepEdge));
  brep->faces = g_array_new (FALSE, FALSE, sizeof (RwBrepFace));
  g_array_set_clear_func (brep->faces, clear_face);
  brep->solids = g_array_new (FALSE, TRUE, sizeof (RwLabel));
  brep->groups = rw_groups_new ();
  brep->warnings = g_ptr_array_new_with_free_func (g_free);
  brep->storage = g_ptr_array_new_with_free_func (g_free);
  return brep;
}

RwBrep *
rw_brep_copy (RwBrep *brep)
{
  RwBrep *copy = rw_brep_new ();
  g_array_append_vals (copy->vertices, brep->vertices->data, brep->vertices->len);
  g_array_append_vals (copy->edges, brep->edges->data, brep->edges->len);
  g_array_append_vals (copy->solids, brep->solids->data, brep->solids->len);
  g_array_append_vals (copy->faces, brep->faces->data, brep->faces->len);
  for (int i = 0; i < (int) copy->faces->len; i++)
    rw_brep_face (copy, i)->uses = g_array_copy (rw_brep_face (brep, i)->uses);
  for (guint i = 0; i < brep->warnings->len; i++)
    g_ptr_array_add (copy->warnings, g_strdup (g_ptr_array_index (brep->warnings, i)));
  rw_groups_unref (copy->groups);
  copy->groups = rw_groups_copy (brep->groups);
  copy->original = rw_brep_ref (brep);
  copy->diagonal = brep->diagonal;
  return copy;
}

RwBrep *
rw_brep_ref (RwBrep *brep)
{
  return g_atomic_rc_box_acquire (brep);
}

static void
clear_brep (gpointer data)
{
  RwBrep *brep = data;
  g_array_unref (brep->vertices);
  g_array_unref (brep->edges);
  g_array_unref (brep->faces);
  g_array_unref (brep->solids);
  rw_groups_unref (brep->groups);
  g_ptr_array_unref (brep->warnings);
  g_ptr_array_unref (brep->storage);
  if (brep->original != NULL)
    rw_brep_unref (brep->original);
}

void
rw_brep_unref (RwBrep *brep)
{
  g_atomic_rc_box_release_full (brep, clear_brep);
}

RwVec3
rw_brep_edge_at (const RwBrep *brep, int edge, double share, RwVec3 *derivative)
{
  const RwBrepEdge *exact = rw_brep_edge (brep, edge);
  return rw_parametric_curve_at (&exact->curve, rw_range_at (exact->range, share), derivative);
}

double
rw_brep_edge_nearest (const RwBrep *brep, int edge, RwVec3 p, double start)
{
  const RwBrepEdge *exact = rw_brep_edge (brep, edge);
  double t = rw_parametric_curve_nearest (&exact->curve, p, rw_range_at (exact->range, start));
  double share = (t - exact->range[0]) / (exact->range[1] - exact->range[0]);
  return share > 0 ? MIN (share, 1) : 0;
}

RwUv
rw_brep_use_at (const RwBrep *brep, const RwBrepFace *face, const RwBrepUse *use, double share)
{
  RwUv uv = rw_parametric_curve_at (&use->trace, rw_range_at (use->range, share), NULL);
  if (!use->borrowed)
    return uv;
  return rw_parametric_surface_nearest (&face->surface,
                                        rw_brep_edge_at (brep, use->edge, share, NULL), uv);
}

int
rw_brep_edge_steps (const RwBrep *brep, int edge)
{
  const RwBrepEdge *exact = rw_brep_edge (brep, edge);
  int spans = rw_parametric_curve_spans (&exact->curve, exact->range[0], exact->range[1]);
  return CLAMP (4 * spans, exact->curve.kind == RW_BREP_LINE ? 4 : 16, MAX_STEPS);
}

int
rw_brep_use_axis (const RwBrep *brep, const RwBrepFace *face, const RwBrepUse *use, gboolean *falls)
{
  if (rw_brep_edge (brep, use->edge)->collapsed)
    return RW_NONE;
  RwVec3 size = rw_sub (face->domain.high, face->domain.low), shares[5];
  for (int i = 0; i < 5; i++)
    {
      RwUv uv = rw_sub (rw_brep_use_at (brep, face, use, i / 4.0), face->domain.low);
      shares[i] = rw_vec3 (uv.x / size.x, uv.y / size.y, 0);
    }
  RwVec3 run = rw_sub (shares[4], shares[0]);
  int axis = fabs (run.y) > fabs (run.x);
  *falls = rw_component (run, axis) < 0;
  for (int i = 0; i < 5; i++)
    if (!(fabs (rw_component (shares[i], axis) - (*falls ? 4 - i : i) / 4.0) < 1e-3))
      return RW_NONE;
  return axis;
}

RwJet
rw_brep_face_at (const RwBrepFace *face, RwUv uv)
{
  RwJet jet = rw_parametric_surface_at (&face->surface, uv);
  RwVec3 size = rw_sub (face->domain.high, face->domain.low);
  RwVec3 u = rw_scale (jet.along[0], size.x), v = rw_scale (jet.along[1], size.y);
  /* A spline's pole is one point only within the file's tolerance, and is crumpled close up. */
  gboolean is_rough = face->has_pole && face->surface.kind == RW_BREP_SPLINE_SURFACE;
  if (rw_length (rw_cross (u, v)) > (is_rough ? ROUGH / 4 : 1e-9) * (rw_dot (u, u) + rw_dot (v, v)))
    return jet;
  RwJet inside = rw_parametric_surface_at (
      &face->surface, rw_lerp (uv, rw_box_centre (face->domain), is_rough ? ROUGH : HAIR));
  inside.p = jet.p;
  return inside;
}

static void
measure_face (const RwBrep *brep, RwBrepFace *face, RwBox *bounds)
{
  face->domain = rw_box_empty ();
  face->has_pole = FALSE;
  for (guint i = 0; i < face->uses->len; i++)
    {
      const RwBrepUse *use = rw_brep_use (face, i);
      int steps = rw_brep_edge_steps (brep, use->edge);
      face->has_pole |= rw_brep_edge (brep, use->edge)->collapsed;
      for (int step = 0; step <= steps; step++)
        {
          double share = (double) step / steps;
          rw_box_add (&face->domain, rw_brep_use_at (brep, face, use, share));
          rw_box_add (bounds, rw_brep_edge_at (brep, use->edge, share, NULL));
        }
    }

  /* Edges alone do not bound a sphere or a torus. */
  gboolean bulges = face->kind == RW_SURFACE_SPHERE || face->kind == RW_SURFACE_TORUS;
  if (bulges)
    rw_box_add (bounds, rw_parametric_surface_at (&face->surface, rw_box_centre (face->domain)).p);
}

void
rw_brep_measure (RwBrep *brep)
{
  RwBox bounds = rw_box_empty ();
  for (guint i = 0; i < brep->faces->len; i++)
    measure_face (brep, rw_brep_face (brep, i), &bounds);
  brep->diagonal = rw_box_diagonal (bounds);
}
