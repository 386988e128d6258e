/* A face's border as closed loops in its parameters, and their triangulation. */

#include "core/cad/rw-face-mesh.h"

#define JOINT 0.02    /* Of the domain: ends at one vertex that are this close are one point. */
#define SHORTEST 0.02 /* The share of the distance under which no segment is split. */
#define MAX_ROUNDS 8
#define DOUBLING_ROUNDS 3
/* A crossing within the file's tolerance is gone after a few ears. */
#define MAX_UNTANGLINGS 64
#define MAX_RELAID_SEGMENTS 200000
#define MAX_POLE_STEPS 512

typedef RwFaceSegment Segment;

/* In shares of the domain. */
static double
separation (const RwFaceMesh *mesh, RwUv a, RwUv b)
{
  RwVec3 size = rw_sub (mesh->face->domain.high, mesh->face->domain.low);
  return hypot ((a.x - b.x) / fmax (size.x, DBL_MIN), (a.y - b.y) / fmax (size.y, DBL_MIN));
}

static int
point_at_vertex (RwFaceMesh *mesh, GHashTable *points_at, int vertex, RwUv uv)
{
  GArray *known = g_hash_table_lookup (points_at, GINT_TO_POINTER (vertex));
  if (known == NULL)
    g_hash_table_insert (points_at, GINT_TO_POINTER (vertex), known = rw_indices_new ());
  RW_FOREACH_INDEX (known, point)
    if (separation (mesh, rw_face_mesh_point (mesh, point)->uv, uv) < JOINT)
      return point;
  int point = rw_face_mesh_add_point (mesh, uv);
  rw_face_mesh_point (mesh, point)->vertex = vertex;
  g_array_append_val (known, point);
  return point;
}

static void
add_segment (RwFaceMesh *mesh, Segment segment)
{
  segment.previous = segment.next = RW_NONE;
  if (segment.from != segment.to)
    g_array_append_val (mesh->segments, segment);
}

static void
add_use (RwFaceMesh *mesh, GHashTable *points_at, int number)
{
  const RwBrepUse *use = rw_brep_use (mesh->face, number);
  const RwBrep *brep = mesh->wires->brep;
  const RwBrepEdge *edge = rw_brep_edge (brep, use->edge);
  RwUv span =
      rw_sub (rw_brep_use_at (brep, mesh->face, use, 1), rw_brep_use_at (brep, mesh->face, use, 0));
  double cells = hypot (span.x * mesh->tree.density.x, span.y * mesh->tree.density.y);
  int n = edge->collapsed ? (int) fmin (fmax (cells, 1), MAX_POLE_STEPS)
                          : rw_wireframe_count (mesh->wires, use->edge) - 1;
  int index = edge->collapsed ? RW_NONE : use->edge;
  gboolean is_bent = use->borrowed || use->trace.kind != RW_BREP_LINE;
  for (int rank = 0, last = RW_NONE; rank <= n; rank++)
    {
      double share =
          edge->collapsed ? (double) rank / n : rw_wireframe_share (mesh->wires, use->edge, rank);
      RwUv uv = rw_brep_use_at (brep, mesh->face, use, share);
      gboolean is_end = rank == 0 || rank == n;
      int point = is_end ? point_at_vertex (mesh, points_at, edge->vertices[rank == n], uv)
                         : rw_face_mesh_add_point (mesh, uv);
      RwFacePoint *added = rw_face_mesh_point (mesh, point);
      if (edge->collapsed)
        {
          added->vertex = edge->vertices[0];
          added->slide = rw_unit (span);
        }
      else if (!is_end)
        {
          added->edge = use->edge;
          added->rank = rank;
        }
      if (rank > 0 && use->sense != RW_BREP_BACKWARD)
        add_segment (mesh,
                     (Segment){ last, point, .edge = index, rank - 1, is_bent, FALSE, number + 1 });
      if (rank > 0 && use->sense != RW_BREP_FORWARD)
        add_segment (mesh,
                     (Segment){ point, last, .edge = index, rank - 1, is_bent, TRUE, number + 1 });
      last = point;
    }
}

