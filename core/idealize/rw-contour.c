#include "core/idealize/rw-contour.h"

#include "core/geom/rw-simplex.h"

/* In thicknesses: a hole of a smaller radius does not narrow the contour. */
#define SMALL_HOLE 1.5
/* Material that is thicker or thinner by more than this factor is outside the contour. */
#define OTHER_THICKNESS 1.5

enum
{
  MOST_STARTS = 200,
  CLIMBING_STEPS = 24,
  DIRECTIONS = 8
};

typedef struct
{
  RwVec3 ends[2];
} Obstacle;

/* One skin of a wall. */
typedef struct
{
  const RwWalls *walls;
  int wall;
  const guint8 *has_face;
  GArray *obstacles;
  GArray *starts; /* The wall's own soundings. */
  RwBoxTree *tree;
  RwVec3 query;
} Contour;

guint8 *
rw_contour_flag_ribs (const RwWalls *walls)
{
  const RwBody *body = walls->body;
  guint8 *flags = g_new0 (guint8, walls->slabs->soundings->len + 1);
  g_autofree guint8 *is_skin = g_new0 (guint8, body->skin->n_faces + 1);
  gboolean any = FALSE;
  for (int face = 0; face < body->skin->n_faces; face++)
    any |= is_skin[face] = rw_walls_thin_share (walls, face) > 0.5;
  for (int i = 0; any && i < (int) walls->slabs->soundings->len; i++)
    {
      const RwSounding *sounding = rw_sounding (walls->slabs, i);
      if (rw_slab_is_thin (walls, sounding->slab))
        continue;
      RwVec3 p = rw_add_scaled (sounding->at, sounding->inward, 0.7 * sounding->depth);
      int beside = rw_body_face (body, rw_skin_nearest (body->skin, p));
      flags[i] = is_skin[beside]
                 && fabs (rw_dot (rw_skin_normal (body->skin, beside, p), sounding->inward)) < 0.7;
      int hit = rw_body_face (body, sounding->hit);
      if (sounding->slab == RW_NONE && rw_body_face_is_hollow (body, hit))
        RW_FOREACH_LINK (body->skin, hit, link)
      flags[i] |= link->join == RW_JOIN_TANGENT && is_skin[link->other];
    }
  return flags;
}

static gboolean
is_small_hole (const Contour *self, const RwSkinLink *link)
{
  const RwBody *body = self->walls->body;
  const RwSurface *surface = body->skin->faces[link->other].surface;
  double most = SMALL_HOLE * rw_wall (self->walls, self->wall)->thickness;
  return link->join == RW_JOIN_CONVEX && rw_body_face_is_hollow (body, link->other)
         && link->length < 2 * G_PI * most
         && (surface->kind == RW_SURFACE_CONE || surface->radius < most)
         && rw_skin_face_span (body->skin, link->other) > 1.5 * G_PI;
}

static void
gather_face (Contour *self, int face, const guint8 *under_ribs)
{
  const RwSkinMap *skin = self->walls->body->skin;
  const RwSlabs *slabs = self->walls->slabs;
  double thickness = rw_wall (self->walls, self->wall)->thickness;
  RW_FOREACH_LINK (skin, face, link)
  if (!self->has_face[link->other] && !is_small_hole (self, link))
    RW_FOREACH_INDEX (link->sides, side)
      g_array_append_vals (
          self->obstacles,
          &(Obstacle){ { rw_skin_point (skin, side, 0), rw_skin_point (skin, side, 1) } }, 1);
  RW_FOREACH_SOUNDING (slabs, face, i)
    {
      const RwSounding *sounding = rw_sounding (slabs, i);
      if (sounding->slab != RW_NONE && rw_slab (slabs, sounding->slab)->wall == self->wall)
        g_array_append_val (self->starts, i);
      else if (!under_ribs[i]
               && (sounding->depth > OTHER_THICKNESS * thickness
                   || thickness > OTHER_THICKNESS * sounding->depth))
        g_array_append_vals (self->obstacles, &(Obstacle){ { sounding->at, sounding->at } }, 1);
    }
}

static double
distance_to_obstacle (int index, gpointer data)
{
  const Contour *self = data;
  const RwVec3 *ends = g_array_index (self->obstacles, Obstacle, index).ends;
  return rw_distance (self->query, rw_equal (ends[0], ends[1])
                                       ? ends[0]
                                       : rw_segment_closest (ends[0], ends[1], self->query));
}

