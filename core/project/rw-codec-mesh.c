/* Nodes, cells and groups. */

#include "core/project/rw-codec.h"

G_STATIC_ASSERT (sizeof (RwVec3) == 3 * sizeof (double));

static const char *const group_kinds[] = {
  [RW_GROUP_NODES] = "nodes", [RW_GROUP_CELLS] = "cells", [RW_GROUP_SIDES] = "sides", NULL
};

static const RwMember group_members[] = {
  { "name", RW_MEMBER_TEXT, offsetof (RwGroup, name), NULL },
  { "kind", RW_MEMBER_CHOICE, offsetof (RwGroup, kind), group_kinds },
  { "dimension", RW_MEMBER_INT, offsetof (RwGroup, dimension), NULL },
  { "number", RW_MEMBER_INT, offsetof (RwGroup, number), NULL },
  { "hidden", RW_MEMBER_FLAG, offsetof (RwGroup, hidden), NULL },
  { "pinned", RW_MEMBER_FLAG, offsetof (RwGroup, pinned), NULL },
  { "deleted", RW_MEMBER_FLAG, offsetof (RwGroup, deleted), NULL },
  { "colour", RW_MEMBER_BITS, offsetof (RwGroup, colour), NULL },
  { "former-name", RW_MEMBER_INTERNED, offsetof (RwGroup, former_name), NULL },
  { 0 },
};

/* What many cells have in common. */
typedef struct
{
  const char *shape;
  GQuark type;
  int n_nodes;
} Sort;

static const RwMember sort_members[] = {
  { "shape", RW_MEMBER_INTERNED, offsetof (Sort, shape), NULL },
  { "type", RW_MEMBER_QUARK, offsetof (Sort, type), NULL },
  { "nodes", RW_MEMBER_INT, offsetof (Sort, n_nodes), NULL },
  { 0 },
};

/* One 32-bit member of each of @count structures. */
static void
put_column (GVariantBuilder *record, const char *key, const void *rows, gsize count, gsize row_size,
            gsize offset)
{
  g_autofree gint32 *column = g_new (gint32, count + 1);
  for (gsize i = 0; i < count; i++)
    memcpy (column + i, (const char *) rows + i * row_size + offset, sizeof *column);
  rw_record_put_ints (record, key, column, count);
}

static void
put_sorts (GVariantBuilder *record, const RwMesh *mesh)
{
  g_autoptr (GHashTable) known = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autofree gint32 *column = g_new (gint32, mesh->n_cells + 1);
  GVariantBuilder sorts = RW_RECORDS_INIT;
  for (RwIndex i = 0; i < mesh->n_cells; i++)
    {
      const RwCell *cell = &mesh->cells[i];
      gint64 key = (gint64) cell->type << 16 | cell->kind << 8 | cell->n_nodes;
      column[i] = GPOINTER_TO_INT (g_hash_table_lookup (known, &key)) - 1;
      if (column[i] != RW_NONE)
        continue;
      column[i] = (gint32) g_hash_table_size (known);
      g_hash_table_insert (known, g_memdup2 (&key, sizeof key), GINT_TO_POINTER (column[i] + 1));
      GVariantBuilder sort = RW_RECORD_INIT;
      rw_record_put_members (&sort, sort_members,
                             &(Sort){ rw_cell_shapes[cell->kind].name, cell->type, cell->n_nodes });
      g_variant_builder_add_value (&sorts, g_variant_builder_end (&sort));
    }
  rw_record_put (record, "sorts", g_variant_builder_end (&sorts));
  rw_record_put_ints (record, "cell-sorts", column, mesh->n_cells);
}

