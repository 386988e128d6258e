#include "core/mesher/rw-web-local.h"

/* Cosines between normals. A change that turns no triangle by more than the first is harmless. One
 * may make a bend as sharp as the second; or the third, to be rid of something tiny. */
#define SLIGHT_TURN 0.96
#define FAIR_BEND 0.45
#define FORCED_BEND (-0.3)
#define SHARPEST_CREASE (-0.9)

/* In sizes. */
#define TINY_EDGE 0.3
#define SPECK 0.02
#define HARMLESS_GAP 0.04

enum
{
  MAX_FLIP_DEPTH = 40,
  MAX_FLIP_SWEEPS = 30
};

/* The least cosines between neighbours: across plain edges, and across links. */
typedef struct
{
  double bend, crease;
} Folds;

static const Folds flat = { 1, 1 };

static gboolean
is_zero (RwVec3 v)
{
  return rw_dot (v, v) == 0;
}

static void
add_fold (Folds *folds, double cosine, gboolean linked)
{
  double *least = linked ? &folds->crease : &folds->bend;
  *least = MIN (*least, cosine);
}

static void
add_folds_of (Folds *folds, const RwWeb *web, int t)
{
  RwVec3 normal = rw_web_normal (web, t);
  for (int i = 0; i < 3 && !is_zero (normal); i++)
    {
      int a = web->triangles[t].v[i], b = web->triangles[t].v[(i + 1) % 3];
      RwWings wings = rw_web_wings (web, a, b);
      for (int j = 0; j < wings.count; j++)
        {
          int other = wings.triangles[j];
          RwVec3 theirs = other != t ? rw_web_normal (web, other) : rw_vec3 (0, 0, 0);
          if (!is_zero (theirs))
            add_fold (folds, rw_dot (normal, theirs) * (rw_web_after (web, other, b) == a ? 1 : -1),
                      rw_web_find_link (web, a, b) != NULL);
        }
    }
}

static Folds
folds_around (const RwWeb *web, int vertex)
{
  Folds folds = flat;
  RW_FOREACH_IN_STAR (web, vertex, t)
  add_folds_of (&folds, web, t);
  return folds;
}

static gboolean
is_bearable (Folds after, Folds before, double bend)
{
  return after.bend >= MIN (before.bend, bend) - 1e-9
         && after.crease >= MIN (before.crease, SHARPEST_CREASE) - 1e-9;
}

/* What moving a vertex does to the triangles round it that do not have @vanishing. */
typedef struct
{
  double quality_before, quality_after;
  double turn; /* The least cosine between a normal before and after. */
} Effect;

static Effect
find_effect (const RwWeb *web, int vertex, RwVec3 to, int vanishing)
{
  Effect effect = { 1, 1, 1 };
  RwVec3 from = rw_web_point (web, vertex);
  RW_FOREACH_IN_STAR (web, vertex, t)
  {
    int next = rw_web_after (web, t, vertex), last = rw_web_apex (web, t, vertex, next);
    RwVec3 a = rw_web_point (web, next), b = rw_web_point (web, last);
    double before = rw_triangle_quality (from, a, b);
    effect.quality_before = MIN (effect.quality_before, before);
    if (next == vanishing || last == vanishing)
      continue;
    double after = rw_triangle_quality (to, a, b);
    RwVec3 old = rw_triangle_normal (from, a, b), fresh = rw_triangle_normal (to, a, b);
    double turn = MIN (before, after) > 1e-8
                      ? rw_dot (old, fresh) / sqrt (rw_dot (old, old) * rw_dot (fresh, fresh))
                      : 0;
    effect.quality_after = MIN (effect.quality_after, after);
    effect.turn = MIN (effect.turn, turn);
  }
  return effect;
}

