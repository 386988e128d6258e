#include "core/mesh/rw-retype.h"

#include <string.h>

/* The families that come in every shape and order. Their number of nodes follows the stem. */
static const char *const stems[] = { "C3D",  "DC3D",  "AC3D", "CPS",  "CPE",  "CPEG", "CAX",
                                     "CGAX", "DC2D",  "DCAX", "AC2D", "ACAX", "S",    "DS",
                                     "M3D",  "SFM3D", "T3D",  "T2D",  "DC1D" };

/* Beams and their like, whose order follows the stem. */
static const char *const line_stems[] = { "B2", "B3", "PIPE2", "PIPE3", "SAX" };

/* Families that are followed in their linear members only. */
static const char *const linear_stems[] = { "R3D", "F3D", "FC3D", "EMC3D", "Q3D" };

/* Shells that are not named as their family is. */
static const char *const stray_shells[] = { "STRI3", "STRI65", NULL };

/* Nastran names a solid by its shape alone, and a shell by its nodes. */
static const char *const nastran_solids[] = {
  "CTETRA", "CPYRAM", "CPYRA", "CPENTA", "CHEXA", NULL
};
static const char *const nastran_shells[] = { "CTRIA3", "CTRIA6", "CTRIAR", "CQUAD4",
                                              "CQUAD8", "CQUAD",  "CQUADR", NULL };
static const char *const nastran_shell_of_kind[RW_N_CELL_KINDS] = { [RW_CELL_TRI3] = "CTRIA3",
                                                                    [RW_CELL_TRI6] = "CTRIA6",
                                                                    [RW_CELL_QUAD4] = "CQUAD4",
                                                                    [RW_CELL_QUAD8] = "CQUAD8",
                                                                    [RW_CELL_QUAD9] = "CQUAD" };

static const char *
find_stem (const char *name, const char *const *candidates, gsize n_candidates)
{
  for (gsize i = 0; i < n_candidates; i++)
    if (g_str_has_prefix (name, candidates[i]) && g_ascii_isdigit (name[strlen (candidates[i])]))
      return candidates[i];
  return NULL;
}

/* Reduced integration, then hybrid pressure, pore pressure, temperature and electric potential.
 * Other letters name a formulation of one shape. */
static void
append_letters (GString *name, const char *letters, RwCellKind to)
{
  RwCellKind linear = rw_cell_shapes[to].linear;
  gboolean can_reduce = linear == RW_CELL_HEX8 || linear == RW_CELL_QUAD4
                        || (linear == RW_CELL_LINE2 && name->str[0] == 'B');
  /* Abaqus has no S8. */
  if (can_reduce && (strchr (letters, 'R') != NULL || g_str_equal (name->str, "S8")))
    g_string_append_c (name, 'R');
  for (; *letters != '\0'; letters++)
    if (strchr ("HPTE", *letters) != NULL)
      g_string_append_c (name, *letters);
}

GQuark
rw_retype (GQuark type, RwCellKind to)
{
  const char *old = g_quark_to_string (type);
  const RwCellShape *shape = &rw_cell_shapes[to];
  if (g_strv_contains (nastran_solids, old))
    return shape->linear == RW_CELL_TET4 ? g_quark_from_static_string ("CTETRA") : type;
  if (g_strv_contains (nastran_shells, old))
    return g_quark_from_static_string (nastran_shell_of_kind[to]);

  const char *stem = find_stem (old, stems, G_N_ELEMENTS (stems));
  int count = shape->n_nodes;
  if (stem == NULL && shape->dimension == 1)
    {
      stem = find_stem (old, line_stems, G_N_ELEMENTS (line_stems));
      count--;
    }
  if (stem == NULL && to == shape->linear && shape->dimension > 1)
    stem = find_stem (old, linear_stems, G_N_ELEMENTS (linear_stems));
  const char *letters = stem != NULL ? old + strlen (stem) : "";
  if (g_strv_contains (stray_shells, old))
    stem = "S";
  if (stem == NULL)
    return 0;

  g_autoptr (GString) name = g_string_new (stem);
  g_string_append_printf (name, "%d", count);
  append_letters (name, letters, to);
  return g_quark_from_string (name->str);
}
