/* The corners of the quadtree's leaves go into the triangulated border. Each triangle is then
 * tested against the surface, and mended by a flip or a new point. */

#include "core/cad/rw-face-mesh.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

#define CLEARANCE 0.45 /* Between a leaf's corner and the border, in sizes of the leaf. */
#define FLAT 1e-8      /* The height over the length at which a triangle has no normal. */
#define MAX_PASSES 60
#define ANGLE_ROUNDS 4 /* After these, an angle that is still too wide is taken for a crease. */
#define KINK 1e-3      /* A side under this share of the domain is not split for its angle. */
#define SPECK 0.02     /* Nor is one under this share of the face, if it is within the distance. */
#define FINEST                                                                                     \
  1e-6 /* A triangle with a side under this share of the domain is not split at all.               \
        */
#define SPARE_POINTS 400 /* For mending, besides a few for each point that there is. */

typedef struct
{
  double distance, angle;
} Error;

RwFaceMesh *
rw_face_mesh_new (const RwWireframe *wires, int face)
{
  RwFaceMesh *mesh = g_new (RwFaceMesh, 1);
  *mesh = (RwFaceMesh){ .wires = wires,
                        .face = rw_brep_face (wires->brep, face),
                        .points = g_array_new (FALSE, FALSE, sizeof (RwFacePoint)),
                        .triangles = rw_indices_new (),
                        .requests = g_array_new (FALSE, FALSE, sizeof (RwEdgeRequest)) };
  return mesh;
}

void
rw_face_mesh_free (RwFaceMesh *mesh)
{
  rw_quadtree_clear (&mesh->tree);
  g_array_unref (mesh->points);
  g_array_unref (mesh->triangles);
  g_array_unref (mesh->requests);
  g_free (mesh);
}

int
rw_face_mesh_add_point (RwFaceMesh *mesh, RwUv uv)
{
  RwJet jet = rw_brep_face_at (mesh->face, uv);
  RwFacePoint point = { uv,      jet.p,   rw_jet_normal (&jet), RW_NONE,
                        RW_NONE, RW_NONE, rw_vec3 (0, 0, 0) };
  g_array_append_val (mesh->points, point);
  return (int) mesh->points->len - 1;
}

RwUv
rw_face_points_blend (const RwFacePoint *const *points, const double *weights, int n)
{
  RwUv all = { 0 }, others = { 0 }, slide = { 0 };
  double weight = 0;
  for (int i = 0; i < n; i++)
    {
      all = rw_add_scaled (all, points[i]->uv, weights[i]);
      if (rw_face_point_is_pole (points[i]))
        {
          slide = points[i]->slide;
          continue;
        }
      /* At the pole itself, the others count alike. */
      others = rw_add_scaled (others, points[i]->uv, weights[i] + 1e-9);
      weight += weights[i] + 1e-9;
    }
  if (weight == 0)
    return all;
  return rw_add_scaled (all, slide, rw_dot (rw_sub (rw_scale (others, 1 / weight), all), slide));
}

static const RwFacePoint *
point_at (const RwFaceMesh *mesh, int vertex)
{
  return rw_face_mesh_point (mesh, rw_index_at (mesh->point_of, vertex));
}

static gboolean
is_inside (const RwFaceMesh *mesh, int triangle)
{
  return rw_delaunay_triangle (mesh->plane, triangle)->winding != 0;
}

/* FALSE outside the face, on its border and on another point. */
static gboolean
insert (RwFaceMesh *mesh, RwUv uv, int near)
{
  int triangle = rw_delaunay_locate (mesh->plane, uv, near);
  if (!is_inside (mesh, triangle)
      || rw_delaunay_insert (mesh->plane, uv, triangle) != (int) mesh->point_of->len)
    return FALSE;
  int point = rw_face_mesh_add_point (mesh, uv);
  g_array_append_val (mesh->point_of, point);
  return TRUE;
}