/* @joins are the folds that the change makes besides. */
static gboolean
may_move (RwWeb *web, int vertex, RwVec3 to, int vanishing, RwDemand demand, Folds joins,
          double bend)
{
  Effect effect = find_effect (web, vertex, to, vanishing);
  if (effect.quality_after < rw_demand_quality (demand, effect.quality_before)
      || effect.quality_after < 1e-7)
    return FALSE;
  /* A triangle may turn over only to undo a fold. */
  if (effect.turn < -0.5 && is_bearable (folds_around (web, vertex), flat, FORCED_BEND))
    return FALSE;
  if (effect.turn > SLIGHT_TURN && is_bearable (joins, flat, SLIGHT_TURN))
    return TRUE;

  RwVec3 home = rw_web_point (web, vertex);
  web->vertices[vertex].xyz = to;
  Folds after = folds_around (web, vertex);
  web->vertices[vertex].xyz = home;
  add_fold (&after, joins.bend, FALSE);
  add_fold (&after, joins.crease, TRUE);
  return is_bearable (after, flat, bend)
         || (effect.turn >= -0.5 && is_bearable (after, folds_around (web, vertex), bend));
}

static RwFoot
find_foot (const RwRemesher *remesher, int index, RwVec3 p)
{
  const RwWebVertex *vertex = &remesher->web->vertices[index];
  RwFoot foot = { .at = p, .size = vertex->size, .hint = vertex->hint };
  if (vertex->n_links > 0)
    {
      foot.at = rw_reference_on_edge (remesher->reference, vertex->links[0].curve, p, NULL);
      return foot;
    }
  int face = remesher->web->triangles[vertex->star[0]].face;
  if (rw_reference_plane (remesher->reference, face) == NULL)
    foot.normal = rw_web_vertex_normal (remesher->web, index);
  return rw_reference_on_face (remesher->reference, face, foot);
}

gboolean
rw_web_move (const RwRemesher *remesher, int vertex_index, RwVec3 p, RwDemand demand)
{
  RwWeb *web = remesher->web;
  RwWebVertex *vertex = &web->vertices[vertex_index];
  RwFoot foot = find_foot (remesher, vertex_index, p);
  if (!may_move (web, vertex_index, foot.at, RW_NONE, demand, flat, FAIR_BEND))
    return FALSE;
  if (rw_distance (foot.at, vertex->xyz) > 0.2 * vertex->size)
    vertex->size = rw_size_map_at (remesher->sizes, foot.at);
  vertex->xyz = foot.at;
  vertex->hint = foot.hint;
  vertex->astray = FALSE;
  RW_FOREACH_IN_STAR (web, vertex_index, t)
  web->triangles[t].settled = FALSE;
  return TRUE;
}

int
rw_web_bisect (const RwRemesher *remesher, int a, int b)
{
  RwWeb *web = remesher->web;
  RwVec3 p = rw_lerp (rw_web_point (web, a), rw_web_point (web, b), 0.5);
  int middle = rw_web_split (web, a, b, p);
  RwWebVertex *vertex = &web->vertices[middle];
  vertex->size = rw_size_map_at (remesher->sizes, p);
  vertex->hint = web->vertices[web->vertices[a].n_links > 0 ? b : a].hint;
  if (vertex->n_links == 0
      && rw_reference_plane (remesher->reference, web->triangles[vertex->star[0]].face) != NULL)
    return middle;
  vertex->astray = TRUE;
  rw_web_move (remesher, middle, p, RW_DEMAND_VALID);
  return middle;
}

static gboolean
may_leave (const RwWeb *web, int from, int to)
{
  const RwWebVertex *vertex = &web->vertices[from];
  if (vertex->locked)
    return FALSE;
  if (vertex->corner != RW_NONE)
    return vertex->corner != from && vertex->corner == web->vertices[to].corner;
  return vertex->n_links == 0 || rw_web_find_link (web, from, to) != NULL;
}

static gboolean
is_apex (const RwWeb *web, const RwWings *wings, int vertex)
{
  for (int i = 0; i < wings->count; i++)
    if (rw_web_has (web, wings->triangles[i], vertex))
      return TRUE;
  return FALSE;
}

