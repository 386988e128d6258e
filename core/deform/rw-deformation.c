#include "core/deform/rw-deformation.h"

#include "core/deform/rw-footing.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-sheet.h"
#include "core/geom/rw-simplex.h"

/* The material gives way over this many times the motion, which keeps its strain to a sixth where
 * there is room. */
#define DEPTH 6

/* A pull bends the surfaces that are within 60 degrees of facing like, or against, the pulled one.
 */
#define BENT_COSINE 0.5

typedef struct
{
  const RwMesh *mesh;
  const RwDrive *drive;
  const RwFootings *footings;
  int patch;         /* At the drive's point. */
  RwVec3 outward;    /* The same. */
  RwVec3 move;       /* Of a face. */
  double offset;     /* Along the surface's own normal. */
  RwSheet *face;     /* Of a moving face. */
  RwSurface surface; /* The same, where it was. */

  GArray *nodes; /* The corners that may move, then those that hold them; no two are twins. */
  int *ranks;    /* By node: its place there, plus one. */
  guint n_moving;
  GArray *edges; /* int, in pairs of places. */
} Deformation;

static void
deformation_clear (Deformation *self)
{
  rw_sheet_free (self->face);
  g_array_unref (self->nodes);
  g_free (self->ranks);
  g_array_unref (self->edges);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Deformation, deformation_clear)

static gboolean
is_pull (const Deformation *self)
{
  return self->drive->radius > 0;
}

static RwVec3
pull_at (const Deformation *self, RwVec3 p)
{
  double share = rw_distance (p, self->drive->at) / self->drive->radius;
  return rw_scale (self->drive->move, share < 1 ? (1 + cos (G_PI * share)) / 2 : 0);
}

static double
moved_face_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const Deformation *self = data;
  return rw_surface_distance (&self->surface, rw_sub (p, self->move), normal) - self->offset;
}

/* What holds a node afterwards. Returns whether it is on the surface that is driven. */
static gboolean
find_holds (const Deformation *self, RwIndex node, RwHolds *holds)
{
  RwHolds before = rw_footings_holds (self->footings, node);
  RwVec3 p = self->mesh->xyz[node], normal;
  gboolean driven = FALSE;
  holds->count = 0;
  for (int i = 0; i < before.count; i++)
    {
      rw_surface_distance (&before.surfaces[i], p, &normal);
      gboolean bent = is_pull (self) && rw_distance (p, self->drive->at) < self->drive->radius
                      && (before.patches[i] == self->patch
                          || fabs (rw_dot (normal, self->outward)) > BENT_COSINE);
      gboolean moved = !is_pull (self) && before.patches[i] == self->patch;
      driven |= bent || moved;
      if (bent)
        continue;
      holds->surfaces[holds->count] = moved ? (RwSurface){ .kind = RW_SURFACE_FREEFORM,
                                                           .distance = moved_face_distance,
                                                           .data = self }
                                            : before.surfaces[i];
      holds->heights[holds->count++] = before.heights[i];
    }
  return driven;
}

static gboolean
take_face (Deformation *self, GError **error)
{
  const GArray *facets = rw_footings_facets (self->footings);
  g_autoptr (GArray) triangles = rw_indices_new ();
  for (guint i = 0; i < facets->len; i++)
    {
      const RwFooting *facet = &g_array_index (facets, RwFooting, i);
      int n = facet->patch == self->patch ? rw_cell_shapes[facet->kind].n_corners : 0;
      for (int j = 2; j < n; j++)
        g_array_append_vals (
            triangles, ((RwIndex[]){ facet->nodes[0], facet->nodes[j - 1], facet->nodes[j] }), 3);
    }
  RW_FOREACH_INDEX (triangles, node)
    {
      RwHolds holds = rw_footings_holds (self->footings, node);
      RwVec3 p = self->mesh->xyz[node];
      for (int i = 0; i < holds.count; i++)
        if (holds.patches[i] != self->patch && holds.patches[i] != RW_NONE
            && rw_are_tangent (&holds.surfaces[i], &self->surface, p))
          return rw_fail (error, RW_ERROR_UNSUPPORTED,
                          "The face runs tangentially into another at %g,%g,%g, and would part "
                          "from it. Pull it with --radius instead",
                          p.x, p.y, p.z);
    }
  self->face = rw_sheet_new (self->mesh->xyz, (const int *) triangles->data,
                             (int) triangles->len / 3, 3, NULL, NULL);
  return TRUE;
}

