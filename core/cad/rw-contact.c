#include "core/cad/rw-contact.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

#define SEEDS 8       /* Along each side of the domain. */
#define PROBES 12     /* Along each edge. */
#define INSET 1e-3    /* Of the probes, as a share of the domain. */
#define PARALLEL 2e-3 /* Radians between normals. */
#define CURVE_STEPS 512

static RwBox
widen (RwBox box, double margin)
{
  RwVec3 reach = rw_vec3 (margin, margin, margin);
  return (RwBox){ rw_sub (box.low, reach), rw_add (box.high, reach) };
}

RwBox
rw_brep_edge_box (const RwBrep *brep, int edge, double margin)
{
  RwBox box = rw_box_empty ();
  int steps = rw_brep_edge_steps (brep, edge);
  for (int i = 0; i <= steps; i++)
    rw_box_add (&box, rw_brep_edge_at (brep, edge, (double) i / steps, NULL));
  gboolean bulges = rw_brep_edge (brep, edge)->curve.kind != RW_BREP_LINE;
  return widen (box, margin + (bulges ? 0.01 * rw_box_diagonal (box) : 0));
}

static RwUv
in_domain (const RwBrepFace *face, double u, double v)
{
  RwVec3 size = rw_sub (face->domain.high, face->domain.low);
  return rw_add (face->domain.low, rw_vec3 (u * size.x, v * size.y, 0));
}

static RwBox
face_box (const RwBrep *brep, const RwBrepFace *face, double margin)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < face->uses->len; i++)
    {
      RwBox edge = rw_brep_edge_box (brep, rw_brep_use (face, i)->edge, margin);
      rw_box_add (&box, edge.low);
      rw_box_add (&box, edge.high);
    }
  if (face->kind == RW_SURFACE_PLANE || face->kind == RW_SURFACE_CYLINDER)
    return box;
  for (int i = 0; i <= SEEDS; i++)
    for (int j = 0; j <= SEEDS; j++)
      rw_box_add (
          &box, rw_parametric_surface_at (&face->surface,
                                          in_domain (face, (double) i / SEEDS, (double) j / SEEDS))
                    .p);
  return widen (box, 0.05 * rw_box_diagonal (box));
}

static void
add_border (RwFaceRegion *region, const RwBrep *brep, const RwBrepUse *use)
{
  const RwBrepFace *face = &region->face;
  RwVec3 size = rw_sub (face->domain.high, face->domain.low);
  int steps = use->trace.kind == RW_BREP_LINE ? 1 : CURVE_STEPS;
  RwUv ends[2] = { rw_brep_use_at (brep, face, use, 0) };
  for (int i = 1; i <= steps; i++, ends[0] = ends[1])
    {
      ends[1] = rw_brep_use_at (brep, face, use, (double) i / steps);
      g_array_append_vals (region->border, ends, 2);
    }
  for (int i = 0; i < PROBES; i++)
    {
      RwUv uv = rw_brep_use_at (brep, face, use, (i + 0.5) / PROBES);
      RwVec3 way = rw_sub (rw_brep_use_at (brep, face, use, (i + 0.51) / PROBES), uv);
      RwVec3 left = rw_unit (rw_vec3 (-way.y / size.y, way.x / size.x, 0));
      uv = rw_add_scaled (uv, rw_vec3 (left.x * size.x, left.y * size.y, 0),
                          use->sense == RW_BREP_FORWARD ? INSET : -INSET);
      g_array_append_val (region->probes, uv);
    }
}

RwFaceRegion *
rw_face_region_new (const RwBrep *brep, int face, double tolerance)
{
  const RwBrepFace *exact = rw_brep_face (brep, face);
  RwFaceRegion *region = g_new (RwFaceRegion, 1);
  *region = (RwFaceRegion){ *exact,
                            tolerance,
                            face_box (brep, exact, tolerance),
                            g_array_new (FALSE, FALSE, sizeof (RwUv)),
                            g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                            g_array_new (FALSE, FALSE, sizeof (RwUv)) };
  for (guint i = 0; i < exact->uses->len; i++)
    if (rw_brep_use (exact, i)->sense != RW_BREP_INNER)
      add_border (region, brep, rw_brep_use (exact, i));
  int n = exact->kind == RW_SURFACE_PLANE ? 1 : SEEDS;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      {
        RwUv uv = in_domain (exact, (i + 0.5) / n, (j + 0.5) / n);
        g_array_append_vals (region->seeds,
                             (RwVec3[]){ uv, rw_parametric_surface_at (&exact->surface, uv).p }, 2);
      }
  region->face.uses = NULL;
  return region;
}