/* The link condition: the two have no neighbours in common but those opposite their edge. */
static gboolean
keeps_topology (const RwWeb *web, int from, int to, const RwWings *wings)
{
  RW_FOREACH_IN_STAR (web, from, t)
  {
    if (rw_web_has (web, t, to))
      continue;
    int next = rw_web_after (web, t, from), last = rw_web_apex (web, t, from, next);
    gboolean shared[2];
    for (int i = 0; i < 2; i++)
      {
        shared[i] = rw_web_across (web, to, i ? next : last, RW_NONE) != RW_NONE;
        if (shared[i] && !is_apex (web, wings, i ? next : last))
          return FALSE;
      }
    if (shared[0] && shared[1])
      RW_FOREACH_IN_STAR (web, to, twin)
    if (rw_web_has (web, twin, next) && rw_web_has (web, twin, last))
      return FALSE;
  }
  return TRUE;
}

/* The folds between the triangles on either side of those that vanish. FALSE where two curves would
 * become one. */
static gboolean
find_joins (const RwWeb *web, int from, int to, const RwWings *wings, Folds *joins)
{
  for (int i = 0; i < wings->count; i++)
    {
      int t = wings->triangles[i], apex = rw_web_apex (web, t, from, to);
      int n_links =
          (rw_web_find_link (web, from, apex) != NULL) + (rw_web_find_link (web, to, apex) != NULL);
      if (n_links == 2)
        return FALSE;
      int moved = rw_web_across (web, from, apex, t), still = rw_web_across (web, to, apex, t);
      if (moved == RW_NONE || still == RW_NONE)
        continue;
      RwVec3 normal = rw_triangle_normal (rw_web_point (web, to), rw_web_point (web, apex),
                                          rw_web_point (web, rw_web_apex (web, moved, from, apex)));
      double turn = rw_web_after (web, still, apex) == to ? 1 : -1;
      add_fold (joins, turn * rw_dot (rw_unit (normal), rw_web_normal (web, still)), n_links > 0);
    }
  return TRUE;
}

static gboolean
keeps_lengths (const RwWeb *web, int from, int to, double longest)
{
  double before = longest, after = 0;
  RW_FOREACH_IN_STAR (web, from, t)
  {
    int other = rw_web_after (web, t, from);
    double old = rw_web_span (web, from, other), fresh = rw_web_span (web, to, other);
    /* An edge that is to be split anyway may grow. */
    before = MAX (before, old > 2 * longest ? 2 * old : old);
    after = MAX (after, fresh);
  }
  return after <= before;
}

gboolean
rw_web_collapse (const RwRemesher *remesher, int from, int to, RwDemand demand, double longest)
{
  RwWeb *web = remesher->web;
  if (!may_leave (web, from, to))
    return FALSE;
  RwWings wings = rw_web_wings (web, from, to);
  gboolean forced = web->vertices[from].surplus || web->vertices[from].corner != RW_NONE
                    || rw_web_span (web, from, to) < TINY_EDGE;
  /* Round singular points, facets are knotted on a scale that no element will see. */
  gboolean is_speck = rw_web_span (web, from, to) < SPECK;
  Folds joins = flat;
  if (wings.count == 0 || wings.count == web->vertices[from].n_star
      || !(forced || keeps_lengths (web, from, to, longest))
      || !find_joins (web, from, to, &wings, &joins)
      || !(may_move (web, from, rw_web_point (web, to), to, demand, joins,
                     forced ? FORCED_BEND : FAIR_BEND)
           || is_speck)
      || !keeps_topology (web, from, to, &wings))
    return FALSE;
  rw_web_merge (web, from, to);
  return TRUE;
}