GVariant *
rw_mesh_encode (const RwMesh *mesh)
{
  GVariantBuilder record = RW_RECORD_INIT;
  gsize n_nodes = mesh->n_nodes, n_cells = mesh->n_cells;
  g_autoptr (GArray) removed_nodes = rw_indices_new (), removed_cells = rw_indices_new (),
                     cell_nodes = rw_indices_new ();
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    if (mesh->nodes[node].removed)
      g_array_append_val (removed_nodes, node);
  for (RwIndex cell = 0; cell < mesh->n_cells; cell++)
    {
      g_array_append_vals (cell_nodes, rw_mesh_cell_nodes (mesh, cell), mesh->cells[cell].n_nodes);
      if (mesh->cells[cell].removed)
        g_array_append_val (removed_cells, cell);
    }
  rw_record_put_doubles (&record, "xyz", mesh->xyz, 3 * n_nodes);
  put_column (&record, "node-numbers", mesh->nodes, n_nodes, sizeof (RwNode),
              offsetof (RwNode, number));
  put_column (&record, "node-labels", mesh->nodes, n_nodes, sizeof (RwNode),
              offsetof (RwNode, label));
  put_column (&record, "cell-numbers", mesh->cells, n_cells, sizeof (RwCell),
              offsetof (RwCell, number));
  put_column (&record, "cell-labels", mesh->cells, n_cells, sizeof (RwCell),
              offsetof (RwCell, label));
  put_sorts (&record, mesh);
  rw_record_put_ints (&record, "cell-nodes", cell_nodes->data, cell_nodes->len);
  rw_record_put_ints (&record, "removed-nodes", removed_nodes->data, removed_nodes->len);
  rw_record_put_ints (&record, "removed-cells", removed_cells->data, removed_cells->len);
  rw_record_put_ints (&record, "highest", (RwNumber[]){ mesh->highest_node, mesh->highest_cell },
                      2);
  return g_variant_builder_end (&record);
}

static const gint32 *
decode_column (RwDecoder *decoder, GVariant *record, const char *key, gsize count, gint64 end)
{
  const gint32 *column = rw_decode_n_ints (decoder, record, key, count);
  rw_decoder_require_within (decoder, column, count, 0, end);
  return column;
}

static void
decode_nodes (RwDecoder *decoder, GVariant *record, RwLabel n_labels, RwMesh *mesh)
{
  gsize count;
  const gint32 *numbers = rw_decode_ints (decoder, record, "node-numbers", &count);
  const gint32 *labels = decode_column (decoder, record, "node-labels", count, n_labels);
  const double *xyz = rw_decode_n_doubles (decoder, record, "xyz", 3 * count);
  for (gsize i = 0; i < 3 * count && decoder->fault == NULL; i++)
    rw_decoder_require (decoder, isfinite (xyz[i]));
  if (!rw_decoder_require (decoder, count < G_MAXINT32 / 2))
    return;
  rw_mesh_reserve (mesh, count, 0, 0);
  for (gsize i = 0; i < count; i++)
    rw_mesh_add_node (mesh, rw_vec3 (xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]), numbers[i],
                      labels[i]);
}

/* RwCell, with the kind, type and number of nodes. */
static GArray *
decode_sorts (RwDecoder *decoder, GVariant *record)
{
  g_autoptr (GPtrArray) records = rw_decode_list (decoder, record, "sorts");
  GArray *sorts = g_array_new (FALSE, FALSE, sizeof (RwCell));
  for (guint i = 0; i < records->len; i++)
    {
      Sort sort = { 0 };
      rw_decode_members (decoder, records->pdata[i], sort_members, &sort);
      RwCell cell = { .type = sort.type, .n_nodes = (guint8) sort.n_nodes };
      while (cell.kind < RW_CELL_OTHER
             && g_strcmp0 (rw_cell_shapes[cell.kind].name, sort.shape) != 0)
        cell.kind++;
      const RwCellShape *shape = &rw_cell_shapes[cell.kind];
      rw_decoder_require (
          decoder,
          g_strcmp0 (shape->name, sort.shape) == 0
              && sort.n_nodes == (cell.kind == RW_CELL_OTHER ? cell.n_nodes : shape->n_nodes));
      g_array_append_val (sorts, cell);
    }
  return sorts;
}

