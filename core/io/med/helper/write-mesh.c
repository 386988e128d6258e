#include "core/io/med/helper/helper.h"

/* The file that is being written. The process ends after it, so its variants are never freed. */
typedef struct
{
  med_idt file;
  const char *mesh;
  GHashTable *fields; /* The names of those that exist. */
  int n_profiles;
} Target;

static gconstpointer
items_of (GVariant *tuple, gsize member, gsize item_size, gsize *length)
{
  return g_variant_get_fixed_array (g_variant_get_child_value (tuple, member), length, item_size);
}

static med_geometry_type
geometry_of (GVariant *block_or_part)
{
  med_geometry_type geometry;
  g_variant_get_child (block_or_part, 0, "i", &geometry);
  return geometry;
}

static med_entity_type
entity_of (med_geometry_type geometry)
{
  return geometry == RW_MED_NODES ? MED_NODE : MED_CELL;
}

/* The library reads the full width of packed names, whatever their length. */
static char *
pad (const char *packed, int n_names)
{
  return g_strdup_printf ("%-*s", n_names * MED_SNAME_SIZE, packed);
}

static void
write_block (Target *target, GVariant *block)
{
  med_geometry_type geometry = geometry_of (block);
  med_entity_type entity = entity_of (geometry);
  gsize n;
  const med_int *nodes = items_of (block, 1, sizeof (med_int), &n);
  if (n > 0)
    checked (MEDmeshElementConnectivityWr (target->file, target->mesh, MED_NO_DT, MED_NO_IT, 0,
                                           entity, geometry, MED_NODAL, MED_FULL_INTERLACE,
                                           (med_int) (n / (geometry % 100)), nodes),
             "the cells");
  const med_int *numbers = items_of (block, 2, sizeof (med_int), &n);
  if (n > 0)
    checked (MEDmeshEntityNumberWr (target->file, target->mesh, MED_NO_DT, MED_NO_IT, entity,
                                    geometry, (med_int) n, numbers),
             "the numbers");
  const med_int *families = items_of (block, 3, sizeof (med_int), &n);
  checked (MEDmeshEntityFamilyNumberWr (target->file, target->mesh, MED_NO_DT, MED_NO_IT, entity,
                                        geometry, (med_int) n, families),
           "the family numbers");
}

static void
write_family (Target *target, GVariant *family)
{
  med_int number, n_groups = 0;
  const char *name;
  g_autofree const char **groups = NULL;
  g_variant_get (family, "(i^&ay^a&ay)", &number, &name, &groups);
  g_autoptr (GString) packed = g_string_new (NULL);
  for (; groups[n_groups] != NULL; n_groups++)
    g_string_append_printf (packed, "%-*s", MED_LNAME_SIZE, groups[n_groups]);
  checked (MEDfamilyCr (target->file, target->mesh, name, number, n_groups, packed->str),
           "a family");
}

static void
write_field (Target *target, GVariant *field)
{
  const char *name, *names, *units, *time_unit;
  med_int width, step, iteration;
  med_float time;
  g_autoptr (GVariantIter) parts = NULL;
  g_variant_get (field, "((^&ay^&ay^&ay^&ayiiid)a" RW_MED_FIELD_PART ")", &name, &names, &units,
                 &time_unit, &width, &step, &iteration, &time, &parts);
  g_autofree char *padded_names = pad (names, width), *padded_units = pad (units, width);
  if (g_hash_table_add (target->fields, (gpointer) name))
    checked (MEDfieldCr (target->file, name, MED_FLOAT64, width, padded_names, padded_units,
                         time_unit, target->mesh),
             "a field");

  for (GVariant *part; (part = g_variant_iter_next_value (parts)) != NULL;)
    {
      gsize n_places, n_values;
      const med_int *places = items_of (part, 1, sizeof (med_int), &n_places);
      const guchar *values = items_of (part, 2, sizeof (double), &n_values);
      char profile[MED_NAME_SIZE + 1] = MED_NO_PROFILE;
      if (n_places > 0)
        {
          g_snprintf (profile, sizeof profile, "PROFILE_%d", ++target->n_profiles);
          checked (MEDprofileWr (target->file, profile, (med_int) n_places, places), "a profile");
        }
      med_geometry_type geometry = geometry_of (part);
      checked (MEDfieldValueWithProfileWr (
                   target->file, name, step, iteration, time, entity_of (geometry), geometry,
                   MED_COMPACT_STMODE, profile, MED_NO_LOCALIZATION, MED_FULL_INTERLACE,
                   MED_ALL_CONSTITUENT, (med_int) (n_values / width), values),
               "a field's values");
    }
}

static void
write_each (Target *target, GVariant *list, void (*write_one) (Target *, GVariant *))
{
  for (gsize i = 0; i < g_variant_n_children (list); i++)
    write_one (target, g_variant_get_child_value (list, i));
}

void
write_mesh (const char *path, GVariant *content)
{
  Target target = { .fields = g_hash_table_new (g_str_hash, g_str_equal) };
  const char *description, *axis_names, *axis_units;
  med_int n_axes, major;
  g_variant_get_child (content, RW_MED_AT_HEAD, "(^&ay^&ay^&ay^&ayii)", &target.mesh, &description,
                       &axis_names, &axis_units, &n_axes, &major);
  /* The earliest layout of each major version that the library writes: most programs read it. */
  target.file = MEDfileVersionOpen (path, MED_ACC_CREAT, MAX (major, 3), major < 4 ? 3 : 0, 0);
  checked (target.file < 0 ? -1 : 0, "creating the file");

  /* Blocks come by rising dimension. */
  GVariant *blocks = g_variant_get_child_value (content, RW_MED_AT_BLOCKS);
  int dimension =
      geometry_of (g_variant_get_child_value (blocks, g_variant_n_children (blocks) - 1)) / 100;
  g_autofree char *names = pad (axis_names, n_axes), *units = pad (axis_units, n_axes);
  checked (MEDmeshCr (target.file, target.mesh, n_axes, dimension, MED_UNSTRUCTURED_MESH,
                      description, "", MED_SORT_DTIT, MED_CARTESIAN, names, units),
           "the mesh's heading");

  gsize n;
  const double *coordinates = items_of (content, RW_MED_AT_COORDINATES, sizeof (double), &n);
  checked (MEDmeshNodeCoordinateWr (target.file, target.mesh, MED_NO_DT, MED_NO_IT, 0,
                                    MED_FULL_INTERLACE, (med_int) (n / n_axes), coordinates),
           "the nodes");
  write_each (&target, blocks, write_block);
  write_each (&target, g_variant_get_child_value (content, RW_MED_AT_FAMILIES), write_family);
  write_each (&target, g_variant_get_child_value (content, RW_MED_AT_FIELDS), write_field);
  checked (MEDfileClose (target.file), "closing the file");
}
