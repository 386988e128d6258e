#include "core/model/rw-edit.h"

RwEdit *
rw_edit_new (const RwModel *model)
{
  RwEdit *edit = g_new0 (RwEdit, 1);
  edit->first_node = model->mesh->n_nodes;
  edit->first_cell = model->mesh->n_cells;
  edit->added = rw_mesh_new ();
  edit->added->highest_node = edit->before.highest_node = model->mesh->highest_node;
  edit->added->highest_cell = edit->before.highest_cell = model->mesh->highest_cell;
  edit->removed_nodes = rw_indices_new ();
  edit->removed_cells = rw_indices_new ();
  edit->moves = g_array_new (FALSE, FALSE, sizeof (RwMove));
  edit->node_relabels = g_array_new (FALSE, FALSE, sizeof (RwRelabel));
  edit->cell_relabels = g_array_new (FALSE, FALSE, sizeof (RwRelabel));
  edit->new_groups = g_array_new (FALSE, FALSE, sizeof (RwNewGroup));
  edit->groups = rw_groups_copy (model->groups);
  edit->analysis = rw_analysis_ref (model->analysis);
  edit->subdomains = g_ptr_array_ref (model->subdomains);
  edit->field_values = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  edit->new_fields = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_field_free);
  edit->warnings = g_ptr_array_new_with_free_func (g_free);
  edit->before.groups = rw_groups_ref (model->groups);
  edit->before.analysis = rw_analysis_ref (model->analysis);
  edit->before.subdomains = g_ptr_array_ref (model->subdomains);
  edit->before.extents = g_array_ref (model->extents);
  return edit;
}

void
rw_edit_free (RwEdit *edit)
{
  if (edit == NULL)
    return;
  if (edit->review != NULL)
    edit->free_review (edit->review);
  rw_mesh_free (edit->added);
  g_array_unref (edit->removed_nodes);
  g_array_unref (edit->removed_cells);
  g_array_unref (edit->moves);
  g_array_unref (edit->node_relabels);
  g_array_unref (edit->cell_relabels);
  g_array_unref (edit->new_groups);
  rw_groups_unref (edit->groups);
  rw_analysis_unref (edit->analysis);
  g_ptr_array_unref (edit->subdomains);
  g_datalist_clear (&edit->findings);
  g_ptr_array_unref (edit->field_values);
  g_ptr_array_unref (edit->new_fields);
  g_ptr_array_unref (edit->warnings);
  g_clear_pointer (&edit->extents, g_array_unref);
  rw_groups_unref (edit->before.groups);
  rw_analysis_unref (edit->before.analysis);
  g_ptr_array_unref (edit->before.subdomains);
  g_array_unref (edit->before.extents);
  g_free (edit);
}

RwIndex
rw_edit_add_node (RwEdit *edit, RwVec3 xyz, RwLabel label)
{
  return edit->first_node
         + rw_mesh_add_node (edit->added, xyz, edit->added->highest_node + 1, label);
}

RwNumber
rw_edit_next_cell_number (const RwEdit *edit)
{
  return edit->added->highest_cell + 1;
}

RwIndex
rw_edit_add_cell (RwEdit *edit, RwCell cell, const RwIndex *nodes)
{
  return edit->first_cell + rw_mesh_add_cell (edit->added, cell, nodes);
}

int
rw_edit_add_group (RwEdit *edit, const char *name, RwGroupKind kind, int dimension, RwRole role)
{
  g_autofree char *free_name = rw_groups_dup_free_name (edit->groups, name);
  RwNewGroup made = { rw_groups_add (edit->groups, free_name, kind, dimension), role };
  g_array_append_val (edit->new_groups, made);
  return made.group;
}

void
rw_edit_remove_unused_nodes (RwEdit *edit, const RwMesh *mesh)
{
  g_autofree guint8 *cell_gone = g_new0 (guint8, mesh->n_cells + 1);
  g_autofree guint8 *node_settled = g_new0 (guint8, mesh->n_nodes + 1);
  for (guint i = 0; i < edit->removed_cells->len; i++)
    cell_gone[rw_index_at (edit->removed_cells, i)] = TRUE;
  for (guint i = 0; i < edit->removed_nodes->len; i++)
    node_settled[rw_index_at (edit->removed_nodes, i)] = TRUE;
  for (guint32 i = 0; i < edit->added->n_cell_nodes; i++)
    if (edit->added->cell_nodes[i] < edit->first_node)
      node_settled[edit->added->cell_nodes[i]] = TRUE;

  RW_FOREACH_INDEX (edit->removed_cells, removed)
    {
      for (int j = 0; j < mesh->cells[removed].n_nodes; j++)
        {
          RwIndex node = rw_mesh_cell_nodes (mesh, removed)[j];
          if (node_settled[node])
            continue;
          node_settled[node] = TRUE;
          gboolean used = FALSE;
          RW_FOREACH_AROUND (mesh, node, cell)
            used |= !cell_gone[cell];
          if (!used)
            g_array_append_val (edit->removed_nodes, node);
        }
    }
}

