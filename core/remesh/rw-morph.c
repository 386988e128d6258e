/* Moves the skin a long way. */

#include "core/remesh/rw-improve.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-refine.h"
#include "core/remesh/rw-reshape-private.h"
#include "core/remesh/rw-topology.h"

/* The longest step, in wanted sizes. */
#define STRIDE 0.4
/* Cells under this are seen to between the steps. */
#define STRAINED_QUALITY 0.4

enum
{
  MAX_ROUNDS = 120,
  /* Rounds in which the way left does not shrink, before giving up. */
  PATIENCE = 6
};

typedef struct
{
  int vertex;
  RwVec3 home;
} Trip;

typedef struct
{
  GArray *trips;         /* Trip */
  double longest, total; /* In wanted sizes. */
  int farthest;
} Journey;

static void
plan_journey (const RwComplex *complex, Journey *journey)
{
  g_array_set_size (journey->trips, 0);
  journey->longest = journey->total = 0;
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      const RwPlace *at = &complex->vertices[vertex].at;
      Trip trip = { .vertex = vertex };
      if (!at->astray || !rw_vertex_is_used (complex, vertex)
          || !rw_find_home (complex, vertex, &trip.home))
        continue;
      double length = rw_distance (at->xyz, trip.home) / at->size;
      if (length >= journey->longest)
        journey->farthest = vertex;
      journey->longest = MAX (journey->longest, length);
      journey->total += length;
      g_array_append_val (journey->trips, trip);
    }
}

static gboolean
advance (RwComplex *complex, const Trip *trip, double share)
{
  RwPlace to = complex->vertices[trip->vertex].at;
  to.astray = share < 1;
  to.xyz = to.astray ? rw_lerp (to.xyz, trip->home, share) : trip->home;
  return rw_move_vertex (complex, trip->vertex, to, (RwDemand){ 0.6, 0.12 });
}

/* An inner edge between two vertices of the skin ends up on the skin, or outside it. */
static void
split_chords (RwComplex *complex, int tet)
{
  for (int i = 0; i < 6 && !complex->simplices[tet].removed; i++)
    {
      int a = complex->simplices[tet].v[rw_simplex_edges[i][0]];
      int b = complex->simplices[tet].v[rw_simplex_edges[i][1]];
      if (rw_incidence (complex, a, 2)->count == 0 || rw_incidence (complex, b, 2)->count == 0
          || rw_edge_carrier (complex, a, b).dimension < 3)
        continue;
      int middle = rw_bisect_edge (complex, a, b, 0, (RwDemand){ 0.2, 0.05 });
      for (int round = 0; round < 3 && middle != RW_NONE; round++)
        rw_smooth_vertex (complex, middle, 2);
    }
}

static void
make_way (RwComplex *complex, int vertex)
{
  RwList near = { 0 };
  rw_list_neighbours (complex, vertex, &near);
  for (int i = 0; i < near.count; i++)
    rw_smooth_vertex (complex, near.items[i], 2);

  near.count = 0;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      if (complex->simplices[s].quality < rw_quality_bar (dimension) && near.count < RW_LIST_ROOM)
        rw_list_add (&near, s);
  for (int i = 0; i < near.count; i++)
    {
      int s = near.items[i];
      if (!complex->simplices[s].removed && !rw_mend_singly (complex, s)
          && complex->simplices[s].dimension == 3)
        split_chords (complex, s);
    }
}

/* All go the same share of their way, so that the skin stays smooth. */
static void
take_step (RwComplex *complex, const Journey *journey)
{
  double share = 1 / ceil (MAX (journey->longest / STRIDE, 1));
  g_autoptr (GArray) late = rw_indices_new ();
  for (int i = 0; i < (int) journey->trips->len; i++)
    if (!advance (complex, &g_array_index (journey->trips, Trip, i), share))
      g_array_append_val (late, i);
  RW_FOREACH_INDEX (late, i)
    {
      const Trip *trip = &g_array_index (journey->trips, Trip, i);
      if (!rw_vertex_is_used (complex, trip->vertex) || advance (complex, trip, share))
        continue;
      advance (complex, trip, share / 2);
      make_way (complex, trip->vertex);
    }
}

static gboolean
adapt (RwComplex *complex, const RwTask *task, GError **error)
{
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_vertex_quality (complex, vertex) < STRAINED_QUALITY
        && rw_vertex_is_new (complex, vertex))
      rw_smooth_vertex (complex, vertex, 1);
  rw_collapse_short_edges (complex);
  rw_tidy (complex, 0, complex->n_vertices);
  return rw_refine (complex, task, error);
}

gboolean
rw_morph (RwComplex *complex, const RwTask *task, GError **error)
{
  g_autoptr (GArray) trips = g_array_new (FALSE, FALSE, sizeof (Trip));
  Journey journey = { .trips = trips };
  double least = INFINITY;
  complex->morphing = TRUE;
  plan_journey (complex, &journey);
  for (int round = 0, idle = 0; round < MAX_ROUNDS && idle < PATIENCE && trips->len > 0; round++)
    {
      take_step (complex, &journey);
      if (!rw_task_step (task, 0.4, "Moving the skin", error)
          || (journey.longest > STRIDE && !adapt (complex, task, error)))
        return FALSE;
      plan_journey (complex, &journey);
      idle = journey.total < 0.97 * least ? 0 : idle + 1;
      least = idle == 0 ? journey.total : least;
    }
  complex->morphing = FALSE;
  return journey.longest < 1
         || rw_fail_at_vertex (complex, journey.farthest,
                               "The material has no room for the new surface", error);
}
