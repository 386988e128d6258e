#include "core/io/nastran/rw-nas-reader.h"

static int
add_pinned_group (RwNasReader *reader, const char *name)
{
  int group = rw_model_add_hidden_group (reader->model, name, RW_GROUP_NODES);
  rw_groups_get (reader->model->groups, group)->pinned = TRUE;
  return group;
}

static void
join (RwNasReader *reader, int group, guint field)
{
  RwIndex node = rw_nas_item (reader, reader->nodes, field);
  if (node != RW_NONE)
    rw_model_join (reader->model, group, node);
}

/* Returns the group for the nodes that the reference node is linked to. */
static int
add_link (RwNasReader *reader, RwConditionKind kind, guint reference, guint freedoms)
{
  RwModel *model = reader->model;
  RwSpan title = rw_nas_field (reader, 0);
  gint64 id = rw_nas_integer (reader, 1, 0);
  g_autofree char *name = g_strdup_printf ("%.*s %" G_GINT64_FORMAT, RW_SPAN_ARGS (title), id);
  model->mesh->highest_cell = (RwNumber) MAX (model->mesh->highest_cell, id);
  rw_nas_claim (reader, RW_NAS_LINK, (int) model->analysis->conditions->len);
  RwCondition *link =
      rw_analysis_add_condition (model->analysis, kind, name, add_pinned_group (reader, name));
  link->other_group = add_pinned_group (reader, name);
  link->freedoms = freedoms;
  link->place = rw_nas_dup_place (reader);
  join (reader, link->other_group, reference);
  return link->group;
}

static gboolean
is_real (const RwNasReader *reader, guint field)
{
  RwSpan text = rw_nas_field (reader, field);
  return memchr (text.start, '.', rw_span_length (text)) != NULL;
}

static void
read_rigid_body (RwNasReader *reader)
{
  int group = add_link (reader, RW_CONDITION_RIGID_BODY, 2, rw_nas_freedoms (reader, 3)),
      n_missing = 0;
  /* The expansion coefficient may follow the nodes. */
  guint end = 4;
  while (end < reader->fields->len && !is_real (reader, end))
    end++;
  g_autoptr (GArray) nodes = rw_nas_list (reader, reader->nodes, 4, end, &n_missing);
  for (guint i = 0; i < nodes->len; i++)
    rw_model_join (reader->model, group, g_array_index (nodes, RwIndex, i));
  if (n_missing > 0)
    rw_nas_fail (reader, "%d nodes of this RBE2 are not defined", n_missing);
}

static void
read_rigid_bar (RwNasReader *reader)
{
  join (reader, add_link (reader, RW_CONDITION_RIGID_BODY, 2, rw_nas_freedoms (reader, 7)), 3);
}

/* Each weight is followed by its freedoms, then by its nodes. */
static void
read_interpolation (RwNasReader *reader)
{
  int group = add_link (reader, RW_CONDITION_COUPLING, 3, rw_nas_freedoms (reader, 4));
  gboolean freedoms_next = FALSE;
  for (guint field = 5; field < reader->fields->len; field++)
    {
      if (rw_nas_is (reader, field, ""))
        continue;
      if (g_ascii_isalpha (*rw_nas_field (reader, field).start))
        break;
      gboolean is_weight = field == 5 || is_real (reader, field);
      if (!is_weight && !freedoms_next)
        join (reader, group, field);
      freedoms_next = is_weight;
    }
}

void
rw_nas_read_links (RwNasReader *reader)
{
  static const RwNasRule rules[] = {
    { "RBE2", read_rigid_body }, { "RBAR", read_rigid_bar }, { "RBE3", read_interpolation }, { 0 }
  };
  rw_nas_read_cards (reader, rules);
}
