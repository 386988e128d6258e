/* A skin's groups go to a side of the shell, a rim's to its edge, and the rest to what is nearest.
 */

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/idealize/rw-transfer.h"

/* Samples for each element size, along a line that is laid onto the draft. */
#define LINE_SAMPLES 6
/* Half the thickness over the radius, from which a shell counts as curved. */
#define CURVED 2e-3

static const RwBody *
body_of (const RwTransfer *self)
{
  return self->draft->division->chips->body;
}

static void
add_twins (RwTransfer *self)
{
  RwGroups *groups = self->edit->groups;
  for (guint i = 0; i < self->model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (self->model->analysis, i);
      if (condition->dropped || condition->group == RW_NONE)
        continue;
      RwGroup group = *rw_groups_get (groups, condition->group);
      RwConditionKind kind = condition->kind;
      gboolean as_nodes = kind == RW_CONDITION_SUPPORT && condition->entries == NULL;
      gboolean as_sides = group.kind == RW_GROUP_CELLS
                          && (kind == RW_CONDITION_PRESSURE || kind == RW_CONDITION_TRACTION
                              || kind == RW_CONDITION_FLUX || kind == RW_CONDITION_FILM
                              || kind == RW_CONDITION_RADIATION);
      int *twin = &(as_nodes ? self->node_twins : self->side_twins)[condition->group];
      if (group.dimension != 2 || !(as_nodes || as_sides) || *twin != RW_NONE)
        continue;
      *twin = rw_groups_add (groups, group.name, as_nodes ? RW_GROUP_NODES : RW_GROUP_SIDES,
                             as_nodes ? 0 : 2);
      rw_groups_get (groups, *twin)->hidden = TRUE;
    }
}

/* By dress: the same with its twins. */
static RwDress *
complete_dresses (const RwTransfer *self)
{
  const GArray *given = body_of (self)->dresses;
  RwGroups *groups = self->edit->groups;
  RwDress *dresses = g_memdup2 (given->data, given->len * sizeof (RwDress));
  for (RwDress *dress = dresses; dress < dresses + given->len; dress++)
    for (int group = 0; group < rw_groups_count (self->model->groups); group++)
      {
        if (self->side_twins[group] != RW_NONE && rw_label_has (groups, dress->faces, group))
          dress->faces = rw_label_with (groups, dress->faces, self->side_twins[group]);
        if (self->node_twins[group] != RW_NONE && rw_label_has (groups, dress->faces, group))
          dress->nodes = rw_label_with (groups, dress->nodes, self->node_twins[group]);
      }
  return dresses;
}

static void
join (RwTransfer *self, const RwIndex *nodes, int n_nodes, RwLabel label)
{
  for (int i = 0; i < n_nodes && label != 0; i++)
    if (self->node_labels[nodes[i]] != label)
      self->node_labels[nodes[i]] =
          rw_label_union (self->edit->groups, self->node_labels[nodes[i]], label);
}

/* One mark for its groups of sides, and one element for its groups of elements. */
static void
add_images (RwTransfer *self, RwImage image)
{
  RwLabel label = image.label;
  for (image.is_element = FALSE; label != 0 && image.is_element <= TRUE; image.is_element++)
    {
      image.label = rw_label_of_kind (self->edit->groups, label,
                                      image.is_element ? RW_GROUP_CELLS : RW_GROUP_SIDES);
      if (image.label != 0)
        g_array_append_val (self->images, image);
    }
}

static RwImage
turn_image (RwImage image)
{
  static const int turn[] = { 0, 2, 1, 5, 4, 3 };
  RwImage turned = image;
  for (int i = 0; i < rw_cell_shapes[image.kind].n_nodes; i++)
    turned.nodes[i] = image.nodes[turn[i]];
  return turned;
}

static RwImage
image_of_face (const RwMesh *mesh, RwIndex cell, gboolean turned)
{
  RwImage image = { .kind = mesh->cells[cell].kind };
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    image.nodes[i] = rw_mesh_cell_nodes (mesh, cell)[i];
  return turned ? turn_image (image) : image;
}

