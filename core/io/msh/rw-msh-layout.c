#include "core/io/msh/rw-msh-layout.h"

#include "core/io/rw-reading.h"

/* The column of nodes in the table of blocks, after those of the kinds of cell. */
#define NODES RW_N_CELL_KINDS

static const RwNameRules name_rules = { .max_length = 128, .forbidden = "\"" };

/* What is known of one label. */
typedef struct
{
  RwMshEntity *entities[4];
  RwMshBlock *blocks[NODES + 1];
} Row;

static void
free_entity (gpointer data)
{
  g_array_unref (((RwMshEntity *) data)->physicals);
  g_free (data);
}

static void
free_block (gpointer data)
{
  g_array_unref (((RwMshBlock *) data)->items);
  g_free (data);
}

static RwMshEntity *
add_entity (RwMshLayout *layout, int dimension, RwLabel label)
{
  RwMshEntity *entity = g_new (RwMshEntity, 1);
  *entity = (RwMshEntity){ dimension, 0, label, rw_box_empty (),
                           g_array_new (FALSE, FALSE, sizeof (int)) };
  g_ptr_array_add (layout->entities, entity);
  return entity;
}

static RwMshBlock *
get_block (RwMshLayout *layout, Row *rows, RwLabel label, int column)
{
  RwCellKind kind = column == NODES ? RW_CELL_POINT : (RwCellKind) column;
  const RwCellShape *shape = &rw_cell_shapes[kind];
  RwMshEntity **entity = &rows[label].entities[shape->dimension];
  RwMshBlock **block = &rows[label].blocks[column];
  if (*entity == NULL)
    *entity = add_entity (layout, shape->dimension, label);
  if (*block == NULL)
    {
      *block = g_new (RwMshBlock, 1);
      **block =
          (RwMshBlock){ *entity, rw_msh_type_of_kind (kind), column == NODES, rw_indices_new () };
      g_ptr_array_add (layout->blocks, *block);
    }
  return *block;
}

/* Takes the cells from @first on that are of its label and kind, and returns the next. @boxed_in
 * has, by node, the last entity whose box took it in. */
static RwIndex
add_run (RwMshLayout *layout, Row *rows, RwIndex first, const RwMshEntity **boxed_in)
{
  const RwMesh *mesh = layout->mesh;
  const RwListing *listing = layout->listing;
  RwIndex end = first + 1;
  while (end < mesh->n_cells && listing->numbers[end] != 0
         && listing->labels[end] == listing->labels[first]
         && mesh->cells[end].kind == mesh->cells[first].kind)
    end++;

  RwMshBlock *block = get_block (layout, rows, listing->labels[first], mesh->cells[first].kind);
  RwMshEntity *entity =
      rows[listing->labels[first]].entities[rw_mesh_cell_shape (mesh, first)->dimension];
  guint rank = block->items->len;
  g_array_set_size (block->items, rank + (guint) (end - first));
  const int n_nodes = rw_mesh_cell_shape (mesh, first)->n_nodes;
  for (RwIndex cell = first; cell < end; cell++)
    {
      g_array_index (block->items, RwIndex, rank++) = cell;
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < n_nodes; i++)
        if (boxed_in[nodes[i]] != entity)
          {
            boxed_in[nodes[i]] = entity;
            rw_box_add (&entity->box, mesh->xyz[nodes[i]]);
          }
    }
  return end;
}

static void
sort_into_blocks (RwMshLayout *layout)
{
  const RwMesh *mesh = layout->mesh;
  RwListing *listing = layout->listing;
  g_autofree Row *rows = g_new0 (Row, rw_groups_count_labels (listing->groups));
  RW_FOREACH_NODE (mesh, node)
    {
      RwLabel label = mesh->nodes[node].label;
      RwNumber number = GPOINTER_TO_UINT (g_hash_table_lookup (
          layout->source->points, GUINT_TO_POINTER (mesh->nodes[node].number)));
      if (number == 0 && rw_label_first_visible (listing->groups, label) == RW_NONE)
        continue;
      layout->point_numbers[node] = number != 0 ? number : ++listing->highest;
      g_array_append_val (get_block (layout, rows, label, NODES)->items, node);
      rw_box_add (&rows[label].entities[0]->box, mesh->xyz[node]);
    }
  g_autofree const RwMshEntity **boxed_in = g_new0 (const RwMshEntity *, mesh->n_nodes + 1);
  for (RwIndex cell = 0; cell < mesh->n_cells;)
    cell = listing->numbers[cell] != 0 ? add_run (layout, rows, cell, boxed_in) : cell + 1;
  if (layout->entities->len == 0)
    add_entity (layout, 3, 0)->box = rw_mesh_bounds (mesh);
}

/* Makes tags (int *) unique: those that are positive stay where they can, and the others take the
 * lowest that are free. */
static void
settle_tags (GPtrArray *tags)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < tags->len; i++)
    {
      int *tag = tags->pdata[i];
      if (*tag <= 0 || !g_hash_table_add (taken, GINT_TO_POINTER (*tag)))
        *tag = 0;
    }
  int next = 0;
  for (guint i = 0; i < tags->len; i++)
    for (int *tag = tags->pdata[i]; *tag == 0;)
      if (!g_hash_table_contains (taken, GINT_TO_POINTER (++next)))
        *tag = next;
}

