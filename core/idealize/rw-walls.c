#include "core/idealize/rw-walls.h"

#include "core/idealize/rw-contour.h"

/* Slabs of one wall differ by less than this factor in thickness. A pad or a recess that is too
 * narrow by itself goes with a thin neighbour, up to the second. */
#define SAME_THICKNESS 1.4
#define THICKEST_PAD 2.1

static gboolean
is_smooth (const RwSkinMap *skin, int face, int other)
{
  RW_FOREACH_LINK (skin, face, link)
  if (link->other == other)
    return link->join == RW_JOIN_TANGENT;
  return face == other;
}

static void
turn_slab (RwSlab *slab)
{
  int bottom = slab->faces[0];
  slab->faces[0] = slab->faces[1];
  slab->faces[1] = bottom;
}

/* Adds the slabs on @face that continue @from, whose own face on @side it continues. */
static void
grow_over (RwWalls *self, int wall, const RwSlab *from, int side, int face)
{
  const RwSkinMap *skin = self->body->skin;
  RW_FOREACH_INDEX (rw_slabs_on_face (self->slabs, face), index)
    {
      RwSlab *slab = rw_slab (self->slabs, index);
      int back = slab->faces[slab->faces[0] == face];
      if (slab->wall != RW_NONE || slab->thickness > SAME_THICKNESS * from->thickness
          || from->thickness > SAME_THICKNESS * slab->thickness
          || !(is_smooth (skin, from->faces[!side], back)
               || rw_skin_faces_agree (skin, back, from->faces[!side])))
        continue;
      if (slab->faces[side] != face)
        turn_slab (slab);
      slab->wall = wall;
      g_array_append_val (rw_wall (self, wall)->slabs, index);
    }
}

static void
add_wall (RwWalls *self, int seed)
{
  int index = (int) self->walls->len;
  g_array_append_vals (self->walls, &(RwWall){ .slabs = rw_indices_new (), .sheet = RW_NONE }, 1);
  RwWall *wall = rw_wall (self, index);
  g_array_append_val (wall->slabs, seed);
  rw_slab (self->slabs, seed)->wall = index;
  RW_FOREACH_INDEX (wall->slabs, member)
    {
      const RwSlab *slab = rw_slab (self->slabs, member);
      wall->area += slab->area;
      wall->thickness += slab->area * slab->thickness;
      for (int side = 0; side < 2; side++)
        {
          grow_over (self, index, slab, side, slab->faces[side]);
          RW_FOREACH_LINK (self->body->skin, slab->faces[side], link)
          if (link->join == RW_JOIN_TANGENT)
            grow_over (self, index, slab, side, link->other);
        }
    }
  wall->thickness /= wall->area;
}

static void
clear_wall (gpointer wall)
{
  g_array_unref (((RwWall *) wall)->slabs);
}

RwWalls *
rw_walls_find (const RwBody *body)
{
  RwWalls *self = g_new (RwWalls, 1);
  *self = (RwWalls){ body, rw_slabs_find (body), g_array_new (FALSE, FALSE, sizeof (RwWall)) };
  g_array_set_clear_func (self->walls, clear_wall);
  for (int slab = 0; slab < (int) self->slabs->slabs->len; slab++)
    if (rw_slab (self->slabs, slab)->wall == RW_NONE)
      add_wall (self, slab);
  return self;
}

void
rw_walls_free (RwWalls *walls)
{
  if (walls == NULL)
    return;
  rw_slabs_free (walls->slabs);
  g_array_unref (walls->walls);
  g_free (walls);
}

static gboolean
lies_beside_thin (const RwWalls *self, const RwWall *wall)
{
  RW_FOREACH_INDEX (wall->slabs, slab)
    for (int side = 0; side < 2; side++)
      RW_FOREACH_INDEX (rw_slabs_on_face (self->slabs, rw_slab (self->slabs, slab)->faces[side]),
                        other)
        {
          const RwWall *host = rw_wall_of_slab (self, other);
          if (host->is_thin && !host->follows && wall->thickness < THICKEST_PAD * host->thickness
              && wall->area < host->area && host->width > 3 * wall->thickness)
            return TRUE;
        }
  return FALSE;
}

/* Once the ribs are known, the plate under them is measured as if they were taken off. */
void
rw_walls_classify (RwWalls *walls, double ratio, double least_area)
{
  int n_walls = (int) walls->walls->len;
  for (int i = 0; i < n_walls; i++)
    rw_wall (walls, i)->is_thin = rw_wall (walls, i)->follows = FALSE;
  for (int pass = 0; pass < 2; pass++)
    {
      g_autofree guint8 *under_ribs = rw_contour_flag_ribs (walls);
      for (int i = 0; i < n_walls; i++)
        {
          RwWall *wall = rw_wall (walls, i);
          rw_contour_measure (walls, i, under_ribs);
          wall->is_thin =
              wall->ruling == RW_RULING_NONE
                  ? wall->width > (1 + 1e-3) * ratio * wall->thickness && wall->area > least_area
                  : wall->ruling == RW_RULING_SHELL;
        }
    }
  for (int i = 0; i < n_walls; i++)
    {
      RwWall *wall = rw_wall (walls, i);
      if (!wall->is_thin && wall->ruling == RW_RULING_NONE
          && wall->area > fmax (least_area, pow (wall->thickness, 2))
          && lies_beside_thin (walls, wall))
        wall->is_thin = wall->follows = TRUE;
    }
}

/* The shallowest sounding near the point wins. */
int
rw_walls_pick (const RwWalls *walls, RwVec3 p, gboolean by_rims)
{
  const RwBody *body = walls->body;
  int triangle = rw_skin_nearest (body->skin, p), slab = RW_NONE;
  double least = INFINITY;
  for (int i = 0; i < (int) walls->slabs->soundings->len; i++)
    {
      const RwSounding *sounding = rw_sounding (walls->slabs, i);
      double distance = rw_distance (sounding->at, p);
      if (sounding->slab == RW_NONE || distance + sounding->depth / 2 >= least
          || (sounding->triangle != triangle
              && (!by_rims || distance > sounding->depth + sqrt (sounding->area))))
        continue;
      least = distance + sounding->depth / 2;
      slab = sounding->slab;
    }
  return slab != RW_NONE ? rw_slab (walls->slabs, slab)->wall : RW_NONE;
}

void
rw_walls_turn (RwWalls *walls, int wall)
{
  RW_FOREACH_INDEX (rw_wall (walls, wall)->slabs, slab)
    turn_slab (rw_slab (walls->slabs, slab));
}

double
rw_walls_thin_share (const RwWalls *walls, int face)
{
  double area = 0;
  RW_FOREACH_INDEX (rw_slabs_on_face (walls->slabs, face), slab)
    area += rw_slab_is_thin (walls, slab) ? rw_slab (walls->slabs, slab)->area : 0;
  return area / walls->body->skin->faces[face].area;
}

double
rw_walls_thickness_under (const RwWalls *walls, int face)
{
  double most = 0;
  RW_FOREACH_INDEX (rw_slabs_on_face (walls->slabs, face), slab)
    if (rw_slab_is_thin (walls, slab))
      most = fmax (most, rw_slab (walls->slabs, slab)->thickness);
  return most;
}
