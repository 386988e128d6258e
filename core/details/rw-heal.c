#include "core/details/rw-heal.h"

#include "core/details/rw-scar.h"
#include "core/geom/rw-pair.h"
#include "core/mesh/rw-partition.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-topology.h"

/* Knots this near, in the mesh's sizes, are one. */
#define SAME_PLACE 0.02
/* In a blend's sizes: how far from it its faces may meet. */
#define BLEND_REACH 8

typedef struct
{
  const RwDetail *detail;
  RwComplex *complex;
  RwGraft *graft;
  GArray *rim;         /* RwRimEdge */
  GHashTable *starts;  /* A vertex of the rim, twice, to its edge there. */
  GHashTable *claimed; /* Vertices from which no edge can be taken back. */
  RwScar *scar;
  double old_size; /* Of the mesh at the rim. */
  double size;     /* Along seams. */
} Healing;

static void
healing_clear (Healing *healing)
{
  g_array_unref (healing->rim);
  g_hash_table_unref (healing->starts);
  g_hash_table_unref (healing->claimed);
  rw_scar_free (healing->scar);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Healing, healing_clear)

/* Those that are still on the detail's patches. */
static GArray *
find_triangles (const RwComplex *complex, const RwDetail *detail)
{
  g_autofree guint8 *own = g_new0 (guint8, complex->surfaces->len + 1);
  GArray *triangles = rw_indices_new ();
  /* A zone without triangles has no surfaces either. */
  RW_FOREACH_INDEX (detail->patches, patch)
    if (patch < (int) complex->surfaces->len)
      own[patch] = TRUE;
  g_autoptr (GArray) near = rw_graft_gather (complex, 2, detail->box, 2 * detail->size);
  RW_FOREACH_INDEX (near, s)
    if (own[rw_tag_of (complex, s)->surfaces[0]])
      g_array_append_val (triangles, s);
  return triangles;
}

static const RwSurface *
surface_of_face (gconstpointer complex, int face)
{
  return rw_graft_surface (complex, face);
}

static int
patch_of (const RwComplex *complex, RwGraftFace face)
{
  return rw_tag (complex, face / 2)->surfaces[0];
}

static const RwRimEdge *
rim_from (const Healing *healing, int vertex)
{
  int place = rw_pair_table_find (healing->starts, vertex, vertex);
  return place != RW_NONE ? &g_array_index (healing->rim, RwRimEdge, place) : NULL;
}

/* Whether a border of materials runs along an edge of the rim and into the material. One that runs
 * under the detail instead goes with it. */
static gboolean
divides_material (const RwComplex *complex, const RwGraftEdge *edge)
{
  RwVec3 p = edge->middle, q = edge->middle;
  return edge->wings[RW_WING_INNER] != RW_NONE
         && fabs (rw_dot (rw_graft_normal (complex, edge->wings[RW_WING_INNER], &p),
                          rw_graft_normal (complex, edge->wings[RW_WING_RIGHT], &q)))
                < 0.99;
}

static gboolean
add_to_rim (Healing *healing, int from, int to, GError **error)
{
  RwGraftEdge edge = rw_graft_edge (healing->complex, from, to);
  RwGraftFace own = edge.wings[RW_WING_LEFT], beyond = edge.wings[RW_WING_RIGHT];
  if (beyond == RW_NONE)
    return rw_fail_at_vertex (healing->complex, from, "It borders on what cannot be remeshed",
                              error);
  if (rim_from (healing, from) != NULL)
    return rw_fail_at_vertex (healing->complex, from, "Its border touches itself", error);
  if (own != RW_NONE && divides_material (healing->complex, &edge))
    {
      beyond = edge.wings[RW_WING_LEFT] = rw_graft_face_on (healing->complex, beyond, own);
      g_array_append_val (healing->graft->edges, edge);
    }
  RwRimEdge rim = { .from = from,
                    .to = to,
                    .at = rw_position (healing->complex, from),
                    .face = beyond,
                    .is_spring = healing->detail->springs != NULL
                                 && rw_pair_table_find (healing->detail->springs,
                                                        patch_of (healing->complex, own),
                                                        patch_of (healing->complex, beyond))
                                        != RW_NONE };
  rw_pair_table_set (healing->starts, from, from, (int) healing->rim->len);
  g_hash_table_add (healing->claimed, GINT_TO_POINTER (from));
  g_array_append_val (healing->rim, rim);
  return TRUE;
}

