#include "core/solve/rw-front.h"

#include "core/carry/rw-regions.h"
#include "core/geom/rw-simplex.h"

#define FRONT_SUFFIX "_FRONT"

/* The cosine between the normals of two faces that are lips of one crack. */
#define OPPOSED (-0.95)

typedef struct
{
  RwIndex ends[2];
  RwVec3 ahead, normal;
  gboolean is_signed; /* A group says which lip is the plus one. */
  gboolean is_taken;
} Edge;

typedef struct
{
  const RwModel *model;
  int group, plus_group;
  GArray *edges;
  GArray *stations;
} Tracer;

static gboolean
is_in_group (const RwModel *model, const RwIndex *corners, int group)
{
  const RwMesh *mesh = model->mesh;
  RW_FOREACH_AROUND (mesh, corners[2], cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 2
        && rw_label_has (model->groups, mesh->cells[cell].label, group)
        && rw_mesh_find_in_cell (mesh, cell, corners[0]) >= 0
        && rw_mesh_find_in_cell (mesh, cell, corners[1]) >= 0)
      return TRUE;
  return FALSE;
}

static gboolean
is_tetrahedron (const RwMesh *mesh, RwIndex cell)
{
  return rw_mesh_cell_shape (mesh, cell)->linear == RW_CELL_TET4;
}

/* Adds the edge if it has just two free faces, back to back. */
static void
try_edge (Tracer *self, RwIndex a, RwIndex b)
{
  const RwMesh *mesh = self->model->mesh;
  Edge edge = { .ends = { a, b } };
  RwVec3 normals[2];
  int n_faces = 0;
  RW_FOREACH_AROUND (mesh, a, cell)
    for (int k = 0;
         k < 4 && is_tetrahedron (mesh, cell) && rw_mesh_find_in_cell (mesh, cell, b) >= 0; k++)
      {
        RwIndex corners[3] = { a, b, rw_mesh_cell_nodes (mesh, cell)[k] }, face[RW_MAX_SIDE_NODES];
        RwSide side;
        if (corners[2] == a || corners[2] == b
            || rw_mesh_find_sides (mesh, corners, 3, &side, 1) != 1)
          continue;
        if (n_faces == 2)
          return;
        rw_mesh_side (mesh, side.cell, side.side, face);
        RwVec3 normal = normals[n_faces++] = rw_unit (
            rw_triangle_normal (mesh->xyz[face[0]], mesh->xyz[face[1]], mesh->xyz[face[2]]));
        edge.ahead = rw_unit (rw_reject (rw_sub (mesh->xyz[a], mesh->xyz[corners[2]]),
                                         rw_unit (rw_sub (mesh->xyz[b], mesh->xyz[a]))));
        if (edge.is_signed)
          continue;
        edge.normal = rw_scale (normal, -1);
        edge.is_signed =
            self->plus_group != RW_NONE && is_in_group (self->model, corners, self->plus_group);
      }
  if (n_faces == 2 && rw_dot (normals[0], normals[1]) < OPPOSED)
    g_array_append_val (self->edges, edge);
}

static void
find_edges (Tracer *self)
{
  const RwMesh *mesh = self->model->mesh;
  g_autoptr (RwState) state = rw_state_new (self->model, NULL);
  g_autoptr (GArray) nodes = rw_region_list_nodes (state, self->group);
  /* A member holds the node from which it was last tried, plus one. */
  g_autofree RwIndex *tried = g_new0 (RwIndex, mesh->n_nodes);
  RW_FOREACH_INDEX (nodes, node)
    tried[node] = RW_NONE;
  RW_FOREACH_INDEX (nodes, a)
    RW_FOREACH_AROUND (mesh, a, cell)
      for (int k = 0;
           k < 4 && is_tetrahedron (mesh, cell) && rw_mesh_find_in_cell (mesh, cell, a) < 4; k++)
        {
          RwIndex b = rw_mesh_cell_nodes (mesh, cell)[k];
          if (b <= a || tried[b] == 0 || tried[b] == a + 1)
            continue;
          tried[b] = a + 1;
          try_edge (self, a, b);
        }
}

/* Turns an edge to run along `ahead` cross `normal`. */
static void
orient (const RwMesh *mesh, Edge *edge)
{
  if (rw_dot (rw_cross (edge->ahead, edge->normal),
              rw_sub (mesh->xyz[edge->ends[1]], mesh->xyz[edge->ends[0]]))
      < 0)
    *edge = (Edge){
      { edge->ends[1], edge->ends[0] }, edge->ahead, edge->normal, edge->is_signed, TRUE
    };
  edge->is_taken = TRUE;
}

