#include "core/io/msh/rw-msh-layout.h"
#include "core/io/rw-colour-notes.h"
#include "core/io/rw-printer.h"

/* Version 4.1 gives counts and numbers as size_t, and version 2.2 as int. */
#define SIZE RW_UINT64
#define INT RW_INT32

#define BATCH_WORDS 4096

typedef struct
{
  RwPrinter printer;
  RwOutput *output;
  const RwMesh *mesh;
  const RwMshLayout *layout;
} Writer;

typedef struct
{
  gint64 count;
  RwNumber lowest, highest;
} Totals;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMshSource, rw_msh_source_free)

static void
count_number (Totals *totals, RwNumber number)
{
  totals->lowest = totals->count++ == 0 ? number : MIN (totals->lowest, number);
  totals->highest = MAX (totals->highest, number);
}

static void
end_section (Writer *writer, const char *name)
{
  rw_print_end_data (&writer->printer);
  rw_output_printf (writer->output, "$End%s\n", name);
}

static void
write_format (Writer *writer, const char *version)
{
  gboolean binary = writer->printer.encoding != RW_TEXT;
  rw_output_printf (writer->output, "$MeshFormat\n%s %d 8\n", version, binary);
  if (binary)
    rw_print_integer (&writer->printer, INT, 1);
  end_section (writer, "MeshFormat");
}

static void
write_physical_names (Writer *writer)
{
  const GArray *physicals = writer->layout->physicals;
  g_autoptr (GString) lines = g_string_new (NULL);
  int count = 0;
  for (guint i = 0; i < physicals->len; i++)
    {
      const RwMshPhysical *physical = &g_array_index (physicals, RwMshPhysical, i);
      if (physical->name == NULL)
        continue;
      g_string_append_printf (lines, "%d %d \"%s\"\n", physical->dimension, physical->tag,
                              physical->name);
      count++;
    }
  if (count > 0)
    rw_output_printf (writer->output, "$PhysicalNames\n%d\n%s$EndPhysicalNames\n", count,
                      lines->str);
}

static void
write_entity (RwPrinter *printer, const RwMshEntity *entity)
{
  rw_print_integer (printer, INT, entity->tag);
  rw_print_point (printer, RW_FLOAT64, entity->box.low);
  if (entity->dimension > 0)
    rw_print_point (printer, RW_FLOAT64, entity->box.high);
  rw_print_integer (printer, SIZE, entity->physicals->len);
  for (guint i = 0; i < entity->physicals->len; i++)
    rw_print_integer (printer, INT, g_array_index (entity->physicals, int, i));
  if (entity->dimension > 0)
    rw_print_integer (printer, SIZE, 0); /* Bounding entities. */
  rw_print_end_row (printer);
}

static void
write_entities (Writer *writer)
{
  const GPtrArray *entities = writer->layout->entities;
  int counts[4] = { 0 };
  for (guint i = 0; i < entities->len; i++)
    counts[((RwMshEntity *) entities->pdata[i])->dimension]++;
  rw_output_text (writer->output, "$Entities\n");
  for (int dimension = 0; dimension < 4; dimension++)
    rw_print_integer (&writer->printer, SIZE, counts[dimension]);
  rw_print_end_row (&writer->printer);
  for (guint i = 0; i < entities->len; i++)
    write_entity (&writer->printer, entities->pdata[i]);
  end_section (writer, "Entities");
}

static void
write_totals (RwPrinter *printer, guint n_blocks, Totals totals)
{
  rw_print_integer (printer, SIZE, n_blocks);
  rw_print_integer (printer, SIZE, totals.count);
  rw_print_integer (printer, SIZE, totals.lowest);
  rw_print_integer (printer, SIZE, totals.highest);
  rw_print_end_row (printer);
}

static void
write_block_head (RwPrinter *printer, const RwMshEntity *entity, int code, gint64 count)
{
  rw_print_integer (printer, INT, entity->dimension);
  rw_print_integer (printer, INT, entity->tag);
  rw_print_integer (printer, INT, code);
  rw_print_integer (printer, SIZE, count);
  rw_print_end_row (printer);
}

static Totals
count_nodes (const RwMesh *mesh)
{
  Totals totals = { 0 };
  RW_FOREACH_NODE (mesh, node)
    count_number (&totals, mesh->nodes[node].number);
  return totals;
}

/* All in one entity, which keeps their order. */
static void
write_node_block (Writer *writer)
{
  RwPrinter *printer = &writer->printer;
  const RwMesh *mesh = writer->mesh;
  const GPtrArray *entities = writer->layout->entities;
  Totals totals = count_nodes (mesh);
  rw_output_text (writer->output, "$Nodes\n");
  write_totals (printer, 1, totals);
  write_block_head (printer, entities->pdata[entities->len - 1], 0, totals.count);
  RW_FOREACH_NODE (mesh, node)
    {
      rw_print_integer (printer, SIZE, mesh->nodes[node].number);
      rw_print_end_row (printer);
    }
  RW_FOREACH_NODE (mesh, node)
    {
      rw_print_point (printer, RW_FLOAT64, mesh->xyz[node]);
      rw_print_end_row (printer);
    }
  end_section (writer, "Nodes");
}