gboolean
rw_web_pinch (const RwRemesher *remesher, int from, int to)
{
  RwWeb *web = remesher->web;
  RwWebVertex *vertex = &web->vertices[from];
  if (vertex->locked || vertex->n_links == 0 || rw_web_span (web, from, to) >= remesher->pinch
      || (web->vertices[to].n_links == 0 && !rw_web_is_fixed (web, to))
      || rw_web_spans_wall (web, from, to, FALSE))
    return FALSE;
  for (int i = 0; i < vertex->n_links; i++)
    if (rw_reference_is_held (remesher->reference, vertex->links[i].curve))
      return FALSE;
  RwWings wings = rw_web_wings (web, from, to);
  Folds joins = flat;
  if (wings.count != 2 || !find_joins (web, from, to, &wings, &joins)
      || !may_move (web, from, rw_web_point (web, to), to, (RwDemand){ 1.2, 1 }, joins, FORCED_BEND)
      || !keeps_topology (web, from, to, &wings))
    return FALSE;
  rw_web_merge (web, from, to);
  web->vertices[to].corner = to;
  return TRUE;
}

/* The sine of the least angle, over that of a regular triangle. In a plane, flips that raise it end
 * in Delaunay's triangles. */
static double
shape_of (RwVec3 normal, double first2, double second2, double third2)
{
  double product = first2 * second2 * third2, least = MIN (first2, MIN (second2, third2));
  return product > 0 ? sqrt (rw_dot (normal, normal) * least / (0.75 * product)) : 0;
}

/* The triangles a, b, c and b, a, d. */
typedef struct
{
  int first, second;
  int a, b, c, d;
} Quad;

static double
gap_at (const RwRemesher *remesher, Quad quad, RwVec3 p, RwVec3 normal)
{
  const RwWebVertex *vertices = remesher->web->vertices;
  RwFoot foot = { p, normal, vertices[quad.a].size,
                  vertices[vertices[quad.a].n_links > 0 ? quad.b : quad.a].hint };
  int face = remesher->web->triangles[quad.first].face;
  return rw_distance (p, rw_reference_on_face (remesher->reference, face, foot).at);
}

/* What the new diagonal gains in closeness to the reference, where the two diagonals cross. */
static double
closeness_gain (const RwRemesher *remesher, Quad quad, double shape_gain)
{
  const RwWeb *web = remesher->web;
  RwVec3 a = rw_web_point (web, quad.a), c = rw_web_point (web, quad.c),
         old = rw_sub (rw_web_point (web, quad.b), a),
         fresh = rw_sub (rw_web_point (web, quad.d), c), normal = rw_cross (fresh, old);
  double squared = rw_dot (normal, normal), size = web->vertices[quad.a].size;
  if (squared == 0)
    return 0;
  double s = rw_dot (rw_cross (fresh, rw_sub (c, a)), normal) / squared,
         t = rw_dot (rw_cross (old, rw_sub (c, a)), normal) / squared;
  RwVec3 on_old = rw_add_scaled (a, old, CLAMP (s, 0, 1)),
         on_fresh = rw_add_scaled (c, fresh, CLAMP (t, 0, 1));
  double apart = fabs (rw_dot (rw_sub (c, a), normal)) / sqrt (squared);
  if (apart < HARMLESS_GAP * size || 2 * apart / size < fabs (shape_gain))
    return 0;
  normal = rw_unit (rw_add (rw_web_area (web, quad.first), rw_web_area (web, quad.second)));
  return 2 * (gap_at (remesher, quad, on_old, normal) - gap_at (remesher, quad, on_fresh, normal))
         / size;
}

static void
turn_diagonal (RwWeb *web, Quad quad)
{
  rw_web_replace_corner (web, quad.first, quad.b, quad.d);
  rw_web_replace_corner (web, quad.second, quad.a, quad.c);
}

static Folds
folds_of_quad (const RwWeb *web, Quad quad)
{
  Folds folds = flat;
  add_folds_of (&folds, web, quad.first);
  add_folds_of (&folds, web, quad.second);
  return folds;
}

static gboolean
flip_unless_folding (RwWeb *web, Quad quad)
{
  Folds before = folds_of_quad (web, quad);
  turn_diagonal (web, quad);
  if (is_bearable (folds_of_quad (web, quad), before, FAIR_BEND))
    return TRUE;
  rw_web_replace_corner (web, quad.first, quad.d, quad.b);
  rw_web_replace_corner (web, quad.second, quad.c, quad.a);
  web->triangles[quad.second].settled = TRUE;
  return FALSE;
}

