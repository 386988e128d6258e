#include "core/idealize/rw-bars.h"

#include "core/geom/rw-scatter.h"
#include "core/geom/rw-simplex.h"

/* The sine of the angle within which a face is parallel to the axis. */
#define PARALLEL 0.0175
/* In breadths: the length of a stub, and how far past the prism a free end may reach. */
#define STUB 0.5

/* The connected material in a plane. */
typedef struct
{
  const RwBody *body;
  RwVec3 origin, axis;
  GArray *tets, *faces;
  GArray *rim;     /* RwVec3 */
  GArray *middles; /* RwVec3: one in each tetrahedron. */
  double area;
  RwVec3 moment;
  RwScatter scatter;
  double faceted_loss; /* The area between the facets and the true faces. */
} Section;

static double
height (const Section *self, int node)
{
  return rw_dot (rw_sub (self->body->model->mesh->xyz[node], self->origin), self->axis);
}

/* Where the plane crosses the edges between some corners; in order round the polygon. */
static int
cross_corners (const Section *self, const int *v, int n, RwVec3 *points)
{
  const RwVec3 *xyz = self->body->model->mesh->xyz;
  int count = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      {
        double below = height (self, v[i]), above = height (self, v[j]);
        if (below < 0 && above >= 0)
          points[count++] = rw_lerp (xyz[v[i]], xyz[v[j]], below / (below - above));
      }
  if (count == 4)
    {
      RwVec3 third = points[3];
      points[3] = points[2];
      points[2] = third;
    }
  return count;
}

static void
add_polygon (Section *self, const RwVec3 *points, int count)
{
  RwVec3 middle = { 0 };
  for (int i = 0; i < count; i++)
    middle = rw_add_scaled (middle, points[i], 1.0 / count);
  g_array_append_val (self->middles, middle);
  for (int i = 2; i < count; i++)
    {
      const RwVec3 p[] = { points[0], points[i - 1], points[i] };
      double area = rw_length (rw_triangle_normal (p[0], p[1], p[2])) / 2;
      self->area += area;
      for (int k = 0; k < 3; k++)
        {
          RwVec3 offset = rw_sub (rw_lerp (p[k], p[(k + 1) % 3], 0.5), self->origin);
          self->moment = rw_add_scaled (self->moment, offset, area / 3);
          rw_scatter_add (&self->scatter, offset, area / 3);
        }
    }
}

/* FALSE unless the face is parallel to the axis. */
static gboolean
add_rim (Section *self, int triangle, guint8 *has_face)
{
  const RwSkinMap *skin = self->body->skin;
  RwVec3 ends[2];
  int face = skin->triangles[triangle].face;
  cross_corners (self, skin->triangles[triangle].v, 3, ends);
  g_array_append_vals (self->rim, ends, 2);
  rw_indices_add_once (self->faces, has_face, face);
  const RwVec3 samples[] = { ends[0], rw_lerp (ends[0], ends[1], 0.5), ends[1] };
  for (int i = 0; i < 3; i++)
    self->faceted_loss -= skin->faces[face].facing * rw_distance (ends[0], ends[1])
                          * rw_surface_distance (skin->faces[face].surface, samples[i], NULL)
                          * (i == 1 ? 4 : 1) / 6;
  return fabs (rw_dot (rw_skin_normal (skin, face, ends[0]), self->axis)) < PARALLEL;
}

/* FALSE as soon as it proves no prism's, or broader than @most. */
static gboolean
trace_section (Section *self, int seed, double most)
{
  const RwBody *body = self->body;
  g_autofree guint8 *seen = g_new0 (guint8, body->n_tets + 1);
  g_autofree guint8 *has_face = g_new0 (guint8, body->skin->n_faces + 1);
  rw_indices_add_once (self->tets, seen, seed);
  RW_FOREACH_INDEX (self->tets, index)
    {
      const RwBodyTet *tet = &body->tets[index];
      RwVec3 points[4];
      int count = cross_corners (self, tet->v, 4, points), n_below = 0;
      if (count == 0 || rw_distance (points[0], self->origin) > most)
        return FALSE;
      add_polygon (self, points, count);
      for (int i = 0; i < 4; i++)
        n_below += height (self, tet->v[i]) < 0;
      for (int i = 0; i < 4; i++)
        {
          if ((n_below - (height (self, tet->v[i]) < 0)) % 3 == 0)
            continue;
          if (body->across[4 * index + i] != RW_NONE)
            rw_indices_add_once (self->tets, seen, body->across[4 * index + i] / 4);
          else if (tet->skin[i] == RW_NONE || !add_rim (self, tet->skin[i], has_face))
            return FALSE;
        }
    }
  return self->area > 0;
}

