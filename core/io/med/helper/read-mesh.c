#include "core/io/med/helper/helper.h"

#include <glib/gstdio.h>

#define MAX_AXES 3
#define VERSION_GROUP "INFOS_GENERALES"

const med_geometry_type fixed_geometries[] = {
  MED_POINT1, MED_SEG2,    MED_SEG3,    MED_SEG4,   MED_TRIA3,  MED_QUAD4, MED_TRIA6,   MED_TRIA7,
  MED_QUAD8,  MED_QUAD9,   MED_TETRA4,  MED_PYRA5,  MED_PENTA6, MED_HEXA8, MED_TETRA10, MED_OCTA12,
  MED_PYRA13, MED_PENTA15, MED_PENTA18, MED_HEXA20, MED_HEXA27, MED_NONE,
};

typedef struct
{
  char name[MED_NAME_SIZE + 1];
  char description[MED_COMMENT_SIZE + 1];
  char axis_names[MAX_AXES * MED_SNAME_SIZE + 1], axis_units[MAX_AXES * MED_SNAME_SIZE + 1];
  med_int n_axes, n_steps;
  med_mesh_type type;
  med_axis_type axis_type;
} Head;

static int
read_version_part (hid_t info, const char *name)
{
  int value = 0;
  hid_t attribute = H5Aopen (info, name, H5P_DEFAULT);
  H5Aread (attribute, H5T_NATIVE_INT, &value);
  H5Aclose (attribute);
  return value;
}

/* Refuses what is no MED file of a readable version. */
static gboolean
has_later_minor_version (const char *path)
{
  hid_t file = H5Fopen (path, H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0)
    refuse (RW_MED_EXIT_BAD_FILE, "this is not a MED file, or it is cut short");
  hid_t info = H5Gopen2 (file, VERSION_GROUP, H5P_DEFAULT);
  if (info < 0)
    refuse (RW_MED_EXIT_BAD_FILE, "this is an HDF5 file, but not a MED file");
  int major = read_version_part (info, "MAJ"), minor = read_version_part (info, "MIN");
  H5Gclose (info);
  H5Fclose (file);
  if (major > MED_MAJOR_NUM || major < 2 || (major == 2 && minor < 2))
    refuse (RW_MED_EXIT_UNSUPPORTED, "MED %d.%d cannot be read; export it as MED %d.%d", major,
            minor, MED_MAJOR_NUM, MED_MINOR_NUM);
  return major == MED_MAJOR_NUM && minor > MED_MINOR_NUM;
}

