#include "core/io/med/rw-med.h"

#include "core/io/rw-members.h"
#include "core/io/rw-number-map.h"
#include "core/io/rw-orient.h"

#define MAX_FIELD_VALUES ((gint64) 1 << 28)

typedef struct
{
  int geometry;
  RwIndex first;
  gsize count;
  const gint32 *nodes, *numbers, *families; /* The last two may be NULL. */
} Block;

typedef struct
{
  GVariant *variant;               /* RW_MED_FAMILY */
  RwLabel labels[RW_MED_N_LEVELS]; /* 0 until needed. */
} Family;

typedef struct
{
  RwModel *model;
  RwMedSource *source;
  const char *path;
  GVariant *content;    /* RW_MED_MESH */
  GArray *blocks;       /* Block, the nodes' first. */
  GHashTable *families; /* From a number to its Family. */
  GHashTable *groups;   /* From a name to its RwGroupParts. */
} Reader;

static void
free_source (gpointer data)
{
  RwMedSource *source = data;
  g_clear_pointer (&source->head, g_variant_unref);
  g_ptr_array_unref (source->field_heads);
  for (int level = 0; level < RW_MED_N_LEVELS; level++)
    g_hash_table_unref (source->families[level]);
  g_strfreev (source->other_meshes);
  g_clear_pointer (&source->comm, rw_comm_free);
  g_free (source);
}

static RwMedSource *
attach_source (RwModel *model)
{
  RwMedSource *source = g_new0 (RwMedSource, 1);
  source->field_heads = g_ptr_array_new_with_free_func ((GDestroyNotify) g_variant_unref);
  for (int level = 0; level < RW_MED_N_LEVELS; level++)
    source->families[level] =
        g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_variant_unref);
  model->source.data = source;
  model->source.free_data = free_source;
  return source;
}

static void
free_family (gpointer family)
{
  g_variant_unref (((Family *) family)->variant);
  g_free (family);
}

static void
warn (Reader *reader, const char *text)
{
  g_ptr_array_add (reader->model->warnings, g_strdup_printf ("%s: %s", reader->path, text));
}

static char *
dup_name (const char *bytes)
{
  return rw_span_dup (rw_span_trim (rw_span (bytes)));
}

/* The items live as long as the whole reply does. */
static gconstpointer
items_of (GVariant *tuple, gsize member, gsize item_size, gsize *length)
{
  g_autoptr (GVariant) array = g_variant_get_child_value (tuple, member);
  return g_variant_get_fixed_array (array, length, item_size);
}

static GVariant *
ask_helper (RwInput *input, const char *command, const char *argument, const char *type,
            GError **error)
{
  const char *path = rw_input_get_plain_path (input, error);
  if (path == NULL)
    return NULL;
  g_autoptr (GBytes) reply = rw_med_call ((const char *[]){ command, path, argument, NULL }, NULL,
                                          input->path, input->task, error);
  return reply != NULL
             ? g_variant_ref_sink (g_variant_new_from_bytes (G_VARIANT_TYPE (type), reply, FALSE))
             : NULL;
}

GStrv
rw_med_list_meshes (RwInput *input, GError **error)
{
  g_autoptr (GVariant) reply = ask_helper (input, "list", NULL, "aay", error);
  if (reply == NULL)
    return NULL;
  gsize n;
  g_autofree const char **raw = g_variant_get_bytestring_array (reply, &n);
  GStrv names = g_new0 (char *, n + 1);
  for (gsize i = 0; i < n; i++)
    names[i] = dup_name (raw[i]);
  return names;
}

/* Takes the chosen name out of @names. Returns its index, or RW_NONE. */
static int
choose_mesh (GStrv names, const char *wanted, const char *path, GError **error)
{
  guint n = g_strv_length (names);
  for (guint i = 0; i < n; i++)
    if (wanted != NULL ? g_str_equal (names[i], wanted) : n == 1)
      {
        g_free (names[i]);
        memmove (names + i, names + i + 1, (n - i) * sizeof (char *));
        return (int) i;
      }
  g_autofree char *list = g_strjoinv (", ", names);
  if (n == 0)
    rw_fail (error, RW_ERROR_BAD_FILE, "%s: the file holds no mesh", path);
  else if (wanted != NULL)
    rw_fail (error, RW_ERROR_USAGE, "%s has no mesh named %s; it has %s", path, wanted, list);
  else
    rw_fail (error, RW_ERROR_UNSUPPORTED, "%s holds %u meshes; choose one with --mesh: %s", path, n,
             list);
  return RW_NONE;
}

