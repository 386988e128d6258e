#include "core/remesh/rw-engine.h"

#include "core/remesh/rw-classify.h"
#include "core/remesh/rw-emit.h"
#include "core/remesh/rw-improve.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-refine.h"
#include "core/remesh/rw-reshape.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"
#include "core/remesh/rw-wedge.h"

#include <gio/gio.h>

/* A result with a cell under this is refused, unless the model had worse there. */
#define LEAST_QUALITY 0.001

typedef struct
{
  double width;    /* Of the zone, in longest edges. */
  double fineness; /* Of the tool's sizes. */
} Attempt;

static const Attempt attempts[] = { { 1.2, 1 }, { 2.2, 0.85 }, { 2.9, 0.65 } };

typedef struct
{
  int n_new, n_poor, n_astray;
  int n_in_knives; /* Of the poor ones. */
  double worst;    /* Of the new bodies, in quality bars. */
  double worst_quality, worst_replaced;
  RwVec3 worst_place;
} Verdict;

static gboolean
is_closed (const RwComplex *complex, int s)
{
  const RwSimplex *simplex = &complex->simplices[s];
  if (!simplex->body)
    return rw_find_holder (complex, 3, simplex->v, simplex->dimension + 1, RW_NONE) != RW_NONE
           || simplex->dimension == 1;
  for (int corner = 0; corner <= simplex->dimension; corner++)
    {
      int facet[3], n = simplex->dimension;
      rw_simplex_facet (simplex, corner, facet);
      if (rw_find_simplex (complex, facet, n) != RW_NONE
          || rw_find_holder (complex, n, facet, n, s) != RW_NONE)
        continue;
      for (int i = 0; i < n; i++)
        if (!complex->vertices[facet[i]].frozen)
          return FALSE;
    }
  return TRUE;
}

static gboolean
judge (const RwComplex *complex, Verdict *verdict, GError **error)
{
  *verdict = (Verdict){ .worst = INFINITY, .worst_quality = 1, .worst_replaced = 1 };
  for (int s = 0; s < complex->n_simplices; s++)
    {
      const RwSimplex *simplex = &complex->simplices[s];
      if (simplex->removed || !rw_simplex_is_new (complex, s))
        continue;
      RwVec3 p = rw_simplex_centre (complex, simplex);
      if (!(simplex->quality > 0) || (simplex->body && simplex->fit <= 0)
          || !is_closed (complex, s))
        return rw_fail (error, RW_ERROR_FAILED, "No valid mesh was found at %g,%g,%g", p.x, p.y,
                        p.z);
      if (!simplex->body)
        continue;
      double bars = simplex->quality / rw_quality_bar (simplex->dimension);
      verdict->n_new++;
      verdict->n_poor += bars < 1;
      verdict->n_in_knives += bars < 1 && rw_is_in_knife_edge (complex, s);
      if (bars < verdict->worst)
        {
          verdict->worst = bars;
          verdict->worst_quality = simplex->quality;
          verdict->worst_place = p;
        }
    }
  return TRUE;
}

static double
worst_removed (const RwEdit *edit, const RwExtract *extract, const float *old_qualities)
{
  double worst = 1;
  for (guint s = 0; s < extract->origins->len && edit->removed_cells->len > 0; s++)
    if (extract->zone->cell_states[rw_index_at (extract->origins, s)] != RW_STATE_KEPT)
      worst = fmin (worst, old_qualities[s]);
  return worst;
}

static gboolean
apply_tool (RwExtract *extract, RwEdit *edit, RwLabel *tips, const RwTask *task, GError **error)
{
  RwComplex *complex = extract->complex;
  switch (complex->tool->action)
    {
    case RW_TOOL_REMOVE:
      return rw_carve (complex, edit, error);
    case RW_TOOL_CRACK:
      return rw_part (complex, edit, tips, error)
             && (edit->new_groups->len > 0
                 || rw_fail (error, RW_ERROR_MISSED, "The crack misses the material"));
    case RW_TOOL_RESHAPE:
      return rw_reshape (complex, extract->zone->mesh, edit, task, error);
    case RW_TOOL_PROCEDURE:
      return complex->tool->procedure->apply (complex->tool->procedure->data, extract, edit, task,
                                              error);
    default:
      return complex->n_simplices > 0
             || rw_fail (error, RW_ERROR_MISSED, "The tool misses the model");
    }
}

