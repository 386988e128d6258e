#pragma once

/* The outside of a part, as flat triangles: its solids' skin and its shells. */

#include "core/geom/rw-box-tree.h"
#include "core/mesh/rw-mesh.h"

typedef struct
{
  RwVec3 corners[3]; /* A solid's turn outward. */
  RwIndex cell;
  gboolean of_solid;
} RwSkinFacet;

typedef struct
{
  GArray *facets; /* RwSkinFacet */
  RwBoxTree *tree;
  RwBox bounds;
  gboolean has_solids;
  gboolean has_closed_shells; /* It has shells, and two of them at each of their edges. */
} RwPartSkin;

/* Of the cells on the nodes from @first to before @end. @sides is from rw_mesh_find_skin. */
RwPartSkin *rw_part_skin_new (const RwMesh *mesh, const GArray *sides, RwIndex first, RwIndex end);
void rw_part_skin_free (RwPartSkin *skin);

/* NULL where there is none. @distance may be NULL. */
const RwSkinFacet *rw_part_skin_nearest (const RwPartSkin *skin, RwVec3 p, double *distance);

/* How far a ray goes to the first facet, in lengths of @direction; INFINITY where it meets none. */
double rw_part_skin_cast (const RwPartSkin *skin, RwVec3 origin, RwVec3 direction);

gboolean rw_part_skin_in_solid (const RwPartSkin *skin, RwVec3 p);
gboolean rw_part_skin_in_shell (const RwPartSkin *skin, RwVec3 p);

static inline const RwSkinFacet *
rw_part_skin_facet (const RwPartSkin *skin, guint index)
{
  return &g_array_index (skin->facets, RwSkinFacet, index);
}

/* The box of some points, wider by @margin on each side. */
RwBox rw_box_near (const RwVec3 *points, int n_points, double margin);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPartSkin, rw_part_skin_free)