static gboolean
index_blocks (Reader *reader, gsize n_nodes, GError **error)
{
  g_autoptr (GVariant) blocks = g_variant_get_child_value (reader->content, RW_MED_AT_BLOCKS);
  RwIndex first = 0;
  for (gsize i = 0; i < g_variant_n_children (blocks); i++)
    {
      g_autoptr (GVariant) variant = g_variant_get_child_value (blocks, i);
      Block block = { .first = first };
      gsize length, n_numbers, n_families;
      g_variant_get_child (variant, 0, "i", &block.geometry);
      block.nodes = items_of (variant, 1, sizeof (gint32), &length);
      block.numbers = items_of (variant, 2, sizeof (gint32), &n_numbers);
      block.families = items_of (variant, 3, sizeof (gint32), &n_families);
      block.count = i == 0 ? n_nodes : length / (block.geometry % 100);
      if ((n_numbers != 0 && n_numbers != block.count)
          || (n_families != 0 && n_families != block.count))
        return rw_fail (error, RW_ERROR_BAD_FILE, "%s: %zu %s have %zu numbers and %zu families",
                        reader->path, block.count, i == 0 ? "nodes" : "cells", n_numbers,
                        n_families);
      first += i == 0 ? 0 : (RwIndex) block.count;
      g_array_append_val (reader->blocks, block);
    }
  return TRUE;
}

/* Numbers are optional in MED, and some writers start them anew for each dimension. */
static void
drop_unfit_numbers (Reader *reader, Block *blocks, guint n_blocks, const char *warning)
{
  g_autoptr (RwNumberMap) seen = rw_number_map_new ("item");
  gboolean fit = TRUE, any = FALSE;
  for (const Block *block = blocks; block < blocks + n_blocks; block++)
    {
      any |= block->numbers != NULL;
      fit &= block->numbers != NULL;
      for (gsize i = 0; fit && i < block->count; i++)
        {
          fit = block->numbers[i] > 0 && rw_number_map_find (seen, block->numbers[i]) == RW_NONE;
          if (fit)
            rw_number_map_set (seen, block->numbers[i], 0);
        }
    }
  for (guint i = 0; !fit && i < n_blocks; i++)
    blocks[i].numbers = NULL;
  if (!fit && any)
    warn (reader, warning);
}

static RwNumber
number_in (const Block *block, gsize place)
{
  return block->numbers != NULL ? (RwNumber) block->numbers[place]
                                : (RwNumber) (block->first + place + 1);
}

static RwGroupParts *
parts_named (Reader *reader, const char *name)
{
  RwGroupParts *parts = g_hash_table_lookup (reader->groups, name);
  if (parts == NULL)
    {
      parts = g_memdup2 (&RW_NO_GROUP_PARTS, sizeof *parts);
      g_hash_table_insert (reader->groups, g_strdup (name), parts);
    }
  return parts;
}

static RwLabel
make_label (Reader *reader, GVariant *family, int level)
{
  RwGroups *groups = reader->model->groups;
  const char *family_name;
  g_autofree const char **names = NULL;
  g_variant_get (family, "(i^&ay^a&ay)", NULL, &family_name, &names);
  RwLabel label = 0;
  for (const char **raw = names; *raw != NULL; raw++)
    {
      g_autofree char *name = dup_name (*raw);
      if (*name != '\0')
        label = rw_label_with (groups, label,
                               rw_group_part (parts_named (reader, name), groups, name,
                                              level == RW_MED_NODE_LEVEL ? RW_NONE : level));
    }
  if (label != 0)
    return label;

  /* Some solvers know a region by its family alone. */
  g_autofree char *name = dup_name (family_name);
  int group = rw_model_add_hidden_group (
      reader->model, name, level == RW_MED_NODE_LEVEL ? RW_GROUP_NODES : RW_GROUP_CELLS);
  rw_groups_get (groups, group)->dimension = level == RW_MED_NODE_LEVEL ? 0 : level;
  return rw_label_with (groups, 0, group);
}

static RwLabel
label_in (Reader *reader, const Block *block, gsize place, int level)
{
  int number = block->families != NULL ? block->families[place] : 0;
  Family *family =
      number != 0 ? g_hash_table_lookup (reader->families, GINT_TO_POINTER (number)) : NULL;
  if (family == NULL)
    return 0;
  if (family->labels[level] == 0)
    {
      family->labels[level] = make_label (reader, family->variant, level);
      g_hash_table_insert (reader->source->families[level],
                           GUINT_TO_POINTER (family->labels[level]),
                           g_variant_ref (family->variant));
    }
  return family->labels[level];
}

