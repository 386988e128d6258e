#include "core/cad/rw-wireframe.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

#define MARGIN 1.02    /* So that even pieces of a circle pass the test for sure. */
#define KINK 5e-4      /* A share of an edge so short that a turn in it is a corner. */
#define SPECK 5e-3     /* So is one in this share of the distance. */
#define MAX_HALVINGS 8 /* Of a piece that the first estimate left too long. */

/* Between curved directions, an edge leaves some of the tolerance to the one across it. */
#define DISTANCE_SHARE 0.5
#define ANGLE_SHARE 0.7

/* Widths of a face, in distances, under which its opposite edges are tied. */
#define NARROW_RULED 12
#define NARROW 100

/* Across a narrow face, a triangle only lies flat if its points are opposite each other. Such edges
 * are tied in a ring, and get their points at the same shares. */
typedef struct
{
  int next;
  gboolean flipped;
} Tie;

typedef struct
{
  const RwWireframe *wires;
  const Tie *ties;
  int edge;      /* Any of the ring. */
  int n_samples; /* Inside each piece. */
  GArray *shares;
} Splitter;

void
rw_share_out (const double *weights, int n_steps, int n_pieces, double *cuts)
{
  double total = 0;
  for (int i = 0; i < n_steps; i++)
    total += weights[i];
  /* Without this, a stretch of no weight would make the place of a cut a matter of rounding. */
  double least = total > 0 ? 1e-3 * total / n_steps : 1, passed = 0;
  total += least * n_steps;
  for (int piece = 0, step = 0; piece < n_pieces; piece++)
    {
      double goal = total * piece / n_pieces;
      for (; step + 1 < n_steps && passed + weights[step] + least < goal; step++)
        passed += weights[step] + least;
      cuts[piece] = (step + (goal - passed) / (weights[step] + least)) / n_steps;
    }
  cuts[n_pieces] = 1;
}

static double
sag (RwVec3 from, RwVec3 to, RwVec3 p)
{
  return rw_distance (p, rw_segment_closest (from, to, p));
}

/* What a piece of an edge asks for. The figures fall in proportion to its length. */
typedef struct
{
  double distance, angle;
  double length;
} Need;

static void
add_need_of_curve (const Splitter *splitter, int edge, const double range[2], Need *need)
{
  const RwWireframe *wires = splitter->wires;
  RwVec3 tangents[2], ends[2];
  for (int i = 0; i < 2; i++)
    ends[i] = rw_brep_edge_at (wires->brep, edge, range[i], &tangents[i]);
  RwVec3 chord = rw_sub (ends[1], ends[0]);
  need->angle =
      fmax (need->angle,
            MAX (rw_angle (chord, tangents[0]), rw_angle (chord, tangents[1])) / wires->angle);
  for (int i = 1; i <= splitter->n_samples; i++)
    {
      RwVec3 p = rw_brep_edge_at (wires->brep, edge,
                                  rw_range_at (range, i / (splitter->n_samples + 1.0)), NULL);
      need->distance = fmax (need->distance, sqrt (sag (ends[0], ends[1], p) / wires->distance));
      need->length = fmax (need->length, rw_distance (ends[0], p) + rw_distance (p, ends[1]));
    }
}

static gboolean
is_straight_one_way (const RwBrepFace *face)
{
  return face->kind == RW_SURFACE_CYLINDER || face->kind == RW_SURFACE_CONE
         || face->surface.kind == RW_BREP_EXTRUSION;
}

/* The face sees the piece as a straight line in its parameters. */
static void
add_need_of_face (const Splitter *splitter, RwEdgeUser user, const double range[2], Need *need)
{
  const RwWireframe *wires = splitter->wires;
  const RwBrepFace *face = rw_brep_face (wires->brep, user.face);
  if (face->kind == RW_SURFACE_PLANE)
    return;
  gboolean is_ruled = is_straight_one_way (face);
  RwUv uv[2];
  RwVec3 ends[2], normals[2];
  for (int i = 0; i < 2; i++)
    {
      uv[i] = rw_brep_use_at (wires->brep, face, rw_brep_use (face, user.use), range[i]);
      RwJet jet = rw_brep_face_at (face, uv[i]);
      ends[i] = jet.p;
      normals[i] = rw_jet_normal (&jet);
    }
  for (int i = 1; i <= splitter->n_samples; i++)
    {
      RwJet jet = rw_parametric_surface_at (
          &face->surface, rw_lerp (uv[0], uv[1], i / (splitter->n_samples + 1.0)));
      double allowed = wires->distance * (is_ruled ? 1 : DISTANCE_SHARE);
      need->distance = fmax (need->distance, sqrt (sag (ends[0], ends[1], jet.p) / allowed));
    }
  double turn = rw_normal_change (normals[0], normals[1], rw_sub (ends[1], ends[0]), !is_ruled);
  need->angle = fmax (need->angle, turn / (2 * wires->angle * (is_ruled ? 1 : ANGLE_SHARE)));
}