static gboolean
is_curved (const RwDraft *draft, RwIndex cell, double thickness)
{
  RwVec3 centre = rw_draft_centre (draft, cell),
         normal = rw_draft_level (draft, cell, centre).normal;
  for (int i = 0; i < 3; i++)
    {
      RwVec3 corner = draft->mesh->xyz[rw_mesh_cell_nodes (draft->mesh, cell)[i]];
      if (rw_angle (normal, rw_draft_level (draft, cell, corner).normal) * thickness / 2
          > CURVED * rw_distance (centre, corner))
        return TRUE;
    }
  return FALSE;
}

/* A shell is its own face element, and has only marks on its sides. */
static void
dress_side (RwTransfer *self, RwIndex cell, int side, RwLabel label)
{
  RwGroups *groups = self->edit->groups;
  gboolean is_sheet = rw_draft_piece (self->draft, cell)->kind == RW_PIECE_SHEET;
  RwImage image = image_of_face (self->draft->mesh, cell, is_sheet && side == 0);
  image.label = label;
  if (is_sheet)
    {
      RwLabel own = rw_label_of_kind (groups, label, RW_GROUP_CELLS);
      self->cell_labels[cell] = rw_label_union (groups, self->cell_labels[cell], own);
      image.label = rw_label_difference (groups, label, own);
      image.thickness = rw_ideal_section_of (self->sections, cell)->values[0];
      image.is_curved = is_curved (self->draft, cell, image.thickness);
    }
  add_images (self, image);
}

/* Returns the groups of faces that have found one. */
static RwLabel
dress_cells (RwTransfer *self, const RwDress *dresses)
{
  const RwMesh *mesh = self->draft->mesh;
  RwGroups *groups = self->edit->groups;
  RwLabel found = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwPiece *piece = rw_draft_piece (self->draft, cell);
      gboolean is_sheet = piece->kind == RW_PIECE_SHEET;
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      self->cell_labels[cell] = RW_MATERIAL_PIECES >> piece->kind & 1 ? piece->label : 0;
      join (self, nodes, mesh->cells[cell].n_nodes, piece->cover);
      for (int side = 0; side < (is_sheet ? 2 : piece->kind == RW_PIECE_SKIN); side++)
        {
          RwDress dress = dresses[piece->dresses[side]];
          join (self, nodes, mesh->cells[cell].n_nodes, dress.nodes);
          if (dress.faces == 0)
            continue;
          found = rw_label_union (groups, found, dress.faces);
          dress_side (self, cell, side, dress.faces);
        }
    }
  return found;
}

/* The triangle of the skin that a free edge of a sheet lies on, or RW_NONE. */
static int
find_rim (const RwTransfer *self, const RwImage *edge, RwVec3 normal)
{
  const RwSkinMap *skin = body_of (self)->skin;
  const RwVec3 *xyz = self->draft->mesh->xyz;
  RwVec3 a = xyz[edge->nodes[0]], b = xyz[edge->nodes[1]], middle = rw_lerp (a, b, 0.5);
  RwVec3 outward = rw_unit (rw_cross (rw_sub (b, a), normal));
  double reach = fmin (edge->thickness / 2, rw_distance (a, b)) + rw_distance (a, b) / 4, distance;
  int triangle =
      rw_skin_cast (skin, rw_add_scaled (middle, outward, -reach), outward, 1, NULL, &distance);
  if (triangle != RW_NONE && distance < 2 * reach
      && fabs (rw_dot (rw_skin_normal (skin, skin->triangles[triangle].face, middle), normal))
             < 0.9)
    return triangle;
  return RW_NONE;
}