static RwUv
in_cells (RwUv uv, RwUv origin, RwVec3 size)
{
  return rw_vec3 ((uv.x - origin.x) / size.x, (uv.y - origin.y) / size.y, 0);
}

static gboolean
is_clear_of_border (const RwFaceMesh *mesh, const RwBoxTree *border, RwUv uv, RwVec3 size,
                    GArray *found)
{
  RwBox domain = mesh->face->domain;
  RwBox around = { rw_add_scaled (uv, size, -CLEARANCE), rw_add_scaled (uv, size, CLEARANCE) };
  if (around.low.x < domain.low.x || around.low.y < domain.low.y || around.high.x > domain.high.x
      || around.high.y > domain.high.y)
    return FALSE;
  g_array_set_size (found, 0);
  rw_box_tree_gather (border, around, found);
  RW_FOREACH_INDEX (found, index)
    {
      const RwFaceSegment *segment = rw_face_mesh_segment (mesh, index);
      if (segment->from == RW_NONE)
        continue;
      RwUv from = in_cells (rw_face_mesh_point (mesh, segment->from)->uv, uv, size),
           to = in_cells (rw_face_mesh_point (mesh, segment->to)->uv, uv, size);
      if (rw_length (rw_segment_closest (from, to, (RwVec3){ 0 })) < CLEARANCE)
        return FALSE;
    }
  return TRUE;
}

static void
insert_leaf_corners (RwFaceMesh *mesh)
{
  int n = (int) mesh->segments->len, n_leaves = (int) mesh->tree.leaves->len;
  if (n_leaves < 2 || n == 0)
    return;
  g_autofree RwBox *boxes = g_new (RwBox, n);
  for (int i = 0; i < n; i++)
    {
      const RwFaceSegment *segment = rw_face_mesh_segment (mesh, i);
      boxes[i].low = boxes[i].high = rw_face_mesh_point (mesh, MAX (segment->from, 0))->uv;
      rw_box_add (&boxes[i], rw_face_mesh_point (mesh, MAX (segment->to, 0))->uv);
    }
  g_autoptr (RwBoxTree) border = rw_box_tree_new (boxes, n);
  g_autoptr (GArray) found = rw_indices_new ();
  /* A sparse round first keeps the fans of the later ones short. */
  for (int stride = 256; stride >= 1; stride /= 16)
    for (int i = 0; i < n_leaves; i += stride)
      {
        RwBox leaf = g_array_index (mesh->tree.leaves, RwBox, i);
        for (int corner = 0; corner < (stride == 1 ? 4 : 1); corner++)
          {
            RwUv uv = rw_vec3 (corner & 1 ? leaf.high.x : leaf.low.x,
                               corner & 2 ? leaf.high.y : leaf.low.y, 0);
            if (is_clear_of_border (mesh, border, uv, rw_sub (leaf.high, leaf.low), found))
              insert (mesh, uv, (int) mesh->point_of->len - 1);
          }
      }
}

/* Raises @error to that at one place of a triangle, and returns the height of the surface there. */
static double
probe (const RwFaceMesh *mesh, const RwFacePoint *const corners[3], RwVec3 normal,
       const double weights[3], Error *error, double *cosine)
{
  RwJet jet = rw_brep_face_at (mesh->face, rw_face_points_blend (corners, weights, 3));
  double height = rw_dot (rw_sub (jet.p, corners[0]->p), normal);
  error->distance = fmax (error->distance, fabs (height));
  *cosine = fmin (*cosine, rw_dot (rw_jet_normal (&jet), normal));
  return height;
}

