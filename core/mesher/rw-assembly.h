#pragma once

/* The new mesh as the engine's complex, which improves it and turns it into cells. */

#include "core/mesher/rw-reference.h"

typedef struct
{
  const RwPart *part;
  const RwWeb *web;
  RwComplex *complex;
  int *vertices; /* By the web's: the complex's, or RW_NONE. */
  gboolean quadratic;
} RwAssembly;

/* With the triangles and links of @web, on the faces and edges of @reference. It borrows both. */
RwAssembly *rw_assembly_new (const RwMct *mct, RwReference *reference, const RwWeb *web,
                             const RwMeshSettings *settings);
void rw_assembly_free (RwAssembly *assembly);

/* The complex's tag for the tetrahedra of a solid. */
int rw_assembly_solid_tag (RwAssembly *assembly, int solid);

/* Improves the mesh, and adds it to the part's edit in place of the old one. */
gboolean rw_assembly_finish (RwAssembly *assembly, const RwTask *task, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwAssembly, rw_assembly_free)
