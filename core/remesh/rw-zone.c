#include "core/remesh/rw-zone.h"

#include "core/geom/rw-point-table.h"
#include "core/mesh/rw-measure.h"
#include "core/mesh/rw-partition.h"
#include "core/remesh/rw-probe.h"
#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-tag.h"

/* In longest edges of the cells that the tool cuts. Farther cells are promised to stay as they are.
 */
#define FARTHEST 2.9

/* Distances from a sheet are costly, so far nodes get a lower bound from the middle of their box in
 * a coarse grid. Nodes in one place get the same. */
static void
measure_from_sheet (RwZone *zone)
{
  enum
  {
    BOXES = 24
  };
  const RwMesh *mesh = zone->mesh;
  RwBox bounds = rw_mesh_bounds (mesh);
  double step = rw_box_diagonal (bounds) / BOXES, reach = 0;
  RW_FOREACH_NODE (mesh, node)
    reach = MAX (reach, rw_mesh_star (mesh, node)->reach);
  g_autofree float *middles = g_new0 (float, BOXES *BOXES *BOXES);
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 p = mesh->xyz[node], place = rw_scale (rw_sub (p, bounds.low), 1 / step);
      int x = (int) fmin (place.x, BOXES - 1), y = (int) fmin (place.y, BOXES - 1),
          z = (int) fmin (place.z, BOXES - 1);
      RwVec3 middle = rw_add_scaled (bounds.low, rw_vec3 (x + 0.5, y + 0.5, z + 0.5), step);
      float *known = &middles[(x * BOXES + y) * BOXES + z];
      if (*known == 0)
        *known = (float) rw_tool_distance (zone->tool, middle);
      double least = *known - rw_distance (p, middle);
      zone->distances[node] =
          (float) (least > (FARTHEST + 1) * reach ? least : rw_tool_distance (zone->tool, p));
    }
}

static void
measure_distances (RwZone *zone)
{
  const RwMesh *mesh = zone->mesh;
  gboolean from_sheet = zone->tool->reshape != NULL || zone->tool->path.sheet != NULL;
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    zone->distances[node] = mesh->nodes[node].removed || zone->tool->spoilt != NULL
                                    || zone->tool->procedure != NULL || from_sheet
                                ? INFINITY
                                : (float) rw_tool_distance (zone->tool, mesh->xyz[node]);
  if (from_sheet)
    measure_from_sheet (zone);
  if (zone->tool->spoilt == NULL)
    return;
  RW_FOREACH_INDEX (zone->tool->spoilt, node)
    zone->distances[node] = 0;
}

static gboolean
is_corner (const RwMesh *mesh, RwIndex node)
{
  RwIndex cell = rw_mesh_around (mesh, node, 0);
  return cell != RW_NONE
         && rw_mesh_find_in_cell (mesh, cell, node)
                < MAX (rw_mesh_cell_shape (mesh, cell)->n_corners, 1);
}

static gboolean
is_within (const RwZone *zone, RwIndex node, double width)
{
  double distance = zone->distances[node], reach = width * rw_mesh_star (zone->mesh, node)->reach;
  return distance < reach && (distance > -reach || zone->tool->action == RW_TOOL_RESIZE);
}

static GArray *
find_near_nodes (const RwZone *zone, double width)
{
  GArray *nodes = rw_indices_new ();
  const double ample_size = zone->tool->coarsens || zone->tool->n_surfaces > 1
                                ? 0
                                : 2 * fmin (zone->tool->size, zone->tool->rim_size);
  double longest_cut = 0, shortest_near = INFINITY;
  for (RwIndex node = 0; node < zone->mesh->n_nodes; node++)
    {
      double reach = rw_mesh_star (zone->mesh, node)->reach;
      /* Where the mesh is fine enough already, one surface needs no room to grade or overshoot in.
       */
      if (!is_within (zone, node, reach < ample_size ? width - 0.5 : width)
          || !is_corner (zone->mesh, node))
        continue;
      g_array_append_val (nodes, node);
      if (is_within (zone, node, 0.5))
        longest_cut = MAX (longest_cut, reach);
      else if (is_within (zone, node, 1))
        shortest_near = MIN (shortest_near, reach);
    }

  guint kept = 0;
  for (guint i = 0; i < nodes->len; i++)
    if (zone->distances[rw_index_at (nodes, i)]
        < FARTHEST * (longest_cut > 0 ? longest_cut : shortest_near))
      g_array_index (nodes, RwIndex, kept++) = rw_index_at (nodes, i);
  return g_array_set_size (nodes, kept);
}

