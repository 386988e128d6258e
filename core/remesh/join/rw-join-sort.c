/* What becomes of each part's triangles. The seam divides them into pieces, and each piece goes one
 * way as a whole: single triangles next to a curved seam cannot tell. */

#include <string.h>

#include "core/geom/rw-simplex.h"
#include "core/remesh/join/rw-join-private.h"

typedef enum
{
  STAYS,
  GOES,
  IS_COVERED, /* It stays, as a border inside the material. */
  N_FATES
} Fate;

typedef struct
{
  GArray *triangles;
  double areas[N_FATES];
  gboolean is_sure[N_FATES]; /* By a triangle well away from the other part's skin. */
  gboolean has_seam, reaches_roof, reaches_border;
} Piece;

static void
gather_piece (const RwJoining *joining, int part, int first, guint8 *seen, Piece *piece)
{
  const RwComplex *complex = joining->complex;
  const RwSurface *roof = joining->contact->settings.roof;
  rw_indices_add_once (piece->triangles, seen, first);
  RW_FOREACH_INDEX (piece->triangles, s)
    for (int i = 0; i < 3; i++)
      {
        const int ends[] = { complex->simplices[s].v[i], complex->simplices[s].v[(i + 1) % 3] };
        int edge = rw_find_simplex (complex, ends, 2);
        piece->reaches_border |= rw_edge_is_frozen (complex, ends[0], ends[1])
                                 && complex->vertices[ends[0]].frozen
                                 && complex->vertices[ends[1]].frozen;
        piece->reaches_roof |=
            roof != NULL
            && rw_surface_distance (roof, rw_position (complex, ends[0]), NULL) > -joining->gap;
        if (edge != RW_NONE && complex->simplices[edge].taken & RW_ON_SEAM)
          {
            piece->has_seam = TRUE;
            continue;
          }
        RW_FOREACH_INCIDENT (complex, ends[0], 2, next)
          if (rw_simplex_has (&complex->simplices[next], ends[1])
              && rw_is_on_hull (&complex->simplices[next], part))
            rw_indices_add_once (piece->triangles, seen, next);
      }
}

static RwVec3
outward (const RwComplex *complex, const RwSimplex *triangle, RwVec3 p)
{
  return rw_scale (rw_true_normal (complex, triangle, p), triangle->taken & RW_TURNED_IN ? -1 : 1);
}

/* Whether closed shells have their insides on both sides of a face that they share. */
static gboolean
is_between_insides (const RwJoining *joining, RwVec3 p, RwVec3 step)
{
  for (int side = -1; side <= 1; side += 2)
    if (!rw_part_skin_in_shell (joining->contact->skins[0], rw_add_scaled (p, step, side))
        && !rw_part_skin_in_shell (joining->contact->skins[1], rw_add_scaled (p, step, side)))
      return FALSE;
  return TRUE;
}

/* For a triangle of the first part that lies on one of the second. */
static Fate
fate_on (const RwJoining *joining, const RwSimplex *own, const RwSimplex *theirs, RwVec3 p)
{
  const RwComplex *complex = joining->complex;
  gboolean is_shell = rw_tag (complex, own->tag)->body;
  RwVec3 normal = outward (complex, own, p);
  if (!rw_tag (complex, theirs->tag)->body)
    return is_shell || theirs->taken & RW_INNER || rw_dot (normal, outward (complex, theirs, p)) < 0
               ? IS_COVERED
               : STAYS;
  double depth = 2 * joining->gap + 0.15 * rw_simplex_longest_edge (complex, own);
  return is_shell && joining->contact->settings.trim
                 && is_between_insides (joining, p, rw_scale (normal, depth))
             ? GOES
             : STAYS;
}

static void
vote (const RwJoining *joining, int part, const RwSimplex *triangle, Piece *piece)
{
  const RwComplex *complex = joining->complex;
  const RwContact *contact = joining->contact;
  gboolean is_shell = rw_tag (complex, triangle->tag)->body;
  double longest = rw_simplex_longest_edge (complex, triangle), distance = 0;
  RwVec3 p = rw_simplex_centre (complex, triangle);
  rw_carrier_project (complex, (RwCarrier){ 2, triangle->tag }, longest, &p);

  Fate fate = STAYS;
  RwSpot spot =
      rw_hull_locate_face (joining->hulls[!part], p, rw_true_normal (complex, triangle, p));
  if (spot.found)
    fate = part == 1 ? GOES : fate_on (joining, triangle, &spot.facet.triangle, p);
  else
    {
      const RwSkinFacet *near = rw_part_skin_nearest (contact->skins[!part], p, &distance);
      distance -= 0.25 * rw_mesh_longest_edge (contact->mesh, near->cell) + joining->gap;
      if (rw_contact_buries (contact, part, is_shell, p))
        fate = part == 1 || (is_shell && contact->settings.trim) ? GOES : IS_COVERED;
    }
  piece->is_sure[fate] |= distance > 0;
  piece->areas[fate] += rw_length (rw_triangle_normal (rw_position (complex, triangle->v[0]),
                                                       rw_position (complex, triangle->v[1]),
                                                       rw_position (complex, triangle->v[2])))
                        / 2;
}

