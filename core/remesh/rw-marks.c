#include "core/remesh/rw-marks.h"

#include "core/remesh/rw-topology.h"

RwLabel
rw_mark_group_label (RwMarkGroup *group, int dimension)
{
  if (group->label == 0)
    {
      g_autofree char *name = g_strconcat (group->stem, group->ending, NULL);
      int index =
          rw_edit_add_group (group->edit, name, dimension > 0 ? RW_GROUP_SIDES : RW_GROUP_NODES,
                             dimension, group->role);
      group->label = rw_label_with (group->edit->groups, 0, index);
    }
  return group->label;
}

gboolean
rw_add_mark (const RwComplex *complex, RwTag *tag, RwMarkGroup *group, int body, RwFacetSide side,
             GError **error)
{
  RwCellKind kind = tag->dimension == 2 ? RW_CELL_TRI3 : RW_CELL_LINE2,
             owner = rw_tag_of (complex, body)->riders[0].kind;
  RwRider mark = { .label = rw_mark_group_label (group, tag->dimension),
                   .kind = owner == rw_cell_shapes[owner].linear ? kind
                                                                 : rw_cell_shapes[kind].quadratic,
                   .reversed = side == RW_AHEAD,
                   .side = side };
  /* One mark serves all the groups that hold a side. */
  for (int i = 0; i < tag->n_riders; i++)
    if (!tag->riders[i].numbered && tag->riders[i].side == mark.side
        && tag->riders[i].reversed == mark.reversed)
      {
        tag->riders[i].label =
            rw_label_union (group->edit->groups, tag->riders[i].label, mark.label);
        return TRUE;
      }
  return rw_tag_add_rider (tag, mark)
         || rw_fail (error, RW_ERROR_LIMIT,
                     "More than %d elements and sides would lie in one place", RW_MAX_RIDERS);
}

static gboolean
is_needed (const RwComplex *complex, int s)
{
  const RwSimplex *facet = &complex->simplices[s];
  const RwTag *tag = rw_tag (complex, facet->tag);
  gboolean on_tet = rw_find_holder (complex, 3, facet->v, facet->dimension + 1, RW_NONE) != RW_NONE;
  gboolean unused = tag->imprinted && tag->n_riders == 0;
  if (facet->dimension == 2)
    return on_tet && !unused;
  gboolean on_triangle = rw_find_holder (complex, 2, facet->v, 2, RW_NONE) != RW_NONE;
  return unused ? on_triangle && !rw_edge_is_plain (complex, facet->v[0], facet->v[1])
                : on_tet || on_triangle;
}

void
rw_sweep (RwComplex *complex)
{
  for (int dimension = 2; dimension >= 1; dimension--)
    RW_FOREACH_SIMPLEX (complex, 0, s)
      if (complex->simplices[s].dimension == dimension && !complex->simplices[s].body
          && !is_needed (complex, s))
        rw_complex_remove (complex, s);
}

gboolean
rw_fail_at_vertex (const RwComplex *complex, int vertex, const char *what, GError **error)
{
  RwVec3 p = rw_position (complex, vertex);
  return rw_fail (error, RW_ERROR_FAILED, "%s, at %g,%g,%g", what, p.x, p.y, p.z);
}
