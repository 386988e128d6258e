#include "core/mesher/rw-mesher.h"

static void
free_group (gpointer data)
{
  RwFaceGroup *group = data;
  g_free (group->name);
  g_array_unref (group->faces);
  g_array_unref (group->conditions);
  g_free (group);
}

RwMeshSettings *
rw_mesh_settings_new (double size)
{
  RwMeshSettings *settings = g_new (RwMeshSettings, 1);
  *settings = (RwMeshSettings){ .size = size,
                                .over_density = 2,
                                .angle = 30,
                                .local_sizes = g_array_new (FALSE, FALSE, sizeof (RwLocalSize)),
                                .kept_edges = g_array_new (FALSE, FALSE, sizeof (RwCadPick)),
                                .deleted_edges = g_array_new (FALSE, FALSE, sizeof (RwCadPick)),
                                .face_groups = g_ptr_array_new_with_free_func (free_group) };
  return settings;
}

RwMeshSettings *
rw_mesh_settings_copy (const RwMeshSettings *settings)
{
  RwMeshSettings *copy = g_memdup2 (settings, sizeof *settings);
  copy->local_sizes = g_array_copy (settings->local_sizes);
  copy->kept_edges = g_array_copy (settings->kept_edges);
  copy->deleted_edges = g_array_copy (settings->deleted_edges);
  copy->face_groups = g_ptr_array_new_with_free_func (free_group);
  for (guint i = 0; i < settings->face_groups->len; i++)
    {
      const RwFaceGroup *group = g_ptr_array_index (settings->face_groups, i);
      RwFaceGroup *twin = rw_mesh_settings_add_group (copy, group->name);
      g_array_append_vals (twin->faces, group->faces->data, group->faces->len);
      g_array_append_vals (twin->conditions, group->conditions->data, group->conditions->len);
    }
  return copy;
}

void
rw_mesh_settings_free (RwMeshSettings *settings)
{
  if (settings == NULL)
    return;
  g_array_unref (settings->local_sizes);
  g_array_unref (settings->kept_edges);
  g_array_unref (settings->deleted_edges);
  g_ptr_array_unref (settings->face_groups);
  g_free (settings);
}

RwCadTolerance
rw_mesh_tolerance (const RwMeshSettings *settings)
{
  return (RwCadTolerance){ .distance = settings->size / 30, .angle = 25 };
}

RwFaceGroup *
rw_mesh_settings_add_group (RwMeshSettings *settings, const char *name)
{
  RwFaceGroup *group = g_new (RwFaceGroup, 1);
  *group = (RwFaceGroup){ g_strdup (name), g_array_new (FALSE, FALSE, sizeof (RwCadPick)),
                          g_array_new (FALSE, FALSE, sizeof (RwSetup)) };
  g_ptr_array_add (settings->face_groups, group);
  return group;
}
