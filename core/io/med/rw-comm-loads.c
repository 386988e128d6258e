#include "core/io/med/rw-comm-reader.h"

#include "core/io/rw-orient.h"

#define AXIS_TOLERANCE 1e-9

const char *const rw_comm_displacements[6] = { "DX", "DY", "DZ", "DRX", "DRY", "DRZ" };
const char *const rw_comm_forces[6] = { "FX", "FY", "FZ", "MX", "MY", "MZ" };

/* One clause, as one step uses it. */
typedef struct
{
  RwCommReader *reader;
  const RwCommValue *clause;
  const char *keyword;
  int step, source, group;
  double factor;
  GHashTable *taken; /* The clause's keywords that were read. */
} Use;

/* @fallback where the keyword is missing. A value that is no number is left to be reported. */
static double
take (Use *use, const char *keyword, double fallback)
{
  double value = rw_comm_number (use->clause, keyword, fallback);
  const RwCommValue *function = rw_comm_first (use->clause, keyword);
  if (rw_comm_calls (function, "DEFI_CONSTANTE"))
    value = rw_comm_number (function, "VALE", NAN);
  if (!isnan (value))
    g_hash_table_add (use->taken, (gpointer) keyword);
  return value;
}

static RwVec3
take_vector (Use *use, const char *keyword, double fallback)
{
  const RwCommValue *list = rw_comm_get (use->clause, keyword);
  double v[3] = { list != NULL ? 0 : fallback, 0, 0 };
  for (guint i = 0; i < MIN (3, rw_comm_count (list)); i++)
    v[i] = rw_comm_item (list, i)->kind == RW_COMM_NUMBER ? rw_comm_item (list, i)->number : NAN;
  if (!isnan (v[0] + v[1] + v[2]))
    g_hash_table_add (use->taken, (gpointer) keyword);
  return rw_vec3 (v[0], v[1], v[2]);
}

/* Adds nothing, and returns NULL, where a value is unknown. */
static RwCondition *
add (Use *use, RwConditionKind kind, int n_values, const double *values)
{
  for (int i = 0; i < n_values; i++)
    if (!isfinite (values[i]))
      return NULL;
  RwModel *model = use->reader->model;
  g_autofree char *name =
      g_strdup_printf ("%s on %s", use->keyword, rw_groups_get (model->groups, use->group)->name);
  RwCondition *condition = rw_analysis_add_condition (model->analysis, kind, name, use->group);
  condition->step = use->step;
  condition->n_values = n_values;
  for (int i = 0; i < n_values; i++)
    condition->values[i] = values[i];
  rw_comm_place (use->reader, condition, use->source);
  return condition;
}

static void
add_in_freedoms (Use *use, RwConditionKind kind, guint freedoms, double value)
{
  RwCondition *condition = add (use, kind, 1, &(double){ value * use->factor });
  if (condition != NULL)
    condition->freedoms = freedoms;
}

static const GArray *
members_of (const Use *use)
{
  return use->reader->members->pdata[use->group];
}

/* A load on a solid's skin acts from outside, whichever way the mesher left its faces. */
static void
turn_skin_outward (Use *use)
{
  RwMesh *mesh = use->reader->model->mesh;
  const GArray *faces = members_of (use);
  for (guint i = 0; i < faces->len; i++)
    {
      RwIndex face = g_array_index (faces, RwIndex, i);
      RwSide owner = rw_mesh_find_owner (mesh, face);
      if (owner.cell != RW_NONE && !owner.outward
          && rw_mesh_cell_shape (mesh, face)->dimension == 2)
        rw_mesh_turn_over (mesh, face);
    }
}

/* The outward normal that all faces of the region share, if it lies along an axis; else zero. */
static RwVec3
common_axis (Use *use)
{
  const RwMesh *mesh = use->reader->model->mesh;
  const GArray *faces = members_of (use);
  RwVec3 axis = { 0 }, p[RW_MAX_CELL_NODES];
  if (rw_groups_get (use->reader->model->groups, use->group)->dimension != 2)
    return axis;
  turn_skin_outward (use);
  for (guint i = 0; i < faces->len; i++)
    {
      rw_mesh_cell_points (mesh, g_array_index (faces, RwIndex, i), p);
      RwVec3 normal = rw_unit (rw_cross (rw_sub (p[1], p[0]), rw_sub (p[2], p[0])));
      if (i == 0)
        axis = rw_vec3 (round (normal.x), round (normal.y), round (normal.z));
      if (!(rw_distance (axis, normal) < AXIS_TOLERANCE))
        return (RwVec3){ 0 };
    }
  return axis;
}