static void
join (RwFaceMesh *mesh, int first, int second)
{
  rw_face_mesh_segment (mesh, first)->next = second;
  rw_face_mesh_segment (mesh, second)->previous = first;
}

/* To the nearest loose start, at the same vertex if there is one. */
static void
bridge (RwFaceMesh *mesh, int loose)
{
  int from = rw_face_mesh_segment (mesh, loose)->to, best = RW_NONE, n = (int) mesh->segments->len;
  const RwFacePoint *end = rw_face_mesh_point (mesh, from);
  double least = INFINITY;
  for (int i = 0; i < n; i++)
    {
      if (rw_face_mesh_segment (mesh, i)->previous != RW_NONE)
        continue;
      const RwFacePoint *start = rw_face_mesh_point (mesh, rw_face_mesh_segment (mesh, i)->from);
      double cost = separation (mesh, end->uv, start->uv) + 2 * (start->vertex != end->vertex);
      if (best == RW_NONE || cost < least)
        {
          least = cost;
          best = i;
        }
    }
  add_segment (mesh, (Segment){ from, rw_face_mesh_segment (mesh, best)->from, .edge = RW_NONE });
  join (mesh, loose, n);
  join (mesh, n, best);
}

static void
link_loops (RwFaceMesh *mesh)
{
  int n = (int) mesh->segments->len;
  /* For each point, a list of the segments that leave it. They count from 1. */
  g_autofree int *first = g_new0 (int, mesh->points->len), *others = g_new0 (int, n);
  for (int i = 0; i < n; i++)
    {
      others[i] = first[rw_face_mesh_segment (mesh, i)->from];
      first[rw_face_mesh_segment (mesh, i)->from] = i + 1;
    }
  for (int i = 0; i < n; i++)
    {
      int *leaving = &first[rw_face_mesh_segment (mesh, i)->to];
      if (*leaving == 0)
        continue;
      join (mesh, i, *leaving - 1);
      *leaving = others[*leaving - 1];
    }
  for (int i = 0; i < n; i++)
    if (rw_face_mesh_segment (mesh, i)->next == RW_NONE)
      bridge (mesh, i);
}

gboolean
rw_face_mesh_request (RwFaceMesh *mesh, int segment, double share)
{
  const Segment *piece = rw_face_mesh_segment (mesh, segment);
  if (mesh->round >= MAX_ROUNDS || piece->edge == RW_NONE)
    return FALSE;
  double from = rw_wireframe_share (mesh->wires, piece->edge, piece->rank),
         to = rw_wireframe_share (mesh->wires, piece->edge, piece->rank + 1);
  if (rw_distance (rw_face_mesh_point (mesh, piece->from)->p,
                   rw_face_mesh_point (mesh, piece->to)->p)
      < SHORTEST * mesh->wires->distance)
    return FALSE;
  RwEdgeRequest request = { piece->edge,
                            from + (to - from) * (piece->is_backward ? 1 - share : share),
                            (to - from) / 20 };
  g_array_append_val (mesh->requests, request);
  return TRUE;
}

static double
reach (const RwFaceMesh *mesh, int first, int last)
{
  return rw_distance (rw_face_mesh_point (mesh, rw_face_mesh_segment (mesh, first)->from)->p,
                      rw_face_mesh_point (mesh, rw_face_mesh_segment (mesh, last)->to)->p);
}

/* Takes the point at the end of a segment out of its loop, with a triangle of its own. */
static void
clip_ear (RwFaceMesh *mesh, int index)
{
  Segment *first = rw_face_mesh_segment (mesh, index);
  Segment *second = rw_face_mesh_segment (mesh, first->next);
  g_array_append_vals (mesh->triangles, (int[]){ first->from, first->to, second->to }, 3);
  first->to = second->to;
  first->edge = RW_NONE;
  first->use = 0;
  join (mesh, index, second->next);
  second->from = second->to = RW_NONE;
  if (first->from != first->to)
    return;
  join (mesh, first->previous, first->next);
  first->from = first->to = RW_NONE;
}

/* Two segments cross. Either the chords are too coarse for a narrow place, or the curves themselves
 * cross, within the file's tolerance. In the second case the face stays watertight by an ear. */