static void
tag_entities (RwMshLayout *layout, int dimension)
{
  g_autoptr (GPtrArray) tags = g_ptr_array_new ();
  for (guint i = 0; i < layout->entities->len; i++)
    {
      RwMshEntity *entity = layout->entities->pdata[i];
      if (entity->dimension != dimension)
        continue;
      entity->tag = GPOINTER_TO_INT (g_hash_table_lookup (layout->source->entities[dimension],
                                                          GUINT_TO_POINTER (entity->label)));
      g_ptr_array_add (tags, &entity->tag);
    }
  settle_tags (tags);
}

/* By group, the entities of one dimension that it holds; NULL where it has none. */
static GPtrArray **
list_entities_by_group (const RwMshLayout *layout, int dimension)
{
  const RwGroups *groups = layout->listing->groups;
  GPtrArray **lists = g_new0 (GPtrArray *, rw_groups_count (groups) + 1);
  for (guint i = 0; i < layout->entities->len; i++)
    {
      RwMshEntity *entity = layout->entities->pdata[i];
      int n;
      const int *members = rw_label_groups (groups, entity->label, &n);
      for (int k = 0; entity->dimension == dimension && k < n; k++)
        {
          if (lists[members[k]] == NULL)
            lists[members[k]] = g_ptr_array_new ();
          g_ptr_array_add (lists[members[k]], entity);
        }
    }
  return lists;
}

static void
add_physical (RwMshLayout *layout, RwMshPhysical physical, const GPtrArray *entities)
{
  g_autofree char *numbered = rw_dup_numbered_name (physical.dimension, physical.tag);
  if (entities != NULL && g_str_equal (physical.name, numbered))
    physical.name = NULL;
  g_array_append_val (layout->physicals, physical);
  for (guint i = 0; entities != NULL && i < entities->len; i++)
    g_array_append_val (((RwMshEntity *) entities->pdata[i])->physicals, physical.tag);
}

/* A group with members of several dimensions is a physical group in each. */
static void
make_physicals (RwMshLayout *layout, RwWriting *writing, const char **names, int dimension)
{
  const RwGroups *groups = layout->listing->groups;
  int n_groups = rw_groups_count (groups);
  g_autofree GPtrArray **entities = list_entities_by_group (layout, dimension);
  g_autofree int *tag_of = g_new0 (int, n_groups + 1);
  g_autoptr (GPtrArray) tags = g_ptr_array_new ();
  for (int i = 0; i < n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (groups, i);
      if (group->hidden || (entities[i] == NULL && group->dimension != dimension))
        continue;
      tag_of[i] = group->dimension == dimension ? group->number : 0;
      g_ptr_array_add (tags, &tag_of[i]);
    }
  settle_tags (tags);

  for (int i = 0; i < n_groups; i++)
    {
      g_autoptr (GPtrArray) members = entities[i];
      if (tag_of[i] == 0)
        continue;
      const char *name = names[i];
      if (rw_groups_get (groups, i)->dimension != dimension)
        name = rw_names_claim (layout->names, dimension, name);
      if (!g_str_equal (name, names[i]))
        rw_writing_lose (writing, "The part of group %s of dimension %d is renamed %s", names[i],
                         dimension, name);
      add_physical (layout, (RwMshPhysical){ dimension, tag_of[i], name }, members);
    }
}

static int
dimension_of (const RwGroup *group)
{
  return group->dimension;
}

static int
compare_entities (gconstpointer a, gconstpointer b)
{
  const RwMshEntity *first = *(RwMshEntity *const *) a, *second = *(RwMshEntity *const *) b;
  if (first->dimension != second->dimension)
    return first->dimension - second->dimension;
  return first->tag - second->tag;
}

static int
compare_blocks (gconstpointer a, gconstpointer b)
{
  return compare_entities (&(*(RwMshBlock *const *) a)->entity,
                           &(*(RwMshBlock *const *) b)->entity);
}

RwMshLayout *
rw_msh_layout_new (RwWriting *writing, const RwMshSource *source)
{
  RwMshLayout *layout = g_new (RwMshLayout, 1);
  *layout = (RwMshLayout){
    .mesh = writing->model->mesh,
    .source = source,
    .listing = rw_listing_new (writing),
    .names = rw_names_new (&name_rules),
    .point_numbers = g_new0 (RwNumber, writing->model->mesh->n_nodes + 1),
    .physicals = g_array_new (FALSE, FALSE, sizeof (RwMshPhysical)),
    .entities = g_ptr_array_new_with_free_func (free_entity),
    .blocks = g_ptr_array_new_with_free_func (free_block),
  };
  sort_into_blocks (layout);
  layout->group_names = rw_writing_name_groups (writing, layout->names, dimension_of);
  for (int dimension = 0; dimension < 4; dimension++)
    {
      tag_entities (layout, dimension);
      make_physicals (layout, writing, layout->group_names, dimension);
    }
  g_ptr_array_sort (layout->entities, compare_entities);
  g_ptr_array_sort (layout->blocks, compare_blocks);
  return layout;
}

void
rw_msh_layout_free (RwMshLayout *layout)
{
  if (layout == NULL)
    return;
  rw_listing_free (layout->listing);
  rw_names_free (layout->names);
  g_free (layout->group_names);
  g_free (layout->point_numbers);
  g_array_unref (layout->physicals);
  g_ptr_array_unref (layout->entities);
  g_ptr_array_unref (layout->blocks);
  g_free (layout);
}
