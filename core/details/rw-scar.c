#include "core/details/rw-scar.h"

/* In the loop's diagonals: how far from its two edges a new corner may be. */
#define FARTHEST_CORNER 1.5

/* An edge that has yet to be led to its end. */
typedef struct
{
  int knot;
  int faces[2];
  RwTrack track;
} LooseEnd;

static void
clear_seam (gpointer seam)
{
  g_array_unref (((RwSeam *) seam)->guide);
}

RwScar *
rw_scar_new (RwSurfaceOfFace surface_of, gconstpointer data)
{
  RwScar *scar = g_new (RwScar, 1);
  *scar = (RwScar){ g_array_new (FALSE, FALSE, sizeof (RwScarKnot)),
                    g_array_new (FALSE, FALSE, sizeof (RwSeam)),
                    surface_of,
                    data,
                    { 0, 0, 0 } };
  g_array_set_clear_func (scar->seams, clear_seam);
  return scar;
}

void
rw_scar_free (RwScar *scar)
{
  if (scar == NULL)
    return;
  g_array_unref (scar->knots);
  g_array_unref (scar->seams);
  g_free (scar);
}

int
rw_scar_add_knot (RwScar *scar, RwVec3 at, int vertex)
{
  return (int) g_array_append_vals (scar->knots, &(RwScarKnot){ at, vertex }, 1)->len - 1;
}

void
rw_scar_add_seam (RwScar *scar, RwSeam seam)
{
  if (seam.knots[1] != RW_NONE && rw_scar_knot (scar, seam.knots[1])->vertex != RW_NONE
      && rw_scar_knot (scar, seam.knots[0])->vertex == RW_NONE)
    seam = (RwSeam){
      { seam.knots[1], seam.knots[0] }, { seam.faces[1], seam.faces[0] }, seam.track, seam.guide
    };
  g_array_append_val (scar->seams, seam);
}

RwTrack
rw_scar_track_at (const RwScar *scar, int before, const RwRimEdge *edge, double scale)
{
  return rw_track_between (scar->surface_of (scar->data, before),
                           scar->surface_of (scar->data, edge->face), edge->inner, edge->at,
                           edge->heading, scale);
}

static void
lead (RwScar *scar, const LooseEnd *end, int knot, const RwTrack *track)
{
  GArray *guide = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_array_append_val (guide, rw_scar_knot (scar, end->knot)->at);
  g_array_append_val (guide, rw_scar_knot (scar, knot)->at);
  rw_scar_add_seam (
      scar, (RwSeam){ { end->knot, knot }, { end->faces[0], end->faces[1] }, *track, guide });
}

/* The longer of the two ways to where neighbouring ends meet; INFINITY where they do not. */
static double
cost_of_meeting (const RwScar *scar, const LooseEnd *a, const LooseEnd *b, RwVec3 *corner)
{
  RwVec3 first = rw_scar_knot (scar, a->knot)->at, second = rw_scar_knot (scar, b->knot)->at;
  *corner = rw_lerp (first, second, 0.5);
  if (a->faces[0] != b->faces[1]
      && !rw_tracks_meet ((const RwTrack *const[]){ &a->track, &b->track }, 2, corner))
    return INFINITY;
  return MAX (rw_distance (first, *corner), rw_distance (second, *corner));
}

static void
join_ends (RwScar *scar, GArray *ends, guint i, RwVec3 corner)
{
  guint j = (i + 1) % ends->len;
  LooseEnd *a = &g_array_index (ends, LooseEnd, i), *b = &g_array_index (ends, LooseEnd, j);
  if (a->faces[0] == b->faces[1])
    {
      lead (scar, a, b->knot,
            rw_scar_knot (scar, a->knot)->vertex != RW_NONE ? &a->track : &b->track);
      g_array_remove_index (ends, MAX (i, j));
      g_array_remove_index (ends, MIN (i, j));
      return;
    }
  int knot = rw_scar_add_knot (scar, corner, RW_NONE);
  lead (scar, a, knot, &a->track);
  lead (scar, b, knot, &b->track);
  RwRimEdge onward = { .at = corner, .face = b->faces[1] };
  *a = (LooseEnd){ knot,
                   { a->faces[0], b->faces[1] },
                   rw_scar_track_at (scar, a->faces[0], &onward, a->track.scale) };
  g_array_remove_index (ends, j);
}

gboolean
rw_scar_close_loop (RwScar *scar, const GArray *rim)
{
  const RwRimEdge *edges = (const RwRimEdge *) rim->data;
  RwBox box = rw_box_empty ();
  double length = 0;
  for (guint i = 0; i < rim->len; i++)
    {
      rw_box_add (&box, edges[i].at);
      length += rw_distance (edges[i].at, edges[(i + 1) % rim->len].at);
    }
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (LooseEnd));
  for (guint i = 0; i < rim->len; i++)
    {
      int before = edges[(i + rim->len - 1) % rim->len].face;
      if (before == edges[i].face)
        continue;
      LooseEnd end = { rw_scar_add_knot (scar, edges[i].at, edges[i].from),
                       { before, edges[i].face },
                       rw_scar_track_at (scar, before, &edges[i], length / rim->len) };
      g_array_append_val (ends, end);
    }

  while (ends->len > 0 && ends->len <= 64)
    {
      double least = FARTHEST_CORNER * rw_box_diagonal (box);
      int best = RW_NONE;
      RwVec3 corner, nearest = { 0 };
      for (guint i = 0; i < ends->len; i++)
        {
          double cost =
              cost_of_meeting (scar, &g_array_index (ends, LooseEnd, i),
                               &g_array_index (ends, LooseEnd, (i + 1) % ends->len), &corner);
          if (cost < least)
            {
              least = cost;
              best = (int) i;
              nearest = corner;
            }
        }
      if (best == RW_NONE)
        break;
      join_ends (scar, ends, best, nearest);
    }
  return ends->len == 0;
}
