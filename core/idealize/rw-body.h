#pragma once

/* The solid to idealise: its tetrahedra, its maximal faces, and the groups that lie on them. */

#include "core/base/rw-error.h"
#include "core/details/rw-skin-map.h"

/* The groups on a triangle of the skin. */
typedef struct
{
  RwLabel faces; /* Those of its marks and face elements. */
  RwLabel nodes; /* The node groups that cover it. */
} RwDress;

/* Face i is opposite corner i. */
typedef struct
{
  int v[4];
  int skin[4]; /* The skin's triangle, or RW_NONE. */
  RwLabel label, cover;
  RwVec3 centre;
  double radius;
} RwBodyTet;

typedef struct
{
  const RwModel *model;
  const RwGroups *groups; /* With the labels of its dresses. */
  RwShapes *shapes;
  RwSkinMap *skin;
  int n_tets;
  RwBodyTet *tets;
  int *across;     /* See rw_match_faces. */
  int *cell_tets;  /* By cell: its tetrahedron, or RW_NONE. */
  GArray *dresses; /* RwDress, each once. */
  int *dress_of;   /* By triangle of the skin. */
} RwBody;

/* The corners of each face of a tetrahedron, turning outward. */
extern const int rw_tet_faces[4][3];

/* Borrows @model, whose solids must all be tetrahedra, and @groups, to which labels are added. */
RwBody *rw_body_new (const RwModel *model, RwGroups *groups, GError **error);
void rw_body_free (RwBody *body);

/* By cell: whether it is a solid, or a face, edge or point that only stands for a part of one. */
guint8 *rw_flag_solid_cells (const RwModel *model);

/* For face i of tetrahedron t, at 4 t + i: the same face of its neighbour, or RW_NONE. Each of
 * @tets is @stride bytes long, and starts with its four corners. */
int *rw_match_faces (gconstpointer tets, gsize stride, int n_tets, int n_vertices);

typedef double (*RwPointFunction) (RwVec3 p, gconstpointer data);

/* The tetrahedra that may come within @reach of something, through the material from @seeds. */
GArray *rw_body_flood (const RwBody *body, const GArray *seeds, RwPointFunction distance,
                       gconstpointer data, double reach);

/* The triangle through which a ray from inside leaves the material, or RW_NONE. */
static inline int
rw_body_exit (const RwBody *body, RwVec3 from, RwVec3 direction, double *distance)
{
  return rw_skin_cast (body->skin, from, direction, 1, NULL, distance);
}

static inline int
rw_body_face (const RwBody *body, int triangle)
{
  return body->skin->triangles[triangle].face;
}

static inline int
rw_body_tet_under (const RwBody *body, int triangle)
{
  return body->cell_tets[body->skin->triangles[triangle].cell];
}

static inline RwDress
rw_body_dress (const RwBody *body, int dress)
{
  return g_array_index (body->dresses, RwDress, dress);
}

/* A fillet in a corner, or the wall of a hole. */
static inline gboolean
rw_body_face_is_hollow (const RwBody *body, int face)
{
  const RwSkinFace *own = &body->skin->faces[face];
  return own->facing < 0 && own->surface->kind != RW_SURFACE_PLANE
         && own->surface->kind != RW_SURFACE_FREEFORM;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBody, rw_body_free)
