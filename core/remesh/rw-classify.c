#include "core/remesh/rw-classify.h"

#include "core/remesh/rw-imprint.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"

/* Removes a taken body, and appends to @walls the facets that this lays bare. */
static gboolean
remove_body (RwComplex *complex, int s, GArray *walls, GError **error)
{
  RwSimplex body = complex->simplices[s];
  rw_complex_remove (complex, s);
  for (int corner = 0; corner <= body.dimension; corner++)
    {
      int facet[3], sides[2];
      rw_simplex_facet (&body, corner, facet);
      rw_find_sides (complex, facet, body.dimension, sides);
      int left = sides[sides[RW_BEHIND] == RW_NONE];
      if (left == RW_NONE || complex->simplices[left].taken)
        continue;
      int wall = rw_find_simplex (complex, facet, body.dimension);
      if (wall == RW_NONE || rw_tag_of (complex, wall)->frozen)
        return rw_fail_at_vertex (complex, facet[0], "The tool's surface could not be closed",
                                  error);
      g_array_append_val (walls, wall);
    }
  return TRUE;
}

gboolean
rw_carve (RwComplex *complex, RwEdit *edit, GError **error)
{
  rw_take_candidates (complex);
  for (int surface = 0; surface < complex->tool->n_surfaces; surface++)
    if (!rw_imprint (complex, surface, error))
      return FALSE;

  g_autoptr (GArray) walls = g_array_new (FALSE, FALSE, sizeof (int));
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].taken)
      {
        complex->carved = TRUE;
        if (!remove_body (complex, s, walls, error))
          return FALSE;
      }

  /* A model of solids and shells gets a group of faces and one of edges. */
  RwMarkGroup groups[] = { { edit, complex->tool->name, "", RW_ROLE_WALL, 0 },
                           { edit, complex->tool->name, "", RW_ROLE_WALL, 0 } };
  for (guint i = 0; i < walls->len; i++)
    {
      int wall = g_array_index (walls, int, i), sides[2];
      RwTag tag = *rw_tag_of (complex, wall);
      rw_find_sides (complex, complex->simplices[wall].v, tag.dimension + 1, sides);
      RwFacetSide side = sides[RW_BEHIND] == RW_NONE ? RW_AHEAD : RW_BEHIND;
      if (!rw_add_mark (complex, &tag, &groups[tag.dimension - 1], sides[side], side, error))
        return FALSE;
      rw_complex_retag (complex, wall, &tag);
    }
  rw_sweep (complex);
  rw_mark_fronts (complex);
  return TRUE;
}

static gboolean
holds_group (const RwTag *tag, const RwGroups *groups, int group, gboolean *reversed)
{
  for (int i = 0; i < tag->n_riders; i++)
    if (rw_label_has (groups, tag->riders[i].label, group))
      {
        *reversed = tag->riders[i].reversed;
        return TRUE;
      }
  return FALSE;
}

/* The plus side is the one that a face group's normal points to, or the first of two volume groups.
 */
static guint8
minus_side_on_path (const RwComplex *complex, const RwGroups *groups, int facet)
{
  const RwCrackPath *path = &complex->tool->path;
  const RwTag *tag = rw_tag_of (complex, facet);
  int sides[2];
  gboolean reversed;
  rw_find_sides (complex, complex->simplices[facet].v, tag->dimension + 1, sides);
  if (sides[RW_BEHIND] == RW_NONE || sides[RW_AHEAD] == RW_NONE || tag->seam)
    return FALSE;
  if (path->other_group == RW_NONE)
    return !holds_group (tag, groups, path->group, &reversed) ? FALSE
           : reversed                                         ? RW_MINUS_AHEAD
                                                              : RW_MINUS_BEHIND;
  for (int plus = 0; plus < 2; plus++)
    {
      const RwTag *first = rw_tag_of (complex, sides[plus]),
                  *second = rw_tag_of (complex, sides[!plus]);
      if (holds_group (first, groups, path->group, &reversed)
          && !holds_group (second, groups, path->group, &reversed)
          && holds_group (second, groups, path->other_group, &reversed))
        return plus == RW_AHEAD ? RW_MINUS_BEHIND : RW_MINUS_AHEAD;
    }
  return FALSE;
}

