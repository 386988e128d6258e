#include "core/idealize/rw-draft.h"

#include "core/geom/rw-simplex.h"
#include "core/idealize/rw-true-up.h"
#include "core/mesh/rw-basis.h"
#include "core/mesher/rw-mesher.h"

/* In breadths: a node of a joint this near the axis is the beam's own end. */
#define SAME_NODE 0.02
#define MOST_OVER_DENSITY 8
/* Radians. CalculiX bends beams together that leave a node at less than 20 degrees. */
#define SPOKE_ANGLE 0.38

enum
{
  LEAST_BEAM_ELEMENTS = 4
};

static RwIndex
add_node (RwDraft *self, RwVec3 xyz)
{
  return rw_mesh_add_node (self->mesh, xyz, self->mesh->highest_node + 1, 0);
}

static void
add_cell (RwDraft *self, RwCellKind kind, int piece, const RwIndex *nodes)
{
  rw_mesh_add_cell (
      self->mesh, (RwCell){ .number = self->mesh->highest_cell + 1, .label = piece, .kind = kind },
      nodes);
}

static void
adopt_mesh (RwDraft *self, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_autofree RwIndex *ranks = g_new0 (RwIndex, mesh->n_nodes + 1);
  RW_FOREACH_CELL (mesh, cell)
    {
      RwIndex nodes[RW_MAX_CELL_NODES];
      int n_groups;
      const int *groups = rw_label_groups (model->groups, mesh->cells[cell].label, &n_groups);
      if (n_groups == 0 || rw_mesh_cell_shape (mesh, cell)->dimension < 2)
        continue;
      for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
        {
          RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
          if (ranks[node] == 0)
            ranks[node] = add_node (self, mesh->xyz[node]) + 1;
          nodes[i] = ranks[node] - 1;
        }
      add_cell (self, mesh->cells[cell].kind, groups[0], nodes);
    }
  for (guint i = 0; i < model->warnings->len; i++)
    g_ptr_array_add (self->warnings, g_strdup (model->warnings->pdata[i]));
}

/* The mesher would smooth a stub away that is small for its elements. */
static void
refine_joints (const RwDraft *self, const RwCad *cad, RwMeshSettings *settings)
{
  for (int face = 0, n_groups; face < (int) cad->faces->len; face++)
    {
      int index = rw_label_groups (cad->groups, rw_cad_face (cad, face)->label, &n_groups)[0];
      const RwPiece *piece = &g_array_index (self->pieces, RwPiece, index);
      if (piece->kind != RW_PIECE_JOINT)
        continue;
      double breadth = g_array_index (self->division->bars, RwBar, piece->owner).breadth;
      g_array_append_vals (settings->local_sizes,
                           &(RwLocalSize){ { .index = face }, 0.6 * breadth }, 1);
    }
}

static gboolean
mesh_skeleton (RwDraft *self, const RwTask *task, GError **error)
{
  g_autoptr (RwCad) cad = rw_skeleton_new (self->division, self->size, self->pieces);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (self->size);
  if (cad->triangles->len == 0)
    return TRUE;
  refine_joints (self, cad, settings);
  /* Solids between walls are often no larger than those are thick, and must keep their shape. */
  for (int i = 0; i < (int) self->division->sheets->sheets->len && cad->solids->len > 0; i++)
    settings->over_density =
        CLAMP (1.5 * self->size / rw_mid_sheet (self->division->sheets, i)->thinnest,
               settings->over_density, MOST_OVER_DENSITY);
  settings->order = self->order;
  settings->surface = cad->solids->len == 0;
  RwTask quiet = { .cancellable = task != NULL ? task->cancellable : NULL };
  g_autoptr (RwModel) model = rw_mesh_cad (cad, settings, NULL, &quiet, error);
  if (model != NULL)
    adopt_mesh (self, model);
  return model != NULL;
}

static void
add_line (RwDraft *self, int piece, RwIndex from, RwIndex to)
{
  RwIndex nodes[3] = { from, to };
  if (self->order == 2)
    nodes[2] = add_node (self, rw_lerp (self->mesh->xyz[from], self->mesh->xyz[to], 0.5));
  add_cell (self, self->order == 2 ? RW_CELL_LINE3 : RW_CELL_LINE2, piece, nodes);
}

/* Takes the farthest of @tips, and those that are too nearly in line with it. */
static RwIndex
take_tip (const RwMesh *mesh, RwIndex hub, GArray *tips)
{
  RwVec3 from = mesh->xyz[hub];
  RwIndex best = rw_index_at (tips, 0);
  RW_FOREACH_INDEX (tips, tip)
    best = rw_distance (mesh->xyz[tip], from) > rw_distance (mesh->xyz[best], from) ? tip : best;
  for (guint i = tips->len; i-- > 0;)
    if (rw_angle (rw_sub (mesh->xyz[rw_index_at (tips, i)], from), rw_sub (mesh->xyz[best], from))
        < SPOKE_ANGLE)
      g_array_remove_index (tips, i);
  return best;
}

