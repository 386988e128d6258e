#include "core/idealize/rw-transfer.h"

#include "core/carry/rw-regions.h"
#include "core/mesh/rw-retype.h"

#include <string.h>

RwLabel
rw_label_of_kind (RwGroups *groups, RwLabel label, RwGroupKind kind)
{
  int n_members;
  RwLabel result = 0;
  rw_label_groups (groups, label, &n_members);
  for (int i = 0; i < n_members; i++)
    {
      int group = rw_label_groups (groups, label, &n_members)[i];
      if (rw_groups_get (groups, group)->kind == kind)
        result = rw_label_with (groups, result, group);
    }
  return result;
}

int
rw_transfer_add_node_group (const RwTransfer *transfer, const char *name, const GArray *nodes)
{
  g_autoptr (GArray) members = rw_indices_new ();
  RW_FOREACH_INDEX (nodes, node)
    g_array_append_val (members, transfer->nodes[node]);
  int group = rw_region_add_node_group (transfer->edit, transfer->model, name, members);
  rw_groups_get (transfer->edit->groups, group)->hidden = TRUE;
  return group;
}

/* Whether it is of a solid, and something else names it or holds on to it. */
static gboolean
must_stay (const RwModel *model, const guint8 *goes, RwIndex node)
{
  gboolean of_solid = FALSE, is_held = FALSE;
  int n_groups;
  const int *groups = rw_label_groups (model->groups, model->mesh->nodes[node].label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    is_held |= rw_groups_get (model->groups, groups[i])->pinned;
  RW_FOREACH_AROUND (model->mesh, node, cell)
    *(goes[cell] ? &of_solid : &is_held) = TRUE;
  return of_solid && is_held;
}

static RwIndex
find_free_node (const RwTransfer *self, RwVec3 p)
{
  const RwMesh *mesh = self->draft->mesh;
  RwIndex nearest = rw_draft_find_node (self->draft, p, FALSE), best = RW_NONE;
  RW_FOREACH_AROUND (mesh, nearest, cell)
    for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
        if (self->nodes[node] == RW_NONE
            && (best == RW_NONE
                || rw_distance2 (p, mesh->xyz[node]) < rw_distance2 (p, mesh->xyz[best])))
          best = node;
      }
  return best;
}

/* Such a node keeps its number, and takes the place of the nearest new one. */
static gboolean
adopt_nodes (RwTransfer *self, const guint8 *goes, GError **error)
{
  const RwMesh *mesh = self->model->mesh;
  double farthest = 0;
  RW_FOREACH_NODE (mesh, node)
    {
      if (!must_stay (self->model, goes, node))
        continue;
      RwIndex heir = find_free_node (self, mesh->xyz[node]);
      if (heir == RW_NONE)
        return rw_fail (error, RW_ERROR_PINNED_NODE,
                        "Node %u is held by a constraint or another element, and no new node is "
                        "left near it. Try a smaller size",
                        mesh->nodes[node].number);
      self->nodes[heir] = node;
      RwMove move = { node, mesh->xyz[node], self->draft->mesh->xyz[heir] };
      RwRelabel relabel = { node, mesh->nodes[node].label,
                            rw_label_union (self->edit->groups, mesh->nodes[node].label,
                                            self->node_labels[heir]) };
      g_array_append_val (self->edit->moves, move);
      g_array_append_val (self->edit->node_relabels, relabel);
      farthest = fmax (farthest, rw_distance (move.before, move.after));
    }
  if (farthest > 0)
    g_ptr_array_add (
        self->edit->warnings,
        g_strdup_printf ("Nodes that constraints or other elements hold are moved onto "
                         "the new mesh: %u, by up to %g",
                         self->edit->moves->len, farthest));
  return TRUE;
}

static RwIndex
emit_cell (RwTransfer *self, RwCell cell, const RwIndex *nodes)
{
  RwIndex renamed[RW_MAX_CELL_NODES];
  for (int i = 0; i < rw_cell_shapes[cell.kind].n_nodes; i++)
    renamed[i] = self->nodes[nodes[i]];
  return rw_edit_add_cell (self->edit, cell, renamed);
}

/* By label: the solver's type of a solid that has it. */
static GQuark *
find_solid_types (const RwModel *model, const RwGroups *groups)
{
  GQuark *types = g_new0 (GQuark, rw_groups_count_labels (groups));
  RW_FOREACH_CELL (model->mesh, cell)
    if (rw_mesh_cell_shape (model->mesh, cell)->dimension == 3)
      types[model->mesh->cells[cell].label] = model->mesh->cells[cell].type;
  return types;
}

