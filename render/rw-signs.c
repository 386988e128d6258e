#include "render/rw-signs.h"

#include "core/carry/rw-glyphs.h"
#include "render/rw-camera.h"
#include "render/rw-pick.h"

/* Each costs a pass over the mesh. The others show when they are highlighted. */
#define MAX_CONDITIONS_OF_A_SIGN 40
#define MAX_PLACES 60
#define MAX_PLACES_IN_BODY 8
#define MAX_CROSSINGS 32

/* As shares of the model's diagonal. */
#define LONGEST_ARROW 0.07
#define SHORTEST_ARROW 0.04
#define SHORTEST_PRESSURE 0.02
#define STEP_PAST_FACE 2e-4 /* A hit lies on the curved face, a little off its triangles. */

#define SHAFT_WIDTH 2 /* Pixels. */
#define CONE_SIDES 10

static const struct
{
  const char *title;
  guint32 colour;
} signs[RW_N_SIGNS] = {
  [RW_SIGN_NONE] = { NULL, 0xc3ccd6 },
  [RW_SIGN_SUPPORT] = { "Support", 0x48a068 },
  [RW_SIGN_PRESSURE] = { "Pressure", 0xd0142c },
  [RW_SIGN_FORCE] = { "Force", 0x296df3 },
  [RW_SIGN_BODY_LOAD] = { "Body load", 0x745f57 },
  [RW_SIGN_HEAT] = { "Heat", 0xff6a00 },
  [RW_SIGN_CONTACT] = { "Contact", 0x9526b9 },
  [RW_SIGN_LINK] = { "Tie or constraint", 0x00c0d0 },
};

RwSign
rw_sign_of (const RwCondition *condition)
{
  static const RwSign by_kind[RW_N_CONDITION_KINDS] = {
    [RW_CONDITION_SUPPORT] = RW_SIGN_SUPPORT,   [RW_CONDITION_PRESSURE] = RW_SIGN_PRESSURE,
    [RW_CONDITION_FORCE] = RW_SIGN_FORCE,       [RW_CONDITION_TRACTION] = RW_SIGN_FORCE,
    [RW_CONDITION_GRAVITY] = RW_SIGN_BODY_LOAD, [RW_CONDITION_ROTATION] = RW_SIGN_BODY_LOAD,
    [RW_CONDITION_TEMPERATURE] = RW_SIGN_HEAT,  [RW_CONDITION_FLUX] = RW_SIGN_HEAT,
    [RW_CONDITION_FILM] = RW_SIGN_HEAT,         [RW_CONDITION_RADIATION] = RW_SIGN_HEAT,
    [RW_CONDITION_NODE_HEAT] = RW_SIGN_HEAT,    [RW_CONDITION_BODY_HEAT] = RW_SIGN_HEAT,
    [RW_CONDITION_CONTACT] = RW_SIGN_CONTACT,   [RW_CONDITION_TIE] = RW_SIGN_LINK,
    [RW_CONDITION_EQUATION] = RW_SIGN_LINK,     [RW_CONDITION_RIGID_BODY] = RW_SIGN_LINK,
    [RW_CONDITION_COUPLING] = RW_SIGN_LINK,
  };
  gboolean holds_temperature =
      condition->kind == RW_CONDITION_SUPPORT && condition->freedoms == RW_FREEDOM_TEMPERATURE;
  return holds_temperature ? RW_SIGN_HEAT : by_kind[condition->kind];
}

const char *
rw_sign_title (RwSign sign)
{
  return signs[sign].title;
}

RwColour
rw_sign_colour (RwSign sign)
{
  return rw_colour (signs[sign].colour, 1);
}

static gboolean
crosses_skin_oddly (const RwScene *scene, RwRay ray)
{
  RwHit hit = { .point = ray.origin };
  int crossings = -1;
  do
    ray.origin =
        rw_add_scaled (hit.point, ray.direction, STEP_PAST_FACE * rw_box_diagonal (scene->bounds));
  while (++crossings < MAX_CROSSINGS && rw_scene_pick (scene, ray, &hit));
  return crossings % 2 == 1;
}

/* Rays run askew, to miss mesh edges; and both ways, so that the skin counts as material. */
static gboolean
is_in_material (const RwScene *scene, RwVec3 point)
{
  RwVec3 askew = rw_unit (rw_vec3 (0.53, 0.31, 0.79));
  return crosses_skin_oddly (scene, (RwRay){ point, askew })
         || crosses_skin_oddly (scene, (RwRay){ point, rw_scale (askew, -1) });
}

/* Whether a sign that ends at its place would be buried, and one that starts there would not. */
static gboolean
points_out (const RwScene *scene, const RwGlyph *glyph, double length)
{
  return is_in_material (scene, rw_add_scaled (glyph->at, glyph->direction, -length / 4))
         && !is_in_material (scene, rw_add_scaled (glyph->at, glyph->direction, length / 4));
}

