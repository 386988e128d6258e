/* Whole models and edits. */

#include "core/details/rw-store.h"
#include "core/project/rw-codec.h"

static const char *const roles[] = {
  [RW_ROLE_WALL] = "wall",   [RW_ROLE_LIP_PLUS] = "lip-plus",     [RW_ROLE_LIP_MINUS] = "lip-minus",
  [RW_ROLE_FRONT] = "front", [RW_ROLE_ADDED_SKIN] = "added-skin", NULL,
};

static const RwMember new_group_members[] = {
  { "group", RW_MEMBER_INT, offsetof (RwNewGroup, group), NULL },
  { "role", RW_MEMBER_CHOICE, offsetof (RwNewGroup, role), roles },
  { 0 },
};

static const RwMember field_members[] = {
  { "name", RW_MEMBER_TEXT, offsetof (RwField, name), NULL },
  { "on-nodes", RW_MEMBER_FLAG, offsetof (RwField, on_nodes), NULL },
  { "components", RW_MEMBER_INT, offsetof (RwField, n_components), NULL },
  { 0 },
};

/* One that was there before is named by its place, so that it stays the same object. */
static void
put_details (GVariantBuilder *record, const GPtrArray *subdomains, GPtrArray *before)
{
  GVariantBuilder list = RW_RECORDS_INIT;
  for (guint i = 0; i < subdomains->len; i++)
    {
      GVariantBuilder detail = RW_RECORD_INIT;
      guint place;
      if (before != NULL && g_ptr_array_find (before, subdomains->pdata[i], &place))
        rw_record_put (&detail, "earlier", g_variant_new_int32 ((gint32) place));
      else
        {
          g_autofree char *text = rw_store_dup_entry (subdomains->pdata[i]);
          rw_record_put_text (&detail, "json", text);
        }
      g_variant_builder_add_value (&list, g_variant_builder_end (&detail));
    }
  rw_record_put (record, "details", g_variant_builder_end (&list));
}

static void
decode_details (RwDecoder *decoder, GVariant *record, RwGroups *groups, GPtrArray **subdomains)
{
  g_autoptr (GPtrArray) list = rw_decode_list (decoder, record, "details"), before = *subdomains;
  *subdomains = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_subdomain_unref);
  for (guint i = 0; i < list->len && decoder->fault == NULL; i++)
    {
      const char *text = rw_decode_text (decoder, list->pdata[i], "json");
      guint place = text == NULL ? (guint) rw_decode_int (decoder, list->pdata[i], "earlier") : 0;
      RwSubdomain *own = text != NULL          ? rw_store_read_entry (text, groups)
                         : place < before->len ? rw_subdomain_ref (before->pdata[place])
                                               : NULL;
      rw_decoder_require (decoder, own != NULL);
      if (own != NULL)
        g_ptr_array_add (*subdomains, own);
    }
}

static void
decode_groups (RwDecoder *decoder, GVariant *record, RwGroups **groups)
{
  g_autoptr (RwGroups) before = *groups;
  *groups = rw_groups_decode (decoder, rw_decode (decoder, record, "groups", "a{sv}"));
  rw_decoder_require (decoder,
                      rw_groups_count (*groups) >= rw_groups_count (before)
                          && rw_groups_count_labels (*groups) >= rw_groups_count_labels (before));
}

static GVariant *
encode_fields (const GPtrArray *fields)
{
  GVariantBuilder list = RW_RECORDS_INIT;
  for (guint i = 0; i < fields->len; i++)
    {
      const RwField *field = fields->pdata[i];
      GVariantBuilder own = RW_RECORD_INIT;
      rw_record_put_members (&own, field_members, field);
      rw_record_put_doubles (&own, "values", field->values->data, field->values->len);
      g_variant_builder_add_value (&list, g_variant_builder_end (&own));
    }
  return g_variant_builder_end (&list);
}

void
rw_model_encode (GVariantBuilder *record, const RwModel *model)
{
  rw_record_put (record, "groups", rw_groups_encode (model->groups));
  rw_record_put (record, "mesh", rw_mesh_encode (model->mesh));
  rw_record_put (record, "analysis", rw_analysis_encode (model->analysis));
  rw_record_put (record, "fields", encode_fields (model->fields));
  put_details (record, model->subdomains, NULL);
}