/* The old cells that stay but get another shape or label, and how they will be. */
typedef struct
{
  GArray *cells;
  GHashTable *moves;    /* Node to RwMove. */
  GHashTable *relabels; /* Cell to RwRelabel. */
} Altered;

static void
altered_clear (Altered *altered)
{
  g_array_unref (altered->cells);
  g_hash_table_unref (altered->moves);
  g_hash_table_unref (altered->relabels);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Altered, altered_clear)

static Altered
find_altered (const RwEdit *edit, const RwMesh *mesh)
{
  Altered altered = { rw_indices_new (), g_hash_table_new (NULL, NULL),
                      g_hash_table_new (NULL, NULL) };
  if (edit->moves->len == 0 && edit->cell_relabels->len == 0)
    return altered;

  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < edit->removed_cells->len; i++)
    g_hash_table_add (seen, GINT_TO_POINTER (rw_index_at (edit->removed_cells, i)));
  for (guint i = 0; i < edit->cell_relabels->len; i++)
    {
      RwRelabel *relabel = &g_array_index (edit->cell_relabels, RwRelabel, i);
      g_hash_table_insert (altered.relabels, GINT_TO_POINTER (relabel->item), relabel);
      if (g_hash_table_add (seen, GINT_TO_POINTER (relabel->item)))
        g_array_append_val (altered.cells, relabel->item);
    }
  for (guint i = 0; i < edit->moves->len; i++)
    {
      RwMove *move = &g_array_index (edit->moves, RwMove, i);
      g_hash_table_insert (altered.moves, GINT_TO_POINTER (move->node), move);
      RW_FOREACH_AROUND (mesh, move->node, cell)
        if (g_hash_table_add (seen, GINT_TO_POINTER (cell)))
          g_array_append_val (altered.cells, cell);
    }
  return altered;
}

static void
visit_cell (const RwEdit *edit, const RwMesh *mesh, const Altered *altered, const RwCell *cell,
            const RwIndex *nodes, RwEditVisitor visit, gpointer user_data)
{
  RwVec3 points[G_MAXUINT8];
  for (int i = 0; i < cell->n_nodes; i++)
    {
      const RwMove *move = edit->moves->len > 0
                               ? g_hash_table_lookup (altered->moves, GINT_TO_POINTER (nodes[i]))
                               : NULL;
      points[i] = move != NULL ? move->after : rw_edit_node_xyz (edit, mesh, nodes[i]);
    }
  visit (cell, points, user_data);
}

void
rw_edit_visit_result (const RwEdit *edit, const RwMesh *mesh, RwEditVisitor visit,
                      gpointer user_data)
{
  g_auto (Altered) altered = find_altered (edit, mesh);
  RW_FOREACH_INDEX (altered.cells, index)
    {
      const RwRelabel *relabel = g_hash_table_lookup (altered.relabels, GINT_TO_POINTER (index));
      RwCell cell = mesh->cells[index];
      cell.label = relabel != NULL ? relabel->after : cell.label;
      visit_cell (edit, mesh, &altered, &cell, rw_mesh_cell_nodes (mesh, index), visit, user_data);
    }
  RW_FOREACH_CELL (edit->added, cell)
    visit_cell (edit, mesh, &altered, &edit->added->cells[cell],
                rw_mesh_cell_nodes (edit->added, cell), visit, user_data);
}

void
rw_edit_visit_shaped (const RwEdit *edit, const RwMesh *mesh, RwEditVisitor visit,
                      gpointer user_data)
{
  g_autoptr (GArray) no_relabels = g_array_new (FALSE, FALSE, sizeof (RwRelabel));
  RwEdit shaping = *edit;
  shaping.cell_relabels = no_relabels;
  rw_edit_visit_result (&shaping, mesh, visit, user_data);
}

static void
count_in (const RwCell *cell, const RwVec3 *points, gpointer extents)
{
  rw_extent_count_cell ((RwExtent *) extents + cell->label, cell->kind, points, 1);
}

static void
count_out (RwExtent *extents, const RwMesh *mesh, const GArray *cells)
{
  RW_FOREACH_INDEX (cells, cell)
    {
      RwVec3 points[G_MAXUINT8];
      rw_mesh_cell_points (mesh, cell, points);
      rw_extent_count_cell (extents + mesh->cells[cell].label, mesh->cells[cell].kind, points, -1);
    }
}

void
rw_edit_seal (RwEdit *edit, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_clear_pointer (&edit->extents, g_array_unref);
  edit->extents =
      g_array_set_size (g_array_copy (model->extents), rw_groups_count_labels (edit->groups));
  RwExtent *extents = (RwExtent *) edit->extents->data;

  g_auto (Altered) altered = find_altered (edit, mesh);
  count_out (extents, mesh, edit->removed_cells);
  count_out (extents, mesh, altered.cells);
  rw_edit_visit_result (edit, mesh, count_in, extents);

  for (guint i = 0; i < edit->removed_nodes->len; i++)
    extents[mesh->nodes[rw_index_at (edit->removed_nodes, i)].label].n_nodes--;
  for (guint i = 0; i < edit->node_relabels->len; i++)
    {
      extents[g_array_index (edit->node_relabels, RwRelabel, i).before].n_nodes--;
      extents[g_array_index (edit->node_relabels, RwRelabel, i).after].n_nodes++;
    }
  RW_FOREACH_NODE (edit->added, node)
    extents[edit->added->nodes[node].label].n_nodes++;
}