static void
untangle (RwFaceMesh *mesh, int a, int b)
{
  int pair[2] = { a, b };
  if (rw_face_mesh_segment (mesh, a)->from == RW_NONE
      || rw_face_mesh_segment (mesh, b)->from == RW_NONE)
    return;
  int longer = reach (mesh, b, b) > reach (mesh, a, a);
  for (int i = 0; i < 2; i++)
    if (rw_face_mesh_segment (mesh, pair[i ^ longer])->is_bent
        && rw_face_mesh_request (mesh, pair[i ^ longer], 0.5))
      return;

  int best = a;
  double least = INFINITY;
  for (int i = 0; i < 4; i++)
    {
      int first = i < 2 ? pair[i] : rw_face_mesh_segment (mesh, pair[i - 2])->previous;
      double length = reach (mesh, first, rw_face_mesh_segment (mesh, first)->next);
      if (length < least)
        {
          least = length;
          best = first;
        }
    }
  clip_ear (mesh, best);
}

/* Lists in @clashes the pairs of segments that cannot both be sides. */
static void
lay_segments (RwFaceMesh *mesh, GArray *clashes)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < mesh->points->len; i++)
    rw_box_add (&box, rw_face_mesh_point (mesh, (int) i)->uv);
  g_clear_pointer (&mesh->plane, rw_delaunay_free);
  RwDelaunay *plane = mesh->plane = rw_delaunay_new (box, mesh->tree.density);
  g_array_set_size (mesh->point_of, RW_DELAUNAY_FRAME);

  int n = (int) mesh->segments->len, bits = (int) g_bit_storage (n);
  g_autofree int *starts = g_new0 (int, n), *leaving = g_new0 (int, n + RW_DELAUNAY_FRAME);
  /* Coarse to fine: in their own order, points on a line or circle cause flips without end. */
  for (int stride = 1 << bits, near = 0; stride >= 1; stride /= 2)
    for (int i = stride - 1; i < n; i += 2 * stride)
      {
        int point = rw_face_mesh_segment (mesh, i)->from;
        if (point == RW_NONE)
          continue;
        RwUv uv = rw_face_mesh_point (mesh, point)->uv;
        starts[i] = near = rw_delaunay_insert (plane, uv, rw_delaunay_locate (plane, uv, near));
        if (near == (int) mesh->point_of->len)
          {
            g_array_append_val (mesh->point_of, point);
            leaving[near] = i;
          }
        else if (!rw_face_points_are_one (
                     rw_face_mesh_point (mesh, point),
                     rw_face_mesh_point (mesh, rw_index_at (mesh->point_of, near))))
          g_array_append_vals (clashes, (int[]){ i, leaving[near] }, 2);
      }

  for (int i = 0; i < n; i++)
    {
      const Segment *segment = rw_face_mesh_segment (mesh, i);
      RwObstacle obstacle;
      if (segment->from == RW_NONE || starts[i] == starts[segment->next]
          || rw_delaunay_constrain (plane, starts[i], starts[segment->next], i, 1, &obstacle))
        continue;
      int other = obstacle.segment != RW_NONE ? obstacle.segment : leaving[obstacle.vertex];
      g_array_append_vals (clashes, (int[]){ i, other }, 2);
    }
}

/* Chords can turn a thin crescent over, or pass a small hole on the wrong side. */
static void
request_where_inside_out (RwFaceMesh *mesh)
{
  const RwDelaunay *plane = mesh->plane;
  gboolean is_right = TRUE;
  for (int i = 0; i < (int) plane->triangles->len && is_right; i++)
    is_right = rw_delaunay_triangle (plane, i)->winding == 0
               || rw_delaunay_triangle (plane, i)->winding == 1;
  for (int i = 0; i < (int) mesh->segments->len && !is_right; i++)
    if (rw_face_mesh_segment (mesh, i)->from != RW_NONE && rw_face_mesh_segment (mesh, i)->is_bent)
      rw_face_mesh_request (mesh, i, 0.5);
}