/* A group of faces keeps one dimension: it takes edges only if it has found no face. */
static void
dress_rims (RwTransfer *self, const RwDress *dresses, RwLabel has_faces)
{
  const RwMesh *mesh = self->draft->mesh;
  RW_FOREACH_CELL (mesh, cell)
    for (int side = 0; side < 3 && rw_draft_piece (self->draft, cell)->kind == RW_PIECE_SHEET;
         side++)
      {
        RwImage edge = { .thickness = rw_ideal_section_of (self->sections, cell)->values[0] };
        RwSide sides[2];
        RwVec3 p[RW_MAX_CELL_NODES];
        edge.kind = rw_mesh_side (mesh, cell, side, edge.nodes);
        if (rw_mesh_find_sides (mesh, edge.nodes, 2, sides, 2) != 1)
          continue;
        rw_mesh_cell_points (mesh, cell, p);
        RwVec3 normal = rw_unit (rw_triangle_normal (p[0], p[1], p[2]));
        int triangle = find_rim (self, &edge, normal);
        if (triangle == RW_NONE)
          continue;
        RwDress dress = dresses[body_of (self)->dress_of[triangle]];
        join (self, edge.nodes, rw_cell_shapes[edge.kind].n_nodes, dress.nodes);
        for (int i = 0; i < rw_cell_shapes[edge.kind].n_nodes && dress.nodes != 0; i++)
          g_array_append_vals (self->rim_nodes, &(RwRimNode){ edge.nodes[i], dress.nodes, normal },
                               1);
        edge.label = rw_label_difference (self->edit->groups, dress.faces, has_faces);
        add_images (self, edge);
      }
}

/* Faces that have vanished, such as a fillet's, leave their groups to the shells nearest to them.
 */
static void
place_lost_faces (RwTransfer *self, const RwDress *dresses, RwLabel found)
{
  const RwBody *body = body_of (self);
  const RwMesh *mesh = self->draft->mesh;
  RwGroups *groups = self->edit->groups;
  g_autofree RwLabel *labels = g_new0 (RwLabel, 2 * (gsize) mesh->n_cells + 1);
  for (guint i = 0; i < self->images->len; i++)
    found = rw_label_union (groups, found, g_array_index (self->images, RwImage, i).label);
  for (int i = 0; i < (int) self->draft->division->sheets->walls->slabs->soundings->len; i++)
    {
      const RwSounding *sounding = rw_sounding (self->draft->division->sheets->walls->slabs, i);
      RwLabel lost =
          rw_label_difference (groups, dresses[body->dress_of[sounding->triangle]].faces, found);
      RwIndex cell = lost != 0
                         ? rw_draft_locate (self->draft, sounding->at, RW_MATERIAL_PIECES, NULL)
                         : RW_NONE;
      if (cell == RW_NONE || rw_draft_piece (self->draft, cell)->kind != RW_PIECE_SHEET)
        continue;
      RwVec3 normal =
          rw_draft_level (self->draft, cell, rw_draft_centre (self->draft, cell)).normal;
      RwLabel *label = &labels[2 * cell + (rw_dot (sounding->inward, normal) < 0)];
      *label = rw_label_union (groups, *label, lost);
    }
  for (int i = 0; i < 2 * mesh->n_cells; i++)
    if (labels[i] != 0)
      dress_side (self, i / 2, i % 2, labels[i]);
}

static int
count_samples (const RwTransfer *self, RwVec3 a, RwVec3 b)
{
  return 1 + (int) (LINE_SAMPLES * rw_distance (a, b) / self->draft->size);
}

static void
join_along (RwTransfer *self, RwVec3 a, RwVec3 b, RwLabel label)
{
  for (int i = 0, count = count_samples (self, a, b); i <= count && label != 0; i++)
    {
      RwIndex node = rw_draft_find_node (self->draft, rw_lerp (a, b, (double) i / count), FALSE);
      join (self, &node, 1, label);
    }
}