static gboolean
flip (const RwRemesher *remesher, Quad quad)
{
  RwWeb *web = remesher->web;
  RwVec3 a = rw_web_point (web, quad.a), b = rw_web_point (web, quad.b),
         c = rw_web_point (web, quad.c), d = rw_web_point (web, quad.d);
  const RwVec3 normals[] = { rw_triangle_normal (a, b, c), rw_triangle_normal (b, a, d),
                             rw_triangle_normal (a, d, c), rw_triangle_normal (b, c, d) };
  if (rw_dot (normals[2], normals[3]) <= 0)
    return FALSE;
  double ab = rw_distance2 (a, b), cd = rw_distance2 (c, d), ac = rw_distance2 (a, c),
         ad = rw_distance2 (a, d), bc = rw_distance2 (b, c), bd = rw_distance2 (b, d);
  double before = fmin (shape_of (normals[0], ab, ac, bc), shape_of (normals[1], ab, ad, bd)),
         after = fmin (shape_of (normals[2], cd, ac, ad), shape_of (normals[3], cd, bc, bd));
  double gain = after - 1.001 * before;
  if (after < 1e-7 || (gain < 0 && after < 0.45)
      || gain + closeness_gain (remesher, quad, gain) <= 0
      || rw_web_across (web, quad.c, quad.d, RW_NONE) != RW_NONE)
    return FALSE;

  for (int i = 0; i < 4; i++)
    if (rw_dot (rw_unit (normals[i]), rw_unit (normals[(i + 1) % 4])) < SLIGHT_TURN)
      return flip_unless_folding (web, quad);
  turn_diagonal (web, quad);
  return TRUE;
}

/* The side of @t from @a on. Returns the other triangle if it was flipped, else RW_NONE. */
static int
flip_side (const RwRemesher *remesher, int t, int a)
{
  const RwWeb *web = remesher->web;
  int b = rw_web_after (web, t, a);
  int other = rw_web_find_link (web, a, b) != NULL ? RW_NONE : rw_web_across (web, a, b, t);
  if (other == RW_NONE)
    return RW_NONE;
  Quad quad = { t, other, a, b, rw_web_apex (web, t, a, b), rw_web_apex (web, other, a, b) };
  return quad.c != quad.d && flip (remesher, quad) ? other : RW_NONE;
}

static void
settle (const RwRemesher *remesher, int t, int depth)
{
  RwWebTriangle *triangle = &remesher->web->triangles[t];
  for (int i = 0; i < 3; i++)
    {
      int other = flip_side (remesher, t, triangle->v[i]);
      if (other == RW_NONE)
        continue;
      if (depth > 0)
        {
          settle (remesher, t, depth / 2);
          settle (remesher, other, depth / 2);
        }
      return;
    }
  triangle->settled = TRUE;
}

void
rw_web_flip_all (const RwRemesher *remesher)
{
  for (int sweep = 0, busy = TRUE; sweep < MAX_FLIP_SWEEPS && busy; sweep++)
    {
      busy = FALSE;
      RW_FOREACH_TRIANGLE (remesher->web, t)
      if (!remesher->web->triangles[t].settled)
        {
          settle (remesher, t, MAX_FLIP_DEPTH);
          busy = TRUE;
        }
    }
}

void
rw_web_flip_around (const RwRemesher *remesher, int vertex)
{
  const RwWeb *web = remesher->web;
  for (int i = 0, flips = 0; i < web->vertices[vertex].n_star && flips < MAX_FLIP_DEPTH; i++)
    {
      int t = web->vertices[vertex].star[i];
      while (flips < MAX_FLIP_DEPTH
             && flip_side (remesher, t, rw_web_after (web, t, vertex)) != RW_NONE)
        flips++;
    }
}