static double
clearance (Contour *self, RwVec3 p)
{
  self->query = p;
  int nearest = rw_box_tree_nearest (self->tree, p, distance_to_obstacle, self);
  return nearest != RW_NONE ? distance_to_obstacle (nearest, self) : INFINITY;
}

/* Steps are shorter than the clearance, so none leaves the contour. */
static double
climb (Contour *self, int face, RwVec3 *p, double radius)
{
  const RwSkinMap *skin = self->walls->body->skin;
  double step = radius / 4;
  for (int round = 0; round < CLIMBING_STEPS && isfinite (radius); round++)
    {
      RwVec3 normal = rw_skin_normal (skin, face, *p), u = rw_perpendicular (normal), from = *p;
      for (int i = 0; i < DIRECTIONS; i++)
        {
          double turn = 2 * G_PI * (i + 0.37 * round) / DIRECTIONS;
          RwVec3 q = rw_add_scaled (rw_add_scaled (from, u, step * cos (turn)),
                                    rw_cross (normal, u), step * sin (turn));
          q = rw_surface_project (skin->faces[face].surface, q);
          double room = clearance (self, q);
          if (room > radius && rw_body_face (self->walls->body, rw_skin_nearest (skin, q)) == face)
            {
              radius = room;
              *p = q;
            }
        }
      step *= rw_equal (from, *p) ? 0.4 : 1;
    }
  return radius;
}

static double
find_widest (Contour *self, RwVec3 *at)
{
  g_autofree RwBox *boxes = g_new (RwBox, self->obstacles->len + 1);
  for (guint i = 0; i < self->obstacles->len; i++)
    boxes[i] = rw_box_around (g_array_index (self->obstacles, Obstacle, i).ends, 2);
  g_autoptr (RwBoxTree) tree = self->tree = rw_box_tree_new (boxes, (int) self->obstacles->len);
  double radius = -1;
  int face = RW_NONE;
  for (guint i = 0; i < self->starts->len; i += 1 + self->starts->len / MOST_STARTS)
    {
      const RwSounding *start = rw_sounding (self->walls->slabs, rw_index_at (self->starts, i));
      double room = clearance (self, start->at);
      if (room <= radius)
        continue;
      radius = room;
      *at = start->at;
      face = rw_body_face (self->walls->body, start->triangle);
    }
  /* Climbing is for walls that could be thin at any ratio. */
  return 2
         * (radius > rw_wall (self->walls, self->wall)->thickness / 4
                ? climb (self, face, at, radius)
                : radius);
}

/* Round a tube, a circle reaches half way at most. */
static double
girth (const RwWalls *walls, const RwWall *wall)
{
  double most = 0;
  RW_FOREACH_INDEX (wall->slabs, slab)
    {
      double radius = 0;
      for (int side = 0; side < 2; side++)
        {
          const RwSurface *surface =
              walls->body->skin->faces[rw_slab (walls->slabs, slab)->faces[side]].surface;
          gboolean is_round = surface->kind == RW_SURFACE_CYLINDER
                              || surface->kind == RW_SURFACE_SPHERE
                              || surface->kind == RW_SURFACE_TORUS;
          radius += is_round ? surface->radius / 2 : INFINITY;
        }
      most = fmax (most, G_PI * radius);
    }
  return most;
}

void
rw_contour_measure (const RwWalls *walls, int wall, const guint8 *under_ribs)
{
  RwWall *own = rw_wall (walls, wall);
  own->width = 0;
  for (int side = 0; side < 2; side++)
    {
      g_autoptr (GArray) faces = rw_indices_new (), starts = rw_indices_new ();
      g_autoptr (GArray) obstacles = g_array_new (FALSE, FALSE, sizeof (Obstacle));
      g_autofree guint8 *has_face = g_new0 (guint8, walls->body->skin->n_faces + 1);
      Contour contour = { walls, wall, has_face, obstacles, .starts = starts };
      RW_FOREACH_INDEX (own->slabs, slab)
        rw_indices_add_once (faces, has_face, rw_slab (walls->slabs, slab)->faces[side]);
      RW_FOREACH_INDEX (faces, face)
        gather_face (&contour, face, under_ribs);
      RwVec3 at = { 0 };
      double width = starts->len > 0 ? find_widest (&contour, &at) : 0;
      if (width > own->width)
        {
          own->width = width;
          own->at = at;
        }
    }
  own->width = fmin (own->width, girth (walls, own));
  if (isinf (own->width))
    own->width = sqrt (own->area);
}
