#include "core/io/med/rw-comm-reader.h"

#include "core/io/rw-members.h"
#include "core/mesh/rw-skin.h"

#define CELLS "GROUP_MA"
#define NODES "GROUP_NO"

static GArray *
new_list (void)
{
  return rw_indices_new ();
}

static void
append_list (GArray *list, const GArray *more)
{
  g_array_append_vals (list, more->data, more->len);
}

static RwGroup *
group_at (const RwCommReader *reader, const GArray *groups, guint i)
{
  return rw_groups_get (reader->model->groups, g_array_index (groups, int, i));
}

static const GArray *
members_at (const RwCommReader *reader, const GArray *groups, guint i)
{
  return reader->members->pdata[g_array_index (groups, int, i)];
}

static GArray *
look_up (RwCommReader *reader, const char *keyword, const char *name)
{
  g_autofree char *key = g_strjoin (" ", keyword, name, NULL);
  return g_hash_table_lookup (reader->regions, key);
}

static void
add_once (GArray *groups, int group)
{
  for (guint i = 0; i < groups->len; i++)
    if (g_array_index (groups, int, i) == group)
      return;
  g_array_append_val (groups, group);
}

static void
define (RwCommReader *reader, const char *keyword, const char *name, int group)
{
  if (look_up (reader, keyword, name) == NULL)
    g_hash_table_insert (reader->regions, g_strjoin (" ", keyword, name, NULL), new_list ());
  add_once (look_up (reader, keyword, name), group);
}

int
rw_comm_add_hidden_group (RwCommReader *reader, const char *name, RwGroupKind kind,
                          const GArray *items)
{
  int group = rw_model_add_hidden_group (reader->model, name, kind);
  const RwMesh *mesh = reader->model->mesh;
  GArray *members = new_list ();
  for (guint i = 0; i < items->len; i++)
    {
      RwIndex item = g_array_index (items, RwIndex, i);
      if (rw_label_has (reader->model->groups,
                        kind == RW_GROUP_NODES ? mesh->nodes[item].label : mesh->cells[item].label,
                        group))
        continue;
      rw_model_join (reader->model, group, item);
      g_array_append_val (members, item);
    }
  g_ptr_array_add (reader->members, members);
  return group;
}

/* The cells of the highest dimension. */
static int
whole_body (RwCommReader *reader)
{
  if (look_up (reader, "TOUT", "") == NULL)
    {
      const RwMesh *mesh = reader->model->mesh;
      g_autoptr (GArray) cells = new_list ();
      RW_FOREACH_CELL (mesh, cell)
        if (rw_mesh_cell_shape (mesh, cell)->dimension == reader->dimension)
          g_array_append_val (cells, cell);
      define (reader, "TOUT", "", rw_comm_add_hidden_group (reader, "all", RW_GROUP_CELLS, cells));
    }
  return g_array_index (look_up (reader, "TOUT", ""), int, 0);
}

/* A group of cells also stands for its nodes, as DEFI_GROUP so often makes it do. */
static void
collect (RwCommReader *reader, const char *keyword, const RwCommValue *names, GArray *groups)
{
  for (guint i = 0; i < rw_comm_count (names); i++)
    {
      const RwCommValue *name = rw_comm_item (names, i);
      const GArray *found = look_up (reader, keyword, name->text);
      if (found == NULL)
        found = look_up (reader, CELLS, name->text);
      if (name->kind != RW_COMM_TEXT)
        rw_comm_warn (reader, name->line, "the name of a group is not understood");
      else if (found == NULL)
        rw_comm_warn (reader, name->line, "the mesh has no group %s", name->text);
      for (guint j = 0; found != NULL && j < found->len; j++)
        add_once (groups, g_array_index (found, int, j));
    }
}

static GArray *
named_groups (RwCommReader *reader, const RwCommValue *clause, const char *suffix)
{
  GArray *groups = new_list ();
  g_autofree char *cells = g_strconcat (CELLS, suffix, NULL),
                  *nodes = g_strconcat (NODES, suffix, NULL);
  collect (reader, CELLS, rw_comm_get (clause, cells), groups);
  collect (reader, NODES, rw_comm_get (clause, nodes), groups);
  if (rw_comm_get (clause, "TOUT") != NULL)
    add_once (groups, whole_body (reader));
  return groups;
}

static void
define_derived (RwCommReader *reader, const char *keyword, const RwCommValue *clause)
{
  static const char *const plain[] = { "NOM",        "UNION", "TOUT", "TOUT_GROUP_MA",
                                       "CRIT_NOEUD", CELLS,   NODES,  NULL };
  if (clause->kind != RW_COMM_CALL)
    return;
  for (guint i = 0; i < clause->keywords->len; i++)
    if (!g_strv_contains (plain, clause->keywords->pdata[i]))
      {
        rw_comm_warn (reader, clause->line, "a group made by %s is not understood",
                      (char *) clause->keywords->pdata[i]);
        return;
      }

  const RwCommValue *names = rw_comm_get (clause, "NOM");
  for (guint i = 0; i < rw_comm_count (names); i++)
    {
      /* Several names go with as many groups of cells, one by one. */
      gboolean paired = rw_comm_count (names) > 1;
      g_autoptr (GArray) groups = paired ? new_list () : named_groups (reader, clause, "");
      collect (reader, keyword,
               paired ? rw_comm_item (rw_comm_get (clause, CELLS), i)
                      : rw_comm_get (clause, "UNION"),
               groups);
      for (guint j = 0; j < groups->len; j++)
        define (reader, keyword, rw_comm_item (names, i)->text, g_array_index (groups, int, j));
    }
}

