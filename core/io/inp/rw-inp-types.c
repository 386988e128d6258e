#include "core/io/inp/rw-inp-types.h"

#include "core/mesh/rw-retype.h"

#include <stdlib.h>
#include <string.h>

/* In these types the number of nodes follows the stem, and letters for the formulation follow that.
 */
static const struct
{
  const char *stem;
  RwInpFamily family;
} counted_stems[] = {
  { "C3D", RW_INP_FAMILY_SOLID },   { "DC3D", RW_INP_FAMILY_SOLID },
  { "DCC3D", RW_INP_FAMILY_SOLID }, { "AC3D", RW_INP_FAMILY_SOLID },
  { "EC3D", RW_INP_FAMILY_SOLID },  { "EMC3D", RW_INP_FAMILY_SOLID },
  { "F3D", RW_INP_FAMILY_SOLID },   { "FC3D", RW_INP_FAMILY_SOLID },
  { "Q3D", RW_INP_FAMILY_SOLID },   { "COH3D", RW_INP_FAMILY_SOLID },
  { "GK3D", RW_INP_FAMILY_SOLID },  { "SC", RW_INP_FAMILY_SOLID },
  { "CSS", RW_INP_FAMILY_SOLID },   { "CPS", RW_INP_FAMILY_PLANE },
  { "CPE", RW_INP_FAMILY_PLANE },   { "CPEG", RW_INP_FAMILY_PLANE },
  { "CAX", RW_INP_FAMILY_PLANE },   { "CGAX", RW_INP_FAMILY_PLANE },
  { "DC2D", RW_INP_FAMILY_PLANE },  { "DCAX", RW_INP_FAMILY_PLANE },
  { "AC2D", RW_INP_FAMILY_PLANE },  { "ACAX", RW_INP_FAMILY_PLANE },
  { "COH2D", RW_INP_FAMILY_PLANE }, { "COHAX", RW_INP_FAMILY_PLANE },
  { "S", RW_INP_FAMILY_SHELL },     { "DS", RW_INP_FAMILY_SHELL },
  { "M3D", RW_INP_FAMILY_SHELL },   { "R3D", RW_INP_FAMILY_SHELL },
  { "SFM3D", RW_INP_FAMILY_SHELL }, { "T3D", RW_INP_FAMILY_LINE },
  { "T2D", RW_INP_FAMILY_LINE },    { "DC1D", RW_INP_FAMILY_LINE },
  { "R2D", RW_INP_FAMILY_LINE },    { "RB3D", RW_INP_FAMILY_LINE },
  { "RAX", RW_INP_FAMILY_LINE },    { "CONN3D", RW_INP_FAMILY_LINE },
};

/* clang-format off */
static const struct
{
  const char *start;
  RwInpType type;
} named_types[] = {
  { "STRI3", { RW_CELL_TRI3, RW_INP_FAMILY_SHELL } }, { "STRI65", { RW_CELL_TRI6, RW_INP_FAMILY_SHELL } },
  { "B21", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } }, { "B22", { RW_CELL_LINE3, RW_INP_FAMILY_LINE } },
  { "B23", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } }, { "B31", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } },
  { "B32", { RW_CELL_LINE3, RW_INP_FAMILY_LINE } }, { "B33", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } },
  { "PIPE31", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } }, { "PIPE32", { RW_CELL_LINE3, RW_INP_FAMILY_LINE } },
  { "SAX1", { RW_CELL_LINE2, RW_INP_FAMILY_LINE } }, { "SAX2", { RW_CELL_LINE3, RW_INP_FAMILY_LINE } },
  { "SPRINGA", { RW_CELL_LINE2, RW_INP_FAMILY_OTHER } }, { "SPRING2", { RW_CELL_LINE2, RW_INP_FAMILY_OTHER } },
  { "DASHPOTA", { RW_CELL_LINE2, RW_INP_FAMILY_OTHER } }, { "DASHPOT2", { RW_CELL_LINE2, RW_INP_FAMILY_OTHER } },
  { "GAP", { RW_CELL_LINE2, RW_INP_FAMILY_OTHER } }, { "SPRING1", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } },
  { "DASHPOT1", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } }, { "MASS", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } },
  { "ROTARYI", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } }, { "HEATCAP", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } },
  { "DCOUP", { RW_CELL_POINT, RW_INP_FAMILY_OTHER } },
};

