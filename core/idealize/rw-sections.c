#include "core/idealize/rw-sections.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-basis.h"
#include "core/mesh/rw-measure.h"
#include "core/model/rw-section-values.h"

/* Values that differ by less than this share are one section. A tapered wall has one for each
 * step of the second. */
#define SAME_VALUE 2e-4
#define TAPER_STEP 0.08

/* Links are weightless, but solvers ask for some density. */
#define LINK_DENSITY 1e-9
#define SPOKE_STIFFNESS 10

/* Radians: a little more than the angle up to which CalculiX averages normals. */
#define AVERAGED_ANGLE 0.45

/* In millimetres, newtons, tonnes and kelvins. */
static const RwMaterial steel = { .young = 210000, .poisson = 0.3, .density = 7.85e-9 };

typedef struct
{
  RwIdealSections *result;
  const RwDraft *draft;
  const RwModel *model;
  RwEdit *edit;
  int steel;
} Builder;

/* Sums over mass, about a point nearby. */
typedef struct
{
  RwVec3 origin;
  double mass;
  RwVec3 moment;
  RwScatter scatter;
} Sums;

static RwMaterial *
material_at (const RwAnalysis *analysis, int material)
{
  return &g_array_index (analysis->materials, RwMaterial, material);
}

static int
find_old_section (const RwAnalysis *analysis, const RwGroups *groups, RwLabel label, guint count)
{
  for (int i = (int) count - 1; i >= 0; i--)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped
          && rw_label_has (groups, label, condition->group))
        return i;
    }
  return RW_NONE;
}

static int
old_material (const RwModel *model, int section)
{
  return section != RW_NONE ? rw_analysis_condition (model->analysis, section)->material : RW_NONE;
}

static void
add_mass (Sums *sums, RwVec3 at, double mass)
{
  sums->mass += mass;
  sums->moment = rw_add_scaled (sums->moment, rw_sub (at, sums->origin), mass);
  rw_scatter_add (&sums->scatter, rw_sub (at, sums->origin), mass);
}

static RwMass
sum_up (Sums sums)
{
  RwVec3 offset = rw_scale (sums.moment, 1 / sums.mass);
  rw_scatter_add (&sums.scatter, offset, -sums.mass);
  const RwVec3 *rows = sums.scatter.rows;
  double trace = rows[0].x + rows[1].y + rows[2].z;
  return (
      RwMass){ sums.mass,
               rw_add (sums.origin, offset),
               { { rw_sub (rw_vec3 (trace, 0, 0), rows[0]), rw_sub (rw_vec3 (0, trace, 0), rows[1]),
                   rw_sub (rw_vec3 (0, 0, trace), rows[2]) } } };
}

static int
sample_cell (const RwMesh *mesh, RwIndex cell, RwSample samples[RW_MAX_SAMPLES])
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, points);
  return rw_basis_sample (mesh->cells[cell].kind, points, samples);
}

RwMass
rw_weigh_solids (const RwModel *model, gboolean *has_density)
{
  const RwMesh *mesh = model->mesh;
  RwLabel n_labels = rw_groups_count_labels (model->groups);
  g_autofree double *densities = g_new (double, n_labels);
  *has_density = TRUE;
  for (RwLabel label = 0; label < n_labels; label++)
    {
      int material = old_material (model, find_old_section (model->analysis, model->groups, label,
                                                            model->analysis->conditions->len));
      densities[label] =
          (material != RW_NONE ? material_at (model->analysis, material) : &steel)->density;
    }
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 3)
      *has_density &= densities[mesh->cells[cell].label] > 0;
  Sums sums = { .origin = rw_box_centre (rw_mesh_bounds (mesh)) };
  RW_FOREACH_CELL (mesh, cell)
    {
      RwSample samples[RW_MAX_SAMPLES];
      int count =
          rw_mesh_cell_shape (mesh, cell)->dimension == 3 ? sample_cell (mesh, cell, samples) : 0;
      for (int i = 0; i < count; i++)
        add_mass (&sums, samples[i].at,
                  samples[i].measure * (*has_density ? densities[mesh->cells[cell].label] : 1));
    }
  return sum_up (sums);
}

static void
add_element_mass (const Builder *self, RwIndex cell, Sums *sums)
{
  const RwIdealSection *section = rw_ideal_section_of (self->result, cell);
  const double *values = section->values;
  double density = self->result->has_density
                       ? material_at (self->edit->analysis, section->material)->density
                       : section->fill;
  RwSample samples[RW_MAX_SAMPLES];
  for (int i = 0, count = sample_cell (self->draft->mesh, cell, samples); i < count; i++)
    {
      double mass = density * samples[i].measure;
      RwVec3 at = samples[i].at, across = rw_vec3 (values[2], values[3], values[4]);
      if (section->kind == RW_PIECE_SHEET)
        {
          mass *= values[0];
          at = rw_add_scaled (at, samples[i].direction, -values[0] * values[1]);
          rw_scatter_add (&sums->scatter, samples[i].direction, mass * values[0] * values[0] / 12);
        }
      else if (section->kind == RW_PIECE_BAR)
        {
          mass *= values[0] * values[1];
          rw_scatter_add (&sums->scatter, across, mass * values[0] * values[0] / 12);
          rw_scatter_add (&sums->scatter, rw_cross (samples[i].direction, across),
                          mass * values[1] * values[1] / 12);
        }
      add_mass (sums, at, mass);
    }
}

