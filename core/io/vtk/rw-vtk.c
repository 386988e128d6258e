#include "core/io/vtk/rw-vtk.h"

#define SNIFF_SIZE 4096

const char *const rw_vtk_group_nouns[] = { "point", "curve", "surface", "volume", "nodes" };

const char *const rw_vtk_scalar_names[] = {
  "char",         "unsigned_char", "short",         "unsigned_short", "int",
  "unsigned_int", "long",          "unsigned_long", "float",          "double",
};

const char *const rw_vtu_scalar_names[] = {
  "Int8", "UInt8", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Float32", "Float64",
};

static const guint8 by_rows[] = { 0, 1, 3, 2, 4, 5, 7, 6 };
static const guint8 mirrored_wedge[] = { 0, 2, 1, 3, 5, 4 };

/* clang-format off */
static const RwVtkType types[] = {
  { 10,  4, RW_CELL_TET4, NULL },    { 24, 10, RW_CELL_TET10, NULL },
  {  5,  3, RW_CELL_TRI3, NULL },    { 22,  6, RW_CELL_TRI6, NULL },
  { 12,  8, RW_CELL_HEX8, NULL },    { 25, 20, RW_CELL_HEX20, NULL }, { 29, 27, RW_CELL_HEX27, NULL },
  {  9,  4, RW_CELL_QUAD4, NULL },   { 23,  8, RW_CELL_QUAD8, NULL }, { 28,  9, RW_CELL_QUAD9, NULL },
  {  3,  2, RW_CELL_LINE2, NULL },   { 21,  3, RW_CELL_LINE3, NULL }, {  1,  1, RW_CELL_POINT, NULL },
  { 14,  5, RW_CELL_PYR5, NULL },    { 27, 13, RW_CELL_PYR13, NULL },
  /* VTK's manual has both wedges mirrored, but its code only the linear one. */
  { 13,  6, RW_CELL_WEDGE6, mirrored_wedge }, { 26, 15, RW_CELL_WEDGE15, NULL },

  /* Only read: pixels and voxels, cells with face centres, and Lagrange cells of low order. */
  {  8,  4, RW_CELL_QUAD4, by_rows }, { 11,  8, RW_CELL_HEX8, by_rows },
  { 32, 18, RW_CELL_WEDGE15, NULL },  { 34,  7, RW_CELL_TRI6, NULL },
  { 68,  2, RW_CELL_LINE2, NULL },    { 68,  3, RW_CELL_LINE3, NULL },
  { 69,  3, RW_CELL_TRI3, NULL },     { 69,  6, RW_CELL_TRI6, NULL },
  { 70,  4, RW_CELL_QUAD4, NULL },    { 70,  9, RW_CELL_QUAD9, NULL },
  { 71,  4, RW_CELL_TET4, NULL },     { 71, 10, RW_CELL_TET10, NULL },
  { 72,  8, RW_CELL_HEX8, NULL },     { 73,  6, RW_CELL_WEDGE6, NULL },
};
/* clang-format on */

const RwVtkType *
rw_vtk_type_of_code (gint64 code, gsize n_nodes)
{
  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    if (types[i].code == code && (gsize) types[i].n_nodes == n_nodes)
      return &types[i];
  return NULL;
}

const RwVtkType *
rw_vtk_type_of_kind (RwCellKind kind)
{
  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    if (types[i].kind == kind)
      return &types[i];
  return NULL;
}

static gboolean
sniff_legacy (RwSpan content)
{
  return rw_span_starts_with (rw_span_trim (content), "# vtk DataFile");
}

static gboolean
sniff_xml (RwSpan content)
{
  content.end = content.start + MIN (rw_span_length (content), SNIFF_SIZE);
  return rw_span_starts_with (rw_span_trim (content), "<")
         && rw_span_find (content, "<VTKFile") != NULL;
}

const RwFormat rw_format_vtk = {
  .name = "vtk",
  .title = "Legacy VTK",
  .extensions = { "vtk" },
  .holds = RW_VTK_HOLDS,
  .cell_kinds = RW_ALL_SHAPES,
  .sniff = sniff_legacy,
  .read = rw_vtk_read,
  .write = rw_vtk_write,
};

const RwFormat rw_format_vtu = {
  .name = "vtu",
  .title = "VTU",
  .extensions = { "vtu" },
  .holds = RW_VTK_HOLDS,
  .cell_kinds = RW_ALL_SHAPES,
  .sniff = sniff_xml,
  .read = rw_vtu_read,
  .write = rw_vtu_write,
};
