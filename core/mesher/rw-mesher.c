#include "core/mesher/rw-mesher.h"

#include "core/cad/rw-cad-faults.h"
#include "core/mesh/rw-basis.h"
#include "core/mesh/rw-measure.h"
#include "core/mesher/rw-crossings.h"
#include "core/mesher/rw-fidelity.h"
#include "core/mesher/rw-surface-mesh.h"
#include "core/mesher/rw-topology-plan.h"
#include "core/mesher/rw-volume.h"

/* Of the size. It keeps a foil from multiplying the elements without end. */
#define FINEST_ON_WALLS 0.2

#define NOTABLE_DRIFT 0.01

enum
{
  UNCROSSING_ROUNDS = 6,
  FEW_CROSSINGS = 12
};

/* Where no valid mesh is found, it starts again, finer where triangles crossed; and then with less
 * of the topology given up. These are shares of the narrowest face that is kept. */
static const double retreats[] = { 1, 1, 0.5, 0.15, 0.01 };

static gboolean
check_limit (double count, GError **error)
{
  return count <= RW_MAX_NEW_CELLS
         || rw_fail (error, RW_ERROR_LIMIT,
                     "The size is too small for this part: there would be more than %d elements",
                     RW_MAX_NEW_CELLS);
}

/* From the sizes that were given, before any work is done. */
static gboolean
check_count (const RwPart *part, const RwMeshSettings *settings, GError **error)
{
  const RwCad *cad = part->cad;
  if (cad->triangles->len == 0)
    return rw_fail (error, RW_ERROR_MISSED, "The part has no faces to mesh");
  g_autofree double *sizes = g_new0 (double, cad->faces->len);
  for (guint i = 0; i < settings->local_sizes->len; i++)
    {
      RwLocalSize local = g_array_index (settings->local_sizes, RwLocalSize, i);
      int face = rw_part_pick (part, 2, local.face, error);
      if (face == RW_NONE)
        return FALSE;
      sizes[face] = MIN (local.size, settings->size);
    }
  double count = 0, volume = 0;
  for (int t = 0; t < (int) cad->triangles->len; t++)
    {
      RwVec3 p[3];
      rw_cad_corners (cad, t, p);
      int face = rw_cad_triangle (cad, t)->face;
      const int *solids = rw_cad_face (cad, face)->solids;
      double size = sizes[face] > 0 ? sizes[face] : settings->size;
      count += rw_length (rw_triangle_normal (p[0], p[1], p[2])) / (sqrt (0.75) * size * size);
      if (solids[0] != RW_NONE && solids[1] == RW_NONE && !settings->surface)
        volume += rw_tet_volume (rw_cad_point (cad, 0), p[0], p[1], p[2]);
    }
  return check_limit (count + 4 * volume / pow (settings->size, 3), error);
}

/* From the sizes that the shape asks for on a web's triangles. */
static gboolean
check_refined_count (const RwWeb *web, const RwSizeMap *sizes, GError **error)
{
  double count = 0;
  RW_FOREACH_TRIANGLE (web, t)
  {
    RwVec3 p[3];
    rw_web_corners (web, t, p);
    double size = fmax (rw_size_map_at (sizes, p[0]),
                        rw_size_map_at (sizes, rw_lerp (rw_lerp (p[0], p[1], 0.5), p[2], 1.0 / 3)));
    count += rw_length (rw_web_area (web, t)) / (sqrt (0.75) * size * size);
  }
  return check_limit (count, error);
}

static gboolean
refine_for_solids (const RwRemesher *remesher, RwTopologyPlan *plan, const RwMeshSettings *settings,
                   const RwTask *task, GError **error)
{
  const RwPart *part = plan->mct->part;
  gboolean finer =
      rw_size_thin_walls (plan->sizes, remesher, part->cad, FINEST_ON_WALLS * settings->size);
  if (!rw_part_is_quadratic (part, settings->order))
    finer |= rw_size_sags (plan->sizes, remesher, part->cad);
  rw_size_map_update (plan->sizes);
  if (finer && !check_refined_count (remesher->web, plan->sizes, error))
    return FALSE;
  if (finer)
    rw_surface_mesh_fill (remesher, TRUE, settings->n_threads, task);
  return TRUE;
}

