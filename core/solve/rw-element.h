#pragma once

/* One 4- or 10-node tetrahedron in linear statics or conduction. It is integrated as CalculiX does,
 * at one point or at four. A node has three freedoms in statics and one in conduction, and arrays
 * of freedoms go node by node. */

#include "core/mesh/rw-basis.h"
#include "core/mesh/rw-mesh.h"

#define RW_MAX_ELEMENT_NODES 10
#define RW_MAX_ELEMENT_POINTS 4

/* At each of the four points, the barycentric weight of the three far corners: (5 - √5) / 20. */
#define RW_ELEMENT_FAR_WEIGHT 0.13819660112501052

typedef enum
{
  RW_PHYSICS_STATICS,
  RW_PHYSICS_HEAT
} RwPhysics;

static inline int
rw_physics_width (RwPhysics physics)
{
  return physics == RW_PHYSICS_STATICS ? 3 : 1;
}

/* Adds @amount times @vector to a node's freedoms; in conduction, only its x. */
static inline void
rw_freedoms_add (double *values, int width, RwIndex node, RwVec3 vector, double amount)
{
  for (int k = 0; k < width; k++)
    values[(gsize) node * width + k] += amount * rw_component (vector, k);
}

typedef struct
{
  double young, poisson, expansion, conductivity;
} RwMedium;

/* Properties that the physics does not use are zero. */
static inline gboolean
rw_medium_equal (const RwMedium *a, const RwMedium *b)
{
  return a->young == b->young && a->poisson == b->poisson && a->expansion == b->expansion
         && a->conductivity == b->conductivity;
}

typedef struct
{
  RwCellKind kind;
  RwIndex cell; /* The model's cell that it stands for, if any. */
  RwIndex nodes[RW_MAX_ELEMENT_NODES];
  RwMedium medium;
  RwVec3 sources[4]; /* At the corners: the force per volume, or in x the heat per volume. */
} RwElement;

static inline int
rw_element_count_nodes (const RwElement *element)
{
  return element->kind == RW_CELL_TET4 ? 4 : 10;
}

/* The shape functions and their gradients at one place of an element. */
typedef struct
{
  double volume; /* That it stands for; not positive where the element is folded. */
  double shares[RW_MAX_ELEMENT_NODES];
  RwVec3 slopes[RW_MAX_ELEMENT_NODES];
} RwElementPoint;

/* A gradient has a row for each freedom; so has a stress, or the conductivity times a gradient. */
typedef struct
{
  RwVec3 rows[3];
} RwTensor;

static inline RwVec3
rw_tensor_apply (const RwTensor *tensor, RwVec3 v)
{
  return rw_vec3 (rw_dot (tensor->rows[0], v), rw_dot (tensor->rows[1], v),
                  rw_dot (tensor->rows[2], v));
}

/* Applies the transpose. */
static inline RwVec3
rw_tensor_blend_rows (const RwTensor *tensor, RwVec3 v)
{
  return rw_add_scaled (rw_add_scaled (rw_scale (tensor->rows[0], v.x), tensor->rows[1], v.y),
                        tensor->rows[2], v.z);
}

/* What the solution is at a point. */
typedef struct
{
  RwTensor gradient, stress;
  double energy; /* Per volume. */
} RwStrainState;

/* Everywhere here, @xyz, @values and @warming are by the problem's nodes. */

/* The integration points; returns their number. The first lies nearest corner 0, and so on. */
int rw_element_sample (const RwElement *element, const RwVec3 *xyz,
                       RwElementPoint points[RW_MAX_ELEMENT_POINTS]);

/* At any local coordinates, with the Jacobian for a volume. */
RwElementPoint rw_element_point (const RwElement *element, const RwVec3 *xyz, RwVec3 local);

/* The nodes of a face, turning outward. Returns its kind. */
RwCellKind rw_element_face_nodes (const RwElement *element, int side, RwIndex nodes[6]);

typedef struct
{
  RwElementPoint point;
  RwVec3 normal; /* Unit, outward. */
  double area;
} RwFacePoint;

/* The integration points of a face; returns their number. */
int rw_element_sample_face (const RwElement *element, const RwVec3 *xyz, int side,
                            RwFacePoint points[RW_MAX_SAMPLES]);

/* Of any field with @width values for each node. */
RwTensor rw_element_gradient (const RwElement *element, const RwElementPoint *point, int width,
                              const double *values);

/* @warming is the rise of temperature that strains the material, or NULL. */
RwStrainState rw_element_state (const RwElement *element, RwPhysics physics,
                                const RwElementPoint *point, const double *values,
                                const double *warming);

/* The body load at a point. */
RwVec3 rw_element_source (const RwElement *element, const RwElementPoint *point);

/* Adds to @block, row by row, the stiffness between the local nodes @a and @b. */
void rw_element_add_block (const RwElement *element, RwPhysics physics,
                           const RwElementPoint *points, int n_points, int a, int b, double *block);

/* Adds K u to @forces, which is by the problem's freedoms, and returns the strain energy. */
double rw_element_add_forces (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                              const double *values, const double *warming, double *forces);

/* Adds the consistent nodal loads of its sources to @loads, likewise. */
void rw_element_add_loads (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                           double *loads);