static Sums
weigh (const Builder *self, guint kinds)
{
  Sums sums = { .origin = self->result->before.centroid };
  RW_FOREACH_CELL (self->draft->mesh, cell)
    if (kinds >> rw_draft_piece (self->draft, cell)->kind & 1)
      add_element_mass (self, cell, &sums);
  return sums;
}

/* Seven digits hide the rounding of the fitted faces. */
static double
tidy (double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod (g_ascii_formatd (text, sizeof text, "%.7g", value), NULL);
}

static int
intern_section (Builder *self, RwIdealSection section)
{
  GArray *sections = self->result->sections;
  for (int index = (int) sections->len - 1; index >= 0; index--)
    {
      const RwIdealSection *known = &g_array_index (sections, RwIdealSection, index);
      gboolean is_same = known->kind == section.kind && known->old == section.old
                         && fabs (known->fill - section.fill) < SAME_VALUE;
      for (int i = 0; i < RW_MAX_CONDITION_VALUES && is_same; i++)
        is_same =
            fabs (known->values[i] - section.values[i])
            <= SAME_VALUE * (i == 0 || (i == 1 && section.n_values > 2) ? known->values[i] : 1);
      if (is_same)
        return index;
    }
  for (int i = 0; i < section.n_values; i++)
    section.values[i] = tidy (section.values[i]);
  g_array_append_val (sections, section);
  return (int) sections->len - 1;
}

/* By cell: the mean thickness of its step of its wall. */
static double *
measure_thicknesses (const RwDraft *draft)
{
  enum
  {
    STEPS = 33
  };
  const RwWalls *walls = draft->division->sheets->walls;
  double *thicknesses = g_new0 (double, draft->mesh->n_cells + 1);
  g_autofree int *steps = g_new0 (int, draft->mesh->n_cells + 1);
  g_autofree double *areas = g_new0 (double, STEPS * walls->walls->len + 1);
  g_autofree double *volumes = g_new0 (double, STEPS * walls->walls->len + 1);
  RW_FOREACH_CELL (draft->mesh, cell)
    {
      const RwPiece *piece = rw_draft_piece (draft, cell);
      if (piece->kind != RW_PIECE_SHEET)
        continue;
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (draft->mesh, cell, points);
      double mean = rw_wall (walls, piece->owner)->thickness;
      double thickness = rw_draft_level (draft, cell, rw_draft_centre (draft, cell)).thickness;
      double area = rw_cell_measure (draft->mesh->cells[cell].kind, points);
      thickness = CLAMP (thickness, mean / 3, 3 * mean);
      steps[cell] =
          STEPS * piece->owner + STEPS / 2 + (int) round (log (thickness / mean) / TAPER_STEP);
      areas[steps[cell]] += area;
      volumes[steps[cell]] += area * thickness;
    }
  RW_FOREACH_CELL (draft->mesh, cell)
    if (rw_draft_piece (draft, cell)->kind == RW_PIECE_SHEET)
      thicknesses[cell] = volumes[steps[cell]] / areas[steps[cell]];
  return thicknesses;
}

/* Solvers agree only on rectangles. One with the bar's radii of gyration, of a material scaled to
 * its area, has its stiffness in stretching and bending, and its mass. */
static void
describe_bar (const RwBar *bar, RwIdealSection *section)
{
  gboolean is_spoke = section->kind == RW_PIECE_SPOKE;
  RwVec3 across = is_spoke ? bar->axis : bar->across;
  section->n_values = RW_BEAM_SECTION_VALUES;
  for (int i = 0; i < 2; i++)
    section->values[i] = is_spoke ? sqrt (bar->area) / 2 : sqrt (12 * bar->spreads[i] / bar->area);
  for (int i = 0; i < 3; i++)
    section->values[2 + i] = rw_component (across, i);
  double fill = bar->area / (section->values[0] * section->values[1]);
  section->fill = is_spoke || fabs (fill - 1) < SAME_VALUE ? 1 : fill;
}

static RwVec3
normal_of (const RwMesh *mesh, RwIndex cell)
{
  const RwIndex *v = rw_mesh_cell_nodes (mesh, cell);
  return rw_triangle_normal (mesh->xyz[v[0]], mesh->xyz[v[1]], mesh->xyz[v[2]]);
}

