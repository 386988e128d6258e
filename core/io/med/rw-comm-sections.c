#include "core/io/med/rw-comm-reader.h"

typedef struct
{
  int material;
  double thickness;
} Section;

static double
read_property (RwCommReader *reader, const RwCommValue *law, const char *keyword)
{
  double value = rw_comm_number (law, keyword, NAN);
  if (isnan (value) && rw_comm_get (law, keyword) != NULL)
    rw_comm_warn (reader, law->line, "%s is not a plain number", keyword);
  return value;
}

static void
read_material (RwCommReader *reader, const RwCommValue *command)
{
  static const char *const understood[] = { "ELAS", "THER", "identifier", "INFO", NULL };
  RwMaterial *material = rw_analysis_add_material (reader->model->analysis, command->variable);
  const RwCommValue *elastic = rw_comm_first (command, "ELAS"),
                    *thermal = rw_comm_first (command, "THER");
  material->source = command->line;
  material->young = read_property (reader, elastic, "E");
  material->poisson = read_property (reader, elastic, "NU");
  material->density = read_property (reader, elastic, "RHO");
  material->expansion = read_property (reader, elastic, "ALPHA");
  material->conductivity = read_property (reader, thermal, "LAMBDA");
  /* Code_Aster takes heat per volume, which any density can carry. */
  double capacity = read_property (reader, thermal, "RHO_CP");
  if (isnan (material->density) && !isnan (capacity))
    material->density = 1;
  material->specific_heat = material->density > 0 ? capacity / material->density : NAN;

  for (guint i = 0; i < command->keywords->len; i++)
    if (!g_strv_contains (understood, command->keywords->pdata[i]))
      {
        const char *law = command->keywords->pdata[i];
        rw_comm_keep_unknown (reader, rw_comm_get (command, law)->line, law);
      }
}

static gboolean
is_command (const RwCommValue *command, const char *name)
{
  return rw_comm_calls (command, name) && command->variable != NULL;
}

/* A mechanical and a thermal material on the same cells are one material here. */
static int
combine (RwAnalysis *analysis, int earlier, int later)
{
  if (earlier == RW_NONE)
    return later;
  RwMaterial *a = &g_array_index (analysis->materials, RwMaterial, earlier),
             *b = &g_array_index (analysis->materials, RwMaterial, later);
  if (isnan (b->conductivity) && isnan (a->young))
    b->conductivity = a->conductivity;
  else if (isnan (b->young) && !isnan (b->conductivity) && !isnan (a->young))
    {
      a->conductivity = b->conductivity;
      return earlier;
    }
  return later;
}

/* As in Code_Aster, a later clause overrides an earlier one. */
static void
assign_material (RwCommReader *reader, const RwCommValue *clause, const GPtrArray *definitions,
                 Section *sections)
{
  guint material;
  if (!g_ptr_array_find ((GPtrArray *) definitions, rw_comm_first (clause, "MATER"), &material))
    {
      rw_comm_keep_unknown (reader, clause->line, "MATER");
      return;
    }
  g_autoptr (GArray) cells = rw_comm_list_cells (reader, clause);
  for (guint i = 0; i < cells->len; i++)
    {
      Section *section = &sections[g_array_index (cells, RwIndex, i)];
      section->material = combine (reader->model->analysis, section->material, (int) material);
    }
}

static void
assign_thickness (RwCommReader *reader, const RwCommValue *clause, Section *sections)
{
  double thickness = read_property (reader, clause, "EPAIS");
  g_autoptr (GArray) cells = rw_comm_list_cells (reader, clause);
  for (guint i = 0; thickness > 0 && i < cells->len; i++)
    if (rw_mesh_cell_shape (reader->model->mesh, g_array_index (cells, RwIndex, i))->dimension == 2)
      sections[g_array_index (cells, RwIndex, i)].thickness = thickness;
}

/* Plane cells get the usual solvers' types, as nothing else tells them from shells. */
static void
assign_plane_types (RwCommReader *reader, const RwCommValue *clause)
{
  static const char *const families[][2] = {
    { "C_PLAN", "CPS" }, { "D_PLAN", "CPE" }, { "PLAN", "CPE" }, { "AXIS", "CAX" }
  };
  RwMesh *mesh = reader->model->mesh;
  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    {
      if (!g_str_has_prefix (rw_comm_text (clause, "MODELISATION"), families[i][0]))
        continue;
      g_autoptr (GArray) cells = rw_comm_list_cells (reader, clause);
      for (guint j = 0; j < cells->len; j++)
        {
          RwCell *cell = &mesh->cells[g_array_index (cells, RwIndex, j)];
          char type[8];
          g_snprintf (type, sizeof type, "%s%d", families[i][1], cell->n_nodes);
          if (rw_cell_shapes[cell->kind].dimension == 2)
            cell->type = g_quark_from_string (type);
        }
    }
}