static Error
measure (const RwFaceMesh *mesh, int a, int b, int c)
{
  const RwFacePoint *corners[3] = { point_at (mesh, a), point_at (mesh, b), point_at (mesh, c) };
  Error error = { 0 };
  for (int i = 0; i < 3; i++)
    if (rw_face_points_are_one (corners[i], corners[(i + 1) % 3]))
      {
        /* It vanishes at a pole, but must not be what spans a closed face from seam to seam. */
        const RwFacePoint *ends[2] = { corners[i], corners[(i + 1) % 3] };
        RwUv middle = rw_lerp (ends[0]->uv, ends[1]->uv, 0.5);
        if (!rw_face_point_is_pole (ends[0]))
          error.distance =
              rw_distance (rw_parametric_surface_at (&mesh->face->surface, middle).p, ends[0]->p);
        return error;
      }

  RwVec3 normal = rw_triangle_normal (corners[0]->p, corners[1]->p, corners[2]->p);
  if (rw_length (normal) <= FLAT
                                * (rw_distance2 (corners[0]->p, corners[1]->p)
                                   + rw_distance2 (corners[1]->p, corners[2]->p)))
    return (Error){ 0, G_PI };
  normal = rw_unit (normal);
  double cosine = 1, h[3];
  for (int i = 0; i < 3; i++)
    {
      double weights[3] = { 0.5, 0.5, 0.5 };
      weights[i] = 0;
      h[i] = probe (mesh, corners, normal, weights, &error, &cosine);
      if (!rw_face_point_is_pole (corners[i]))
        cosine = fmin (cosine, rw_dot (corners[i]->normal, normal));
      for (int j = 1; j < 3 && mesh->face->kind == RW_SURFACE_FREEFORM; j++)
        {
          weights[(i + j) % 3] = 0.25;
          weights[(i + 3 - j) % 3] = 0.75;
          probe (mesh, corners, normal, weights, &error, &cosine);
        }
    }

  /* The summit of the quadratic through those heights, if it is inside; else the centre. */
  double summit[3], sum = 0;
  for (int i = 0; i < 3; i++)
    sum += summit[i] = h[i] * (h[(i + 1) % 3] + h[(i + 2) % 3] - h[i]);
  gboolean is_within = summit[0] > 0 && summit[1] > 0 && summit[2] > 0;
  for (int i = 0; i < 3; i++)
    summit[i] = is_within ? summit[i] / sum : 1.0 / 3;
  probe (mesh, corners, normal, summit, &error, &cosine);
  error.angle = acos (CLAMP (cosine, -1, 1));
  return error;
}

static Error
measure_triangle (const RwFaceMesh *mesh, int triangle)
{
  const int *vertices = rw_delaunay_triangle (mesh->plane, triangle)->vertices;
  return measure (mesh, vertices[0], vertices[1], vertices[2]);
}

/* Over 1 where it fails. The margin is for the peaks between samples. */
static double
excess (const RwFaceMesh *mesh, Error error)
{
  double margin = mesh->face->kind == RW_SURFACE_FREEFORM ? 1.03 : 1.003;
  return fmax (sqrt (margin * error.distance / mesh->wires->distance),
               error.angle / mesh->wires->angle);
}

static gboolean
flip_to_better (RwFaceMesh *mesh, int index, double own)
{
  const RwDelaunayTriangle *triangle = rw_delaunay_triangle (mesh->plane, index);
  int best = RW_NONE;
  double least = 0.98 * own;
  for (int side = 0; side < 3; side++)
    {
      int far = rw_delaunay_flip_target (mesh->plane, index, side);
      if (far == RW_NONE)
        continue;
      const int *v = triangle->vertices;
      double after = excess (mesh, measure (mesh, v[side], v[(side + 1) % 3], far));
      if (after < least)
        after = fmax (after, excess (mesh, measure (mesh, v[side], far, v[(side + 2) % 3])));
      if (after < least)
        {
          least = after;
          best = side;
        }
    }
  if (best != RW_NONE)
    rw_delaunay_flip (mesh->plane, index, best);
  return best != RW_NONE;
}

/* Splits the side that strays most from the surface. If none does, the triangle is too flat to lie
 * well, and its longest side is split under the opposite corner. */
