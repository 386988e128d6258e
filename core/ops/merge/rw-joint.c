#include "core/ops/merge/rw-joint.h"

enum
{
  MOST_NAMES = 20
};

void
rw_joint_note (RwJoint *joint, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_ptr_array_add (joint->notes, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
rw_joint_note_names (RwJoint *joint, const char *what, const GPtrArray *names)
{
  if (names->len == 0)
    return;
  GString *text = g_string_new (what);
  for (guint i = 0; i < MIN (names->len, MOST_NAMES); i++)
    g_string_append_printf (text, "%s %s", i == 0 ? ":" : ",", (const char *) names->pdata[i]);
  if (names->len > MOST_NAMES)
    g_string_append_printf (text, " and %u more", names->len - MOST_NAMES);
  g_ptr_array_add (joint->notes, g_string_free (text, FALSE));
}

static GHashTable *
list_names (const RwGroups *groups)
{
  GHashTable *names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (int i = 0; i < rw_groups_count (groups); i++)
    if (!rw_groups_get (groups, i)->hidden)
      g_hash_table_add (names, g_utf8_casefold (rw_groups_get (groups, i)->name, -1));
  return names;
}

static gboolean
is_among (GHashTable *names, const char *name)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);
  return g_hash_table_contains (names, folded);
}

/* It is the same for all the second's groups of one name, such as a set of nodes and of elements.
 */
static char *
dup_new_name (GHashTable *firsts, GHashTable *seconds, const char *name)
{
  char *free_name = g_strdup (name);
  for (int n = 2; is_among (firsts, free_name) || (n > 2 && is_among (seconds, free_name)); n++)
    {
      g_free (free_name);
      free_name = g_strdup_printf ("%s_%d", name, n);
    }
  return free_name;
}

static gboolean
has_number (const RwGroups *groups, const RwGroup *group)
{
  for (int i = 0; i < rw_groups_count (groups) && group->number != 0; i++)
    if (rw_groups_get (groups, i)->number == group->number)
      return TRUE;
  return FALSE;
}

static void
add_groups (RwJoint *joint)
{
  const RwGroups *seconds = joint->second->groups;
  g_autoptr (GHashTable) first_names = list_names (joint->first->groups);
  g_autoptr (GHashTable) second_names = list_names (seconds);
  g_autoptr (GPtrArray) renamed = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) renumbered = g_ptr_array_new ();
  gboolean same_format = g_strcmp0 (joint->first->source.format, joint->second->source.format) == 0;
  for (int i = 0; i < rw_groups_count (seconds); i++)
    {
      const RwGroup *old = rw_groups_get (seconds, i);
      g_autofree char *name =
          old->hidden ? g_strdup (old->name) : dup_new_name (first_names, second_names, old->name);
      RwGroup *group =
          rw_groups_get (joint->model->groups,
                         rw_groups_add (joint->model->groups, name, old->kind, old->dimension));
      char *own_name = group->name;
      *group = *old;
      group->name = own_name;
      group->former_name = NULL;
      if (!same_format || has_number (joint->first->groups, old))
        group->number = 0;
      if (same_format && group->number != old->number && !old->hidden)
        g_ptr_array_add (renumbered, own_name);
      g_autofree char *change = g_strdup_printf ("%s is now %s", old->name, name);
      if (!g_str_equal (name, old->name)
          && !g_ptr_array_find_with_equal_func (renamed, change, g_str_equal, NULL))
        g_ptr_array_add (renamed, g_steal_pointer (&change));
    }
  rw_joint_note_names (joint, "Groups of the second part whose names are taken", renamed);
  rw_joint_note_names (joint, "Groups of the second part that get new numbers", renumbered);
}

static RwLabel *
map_labels (const RwJoint *joint)
{
  const RwGroups *seconds = joint->second->groups;
  RwLabel *labels = g_new0 (RwLabel, rw_groups_count_labels (seconds));
  for (RwLabel label = 1; label < rw_groups_count_labels (seconds); label++)
    {
      int n_members;
      const int *old = rw_label_groups (seconds, label, &n_members);
      g_autofree int *members = g_new (int, n_members + 1);
      for (int i = 0; i < n_members; i++)
        members[i] = old[i] + joint->first_group;
      labels[label] = rw_label_intern (joint->model->groups, members, n_members);
    }
  return labels;
}

