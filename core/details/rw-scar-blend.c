/* Shares a blend out among its supports. Its triangles are first cut into six, so that one that is
 * a single element wide has an inside, and so that the faces at its ends get a strip of their own.
 */

#include "core/details/rw-scar.h"
#include "core/geom/rw-pair.h"

typedef struct
{
  RwVec3 at;
  int face;
  int sows;        /* The face that it hands on. */
  double distance; /* From where that was sown. */
  gboolean on_rim;
  const RwRimEdge *start_of; /* Of a vertex on the rim. */
} Spot;

typedef struct
{
  RwScar *scar;
  GArray *spots;      /* Spot */
  GHashTable *places; /* An edge's ends, or a vertex twice, to its spot. */
  GArray *corners;    /* int: three spots for each small triangle. */
  /* Two spots to the side that runs between them downward and upward: 3 triangle + corner. */
  GHashTable *sides[2];
  GHashTable *crossed; /* The pairs of spots between which a seam has passed. */
  GHashTable *knots;   /* Small triangle to its knot, plus one. */
  double scale;
} Shares;

static Spot *
spot_at (const Shares *shares, int spot)
{
  return &g_array_index (shares->spots, Spot, spot);
}

static int
add_spot (Shares *shares, RwVec3 at)
{
  return (int) g_array_append_vals (shares->spots,
                                    &(Spot){ at, RW_NONE, RW_NONE, .distance = INFINITY }, 1)
             ->len
         - 1;
}

static int
ensure_spot (Shares *shares, int a, int b, RwVec3 at)
{
  if (rw_pair_table_find (shares->places, a, b) == RW_NONE)
    rw_pair_table_set (shares->places, a, b, add_spot (shares, at));
  return rw_pair_table_find (shares->places, a, b);
}

static void
add_small (Shares *shares, const int spots[3])
{
  for (int i = 0; i < 3; i++)
    {
      rw_pair_table_set (shares->sides[spots[i] < spots[(i + 1) % 3]], spots[i], spots[(i + 1) % 3],
                         (int) shares->corners->len);
      g_array_append_val (shares->corners, spots[i]);
    }
}

static void
cut_into_six (Shares *shares, const int *v, const RwVec3 *p)
{
  int centre = add_spot (shares, rw_lerp (rw_lerp (p[0], p[1], 0.5), p[2], 1.0 / 3));
  for (int i = 0; i < 3; i++)
    {
      int j = (i + 1) % 3, middle = ensure_spot (shares, v[i], v[j], rw_lerp (p[i], p[j], 0.5));
      int from = ensure_spot (shares, v[i], v[i], p[i]),
          to = ensure_spot (shares, v[j], v[j], p[j]);
      add_small (shares, (const int[]){ from, middle, centre });
      add_small (shares, (const int[]){ middle, to, centre });
    }
}

static int
spot_of_side (const Shares *shares, int side, int ahead)
{
  return rw_index_at (shares->corners, side - side % 3 + (side + ahead) % 3);
}

/* The springs of the two supports nearest to @p; NULL where there are fewer. */
static void
find_supports (const GArray *rim, RwVec3 p, const RwRimEdge *springs[2])
{
  springs[0] = springs[1] = NULL;
  for (int rank = 0; rank < 2; rank++)
    for (guint i = 0; i < rim->len; i++)
      {
        const RwRimEdge *edge = &g_array_index (rim, RwRimEdge, i);
        if (edge->is_spring && (rank == 0 || (springs[0] != NULL && edge->face != springs[0]->face))
            && (springs[rank] == NULL
                || rw_distance2 (edge->at, p) < rw_distance2 (springs[rank]->at, p)))
          springs[rank] = edge;
      }
}

/* The support that an end face will meet near @p, on the blend's side of the other support. That
 * need not be the nearer one. @before, which may be NULL, is another end face that meets it there.
 */
static int
find_partner (const Shares *shares, const GArray *rim, const RwRimEdge *before,
              const RwRimEdge *edge, RwVec3 p)
{
  const RwScar *scar = shares->scar;
  const RwRimEdge *springs[2];
  find_supports (rim, p, springs);
  for (int i = 0; i < 2 && springs[1] != NULL; i++)
    {
      const RwSurface *other = scar->surface_of (scar->data, springs[!i]->face);
      RwRimEdge here = { .at = p, .face = edge->face };
      RwTrack own = rw_scar_track_at (scar, springs[i]->face, &here, shares->scale),
              between =
                  before != NULL ? rw_scar_track_at (scar, before->face, edge, shares->scale) : own;
      RwVec3 foot = p;
      double side = copysign (1, rw_surface_distance (other, springs[i]->at, NULL));
      if (rw_tracks_meet ((const RwTrack *const[]){ &own, &between }, 2, &foot)
          && side * rw_surface_distance (other, foot, NULL) > -1e-3 * shares->scale)
        return springs[i]->face;
    }
  return RW_NONE;
}

