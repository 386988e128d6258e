/* The part of Python that command files are read in. */

#include "core/io/med/rw-comm-script.h"
#include "tests/support/rw-test-models.h"

/* The X of the last command. */
static double
evaluate (const char *text)
{
  g_autoptr (RwCommScript) script = rw_comm_script_parse (text);
  g_assert_cmpuint (script->commands->len, >, 0);
  return rw_comm_number (script->commands->pdata[script->commands->len - 1], "X", 0);
}

static void
test_arithmetic (void)
{
  static const struct
  {
    const char *text;
    double value;
  } cases[] = {
    { "F(X=1+2*3-4/8)", 6.5 },
    { "F(X=-2**2)", -4 },
    { "F(X=2**3**2)", 512 },
    { "F(X=10-3-2)", 5 },
    { "F(X=(1+2)*2.E-1*5)", 3 },
    { "F(X=7//2)", 3 },
    { "a=2; a=a*a\nF(X=a)", 4 },
    { "a=[1,(2,5)]\nF(X=a[1][1])", 5 },
    { "import math\nF(X=math.cos(math.pi))", -1 },
    { "a = 1 + \\\n 2\nF(Y='#)', # X=0\n X=a,);", 3 },
    { "'''\nF(X=1)\n'''\nF(X=2)", 2 },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpfloat_with_epsilon (evaluate (cases[i].text), cases[i].value, 1e-12);
}

/* A value that only running would tell must not keep an earlier one. */
static void
test_unknown_values (void)
{
  static const char *const cases[] = {
    "F(X=b)",
    "F(X=1/0)",
    "F(X=b**0)",
    "a=1\nif c:\n  a=2\nF(X=a)",
    "a=1\nif c: a=2\nF(X=a)",
    "a=1\na+=1\nF(X=a)",
    "a=1\nb,a=2,3\nF(X=a)",
    "a=1\na=g(2)\nF(X=a)",
    "a=[1]\na.insert(0,2)\nF(X=a[0])",
    "a=[1]\nfor i in b:\n  a.insert(0,2)\nF(X=a[0])",
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_true (isnan (evaluate (cases[i])));
}

static void
test_deep_nesting (void)
{
  g_autofree char *opening = g_strnfill (100000, '('), *closing = g_strnfill (100000, ')');
  g_autofree char *text = g_strconcat ("\na=", opening, "1", closing, "\nF()", NULL);
  g_autoptr (RwCommScript) script = rw_comm_script_parse (text);
  g_assert_cmpuint (script->doubts->len, ==, 1);
  g_assert_cmpint (g_array_index (script->doubts, RwCommDoubt, 0).line, ==, 2);
  g_assert_cmpuint (script->commands->len, ==, 1);
}

/* Whatever stands on the lines before it, a command on a line of its own is found. */
static void
test_recovery (void)
{
  static const char *const words[] = { "a",  "=", "1.5", "-",   "**",      ",",   ";", ".", ":",
                                       "\n", " ", "if ", "'x'", "_F(a=1)", "[1]", ")", "#" };
  for (int round = 0; round < 2000; round++)
    {
      g_autoptr (GString) text = g_string_new (NULL);
      for (int i = 0; i < 12; i++)
        g_string_append (text, words[g_test_rand_int_range (0, G_N_ELEMENTS (words))]);
      g_assert_cmpfloat (evaluate (g_string_append (text, "\nF(X=42)")->str), ==, 42);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/comm-script/arithmetic", test_arithmetic);
  g_test_add_func ("/comm-script/unknown-values", test_unknown_values);
  g_test_add_func ("/comm-script/deep-nesting", test_deep_nesting);
  g_test_add_func ("/comm-script/recovery", test_recovery);
  return g_test_run ();
}
