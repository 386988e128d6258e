/* The mesh may have been remeshed since the removal, so all is found by place: the host faces, the
 * edges that lie on the seams, and the *anchors* at which the detail's edges join those that stay.
 */

#include "core/details/rw-regraft.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-topology.h"

typedef struct
{
  const RwSubdomain *subdomain;
  RwComplex *complex;
  RwGroups *groups;
  RwGraft *graft;
  /* By the sub-domain's index: the complex's, or RW_NONE. */
  int *vertices, *tags;
  RwGraftFace *hosts;
  guint8 *anchors; /* By point of the detail: the seams there. At an anchor, one ends. */
  double *sizes;   /* By point: of an edge there. */
  int order;       /* Of the elements around it. */
} Regraft;

static void
regraft_clear (Regraft *regraft)
{
  g_free (regraft->vertices);
  g_free (regraft->tags);
  g_free (regraft->hosts);
  g_free (regraft->anchors);
  g_free (regraft->sizes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Regraft, regraft_clear)

static int *
new_map (guint n)
{
  int *map = g_new (int, n + 1);
  for (guint i = 0; i <= n; i++)
    map[i] = RW_NONE;
  return map;
}

static gboolean
fail_as_changed (RwVec3 p, GError **error)
{
  return rw_fail (error, RW_ERROR_UNSUPPORTED, "The shape around it has changed, at %g,%g,%g", p.x,
                  p.y, p.z);
}

static int
order_of (const RwTag *tag)
{
  return tag->riders[0].kind == rw_cell_shapes[tag->riders[0].kind].linear ? 1 : 2;
}

static double
distance_from (const RwComplex *complex, int triangle, RwVec3 p)
{
  const int *v = complex->simplices[triangle].v;
  const RwVec3 corners[] = { rw_position (complex, v[0]), rw_position (complex, v[1]),
                             rw_position (complex, v[2]) };
  return rw_distance (rw_triangle_closest (corners, p, NULL), p);
}

/* The cosine between a triangle's face and the host; 0 where it is no such face. */
static double
agreement_with (const RwComplex *complex, int s, const RwHostFace *host)
{
  RwGraftTriangle triangle = rw_graft_triangle (complex, s);
  RwVec3 foot = host->witness;
  double cosine = rw_dot (rw_graft_normal (complex, triangle.face, &foot), host->normal);
  gboolean two_sided = host->is_inner || complex->simplices[s].body;
  return (triangle.bodies[RW_AHEAD] != RW_NONE) == host->is_inner
                 && (two_sided ? fabs (cosine) : cosine) > 0.9
                 && rw_distance (foot, host->witness) < 0.1 * host->size
             ? cosine
             : 0;
}

static gboolean
find_host (Regraft *regraft, const RwHostFace *host, GError **error)
{
  RwComplex *complex = regraft->complex;
  double least = INFINITY;
  int found = RW_NONE;
  g_autoptr (GArray) near =
      rw_graft_gather (complex, 2, (RwBox){ host->witness, host->witness }, 0);
  RW_FOREACH_INDEX (near, s)
    {
      double distance = distance_from (complex, s, host->witness);
      if (distance < least
          && distance
                 < 0.2 * MAX (host->size, rw_simplex_longest_edge (complex, &complex->simplices[s]))
          && agreement_with (complex, s, host) != 0)
        {
          least = distance;
          found = s;
        }
    }
  if (found == RW_NONE)
    return fail_as_changed (host->witness, error);
  if (complex->simplices[found].body && agreement_with (complex, found, host) < 0)
    rw_graft_turn_shell (complex, found);
  RwGraftTriangle triangle = rw_graft_triangle (complex, found);
  regraft->hosts[host->face] = triangle.face ^ (agreement_with (complex, found, host) < 0);
  if (host->is_inner)
    regraft->hosts[host->face ^ 1] = regraft->hosts[host->face] ^ 1;
  regraft->order =
      order_of (rw_tag (complex, triangle.bodies[RW_BEHIND] != RW_NONE ? triangle.bodies[RW_BEHIND]
                                                                       : triangle.face / 2));
  return TRUE;
}

static gboolean
is_on_skin (const RwComplex *complex, RwVec3 p, double tolerance)
{
  g_autoptr (GArray) near = rw_graft_gather (complex, 2, (RwBox){ p, p }, 0);
  RW_FOREACH_INDEX (near, s)
    if (distance_from (complex, s, p) < tolerance)
      return TRUE;
  return FALSE;
}

/* A store may be applied twice. A shallow blend would seem to be there in any case. */
static gboolean
is_there_already (const Regraft *regraft)
{
  const RwSubdomain *subdomain = regraft->subdomain;
  for (guint i = 0; i < subdomain->triangles->len; i += 1 + subdomain->triangles->len / 16)
    {
      const int *v = g_array_index (subdomain->triangles, RwGraftTriangle, i).v;
      RwVec3 p = rw_lerp (
          rw_lerp (rw_subdomain_point (subdomain, v[0]), rw_subdomain_point (subdomain, v[1]), 0.5),
          rw_subdomain_point (subdomain, v[2]), 1.0 / 3);
      if (!is_on_skin (regraft->complex, p, 0.02 * subdomain->size))
        return FALSE;
    }
  return subdomain->triangles->len > 0;
}

static RwGraftFace
host_of (const Regraft *regraft, RwGraftFace face)
{
  return face != RW_NONE ? regraft->hosts[face] : RW_NONE;
}

static RwLabel
without_deleted (RwGroups *groups, RwLabel label)
{
  int n_groups;
  const int *members = rw_label_groups (groups, label, &n_groups);
  g_autoptr (GArray) kept = rw_indices_new ();
  for (int i = 0; i < n_groups; i++)
    if (!rw_groups_get (groups, members[i])->deleted)
      g_array_append_val (kept, members[i]);
  return (int) kept->len == n_groups
             ? label
             : rw_label_intern (groups, (const int *) kept->data, (int) kept->len);
}

static RwSheet *
sheet_of_tag (const RwSubdomain *subdomain, int tag)
{
  g_autoptr (GArray) points = g_array_copy (subdomain->points);
  g_autoptr (GArray) corners = rw_indices_new ();
  for (guint i = 0; i < subdomain->triangles->len; i++)
    {
      const RwGraftTriangle *own = &g_array_index (subdomain->triangles, RwGraftTriangle, i);
      int m = (int) points->len;
      const int quarters[] = { own->v[0], m,     m + 2, own->v[1], m + 1, m,
                               own->v[2], m + 2, m + 1, m,         m + 1, m + 2 };
      if (own->face / 2 != tag)
        continue;
      g_array_append_vals (points, &g_array_index (subdomain->middles, RwVec3, 3 * i), 3);
      g_array_append_vals (corners, quarters, G_N_ELEMENTS (quarters));
    }
  return rw_sheet_new ((const RwVec3 *) points->data, (const int *) corners->data,
                       (int) corners->len / 3, 3, NULL, NULL);
}

/* The tag as it is now: groups may have been deleted, and the elements' order changed. */
static RwTag
current_tag (const Regraft *regraft, int index)
{
  const RwTag *old = &g_array_index (regraft->subdomain->tags, RwTag, index);
  RwTag tag = *old;
  tag.n_riders = 0;
  memset (tag.riders, 0, sizeof tag.riders);
  for (int side = 0; side < 2; side++)
    tag.regions[side] = without_deleted (regraft->groups, tag.regions[side]);
  for (int i = 0; i < old->n_riders; i++)
    {
      RwRider rider = old->riders[i];
      const RwCellShape *shape = &rw_cell_shapes[rider.kind];
      rider.kind = (guint8) (regraft->order == 1 ? shape->linear : shape->quadratic);
      rider.type = rider.kind == old->riders[i].kind ? rider.type : 0;
      rider.label = without_deleted (regraft->groups, rider.label);
      if (rider.numbered || rider.label != 0)
        rw_tag_add_rider (&tag, rider);
    }
  return tag;
}

static int
place_tag (Regraft *regraft, int index)
{
  if (index != RW_NONE && regraft->tags[index] == RW_NONE)
    {
      RwTag tag = current_tag (regraft, index);
      regraft->tags[index] = rw_tags_intern (&regraft->complex->tags, &tag);
    }
  return index != RW_NONE ? regraft->tags[index] : RW_NONE;
}

static RwGraftFace
place_face (Regraft *regraft, RwGraftFace face, GPtrArray *sheets)
{
  if (regraft->tags[face / 2] == RW_NONE)
    {
      RwTag tag = current_tag (regraft, face / 2);
      RwSurface surface = g_array_index (regraft->subdomain->surfaces, RwSurface, tag.surfaces[0]);
      if (surface.kind == RW_SURFACE_FREEFORM)
        {
          g_ptr_array_add (sheets, sheet_of_tag (regraft->subdomain, face / 2));
          surface = rw_sheet_surface (sheets->pdata[sheets->len - 1]);
          tag.facing = face % 2 ? -1 : 1;
        }
      tag.surfaces[0] = rw_complex_add_surface (regraft->complex, &surface);
      tag.surfaces[1] = tag.body && face % 2 ? RW_GRAFT_TURNED : RW_NONE;
      regraft->tags[face / 2] = rw_tags_intern (&regraft->complex->tags, &tag);
    }
  return 2 * regraft->tags[face / 2] + face % 2;
}

static int
place_point (Regraft *regraft, int point)
{
  if (regraft->vertices[point] == RW_NONE)
    regraft->vertices[point] = rw_complex_add_vertex (
        regraft->complex,
        rw_place_at (regraft->complex, rw_subdomain_point (regraft->subdomain, point),
                     regraft->sizes[point]));
  return regraft->vertices[point];
}

static void
note_size (Regraft *regraft, int a, int b)
{
  double length = rw_distance (rw_subdomain_point (regraft->subdomain, a),
                               rw_subdomain_point (regraft->subdomain, b));
  for (int i = 0; i < 2; i++)
    {
      double *size = &regraft->sizes[i == 0 ? a : b];
      *size = *size > 0 ? (*size + length) / 2 : length;
    }
}

static void
survey (Regraft *regraft)
{
  const RwSubdomain *subdomain = regraft->subdomain;
  for (guint i = 0; i < subdomain->edges->len; i++)
    {
      const int *ends = g_array_index (subdomain->edges, RwGraftEdge, i).ends;
      note_size (regraft, ends[0], ends[1]);
    }
  for (guint i = 0; i < 2 * subdomain->seams->len; i++)
    {
      int point = g_array_index (subdomain->seams, RwGraftEdge, i / 2).ends[i % 2];
      regraft->anchors[point] += regraft->sizes[point] > 0;
    }
  for (guint i = 0; i < 3 * subdomain->triangles->len; i++)
    {
      const int *v = g_array_index (subdomain->triangles, RwGraftTriangle, i / 3).v;
      note_size (regraft, v[i % 3], v[(i + 1) % 3]);
    }
}

/* The edges of the skin, each in both directions. */
static GArray *
list_edges (const Regraft *regraft)
{
  const RwComplex *complex = regraft->complex;
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (RwGraftEdge));
  g_autoptr (GArray) near = rw_graft_gather (complex, 1, rw_subdomain_box (regraft->subdomain), 0);
  RW_FOREACH_INDEX (near, s)
    {
      const int *v = complex->simplices[s].v;
      if (rw_find_on_edge (complex, 2, v[0], v[1]) == RW_NONE)
        continue;
      RwGraftEdge edge = rw_graft_edge (complex, v[0], v[1]), back = rw_graft_edge_reversed (edge);
      g_array_append_val (edges, edge);
      g_array_append_val (edges, back);
    }
  return edges;
}