static gboolean
find_rim (Healing *healing, GError **error)
{
  RwComplex *complex = healing->complex;
  guint32 gone = rw_complex_new_stamp (complex);
  RW_FOREACH_INDEX (healing->graft->gone, s)
    complex->simplices[s].stamp = gone;
  RW_FOREACH_INDEX (healing->graft->gone, s)
    {
      RwGraftTriangle triangle = rw_graft_triangle (complex, s);
      if (triangle.bodies[RW_AHEAD] != RW_NONE)
        return rw_fail_at_vertex (complex, triangle.v[0], "Another part lies against it", error);
      for (int i = 0; i < 3; i++)
        {
          const int ends[] = { triangle.v[i], triangle.v[(i + 1) % 3] };
          RwList holders;
          int n_gone = 0;
          rw_list_holders (complex, 2, ends, 2, &holders);
          for (int j = 0; j < holders.count; j++)
            n_gone += complex->simplices[holders.items[j]].stamp == gone;
          if (n_gone == 1 && !add_to_rim (healing, ends[0], ends[1], error))
            return FALSE;
        }
    }
  return healing->rim->len > 0
         || rw_fail (error, RW_ERROR_FROZEN_CELLS,
                     "Only tetrahedra and triangles can be remeshed: rework convert --tets");
}

static gboolean
find_free_rim (Healing *healing, const RwZone *zone, GError **error)
{
  const GArray *nodes = healing->detail->rim;
  for (guint i = 0; i < nodes->len; i++)
    {
      const int ends[] = { rw_zone_vertex (zone, rw_index_at (nodes, i)),
                           rw_zone_vertex (zone, rw_index_at (nodes, (i + 1) % nodes->len)) };
      int edge =
          MIN (ends[0], ends[1]) >= 0 ? rw_find_simplex (healing->complex, ends, 2) : RW_NONE;
      if (edge == RW_NONE)
        return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                        "Only tetrahedra and triangles can be remeshed: rework convert --tets");
      g_array_append_val (healing->graft->cut, edge);
      if (!add_to_rim (healing, ends[0], ends[1], error))
        return FALSE;
    }
  return TRUE;
}

/* The edge from outside that ends at a vertex of the rim, with @right on its right. Its first end
 * is RW_NONE where there is none. */
static RwGraftEdge
arriving_edge (const Healing *healing, int vertex, RwGraftFace right)
{
  const RwComplex *complex = healing->complex;
  RW_FOREACH_INCIDENT (complex, vertex, 1, s)
    {
      int far = complex->simplices[s].v[complex->simplices[s].v[0] == vertex];
      const RwRimEdge *other = rim_from (healing, far);
      if (rim_from (healing, vertex)->to == far || (other != NULL && other->to == vertex))
        continue;
      RwGraftEdge edge = rw_graft_edge (complex, far, vertex);
      if (edge.wings[RW_WING_RIGHT] == right && edge.wings[RW_WING_LEFT] != right)
        return edge;
    }
  return (RwGraftEdge){ .ends = { RW_NONE, vertex },
                        .wings = { RW_NONE, RW_NONE, RW_NONE },
                        .tag = RW_NONE };
}

static gboolean
survey_rim (Healing *healing, GError **error)
{
  const RwComplex *complex = healing->complex;
  for (guint i = 0; i < healing->rim->len; i++)
    {
      RwRimEdge *edge = &g_array_index (healing->rim, RwRimEdge, i);
      if (rim_from (healing, edge->to) == NULL)
        return rw_fail_at_vertex (complex, edge->to, "Its border does not close", error);
      healing->old_size += complex->vertices[edge->from].at.old_size / healing->rim->len;
      RwGraftEdge arriving = arriving_edge (healing, edge->from, edge->face);
      if (arriving.ends[0] != RW_NONE)
        edge->heading = rw_sub (edge->at, rw_position (complex, arriving.ends[0]));
      if (arriving.wings[RW_WING_INNER] != RW_NONE)
        edge->inner = rw_graft_surface (complex, arriving.wings[RW_WING_INNER]);
    }
  healing->size = isfinite (healing->graft->size) ? healing->graft->size : 1.15 * healing->old_size;
  healing->graft->margin = MIN (healing->detail->size / 2, 2 * healing->old_size);
  if (isfinite (healing->graft->size))
    {
      healing->graft->depth = (healing->size - healing->old_size) / RW_GRAFT_GRADING;
      healing->graft->margin = MAX (healing->graft->margin, healing->graft->depth);
    }
  return TRUE;
}

/* The face before a ring goes on to the far loop, which stays as the border to the face after it.
 */
