#include "core/mesher/rw-reference.h"

#include "core/geom/rw-box-tree.h"

/* In sizes: a point farther than this from the triangle that a walk ends on may have a nearer. */
#define TRUSTED_DISTANCE 0.25

enum
{
  MAX_STEPS = 24
};

typedef struct
{
  const RwReference *reference;
  int index;
  GArray *triangles;
  RwBoxTree *tree; /* NULL for a plane. */
  RwSurface plane;
  int last; /* For the engine: its hint, and the size of its finest elements. */
  double size;
} Face;

typedef struct
{
  int face;
  int across[3]; /* In the same face, opposite each corner. */
  RwVec3 normal;
  RwVec3 slopes[2]; /* Of the weights of the second and third corner. */
} Facet;

struct RwReference
{
  const RwMct *mct;
  Facet *facets;
  Face *faces;
  int n_faces;
};

static Facet
describe_facet (const RwMct *mct, int t)
{
  const RwWeb *web = mct->web;
  const int *v = web->triangles[t].v;
  Facet facet = { .face = rw_mct_face (mct, web->triangles[t].face),
                  .normal = rw_web_normal (web, t) };
  for (int i = 0; i < 3; i++)
    {
      int a = v[(i + 1) % 3], b = v[(i + 2) % 3];
      facet.across[i] = rw_web_find_link (web, a, b) ? RW_NONE : rw_web_across (web, a, b, t);
    }
  RwVec3 p[3];
  rw_web_corners (web, t, p);
  double area = rw_length (rw_web_area (web, t));
  if (area > 0)
    {
      facet.slopes[0] = rw_scale (rw_cross (rw_sub (p[2], p[0]), facet.normal), 1 / area);
      facet.slopes[1] = rw_scale (rw_cross (facet.normal, rw_sub (p[1], p[0])), 1 / area);
    }
  return facet;
}

static gboolean
find_plane (const RwMct *mct, const GArray *triangles, RwSurface *plane)
{
  RwVec3 area = { 0 }, corners[3];
  RW_FOREACH_INDEX (triangles, t)
    {
      if (rw_cad_face (mct->part->cad, mct->web->triangles[t].face)->kind != RW_SURFACE_PLANE)
        return FALSE;
      area = rw_add (area, rw_web_area (mct->web, t));
    }
  rw_web_corners (mct->web, rw_index_at (triangles, 0), corners);
  *plane = rw_surface_plane (corners[0], area);
  RW_FOREACH_INDEX (triangles, t)
    {
      rw_web_corners (mct->web, t, corners);
      for (int i = 0; i < 3; i++)
        if (!(fabs (rw_surface_distance (plane, corners[i], NULL))
              < 1e-7 * sqrt (rw_length (area))))
          return FALSE;
    }
  return TRUE;
}

static void
index_face (const RwMct *mct, Face *face)
{
  if (face->triangles->len == 0 || find_plane (mct, face->triangles, &face->plane))
    return;
  g_autofree RwBox *boxes = g_new (RwBox, face->triangles->len);
  for (guint i = 0; i < face->triangles->len; i++)
    {
      RwVec3 corners[3];
      rw_web_corners (mct->web, rw_index_at (face->triangles, i), corners);
      boxes[i] = rw_box_around (corners, 3);
    }
  face->tree = rw_box_tree_new (boxes, (int) face->triangles->len);
}

RwReference *
rw_reference_new (const RwMct *mct)
{
  int n_faces = (int) mct->part->cad->faces->len;
  RwReference *reference = g_new (RwReference, 1);
  *reference =
      (RwReference){ mct, g_new0 (Facet, mct->web->n_triangles), g_new (Face, n_faces), n_faces };
  for (int i = 0; i < n_faces; i++)
    reference->faces[i] = (Face){
      .reference = reference, .index = i, .triangles = rw_indices_new (), .last = RW_NONE
    };
  RW_FOREACH_TRIANGLE (mct->web, t)
  {
    reference->facets[t] = describe_facet (mct, t);
    g_array_append_val (reference->faces[reference->facets[t].face].triangles, t);
  }
  for (int i = 0; i < n_faces; i++)
    index_face (mct, &reference->faces[i]);
  return reference;
}

void
rw_reference_free (RwReference *reference)
{
  if (reference == NULL)
    return;
  for (int i = 0; i < reference->n_faces; i++)
    {
      g_array_unref (reference->faces[i].triangles);
      rw_box_tree_free (reference->faces[i].tree);
    }
  g_free (reference->faces);
  g_free (reference->facets);
  g_free (reference);
}

const RwSurface *
rw_reference_plane (const RwReference *reference, int face)
{
  return reference->faces[face].tree == NULL ? &reference->faces[face].plane : NULL;
}

static RwVec3
closest_on (const RwReference *reference, int triangle, RwVec3 p)
{
  RwVec3 corners[3];
  rw_web_corners (reference->mct->web, triangle, corners);
  return rw_triangle_closest (corners, p, NULL);
}

/* The triangle under @p, or on the ridge that it is over; RW_NONE where the way is barred. */
static int
walk (const RwReference *reference, int t, RwVec3 p)
{
  const RwWeb *web = reference->mct->web;
  for (int steps = 0, previous = RW_NONE; steps < MAX_STEPS && t != RW_NONE; steps++)
    {
      const Facet *facet = &reference->facets[t];
      RwVec3 offset = rw_sub (p, rw_web_point (web, web->triangles[t].v[0]));
      double weights[3] = { 0, rw_dot (offset, facet->slopes[0]),
                            rw_dot (offset, facet->slopes[1]) };
      weights[0] = 1 - weights[1] - weights[2];
      int least = weights[1] < weights[0];
      least = weights[2] < weights[least] ? 2 : least;
      if (weights[least] > -1e-9 || (previous != RW_NONE && facet->across[least] == previous))
        return t;
      previous = t;
      t = facet->across[least];
    }
  return RW_NONE;
}

