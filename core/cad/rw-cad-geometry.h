#pragma once

#include "core/cad/rw-brep.h"
#include "core/cad/rw-cad.h"

struct RwCadGeometry
{
  RwBrep *brep;
  GArray *corners; /* RwUv, three for each triangle. */
  GArray *shares;  /* double, as the model's edge_nodes. */
  GArray *edges;   /* RwIndex: for each edge of the model, that of the brep. */
};

RwCadGeometry *rw_cad_geometry_new (RwBrep *brep);