/* CalculiX thickens a shell along normals that it averages at the nodes. Where those lean in a
 * small element, only a thinner one stays upright. */
static double
fit_foot (const RwDraft *draft, RwIndex cell, double thickness)
{
  const RwMesh *mesh = draft->mesh;
  RwVec3 normal = normal_of (mesh, cell);
  RwSample samples[RW_MAX_SAMPLES];
  double lean = 0, height = rw_length (normal) / rw_mesh_longest_edge (mesh, cell);
  for (int i = 0; i < 3; i++)
    RW_FOREACH_AROUND (mesh, rw_mesh_cell_nodes (mesh, cell)[i], other)
      if (rw_draft_piece (draft, other)->kind == RW_PIECE_FOOT
          && rw_angle (normal, normal_of (mesh, other)) < AVERAGED_ANGLE)
        lean = fmax (lean, rw_angle (normal, normal_of (mesh, other)));
  for (int i = 0, count = sample_cell (mesh, cell, samples); i < count; i++)
    lean = fmax (lean, 3 * rw_angle (normal, samples[i].direction));
  while (thickness * lean > height / 2)
    thickness /= 2;
  return thickness;
}

static int
choose_section (Builder *self, RwIndex cell, const double *thicknesses)
{
  const RwDraft *draft = self->draft;
  const RwPiece *piece = rw_draft_piece (draft, cell);
  const RwAnalysis *analysis = self->model->analysis;
  RwIdealSection section = { .kind = piece->kind, .fill = 1, .group = RW_NONE };
  section.old =
      find_old_section (analysis, self->edit->groups, piece->label, analysis->conditions->len);
  if (piece->kind == RW_PIECE_SHEET)
    {
      section.values[0] = thicknesses[cell];
      section.values[1] =
          rw_wall (draft->division->sheets->walls, piece->owner)->shift / thicknesses[cell];
      section.n_values = section.values[1] != 0 ? 2 : 1;
    }
  else if (piece->kind == RW_PIECE_FOOT)
    {
      RwIndex wall =
          rw_draft_locate (draft, rw_draft_centre (draft, cell), 1U << RW_PIECE_SHEET, NULL);
      if (wall == RW_NONE)
        return RW_NONE;
      section.values[0] = fit_foot (
          draft, cell,
          rw_wall (draft->division->sheets->walls, rw_draft_piece (draft, wall)->owner)->thickness);
      section.n_values = 1;
    }
  else if (piece->kind == RW_PIECE_JOINT)
    {
      /* It keeps the spokes' tips from sinking into the solid. */
      section.kind = RW_PIECE_FOOT;
      section.values[0] =
          sqrt (g_array_index (draft->division->bars, RwBar, piece->owner).area) / 2;
      section.n_values = 1;
    }
  else if (piece->kind == RW_PIECE_BAR || piece->kind == RW_PIECE_SPOKE)
    describe_bar (&g_array_index (draft->division->bars, RwBar, piece->owner), &section);
  else if (piece->kind != RW_PIECE_SOLID)
    return RW_NONE;
  return intern_section (self, section);
}

/* The same elastic and thermal constants, with a scaled stiffness and density. */
static int
derive_material (Builder *self, int from, const char *suffix, double stiffness, double density)
{
  RwAnalysis *analysis = self->edit->analysis;
  RwMaterial like = *material_at (analysis, from);
  g_autofree char *stem = g_strconcat (like.name, suffix, NULL);
  like.young *= stiffness;
  like.conductivity *= stiffness;
  like.density *= density;
  guint n_like = 0;
  for (guint i = self->model->analysis->materials->len; i < analysis->materials->len; i++)
    {
      const RwMaterial *known = material_at (analysis, (int) i);
      if (g_str_has_prefix (known->name, stem) && known->young == like.young)
        return (int) i;
      n_like += g_str_has_prefix (known->name, stem);
    }
  g_autofree char *name =
      n_like > 0 ? g_strdup_printf ("%s_%u", stem, n_like + 1) : g_strdup (stem);
  RwMaterial *made = rw_analysis_add_material (analysis, name);
  like.name = made->name;
  like.source = RW_NONE;
  like.format = like.cards = NULL;
  *made = like;
  return (int) analysis->materials->len - 1;
}

static int
base_material (Builder *self, int old)
{
  if (old_material (self->model, old) != RW_NONE)
    return old_material (self->model, old);
  if (self->steel == RW_NONE)
    {
      RwMaterial *material = rw_analysis_add_material (self->edit->analysis, "STEEL");
      material->young = steel.young;
      material->poisson = steel.poisson;
      material->density = steel.density;
      self->steel = (int) self->edit->analysis->materials->len - 1;
      g_ptr_array_add (self->edit->warnings,
                       g_strdup ("The solid has no material, so its sections are of steel, in "
                                 "millimetres, newtons and tonnes"));
    }
  return self->steel;
}