void
rw_comm_index_regions (RwCommReader *reader)
{
  const RwGroups *groups = reader->model->groups;
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      const RwGroup *group = rw_groups_get (groups, i);
      if (!group->hidden)
        define (reader, group->kind == RW_GROUP_NODES ? NODES : CELLS, group->name, i);
    }
  for (guint i = 0; i < reader->script->commands->len; i++)
    {
      const RwCommValue *command = reader->script->commands->pdata[i];
      const RwCommValue *of_cells = rw_comm_get (command, "CREA_" CELLS),
                        *of_nodes = rw_comm_get (command, "CREA_" NODES);
      for (guint j = 0; j < rw_comm_count (of_cells); j++)
        define_derived (reader, CELLS, rw_comm_item (of_cells, j));
      for (guint j = 0; j < rw_comm_count (of_nodes); j++)
        define_derived (reader, NODES, rw_comm_item (of_nodes, j));
    }
}

GArray *
rw_comm_list_cells (RwCommReader *reader, const RwCommValue *clause)
{
  GArray *cells = new_list ();
  g_autoptr (GArray) groups = new_list ();
  collect (reader, CELLS, rw_comm_get (clause, CELLS), groups);
  for (guint i = 0; i < groups->len; i++)
    append_list (cells, members_at (reader, groups, i));
  if (rw_comm_get (clause, CELLS) == NULL)
    RW_FOREACH_CELL (reader->model->mesh, cell)
      g_array_append_val (cells, cell);
  return cells;
}

static GArray *
mark_skin (RwCommReader *reader, const GArray *solids)
{
  RwMesh *mesh = reader->model->mesh;
  g_autofree gboolean *inside = g_new0 (gboolean, mesh->n_cells);
  for (guint i = 0; i < solids->len; i++)
    inside[g_array_index (solids, RwIndex, i)] = TRUE;
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  GArray *marks = new_list ();
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      if (inside[side.cell])
        g_array_append_vals (
            marks, &(RwIndex){ rw_mesh_mark_side (mesh, reader->marks, side.cell, side.side) }, 1);
    }
  return marks;
}

/* One name may cover several dimensions, of which a load takes one. */
static void
keep_fitting (RwCommReader *reader, GArray *groups, RwCommRegion sort)
{
  int best = RW_NONE;
  for (guint i = 0; i < groups->len; i++)
    {
      const RwGroup *group = group_at (reader, groups, i);
      if (group->kind != RW_GROUP_NODES && (sort == RW_REGION_CELLS || group->dimension < 3))
        best = MAX (best, group->dimension);
    }
  for (guint i = groups->len; i-- > 0;)
    if (group_at (reader, groups, i)->kind == RW_GROUP_NODES
        || (best != RW_NONE && group_at (reader, groups, i)->dimension != best))
      g_array_remove_index (groups, i);
}

static gboolean
serves_as_it_is (const RwCommReader *reader, const RwGroup *group, RwCommRegion sort)
{
  if (sort == RW_REGION_ANY && group->dimension > 0 && group->dimension < reader->dimension)
    return TRUE;
  if (sort == RW_REGION_ANY || sort == RW_REGION_NODES)
    return group->kind == RW_GROUP_NODES;
  return sort == RW_REGION_CELLS || group->dimension < 3;
}

static int
unite (RwCommReader *reader, const GArray *groups, RwCommRegion sort)
{
  gboolean as_nodes = sort == RW_REGION_ANY || sort == RW_REGION_NODES;
  g_autoptr (GString) name = g_string_new (NULL);
  g_autoptr (GArray) items = new_list ();
  for (guint i = 0; i < groups->len; i++)
    {
      const RwGroup *group = group_at (reader, groups, i);
      const GArray *members = members_at (reader, groups, i);
      g_autoptr (GArray) nodes = as_nodes && group->kind != RW_GROUP_NODES
                                     ? rw_mesh_list_nodes_of (reader->model->mesh, members)
                                     : NULL;
      append_list (items, nodes != NULL ? nodes : members);
      g_string_append_printf (name, "%s%s", i > 0 ? ", " : "", group->name);
    }
  if (sort != RW_REGION_SIDES || group_at (reader, groups, 0)->dimension < 3)
    return rw_comm_add_hidden_group (reader, name->str, as_nodes ? RW_GROUP_NODES : RW_GROUP_CELLS,
                                     items);
  g_autoptr (GArray) marks = mark_skin (reader, items);
  return rw_comm_add_hidden_group (reader, name->str, RW_GROUP_SIDES, marks);
}

int
rw_comm_find_region (RwCommReader *reader, const RwCommValue *clause, const char *suffix,
                     RwCommRegion sort)
{
  g_autoptr (GArray) groups = named_groups (reader, clause, suffix);
  if (sort == RW_REGION_CELLS && rw_comm_get (clause, CELLS) == NULL)
    return whole_body (reader);
  if (sort == RW_REGION_SIDES || sort == RW_REGION_CELLS)
    keep_fitting (reader, groups, sort);
  if (groups->len == 0)
    return RW_NONE;
  if (groups->len == 1 && serves_as_it_is (reader, group_at (reader, groups, 0), sort))
    return g_array_index (groups, int, 0);
  return unite (reader, groups, sort);
}
