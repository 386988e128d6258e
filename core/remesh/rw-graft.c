/* The skin's part of a graft. A face's new front is the border of its margin, less its old edges,
 * plus its new ones. */

#include <string.h>

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-graft-private.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-topology.h"

/* In its longest edges. A triangle that an edge crosses has a corner within 0.58 of that. */
#define MARGIN_WIDTH 0.6
/* Surfaces that meet at less than this, in radians, do not hold an edge. */
#define LEAST_CROSSING 0.05

/* A face that is paved anew. */
typedef struct
{
  RwGraftTriangle like;
  GArray *changes; /* RwFrontEdge: its new edges, and its old ones reversed. */
  GArray *margin;  /* int: triangles. */
  GArray *front;   /* RwFrontEdge */
} Host;

static void
host_clear (gpointer data)
{
  Host *host = data;
  g_array_unref (host->changes);
  g_array_unref (host->margin);
  g_array_unref (host->front);
}

void
rw_graft_init (RwGraft *graft)
{
  *graft = (RwGraft){ .gone = rw_indices_new (),
                      .cut = rw_indices_new (),
                      .edges = g_array_new (FALSE, FALSE, sizeof (RwGraftEdge)),
                      .ready = g_array_new (FALSE, FALSE, sizeof (RwGraftTriangle)),
                      .size = INFINITY,
                      .effort = 1,
                      .before = g_array_new (FALSE, FALSE, sizeof (RwGraftTriangle)),
                      .after = g_array_new (FALSE, FALSE, sizeof (RwGraftTriangle)),
                      .former = g_array_new (FALSE, FALSE, sizeof (RwGraftEdge)) };
}

void
rw_graft_clear (RwGraft *graft)
{
  GArray **const arrays[] = { &graft->gone,   &graft->cut,   &graft->edges, &graft->ready,
                              &graft->before, &graft->after, &graft->former };
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_clear_pointer (arrays[i], g_array_unref);
}

static void
note_change (GArray *hosts, RwGraftFace face, int from, int to)
{
  guint i = 0;
  while (i < hosts->len && g_array_index (hosts, Host, i).like.face != face)
    i++;
  if (i == hosts->len)
    {
      Host host = { .like = { .face = face, .bodies = { RW_NONE, RW_NONE } },
                    .changes = g_array_new (FALSE, FALSE, sizeof (RwFrontEdge)),
                    .margin = rw_indices_new (),
                    .front = g_array_new (FALSE, FALSE, sizeof (RwFrontEdge)) };
      g_array_append_val (hosts, host);
    }
  g_array_append_vals (g_array_index (hosts, Host, i).changes, &(RwFrontEdge){ from, to }, 1);
}

static void
note_new_edge (GArray *hosts, const RwGraftEdge *edge)
{
  for (int wing = 0; wing < RW_N_WINGS; wing++)
    {
      RwGraftFace face = edge->wings[wing];
      gboolean inner = wing == RW_WING_INNER, back = inner ? face % 2 : wing == RW_WING_RIGHT;
      if (face != RW_NONE)
        note_change (hosts, inner ? face - back : face, edge->ends[back], edge->ends[!back]);
    }
}

static void
note_cut_edge (GArray *hosts, const RwComplex *complex, const int ends[2], GHashTable *gone)
{
  RwList holders;
  rw_list_holders (complex, 2, ends, 2, &holders);
  for (int i = 0; i < holders.count; i++)
    {
      if (g_hash_table_contains (gone, GINT_TO_POINTER (holders.items[i])))
        continue;
      RwGraftTriangle triangle = rw_graft_triangle (complex, holders.items[i]);
      int at = (triangle.v[1] == ends[0]) + 2 * (triangle.v[2] == ends[0]);
      gboolean along = triangle.v[(at + 1) % 3] == ends[1];
      note_change (hosts, triangle.face, ends[along], ends[!along]);
    }
}

/* Adds the edges of the gone triangles, and leaves each once. */
static void
complete_cut (RwGraft *graft, RwComplex *complex)
{
  g_autoptr (GArray) given = g_steal_pointer (&graft->cut);
  RW_FOREACH_INDEX (graft->gone, s)
    for (int corner = 0; corner < 3; corner++)
      {
        int ends[3];
        rw_simplex_facet (&complex->simplices[s], corner, ends);
        int edge = rw_find_simplex (complex, ends, 2);
        if (edge != RW_NONE)
          g_array_append_val (given, edge);
      }
  guint32 listed = rw_complex_new_stamp (complex);
  graft->cut = rw_indices_new ();
  RW_FOREACH_INDEX (given, edge)
    if (complex->simplices[edge].stamp != listed)
      {
        complex->simplices[edge].stamp = listed;
        g_array_append_val (graft->cut, edge);
      }
}

