#include "core/io/medit/rw-medit.h"
#include "core/io/rw-listing.h"
#include "core/io/rw-printer.h"
#include "core/io/rw-reading.h"

/* Of binary files: doubles, 32-bit integers and 64-bit offsets. */
#define BINARY_VERSION 3

typedef struct
{
  RwWriting *writing;
  const RwMesh *mesh;
  RwListing *listing;
  RwPrinter printer;
  gint64 offset;   /* Of the next section of a binary file. */
  int *references; /* By label. */
  RwIndex *ranks;
  RwIndex n_nodes;
} Writer;

/* The visible groups of each label that is in use, as a label; 0 for the others. */
static RwLabel *
find_visible_labels (const Writer *writer, RwLabel n_labels)
{
  RwGroups *groups = writer->listing->groups;
  g_autofree gboolean *used = g_new0 (gboolean, n_labels);
  RW_FOREACH_NODE (writer->mesh, node)
    used[writer->mesh->nodes[node].label] = TRUE;
  RW_FOREACH_CELL (writer->mesh, cell)
    used[writer->listing->labels[cell]] |= writer->listing->numbers[cell] != 0;
  RwLabel *visible = g_new0 (RwLabel, n_labels);
  for (RwLabel label = 1; label < n_labels; label++)
    {
      int n;
      const int *members = rw_label_groups (groups, label, &n);
      for (int i = 0; used[label] && i < n; i++)
        if (!rw_groups_get (groups, members[i])->hidden)
          visible[label] = rw_label_with (groups, visible[label], members[i]);
    }
  return visible;
}

/* A group on its own keeps its number; each overlap gets a new one. */
static int
choose_reference (const RwGroups *groups, RwLabel label, GHashTable *taken, int *last)
{
  int n;
  const RwGroup *first = rw_groups_get (groups, rw_label_groups (groups, label, &n)[0]);
  gint64 key = 4 * (gint64) first->number + first->dimension;
  if (n == 1 && first->number != 0 && g_hash_table_add (taken, g_memdup2 (&key, sizeof key)))
    return first->number;
  return *last < G_MAXINT32 ? ++*last : *last;
}

static void
report_references (RwWriting *writing, const GPtrArray *lists)
{
  for (guint i = 0; i < lists->len; i++)
    {
      const RwGroup *group = rw_groups_get (writing->model->groups, (int) i);
      const GString *list = lists->pdata[i];
      g_autofree char *number = g_strdup_printf (" %d", group->number);
      g_autofree char *numbered = rw_dup_numbered_name (group->dimension, group->number);
      if (group->hidden || (g_str_equal (list->str, number) && g_str_equal (group->name, numbered)))
        continue;
      if (list->len == 0)
        rw_writing_lose (writing, "Group %s is left out: it has nothing that is written",
                         group->name);
      else
        rw_writing_lose (writing, "Group %s loses its name, and has the references%s", group->name,
                         list->str);
    }
}

static void
free_string (gpointer string)
{
  g_string_free (string, TRUE);
}

static int *
assign_references (const Writer *writer)
{
  const RwGroups *groups = writer->listing->groups;
  RwLabel n_labels = rw_groups_count_labels (groups);
  g_autofree RwLabel *visible = find_visible_labels (writer, n_labels);
  g_autofree int *chosen = g_new0 (int, rw_groups_count_labels (groups));
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autoptr (GPtrArray) lists = g_ptr_array_new_with_free_func (free_string);
  int last = 0;
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      last = MAX (last, rw_groups_get (groups, i)->number);
      g_ptr_array_add (lists, g_string_new (NULL));
    }

  int *references = g_new0 (int, n_labels);
  for (RwLabel label = 1; label < n_labels; label++)
    {
      int n, *reference = &chosen[visible[label]];
      const int *members = rw_label_groups (groups, visible[label], &n);
      if (n > 0 && *reference == 0)
        {
          *reference = choose_reference (groups, visible[label], taken, &last);
          for (int i = 0; i < n; i++)
            g_string_append_printf (lists->pdata[members[i]], " %d", *reference);
        }
      references[label] = *reference;
    }
  report_references (writer->writing, lists);
  return references;
}

