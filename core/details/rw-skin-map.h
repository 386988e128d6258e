#pragma once

/* A model's skin as a graph of faces. That is the skin of its solids, or else its shells. */

#include "core/geom/rw-box-tree.h"
#include "core/shapes/rw-shapes.h"

/* Across a side at which the skin branches, or turns over. */
#define RW_SKIN_BLOCKED (-2)

/* Side 3 t + i of the map runs from corner i of triangle t to the next. */
typedef struct
{
  RwIndex v[3];  /* Turning outward. */
  int across[3]; /* The neighbour's side; RW_NONE at a free edge. */
  int patch, face;
  RwIndex cell;
} RwSkinTriangle;

typedef enum
{
  RW_JOIN_CONCAVE = -1,
  RW_JOIN_TANGENT,
  RW_JOIN_CONVEX
} RwJoin;

/* All sides of a face at which it meets one other. */
typedef struct
{
  int other;
  RwJoin join;
  double length;
  double angle;  /* Between the normals: the mean, in radians. */
  GArray *sides; /* int */
} RwSkinLink;

/* Neighbouring patches on one surface are one face. */
typedef struct
{
  const RwSurface *surface;
  int facing; /* 1 where the surface's normal points out of the material: a round one is convex. */
  double area, perimeter;
  double body_area;  /* Of all the skin that is connected to it. */
  gboolean is_open;  /* It has a side without a neighbour. */
  GArray *triangles; /* int */
  GArray *links;     /* RwSkinLink */
} RwSkinFace;

typedef struct
{
  const RwMesh *mesh;
  RwSkinTriangle *triangles;
  int n_triangles;
  RwSkinFace *faces;
  int n_faces;
  RwBoxTree *tree; /* Of the triangles. */
} RwSkinMap;

/* Borrows both. */
RwSkinMap *rw_skin_map_new (const RwModel *model, const RwShapes *shapes);
void rw_skin_map_free (RwSkinMap *map);

void rw_skin_corners (const RwSkinMap *map, int triangle, RwVec3 corners[3]);
RwVec3 rw_skin_centre (const RwSkinMap *map, int triangle);
double rw_skin_area (const RwSkinMap *map, int triangle);

/* The true normal, out of the material. */
RwVec3 rw_skin_normal (const RwSkinMap *map, int face, RwVec3 p);

/* Whether @face lies on the surface of @other, and turns the same way. */
gboolean rw_skin_faces_agree (const RwSkinMap *map, int face, int other);

/* The angle that a cylinder or cone covers round its axis, or a torus round its tube. */
double rw_skin_face_span (const RwSkinMap *map, int face);

/* The borders of some faces (int), which @members flags: a GArray of sides for each closed loop. */
GPtrArray *rw_skin_loops (const RwSkinMap *map, const GArray *faces, const guint8 *members);

/* The first triangle on a ray whose face @members flags (NULL: any), and that faces along the ray
 * (@sense 1) or against it (-1). RW_NONE for none. */
int rw_skin_cast (const RwSkinMap *map, RwVec3 origin, RwVec3 direction, int sense,
                  const guint8 *members, double *distance);

int rw_skin_nearest (const RwSkinMap *map, RwVec3 p);

/* The start (@end 0) or end (1) of a side. */
static inline RwIndex
rw_skin_node (const RwSkinMap *map, int side, int end)
{
  return map->triangles[side / 3].v[(side + end) % 3];
}
static inline RwVec3
rw_skin_point (const RwSkinMap *map, int side, int end)
{
  return map->mesh->xyz[rw_skin_node (map, side, end)];
}
static inline RwVec3
rw_skin_middle (const RwSkinMap *map, int side)
{
  return rw_lerp (rw_skin_point (map, side, 0), rw_skin_point (map, side, 1), 0.5);
}
static inline RwVec3
rw_skin_step (const RwSkinMap *map, int side)
{
  return rw_sub (rw_skin_point (map, side, 1), rw_skin_point (map, side, 0));
}
static inline int
rw_skin_across (const RwSkinMap *map, int side)
{
  return map->triangles[side / 3].across[side % 3];
}
/* RW_NONE where there is none. */
static inline int
rw_skin_face_across (const RwSkinMap *map, int side)
{
  return rw_skin_across (map, side) >= 0 ? map->triangles[rw_skin_across (map, side) / 3].face
                                         : RW_NONE;
}

#define RW_FOREACH_LINK(map, face, link)                                                           \
  for (const RwSkinLink *link = (const RwSkinLink *) (map)->faces[face].links->data;               \
       link - (const RwSkinLink *) (map)->faces[face].links->data < (map)->faces[face].links->len; \
       link++)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSkinMap, rw_skin_map_free)