static void
write_node_list (Writer *writer)
{
  const RwMesh *mesh = writer->mesh;
  rw_output_printf (writer->output, "$Nodes\n%" G_GINT64_FORMAT "\n", count_nodes (mesh).count);
  RW_FOREACH_NODE (mesh, node)
    {
      rw_print_integer (&writer->printer, INT, mesh->nodes[node].number);
      rw_print_point (&writer->printer, RW_FLOAT64, mesh->xyz[node]);
      rw_print_end_row (&writer->printer);
    }
  end_section (writer, "Nodes");
}

static void
write_element_nodes (Writer *writer, const RwMshBlock *block, guint rank, RwScalar type)
{
  const RwIndex *item = &g_array_index (block->items, RwIndex, rank);
  const RwIndex *nodes = block->of_nodes ? item : rw_mesh_cell_nodes (writer->mesh, *item);
  RwNumber numbers[RW_MAX_CELL_NODES] = { 0 };
  for (int i = 0; i < block->type->n_nodes; i++)
    numbers[block->type->order[i]] = writer->mesh->nodes[nodes[i]].number;
  for (int i = 0; i < block->type->n_nodes; i++)
    rw_print_integer (&writer->printer, type, numbers[i]);
  rw_print_end_row (&writer->printer);
}

static void
write_text_rows (Writer *writer, const RwMshBlock *block)
{
  for (guint rank = 0; rank < block->items->len; rank++)
    {
      rw_print_integer (&writer->printer, SIZE, rw_msh_block_number (writer->layout, block, rank));
      write_element_nodes (writer, block, rank, SIZE);
    }
}

/* Most of a large file, so they go out many at a time. */
static void
write_binary_rows (Writer *writer, const RwMshBlock *block)
{
  const RwMesh *mesh = writer->mesh;
  const int n_nodes = block->type->n_nodes;
  guint64 words[BATCH_WORDS + RW_MAX_CELL_NODES];
  gsize used = 0;
  for (guint rank = 0; rank < block->items->len; rank++)
    {
      const RwIndex *item = &g_array_index (block->items, RwIndex, rank);
      const RwIndex *nodes = block->of_nodes ? item : rw_mesh_cell_nodes (mesh, *item);
      words[used++] = rw_msh_block_number (writer->layout, block, rank);
      for (int i = 0; i < n_nodes; i++)
        words[used + block->type->order[i]] = mesh->nodes[nodes[i]].number;
      used += n_nodes;
      if (used >= BATCH_WORDS || rank + 1 == block->items->len)
        {
          rw_output_bytes (writer->output, words, used * sizeof *words);
          used = 0;
        }
    }
}

static void
write_element_blocks (Writer *writer)
{
  const GPtrArray *blocks = writer->layout->blocks;
  Totals totals = { 0 };
  for (guint i = 0; i < blocks->len; i++)
    for (guint rank = 0; rank < ((RwMshBlock *) blocks->pdata[i])->items->len; rank++)
      count_number (&totals, rw_msh_block_number (writer->layout, blocks->pdata[i], rank));
  rw_output_text (writer->output, "$Elements\n");
  write_totals (&writer->printer, blocks->len, totals);
  for (guint i = 0; i < blocks->len; i++)
    {
      const RwMshBlock *block = blocks->pdata[i];
      write_block_head (&writer->printer, block->entity, block->type->code, block->items->len);
      (writer->printer.encoding == RW_TEXT ? write_text_rows : write_binary_rows) (writer, block);
    }
  end_section (writer, "Elements");
}

/* Version 2.2 lists an element once for each of its groups. */
static guint
count_listings (const RwMshBlock *block)
{
  return MAX (block->entity->physicals->len, 1);
}

static gint64
count_listed_elements (const RwMshLayout *layout)
{
  gint64 count = 0;
  for (guint i = 0; i < layout->blocks->len; i++)
    {
      const RwMshBlock *block = layout->blocks->pdata[i];
      count += (gint64) block->items->len * count_listings (block);
    }
  return count;
}

static void
write_listed_block (Writer *writer, const RwMshBlock *block, RwNumber *highest)
{
  RwPrinter *printer = &writer->printer;
  const GArray *physicals = block->entity->physicals;
  const int n_tags = 2;
  if (printer->encoding != RW_TEXT)
    {
      rw_print_integer (printer, INT, block->type->code);
      rw_print_integer (printer, INT, (gint64) block->items->len * count_listings (block));
      rw_print_integer (printer, INT, n_tags);
    }
  for (guint rank = 0; rank < block->items->len; rank++)
    for (guint copy = 0; copy < count_listings (block); copy++)
      {
        rw_print_integer (printer, INT,
                          copy == 0 ? rw_msh_block_number (writer->layout, block, rank)
                                    : ++*highest);
        if (printer->encoding == RW_TEXT)
          {
            rw_print_integer (printer, INT, block->type->code);
            rw_print_integer (printer, INT, n_tags);
          }
        rw_print_integer (printer, INT,
                          physicals->len > 0 ? g_array_index (physicals, int, copy) : 0);
        rw_print_integer (printer, INT, block->entity->tag);
        write_element_nodes (writer, block, rank, INT);
      }
}

