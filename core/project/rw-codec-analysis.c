/* Materials, steps and conditions. */

#include "core/project/rw-codec.h"

/* Freedoms are kept as bits, each a deck's number for it less one. */
G_STATIC_ASSERT (RW_FREEDOM_X == 1 && RW_FREEDOM_RZ == 1 << 5 && RW_FREEDOM_TEMPERATURE == 1 << 10);

static const char *const step_kinds[] = {
  [RW_STEP_STATIC] = "static",       [RW_STEP_HEAT] = "heat",   [RW_STEP_COUPLED] = "coupled",
  [RW_STEP_FREQUENCY] = "frequency", [RW_STEP_OTHER] = "other", NULL,
};

static const char *const condition_kinds[] = {
  [RW_CONDITION_SECTION] = "section",
  [RW_CONDITION_SUPPORT] = "support",
  [RW_CONDITION_PRESSURE] = "pressure",
  [RW_CONDITION_FORCE] = "force",
  [RW_CONDITION_GRAVITY] = "gravity",
  [RW_CONDITION_ROTATION] = "rotation",
  [RW_CONDITION_TEMPERATURE] = "temperature",
  [RW_CONDITION_FLUX] = "flux",
  [RW_CONDITION_FILM] = "film",
  [RW_CONDITION_RADIATION] = "radiation",
  [RW_CONDITION_NODE_HEAT] = "node-heat",
  [RW_CONDITION_BODY_HEAT] = "body-heat",
  [RW_CONDITION_INITIAL] = "initial",
  [RW_CONDITION_CONTACT] = "contact",
  [RW_CONDITION_TIE] = "tie",
  [RW_CONDITION_EQUATION] = "equation",
  [RW_CONDITION_RIGID_BODY] = "rigid-body",
  [RW_CONDITION_COUPLING] = "coupling",
  [RW_CONDITION_TRACTION] = "traction",
  [RW_CONDITION_UNKNOWN] = "unknown",
  NULL,
};
/* A new kind needs its name above. */
G_STATIC_ASSERT (RW_N_CONDITION_KINDS == 20);

static const RwMember material_members[] = {
  { "name", RW_MEMBER_TEXT, offsetof (RwMaterial, name), NULL },
  { "young", RW_MEMBER_NUMBER, offsetof (RwMaterial, young), NULL },
  { "poisson", RW_MEMBER_NUMBER, offsetof (RwMaterial, poisson), NULL },
  { "density", RW_MEMBER_NUMBER, offsetof (RwMaterial, density), NULL },
  { "expansion", RW_MEMBER_NUMBER, offsetof (RwMaterial, expansion), NULL },
  { "conductivity", RW_MEMBER_NUMBER, offsetof (RwMaterial, conductivity), NULL },
  { "specific-heat", RW_MEMBER_NUMBER, offsetof (RwMaterial, specific_heat), NULL },
  { "source", RW_MEMBER_INT, offsetof (RwMaterial, source), NULL },
  { "format", RW_MEMBER_INTERNED, offsetof (RwMaterial, format), NULL },
  { "cards", RW_MEMBER_INTERNED, offsetof (RwMaterial, cards), NULL },
  { 0 },
};

static const RwMember step_members[] = {
  { "name", RW_MEMBER_TEXT, offsetof (RwStep, name), NULL },
  { "kind", RW_MEMBER_CHOICE, offsetof (RwStep, kind), step_kinds },
  { "source", RW_MEMBER_INT, offsetof (RwStep, source), NULL },
  { 0 },
};

static const RwMember condition_members[] = {
  { "kind", RW_MEMBER_CHOICE, offsetof (RwCondition, kind), condition_kinds },
  { "name", RW_MEMBER_TEXT, offsetof (RwCondition, name), NULL },
  { "step", RW_MEMBER_INT, offsetof (RwCondition, step), NULL },
  { "group", RW_MEMBER_INT, offsetof (RwCondition, group), NULL },
  { "other-group", RW_MEMBER_INT, offsetof (RwCondition, other_group), NULL },
  { "material", RW_MEMBER_INT, offsetof (RwCondition, material), NULL },
  { "freedoms", RW_MEMBER_BITS, offsetof (RwCondition, freedoms), NULL },
  { "quantity", RW_MEMBER_QUARK, offsetof (RwCondition, quantity), NULL },
  { "value-count", RW_MEMBER_INT, offsetof (RwCondition, n_values), NULL },
  { "on-nodes", RW_MEMBER_FLAG, offsetof (RwCondition, entries_on_nodes), NULL },
  { "source", RW_MEMBER_INT, offsetof (RwCondition, source), NULL },
  { "place", RW_MEMBER_TEXT, offsetof (RwCondition, place), NULL },
  { "changed", RW_MEMBER_FLAG, offsetof (RwCondition, changed), NULL },
  { "dropped", RW_MEMBER_FLAG, offsetof (RwCondition, dropped), NULL },
  { 0 },
};

