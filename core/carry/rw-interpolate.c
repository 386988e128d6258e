#include "core/carry/rw-interpolate.h"

#include "core/geom/rw-scatter.h"

#include <string.h>

/* A node gets a value where this much of its stencil has one. */
#define LEAST_COVER 0.5
/* The gaps between a node and its stencil that a slope bridges, in longest edges. */
#define LEAST_GAP 1e-10
#define MOST_GAP 0.25
/* Values get a slope only where it leaves less than this share of their variation. */
#define MOST_UNEXPLAINED 0.01

/* The old values of a field, or of a condition's entries. */
typedef struct
{
  int n_components;
  const RwField *field;
  const GArray *entries;
  const guint32 *ranks; /* By old item: its entry, from 1. */
} Values;

typedef struct
{
  RwVec3 offset;
  const double *values;
} Neighbour;

static const double *
look_up (const Values *values, RwIndex item)
{
  if (values->field == NULL)
    return values->ranks[item] > 0
               ? g_array_index (values->entries, RwEntry, values->ranks[item] - 1).values
               : NULL;
  gsize first = (gsize) item * values->n_components;
  if (isnan (g_array_index (values->field->values, double, first)))
    return NULL;
  return &g_array_index (values->field->values, double, first);
}

/* The old cells of the same groups at each of the parent's corners; close ones come more often. */
static GArray *
list_cell_neighbours (const RwState *before, const Values *values, RwIndex parent)
{
  GArray *neighbours = g_array_new (FALSE, FALSE, sizeof (Neighbour));
  RwCellView view = rw_state_cell (before, parent);
  RwVec3 centre = rw_state_centre (before, parent);
  for (int i = 0; i < view.shape->n_corners; i++)
    RW_FOREACH_AROUND (before->model->mesh, view.nodes[i], cell)
      {
        RwCellView other = rw_state_cell (before, cell);
        if (cell == parent || other.shape->dimension != view.shape->dimension
            || other.label != view.label || look_up (values, cell) == NULL)
          continue;
        Neighbour neighbour = { rw_sub (rw_state_centre (before, cell), centre),
                                look_up (values, cell) };
        g_array_append_val (neighbours, neighbour);
      }
  return neighbours;
}

/* Zero unless the values are close to linear: steps and numbers of parts must not be smeared. */
static RwVec3
fit_slope (const GArray *neighbours, int component, double own)
{
  RwScatter scatter = { 0 };
  RwVec3 trend = { 0 }, level = { 0 };
  double variation = 0, first_rise = 0;
  gboolean three_levels = FALSE;
  for (guint i = 0; i < neighbours->len; i++)
    {
      const Neighbour *neighbour = &g_array_index (neighbours, Neighbour, i);
      double rise = neighbour->values[component] - own;
      rw_scatter_add (&scatter, neighbour->offset, 1);
      trend = rw_add_scaled (trend, neighbour->offset, rise);
      variation += rise * rise;
      first_rise = first_rise != 0 ? first_rise : rise;
      three_levels |= rise != 0 && rise != first_rise;
    }
  if (!three_levels)
    return level;
  RwVec3 slope = rw_scatter_solve (&scatter, trend);
  return variation - rw_dot (slope, trend) <= MOST_UNEXPLAINED * variation ? slope : level;
}

static void
add_slopes (const GArray *neighbours, const Values *values, const double *own, RwVec3 offset,
            double *result)
{
  for (int component = 0; component < values->n_components; component++)
    result[component] += rw_dot (fit_slope (neighbours, component, own[component]), offset);
}

static GArray *
list_node_neighbours (const RwMesh *mesh, const Values *values, RwIndex node)
{
  GArray *neighbours = g_array_new (FALSE, FALSE, sizeof (Neighbour));
  RW_FOREACH_AROUND (mesh, node, cell)
    for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex other = rw_mesh_cell_nodes (mesh, cell)[i];
        Neighbour neighbour = { rw_sub (mesh->xyz[other], mesh->xyz[node]),
                                look_up (values, other) };
        if (neighbour.values != NULL)
          g_array_append_val (neighbours, neighbour);
      }
  return neighbours;
}

/* Leaves out the nodes without a value, and scales up the rest. Returns the one of these with most
 * cells around it, or RW_NONE where they weigh too little. */
static RwIndex
restrict_stencil (RwStencil *stencil, const RwMesh *mesh, const Values *values)
{
  RwIndex hub = RW_NONE;
  double cover = 0;
  for (int i = 0; i < stencil->n_nodes; i++)
    {
      RwIndex node = stencil->nodes[i];
      if (look_up (values, node) == NULL)
        stencil->weights[i] = 0;
      else if (hub == RW_NONE || rw_mesh_star (mesh, node)->count > rw_mesh_star (mesh, hub)->count)
        hub = node;
      cover += stencil->weights[i];
    }
  if (cover < LEAST_COVER)
    return RW_NONE;
  for (int i = 0; i < stencil->n_nodes; i++)
    stencil->weights[i] /= cover;
  return hub;
}

