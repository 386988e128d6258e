#include "ui/details/rw-details-mode.h"
#include "ui/edges/rw-edges-mode.h"
#include "ui/groups/rw-group-modes.h"
#include "ui/idealize/rw-idealize-mode.h"
#include "ui/measure/rw-measure-mode.h"
#include "ui/mesh/rw-mesh-mode.h"
#include "ui/results/rw-solve-mode.h"
#include "ui/rw-mode.h"

const RwMode *const rw_modes[] = {
  &rw_groups_mode,  &rw_quality_mode, &rw_changes_mode,  &rw_measure_mode, &rw_edges_mode,
  &rw_details_mode, &rw_mesh_mode,    &rw_idealize_mode, &rw_solve_mode,   NULL,
};