static void
read_model (RwCommReader *reader, const RwCommValue *command)
{
  const RwCommValue *clauses = rw_comm_get (command, "AFFE");
  for (guint i = 0; i < rw_comm_count (clauses); i++)
    {
      const RwCommValue *clause = rw_comm_item (clauses, i);
      gboolean thermal = g_str_equal (rw_comm_text (clause, "PHENOMENE"), "THERMIQUE");
      *(thermal ? &reader->comm->thermal_model : &reader->comm->mechanical_model) =
          g_intern_string (command->variable);
      assign_plane_types (reader, clause);
    }
}

static void
read_assignments (RwCommReader *reader, const RwCommValue *command, const GPtrArray *definitions,
                  Section *sections)
{
  static const char *const framing[] = {
    "MODELE", "MAILLAGE", "identifier", "INFO", "VERIF", NULL
  };
  for (guint i = 0; i < command->keywords->len; i++)
    {
      const char *keyword = command->keywords->pdata[i];
      const RwCommValue *clauses = command->items->pdata[i];
      for (guint j = 0; j < rw_comm_count (clauses) && !g_strv_contains (framing, keyword); j++)
        if (g_str_equal (keyword, "AFFE"))
          assign_material (reader, rw_comm_item (clauses, j), definitions, sections);
        else if (g_str_equal (keyword, "COQUE"))
          assign_thickness (reader, rw_comm_item (clauses, j), sections);
        else
          rw_comm_keep_unknown (reader, rw_comm_item (clauses, j)->line, keyword);
    }
}

static gboolean
needs_section (const RwCommReader *reader, const Section *sections, RwIndex cell)
{
  return sections[cell].material != RW_NONE
         && (sections[cell].thickness > 0
             || rw_mesh_cell_shape (reader->model->mesh, cell)->dimension == reader->dimension);
}

/* Takes all the cells with the section of @first out of @sections. */
static void
add_section (RwCommReader *reader, Section *sections, RwIndex first, RwIndex n_cells)
{
  RwAnalysis *analysis = reader->model->analysis;
  Section section = sections[first];
  g_autoptr (GArray) cells = rw_indices_new ();
  for (RwIndex cell = first; cell < n_cells; cell++)
    if (sections[cell].material == section.material && sections[cell].thickness == section.thickness
        && needs_section (reader, sections, cell))
      {
        g_array_append_val (cells, cell);
        sections[cell].material = RW_NONE;
      }
  const RwMaterial *material = &g_array_index (analysis->materials, RwMaterial, section.material);
  int group = rw_comm_add_hidden_group (reader, material->name, RW_GROUP_CELLS, cells);
  RwCondition *condition =
      rw_analysis_add_condition (analysis, RW_CONDITION_SECTION, material->name, group);
  condition->material = section.material;
  condition->n_values = section.thickness > 0;
  condition->values[0] = section.thickness;
  rw_comm_place (reader, condition,
                 rw_comm_add_origin (reader, material->source, "DEFI_MATERIAU", material->name, 1));
}

void
rw_comm_read_sections (RwCommReader *reader)
{
  RwIndex n_cells = reader->model->mesh->n_cells;
  g_autoptr (GPtrArray) definitions = g_ptr_array_new ();
  g_autofree Section *sections = g_new0 (Section, n_cells + 1);
  for (RwIndex cell = 0; cell < n_cells; cell++)
    sections[cell].material = RW_NONE;

  for (guint i = 0; i < reader->script->commands->len; i++)
    {
      RwCommValue *command = reader->script->commands->pdata[i];
      if (is_command (command, "DEFI_MATERIAU"))
        {
          read_material (reader, command);
          g_ptr_array_add (definitions, command);
        }
      else if (is_command (command, "AFFE_MODELE"))
        read_model (reader, command);
      else if (is_command (command, "AFFE_MATERIAU") || is_command (command, "AFFE_CARA_ELEM"))
        read_assignments (reader, command, definitions, sections);
    }
  for (RwIndex cell = 0; cell < n_cells; cell++)
    if (needs_section (reader, sections, cell))
      add_section (reader, sections, cell, n_cells);
}
