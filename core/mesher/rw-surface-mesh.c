#include "core/mesher/rw-surface-mesh.h"

#include "core/base/rw-parallel.h"
#include "core/mesher/rw-web-passes.h"

/* The lengths along an edge of its inner nodes, evenly spaced in sizes. */
static GArray *
space_nodes (const RwMct *mct, int edge, const RwSizeMap *sizes)
{
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (double));
  double length = rw_mct_edge (mct, edge)->length, at = 0, stride = 0;
  /* A mark every third of a size. */
  while (at < length)
    {
      g_array_append_val (marks, at);
      stride = rw_size_map_at (sizes, rw_mct_point (mct, edge, at)) / 3;
      at += stride;
    }
  g_array_append_val (marks, at);
  double total = marks->len - 1 - (stride > 0 ? (at - length) / stride : 0);
  gboolean closed = rw_mct_end (mct, edge, 0) == rw_mct_end (mct, edge, 1);
  int count = MAX ((int) (total / 3 + 0.6), closed ? 4 : 1);

  GArray *lengths = g_array_new (FALSE, FALSE, sizeof (double));
  for (int i = 1; i < count && length > 0; i++)
    {
      double place = total * i / count;
      const double *mark = &g_array_index (marks, double, (int) place);
      double along = mark[0] + (place - floor (place)) * (mark[1] - mark[0]);
      g_array_append_val (lengths, along);
    }
  return lengths;
}

/* Makes a vertex @ahead of @a on the way to @b a node, unless one of the two is near enough.
 * Returns where the way goes on from. */
static int
add_node (RwWeb *web, int a, int b, double ahead, double slack)
{
  double length = rw_web_length (web, a, b);
  if (ahead > slack && length - ahead <= slack && web->vertices[b].surplus)
    web->vertices[b].surplus = FALSE;
  else if (ahead <= slack && web->vertices[a].surplus)
    web->vertices[a].surplus = FALSE;
  else
    {
      a = rw_web_split (web, a, b,
                        rw_lerp (rw_web_point (web, a), rw_web_point (web, b),
                                 CLAMP (ahead / length, 1e-3, 1 - 1e-3)));
      web->vertices[a].astray = TRUE;
    }
  return a;
}

static void
mesh_curve (RwWeb *web, const RwMct *mct, int index, gboolean frozen, const RwSizeMap *sizes)
{
  const RwMctEdge *edge = rw_mct_edge (mct, index);
  for (guint i = 1; i < edge->steps->len; i++)
    {
      int vertex = rw_index_at (edge->vertices, i);
      web->vertices[vertex].surplus = !rw_web_is_fixed (web, vertex);
    }
  if (edge->state != RW_MCT_ALIVE || frozen)
    return;

  g_autoptr (GArray) lengths = space_nodes (mct, index, sizes);
  double start = 0;
  for (guint step = 0, next = 0; next < lengths->len && step < edge->steps->len; step++)
    {
      int first = rw_index_at (edge->vertices, step), a = first,
          b = rw_index_at (edge->vertices, step + 1);
      double end = start + rw_web_length (web, a, b);
      for (; next < lengths->len && g_array_index (lengths, double, next) < end; next++)
        {
          double along = g_array_index (lengths, double, next),
                 spacing = along - (next > 0 ? g_array_index (lengths, double, next - 1) : 0);
          a = add_node (web, a, b, along - start - rw_web_length (web, first, a), 0.03 * spacing);
        }
      start = end;
    }
}

/* Returns a flag for each face: that the size of one of its vertices has shrunk. */
static guint8 *
update_sizes (const RwRemesher *remesher, int n_faces)
{
  guint8 *shrunk = g_new0 (guint8, n_faces);
  const RwWeb *web = remesher->web;
  for (int i = 0; i < web->n_vertices; i++)
    {
      RwWebVertex *vertex = &web->vertices[i];
      double size = vertex->n_star > 0 ? rw_size_map_at (remesher->sizes, vertex->xyz) : 0;
      RW_FOREACH_IN_STAR (web, i, t)
      shrunk[web->triangles[t].face] |= size < 0.8 * vertex->size;
      vertex->size = size;
    }
  return shrunk;
}

static int
count_faces (const RwWeb *web)
{
  int count = 0;
  RW_FOREACH_TRIANGLE (web, t)
  count = MAX (count, web->triangles[t].face + 1);
  return count;
}

RwWeb *
rw_surface_mesh_start (const RwMct *mct, const RwReference *reference, const RwSizeMap *sizes)
{
  RwWeb *web = rw_web_copy (mct->web);
  RW_FOREACH_TRIANGLE (web, t)
  {
    web->triangles[t].face = rw_mct_face (mct, web->triangles[t].face);
    for (int i = 0; i < 3; i++)
      web->vertices[web->triangles[t].v[i]].hint = t;
  }
  for (int edge = 0; edge < (int) mct->edges->len; edge++)
    if (rw_mct_edge (mct, edge)->state == RW_MCT_ALIVE
        || rw_mct_edge (mct, edge)->state == RW_MCT_COLLAPSED)
      mesh_curve (web, mct, edge, rw_reference_is_frozen (reference, edge), sizes);

  RwRemesher remesher = { web, reference, sizes, 0 };
  g_free (update_sizes (&remesher, count_faces (web)));
  rw_web_coarsen (&remesher);
  rw_web_settle_strays (&remesher);
  return web;
}

