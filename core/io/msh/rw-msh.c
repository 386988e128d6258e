#include "core/io/msh/rw-msh.h"

/* clang-format off */
static const guint8 same[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8 };
static const guint8 tet10[] = { 0, 1, 2, 3, 4, 5, 6, 7, 9, 8 };
static const guint8 pyr13[] = { 0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12 };
static const guint8 wedge15[] = { 0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11 };
static const guint8 hex27[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15,
                                22, 23, 21, 24, 20, 25, 26 };

/* By code, from 1. */
static const RwMshType types[] = {
  {  1, RW_CELL_LINE2,    2, same },    {  2, RW_CELL_TRI3,     3, same },
  {  3, RW_CELL_QUAD4,    4, same },    {  4, RW_CELL_TET4,     4, same },
  {  5, RW_CELL_HEX8,     8, same },    {  6, RW_CELL_WEDGE6,   6, same },
  {  7, RW_CELL_PYR5,     5, same },    {  8, RW_CELL_LINE3,    3, same },
  {  9, RW_CELL_TRI6,     6, same },    { 10, RW_CELL_QUAD9,    9, same },
  { 11, RW_CELL_TET10,   10, tet10 },   { 12, RW_CELL_HEX27,   27, hex27 },
  { 13, RW_CELL_WEDGE15, 18, wedge15 }, { 14, RW_CELL_PYR13,   14, pyr13 },
  { 15, RW_CELL_POINT,    1, same },    { 16, RW_CELL_QUAD8,    8, same },
  { 17, RW_CELL_HEX20,   20, hex27 },   { 18, RW_CELL_WEDGE15, 15, wedge15 },
  { 19, RW_CELL_PYR13,   13, pyr13 },
};
/* clang-format on */

const RwMshType *
rw_msh_type_of_code (gint64 code)
{
  return code >= 1 && code <= (gint64) G_N_ELEMENTS (types) ? &types[code - 1] : NULL;
}

const RwMshType *
rw_msh_type_of_kind (RwCellKind kind)
{
  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    if (types[i].kind == kind && types[i].n_nodes == rw_cell_shapes[kind].n_nodes)
      return &types[i];
  return NULL;
}

static void
free_view (gpointer data)
{
  g_free (((RwMshView *) data)->name);
  g_free (data);
}

RwMshSource *
rw_msh_source_new (void)
{
  RwMshSource *source = g_new0 (RwMshSource, 1);
  source->version = RW_MSH_4_1;
  for (int dimension = 0; dimension < 4; dimension++)
    source->entities[dimension] = g_hash_table_new (NULL, NULL);
  source->points = g_hash_table_new (NULL, NULL);
  source->views = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_view);
  source->sections = g_string_new (NULL);
  source->section_names = g_ptr_array_new_with_free_func (g_free);
  return source;
}

void
rw_msh_source_free (gpointer data)
{
  RwMshSource *source = data;
  if (source == NULL)
    return;
  for (int dimension = 0; dimension < 4; dimension++)
    g_hash_table_unref (source->entities[dimension]);
  g_hash_table_unref (source->points);
  g_hash_table_unref (source->views);
  g_string_free (source->sections, TRUE);
  g_ptr_array_unref (source->section_names);
  g_free (source);
}

static gboolean
sniff (RwSpan content)
{
  RwSpan word = rw_span_take_word (&content);
  return rw_span_is (word, "$MeshFormat") || rw_span_is (word, "$Comments")
         || rw_span_is (word, "$NOD");
}

static void
lose_kept (RwWriting *writing)
{
  const RwMshSource *source = writing->model->source.data;
  if (source == NULL)
    return;
  rw_writing_lose_named (writing, "Sections that only Gmsh files hold are left out",
                         source->section_names);
  if (source->n_free_points > 0)
    rw_writing_lose (writing, "%d point elements that are in no group are left out",
                     source->n_free_points);
}

const RwFormat rw_format_msh = {
  .name = "msh",
  .title = "Gmsh",
  .extensions = { "msh", "msh2", "msh4" },
  .holds = RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS | RW_HOLDS_FIELDS | RW_HOLDS_COLOURS,
  .cell_kinds = RW_ALL_SHAPES,
  .sniff = sniff,
  .read = rw_msh_read,
  .write = rw_msh_write,
  .lose_kept = lose_kept,
};
