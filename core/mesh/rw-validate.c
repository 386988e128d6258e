#include "core/mesh/rw-validate.h"

#include "core/mesh/rw-measure.h"
#include "core/mesh/rw-skin.h"

/* A measure below this share of the longest edge's square or cube is rounding. */
#define FLAT_MEASURE 1e-14

/* How far from a quarter of its edge a node still counts as a quarter point. */
#define QUARTER_POINT_SLACK 0.02

static const struct
{
  const char *name, *title;
} fault_kinds[RW_N_FAULT_KINDS] = {
  { "not-finite", "Nodes whose coordinates are not finite" },
  { "repeated-node-number", "Node numbers used more than once" },
  { "repeated-element-number", "Element numbers used more than once" },
  { "inverted", "Inverted elements" },
  { "flat", "Flat elements" },
  { "folded", "Elements folded by their mid-side nodes" },
  { "twin", "Elements with the same nodes as another" },
  { "crowded-face", "Elements at a face that more than two solids share" },
  { "overlap", "Elements that overlap a neighbour" },
  { "stray-mark", "Nodes of a group's face or edge that no element has" },
};

typedef struct
{
  const RwMesh *mesh;
  GArray *culprits[RW_N_FAULT_KINDS]; /* RwNumber, perhaps repeated. */
} Inspection;

static void
blame (Inspection *inspection, RwFaultKind kind, RwNumber number)
{
  g_array_append_val (inspection->culprits[kind], number);
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  RwNumber left = *(const RwNumber *) a, right = *(const RwNumber *) b;
  return (left > right) - (left < right);
}

static void
blame_repeats (Inspection *inspection, RwFaultKind kind, GArray *numbers)
{
  g_array_sort (numbers, compare_numbers);
  for (guint i = 1; i < numbers->len; i++)
    if (g_array_index (numbers, RwNumber, i) == g_array_index (numbers, RwNumber, i - 1))
      blame (inspection, kind, g_array_index (numbers, RwNumber, i));
}

static void
inspect_nodes (Inspection *inspection)
{
  const RwMesh *mesh = inspection->mesh;
  g_autoptr (GArray) numbers = g_array_sized_new (FALSE, FALSE, sizeof (RwNumber), mesh->n_nodes);
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 p = mesh->xyz[node];
      if (!isfinite (p.x) || !isfinite (p.y) || !isfinite (p.z))
        blame (inspection, RW_FAULT_NOT_FINITE, mesh->nodes[node].number);
      g_array_append_val (numbers, mesh->nodes[node].number);
    }
  blame_repeats (inspection, RW_FAULT_REPEATED_NODE_NUMBER, numbers);
}

/* A quarter point zeroes the Jacobian on purpose, so the cell is judged with it at the middle. */
static void
centre_quarter_points (const RwCellShape *shape, RwVec3 *points)
{
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwVec3 start = points[shape->edges[i][0]], edge = rw_sub (points[shape->edges[i][1]], start);
      RwVec3 *middle = &points[shape->n_corners + i];
      double shift = 0.5 - rw_dot (rw_sub (*middle, start), edge) / rw_dot (edge, edge);
      if (fabs (fabs (shift) - 0.25) <= QUARTER_POINT_SLACK)
        *middle = rw_add_scaled (*middle, edge, shift);
    }
}

gboolean
rw_cell_is_folded (RwCellKind kind, RwVec3 *points)
{
  if ((kind != RW_CELL_TET10 && kind != RW_CELL_TRI6) || rw_cell_distortion (kind, points) > 0)
    return FALSE;
  centre_quarter_points (&rw_cell_shapes[kind], points);
  return rw_cell_distortion (kind, points) <= 0;
}

/* Cohesive and gasket elements may have no thickness. */
static gboolean
may_be_flat (const RwCell *cell)
{
  const char *type = g_quark_to_string (cell->type);
  return type != NULL && (g_str_has_prefix (type, "COH") || g_str_has_prefix (type, "GK"));
}

