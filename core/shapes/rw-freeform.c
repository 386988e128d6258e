#include "core/shapes/rw-freeform.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* A triangle as a polynomial in u and v, the weights of its second and third corners. */
typedef struct
{
  RwVec3 corners[3];
  RwVec3 u, v, uu, uv, vv, uuu, uuv, uvv, vvv; /* Coefficients, from the first corner. */
  RwVec3 normal;                               /* Of the corners' plane. */
  double height;                               /* The most that it leaves that plane, */
  double bulge;                                /* and the flat triangle. */
  double size;
  gboolean turned;
  guint8 open_sides, open_corners;
} Piece;

struct RwFreeform
{
  Piece *pieces;
  RwBoxTree *tree;
};

typedef struct
{
  const RwFreeform *freeform;
  RwVec3 p;
  double distance;
  const Piece *piece;
  double weights[3];
} Query;

static RwVec3
mix (RwVec3 a, double s, RwVec3 b, double t)
{
  return rw_add_scaled (rw_scale (a, s), b, t);
}

static Piece
make_piece (const RwCubicTriangle *triangle, RwBox *box)
{
  const RwVec3 *corners = triangle->corners;
  Piece piece = { .corners = { corners[0], corners[1], corners[2] },
                  .normal = rw_unit (rw_triangle_normal (corners[0], corners[1], corners[2])),
                  .size =
                      rw_distance (corners[0], corners[1]) + rw_distance (corners[0], corners[2]),
                  .turned = triangle->turned,
                  .open_sides = triangle->open_sides,
                  .open_corners = triangle->open_corners };

  /* The controls' offsets from the flat triangle. The centre's makes quadratic faces exact. */
  RwVec3 lifts[3][2], centre = { 0 };
  *box = rw_box_empty ();
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 2; k++)
      {
        lifts[i][k] = rw_sub (triangle->controls[i][k],
                              rw_lerp (corners[i], corners[(i + 1) % 3], (k + 1) / 3.0));
        centre = rw_add_scaled (centre, lifts[i][k], 0.25);
        piece.bulge = fmax (piece.bulge, rw_length (lifts[i][k]));
        piece.height = fmax (piece.height, fabs (rw_dot (lifts[i][k], piece.normal)));
        rw_box_add (box, triangle->controls[i][k]);
        rw_box_add (box, corners[i]);
      }
  rw_box_add (
      box, rw_add (centre, rw_lerp (corners[0], rw_lerp (corners[1], corners[2], 0.5), 2.0 / 3)));

  RwVec3 b210 = lifts[0][0], b120 = lifts[0][1], b021 = lifts[1][0], b012 = lifts[1][1],
         b102 = lifts[2][0], b201 = lifts[2][1];
  piece.u = rw_add_scaled (rw_sub (corners[1], corners[0]), b210, 3);
  piece.v = rw_add_scaled (rw_sub (corners[2], corners[0]), b201, 3);
  piece.uu = mix (b120, 3, b210, -6);
  piece.vv = mix (b102, 3, b201, -6);
  piece.uv = mix (centre, 6, rw_add (b210, b201), -6);
  piece.uuu = mix (b210, 3, b120, -3);
  piece.vvv = mix (b201, 3, b102, -3);
  piece.uuv = mix (rw_sub (rw_add (b021, b201), b120), 3, rw_sub (b210, centre), 6);
  piece.uvv = mix (rw_sub (rw_add (b012, b210), b102), 3, rw_sub (b201, centre), 6);

  /* The side controls weigh 2/3 at the centroid, and the centre, at 1.5 times their size, 2/9. */
  piece.bulge *= 1.01;
  piece.height *= 1.01;
  return piece;
}

typedef struct
{
  RwVec3 offset; /* From the first corner. */
  RwVec3 du, dv, duu, duv, dvv;
} Jet;

static Jet
evaluate (const Piece *piece, double u, double v)
{
  /* Each derivative follows from the next by Euler's rule for homogeneous polynomials. */
  RwVec3 cubic_uu = mix (piece->uuu, 6 * u, piece->uuv, 2 * v),
         cubic_uv = mix (piece->uuv, 2 * u, piece->uvv, 2 * v),
         cubic_vv = mix (piece->uvv, 2 * u, piece->vvv, 6 * v);
  RwVec3 cubic_u = mix (cubic_uu, u / 2, cubic_uv, v / 2),
         cubic_v = mix (cubic_uv, u / 2, cubic_vv, v / 2);
  RwVec3 square_u = mix (piece->uu, 2 * u, piece->uv, v),
         square_v = mix (piece->uv, u, piece->vv, 2 * v);
  return (Jet){
    .offset = mix (rw_add (piece->u, mix (square_u, 0.5, cubic_u, 1.0 / 3)), u,
                   rw_add (piece->v, mix (square_v, 0.5, cubic_v, 1.0 / 3)), v),
    .du = rw_add (piece->u, rw_add (square_u, cubic_u)),
    .dv = rw_add (piece->v, rw_add (square_v, cubic_v)),
    .duu = rw_add_scaled (cubic_uu, piece->uu, 2),
    .duv = rw_add (cubic_uv, piece->uv),
    .dvv = rw_add_scaled (cubic_vv, piece->vv, 2),
  };
}

