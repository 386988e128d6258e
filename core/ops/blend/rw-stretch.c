#include "core/ops/blend/rw-stretch.h"

#include "core/geom/rw-simplex.h"
#include "core/ops/blend/rw-walk.h"
#include "core/shapes/rw-shapes-private.h"

/* A blend cannot run out on a face that it meets at less than this, so it goes on along it. */
#define SLIGHT_TURN (G_PI * 20 / 180)
/* At 8 degrees a fillet is a quarter of a percent of its radius deep. */
#define FAINT_SINE 0.14

static RwSegment *
segment_at (const GArray *chain, int index)
{
  return &g_array_index (chain, RwSegment, index % (int) chain->len);
}

static void
add_chain (GPtrArray *chains, const RwOutline *outline, int edge)
{
  RwSegment segment = rw_outline_segment (outline, edge);
  for (guint i = 0; i < chains->len; i++)
    if (rw_segments_have (chains->pdata[i], segment.ends[0], segment.ends[1]))
      return;
  g_ptr_array_add (chains, rw_outline_chain (outline, edge));
}

static RwVec3
centre_beside (const RwShapes *shapes, int side)
{
  return rw_facets_centre (shapes->facets, rw_facets_get (shapes->facets, side / 4));
}

/* The next edge of a face, if it goes on nearly straight and its other face turns the same way. */
static int
find_sequel (const RwShapes *shapes, const RwOutline *outline, const int sides[2], RwIndex node)
{
  double angle;
  int exit = rw_round_corner (shapes, sides[0], node, &angle), next[2];
  RwSegment segment = rw_outline_segment (outline, exit);
  if (fabs (angle - G_PI) > SLIGHT_TURN || rw_list_skin_sides (shapes, &segment, next) != 2)
    return RW_NONE;
  RwVec3 normal = rw_facets_get (shapes->facets, exit / 4)->normal,
         p = segment.ends[0] == node ? segment.from : segment.to;
  double before = rw_dot (rw_sub (centre_beside (shapes, sides[1]), p), normal);
  double after = rw_dot (rw_sub (centre_beside (shapes, next[next[0] == exit]), p), normal);
  return before * after > 0 ? rw_outline_nearest_border (outline, segment.middle, RW_OUTLINE_CREASE)
                            : RW_NONE;
}

static void
add_sequels (GPtrArray *chains, const RwShapes *shapes, const RwOutline *outline)
{
  for (guint i = 0; i < 4 * chains->len; i++)
    {
      const GArray *chain = chains->pdata[i / 4];
      int end = (int) (i / 2 % 2), sides[2];
      const RwSegment *segment = segment_at (chain, end * ((int) chain->len - 1));
      if (rw_list_skin_sides (shapes, segment, sides) != 2)
        continue;
      int sequel = find_sequel (shapes, outline, (const int[]){ sides[i % 2], sides[1 - i % 2] },
                                segment->ends[end]);
      if (sequel != RW_NONE)
        add_chain (chains, outline, sequel);
    }
}

/* A blend needs each face's surface past the edge. */
static void
part_faces (RwShapes *shapes, const GArray *chain)
{
  g_autoptr (GArray) pairs = rw_indices_new ();
  for (int i = 0; i < (int) chain->len; i++)
    {
      const RwSegment *segment = segment_at (chain, i);
      int sides[2];
      if (rw_list_skin_sides (shapes, segment, sides) != 2)
        continue;
      int first = rw_tet_volume (segment->from, segment->to, centre_beside (shapes, sides[0]),
                                 centre_beside (shapes, sides[1]))
                  < 0;
      g_array_append_vals (pairs, ((const int[]){ sides[first] / 4, sides[!first] / 4 }), 2);
    }
  rw_shapes_part (shapes, pairs);
}

/* The lesser at its two ends. Where more faces meet, the edge is refused later. */
static double
sharpness_of (const RwShapes *shapes, const RwSegment *segment)
{
  int sides[2];
  if (rw_list_skin_sides (shapes, segment, sides) != 2)
    return 1;
  return MIN (rw_sides_sine (shapes, sides, segment->from),
              rw_sides_sine (shapes, sides, segment->to));
}

/* Whether a crease ends inside a face, which then goes round the node to the crease's other side.
 */
static gboolean
ends_freely (const RwShapes *shapes, const RwSegment *segment, int end)
{
  int sides[2];
  double angle;
  return rw_list_skin_sides (shapes, segment, sides) == 2
         && rw_round_corner (shapes, sides[0], segment->ends[end], &angle) == sides[1];
}

static void
add_stretches (GArray *stretches, const RwShapes *shapes, const GArray *chain)
{
  int n = (int) chain->len, start = 0;
  g_autofree double *sines = g_new (double, n);
  double faint = 0;
  for (int i = 0; i < n; i++)
    {
      sines[i] = sharpness_of (shapes, segment_at (chain, i));
      faint = MAX (faint, CLAMP (sines[i] / 2, 2 * RW_LEAST_EDGE_SINE, FAINT_SINE));
    }
  /* A ring is opened where it is faint. */
  for (int i = 0; i < n && rw_segments_are_closed (chain); i++)
    start = sines[i] < faint ? i : start;

  for (int first = start, end; first < start + n; first = end + 1)
    {
      for (end = first; end < start + n && sines[end % n] >= faint;)
        end++;
      if (end == first)
        continue;
      RwStretch stretch = { g_array_new (FALSE, FALSE, sizeof (RwSegment)),
                            { first > start || ends_freely (shapes, segment_at (chain, first), 0),
                              end < start + n
                                  || (sines[start] < faint && rw_segments_are_closed (chain))
                                  || ends_freely (shapes, segment_at (chain, end - 1), 1) } };
      for (int i = first; i < end; i++)
        g_array_append_vals (stretch.chain, segment_at (chain, i), 1);
      g_array_append_val (stretches, stretch);
    }
}

static void
clear_stretch (gpointer stretch)
{
  g_array_unref (((RwStretch *) stretch)->chain);
}

GArray *
rw_stretches_pick (RwShapes *shapes, const GArray *points, GError **error)
{
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  g_autoptr (GPtrArray) chains = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (guint i = 0; i < points->len; i++)
    {
      int edge =
          rw_outline_nearest_border (outline, g_array_index (points, RwVec3, i), RW_OUTLINE_CREASE);
      if (edge != RW_NONE)
        add_chain (chains, outline, edge);
    }
  add_sequels (chains, shapes, outline);
  for (guint i = 0; i < chains->len; i++)
    part_faces (shapes, chains->pdata[i]);

  g_autoptr (GArray) stretches = g_array_new (FALSE, FALSE, sizeof (RwStretch));
  g_array_set_clear_func (stretches, clear_stretch);
  for (guint i = 0; i < chains->len; i++)
    add_stretches (stretches, shapes, chains->pdata[i]);
  if (stretches->len > 0)
    return g_steal_pointer (&stretches);
  rw_fail (error, RW_ERROR_MISSED,
           chains->len == 0 ? "The model has no sharp edge"
                            : "The edge is too faint to be blended");
  return NULL;
}