/* How many pieces the range should be. */
static double
count_pieces (const Splitter *splitter, double from, double to)
{
  Need need = { 0 };
  int edge = splitter->edge;
  do
    {
      const GArray *users = g_ptr_array_index (splitter->wires->faces, edge);
      gboolean flipped = splitter->ties[edge].flipped;
      double range[2] = { flipped ? 1 - to : from, flipped ? 1 - from : to };
      add_need_of_curve (splitter, edge, range, &need);
      for (guint i = 0; i < users->len; i++)
        add_need_of_face (splitter, g_array_index (users, RwEdgeUser, i), range, &need);
      edge = splitter->ties[edge].next;
    }
  while (edge != splitter->edge);
  double most = fmin ((to - from) / KINK, need.length / (SPECK * splitter->wires->distance));
  return fmax (need.distance, fmin (need.angle, most));
}

static void
append_piece (Splitter *splitter, double from, double to, int halvings)
{
  if (halvings == MAX_HALVINGS || !(count_pieces (splitter, from, to) > 1))
    {
      g_array_append_val (splitter->shares, to);
      return;
    }
  append_piece (splitter, from, (from + to) / 2, halvings + 1);
  append_piece (splitter, (from + to) / 2, to, halvings + 1);
}

/* Cuts where the need adds up evenly, which takes a third fewer points than halving. */
static gboolean
split_ring (Splitter *splitter, GHashTable *last_between, double *budget)
{
  const RwBrep *brep = splitter->wires->brep;
  int n_steps = 0, n_edges = 0, least = 1, edge = splitter->edge;
  gboolean is_even = TRUE;
  do
    {
      const int *ends = rw_brep_edge (brep, edge)->vertices;
      /* No two segments may have the same ends. */
      if (ends[0] == ends[1] || rw_pair_table_find (last_between, ends[0], ends[1]) != edge)
        least = MAX (least, ends[0] == ends[1] ? 3 : 2);
      n_steps = MAX (n_steps, rw_brep_edge_steps (brep, edge));
      is_even &= rw_brep_edge (brep, edge)->curve.kind != RW_BREP_SPLINE_CURVE;
      n_edges++;
      edge = splitter->ties[edge].next;
    }
  while (edge != splitter->edge);

  g_autofree double *needs = g_new0 (double, n_steps);
  double total = 0;
  splitter->n_samples = 1;
  for (int i = 0; i < n_steps; i++)
    {
      needs[i] = count_pieces (splitter, (double) i / n_steps, (i + 1.0) / n_steps);
      total += needs[i];
    }
  total *= is_even ? MARGIN : 1.1;
  *budget -= total * n_edges;
  if (!(*budget > 0))
    return FALSE;

  int n_pieces = MAX ((int) ceil (total), least);
  g_autofree double *cuts = g_new (double, n_pieces + 1);
  if (total < 0.01)
    memset (needs, 0, n_steps * sizeof (double));
  rw_share_out (needs, n_steps, n_pieces, cuts);
  splitter->n_samples = 3;
  for (int i = 0; i < n_pieces; i++)
    append_piece (splitter, cuts[i], cuts[i + 1], 0);

  const GArray *shares = splitter->shares;
  do
    {
      gboolean flipped = splitter->ties[edge].flipped;
      for (guint i = 1; i < shares->len; i++)
        {
          double share = flipped ? 1 - g_array_index (shares, double, shares->len - 1 - i)
                                 : g_array_index (shares, double, i);
          g_array_append_val (g_ptr_array_index (splitter->wires->shares, edge), share);
        }
      edge = splitter->ties[edge].next;
    }
  while (edge != splitter->edge);
  return TRUE;
}