/* Newton's step for the squared distance, kept inside the triangle: in the metric of the Hessian,
 * that is a closest point again. FALSE once it has converged. */
static gboolean
step_closer (const Jet *jet, RwVec3 miss, double weights[3])
{
  double e = rw_dot (jet->du, jet->du), f = rw_dot (jet->du, jet->dv),
         g = rw_dot (jet->dv, jet->dv);
  double huu = e - rw_dot (miss, jet->duu), huv = f - rw_dot (miss, jet->duv),
         hvv = g - rw_dot (miss, jet->dvv);
  if (huu > 0 && huu * hvv - huv * huv > 0.01 * (e * g - f * f))
    {
      e = huu;
      f = huv;
      g = hvv;
    }
  if (!(e * g - f * f > 1e-14 * e * g))
    return FALSE;

  double a = sqrt (e), b = f / a, c = sqrt (g - b * b), u = weights[1], v = weights[2];
  double x = rw_dot (miss, jet->du) / a, y = (rw_dot (miss, jet->dv) - b * x) / c;
  const RwVec3 domain[] = { { 0, 0, 0 }, { a, 0, 0 }, { b, c, 0 } };
  rw_triangle_closest (domain, rw_vec3 (a * u + b * v + x, c * v + y, 0), weights);
  return fabs (weights[1] - u) + fabs (weights[2] - v) > 1e-7;
}

static double
piece_distance (int item, gpointer user_data)
{
  Query *query = user_data;
  const Piece *piece = &query->freeform->pieces[item];
  RwVec3 target = rw_sub (query->p, piece->corners[0]);
  double weights[3];
  if (fabs (rw_dot (target, piece->normal)) - piece->height >= query->distance
      || rw_distance (query->p, rw_triangle_closest (piece->corners, query->p, weights))
                 - piece->bulge
             >= query->distance)
    return INFINITY;

  Jet jet = evaluate (piece, weights[1], weights[2]);
  gboolean moving = TRUE;
  for (int round = 0; moving && round < 12; round++)
    {
      moving = step_closer (&jet, rw_sub (target, jet.offset), weights);
      jet = evaluate (piece, weights[1], weights[2]);
    }
  double distance = rw_distance (target, jet.offset);
  if (distance < query->distance)
    *query = (Query){
      query->freeform, query->p, distance, piece, { weights[0], weights[1], weights[2] }
    };
  return distance;
}

/* Whether a point of a piece is on a side or corner that it shares with the next pieces. */
static gboolean
is_on_seam (const Piece *piece, const double weights[3])
{
  gboolean on_side = FALSE;
  for (int i = 0; i < 3; i++)
    {
      gboolean on_this = weights[(i + 2) % 3] == 0;
      if ((on_this && piece->open_sides & 1U << i)
          || (weights[i] == 1 && piece->open_corners & 1U << i))
        return FALSE;
      on_side |= on_this;
    }
  return on_side;
}

static double
signed_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  Query query = { .freeform = data, .p = p, .distance = INFINITY };
  rw_box_tree_nearest (query.freeform->tree, p, piece_distance, &query);
  *normal = rw_vec3 (0, 0, 1);
  const Piece *piece = query.piece;
  if (piece == NULL)
    return 0;

  Jet jet = evaluate (piece, query.weights[1], query.weights[2]);
  RwVec3 miss = rw_sub (rw_sub (p, piece->corners[0]), jet.offset),
         across = rw_cross (jet.du, jet.dv);
  /* A quarter point makes the slopes vanish at its corner. */
  if (!(rw_dot (across, piece->normal) > 1e-9 * piece->size * piece->size))
    across = piece->normal;
  if (rw_dot (across, across) > 0)
    *normal = rw_scale (rw_unit (across), piece->turned ? -1 : 1);

  /* Pieces meet at slight angles, and over such a ridge the normal swings from one to the other. */
  if (query.distance > 1e-7 * piece->size && is_on_seam (piece, query.weights))
    *normal = rw_scale (miss, copysign (1 / query.distance, rw_dot (miss, *normal)));
  return rw_dot (miss, *normal);
}

RwFreeform *
rw_freeform_new (const RwCubicTriangle *triangles, int n_triangles)
{
  g_autofree RwBox *boxes = g_new (RwBox, n_triangles);
  RwFreeform *freeform = g_new (RwFreeform, 1);
  freeform->pieces = g_new (Piece, n_triangles);
  for (int i = 0; i < n_triangles; i++)
    freeform->pieces[i] = make_piece (&triangles[i], &boxes[i]);
  freeform->tree = rw_box_tree_new (boxes, n_triangles);
  return freeform;
}

void
rw_freeform_free (RwFreeform *freeform)
{
  rw_box_tree_free (freeform->tree);
  g_free (freeform->pieces);
  g_free (freeform);
}

RwSurface
rw_freeform_surface (const RwFreeform *freeform)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = signed_distance, .data = freeform };
}