void
rw_zone_add_cell (RwZone *zone, RwIndex cell)
{
  zone->cell_states[cell] = RW_STATE_IN_ZONE;
  g_array_append_val (zone->cells, cell);
}

static gboolean
refuse_frozen (const RwZone *zone, RwIndex cell, GError **error)
{
  const RwCellShape *shape = rw_mesh_cell_shape (zone->mesh, cell);
  RwNumber number = zone->mesh->cells[cell].number;
  if (shape->linear == RW_CELL_TET4 || shape->linear == RW_CELL_TRI3)
    return rw_fail (error, RW_ERROR_INVALID_MESH,
                    "The tool meets element %u, which is flat or inverted", number);
  return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                  "The tool meets element %u, a %s, and only tetrahedra and triangles can be "
                  "remeshed. Convert the model first: rework convert --tets",
                  number, shape->name);
}

static gboolean
consider_cell (RwZone *zone, RwIndex cell, RwIndex *frozen, GError **error)
{
  const RwMesh *mesh = zone->mesh;
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  zone->cell_states[cell] = RW_STATE_SEEN;
  if (shape->dimension < 2
      || (shape->dimension == 2 && rw_mesh_find_owner (mesh, cell).cell != RW_NONE))
    return TRUE;

  RwVec3 points[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, cell, points);
  if ((shape->linear == RW_CELL_TET4 || shape->linear == RW_CELL_TRI3)
      && (rw_cell_measure (shape->linear, points) > 0 || zone->tool->spoilt != NULL))
    {
      rw_zone_add_cell (zone, cell);
      return TRUE;
    }
  if (rw_mesh_is_mark (mesh, cell))
    return TRUE;
  *frozen = cell;
  return zone->tool->action == RW_TOOL_RESIZE || zone->tool->procedure != NULL
         || !rw_tool_touches (zone->tool, shape->linear, points)
         || refuse_frozen (zone, cell, error);
}

static gboolean
select_cells (RwZone *zone, double width, GError **error)
{
  const RwProcedure *procedure = zone->tool->procedure;
  g_autoptr (GArray) nodes = procedure != NULL ? procedure->list_nodes (procedure->data, width)
                                               : find_near_nodes (zone, width);
  RwIndex frozen = RW_NONE;
  for (guint i = 0; i < nodes->len; i++)
    RW_FOREACH_AROUND (zone->mesh, rw_index_at (nodes, i), cell)
      if (zone->cell_states[cell] == RW_STATE_OUTSIDE
          && !consider_cell (zone, cell, &frozen, error))
        return FALSE;
  return zone->tool->action != RW_TOOL_RESIZE || zone->cells->len > 0 || frozen == RW_NONE
         || refuse_frozen (zone, frozen, error);
}

static gboolean
check_count (const RwZone *zone, GError **error)
{
  double count = 0, finest = fmin (zone->tool->size, zone->tool->rim_size);
  for (guint i = 0; i < zone->cells->len && count <= RW_MAX_NEW_CELLS; i++)
    {
      RwIndex cell = rw_index_at (zone->cells, i);
      if (rw_mesh_star (zone->mesh, rw_mesh_cell_nodes (zone->mesh, cell)[0])->reach < 3 * finest)
        continue;
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (zone->mesh, cell, points);
      if (finest < 1e-10 * rw_length (points[0])
          || finest < 1e-7 * rw_mesh_longest_edge (zone->mesh, cell))
        count = INFINITY;
      else
        count += rw_tool_count_cells (zone->tool, rw_mesh_cell_shape (zone->mesh, cell)->linear,
                                      points, RW_MAX_NEW_CELLS - count);
    }
  return count <= RW_MAX_NEW_CELLS
         || rw_fail (error, RW_ERROR_LIMIT,
                     "Elements of size %g are too small for this mesh: the edit would make more "
                     "than %d of them",
                     finest, RW_MAX_NEW_CELLS);
}