static gboolean
take_lips (RwComplex *complex, const RwGroups *groups, GError **error)
{
  if (complex->tool->path.sheet != NULL)
    {
      RW_FOREACH_SIMPLEX (complex, 0, s)
        if (!complex->simplices[s].body)
          complex->simplices[s].taken = minus_side_on_path (complex, groups, s);
    }
  else
    {
      rw_take_candidates (complex);
      if (!rw_imprint_sheet (complex, error))
        return FALSE;
    }
  for (int surface = 1; surface < complex->tool->n_surfaces; surface++)
    if (!rw_imprint (complex, surface, error))
      return FALSE;
  return TRUE;
}

static gboolean
make_seam (RwComplex *complex, int facet, RwMarkGroup *plus, RwMarkGroup *minus, GError **error)
{
  RwSimplex lip = complex->simplices[facet];
  RwTag tag = *rw_tag (complex, lip.tag);
  RwFacetSide below = lip.taken == RW_MINUS_BEHIND ? RW_BEHIND : RW_AHEAD;
  int sides[2];
  rw_find_sides (complex, lip.v, lip.dimension + 1, sides);
  if (sides[RW_BEHIND] == RW_NONE || sides[RW_AHEAD] == RW_NONE)
    {
      complex->simplices[facet].taken = FALSE;
      return TRUE;
    }
  for (int i = 0; i <= lip.dimension; i++)
    if (complex->vertices[lip.v[i]].frozen)
      return rw_fail_at_vertex (complex, lip.v[i],
                                "The crack reaches a cell that cannot be remeshed", error);

  tag.seam = TRUE;
  if (!rw_add_mark (complex, &tag, plus, sides[!below], !below, error)
      || !rw_add_mark (complex, &tag, minus, sides[below], below, error))
    return FALSE;
  rw_complex_retag (complex, facet, &tag);
  return TRUE;
}

/* Marks the part of a taken facet's border that is front. */
static gboolean
name_front (RwComplex *complex, int facet, RwMarkGroup *front, RwLabel *tips, GError **error)
{
  RwSimplex lip = complex->simplices[facet];
  for (int i = 0; i <= lip.dimension; i++)
    {
      const int ends[] = { lip.v[i], lip.v[(i + 1) % (lip.dimension + 1)] };
      int edge = rw_find_simplex (complex, ends, 2);
      /* The new crack may have grown past an older front. */
      complex->vertices[ends[0]].quarter &=
          rw_vertex_is_on_front (complex, ends[0]) || rw_vertex_is_tip (complex, ends[0]);
      if (lip.dimension == 1 && rw_vertex_is_tip (complex, ends[0]))
        {
          *tips = rw_mark_group_label (front, 0);
          complex->vertices[ends[0]].pinned = complex->vertices[ends[0]].tip = TRUE;
          complex->vertices[ends[0]].quarter |= complex->tool->quarter_points;
        }
      else if (lip.dimension == 2 && edge != RW_NONE && rw_tag_of (complex, edge)->front)
        {
          RwTag tag = *rw_tag_of (complex, edge);
          if (!rw_add_mark (complex, &tag, front, rw_find_holder (complex, 3, ends, 2, RW_NONE),
                            RW_BOTH_SIDES, error))
            return FALSE;
          rw_complex_retag (complex, edge, &tag);
          for (int j = 0; j < 2; j++)
            complex->vertices[ends[j]].quarter |= complex->tool->quarter_points;
        }
    }
  return TRUE;
}

gboolean
rw_part (RwComplex *complex, RwEdit *edit, RwLabel *tips, GError **error)
{
  if (!take_lips (complex, edit->groups, error))
    return FALSE;

  const char *stem = complex->tool->name;
  RwMarkGroup plus[2], minus[2], front[2];
  for (int i = 0; i < 2; i++)
    {
      plus[i] = (RwMarkGroup){ edit, stem, "_PLUS", RW_ROLE_LIP_PLUS, 0 };
      minus[i] = (RwMarkGroup){ edit, stem, "_MINUS", RW_ROLE_LIP_MINUS, 0 };
      front[i] = (RwMarkGroup){ edit, stem, "_FRONT", RW_ROLE_FRONT, 0 };
    }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].taken
        && !make_seam (complex, s, &plus[complex->simplices[s].dimension - 1],
                       &minus[complex->simplices[s].dimension - 1], error))
      return FALSE;
  rw_sweep (complex);
  rw_mark_fronts (complex);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      if (complex->simplices[s].taken
          && !name_front (complex, s, &front[complex->simplices[s].dimension - 1], tips, error))
        return FALSE;
      complex->simplices[s].taken = FALSE;
    }
  return TRUE;
}