/* The library refuses a later minor version outright, so it is shown a copy with its own. */
static med_idt
open_backdated (const char *path)
{
  g_autofree char *copy = NULL, *content = NULL;
  gsize size;
  if (!g_file_get_contents (path, &content, &size, NULL)
      || g_file_open_tmp ("rework-XXXXXX", &copy, NULL) < 0)
    return -1;
  g_file_set_contents_full (copy, content, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
  hid_t file = H5Fopen (copy, H5F_ACC_RDWR, H5P_DEFAULT);
  hid_t info = H5Gopen2 (file, VERSION_GROUP, H5P_DEFAULT);
  hid_t minor = H5Aopen (info, "MIN", H5P_DEFAULT);
  H5Awrite (minor, H5T_NATIVE_INT, &(int){ MED_MINOR_NUM });
  H5Aclose (minor);
  H5Gclose (info);
  H5Fclose (file);
  med_idt opened = MEDfileOpen (copy, MED_ACC_RDONLY);
  g_unlink (copy);
  return opened;
}

static med_idt
open_file (const char *path, gboolean *backdated)
{
  *backdated = has_later_minor_version (path);
  med_idt file = *backdated ? open_backdated (path) : MEDfileOpen (path, MED_ACC_RDONLY);
  if (file < 0)
    refuse (RW_MED_EXIT_BAD_FILE, "the MED library cannot open it");
  return file;
}

static Head
read_head (med_idt file, int index)
{
  Head head = { .n_axes = checked (MEDmeshnAxis (file, index + 1), "the axes") };
  if (head.n_axes < 1 || head.n_axes > MAX_AXES)
    refuse (RW_MED_EXIT_BAD_FILE, "a mesh has %d axes", head.n_axes);
  med_int dimension;
  med_sorting_type sorting;
  char time_unit[MED_SNAME_SIZE + 1];
  checked (MEDmeshInfo (file, index + 1, head.name, &head.n_axes, &dimension, &head.type,
                        head.description, time_unit, &sorting, &head.n_steps, &head.axis_type,
                        head.axis_names, head.axis_units),
           "a mesh's heading");
  return head;
}

GVariant *
list_meshes (const char *path)
{
  gboolean backdated;
  med_idt file = open_file (path, &backdated);
  GVariantBuilder *names = g_variant_builder_new (G_VARIANT_TYPE_BYTESTRING_ARRAY);
  for (int i = 0, n = checked (MEDnMesh (file), "the list of meshes"); i < n; i++)
    {
      Head head = read_head (file, i);
      g_variant_builder_add (names, "^ay", head.name);
    }
  return g_variant_builder_end (names);
}

/* Not positive where there is no such array. */
static med_int
count (const Mesh *mesh, med_entity_type entity, med_geometry_type geometry, med_data_type data)
{
  med_bool changed, moved;
  return MEDmeshnEntity (mesh->file, mesh->name, mesh->step, mesh->iteration, entity, geometry,
                         data, entity == MED_NODE ? MED_NO_CMODE : MED_NODAL, &changed, &moved);
}

/* @data is MED_NUMBER or MED_FAMILY_NUMBER. */
static GVariant *
read_column (const Mesh *mesh, med_entity_type entity, med_geometry_type geometry,
             med_data_type data)
{
  med_int n = MAX (0, count (mesh, entity, geometry, data));
  med_int *column = allocate (n, sizeof (med_int));
  if (n > 0)
    checked ((data == MED_NUMBER ? MEDmeshEntityNumberRd : MEDmeshEntityFamilyNumberRd) (
                 mesh->file, mesh->name, mesh->step, mesh->iteration, entity, geometry, column),
             data == MED_NUMBER ? "the numbers" : "the family numbers");
  return take_array ("ai", column, n * sizeof (med_int));
}

static GVariant *
read_block (const Mesh *mesh, med_entity_type entity, med_geometry_type geometry, med_int n_cells)
{
  gint64 length = (gint64) n_cells * (geometry % 100);
  med_int *nodes = allocate (length, sizeof (med_int));
  if (n_cells > 0)
    checked (MEDmeshElementConnectivityRd (mesh->file, mesh->name, mesh->step, mesh->iteration,
                                           entity, geometry, MED_NODAL, MED_FULL_INTERLACE, nodes),
             "the cells");
  return g_variant_new ("(i@ai@ai@ai)", geometry,
                        take_array ("ai", nodes, length * sizeof (med_int)),
                        read_column (mesh, entity, geometry, MED_NUMBER),
                        read_column (mesh, entity, geometry, MED_FAMILY_NUMBER));
}

static GVariant *
read_blocks (const Mesh *mesh)
{
  if (count (mesh, MED_CELL, MED_POLYGON, MED_CONNECTIVITY) > 0
      || count (mesh, MED_CELL, MED_POLYGON2, MED_CONNECTIVITY) > 0
      || count (mesh, MED_CELL, MED_POLYHEDRON, MED_CONNECTIVITY) > 0)
    refuse (RW_MED_EXIT_UNSUPPORTED, "polygons and polyhedra are not supported");
  if (count (mesh, MED_STRUCT_ELEMENT, MED_GEO_ALL, MED_CONNECTIVITY) > 0)
    warn (mesh, "structural elements, such as balls, are not read");

  GVariantBuilder *blocks = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_BLOCK));
  g_variant_builder_add_value (blocks, read_block (mesh, MED_NODE, MED_NONE, 0));
  gboolean named = count (mesh, MED_NODE, MED_NONE, MED_NAME) > 0;
  for (const med_geometry_type *geometry = fixed_geometries; *geometry != MED_NONE; geometry++)
    {
      /* Older writers file a mesh's boundary under faces and edges. */
      med_entity_type entities[] = { MED_CELL, *geometry / 100 == 1 ? MED_DESCENDING_EDGE
                                                                    : MED_DESCENDING_FACE };
      for (gsize i = 0; i < G_N_ELEMENTS (entities); i++)
        {
          med_int n = count (mesh, entities[i], *geometry, MED_CONNECTIVITY);
          if (n <= 0)
            continue;
          g_variant_builder_add_value (blocks, read_block (mesh, entities[i], *geometry, n));
          named |= count (mesh, entities[i], *geometry, MED_NAME) > 0;
        }
    }
  if (named)
    warn (mesh, "the names of single nodes and cells are not kept");
  return g_variant_builder_end (blocks);
}