static void
write_element_list (Writer *writer)
{
  const RwMshLayout *layout = writer->layout;
  rw_output_printf (writer->output, "$Elements\n%" G_GINT64_FORMAT "\n",
                    count_listed_elements (layout));
  RwNumber highest = layout->listing->highest;
  for (guint i = 0; i < layout->blocks->len; i++)
    write_listed_block (writer, layout->blocks->pdata[i], &highest);
  end_section (writer, "Elements");
}

/* The nodes or cells that have a value, in the order of the file. */
static GArray *
list_valued_items (const RwMshLayout *layout, const RwField *field)
{
  GArray *items = rw_indices_new ();
  RW_FOREACH_NODE (layout->mesh, node)
    if (field->on_nodes && rw_field_has_value (field, node))
      g_array_append_val (items, node);
  for (guint i = 0; !field->on_nodes && i < layout->blocks->len; i++)
    {
      const RwMshBlock *block = layout->blocks->pdata[i];
      for (guint rank = 0; !block->of_nodes && rank < block->items->len; rank++)
        if (rw_field_has_value (field, g_array_index (block->items, RwIndex, rank)))
          g_array_append_val (items, g_array_index (block->items, RwIndex, rank));
    }
  return items;
}

static void
write_field (Writer *writer, const RwField *field)
{
  const RwMshLayout *layout = writer->layout;
  const RwMshView *known = g_hash_table_lookup (layout->source->views, field->name);
  RwMshView view = known != NULL ? *known : (RwMshView){ .name = field->name };
  g_autofree char *name = g_strdelimit (g_strdup (view.name), "\"\r\n", '_');
  g_autoptr (GArray) items = list_valued_items (layout, field);
  const char *section = field->on_nodes ? "NodeData" : "ElementData";
  rw_output_printf (writer->output, "$%s\n1\n\"%s\"\n1\n", section, name);
  rw_output_double (writer->output, view.time);
  rw_output_printf (writer->output, "\n3\n%d\n%d\n%u\n", view.step, field->n_components,
                    items->len);
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = g_array_index (items, RwIndex, i);
      rw_print_integer (&writer->printer, INT,
                        field->on_nodes ? writer->mesh->nodes[item].number
                                        : layout->listing->numbers[item]);
      for (int k = 0; k < field->n_components; k++)
        rw_print_real (&writer->printer, RW_FLOAT64, rw_field_values (field, item)[k]);
      rw_print_end_row (&writer->printer);
    }
  end_section (writer, section);
}

static void
write_colours (RwWriting *writing, const RwMshLayout *layout)
{
  g_autoptr (GPtrArray) coloured = rw_groups_list_coloured (writing->model->groups);
  if (coloured->len == 0)
    return;
  rw_output_text (writing->output, "$ReworkColours\n");
  rw_colour_notes_write (writing, "", layout->group_names);
  rw_output_text (writing->output, "$EndReworkColours\n");
}

static gboolean
fits_version_2 (const RwMshLayout *layout)
{
  return layout->mesh->highest_node <= G_MAXINT32
         && layout->listing->highest + count_listed_elements (layout) <= G_MAXINT32;
}

gboolean
rw_msh_write (RwWriting *writing, G_GNUC_UNUSED GError **error)
{
  const RwModel *model = writing->model;
  g_autoptr (RwMshSource) blank = rw_msh_source_new ();
  const RwMshSource *source =
      writing->same_format && model->source.data ? model->source.data : blank;
  g_autoptr (RwMshLayout) layout = rw_msh_layout_new (writing, source);
  Writer writer = { { writing->output, writing->binary ? RW_LITTLE_ENDIAN : RW_TEXT, FALSE },
                    writing->output,
                    model->mesh,
                    layout };

  gboolean old = source->version == RW_MSH_2_2 && fits_version_2 (layout);
  write_format (&writer, old ? "2.2" : "4.1");
  write_physical_names (&writer);
  if (old)
    {
      write_node_list (&writer);
      write_element_list (&writer);
    }
  else
    {
      write_entities (&writer);
      write_node_block (&writer);
      write_element_blocks (&writer);
    }
  write_colours (writing, layout);
  rw_output_bytes (writing->output, source->sections->str, source->sections->len);
  for (guint i = 0; i < model->fields->len; i++)
    write_field (&writer, model->fields->pdata[i]);
  return TRUE;
}