static gboolean
aim (Deformation *self, GError **error)
{
  const RwDrive *drive = self->drive;
  const RwFooting *facet = rw_footings_pick (self->footings, drive->at);
  if (facet == NULL)
    return rw_fail (error, RW_ERROR_MISSED, "The point is not on the model's skin");

  const RwVec3 *xyz = self->mesh->xyz;
  self->patch = facet->patch;
  self->outward = rw_unit (
      rw_triangle_normal (xyz[facet->nodes[0]], xyz[facet->nodes[1]], xyz[facet->nodes[2]]));
  if (is_pull (self))
    {
      double size = rw_distance (xyz[facet->nodes[0]], xyz[facet->nodes[1]]);
      if (drive->radius < 1.5 * size)
        return rw_fail (
            error, RW_ERROR_MISSED,
            "The elements there are %.3g long, too coarse for that radius. Remesh first", size);
      /* The blend is steepest halfway, where such a move would fold the skin over itself. */
      return rw_length (rw_reject (drive->move, self->outward)) < 0.5 * drive->radius
             || rw_fail (error, RW_ERROR_FAILED,
                         "A move along the skin must be less than half the radius");
    }

  RwVec3 normal;
  self->surface = *rw_footings_surface (self->footings, self->patch);
  rw_surface_distance (&self->surface, drive->at, &normal);
  self->offset = rw_dot (normal, self->outward) < 0 ? -drive->offset : drive->offset;
  /* A plane that slides in itself stays where it is. */
  self->move = self->surface.kind == RW_SURFACE_PLANE
                   ? rw_scale (normal, rw_dot (normal, drive->move))
                   : drive->move;
  return take_face (self, error);
}

static int
rank_of (Deformation *self, RwIndex node)
{
  node = rw_footings_first_twin (self->footings, node);
  if (self->ranks[node] == 0)
    self->ranks[node] = (int) g_array_append_val (self->nodes, node)->len;
  return self->ranks[node] - 1;
}

static gboolean
may_move (const Deformation *self, RwIndex node)
{
  RwVec3 p = self->mesh->xyz[node];
  double depth = DEPTH * (rw_length (self->drive->move) + fabs (self->offset))
                 + rw_mesh_star (self->mesh, node)->reach;
  if (!is_pull (self))
    return rw_sheet_distance (self->face, p) < depth;
  double distance = rw_distance (p, self->drive->at);
  return distance < self->drive->radius
         || (distance < depth && rw_footings_holds (self->footings, node).count == 0);
}

static void
build_network (Deformation *self)
{
  const RwMesh *mesh = self->mesh;
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  g_autoptr (GArray) corners = rw_indices_new ();
  g_autoptr (GArray) moving = rw_indices_new ();
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_corners
                    && rw_mesh_cell_shape (mesh, cell)->dimension >= 2;
         i++)
      rw_indices_add_once (corners, seen, rw_mesh_cell_nodes (mesh, cell)[i]);
  RW_FOREACH_INDEX (corners, node)
    if (may_move (self, rw_footings_first_twin (self->footings, node)))
      {
        g_array_append_val (moving, node);
        rank_of (self, node);
      }
  self->n_moving = self->nodes->len;

  g_autoptr (GHashTable) known = rw_pair_table_new ();
  RW_FOREACH_INDEX (moving, node)
    RW_FOREACH_AROUND (mesh, node, cell)
      {
        const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
        for (int i = 0; i < shape->n_edges && shape->dimension >= 2; i++)
          {
            RwIndex a = rw_mesh_cell_nodes (mesh, cell)[shape->edges[i][0]],
                    b = rw_mesh_cell_nodes (mesh, cell)[shape->edges[i][1]];
            const int edge[] = { rank_of (self, a), rank_of (self, b) };
            if ((a == node || b == node)
                && g_hash_table_add (known, rw_pair_key (edge[0], edge[1])))
              g_array_append_vals (self->edges, edge, 2);
          }
      }
}

