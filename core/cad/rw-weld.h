#pragma once

#include "core/cad/rw-brep.h"

/* Splits the edges of touching faces (RwIndex, in pairs) where they meet, and gives those faces the
 * same vertices and edges wherever theirs coincide. What is replaced stays, unused. */
void rw_brep_weld (RwBrep *brep, const GArray *contacts, double tolerance);

/* Removes the faces that have no edges, and the edges and vertices that no face has. */
void rw_brep_compact (RwBrep *brep);