static gboolean
is_held (const RwComplex *complex, const RwSimplex *triangle)
{
  for (int i = 0; i < 3; i++)
    if (complex->vertices[triangle->v[i]].frozen)
      return TRUE;
  return FALSE;
}

static gboolean
triangle_neighbours (const RwComplex *complex, int s, RwList *found)
{
  gboolean loose = TRUE;
  for (int corner = 0; corner < 3; corner++)
    {
      int ends[3];
      rw_simplex_facet (&complex->simplices[s], corner, ends);
      int next = rw_find_holder (complex, 2, ends, 2, s);
      gboolean bounded = next == RW_NONE || rw_find_simplex (complex, ends, 2) != RW_NONE;
      if (!bounded)
        rw_list_add (found, next);
      loose &= !bounded && !complex->vertices[ends[0]].pinned;
    }
  return loose && !is_held (complex, &complex->simplices[s]);
}

static RwSheet *
trace_changes (const RwComplex *complex, const Host *host, RwBox *box)
{
  guint n = 2 * host->changes->len;
  g_autofree RwVec3 *points = g_new (RwVec3, n);
  g_autofree int *ends = g_new (int, n);
  *box = rw_box_empty ();
  for (guint i = 0; i < n; i++)
    {
      const RwFrontEdge *edge = &g_array_index (host->changes, RwFrontEdge, i / 2);
      points[i] = rw_position (complex, i % 2 ? edge->to : edge->from);
      ends[i] = (int) i;
      rw_box_add (box, points[i]);
    }
  return rw_sheet_new (points, ends, (int) n / 2, 2, NULL, NULL);
}

static gboolean
is_in_margin (const RwGraft *graft, const RwComplex *complex, const RwSimplex *triangle,
              const RwSheet *changes, RwBox box)
{
  double reach = MAX (graft->margin,
                      MARGIN_WIDTH * graft->effort * rw_simplex_longest_edge (complex, triangle));
  gboolean near = FALSE;
  for (int i = 0; i < 3; i++)
    {
      const RwVertex *vertex = &complex->vertices[triangle->v[i]];
      double distance = rw_box_is_near (box, vertex->at.xyz, reach)
                            ? rw_sheet_distance (changes, vertex->at.xyz)
                            : INFINITY;
      /* A lone node inside a face stays with its triangles. */
      if (vertex->frozen
          || (vertex->pinned && rw_incidence (complex, triangle->v[i], 1)->count == 0))
        return FALSE;
      near |= distance < reach;
    }
  return near;
}

static void
find_margin (const RwGraft *graft, RwComplex *complex, GHashTable *gone, Host *host)
{
  RwBox box;
  g_autoptr (RwSheet) changes = trace_changes (complex, host, &box);
  RwGraftRegion region = { triangle_neighbours, rw_complex_new_stamp (complex), host->margin };
  host->like.bodies[RW_BEHIND] = rw_tag (complex, host->like.face / 2)->curve;
  g_autoptr (GArray) near = rw_graft_gather (complex, 2, box, graft->margin);
  RW_FOREACH_INDEX (near, s)
    {
      if (complex->simplices[s].tag != host->like.face / 2
          || !is_in_margin (graft, complex, &complex->simplices[s], changes, box)
          || g_hash_table_contains (gone, GINT_TO_POINTER (s)))
        continue;
      RwGraftTriangle triangle = rw_graft_triangle (complex, s);
      if (triangle.face != host->like.face)
        continue;
      host->like = triangle;
      complex->simplices[s].stamp = region.stamp;
      g_array_append_val (host->margin, s);
    }
  rw_graft_take_islands (complex, &region);
}

/* @places has the edges of the front by their ends. One that is there the other way cancels. */
static void
add_to_front (GArray *front, GHashTable *places, RwFrontEdge edge, gboolean may_cancel)
{
  int place = rw_pair_table_find (places, edge.from, edge.to);
  if (may_cancel && place != RW_NONE && g_array_index (front, RwFrontEdge, place).from == edge.to)
    g_array_index (front, RwFrontEdge, place).from = RW_NONE;
  else
    {
      rw_pair_table_set (places, edge.from, edge.to, (int) front->len);
      g_array_append_val (front, edge);
    }
}

