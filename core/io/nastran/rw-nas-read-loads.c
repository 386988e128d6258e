#include "core/io/nastran/rw-nas-reader.h"

#define MAX_ENTRIES 50000000

/* What becomes one condition in each step that selects its bundle. */
typedef struct
{
  RwConditionKind kind;
  guint freedoms;
  int group;
  GArray *entries;    /* RwEntry; NULL where `values` hold for the whole group. */
  GHashTable *places; /* From an item to its entry, plus 1. */
  double values[3];
} Part;

typedef struct RwNasLoads
{
  GHashTable *bundles; /* From a sort and set to the bundle, plus 1. */
  GPtrArray *parts;    /* By bundle, a GArray of Part. */
  GHashTable *used;    /* The bundles that a step selects. */
  int everything[2];   /* The groups of all cells and of all nodes. */
  gint64 n_entries;
} Loads;

static const struct
{
  const char *title;
  RwNasFamily family;
} sorts[RW_NAS_N_SORTS] = {
  { "SPC", RW_NAS_SUPPORTS },      { "SPCD", RW_NAS_LOADS },    { "FORCE", RW_NAS_LOADS },
  { "PLOAD4", RW_NAS_LOADS },      { "GRAV", RW_NAS_LOADS },    { "TEMPD", RW_NAS_TEMPERATURES },
  { "TEMP", RW_NAS_TEMPERATURES }, { "MPC", RW_NAS_EQUATIONS },
};

static void
clear_part (gpointer data)
{
  Part *part = data;
  g_clear_pointer (&part->entries, g_array_unref);
  g_clear_pointer (&part->places, g_hash_table_unref);
}

static RwNasBundle *
bundle_at (const RwNasReader *reader, int bundle)
{
  return &g_array_index (reader->deck->bundles, RwNasBundle, bundle);
}

static int
find_bundle (const RwNasReader *reader, RwNasSort sort, gint64 set)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (
             reader->loads->bundles, GSIZE_TO_POINTER ((gsize) set * RW_NAS_N_SORTS + sort)))
         - 1;
}

/* Puts the card into the bundle of the set in @field. */
static int
enter_bundle (RwNasReader *reader, RwNasSort sort, guint field)
{
  gint64 set = rw_nas_integer (reader, field, 0);
  if (find_bundle (reader, sort, set) == RW_NONE)
    {
      RwNasBundle bundle = { sort, set, reader->card, rw_indices_new (),
                             g_array_new (FALSE, FALSE, sizeof (RwNasGraded)) };
      GArray *parts = g_array_new (FALSE, FALSE, sizeof (Part));
      g_array_set_clear_func (parts, clear_part);
      g_ptr_array_add (reader->loads->parts, parts);
      g_array_append_val (reader->deck->bundles, bundle);
      g_hash_table_insert (reader->loads->bundles,
                           GSIZE_TO_POINTER ((gsize) set * RW_NAS_N_SORTS + sort),
                           GUINT_TO_POINTER (reader->deck->bundles->len));
    }
  rw_nas_claim (reader, RW_NAS_BUNDLE, find_bundle (reader, sort, set));
  return find_bundle (reader, sort, set);
}

static char *
dup_title (const RwNasReader *reader, int bundle)
{
  return g_strdup_printf ("%s %" G_GINT64_FORMAT, sorts[bundle_at (reader, bundle)->sort].title,
                          bundle_at (reader, bundle)->set);
}

static Part *
add_part (RwNasReader *reader, int bundle, Part part)
{
  GArray *parts = reader->loads->parts->pdata[bundle];
  g_array_append_val (parts, part);
  return &g_array_index (parts, Part, parts->len - 1);
}