/* Everything but the appending and dropping of new items, in either direction. */
static void
switch_state (RwModel *model, const RwEdit *edit, gboolean applied)
{
  RwMesh *mesh = model->mesh;
  g_autoptr (GArray) new_cells = rw_indices_new ();
  g_autoptr (GArray) moved = rw_indices_new ();
  for (RwIndex cell = edit->first_cell; cell < mesh->n_cells; cell++)
    {
      mesh->cells[cell].removed = !applied;
      g_array_append_val (new_cells, cell);
    }
  for (guint i = 0; i < edit->removed_cells->len; i++)
    mesh->cells[rw_index_at (edit->removed_cells, i)].removed = applied;
  for (guint i = 0; i < edit->removed_nodes->len; i++)
    mesh->nodes[rw_index_at (edit->removed_nodes, i)].removed = applied;
  for (guint i = 0; i < edit->moves->len; i++)
    {
      const RwMove *move = &g_array_index (edit->moves, RwMove, i);
      mesh->xyz[move->node] = applied ? move->after : move->before;
      g_array_append_val (moved, move->node);
    }
  for (guint i = 0; i < edit->node_relabels->len; i++)
    {
      const RwRelabel *relabel = &g_array_index (edit->node_relabels, RwRelabel, i);
      mesh->nodes[relabel->item].label = applied ? relabel->after : relabel->before;
    }
  for (guint i = 0; i < edit->cell_relabels->len; i++)
    {
      const RwRelabel *relabel = &g_array_index (edit->cell_relabels, RwRelabel, i);
      mesh->cells[relabel->item].label = applied ? relabel->after : relabel->before;
    }
  rw_mesh_update_adjacency (mesh, applied ? edit->removed_cells : new_cells,
                            applied ? new_cells : edit->removed_cells, moved);

  rw_groups_unref (model->groups);
  rw_analysis_unref (model->analysis);
  g_ptr_array_unref (model->subdomains);
  g_array_unref (model->extents);
  model->groups = rw_groups_ref (applied ? edit->groups : edit->before.groups);
  model->analysis = rw_analysis_ref (applied ? edit->analysis : edit->before.analysis);
  model->subdomains = g_ptr_array_ref (applied ? edit->subdomains : edit->before.subdomains);
  model->extents = g_array_ref (applied ? edit->extents : edit->before.extents);
  model->revision++;
}

void
rw_model_apply (RwModel *model, const RwEdit *edit)
{
  RwMesh *mesh = model->mesh;
  const RwMesh *added = edit->added;
  g_return_if_fail (edit->extents != NULL && model->groups == edit->before.groups);

  rw_mesh_reserve (mesh, added->n_nodes, added->n_cells, added->n_cell_nodes);
  for (RwIndex node = 0; node < added->n_nodes; node++)
    rw_mesh_add_node (mesh, added->xyz[node], added->nodes[node].number, added->nodes[node].label);
  for (RwIndex cell = 0; cell < added->n_cells; cell++)
    rw_mesh_add_cell (mesh, added->cells[cell], rw_mesh_cell_nodes (added, cell));
  for (guint i = 0; i < model->fields->len; i++)
    {
      RwField *field = g_ptr_array_index (model->fields, i);
      if (i < edit->field_values->len)
        {
          const GArray *values = g_ptr_array_index (edit->field_values, i);
          g_array_append_vals (field->values, values->data, values->len);
        }
      rw_field_resize (field, field->on_nodes ? mesh->n_nodes : mesh->n_cells);
    }
  for (guint i = 0; i < edit->new_fields->len; i++)
    {
      const RwField *field = edit->new_fields->pdata[i];
      RwField *copy = rw_field_new (field->name, field->on_nodes, field->n_components, 0);
      g_array_append_vals (copy->values, field->values->data, field->values->len);
      g_ptr_array_add (model->fields, copy);
    }
  switch_state (model, edit, TRUE);
}

void
rw_model_revert (RwModel *model, const RwEdit *edit)
{
  RwMesh *mesh = model->mesh;
  g_return_if_fail (model->groups == edit->groups);

  switch_state (model, edit, FALSE);
  g_ptr_array_set_size (model->fields, (int) (model->fields->len - edit->new_fields->len));
  mesh->n_nodes = edit->first_node;
  mesh->n_cells = edit->first_cell;
  mesh->n_cell_nodes -= edit->added->n_cell_nodes;
  mesh->highest_node = edit->before.highest_node;
  mesh->highest_cell = edit->before.highest_cell;
  g_array_set_size (mesh->adjacency->stars, mesh->n_nodes);
  for (guint i = 0; i < model->fields->len; i++)
    {
      RwField *field = g_ptr_array_index (model->fields, i);
      rw_field_resize (field, field->on_nodes ? mesh->n_nodes : mesh->n_cells);
    }
}