static void
read_support (Use *use)
{
  gboolean clamped = g_str_equal (rw_comm_text (use->clause, "LIAISON"), "ENCASTRE");
  if (clamped)
    g_hash_table_add (use->taken, "LIAISON");
  RwVec3 normal = rw_comm_get (use->clause, "DNOR") != NULL ? common_axis (use) : (RwVec3){ 0 };

  guint held_at_zero = 0;
  for (int i = 0; i < 6; i++)
    {
      double value = take (use, rw_comm_displacements[i],
                           clamped && (i < 3 || use->reader->dimension < 3) ? 0 : NAN);
      if (i < 3 && rw_component (normal, i) != 0)
        value = take (use, "DNOR", NAN) * rw_component (normal, i);
      if (value == 0)
        held_at_zero |= 1U << i;
      else
        add_in_freedoms (use, RW_CONDITION_SUPPORT, 1U << i, value);
    }
  if (held_at_zero != 0)
    add_in_freedoms (use, RW_CONDITION_SUPPORT, held_at_zero, 0);
  add_in_freedoms (use, RW_CONDITION_SUPPORT, RW_FREEDOM_TEMPERATURE, take (use, "TEMP", NAN));
}

static void
read_nodal_force (Use *use)
{
  for (int i = 0; i < 6; i++)
    {
      double value = take (use, rw_comm_forces[i], 0);
      if (value != 0)
        add_in_freedoms (use, RW_CONDITION_FORCE, 1U << i, value);
    }
}

static void
read_pressure (Use *use)
{
  turn_skin_outward (use);
  add (use, RW_CONDITION_PRESSURE, 1, &(double){ take (use, "PRES", NAN) * use->factor });
}

static void
read_traction (Use *use)
{
  double force[3];
  for (int i = 0; i < 3; i++)
    force[i] = take (use, rw_comm_forces[i], 0) * use->factor;
  if (force[0] != 0 || force[1] != 0 || force[2] != 0)
    add (use, RW_CONDITION_TRACTION, 3, force);
  if (rw_comm_get (use->clause, "PRES") != NULL)
    read_pressure (use);
}

static void
read_gravity (Use *use)
{
  RwVec3 g = rw_scale (rw_unit (take_vector (use, "DIRECTION", NAN)),
                       take (use, "GRAVITE", NAN) * use->factor);
  add (use, RW_CONDITION_GRAVITY, 3, (double[]){ g.x, g.y, g.z });
}

static void
read_rotation (Use *use)
{
  double speed = take (use, "VITESSE", NAN);
  RwVec3 at = take_vector (use, "CENTRE", 0), axis = rw_unit (take_vector (use, "AXE", NAN));
  add (use, RW_CONDITION_ROTATION, 7,
       (double[]){ speed * speed * use->factor, at.x, at.y, at.z, axis.x, axis.y, axis.z });
}

static void
read_flux (Use *use)
{
  add (use, RW_CONDITION_FLUX, 1, &(double){ take (use, "FLUN", NAN) * use->factor });
}

static void
read_film (Use *use)
{
  add (use, RW_CONDITION_FILM, 2,
       (double[]){ take (use, "TEMP_EXT", NAN), take (use, "COEF_H", NAN) });
}

static void
read_radiation (Use *use)
{
  take (use, "SIGMA", 0);
  add (use, RW_CONDITION_RADIATION, 2,
       (double[]){ take (use, "TEMP_EXT", NAN), take (use, "EPSILON", NAN) });
}

static void
read_body_heat (Use *use)
{
  add (use, RW_CONDITION_BODY_HEAT, 1, &(double){ take (use, "SOUR", NAN) * use->factor });
}

static void
read_pair (Use *use)
{
  int master = rw_comm_find_region (use->reader, use->clause, "_MAIT", RW_REGION_SIDES);
  if (master == RW_NONE)
    rw_comm_keep_unknown (use->reader, use->clause->line, use->keyword);
  else
    add (use, g_str_equal (use->keyword, "ZONE") ? RW_CONDITION_CONTACT : RW_CONDITION_TIE, 0, NULL)
        ->other_group = master;
}

static void
read_rigid_body (Use *use)
{
  add (use, RW_CONDITION_RIGID_BODY, 0, NULL);
}

typedef struct
{
  const char *keyword;
  RwCommRegion region;
  void (*read) (Use *use);
} Rule;

