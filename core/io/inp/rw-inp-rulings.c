/* A deck has no card for the edges of a solid, and a node set would not say which are meant. So
 * edges that are ruled sharp or smooth are comments, which solvers pass over:
 *
 *   **REWORK EDGE SHARP_EDGES, end, end[, middle] */

#include "core/groups/rw-rulings.h"
#include "core/io/inp/rw-inp-reader.h"
#include "core/io/inp/rw-inp-writer.h"

static RwRuling
take_ruling (RwSpan *rest)
{
  RwSpan name = rw_span_take_field (rest, ',');
  for (RwRuling ruling = RW_RULED_SHARP; ruling <= RW_RULED_SMOOTH; ruling++)
    if (rw_span_is (name, rw_ruling_name (ruling)))
      return ruling;
  return RW_RULED_NOT;
}

/* Whether an element has these ends and this middle, or none, as an edge. */
static gboolean
is_edge (const RwMesh *mesh, const RwIndex nodes[3])
{
  if (nodes[0] == RW_NONE || nodes[1] == RW_NONE || nodes[0] == nodes[1])
    return FALSE;
  RW_FOREACH_AROUND (mesh, nodes[0], cell)
    if (rw_mesh_find_in_cell (mesh, cell, nodes[1]) >= 0)
      return rw_mesh_find_middle (mesh, nodes[0], nodes[1]) == nodes[2];
  return FALSE;
}

static gboolean
read_edge (RwInpReader *reader, RwSpan rest)
{
  RwModel *model = reader->model;
  RwRuling ruling = take_ruling (&rest);
  RwIndex nodes[3];
  for (int i = 0; i < 3; i++)
    {
      gint64 number;
      gboolean given = rw_span_to_integer (rw_span_take_field (&rest, ','), &number);
      nodes[i] = given ? rw_number_map_find (reader->nodes, number) : RW_NONE;
    }
  if (ruling == RW_RULED_NOT || !is_edge (model->mesh, nodes))
    return FALSE;
  int group = rw_ruling_group (model->groups, ruling);
  if (group == RW_NONE)
    group = rw_groups_add (model->groups, rw_ruling_name (ruling), RW_GROUP_SIDES, 1);
  rw_model_join (model, group,
                 rw_mesh_mark (model->mesh, reader->marks,
                               nodes[2] != RW_NONE ? RW_CELL_LINE3 : RW_CELL_LINE2, nodes));
  return TRUE;
}

void
rw_inp_read_rulings (RwInpReader *reader)
{
  const GPtrArray *notes = reader->deck->edge_notes;
  int n_stale = 0;
  if (notes->len > 0)
    rw_mesh_build_adjacency (reader->model->mesh);
  for (guint i = 0; i < notes->len; i++)
    n_stale += !read_edge (reader, rw_span (g_ptr_array_index (notes, i)));
  if (n_stale > 0)
    rw_model_drop (reader->model, "%d comments that mark edges name no edge of the mesh", n_stale);
}

gboolean
rw_inp_define_rulings (RwInpWriter *writer, int group)
{
  RwRuling ruling = rw_group_ruling (rw_groups_get (writer->model->groups, group));
  if (ruling == RW_RULED_NOT)
    return FALSE;
  RW_FOREACH_INDEX (rw_inp_members (writer, group), cell)
    {
      g_string_append_printf (writer->definitions, RW_INP_EDGE_NOTE "%s", rw_ruling_name (ruling));
      for (int i = 0; i < writer->mesh->cells[cell].n_nodes; i++)
        g_string_append_printf (
            writer->definitions, ", %u",
            writer->mesh->nodes[rw_mesh_cell_nodes (writer->mesh, cell)[i]].number);
      g_string_append_c (writer->definitions, '\n');
    }
  return TRUE;
}