typedef struct
{
  const Face *face;
  const RwFoot *foot;
} Search;

static double
weigh_triangle (int item, gpointer user_data)
{
  const Search *search = user_data;
  const RwReference *reference = search->face->reference;
  int t = rw_index_at (search->face->triangles, item);
  gboolean turns_away = rw_dot (reference->facets[t].normal, search->foot->normal) < -0.3;
  return rw_distance (closest_on (reference, t, search->foot->at), search->foot->at)
         + turns_away * search->foot->size;
}

static int
find_triangle (const Face *face, const RwFoot *foot, RwVec3 *closest)
{
  const RwReference *reference = face->reference;
  int t = foot->hint != RW_NONE && reference->facets[foot->hint].face == face->index
              ? walk (reference, foot->hint, foot->at)
              : RW_NONE;
  if (t != RW_NONE)
    {
      *closest = closest_on (reference, t, foot->at);
      if (rw_dot (reference->facets[t].normal, foot->normal)
              >= 0.5 * rw_dot (foot->normal, foot->normal)
          && rw_distance (*closest, foot->at) <= TRUSTED_DISTANCE * foot->size)
        return t;
    }
  int item = rw_box_tree_nearest (face->tree, foot->at, weigh_triangle, &(Search){ face, foot });
  t = rw_index_at (face->triangles, MAX (item, 0));
  *closest = closest_on (reference, t, foot->at);
  return t;
}

/* Straight over a triangle, the true foot is that of the point itself; unless the point is past the
 * centre of a bead, whose surface goes on round the other side. */
static RwVec3
lift (const RwPart *part, int triangle, RwVec3 closest, RwFoot *foot)
{
  RwVec3 rise = rw_sub (foot->at, closest), normal;
  if (fabs (rw_dot (rise, foot->normal)) <= 0.95 * rw_length (rise))
    return rw_part_lift (part, triangle, closest, &foot->normal);
  RwVec3 direct = rw_part_lift (part, triangle, foot->at, &foot->normal);
  double gap = rw_distance (direct, closest);
  if (gap < 0.03 * foot->size)
    return direct;
  RwVec3 sure = rw_part_lift (part, triangle, closest, &normal);
  if (rw_distance (sure, direct) < gap / 2)
    return direct;
  foot->normal = normal;
  return sure;
}

RwFoot
rw_reference_on_face (const RwReference *reference, int face_index, RwFoot foot)
{
  const Face *face = &reference->faces[face_index];
  if (face->tree == NULL)
    {
      foot.at = rw_surface_project (&face->plane, foot.at);
      foot.normal = face->plane.axis;
      return foot;
    }
  RwVec3 closest;
  foot.hint = find_triangle (face, &foot, &closest);
  foot.normal = reference->facets[foot.hint].normal;
  int source = reference->mct->web->triangles[foot.hint].source;
  foot.at = source == RW_NONE ? closest : lift (reference->mct->part, source, closest, &foot);
  return foot;
}

RwVec3
rw_reference_on_edge (const RwReference *reference, int edge_index, RwVec3 p, RwVec3 *tangent)
{
  const RwMctEdge *edge = rw_mct_edge (reference->mct, edge_index);
  const RwWeb *web = reference->mct->web;
  RwVec3 best = p;
  guint step = 0;
  for (guint i = 0; i < edge->steps->len; i++)
    {
      RwVec3 foot = rw_segment_closest (rw_web_point (web, rw_index_at (edge->vertices, i)),
                                        rw_web_point (web, rw_index_at (edge->vertices, i + 1)), p);
      if (i == 0 || rw_distance2 (foot, p) < rw_distance2 (best, p))
        {
          best = foot;
          step = i;
        }
    }
  if (tangent != NULL)
    *tangent = rw_unit (rw_sub (rw_web_point (web, rw_index_at (edge->vertices, step + 1)),
                                rw_web_point (web, rw_index_at (edge->vertices, step))));
  RwMctStep origin = g_array_index (edge->steps, RwMctStep, step);
  return rw_part_lift_to_edge (reference->mct->part, origin.edge, origin.segment, best);
}

gboolean
rw_reference_is_held (const RwReference *reference, int edge)
{
  return rw_mct_edge (reference->mct, edge)->locked || rw_mct_edge (reference->mct, edge)->kept;
}

gboolean
rw_reference_is_frozen (const RwReference *reference, int edge)
{
  int tag = rw_mct_edge (reference->mct, edge)->tag;
  return tag != RW_NONE && rw_part_tag (reference->mct->part, tag)->frozen;
}

/* Its gradient leads to the foot, also where that is on a crease. */
static double
face_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  Face *face = (Face *) data;
  RwFoot foot = rw_reference_on_face (face->reference, face->index,
                                      (RwFoot){ .at = p, .size = face->size, .hint = face->last });
  face->last = foot.hint;
  RwVec3 rise = rw_sub (p, foot.at);
  double height = rw_dot (rise, foot.normal), distance = copysign (rw_length (rise), height);
  *normal = fabs (distance) > 1e-3 * face->size ? rw_scale (rise, 1 / distance) : foot.normal;
  return fabs (distance) > 1e-3 * face->size ? distance : height;
}

RwSurface
rw_reference_surface (RwReference *reference, int face_index, double size)
{
  Face *face = &reference->faces[face_index];
  face->size = size;
  return face->tree == NULL
             ? face->plane
             : (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = face_distance, .data = face };
}
