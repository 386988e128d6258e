#pragma once

/* Meshes a discrete CAD model, an STL file or the skin of a mesh. Its topology is first adapted to
 * the element size, so that the mesh follows no face or edge much smaller than an element. */

#include "core/base/rw-task.h"
#include "core/cad/rw-cad-open.h"
#include "core/carry/rw-setup.h"

/* A face or an edge of the discrete model. */
typedef struct
{
  int index; /* RW_NONE: the one nearest to `at`. */
  RwVec3 at;
} RwCadPick;

typedef struct
{
  RwCadPick face;
  double size;
} RwLocalSize;

/* Faces that become a group of the mesh. Its border is kept. */
typedef struct
{
  char *name;
  GArray *faces;      /* RwCadPick */
  GArray *conditions; /* RwSetup, whose group is left aside. */
} RwFaceGroup;

typedef struct
{
  double size;
  double least_size; /* Nothing but a local size goes under it. 0: a tenth of the size. */
  /* Elements for a full turn of any curved face. With 0, only holes, pins and round rims are
   * refined. */
  double per_circle;
  GArray *local_sizes; /* RwLocalSize */

  double over_density;   /* Faces and edges narrower than the size over this go. May be INFINITY. */
  double angle;          /* Degrees: so do edges across which elements would bend by less. */
  GArray *kept_edges;    /* RwCadPick */
  GArray *deleted_edges; /* RwCadPick. Locked ones stay all the same. */
  gboolean fill_holes;   /* Those whose rim has room for under five elements. */

  GPtrArray *face_groups; /* RwFaceGroup */
  int order;              /* 1 or 2; 0 keeps that of a mesh, and is 1 for CAD. */
  gboolean surface;       /* Triangles only. */
  int n_threads;          /* 0: one for each processor. The mesh is the same on any number. */
} RwMeshSettings;

/* The defaults, with empty lists. */
RwMeshSettings *rw_mesh_settings_new (double size);
RwMeshSettings *rw_mesh_settings_copy (const RwMeshSettings *settings);
void rw_mesh_settings_free (RwMeshSettings *settings);

/* A discrete model this coarse is enough, as nodes are put on the true surfaces. */
RwCadTolerance rw_mesh_tolerance (const RwMeshSettings *settings);

/* Lends a new group without faces or conditions. */
RwFaceGroup *rw_mesh_settings_add_group (RwMeshSettings *settings, const char *name);

typedef struct
{
  int faces, edges, vertices;
} RwTopologyCount;

typedef enum
{
  RW_EDGE_KEPT,
  RW_EDGE_LOCKED, /* It borders a group, a material or a sheet, so it cannot be deleted. */
  RW_EDGE_DELETED,
} RwEdgeFate;

/* A straight piece of an edge. One edge may be kept in part. */
typedef struct
{
  RwVec3 ends[2];
  int edge;
  RwEdgeFate fate;
} RwEdgePiece;

typedef struct
{
  RwTopologyCount before, after;
  int n_collapses, n_pinches;
  int n_filled_holes;
  double filled_volume;
  /* Of the part's solids and of their mesh; 0 where no tetrahedra are made. */
  double part_volume, mesh_volume;
  RwCad *cad;     /* The discrete model. That of a mesh has its recognised faces. */
  GArray *pieces; /* RwEdgePiece: all its edges. */
} RwAdaptation;

/* What meshing would follow. It is quick enough to run while the size is being dragged. */
RwAdaptation *rw_adapt_cad (RwCad *cad, const RwMeshSettings *settings, const RwTask *task,
                            GError **error);
RwAdaptation *rw_adapt_model (const RwModel *model, const RwMeshSettings *settings,
                              const RwTask *task, GError **error);
void rw_adaptation_free (RwAdaptation *adaptation);

/* A finished model, with the groups of @cad and the groups and conditions of @settings. What there
 * is to say is in its warnings. @adaptation, here and below, may be NULL. */
RwModel *rw_mesh_cad (RwCad *cad, const RwMeshSettings *settings, RwAdaptation **adaptation,
                      const RwTask *task, GError **error);

/* The edit that meshes a model of tetrahedra or triangles anew, and fills closed shells that are
 * only a shape. Loads are left to rw_carry, and the conditions of @settings are not used. */
RwEdit *rw_mesh_model (const RwModel *model, const RwMeshSettings *settings,
                       RwAdaptation **adaptation, const RwTask *task, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMeshSettings, rw_mesh_settings_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwAdaptation, rw_adaptation_free)