/* Each part of the model has its own table of places. */
typedef struct
{
  const RwTool *tool;
  RwIndex *bodies; /* A partition of the nodes, where bodies are kept apart. */
  GHashTable *tables;
} Places;

static GHashTable *
places_of (const Places *places, RwIndex node)
{
  const RwProcedure *procedure = places->tool->procedure;
  gpointer part = GINT_TO_POINTER (places->bodies != NULL
                                       ? rw_partition_root (places->bodies, node)
                                       : procedure != NULL && node >= procedure->second_part);
  if (!g_hash_table_contains (places->tables, part))
    g_hash_table_insert (places->tables, part, rw_point_table_new ());
  return g_hash_table_lookup (places->tables, part);
}

static RwIndex *
find_bodies (const RwMesh *mesh)
{
  RwIndex *bodies = g_new0 (RwIndex, mesh->n_nodes + 1);
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 1;
         i < mesh->cells[cell].n_nodes && rw_mesh_cell_shape (mesh, cell)->dimension >= 2; i++)
      rw_partition_join (bodies, rw_mesh_cell_nodes (mesh, cell)[0],
                         rw_mesh_cell_nodes (mesh, cell)[i]);
  return bodies;
}

/* Makes @node a twin of the zone's node in the same place, if there is one. */
static gboolean
weld (RwZone *zone, GHashTable *places, RwIndex node)
{
  const RwVec3 *found = g_hash_table_lookup (places, &zone->mesh->xyz[node]);
  if (found == NULL)
    return FALSE;
  RwIndex first = (RwIndex) (found - zone->mesh->xyz);
  g_hash_table_insert (zone->twins, GINT_TO_POINTER (node),
                       GINT_TO_POINTER (rw_zone_next_twin (zone, first) + 1));
  g_hash_table_insert (zone->twins, GINT_TO_POINTER (first), GINT_TO_POINTER (node + 1));
  zone->vertex_ranks[node] = zone->vertex_ranks[first];
  return TRUE;
}

static void
number_vertices (RwZone *zone)
{
  const RwMesh *mesh = zone->mesh;
  g_autofree RwIndex *bodies = zone->tool->bodies_apart ? find_bodies (mesh) : NULL;
  g_autoptr (GHashTable) tables =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_hash_table_unref);
  const Places places = { zone->tool, bodies, tables };
  float nearest = INFINITY, farthest = -INFINITY;
  RW_FOREACH_INDEX (zone->cells, cell)
    {
      for (int j = 0; j < rw_mesh_cell_shape (mesh, cell)->n_corners; j++)
        {
          RwIndex node = rw_mesh_cell_nodes (mesh, cell)[j];
          if (zone->vertex_ranks[node] != 0 || weld (zone, places_of (&places, node), node))
            continue;
          g_hash_table_add (places_of (&places, node), &mesh->xyz[node]);
          g_array_append_val (zone->nodes, node);
          zone->vertex_ranks[node] = (int) zone->nodes->len;
          nearest = MIN (nearest, zone->distances[node]);
          farthest = MAX (farthest, zone->distances[node]);
        }
    }

  /* A twin with no cell in the zone still holds its vertex still. */
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    if (zone->distances[node] >= nearest && zone->distances[node] <= farthest
        && zone->vertex_ranks[node] == 0 && rw_mesh_star (mesh, node)->reach > 0
        && is_corner (mesh, node))
      weld (zone, places_of (&places, node), node);
}

RwZone *
rw_zone_new (const RwModel *model, const RwTool *tool, double width, GError **error)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (RwZone) zone = g_new (RwZone, 1);
  *zone = (RwZone){
    .model = model,
    .mesh = mesh,
    .tool = tool,
    .distances = g_new (float, mesh->n_nodes + 1),
    .cell_states = g_new0 (guint8, mesh->n_cells + 1),
    .cells = rw_indices_new (),
    .nodes = rw_indices_new (),
    .vertex_ranks = g_new0 (int, mesh->n_nodes + 1),
    .twins = g_hash_table_new (NULL, NULL),
  };
  measure_distances (zone);
  if (!select_cells (zone, width, error) || !check_count (zone, error))
    return NULL;
  number_vertices (zone);
  return g_steal_pointer (&zone);
}