static void
decode_cells (RwDecoder *decoder, GVariant *record, gint64 n_nodes, RwLabel n_labels, RwMesh *mesh)
{
  gsize count, n_cell_nodes = 0;
  g_autoptr (GArray) sorts = decode_sorts (decoder, record);
  const gint32 *numbers = rw_decode_ints (decoder, record, "cell-numbers", &count);
  const gint32 *labels = decode_column (decoder, record, "cell-labels", count, n_labels);
  const gint32 *column = decode_column (decoder, record, "cell-sorts", count, sorts->len);
  for (gsize i = 0; i < count && decoder->fault == NULL; i++)
    n_cell_nodes += g_array_index (sorts, RwCell, column[i]).n_nodes;
  const gint32 *nodes = decode_column (decoder, record, "cell-nodes", n_cell_nodes, n_nodes);
  if (!rw_decoder_require (decoder, count < G_MAXINT32 / 2 && n_cell_nodes < G_MAXINT32))
    return;
  rw_mesh_reserve (mesh, 0, count, n_cell_nodes);
  for (gsize i = 0; i < count; i++)
    {
      RwCell cell = g_array_index (sorts, RwCell, column[i]);
      cell.number = numbers[i];
      cell.label = labels[i];
      rw_mesh_add_cell (mesh, cell, nodes + mesh->n_cell_nodes);
    }
}

void
rw_mesh_decode (RwDecoder *decoder, GVariant *record, RwIndex n_earlier_nodes,
                const RwGroups *groups, RwMesh *mesh)
{
  decode_nodes (decoder, record, rw_groups_count_labels (groups), mesh);
  decode_cells (decoder, record, (gint64) n_earlier_nodes + mesh->n_nodes,
                rw_groups_count_labels (groups), mesh);
  gsize count;
  const gint32 *removed = rw_decode_ints (decoder, record, "removed-nodes", &count);
  if (rw_decoder_require_within (decoder, removed, count, 0, mesh->n_nodes))
    for (gsize i = 0; i < count; i++)
      mesh->nodes[removed[i]].removed = TRUE;
  removed = rw_decode_ints (decoder, record, "removed-cells", &count);
  if (rw_decoder_require_within (decoder, removed, count, 0, mesh->n_cells))
    for (gsize i = 0; i < count; i++)
      mesh->cells[removed[i]].removed = TRUE;
  const gint32 *highest = rw_decode_n_ints (decoder, record, "highest", 2);
  if (highest == NULL)
    return;
  mesh->highest_node = MAX (mesh->highest_node, (RwNumber) highest[0]);
  mesh->highest_cell = MAX (mesh->highest_cell, (RwNumber) highest[1]);
}

GVariant *
rw_groups_encode (const RwGroups *groups)
{
  GVariantBuilder record = RW_RECORD_INIT, list = RW_RECORDS_INIT;
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      GVariantBuilder group = RW_RECORD_INIT;
      rw_record_put_members (&group, group_members, rw_groups_get (groups, i));
      g_variant_builder_add_value (&list, g_variant_builder_end (&group));
    }
  g_autoptr (GArray) labels = rw_indices_new ();
  for (RwLabel label = 1; label < rw_groups_count_labels (groups); label++)
    {
      int n_members;
      const int *members = rw_label_groups (groups, label, &n_members);
      g_array_append_vals (g_array_append_val (labels, n_members), members, n_members);
    }
  rw_record_put (&record, "list", g_variant_builder_end (&list));
  rw_record_put_ints (&record, "labels", labels->data, labels->len);
  return g_variant_builder_end (&record);
}

RwGroups *
rw_groups_decode (RwDecoder *decoder, GVariant *record)
{
  RwGroups *groups = rw_groups_new ();
  g_autoptr (GPtrArray) list = rw_decode_list (decoder, record, "list");
  for (guint i = 0; i < list->len; i++)
    {
      RwGroup *group = rw_groups_get (groups, rw_groups_add (groups, NULL, RW_GROUP_NODES, 0));
      rw_decode_members (decoder, list->pdata[i], group_members, group);
      decoder->key = "list";
      rw_decoder_require (decoder,
                          group->name != NULL && group->dimension >= 0 && group->dimension <= 3);
    }
  gsize count;
  const gint32 *labels = rw_decode_ints (decoder, record, "labels", &count);
  for (gsize at = 0; at < count; at += 1 + (gsize) labels[at])
    {
      RwLabel next = rw_groups_count_labels (groups);
      if (!rw_decoder_require_within (decoder, labels + at, 1, 1, (gint64) (count - at))
          || !rw_decoder_require_within (decoder, labels + at + 1, labels[at], 0, list->len)
          || !rw_decoder_require (decoder,
                                  rw_label_intern (groups, labels + at + 1, labels[at]) == next))
        break;
    }
  return groups;
}