static RwField *
decode_field (RwDecoder *decoder, GVariant *record, RwIndex n_nodes, RwIndex n_cells)
{
  RwField *field = rw_field_new (NULL, FALSE, 0, 0);
  rw_decode_members (decoder, record, field_members, field);
  gsize count = (gsize) field->n_components * (gsize) (field->on_nodes ? n_nodes : n_cells);
  rw_decoder_require (decoder, field->name != NULL && field->n_components > 0
                                   && field->n_components <= G_MAXUINT16 && count < G_MAXINT32);
  const double *values = rw_decode_n_doubles (decoder, record, "values", count);
  if (values != NULL)
    g_array_append_vals (field->values, values, (guint) count);
  return field;
}

RwModel *
rw_model_decode (RwDecoder *decoder, GVariant *record)
{
  RwModel *model = rw_model_new ();
  decode_groups (decoder, record, &model->groups);
  rw_mesh_decode (decoder, rw_decode (decoder, record, "mesh", "a{sv}"), 0, model->groups,
                  model->mesh);
  rw_analysis_unref (model->analysis);
  model->analysis = rw_analysis_decode (decoder, rw_decode (decoder, record, "analysis", "a{sv}"),
                                        model->groups, model->mesh->n_nodes, model->mesh->n_cells);
  g_autoptr (GPtrArray) fields = rw_decode_list (decoder, record, "fields");
  for (guint i = 0; i < fields->len; i++)
    g_ptr_array_add (model->fields, decode_field (decoder, fields->pdata[i], model->mesh->n_nodes,
                                                  model->mesh->n_cells));
  decode_details (decoder, record, model->groups, &model->subdomains);
  return model;
}

static void
put_relabels (GVariantBuilder *record, const char *key, const GArray *relabels)
{
  g_autoptr (GArray) pairs = rw_indices_new ();
  for (guint i = 0; i < relabels->len; i++)
    {
      const RwRelabel *relabel = &g_array_index (relabels, RwRelabel, i);
      g_array_append_vals (pairs, (gint32[]){ relabel->item, (gint32) relabel->after }, 2);
    }
  rw_record_put_ints (record, key, pairs->data, pairs->len);
}

static void
put_moves (GVariantBuilder *record, const GArray *moves)
{
  g_autoptr (GArray) nodes = rw_indices_new (),
                     places = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  for (guint i = 0; i < moves->len; i++)
    {
      g_array_append_val (nodes, g_array_index (moves, RwMove, i).node);
      g_array_append_val (places, g_array_index (moves, RwMove, i).after);
    }
  rw_record_put_ints (record, "moved-nodes", nodes->data, nodes->len);
  rw_record_put_doubles (record, "moved-to", places->data, 3 * (gsize) places->len);
}

void
rw_edit_encode (GVariantBuilder *record, const RwEdit *edit)
{
  GVariantBuilder new_groups = RW_RECORDS_INIT, fields = RW_RECORDS_INIT;
  for (guint i = 0; i < edit->new_groups->len; i++)
    {
      GVariantBuilder own = RW_RECORD_INIT;
      rw_record_put_members (&own, new_group_members,
                             &g_array_index (edit->new_groups, RwNewGroup, i));
      g_variant_builder_add_value (&new_groups, g_variant_builder_end (&own));
    }
  for (guint i = 0; i < edit->field_values->len; i++)
    {
      const GArray *values = edit->field_values->pdata[i];
      GVariantBuilder own = RW_RECORD_INIT;
      rw_record_put_doubles (&own, "values", values->data, values->len);
      g_variant_builder_add_value (&fields, g_variant_builder_end (&own));
    }
  rw_record_put (record, "groups", rw_groups_encode (edit->groups));
  rw_record_put (record, "added", rw_mesh_encode (edit->added));
  rw_record_put_ints (record, "removed-nodes", edit->removed_nodes->data, edit->removed_nodes->len);
  rw_record_put_ints (record, "removed-cells", edit->removed_cells->data, edit->removed_cells->len);
  put_moves (record, edit->moves);
  put_relabels (record, "node-relabels", edit->node_relabels);
  put_relabels (record, "cell-relabels", edit->cell_relabels);
  rw_record_put (record, "new-groups", g_variant_builder_end (&new_groups));
  rw_record_put (record, "fields", g_variant_builder_end (&fields));
  if (edit->new_fields->len > 0)
    rw_record_put (record, "new-fields", encode_fields (edit->new_fields));
  rw_record_put_texts (record, "warnings", edit->warnings);
  if (edit->analysis != edit->before.analysis)
    rw_record_put (record, "analysis", rw_analysis_encode (edit->analysis));
  if (edit->subdomains != edit->before.subdomains)
    put_details (record, edit->subdomains, edit->before.subdomains);
}

static void
decode_indices (RwDecoder *decoder, GVariant *record, const char *key, RwIndex end, GArray *indices)
{
  gsize count;
  const gint32 *found = rw_decode_ints (decoder, record, key, &count);
  if (rw_decoder_require_within (decoder, found, count, 0, end))
    g_array_append_vals (indices, found, (guint) count);
}

