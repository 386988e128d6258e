#include "core/io/med/helper/helper.h"

typedef struct
{
  const Mesh *mesh;
  char name[MED_NAME_SIZE + 1];
  med_field_type type;
  med_int n_components, step, iteration;
  gboolean averaged;
} Field;

static double
value_at (med_field_type type, gconstpointer values, gsize i)
{
  switch (type)
    {
    case MED_FLOAT64:
      return ((const double *) values)[i];
    case MED_FLOAT32:
      return ((const float *) values)[i];
    case MED_INT64:
      return (double) ((const gint64 *) values)[i];
    default:
      return ((const gint32 *) values)[i];
    }
}

/* The mean over each item's points. */
static GVariant *
average (const Field *field, gconstpointer values, gsize n_items, gsize n_points)
{
  gsize width = field->n_components;
  double *means = g_new0 (double, n_items *width + 1);
  for (gsize point = 0; point < n_items * n_points; point++)
    for (gsize i = 0; i < width; i++)
      means[point / n_points * width + i] +=
          value_at (field->type, values, point * width + i) / (double) n_points;
  return take_array ("ad", means, n_items * width * sizeof (double));
}

static GVariant *
read_profile (med_idt file, const char *name)
{
  med_int n = name[0] == '\0' ? 0 : checked (MEDprofileSizeByName (file, name), "a profile");
  med_int *places = allocate (n, sizeof (med_int));
  if (n > 0)
    checked (MEDprofileRd (file, name, places), "a profile");
  return take_array ("ai", places, n * sizeof (med_int));
}

/* Returns how many parts it added. */
static int
read_parts (Field *field, med_entity_type entity, med_geometry_type geometry,
            GVariantBuilder *parts)
{
  med_idt file = field->mesh->file;
  char profile[MED_NAME_SIZE + 1] = "", points[MED_NAME_SIZE + 1] = "";
  int n_parts = 0, n_profiles = MEDfieldnProfile (file, field->name, field->step, field->iteration,
                                                  entity, geometry, profile, points);
  for (int rank = 1; rank <= n_profiles; rank++)
    {
      med_int profile_size, n_points = 1;
      med_int n = MEDfieldnValueWithProfile (file, field->name, field->step, field->iteration,
                                             entity, geometry, rank, MED_COMPACT_STMODE, profile,
                                             &profile_size, points, &n_points);
      if (n <= 0)
        continue;
      n_points = MAX (n_points, 1);
      g_autofree guchar *values =
          allocate ((gint64) n * n_points, field->n_components * sizeof (double));
      checked (MEDfieldValueWithProfileRd (file, field->name, field->step, field->iteration, entity,
                                           geometry, MED_COMPACT_STMODE, profile,
                                           MED_FULL_INTERLACE, MED_ALL_CONSTITUENT, values),
               "a field's values");
      g_variant_builder_add (parts, "(i@ai@ad)", geometry, read_profile (file, profile),
                             average (field, values, n, n_points));
      field->averaged |= n_points > 1;
      n_parts++;
    }
  return n_parts;
}

/* Adds the values of one step, on nodes or else on cells, if it has any there. */
static void
read_step (Field *field, GVariant *head, gboolean on_nodes, GVariantBuilder *fields)
{
  g_autoptr (GVariantBuilder) parts =
      g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FIELD_PART));
  int n_parts = 0;
  if (on_nodes)
    n_parts = read_parts (field, MED_NODE, MED_NONE, parts);
  else
    for (const med_geometry_type *geometry = fixed_geometries; *geometry != MED_NONE; geometry++)
      n_parts += read_parts (field, MED_CELL, *geometry, parts)
                 + read_parts (field, MED_NODE_ELEMENT, *geometry, parts);
  if (n_parts > 0)
    g_variant_builder_add (fields, "(@" RW_MED_FIELD_HEAD "a" RW_MED_FIELD_PART ")", head, parts);
}

static void
read_field (const Mesh *mesh, int rank, GVariantBuilder *fields)
{
  Field field = { .mesh = mesh };
  field.n_components = checked (MEDfieldnComponent (mesh->file, rank), "a field");
  if (field.n_components == 0)
    return;
  g_autofree char *names = allocate (field.n_components, MED_SNAME_SIZE);
  g_autofree char *units = allocate (field.n_components, MED_SNAME_SIZE);
  char mesh_name[MED_NAME_SIZE + 1] = "", time_unit[MED_SNAME_SIZE + 1] = "";
  med_bool local;
  med_int n_steps;
  checked (MEDfieldInfo (mesh->file, rank, field.name, mesh_name, &local, &field.type, names, units,
                         time_unit, &n_steps),
           "a field");
  if (!g_str_equal (mesh_name, mesh->name))
    return;

  for (int i = 1; i <= n_steps; i++)
    {
      med_float time;
      checked (MEDfieldComputingStepInfo (mesh->file, field.name, i, &field.step, &field.iteration,
                                          &time),
               "a field's steps");
      g_autoptr (GVariant) head = g_variant_ref_sink (
          g_variant_new ("(^ay^ay^ay^ayiiid)", field.name, names, units, time_unit,
                         field.n_components, field.step, field.iteration, time));
      read_step (&field, head, TRUE, fields);
      read_step (&field, head, FALSE, fields);
    }
  if (field.averaged)
    warn (mesh, "the field %s has several values in each cell; their mean is kept", field.name);
}

GVariant *
read_fields (const Mesh *mesh)
{
  GVariantBuilder *fields = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FIELD));
  for (int i = 0, n = MEDnField (mesh->file); i < n; i++)
    read_field (mesh, i + 1, fields);
  return g_variant_builder_end (fields);
}