static void
emit_mesh (RwTransfer *self)
{
  const RwMesh *mesh = self->draft->mesh;
  RwEdit *edit = self->edit;
  g_autofree GQuark *types =
      find_solid_types (self->draft->division->chips->body->model, edit->groups);
  RW_FOREACH_NODE (mesh, node)
    if (self->nodes[node] == RW_NONE)
      self->nodes[node] = rw_edit_add_node (edit, mesh->xyz[node], self->node_labels[node]);
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwIdealSection *section = rw_ideal_section_of (self->sections, cell);
      if (section == NULL)
        continue;
      RwCell made = { .number = rw_edit_next_cell_number (edit),
                      .label = self->cell_labels[cell],
                      .kind = mesh->cells[cell].kind };
      GQuark type = types[rw_draft_piece (self->draft, cell)->label];
      if (section->group != RW_NONE)
        made.label = rw_label_with (edit->groups, made.label, section->group);
      if (section->kind == RW_PIECE_SOLID && type != 0)
        made.type = rw_retype (type, made.kind);
      emit_cell (self, made, rw_mesh_cell_nodes (mesh, cell));
    }
  for (guint i = 0; i < self->images->len; i++)
    {
      RwImage *image = &g_array_index (self->images, RwImage, i);
      RwCell made = { .number = image->is_element ? rw_edit_next_cell_number (edit) : 0,
                      .label = image->label,
                      .kind = image->kind };
      image->cell = emit_cell (self, made, image->nodes);
    }
}

/* A volume is now an area, and a rim a line. */
static void
update_groups (RwTransfer *self)
{
  RwEdit *edit = self->edit;
  for (int i = 0; i < rw_groups_count (edit->groups); i++)
    {
      RwGroup *group = rw_groups_get (edit->groups, i);
      RwExtent before = rw_group_extent (edit->groups, self->model->extents, i);
      RwExtent after = rw_group_extent (edit->groups, edit->extents, i);
      for (int dimension = 0; dimension <= 3 && group->kind != RW_GROUP_NODES; dimension++)
        if (after.n_cells[dimension] > 0)
          group->dimension = dimension;
      if (!group->hidden && rw_extent_count_members (&after, group) == 0
          && rw_extent_count_members (&before, group) > 0)
        g_ptr_array_add (edit->warnings,
                         g_strdup_printf ("%s is left empty: nothing in the idealised model stands "
                                          "for its region",
                                          group->name));
    }
}

gboolean
rw_transfer (const RwDraft *draft, const RwIdealSections *sections, const RwModel *model,
             RwEdit *edit, GError **error)
{
  int n_groups = rw_groups_count (edit->groups);
  g_autofree int *twins = g_new (int, 3 * n_groups + 1);
  g_autofree RwLabel *node_labels = g_new0 (RwLabel, draft->mesh->n_nodes + 1);
  g_autofree RwLabel *cell_labels = g_new0 (RwLabel, draft->mesh->n_cells + 1);
  g_autofree RwIndex *nodes = g_new (RwIndex, draft->mesh->n_nodes + 1);
  g_autoptr (GArray) images = g_array_new (FALSE, FALSE, sizeof (RwImage));
  g_autoptr (GArray) rim_nodes = g_array_new (FALSE, FALSE, sizeof (RwRimNode));
  g_autofree guint8 *goes = rw_flag_solid_cells (model);
  memset (twins, 0xff, 3 * sizeof (int) * n_groups);
  memset (nodes, 0xff, draft->mesh->n_nodes * sizeof (RwIndex));
  RwTransfer self = {
    model,       draft,       sections, edit,      twins, twins + n_groups, twins + 2 * n_groups,
    node_labels, cell_labels, images,   rim_nodes, nodes
  };
  /* Closed triangles that were only a shape go too. */
  gboolean was_shape = rw_model_dimension (model) < 3;
  RW_FOREACH_CELL (model->mesh, cell)
    if ((goes[cell] |= was_shape))
      g_array_append_val (edit->removed_cells, cell);
  rw_transfer_groups (&self);
  if (!adopt_nodes (&self, goes, error))
    return FALSE;
  emit_mesh (&self);
  rw_edit_remove_unused_nodes (edit, model->mesh);
  rw_edit_seal (edit, model);
  update_groups (&self);
  return rw_transfer_conditions (&self, error);
}