static gboolean
split_worst_side (RwFaceMesh *mesh, int index, gboolean is_far)
{
  const RwDelaunayTriangle *triangle = rw_delaunay_triangle (mesh->plane, index);
  RwUv middles[3];
  double strays[3], lengths[3], spans[3];
  int worst = 0, longest = 0;
  for (int side = 0; side < 3; side++)
    {
      const RwFacePoint *ends[2] = { point_at (mesh, triangle->vertices[(side + 1) % 3]),
                                     point_at (mesh, triangle->vertices[(side + 2) % 3]) };
      middles[side] = rw_face_points_blend (ends, (double[]){ 0.5, 0.5 }, 2);
      RwVec3 p = rw_parametric_surface_at (&mesh->face->surface, middles[side]).p;
      gboolean at_pole = rw_face_point_is_pole (ends[0]) || rw_face_point_is_pole (ends[1]);
      Error error = { rw_distance (p, rw_segment_closest (ends[0]->p, ends[1]->p, p)),
                      at_pole ? 0
                              : rw_normal_change (ends[0]->normal, ends[1]->normal,
                                                  rw_sub (ends[1]->p, ends[0]->p), TRUE)
                                    / 2 };
      strays[side] = excess (mesh, error);
      lengths[side] = rw_distance (ends[0]->p, ends[1]->p);
      spans[side] = rw_length (in_cells (ends[0]->uv, ends[1]->uv,
                                         rw_sub (mesh->face->domain.high, mesh->face->domain.low)));
      worst = strays[side] > strays[worst] ? side : worst;
      longest = lengths[side] > lengths[longest] ? side : longest;
    }
  int side = strays[worst] > 0.6 ? worst : longest;
  if (MIN (spans[0], MIN (spans[1], spans[2])) < FINEST)
    return FALSE;
  if (!is_far
      && (spans[side] < KINK || lengths[longest] < MIN (mesh->wires->distance, SPECK * mesh->size)))
    return FALSE;

  const RwFacePoint *apex = point_at (mesh, triangle->vertices[side]),
                    *ends[2] = { point_at (mesh, triangle->vertices[(side + 1) % 3]),
                                 point_at (mesh, triangle->vertices[(side + 2) % 3]) };
  double share = rw_dot (rw_sub (apex->p, ends[0]->p), rw_sub (ends[1]->p, ends[0]->p))
                 / pow (lengths[side], 2);
  if (is_far || side != longest || !(share > 0.06 && share < 0.94))
    share = 0.5;
  if (triangle->segments[side] == RW_NONE)
    return insert (mesh, rw_face_points_blend (ends, (double[]){ 1 - share, share }, 2),
                   triangle->vertices[0]);
  if (!is_far && mesh->round >= ANGLE_ROUNDS)
    return FALSE;
  if (rw_face_mesh_request (mesh, triangle->segments[side], share) || !is_far)
    return FALSE;
  return insert (mesh, rw_lerp (middles[side], apex->uv, 1.0 / 3), triangle->vertices[0]);
}

static void
mend (RwFaceMesh *mesh, const RwTask *task)
{
  RwDelaunay *plane = mesh->plane;
  guint most_for_angle = 3 * mesh->points->len + SPARE_POINTS;
  g_autoptr (GArray) errors = g_array_new (FALSE, TRUE, sizeof (Error));
  RwBox box = rw_box_empty ();
  for (int i = 0; i < (int) mesh->points->len; i++)
    rw_box_add (&box, rw_face_mesh_point (mesh, i)->p);
  mesh->size = rw_box_diagonal (box);
  gboolean changed = TRUE;
  for (int pass = 0; changed && !rw_task_is_cancelled (task); pass++)
    {
      changed = FALSE;
      g_array_set_size (errors, plane->triangles->len);
      for (int i = 0; i < (int) errors->len; i++)
        {
          if (rw_delaunay_triangle (plane, i)->seen || !is_inside (mesh, i))
            continue;
          rw_delaunay_triangle (plane, i)->seen = TRUE;
          Error error = g_array_index (errors, Error, i) = measure_triangle (mesh, i);
          double own = excess (mesh, error);
          gboolean is_far = excess (mesh, (Error){ error.distance, 0 }) > 1;
          if (own > 1 && pass < MAX_PASSES)
            changed |= flip_to_better (mesh, i, own)
                       || (mesh->points->len < (is_far ? 8 : 1) * most_for_angle
                           && split_worst_side (mesh, i, is_far));
        }
    }
  for (int i = 0; i < (int) errors->len; i++)
    if (is_inside (mesh, i))
      {
        mesh->distance = fmax (mesh->distance, g_array_index (errors, Error, i).distance);
        mesh->angle = fmax (mesh->angle, g_array_index (errors, Error, i).angle);
      }
}