/* Refines where triangles cross, for as long as that helps. Returns whether some still do; those
 * are then the last of @lessons. */
static gboolean
refine_crossings (const RwRemesher *remesher, RwTopologyPlan *plan, int n_threads,
                  const RwTask *task, GArray *lessons)
{
  guint n_known = lessons->len, bearable = G_MAXUINT;
  for (int round = 0; !rw_task_is_cancelled (task); round++)
    {
      g_autoptr (GArray) crossings = rw_web_find_crossings (remesher->web, plan->mct->part->cad);
      gboolean finer = FALSE;
      g_array_set_size (lessons, n_known);
      RW_FOREACH_INDEX (crossings, t)
        {
          RwSizeSource source;
          rw_web_corners (remesher->web, t, source.corners);
          source.size = 0.55 * rw_size_map_at (plan->sizes, source.corners[0]);
          finer |= rw_size_map_add_triangle (plan->sizes, source.corners, source.size, FALSE);
          g_array_append_val (lessons, source);
        }
      if (round == UNCROSSING_ROUNDS || !finer || crossings->len > bearable)
        return crossings->len > 0;
      bearable = crossings->len + FEW_CROSSINGS;
      rw_size_map_update (plan->sizes);
      rw_surface_mesh_fill (remesher, TRUE, n_threads, task);
    }
  return FALSE;
}

static gboolean
uncross (RwPart *part, const RwRemesher *remesher, RwTopologyPlan *plan,
         const RwMeshSettings *settings, GArray *lessons, const RwTask *task, GError **error)
{
  /* A fresh start gives better elements than moving nodes does, so it comes first. */
  gboolean has_restarted = lessons->len > 0;
  if (!rw_task_step (task, 0.4, "Checking the surface", error))
    return FALSE;
  if (!refine_crossings (remesher, plan, settings->n_threads, task, lessons))
    return TRUE;
  RwVec3 p = g_array_index (lessons, RwSizeSource, lessons->len - 1).corners[0];
  if (settings->surface)
    rw_part_warn (part, "The triangles cross each other near %g,%g,%g", p.x, p.y, p.z);
  else if (has_restarted && rw_web_part_contacts (remesher->web, part->cad))
    rw_part_warn (part, "The surface touches itself near %g,%g,%g; nodes there were moved apart",
                  p.x, p.y, p.z);
  else
    return rw_fail (error, RW_ERROR_FAILED, "The surface crosses itself near %g,%g,%g", p.x, p.y,
                    p.z);
  return TRUE;
}

static void
add_volume (const RwCell *cell, const RwVec3 *points, gpointer sum)
{
  double loads[RW_MAX_CELL_NODES];
  if (cell->kind == RW_CELL_TET4)
    *(double *) sum += rw_cell_measure (cell->kind, points);
  else if (cell->kind == RW_CELL_TET10)
    *(double *) sum += rw_basis_integrate (cell->kind, points, loads);
}

static void
compare_volumes (RwPart *part, RwAdaptation *summary)
{
  summary->part_volume = rw_part_volume (part);
  rw_edit_visit_result (part->edit, part->model->mesh, add_volume, &summary->mesh_volume);
  double drift = summary->mesh_volume / (summary->part_volume + summary->filled_volume) - 1;
  if (fabs (drift) > NOTABLE_DRIFT)
    rw_part_warn (part, "The mesh has %.1f%% %s volume than the part; a smaller size comes closer",
                  100 * fabs (drift), drift > 0 ? "more" : "less");
}