/* N_FATES where the seam has a leak. */
static Fate
decide (const RwJoining *joining, int part, const Piece *piece)
{
  gboolean stands = joining->contact->settings.roof != NULL;
  Fate fate = STAYS;
  for (Fate other = GOES; other < N_FATES; other++)
    fate = piece->areas[other] > piece->areas[fate] ? other : fate;
  /* What is under a thin wall goes, so it covers nothing of the wall's far side. */
  if (stands && part == 1 && !piece->reaches_roof)
    return GOES;
  if (stands && part == 0 && (!piece->has_seam || piece->reaches_border))
    return STAYS;
  for (Fate other = STAYS; other < N_FATES; other++)
    if (other != fate && piece->is_sure[other])
      return N_FATES;
  return fate != STAYS && piece->reaches_border ? N_FATES : fate;
}

static gboolean
has_section (const RwJoining *joining, RwLabel label)
{
  const RwAnalysis *analysis = joining->edit->analysis;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped
          && rw_label_has (joining->edit->groups, label, condition->group))
        return TRUE;
    }
  return FALSE;
}

/* Of what lies on covered skin, only elements with a stiffness stay. */
static void
cover (const RwJoining *joining, int s)
{
  RwComplex *complex = joining->complex;
  RwSimplex triangle = complex->simplices[s];
  const RwTag *old = rw_tag (complex, triangle.tag);
  RwTag tag = *old;
  tag.body = FALSE;
  tag.n_riders = 0;
  memset (tag.riders, 0, sizeof tag.riders);
  for (int i = 0; i < old->n_riders; i++)
    if (old->riders[i].numbered && (old->body || has_section (joining, old->riders[i].label)))
      rw_tag_add_rider (&tag, old->riders[i]);
  if (!old->body && old->regions[0] != 0)
    {
      /* As new nodes, they join only the groups that still cover them. */
      tag.regions[0] = tag.regions[1] = 0;
      for (int i = 0; i < 3; i++)
        if (!rw_was_pinned (joining, triangle.v[i]) && !complex->vertices[triangle.v[i]].frozen)
          complex->vertices[triangle.v[i]].at.node = RW_NONE;
    }
  triangle.tag = rw_tags_intern (&complex->tags, &tag);
  triangle.taken |= RW_COVERED;
  rw_complex_remove (complex, s);
  rw_complex_add (complex, &triangle);
}

/* Adds to @lost the area of the shells that go without being asked to. */
static gboolean
sort_part (RwJoining *joining, int part, double *lost, GError **error)
{
  RwComplex *complex = joining->complex;
  int end = complex->n_simplices;
  g_autofree guint8 *seen = g_new0 (guint8, end + 1);
  g_autoptr (GArray) triangles = rw_indices_new ();
  for (int first = 0; first < end; first++)
    {
      if (seen[first] || !rw_is_on_hull (&complex->simplices[first], part))
        continue;
      Piece piece = { .triangles = g_array_set_size (triangles, 0) };
      gather_piece (joining, part, first, seen, &piece);
      RW_FOREACH_INDEX (triangles, s)
        vote (joining, part, &complex->simplices[s], &piece);
      Fate fate = decide (joining, part, &piece);
      if (fate == N_FATES)
        return rw_fail_at_vertex (complex, complex->simplices[first].v[0],
                                  "The seam could not be closed around the face", error);
      if (fate == GOES && rw_tag_of (complex, first)->body)
        *lost += piece.areas[STAYS] + piece.areas[GOES];
      RW_FOREACH_INDEX (triangles, s)
        if (fate == GOES)
          rw_complex_remove (complex, s);
        else if (fate == IS_COVERED)
          cover (joining, s);
    }
  return TRUE;
}

gboolean
rw_join_sort_second (RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  const RwJoinSettings *settings = &joining->contact->settings;
  double lost = 0;
  if (!sort_part (joining, 1, &lost, error))
    return FALSE;
  if (lost > 0 && !settings->trim && settings->roof == NULL)
    g_ptr_array_add (joining->edit->warnings,
                     g_strdup_printf ("Shells of the second part that lie on or in the first are "
                                      "left out: an area of %.6g",
                                      lost));

  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex edge = complex->simplices[s];
      if (edge.dimension != 1 || rw_tag_of (complex, s)->frozen)
        continue;
      if (!(edge.taken & RW_OF_SECOND))
        complex->simplices[s].taken &= ~RW_ON_SEAM;
      else if (!rw_edge_exists (complex, edge.v[0], edge.v[1])
               && (!(edge.taken & RW_INNER)
                   || rw_contact_buries (joining->contact, 1, TRUE,
                                         rw_simplex_centre (complex, &edge))))
        rw_complex_remove (complex, s);
    }
  return TRUE;
}

gboolean
rw_join_sort_first (RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  double trimmed = 0;
  if (!sort_part (joining, 0, &trimmed, error))
    return FALSE;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *edge = &complex->simplices[s];
      if (edge->dimension != 1 || edge->taken != 0 || rw_tag_of (complex, s)->frozen)
        continue;
      if (!rw_edge_exists (complex, edge->v[0], edge->v[1]))
        rw_complex_remove (complex, s);
    }
  return TRUE;
}