static const RwRimEdge *
other_end_face_before (const GArray *rim, const RwRimEdge *edge)
{
  for (guint i = 0; i < rim->len; i++)
    {
      const RwRimEdge *before = &g_array_index (rim, RwRimEdge, i);
      if (before->to == edge->from && !before->is_spring && before->face != edge->face)
        return before;
    }
  return NULL;
}

static void
sow (Shares *shares, const GArray *rim, gboolean ends_choose)
{
  for (guint i = 0; i < 2 * rim->len; i++)
    {
      const RwRimEdge *edge = &g_array_index (rim, RwRimEdge, i / 2);
      Spot *spot = spot_at (
          shares, rw_pair_table_find (shares->places, edge->from, i % 2 ? edge->to : edge->from));
      int sows = edge->is_spring ? edge->face : RW_NONE;
      if (!edge->is_spring && ends_choose)
        sows = find_partner (shares, rim, i % 2 ? NULL : other_end_face_before (rim, edge), edge,
                             spot->at);
      *spot = (Spot){ spot->at, edge->face,         sows, sows != RW_NONE ? 0 : INFINITY,
                      TRUE,     i % 2 ? NULL : edge };
    }
}

static void
spread (Shares *shares)
{
  for (gboolean busy = TRUE; busy;)
    {
      busy = FALSE;
      for (guint i = 0; i < 2 * shares->corners->len; i++)
        {
          const Spot *from = spot_at (shares, spot_of_side (shares, (int) i / 2, i % 2));
          Spot *to = spot_at (shares, spot_of_side (shares, (int) i / 2, !(i % 2)));
          double distance = from->distance + rw_distance (from->at, to->at);
          if (to->on_rim || !(distance < to->distance))
            continue;
          to->distance = distance;
          to->face = to->sows = from->sows;
          busy = TRUE;
        }
    }
}

static int
side_between (const Shares *shares, int from, int to)
{
  return rw_pair_table_find (shares->sides[from < to], from, to);
}

static int
knot_in (Shares *shares, int side)
{
  int knot = GPOINTER_TO_INT (g_hash_table_lookup (shares->knots, GINT_TO_POINTER (side / 3))) - 1;
  if (knot == RW_NONE)
    {
      knot = rw_scar_add_knot (shares->scar, spot_at (shares, spot_of_side (shares, side, 0))->at,
                               RW_NONE);
      g_hash_table_insert (shares->knots, GINT_TO_POINTER (side / 3), GINT_TO_POINTER (knot + 1));
    }
  return knot;
}

/* Follows the border that passes between two spots, from the knot @first or else all the way round.
 */
static void
follow (Shares *shares, int left, int right, int first)
{
  RwSeam seam = { .knots = { first, RW_NONE },
                  .faces = { spot_at (shares, left)->face, spot_at (shares, right)->face },
                  .guide = g_array_new (FALSE, FALSE, sizeof (RwVec3)) };
  const RwRimEdge *start = first != RW_NONE && rw_scar_knot (shares->scar, first)->vertex != RW_NONE
                               ? spot_at (shares, right)->start_of
                               : NULL;
  for (;;)
    {
      RwVec3 p = rw_lerp (spot_at (shares, left)->at, spot_at (shares, right)->at, 0.5);
      g_array_append_val (seam.guide, p);
      if (!g_hash_table_add (shares->crossed, rw_pair_key (left, right)))
        break;
      int side = side_between (shares, left, right);
      if (side == RW_NONE)
        {
          const RwRimEdge *end = spot_at (shares, left)->start_of;
          seam.knots[1] = rw_scar_add_knot (shares->scar, end->at, end->from);
          break;
        }
      int third = spot_of_side (shares, side, 2), face = spot_at (shares, third)->face;
      if (face != seam.faces[0] && face != seam.faces[1])
        {
          seam.knots[1] = knot_in (shares, side);
          g_array_append_val (seam.guide, rw_scar_knot (shares->scar, seam.knots[1])->at);
          break;
        }
      *(face == seam.faces[0] ? &left : &right) = third;
    }
  RwRimEdge middle = { .at = g_array_index (seam.guide, RwVec3, seam.guide->len / 2),
                       .face = seam.faces[1] };
  seam.track = rw_scar_track_at (shares->scar, seam.faces[0], start != NULL ? start : &middle,
                                 shares->scale);
  rw_scar_add_seam (shares->scar, seam);
}

