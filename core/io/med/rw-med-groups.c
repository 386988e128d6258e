#include "core/io/med/rw-med-groups.h"

#include "core/io/med/rw-med.h"
#include "core/io/rw-members.h"

static int
level_of (const RwGroup *group)
{
  return group->kind == RW_GROUP_NODES ? RW_MED_NODE_LEVEL : group->dimension;
}

/* The commands may yet need any mark; the writer skips those that end up in no family. */
static RwListing *
list_with_hidden_marks (RwWriting *writing)
{
  g_autoptr (RwGroups) groups = rw_groups_copy (writing->model->groups);
  for (int i = 0; i < rw_groups_count (groups); i++)
    rw_groups_get (groups, i)->hidden = FALSE;
  RwModel model = *writing->model;
  RwWriting revealed = *writing;
  model.groups = groups;
  revealed.model = &model;
  return rw_listing_new (&revealed);
}

RwMedGroups *
rw_med_groups_new (RwWriting *writing)
{
  const RwModel *model = writing->model;
  const RwMesh *mesh = model->mesh;
  RwMedGroups *self = g_new (RwMedGroups, 1);
  *self = (RwMedGroups){
    .model = model,
    .cells = list_with_hidden_marks (writing),
    .node_labels = g_new0 (RwLabel, mesh->n_nodes + 1),
    .names = g_ptr_array_new (),
    .members = rw_model_list_members (model),
    .taken = rw_names_new (&(RwNameRules){ .max_length = RW_MED_GROUP_WIDTH }),
  };
  RW_FOREACH_NODE (mesh, node)
    self->node_labels[node] = mesh->nodes[node].label;
  g_autofree const char **names = rw_writing_name_groups (writing, self->taken, level_of);
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    g_ptr_array_add (self->names, (gpointer) names[i]);
  return self;
}

void
rw_med_groups_free (RwMedGroups *self)
{
  rw_listing_free (self->cells);
  g_free (self->node_labels);
  g_ptr_array_unref (self->names);
  g_ptr_array_unref (self->members);
  rw_names_free (self->taken);
  g_free (self);
}

/* Short, as Code_Aster cuts names at 24 characters, and free at every level. */
static const char *
claim_name (RwMedGroups *self, int group)
{
  for (int suffix = group + 1;; suffix++)
    {
      g_autofree char *name = g_strdup_printf ("REWORK_%d", suffix);
      gboolean is_free = TRUE;
      for (int level = 0; level < RW_MED_N_LEVELS; level++)
        is_free &= rw_names_allow (self->taken, level, name);
      if (is_free)
        return rw_names_claim (self->taken, 0, name);
    }
}

const char *
rw_med_groups_name (RwMedGroups *self, int group)
{
  if (self->names->pdata[group] == NULL)
    self->names->pdata[group] = (gpointer) claim_name (self, group);
  return self->names->pdata[group];
}

static int
add_group (RwMedGroups *self, gboolean of_nodes, const RwIndex *items, guint n_items)
{
  int group =
      rw_groups_add (self->cells->groups, "", of_nodes ? RW_GROUP_NODES : RW_GROUP_CELLS, 0);
  RwLabel *labels = of_nodes ? self->node_labels : self->cells->labels;
  for (guint i = 0; i < n_items; i++)
    labels[items[i]] = rw_label_with (self->cells->groups, labels[items[i]], group);
  g_ptr_array_add (self->names, NULL);
  return group;
}

const char *
rw_med_groups_add (RwMedGroups *self, gboolean of_nodes, const RwIndex *items, guint n_items)
{
  return rw_med_groups_name (self, add_group (self, of_nodes, items, n_items));
}

const char *
rw_med_groups_add_alias (RwMedGroups *self, int group, const char *name)
{
  const RwGroup *about = rw_groups_get (self->model->groups, group);
  const GArray *members = self->members->pdata[group];
  int alias = add_group (self, about->kind == RW_GROUP_NODES, (const RwIndex *) members->data,
                         members->len);
  return self->names->pdata[alias] =
             (gpointer) rw_names_claim (self->taken, level_of (about), name);
}