/* Spokes to the rim of the face that the beam ends on pass its moments as couples. */
static RwIndex
add_bar_end (RwDraft *self, RwPiece piece, int end)
{
  const RwBar *bar = &g_array_index (self->division->bars, RwBar, piece.owner);
  g_autoptr (GArray) tips = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, self->mesh->n_nodes + 1);
  RwIndex hub = RW_NONE;
  RW_FOREACH_CELL (self->mesh, cell)
    for (int i = 0;
         i < self->mesh->cells[cell].n_nodes && rw_draft_piece (self, cell)->kind == RW_PIECE_JOINT
         && rw_draft_piece (self, cell)->owner == piece.owner;
         i++)
      {
        RwIndex node = rw_mesh_cell_nodes (self->mesh, cell)[i];
        double distance = rw_distance (self->mesh->xyz[node], bar->ends[end]);
        if (distance < SAME_NODE * bar->breadth)
          hub = node;
        else if (bar->is_held[end]
                 && distance < rw_distance (self->mesh->xyz[node], bar->ends[!end]))
          rw_indices_add_once (tips, seen, node);
      }
  hub = hub != RW_NONE ? hub : add_node (self, bar->ends[end]);
  piece.kind = RW_PIECE_SPOKE;
  while (tips->len > 0)
    add_line (self, rw_pieces_intern (self->pieces, piece), hub, take_tip (self->mesh, hub, tips));
  return hub;
}

static void
add_bar (RwDraft *self, int index)
{
  const RwBar *bar = &g_array_index (self->division->bars, RwBar, index);
  const RwBodyTet *tet = &self->division->chips->body->tets[bar->tet];
  RwPiece piece = { RW_PIECE_BAR, index, tet->label, tet->cover, { 0, 0 } };
  int count = MAX (LEAST_BEAM_ELEMENTS,
                   (int) round (rw_distance (bar->ends[0], bar->ends[1]) / self->size));
  RwIndex from = add_bar_end (self, piece, 0), last = add_bar_end (self, piece, 1);
  for (int i = 1; i <= count; i++)
    {
      RwIndex to = i == count
                       ? last
                       : add_node (self, rw_lerp (bar->ends[0], bar->ends[1], (double) i / count));
      add_line (self, rw_pieces_intern (self->pieces, piece), from, to);
      from = to;
    }
}

static void
index_cells (RwDraft *self)
{
  g_autofree RwBox *boxes = g_new (RwBox, self->mesh->n_cells + 1);
  RW_FOREACH_CELL (self->mesh, cell)
    {
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (self->mesh, cell, points);
      boxes[cell] = rw_box_around (points, self->mesh->cells[cell].n_nodes);
    }
  self->tree = rw_box_tree_new (boxes, self->mesh->n_cells);
}

RwDraft *
rw_draft_new (const RwDivision *division, double size, int order, const RwTask *task,
              GError **error)
{
  g_autoptr (RwDraft) self = g_new (RwDraft, 1);
  *self = (RwDraft){ .division = division,
                     .mesh = rw_mesh_new (),
                     .pieces = g_array_new (FALSE, FALSE, sizeof (RwPiece)),
                     .warnings = g_ptr_array_new_with_free_func (g_free),
                     .order = order,
                     .size = size };
  if (!rw_task_step (task, 0.55, "Meshing", error) || !mesh_skeleton (self, task, error))
    return NULL;
  rw_mesh_build_adjacency (self->mesh);
  rw_draft_true_up (self);
  for (int i = 0; i < (int) division->bars->len; i++)
    add_bar (self, i);
  rw_mesh_build_adjacency (self->mesh);
  index_cells (self);
  return g_steal_pointer (&self);
}

void
rw_draft_free (RwDraft *draft)
{
  if (draft == NULL)
    return;
  rw_mesh_free (draft->mesh);
  g_array_unref (draft->pieces);
  g_ptr_array_unref (draft->warnings);
  g_clear_pointer (&draft->tree, rw_box_tree_free);
  g_free (draft);
}

typedef struct
{
  const RwDraft *draft;
  RwVec3 p;
  guint kinds;
  double weights[4]; /* Of the last cell's corners. */
} Search;

