#include "library/rw-catalogue.h"

/* @members has an array for each group, or NULL for one that is hidden. */
static void
enrol (const RwGroups *groups, GArray **members, RwLabel label, size_t place)
{
  int count;
  const int *holders = rw_label_groups (groups, label, &count);
  for (int i = 0; i < count; i++)
    if (members[holders[i]] != NULL)
      g_array_append_val (members[holders[i]], place);
}

RwCatalogue *
rw_catalogue_new (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwCatalogue *catalogue = g_new (RwCatalogue, 1);
  *catalogue = (RwCatalogue){ .nodes = g_array_new (FALSE, FALSE, sizeof (RwIndex)),
                              .cells = g_array_new (FALSE, FALSE, sizeof (RwIndex)),
                              .cell_nodes = g_new0 (size_t, mesh->n_cell_nodes),
                              .groups = g_array_new (FALSE, FALSE, sizeof (RwListedGroup)) };

  g_autofree GArray **members = g_new0 (GArray *, rw_groups_count (model->groups));
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    if (!rw_groups_get (model->groups, i)->hidden)
      {
        members[i] = g_array_new (FALSE, FALSE, sizeof (size_t));
        RwListedGroup listed = { rw_groups_get (model->groups, i), members[i] };
        g_array_append_val (catalogue->groups, listed);
      }

  g_autofree size_t *places = g_new0 (size_t, mesh->n_nodes);
  RW_FOREACH_NODE (mesh, node)
    {
      places[node] = catalogue->nodes->len;
      enrol (model->groups, members, mesh->nodes[node].label, places[node]);
      g_array_append_val (catalogue->nodes, node);
    }
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCell *own = &mesh->cells[cell];
      for (guint32 i = own->first; i < own->first + own->n_nodes; i++)
        catalogue->cell_nodes[i] = places[mesh->cell_nodes[i]];
      enrol (model->groups, members, own->label, catalogue->cells->len);
      g_array_append_val (catalogue->cells, cell);
    }
  return catalogue;
}

void
rw_catalogue_free (RwCatalogue *catalogue)
{
  for (guint i = 0; i < catalogue->groups->len; i++)
    g_array_unref (g_array_index (catalogue->groups, RwListedGroup, i).members);
  g_array_unref (catalogue->groups);
  g_array_unref (catalogue->nodes);
  g_array_unref (catalogue->cells);
  g_free (catalogue->cell_nodes);
  g_free (catalogue);
}
