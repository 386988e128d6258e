#include "core/shapes/rw-chain.h"

#include "core/geom/rw-simplex.h"

/* Turns between steps, in radians. */
#define ARC_TURN 0.98     /* The most in a circle: seven sides, but not six. */
#define SPLINE_TURN 0.7   /* The most in a spline, */
#define MIDDLES_TURN 0.26 /* and where mid-side nodes show the tangents. */
#define FLAT_TURN 0.01

/* A true line or arc ends abruptly; a piece of a spline that fits one merely fades out. */
#define CONTRAST 30

enum
{
  ARC_POINTS = 5,   /* Four lie on a circle by mere symmetry. */
  SPLINE_STEPS = 4, /* Fewer turn the same way by chance. */
};

RwVec3
rw_chain_direction (const RwChain *chain, int step, int end)
{
  const RwChainStep *own = rw_chain_step (chain, step);
  RwVec3 next = rw_chain_point (chain, step + 1), chord = rw_sub (next, own->start);
  if (!own->curved)
    return rw_unit (chord);
  RwVec3 bulge = rw_reject (rw_sub (own->middle, own->start), rw_unit (chord));
  return rw_unit (rw_add_scaled (chord, bulge, end == 0 ? 4 : -4));
}

static double
step_length (const RwChain *chain, int step)
{
  return rw_distance (rw_chain_point (chain, step), rw_chain_point (chain, step + 1));
}

static gboolean
has_step (const RwChain *chain, int step)
{
  return chain->closed || (step >= 0 && step < chain->n_steps);
}

/* The change of direction at the start of @step, as long as its angle. */
static RwVec3
turn_at (const RwChain *chain, int step)
{
  if (!has_step (chain, step - 1) || !has_step (chain, step))
    return rw_vec3 (0, 0, 0);
  RwVec3 change =
      rw_sub (rw_chain_direction (chain, step, 0), rw_chain_direction (chain, step - 1, 1));
  return rw_scale (rw_unit (change), 2 * asin (MIN (rw_length (change) / 2, 1)));
}

static double
gap_to_run (const RwChain *chain, const RwRun *run, RwVec3 p)
{
  if (run->kind == RW_RUN_STRAIGHT)
    {
      RwVec3 start = rw_chain_point (chain, run->first);
      RwVec3 along = rw_unit (rw_sub (rw_chain_point (chain, run->first + run->count), start));
      return rw_length (rw_reject (rw_sub (p, start), along));
    }
  RwVec3 offset = rw_sub (p, run->circle.centre);
  return hypot (rw_length (rw_reject (offset, run->circle.axis)) - run->circle.radius,
                rw_dot (offset, run->circle.axis));
}

static gboolean
fit_circle (const RwChain *chain, RwRun *run)
{
  /* Three points far apart, also where the run closes. */
  RwVec3 a = rw_chain_point (chain, run->first);
  RwVec3 b = run->count > 1 ? rw_chain_point (chain, run->first + run->count / 2)
                            : rw_chain_step (chain, run->first)->middle;
  RwVec3 c = rw_chain_point (chain, run->first + run->count);
  if (rw_distance (a, c) < rw_distance (a, b))
    {
      b = run->count > 2 ? rw_chain_point (chain, run->first + run->count / 3) : b;
      c = run->count > 2 ? rw_chain_point (chain, run->first + 2 * run->count / 3)
                         : rw_chain_step (chain, run->first + 1)->middle;
    }
  RwVec3 centre = rw_triangle_circumcentre (a, b, c);
  run->circle =
      (RwCircle){ centre, rw_unit (rw_triangle_normal (a, b, c)), rw_distance (centre, a) };
  return rw_length (run->circle.axis) > 0.5 && run->circle.radius < 1e6 * rw_distance (a, b);
}

/* Fits the run's shape to its steps. Returns the worst gap, or INFINITY where it does not hold. */
static double
fit_run (const RwChain *chain, RwRun *run)
{
  gboolean straight = run->kind == RW_RUN_STRAIGHT;
  if (!straight && !fit_circle (chain, run))
    return INFINITY;
  double worst = 0, tolerance = 0;
  for (int i = run->first; i < run->first + run->count; i++)
    {
      const RwChainStep *step = rw_chain_step (chain, i);
      if ((straight && step->curved)
          || (i > run->first && rw_length (turn_at (chain, i)) > ARC_TURN))
        return INFINITY;
      worst = fmax (worst, gap_to_run (chain, run, rw_chain_point (chain, i + 1)));
      if (step->curved)
        worst = fmax (worst, gap_to_run (chain, run, step->middle));
      tolerance = fmax (tolerance, step->tolerance);
    }
  return worst <= 2 * tolerance ? worst : INFINITY;
}

