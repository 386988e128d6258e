#include "core/cad/rw-quadtree.h"

#include "core/geom/rw-simplex.h"

#define MAX_SAMPLES 48    /* Steps along each side of a cell. */
#define MAX_SWERVE G_PI_4 /* Of a parameter line within a cell, even where the surface is flat. */
#define FINEST 0.25       /* Of a step of the root's grid. What is left is for the triangles. */
#define FILL 0.96         /* The share of the tolerance that the root's grid aims at. */

/* How a cell bends, in units of the tolerance. */
typedef struct
{
  int n_steps[2];
  double needs[2][MAX_SAMPLES]; /* The cells that each step in u and in v asks for. */
  double totals[2], lengths[2], swerves[2];
  double twist;
} Survey;

typedef struct
{
  const RwWireframe *wires;
  const RwBrepFace *face;
  int counts[2];
  double *lines[2]; /* The root's grid, as shares of the domain. */
  RwJet *jets;
  RwVec3 *normals;
  GArray *leaves;
} Builder;

/* In steps of the root's grid. */
typedef struct
{
  double low[2], high[2];
} Cell;

static void
sample_cell (Builder *builder, RwBox box, const int n[2])
{
  for (int i = 0, k = 0; i <= n[0]; i++)
    for (int j = 0; j <= n[1]; j++, k++)
      {
        RwUv uv = rw_vec3 (box.low.x + (box.high.x - box.low.x) * i / n[0],
                           box.low.y + (box.high.y - box.low.y) * j / n[1], 0);
        builder->jets[k] = rw_brep_face_at (builder->face, uv);
        builder->normals[k] = rw_jet_normal (&builder->jets[k]);
      }
}

static double
need_of_step (const Builder *builder, int from, int to)
{
  const RwJet *jets = builder->jets;
  const RwVec3 *normals = builder->normals;
  /* A normal that turns over has passed a pole, outside the face. */
  if (rw_dot (normals[from], normals[to]) < -0.9)
    return 0;
  RwVec3 step = rw_sub (jets[to].p, jets[from].p);
  double turn = rw_angle (normals[from], normals[to]);
  double bend = fabs (rw_dot (rw_sub (normals[to], normals[from]), step));
  double chord_to_arc = turn > 1e-3 ? turn / (2 * sin (turn / 2)) : 1;
  double by_distance = sqrt (bend / (8 * builder->wires->distance)) * chord_to_arc;
  double by_angle =
      rw_normal_change (normals[from], normals[to], step, TRUE) / (2 * builder->wires->angle);
  return fmax (by_distance, by_angle);
}

/* It looks into every knot span, so that no bump is missed. */
static void
survey_cell (Builder *builder, RwBox box, int least_steps, Survey *survey)
{
  int *n = survey->n_steps;
  for (int axis = 0; axis < 2; axis++)
    {
      int spans =
          rw_parametric_surface_spans (&builder->face->surface, axis, rw_component (box.low, axis),
                                       rw_component (box.high, axis));
      n[axis] = CLAMP (2 * spans, least_steps, MAX_SAMPLES);
    }
  sample_cell (builder, box, n);

  int strides[2] = { n[1] + 1, 1 };
  survey->twist = 0;
  for (int axis = 0; axis < 2; axis++)
    {
      survey->totals[axis] = survey->lengths[axis] = survey->swerves[axis] = 0;
      for (int step = 0; step < n[axis]; step++)
        {
          double need = 0, length = 0, swerve = 0;
          for (int line = 0; line <= n[!axis]; line++)
            {
              int from = step * strides[axis] + line * strides[!axis], to = from + strides[axis];
              need = fmax (need, need_of_step (builder, from, to));
              swerve = fmax (swerve, rw_angle (builder->jets[from].along[axis],
                                               builder->jets[to].along[axis]));
              length = fmax (length, rw_distance (builder->jets[from].p, builder->jets[to].p));
            }
          survey->needs[axis][step] = need = fmax (need, swerve / MAX_SWERVE);
          survey->swerves[axis] += swerve;
          survey->totals[axis] += need;
          survey->lengths[axis] += length;
        }
    }
  for (int i = 0; i < n[0]; i++)
    for (int k = i * strides[0]; k < i * strides[0] + n[1]; k++)
      {
        const int corners[4] = { k, k + 1, k + strides[0] + 1, k + strides[0] };
        RwVec3 warp = { 0 }, normal = { 0 };
        for (int c = 0; c < 4; c++)
          {
            warp = rw_add_scaled (warp, builder->jets[corners[c]].p, c % 2 == 0 ? 1 : -1);
            normal = rw_add (normal, builder->normals[corners[c]]);
          }
        survey->twist += fabs (rw_dot (warp, normal)) / (16 * builder->wires->distance);
      }
}

/* The grid with the fewest cells whose diagonals are within the tolerance. */
static gboolean
choose_counts (const Survey *survey, int counts[2])
{
  double best = RW_CAD_MAX_TRIANGLES / 2.0, u = survey->totals[0];
  gboolean found = FALSE;
  for (int rows = 1; rows < best; rows += 1 + rows / 50)
    {
      double room = FILL - pow (survey->totals[1] / rows, 2), twist = survey->twist / rows;
      if (room <= 0)
        continue;
      double columns =
          fmax (ceil ((twist + sqrt (twist * twist + 4 * room * u * u)) / (2 * room)), 1);
      if (columns * rows < best)
        {
          best = columns * rows;
          counts[0] = (int) columns;
          counts[1] = rows;
          found = TRUE;
        }
    }
  return found;
}

