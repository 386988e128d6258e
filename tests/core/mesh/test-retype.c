#include "core/mesh/rw-retype.h"
#include "tests/support/rw-test-models.h"

static void
test_types (void)
{
  static const struct
  {
    const char *old;
    RwCellKind to;
    const char *new;
  } cases[] = {
    { "C3D8R", RW_CELL_TET4, "C3D4" },    { "C3D8R", RW_CELL_HEX20, "C3D20R" },
    { "C3D8I", RW_CELL_HEX20, "C3D20" },  { "C3D20RHT", RW_CELL_TET10, "C3D10HT" },
    { "C3D10M", RW_CELL_TET4, "C3D4" },   { "DC3D4", RW_CELL_TET10, "DC3D10" },
    { "S4", RW_CELL_TRI3, "S3" },         { "S4", RW_CELL_QUAD8, "S8R" },
    { "STRI65", RW_CELL_TRI3, "S3" },     { "CPE8R", RW_CELL_TRI6, "CPE6" },
    { "CAX4", RW_CELL_QUAD8, "CAX8" },    { "B32R", RW_CELL_LINE2, "B31R" },
    { "B21", RW_CELL_LINE3, "B22" },      { "T3D2", RW_CELL_LINE3, "T3D3" },
    { "R3D4", RW_CELL_TRI3, "R3D3" },     { "R3D4", RW_CELL_QUAD8, NULL },
    { "SPRINGA", RW_CELL_LINE3, NULL },   { "SC8R", RW_CELL_TET4, NULL },
    { "CHEXA", RW_CELL_HEX20, "CHEXA" },  { "CPENTA", RW_CELL_TET10, "CTETRA" },
    { "CQUAD4", RW_CELL_TRI6, "CTRIA6" }, { "CBAR", RW_CELL_LINE3, NULL },
    { "CSHEAR", RW_CELL_TRI3, NULL },     { "F3D8", RW_CELL_TET4, "F3D4" },
    { "Q3D8", RW_CELL_TET4, "Q3D4" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpstr (
        g_quark_to_string (rw_retype (g_quark_from_string (cases[i].old), cases[i].to)), ==,
        cases[i].new);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/retype/types", test_types);
  return g_test_run ();
}
