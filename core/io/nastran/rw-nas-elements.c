#include "core/io/nastran/rw-nas-elements.h"

/* The usual card for a kind comes first. */
/* clang-format off */
static const RwNasElement elements[] = {
  { "CTETRA",  RW_CELL_TET4,   10, 3, 1, TRUE,   0,  0 },
  { "CQUAD4",  RW_CELL_QUAD4,   4, 3, 1, TRUE,   7, 11 },
  { "CTRIA3",  RW_CELL_TRI3,    3, 3, 1, TRUE,   6, 11 },
  { "CHEXA",   RW_CELL_HEX8,   20, 3, 1, TRUE,   0,  0 },
  { "CPENTA",  RW_CELL_WEDGE6, 15, 3, 1, TRUE,   0,  0 },
  { "CPYRAM",  RW_CELL_PYR5,   13, 3, 1, TRUE,   0,  0 },
  { "CPYRA",   RW_CELL_PYR5,   13, 3, 1, TRUE,   0,  0 },
  { "CTRIA6",  RW_CELL_TRI3,    6, 3, 1, TRUE,   9, 11 },
  { "CQUAD8",  RW_CELL_QUAD4,   8, 3, 1, TRUE,  15, 11 },
  { "CQUAD",   RW_CELL_QUAD4,   9, 3, 1, TRUE,   0,  0 },
  { "CTRIAR",  RW_CELL_TRI3,    3, 3, 1, TRUE,   6, 11 },
  { "CQUADR",  RW_CELL_QUAD4,   4, 3, 1, TRUE,   7, 11 },
  { "CSHEAR",  RW_CELL_QUAD4,   4, 3, 1, TRUE,   0,  0 },
  { "CTRIAX",  RW_CELL_TRI3,    6, 3, 1, TRUE,   0,  0 },
  { "CQUADX",  RW_CELL_QUAD4,   9, 3, 1, TRUE,   0,  0 },
  { "CTRAX3",  RW_CELL_TRI3,    3, 3, 1, TRUE,   0,  0 },
  { "CTRAX6",  RW_CELL_TRI3,    6, 3, 1, TRUE,   0,  0 },
  { "CQUADX4", RW_CELL_QUAD4,   4, 3, 1, TRUE,   0,  0 },
  { "CQUADX8", RW_CELL_QUAD4,   8, 3, 1, TRUE,   0,  0 },
  { "CPLSTN3", RW_CELL_TRI3,    3, 3, 1, TRUE,   0,  0 },
  { "CPLSTN4", RW_CELL_QUAD4,   4, 3, 1, TRUE,   0,  0 },
  { "CPLSTN6", RW_CELL_TRI3,    6, 3, 1, TRUE,   0,  0 },
  { "CPLSTN8", RW_CELL_QUAD4,   8, 3, 1, TRUE,   0,  0 },
  { "CPLSTS3", RW_CELL_TRI3,    3, 3, 1, TRUE,   0,  0 },
  { "CPLSTS4", RW_CELL_QUAD4,   4, 3, 1, TRUE,   0,  0 },
  { "CPLSTS6", RW_CELL_TRI3,    6, 3, 1, TRUE,   0,  0 },
  { "CPLSTS8", RW_CELL_QUAD4,   8, 3, 1, TRUE,   0,  0 },
  { "PLOTEL",  RW_CELL_LINE2,   2, 2, 1, FALSE,  0,  0 },
  { "CBAR",    RW_CELL_LINE2,   2, 3, 1, TRUE,   0,  0 },
  { "CBEAM",   RW_CELL_LINE2,   2, 3, 1, TRUE,   0,  0 },
  { "CBEND",   RW_CELL_LINE2,   2, 3, 1, TRUE,   0,  0 },
  { "CROD",    RW_CELL_LINE2,   2, 3, 1, TRUE,   0,  0 },
  { "CTUBE",   RW_CELL_LINE2,   2, 3, 1, TRUE,   0,  0 },
  { "CONROD",  RW_CELL_LINE2,   2, 2, 1, FALSE,  0,  0 },
  { "CONM2",   RW_CELL_POINT,   1, 2, 1, FALSE,  0,  0 },
  { "CONM1",   RW_CELL_POINT,   1, 2, 1, FALSE,  0,  0 },
  { "CBUSH",   RW_CELL_OTHER,   2, 3, 1, FALSE,  0,  0 },
  { "CBUSH1D", RW_CELL_OTHER,   2, 3, 1, FALSE,  0,  0 },
  { "CGAP",    RW_CELL_OTHER,   2, 3, 1, FALSE,  0,  0 },
  { "CVISC",   RW_CELL_OTHER,   2, 3, 1, FALSE,  0,  0 },
  { "CELAS1",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
  { "CELAS2",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
  { "CDAMP1",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
  { "CDAMP2",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
  { "CMASS1",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
  { "CMASS2",  RW_CELL_OTHER,   2, 3, 2, FALSE,  0,  0 },
};
/* clang-format on */

const RwNasElement *
rw_nas_element_named (RwSpan name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (elements); i++)
    if (rw_span_is (name, elements[i].name))
      return &elements[i];
  return NULL;
}

/* Beams, masses and springs have data that no new element could be given. */
static gboolean
can_make (const RwNasElement *element, RwCellKind kind)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  return element->kind == shape->linear
         && (shape->dimension == 3 ? element->max_nodes >= shape->n_nodes
                                   : element->max_nodes == shape->n_nodes)
         && (shape->dimension > 1 || g_str_equal (element->name, "PLOTEL"));
}

const RwNasElement *
rw_nas_element_for (GQuark type, RwCellKind kind)
{
  const RwNasElement *own =
      type != 0 ? rw_nas_element_named (rw_span (g_quark_to_string (type))) : NULL;
  if (own != NULL && can_make (own, kind))
    return own;
  for (gsize i = 0; i < G_N_ELEMENTS (elements); i++)
    if (can_make (&elements[i], kind))
      return &elements[i];
  return NULL;
}

/* The upright edges come before those of the top. */
const guint8 *
rw_nas_node_order (RwCellKind kind)
{
  static const guint8 wedge15[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11 };
  static const guint8 hex20[] = { 0,  1,  2,  3,  4,  5,  6,  7,  8,  9,
                                  10, 11, 16, 17, 18, 19, 12, 13, 14, 15 };
  return kind == RW_CELL_WEDGE15 ? wedge15 : kind == RW_CELL_HEX20 ? hex20 : NULL;
}
