#include "render/rw-ideal-picture.h"

#include "core/geom/rw-simplex.h"

#define VEIL rw_colour (0x7d8a99, 0.14)
#define MESH_LINE rw_colour (0x000000, 0.3)
#define BEAM_WIDTH 5

#define FOREACH_FACET(facets, facet)                                                               \
  for (const RwIdealFacet *facet = (const RwIdealFacet *) (facets)->data;                          \
       (facet) - (const RwIdealFacet *) (facets)->data < (facets)->len; (facet)++)

int
rw_ideal_stage_count_steps (RwIdealStage stage)
{
  int last = 0;
  RW_FOREACH_INDEX ((const GArray *) stage.account->constructions->pdata[stage.variant], step)
    last = MAX (last, step);
  return last + 1;
}

gboolean
rw_ideal_stage_has (RwIdealStage stage, int part)
{
  return rw_index_at (stage.account->constructions->pdata[stage.variant], part) <= stage.step;
}

RwColour
rw_colour_of_ideal_part (const RwIdealPart *part)
{
  static const guint32 colours[] = { 0x2f9e6e, 0xcc5599, 0x5b84b8 };
  return rw_colour (part->kind == RW_DOMAIN_SHELL && part->ratio < RW_CLEAR_RATIO
                        ? 0xd9b53c
                        : colours[part->kind],
                    1);
}

gboolean
rw_ideal_thickness_range (const RwIdealization *account, double range[2])
{
  range[0] = INFINITY;
  range[1] = 0;
  for (int i = 0; i < (int) account->parts->len; i++)
    if (rw_ideal_part (account, i)->kind == RW_DOMAIN_SHELL)
      {
        range[0] = fmin (range[0], rw_ideal_part (account, i)->thickness);
        range[1] = fmax (range[1], rw_ideal_part (account, i)->thickness);
      }
  return range[1] > 0;
}

static void
draw_facet (RwDrawing *drawing, const RwIdealFacet *facet, RwColour colour)
{
  rw_drawing_add_triangle (drawing, facet->corners[0], facet->corners[1], facet->corners[2],
                           colour);
}

/* Neighbours of one class differ a little in shade. */
void
rw_ideal_draw_parts (RwIdealStage stage, RwDrawing *opaque, RwDrawing *veil)
{
  FOREACH_FACET (stage.account->skin, facet)
    {
      RwColour colour =
          rw_colour_mix (rw_colour_of_ideal_part (rw_ideal_part (stage.account, facet->part)),
                         rw_colour (0x000000, 1), 0.09 * (facet->part % 3));
      if (rw_ideal_stage_has (stage, facet->part))
        draw_facet (opaque, facet, colour);
      else
        draw_facet (veil, facet, VEIL);
    }
}

void
rw_ideal_draw_surfaces (RwIdealStage stage, RwDrawing *opaque, RwDrawing *veil)
{
  double range[2];
  rw_ideal_thickness_range (stage.account, range);
  FOREACH_FACET (stage.account->skin, facet)
    {
      gboolean stays = rw_ideal_part (stage.account, facet->part)->kind == RW_DOMAIN_SOLID
                       && rw_ideal_stage_has (stage, facet->part);
      draw_facet (stays ? opaque : veil, facet, stays ? RW_COLOUR_PLAIN : VEIL);
    }
  FOREACH_FACET (stage.account->surfaces, facet)
    {
      const RwIdealPart *part = rw_ideal_part (stage.account, facet->part);
      if (!rw_ideal_stage_has (stage, facet->part))
        continue;
      if (part->kind == RW_DOMAIN_BEAM)
        {
          rw_drawing_add_line (opaque, facet->corners[0], facet->corners[1], BEAM_WIDTH,
                               rw_colour_of_ideal_part (part));
          continue;
        }
      double span = range[1] - range[0];
      draw_facet (
          opaque, facet,
          rw_colour_ramp (span > 1e-3 * range[1] ? (part->thickness - range[0]) / span : 0.5));
      for (int i = 0; i < 3; i++)
        rw_drawing_add_line (opaque, facet->corners[i], facet->corners[(i + 1) % 3], 1, MESH_LINE);
    }
}

void
rw_ideal_draw_highlight (const RwIdealization *account, int part, RwDrawing *drawing)
{
  FOREACH_FACET (account->skin, facet)
    if (facet->part == part)
      draw_facet (drawing, facet, rw_colour (0xffffff, 0.35));
}

int
rw_ideal_pick (RwIdealStage stage, RwRay ray, RwVec3 *point)
{
  int part = RW_NONE;
  double least = INFINITY;
  FOREACH_FACET (stage.account->skin, facet)
    {
      const RwVec3 *p = facet->corners;
      RwVec3 normal = rw_triangle_normal (p[0], p[1], p[2]);
      double slope = rw_dot (normal, ray.direction);
      if (slope >= 0 || !rw_ideal_stage_has (stage, facet->part))
        continue;
      double distance = rw_dot (normal, rw_sub (p[0], ray.origin)) / slope;
      RwVec3 hit = rw_add_scaled (ray.origin, ray.direction, distance);
      if (distance < least
          && rw_distance2 (rw_triangle_closest (p, hit, NULL), hit) < 1e-10 * rw_length (normal))
        {
          least = distance;
          part = facet->part;
          *point = hit;
        }
    }
  return part;
}

int
rw_ideal_part_at (const RwIdealization *account, RwVec3 p)
{
  int part = RW_NONE;
  double least = INFINITY;
  FOREACH_FACET (account->skin, facet)
    {
      double distance = rw_distance2 (rw_triangle_closest (facet->corners, p, NULL), p);
      part = distance < least ? facet->part : part;
      least = fmin (least, distance);
    }
  return part;
}