/* One face as a web of its own, so that a thread can work on it. */
typedef struct
{
  GArray *triangles; /* Of the whole. */
  gboolean wanted;
  RwWeb *web;
  GArray *origins; /* The vertex of the whole that each of its first ones is. */
} Piece;

typedef struct
{
  const RwRemesher *whole;
  Piece *pieces;
  const RwTask *task;
} Job;

static int
take_vertex (Piece *piece, const RwWeb *whole, GHashTable *taken, int index)
{
  int own = GPOINTER_TO_INT (g_hash_table_lookup (taken, GINT_TO_POINTER (index))) - 1;
  if (own != RW_NONE)
    return own;
  const RwWebVertex *vertex = &whole->vertices[index];
  own = rw_web_add_vertex (piece->web, vertex->xyz, vertex->size);
  piece->web->vertices[own].hint = vertex->hint;
  piece->web->vertices[own].astray = vertex->astray;
  piece->web->vertices[own].locked = vertex->n_links > 0 || rw_web_is_fixed (whole, index);
  g_hash_table_insert (taken, GINT_TO_POINTER (index), GINT_TO_POINTER (own + 1));
  g_array_append_val (piece->origins, index);
  return own;
}

static void
mesh_piece (int face, gpointer data)
{
  const Job *job = data;
  const RwWeb *whole = job->whole->web;
  Piece *piece = &job->pieces[face];
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (piece->triangles, t)
    {
      RwWebTriangle triangle = whole->triangles[t];
      const int *v = whole->triangles[t].v;
      for (int i = 0; i < 3; i++)
        triangle.v[i] = take_vertex (piece, whole, taken, v[i]);
      rw_web_add_triangle (piece->web, triangle);
      for (int i = 0; i < 3; i++)
        if (rw_web_find_link (whole, v[i], v[(i + 1) % 3]) != NULL)
          rw_web_link (piece->web, triangle.v[i], triangle.v[(i + 1) % 3], 0);
    }
  if (piece->wanted)
    rw_web_remesh_face (&(RwRemesher){ piece->web, job->whole->reference, job->whole->sizes, 0 },
                        job->task);
}

/* Two faces may each have joined the same two vertices of their border. The later gives way. */
static void
split_shared_chords (const RwRemesher *whole, const Piece *piece)
{
  RwWeb *web = piece->web;
  RW_FOREACH_TRIANGLE (web, t)
  for (int i = 0; i < 3; i++)
    {
      int a = web->triangles[t].v[i], b = web->triangles[t].v[(i + 1) % 3];
      if (!web->vertices[a].locked || !web->vertices[b].locked
          || rw_web_find_link (web, a, b) != NULL)
        continue;
      int first = rw_index_at (piece->origins, a), second = rw_index_at (piece->origins, b);
      if (rw_web_across (whole->web, first, second, RW_NONE) != RW_NONE
          || rw_web_find_link (whole->web, first, second) != NULL)
        rw_web_bisect (&(RwRemesher){ web, whole->reference, whole->sizes, 0 }, a, b);
    }
}

static void
put_back (RwWeb *whole, const Piece *piece)
{
  g_autofree int *places = g_new (int, piece->web->n_vertices + 1);
  for (int i = 0; i < piece->web->n_vertices; i++)
    {
      const RwWebVertex *vertex = &piece->web->vertices[i];
      places[i] = vertex->locked ? rw_index_at (piece->origins, i) : RW_NONE;
      if (vertex->locked || vertex->n_star == 0)
        continue;
      places[i] = rw_web_add_vertex (whole, vertex->xyz, vertex->size);
      whole->vertices[places[i]].hint = vertex->hint;
      whole->vertices[places[i]].astray = vertex->astray;
    }
  RW_FOREACH_TRIANGLE (piece->web, t)
  {
    RwWebTriangle triangle = piece->web->triangles[t];
    for (int i = 0; i < 3; i++)
      triangle.v[i] = places[triangle.v[i]];
    int added = rw_web_add_triangle (whole, triangle);
    whole->triangles[added].settled = triangle.settled;
  }
}

void
rw_surface_mesh_fill (const RwRemesher *remesher, gboolean again, int n_threads, const RwTask *task)
{
  RwWeb *web = remesher->web;
  int n_faces = count_faces (web);
  g_autofree guint8 *shrunk = again ? update_sizes (remesher, n_faces) : NULL;
  if (again)
    rw_web_refine_curves (remesher);

  g_autofree Piece *pieces = g_new (Piece, n_faces);
  for (int face = 0; face < n_faces; face++)
    pieces[face] =
        (Piece){ rw_indices_new (), !again || shrunk[face], rw_web_new (), rw_indices_new () };
  RW_FOREACH_TRIANGLE (web, t)
  g_array_append_val (pieces[web->triangles[t].face].triangles, t);
  rw_parallel_for (n_faces, n_threads, mesh_piece, &(Job){ remesher, pieces, task });

  web->n_triangles = 0;
  for (int i = 0; i < web->n_vertices; i++)
    web->vertices[i].n_star = 0;
  for (int face = 0; face < n_faces; face++)
    {
      split_shared_chords (remesher, &pieces[face]);
      put_back (web, &pieces[face]);
      g_array_unref (pieces[face].triangles);
      g_array_unref (pieces[face].origins);
      rw_web_free (pieces[face].web);
    }
  rw_web_settle_strays (remesher);
  rw_web_mend (remesher);
}
