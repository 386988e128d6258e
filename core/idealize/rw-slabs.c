#include "core/idealize/rw-slabs.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

/* Radians. Faces are opposed up to the first, which allows for draft and taper. Curved ones that
 * are not parallel within the second must be opposed over half of the smaller. */
#define MOST_TAPER (15 * G_PI / 180)
#define PARALLEL (2 * G_PI / 180)

/* Large triangles are sounded more than once, to reach about this many. */
#define LEAST_SOUNDINGS 12000

typedef struct
{
  int faces[2];
  double areas[2];
  double volume, taper;
} Tally;

static void
sound (RwSlabs *self, GArray *tallies, RwSounding sounding)
{
  const RwSkinMap *skin = self->body->skin;
  int face = rw_body_face (self->body, sounding.triangle);
  sounding.inward = rw_scale (rw_skin_normal (skin, face, sounding.at), -1);
  sounding.hit = rw_body_exit (self->body, sounding.at, sounding.inward, &sounding.depth);
  if (sounding.hit == RW_NONE)
    return;
  int other = rw_body_face (self->body, sounding.hit);
  RwVec3 far = rw_add_scaled (sounding.at, sounding.inward, sounding.depth);
  double taper = rw_angle (sounding.inward, rw_skin_normal (skin, other, far));
  sounding.slab = RW_NONE;
  if (other != face && taper < MOST_TAPER)
    {
      sounding.slab = rw_pair_table_find (self->by_faces, face, other);
      if (sounding.slab == RW_NONE)
        {
          rw_pair_table_set (self->by_faces, face, other, sounding.slab = (int) tallies->len);
          g_array_append_vals (tallies, &(Tally){ .faces = { face, other } }, 1);
        }
      Tally *tally = &g_array_index (tallies, Tally, sounding.slab);
      tally->areas[face != tally->faces[0]] += sounding.area;
      tally->volume += sounding.area * sounding.depth;
      tally->taper += sounding.area * taper;
    }
  g_array_append_val (self->soundings, sounding);
}

/* At the centres of the n * n triangles that it divides into. */
static void
sound_triangle (RwSlabs *self, GArray *tallies, int triangle, double share)
{
  RwVec3 p[3];
  rw_skin_corners (self->body->skin, triangle, p);
  double area = rw_skin_area (self->body->skin, triangle);
  int n = MAX (1, (int) round (sqrt (area / share)));
  RwVec3 u = rw_scale (rw_sub (p[1], p[0]), 1.0 / n), v = rw_scale (rw_sub (p[2], p[0]), 1.0 / n);
  for (int i = 0; i < n; i++)
    for (int j = 0; i + j < n; j++)
      for (int third = 1; third <= (i + j + 1 < n ? 2 : 1); third++)
        sound (self, tallies,
               (RwSounding){ .at = rw_add_scaled (rw_add_scaled (p[0], u, i + third / 3.0), v,
                                                  j + third / 3.0),
                             .area = area / (n * n),
                             .triangle = triangle });
}

static gboolean
is_opposed (const RwSkinMap *skin, const Tally *tally)
{
  const RwSkinFace *a = &skin->faces[tally->faces[0]], *b = &skin->faces[tally->faces[1]];
  return (a->surface->kind == RW_SURFACE_PLANE && b->surface->kind == RW_SURFACE_PLANE)
         || (a->surface->kind == b->surface->kind && a->facing != b->facing
             && tally->taper < PARALLEL * (tally->areas[0] + tally->areas[1]))
         || (a->area < b->area ? tally->areas[0] / a->area : tally->areas[1] / b->area) > 0.5;
}

static void
keep_opposed (RwSlabs *self, const GArray *tallies)
{
  g_autofree int *ranks = g_new (int, tallies->len + 1);
  g_hash_table_remove_all (self->by_faces);
  for (guint i = 0; i < tallies->len; i++)
    {
      const Tally *tally = &g_array_index (tallies, Tally, i);
      ranks[i] = is_opposed (self->body->skin, tally) ? (int) self->slabs->len : RW_NONE;
      if (ranks[i] == RW_NONE)
        continue;
      double area = tally->areas[0] + tally->areas[1];
      RwSlab slab = {
        { tally->faces[0], tally->faces[1] }, area / 2, tally->volume / area, RW_NONE
      };
      g_array_append_val (self->slabs, slab);
      rw_pair_table_set (self->by_faces, slab.faces[0], slab.faces[1], ranks[i]);
      for (int side = 0; side < 2; side++)
        g_array_append_val (g_ptr_array_index (self->on_face, slab.faces[side]), ranks[i]);
    }
  for (guint i = 0; i < self->soundings->len; i++)
    {
      RwSounding *sounding = &g_array_index (self->soundings, RwSounding, i);
      if (sounding->slab != RW_NONE)
        sounding->slab = ranks[sounding->slab];
    }
}

RwSlabs *
rw_slabs_find (const RwBody *body)
{
  const RwSkinMap *skin = body->skin;
  RwSlabs *self = g_new (RwSlabs, 1);
  *self = (RwSlabs){ .body = body,
                     .soundings = g_array_new (FALSE, FALSE, sizeof (RwSounding)),
                     .first_soundings = g_new0 (int, skin->n_faces + 1),
                     .slabs = g_array_new (FALSE, FALSE, sizeof (RwSlab)),
                     .by_faces = rw_pair_table_new (),
                     .on_face = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref) };
  g_autoptr (GArray) tallies = g_array_new (FALSE, FALSE, sizeof (Tally));
  double area = 0;
  for (int face = 0; face < skin->n_faces; face++)
    area += skin->faces[face].area;
  for (int face = 0; face < skin->n_faces; face++)
    {
      g_ptr_array_add (self->on_face, rw_indices_new ());
      RW_FOREACH_INDEX (skin->faces[face].triangles, triangle)
        sound_triangle (self, tallies, triangle, area / LEAST_SOUNDINGS);
      self->first_soundings[face + 1] = (int) self->soundings->len;
    }
  keep_opposed (self, tallies);
  return self;
}

void
rw_slabs_free (RwSlabs *slabs)
{
  if (slabs == NULL)
    return;
  g_array_unref (slabs->soundings);
  g_free (slabs->first_soundings);
  g_array_unref (slabs->slabs);
  g_hash_table_unref (slabs->by_faces);
  g_ptr_array_unref (slabs->on_face);
  g_free (slabs);
}

RwLevel
rw_slab_level (const RwSlabs *slabs, int slab, RwVec3 p)
{
  double outside[2];
  RwVec3 normals[2];
  for (int side = 0; side < 2; side++)
    {
      const RwSkinFace *face = &slabs->body->skin->faces[rw_slab (slabs, slab)->faces[side]];
      outside[side] = face->facing * rw_surface_distance (face->surface, p, &normals[side]);
      normals[side] = rw_scale (normals[side], face->facing);
    }
  return (RwLevel){ (outside[1] - outside[0]) / 2, -(outside[0] + outside[1]),
                    rw_unit (rw_sub (normals[1], normals[0])) };
}

int
rw_slabs_between (const RwSlabs *slabs, int triangle, int other)
{
  return triangle == RW_NONE || other == RW_NONE
             ? RW_NONE
             : rw_pair_table_find (slabs->by_faces, rw_body_face (slabs->body, triangle),
                                   rw_body_face (slabs->body, other));
}