static const Rule rules[] = {
  { "DDL_IMPO", RW_REGION_ANY, read_support },
  { "FACE_IMPO", RW_REGION_ANY, read_support },
  { "ARETE_IMPO", RW_REGION_ANY, read_support },
  { "MECA_IMPO", RW_REGION_ANY, read_support },
  { "TEMP_IMPO", RW_REGION_ANY, read_support },
  { "THER_IMPO", RW_REGION_ANY, read_support },
  { "FORCE_NODALE", RW_REGION_NODES, read_nodal_force },
  { "PRES_REP", RW_REGION_SIDES, read_pressure },
  { "FORCE_FACE", RW_REGION_SIDES, read_traction },
  { "FORCE_ARETE", RW_REGION_SIDES, read_traction },
  { "FORCE_CONTOUR", RW_REGION_SIDES, read_traction },
  { "FORCE_COQUE", RW_REGION_SIDES, read_traction },
  { "PESANTEUR", RW_REGION_CELLS, read_gravity },
  { "ROTATION", RW_REGION_CELLS, read_rotation },
  { "FLUX_REP", RW_REGION_SIDES, read_flux },
  { "ECHANGE", RW_REGION_SIDES, read_film },
  { "RAYONNEMENT", RW_REGION_SIDES, read_radiation },
  { "SOURCE", RW_REGION_CELLS, read_body_heat },
  { "LIAISON_MAIL", RW_REGION_ANY, read_pair },
  { "ZONE", RW_REGION_SIDES, read_pair },
  { "LIAISON_SOLIDE", RW_REGION_NODES, read_rigid_body },
};

static void
report_untaken (Use *use)
{
  for (guint i = 0; i < use->clause->keywords->len; i++)
    {
      const char *keyword = use->clause->keywords->pdata[i];
      if (g_hash_table_contains (use->taken, keyword) || g_str_has_prefix (keyword, "GROUP_")
          || g_str_equal (keyword, "TOUT") || g_str_equal (keyword, "TYPE_RACCORD"))
        continue;
      g_autofree char *name = g_strdup_printf ("%s of %s", keyword, use->keyword);
      rw_comm_keep_unknown (use->reader, use->clause->line, name);
    }
}

/* Returns the clause's group, or RW_NONE. */
static int
read_clause (Use use, const RwCommValue *load)
{
  const Rule *rule = rules;
  while (rule < rules + G_N_ELEMENTS (rules) && !g_str_equal (rule->keyword, use.keyword))
    rule++;
  use.group = RW_NONE;
  if (rule < rules + G_N_ELEMENTS (rules) && rw_comm_calls (use.clause, "_F"))
    {
      /* Links belong to the model, not to a step. */
      gboolean is_link = rule->read == read_pair || rule->read == read_rigid_body;
      if (is_link && !g_hash_table_add (use.reader->seen, (gpointer) use.clause))
        return RW_NONE;
      use.step = is_link ? RW_NONE : use.step;
      use.group = rw_comm_find_region (use.reader, use.clause,
                                       rule->read == read_pair ? "_ESCL" : "", rule->region);
    }
  if (use.group == RW_NONE)
    {
      rw_comm_keep_unknown (use.reader, use.clause->line, use.keyword);
      return RW_NONE;
    }

  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  use.taken = taken;
  use.source =
      rw_comm_add_origin (use.reader, use.clause->line, use.keyword,
                          load->variable != NULL ? load->variable : load->text, use.factor);
  rule->read (&use);
  report_untaken (&use);
  return rule->region == RW_REGION_ANY || use.step == RW_NONE ? RW_NONE : use.group;
}

/* Adds @group to @covered, and returns whether the two overlapped. */
static gboolean
cover (RwCommReader *reader, GHashTable *covered, int group)
{
  const GArray *members = reader->members->pdata[group];
  gboolean overlaps = FALSE;
  for (guint i = 0; i < members->len; i++)
    overlaps |= !g_hash_table_add (covered, GINT_TO_POINTER (g_array_index (members, RwIndex, i)));
  return overlaps;
}

void
rw_comm_read_load (RwCommReader *reader, const RwCommValue *load, int step, double factor)
{
  static const char *const framing[] = { "MODELE",    "identifier",      "INFO",
                                         "VERI_NORM", "DOUBLE_LAGRANGE", NULL };
  for (guint i = 0; i < load->keywords->len; i++)
    {
      const char *keyword = load->keywords->pdata[i];
      const RwCommValue *clauses = load->items->pdata[i];
      /* Contact's other keywords tune its solver. */
      if (g_strv_contains (framing, keyword)
          || (rw_comm_calls (load, "DEFI_CONTACT") && !g_str_equal (keyword, "ZONE")))
        continue;
      g_autoptr (GHashTable) covered = g_hash_table_new (NULL, NULL);
      for (guint j = 0; j < rw_comm_count (clauses); j++)
        {
          const RwCommValue *clause = rw_comm_item (clauses, j);
          int group = read_clause ((Use){ .reader = reader,
                                          .clause = clause,
                                          .keyword = keyword,
                                          .step = step,
                                          .factor = factor },
                                   load);
          if (group != RW_NONE && cover (reader, covered, group))
            rw_comm_warn (reader, clause->line,
                          "%s overlaps an earlier one; here they add up, while Code_Aster takes "
                          "the last value",
                          keyword);
        }
    }
}