/* Saint-Venant's estimate, which is exact for an ellipse; a hollow section's cannot pass its polar
 * moment. */
static double
estimate_torsion (const RwBar *bar)
{
  double polar = bar->spreads[0] + bar->spreads[1];
  return fmin (polar, pow (bar->area, 4) / (4 * G_PI * G_PI * polar));
}

static RwBar
describe_section (const Section *self)
{
  RwVec3 offset = rw_scale (self->moment, 1 / self->area), axes[3];
  RwScatter scatter = self->scatter;
  rw_scatter_add (&scatter, offset, -self->area);
  rw_scatter_axes (&scatter, axes);
  double growth = 1 + self->faceted_loss / self->area;
  RwBar bar = { .axis = self->axis,
                .across = rw_unit (rw_reject (axes[2], self->axis)),
                .area = self->area * growth,
                .tet = rw_index_at (self->tets, 0),
                .seed = g_array_index (self->middles, RwVec3, 0) };
  bar.ends[0] = bar.ends[1] = rw_add (self->origin, offset);
  for (int i = 0; i < 2; i++)
    {
      RwVec3 direction = i == 0 ? bar.across : rw_cross (bar.axis, bar.across);
      bar.spreads[i] = growth * growth * rw_dot (direction, rw_scatter_apply (&scatter, direction));
    }
  /* Side to side, across the rim's own directions: a square's principal ones are any. */
  bar.breadth = INFINITY;
  double least_box = INFINITY;
  const RwVec3 *rim = (const RwVec3 *) self->rim->data;
  for (guint i = 0; i < self->rim->len; i += 2 * (1 + self->rim->len / 64))
    {
      RwVec3 u = rw_unit (rw_sub (rim[i + 1], rim[i])), v = rw_cross (bar.axis, u);
      RwBox box = rw_box_empty ();
      for (guint k = 0; k < self->rim->len; k++)
        rw_box_add (&box, rw_vec3 (rw_dot (rim[k], u), rw_dot (rim[k], v), 0));
      RwVec3 size = rw_sub (box.high, box.low);
      if (rw_length (u) < 0.5 || size.x * size.y >= least_box)
        continue;
      least_box = size.x * size.y;
      bar.breadth = fmax (size.x, size.y);
      if (bar.spreads[1] > 0.999 * bar.spreads[0])
        bar.across = u;
    }
  bar.torsion = estimate_torsion (&bar);
  return bar;
}

/* How far the prism runs each way, until another face meets it. */
static void
find_extent (const Section *self, const RwBar *bar, double extent[2])
{
  const RwSkinMap *skin = self->body->skin;
  g_autofree guint8 *has_face = g_new0 (guint8, skin->n_faces + 1);
  double radius = 0;
  for (guint i = 0; i < self->rim->len; i++)
    radius = fmax (radius, rw_distance (g_array_index (self->rim, RwVec3, i), bar->ends[0]));
  RW_FOREACH_INDEX (self->faces, face)
    has_face[face] = TRUE;
  extent[0] = extent[1] = INFINITY;
  RW_FOREACH_INDEX (self->faces, face)
    RW_FOREACH_LINK (skin, face, link)
  for (guint i = 0; !has_face[link->other] && i < link->sides->len; i++)
    {
      RwVec3 offset = rw_sub (rw_skin_point (skin, rw_index_at (link->sides, i), 0), bar->ends[0]);
      double along = rw_dot (offset, bar->axis);
      if (rw_length (rw_reject (offset, bar->axis)) < 1.1 * radius)
        extent[along > 0] = fmin (extent[along > 0], fabs (along));
    }
}

/* Whether something is attached to the triangle that needs a face, and not just a node. */
static gboolean
needs_face (const RwBody *body, int triangle)
{
  static const guint kinds = 1U << RW_CONDITION_COUPLING | 1U << RW_CONDITION_RIGID_BODY
                             | 1U << RW_CONDITION_CONTACT | 1U << RW_CONDITION_TIE
                             | 1U << RW_CONDITION_FLUX | 1U << RW_CONDITION_FILM
                             | 1U << RW_CONDITION_RADIATION;
  const RwAnalysis *analysis = body->model->analysis;
  RwDress dress = rw_body_dress (body, body->dress_of[triangle]);
  for (guint i = 0; i < 2 * analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i / 2);
      int group = i % 2 ? condition->other_group : condition->group;
      if ((kinds >> condition->kind & 1) && !condition->dropped && group != RW_NONE
          && (rw_label_has (body->groups, dress.faces, group)
              || rw_label_has (body->groups, dress.nodes, group)))
        return TRUE;
    }
  return FALSE;
}