static RwEdit *
attempt (const RwModel *model, const RwTool *tool, double width, const RwTask *task,
         Verdict *verdict, GError **error)
{
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  g_autoptr (RwZone) zone = rw_zone_new (model, tool, width, error);
  g_autoptr (RwExtract) extract = zone != NULL ? rw_extract_new (zone, edit->groups, error) : NULL;
  if (extract == NULL)
    return NULL;
  guint n_remeshed = zone->cells->len;
  if (!rw_zone_swallow (zone, extract->domains, edit->groups, error))
    return NULL;

  RwComplex *complex = extract->complex;
  g_autofree float *old_qualities = g_new0 (float, extract->origins->len + 1);
  for (guint s = 0; s < extract->origins->len; s++)
    old_qualities[s] = complex->simplices[s].quality;

  RwLabel tips = 0;
  if (!rw_refine (complex, task, error) || !apply_tool (extract, edit, &tips, task, error))
    return NULL;
  if (tool->action == RW_TOOL_REMOVE && !complex->carved && zone->cells->len == n_remeshed)
    {
      rw_fail (error, RW_ERROR_MISSED, "The tool misses the model");
      return NULL;
    }
  rw_open_seams (complex);
  if (!rw_improve (complex, task, error))
    return NULL;
  if (!rw_open_seams (complex))
    {
      rw_fail (error, RW_ERROR_FAILED, "The crack's lips could not be parted everywhere");
      return NULL;
    }
  int n_astray = rw_settle_strays (complex, TRUE);
  if (!judge (complex, verdict, error) || !rw_emit (extract, tips, edit, error))
    return NULL;
  verdict->n_astray = n_astray;
  verdict->worst_replaced = tool->spoilt != NULL ? 1 : worst_removed (edit, extract, old_qualities);

  if (edit->added->n_cells == 0 && edit->removed_cells->len == 0 && tool->spoilt == NULL)
    rw_fail (error, RW_ERROR_MISSED,
             "Nothing changes: the mesh has that size there already, or cannot be made coarser");

  else
    return g_steal_pointer (&edit);
  return NULL;
}

/* Or as good as another attempt would get. */
static gboolean
is_good (const Verdict *verdict)
{
  return verdict->n_astray == 0
         && (verdict->worst >= 1 || verdict->worst_quality >= verdict->worst_replaced
             || (verdict->n_in_knives == verdict->n_poor
                 && verdict->worst_quality >= LEAST_QUALITY));
}

static double
score (const Verdict *verdict)
{
  return fmin (verdict->worst, 1) - 10.0 * verdict->n_poor / MAX (verdict->n_new, 1)
         - (verdict->n_astray > 0);
}

static gboolean
report (RwEdit *edit, const Verdict *verdict, GError **error)
{
  RwVec3 p = verdict->worst_place;
  if (verdict->worst_quality < fmin (LEAST_QUALITY, verdict->worst_replaced))
    return rw_fail (error, RW_ERROR_FAILED,
                    "The edit leaves a sliver at %g,%g,%g that cannot be meshed (Q %.2g). Change "
                    "its place or size a little",
                    p.x, p.y, p.z, verdict->worst_quality);
  if (verdict->n_astray > 0)
    g_ptr_array_add (
        edit->warnings,
        g_strdup_printf (
            "New nodes left on the old facets, as the true surface had no room for them: %d",
            verdict->n_astray));
  return TRUE;
}

static RwEdit *
run_attempts (const RwModel *model, const RwTool *tool, const RwTask *task, GError **error)
{
  g_autoptr (RwEdit) best = NULL;
  g_autoptr (GError) failure = NULL;
  Verdict best_verdict = { 0 };
  /* A zone that is given by its nodes cannot be widened. */
  guint n_attempts = tool->spoilt != NULL ? 1 : G_N_ELEMENTS (attempts);
  for (guint i = 0; i < n_attempts && (best == NULL || !is_good (&best_verdict)); i++)
    {
      RwTool variant = *tool;
      variant.size *= tool->action == RW_TOOL_RESIZE ? 1 : attempts[i].fineness;
      variant.rim_size *= attempts[i].fineness;

      Verdict verdict;
      g_clear_error (&failure);
      g_autoptr (RwEdit) edit =
          attempt (model, &variant, fmax (attempts[i].width, tool->coarsens ? 2.2 : 0), task,
                   &verdict, &failure);
      if (edit == NULL && !g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED))
        break;
      if (edit != NULL && (best == NULL || score (&verdict) > score (&best_verdict)))
        {
          g_clear_pointer (&best, rw_edit_free);
          best = g_steal_pointer (&edit);
          best_verdict = verdict;
        }
    }

  if (best == NULL || g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return NULL;
    }
  return report (best, &best_verdict, error) ? g_steal_pointer (&best) : NULL;
}

RwEdit *
rw_engine_run (const RwModel *model, const RwTool *tool, const RwTask *task, GError **error)
{
  g_autoptr (GError) failure = NULL;
  RwEdit *edit = run_attempts (model, tool, task, &failure);
  if (g_error_matches (failure, RW_ERROR, RW_ERROR_INVALID_MESH) && tool->procedure == NULL)
    {
      RwTool apart = *tool;
      apart.bodies_apart = TRUE;
      return run_attempts (model, &apart, task, error);
    }
  if (edit == NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  return edit;
}
