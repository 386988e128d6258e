#include "core/mesher/rw-fidelity.h"

#include "core/geom/rw-box-tree.h"

/* In thicknesses of a wall: the largest size, and the most sag. */
#define LONGEST_ON_WALL 6.5
#define SAG_ON_WALL 0.1

/* The cosine under which two triangles stand back to back. */
#define OPPOSED (-0.8)

/* Shares of the volume: what sags may change, and what is aimed at when they change more. */
#define BEARABLE_DRIFT 0.04
#define AIMED_DRIFT 0.025

/* A triangle's mean sag, over that at its centre. */
#define MEAN_SAG 0.75

typedef struct
{
  RwVec3 corners[3], centre, normal;
  RwFoot foot;
  double size, area;
  double sag; /* Positive where the surface is in front. */
} Sample;

static Sample
take_sample (const RwRemesher *remesher, int t)
{
  const RwWeb *web = remesher->web;
  Sample sample = { .normal = rw_web_normal (web, t),
                    .area = rw_length (rw_web_area (web, t)) / 2 };
  int hint = RW_NONE;
  rw_web_corners (web, t, sample.corners);
  for (int i = 0; i < 3; i++)
    {
      const RwWebVertex *vertex = &web->vertices[web->triangles[t].v[i]];
      sample.centre = rw_add_scaled (sample.centre, vertex->xyz, 1.0 / 3);
      sample.size += vertex->size / 3;
      hint = vertex->n_links == 0 ? vertex->hint : hint;
    }
  sample.foot = rw_reference_on_face (remesher->reference, web->triangles[t].face,
                                      (RwFoot){ sample.centre, sample.normal, sample.size, hint });
  sample.sag = rw_dot (rw_sub (sample.foot.at, sample.centre), sample.normal);
  return sample;
}

/* Of the material behind a triangle, if @other bounds it; else INFINITY. */
static double
thickness_to (const RwRemesher *remesher, const Sample *sample, int other)
{
  const RwWeb *web = remesher->web;
  RwVec3 corners[3], normal = rw_web_normal (web, other);
  rw_web_corners (web, other, corners);
  RwVec3 nearest = rw_triangle_closest (corners, sample->centre, NULL);
  if (rw_dot (normal, sample->normal) > OPPOSED
      || rw_length (rw_reject (rw_sub (nearest, sample->centre), normal)) > 1e-6 * sample->size)
    return INFINITY;
  RwFoot foot = rw_reference_on_face (remesher->reference, web->triangles[other].face,
                                      (RwFoot){ sample->foot.at, normal, sample->size, RW_NONE });
  double thickness = rw_dot (rw_sub (sample->foot.at, foot.at), sample->normal);
  return thickness > 0 && rw_dot (foot.normal, sample->foot.normal) < OPPOSED ? thickness
                                                                              : INFINITY;
}

static int
solid_of (const RwWeb *web, const RwCad *cad, int t)
{
  return rw_cad_face (cad, web->triangles[t].face)->solids[0];
}

gboolean
rw_size_thin_walls (RwSizeMap *sizes, const RwRemesher *remesher, const RwCad *cad, double least)
{
  const RwWeb *web = remesher->web;
  g_autoptr (GArray) triangles = rw_indices_new ();
  g_autoptr (GArray) near = rw_indices_new ();
  g_autoptr (RwBoxTree) tree = rw_web_index (web, triangles);
  gboolean finer = FALSE;
  RW_FOREACH_INDEX (triangles, t)
    {
      RwVec3 corners[3], normal = rw_web_normal (web, t);
      rw_web_corners (web, t, corners);
      RwVec3 centre = rw_lerp (rw_lerp (corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
      double reach = web->vertices[web->triangles[t].v[0]].size / 4, thickness = INFINITY;
      const RwVec3 probe[] = { rw_add_scaled (centre, normal, reach / 2),
                               rw_add_scaled (centre, normal, -reach) };
      g_array_set_size (near, 0);
      rw_box_tree_gather (tree, rw_box_around (probe, 2), near);
      Sample sample = { 0 };
      RW_FOREACH_INDEX (near, item)
        {
          int other = rw_index_at (triangles, item);
          if (rw_dot (rw_web_area (web, other), normal) >= 0 || solid_of (web, cad, t) == RW_NONE
              || solid_of (web, cad, t) != solid_of (web, cad, other))
            continue;
          if (sample.size == 0)
            sample = take_sample (remesher, t);
          thickness = fmin (thickness, thickness_to (remesher, &sample, other));
        }
      if (!(thickness < reach))
        continue;
      double size = fmin (LONGEST_ON_WALL * thickness,
                          sample.size * sqrt (SAG_ON_WALL * thickness / fabs (sample.sag)));
      finer |= rw_size_map_add_triangle (sizes, corners, MAX (size, least), FALSE);
    }
  return finer;
}

static double
drift_under (const GArray *samples, double cap)
{
  double drift = 0;
  for (guint i = 0; i < samples->len; i++)
    {
      const Sample *sample = &g_array_index (samples, Sample, i);
      drift += MEAN_SAG * sample->area * CLAMP (sample->sag, -cap, cap);
    }
  return fabs (drift);
}

gboolean
rw_size_sags (RwSizeMap *sizes, const RwRemesher *remesher, const RwCad *cad)
{
  const RwWeb *web = remesher->web;
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (Sample));
  double volume = 0, cap = 0;
  RW_FOREACH_TRIANGLE (web, t)
  {
    if (!rw_face_bounds_material (cad, web->triangles[t].face))
      continue;
    Sample sample = take_sample (remesher, t);
    volume += rw_tet_volume (rw_cad_point (cad, 0), sample.corners[0], sample.corners[1],
                             sample.corners[2]);
    cap = fmax (cap, fabs (sample.sag));
    if (fabs (sample.sag) > 1e-6 * sample.size)
      g_array_append_val (samples, sample);
  }
  if (volume <= 0 || drift_under (samples, cap) <= BEARABLE_DRIFT * volume)
    return FALSE;
  while (drift_under (samples, cap) > AIMED_DRIFT * volume)
    cap *= 0.9;
  gboolean finer = FALSE;
  for (guint i = 0; i < samples->len; i++)
    {
      const Sample *sample = &g_array_index (samples, Sample, i);
      if (fabs (sample->sag) > cap)
        finer |= rw_size_map_add_triangle (sizes, sample->corners,
                                           sample->size * sqrt (cap / fabs (sample->sag)), FALSE);
    }
  return finer;
}