/* A face of a bar has only the beam's nodes to go to. */
static void
dress_bars (RwTransfer *self, const RwDress *dresses)
{
  const RwBody *body = body_of (self);
  for (int t = 0; t < body->skin->n_triangles && self->draft->division->bars->len > 0; t++)
    {
      RwDress dress = dresses[body->dress_of[t]];
      int tet = rw_body_tet_under (body, t);
      if ((dress.nodes == 0 && dress.faces == 0)
          || self->draft->division->kinds[tet] != RW_DOMAIN_BEAM)
        continue;
      const RwBar *bar =
          &g_array_index (self->draft->division->bars, RwBar, self->draft->division->owners[tet]);
      RwVec3 p[3];
      rw_skin_corners (body->skin, t, p);
      for (int i = 0; i < 3; i++)
        p[i] = rw_segment_closest (bar->ends[0], bar->ends[1], p[i]);
      for (int i = 0; i < 3; i++)
        join_along (self, p[i], p[(i + 1) % 3], dress.nodes);
      RwVec3 normal =
          rw_skin_normal (body->skin, rw_body_face (body, t), rw_skin_centre (body->skin, t));
      if (fabs (rw_dot (normal, bar->axis)) > 0.7)
        g_array_append_vals (self->rim_nodes,
                             &(RwRimNode){ .node = rw_draft_find_node (self->draft, p[0], TRUE),
                                           .label = dress.nodes },
                             1);
    }
}

/* By node of the body: its groups that stand for no face or volume there, or have found nothing. */
static RwLabel *
find_loose_labels (const RwTransfer *self, const RwDress *dresses)
{
  const RwBody *body = body_of (self);
  const RwMesh *mesh = body->model->mesh;
  RwGroups *groups = self->edit->groups;
  RwLabel *loose = g_new0 (RwLabel, mesh->n_nodes + 1), found = 0, pinned = 0;
  RW_FOREACH_NODE (self->draft->mesh, node)
    found = rw_label_union (groups, found, self->node_labels[node]);
  for (int group = 0; group < rw_groups_count (groups); group++)
    if (rw_groups_get (groups, group)->pinned)
      pinned = rw_label_with (groups, pinned, group);
  for (int i = 0; i < 4 * body->n_tets; i++)
    loose[body->tets[i / 4].v[i % 4]] = mesh->nodes[body->tets[i / 4].v[i % 4]].label;
  for (int i = 0; i < 3 * body->skin->n_triangles; i++)
    {
      RwIndex node = rw_skin_node (body->skin, i, 0);
      loose[node] = rw_label_union (groups, loose[node], dresses[body->dress_of[i / 3]].nodes);
    }
  for (int i = 0; i < 3 * body->skin->n_triangles; i++)
    {
      RwIndex node = rw_skin_node (body->skin, i, 0);
      RwLabel placed = rw_label_intersection (groups, dresses[body->dress_of[i / 3]].nodes, found);
      loose[node] = rw_label_difference (groups, loose[node], placed);
    }
  for (int i = 0; i < 4 * body->n_tets; i++)
    {
      RwLabel *label = &loose[body->tets[i / 4].v[i % 4]];
      if (*label != 0)
        *label = rw_label_difference (
            groups, rw_label_difference (groups, *label, body->tets[i / 4].cover), pinned);
    }
  return loose;
}

static void
place_loose_nodes (RwTransfer *self, const RwDress *dresses)
{
  const RwBody *body = body_of (self);
  const RwVec3 *xyz = body->model->mesh->xyz;
  g_autofree RwLabel *loose = find_loose_labels (self, dresses);
  g_autoptr (GHashTable) done = rw_pair_table_new ();
  for (int tet = 0; tet < body->n_tets; tet++)
    for (int i = 0; i < 4; i++)
      for (int j = 0; j <= i && loose[body->tets[tet].v[i]] != 0; j++)
        {
          RwIndex a = body->tets[tet].v[i], b = body->tets[tet].v[j];
          if (loose[b] != 0 && g_hash_table_add (done, rw_pair_key (a, b)))
            join_along (self, xyz[a], xyz[b],
                        rw_label_intersection (self->edit->groups, loose[a], loose[b]));
        }
}

static gboolean
are_neighbours (const RwMesh *mesh, RwIndex a, RwIndex b)
{
  RW_FOREACH_AROUND (mesh, a, cell)
    if (rw_mesh_find_in_cell (mesh, cell, b) >= 0)
      return a != b;
  return FALSE;
}

