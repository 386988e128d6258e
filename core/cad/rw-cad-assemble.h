#pragma once

#include "core/cad/rw-cad.h"
#include "core/cad/rw-face-mesh.h"

/* Joins the faces' triangles (RwFaceMesh, in the order of the faces) on their shared points. */
RwCad *rw_cad_assemble (RwBrep *brep, const RwWireframe *wires, const GPtrArray *meshes);