typedef struct
{
  const RwLabel *labels; /* NULL to keep them. */
  RwNumber nodes, cells; /* Added to the numbers. */
} Shift;

static void
append_mesh (RwMesh *to, const RwMesh *from, Shift shift)
{
  RwIndex first_node = to->n_nodes;
  rw_mesh_reserve (to, from->n_nodes, from->n_cells, from->n_cell_nodes);
  for (RwIndex node = 0; node < from->n_nodes; node++)
    {
      RwNode old = from->nodes[node];
      rw_mesh_add_node (to, from->xyz[node], old.number + shift.nodes,
                        shift.labels != NULL ? shift.labels[old.label] : old.label);
      to->nodes[to->n_nodes - 1].removed = old.removed;
    }
  for (RwIndex index = 0; index < from->n_cells; index++)
    {
      RwCell cell = from->cells[index];
      RwIndex nodes[G_MAXUINT8];
      for (int i = 0; i < cell.n_nodes; i++)
        nodes[i] = rw_mesh_cell_nodes (from, index)[i] + first_node;
      cell.number += cell.number != 0 ? shift.cells : 0;
      cell.label = shift.labels != NULL ? shift.labels[cell.label] : cell.label;
      rw_mesh_add_cell (to, cell, nodes);
      to->cells[to->n_cells - 1].removed = cell.removed;
    }
  to->highest_node = MAX (to->highest_node, from->highest_node + shift.nodes);
  to->highest_cell = MAX (to->highest_cell, from->highest_cell + shift.cells);
}

/* The second's numbers stay where they all come after the first's. */
static Shift
find_shift (const RwMesh *first, const RwMesh *second)
{
  Shift shift = { 0 };
  RW_FOREACH_NODE (second, node)
    if (second->nodes[node].number <= first->highest_node)
      shift.nodes = first->highest_node;
  RW_FOREACH_CELL (second, cell)
    if (!rw_mesh_is_mark (second, cell) && second->cells[cell].number <= first->highest_cell)
      shift.cells = first->highest_cell;
  return shift;
}

static void
note_shift (RwJoint *joint, Shift shift)
{
  if (shift.nodes > 0 && shift.cells > 0)
    rw_joint_note (
        joint,
        "The second part's numbers are raised to follow the first's: nodes by %u, elements by %u",
        shift.nodes, shift.cells);
  else if (shift.nodes > 0 || shift.cells > 0)
    rw_joint_note (joint, "The second part's numbers are raised to follow the first's: %s by %u",
                   shift.nodes > 0 ? "nodes" : "elements", shift.nodes + shift.cells);
}

RwJoint *
rw_joint_new (const RwModel *first, const RwModel *second, GError **error)
{
  Shift shift = find_shift (first->mesh, second->mesh);
  if ((gint64) second->mesh->highest_node + shift.nodes > G_MAXINT32
      || (gint64) second->mesh->highest_cell + shift.cells > G_MAXINT32)
    {
      rw_fail (error, RW_ERROR_LIMIT,
               "The second part's numbers follow the first's, and would pass %d", G_MAXINT32);
      return NULL;
    }

  RwJoint *joint = g_new (RwJoint, 1);
  *joint = (RwJoint){ .first = first,
                      .second = second,
                      .model = rw_model_new (),
                      .first_node = first->mesh->n_nodes,
                      .first_cell = first->mesh->n_cells,
                      .first_group = rw_groups_count (first->groups),
                      .notes = g_ptr_array_new_with_free_func (g_free) };
  RwModel *model = joint->model;
  rw_groups_unref (model->groups);
  rw_analysis_unref (model->analysis);
  model->groups = rw_groups_copy (first->groups);
  model->analysis = rw_analysis_ref (first->analysis);

  /* A part that was made here has no numbers that anybody knows. */
  if (second->source.format != NULL)
    note_shift (joint, shift);
  add_groups (joint);
  g_autofree RwLabel *labels = map_labels (joint);
  shift.labels = labels;
  append_mesh (model->mesh, first->mesh, (Shift){ 0 });
  append_mesh (model->mesh, second->mesh, shift);
  rw_joint_add_fields (joint);
  rw_joint_add_analysis (joint);
  rw_model_finish (model);
  return joint;
}

void
rw_joint_free (RwJoint *joint)
{
  if (joint == NULL)
    return;
  rw_model_free (joint->model);
  rw_analysis_unref (joint->analysis);
  g_ptr_array_unref (joint->notes);
  g_free (joint);
}