void
rw_face_region_free (RwFaceRegion *region)
{
  if (region == NULL)
    return;
  g_array_unref (region->border);
  g_array_unref (region->seeds);
  g_array_unref (region->probes);
  g_free (region);
}

/* The ray is oblique, since one along an axis would often slip through a joint of two traces. */
static gboolean
surrounds (const RwFaceRegion *region, RwUv uv)
{
  RwVec3 size = rw_sub (region->face.domain.high, region->face.domain.low);
  RwUv beyond = rw_add (uv, rw_vec3 (size.x, 0.3719 * size.y, 0));
  const RwUv *ends = (const RwUv *) region->border->data;
  gboolean inside = FALSE;
  for (guint i = 0; i < region->border->len; i += 2)
    {
      gboolean rises = rw_triangle_normal (uv, beyond, ends[i + 1]).z > 0;
      if (rises != (rw_triangle_normal (uv, beyond, ends[i]).z > 0))
        inside ^= rises == (rw_triangle_normal (ends[i], ends[i + 1], uv).z > 0);
    }
  return inside;
}

gboolean
rw_face_region_holds (const RwFaceRegion *region, RwVec3 p, RwUv *uv)
{
  if (!rw_boxes_meet (region->box, (RwBox){ p, p }))
    return FALSE;
  const RwVec3 *seeds = (const RwVec3 *) region->seeds->data;
  guint best = 0;
  for (guint i = 2; i < region->seeds->len; i += 2)
    if (rw_distance2 (seeds[i + 1], p) < rw_distance2 (seeds[best + 1], p))
      best = i;
  *uv = rw_parametric_surface_nearest (&region->face.surface, p, seeds[best]);
  return rw_distance (rw_parametric_surface_at (&region->face.surface, *uv).p, p)
             < region->tolerance
         && surrounds (region, *uv);
}

static gboolean
has_probe_on (const RwFaceRegion *a, const RwFaceRegion *b)
{
  for (guint i = 0; i < a->probes->len; i++)
    {
      RwUv own = g_array_index (a->probes, RwUv, i), uv;
      RwJet jet = rw_brep_face_at (&a->face, own);
      if (!rw_face_region_holds (b, jet.p, &uv))
        continue;
      RwJet other = rw_brep_face_at (&b->face, uv);
      RwVec3 opposite =
          rw_scale (rw_jet_normal (&other), a->face.reversed == b->face.reversed ? -1 : 1);
      if (rw_angle (rw_jet_normal (&jet), opposite) < PARALLEL && surrounds (a, own))
        return TRUE;
    }
  return FALSE;
}

gboolean
rw_face_regions_touch (const RwFaceRegion *a, const RwFaceRegion *b)
{
  return rw_boxes_meet (a->box, b->box) && (has_probe_on (a, b) || has_probe_on (b, a));
}

static gboolean
may_touch (const RwBrepFace *a, const RwBrepFace *b)
{
  return a->solids[0] != b->solids[0] && a->solids[0] != RW_NONE && b->solids[0] != RW_NONE
         && a->solids[1] == RW_NONE && b->solids[1] == RW_NONE
         && (a->kind == b->kind || a->kind == RW_SURFACE_FREEFORM
             || b->kind == RW_SURFACE_FREEFORM);
}

GArray *
rw_brep_find_contacts (const RwBrep *brep, double tolerance)
{
  int n = (int) brep->faces->len;
  g_autofree RwBox *boxes = g_new (RwBox, n);
  for (int i = 0; i < n; i++)
    boxes[i] = face_box (brep, rw_brep_face (brep, i), tolerance);
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n);
  g_autoptr (GArray) near = rw_indices_new ();
  g_autofree RwFaceRegion **regions = g_new0 (RwFaceRegion *, n);
  GArray *contacts = rw_indices_new ();
  for (int i = 0; i < n; i++)
    {
      g_array_set_size (near, 0);
      rw_box_tree_gather (tree, boxes[i], near);
      RW_FOREACH_INDEX (near, other)
        {
          if (other <= i || !rw_boxes_meet (boxes[i], boxes[other])
              || !may_touch (rw_brep_face (brep, i), rw_brep_face (brep, other)))
            continue;
          int pair[2] = { i, other };
          for (int k = 0; k < 2; k++)
            if (regions[pair[k]] == NULL)
              regions[pair[k]] = rw_face_region_new (brep, pair[k], tolerance);
          if (rw_face_regions_touch (regions[i], regions[other]))
            g_array_append_vals (contacts, pair, 2);
        }
      g_clear_pointer (&regions[i], rw_face_region_free);
    }
  return contacts;
}
