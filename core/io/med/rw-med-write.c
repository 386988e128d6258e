#include "core/io/med/rw-comm-names.h"
#include "core/io/med/rw-med.h"

#define N_GEOMETRIES 328
#define DEFAULT_MAJOR_VERSION 3

typedef struct
{
  RwWriting *writing;
  const RwMesh *mesh;
  const RwMedSource *source; /* NULL for a model from another format. */
  RwMedGroups *groups;
  RwLabel written; /* All the groups that tell families apart. */

  GArray *items[N_GEOMETRIES];          /* By geometry, its nodes or cells (RwIndex), or NULL. */
  GHashTable *numbers[RW_MED_N_LEVELS]; /* From a label to the number of its family. */
  GHashTable *defined;                  /* The numbers of those in `families`. */
  GVariantBuilder *families;
  RwNames *family_names;
  int highest_family;
} Writer;

static GVariant *
array_of (const char *type, GArray *items)
{
  return g_variant_new_fixed_array (G_VARIANT_TYPE (type), items->data, items->len,
                                    g_array_get_element_size (items));
}

static RwLabel
label_of_written_groups (const Writer *writer)
{
  g_autoptr (GArray) written = g_array_new (FALSE, FALSE, sizeof (int));
  for (int i = 0; i < rw_groups_count (writer->groups->cells->groups); i++)
    if (writer->groups->names->pdata[i] != NULL
        || (writer->source != NULL && i < writer->source->n_groups))
      g_array_append_val (written, i);
  return rw_label_intern (writer->groups->cells->groups, (const int *) written->data,
                          (int) written->len);
}

/* Takes the number and name that the family of this label had in the source, if any. */
static int
define_family (Writer *writer, RwLabel label, int level)
{
  int number, n;
  const char *old_name = NULL;
  GVariant *old = writer->source != NULL ? g_hash_table_lookup (writer->source->families[level],
                                                                GUINT_TO_POINTER (label))
                                         : NULL;
  if (old != NULL)
    g_variant_get (old, "(i^&ay@aay)", &number, &old_name, NULL);
  else
    number = ++writer->highest_family * (level == RW_MED_NODE_LEVEL ? 1 : -1);
  if (!g_hash_table_add (writer->defined, GINT_TO_POINTER (number)))
    return number;

  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  const int *members = rw_label_groups (writer->groups->cells->groups, label, &n);
  for (int i = 0; i < n; i++)
    if (writer->groups->names->pdata[members[i]] != NULL)
      g_ptr_array_add (names, writer->groups->names->pdata[members[i]]);
  g_ptr_array_add (names, NULL);
  g_autofree char *name =
      old_name != NULL
          ? rw_span_dup (rw_span (old_name))
          : g_strdup_printf ("FAM_%d_%s", number, names->len > 1 ? (char *) names->pdata[0] : "");
  g_variant_builder_add (writer->families, "(i^ay^aay)", number,
                         rw_names_claim (writer->family_names, 0, name), names->pdata);
  return number;
}

static int
family_of (Writer *writer, RwLabel label, int level)
{
  gpointer known;
  if (g_hash_table_lookup_extended (writer->numbers[level], GUINT_TO_POINTER (label), NULL, &known))
    return GPOINTER_TO_INT (known);
  RwLabel written = rw_label_intersection (writer->groups->cells->groups, label, writer->written);
  if (written == 0)
    return 0;
  if (!g_hash_table_lookup_extended (writer->numbers[level], GUINT_TO_POINTER (written), NULL,
                                     &known))
    known = GINT_TO_POINTER (define_family (writer, written, level));
  g_hash_table_insert (writer->numbers[level], GUINT_TO_POINTER (written), known);
  g_hash_table_insert (writer->numbers[level], GUINT_TO_POINTER (label), known);
  return GPOINTER_TO_INT (known);
}

static void
define_empty_groups (Writer *writer)
{
  RwMedGroups *groups = writer->groups;
  for (guint i = 0; i < groups->members->len; i++)
    if (groups->names->pdata[i] != NULL && ((GArray *) groups->members->pdata[i])->len == 0)
      {
        gboolean of_nodes = rw_groups_get (groups->cells->groups, (int) i)->kind == RW_GROUP_NODES;
        define_family (writer, rw_label_with (groups->cells->groups, 0, (int) i),
                       of_nodes ? RW_MED_NODE_LEVEL : 0);
      }
}

static void
add_item (Writer *writer, int geometry, RwIndex item)
{
  if (writer->items[geometry] == NULL)
    writer->items[geometry] = rw_indices_new ();
  g_array_append_val (writer->items[geometry], item);
}