static void
put_values (GVariantBuilder *record, const void *item)
{
  const RwCondition *condition = item;
  rw_record_put_doubles (record, "values", condition->values, RW_MAX_CONDITION_VALUES);
  if (condition->entries == NULL)
    return;
  g_autoptr (GArray) items = rw_indices_new (),
                     values = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint i = 0; i < condition->entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
      g_array_append_val (items, entry->item);
      g_array_append_vals (values, entry->values, RW_MAX_CONDITION_VALUES);
    }
  rw_record_put_ints (record, "items", items->data, items->len);
  rw_record_put_doubles (record, "item-values", values->data, values->len);
}

static GVariant *
encode_each (GArray *items, const RwMember *members,
             void (*put_more) (GVariantBuilder *record, const void *item))
{
  GVariantBuilder list = RW_RECORDS_INIT;
  for (gsize i = 0; i < items->len; i++)
    {
      const void *item = items->data + i * g_array_get_element_size (items);
      GVariantBuilder record = RW_RECORD_INIT;
      rw_record_put_members (&record, members, item);
      if (put_more != NULL)
        put_more (&record, item);
      g_variant_builder_add_value (&list, g_variant_builder_end (&record));
    }
  return g_variant_builder_end (&list);
}

GVariant *
rw_analysis_encode (const RwAnalysis *analysis)
{
  GVariantBuilder record = RW_RECORD_INIT;
  rw_record_put (&record, "materials", encode_each (analysis->materials, material_members, NULL));
  rw_record_put (&record, "steps", encode_each (analysis->steps, step_members, NULL));
  rw_record_put (&record, "conditions",
                 encode_each (analysis->conditions, condition_members, put_values));
  return g_variant_builder_end (&record);
}

static void
decode_values (RwDecoder *decoder, GVariant *record, RwIndex n_items, RwCondition *condition)
{
  gsize width, count;
  const double *values = rw_decode_doubles (decoder, record, "values", &width);
  if (!rw_decoder_require (decoder, width > 0 && width <= RW_MAX_CONDITION_VALUES))
    return;
  memcpy (condition->values, values, width * sizeof *values);
  if (!rw_record_has (record, "items"))
    return;
  const gint32 *items = rw_decode_ints (decoder, record, "items", &count);
  rw_decoder_require_within (decoder, items, count, RW_NONE, n_items);
  values = rw_decode_n_doubles (decoder, record, "item-values", count * width);
  condition->entries = g_array_new (FALSE, FALSE, sizeof (RwEntry));
  for (gsize i = 0; i < count && decoder->fault == NULL; i++)
    {
      RwEntry entry = { .item = items[i] };
      memcpy (entry.values, values + i * width, width * sizeof *values);
      g_array_append_val (condition->entries, entry);
    }
}

RwAnalysis *
rw_analysis_decode (RwDecoder *decoder, GVariant *record, const RwGroups *groups, RwIndex n_nodes,
                    RwIndex n_cells)
{
  RwAnalysis *analysis = rw_analysis_new ();
  g_autoptr (GPtrArray) materials = rw_decode_list (decoder, record, "materials"),
                        steps = rw_decode_list (decoder, record, "steps"),
                        conditions = rw_decode_list (decoder, record, "conditions");
  for (guint i = 0; i < materials->len; i++)
    {
      RwMaterial *own = rw_analysis_add_material (analysis, NULL);
      rw_decode_members (decoder, materials->pdata[i], material_members, own);
      rw_decoder_require (decoder, (own->format == NULL) == (own->cards == NULL));
    }
  for (guint i = 0; i < steps->len; i++)
    rw_decode_members (decoder, steps->pdata[i], step_members,
                       rw_analysis_add_step (analysis, NULL, RW_STEP_OTHER));
  for (guint i = 0; i < conditions->len; i++)
    {
      RwCondition *own = rw_analysis_add_condition (analysis, RW_CONDITION_UNKNOWN, NULL, RW_NONE);
      rw_decode_members (decoder, conditions->pdata[i], condition_members, own);
      decoder->key = "conditions";
      rw_decoder_require_within (decoder, (gint32[]){ own->group, own->other_group }, 2, RW_NONE,
                                 rw_groups_count (groups));
      rw_decoder_require_within (decoder, &own->step, 1, RW_NONE, steps->len);
      rw_decoder_require_within (decoder, &own->material, 1, RW_NONE, materials->len);
      rw_decoder_require_within (decoder, &own->n_values, 1, 0, RW_MAX_CONDITION_VALUES + 1);
      decode_values (decoder, conditions->pdata[i], own->entries_on_nodes ? n_nodes : n_cells, own);
    }
  return analysis;
}