/* The cut edges are out of the complex by now, so those that are left are kept. */
static gboolean
find_front (const RwComplex *complex, Host *host, GError **error)
{
  g_autoptr (GHashTable) places = rw_pair_table_new ();
  RW_FOREACH_INDEX (host->margin, s)
    {
      RwGraftTriangle triangle = rw_graft_triangle (complex, s);
      for (int i = 0; i < 3; i++)
        {
          RwFrontEdge edge = { triangle.v[i], triangle.v[(i + 1) % 3] };
          add_to_front (host->front, places, edge,
                        rw_find_on_edge (complex, 1, edge.from, edge.to) == RW_NONE);
        }
    }
  for (guint i = 0; i < host->changes->len; i++)
    add_to_front (host->front, places, g_array_index (host->changes, RwFrontEdge, i), TRUE);

  g_autofree int *balance = g_new0 (int, complex->n_vertices);
  for (guint i = host->front->len; i-- > 0;)
    {
      const RwFrontEdge *edge = &g_array_index (host->front, RwFrontEdge, i);
      if (edge->from == RW_NONE)
        g_array_remove_index_fast (host->front, i);
      else
        {
          balance[edge->from]++;
          balance[edge->to]--;
        }
    }
  for (guint i = 0; i < host->front->len; i++)
    if (balance[g_array_index (host->front, RwFrontEdge, i).from] != 0)
      return rw_fail_at_vertex (complex, g_array_index (host->front, RwFrontEdge, i).from,
                                "The edges of a face do not close", error);
  return TRUE;
}

static void
take_away (RwGraft *graft, RwComplex *complex, const GArray *triangles)
{
  RW_FOREACH_INDEX (triangles, s)
    {
      RwGraftTriangle triangle = rw_graft_triangle (complex, s);
      g_array_append_val (graft->before, triangle);
      rw_complex_remove (complex, s);
    }
}

/* A second surface for an edge that its faces do not hold: it stands square on the first, and
 * passes through the edge's ends and middle. */
static int
add_wall (RwComplex *complex, int surface, const RwGraftEdge *edge)
{
  RwVec3 normal, flat[2];
  rw_surface_distance (rw_complex_surface (complex, surface), edge->middle, &normal);
  for (int i = 0; i < 2; i++)
    flat[i] = rw_reject (rw_sub (rw_position (complex, edge->ends[i]), edge->middle), normal);
  RwVec3 across = rw_unit (rw_cross (normal, rw_sub (flat[1], flat[0])));
  RwSurface wall = rw_surface_plane (edge->middle, across);
  if (fabs (rw_dot (flat[0], across)) > 1e-5 * rw_length (flat[0]))
    {
      RwVec3 centre = rw_triangle_circumcentre ((RwVec3){ 0 }, flat[0], flat[1]);
      wall = rw_surface_cylinder (rw_add (edge->middle, centre), normal, rw_length (centre));
    }
  return rw_complex_add_surface (complex, &wall);
}

static gboolean
cross_at (const RwComplex *complex, const int surfaces[2], RwVec3 p)
{
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    rw_surface_distance (rw_complex_surface (complex, surfaces[i]), p, &normals[i]);
  return rw_length (rw_cross (normals[0], normals[1])) > LEAST_CROSSING;
}

static void
add_edge (RwComplex *complex, const RwGraftEdge *edge)
{
  RwTag tag = edge->tag != RW_NONE ? *rw_tag (complex, edge->tag) : rw_tag_blank (1);
  tag.curve = RW_NONE;
  rw_edge_surfaces (complex, edge->ends[0], edge->ends[1], tag.surfaces);
  if (tag.surfaces[0] == RW_NONE)
    return;
  if (tag.surfaces[1] == RW_NONE || !cross_at (complex, tag.surfaces, edge->middle))
    tag.surfaces[1] = add_wall (complex, tag.surfaces[0], edge);
  const int ends[] = { edge->ends[edge->turned], edge->ends[!edge->turned], RW_NONE, RW_NONE };
  RwSimplex simplex = rw_complex_make (complex, rw_tags_intern (&complex->tags, &tag), ends);
  rw_complex_add (complex, &simplex);
}

static gboolean
check_unfrozen (const RwComplex *complex, const GArray *simplices, GError **error)
{
  RW_FOREACH_INDEX (simplices, s)
    for (int i = 0; i <= complex->simplices[s].dimension; i++)
      if (complex->vertices[complex->simplices[s].v[i]].frozen)
        return rw_fail_at_vertex (complex, complex->simplices[s].v[i],
                                  "It reaches a cell that cannot be remeshed", error);
  return TRUE;
}

