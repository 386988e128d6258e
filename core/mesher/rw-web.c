#include "core/mesher/rw-web.h"

/* The cosine under which two faces stand back to back, or face to face. */
#define OPPOSED (-0.7)

RwWeb *
rw_web_new (void)
{
  return g_new0 (RwWeb, 1);
}

RwWeb *
rw_web_copy (const RwWeb *web)
{
  RwWeb *copy = g_memdup2 (web, sizeof *web);
  copy->vertex_room = web->n_vertices;
  copy->triangle_room = web->n_triangles;
  copy->vertices = g_memdup2 (web->vertices, web->n_vertices * sizeof (RwWebVertex));
  copy->triangles = g_memdup2 (web->triangles, web->n_triangles * sizeof (RwWebTriangle));
  for (int i = 0; i < web->n_vertices; i++)
    {
      RwWebVertex *vertex = &copy->vertices[i];
      vertex->star = g_memdup2 (vertex->star, vertex->star_room * sizeof (int));
      vertex->links = g_memdup2 (vertex->links, vertex->n_links * sizeof (RwWebLink));
    }
  return copy;
}

void
rw_web_free (RwWeb *web)
{
  if (web == NULL)
    return;
  for (int i = 0; i < web->n_vertices; i++)
    {
      g_free (web->vertices[i].star);
      g_free (web->vertices[i].links);
    }
  g_free (web->vertices);
  g_free (web->triangles);
  g_free (web);
}

int
rw_web_add_vertex (RwWeb *web, RwVec3 xyz, double size)
{
  if (web->n_vertices == web->vertex_room)
    {
      web->vertex_room = 2 * web->vertex_room + 64;
      web->vertices = g_renew (RwWebVertex, web->vertices, web->vertex_room);
    }
  web->vertices[web->n_vertices] =
      (RwWebVertex){ .xyz = xyz, .size = size, .corner = RW_NONE, .hint = RW_NONE };
  return web->n_vertices++;
}

static void
join_star (RwWebVertex *vertex, int triangle)
{
  if (vertex->n_star == vertex->star_room)
    {
      vertex->star_room = 2 * vertex->star_room + 10;
      vertex->star = g_renew (int, vertex->star, vertex->star_room);
    }
  vertex->star[vertex->n_star++] = triangle;
}

static void
leave_star (RwWebVertex *vertex, int triangle)
{
  int place = --vertex->n_star;
  while (vertex->star[place] != triangle)
    place--;
  vertex->star[place] = vertex->star[vertex->n_star];
}

int
rw_web_add_triangle (RwWeb *web, RwWebTriangle triangle)
{
  if (web->n_triangles == web->triangle_room)
    {
      web->triangle_room = 2 * web->triangle_room + 64;
      web->triangles = g_renew (RwWebTriangle, web->triangles, web->triangle_room);
    }
  triangle.settled = FALSE;
  web->triangles[web->n_triangles] = triangle;
  for (int i = 0; i < 3; i++)
    join_star (&web->vertices[triangle.v[i]], web->n_triangles);
  return web->n_triangles++;
}

void
rw_web_remove_triangle (RwWeb *web, int triangle)
{
  for (int i = 0; i < 3; i++)
    leave_star (&web->vertices[web->triangles[triangle].v[i]], triangle);
  web->triangles[triangle].v[0] = RW_NONE;
}

void
rw_web_replace_corner (RwWeb *web, int triangle, int old_vertex, int new_vertex)
{
  int *v = web->triangles[triangle].v;
  v[(v[1] == old_vertex) + 2 * (v[2] == old_vertex)] = new_vertex;
  web->triangles[triangle].settled = FALSE;
  leave_star (&web->vertices[old_vertex], triangle);
  join_star (&web->vertices[new_vertex], triangle);
}

static void
add_link (RwWebVertex *vertex, RwWebLink link)
{
  vertex->links = g_renew (RwWebLink, vertex->links, vertex->n_links + 1);
  vertex->links[vertex->n_links++] = link;
}

static void
drop_link (RwWebVertex *vertex, int other)
{
  for (int i = 0; i < vertex->n_links; i++)
    if (vertex->links[i].other == other)
      vertex->links[i] = vertex->links[--vertex->n_links];
}