/* The longest run of a kind from @first, of at most @room steps; at least 2, or none. */
static RwRun
longest_run (const RwChain *chain, RwRunKind kind, int first, int room)
{
  RwRun best = { .kind = kind, .first = first };
  for (int low = 1, high = room + 1; low + 1 < high;)
    {
      RwRun run = { .kind = kind, .first = first, .count = MIN (2 * low, (low + high) / 2) };
      if (isinf (fit_run (chain, &run)))
        high = run.count;
      else
        {
          low = run.count;
          best = run;
        }
    }
  return best;
}

static gboolean
fades_out (const RwChain *chain, RwRun *run)
{
  double near_miss = CONTRAST * fit_run (chain, run);
  int end = run->first + run->count;
  const int joints[] = { run->first, end }, outside[] = { run->first - 1, end },
            beyond[] = { run->first - 1, end + 1 };
  for (int i = 0; i < 2; i++)
    if (has_step (chain, outside[i]) && run->count + chain->closed < chain->n_steps
        && rw_length (turn_at (chain, joints[i])) < SPLINE_TURN
        && gap_to_run (chain, run, rw_chain_point (chain, beyond[i])) < near_miss)
      return TRUE;
  return FALSE;
}

/* Whether the step outside an arc's end, which is at the start of @joint, is its tangent. */
static gboolean
leaves_tangentially (const RwChain *chain, const RwRun *arc, int joint, int outside)
{
  if (!has_step (chain, outside))
    return FALSE;
  RwVec3 tangent = rw_unit (
      rw_cross (arc->circle.axis, rw_sub (rw_chain_point (chain, joint), arc->circle.centre)));
  return rw_distance (tangent, rw_chain_direction (chain, outside, outside < joint))
             * step_length (chain, outside)
         < 2 * rw_chain_step (chain, outside)->tolerance;
}

static gboolean
is_true_arc (const RwChain *chain, const RwRun *arc)
{
  int end = arc->first + arc->count, n_points = arc->count + 1;
  double steepest = 0, shortest = INFINITY, longest = 0;
  for (int i = arc->first; i < end; i++)
    {
      n_points += rw_chain_step (chain, i)->curved;
      steepest = fmax (steepest, i > arc->first ? rw_length (turn_at (chain, i)) : 0);
      shortest = fmin (shortest, step_length (chain, i));
      longest = fmax (longest, step_length (chain, i));
    }
  /* The sides and diagonals of a square lattice make octagons. */
  if (steepest > SPLINE_TURN && fabs (longest / shortest - G_SQRT2) < 0.01)
    return FALSE;
  /* Each tangent neighbour is as good as one more point. */
  return n_points + leaves_tangentially (chain, arc, arc->first, arc->first - 1)
             + leaves_tangentially (chain, arc, end, end)
         >= ARC_POINTS;
}

/* The line or arc that starts at @first; its count is 0 where there is none. */
static RwRun
exact_run (const RwChain *chain, int first, int room)
{
  RwRun line = longest_run (chain, RW_RUN_STRAIGHT, first, room),
        arc = longest_run (chain, RW_RUN_ARC, first, room);
  if (arc.count > line.count && is_true_arc (chain, &arc) && !fades_out (chain, &arc))
    return arc;
  if (line.count > 0 && fades_out (chain, &line))
    line.count = 0;
  return line;
}

static double
curvature_at (const RwChain *chain, int step)
{
  return rw_length (turn_at (chain, step))
         / (step_length (chain, step - 1) + step_length (chain, step));
}