static Part *
find_part (RwNasReader *reader, int bundle, RwConditionKind kind, guint freedoms, RwGroupKind holds)
{
  GArray *parts = reader->loads->parts->pdata[bundle];
  int group = RW_NONE;
  for (guint i = 0; i < parts->len; i++)
    {
      Part *part = &g_array_index (parts, Part, i);
      if (part->kind == kind && part->freedoms == freedoms
          && rw_groups_get (reader->model->groups, part->group)->kind == holds)
        return part;
      /* A force's components share their nodes. */
      if (kind == RW_CONDITION_FORCE
          && !(freedoms & RW_FREEDOMS_MOVE) == !(part->freedoms & RW_FREEDOMS_MOVE))
        group = part->group;
    }
  g_autofree char *name = dup_title (reader, bundle);
  return add_part (
      reader, bundle,
      (Part){ kind,
              freedoms,
              group != RW_NONE ? group : rw_model_add_hidden_group (reader->model, name, holds),
              g_array_new (FALSE, TRUE, sizeof (RwEntry)),
              g_hash_table_new (NULL, NULL),
              { 0 } });
}

/* The values of an item, which start at zero. */
static double *
values_of (RwNasReader *reader, Part *part, RwIndex item)
{
  guint place = GPOINTER_TO_UINT (g_hash_table_lookup (part->places, GINT_TO_POINTER (item)));
  if (place == 0)
    {
      g_array_append_vals (part->entries, &(RwEntry){ .item = item }, 1);
      place = part->entries->len;
      g_hash_table_insert (part->places, GINT_TO_POINTER (item), GUINT_TO_POINTER (place));
      rw_model_join (reader->model, part->group, item);
      if (++reader->loads->n_entries > MAX_ENTRIES)
        rw_nas_fail (reader, "the loads and supports have over %d values", MAX_ENTRIES);
    }
  return g_array_index (part->entries, RwEntry, place - 1).values;
}

/* Cards on scalar points, or on nodes that are not there, are only kept. */
static gboolean
has_nodes (RwNasReader *reader, guint first, guint stride, guint end)
{
  for (guint field = first; field < MIN (end, reader->fields->len); field += stride)
    if (rw_nas_integer (reader, field, 0) != 0
        && rw_number_map_find (reader->nodes, rw_nas_integer (reader, field, 0)) == RW_NONE)
      return FALSE;
  return !rw_nas_is (reader, first, "") && rw_nas_integer (reader, first, 0) != 0;
}

static void
read_listed_supports (RwNasReader *reader)
{
  int n_missing = 0;
  guint freedoms = rw_nas_freedoms (reader, 2);
  g_autoptr (GArray) nodes =
      rw_nas_list (reader, reader->nodes, 3, reader->fields->len, &n_missing);
  if (freedoms == 0 || nodes->len == 0)
    return;
  if (n_missing > 0)
    rw_nas_warn (reader, "%d nodes of this SPC1 are not defined", n_missing);
  Part *part = find_part (reader, enter_bundle (reader, RW_NAS_SPC, 1), RW_CONDITION_SUPPORT,
                          freedoms, RW_GROUP_NODES);
  for (guint i = 0; i < nodes->len; i++)
    values_of (reader, part, g_array_index (nodes, RwIndex, i));
}

static void
read_valued_supports (RwNasReader *reader)
{
  if (!has_nodes (reader, 2, 3, 6) || rw_nas_freedoms (reader, 3) == 0)
    return;
  int bundle = enter_bundle (reader, rw_nas_is (reader, 0, "SPCD") ? RW_NAS_SPCD : RW_NAS_SPC, 1);
  for (guint field = 2; field <= 5 && rw_nas_integer (reader, field, 0) != 0; field += 3)
    {
      Part *part = find_part (reader, bundle, RW_CONDITION_SUPPORT,
                              rw_nas_freedoms (reader, field + 1), RW_GROUP_NODES);
      values_of (reader, part, rw_nas_item (reader, reader->nodes, field))[0] =
          rw_nas_real (reader, field + 2, 0);
    }
}

