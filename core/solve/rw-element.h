#pragma once

/* One 4- or 10-node tetrahedron in linear statics or conduction. It is integrated as CalculiX does,
 * at one point or at four. A node has three freedoms in statics and one in conduction, and arrays
 * of freedoms go node by node. */

#include "core/mesh/rw-mesh.h"

#define RW_MAX_ELEMENT_NODES 10
#define RW_MAX_ELEMENT_FREEDOMS (3 * RW_MAX_ELEMENT_NODES)
#define RW_MAX_ELEMENT_POINTS 4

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

typedef struct
{
  double young, poisson, expansion, conductivity;
} RwMedium;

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

/* @warming is the rise of temperature that strains the material, or NULL. */
RwStrainState rw_element_state (const RwElement *element, RwPhysics physics,
                                const RwElementPoint *point, const double *values,
                                const double *warming);

/* The body load at a point. */
RwVec3 rw_element_source (const RwElement *element, const RwElementPoint *point);

/* Adds to @block, row by row, the stiffness between the local nodes @a and @b. */
void rw_element_add_block (const RwElement *element, RwPhysics physics,
                           const RwElementPoint *points, int n_points, int a, int b, double *block);

/* The whole matrix, row by row. Returns the number of freedoms, which is the length of a row. */
int rw_element_stiffness (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                          double matrix[RW_MAX_ELEMENT_FREEDOMS * RW_MAX_ELEMENT_FREEDOMS]);

/* Adds K u to @forces, which is by the problem's freedoms, and returns the strain energy. */
double rw_element_add_forces (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                              const double *values, const double *warming, double *forces);

/* Adds the consistent nodal loads of its sources to @loads, likewise. */
void rw_element_add_loads (const RwElement *element, RwPhysics physics, const RwVec3 *xyz,
                           double *loads);
