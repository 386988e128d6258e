#include "core/carry/rw-describe.h"
#include "core/carry/rw-glyphs.h"
#include "core/carry/rw-setup.h"
#include "core/ops/rw-page.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-zones.h"

#include <string.h>

static const RwVec3 size = { 8, 6, 4 };
static const RwMaterial steel = { "Steel", 210000, 0.3, 2, NAN, NAN, NAN, RW_NONE, NULL, NULL };

static void
apply (RwModel *model, RwEdit *edit)
{
  g_assert_nonnull (edit);
  rw_model_apply (model, edit);
  rw_edit_free (edit);
}

static void
assert_described (const RwModel *model, int condition, const char *expected)
{
  g_autofree char *text = rw_condition_describe (model->analysis, model->groups, condition);
  g_assert_cmpstr (text, ==, expected);
}

static void
assert_refused (const RwEdit *edit, GError **error, const char *cause)
{
  g_assert_null (edit);
  g_assert_error (*error, RW_ERROR, RW_ERROR_USAGE);
  if (strstr ((*error)->message, cause) == NULL)
    g_assert_cmpstr ((*error)->message, ==, cause);
  g_clear_error (error);
}

static void
test_materials (void)
{
  GError *error = NULL;
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  int left = rw_test_group (model, "LEFT");
  RwMaterial other = steel;
  other.poisson = 0.5;
  assert_refused (rw_setup_material (model, left, &other, NAN, &error), &error, "below 0.5");
  assert_refused (rw_setup_material (model, left, &steel, 2, &error), &error, "no thickness");
  assert_refused (rw_setup_material (model, rw_test_group (model, "TOP"), &steel, 2, &error),
                  &error, "TOP holds neither");

  /* The whole body's section replaces that of a part, whose material goes with it. */
  apply (model, rw_setup_material (model, left, &steel, NAN, NULL));
  other.poisson = 0.25;
  apply (model, rw_setup_material (model, RW_NONE, &other, NAN, NULL));
  g_assert_true (rw_analysis_condition (model->analysis, 0)->dropped);
  g_assert_cmpuint (model->analysis->materials->len, ==, 1);
  assert_described (model, 1, "Section of Steel on ALL");
  g_autofree char *text =
      rw_material_describe (&g_array_index (model->analysis->materials, RwMaterial, 0));
  g_assert_cmpstr (text, ==, "Steel: Young's modulus 210000, Poisson's ratio 0.25, density 2");
  assert_refused (rw_setup_material (model, left, &other, NAN, &error), &error, "only part of ALL");

  apply (model, rw_setup_remove (model, 1, NULL));
  g_assert_cmpuint (model->analysis->materials->len, ==, 0);
  assert_refused (rw_setup_remove (model, 1, &error), &error, "no condition 2");
}

static void
test_senseless_conditions (void)
{
  GError *error = NULL;
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  int top = rw_test_group (model, "TOP"), bottom = rw_test_group (model, "BOTTOM");
  const struct
  {
    RwSetup setup;
    const char *cause;
  } cases[] = {
    { { RW_CONDITION_PRESSURE, bottom, 0, { 1 } }, "BOTTOM holds neither" },
    { { RW_CONDITION_PRESSURE, top, 0, { NAN } }, "finite" },
    { { RW_CONDITION_PRESSURE, RW_NONE, 0, { 1 } }, "needs a group" },
    { { RW_CONDITION_PRESSURE, 99, 0, { 1 } }, "no such group" },
    { { RW_CONDITION_FORCE, top, 0, { 0 } }, "zero" },
    { { RW_CONDITION_SUPPORT, top, 0, { 0 } }, "holds either" },
    { { RW_CONDITION_FILM, top, 0, { 20, -1 } }, "positive" },
    { { RW_CONDITION_GRAVITY, RW_NONE, 0, { 1 } }, "density" },
    { { RW_CONDITION_TIE, top, 0, { 1 } }, "from a file" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (rw_setup_condition (model, &cases[i].setup, &error), &error, cases[i].cause);
}

static void
test_conditions_and_undo (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 2);
  int top = rw_test_group (model, "TOP");
  g_autofree char *snapshot = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit =
      rw_setup_condition (model, &(RwSetup){ RW_CONDITION_FORCE, top, 0, { 30, 0, -60 } }, NULL);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  rw_test_assert_near (rw_condition_resultant (model, NULL, 0).force, rw_vec3 (30, 0, 0), 1e-10);
  rw_test_assert_near (rw_condition_resultant (model, NULL, 1).moment, rw_vec3 (-180, 240, 0),
                       1e-10);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, snapshot);
  g_assert_cmpuint (model->analysis->steps->len, ==, 0);

  apply (model,
         rw_setup_condition (model, &(RwSetup){ RW_CONDITION_FILM, top, 0, { 20, 0.5 } }, NULL));
  apply (model,
         rw_setup_condition (
             model, &(RwSetup){ RW_CONDITION_SUPPORT, top, RW_FREEDOM_X | RW_FREEDOM_Z, { 0 } },
             NULL));
  assert_described (model, 0, "Film to a sink at 20 with coefficient 0.5 on TOP, step 1");
  assert_described (model, 1, "Support in x, z on TOP, step 2");
}

static void
test_glyphs_are_spread (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (20, 20, 1), 20, 20, 1, 1);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, -2);
  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "CORNER", RW_FREEDOM_X | RW_FREEDOM_Z, 0);
  g_autoptr (GArray) arrows = rw_condition_glyphs (model, NULL, 0, 40);
  int by_quarter[4] = { 0 };
  g_assert_cmpuint (arrows->len, <=, 40);
  for (guint i = 0; i < arrows->len; i++)
    {
      RwGlyph glyph = g_array_index (arrows, RwGlyph, i);
      rw_test_assert_near (rw_scale (glyph.direction, glyph.magnitude), rw_vec3 (0, 0, 2), 1e-12);
      by_quarter[(glyph.at.x > 10) + 2 * (glyph.at.y > 10)]++;
    }
  for (int i = 0; i < 4; i++)
    g_assert_cmpint (by_quarter[i], >=, 4);
  g_autoptr (GArray) held = rw_condition_glyphs (model, NULL, 1, 40);
  g_assert_cmpuint (held->len, ==, 2);
  rw_test_assert_near (g_array_index (held, RwGlyph, 1).direction, rw_vec3 (0, 0, 1), 0);
}

static void
test_page_embeds_pictures (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_part (model, 4), model);
  g_autoptr (GBytes) png = g_bytes_new_static ("\x89PNG\r\n", 6);
  g_autofree char *page = rw_page_render (model, edit, "a<b \xff", &(RwPicture){ "R&D", png }, 1);
  g_assert_true (g_utf8_validate (page, -1, NULL));
  g_assert_nonnull (strstr (page, "<h1>a&lt;b "));
  g_assert_nonnull (strstr (page, "base64,iVBORw0K\"><figcaption>R&amp;D<"));
  g_assert_null (strstr (page, "<svg"));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/setup/materials", test_materials);
  g_test_add_func ("/setup/senseless-conditions", test_senseless_conditions);
  g_test_add_func ("/setup/conditions-and-undo", test_conditions_and_undo);
  g_test_add_func ("/setup/glyphs-are-spread", test_glyphs_are_spread);
  g_test_add_func ("/setup/page-embeds-pictures", test_page_embeds_pictures);
  return g_test_run ();
}