static void
empty_pocket (RwFaceMesh *mesh, const RwUv pocket[3])
{
  for (int i = 0; i < (int) mesh->plane->triangles->len; i++)
    {
      RwDelaunayTriangle *triangle = rw_delaunay_triangle (mesh->plane, i);
      RwUv centre = { 0 };
      for (int k = 0; k < 3 && triangle->winding != 0; k++)
        centre = rw_add_scaled (centre, point_at (mesh, triangle->vertices[k])->uv, 1.0 / 3);
      int n_left = 0;
      for (int k = 0; k < 3; k++)
        n_left += rw_triangle_normal (pocket[k], pocket[(k + 1) % 3], centre).z > 0;
      if (n_left % 3 == 0)
        triangle->winding = 0;
    }
}

/* Two sides from one point to a pole are one side in space, so nothing may lie between them. */
static void
empty_pockets (RwFaceMesh *mesh)
{
  g_autoptr (GHashTable) poles = rw_pair_table_new ();
  for (int i = 0; i < (int) mesh->plane->triangles->len; i++)
    for (int k = 0; k < 3 && is_inside (mesh, i); k++)
      for (int turn = 1; turn < 3; turn++)
        {
          const int *v = rw_delaunay_triangle (mesh->plane, i)->vertices;
          const RwFacePoint *pole = point_at (mesh, v[k]);
          if (!rw_face_point_is_pole (pole)
              || point_at (mesh, v[(k + 1) % 3])->vertex == pole->vertex
              || point_at (mesh, v[(k + 2) % 3])->vertex == pole->vertex)
            break;
          int other = v[(k + turn) % 3], key = -(2 * pole->vertex + turn);
          int known = rw_pair_table_find (poles, other, key);
          if (known == RW_NONE)
            rw_pair_table_set (poles, other, key, v[k]);
          else
            empty_pocket (
                mesh, (RwUv[]){ point_at (mesh, other)->uv, pole->uv, point_at (mesh, known)->uv });
        }
}

/* A loop that runs the wrong way has its triangles turned over, so that the edges still match. */
static void
collect_triangles (RwFaceMesh *mesh)
{
  for (int i = 0; i < (int) mesh->plane->triangles->len; i++)
    {
      const RwDelaunayTriangle *triangle = rw_delaunay_triangle (mesh->plane, i);
      for (int k = 0; k < 3 && triangle->winding != 0; k++)
        {
          int point =
              rw_index_at (mesh->point_of, triangle->vertices[triangle->winding > 0 ? k : 2 - k]);
          g_array_append_val (mesh->triangles, point);
        }
    }
}

gboolean
rw_face_mesh_build (RwFaceMesh *mesh, int round, const RwTask *task)
{
  if (mesh->tree.leaves == NULL && !rw_quadtree_build (&mesh->tree, mesh->wires, mesh->face))
    return FALSE;
  g_array_set_size (mesh->points, 0);
  g_array_set_size (mesh->triangles, 0);
  g_array_set_size (mesh->requests, 0);
  mesh->round = round;
  mesh->distance = mesh->angle = 0;
  if (rw_face_mesh_span_border (mesh))
    {
      insert_leaf_corners (mesh);
      if (mesh->face->kind != RW_SURFACE_PLANE)
        mend (mesh, task);
      empty_pockets (mesh);
      collect_triangles (mesh);
    }
  rw_face_mesh_drop_border (mesh);
  return TRUE;
}
