/* Numbers to and from text, and the map of a file's numbers. */

#include "core/io/rw-number-map.h"
#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"

static double
parse (const char *text)
{
  double value;
  g_assert_true (rw_span_to_double (rw_span (text), &value));
  return value;
}

static double
random_double (int decades)
{
  double mantissa = g_test_rand_double_range (-1, 1);
  return mantissa * pow (10, g_test_rand_int_range (-decades, decades));
}

static void
test_spellings (void)
{
  const char *const spellings[] = { "1500",  "+1500.", "1.5e3", "1.5E+03",
                                    "1.5D3", ".15d+4", "1.5+3", "15000.-1" };
  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    g_assert_cmpfloat (parse (spellings[i]), ==, 1500);
  g_assert_cmpfloat (parse ("1e-999"), ==, 0);

  const char *const others[] = { "",      "+",   ".",   "+-1",   "1e",   "1d", "1,5",
                                 "1.5.2", "nan", "inf", "1e999", "0x10", "1 2" };
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_false (rw_span_to_double (rw_span (others[i]), &(double){ 0 }));
}

static void
test_integers (void)
{
  gint64 value;
  g_assert_true (rw_span_to_integer (rw_span ("-4294967297"), &value));
  g_assert_cmpint (value, ==, -4294967297);
  const char *const others[] = { "", "-", "1.0", "12a", "99999999999999999999" };
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_false (rw_span_to_integer (rw_span (others[i]), &value));
}

static void
test_every_digit (void)
{
  for (int i = 0; i < 20000; i++)
    {
      double value = random_double (300);
      char text[G_ASCII_DTOSTR_BUF_SIZE];
      rw_decimal_format (text, value);
      g_assert_cmpfloat (g_ascii_strtod (text, NULL), ==, value);
      g_assert_cmpfloat (parse (g_ascii_dtostr (text, sizeof text, value)), ==, value);
    }
}

static void
test_within_width (void)
{
  for (int i = 0; i < 20000; i++)
    {
      double value = random_double (8);
      int width = g_test_rand_int_range (8, 26);
      gboolean bare = g_test_rand_bit ();
      char text[RW_DECIMAL_SIZE];
      g_assert_cmpint (rw_decimal_format_within (text, value, width, bare), <=, width);
      g_assert_nonnull (strchr (text, '.'));
      /* The sign, the point and an exponent such as E-10 take six places. */
      int digits = width - 6 + bare;
      g_assert_cmpfloat (fabs (parse (text) - value), <=, 5 * pow (10, -digits) * fabs (value));
    }
}

/* Runs of dense numbers and lone large ones, against a plain hash table. */
static void
test_number_map (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("", 0);
  g_autoptr (RwInput) input = rw_input_new ("f", bytes, NULL, NULL);
  for (int round = 0; round < 20; round++)
    {
      g_autoptr (RwNumberMap) map = rw_number_map_new ("node");
      g_autoptr (GHashTable) model = g_hash_table_new (NULL, NULL);
      gint64 start = round % 2 * 1000000;
      for (RwIndex i = 0; i < 5000; i++)
        {
          gint64 number = i % 9 == 8 ? RW_MAX_NUMBER - g_test_rand_int_range (0, 1000)
                                     : start + g_test_rand_int_range (1, 30000);
          RwIndex known =
              GPOINTER_TO_INT (g_hash_table_lookup (model, GSIZE_TO_POINTER (number))) - 1;
          g_assert_cmpint (rw_number_map_find (map, number), ==, known);
          g_assert_cmpint (rw_number_map_add (map, number, i, input, NULL), ==, known == RW_NONE);
          if (known == RW_NONE)
            g_hash_table_insert (model, GSIZE_TO_POINTER (number), GINT_TO_POINTER (i + 1));
        }
      g_assert_cmpuint (map->n_dense, <, 100000);
      g_assert_false (rw_number_map_add (map, 0, 0, input, NULL));
      g_assert_false (rw_number_map_add (map, RW_MAX_NUMBER + 1, 0, input, NULL));
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/numbers/spellings", test_spellings);
  g_test_add_func ("/numbers/integers", test_integers);
  g_test_add_func ("/numbers/every-digit", test_every_digit);
  g_test_add_func ("/numbers/within-width", test_within_width);
  g_test_add_func ("/numbers/map", test_number_map);
  return g_test_run ();
}