gboolean
rw_face_mesh_span_border (RwFaceMesh *mesh)
{
  mesh->segments = g_array_new (FALSE, FALSE, sizeof (Segment));
  mesh->point_of = rw_indices_new ();
  g_autoptr (GHashTable) points_at =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  for (guint i = 0; i < mesh->face->uses->len; i++)
    add_use (mesh, points_at, (int) i);
  link_loops (mesh);

  g_autoptr (GArray) clashes = rw_indices_new ();
  guint passes = 0;
  do
    {
      mesh->is_tangled = passes > MAX_UNTANGLINGS
                         || (passes > 2 && passes * mesh->segments->len > MAX_RELAID_SEGMENTS);
      if (mesh->is_tangled)
        {
          g_array_set_size (mesh->triangles, 0);
          return FALSE;
        }
      passes++;
      g_array_set_size (clashes, 0);
      lay_segments (mesh, clashes);
      for (guint i = 0; i < clashes->len; i += 2)
        untangle (mesh, rw_index_at (clashes, i), rw_index_at (clashes, i + 1));
      if (mesh->requests->len > 0)
        return FALSE;
    }
  while (clashes->len > 0);
  rw_delaunay_wind (mesh->plane);
  if (mesh->round < DOUBLING_ROUNDS)
    request_where_inside_out (mesh);
  return mesh->requests->len == 0;
}

void
rw_face_mesh_drop_border (RwFaceMesh *mesh)
{
  g_clear_pointer (&mesh->segments, g_array_unref);
  g_clear_pointer (&mesh->point_of, g_array_unref);
  g_clear_pointer (&mesh->plane, rw_delaunay_free);
}

/* FALSE if a side of a use turns out to be in two pieces. */
static gboolean
flood_piece (const RwFaceMesh *mesh, int seed, guint8 *reached, int piece, int *sides)
{
  g_autoptr (GArray) queue = rw_indices_new ();
  rw_indices_add_once (queue, reached, seed);
  RW_FOREACH_INDEX (queue, index)
    for (int i = 0; i < 3; i++)
      {
        const RwDelaunayTriangle *triangle = rw_delaunay_triangle (mesh->plane, index);
        if (triangle->segments[i] == RW_NONE)
          {
            rw_indices_add_once (queue, reached, triangle->neighbours[i]);
            continue;
          }
        const Segment *segment = rw_face_mesh_segment (mesh, triangle->segments[i]);
        if (segment->use == 0)
          continue;
        gboolean is_along =
            rw_index_at (mesh->point_of, triangle->vertices[(i + 1) % 3]) == segment->from;
        int *side = &sides[2 * (segment->use - 1) + (is_along == segment->is_backward)];
        if (*side != RW_NONE && *side != piece)
          return FALSE;
        *side = piece;
      }
  return TRUE;
}

int
rw_face_find_pieces (const RwWireframe *wires, int face, int *sides)
{
  RwFaceMesh *mesh = rw_face_mesh_new (wires, face);
  mesh->round = MAX_ROUNDS;
  mesh->tree.density = rw_vec3 (1, 1, 0);
  gboolean is_sound = rw_face_mesh_span_border (mesh);
  int n_uses = (int) mesh->face->uses->len, n_pieces = 0;
  for (int i = 0; i < 2 * n_uses; i++)
    sides[i] = RW_NONE;
  g_autofree guint8 *reached = g_new0 (guint8, mesh->plane->triangles->len);

  for (int i = 0; i < (int) mesh->plane->triangles->len && is_sound; i++)
    if (!reached[i] && rw_delaunay_triangle (mesh->plane, i)->winding != 0)
      is_sound = flood_piece (mesh, i, reached, n_pieces++, sides);
  for (int i = 0; i < 2 * n_uses; i++)
    {
      RwBrepSense outside = i % 2 == 0 ? RW_BREP_BACKWARD : RW_BREP_FORWARD;
      is_sound &= (sides[i] == RW_NONE) == (rw_brep_use (mesh->face, i / 2)->sense == outside);
    }
  rw_face_mesh_drop_border (mesh);
  rw_face_mesh_free (mesh);
  return is_sound ? n_pieces : 0;
}