static RwUv
place_in_grid (const Builder *builder, const double steps[2])
{
  double uv[2];
  for (int axis = 0; axis < 2; axis++)
    {
      int line = MIN ((int) steps[axis], builder->counts[axis] - 1);
      double range[2] = { rw_component (builder->face->domain.low, axis),
                          rw_component (builder->face->domain.high, axis) };
      uv[axis] = rw_range_at (range, rw_range_at (builder->lines[axis] + line, steps[axis] - line));
    }
  return rw_vec3 (uv[0], uv[1], 0);
}

static void
divide (Builder *builder, Cell cell)
{
  RwBox box = { place_in_grid (builder, cell.low), place_in_grid (builder, cell.high) };
  Survey survey;
  survey_cell (builder, box, 2, &survey);
  double widths[2] = { cell.high[0] - cell.low[0], cell.high[1] - cell.low[1] };
  double error = pow (survey.totals[0], 2) + pow (survey.totals[1], 2) + survey.twist;

  int axis = survey.totals[1] > survey.totals[0];
  if (survey.twist > error / 2 || (widths[axis] <= 1 && widths[!axis] > 1))
    axis = widths[1] > widths[0];
  /* The corners of a thin, curved cell must be in line with those of the cells beside it. */
  for (int k = 0; k < 2 && error <= 1; k++)
    if (widths[k] > 1
        && survey.lengths[k] * survey.swerves[k] / 8
               > survey.lengths[!k] * builder->wires->angle / 2)
      {
        axis = k;
        error = INFINITY;
      }
  /* Halving a step of the grid for a slight excess costs more than mending its triangles. */
  if (!(error > (widths[axis] > 1 ? 1 : 1.5)) || widths[axis] <= FINEST)
    {
      g_array_append_val (builder->leaves, box);
      return;
    }
  Cell first = cell, second = cell;
  first.high[axis] = second.low[axis] =
      cell.low[axis] + (widths[axis] > 1 ? floor (widths[axis] / 2) : widths[axis] / 2);
  divide (builder, first);
  divide (builder, second);
}

/* The grid's lines go through the points of an edge that runs along the face, if it has enough. */
static double *
place_lines (Builder *builder, const Survey *survey, int axis)
{
  const RwBrepFace *face = builder->face;
  int guide = RW_NONE, most = (int) (0.8 * builder->counts[axis]);
  gboolean guide_falls = FALSE, falls;
  for (guint i = 0; i < face->uses->len && builder->counts[!axis] > 1; i++)
    {
      const RwBrepUse *use = rw_brep_use (face, i);
      int count = rw_wireframe_count (builder->wires, use->edge) - 1;
      if (count > most && rw_brep_use_axis (builder->wires->brep, face, use, &falls) == axis)
        {
          builder->counts[axis] = most = count;
          guide = use->edge;
          guide_falls = falls;
        }
    }
  int n = builder->counts[axis];
  double *lines = g_new (double, n + 1);
  if (guide == RW_NONE)
    rw_share_out (survey->needs[axis], survey->n_steps[axis], n, lines);
  for (int i = 0; i <= n && guide != RW_NONE; i++)
    lines[i] = guide_falls ? 1 - rw_wireframe_share (builder->wires, guide, n - i)
                           : rw_wireframe_share (builder->wires, guide, i);
  return lines;
}

gboolean
rw_quadtree_build (RwQuadtree *tree, const RwWireframe *wires, const RwBrepFace *face)
{
  *tree = (RwQuadtree){ g_array_new (FALSE, FALSE, sizeof (RwBox)), rw_vec3 (1, 1, 0) };
  if (face->kind == RW_SURFACE_PLANE)
    return TRUE;

  gsize n_samples = (gsize) (MAX_SAMPLES + 1) * (MAX_SAMPLES + 1);
  g_autofree RwJet *jets = g_new (RwJet, n_samples);
  g_autofree RwVec3 *normals = g_new (RwVec3, n_samples);
  Builder builder = { wires, face, .jets = jets, .normals = normals, .leaves = tree->leaves };
  Survey survey;
  survey_cell (&builder, face->domain, 8, &survey);
  if (!choose_counts (&survey, builder.counts))
    return FALSE;

  double density[2];
  g_autofree double *columns = builder.lines[0] = place_lines (&builder, &survey, 0);
  g_autofree double *rows = builder.lines[1] = place_lines (&builder, &survey, 1);
  for (int axis = 0; axis < 2; axis++)
    {
      double by_length = survey.lengths[axis] / MAX (survey.lengths[0], survey.lengths[1]) / 4;
      density[axis] =
          (builder.counts[axis] > 1 ? builder.counts[axis] : fmax (survey.totals[axis], by_length))
          / rw_component (rw_sub (face->domain.high, face->domain.low), axis);
    }
  tree->density = rw_vec3 (density[0], density[1], 0);
  divide (&builder, (Cell){ .high = { builder.counts[0], builder.counts[1] } });
  return TRUE;
}

void
rw_quadtree_clear (RwQuadtree *tree)
{
  g_clear_pointer (&tree->leaves, g_array_unref);
}