static const char *const usual_types[RW_N_CELL_KINDS] = {
  [RW_CELL_LINE2] = "B31", [RW_CELL_LINE3] = "B32", [RW_CELL_TRI3] = "S3", [RW_CELL_TRI6] = "S6",
  [RW_CELL_QUAD4] = "S4", [RW_CELL_QUAD8] = "S8R", [RW_CELL_QUAD9] = "S9R5",
  [RW_CELL_TET4] = "C3D4", [RW_CELL_TET10] = "C3D10", [RW_CELL_PYR5] = "C3D5", [RW_CELL_PYR13] = "C3D13",
  [RW_CELL_WEDGE6] = "C3D6", [RW_CELL_WEDGE15] = "C3D15",
  [RW_CELL_HEX8] = "C3D8", [RW_CELL_HEX20] = "C3D20", [RW_CELL_HEX27] = "C3D27",
};
/* clang-format on */

static RwCellKind
kind_with_nodes (RwInpFamily family, long n_nodes)
{
  int dimension = family == RW_INP_FAMILY_SOLID ? 3 : family == RW_INP_FAMILY_LINE ? 1 : 2;
  for (RwCellKind kind = 0; kind < RW_CELL_OTHER; kind++)
    if (rw_cell_shapes[kind].dimension == dimension && rw_cell_shapes[kind].n_nodes == n_nodes)
      return kind;
  return RW_CELL_OTHER;
}

static int
find_stem (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (counted_stems); i++)
    if (g_str_has_prefix (name, counted_stems[i].stem)
        && g_ascii_isdigit (name[strlen (counted_stems[i].stem)]))
      return (int) i;
  return -1;
}

RwInpType
rw_inp_type (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (named_types); i++)
    if (g_str_has_prefix (name, named_types[i].start))
      return named_types[i].type;

  int stem = find_stem (name);
  if (stem >= 0)
    {
      char *letters;
      RwInpFamily family = counted_stems[stem].family;
      long n_nodes = strtol (name + strlen (counted_stems[stem].stem), &letters, 10);
      RwCellKind kind = kind_with_nodes (family, n_nodes);
      /* V stands for a variable number of nodes. */
      if (kind != RW_CELL_OTHER && *letters != 'V')
        return (RwInpType){ kind, family };
    }
  return (RwInpType){ RW_CELL_OTHER, RW_INP_FAMILY_OTHER };
}

GQuark
rw_inp_type_for (GQuark type, RwCellKind kind)
{
  if (type != 0)
    {
      if (rw_inp_type (g_quark_to_string (type)).kind == kind)
        return type;
      GQuark relative = rw_retype (type, kind);
      if (relative != 0 && rw_inp_type (g_quark_to_string (relative)).kind == kind)
        return relative;
    }
  return g_quark_from_static_string (usual_types[kind]);
}

const guint8 *
rw_inp_node_order (RwCellKind kind)
{
  static const guint8 line3[] = { 0, 2, 1 };
  static const guint8 hex27[] = { 0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13,
                                  14, 15, 16, 17, 18, 19, 26, 24, 25, 22, 21, 23, 20 };
  return kind == RW_CELL_LINE3 ? line3 : kind == RW_CELL_HEX27 ? hex27 : NULL;
}

const char *
rw_inp_label_of_side (RwInpFamily family, int side)
{
  static const char *const plain[RW_INP_N_SIDES] = { "1", "2", "3", "4", "5", "6", "P", "N" };
  /* CalculiX numbers a shell's faces as those of the solid that it makes of it. */
  static const char *const shell[RW_INP_N_SIDES] = { "3", "4", "5", "6", "", "", "POS", "NEG" };
  return family == RW_INP_FAMILY_SHELL ? shell[side] : plain[side];
}

int
rw_inp_side_of_label (RwInpType type, const char *face)
{
  const RwCellShape *shape = &rw_cell_shapes[type.kind];
  gboolean is_shell = type.family == RW_INP_FAMILY_SHELL;
  if (shape->dimension == 2 && (face[0] == 'P' || (is_shell && face[0] == '2')))
    return RW_INP_SIDE_POSITIVE;
  if (shape->dimension == 2 && (face[0] == 'N' || (is_shell && face[0] == '1')))
    return RW_INP_SIDE_NEGATIVE;
  for (int side = 0; side < shape->n_sides; side++)
    if (g_str_equal (face, rw_inp_label_of_side (type.family, side)))
      return side;
  return -1;
}
