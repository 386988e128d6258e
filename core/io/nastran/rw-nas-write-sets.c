#include "core/io/nastran/rw-nas-writer.h"

#define CONTROL_LINE_LENGTH 48

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const RwNumber *) a > *(const RwNumber *) b)
         - (*(const RwNumber *) a < *(const RwNumber *) b);
}

/* Those of a group's nodes or elements, ascending. */
static GArray *
list_numbers (const RwNasWriter *writer, int group)
{
  const GArray *members = writer->members->pdata[group];
  gboolean of_nodes = rw_groups_get (writer->model->groups, group)->kind == RW_GROUP_NODES;
  GArray *numbers = g_array_new (FALSE, FALSE, sizeof (RwNumber));
  for (guint i = 0; i < members->len; i++)
    {
      RwIndex item = g_array_index (members, RwIndex, i);
      if (of_nodes || writer->is_element[item])
        g_array_append_vals (
            numbers,
            of_nodes ? &writer->mesh->nodes[item].number : &writer->mesh->cells[item].number, 1);
    }
  g_array_sort (numbers, compare_numbers);
  return numbers;
}

static void
write_control_set (RwNasWriter *writer, int id, const GArray *numbers)
{
  g_autoptr (GString) line = g_string_new (NULL);
  g_string_printf (line, "SET %d = ", id);
  const RwNumber *number = (const RwNumber *) numbers->data;
  for (guint first = 0, last; first < numbers->len; first = last + 1)
    {
      for (last = first; last + 1 < numbers->len && number[last + 1] == number[last] + 1;)
        last++;
      g_string_append_printf (line, "%u", number[first]);
      if (last > first)
        g_string_append_printf (line, " THRU %u", number[last]);
      if (last + 1 < numbers->len)
        g_string_append_c (line, ',');
      if (last + 1 == numbers->len || line->len > CONTROL_LINE_LENGTH)
        {
          rw_output_printf (writer->writing->output, "%s\n", line->str);
          g_string_assign (line, "  ");
        }
    }
}

static void
write_bulk_set (RwNasWriter *writer, const char *name, gint64 id, int group, const GArray *numbers)
{
  RwNasPrinter *printer = &writer->printer;
  rw_nas_begin (printer, name, id);
  if (g_str_equal (name, "SET3") || g_str_equal (name, "SET"))
    rw_nas_put_text (printer, rw_groups_get (writer->model->groups, group)->kind == RW_GROUP_NODES
                                  ? "GRID"
                                  : "ELEM");
  if (g_str_equal (name, "SET"))
    {
      rw_nas_put_text (printer, "LIST");
      rw_nas_skip_to (printer, 9);
    }
  for (guint i = 0; i < numbers->len; i++)
    rw_nas_put_integer (printer, g_array_index (numbers, RwNumber, i));
  rw_nas_end (printer);
}

static void
write_solid_surface (RwNasWriter *writer, int id, const GArray *faces)
{
  rw_nas_begin (&writer->printer, "BSURFS", id);
  rw_nas_skip_to (&writer->printer, 5);
  for (guint i = 0; i < faces->len; i++)
    {
      RwIndex face = g_array_index (faces, RwIndex, i),
              owner = rw_mesh_find_owner (writer->mesh, face).cell;
      if (owner == RW_NONE)
        continue;
      rw_nas_put_integer (&writer->printer, writer->mesh->cells[owner].number);
      for (int corner = 0; corner < 3; corner++)
        rw_nas_put_node (writer, rw_mesh_cell_nodes (writer->mesh, face)[corner]);
    }
  rw_nas_end (&writer->printer);
}

void
rw_nas_rewrite_set (RwNasWriter *writer, int card)
{
  int index = rw_nas_card (writer->deck, card)->item;
  const RwGroup *group = rw_groups_get (writer->model->groups, index);
  const GArray *members = writer->members->pdata[index];
  g_autoptr (GArray) numbers = list_numbers (writer, index);
  RwSpan text = rw_nas_card_text (writer->deck, card),
         title = rw_nas_name_of (rw_span_take_line (&text));
  g_autofree char *name = g_ascii_strup (title.start, (gssize) rw_span_length (title));
  if (members->len == 0)
    rw_writing_lose (writer->writing,
                     "Set %s is empty and is left out; cards that use it must go too", group->name);
  else if (group->kind == RW_GROUP_SIDES)
    write_solid_surface (writer, group->number, members);
  else if (card < writer->deck->n_control_cards)
    write_control_set (writer, group->number, numbers);
  else
    write_bulk_set (writer, name, group->number, index, numbers);
}

/* Returns how many faces and edges the group has. */
static int
write_sides (RwNasWriter *writer, int group)
{
  const GArray *members = writer->members->pdata[group];
  RwOutput *output = writer->writing->output;
  int n = 0;
  for (guint i = 0; i < members->len; i++)
    {
      RwIndex cell = g_array_index (members, RwIndex, i);
      const RwCellShape *shape = rw_mesh_cell_shape (writer->mesh, cell);
      if (writer->is_element[cell] || shape->dimension == 0)
        continue;
      if (n++ == 0)
        rw_nas_write_name (writer, "SIDES", rw_groups_get (writer->model->groups, group)->name);
      rw_output_printf (output, RW_NAS_NOTE "%s", shape->name);
      for (int j = 0; j < shape->n_nodes; j++)
        {
          rw_output_char (output, ' ');
          rw_output_integer (
              output, writer->mesh->nodes[rw_mesh_cell_nodes (writer->mesh, cell)[j]].number);
        }
      rw_output_char (output, '\n');
    }
  return n;
}

void
rw_nas_write_new_sets (RwNasWriter *writer)
{
  g_autoptr (GPtrArray) empty = g_ptr_array_new (), commented = g_ptr_array_new ();
  for (guint i = 0; i < writer->members->len; i++)
    {
      const RwGroup *group = rw_groups_get (writer->model->groups, (int) i);
      const RwNasTraits *traits = i < writer->deck->traits->len
                                      ? &g_array_index (writer->deck->traits, RwNasTraits, i)
                                      : NULL;
      if (group->hidden || (traits != NULL && (traits->is_set || traits->property != 0)))
        continue;
      g_autoptr (GArray) numbers = list_numbers (writer, (int) i);
      if (numbers->len > 0)
        {
          rw_nas_write_name (writer, "NAME", group->name);
          write_bulk_set (writer, "SET3", ++writer->highest_id, (int) i, numbers);
        }
      if (group->kind != RW_GROUP_NODES && write_sides (writer, (int) i) > 0)
        g_ptr_array_add (commented, group->name);
      else if (numbers->len == 0)
        g_ptr_array_add (empty, group->name);
    }
  rw_writing_lose_named (
      writer->writing, "Groups of faces and edges are comments that only Rework reads", commented);
  rw_writing_lose_named (writer->writing, "Groups without nodes or elements are left out", empty);
}
