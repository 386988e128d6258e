#pragma once

/* What keeps a discrete model from bounding a volume, and where. */

#include "core/cad/rw-cad.h"

typedef enum
{
  RW_CAD_FAULT_OPEN,     /* A rim with nothing beyond it. */
  RW_CAD_FAULT_GAP,      /* Rims that run close to each other. */
  RW_CAD_FAULT_CROSSING, /* Faces that pass through each other, by more than the tolerance. */
} RwCadFaultKind;

typedef struct
{
  RwCadFaultKind kind;
  RwVec3 at;
  double size;   /* A gap's width; else the length of the lines. */
  int faces[2];  /* The second may be RW_NONE. */
  GArray *lines; /* RwVec3, two for each segment. */
} RwCadFault;

/* RwCadFault. The array frees their lines. */
GArray *rw_cad_find_faults (const RwCad *cad);

/* "Gap of 0.2 between faces 3 and 7 at 10,0,5" */
char *rw_cad_fault_describe (const RwCad *cad, const RwCadFault *fault);

/* Fails with RW_ERROR_INVALID_MESH and the sentences of the first faults. */
gboolean rw_cad_check_closed (const RwCad *cad, GError **error);