static void
read_force (RwNasReader *reader)
{
  RwIndex node = rw_nas_item (reader, reader->nodes, 2);
  if (node == RW_NONE)
    return;
  RwVec3 local = rw_scale (rw_nas_vector (reader, 5), rw_nas_real (reader, 4, 0));
  RwVec3 force = rw_nas_to_basic (reader, rw_nas_integer (reader, 3, 0), local,
                                  reader->model->mesh->xyz[node]);
  guint first = rw_nas_is (reader, 0, "MOMENT") ? RW_FREEDOM_RX : RW_FREEDOM_X;
  int bundle = enter_bundle (reader, RW_NAS_FORCE, 1);
  for (int axis = 0; axis < 3; axis++)
    values_of (reader,
               find_part (reader, bundle, RW_CONDITION_FORCE, first << axis, RW_GROUP_NODES),
               node)[0] += rw_component (force, axis);
}

static int
find_loaded_face (RwNasReader *reader, RwIndex cell)
{
  RwCellKind kind = rw_mesh_cell_shape (reader->model->mesh, cell)->linear;
  gboolean has_second = rw_nas_integer (reader, 8, 0) != 0;
  RwIndex nodes[2] = { rw_nas_item (reader, reader->nodes, 7),
                       has_second ? rw_nas_item (reader, reader->nodes, 8) : RW_NONE };
  /* A tetrahedron names the corner off its face; a pyramid, a side's lower edge or the base's
   * diagonal. */
  if (kind == RW_CELL_TET4)
    return rw_nas_find_face (reader, cell, nodes, 1, nodes[1], 0);
  if (kind != RW_CELL_PYR5)
    return rw_nas_find_face (reader, cell, nodes, 1 + has_second, RW_NONE, has_second ? 4 : 3);
  int first = rw_mesh_find_in_cell (reader->model->mesh, cell, nodes[0]),
      second = rw_mesh_find_in_cell (reader->model->mesh, cell, nodes[1]);
  return rw_nas_find_face (reader, cell, nodes, 1 + has_second, RW_NONE,
                           !has_second || ABS (first - second) == 2 ? 4 : 3);
}

/* Nastran pushes a solid's face inward, but a shell along its normal. */
static void
press (RwNasReader *reader, int bundle, RwIndex cell, const double corners[4])
{
  RwMesh *mesh = reader->model->mesh;
  gboolean on_solid = rw_mesh_cell_shape (mesh, cell)->dimension == 3;
  int side = on_solid ? find_loaded_face (reader, cell) : 0;
  if (reader->error != NULL)
    return;
  RwIndex face = on_solid ? rw_mesh_mark_side (mesh, reader->marks, cell, side) : cell;
  int n = rw_mesh_cell_shape (mesh, face)->n_corners;
  double mean = corners[0];
  gboolean is_graded = FALSE;
  for (int i = 1; i < n; i++)
    {
      mean += (corners[i] - corners[0]) / n;
      is_graded |= corners[i] != corners[0];
    }
  g_array_append_val (bundle_at (reader, bundle)->elements, cell);

  RwVec3 direction = rw_nas_is (reader, 0, "PLOAD4") ? rw_nas_vector (reader, 10) : (RwVec3){ 0 };
  gboolean is_directed = rw_length (direction) > 0;
  double *values = values_of (
      reader,
      find_part (reader, bundle, is_directed ? RW_CONDITION_TRACTION : RW_CONDITION_PRESSURE, 0,
                 on_solid ? RW_GROUP_SIDES : RW_GROUP_CELLS),
      face);
  if (is_directed)
    {
      direction = rw_unit (rw_nas_to_basic (reader, rw_nas_integer (reader, 9, 0), direction,
                                            mesh->xyz[rw_mesh_cell_nodes (mesh, face)[0]]));
      for (int axis = 0; axis < 3; axis++)
        values[axis] += mean * rw_component (direction, axis);
      return;
    }
  values[0] += on_solid ? mean : -mean;
  if (is_graded && !rw_nas_is (reader, 7, "THRU"))
    g_array_append_vals (bundle_at (reader, bundle)->graded,
                         &(RwNasGraded){ reader->card, cell, face, on_solid ? mean : -mean }, 1);
}

