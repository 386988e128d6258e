#include "core/io/medit/rw-medit.h"

const RwMeditKeyword rw_medit_keywords[] = {
  { "Dimension", RW_MEDIT_DIMENSION, RW_CELL_LEFT_OUT },
  { "Vertices", RW_MEDIT_VERTICES, RW_CELL_LEFT_OUT },
  { "End", RW_MEDIT_END, RW_CELL_LEFT_OUT },
  { "Edges", 5, RW_CELL_LINE2 },
  { "EdgesP2", 25, RW_CELL_LINE3 },
  { "Triangles", 6, RW_CELL_TRI3 },
  { "TrianglesP2", 24, RW_CELL_TRI6 },
  { "Quadrilaterals", 7, RW_CELL_QUAD4 },
  { "QuadrilateralsQ2", 27, RW_CELL_QUAD9 },
  { "Tetrahedra", 8, RW_CELL_TET4 },
  { "TetrahedraP2", 30, RW_CELL_TET10 },
  { "Pyramids", 49, RW_CELL_PYR5 },
  { "Prisms", 9, RW_CELL_WEDGE6 },
  { "Hexahedra", 10, RW_CELL_HEX8 },
  { NULL, 0, RW_CELL_LEFT_OUT },
};

/* A binary file starts with 1, then its version. */
RwEncoding
rw_medit_find_encoding (RwSpan content)
{
  for (RwEncoding order = RW_LITTLE_ENDIAN;
       order <= RW_BIG_ENDIAN && rw_span_length (content) >= 12; order++)
    if (rw_scalar_load_integer (content.start, RW_INT32, order) == 1
        && rw_scalar_load_bits (content.start + 4, RW_INT32, order) - 1 < 4)
      return order;
  return RW_TEXT;
}

static gboolean
sniff (RwSpan content)
{
  return rw_medit_find_encoding (content) != RW_TEXT
         || rw_span_is (rw_span_take_uncommented_word (&content), "MeshVersionFormatted");
}

const RwFormat rw_format_medit = {
  .name = "medit",
  .title = "Medit",
  .extensions = { "mesh", "meshb" },
  .holds = RW_HOLDS_GROUPS,
  .cell_kinds = RW_ALL_SHAPES
                & ~(RW_KIND_BIT (RW_CELL_POINT) | RW_KIND_BIT (RW_CELL_QUAD8)
                    | RW_KIND_BIT (RW_CELL_PYR13) | RW_KIND_BIT (RW_CELL_WEDGE15)
                    | RW_KIND_BIT (RW_CELL_HEX20) | RW_KIND_BIT (RW_CELL_HEX27)),
  .sniff = sniff,
  .read = rw_medit_read,
  .write = rw_medit_write,
};