static void
choose_material (Builder *self, RwIdealSection *section)
{
  int base = section->material = base_material (self, section->old);
  gboolean is_link = section->kind == RW_PIECE_FOOT || section->kind == RW_PIECE_SPOKE;
  if (!isfinite (material_at (self->edit->analysis, base)->young))
    return;
  if (is_link)
    section->material =
        derive_material (self, base, section->kind == RW_PIECE_FOOT ? "_FOOT" : "_SPOKE",
                         section->kind == RW_PIECE_FOOT ? 1 : SPOKE_STIFFNESS, LINK_DENSITY);
  else if (section->fill != 1)
    section->material = derive_material (self, base, "_BEAM", section->fill, section->fill);
}

static void
correct_density (Builder *self)
{
  double shells = weigh (self, 1U << RW_PIECE_SHEET).mass;
  double factor = 1 + (self->result->before.mass - weigh (self, RW_MATERIAL_PIECES).mass) / shells;
  for (guint i = 0; i < self->result->sections->len && shells > 0 && factor > 0; i++)
    {
      RwIdealSection *section = &g_array_index (self->result->sections, RwIdealSection, i);
      if (section->kind == RW_PIECE_SHEET
          && isfinite (material_at (self->edit->analysis, section->material)->young))
        section->material = derive_material (self, section->material, "_SHELL", 1, factor);
    }
}

/* An old section cannot stay on a group that now holds shells or beams too. */
static gboolean
is_shared (const Builder *self, int old)
{
  for (guint i = 0; i < self->result->sections->len; i++)
    {
      const RwIdealSection *section = &g_array_index (self->result->sections, RwIdealSection, i);
      if (section->old == old && section->kind != RW_PIECE_SOLID)
        return TRUE;
    }
  return FALSE;
}

static void
add_condition (Builder *self, RwIdealSection *section, int counts[])
{
  static const char *const stems[] = { [RW_PIECE_SHEET] = "SHELL",
                                       [RW_PIECE_SOLID] = "SOLID",
                                       [RW_PIECE_FOOT] = "FOOT",
                                       [RW_PIECE_BAR] = "BEAM",
                                       [RW_PIECE_SPOKE] = "SPOKES" };
  if (section->old != RW_NONE && !is_shared (self, section->old))
    return;
  if (section->old != RW_NONE)
    rw_analysis_condition (self->edit->analysis, section->old)->dropped = TRUE;
  g_autofree char *stem = g_strdup_printf ("%s_%d", stems[section->kind], ++counts[section->kind]);
  g_autofree char *name = rw_groups_dup_free_name (self->edit->groups, stem);
  g_autofree char *title = g_strdup_printf ("Section on %s", name);
  section->group = rw_groups_add (self->edit->groups, name, RW_GROUP_CELLS,
                                  section->kind == RW_PIECE_SOLID ? 3
                                  : section->n_values > 2         ? 1
                                                                  : 2);
  RwCondition *condition =
      rw_analysis_add_condition (self->edit->analysis, RW_CONDITION_SECTION, title, section->group);
  condition->material = section->material;
  condition->n_values = section->n_values;
  for (int i = 0; i < section->n_values; i++)
    condition->values[i] = section->values[i];
}

RwIdealSections *
rw_ideal_sections_new (const RwDraft *draft, const RwModel *model, RwEdit *edit,
                       gboolean keeps_mass)
{
  RwIdealSections *result = g_new0 (RwIdealSections, 1);
  Builder self = { result, draft, model, edit, RW_NONE };
  g_autofree double *thicknesses = measure_thicknesses (draft);
  int counts[RW_PIECE_SPOKE + 1] = { 0 };
  result->sections = g_array_new (FALSE, FALSE, sizeof (RwIdealSection));
  result->of_cell = g_new (int, draft->mesh->n_cells + 1);
  result->before = rw_weigh_solids (draft->division->chips->body->model, &result->has_density);
  RW_FOREACH_CELL (draft->mesh, cell)
    result->of_cell[cell] = choose_section (&self, cell, thicknesses);
  for (guint i = 0; i < result->sections->len; i++)
    choose_material (&self, &g_array_index (result->sections, RwIdealSection, i));
  if (keeps_mass && result->has_density)
    correct_density (&self);
  for (guint i = 0; i < result->sections->len; i++)
    add_condition (&self, &g_array_index (result->sections, RwIdealSection, i), counts);
  result->after = sum_up (weigh (&self, RW_MATERIAL_PIECES));
  return result;
}

void
rw_ideal_sections_free (RwIdealSections *sections)
{
  if (sections == NULL)
    return;
  g_array_unref (sections->sections);
  g_free (sections->of_cell);
  g_free (sections);
}