static void
sort_by_geometry (Writer *writer)
{
  const RwMesh *mesh = writer->mesh;
  int n_left_out = 0;
  RW_FOREACH_NODE (mesh, node)
    add_item (writer, RW_MED_NODES, node);
  RW_FOREACH_CELL (mesh, cell)
    {
      int geometry = rw_med_geometry (&mesh->cells[cell]);
      if (writer->groups->cells->numbers[cell] == 0)
        continue;
      if (geometry == 0)
        n_left_out++;
      else if (!rw_mesh_is_mark (mesh, cell)
               || family_of (writer, writer->groups->cells->labels[cell], geometry / 100) != 0)
        add_item (writer, geometry, cell);
    }
  if (n_left_out > 0)
    rw_writing_lose (writer->writing, "%d cells of no shape that MED knows are left out",
                     n_left_out);
}

static GVariant *
pack_block (Writer *writer, int geometry, const RwIndex *ranks)
{
  const RwMesh *mesh = writer->mesh;
  const GArray *items = writer->items[geometry];
  const guint8 *order = rw_med_node_order (rw_med_kind (geometry));
  gboolean of_nodes = geometry == RW_MED_NODES, numbered = TRUE;
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (gint32));
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (gint32));
  g_autoptr (GArray) families = g_array_new (FALSE, FALSE, sizeof (gint32));
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = g_array_index (items, RwIndex, i);
      RwNumber number = of_nodes ? mesh->nodes[item].number : writer->groups->cells->numbers[item];
      int family = of_nodes
                       ? family_of (writer, writer->groups->node_labels[item], RW_MED_NODE_LEVEL)
                       : family_of (writer, writer->groups->cells->labels[item], geometry / 100);
      numbered &= number <= G_MAXINT32;
      g_array_append_val (numbers, number);
      g_array_append_val (families, family);
      for (int j = 0; j < geometry % 100; j++)
        {
          gint32 place = ranks[rw_mesh_cell_nodes (mesh, item)[order != NULL ? order[j] : j]] + 1;
          g_array_append_val (nodes, place);
        }
    }
  if (!numbered)
    {
      rw_writing_lose (writer->writing,
                       "The numbers of %u %s are left out, as MED holds none past %d", items->len,
                       of_nodes ? "nodes" : "cells", G_MAXINT32);
      g_array_set_size (numbers, 0);
    }
  return g_variant_new ("(i@ai@ai@ai)", geometry, array_of ("i", nodes), array_of ("i", numbers),
                        array_of ("i", families));
}

static GVariant *
pack_blocks (Writer *writer)
{
  RwIndex n_nodes;
  g_autofree RwIndex *ranks = rw_mesh_dup_node_ranks (writer->mesh, &n_nodes);
  g_autoptr (GVariantBuilder) blocks = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_BLOCK));
  for (int geometry = 0; geometry < N_GEOMETRIES; geometry++)
    if (writer->items[geometry] != NULL)
      g_variant_builder_add_value (blocks, pack_block (writer, geometry, ranks));
  return g_variant_builder_end (blocks);
}

/* A plane mesh keeps its two axes for as long as it stays in its plane. */
static GVariant *
pack_head (const Writer *writer, int *n_axes)
{
  const char *name = "MESH", *description = "", *axis_names = "", *axis_units = "";
  int major = DEFAULT_MAJOR_VERSION;
  *n_axes = 3;
  if (writer->source != NULL)
    g_variant_get (writer->source->head, "(^&ay^&ay^&ay^&ayii)", &name, &description, &axis_names,
                   &axis_units, n_axes, &major);
  RW_FOREACH_NODE (writer->mesh, node)
    for (int axis = *n_axes; axis < 3; axis++)
      if (rw_component (writer->mesh->xyz[node], axis) != 0)
        *n_axes = axis + 1;
  return g_variant_new ("(^ay^ay^ay^ayii)", name, description, axis_names, axis_units, *n_axes,
                        major);
}

static GVariant *
pack_coordinates (const RwMesh *mesh, int n_axes)
{
  g_autoptr (GArray) coordinates = g_array_new (FALSE, FALSE, sizeof (double));
  RW_FOREACH_NODE (mesh, node)
    g_array_append_vals (
        coordinates, (double[]){ mesh->xyz[node].x, mesh->xyz[node].y, mesh->xyz[node].z }, n_axes);
  return array_of ("d", coordinates);
}

/* Items without a value are left out by a profile. */
static void
pack_field_part (const RwField *field, int geometry, const GArray *items, GVariantBuilder *parts)
{
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (gint32));
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint place = 1; place <= items->len; place++)
    {
      const double *value =
          &g_array_index (field->values, double,
                          (gsize) g_array_index (items, RwIndex, place - 1) * field->n_components);
      if (isnan (value[0]))
        continue;
      g_array_append_val (places, place);
      g_array_append_vals (values, value, field->n_components);
    }
  if (places->len == items->len)
    g_array_set_size (places, 0);
  if (values->len > 0)
    g_variant_builder_add (parts, "(i@ai@ad)", geometry, array_of ("i", places),
                           array_of ("d", values));
}

