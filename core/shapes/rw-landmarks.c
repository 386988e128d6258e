#include "core/shapes/rw-landmarks.h"

#include "core/geom/rw-pair.h"
#include "core/shapes/rw-shapes-private.h"

/* The mean of a half cylinder's unit normals is 0.64 long, and that of a quarter's 0.9. */
#define WRAPPING_MEAN 0.7

#define NODES_AT_A_TIME 5000

struct RwGathering
{
  RwFacets *facets;
  GHashTable *rulings;
  RwIndex next, end;
};

static void
add_rim (RwLandmarks *landmarks, const RwChain *chain, const GArray *segments, const RwRun *run)
{
  RwRim rim = { run->kind, g_array_new (FALSE, FALSE, sizeof (RwSegment)), run->closed, run->circle,
                0 };
  for (int step = run->first; step < run->first + run->count; step++)
    {
      const RwSegment *segment = &g_array_index (segments, RwSegment, rw_chain_wrap (chain, step));
      g_array_append_vals (rim.segments, segment, 1);
      rw_pair_table_set (landmarks->rim_of, segment->ends[0], segment->ends[1],
                         (int) landmarks->rims->len);
      double half_chord = rw_distance (segment->from, segment->to) / 2;
      rim.length += run->kind == RW_RUN_ARC
                        ? 2 * rim.circle.radius * asin (fmin (half_chord / rim.circle.radius, 1))
                        : rw_segment_length (segment);
    }
  g_array_append_val (landmarks->rims, rim);
}

static void
add_chain (RwLandmarks *landmarks, const GArray *segments)
{
  int n = (int) segments->len;
  g_autofree RwChainStep *steps = g_new0 (RwChainStep, n + 1);
  for (int i = 0; i < n; i++)
    {
      const RwSegment *segment = &g_array_index (segments, RwSegment, i);
      steps[i] = rw_chain_step_between (landmarks->shapes->facets->rounding, segment->from,
                                        segment->middle, segment->to);
      steps[i + 1].start = segment->to;
    }
  RwChain chain = { steps, n, rw_segments_are_closed (segments) };
  g_autoptr (GArray) runs = rw_chain_split (&chain);
  for (guint i = 0; i < runs->len; i++)
    add_rim (landmarks, &chain, segments, &g_array_index (runs, RwRun, i));
}

static int
rim_of_edge (const RwLandmarks *landmarks, int edge)
{
  RwSegment segment = rw_outline_segment (landmarks->outline, edge);
  return rw_pair_table_find (landmarks->rim_of, segment.ends[0], segment.ends[1]);
}

static void
find_rims (RwLandmarks *landmarks)
{
  g_autoptr (GArray) edges = rw_outline_list (landmarks->outline, RW_OUTLINE_RIMS);
  RW_FOREACH_INDEX (edges, edge)
    if (rim_of_edge (landmarks, edge) == RW_NONE)
      {
        g_autoptr (GArray) segments = rw_outline_chain (landmarks->outline, edge);
        add_chain (landmarks, segments);
      }
}

static RwPatchExtent
measure_patch (const RwShapes *shapes, int index)
{
  const RwPatch *patch = rw_partition_patch (shapes->partition, index);
  RwVec3 origin = patch->surface.origin, axis = patch->surface.axis, outward = { 0 };
  double low = INFINITY, high = -INFINITY, area = rw_shapes_area (shapes, index);
  for (guint rank = 0; rank < patch->members->len; rank++)
    {
      const RwFacet *facet = rw_partition_member (shapes->partition, patch, rank);
      RwVec3 offset = rw_sub (rw_facets_centre (shapes->facets, facet), origin);
      outward = rw_add_scaled (outward, rw_unit (rw_reject (offset, axis)), facet->area);
      for (int i = 0; i < facet->n_corners; i++)
        {
          double height =
              rw_dot (rw_sub (rw_facets_corner (shapes->facets, facet, i), origin), axis);
          low = fmin (low, height);
          high = fmax (high, height);
        }
    }
  return (RwPatchExtent){ area,
                          { rw_add_scaled (origin, axis, low), rw_add_scaled (origin, axis, high) },
                          rw_length (outward) < WRAPPING_MEAN * area };
}

static void
clear_rim (gpointer rim)
{
  g_array_unref (((RwRim *) rim)->segments);
}

static void
gathering_free (RwGathering *gathering)
{
  rw_facets_free (gathering->facets);
  g_hash_table_unref (gathering->rulings);
  g_free (gathering);
}