static void
draw_cone (RwDrawing *drawing, RwVec3 tip, RwVec3 base, double radius, RwColour colour)
{
  RwVec3 axis = rw_unit (rw_sub (tip, base));
  RwVec3 spoke = rw_scale (rw_unit (rw_perpendicular (axis)), radius);
  for (int i = 0; i < CONE_SIDES; i++)
    {
      RwVec3 next = rw_turn (spoke, axis, 2 * G_PI / CONE_SIDES);
      rw_drawing_add_triangle (drawing, tip, rw_add (base, spoke), rw_add (base, next), colour);
      spoke = next;
    }
}

static void
draw_glyph (RwScene *scene, const RwGlyph *glyph, RwSign sign, double length)
{
  RwColour colour = rw_sign_colour (sign);
  RwVec3 at = glyph->at, step = rw_scale (glyph->direction, length);
  if (rw_length (step) == 0)
    {
      draw_cone (scene->signs, rw_add (at, rw_vec3 (0, 0, length / 7)), at, length / 8, colour);
      draw_cone (scene->signs, rw_sub (at, rw_vec3 (0, 0, length / 7)), at, length / 8, colour);
      return;
    }
  gboolean outward = points_out (scene, glyph, length);
  if (sign == RW_SIGN_SUPPORT)
    {
      draw_cone (scene->signs, at, rw_add_scaled (at, step, outward ? 0.3 : -0.3), length / 10,
                 colour);
      return;
    }
  RwVec3 tip = outward ? rw_add (at, step) : at, neck = rw_add_scaled (tip, step, -0.32);
  rw_drawing_add_line (scene->signs, rw_sub (tip, step), neck, SHAFT_WIDTH, colour);
  draw_cone (scene->signs, tip, neck, length / 10, colour);
}

/* Short on a small region, so that the arrows in a hole stay in it. */
static double
choose_length (const GArray *glyphs, RwSign sign, RwBox bounds)
{
  RwBox region = rw_box_empty ();
  for (guint i = 0; i < glyphs->len; i++)
    rw_box_add (&region, g_array_index (glyphs, RwGlyph, i).at);
  double size = rw_box_diagonal (bounds);
  double fitting = glyphs->len > MAX_PLACES_IN_BODY ? rw_box_diagonal (region) / 6 : size;
  double shortest = sign == RW_SIGN_PRESSURE ? SHORTEST_PRESSURE : SHORTEST_ARROW;
  return CLAMP (fitting, shortest * size, LONGEST_ARROW * size);
}

/* A support's cones share their place. */
static gboolean
is_crowded (const GArray *places, RwVec3 at, double room)
{
  for (guint i = 0; i < places->len; i++)
    {
      double distance = rw_distance (g_array_index (places, RwVec3, i), at);
      if (distance > 0 && distance < room)
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_cut_away (const RwSection *section, RwVec3 point)
{
  return section->enabled && rw_dot (rw_sub (point, section->point), section->normal) > 0;
}

static void
draw_condition (RwScene *scene, const RwModel *model, int index)
{
  const RwCondition *condition = rw_analysis_condition (model->analysis, index);
  RwSign sign = rw_sign_of (condition);
  gboolean in_body = sign == RW_SIGN_BODY_LOAD || condition->kind == RW_CONDITION_BODY_HEAT;
  g_autoptr (GArray) glyphs =
      rw_condition_glyphs (model, NULL, index, in_body ? MAX_PLACES_IN_BODY : MAX_PLACES);
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  double length = choose_length (glyphs, sign, scene->bounds), strongest = 0;
  for (guint i = 0; i < glyphs->len; i++)
    strongest = fmax (strongest, g_array_index (glyphs, RwGlyph, i).magnitude);

  for (guint i = 0; i < glyphs->len; i++)
    {
      const RwGlyph *glyph = &g_array_index (glyphs, RwGlyph, i);
      if (is_cut_away (&scene->section, glyph->at) || is_crowded (places, glyph->at, 0.6 * length))
        continue;
      gboolean is_graded =
          sign != RW_SIGN_SUPPORT && rw_length (glyph->direction) > 0 && strongest > 0;
      draw_glyph (scene, glyph, sign,
                  is_graded ? length * (1 + glyph->magnitude / strongest) / 2 : length);
      g_array_append_val (places, glyph->at);
      scene->seen_signs |= 1U << sign;
    }
}

void
rw_scene_add_signs (RwScene *scene, const RwModel *model, const RwLook *look)
{
  int counts[RW_N_SIGNS] = { 0 };
  scene->signs = rw_drawing_new (rw_box_centre (scene->bounds),
                                 look->highlighted != NULL ? RW_DEPTH_ON_TOP : RW_DEPTH_THROUGH);
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      RwSign sign = rw_sign_of (condition);
      gboolean wanted =
          look->highlighted != NULL ? look->highlighted == condition : look->shows_signs;
      if (wanted && sign != RW_SIGN_NONE && !condition->dropped
          && counts[sign]++ < MAX_CONDITIONS_OF_A_SIGN)
        draw_condition (scene, model, (int) i);
    }
}
