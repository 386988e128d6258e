#include "core/groups/rw-rulings.h"

#include "core/geom/rw-pair.h"

const char *
rw_ruling_name (RwRuling ruling)
{
  return ruling == RW_RULED_SHARP ? "SHARP_EDGES" : "SMOOTH_EDGES";
}

RwRuling
rw_group_ruling (const RwGroup *group)
{
  for (RwRuling ruling = RW_RULED_SHARP; ruling <= RW_RULED_SMOOTH; ruling++)
    if (group->kind != RW_GROUP_NODES && group->dimension == 1
        && g_ascii_strcasecmp (group->name, rw_ruling_name (ruling)) == 0)
      return ruling;
  return RW_RULED_NOT;
}

int
rw_ruling_group (const RwGroups *groups, RwRuling ruling)
{
  int group = RW_NONE;
  do
    group = rw_groups_find (groups, rw_ruling_name (ruling), group + 1);
  while (group != RW_NONE && rw_group_ruling (rw_groups_get (groups, group)) != ruling);
  return group;
}

static void
collect (const RwMesh *mesh, const RwGroups *groups, RwRuling ruling, GHashTable *rulings)
{
  int group = rw_ruling_group (groups, ruling);
  if (group == RW_NONE)
    return;
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 1
        && rw_label_has (groups, mesh->cells[cell].label, group))
      rw_pair_table_set (rulings, rw_mesh_cell_nodes (mesh, cell)[0],
                         rw_mesh_cell_nodes (mesh, cell)[1], ruling);
}

GHashTable *
rw_rulings_collect (const RwMesh *mesh, const RwGroups *groups)
{
  GHashTable *rulings = rw_pair_table_new ();
  collect (mesh, groups, RW_RULED_SMOOTH, rulings);
  collect (mesh, groups, RW_RULED_SHARP, rulings);
  return rulings;
}

RwRuling
rw_rulings_find (GHashTable *rulings, RwIndex a, RwIndex b)
{
  return (RwRuling) MAX (rw_pair_table_find (rulings, a, b), RW_RULED_NOT);
}
