/* Colours that appear together, as those see them who lack one kind of cone. */

#include "render/rw-detail-signs.h"
#include "render/rw-highlight.h"
#include "render/rw-signs.h"
#include "tests/support/rw-test-models.h"

/* In CIELAB, where about 2 can just be seen. */
#define LEAST_DIFFERENCE 12

/* On linear RGB, from Machado, Oliveira and Fernandes (2009): no loss, then protanopia,
 * deuteranopia and tritanopia. */
static const RwVec3 visions[][3] = {
  { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
  { { 0.152286, 1.052583, -0.204868 },
    { 0.114503, 0.786281, 0.099216 },
    { -0.003882, -0.048116, 1.051998 } },
  { { 0.367322, 0.860646, -0.227968 },
    { 0.280085, 0.672501, 0.047413 },
    { -0.011820, 0.042940, 0.968881 } },
  { { 1.255528, -0.076749, -0.178779 },
    { -0.078411, 0.930809, 0.147602 },
    { 0.004733, 0.691367, 0.303900 } },
};

static double
linear (guint8 channel)
{
  double value = channel / 255.0;
  return value < 0.04045 ? value / 12.92 : pow ((value + 0.055) / 1.055, 2.4);
}

static RwVec3
transform (const RwVec3 rows[3], RwVec3 colour)
{
  return rw_vec3 (fmin (fmax (rw_dot (rows[0], colour), 0), 1),
                  fmin (fmax (rw_dot (rows[1], colour), 0), 1),
                  fmin (fmax (rw_dot (rows[2], colour), 0), 1));
}

static double
compress (double value)
{
  return value > 0.008856 ? cbrt (value) : 7.787 * value + 16.0 / 116;
}

/* L*, a* and b*. */
static RwVec3
perceive (RwColour colour, gsize vision)
{
  /* To XYZ, over that of white. */
  static const RwVec3 primaries[3] = { { 0.4339, 0.3762, 0.1899 },
                                       { 0.2126, 0.7152, 0.0722 },
                                       { 0.0177, 0.1095, 0.8728 } };
  RwVec3 rgb = rw_vec3 (linear (colour.red), linear (colour.green), linear (colour.blue));
  RwVec3 xyz = transform (primaries, transform (visions[vision], rgb));
  double x = compress (xyz.x), y = compress (xyz.y), z = compress (xyz.z);
  return rw_vec3 (116 * y - 16, 500 * (x - y), 200 * (y - z));
}

static double
difference (RwColour a, RwColour b)
{
  double least = INFINITY;
  for (gsize vision = 0; vision < G_N_ELEMENTS (visions); vision++)
    least = fmin (least, rw_distance (perceive (a, vision), perceive (b, vision)));
  return least;
}

static void
assert_distinct (RwColour a, RwColour b)
{
  if (difference (a, b) < LEAST_DIFFERENCE)
    g_test_fail_printf ("%02x%02x%02x and %02x%02x%02x differ by only %.1f", a.red, a.green, a.blue,
                        b.red, b.green, b.blue, difference (a, b));
}

#define ASSERT_ALL_DISTINCT(count, colour_of)                                                      \
  for (int i = 0; i < (count); i++)                                                                \
    for (int j = 0; j < i; j++)                                                                    \
  assert_distinct (colour_of (i), colour_of (j))

static void
test_red_and_green_are_confused (void)
{
  RwColour red = rw_colour (0xd0142c, 1), green = rw_colour (0x14713d, 1);
  g_assert_cmpfloat (rw_distance (perceive (red, 0), perceive (green, 0)), >, 80);
  g_assert_cmpfloat (difference (red, green), <, LEAST_DIFFERENCE);
}

/* Two bodies, then what lies on them. */
static RwColour
colour_of_group (int rank)
{
  return rank < 2 ? rw_colour_of_body (rank) : rw_colour_of_marking (rank - 2);
}

static RwColour
colour_of_shape (int kind)
{
  return rw_colour_of_shape ((RwSurfaceKind) kind, 0);
}

static RwColour
colour_of_sign (int rank)
{
  return rw_sign_colour ((RwSign) (RW_SIGN_NONE + 1 + rank));
}

static void
test_palettes (void)
{
  ASSERT_ALL_DISTINCT (6, rw_colour_of_body);
  ASSERT_ALL_DISTINCT (2 + 9, colour_of_group);
  ASSERT_ALL_DISTINCT (RW_SURFACE_FREEFORM + 1, colour_of_shape);
  ASSERT_ALL_DISTINCT (RW_N_SIGNS - 1, colour_of_sign);
  ASSERT_ALL_DISTINCT (RW_N_FATES, rw_colour_of_fate);
  ASSERT_ALL_DISTINCT (RW_N_DETAIL_KINDS, rw_colour_of_detail);
}

static void
test_highlights (void)
{
  for (int rank = 0; rank < 2 + 4; rank++)
    assert_distinct (RW_COLOUR_SELECTED, colour_of_group (rank));
  assert_distinct (RW_COLOUR_SELECTED, RW_COLOUR_PLAIN);
  assert_distinct (RW_COLOUR_SELECTED, RW_COLOUR_BORDER);
  assert_distinct (RW_COLOUR_SELECTED, RW_COLOUR_ISOLATED);
  assert_distinct (RW_COLOUR_ISOLATED, RW_COLOUR_PLAIN);
  assert_distinct (RW_COLOUR_HIGHLIGHT, RW_COLOUR_PLAIN);
}

static void
test_ramp_grows_lighter (void)
{
  for (gsize vision = 0; vision < G_N_ELEMENTS (visions); vision++)
    for (int tenth = 0; tenth < 10; tenth++)
      g_assert_cmpfloat (perceive (rw_colour_ramp ((tenth + 1) / 10.0), vision).x, >,
                         perceive (rw_colour_ramp (tenth / 10.0), vision).x + 2);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/colour/red-and-green-are-confused", test_red_and_green_are_confused);
  g_test_add_func ("/colour/palettes", test_palettes);
  g_test_add_func ("/colour/highlights", test_highlights);
  g_test_add_func ("/colour/ramp-grows-lighter", test_ramp_grows_lighter);
  return g_test_run ();
}