/* Takes the edge that goes on from one @end of @last. */
static Edge *
take_neighbour (Tracer *self, const Edge *last, int end)
{
  for (guint i = 0; i < self->edges->len; i++)
    {
      Edge *edge = &g_array_index (self->edges, Edge, i);
      if (edge->is_taken || (edge->ends[0] != last->ends[end] && edge->ends[1] != last->ends[end]))
        continue;
      Edge turned = *edge;
      if (rw_dot (turned.normal, last->normal) < 0)
        turned.normal = rw_scale (turned.normal, -1);
      orient (self->model->mesh, &turned);
      if (turned.ends[1 - end] == last->ends[end])
        {
          *edge = turned;
          return edge;
        }
    }
  return NULL;
}

static double
measure (const RwMesh *mesh, const Edge *edge)
{
  return rw_distance (mesh->xyz[edge->ends[0]], mesh->xyz[edge->ends[1]]);
}

static void
add_stations (Tracer *self, const GPtrArray *chain)
{
  const RwMesh *mesh = self->model->mesh;
  Edge *const *edges = (Edge *const *) chain->pdata;
  int n = (int) chain->len, first = (int) self->stations->len;
  gboolean is_closed = edges[0]->ends[0] == edges[n - 1]->ends[1];
  int count = is_closed ? n : n + 1;
  int front = first > 0 ? g_array_index (self->stations, RwStation, first - 1).front + 1 : 0;
  double along = 0;
  for (int i = 0; i < count; i++)
    {
      /* The nearer edge counts more, and an end goes on as the last two do: exact on a circle. */
      int joint = is_closed ? i : MAX (MIN (i, n - 1), 1);
      const Edge *before = edges[(joint + n - 1) % n], *after = edges[joint % n],
                 *own = edges[MIN (i, n - 1)];
      double share = (measure (mesh, before) + 2 * (i - joint) * measure (mesh, own))
                     / (measure (mesh, before) + measure (mesh, after));
      RwStation station = {
        .node = own->ends[i == n],
        .middle = i < n ? rw_mesh_find_middle (mesh, own->ends[0], own->ends[1]) : RW_NONE,
        .previous = is_closed || i > 0 ? first + (i + count - 1) % count : RW_NONE,
        .next = i < n ? first + (i + 1) % count : RW_NONE,
        .front = front,
        .group = self->group,
        .along = along,
        .normal = rw_unit (rw_lerp (before->normal, after->normal, share)),
      };
      station.ahead =
          rw_unit (rw_reject (rw_lerp (before->ahead, after->ahead, share), station.normal));
      g_array_append_val (self->stations, station);
      along += measure (mesh, own);
    }
}

static void
trace (Tracer *self, Edge *seed)
{
  g_autoptr (GPtrArray) chain = g_ptr_array_new ();
  orient (self->model->mesh, seed);
  for (Edge *edge = seed; edge != NULL; edge = take_neighbour (self, edge, 1))
    g_ptr_array_add (chain, edge);
  for (Edge *edge = seed; (edge = take_neighbour (self, edge, 0)) != NULL;)
    g_ptr_array_insert (chain, 0, edge);
  add_stations (self, chain);
}

/* The stem of a front's name, or NULL for another group. */
static char *
dup_stem (const RwGroup *group)
{
  gsize length = strlen (group->name), suffix = strlen (FRONT_SUFFIX);
  return !group->hidden && group->dimension <= 1 && length > suffix
                 && g_ascii_strcasecmp (group->name + length - suffix, FRONT_SUFFIX) == 0
             ? g_strndup (group->name, length - suffix)
             : NULL;
}

GArray *
rw_fronts_find (const RwModel *model, GPtrArray *warnings)
{
  GArray *stations = g_array_new (FALSE, FALSE, sizeof (RwStation));
  for (int group = 0; group < rw_groups_count (model->groups); group++)
    {
      const char *name = rw_groups_get (model->groups, group)->name;
      g_autofree char *stem = dup_stem (rw_groups_get (model->groups, group));
      if (stem == NULL || rw_groups_find (model->groups, name, 0) != group)
        continue;
      g_autofree char *plus = g_strconcat (stem, "_PLUS", NULL);
      g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (Edge));
      Tracer self = { model, group, rw_groups_find (model->groups, plus, 0), edges, stations };
      find_edges (&self);
      for (guint i = 0; i < edges->len; i++)
        if (!g_array_index (edges, Edge, i).is_taken)
          trace (&self, &g_array_index (edges, Edge, i));
      if (edges->len == 0 && (self.plus_group != RW_NONE || g_str_has_prefix (stem, "CRACK")))
        g_ptr_array_add (warnings,
                         g_strdup_printf ("No two lips meet along %s, as when a crack has grown "
                                          "past it, so it has no stress intensity",
                                          name));
    }
  return stations;
}