static void
bridge_ring (Healing *healing)
{
  RwGraftFace first = g_array_index (healing->rim, RwRimEdge, 0).face;
  for (guint i = 0; i < healing->rim->len; i++)
    {
      const RwRimEdge *rim = &g_array_index (healing->rim, RwRimEdge, i);
      RwGraftEdge edge = rw_graft_edge (healing->complex, rim->from, rim->to);
      edge.wings[RW_WING_LEFT] = first;
      edge.tag = RW_NONE;
      if (rim->face != first)
        g_array_append_val (healing->graft->edges, edge);
    }
}

static gboolean
close_loops (Healing *healing)
{
  g_autofree guint8 *seen = g_new0 (guint8, healing->rim->len);
  const RwRimEdge *all = (const RwRimEdge *) healing->rim->data;
  for (guint i = 0; i < healing->rim->len; i++)
    {
      g_autoptr (GArray) loop = g_array_new (FALSE, FALSE, sizeof (RwRimEdge));
      for (const RwRimEdge *edge = &all[i]; !seen[edge - all]; edge = rim_from (healing, edge->to))
        {
          seen[edge - all] = TRUE;
          g_array_append_vals (loop, edge, 1);
        }
      if (!rw_scar_close_loop (healing->scar, loop))
        return FALSE;
    }
  return TRUE;
}

static gboolean
share_out (Healing *healing)
{
  g_autoptr (GArray) corners = rw_indices_new ();
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  RW_FOREACH_INDEX (healing->graft->gone, s)
    {
      RwGraftTriangle triangle = rw_graft_triangle (healing->complex, s);
      g_array_append_vals (corners, triangle.v, 3);
      for (int i = 0; i < 3; i++)
        g_array_append_val (places, healing->complex->vertices[triangle.v[i]].at.xyz);
    }
  return rw_scar_share_out (healing->scar, corners, places, healing->rim,
                            BLEND_REACH * healing->detail->size + 2 * healing->old_size);
}

static gboolean
coincide (const Healing *healing, RwVec3 a, RwVec3 b)
{
  return rw_distance (a, b) < SAME_PLACE * MIN (healing->old_size, healing->detail->size);
}

/* Takes back the edge that arrives at @start for as long as it passes the corner, or leaves too
 * little of a way to it. */
static void
step_back (Healing *healing, RwScarKnot *start, int before, RwVec3 corner)
{
  const RwComplex *complex = healing->complex;
  while (before != RW_NONE && !coincide (healing, start->at, corner))
    {
      RwVec3 back = rw_position (complex, before);
      gboolean passes = rw_dot (rw_sub (corner, start->at), rw_sub (back, start->at)) > 0;
      gboolean cramped = rw_distance (corner, start->at) < 0.6 * healing->size;
      if (!(passes || cramped) || complex->vertices[before].frozen
          || (!passes && complex->vertices[start->vertex].pinned)
          || !g_hash_table_add (healing->claimed, GINT_TO_POINTER (before)))
        return;
      int edge = rw_find_on_edge (complex, 1, before, start->vertex),
          next = rw_graft_next_vertex (complex, start->vertex, before);
      g_array_append_val (healing->graft->cut, edge);
      *start = (RwScarKnot){ back, before };
      before = next;
    }
}

/* Gives each seam its pattern: an edge with its wings and groups. */
static RwGraftEdge *
attach_seams (Healing *healing)
{
  RwScar *scar = healing->scar;
  RwGraftEdge *patterns = g_new (RwGraftEdge, scar->seams->len + 1);
  for (guint i = 0; i < scar->seams->len; i++)
    {
      const RwSeam *seam = &g_array_index (scar->seams, RwSeam, i);
      RwScarKnot *start = seam->knots[0] != RW_NONE ? rw_scar_knot (scar, seam->knots[0]) : NULL;
      patterns[i] =
          (RwGraftEdge){ .wings = { seam->faces[0], seam->faces[1], RW_NONE }, .tag = RW_NONE };
      if (start == NULL || start->vertex == RW_NONE)
        continue;
      RwGraftEdge arriving = arriving_edge (healing, start->vertex, seam->faces[1]);
      if (arriving.wings[RW_WING_LEFT] != seam->faces[0])
        continue;
      patterns[i] = arriving;
      if (rw_scar_knot (scar, seam->knots[1])->vertex == RW_NONE)
        step_back (healing, start, arriving.ends[0], rw_scar_knot (scar, seam->knots[1])->at);
    }
  return patterns;
}