static gboolean
exchange_skin (RwGraft *graft, RwComplex *complex, GArray *hosts, GError **error)
{
  g_autoptr (GHashTable) gone = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (graft->gone, s)
    g_hash_table_add (gone, GINT_TO_POINTER (s));
  RW_FOREACH_INDEX (graft->cut, s)
    {
      RwGraftEdge edge =
          rw_graft_edge (complex, complex->simplices[s].v[0], complex->simplices[s].v[1]);
      g_array_append_val (graft->former, edge);
      note_cut_edge (hosts, complex, edge.ends, gone);
    }
  for (guint i = 0; i < graft->edges->len; i++)
    note_new_edge (hosts, &g_array_index (graft->edges, RwGraftEdge, i));
  for (guint i = 0; i < hosts->len; i++)
    find_margin (graft, complex, gone, &g_array_index (hosts, Host, i));
  RW_FOREACH_INDEX (graft->cut, s)
    rw_complex_remove (complex, s);

  for (guint i = 0; i < hosts->len; i++)
    {
      Host *host = &g_array_index (hosts, Host, i);
      if (!find_front (complex, host, error))
        return FALSE;
      if (host->front->len > 0)
        continue;
      g_array_append_vals (graft->gone, host->margin->data, host->margin->len);
      g_array_set_size (host->margin, 0);
    }
  take_away (graft, complex, graft->gone);
  for (guint i = 0; i < hosts->len; i++)
    take_away (graft, complex, g_array_index (hosts, Host, i).margin);

  g_array_append_vals (graft->after, graft->ready->data, graft->ready->len);
  for (guint i = 0; i < graft->ready->len; i++)
    rw_graft_add_triangle (complex, &g_array_index (graft->ready, RwGraftTriangle, i));
  for (guint i = 0; i < hosts->len; i++)
    {
      const Host *host = &g_array_index (hosts, Host, i);
      if (!rw_graft_pave (complex, host->like, host->front, graft->size, graft->after, error))
        return FALSE;
    }
  for (guint i = 0; i < graft->edges->len; i++)
    add_edge (complex, &g_array_index (graft->edges, RwGraftEdge, i));
  return TRUE;
}

/* Point elements without a type only name the node, and go with it. Appends them to @points. */
static gboolean
may_lose (const RwExtract *extract, RwIndex node, GArray *points, GError **error)
{
  const RwMesh *mesh = extract->zone->mesh;
  gboolean force = extract->complex->tool->force;
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      if (shape->dimension >= 2 || rw_cell_may_ride (&mesh->cells[cell]))
        continue;
      if (shape->n_nodes != 1 || (mesh->cells[cell].type != 0 && !force))
        return rw_fail (error, RW_ERROR_PINNED_NODE, "Element %u is attached to its node %u",
                        mesh->cells[cell].number, mesh->nodes[node].number);
      g_array_append_val (points, cell);
    }
  int n_lone;
  const int *lone = rw_label_groups (
      extract->groups, rw_lone_groups (mesh, extract->domains, extract->groups, node), &n_lone);
  return n_lone == 0 || force
         || rw_fail (error, RW_ERROR_PINNED_NODE,
                     "%s holds its node %u by itself; forcing the edit (--force) lets that go",
                     rw_groups_get (extract->groups, lone[0])->name, mesh->nodes[node].number);
}

/* @used flags the vertices as they were before. */
static gboolean
check_losses (RwExtract *extract, const guint8 *used, int n_vertices, GError **error)
{
  RwComplex *complex = extract->complex;
  g_autoptr (GArray) points = rw_indices_new ();
  for (int vertex = 0; vertex < n_vertices; vertex++)
    {
      if (!used[vertex])
        continue;
      const RwVertex *own = &complex->vertices[vertex];
      if (own->pinned && own->at.node != RW_NONE && !rw_vertex_is_used (complex, vertex)
          && !may_lose (extract, own->at.node, points, error))
        return FALSE;
      RW_FOREACH_INCIDENT (complex, vertex, 1, edge)
        if (!rw_tag_of (complex, edge)->frozen
            && !rw_edge_exists (complex, complex->simplices[edge].v[0],
                                complex->simplices[edge].v[1]))
          return rw_fail_at_vertex (complex, vertex, "A group of edges runs through it", error);
    }
  RW_FOREACH_INDEX (points, cell)
    rw_zone_add_cell (extract->zone, cell);
  return TRUE;
}

gboolean
rw_graft_apply (RwGraft *graft, RwExtract *extract, const RwTask *task, GError **error)
{
  RwComplex *complex = extract->complex;
  g_assert (complex->in_trial);
  int first_new = complex->n_simplices, n_vertices = complex->n_vertices;
  g_autofree guint8 *used = g_new (guint8, n_vertices + 1);
  for (int vertex = 0; vertex < n_vertices; vertex++)
    used[vertex] = (guint8) rw_vertex_is_used (complex, vertex);
  g_autoptr (GArray) hosts = g_array_new (FALSE, FALSE, sizeof (Host));
  g_array_set_clear_func (hosts, host_clear);
  complete_cut (graft, complex);
  return check_unfrozen (complex, graft->gone, error) && check_unfrozen (complex, graft->cut, error)
         && exchange_skin (graft, complex, hosts, error)
         && rw_graft_fill (graft, complex, first_new, task, error)
         && check_losses (extract, used, n_vertices, error);
}
