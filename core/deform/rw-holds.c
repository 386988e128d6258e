#include "core/deform/rw-holds.h"

#define TANGENT_SINE 0.15
#define MOST_ROUNDS 10

gboolean
rw_holds_have (const RwHolds *holds, int id)
{
  for (int i = 0; i < holds->count; i++)
    if (holds->items[i].id == id)
      return TRUE;
  return FALSE;
}

void
rw_holds_add (RwHolds *holds, int id, const RwSurface *surface, RwVec3 node)
{
  if (holds->count < RW_MAX_HOLDS && !rw_holds_have (holds, id))
    holds->items[holds->count++] = (RwHold){ .id = id,
                                             .surface = surface,
                                             .height = rw_surface_distance (surface, node, NULL) };
}

double
rw_hold_gap (const RwHold *hold, RwVec3 p, RwVec3 *normal)
{
  return hold->height - rw_surface_distance (hold->surface, rw_sub (p, hold->shift), normal);
}

gboolean
rw_are_tangent (const RwSurface *a, const RwSurface *b, RwVec3 p)
{
  RwVec3 first, second;
  rw_surface_distance (a, p, &first);
  rw_surface_distance (b, p, &second);
  return rw_length (rw_cross (first, second)) < TANGENT_SINE;
}

/* The least step onto all holds, to first order. Fills @normals with an orthonormal basis of
 * theirs. */
static RwVec3
step_onto (const RwHolds *holds, RwVec3 p, RwVec3 normals[3], int *rank)
{
  RwVec3 step = { 0 };
  *rank = 0;
  for (int i = 0; i < holds->count && *rank < 3; i++)
    {
      RwVec3 normal;
      double gap = rw_hold_gap (&holds->items[i], p, &normal);
      RwVec3 own = normal;
      for (int j = 0; j < *rank; j++)
        own = rw_reject (own, normals[j]);
      if (rw_length (own) < TANGENT_SINE)
        continue;
      step = rw_add_scaled (step, own, (gap - rw_dot (normal, step)) / rw_dot (own, own));
      normals[(*rank)++] = rw_unit (own);
    }
  return step;
}

RwVec3
rw_holds_settle (const RwHolds *holds, RwVec3 p, RwFreedom *freedom)
{
  RwVec3 basis[3] = { { 1, 0, 0 } };
  int rank = 0;
  double first = 0;
  for (int round = 0; round < MOST_ROUNDS && holds->count > 0; round++)
    {
      RwVec3 step = step_onto (holds, p, basis, &rank);
      double length = rw_length (step);
      p = rw_add (p, step);
      first = fmax (first, length);
      if (length <= 1e-9 * first + 1e-15 * rw_length (p))
        break;
    }
  if (freedom == NULL)
    return p;

  if (rank < 2)
    basis[1] = rw_perpendicular (basis[0]);
  if (rank < 3)
    basis[2] = rw_cross (basis[0], basis[1]);
  freedom->n_directions = 3 - rank;
  for (int i = rank; i < 3; i++)
    freedom->directions[i - rank] = basis[i];
  return p;
}
