#include "core/io/rw-losses.h"

#include "core/io/rw-colour-notes.h"
#include "core/io/rw-format.h"

static gboolean
holds (const RwWriting *writing, RwHolds what)
{
  return (writing->format->holds & what) != 0;
}

static void
lose_all (RwWriting *writing, const char *what, const GPtrArray *names)
{
  g_autofree char *lead = g_strdup_printf ("%s files hold no %s", writing->format->title, what);
  rw_writing_lose_named (writing, lead, names);
}

static void
account_for_cell_kinds (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  int counts[RW_N_CELL_KINDS] = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    counts[mesh->cells[cell].kind]++;
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    {
      RwCellKind written = rw_writing_kind (writing, kind);
      const char *name = rw_cell_shapes[kind].name;
      if (counts[kind] == 0 || written == kind)
        continue;
      if (written != RW_CELL_LEFT_OUT)
        rw_writing_lose (writing, "%d %s cells are written as %s", counts[kind], name,
                         rw_cell_shapes[written].name);
      else if (rw_cell_shapes[kind].dimension == 3 && holds (writing, RW_HOLDS_SKIN))
        rw_writing_lose (writing, "%d %s cells are written as their flat outer faces only",
                         counts[kind], name);
      else
        rw_writing_lose (writing, "%d %s cells are left out", counts[kind], name);
    }
}

static void
account_for_groups (RwWriting *writing, RwHolds sort, const char *what)
{
  const RwGroups *groups = writing->model->groups;
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (int i = 0; i < rw_groups_count (groups) && !holds (writing, sort); i++)
    {
      const RwGroup *group = rw_groups_get (groups, i);
      if (!group->hidden && (group->kind == RW_GROUP_NODES) == (sort == RW_HOLDS_NODE_GROUPS))
        g_ptr_array_add (names, group->name);
    }
  lose_all (writing, what, names);
}

static void
account_for_colours (RwWriting *writing)
{
  g_autoptr (GPtrArray) names = rw_groups_list_coloured (writing->model->groups);
  lose_all (writing, "colours of groups", names);
}

/* Numbers that count up from 1 come back by themselves. */
static void
account_for_numbers (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  RwNumber nodes = 0, cells = 0;
  gboolean in_order = TRUE;
  RW_FOREACH_NODE (mesh, node)
    in_order &= mesh->nodes[node].number == ++nodes;
  RW_FOREACH_CELL (mesh, cell)
    in_order &= rw_mesh_is_mark (mesh, cell) || mesh->cells[cell].number == ++cells;
  if (!in_order)
    rw_writing_lose (writing, "%s files hold no node and element numbers", writing->format->title);
}

static void
account_for_element_types (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  GQuark last = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      GQuark type = mesh->cells[cell].type;
      if (type != 0 && type != last && !g_ptr_array_find (names, g_quark_to_string (type), NULL))
        g_ptr_array_add (names, (gpointer) g_quark_to_string (type));
      last = type;
    }
  lose_all (writing, "element types", names);
}

static void
account_for_fields (RwWriting *writing)
{
  const GPtrArray *fields = writing->model->fields;
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (guint i = 0; i < fields->len; i++)
    g_ptr_array_add (names, ((RwField *) fields->pdata[i])->name);
  lose_all (writing, "fields", names);
}

/* Each name once: a deck may give thousands of cards the same. */
static GPtrArray *
list_conditions (const RwAnalysis *analysis, gboolean unknown)
{
  GPtrArray *names = g_ptr_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = &g_array_index (analysis->conditions, RwCondition, i);
      char *name = condition->name != NULL ? condition->name : "unnamed";
      if ((condition->kind == RW_CONDITION_UNKNOWN) == unknown && g_hash_table_add (seen, name))
        g_ptr_array_add (names, name);
    }
  return names;
}

static void
account_for_analysis (RwWriting *writing)
{
  const RwAnalysis *analysis = writing->model->analysis;
  g_autoptr (GPtrArray) materials = g_ptr_array_new ();
  for (guint i = 0; i < analysis->materials->len; i++)
    g_ptr_array_add (materials, g_array_index (analysis->materials, RwMaterial, i).name);
  lose_all (writing, "materials", materials);
  g_autoptr (GPtrArray) conditions = list_conditions (analysis, FALSE);
  lose_all (writing, "sections, supports and loads", conditions);
  if (analysis->steps->len > 0)
    rw_writing_lose (writing, "%s files hold no analysis steps: %u left out",
                     writing->format->title, analysis->steps->len);
}

static void
account_for_material_cards (RwWriting *writing)
{
  const GArray *materials = writing->model->analysis->materials;
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (guint i = 0; i < materials->len; i++)
    {
      const RwMaterial *material = &g_array_index (materials, RwMaterial, i);
      if (material->format != NULL && !g_str_equal (material->format, writing->format->name))
        g_ptr_array_add (names, material->name);
    }
  rw_writing_lose_named (
      writing, "These materials from another format keep only their linear, isotropic constants",
      names);
}

static void
account_for_kept_text (RwWriting *writing)
{
  g_autoptr (GPtrArray) cards = list_conditions (writing->model->analysis, TRUE);
  rw_writing_lose_named (writing, "Cards that only the source's format holds are left out", cards);
  const RwFormat *source = rw_format_named (writing->model->source.format);
  if (source != NULL && source->lose_kept != NULL)
    source->lose_kept (writing);
}

void
rw_account_for_losses (RwWriting *writing)
{
  const GPtrArray *dropped = writing->model->source.dropped;
  for (guint i = 0; i < dropped->len; i++)
    rw_writing_lose (writing, "%s", (char *) dropped->pdata[i]);
  account_for_cell_kinds (writing);
  account_for_groups (writing, RW_HOLDS_CELL_GROUPS, "groups of elements or faces");
  account_for_groups (writing, RW_HOLDS_NODE_GROUPS, "groups of nodes");
  if (!holds (writing, RW_HOLDS_COLOURS))
    account_for_colours (writing);
  if (!holds (writing, RW_HOLDS_NUMBERS))
    account_for_numbers (writing);
  if (!holds (writing, RW_HOLDS_ELEMENT_TYPES) && !writing->same_format)
    account_for_element_types (writing);
  if (!holds (writing, RW_HOLDS_FIELDS))
    account_for_fields (writing);
  if (!holds (writing, RW_HOLDS_ANALYSIS))
    account_for_analysis (writing);
  else
    account_for_material_cards (writing);
  if (!writing->same_format)
    account_for_kept_text (writing);
}