static GVariant *
read_coordinates (const Mesh *mesh, int n_axes)
{
  gint64 length =
      (gint64) n_axes * checked (count (mesh, MED_NODE, MED_NONE, MED_COORDINATE), "the nodes");
  med_float *coordinates = allocate (length, sizeof (med_float));
  if (length > 0)
    checked (MEDmeshNodeCoordinateRd (mesh->file, mesh->name, mesh->step, mesh->iteration,
                                      MED_FULL_INTERLACE, coordinates),
             "the nodes");
  return take_array ("ad", coordinates, length * sizeof (med_float));
}

static GVariant *
read_family (const Mesh *mesh, int rank, int major)
{
  med_int n_groups = checked (MEDnFamilyGroup (mesh->file, mesh->name, rank), "a family");
  g_autofree char *packed = allocate (n_groups, MED_LNAME_SIZE);
  /* Some writers name a family after all its groups, past the format's limit. */
  g_autofree char *name = g_malloc0 ((gsize) (n_groups + 2) * 2 * MED_LNAME_SIZE);
  med_int number;
  if (major > 2)
    checked (MEDfamilyInfo (mesh->file, mesh->name, rank, name, &number, packed), "a family");
  else
    {
      med_int n = checked (MEDnFamily23Attribute (mesh->file, mesh->name, rank), "a family");
      g_autofree med_int *keys = allocate (n, sizeof (med_int));
      g_autofree med_int *values = allocate (n, sizeof (med_int));
      g_autofree char *notes = allocate (n, MED_COMMENT_SIZE);
      checked (MEDfamily23Info (mesh->file, mesh->name, rank, name, keys, values, notes, &number,
                                packed),
               "a family");
    }

  g_auto (GStrv) groups = g_new0 (char *, n_groups + 1);
  for (gsize i = 0; i < (gsize) n_groups; i++)
    groups[i] = g_strchomp (g_strndup (packed + i * MED_LNAME_SIZE, MED_LNAME_SIZE));
  return g_variant_new ("(i^ay^aay)", number, name, groups);
}

static GVariant *
read_families (const Mesh *mesh, int major)
{
  GVariantBuilder *families = g_variant_builder_new (G_VARIANT_TYPE ("a" RW_MED_FAMILY));
  for (int i = 0, n = MEDnFamily (mesh->file, mesh->name); i < n; i++)
    g_variant_builder_add_value (families, read_family (mesh, i + 1, major));
  return g_variant_builder_end (families);
}

GVariant *
read_mesh (const char *path, int index)
{
  gboolean backdated;
  Mesh mesh = { .file = open_file (path, &backdated),
                .warnings = g_variant_builder_new (G_VARIANT_TYPE_STRING_ARRAY) };
  if (backdated)
    warn (&mesh, "it is of a later version, and is read as MED %d.%d", MED_MAJOR_NUM,
          MED_MINOR_NUM);

  Head head = read_head (mesh.file, index);
  if (head.type != MED_UNSTRUCTURED_MESH)
    refuse (RW_MED_EXIT_UNSUPPORTED, "structured grids are not supported");
  if (head.axis_type == MED_CYLINDRICAL || head.axis_type == MED_SPHERICAL)
    refuse (RW_MED_EXIT_UNSUPPORTED, "only Cartesian coordinates are supported");
  g_strlcpy (mesh.name, head.name, sizeof mesh.name);

  med_float time;
  med_int major, minor, release;
  checked (MEDfileNumVersionRd (mesh.file, &major, &minor, &release), "the version");
  checked (MEDmeshComputationStepInfo (mesh.file, mesh.name, 1, &mesh.step, &mesh.iteration, &time),
           "the mesh's steps");
  if (head.n_steps > 1)
    warn (&mesh, "the mesh changes over %d steps, and only the first is read", head.n_steps);
  if (MEDnEquivalence (mesh.file, mesh.name) > 0 || MEDnSubdomainJoint (mesh.file, mesh.name) > 0)
    warn (&mesh, "equivalences and joints between subdomains are not kept");

  GVariant *members[RW_MED_AT_WARNINGS + 1];
  members[RW_MED_AT_HEAD] = g_variant_new ("(^ay^ay^ay^ayii)", head.name, head.description,
                                           head.axis_names, head.axis_units, head.n_axes, major);
  members[RW_MED_AT_COORDINATES] = read_coordinates (&mesh, head.n_axes);
  members[RW_MED_AT_BLOCKS] = read_blocks (&mesh);
  members[RW_MED_AT_FAMILIES] = read_families (&mesh, major);
  members[RW_MED_AT_FIELDS] = read_fields (&mesh);
  members[RW_MED_AT_WARNINGS] = g_variant_builder_end (mesh.warnings);
  return g_variant_new_tuple (members, G_N_ELEMENTS (members));
}