RwLandmarks *
rw_landmarks_begin (const RwModel *model)
{
  RwLandmarks *landmarks = g_atomic_rc_box_new0 (RwLandmarks);
  landmarks->gathering = g_new (RwGathering, 1);
  *landmarks->gathering =
      (RwGathering){ rw_facets_new (model->mesh, (RwIndex[]){ 0 }, 0),
                     rw_rulings_collect (model->mesh, model->groups), 0, model->mesh->n_nodes };
  return landmarks;
}

gboolean
rw_landmarks_gather (RwLandmarks *landmarks)
{
  RwGathering *gathering = landmarks->gathering;
  RwIndex first = gathering->next;
  gathering->next += MIN (NODES_AT_A_TIME, gathering->end - first);
  rw_facets_add_range (gathering->facets, first, gathering->next);
  return gathering->next == gathering->end;
}

void
rw_landmarks_finish (RwLandmarks *landmarks)
{
  RwGathering *gathering = landmarks->gathering;
  RwShapes *shapes = rw_shapes_of_facets (g_steal_pointer (&gathering->facets), gathering->rulings);
  gathering_free (gathering);
  *landmarks = (RwLandmarks){ NULL,
                              shapes,
                              rw_outline_new (shapes),
                              g_array_new (FALSE, FALSE, sizeof (RwRim)),
                              rw_pair_table_new (),
                              g_new (RwPatchExtent, rw_shapes_count (shapes)) };
  g_array_set_clear_func (landmarks->rims, clear_rim);
  find_rims (landmarks);
  for (int patch = 0; patch < rw_shapes_count (shapes); patch++)
    landmarks->extents[patch] = measure_patch (shapes, patch);
}

RwLandmarks *
rw_landmarks_new (const RwModel *model)
{
  RwLandmarks *landmarks = rw_landmarks_begin (model);
  for (gboolean is_done = FALSE; !is_done;)
    is_done = rw_landmarks_gather (landmarks);
  rw_landmarks_finish (landmarks);
  return landmarks;
}

RwLandmarks *
rw_landmarks_ref (RwLandmarks *landmarks)
{
  return g_atomic_rc_box_acquire (landmarks);
}

static void
clear_landmarks (gpointer data)
{
  RwLandmarks *landmarks = data;
  if (landmarks->gathering != NULL)
    {
      gathering_free (landmarks->gathering);
      return;
    }
  rw_outline_free (landmarks->outline);
  rw_shapes_free (landmarks->shapes);
  g_array_unref (landmarks->rims);
  g_hash_table_unref (landmarks->rim_of);
  g_free (landmarks->extents);
}

void
rw_landmarks_unref (RwLandmarks *landmarks)
{
  g_atomic_rc_box_release_full (landmarks, clear_landmarks);
}

static gboolean
is_among (RwVec3 p, const RwVec3 *points, int n_points)
{
  for (int i = 0; i < n_points; i++)
    if (rw_equal (points[i], p))
      return TRUE;
  return FALSE;
}

int
rw_landmarks_find_patch (const RwLandmarks *landmarks, const RwVec3 *corners, int n_corners)
{
  const RwFacets *facets = landmarks->shapes->facets;
  RwVec3 mean = corners[0];
  for (int i = 1; i < n_corners; i++)
    mean = rw_lerp (mean, corners[i], 1.0 / (i + 1));
  int facet = rw_outline_nearest_facet (landmarks->outline, mean);
  if (facet == RW_NONE)
    return RW_NONE;
  for (int i = 0; i < rw_facets_get (facets, facet)->n_corners; i++)
    if (!is_among (rw_facets_end (facets, 4 * facet + i, 0)->xyz, corners, n_corners))
      return RW_NONE;
  return landmarks->shapes->partition->patch_of[facet];
}

const RwRim *
rw_landmarks_nearest_rim (const RwLandmarks *landmarks, RwVec3 p, RwVec3 *nearest)
{
  int edge = rw_outline_nearest_border (landmarks->outline, p, RW_OUTLINE_RIMS);
  if (edge == RW_NONE)
    return NULL;
  RwSegment segment = rw_outline_segment (landmarks->outline, edge);
  *nearest = rw_segment_nearest (&segment, p);
  return &g_array_index (landmarks->rims, RwRim, rim_of_edge (landmarks, edge));
}

RwVec3
rw_rim_end (const RwRim *rim, int end)
{
  return end == 0 ? g_array_index (rim->segments, RwSegment, 0).from
                  : g_array_index (rim->segments, RwSegment, rim->segments->len - 1).to;
}
