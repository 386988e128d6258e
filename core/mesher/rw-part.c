#include "core/mesher/rw-part.h"

#include "core/geom/rw-simplex.h"

RwPart *
rw_part_new (const RwModel *model, GError **error)
{
  g_autoptr (RwPart) part = g_new (RwPart, 1);
  *part = (RwPart){ .model = model,
                    .edit = rw_edit_new (model),
                    .tool = rw_tool_default (RW_TOOL_RESIZE),
                    .pins = g_array_new (FALSE, FALSE, sizeof (RwPin)),
                    .inner_pins = g_array_new (FALSE, FALSE, sizeof (RwPin)) };
  rw_tags_init (&part->tags);
  for (int dimension = 1; dimension <= 3; dimension++)
    part->tags_of[dimension] = rw_indices_new ();
  for (int dimension = 1; dimension <= 2; dimension++)
    part->carriers[dimension] = rw_indices_new ();

  /* The zone is the whole model, flat and inverted cells too. */
  g_autoptr (GArray) nodes = rw_indices_new ();
  RW_FOREACH_NODE (model->mesh, node)
    g_array_append_val (nodes, node);
  part->tool.spoilt = nodes;
  part->zone = rw_zone_new (model, &part->tool, 1, error);
  part->tool.spoilt = NULL;
  if (part->zone != NULL)
    part->extract = rw_extract_new (part->zone, part->edit->groups, error);
  return part->extract != NULL ? g_steal_pointer (&part) : NULL;
}

void
rw_part_free (RwPart *part)
{
  if (part == NULL)
    return;
  g_clear_pointer (&part->cad, rw_cad_unref);
  rw_extract_free (part->extract);
  rw_zone_free (part->zone);
  g_clear_pointer (&part->edit, rw_edit_free);
  g_clear_pointer (&part->own_model, rw_model_free);
  rw_tags_clear (&part->tags);
  for (int dimension = 1; dimension <= 3; dimension++)
    g_array_unref (part->tags_of[dimension]);
  for (int dimension = 1; dimension <= 2; dimension++)
    g_array_unref (part->carriers[dimension]);
  g_array_unref (part->pins);
  g_array_unref (part->inner_pins);
  g_free (part);
}

void
rw_part_append_tag (RwPart *part, const RwTag *tag)
{
  gboolean is_bare = tag->dimension == 1 && tag->n_riders == 0 && !tag->frozen && !tag->seam
                     && tag->regions[0] == 0 && tag->regions[1] == 0;
  int interned = is_bare ? RW_NONE : rw_tags_intern (&part->tags, tag);
  g_array_append_val (part->tags_of[tag->dimension], interned);
}

RwRider
rw_part_element (RwCellKind kind, RwLabel label)
{
  return (RwRider){ .label = label, .kind = kind, .numbered = TRUE, .side = RW_BOTH_SIDES };
}

static void
append_cad_tag (RwPart *part, RwCellKind kind, RwLabel label, gboolean body)
{
  RwTag tag = rw_tag_blank (rw_cell_shapes[kind].dimension);
  tag.body = (guint8) body;
  if (body || label != 0)
    rw_tag_add_rider (&tag, rw_part_element (kind, label));
  rw_part_append_tag (part, &tag);
}

RwPart *
rw_part_new_from_cad (RwCad *cad)
{
  RwModel *model = rw_model_new ();
  rw_groups_unref (model->groups);
  model->groups = rw_groups_copy (cad->groups);
  g_autoptr (GArray) pins = g_array_new (FALSE, FALSE, sizeof (RwPin));
  for (guint i = 0; i < cad->vertices->len; i++)
    {
      const RwCadVertex *vertex = rw_cad_vertex (cad, (int) i);
      if (vertex->label == 0)
        continue;
      RwPin pin = { rw_mesh_add_node (model->mesh, rw_cad_point (cad, vertex->node), pins->len + 1,
                                      vertex->label),
                    vertex->node };
      g_array_append_val (pins, pin);
    }
  rw_model_finish (model);

  RwPart *part = rw_part_new (model, NULL);
  part->own_model = model;
  part->cad = rw_cad_ref (cad);
  part->is_open = cad->solids->len == 0;
  g_array_append_vals (part->pins, pins->data, pins->len);
  for (int i = 0; i < (int) cad->solids->len; i++)
    append_cad_tag (part, RW_CELL_TET4, rw_cad_solid (cad, i)->label, TRUE);
  for (int i = 0; i < (int) cad->faces->len; i++)
    append_cad_tag (part, RW_CELL_TRI3, rw_cad_face (cad, i)->label,
                    rw_cad_face (cad, i)->solids[0] == RW_NONE);
  for (int i = 0; i < (int) cad->edges->len; i++)
    append_cad_tag (part, RW_CELL_LINE2, rw_cad_edge (cad, i)->label, FALSE);
  return part;
}

static double
distance_to_face (const RwCad *cad, int index, RwVec3 p)
{
  const RwCadFace *face = rw_cad_face (cad, index);
  double least = INFINITY;
  for (int t = face->first_triangle; t < face->first_triangle + face->n_triangles; t++)
    {
      RwVec3 corners[3];
      rw_cad_corners (cad, t, corners);
      least = fmin (least, rw_distance (p, rw_triangle_closest (corners, p, NULL)));
    }
  return least;
}

static double
distance_to_edge (const RwCad *cad, int edge, RwVec3 p)
{
  const RwIndex *nodes = rw_cad_edge_nodes (cad, edge);
  double least = INFINITY;
  for (int i = 1; i < rw_cad_edge (cad, edge)->n_nodes; i++)
    least = fmin (least, rw_distance (p, rw_segment_closest (rw_cad_point (cad, nodes[i - 1]),
                                                             rw_cad_point (cad, nodes[i]), p)));
  return least;
}