typedef enum
{
  FROM_RIM,
  FROM_KNOTS,
  ALL_ROUND,
  N_PASSES
} Pass;

static void
follow_borders (Shares *shares, Pass pass)
{
  for (int side = 0; side < (int) shares->corners->len; side++)
    {
      int a = spot_of_side (shares, side, 0), b = spot_of_side (shares, side, 1);
      int faces[] = { spot_at (shares, a)->face, spot_at (shares, b)->face,
                      spot_at (shares, spot_of_side (shares, side, 2))->face };
      const RwRimEdge *start = spot_at (shares, b)->start_of;
      if (faces[0] == faces[1] || g_hash_table_contains (shares->crossed, rw_pair_key (a, b)))
        continue;
      if (pass == FROM_RIM && side_between (shares, b, a) == RW_NONE)
        follow (shares, a, b, rw_scar_add_knot (shares->scar, start->at, start->from));
      else if (pass == FROM_KNOTS && faces[2] != faces[0] && faces[2] != faces[1])
        follow (shares, b, a, knot_in (shares, side));
      else if (pass == ALL_ROUND)
        follow (shares, a, b, RW_NONE);
    }
}

static gboolean
place_corners (RwScar *scar, double reach)
{
  for (int knot = 0; knot < (int) scar->knots->len; knot++)
    {
      const RwTrack *tracks[3];
      int n_tracks = 0;
      for (guint i = 0; i < scar->seams->len && n_tracks < 3; i++)
        {
          const RwSeam *seam = &g_array_index (scar->seams, RwSeam, i);
          if (seam->knots[0] == knot || seam->knots[1] == knot)
            tracks[n_tracks++] = &seam->track;
        }
      RwScarKnot *own = rw_scar_knot (scar, knot);
      RwVec3 guess = own->at;
      if (own->vertex == RW_NONE
          && (!rw_tracks_meet (tracks, n_tracks, &own->at) || rw_distance (own->at, guess) > reach))
        {
          scar->trouble = guess;
          return FALSE;
        }
    }
  return TRUE;
}

static gboolean
share_out (RwScar *scar, const GArray *corners, const GArray *places, const GArray *rim,
           double reach, gboolean ends_choose)
{
  g_autoptr (GArray) spots = g_array_new (FALSE, FALSE, sizeof (Spot));
  g_autoptr (GArray) small = rw_indices_new ();
  g_autoptr (GHashTable) by_place = rw_pair_table_new ();
  g_autoptr (GHashTable) down = rw_pair_table_new ();
  g_autoptr (GHashTable) up = rw_pair_table_new ();
  g_autoptr (GHashTable) crossed = rw_pair_table_new ();
  g_autoptr (GHashTable) knots = g_hash_table_new (NULL, NULL);
  Shares shares = { scar, spots, by_place, small, { down, up }, crossed, knots, 0 };
  double longest = 0;
  for (guint i = 0; i < corners->len; i += 3)
    {
      const RwVec3 *p = &g_array_index (places, RwVec3, i);
      cut_into_six (&shares, &g_array_index (corners, int, i), p);
      longest = fmax (longest, rw_distance (p[0], p[1]) + rw_distance (p[0], p[2]));
      shares.scale += 3 * fmin (rw_distance (p[0], p[1]), reach / 4) / corners->len;
    }
  sow (&shares, rim, ends_choose);
  spread (&shares);
  for (guint i = 0; i < spots->len; i++)
    if (spot_at (&shares, (int) i)->face == RW_NONE)
      return FALSE;
  for (Pass pass = FROM_RIM; pass < N_PASSES; pass++)
    follow_borders (&shares, pass);
  return place_corners (scar, reach + longest);
}

gboolean
rw_scar_share_out (RwScar *scar, const GArray *corners, const GArray *places, const GArray *rim,
                   double reach)
{
  if (share_out (scar, corners, places, rim, reach, TRUE))
    return TRUE;
  g_array_set_size (scar->knots, 0);
  g_array_set_size (scar->seams, 0);
  return share_out (scar, corners, places, rim, reach, FALSE);
}
