#include "core/ops/rw-op-mesh.h"

#include <string.h>

#define ADAPTATION "adaptation"

static const RwParam params[] = {
  { .name = "size",
    .title = "Element size",
    .help = "The size of the elements",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.03 },
  { .name = "order",
    .title = "Order",
    .help = "Linear or quadratic elements (default: 1, or as the mesh is)",
    .type = RW_PARAM_CHOICE,
    .choices = "1|2" },
  { .name = "surface", .title = "Surface", .help = "Make triangles only", .type = RW_PARAM_FLAG },
  { .name = "per-circle",
    .title = "Per circle",
    .help = "Elements for a full turn of every curved face (default: 7, on holes and pins only)",
    .type = RW_PARAM_COUNT,
    .least = 4,
    .most = 360 },
  { .name = "least-size",
    .title = "Least size",
    .help = "Refine no further than this (default: a tenth of the size)",
    .type = RW_PARAM_LENGTH },
  { .name = "local",
    .title = "Local sizes",
    .help = "Smaller sizes on the faces nearest to points, as in \"2@0,5,5;1@90,5,5\"",
    .type = RW_PARAM_TEXT },
  { .name = "faces",
    .title = "Face groups",
    .help = "Groups of the faces nearest to points, as in \"FIXED@0,5,5;LOAD@90,5,5\"",
    .type = RW_PARAM_TEXT },
  { .name = "narrow",
    .title = "Narrow",
    .help = "Merge faces and edges narrower than this share of the size",
    .type = RW_PARAM_NUMBER,
    .fallback = "0.5" },
  { .name = "angle",
    .title = "Angle",
    .help = "Delete edges across which elements would bend by less, in degrees",
    .type = RW_PARAM_NUMBER,
    .fallback = "30" },
  { .name = "keep",
    .title = "Kept edges",
    .help = "Keep the edge nearest to this point",
    .type = RW_PARAM_POINTS },
  { .name = "delete",
    .title = "Deleted edges",
    .help = "Delete the edge nearest to this point",
    .type = RW_PARAM_POINTS },
  { .name = "fill-holes",
    .title = "Fill holes",
    .help = "Fill the holes whose rims have room for under five elements",
    .type = RW_PARAM_FLAG },
  { .name = "distance",
    .title = "Distance",
    .help = "How closely CAD's facets follow it before meshing (default: a thirtieth of the size)",
    .type = RW_PARAM_LENGTH },
  { .name = "threads",
    .title = "Threads",
    .help = "How many threads to use (default: one for each processor)",
    .type = RW_PARAM_COUNT,
    .least = 1,
    .most = 256 },
  { NULL },
};

/* Reads a part of a flag's value as a parameter of the same type would be. */
static RwArgs *
read_as (const char *name, const char *text)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_mesh);
  return rw_args_set (args, name, text, NULL) ? g_steal_pointer (&args) : NULL;
}

static gboolean
add_local_size (RwMeshSettings *settings, const char *size, RwCadPick face)
{
  g_autoptr (RwArgs) read = read_as ("size", size);
  if (read != NULL)
    g_array_append_vals (settings->local_sizes,
                         &(RwLocalSize){ face, rw_args_number (read, "size") }, 1);
  return read != NULL;
}

static gboolean
add_grouped_face (RwMeshSettings *settings, const char *name, RwCadPick face)
{
  RwFaceGroup *group = NULL;
  for (guint i = 0; i < settings->face_groups->len && group == NULL; i++)
    {
      RwFaceGroup *known = g_ptr_array_index (settings->face_groups, i);
      group = g_ascii_strcasecmp (known->name, name) == 0 ? known : NULL;
    }
  if (group == NULL)
    group = rw_mesh_settings_add_group (settings, name);
  g_array_append_val (group->faces, face);
  return *name != '\0';
}

static gboolean
read_faces (RwMeshSettings *settings, const RwArgs *args, const char *flag, const char *what,
            gboolean (*add) (RwMeshSettings *, const char *, RwCadPick), GError **error)
{
  g_auto (GStrv) items =
      g_strsplit (rw_args_has (args, flag) ? rw_args_text (args, flag) : "", ";", 0);
  for (char **item = items; *item != NULL; item++)
    {
      const char *at = strrchr (*item, '@');
      g_autoptr (RwArgs) read = at != NULL ? read_as ("keep", at + 1) : NULL;
      g_autoptr (GArray) points = read != NULL ? rw_args_points (read, "keep") : NULL;
      g_autofree char *value = at != NULL ? g_strndup (*item, at - *item) : NULL;
      if (points == NULL || points->len != 1
          || !add (settings, g_strstrip (value),
                   (RwCadPick){ RW_NONE, g_array_index (points, RwVec3, 0) }))
        return rw_fail (error, RW_ERROR_USAGE, "--%s must be a list of %s@X,Y,Z, not \"%s\"", flag,
                        what, *item);
    }
  return TRUE;
}

static void
read_edges (GArray *picks, const RwArgs *args, const char *flag)
{
  g_autoptr (GArray) points = rw_args_points (args, flag);
  for (guint i = 0; i < points->len; i++)
    g_array_append_vals (picks, &(RwCadPick){ RW_NONE, g_array_index (points, RwVec3, i) }, 1);
}

static gboolean
check_range (const RwArgs *args, const char *flag, double most, GError **error)
{
  return (rw_args_number (args, flag) >= 0 && rw_args_number (args, flag) <= most)
         || rw_fail (error, RW_ERROR_USAGE, "--%s must be from 0 to %g, not %s", flag, most,
                     rw_args_text (args, flag));
}

RwMeshSettings *
rw_mesh_settings_from_args (const RwArgs *args, GError **error)
{
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (rw_args_number (args, "size"));
  if (!rw_args_check (args, error) || !check_range (args, "narrow", 0.8, error)
      || !check_range (args, "angle", 60, error)
      || !read_faces (settings, args, "local", "SIZE", add_local_size, error)
      || !read_faces (settings, args, "faces", "NAME", add_grouped_face, error))
    return NULL;
  read_edges (settings->kept_edges, args, "keep");
  read_edges (settings->deleted_edges, args, "delete");
  settings->least_size = rw_args_number (args, "least-size");
  settings->per_circle = rw_args_number (args, "per-circle");
  settings->over_density = 1 / fabs (rw_args_number (args, "narrow"));
  settings->angle = rw_args_number (args, "angle");
  settings->fill_holes = rw_args_flag (args, "fill-holes");
  settings->order = rw_args_has (args, "order") ? rw_args_text (args, "order")[0] - '0' : 0;
  settings->surface = rw_args_flag (args, "surface");
  settings->n_threads = (int) rw_args_number (args, "threads");
  return g_steal_pointer (&settings);
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_from_args (args, error);
  RwAdaptation *adaptation = NULL;
  RwEdit *edit =
      settings != NULL ? rw_mesh_model (model, settings, &adaptation, task, error) : NULL;
  if (edit != NULL)
    g_datalist_set_data_full (&edit->findings, ADAPTATION, adaptation,
                              (GDestroyNotify) rw_adaptation_free);
  return edit;
}

const RwAdaptation *
rw_edit_adaptation (RwEdit *edit)
{
  return g_datalist_get_data (&edit->findings, ADAPTATION);
}

const RwOperator rw_operator_mesh = {
  .name = "mesh",
  .title = "Mesh",
  .summary = "Mesh a CAD file, an STL file or the skin of a mesh",
  .params = params,
  .plan = plan,
};