/* Whether a spline from @first to @end must break at the start of @step. */
static gboolean
is_kink (const RwChain *chain, int step, int first, int end)
{
  double turn = rw_length (turn_at (chain, step)), nearby = 0;
  if (rw_chain_step (chain, step - 1)->curved || rw_chain_step (chain, step)->curved)
    return turn > MIDDLES_TURN;
  gboolean all_round = chain->closed && end - first == chain->n_steps;
  for (int other = step - 1; other <= step + 1; other += 2)
    if (all_round || (other > first && other < end))
      nearby = fmax (nearby, curvature_at (chain, other));
  return turn > SPLINE_TURN || (turn > 5 * FLAT_TURN && curvature_at (chain, step) > 4 * nearby);
}

/* Whether the turn at the start of @step is steep, or quite unlike the one before. */
static gboolean
is_rough (const RwChain *chain, int step, gboolean is_first)
{
  RwVec3 before = turn_at (chain, step - 1), here = turn_at (chain, step);
  if (rw_length (here) > SPLINE_TURN || is_first)
    return rw_length (here) > SPLINE_TURN;
  /* As curvatures, since steps may be graded. */
  RwVec3 expected =
      rw_scale (before, (step_length (chain, step - 1) + step_length (chain, step))
                            / (step_length (chain, step - 2) + step_length (chain, step - 1)));
  return rw_distance (here, expected)
         > MAX (3 * FLAT_TURN, 0.8 * MAX (rw_length (here), rw_length (expected)));
}

/* A border that follows mesh edges turns at random. */
static gboolean
is_zigzag (const RwChain *chain, int first, int end)
{
  int n_rough = 0;
  for (int step = first + 1; step < end; step++)
    n_rough += is_rough (chain, step, step == first + 1);
  return 4 * n_rough > end - first - 1;
}

static void
add_stretch (const RwChain *chain, int first, int end, gboolean zigzag, GArray *runs)
{
  gboolean curved = FALSE;
  for (int i = first; i < end; i++)
    curved |= rw_chain_step (chain, i)->curved;
  if (curved || (!zigzag && end - first >= SPLINE_STEPS && !is_zigzag (chain, first, end)))
    g_array_append_vals (
        runs, &(RwRun){ .kind = RW_RUN_SPLINE, .first = first, .count = end - first }, 1);
  else
    for (int i = first; i < end; i++)
      g_array_append_vals (runs, &(RwRun){ .kind = RW_RUN_STRAIGHT, .first = i, .count = 1 }, 1);
}

/* Covers steps that are in no line or arc. */
static void
add_free_steps (const RwChain *chain, int first, int end, GArray *runs)
{
  gboolean zigzag = is_zigzag (chain, first, end);
  for (int start = first, step = first + 1; step <= end; step++)
    if (step == end || is_kink (chain, step, first, end))
      {
        add_stretch (chain, start, step, zigzag, runs);
        start = step;
      }
}

/* Where to open a loop: at the end of an exact run if it has any, else at its sharpest turn. */
static int
find_opening (const RwChain *chain)
{
  int sharpest = 0;
  for (int step = 0; step < chain->n_steps; step++)
    {
      RwRun run = exact_run (chain, step, chain->n_steps);
      if (run.count > 0)
        return rw_chain_wrap (chain, step + run.count);
      if (curvature_at (chain, step) > curvature_at (chain, sharpest))
        sharpest = step;
    }
  return sharpest;
}

RwChainStep
rw_chain_step_between (RwRounding rounding, RwVec3 from, RwVec3 middle, RwVec3 to)
{
  return (RwChainStep){ .start = from,
                        .curved = rw_rounding_is_off_chord (rounding, from, to, middle),
                        .middle = middle,
                        .tolerance =
                            rw_rounding_tolerance (rounding, from, rw_distance (from, to)) };
}

GArray *
rw_chain_split (const RwChain *chain)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (RwRun));
  int first = chain->closed ? find_opening (chain) : 0, end = first + chain->n_steps, loose = first;
  for (int step = first; step < end;)
    {
      RwRun run = exact_run (chain, step, end - step);
      if (run.count == 0)
        {
          step++;
          continue;
        }
      add_free_steps (chain, loose, step, runs);
      g_array_append_val (runs, run);
      loose = step += run.count;
    }
  add_free_steps (chain, loose, end, runs);

  RwRun *only = &g_array_index (runs, RwRun, 0);
  if (chain->closed && runs->len == 1)
    only->closed = only->kind == RW_RUN_ARC ? rw_length (turn_at (chain, first)) <= ARC_TURN
                                            : !is_kink (chain, first, first, end);
  return runs;
}
