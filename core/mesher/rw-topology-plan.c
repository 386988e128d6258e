#include "core/mesher/rw-topology-plan.h"

#include "core/mesher/rw-adapt.h"
#include "core/mesher/rw-holes.h"

static gboolean
add_local_sizes (RwTopologyPlan *plan, const GArray *local_sizes, GError **error)
{
  const RwPart *part = plan->mct->part;
  for (guint i = 0; i < local_sizes->len; i++)
    {
      RwLocalSize local = g_array_index (local_sizes, RwLocalSize, i);
      int index = rw_part_pick (part, 2, local.face, error);
      if (index == RW_NONE)
        return FALSE;
      const RwCadFace *face = rw_cad_face (part->cad, index);
      for (int t = face->first_triangle; t < face->first_triangle + face->n_triangles; t++)
        {
          RwVec3 corners[3];
          rw_cad_corners (part->cad, t, corners);
          rw_size_map_add_triangle (plan->sizes, corners, local.size, TRUE);
        }
    }
  rw_size_map_update (plan->sizes);
  return TRUE;
}

static gboolean
rule_edges (RwMct *mct, const GArray *picks, gboolean keep, GError **error)
{
  for (guint i = 0; i < picks->len; i++)
    {
      int edge = rw_part_pick (mct->part, 1, g_array_index (picks, RwCadPick, i), error);
      if (edge == RW_NONE)
        return FALSE;
      if (keep)
        rw_mct_edge (mct, edge)->kept = TRUE;
      else
        rw_mct_delete_edge (mct, edge);
    }
  return TRUE;
}

RwTopologyPlan *
rw_topology_plan_new (const RwPart *part, const RwMeshSettings *settings, const GArray *sources,
                      const RwTask *task, GError **error)
{
  g_autoptr (RwTopologyPlan) plan = g_new0 (RwTopologyPlan, 1);
  RwAdaptation *summary = &plan->summary;
  RwMct *mct = plan->mct = rw_mct_new (part);
  plan->sizes = rw_size_map_new (settings->size, settings->least_size > 0 ? settings->least_size
                                                                          : settings->size / 10);
  summary->before = rw_mct_count (mct);
  if (!add_local_sizes (plan, settings->local_sizes, error)
      || !rule_edges (mct, settings->kept_edges, TRUE, error))
    return NULL;
  if (settings->fill_holes)
    summary->n_filled_holes = rw_fill_holes (mct, plan->sizes, &summary->filled_volume);
  for (guint i = 0; sources != NULL && i < sources->len; i++)
    {
      const RwSizeSource *source = &g_array_index (sources, RwSizeSource, i);
      rw_size_map_add_triangle (plan->sizes, source->corners, source->size, FALSE);
    }
  rw_size_map_add_curvature (plan->sizes, part, mct->web, settings->per_circle);
  rw_size_map_update (plan->sizes);
  if (!rule_edges (mct, settings->deleted_edges, FALSE, error)
      || !rw_task_step (task, 0.05, "Adapting the topology", error))
    return NULL;

  RwAdapter adapter = { mct, plan->sizes, settings->over_density, settings->angle * G_PI / 180 };
  rw_adapt_delete (&adapter);
  summary->n_collapses = rw_adapt_collapse (&adapter);
  summary->n_pinches = rw_adapt_pinch (&adapter);
  summary->after = rw_mct_count (mct);
  rw_adapt_refine_leftovers (&adapter);
  return g_steal_pointer (&plan);
}

void
rw_topology_plan_free (RwTopologyPlan *plan)
{
  if (plan == NULL)
    return;
  rw_mct_free (plan->mct);
  rw_size_map_free (plan->sizes);
  g_free (plan);
}

RwAdaptation *
rw_topology_plan_describe (const RwTopologyPlan *plan)
{
  RwAdaptation *adaptation = g_memdup2 (&plan->summary, sizeof plan->summary);
  adaptation->cad = rw_cad_ref (plan->mct->part->cad);
  adaptation->pieces = g_array_new (FALSE, FALSE, sizeof (RwEdgePiece));
  for (int index = 0; index < (int) plan->mct->edges->len; index++)
    {
      const RwMctEdge *edge = rw_mct_edge (plan->mct, index);
      for (guint i = 0; i < edge->steps->len; i++)
        {
          RwEdgePiece piece = { { rw_web_point (plan->mct->web, rw_index_at (edge->vertices, i)),
                                  rw_web_point (plan->mct->web,
                                                rw_index_at (edge->vertices, i + 1)) },
                                g_array_index (edge->steps, RwMctStep, i).edge,
                                edge->locked ? RW_EDGE_LOCKED : RW_EDGE_KEPT };
          if (edge->state != RW_MCT_ALIVE)
            piece.fate = RW_EDGE_DELETED;
          g_array_append_val (adaptation->pieces, piece);
        }
    }
  return adaptation;
}

void
rw_adaptation_free (RwAdaptation *adaptation)
{
  if (adaptation == NULL)
    return;
  rw_cad_unref (adaptation->cad);
  g_array_unref (adaptation->pieces);
  g_free (adaptation);
}