int
rw_part_pick (const RwPart *part, int dimension, RwCadPick pick, GError **error)
{
  int count = (int) part->tags_of[dimension]->len, found = pick.index;
  double least = INFINITY;
  for (int i = 0; i < count && pick.index == RW_NONE; i++)
    {
      double distance =
          (dimension == 2 ? distance_to_face : distance_to_edge) (part->cad, i, pick.at);
      if (distance < least)
        {
          least = distance;
          found = i;
        }
    }
  if (found >= 0 && found < count)
    return found;
  rw_fail (error, RW_ERROR_USAGE, "The part has no such %s", dimension == 2 ? "face" : "edge");
  return RW_NONE;
}

/* The face's first plain element joins the group; or else one is laid on it. */
static gboolean
join_group (RwPart *part, int face, int group)
{
  RwTag tag = *rw_part_tag (part, rw_part_tag_of (part, 2, face));
  int rider = 0;
  while (rider < tag.n_riders
         && !(tag.riders[rider].numbered && (tag.body || tag.riders[rider].type == 0)))
    rider++;
  RwGroups *groups = part->edit->groups;
  if (rider < tag.n_riders)
    tag.riders[rider].label = rw_label_with (groups, tag.riders[rider].label, group);
  else if (!rw_tag_add_rider (&tag,
                              rw_part_element (RW_CELL_TRI3, rw_label_with (groups, 0, group))))
    return FALSE;
  g_array_index (part->tags_of[2], int, face) = rw_tags_intern (&part->tags, &tag);
  return TRUE;
}

int
rw_part_add_group (RwPart *part, const RwFaceGroup *group, GError **error)
{
  g_autofree char *name = rw_groups_dup_free_name (part->edit->groups, group->name);
  int index = rw_groups_add (part->edit->groups, name, RW_GROUP_CELLS, 2);
  for (guint i = 0; i < group->faces->len; i++)
    {
      int face = rw_part_pick (part, 2, g_array_index (group->faces, RwCadPick, i), error);
      if (face == RW_NONE)
        return RW_NONE;
      if (!join_group (part, face, index))
        {
          rw_fail (error, RW_ERROR_LIMIT, "More than %d elements and sides lie on a face of %s",
                   RW_MAX_RIDERS, name);
          return RW_NONE;
        }
    }
  return index;
}

static int
carrier_of (const RwPart *part, int dimension, int entity)
{
  return part->carriers[dimension]->len > 0 ? rw_index_at (part->carriers[dimension], entity)
                                            : RW_NONE;
}

RwVec3
rw_part_lift (const RwPart *part, int triangle, RwVec3 p, RwVec3 *normal)
{
  int surface = carrier_of (part, 2, rw_cad_triangle (part->cad, triangle)->face);
  if (surface == RW_NONE)
    return rw_cad_lift (part->cad, triangle, p, normal);

  RwVec3 corners[3], gradient;
  double distance =
      rw_surface_distance (rw_complex_surface (part->extract->complex, surface), p, &gradient);
  rw_cad_corners (part->cad, triangle, corners);
  if (normal != NULL)
    *normal = rw_scale (
        gradient,
        copysign (1, rw_dot (gradient, rw_triangle_normal (corners[0], corners[1], corners[2]))));
  return rw_add_scaled (p, gradient, -distance);
}

RwVec3
rw_part_lift_to_edge (const RwPart *part, int edge, int segment, RwVec3 p)
{
  int curve = carrier_of (part, 1, edge);
  return curve == RW_NONE ? rw_cad_lift_to_edge (part->cad, edge, segment, p)
                          : rw_curves_project (part->extract->complex->curves, curve, p, NULL);
}

/* That of the quadratic patch through the middles of its sides. */
double
rw_part_bulge (const RwPart *part, int triangle)
{
  if (rw_cad_face (part->cad, rw_cad_triangle (part->cad, triangle)->face)->kind
      == RW_SURFACE_PLANE)
    return 0;
  RwVec3 p[3], rise = { 0 };
  rw_cad_corners (part->cad, triangle, p);
  for (int i = 0; i < 3; i++)
    {
      RwVec3 middle = rw_lerp (p[i], p[(i + 1) % 3], 0.5);
      rise = rw_add (rise, rw_sub (rw_part_lift (part, triangle, middle, NULL), middle));
    }
  return rw_dot (rise, rw_triangle_normal (p[0], p[1], p[2])) / 6;
}

double
rw_part_volume (const RwPart *part)
{
  double volume = 0;
  for (int t = 0; t < (int) part->cad->triangles->len; t++)
    {
      RwVec3 p[3];
      rw_cad_corners (part->cad, t, p);
      if (rw_face_bounds_material (part->cad, rw_cad_triangle (part->cad, t)->face))
        volume +=
            rw_tet_volume (rw_cad_point (part->cad, 0), p[0], p[1], p[2]) + rw_part_bulge (part, t);
    }
  return volume;
}

gboolean
rw_part_is_quadratic (const RwPart *part, int order)
{
  gboolean found = order == 2;
  for (int i = 0; i < (int) part->tags.tags->len && order == 0; i++)
    {
      const RwTag *tag = rw_part_tag (part, i);
      found |= tag->body && tag->riders[0].kind != rw_cell_shapes[tag->riders[0].kind].linear;
    }
  return found;
}

void
rw_part_warn (RwPart *part, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  g_ptr_array_add (part->edit->warnings, g_strdup_vprintf (format, args));
  va_end (args);
}
