#include "core/cad/rw-wireframe.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

#define MARGIN 1.02    /* So that even pieces of a circle pass the test for sure. */
#define KINK 5e-4      /* A share of an edge so short that a turn in it is a corner. */
#define MAX_HALVINGS 8 /* Of a piece that the first estimate left too long. */

/* Between curved directions, an edge leaves some of the tolerance to the one across it. */
#define DISTANCE_SHARE 0.5
#define ANGLE_SHARE 0.7

typedef struct
{
  const RwWireframe *wires;
  int edge;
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

/* What a piece of an edge asks for. Both figures fall in proportion to its length. */
typedef struct
{
  double distance, angle;
} Need;

static void
add_need_of_curve (const Splitter *splitter, const double range[2], Need *need)
{
  const RwWireframe *wires = splitter->wires;
  RwVec3 tangents[2], ends[2];
  for (int i = 0; i < 2; i++)
    ends[i] = rw_brep_edge_at (wires->brep, splitter->edge, range[i], &tangents[i]);
  RwVec3 chord = rw_sub (ends[1], ends[0]);
  need->angle = MAX (rw_angle (chord, tangents[0]), rw_angle (chord, tangents[1])) / wires->angle;
  for (int i = 1; i <= splitter->n_samples; i++)
    {
      RwVec3 p = rw_brep_edge_at (wires->brep, splitter->edge,
                                  rw_range_at (range, i / (splitter->n_samples + 1.0)), NULL);
      need->distance = fmax (need->distance, sqrt (sag (ends[0], ends[1], p) / wires->distance));
    }
}

/* The face sees the piece as a straight line in its parameters. */
static void
add_need_of_face (const Splitter *splitter, RwEdgeUser user, const double range[2], Need *need)
{
  const RwWireframe *wires = splitter->wires;
  const RwBrepFace *face = rw_brep_face (wires->brep, user.face);
  if (face->kind == RW_SURFACE_PLANE)
    return;
  gboolean is_ruled = face->kind == RW_SURFACE_CYLINDER || face->kind == RW_SURFACE_CONE;
  RwUv uv[2];
  RwVec3 ends[2], normals[2];
  for (int i = 0; i < 2; i++)
    {
      uv[i] = rw_brep_use_at (wires->brep, face, rw_brep_use (face, user.use), range[i]);
      ends[i] = rw_parametric_surface_at (&face->surface, uv[i]).p;
      normals[i] = rw_brep_face_normal (face, uv[i]);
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
  const GArray *users = g_ptr_array_index (splitter->wires->faces, splitter->edge);
  double range[2] = { from, to };
  Need need = { 0 };
  add_need_of_curve (splitter, range, &need);
  for (guint i = 0; i < users->len; i++)
    add_need_of_face (splitter, g_array_index (users, RwEdgeUser, i), range, &need);
  return fmax (need.distance, fmin (need.angle, (to - from) / KINK));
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
split_edge (Splitter *splitter, int least, double *budget)
{
  const RwBrep *brep = splitter->wires->brep;
  int n_steps = rw_brep_edge_steps (brep, splitter->edge);
  g_autofree double *needs = g_new (double, n_steps);
  double total = 0;
  splitter->n_samples = 1;
  for (int i = 0; i < n_steps; i++)
    {
      needs[i] = count_pieces (splitter, (double) i / n_steps, (i + 1.0) / n_steps);
      total += needs[i];
    }
  gboolean is_even = rw_brep_edge (brep, splitter->edge)->curve.kind != RW_BREP_SPLINE_CURVE;
  total *= is_even ? MARGIN : 1.1;
  *budget -= total;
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
  return TRUE;
}

RwWireframe *
rw_wireframe_new (const RwBrep *brep, double distance, double angle)
{
  g_autoptr (RwWireframe) wires = g_new (RwWireframe, 1);
  *wires = (RwWireframe){ brep, distance, angle,
                          g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
                          g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref) };
  g_autoptr (GHashTable) last_between = rw_pair_table_new ();
  for (int i = 0; i < (int) brep->edges->len; i++)
    {
      const int *ends = rw_brep_edge (brep, i)->vertices;
      rw_pair_table_set (last_between, ends[0], ends[1], i);
      g_ptr_array_add (wires->shares, g_array_new (FALSE, TRUE, sizeof (double)));
      g_ptr_array_add (wires->faces, g_array_new (FALSE, FALSE, sizeof (RwEdgeUser)));
    }
  for (int face = 0; face < (int) brep->faces->len; face++)
    for (int use = 0; use < (int) rw_brep_face (brep, face)->uses->len; use++)
      g_array_append_vals (
          g_ptr_array_index (wires->faces, rw_brep_use (rw_brep_face (brep, face), use)->edge),
          &(RwEdgeUser){ face, use }, 1);

  double budget = RW_CAD_MAX_TRIANGLES / 8.0;
  for (int i = 0; i < (int) brep->edges->len; i++)
    {
      const RwBrepEdge *edge = rw_brep_edge (brep, i);
      Splitter splitter = { wires, i, .shares = g_ptr_array_index (wires->shares, i) };
      g_array_set_size (splitter.shares, 1);
      /* No two segments may have the same ends. */
      int least = edge->vertices[0] == edge->vertices[1] ? 3
                  : rw_pair_table_find (last_between, edge->vertices[0], edge->vertices[1]) != i
                      ? 2
                      : 1;
      if (!edge->collapsed && !split_edge (&splitter, least, &budget))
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
  if (g_array_index (shares, double, rank) == request.share)
    return FALSE;
  g_array_insert_val (shares, rank, request.share);
  return TRUE;
}