static void
inspect_shape (Inspection *inspection, RwIndex index)
{
  const RwMesh *mesh = inspection->mesh;
  const RwCell *cell = &mesh->cells[index];
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, index, points);
  double edge = rw_mesh_longest_edge (mesh, index), measure = rw_cell_measure (cell->kind, points);
  double least =
      FLAT_MEASURE * edge * edge * (rw_cell_shapes[cell->kind].dimension == 3 ? edge : 1);
  if (fabs (measure) <= least)
    {
      if (!may_be_flat (cell))
        blame (inspection, RW_FAULT_FLAT, cell->number);
    }
  else if (measure < 0 && !(cell->kind == RW_CELL_TET10 && rw_cell_is_upright (cell->kind, points)))
    blame (inspection, RW_FAULT_INVERTED, cell->number);
  else if (measure > 0 && rw_cell_is_folded (cell->kind, points))
    blame (inspection, RW_FAULT_FOLDED, cell->number);
}

static gboolean
holds_corners_of (const RwMesh *mesh, RwIndex holder, RwIndex cell)
{
  for (int i = rw_mesh_cell_shape (mesh, cell)->n_corners - 1; i >= 0; i--)
    if (rw_mesh_find_in_cell (mesh, holder, rw_mesh_cell_nodes (mesh, cell)[i]) < 0)
      return FALSE;
  return TRUE;
}

static gboolean
are_twins (const RwMesh *mesh, RwIndex a, RwIndex b)
{
  return mesh->cells[a].kind == mesh->cells[b].kind && holds_corners_of (mesh, a, b)
         && holds_corners_of (mesh, b, a);
}

/* The corner with the fewest cells around it: a fan's centre would make searches quadratic. */
static RwIndex
quietest_corner (const RwMesh *mesh, RwIndex cell)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  RwIndex best = nodes[0];
  for (int i = 1; i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
    if (rw_mesh_star (mesh, nodes[i])->count < rw_mesh_star (mesh, best)->count)
      best = nodes[i];
  return best;
}

/* Shells of different types may lie on one another, as a skin and its reinforcement do. */
static gboolean
has_twin_shell (const RwMesh *mesh, RwIndex cell)
{
  RwIndex corner = quietest_corner (mesh, cell);
  RW_FOREACH_AROUND (mesh, corner, other)
    if (other != cell && !rw_mesh_is_mark (mesh, other)
        && mesh->cells[other].type == mesh->cells[cell].type && are_twins (mesh, cell, other))
      return TRUE;
  return FALSE;
}

static gboolean
has_edge (const RwMesh *mesh, RwIndex cell, const RwIndex *ends)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwIndex a = rw_mesh_cell_nodes (mesh, cell)[shape->edges[i][0]];
      RwIndex b = rw_mesh_cell_nodes (mesh, cell)[shape->edges[i][1]];
      if ((a == ends[0] && b == ends[1]) || (a == ends[1] && b == ends[0]))
        return TRUE;
    }
  return FALSE;
}

static gboolean
bears_mark (const RwMesh *mesh, RwIndex cell, RwIndex mark)
{
  if (rw_mesh_cell_shape (mesh, mark)->dimension == 1)
    return has_edge (mesh, cell, rw_mesh_cell_nodes (mesh, mark));
  return holds_corners_of (mesh, cell, mark) && holds_corners_of (mesh, mark, cell);
}

static gboolean
is_stray (const RwMesh *mesh, RwIndex mark)
{
  RwIndex corner = quietest_corner (mesh, mark);
  RW_FOREACH_AROUND (mesh, corner, cell)
    if (!rw_mesh_is_mark (mesh, cell) && bears_mark (mesh, cell, mark))
      return FALSE;
  return rw_mesh_find_owner (mesh, mark).cell == RW_NONE;
}

static void
inspect_cells (Inspection *inspection)
{
  const RwMesh *mesh = inspection->mesh;
  g_autoptr (GArray) numbers = g_array_sized_new (FALSE, FALSE, sizeof (RwNumber), mesh->n_cells);
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      if (rw_mesh_is_mark (mesh, cell))
        {
          if (shape->dimension > 0 && is_stray (mesh, cell))
            for (int i = 0; i < shape->n_corners; i++)
              blame (inspection, RW_FAULT_STRAY_MARK,
                     mesh->nodes[rw_mesh_cell_nodes (mesh, cell)[i]].number);
          continue;
        }
      g_array_append_val (numbers, mesh->cells[cell].number);
      if (shape->dimension >= 2)
        inspect_shape (inspection, cell);
      if (shape->dimension == 2 && has_twin_shell (mesh, cell))
        blame (inspection, RW_FAULT_TWIN, mesh->cells[cell].number);
    }
  blame_repeats (inspection, RW_FAULT_REPEATED_ELEMENT_NUMBER, numbers);
}