/* @lessons (RwSizeSource) are the sizes that earlier attempts found wanting. */
static gboolean
attempt (RwPart *part, const RwMeshSettings *settings, GArray *lessons, RwAdaptation **adaptation,
         const RwTask *task, GError **error)
{
  g_autoptr (RwTopologyPlan) plan = rw_topology_plan_new (part, settings, lessons, task, error);
  if (plan == NULL || !check_refined_count (plan->mct->web, plan->sizes, error)
      || !rw_task_step (task, 0.15, "Meshing the faces", error))
    return FALSE;
  g_autoptr (RwReference) reference = rw_reference_new (plan->mct);
  g_autoptr (RwWeb) web = rw_surface_mesh_start (plan->mct, reference, plan->sizes);
  RwRemesher remesher = { web, reference, plan->sizes, 0.6 / settings->over_density };
  rw_surface_mesh_fill (&remesher, FALSE, settings->n_threads, task);
  if (!settings->surface && !refine_for_solids (&remesher, plan, settings, task, error))
    return FALSE;
  if (!uncross (part, &remesher, plan, settings, lessons, task, error)
      || !rw_task_step (task, 0.45, "Filling the volume", error))
    return FALSE;

  g_autoptr (RwAssembly) assembly = rw_assembly_new (plan->mct, reference, web, settings);
  if ((!settings->surface && !rw_fill_volume (assembly, plan->sizes, settings, task, error))
      || !rw_assembly_finish (assembly, task, error))
    return FALSE;
  if (!settings->surface)
    compare_volumes (part, &plan->summary);
  if (adaptation != NULL)
    *adaptation = rw_topology_plan_describe (plan);
  return TRUE;
}

static gboolean
refuse_open (const RwPart *part, GError **error)
{
  g_autoptr (GError) fault = NULL;
  rw_cad_check_closed (part->cad, &fault);
  return rw_fail (error, RW_ERROR_INVALID_MESH, "%s. --surface meshes its faces alone",
                  fault != NULL ? fault->message : "The part has no solid");
}

/* Their rims are no fault. */
static gboolean
has_sheets (const RwCad *cad)
{
  for (int face = 0; face < (int) cad->faces->len; face++)
    if (rw_cad_face (cad, face)->solids[0] == RW_NONE)
      return TRUE;
  return FALSE;
}

static gboolean
mesh_part (RwPart *part, const RwMeshSettings *settings, RwAdaptation **adaptation,
           const RwTask *task, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (GArray) lessons = g_array_new (FALSE, FALSE, sizeof (RwSizeSource));
  guint n_warnings = part->edit->warnings->len;
  if (!check_count (part, settings, error))
    return FALSE;
  if (part->is_open && !settings->surface)
    return refuse_open (part, error);
  for (gsize i = 0; i < G_N_ELEMENTS (retreats); i++)
    {
      if (i > 0 && retreats[i] == 1 && lessons->len == 0)
        continue;
      /* No retreat mends a fault of the part itself. */
      if (i > 0 && retreats[i] < 1 && retreats[i - 1] == 1 && !settings->surface
          && !has_sheets (part->cad) && !rw_cad_check_closed (part->cad, error))
        return FALSE;
      RwMeshSettings milder = *settings;
      milder.over_density /= retreats[i];
      milder.angle *= sqrt (retreats[i]);
      milder.least_size = (settings->least_size > 0 ? settings->least_size : settings->size / 10)
                          * sqrt (retreats[i]);
      g_ptr_array_set_size (part->edit->warnings, (int) n_warnings);
      if (failure != NULL && retreats[i] < 1)
        rw_part_warn (part,
                      "Only faces narrower than %g were merged, as more left no valid mesh. %s",
                      milder.size / milder.over_density, failure->message);
      g_clear_error (&failure);
      if (attempt (part, &milder, lessons, adaptation, task, &failure))
        return TRUE;
      if (!g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED))
        break;
    }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

