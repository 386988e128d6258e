#pragma once

/* A model with its history and the files that it was read from: all that a project file holds. */

#include "core/model/rw-history.h"
#include "core/project/rw-instruction.h"

#define RW_PROJECT_EXTENSION "rework"

typedef struct
{
  RwModel *model;
  RwHistory *history;
  RwFileSet *files; /* Empty for a model that was made in memory. */
  char *mesh_name;  /* Which mesh of those; or NULL. */

  /* Private. */
  GPtrArray *packed_source; /* RwProjectSection, once there has been a project file. */
  gboolean borrows_model;
} RwProject;

/* Takes a finished @model that no reader made. */
RwProject *rw_project_new (RwModel *model);
void rw_project_free (RwProject *project);

/* The caller then frees the model. The project still uses it, except to be freed. */
RwModel *rw_project_release_model (RwProject *project);

/* By its extension. */
gboolean rw_project_is_path (const char *path);
/* By its extension or its content. */
gboolean rw_project_is_file (const char *path);

/* A project file opens whole, at the step where it was left. Any other model starts a project. */
RwProject *rw_project_open (const char *path, const char *mesh_name, const RwTask *task,
                            GError **error);

/* Starts a project with the model in @files, or where that is empty, on the disk. */
RwProject *rw_project_start (const char *path, const char *mesh_name, RwFileSet *files,
                             const RwTask *task, GError **error);

/* Starts a project with the model that a project file started with, read anew. */
RwProject *rw_project_open_source (const char *path, const RwTask *task, GError **error);

/* Writes a project file, atomically. The model and the history are only read. */
gboolean rw_project_save (RwProject *project, const char *path, const RwTask *task, GError **error);

/* The same without the steps. */
gboolean rw_project_save_source (RwProject *project, const char *path, GError **error);

/* A copy of the model as it was at @position, which is not after the present one. */
RwModel *rw_project_dup_model_at (const RwProject *project, int position);

/* Of a step that has none, it fails and says so. */
const RwInstruction *rw_project_get_instruction (const RwProject *project, int index,
                                                 GError **error);

/* Runs one more step and applies it. @report may be NULL. */
gboolean rw_project_perform (RwProject *project, const RwInstruction *instruction,
                             const RwTask *task, RwReport **report, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwProject, rw_project_free)
