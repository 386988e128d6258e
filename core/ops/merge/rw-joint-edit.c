/* An edit of the joint model, as one of the first model: there, all of the second part is new. */

#include "core/carry/rw-carry.h"
#include "core/ops/merge/rw-joint.h"
#include "core/remesh/join/rw-join.h"

typedef struct
{
  const RwJoint *joint;
  const RwEdit *joined;
  RwEdit *edit;
  /* By index in the joint model after its edit: that in the first after its own, or RW_NONE. */
  RwIndex *nodes, *cells;
} Transfer;

static RwIndex *
start_map (RwIndex n_items, const GArray *removed, RwIndex first_of_second,
           GArray *removed_of_first)
{
  RwIndex *map = g_new (RwIndex, n_items + 1);
  for (RwIndex item = 0; item < n_items; item++)
    map[item] = item;
  RW_FOREACH_INDEX (removed, item)
    if (item < first_of_second)
      g_array_append_val (removed_of_first, item);
    else
      map[item] = RW_NONE;
  return map;
}

static void
transfer_nodes (const Transfer *transfer, const GArray *aliases)
{
  const RwEdit *joined = transfer->joined;
  const RwMesh *mesh = transfer->joint->model->mesh;
  RwEdit *edit = transfer->edit;
  RwIndex end = joined->first_node + joined->added->n_nodes;
  g_autofree RwLabel *labels = g_new (RwLabel, end + 1);
  for (RwIndex node = 0; node < end; node++)
    labels[node] = node < mesh->n_nodes ? mesh->nodes[node].label
                                        : joined->added->nodes[node - mesh->n_nodes].label;
  for (guint i = 0; i < joined->node_relabels->len; i++)
    labels[g_array_index (joined->node_relabels, RwRelabel, i).item] =
        g_array_index (joined->node_relabels, RwRelabel, i).after;
  for (guint i = 0; i < aliases->len; i++)
    {
      RwAlias alias = g_array_index (aliases, RwAlias, i);
      labels[alias.stands_for] =
          rw_label_union (edit->groups, labels[alias.stands_for], labels[alias.node]);
      transfer->nodes[alias.node] = alias.stands_for;
    }

  for (RwIndex node = 0; node < end; node++)
    {
      const RwNode *old =
          node < mesh->n_nodes ? &mesh->nodes[node] : &joined->added->nodes[node - mesh->n_nodes];
      if (node < edit->first_node && labels[node] != old->label)
        g_array_append_vals (edit->node_relabels, &(RwRelabel){ node, old->label, labels[node] },
                             1);
      if (node >= edit->first_node && transfer->nodes[node] == node)
        transfer->nodes[node] =
            old->removed
                ? RW_NONE
                : edit->first_node
                      + rw_mesh_add_node (edit->added, rw_edit_node_xyz (joined, mesh, node),
                                          old->number, labels[node]);
    }
  for (guint i = 0; i < joined->moves->len; i++)
    {
      RwMove move = g_array_index (joined->moves, RwMove, i);
      if (transfer->nodes[move.node] != RW_NONE)
        edit->added->xyz[transfer->nodes[move.node] - edit->first_node] = move.after;
    }
}

static void
transfer_cells (const Transfer *transfer, const RwMesh *from, RwIndex first, RwIndex offset)
{
  for (RwIndex cell = first; cell < from->n_cells; cell++)
    {
      RwIndex *place = &transfer->cells[cell + offset], nodes[G_MAXUINT8];
      if (from->cells[cell].removed)
        *place = RW_NONE;
      if (*place == RW_NONE)
        continue;
      for (int i = 0; i < from->cells[cell].n_nodes; i++)
        nodes[i] = transfer->nodes[rw_mesh_cell_nodes (from, cell)[i]];
      *place = rw_edit_add_cell (transfer->edit, from->cells[cell], nodes);
    }
}

static void
transfer_conditions (const Transfer *transfer)
{
  const RwAnalysis *second = transfer->joined->analysis, *first = transfer->joint->first->analysis;
  RwAnalysis *analysis = rw_analysis_copy (second);
  g_array_set_size (analysis->conditions, 0);
  for (guint i = 0; i < first->conditions->len; i++)
    rw_analysis_add_copy (analysis, rw_analysis_condition (first, i));
  for (guint i = 0; i < second->conditions->len; i++)
    {
      const RwCondition *old = rw_analysis_condition (second, i);
      if (old->dropped)
        continue;
      GArray *entries = old->entries != NULL ? g_array_new (FALSE, FALSE, sizeof (RwEntry)) : NULL;
      for (guint j = 0; entries != NULL && j < old->entries->len; j++)
        {
          RwEntry entry = g_array_index (old->entries, RwEntry, j);
          entry.item = (old->entries_on_nodes ? transfer->nodes : transfer->cells)[entry.item];
          if (entry.item != RW_NONE)
            g_array_append_val (entries, entry);
        }
      rw_condition_take_entries (rw_analysis_add_copy (analysis, old), entries);
    }
  rw_analysis_unref (transfer->edit->analysis);
  transfer->edit->analysis = analysis;
}