static void
index_families (Reader *reader)
{
  g_autoptr (GVariant) families = g_variant_get_child_value (reader->content, RW_MED_AT_FAMILIES);
  for (gsize i = 0; i < g_variant_n_children (families); i++)
    {
      g_autoptr (GVariant) borrowed = g_variant_get_child_value (families, i);
      Family *family = g_new0 (Family, 1);
      /* A copy, which does not keep the whole reply in memory. */
      family->variant = g_variant_get_normal_form (borrowed);
      int number;
      g_variant_get_child (borrowed, 0, "i", &number);
      g_hash_table_insert (reader->families, GINT_TO_POINTER (number), family);
      if (number > -G_MAXINT / 2 && number < G_MAXINT / 2)
        reader->source->highest_family = MAX (reader->source->highest_family, ABS (number));
    }
}

/* A group without members still has a family that names it. */
static void
add_empty_groups (Reader *reader)
{
  g_autoptr (GVariantIter) families = NULL;
  g_variant_get_child (reader->content, RW_MED_AT_FAMILIES, "a" RW_MED_FAMILY, &families);
  int number;
  for (const char **names; g_variant_iter_loop (families, "(i^&ay^a&ay)", &number, NULL, &names);)
    for (const char **raw = names; *raw != NULL; raw++)
      {
        g_autofree char *name = dup_name (*raw);
        if (*name != '\0' && !g_hash_table_contains (reader->groups, name))
          rw_group_part (parts_named (reader, name), reader->model->groups, name,
                         number > 0 ? RW_NONE : 0);
      }
}

static gboolean
add_nodes (Reader *reader, const double *coordinates, int n_axes, GError **error)
{
  const Block *block = &g_array_index (reader->blocks, Block, 0);
  rw_mesh_reserve (reader->model->mesh, block->count, 0, 0);
  for (gsize i = 0; i < block->count; i++)
    {
      double p[3] = { 0 };
      memcpy (p, coordinates + i * n_axes, n_axes * sizeof (double));
      if (!isfinite (p[0]) || !isfinite (p[1]) || !isfinite (p[2]))
        return rw_fail (error, RW_ERROR_BAD_FILE,
                        "%s: a coordinate of node %u is not a finite number", reader->path,
                        number_in (block, i));
      rw_mesh_add_node (reader->model->mesh, rw_vec3 (p[0], p[1], p[2]), number_in (block, i),
                        label_in (reader, block, i, RW_MED_NODE_LEVEL));
    }
  return TRUE;
}

static gboolean
add_cells (Reader *reader, const Block *block, GError **error)
{
  RwMesh *mesh = reader->model->mesh;
  RwCell cell = { .kind = rw_med_kind (block->geometry),
                  .type = rw_med_type (block->geometry),
                  .n_nodes = block->geometry % 100 };
  const guint8 *order = rw_med_node_order (cell.kind);
  rw_mesh_reserve (mesh, 0, block->count, block->count * cell.n_nodes);
  for (gsize i = 0; i < block->count; i++)
    {
      RwIndex nodes[RW_MAX_CELL_NODES];
      cell.number = number_in (block, i);
      for (int j = 0; j < cell.n_nodes; j++)
        {
          gint32 place = block->nodes[i * cell.n_nodes + j];
          if (place < 1 || place > mesh->n_nodes)
            return rw_fail (error, RW_ERROR_BAD_FILE, "%s: cell %u uses node %d of %d",
                            reader->path, cell.number, place, mesh->n_nodes);
          nodes[order != NULL ? order[j] : j] = place - 1;
        }
      cell.label = label_in (reader, block, i, block->geometry / 100);
      rw_mesh_add_cell (mesh, cell, nodes);
    }
  return TRUE;
}

static gboolean
fill_field (Reader *reader, RwField *field, GVariant *part, GError **error)
{
  int geometry;
  gsize n_places, n_values, width = field->n_components;
  g_variant_get_child (part, 0, "i", &geometry);
  const gint32 *places = items_of (part, 1, sizeof (gint32), &n_places);
  const double *values = items_of (part, 2, sizeof (double), &n_values);
  Block block = { 0 };
  for (guint i = 0; block.count == 0 && i < reader->blocks->len; i++)
    if (g_array_index (reader->blocks, Block, i).geometry == geometry)
      block = g_array_index (reader->blocks, Block, i);

  for (gsize i = 0; i < n_values / width; i++)
    {
      gsize place = i < n_places ? (gsize) places[i] - 1 : i;
      if (place >= block.count)
        return rw_fail (error, RW_ERROR_BAD_FILE,
                        "%s: the field %s has values where the mesh has nothing", reader->path,
                        field->name);
      memcpy (&g_array_index (field->values, double, (block.first + place) * width),
              values + i * width, width * sizeof (double));
    }
  return TRUE;
}

