#include "core/ops/simplify/rw-radii.h"

#include "core/geom/rw-box-tree.h"

typedef struct
{
  const GArray *sources; /* RwVec3 */
  RwVec3 p;
} Query;

/* A flag for each node: whether it, or one of its cells, is in the group that parameter @name
 * gives. */
static guint8 *
flag_members (const RwModel *model, const RwArgs *args, const char *name, GError **error)
{
  const RwMesh *mesh = model->mesh;
  const char *text = rw_args_text (args, name);
  int group = rw_groups_find (model->groups, text, 0);
  if (group == RW_NONE)
    {
      rw_fail (error, RW_ERROR_USAGE, "--%s names %s, which is no group of the model", name, text);
      return NULL;
    }
  guint8 *flags = g_new0 (guint8, mesh->n_nodes + 1);
  /* A set of nodes and one of elements may share the name. */
  for (; group != RW_NONE; group = rw_groups_find (model->groups, text, group + 1))
    {
      RW_FOREACH_NODE (mesh, node)
        flags[node] |= rw_label_has (model->groups, mesh->nodes[node].label, group);
      RW_FOREACH_CELL (mesh, cell)
        if (rw_label_has (model->groups, mesh->cells[cell].label, group))
          for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
            flags[rw_mesh_cell_nodes (mesh, cell)[i]] = TRUE;
    }
  return flags;
}

static double
distance_to_source (int item, gpointer data)
{
  const Query *query = data;
  return rw_distance (g_array_index (query->sources, RwVec3, item), query->p);
}

static void
grade_from (const RwMesh *mesh, const GArray *sources, double fine, double grading, double *radii)
{
  g_autofree RwBox *boxes = g_new (RwBox, sources->len);
  for (guint i = 0; i < sources->len; i++)
    boxes[i] = (RwBox){ g_array_index (sources, RwVec3, i), g_array_index (sources, RwVec3, i) };
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, (int) sources->len);
  RW_FOREACH_NODE (mesh, node)
    {
      Query query = { sources, mesh->xyz[node] };
      int nearest = rw_box_tree_nearest (tree, query.p, distance_to_source, &query);
      if (nearest >= 0)
        radii[node] = fmin (radii[node], fine + grading * distance_to_source (nearest, &query));
    }
}

static gboolean
grade (const RwModel *model, const RwArgs *args, double *radii, GError **error)
{
  g_autoptr (GArray) sources = rw_args_points (args, "near");
  if (!rw_args_has (args, "near") && !rw_args_has (args, "around"))
    return !rw_args_has (args, "fine")
           || rw_fail (error, RW_ERROR_USAGE, "--fine needs --near or --around");
  if (!(rw_args_number (args, "grading") > 0))
    return rw_fail (error, RW_ERROR_USAGE, "--grading must be above 0");
  if (rw_args_has (args, "around"))
    {
      g_autofree guint8 *members = flag_members (model, args, "around", error);
      if (members == NULL)
        return FALSE;
      RW_FOREACH_NODE (model->mesh, node)
        if (members[node])
          g_array_append_val (sources, model->mesh->xyz[node]);
    }
  double fine = rw_args_has (args, "fine") ? rw_args_number (args, "fine")
                                           : rw_args_number (args, "envelope") / 10;
  grade_from (model->mesh, sources, fine, rw_args_number (args, "grading"), radii);
  return TRUE;
}

static const RwField *
find_map (const RwModel *model, const char *name, GError **error)
{
  g_autoptr (GString) others = g_string_new (NULL);
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = g_ptr_array_index (model->fields, i);
      if (!field->on_nodes || field->n_components != 1)
        continue;
      if (g_ascii_strcasecmp (field->name, name) == 0)
        return field;
      g_string_append_printf (others, "%s%s", others->len > 0 ? ", " : "", field->name);
    }
  rw_fail (error, RW_ERROR_USAGE,
           "--map names %s, which is no field of one value at each node. The model has %s", name,
           others->len > 0 ? others->str : "none");
  return NULL;
}

static gboolean
follow_map (const RwModel *model, const RwArgs *args, double *radii, GError **error)
{
  if (!rw_args_has (args, "map"))
    return TRUE;
  if (!(rw_args_number (args, "ratio") > 0))
    return rw_fail (error, RW_ERROR_USAGE, "--ratio must be above 0");
  const RwField *map = find_map (model, rw_args_text (args, "map"), error);
  if (map == NULL)
    return FALSE;
  RW_FOREACH_NODE (model->mesh, node)
    {
      double size = *rw_field_values (map, node);
      if (size < 0)
        return rw_fail (error, RW_ERROR_USAGE,
                        "The size map %s is %g at node %u; it cannot be negative", map->name, size,
                        model->mesh->nodes[node].number);
      /* A node without a value has NAN, which fmin passes over. */
      radii[node] = fmin (radii[node], rw_args_number (args, "ratio") * size);
    }
  return TRUE;
}

/* Locks the nodes @inside a group, or else those outside it. */
static gboolean
lock (const RwModel *model, const RwArgs *args, const char *name, gboolean inside, double *radii,
      GError **error)
{
  if (!rw_args_has (args, name))
    return TRUE;
  g_autofree guint8 *members = flag_members (model, args, name, error);
  if (members == NULL)
    return FALSE;
  RW_FOREACH_NODE (model->mesh, node)
    if (members[node] == inside)
      radii[node] = 0;
  return TRUE;
}

double *
rw_radii_find (const RwModel *model, const RwArgs *args, GError **error)
{
  g_autofree double *radii = g_new0 (double, model->mesh->n_nodes + 1);
  double envelope = rw_args_number (args, "envelope");
  RW_FOREACH_NODE (model->mesh, node)
    radii[node] = envelope;
  gboolean found = grade (model, args, radii, error) && follow_map (model, args, radii, error)
                   && lock (model, args, "keep", TRUE, radii, error)
                   && lock (model, args, "only", FALSE, radii, error);
  return found ? g_steal_pointer (&radii) : NULL;
}