static gboolean
has_wings_of (const Regraft *regraft, const RwGraftEdge *edge, const RwGraftEdge *seam)
{
  return edge->wings[RW_WING_LEFT] == host_of (regraft, seam->wings[RW_WING_LEFT])
         && edge->wings[RW_WING_RIGHT] == host_of (regraft, seam->wings[RW_WING_RIGHT]);
}

static void
cut (Regraft *regraft, const int ends[2])
{
  int edge = rw_find_simplex (regraft->complex, ends, 2);
  g_array_append_val (regraft->graft->cut, edge);
}

static gboolean
lies_on_seam (const Regraft *regraft, const RwGraftEdge *edge, const RwGraftEdge *seam)
{
  RwVec3 a = rw_subdomain_point (regraft->subdomain, seam->ends[0]),
         b = rw_subdomain_point (regraft->subdomain, seam->ends[1]);
  double share = rw_dot (rw_sub (edge->middle, a), rw_sub (b, a)) / rw_distance2 (a, b);
  if ((share < 0 && regraft->anchors[seam->ends[0]] == 1)
      || (share > 1 && regraft->anchors[seam->ends[1]] == 1))
    return FALSE;
  return rw_distance (rw_segment_closest (a, b, edge->middle), edge->middle)
         < 0.12 * rw_distance (a, b);
}