/* Fills @field, whose first item is @start. */
static void
transfer_values (const Transfer *transfer, guint index, RwField *field, RwIndex start)
{
  const RwEdit *edit = transfer->edit, *joined = transfer->joined;
  const RwField *old = transfer->joint->model->fields->pdata[index];
  RwField made = *old;
  made.values = joined->field_values->pdata[index];
  RwIndex first = old->on_nodes ? edit->first_node : edit->first_cell,
          first_made = old->on_nodes ? joined->first_node : joined->first_cell,
          end = first_made + (old->on_nodes ? joined->added->n_nodes : joined->added->n_cells);
  rw_field_resize (field,
                   first - start + (old->on_nodes ? edit->added->n_nodes : edit->added->n_cells));
  for (RwIndex item = first; item < end; item++)
    {
      RwIndex place = (old->on_nodes ? transfer->nodes : transfer->cells)[item];
      for (int i = 0; i < old->n_components && place >= start; i++)
        rw_field_values (field, place - start)[i] =
            item < first_made ? rw_field_values (old, item)[i]
                              : rw_field_values (&made, item - first_made)[i];
    }
}

static void
transfer_field (const Transfer *transfer, guint index)
{
  RwEdit *edit = transfer->edit;
  const RwField *old = transfer->joint->model->fields->pdata[index];
  RwField *field = rw_field_new (old->name, old->on_nodes, old->n_components, 0);
  if (index < transfer->joint->first->fields->len)
    {
      transfer_values (transfer, index, field, old->on_nodes ? edit->first_node : edit->first_cell);
      g_ptr_array_add (edit->field_values, g_array_ref (field->values));
      rw_field_free (field);
      return;
    }
  transfer_values (transfer, index, field, 0);
  if (field->on_nodes)
    rw_joint_fill_contact (transfer->joint, transfer->joined, old, transfer->nodes, field);
  g_ptr_array_add (edit->new_fields, field);
}

/* For the carry, an alias is a node that stays. */
static void
keep_aliases (RwEdit *joined, const GArray *aliases)
{
  g_autoptr (GHashTable) kept = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < aliases->len; i++)
    g_hash_table_add (kept, GINT_TO_POINTER (g_array_index (aliases, RwAlias, i).node));
  for (guint i = joined->removed_nodes->len; i-- > 0;)
    if (g_hash_table_contains (kept, GINT_TO_POINTER (rw_index_at (joined->removed_nodes, i))))
      g_array_remove_index_fast (joined->removed_nodes, i);
}

RwEdit *
rw_joint_make_edit (RwJoint *joint, RwEdit *joined, gboolean force, GError **error)
{
  const GArray *aliases = g_datalist_get_data (&joined->findings, RW_JOIN_ALIASES);
  keep_aliases (joined, aliases);
  rw_analysis_unref (joint->model->analysis);
  rw_analysis_unref (joined->analysis);
  joint->model->analysis = rw_analysis_ref (joint->analysis);
  joined->analysis = rw_analysis_ref (joint->analysis);
  if (!rw_carry (joined, joint->model, force, error))
    return NULL;

  RwEdit *edit = rw_edit_new (joint->first);
  rw_groups_unref (edit->groups);
  edit->groups = rw_groups_copy (joined->groups);
  g_array_append_vals (edit->new_groups, joined->new_groups->data, joined->new_groups->len);
  g_autofree RwIndex *nodes =
      start_map (joined->first_node + joined->added->n_nodes, joined->removed_nodes,
                 edit->first_node, edit->removed_nodes);
  g_autofree RwIndex *cells =
      start_map (joined->first_cell + joined->added->n_cells, joined->removed_cells,
                 edit->first_cell, edit->removed_cells);
  Transfer transfer = { joint, joined, edit, nodes, cells };
  transfer_nodes (&transfer, aliases);
  transfer_cells (&transfer, joint->model->mesh, joint->first_cell, 0);
  transfer_cells (&transfer, joined->added, 0, joined->first_cell);
  transfer_conditions (&transfer);
  for (guint i = 0; i < joint->model->fields->len; i++)
    transfer_field (&transfer, i);
  g_ptr_array_extend (edit->warnings, joint->notes, (GCopyFunc) (void (*) (void)) g_strdup, NULL);
  g_ptr_array_extend (edit->warnings, joined->warnings, (GCopyFunc) (void (*) (void)) g_strdup,
                      NULL);
  return edit;
}
