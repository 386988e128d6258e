#pragma once

/* From a STEP, IGES or BREP file to the discrete model, in millimetres. */

#include "core/cad/rw-brep.h"
#include "core/cad/rw-cad.h"

/* How closely triangles follow the true surface. A zero asks for the default. */
typedef struct
{
  double distance; /* A thousandth of the diagonal. */
  double angle;    /* Between normals, in degrees: 10. */
} RwCadTolerance;

/* By the extension, before any .gz. */
gboolean rw_cad_is_path (const char *path);

/* Solids that touch share the faces between them. */
RwCad *rw_cad_open (const char *path, RwCadTolerance tolerance, const RwTask *task, GError **error);

/* The last step of that, for what rw_brep_read gives. */
RwCad *rw_cad_tessellate (RwBrep *brep, RwCadTolerance tolerance, const RwTask *task,
                          GError **error);

/* The same part within another tolerance, without the file or the kernel. Solids, faces, edges and
 * vertices keep their indices. @cad must have geometry. */
RwCad *rw_cad_retessellate (const RwCad *cad, RwCadTolerance tolerance, const RwTask *task,
                            GError **error);
