#pragma once

/* VTK's legacy and XML files are two spellings of the same arrays. Readers parse a file into
 * pieces, which rw-vtk-import.c makes a model of; rw-vtk-export.c makes the arrays that writers
 * spell out.
 *
 * Each group is an array of 0 and 1, named as "surface 7:TOP": what it holds, its number if it has
 * one, and its name. The user's numbers are two more arrays, in which a mark has 0. */

#include "core/io/rw-format.h"
#include "core/io/rw-scanner.h"

#define RW_VTK_NODE_NUMBERS "node_number"
#define RW_VTK_CELL_NUMBERS "element_number"
#define RW_VTK_HOLDS (RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS | RW_HOLDS_FIELDS)

/* What a group holds: cells by dimension, then nodes. */
#define RW_VTK_NODE_GROUP 4
extern const char *const rw_vtk_group_nouns[RW_VTK_NODE_GROUP + 1];

typedef struct
{
  int code, n_nodes;
  RwCellKind kind;
  const guint8 *order; /* For each of our nodes, its place in the file; NULL for the same. */
} RwVtkType;

/* NULL where there is none. */
const RwVtkType *rw_vtk_type_of_code (gint64 code, gsize n_nodes);
const RwVtkType *rw_vtk_type_of_kind (RwCellKind kind);

typedef struct
{
  char *name;
  const char *place; /* In the file, for messages. */
  RwScalar type;
  RwEncoding encoding; /* Never text. */
  int n_components;
  GString *bytes;
} RwVtkArray;

RwVtkArray *rw_vtk_array_new (const char *name, RwScalar type, int n_components);
void rw_vtk_array_free (gpointer data);

void rw_vtk_array_append (RwVtkArray *array, double value);

/* Reads @count values, as text or binary. */
void rw_vtk_array_scan (RwVtkArray *array, RwScanner *scanner, gsize count);

static inline gsize
rw_vtk_array_length (const RwVtkArray *array)
{
  return array != NULL ? array->bytes->len / rw_scalar_size (array->type) : 0;
}

static inline double
rw_vtk_array_get (const RwVtkArray *array, gsize i)
{
  return rw_scalar_load_real (array->bytes->str + i * rw_scalar_size (array->type), array->type,
                              array->encoding);
}

/* An unstructured grid has one list of cells, and polygonal data four, in this order. */
typedef enum
{
  RW_VTK_CELLS,
  RW_VTK_VERTICES,
  RW_VTK_LINES,
  RW_VTK_POLYGONS,
  RW_VTK_STRIPS,
  RW_VTK_N_LISTS,
} RwVtkListKind;

typedef struct
{
  RwVtkArray *connectivity;
  RwVtkArray *ends; /* Of each cell in it; NULL where each starts with its count of nodes. */
  RwVtkArray *types;
} RwVtkList;

typedef struct
{
  RwVtkArray *points;
  RwVtkList lists[RW_VTK_N_LISTS];
  GPtrArray *node_data, *cell_data; /* RwVtkArray */
} RwVtkPiece;

RwVtkPiece *rw_vtk_piece_new (void);
void rw_vtk_piece_free (gpointer data);

/* Fills an empty model from its pieces. Its source's data is then the set of the names of the
 * fields that were whole numbers. */
void rw_vtk_import (RwScanner *scanner, const GPtrArray *pieces, RwModel *model);

/* Arrays are made one at a time, so that hundreds of groups cost no memory. */
typedef struct RwVtkExport RwVtkExport;

RwVtkExport *rw_vtk_export_new (RwWriting *writing);
void rw_vtk_export_free (RwVtkExport *export);
guint rw_vtk_export_count_items (const RwVtkExport *export, gboolean nodes);
RwVtkArray *rw_vtk_export_points (const RwVtkExport *export);

/* With @counted, as legacy files have it, each cell starts with its count and there are no ends. */
RwVtkList rw_vtk_export_cells (const RwVtkExport *export, gboolean counted);
void rw_vtk_list_clear (RwVtkList *list);

guint rw_vtk_export_count_data (const RwVtkExport *export, gboolean on_nodes);
RwVtkArray *rw_vtk_export_data (const RwVtkExport *export, gboolean on_nodes, guint rank);

/* As text in rows, or binary in @encoding. */
void rw_vtk_array_print (const RwVtkArray *array, RwOutput *output, RwEncoding encoding);

gboolean rw_vtk_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_vtk_write (RwWriting *writing, GError **error);
gboolean rw_vtu_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_vtu_write (RwWriting *writing, GError **error);

/* By RwScalar. */
extern const char *const rw_vtk_scalar_names[RW_FLOAT64 + 1];
extern const char *const rw_vtu_scalar_names[RW_FLOAT64 + 1];

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwVtkArray, rw_vtk_array_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwVtkExport, rw_vtk_export_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwVtkList, rw_vtk_list_clear)