static void
read_pressure (RwNasReader *reader)
{
  gboolean is_listed = rw_nas_is (reader, 0, "PLOAD2");
  double first = rw_nas_real (reader, is_listed ? 2 : 3, 0),
         corners[4] = { first, first, first, first };
  for (guint i = 1; i < 4 && !is_listed; i++)
    corners[i] = rw_nas_real (reader, 3 + i, first);
  if (!is_listed && rw_nas_is (reader, 13, "LINE"))
    return;
  /* PLOAD4 has its range in fields 2, 7 and 8. */
  gboolean is_range = !is_listed && rw_nas_is (reader, 7, "THRU");
  if (is_range)
    g_array_index (reader->fields, RwSpan, 6) = rw_nas_field (reader, 2);
  int n_missing = 0;
  g_autoptr (GArray) cells = rw_nas_list (reader, reader->elements,
                                          is_listed  ? 3
                                          : is_range ? 6
                                                     : 2,
                                          is_listed  ? reader->fields->len
                                          : is_range ? 9
                                                     : 3,
                                          &n_missing);
  if (n_missing > 0)
    rw_nas_fail (reader, "the element of this pressure is not defined");
  for (guint i = 0; i < cells->len && reader->error == NULL; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i);
      int dimension = rw_mesh_cell_shape (reader->model->mesh, cell)->dimension;
      if (dimension == 2
          || (dimension == 3 && !is_listed && !is_range && !rw_nas_is (reader, 7, "")))
        press (reader, enter_bundle (reader, RW_NAS_PRESSURE, 1), cell, corners);
    }
}

static int
group_of_everything (RwNasReader *reader, gboolean of_nodes)
{
  RwModel *model = reader->model;
  int *group = &reader->loads->everything[of_nodes];
  if (*group != RW_NONE)
    return *group;
  *group = rw_model_add_hidden_group (model, "all", of_nodes ? RW_GROUP_NODES : RW_GROUP_CELLS);
  for (RwIndex item = 0; item < (of_nodes ? model->mesh->n_nodes : model->mesh->n_cells); item++)
    if (of_nodes || !rw_mesh_is_mark (model->mesh, item))
      rw_model_join (model, *group, item);
  return *group;
}

static void
read_gravity (RwNasReader *reader)
{
  RwVec3 local = rw_scale (rw_nas_vector (reader, 4), rw_nas_real (reader, 3, 0));
  RwVec3 g = rw_nas_to_basic (reader, rw_nas_integer (reader, 2, 0), local, (RwVec3){ 0 });
  add_part (reader, enter_bundle (reader, RW_NAS_GRAVITY, 1),
            (Part){ .kind = RW_CONDITION_GRAVITY,
                    .group = group_of_everything (reader, FALSE),
                    .values = { g.x, g.y, g.z } });
}

static void
read_default_temperatures (RwNasReader *reader)
{
  for (guint field = 1; field < reader->fields->len; field += 2)
    add_part (reader, enter_bundle (reader, RW_NAS_DEFAULT_TEMPERATURE, field),
              (Part){ .kind = RW_CONDITION_TEMPERATURE,
                      .group = group_of_everything (reader, TRUE),
                      .values = { rw_nas_real (reader, field + 1, 0) } });
}

static void
read_temperatures (RwNasReader *reader)
{
  if (!has_nodes (reader, 2, 2, 7))
    return;
  Part *part = find_part (reader, enter_bundle (reader, RW_NAS_TEMPERATURE, 1),
                          RW_CONDITION_TEMPERATURE, 0, RW_GROUP_NODES);
  for (guint field = 2; field <= 6 && rw_nas_integer (reader, field, 0) != 0; field += 2)
    values_of (reader, part, rw_nas_item (reader, reader->nodes, field))[0] =
        rw_nas_real (reader, field + 1, 0);
}