static gboolean
interpolate_at_node (RwDelta *delta, const Values *values, RwIndex node, double *result)
{
  const RwMesh *mesh = delta->model->mesh;
  RwStencil stencil = rw_locator_stencil (delta->locator, node);
  RwIndex hub = restrict_stencil (&stencil, mesh, values);
  const double *base = hub != RW_NONE ? look_up (values, hub) : NULL;
  if (base == NULL)
    return FALSE;

  /* By differences, so that a constant keeps every digit. */
  RwVec3 gap = rw_sub (rw_state_xyz (delta->after, node), mesh->xyz[hub]);
  memcpy (result, base, values->n_components * sizeof *base);
  for (int i = 0; i < stencil.n_nodes; i++)
    {
      const double *known = look_up (values, stencil.nodes[i]);
      for (int component = 0; known != NULL && component < values->n_components; component++)
        result[component] += stencil.weights[i] * (known[component] - base[component]);
      gap = rw_add_scaled (gap, rw_sub (mesh->xyz[stencil.nodes[i]], mesh->xyz[hub]),
                           -stencil.weights[i]);
    }

  /* One facet of a curved surface cannot tell the slope square to itself; its neighbours can. */
  double share = rw_length (gap) / rw_mesh_star (mesh, hub)->reach;
  if (share > LEAST_GAP && share < MOST_GAP)
    {
      g_autoptr (GArray) neighbours = list_node_neighbours (mesh, values, hub);
      add_slopes (neighbours, values, base, gap, result);
    }
  return TRUE;
}

static gboolean
interpolate_at_cell (RwDelta *delta, const Values *values, RwIndex cell, RwIndex parent,
                     double *result)
{
  const double *own = parent != RW_NONE ? look_up (values, parent) : NULL;
  if (own == NULL)
    return FALSE;
  memcpy (result, own, values->n_components * sizeof *own);
  RwVec3 offset =
      rw_sub (rw_state_centre (delta->after, cell), rw_state_centre (delta->before, parent));
  if (rw_length (offset) == 0)
    return TRUE;
  g_autoptr (GArray) neighbours = list_cell_neighbours (delta->before, values, parent);
  add_slopes (neighbours, values, own, offset, result);
  return TRUE;
}

static GArray *
interpolate_field (RwDelta *delta, const RwField *field, GArray *given)
{
  const RwEdit *edit = delta->edit;
  const Values values = { .n_components = field->n_components, .field = field };
  RwField made = *field;
  RwIndex n_items = field->on_nodes ? edit->added->n_nodes : edit->added->n_cells;
  made.values = given != NULL ? g_array_ref (given) : g_array_new (FALSE, FALSE, sizeof (double));
  rw_field_resize (&made, n_items);
  for (RwIndex i = 0; i < n_items; i++)
    {
      double *result = &g_array_index (made.values, double, (gsize) i * field->n_components);
      RwIndex cell = edit->first_cell + i;
      if (rw_field_has_value (&made, i))
        continue;
      if (field->on_nodes)
        interpolate_at_node (delta, &values, edit->first_node + i, result);
      else if (!rw_mesh_is_mark (edit->added, i))
        interpolate_at_cell (delta, &values, cell,
                             rw_locator_parent (delta->locator, cell, RW_NONE), result);
    }
  return made.values;
}

void
rw_interpolate_fields (RwDelta *delta)
{
  const GPtrArray *fields = delta->model->fields;
  g_autoptr (GPtrArray) given = delta->edit->field_values;
  delta->edit->field_values = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (guint i = 0; i < fields->len; i++)
    g_ptr_array_add (delta->edit->field_values,
                     interpolate_field (delta, g_ptr_array_index (fields, i),
                                        i < given->len ? given->pdata[i] : NULL));
}

static RwVec3
item_place (const RwState *state, gboolean is_node, RwIndex item)
{
  return is_node ? rw_state_xyz (state, item) : rw_state_centre (state, item);
}

static void
copy_nearest_entry (const RwDelta *delta, const RwCondition *condition, RwEntry *entry)
{
  RwVec3 p = item_place (delta->after, condition->entries_on_nodes, entry->item);
  double least = INFINITY;
  for (guint i = 0; i < condition->entries->len; i++)
    {
      const RwEntry *old = &g_array_index (condition->entries, RwEntry, i);
      double distance =
          rw_distance2 (item_place (delta->before, condition->entries_on_nodes, old->item), p);
      if (distance < least)
        memcpy (entry->values, old->values, sizeof entry->values);
      least = fmin (least, distance);
    }
}

static RwEntry
make_entry (RwDelta *delta, const RwCondition *condition, const Values *values, RwIndex item)
{
  RwEntry entry = { .item = item };
  gboolean found =
      condition->entries_on_nodes
          ? interpolate_at_node (delta, values, item, entry.values)
          : interpolate_at_cell (delta, values, item,
                                 rw_locator_parent (delta->locator, item, condition->group),
                                 entry.values);
  if (!found)
    copy_nearest_entry (delta, condition, &entry);
  return entry;
}

void
rw_interpolate_entries (RwDelta *delta, RwCondition *condition)
{
  const GArray *old = condition->entries;
  RwIndex n_old = condition->entries_on_nodes ? delta->before->n_nodes : delta->before->n_cells;
  g_autofree guint32 *ranks = g_new0 (guint32, n_old + 1);
  const Values values = { .n_components = RW_MAX_CONDITION_VALUES, .entries = old, .ranks = ranks };
  GArray *entries = g_array_sized_new (FALSE, FALSE, sizeof (RwEntry), old->len);
  for (guint i = 0; i < old->len; i++)
    {
      const RwEntry *entry = &g_array_index (old, RwEntry, i);
      ranks[entry->item] = i + 1;
      if (rw_state_in_group (delta->after, condition->group, entry->item))
        g_array_append_vals (entries, entry, 1);
    }
  RW_FOREACH_INDEX (rw_delta_items (delta, condition->group), item)
    if (rw_state_in_group (delta->after, condition->group, item)
        && !rw_state_in_group (delta->before, condition->group, item))
      {
        RwEntry entry = make_entry (delta, condition, &values, item);
        g_array_append_val (entries, entry);
      }
  rw_condition_take_entries (condition, entries);
}