/* A free end is where the material stops, on the mean. NAN where it goes on, or sideways, or is
 * attached. */
static double
find_free_end (const Section *self, const RwBar *bar, RwVec3 direction, double extent)
{
  const RwSkinMap *skin = self->body->skin;
  double sum = 0, distance;
  for (guint i = 0; i < self->middles->len; i++)
    {
      RwVec3 from = rw_lerp (g_array_index (self->middles, RwVec3, i),
                             self->body->tets[rw_index_at (self->tets, i)].centre, 0.05);
      int hit = rw_body_exit (self->body, from, direction, &distance);
      distance += rw_dot (rw_sub (from, self->origin), direction);
      distance = hit == RW_NONE || distance < extent ? extent : distance;
      if (distance > extent + STUB * bar->breadth
          || (hit != RW_NONE && needs_face (self->body, hit)))
        return NAN;
      sum += distance;
    }
  RW_FOREACH_INDEX (self->faces, face)
    RW_FOREACH_LINK (skin, face, link)
  for (guint i = 0; i < link->sides->len; i++)
    {
      RwVec3 step = rw_unit (rw_skin_step (skin, rw_index_at (link->sides, i)));
      RwVec3 offset = rw_sub (rw_skin_middle (skin, rw_index_at (link->sides, i)), bar->ends[0]);
      gboolean widens =
          link->join == RW_JOIN_CONCAVE
          || (link->join == RW_JOIN_TANGENT && rw_body_face_is_hollow (self->body, link->other));
      if (widens && fabs (rw_dot (step, direction)) < 0.9
          && fabs (rw_dot (offset, direction) - extent) < bar->breadth
          && rw_length (rw_reject (offset, direction)) < bar->breadth
          && !rw_body_face_is_hollow (self->body, face))
        return NAN;
    }
  return sum / self->middles->len;
}

static gboolean
find_ends (const Section *self, RwBar *bar)
{
  double extent[2];
  find_extent (self, bar, extent);
  if (isinf (extent[0] + extent[1]) || isinf (bar->breadth))
    return FALSE;
  double length = 0;
  for (int end = 0; end < 2; end++)
    {
      RwVec3 direction = rw_scale (bar->axis, end ? 1 : -1);
      double free_end = find_free_end (self, bar, direction, extent[end]);
      bar->is_held[end] = isnan (free_end);
      extent[end] = bar->is_held[end] ? extent[end] - STUB * bar->breadth : free_end;
      length += extent[end] + (bar->is_held[end] ? STUB * bar->breadth : 0);
    }
  for (int end = 0; end < 2; end++)
    bar->ends[end] = rw_add_scaled (bar->ends[end], bar->axis, end ? extent[1] : -extent[0]);
  bar->slenderness = length / bar->breadth;
  return extent[0] > 0 && extent[1] > 0;
}

/* Fills @faces with those round the bar. */
static gboolean
try_bar (const RwBody *body, int triangle, RwVec3 axis, double most, GArray *faces, RwBar *bar)
{
  g_autoptr (GArray) tets = rw_indices_new ();
  g_autoptr (GArray) rim = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_autoptr (GArray) middles = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  Section section = {
    body, rw_skin_centre (body->skin, triangle), axis, tets, faces, rim, .middles = middles
  };
  g_array_set_size (faces, 0);
  if (!trace_section (&section, rw_body_tet_under (body, triangle), most))
    return FALSE;
  *bar = describe_section (&section);
  return find_ends (&section, bar);
}