/* Joins the ends of seams that have no length, and gives each knot its vertex. */
static void
tie_knots (Healing *healing)
{
  RwScar *scar = healing->scar;
  g_autofree RwIndex *sets = g_new0 (RwIndex, scar->knots->len + 1);
  for (guint i = 0; i < scar->seams->len; i++)
    {
      const int *knots = g_array_index (scar->seams, RwSeam, i).knots;
      if (knots[0] != RW_NONE
          && coincide (healing, rw_scar_knot (scar, knots[0])->at,
                       rw_scar_knot (scar, knots[1])->at))
        rw_partition_join (sets, knots[0], knots[1]);
    }
  for (int knot = 0; knot < (int) scar->knots->len; knot++)
    if (rw_scar_knot (scar, knot)->vertex != RW_NONE)
      *rw_scar_knot (scar, rw_partition_root (sets, knot)) = *rw_scar_knot (scar, knot);
  for (int knot = 0; knot < (int) scar->knots->len; knot++)
    {
      RwScarKnot *root = rw_scar_knot (scar, rw_partition_root (sets, knot));
      if (root->vertex == RW_NONE)
        root->vertex = rw_complex_add_vertex (
            healing->complex, rw_place_at (healing->complex, root->at, healing->size));
      *rw_scar_knot (scar, knot) = *root;
    }
}

static gboolean
sew (Healing *healing, const RwSeam *seam, RwGraftEdge edge)
{
  RwComplex *complex = healing->complex;
  gboolean closed = seam->knots[0] == RW_NONE;
  RwScarKnot ends[2] = { 0 };
  for (int i = 0; i < 2 && !closed; i++)
    ends[i] = *rw_scar_knot (healing->scar, seam->knots[i]);
  if (!closed && ends[0].vertex == ends[1].vertex && seam->knots[0] != seam->knots[1])
    return TRUE;
  g_autoptr (GArray) points =
      rw_track_trace (&seam->track, closed ? NULL : (const RwVec3[]){ ends[0].at, ends[1].at },
                      seam->guide, healing->size);
  healing->scar->trouble = g_array_index (seam->guide, RwVec3, seam->guide->len / 2);
  if (points == NULL)
    return FALSE;
  const RwVec3 *p = (const RwVec3 *) points->data;
  if (closed)
    ends[0].vertex = ends[1].vertex =
        rw_complex_add_vertex (complex, rw_place_at (complex, p[0], rw_distance (p[0], p[2])));
  edge.ends[1] = ends[0].vertex;
  for (guint i = 2; i < points->len; i += 2)
    {
      edge.ends[0] = edge.ends[1];
      edge.ends[1] = i + 1 == points->len
                         ? ends[1].vertex
                         : rw_complex_add_vertex (
                             complex, rw_place_at (complex, p[i], rw_distance (p[i], p[i - 2])));
      edge.middle = p[i - 1];
      g_array_append_val (healing->graft->edges, edge);
    }
  return TRUE;
}

static gboolean
sew_all (Healing *healing)
{
  g_autofree RwGraftEdge *patterns = attach_seams (healing);
  tie_knots (healing);
  for (guint i = 0; i < healing->scar->seams->len; i++)
    if (!sew (healing, &g_array_index (healing->scar->seams, RwSeam, i), patterns[i]))
      return FALSE;
  return TRUE;
}

gboolean
rw_heal (const RwDetail *detail, RwExtract *extract, RwGraft *graft, GError **error)
{
  g_auto (Healing) healing = { .detail = detail,
                               .complex = extract->complex,
                               .graft = graft,
                               .rim = g_array_new (FALSE, FALSE, sizeof (RwRimEdge)),
                               .starts = rw_pair_table_new (),
                               .claimed = g_hash_table_new (NULL, NULL),
                               .scar = rw_scar_new (surface_of_face, extract->complex) };
  g_autoptr (GArray) triangles = find_triangles (extract->complex, detail);
  g_array_append_vals (graft->gone, triangles->data, triangles->len);
  if (!(detail->rim != NULL ? find_free_rim (&healing, extract->zone, error)
                            : find_rim (&healing, error))
      || !survey_rim (&healing, error))
    return FALSE;
  if (detail->is_ring)
    {
      bridge_ring (&healing);
      return TRUE;
    }
  healing.scar->trouble = detail->on;
  if ((rw_detail_is_blend (detail->kind) ? share_out (&healing) : close_loops (&healing))
      && sew_all (&healing))
    return TRUE;
  RwVec3 p = healing.scar->trouble;
  return rw_fail (error, RW_ERROR_UNSUPPORTED,
                  "The faces around it do not meet without it, at %g,%g,%g", p.x, p.y, p.z);
}