static GVariant *
make_field_head (Writer *writer, const RwField *field, RwNames *names)
{
  const char *name = rw_names_claim (names, 0, field->name);
  if (!g_str_equal (name, field->name))
    rw_writing_lose (writer->writing, "Field %s is renamed %s", field->name, name);
  g_autoptr (GString) components = g_string_new (NULL);
  for (int i = 1; i <= field->n_components; i++)
    g_string_append_printf (components, "X%-*d", RW_MED_COMPONENT_WIDTH - 1, i);
  return g_variant_new ("(^ay^ay^ay^ayiiid)", name, components->str, "", "", field->n_components,
                        -1, -1, 0.0);
}

static GVariant *
pack_fields (Writer *writer)
{
  const GPtrArray *fields = writer->writing->model->fields;
  g_autoptr (RwNames) names =
      rw_names_new (&(RwNameRules){ .max_length = RW_MED_NAME_WIDTH, .forbidden = "/" });
  g_autoptr (GVariantBuilder) packed = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FIELD));
  for (guint i = 0; i < fields->len; i++)
    {
      const RwField *field = fields->pdata[i];
      g_autoptr (GVariantBuilder) parts =
          g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FIELD_PART));
      for (int geometry = 0; geometry < N_GEOMETRIES; geometry++)
        if (writer->items[geometry] != NULL && (geometry == RW_MED_NODES) == !!field->on_nodes)
          pack_field_part (field, geometry, writer->items[geometry], parts);
      gboolean is_old = writer->source != NULL && i < writer->source->field_heads->len;
      if (is_old)
        rw_names_claim (names, 0, field->name);
      g_variant_builder_add (packed, "(@" RW_MED_FIELD_HEAD "a" RW_MED_FIELD_PART ")",
                             is_old ? writer->source->field_heads->pdata[i]
                                    : make_field_head (writer, field, names),
                             parts);
    }
  return g_variant_builder_end (packed);
}

static GBytes *
pack_mesh (RwWriting *writing, const RwMedSource *source, RwMedGroups *groups)
{
  g_autoptr (GHashTable) defined = g_hash_table_new (NULL, NULL);
  g_autoptr (GVariantBuilder) families = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FAMILY));
  g_autoptr (RwNames) family_names =
      rw_names_new (&(RwNameRules){ .max_length = RW_MED_NAME_WIDTH, .forbidden = "/" });
  Writer writer = { .writing = writing,
                    .mesh = writing->model->mesh,
                    .source = source,
                    .groups = groups,
                    .defined = defined,
                    .families = families,
                    .family_names = family_names,
                    .highest_family = source != NULL ? source->highest_family : 0 };
  writer.written = label_of_written_groups (&writer);
  for (int level = 0; level < RW_MED_N_LEVELS; level++)
    writer.numbers[level] = g_hash_table_new (NULL, NULL);
  g_variant_builder_add (families, "(i^ay^aay)", 0,
                         rw_names_claim (family_names, 0, "FAMILLE_ZERO"),
                         (const char *[]){ NULL });
  sort_by_geometry (&writer);

  int n_axes;
  GVariant *members[RW_MED_AT_WARNINGS + 1];
  members[RW_MED_AT_HEAD] = pack_head (&writer, &n_axes);
  members[RW_MED_AT_COORDINATES] = pack_coordinates (writer.mesh, n_axes);
  members[RW_MED_AT_BLOCKS] = pack_blocks (&writer);
  define_empty_groups (&writer);
  members[RW_MED_AT_FAMILIES] = g_variant_builder_end (families);
  members[RW_MED_AT_FIELDS] = pack_fields (&writer);
  members[RW_MED_AT_WARNINGS] = g_variant_new_strv (NULL, 0);

  for (int level = 0; level < RW_MED_N_LEVELS; level++)
    g_hash_table_unref (writer.numbers[level]);
  for (int geometry = 0; geometry < N_GEOMETRIES; geometry++)
    g_clear_pointer (&writer.items[geometry], g_array_unref);
  g_autoptr (GVariant) content =
      g_variant_ref_sink (g_variant_new_tuple (members, G_N_ELEMENTS (members)));
  return g_variant_get_data_as_bytes (content);
}

gboolean
rw_med_write (RwWriting *writing, GError **error)
{
  const RwMedSource *source = writing->same_format ? writing->model->source.data : NULL;
  const RwComm *comm = source != NULL ? source->comm : NULL;
  const char *scratch = rw_output_get_scratch_path (writing->output, error);
  if (scratch == NULL)
    return FALSE;
  /* The commands come first, as they may need groups of their own. */
  g_autoptr (RwMedGroups) groups = rw_med_groups_new (writing);
  g_autoptr (GBytes) users_text =
      rw_comm_is_users (comm) ? rw_comm_follow_renames (writing, comm, groups) : NULL;
  g_autofree char *commands = rw_comm_compose (writing, comm, groups);
  g_autoptr (GBytes) content = pack_mesh (writing, source, groups);
  g_autoptr (GBytes) reply = rw_med_call ((const char *[]){ "write", scratch, NULL }, content,
                                          writing->path, writing->task, error);
  return reply != NULL && rw_comm_save_beside (writing, comm, users_text, commands, error);
}