/* @value is a count of items of @item_size bytes, or the dimension. */
static void
start_section (Writer *writer, int code, int value, gsize item_size)
{
  RwPrinter *printer = &writer->printer;
  const RwMeditKeyword *keyword = rw_medit_keywords;
  while (keyword->code != code)
    keyword++;
  writer->offset += (gint64) (16 + value * item_size);
  if (printer->encoding == RW_TEXT)
    rw_output_printf (printer->output, "%s\n", keyword->name);
  else
    {
      rw_print_integer (printer, RW_INT32, code);
      rw_print_integer (printer, RW_INT64, code == RW_MEDIT_END ? 0 : writer->offset);
    }
  if (code == RW_MEDIT_END)
    return;
  rw_print_integer (printer, RW_INT32, value);
  rw_print_end_row (printer);
}

static void
write_vertices (Writer *writer)
{
  start_section (writer, RW_MEDIT_VERTICES, writer->n_nodes, 3 * sizeof (double) + sizeof (gint32));
  RW_FOREACH_NODE (writer->mesh, node)
    {
      rw_print_point (&writer->printer, RW_FLOAT64, writer->mesh->xyz[node]);
      rw_print_integer (&writer->printer, RW_INT32,
                        writer->references[writer->mesh->nodes[node].label]);
      rw_print_end_row (&writer->printer);
    }
}

static void
write_cells (Writer *writer, const RwMeditKeyword *keyword, const GArray *cells)
{
  int n_nodes = rw_cell_shapes[keyword->kind].n_nodes;
  start_section (writer, keyword->code, (int) cells->len, (n_nodes + 1) * sizeof (gint32));
  for (guint i = 0; i < cells->len; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i);
      for (int k = 0; k < n_nodes; k++)
        rw_print_integer (&writer->printer, RW_INT32,
                          writer->ranks[rw_mesh_cell_nodes (writer->mesh, cell)[k]] + 1);
      rw_print_integer (&writer->printer, RW_INT32,
                        writer->references[writer->listing->labels[cell]]);
      rw_print_end_row (&writer->printer);
    }
}

static void
write_all_cells (Writer *writer)
{
  GArray *by_kind[RW_N_CELL_KINDS];
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    by_kind[kind] = rw_indices_new ();
  RW_FOREACH_CELL (writer->mesh, cell)
    if (writer->listing->numbers[cell] != 0)
      g_array_append_val (
          by_kind[rw_writing_kind (writer->writing, writer->mesh->cells[cell].kind)], cell);
  for (const RwMeditKeyword *keyword = rw_medit_keywords; keyword->name != NULL; keyword++)
    if (keyword->kind != RW_CELL_LEFT_OUT && by_kind[keyword->kind]->len > 0)
      write_cells (writer, keyword, by_kind[keyword->kind]);
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    g_array_unref (by_kind[kind]);
}

/* Other programs tell the two forms apart by the extension alone. */
static gboolean
wants_binary (const char *path)
{
  g_autofree char *name = g_ascii_strdown (path, -1);
  return g_str_has_suffix (name, ".meshb") || g_str_has_suffix (name, ".meshb.gz");
}

gboolean
rw_medit_write (RwWriting *writing, G_GNUC_UNUSED GError **error)
{
  g_autoptr (RwListing) listing = rw_listing_new (writing);
  Writer writer = { writing,
                    writing->model->mesh,
                    listing,
                    { writing->output, wants_binary (writing->path) ? RW_LITTLE_ENDIAN : RW_TEXT,
                      FALSE },
                    .offset = 2 * sizeof (gint32) };
  g_autofree RwIndex *ranks = rw_mesh_dup_node_ranks (writer.mesh, &writer.n_nodes);
  g_autofree int *references = assign_references (&writer);
  writer.ranks = ranks;
  writer.references = references;

  if (writer.printer.encoding == RW_TEXT)
    rw_output_text (writing->output, "MeshVersionFormatted 2\n");
  else
    {
      rw_print_integer (&writer.printer, RW_INT32, 1);
      rw_print_integer (&writer.printer, RW_INT32, BINARY_VERSION);
    }
  start_section (&writer, RW_MEDIT_DIMENSION, 3, 0);
  write_vertices (&writer);
  write_all_cells (&writer);
  start_section (&writer, RW_MEDIT_END, 0, 0);
  return TRUE;
}