/* The shift of each node of the network. */
static RwVec3 *
solve (const Deformation *self, GError **error)
{
  guint n = self->nodes->len;
  g_autofree RwVec3 *points = g_new (RwVec3, n + 1);
  g_autofree RwVec3 *shifts = g_new0 (RwVec3, n + 1);
  g_autofree RwFreedom *freedoms = g_new0 (RwFreedom, n + 1);
  for (guint i = 0; i < n; i++)
    {
      RwHolds holds;
      points[i] = self->mesh->xyz[rw_index_at (self->nodes, i)];
      if (i >= self->n_moving)
        continue;
      gboolean driven = find_holds (self, rw_index_at (self->nodes, i), &holds);
      RwVec3 goal =
          !driven ? points[i]
                  : rw_add (points[i], is_pull (self) ? pull_at (self, points[i]) : self->move);
      shifts[i] = rw_sub (rw_holds_settle (&holds, goal, driven ? NULL : &freedoms[i]), points[i]);
    }

  g_autoptr (RwForceDensity) network =
      rw_force_density_new (points, freedoms, (int) n, (const int *) self->edges->data,
                            (int) self->edges->len / 2, error);
  return network != NULL && rw_force_density_solve (network, shifts, error)
             ? g_steal_pointer (&shifts)
             : NULL;
}

/* The solve keeps nodes on tangent planes only, so each is settled onto its surfaces again. */
static void
add_move (const Deformation *self, RwIndex node, RwVec3 shift, GArray *moves)
{
  RwHolds holds;
  RwVec3 p = self->mesh->xyz[node];
  if (find_holds (self, rw_footings_first_twin (self->footings, node), &holds) && is_pull (self))
    shift = pull_at (self, p);
  RwMove move = { node, p, rw_holds_settle (&holds, rw_add (p, shift), NULL) };
  if (rw_distance (move.after, p) > 1e-9 * rw_mesh_star (self->mesh, node)->reach)
    g_array_append_val (moves, move);
}

/* The mean shift of the corners that a node of a cell stands between: itself, an edge's ends, or
 * all of them. */
static RwVec3
shift_of (const Deformation *self, const RwVec3 *shifts, RwIndex cell, int local)
{
  const RwCellShape *shape = rw_mesh_cell_shape (self->mesh, cell);
  RwVec3 sum = { 0 };
  int count = 0, edge = local - shape->n_corners;
  for (int i = 0; i < shape->n_corners; i++)
    {
      if (edge < 0
              ? i != local
              : edge < shape->n_edges && i != shape->edges[edge][0] && i != shape->edges[edge][1])
        continue;
      int rank = self->ranks[rw_footings_first_twin (self->footings,
                                                     rw_mesh_cell_nodes (self->mesh, cell)[i])];
      if (rank > 0)
        sum = rw_add (sum, shifts[rank - 1]);
      count++;
    }
  return rw_scale (sum, 1.0 / count);
}

static GArray *
list_moves (const Deformation *self, const RwVec3 *shifts)
{
  const RwMesh *mesh = self->mesh;
  GArray *moves = g_array_new (FALSE, FALSE, sizeof (RwMove));
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_nodes
                    && rw_mesh_cell_shape (mesh, cell)->dimension >= 2;
         i++)
      {
        RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
        if (seen[node])
          continue;
        seen[node] = TRUE;
        RwVec3 shift = shift_of (self, shifts, cell, i);
        if (rw_length (shift) > 0)
          add_move (self, node, shift, moves);
      }
  return moves;
}

GArray *
rw_deformation_plan (const RwModel *model, const RwDrive *drive, GError **error)
{
  g_autoptr (RwFootings) footings = rw_footings_new (model);
  g_auto (Deformation) self = { .mesh = model->mesh,
                                .drive = drive,
                                .footings = footings,
                                .nodes = rw_indices_new (),
                                .ranks = g_new0 (int, model->mesh->n_nodes + 1),
                                .edges = g_array_new (FALSE, FALSE, sizeof (int)) };
  if (!aim (&self, error))
    return NULL;
  build_network (&self);
  g_autofree RwVec3 *shifts = solve (&self, error);
  return shifts != NULL ? list_moves (&self, shifts) : NULL;
}
