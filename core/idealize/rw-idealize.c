#include "core/idealize/rw-idealize.h"

#include "core/idealize/rw-account.h"
#include "core/idealize/rw-transfer.h"

#define ACCOUNT "idealization"

static guint
count_rulings (const RwIdealSettings *settings, RwDomainKind kind)
{
  return settings->rulings[kind] != NULL ? settings->rulings[kind]->len : 0;
}

static gboolean
apply_rulings (RwWalls *walls, GArray *bars, const RwIdealSettings *settings, GError **error)
{
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    for (guint i = 0; i < count_rulings (settings, kind); i++)
      {
        RwVec3 p = g_array_index (settings->rulings[kind], RwVec3, i);
        int wall = rw_walls_pick (walls, p, kind == RW_DOMAIN_SOLID);
        if (kind == RW_DOMAIN_BEAM && !rw_bars_pick (walls, p, bars))
          return rw_fail (error, RW_ERROR_MISSED,
                          "There is no straight bar of one cross-section at %g,%g,%g", p.x, p.y,
                          p.z);
        if (kind == RW_DOMAIN_SHELL && wall == RW_NONE)
          return rw_fail (error, RW_ERROR_MISSED, "No face lies opposite the one at %g,%g,%g", p.x,
                          p.y, p.z);
        if (kind != RW_DOMAIN_BEAM && wall != RW_NONE)
          rw_wall (walls, wall)->ruling =
              kind == RW_DOMAIN_SHELL ? RW_RULING_SHELL : RW_RULING_SOLID;
      }
  return TRUE;
}

static void
drop_overruled_bars (GArray *bars, const RwIdealSettings *settings)
{
  for (guint i = 0; i < count_rulings (settings, RW_DOMAIN_SOLID); i++)
    for (guint k = bars->len; k-- > 0;)
      if (rw_bar_has_point (&g_array_index (bars, RwBar, k),
                            g_array_index (settings->rulings[RW_DOMAIN_SOLID], RwVec3, i)))
        g_array_remove_index (bars, k);
}

static int
choose_order (const RwModel *model, const RwIdealSettings *settings)
{
  RW_FOREACH_CELL (model->mesh, cell)
    if (settings->order == 0 && rw_mesh_cell_shape (model->mesh, cell)->dimension == 3)
      return rw_mesh_cell_shape (model->mesh, cell)->linear == model->mesh->cells[cell].kind ? 1
                                                                                             : 2;
  return MAX (settings->order, 1);
}

static gboolean
is_all_solid (const RwDivision *division)
{
  for (guint chip = 0; chip < division->chips->chips->len; chip++)
    if (division->kinds[chip] != RW_DOMAIN_SOLID)
      return FALSE;
  return TRUE;
}

static gboolean
has_lap (const RwWalls *walls)
{
  for (int i = 0; i < (int) walls->walls->len; i++)
    if (rw_wall (walls, i)->is_thin
        && fabs (rw_wall (walls, i)->shift - rw_wall (walls, i)->cut_shift)
               > 0.02 * rw_wall (walls, i)->thickness)
      return TRUE;
  return FALSE;
}

static RwEdit *
leave_solid (const RwModel *model, const RwDivision *division, double ratio)
{
  RwEdit *edit = rw_edit_new (model);
  g_ptr_array_add (
      edit->warnings,
      g_strdup_printf ("Nothing is thin, so the part stays solid: no wall is more than %g "
                       "times as wide as thick, and no bar %d times as long as broad",
                       ratio, RW_CLEAR_RATIO));
  g_datalist_set_data_full (&edit->findings, ACCOUNT, rw_account_new_solid (division, ratio),
                            (GDestroyNotify) rw_account_free);
  rw_edit_seal (edit, model);
  return edit;
}

/* Only a material without one modulus or conductivity can depend on its section's axes. */
static void
warn_of_lost_axes (RwEdit *edit, const RwIdealSections *sections)
{
  for (guint i = 0; i < sections->sections->len; i++)
    {
      const RwIdealSection *section = &g_array_index (sections->sections, RwIdealSection, i);
      if (section->kind == RW_PIECE_SOLID || section->material == RW_NONE)
        continue;
      const RwMaterial *material =
          &g_array_index (edit->analysis->materials, RwMaterial, section->material);
      if (isnan (material->young) && isnan (material->conductivity))
        {
          g_ptr_array_add (
              edit->warnings,
              g_strdup_printf ("%s may be anisotropic, and the new sections have no orientation",
                               material->name));
          return;
        }
    }
}

static gboolean
build (RwEdit *edit, const RwModel *model, const RwDivision *division,
       const RwIdealSettings *settings, const RwTask *task, GError **error)
{
  g_autoptr (RwDraft) draft =
      rw_draft_new (division, settings->size, choose_order (model, settings), task, error);
  if (draft == NULL || !rw_task_step (task, 0.85, "Carrying groups and loads", error))
    return FALSE;
  for (guint i = 0; i < draft->warnings->len; i++)
    g_ptr_array_add (edit->warnings, g_strdup (draft->warnings->pdata[i]));
  g_autoptr (RwAnalysis) shared = edit->analysis;
  edit->analysis = rw_analysis_copy (shared);
  g_autoptr (RwIdealSections) sections =
      rw_ideal_sections_new (draft, model, edit, settings->keeps_mass);
  g_datalist_set_data_full (&edit->findings, ACCOUNT,
                            rw_account_new (draft, sections, settings->ratio),
                            (GDestroyNotify) rw_account_free);
  warn_of_lost_axes (edit, sections);
  return rw_transfer (draft, sections, model, edit, error);
}

RwEdit *
rw_idealize (const RwModel *model, const RwModel *prepared, const RwIdealSettings *settings,
             const RwTask *task, GError **error)
{
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_groups_unref (edit->groups);
  edit->groups = rw_groups_copy (prepared->groups);
  g_autoptr (RwBody) body = rw_body_new (prepared, edit->groups, error);
  if (body == NULL || !rw_task_step (task, 0.15, "Finding the walls", error))
    return NULL;
  g_autoptr (RwWalls) walls = rw_walls_find (body);
  g_autoptr (GArray) bars = g_array_new (FALSE, FALSE, sizeof (RwBar));
  if (!apply_rulings (walls, bars, settings, error))
    return NULL;
  double diagonal = rw_box_diagonal (rw_mesh_bounds (prepared->mesh));
  rw_walls_classify (walls, settings->ratio, pow (fmin (settings->size / 2, diagonal / 50), 2));
  rw_bars_find (walls, RW_CLEAR_RATIO, bars);
  drop_overruled_bars (bars, settings);
  if (!rw_task_step (task, 0.25, "Extending the mid-surfaces", error))
    return NULL;
  g_autoptr (RwSheets) sheets = rw_sheets_new (walls, TRUE);
  g_autoptr (RwDivision) division = rw_division_new (sheets, bars, task, error);
  /* A sheet on a skin would leave no room for a foot, so among solids a lap is joined by one. */
  if (division != NULL && division->n_solids > 0 && has_lap (walls))
    {
      rw_division_free (division);
      rw_sheets_free (sheets);
      sheets = rw_sheets_new (walls, FALSE);
      division = rw_division_new (sheets, bars, task, error);
    }
  if (division != NULL && is_all_solid (division))
    return leave_solid (model, division, settings->ratio);
  return division != NULL && build (edit, model, division, settings, task, error)
             ? g_steal_pointer (&edit)
             : NULL;
}

const RwIdealization *
rw_edit_idealization (const RwEdit *edit)
{
  return g_datalist_get_data ((GData **) &edit->findings, ACCOUNT);
}