static void
decode_moves (RwDecoder *decoder, GVariant *record, const RwMesh *mesh, GArray *moves)
{
  g_autoptr (GArray) nodes = rw_indices_new ();
  decode_indices (decoder, record, "moved-nodes", mesh->n_nodes, nodes);
  const double *xyz = rw_decode_n_doubles (decoder, record, "moved-to", 3 * (gsize) nodes->len);
  for (guint i = 0; xyz != NULL && i < nodes->len; i++, xyz += 3)
    {
      RwIndex node = rw_index_at (nodes, i);
      RwMove move = { node, mesh->xyz[node], rw_vec3 (xyz[0], xyz[1], xyz[2]) };
      rw_decoder_require (decoder, isfinite (xyz[0] + xyz[1] + xyz[2]));
      g_array_append_val (moves, move);
    }
}

static void
decode_relabels (RwDecoder *decoder, GVariant *record, const RwMesh *mesh, gboolean of_nodes,
                 RwEdit *edit)
{
  gsize count;
  const gint32 *pairs =
      rw_decode_ints (decoder, record, of_nodes ? "node-relabels" : "cell-relabels", &count);
  for (gsize i = 0; i + 1 < count; i += 2)
    {
      RwIndex item = pairs[i];
      if (!rw_decoder_require_within (decoder, &item, 1, 0,
                                      of_nodes ? mesh->n_nodes : mesh->n_cells)
          || !rw_decoder_require_within (decoder, pairs + i + 1, 1, 0,
                                         rw_groups_count_labels (edit->groups)))
        return;
      RwRelabel relabel = { item, of_nodes ? mesh->nodes[item].label : mesh->cells[item].label,
                            pairs[i + 1] };
      g_array_append_val (of_nodes ? edit->node_relabels : edit->cell_relabels, relabel);
    }
}

static void
decode_additions (RwDecoder *decoder, GVariant *record, RwEdit *edit)
{
  rw_mesh_decode (decoder, rw_decode (decoder, record, "added", "a{sv}"), edit->first_node,
                  edit->groups, edit->added);
  g_autoptr (GPtrArray) new_groups = rw_decode_list (decoder, record, "new-groups"),
                        fields = rw_decode_list (decoder, record, "fields");
  for (guint i = 0; i < new_groups->len; i++)
    {
      RwNewGroup made = { 0 };
      rw_decode_members (decoder, new_groups->pdata[i], new_group_members, &made);
      rw_decoder_require_within (decoder, &made.group, 1, 0, rw_groups_count (edit->groups));
      g_array_append_val (edit->new_groups, made);
    }
  for (guint i = 0; i < fields->len; i++)
    {
      gsize count;
      const double *values = rw_decode_doubles (decoder, fields->pdata[i], "values", &count);
      g_ptr_array_add (
          edit->field_values,
          g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), values, (guint) count));
    }
  if (!rw_record_has (record, "new-fields"))
    return;
  g_autoptr (GPtrArray) new_fields = rw_decode_list (decoder, record, "new-fields");
  for (guint i = 0; i < new_fields->len; i++)
    g_ptr_array_add (edit->new_fields, decode_field (decoder, new_fields->pdata[i],
                                                     edit->first_node + edit->added->n_nodes,
                                                     edit->first_cell + edit->added->n_cells));
}

RwEdit *
rw_edit_decode (RwDecoder *decoder, GVariant *record, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwEdit *edit = rw_edit_new (model);
  decode_groups (decoder, record, &edit->groups);
  decode_additions (decoder, record, edit);
  decode_indices (decoder, record, "removed-nodes", mesh->n_nodes, edit->removed_nodes);
  decode_indices (decoder, record, "removed-cells", mesh->n_cells, edit->removed_cells);
  decode_moves (decoder, record, mesh, edit->moves);
  decode_relabels (decoder, record, mesh, TRUE, edit);
  decode_relabels (decoder, record, mesh, FALSE, edit);
  rw_decode_texts (decoder, record, "warnings", edit->warnings);
  if (rw_record_has (record, "analysis"))
    {
      rw_analysis_unref (edit->analysis);
      edit->analysis = rw_analysis_decode (
          decoder, rw_decode (decoder, record, "analysis", "a{sv}"), edit->groups,
          mesh->n_nodes + edit->added->n_nodes, mesh->n_cells + edit->added->n_cells);
    }
  if (rw_record_has (record, "details"))
    decode_details (decoder, record, edit->groups, &edit->subdomains);
  return edit;
}
