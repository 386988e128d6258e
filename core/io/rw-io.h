#pragma once

/* Opening and saving models in every format, behind one table. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/model/rw-model.h"

typedef struct
{
  const char *mesh_name; /* Which mesh, of a file with several; NULL where it must have just one. */
} RwReadOptions;

typedef struct
{
  gboolean binary; /* Also where the source was not. */
} RwWriteOptions;

/* Returns a finished model. @options may be NULL. */
RwModel *rw_model_open (const char *path, const RwReadOptions *options, const RwTask *task,
                        GError **error);

/* Saves atomically, in the format of the extension. Appends to @lost (char *, may be NULL) a
 * sentence for each thing that the format cannot hold or had to rename. */
gboolean rw_model_save (const RwModel *model, const char *path, const RwWriteOptions *options,
                        GPtrArray *lost, const RwTask *task, GError **error);

/* The names of the meshes in a file; none where its format holds just one. The formats themselves
 * are listed in rw-format.h. */
GStrv rw_list_meshes (const char *path, GError **error);