/* Each line has two terms. */
static void
read_equation (RwNasReader *reader)
{
  if (!has_nodes (reader, 2, 8, G_MAXUINT)
      || (!rw_nas_is (reader, 5, "") && !has_nodes (reader, 5, 8, G_MAXUINT)))
    return;
  int bundle = enter_bundle (reader, RW_NAS_MPC, 1);
  GArray *parts = reader->loads->parts->pdata[bundle];
  g_autofree char *name = dup_title (reader, bundle);
  int group = parts->len > 0 ? g_array_index (parts, Part, 0).group
                             : rw_model_add_hidden_group (reader->model, name, RW_GROUP_NODES);
  rw_groups_get (reader->model->groups, group)->pinned = TRUE;
  Part *part = add_part (reader, bundle,
                         (Part){ .kind = RW_CONDITION_EQUATION,
                                 .group = group,
                                 .entries = g_array_new (FALSE, FALSE, sizeof (RwEntry)) });
  for (guint field = 2; field < reader->fields->len; field += field % 8 == 2 ? 3 : 5)
    {
      if (rw_nas_integer (reader, field, 0) == 0)
        continue;
      RwEntry term = { rw_nas_item (reader, reader->nodes, field),
                       { (double) rw_nas_integer (reader, field + 1, 1),
                         rw_nas_real (reader, field + 2, 0) } };
      if (term.item == RW_NONE)
        return;
      g_array_append_val (part->entries, term);
      rw_model_join (reader->model, group, term.item);
    }
}

/* Gives the condition the part's values, scaled; as entries only where they differ. */
static void
fill_values (RwNasReader *reader, RwCondition *condition, const Part *part, double scale)
{
  gboolean is_equation = part->kind == RW_CONDITION_EQUATION, is_uniform = !is_equation;
  const RwEntry *entries = part->entries != NULL ? (const RwEntry *) part->entries->data : NULL;
  guint n = part->entries != NULL ? part->entries->len : 0;
  condition->n_values = is_equation ? 2
                        : part->kind == RW_CONDITION_TRACTION || part->kind == RW_CONDITION_GRAVITY
                            ? 3
                            : 1;
  for (int j = 0; j < condition->n_values; j++)
    {
      condition->values[j] = scale * (n > 0 ? entries[0].values[j] : part->values[j]);
      for (guint i = 1; i < n; i++)
        is_uniform &= entries[i].values[j] == entries[0].values[j];
    }
  if (is_uniform)
    return;
  condition->entries = scale == 1 ? g_array_ref (part->entries) : g_array_copy (part->entries);
  condition->entries_on_nodes =
      rw_groups_get (reader->model->groups, part->group)->kind == RW_GROUP_NODES;
  for (guint i = 0; scale != 1 && i < n; i++)
    for (int j = 0; j < condition->n_values; j++)
      g_array_index (condition->entries, RwEntry, i).values[j] *= scale;
  reader->loads->n_entries += scale != 1 ? n : 0;
}