static double
distance_to_tet (Search *search, const RwVec3 *points)
{
  double least = INFINITY;
  if (rw_tet_weights (points, search->p, search->weights) >= 0)
    return 0;
  for (int face = 0; face < 4; face++)
    {
      const int *local = rw_tet_faces[face];
      double weights[3];
      RwVec3 corners[] = { points[local[0]], points[local[1]], points[local[2]] };
      double distance = rw_distance (search->p, rw_triangle_closest (corners, search->p, weights));
      if (distance >= least)
        continue;
      least = distance;
      search->weights[face] = 0;
      for (int i = 0; i < 3; i++)
        search->weights[local[i]] = weights[i];
    }
  return least;
}

static double
distance_to_cell (int cell, gpointer data)
{
  Search *search = data;
  RwVec3 points[RW_MAX_CELL_NODES];
  if ((search->kinds >> rw_draft_piece (search->draft, cell)->kind & 1) == 0)
    return INFINITY;
  int dimension = rw_mesh_cell_shape (search->draft->mesh, cell)->dimension;
  rw_mesh_cell_points (search->draft->mesh, cell, points);
  search->weights[2] = search->weights[3] = 0;
  if (dimension == 3)
    return distance_to_tet (search, points);
  if (dimension == 2)
    return rw_distance (search->p, rw_triangle_closest (points, search->p, search->weights));
  RwVec3 foot = rw_segment_closest (points[0], points[1], search->p);
  search->weights[1] = rw_distance (points[0], foot) / rw_distance (points[0], points[1]);
  return rw_distance (search->p, foot);
}

RwIndex
rw_draft_locate (const RwDraft *draft, RwVec3 p, guint kinds, double shares[RW_MAX_CELL_NODES])
{
  Search search = { draft, p, kinds, { 0 } };
  RwIndex cell = rw_box_tree_nearest (draft->tree, p, distance_to_cell, &search);
  if (cell == RW_NONE || shares == NULL)
    return cell;
  distance_to_cell (cell, &search);
  rw_basis_evaluate (draft->mesh->cells[cell].kind,
                     rw_vec3 (search.weights[1], search.weights[2], search.weights[3]), shares);
  return cell;
}

RwIndex
rw_draft_find_node (const RwDraft *draft, RwVec3 p, gboolean corners)
{
  RwIndex cell = rw_draft_locate (draft, p, RW_MATERIAL_PIECES, NULL);
  const RwIndex *nodes = rw_mesh_cell_nodes (draft->mesh, cell);
  RwIndex best = nodes[0];
  const RwCellShape *shape = rw_mesh_cell_shape (draft->mesh, cell);
  for (int i = 1; i < (corners ? shape->n_corners : shape->n_nodes); i++)
    if (rw_distance2 (p, draft->mesh->xyz[nodes[i]]) < rw_distance2 (p, draft->mesh->xyz[best]))
      best = nodes[i];
  return best;
}

gboolean
rw_draft_node_turns (const RwDraft *draft, RwIndex node)
{
  RW_FOREACH_AROUND (draft->mesh, node, cell)
    if (rw_draft_piece (draft, cell)->kind == RW_PIECE_SHEET
        || rw_draft_piece (draft, cell)->kind == RW_PIECE_BAR)
      return TRUE;
  return FALSE;
}

RwLevel
rw_draft_level (const RwDraft *draft, RwIndex cell, RwVec3 p)
{
  const RwSheets *sheets = draft->division->sheets;
  int wall = rw_draft_piece (draft, cell)->owner;
  return rw_slab_level (sheets->walls->slabs,
                        rw_sheets_find_slab (sheets, rw_wall (sheets->walls, wall)->sheet, wall, p),
                        p);
}

RwVec3
rw_draft_node_seat (const RwDraft *draft, RwIndex node)
{
  RwVec3 p = draft->mesh->xyz[node];
  RwIndex first = rw_mesh_around (draft->mesh, node, 0);
  RW_FOREACH_AROUND (draft->mesh, node, cell)
    if (rw_draft_piece (draft, cell)->kind != RW_PIECE_SHEET
        || rw_draft_piece (draft, cell)->owner != rw_draft_piece (draft, first)->owner)
      return p;
  double shift =
      rw_wall (draft->division->sheets->walls, rw_draft_piece (draft, first)->owner)->shift;
  return shift != 0 ? rw_add_scaled (p, rw_draft_level (draft, first, p).normal, -shift) : p;
}

RwVec3
rw_draft_centre (const RwDraft *draft, RwIndex cell)
{
  RwVec3 centre = { 0 };
  int n_corners = rw_mesh_cell_shape (draft->mesh, cell)->n_corners;
  for (int i = 0; i < n_corners; i++)
    centre = rw_add_scaled (centre, draft->mesh->xyz[rw_mesh_cell_nodes (draft->mesh, cell)[i]],
                            1.0 / n_corners);
  return centre;
}