void
rw_web_link (RwWeb *web, int from, int to, int curve)
{
  rw_web_unlink (web, from, to);
  add_link (&web->vertices[from], (RwWebLink){ to, curve, TRUE });
  add_link (&web->vertices[to], (RwWebLink){ from, curve, FALSE });
}

void
rw_web_unlink (RwWeb *web, int a, int b)
{
  drop_link (&web->vertices[a], b);
  drop_link (&web->vertices[b], a);
}

/* Gives @vertex a link like that of another. */
static void
copy_link (RwWeb *web, int vertex, RwWebLink link)
{
  rw_web_link (web, link.forward ? vertex : link.other, link.forward ? link.other : vertex,
               link.curve);
}

RwWings
rw_web_wings (const RwWeb *web, int a, int b)
{
  RwWings wings = { 0 };
  int near = web->vertices[a].n_star <= web->vertices[b].n_star ? a : b, far = a ^ b ^ near;
  RW_FOREACH_IN_STAR (web, near, t)
  if (rw_web_has (web, t, far) && wings.count < RW_MAX_WINGS)
    wings.triangles[wings.count++] = t;
  return wings;
}

int
rw_web_split (RwWeb *web, int a, int b, RwVec3 xyz)
{
  int middle = rw_web_add_vertex (web, xyz, (web->vertices[a].size + web->vertices[b].size) / 2);
  for (int t; (t = rw_web_across (web, a, b, RW_NONE)) != RW_NONE;)
    {
      int twin = rw_web_add_triangle (web, web->triangles[t]);
      rw_web_replace_corner (web, t, b, middle);
      rw_web_replace_corner (web, twin, a, middle);
    }
  const RwWebLink *found = rw_web_find_link (web, a, b);
  if (found != NULL)
    {
      RwWebLink link = *found;
      rw_web_unlink (web, a, b);
      copy_link (web, middle, link);
      link.other = middle;
      copy_link (web, a, link);
    }
  return middle;
}

void
rw_web_merge (RwWeb *web, int from, int to)
{
  RwWebVertex *vertex = &web->vertices[from];
  while (vertex->n_star > 0)
    {
      int t = vertex->star[vertex->n_star - 1];
      if (rw_web_has (web, t, to))
        rw_web_remove_triangle (web, t);
      else
        rw_web_replace_corner (web, t, from, to);
    }
  while (vertex->n_links > 0)
    {
      RwWebLink link = vertex->links[0];
      rw_web_unlink (web, from, link.other);
      if (link.other != to)
        copy_link (web, to, link);
    }
}

RwBoxTree *
rw_web_index (const RwWeb *web, GArray *triangles)
{
  g_autofree RwBox *boxes = g_new (RwBox, web->n_triangles + 1);
  RW_FOREACH_TRIANGLE (web, t)
  {
    boxes[triangles->len] = rw_web_box (web, t);
    g_array_append_val (triangles, t);
  }
  return rw_box_tree_new (boxes, (int) triangles->len);
}

RwVec3
rw_web_normal (const RwWeb *web, int triangle)
{
  const int *v = web->triangles[triangle].v;
  RwVec3 first = rw_sub (rw_web_point (web, v[1]), rw_web_point (web, v[0])),
         second = rw_sub (rw_web_point (web, v[2]), rw_web_point (web, v[0])),
         area = rw_cross (first, second);
  double squared = rw_dot (area, area);
  return squared > 1e-18 * rw_dot (first, first) * rw_dot (second, second)
             ? rw_scale (area, 1 / sqrt (squared))
             : rw_vec3 (0, 0, 0);
}

RwVec3
rw_web_vertex_normal (const RwWeb *web, int vertex)
{
  RwVec3 sum = { 0 };
  RW_FOREACH_IN_STAR (web, vertex, t)
  sum = rw_add (sum, rw_web_area (web, t));
  return rw_unit (sum);
}

gboolean
rw_web_spans_wall (const RwWeb *web, int a, int b, gboolean material)
{
  RwVec3 along = rw_unit (rw_sub (rw_web_point (web, b), rw_web_point (web, a)));
  RW_FOREACH_IN_STAR (web, a, first)
  {
    RwVec3 normal = rw_web_normal (web, first);
    double lean = rw_dot (normal, along);
    RW_FOREACH_IN_STAR (web, b, second)
    if ((material ? -lean : fabs (lean)) > 0.5
        && rw_dot (normal, rw_web_normal (web, second)) < OPPOSED)
      return TRUE;
  }
  return FALSE;
}