static void
cut_seams (Regraft *regraft, const GArray *edges)
{
  const GArray *seams = regraft->subdomain->seams;
  for (guint i = 0; i < edges->len; i++)
    for (guint j = 0; j < seams->len; j++)
      {
        const RwGraftEdge *edge = &g_array_index (edges, RwGraftEdge, i),
                          *seam = &g_array_index (seams, RwGraftEdge, j);
        if (has_wings_of (regraft, edge, seam) && lies_on_seam (regraft, edge, seam))
          cut (regraft, edge->ends);
      }
}

static int
vertex_at (const RwComplex *complex, const GArray *edges, RwVec3 p, double tolerance)
{
  for (guint i = 0; i < edges->len; i++)
    if (rw_distance (rw_position (complex, g_array_index (edges, RwGraftEdge, i).ends[0]), p)
        < tolerance)
      return g_array_index (edges, RwGraftEdge, i).ends[0];
  return RW_NONE;
}

/* @seam starts at the anchor. Where the mesh has no vertex there any more, the edge that passes
 * over it is made to end there. */
static void
drop_anchor (Regraft *regraft, const GArray *edges, const RwGraftEdge *seam)
{
  const RwComplex *complex = regraft->complex;
  int point = seam->ends[0];
  RwVec3 p = rw_subdomain_point (regraft->subdomain, point);
  if (regraft->vertices[point] != RW_NONE
      || (regraft->vertices[point] = vertex_at (complex, edges, p, 1e-3 * regraft->sizes[point]))
             != RW_NONE)
    return;
  if (regraft->anchors[point] > 1)
    return;
  const RwGraftEdge *over = NULL;
  double least = INFINITY;
  for (guint i = 0; i < edges->len; i++)
    {
      const RwGraftEdge *edge = &g_array_index (edges, RwGraftEdge, i);
      RwVec3 a = rw_position (complex, edge->ends[0]), b = rw_position (complex, edge->ends[1]);
      double distance = rw_distance (rw_segment_closest (a, b, p), p);
      if (has_wings_of (regraft, edge, seam) && distance < MIN (least, 0.2 * rw_distance (a, b)))
        {
          least = distance;
          over = edge;
        }
    }
  /* The two faces have become one, and have no edge between them. */
  if (over == NULL)
    return;

  RwGraftEdge stub = *over;
  cut (regraft, over->ends);
  int before = rw_graft_next_vertex (complex, over->ends[1], over->ends[0]);
  if (before != RW_NONE && !complex->vertices[before].frozen
      && rw_distance (rw_position (complex, over->ends[0]), p) < 0.4 * regraft->sizes[point])
    {
      cut (regraft, (const int[]){ before, over->ends[0] });
      stub.ends[0] = before;
    }
  stub.ends[1] = place_point (regraft, point);
  stub.middle = rw_lerp (rw_position (complex, stub.ends[0]), p, 0.5);
  rw_carrier_project (complex, (RwCarrier){ 1, over->tag }, rw_distance (stub.middle, p),
                      &stub.middle);
  g_array_append_val (regraft->graft->edges, stub);
}