static void
add_line_image (RwTransfer *self, GHashTable *known, RwImage image)
{
  int index = rw_pair_table_find (known, image.nodes[0], image.nodes[1]);
  RwImage *old = index != RW_NONE ? &g_array_index (self->images, RwImage, index) : NULL;
  if (old != NULL && old->is_element == image.is_element)
    {
      old->label = rw_label_union (self->edit->groups, old->label, image.label);
      return;
    }
  image.nodes[2] = rw_mesh_find_middle (self->draft->mesh, image.nodes[0], image.nodes[1]);
  image.kind = image.nodes[2] != RW_NONE ? RW_CELL_LINE3 : RW_CELL_LINE2;
  rw_pair_table_set (known, image.nodes[0], image.nodes[1], (int) self->images->len);
  g_array_append_val (self->images, image);
}

static void
place_lines_and_points (RwTransfer *self)
{
  const RwMesh *mesh = self->model->mesh;
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  RW_FOREACH_INDEX (self->edit->removed_cells, cell)
    {
      int dimension = rw_mesh_cell_shape (mesh, cell)->dimension;
      if (dimension > 1 || mesh->cells[cell].label == 0)
        continue;
      RwVec3 a = mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[0]];
      RwVec3 b = mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[dimension]];
      RwImage image = { .kind = RW_CELL_POINT,
                        .nodes = { rw_draft_find_node (self->draft, a, TRUE) },
                        .label = mesh->cells[cell].label,
                        .is_element = !rw_mesh_is_mark (mesh, cell) };
      if (dimension == 0)
        g_array_append_val (self->images, image);
      for (int i = 1, count = count_samples (self, a, b); i <= count && dimension == 1; i++)
        {
          image.nodes[1] =
              rw_draft_find_node (self->draft, rw_lerp (a, b, (double) i / count), TRUE);
          if (are_neighbours (self->draft->mesh, image.nodes[0], image.nodes[1]))
            add_line_image (self, known, image);
          image.nodes[0] = image.nodes[1];
        }
    }
}

/* Only for a group that lies wholly on shells, and mostly on curved ones. */
static void
add_back_twin (RwTransfer *self, int group)
{
  RwGroups *groups = self->edit->groups;
  int sides = self->side_twins[group] != RW_NONE ? self->side_twins[group] : group, n_curved = 0;
  g_autoptr (GArray) backs = g_array_new (FALSE, FALSE, sizeof (RwImage));
  for (guint i = 0; i < self->images->len; i++)
    {
      RwImage image = g_array_index (self->images, RwImage, i);
      if (!rw_label_has (groups, image.label, sides))
        continue;
      if (image.thickness == 0 || rw_cell_shapes[image.kind].dimension != 2)
        return;
      n_curved += image.is_curved;
      image = turn_image (image);
      g_array_append_val (backs, image);
    }
  if (2 * n_curved <= (int) backs->len)
    return;
  g_autofree char *name = g_strconcat (rw_groups_get (groups, group)->name, "_BACK", NULL);
  self->back_twins[group] = rw_groups_add (groups, name, RW_GROUP_SIDES, 2);
  rw_groups_get (groups, self->back_twins[group])->hidden = TRUE;
  for (guint i = 0; i < backs->len; i++)
    g_array_index (backs, RwImage, i).label = rw_label_with (groups, 0, self->back_twins[group]);
  g_array_append_vals (self->images, backs->data, backs->len);
}

void
rw_transfer_groups (RwTransfer *transfer)
{
  add_twins (transfer);
  g_autofree RwDress *dresses = complete_dresses (transfer);
  RwLabel found = dress_cells (transfer, dresses);
  dress_rims (transfer, dresses, found);
  place_lost_faces (transfer, dresses, found);
  dress_bars (transfer, dresses);
  place_loose_nodes (transfer, dresses);
  place_lines_and_points (transfer);
  for (guint i = 0; i < transfer->model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (transfer->model->analysis, i);
      if (condition->kind == RW_CONDITION_PRESSURE && !condition->dropped
          && condition->entries == NULL && transfer->back_twins[condition->group] == RW_NONE)
        add_back_twin (transfer, condition->group);
    }
}