/* Two solids lie on opposite sides of the face that they share, so it turns both ways. */
static void
inspect_face (const RwSide *sides, int n_sides, gpointer user_data)
{
  Inspection *inspection = user_data;
  const RwMesh *mesh = inspection->mesh;
  if (n_sides == 1 || (n_sides == 2 && !sides[1].outward))
    return;

  gboolean twins = FALSE;
  for (int i = 0; i < n_sides; i++)
    for (int j = 0; j < n_sides; j++)
      if (i != j && are_twins (mesh, sides[i].cell, sides[j].cell))
        {
          blame (inspection, RW_FAULT_TWIN, mesh->cells[sides[i].cell].number);
          twins = TRUE;
          break;
        }
  for (int i = 0; i < n_sides && !twins; i++)
    blame (inspection, n_sides > 2 ? RW_FAULT_CROWDED_FACE : RW_FAULT_OVERLAP,
           mesh->cells[sides[i].cell].number);
}

static RwFault
summarize (RwFaultKind kind, GArray *culprits)
{
  RwFault fault = { .kind = kind };
  g_array_sort (culprits, compare_numbers);
  for (guint i = 0; i < culprits->len; i++)
    {
      RwNumber number = g_array_index (culprits, RwNumber, i);
      if (i > 0 && number == g_array_index (culprits, RwNumber, i - 1))
        continue;
      if (fault.count < RW_MAX_FAULT_NUMBERS)
        fault.numbers[fault.count] = number;
      fault.count++;
    }
  return fault;
}

GArray *
rw_mesh_find_faults (const RwMesh *mesh)
{
  Inspection inspection = { .mesh = mesh };
  for (RwFaultKind kind = 0; kind < RW_N_FAULT_KINDS; kind++)
    inspection.culprits[kind] = g_array_new (FALSE, FALSE, sizeof (RwNumber));
  inspect_nodes (&inspection);
  inspect_cells (&inspection);
  rw_mesh_visit_faces (mesh, inspect_face, &inspection);

  GArray *faults = g_array_new (FALSE, FALSE, sizeof (RwFault));
  for (RwFaultKind kind = 0; kind < RW_N_FAULT_KINDS; kind++)
    {
      RwFault fault = summarize (kind, inspection.culprits[kind]);
      if (fault.count > 0)
        g_array_append_val (faults, fault);
      g_array_unref (inspection.culprits[kind]);
    }
  return faults;
}

gboolean
rw_mesh_validate (const RwMesh *mesh, GError **error)
{
  g_autoptr (GArray) faults = rw_mesh_find_faults (mesh);
  g_autoptr (GString) message = g_string_new ("The mesh is invalid");
  for (guint i = 0; i < faults->len; i++)
    {
      g_autofree char *sentence = rw_fault_describe (&g_array_index (faults, RwFault, i));
      g_string_append_printf (message, ". %s", sentence);
    }
  return faults->len == 0 || rw_fail (error, RW_ERROR_INVALID_MESH, "%s", message->str);
}

const char *
rw_fault_kind_name (RwFaultKind kind)
{
  return fault_kinds[kind].name;
}

char *
rw_fault_describe (const RwFault *fault)
{
  GString *text = g_string_new (fault_kinds[fault->kind].title);
  for (int i = 0; i < MIN (fault->count, RW_MAX_FAULT_NUMBERS); i++)
    g_string_append_printf (text, "%s %u", i == 0 ? ":" : ",", fault->numbers[i]);
  if (fault->count > RW_MAX_FAULT_NUMBERS)
    g_string_append_printf (text, " and %d more", fault->count - RW_MAX_FAULT_NUMBERS);
  return g_string_free (text, FALSE);
}