/* Appends the indices of the new groups to @groups. */
static gboolean
add_groups (RwPart *part, const RwMeshSettings *settings, GArray *groups, GError **error)
{
  for (guint i = 0; i < settings->face_groups->len; i++)
    {
      int group = rw_part_add_group (part, g_ptr_array_index (settings->face_groups, i), error);
      if (group == RW_NONE)
        return FALSE;
      g_array_append_val (groups, group);
    }
  return TRUE;
}

static RwAdaptation *
adapt (RwPart *part, const RwMeshSettings *settings, const RwTask *task, GError **error)
{
  g_autoptr (GArray) groups = rw_indices_new ();
  if (!check_count (part, settings, error) || !add_groups (part, settings, groups, error))
    return NULL;
  g_autoptr (RwTopologyPlan) plan = rw_topology_plan_new (part, settings, NULL, task, error);
  return plan != NULL ? rw_topology_plan_describe (plan) : NULL;
}

RwAdaptation *
rw_adapt_cad (RwCad *cad, const RwMeshSettings *settings, const RwTask *task, GError **error)
{
  g_autoptr (RwPart) part = rw_part_new_from_cad (cad);
  return adapt (part, settings, task, error);
}

RwAdaptation *
rw_adapt_model (const RwModel *model, const RwMeshSettings *settings, const RwTask *task,
                GError **error)
{
  g_autoptr (RwPart) part = rw_part_new_from_model (model, !settings->surface, error);
  return part != NULL ? adapt (part, settings, task, error) : NULL;
}

static void
apply (RwModel *model, const RwEdit *edit)
{
  for (guint i = 0; i < edit->warnings->len; i++)
    g_ptr_array_add (model->warnings, g_strdup (g_ptr_array_index (edit->warnings, i)));
  rw_model_apply (model, edit);
}

static gboolean
add_conditions (RwModel *model, const RwFaceGroup *faces, int group, GError **error)
{
  for (guint i = 0; i < faces->conditions->len; i++)
    {
      RwSetup setup = g_array_index (faces->conditions, RwSetup, i);
      setup.group = group;
      g_autoptr (RwEdit) edit = rw_setup_condition (model, &setup, error);
      if (edit == NULL)
        return FALSE;
      apply (model, edit);
    }
  return TRUE;
}

RwModel *
rw_mesh_cad (RwCad *cad, const RwMeshSettings *settings, RwAdaptation **adaptation,
             const RwTask *task, GError **error)
{
  g_autoptr (RwPart) part = rw_part_new_from_cad (cad);
  g_autoptr (GArray) groups = rw_indices_new ();
  g_autoptr (RwAdaptation) made = NULL;
  if (!add_groups (part, settings, groups, error)
      || !mesh_part (part, settings, &made, task, error))
    return NULL;
  for (int i = 0; i < rw_groups_count (cad->groups) && settings->surface; i++)
    rw_groups_get (part->edit->groups, i)->dimension =
        MIN (rw_groups_get (cad->groups, i)->dimension, 2);
  rw_edit_seal (part->edit, part->own_model);
  apply (part->own_model, part->edit);
  for (guint i = 0; i < groups->len; i++)
    if (!add_conditions (part->own_model, g_ptr_array_index (settings->face_groups, i),
                         rw_index_at (groups, i), error))
      return NULL;
  if (adaptation != NULL)
    *adaptation = g_steal_pointer (&made);
  return g_steal_pointer (&part->own_model);
}

RwEdit *
rw_mesh_model (const RwModel *model, const RwMeshSettings *settings, RwAdaptation **adaptation,
               const RwTask *task, GError **error)
{
  g_autoptr (RwPart) part = rw_part_new_from_model (model, !settings->surface, error);
  g_autoptr (GArray) groups = rw_indices_new ();
  if (part == NULL || !add_groups (part, settings, groups, error)
      || !mesh_part (part, settings, adaptation, task, error))
    return NULL;
  return g_steal_pointer (&part->edit);
}