static void
tie (Tie *ties, int a, int b, gboolean opposed)
{
  for (int edge = ties[b].next; edge != b; edge = ties[edge].next)
    if (edge == a)
      return;
  if ((ties[a].flipped != ties[b].flipped) != opposed)
    for (int edge = ties[b].next, last = RW_NONE; last != b; last = edge, edge = ties[edge].next)
      ties[edge].flipped = !ties[edge].flipped;
  int next = ties[a].next;
  ties[a].next = ties[b].next;
  ties[b].next = next;
}

static void
tie_opposite_edges (const RwWireframe *wires, const RwBrepFace *face, Tie *ties)
{
  double narrow = wires->distance * (is_straight_one_way (face) ? NARROW_RULED : NARROW);
  int first[2] = { RW_NONE, RW_NONE };
  gboolean first_falls[2] = { FALSE, FALSE }, falls;
  for (guint i = 0; i < face->uses->len && face->kind != RW_SURFACE_PLANE; i++)
    {
      int edge = rw_brep_use (face, i)->edge;
      int axis = rw_brep_use_axis (wires->brep, face, rw_brep_use (face, i), &falls);
      if (axis != RW_NONE && first[axis] == RW_NONE)
        {
          first[axis] = edge;
          first_falls[axis] = falls;
        }
      else if (axis != RW_NONE && edge != first[axis]
               && rw_distance (rw_brep_edge_at (wires->brep, edge, 0.5, NULL),
                               rw_brep_edge_at (wires->brep, first[axis], 0.5, NULL))
                      < narrow)
        tie (ties, first[axis], edge, falls != first_falls[axis]);
    }
}

RwWireframe *
rw_wireframe_new (const RwBrep *brep, double distance, double angle)
{
  g_autoptr (RwWireframe) wires = g_new (RwWireframe, 1);
  *wires = (RwWireframe){ brep, distance, angle,
                          g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
                          g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref) };
  g_autoptr (GHashTable) last_between = rw_pair_table_new ();
  g_autofree Tie *ties = g_new0 (Tie, brep->edges->len);
  for (int i = 0; i < (int) brep->edges->len; i++)
    {
      const int *ends = rw_brep_edge (brep, i)->vertices;
      rw_pair_table_set (last_between, ends[0], ends[1], i);
      ties[i].next = i;
      g_ptr_array_add (wires->shares,
                       g_array_set_size (g_array_new (FALSE, TRUE, sizeof (double)), 1));
      g_ptr_array_add (wires->faces, g_array_new (FALSE, FALSE, sizeof (RwEdgeUser)));
    }
  for (int face = 0; face < (int) brep->faces->len; face++)
    for (int use = 0; use < (int) rw_brep_face (brep, face)->uses->len; use++)
      g_array_append_vals (
          g_ptr_array_index (wires->faces, rw_brep_use (rw_brep_face (brep, face), use)->edge),
          &(RwEdgeUser){ face, use }, 1);

  for (int face = 0; face < (int) brep->faces->len; face++)
    tie_opposite_edges (wires, rw_brep_face (brep, face), ties);

  double budget = RW_CAD_MAX_TRIANGLES / 8.0;
  g_autoptr (GArray) shares = g_array_new (FALSE, TRUE, sizeof (double));
  for (int i = 0; i < (int) brep->edges->len; i++)
    {
      Splitter splitter = { wires, ties, i, .shares = g_array_set_size (shares, 1) };
      if (!rw_brep_edge (brep, i)->collapsed && rw_wireframe_count (wires, i) == 1
          && !split_ring (&splitter, last_between, &budget))
        return NULL;
    }
  return g_steal_pointer (&wires);
}

void
rw_wireframe_free (RwWireframe *wires)
{
  g_ptr_array_unref (wires->shares);
  g_ptr_array_unref (wires->faces);
  g_free (wires);
}

gboolean
rw_wireframe_grant (RwWireframe *wires, RwEdgeRequest request)
{
  GArray *shares = g_ptr_array_index (wires->shares, request.edge);
  guint rank = 0;
  while (g_array_index (shares, double, rank) < request.share)
    rank++;
  if (g_array_index (shares, double, rank) - request.share < request.slack
      || request.share - g_array_index (shares, double, rank - 1) < request.slack)
    return FALSE;
  g_array_insert_val (shares, rank, request.share);
  return TRUE;
}
