/* Saves a deck in ways that keep none of its loads, sets and surfaces verbatim, and prints what is
 * lost. The solver's results then judge the writer.
 *
 *   reissue-deck turned IN OUT    tetrahedra, bricks and triangles are replaced by turned copies
 *   reissue-deck foreign IN OUT   the model is passed off as that of another format
 *   reissue-deck trimmed IN OUT   all beyond x = 1 is removed, and no load is carried */

#include "core/io/rw-io.h"
#include "tests/support/rw-test-edits.h"

/* A rotation of the cell's corners, which gives its faces other numbers. */
static const guint8 *
turned_corners (RwCellKind kind)
{
  static const guint8 simplex[] = { 1, 2, 0, 3 }, brick[] = { 1, 2, 3, 0, 5, 6, 7, 4 };
  RwCellKind linear = rw_cell_shapes[kind].linear;
  if (linear == RW_CELL_TET4 || linear == RW_CELL_TRI3)
    return simplex;
  return kind == RW_CELL_HEX8 || kind == RW_CELL_HEX20 ? brick : NULL;
}

static RwIndex
replace_by_turned (RwEdit *edit, const RwMesh *mesh, RwIndex cell)
{
  RwCellKind kind = mesh->cells[cell].kind;
  const RwCellShape *shape = &rw_cell_shapes[kind];
  const guint8 *corners = turned_corners (kind);
  if (corners == NULL || rw_mesh_is_mark (mesh, cell))
    return cell;
  RwIndex nodes[RW_MAX_CELL_NODES];
  for (int i = 0; i < shape->n_nodes; i++)
    {
      const guint8 *edge = i < shape->n_corners ? NULL : shape->edges[i - shape->n_corners];
      int local =
          edge == NULL ? corners[i] : rw_cell_middle (kind, corners[edge[0]], corners[edge[1]]);
      nodes[i] = rw_mesh_cell_nodes (mesh, cell)[local];
    }
  g_array_append_val (edit->removed_cells, cell);
  return rw_edit_add_cell (edit, mesh->cells[cell], nodes);
}

static void
turn_cells (RwModel *model)
{
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  g_autofree RwIndex *copies = g_new (RwIndex, model->mesh->n_cells + 1);
  RW_FOREACH_CELL (model->mesh, cell)
    copies[cell] = replace_by_turned (edit, model->mesh, cell);
  rw_edit_seal (edit, model);
  rw_model_apply (model, edit);

  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      RwCondition *condition = rw_analysis_condition (model->analysis, i);
      condition->changed = TRUE;
      for (guint k = 0;
           condition->entries && !condition->entries_on_nodes && k < condition->entries->len; k++)
        {
          RwEntry *entry = &g_array_index (condition->entries, RwEntry, k);
          entry->item = copies[entry->item];
        }
    }
}

static void
trim (RwModel *model)
{
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_test_remove_beyond (edit, model->mesh, 1);
  rw_edit_seal (edit, model);
  rw_model_apply (model, edit);
}

int
main (int argc, char **argv)
{
  g_assert_cmpint (argc, ==, 4);
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = rw_model_open (argv[2], NULL, NULL, &error);
  g_assert_no_error (error);
  if (g_str_equal (argv[1], "turned"))
    turn_cells (model);
  else if (g_str_equal (argv[1], "trimmed"))
    trim (model);
  else
    model->source.format = NULL;

  g_autoptr (GPtrArray) lost = g_ptr_array_new_with_free_func (g_free);
  rw_model_save (model, argv[3], NULL, lost, NULL, &error);
  g_assert_no_error (error);
  for (guint i = 0; i < lost->len; i++)
    g_print ("%s\n", (const char *) g_ptr_array_index (lost, i));
  return 0;
}