/* Each step of a MED field is a field of its own: DEPL, DEPL_2, DEPL_3… */
static gboolean
add_fields (Reader *reader, GError **error)
{
  const RwMesh *mesh = reader->model->mesh;
  g_autoptr (GVariant) fields = g_variant_get_child_value (reader->content, RW_MED_AT_FIELDS);
  g_autoptr (RwNames) names = rw_names_new (&(RwNameRules){ 0 });
  gint64 n_values = 0;
  for (gsize i = 0; i < g_variant_n_children (fields); i++)
    {
      g_autoptr (GVariant) head = NULL, parts = NULL;
      const char *raw_name;
      int width, geometry;
      g_variant_get_child (fields, i, "(@" RW_MED_FIELD_HEAD "@a" RW_MED_FIELD_PART ")", &head,
                           &parts);
      g_variant_get_child (head, 0, "^&ay", &raw_name);
      g_variant_get_child (head, 4, "i", &width);
      g_variant_get_child (parts, 0, "(i@ai@ad)", &geometry, NULL, NULL);
      n_values += (gint64) width * (geometry == RW_MED_NODES ? mesh->n_nodes : mesh->n_cells);
      if (n_values > MAX_FIELD_VALUES)
        return rw_fail (error, RW_ERROR_LIMIT, "%s: the fields hold over %d values", reader->path,
                        (int) MAX_FIELD_VALUES);

      g_autofree char *name = dup_name (raw_name);
      RwField *field = rw_model_add_field (reader->model, rw_names_claim (names, 0, name),
                                           geometry == RW_MED_NODES, width);
      g_ptr_array_add (reader->source->field_heads, g_variant_get_normal_form (head));
      for (gsize j = 0; j < g_variant_n_children (parts); j++)
        {
          g_autoptr (GVariant) part = g_variant_get_child_value (parts, j);
          if (!fill_field (reader, field, part, error))
            return FALSE;
        }
    }
  return TRUE;
}

static gboolean
add_mesh (Reader *reader, GError **error)
{
  g_autoptr (GVariant) head = g_variant_get_child_value (reader->content, RW_MED_AT_HEAD);
  reader->source->head = g_variant_get_normal_form (head);
  int n_axes;
  gsize length;
  g_variant_get_child (head, 4, "i", &n_axes);
  const double *coordinates =
      items_of (reader->content, RW_MED_AT_COORDINATES, sizeof (double), &length);
  if (!index_blocks (reader, length / n_axes, error))
    return FALSE;
  Block *blocks = &g_array_index (reader->blocks, Block, 0);
  drop_unfit_numbers (reader, blocks, 1,
                      "node numbers repeat or are not positive; the nodes are numbered anew");
  drop_unfit_numbers (reader, blocks + 1, reader->blocks->len - 1,
                      "cell numbers repeat or are missing; the cells are numbered anew");

  index_families (reader);
  if (!add_nodes (reader, coordinates, n_axes, error))
    return FALSE;
  for (guint i = 1; i < reader->blocks->len; i++)
    if (!add_cells (reader, &blocks[i], error))
      return FALSE;
  add_empty_groups (reader);
  reader->source->n_groups = rw_groups_count (reader->model->groups);
  rw_model_mend_handedness (reader->model);
  return TRUE;
}

gboolean
rw_med_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error)
{
  RwMedSource *source = attach_source (model);
  source->other_meshes = rw_med_list_meshes (input, error);
  int index = source->other_meshes != NULL
                  ? choose_mesh (source->other_meshes, options->mesh_name, input->path, error)
                  : RW_NONE;
  if (index == RW_NONE)
    return FALSE;
  g_autofree char *argument = g_strdup_printf ("%d", index);
  g_autoptr (GVariant) content = ask_helper (input, "read", argument, RW_MED_MESH, error);
  if (content == NULL)
    return FALSE;

  g_autoptr (GArray) blocks = g_array_new (FALSE, FALSE, sizeof (Block));
  g_autoptr (GHashTable) families = g_hash_table_new_full (NULL, NULL, NULL, free_family);
  g_autoptr (GHashTable) groups = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  Reader reader = { model, source, input->path, content, blocks, families, groups };
  g_autofree const char **warnings = NULL;
  g_variant_get_child (content, RW_MED_AT_WARNINGS, "^a&s", &warnings);
  for (const char **text = warnings; *text != NULL; text++)
    warn (&reader, *text);
  return add_mesh (&reader, error) && add_fields (&reader, error)
         && rw_comm_read_beside (model, &source->comm, error);
}