static gboolean
add_edges (Regraft *regraft, GError **error)
{
  const RwSubdomain *subdomain = regraft->subdomain;
  for (guint i = 0; i < subdomain->edges->len; i++)
    {
      RwGraftEdge edge = g_array_index (subdomain->edges, RwGraftEdge, i);
      RwVec3 a = rw_subdomain_point (subdomain, edge.ends[0]),
             b = rw_subdomain_point (subdomain, edge.ends[1]);
      for (int wing = 0; wing < RW_N_WINGS; wing++)
        if ((edge.wings[wing] = host_of (regraft, edge.wings[wing])) != RW_NONE
            && fabs (rw_surface_distance (rw_graft_surface (regraft->complex, edge.wings[wing]), a,
                                          NULL))
                   > 0.25 * MAX (rw_distance (a, b), regraft->sizes[edge.ends[0]]))
          return fail_as_changed (a, error);
      for (int end = 0; end < 2; end++)
        edge.ends[end] = place_point (regraft, edge.ends[end]);
      edge.tag = place_tag (regraft, edge.tag);
      g_array_append_val (regraft->graft->edges, edge);
    }
  return TRUE;
}

gboolean
rw_regraft (const RwSubdomain *subdomain, RwExtract *extract, RwGraft *graft, GPtrArray *sheets,
            GError **error)
{
  g_auto (Regraft) regraft = { .subdomain = subdomain,
                               .complex = extract->complex,
                               .groups = extract->groups,
                               .graft = graft,
                               .vertices = new_map (subdomain->points->len),
                               .tags = new_map (subdomain->tags->len),
                               .hosts = new_map (2 * subdomain->tags->len),
                               .anchors = g_new0 (guint8, subdomain->points->len + 1),
                               .sizes = g_new0 (double, subdomain->points->len + 1) };
  if (!rw_detail_is_blend (subdomain->kind) && is_there_already (&regraft))
    return rw_fail (error, RW_ERROR_UNSUPPORTED, "It is there already");
  for (guint i = 0; i < subdomain->hosts->len; i++)
    if (!find_host (&regraft, &g_array_index (subdomain->hosts, RwHostFace, i), error))
      return FALSE;
  survey (&regraft);
  if (subdomain->seams->len > 0)
    {
      g_autoptr (GArray) edges = list_edges (&regraft);
      cut_seams (&regraft, edges);
      for (guint i = 0; i < 2 * subdomain->seams->len; i++)
        {
          RwGraftEdge seam = g_array_index (subdomain->seams, RwGraftEdge, i / 2);
          seam = i % 2 ? rw_graft_edge_reversed (seam) : seam;
          if (regraft.anchors[seam.ends[0]])
            drop_anchor (&regraft, edges, &seam);
        }
    }
  for (guint i = 0; i < subdomain->triangles->len; i++)
    {
      RwGraftTriangle triangle = g_array_index (subdomain->triangles, RwGraftTriangle, i);
      triangle.face = place_face (&regraft, triangle.face, sheets);
      for (int j = 0; j < 3; j++)
        triangle.v[j] = place_point (&regraft, triangle.v[j]);
      for (int side = 0; side < 2; side++)
        triangle.bodies[side] = place_tag (&regraft, triangle.bodies[side]);
      g_array_append_val (graft->ready, triangle);
    }
  return add_edges (&regraft, error);
}