/* A cylinder's own; else that of the longest straight edge. Returns the length along it. */
static double
guess_axis (const RwSkinMap *skin, int face, RwVec3 *axis, int *middle)
{
  const RwSkinFace *own = &skin->faces[face];
  double longest = 0, low = INFINITY, high = -INFINITY;
  *axis = own->surface->axis;
  if (own->surface->kind != RW_SURFACE_CYLINDER && own->surface->kind != RW_SURFACE_PLANE)
    return 0;
  RW_FOREACH_LINK (skin, face, link)
  {
    const RwSurface *other = skin->faces[link->other].surface;
    RwVec3 direction =
        other->kind == RW_SURFACE_PLANE ? rw_cross (own->surface->axis, other->axis) : other->axis;
    if (own->surface->kind != RW_SURFACE_PLANE || link->length <= longest
        || rw_length (direction) < 0.1 || fabs (rw_dot (direction, own->surface->axis)) > PARALLEL)
      continue;
    longest = link->length;
    *axis = rw_unit (direction);
  }
  for (int pass = 0; pass < 2; pass++)
    {
      double least = INFINITY;
      RW_FOREACH_INDEX (own->triangles, triangle)
        {
          double along = rw_dot (rw_skin_point (skin, 3 * triangle + pass, 0), *axis);
          double off = fabs (rw_dot (rw_skin_centre (skin, triangle), *axis) - (low + high) / 2);
          low = fmin (low, along);
          high = fmax (high, along);
          *middle = pass == 0 || off < least ? triangle : *middle;
          least = fmin (least, off);
        }
    }
  return high - low;
}

gboolean
rw_bar_has_point (const RwBar *bar, RwVec3 p)
{
  double margin = 1e-3 * bar->breadth;
  return rw_dot (rw_sub (p, bar->ends[0]), bar->axis) > -margin
         && rw_dot (rw_sub (p, bar->ends[1]), bar->axis) < margin
         && rw_length (rw_reject (rw_sub (p, bar->ends[0]), bar->axis)) < bar->breadth;
}

static gboolean
is_known (const GArray *bars, const RwBar *bar)
{
  for (guint i = 0; i < bars->len; i++)
    {
      const RwBar *other = &g_array_index (bars, RwBar, i);
      RwVec3 middle = rw_lerp (bar->ends[0], bar->ends[1], 0.5);
      if (rw_distance (middle, rw_segment_closest (other->ends[0], other->ends[1], middle))
          < 0.1 * bar->breadth)
        return TRUE;
    }
  return FALSE;
}

gboolean
rw_bars_pick (RwWalls *walls, RwVec3 p, GArray *bars)
{
  const RwBody *body = walls->body;
  g_autoptr (GArray) faces = rw_indices_new ();
  int triangle = rw_skin_nearest (body->skin, p), middle = triangle;
  RwVec3 axis;
  RwBar bar;
  if (guess_axis (body->skin, rw_body_face (body, triangle), &axis, &middle) == 0
      || !(try_bar (body, triangle, axis, INFINITY, faces, &bar)
           || try_bar (body, middle, axis, INFINITY, faces, &bar)))
    return FALSE;
  bar.is_ruled = TRUE;
  if (!is_known (bars, &bar))
    g_array_append_val (bars, bar);
  RW_FOREACH_INDEX (faces, face)
    RW_FOREACH_INDEX (rw_slabs_on_face (walls->slabs, face), slab)
      if (rw_wall_of_slab (walls, slab)->area
          < 2 * G_PI * bar.breadth * rw_distance (bar.ends[0], bar.ends[1]))
        rw_wall_of_slab (walls, slab)->ruling = RW_RULING_BEAM;
  return TRUE;
}

static gboolean
holds_thin_wall (const RwWalls *walls, const RwBar *bar, const GArray *faces)
{
  RW_FOREACH_INDEX (faces, face)
    RW_FOREACH_SOUNDING (walls->slabs, face, i)
      if (rw_slab_is_thin (walls, rw_sounding (walls->slabs, i)->slab)
          && rw_bar_has_point (bar, rw_sounding (walls->slabs, i)->at))
        return TRUE;
  return FALSE;
}

void
rw_bars_find (const RwWalls *walls, double slenderness, GArray *bars)
{
  const RwSkinMap *skin = walls->body->skin;
  g_autoptr (GArray) faces = rw_indices_new ();
  for (int face = 0; face < skin->n_faces; face++)
    {
      RwVec3 axis;
      RwBar bar;
      int middle = rw_index_at (skin->faces[face].triangles, 0);
      double length = guess_axis (skin, face, &axis, &middle);
      if (length > 0 && rw_walls_thin_share (walls, face) < 0.5
          && try_bar (walls->body, middle, axis, 2 * length / slenderness, faces, &bar)
          && bar.slenderness > (1 - 1e-3) * slenderness && !is_known (bars, &bar)
          && !holds_thin_wall (walls, &bar, faces))
        g_array_append_val (bars, bar);
    }
}