void
rw_zone_free (RwZone *zone)
{
  if (zone == NULL)
    return;
  g_free (zone->distances);
  g_free (zone->cell_states);
  g_array_unref (zone->cells);
  g_array_unref (zone->nodes);
  g_free (zone->vertex_ranks);
  g_hash_table_unref (zone->twins);
  g_free (zone);
}

static gboolean
is_inside (const RwZone *zone, RwIndex node)
{
  return zone->distances[node] < 0
         && zone->distances[node] < -RW_TOUCH_TOLERANCE * rw_mesh_star (zone->mesh, node)->reach;
}

static gboolean
is_wholly_inside (const RwZone *zone, RwIndex cell)
{
  for (int i = 0; i < rw_mesh_cell_shape (zone->mesh, cell)->n_corners; i++)
    if (!is_inside (zone, rw_mesh_cell_nodes (zone->mesh, cell)[i]))
      return FALSE;
  return TRUE;
}

static gboolean
has_material (const RwMesh *mesh, RwIndex node)
{
  RW_FOREACH_AROUND (mesh, node, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension >= 2)
      return TRUE;
  return FALSE;
}

static gboolean
check_lone (const RwZone *zone, RwDomains *domains, RwGroups *groups, RwIndex node, GError **error)
{
  int n_lone;
  const int *lone =
      rw_label_groups (groups, rw_lone_groups (zone->mesh, domains, groups, node), &n_lone);
  return n_lone == 0
         || rw_fail (error, RW_ERROR_PINNED_NODE,
                     "The tool removes node %u, which %s holds by itself. Move the tool, or force "
                     "the edit (--force)",
                     zone->mesh->nodes[node].number, rw_groups_get (groups, lone[0])->name);
}

/* The tool is convex, so it takes all that lies between the nodes that it takes. */
static gboolean
spares_material (const RwZone *zone)
{
  RW_FOREACH_NODE (zone->mesh, node)
    if (zone->distances[node] > RW_TOUCH_TOLERANCE * rw_mesh_star (zone->mesh, node)->reach
        && has_material (zone->mesh, node))
      return TRUE;
  return rw_model_dimension (zone->model) < 2;
}

gboolean
rw_zone_swallow (RwZone *zone, RwDomains *domains, RwGroups *groups, GError **error)
{
  const RwMesh *mesh = zone->mesh;
  if (zone->tool->action != RW_TOOL_REMOVE)
    return TRUE;
  if (!spares_material (zone))
    return rw_fail (error, RW_ERROR_MISSED, "The tool takes the whole model");
  RW_FOREACH_NODE (mesh, node)
    {
      if (!is_inside (zone, node) || !has_material (mesh, node))
        continue;
      if (!zone->tool->force && mesh->nodes[node].label != 0
          && !check_lone (zone, domains, groups, node, error))
        return FALSE;
      RW_FOREACH_AROUND (mesh, node, cell)
        {
          gboolean attached = rw_mesh_cell_shape (mesh, cell)->dimension < 2;
          if (zone->cell_states[cell] == RW_STATE_IN_ZONE
              || !(attached || is_wholly_inside (zone, cell)))
            continue;
          gboolean follows = rw_cell_may_ride (&mesh->cells[cell]) && is_wholly_inside (zone, cell);
          if (attached && !follows && mesh->cells[cell].type != 0 && !zone->tool->force)
            return rw_fail (error, RW_ERROR_PINNED_NODE,
                            "The tool removes node %u, to which element %u (%s) is attached. Move "
                            "the tool, or force the edit (--force)",
                            mesh->nodes[node].number, mesh->cells[cell].number,
                            g_quark_to_string (mesh->cells[cell].type));
          rw_zone_add_cell (zone, cell);
        }
    }
  return TRUE;
}
