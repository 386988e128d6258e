#pragma once

/* What would make a solver refuse a mesh, or solve another problem than the one meant. Nodes in one
 * place and quarter points are legal, as cracks have both. The mesh needs its adjacency. */

#include "core/base/rw-error.h"
#include "core/mesh/rw-mesh.h"

typedef enum
{
  RW_FAULT_NOT_FINITE,
  RW_FAULT_REPEATED_NODE_NUMBER,
  RW_FAULT_REPEATED_ELEMENT_NUMBER,
  RW_FAULT_INVERTED,
  RW_FAULT_FLAT,
  RW_FAULT_FOLDED,
  RW_FAULT_TWIN,
  RW_FAULT_CROWDED_FACE,
  RW_FAULT_OVERLAP,
  RW_FAULT_STRAY_MARK,
  RW_N_FAULT_KINDS,
} RwFaultKind;

#define RW_MAX_FAULT_NUMBERS 10

typedef struct
{
  RwFaultKind kind;
  int count;                              /* Of the nodes or elements at fault. */
  RwNumber numbers[RW_MAX_FAULT_NUMBERS]; /* The lowest of their numbers. */
} RwFault;

/* One RwFault for each kind that occurs. */
GArray *rw_mesh_find_faults (const RwMesh *mesh);

/* Fails with RW_ERROR_INVALID_MESH and all the faults' sentences. */
gboolean rw_mesh_validate (const RwMesh *mesh, GError **error);

/* A ten-node tetrahedron or six-node triangle whose Jacobian is not positive, but for its quarter
 * points. It may move those in @points. */
gboolean rw_cell_is_folded (RwCellKind kind, RwVec3 *points);

/* "inverted" */
const char *rw_fault_kind_name (RwFaultKind kind);

/* "Inverted elements: 4, 17" */
char *rw_fault_describe (const RwFault *fault);