static void
use_bundle (RwNasReader *reader, int bundle, double scale, int step, RwNasFamily family)
{
  RwAnalysis *analysis = reader->model->analysis;
  const GArray *parts = reader->loads->parts->pdata[bundle];
  /* Equations and starting values belong to the model, not to a step. */
  gboolean is_initial = family == RW_NAS_INITIAL_TEMPERATURES,
           is_global = is_initial || family == RW_NAS_EQUATIONS;
  g_hash_table_add (reader->loads->used, GINT_TO_POINTER (bundle));
  if (is_global && !g_hash_table_add (reader->loads->used, GINT_TO_POINTER (~bundle)))
    return;
  g_array_append_vals (reader->deck->uses, &(RwNasUse){ bundle, scale }, 1);
  g_autofree char *name = dup_title (reader, bundle);
  reader->card = bundle_at (reader, bundle)->first_card;
  for (guint i = 0; i < parts->len; i++)
    {
      const Part *part = &g_array_index (parts, Part, i);
      RwCondition *condition = rw_analysis_add_condition (
          analysis, is_initial ? RW_CONDITION_INITIAL : part->kind, name, part->group);
      condition->step = is_global ? RW_NONE : step;
      condition->quantity = is_initial ? g_quark_from_static_string ("temperature") : 0;
      condition->freedoms = part->freedoms;
      condition->source = (int) reader->deck->uses->len - 1;
      condition->place = rw_nas_dup_place (reader);
      fill_values (reader, condition, part, scale);
      if (part->kind == RW_CONDITION_FORCE && condition->entries == NULL
          && condition->values[0] == 0)
        g_array_set_size (analysis->conditions, analysis->conditions->len - 1);
    }
  reader->loads->n_entries += parts->len;
  if (reader->loads->n_entries > MAX_ENTRIES)
    rw_nas_fail (reader, "the loads and supports have over %d values", MAX_ENTRIES);
}

static void
use_selected (RwNasReader *reader, int step)
{
  for (RwNasFamily family = 0; family < RW_NAS_N_FAMILIES; family++)
    {
      const GArray *terms = g_array_index (reader->deck->steps, RwNasStep, step).terms[family];
      for (guint i = 0; i < terms->len && reader->error == NULL; i++)
        for (RwNasSort sort = 0; sort < RW_NAS_N_SORTS; sort++)
          {
            RwNasTerm term = g_array_index (terms, RwNasTerm, i);
            int bundle = find_bundle (reader, sort, term.set);
            /* An enforced displacement goes under the id of the LOAD card itself. */
            double scale = sort == RW_NAS_SPCD && i == 0 ? 1 : term.scale;
            if (bundle != RW_NONE && scale != 0
                && sorts[sort].family
                       == (family == RW_NAS_INITIAL_TEMPERATURES ? RW_NAS_TEMPERATURES : family))
              use_bundle (reader, bundle, scale, step, family);
          }
    }
}

/* They too must follow edits. Without case control they are all the analysis there is. */
static void
use_unselected (RwNasReader *reader)
{
  int step = (int) reader->deck->steps->len;
  for (int bundle = 0; bundle < (int) reader->deck->bundles->len; bundle++)
    {
      if (g_hash_table_contains (reader->loads->used, GINT_TO_POINTER (bundle)))
        continue;
      if ((int) reader->deck->steps->len == step)
        rw_nas_add_step (reader, step == 0 ? "All sets" : "Sets that no subcase selects",
                         step == 0 ? RW_STEP_STATIC : RW_STEP_OTHER, RW_NONE);
      use_bundle (reader, bundle, 1, step, sorts[bundle_at (reader, bundle)->sort].family);
    }
}

void
rw_nas_read_loads (RwNasReader *reader)
{
  static const RwNasRule rules[] = {
    { "SPC1", read_listed_supports },
    { "SPC", read_valued_supports },
    { "SPCD", read_valued_supports },
    { "FORCE", read_force },
    { "MOMENT", read_force },
    { "PLOAD4", read_pressure },
    { "PLOAD2", read_pressure },
    { "GRAV", read_gravity },
    { "TEMPD", read_default_temperatures },
    { "TEMP", read_temperatures },
    { "MPC", read_equation },
    { 0 },
  };
  g_autoptr (GHashTable) bundles = g_hash_table_new (NULL, NULL),
                         used = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) parts = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  Loads loads = { bundles, parts, used, { RW_NONE, RW_NONE }, 0 };
  reader->loads = &loads;
  rw_nas_read_cards (reader, rules);
  for (int step = 0; step < (int) reader->deck->steps->len; step++)
    use_selected (reader, step);
  use_unselected (reader);
  reader->loads = NULL;
}
