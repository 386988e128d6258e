#include "render/rw-brush.h"

#include "core/mesh/rw-basis.h"
#include "render/rw-exposure.h"
#include "render/rw-tint.h"

#define CREASE_COLOUR rw_colour (0x1c2430, 1)
#define OUTLINE_COLOUR rw_colour (0x808a98, 0.6)
#define BEAM_COLOUR rw_colour (0x667080, 1)

/* Tells a section from the skin. */
#define SECTION_PALLOR 0.35

/* In pixels. */
#define CREASE_WIDTH 1.5
#define LINE_WIDTH 3.5
#define NODE_WIDTH 5
#define POINT_CELL_WIDTH 9

/* With more faces than this, each is too small on screen for the finest division to show. */
#define MANY_FACES 30000

/* Small pieces make an edit cheap to draw, but each costs a call in every frame. */
#define LEAST_PIECE_NODES 256
#define MANY_PIECES 1000

typedef enum
{
  NODE_IN_BODY = 1 << 0, /* Of a solid or shell. */
  NODE_ON_FACE = 1 << 1, /* Of a drawn face. */
  NODE_ASKED = 1 << 2,
  NODE_OWNS = 1 << 3, /* Something that is drawn may belong to it. */
} NodeFlags;

typedef struct
{
  const RwModel *model;
  const RwMesh *mesh;
  const RwLook *look;
  const GArray *swatches;
  const RwLabelLook *labels;
  const RwVec3 *opening;
  RwGrain *grain;

  guint8 *known; /* By node: all the cells around it are in `cells`. */
  GArray *cells;
  guint8 *node_flags;
  GArray *owners;
  GPtrArray *pieces;
  guint *piece_of; /* By owner. */
  RwPiece *piece;  /* The one being drawn into. */
} Builder;

static gboolean
is_isolating (const Builder *builder)
{
  return builder->look->isolated_group != RW_NONE;
}

static gboolean
is_painted (const Builder *builder)
{
  return builder->look->paint_cell != NULL || builder->look->paint_node != NULL
         || builder->look->level_node != NULL;
}

static RwLabelLook
cell_look (const Builder *builder, RwIndex cell)
{
  return builder->labels[builder->mesh->cells[cell].label];
}

static RwColour
use_colour (Builder *builder, int group, RwColour fallback)
{
  if (group == RW_NONE)
    return fallback;
  if (builder->look->highlighted != NULL)
    return RW_COLOUR_HIGHLIGHT;
  rw_piece_note_group (builder->piece, group);
  return g_array_index (builder->swatches, RwSwatch, group).colour;
}

/* A face cell on a solid, or a mark on a shell, lends its colour and is not drawn itself. */
static gboolean
lies_on_element (const RwMesh *mesh, RwIndex face)
{
  RwIndex corners[4];
  int n = rw_distinct_corners (rw_mesh_cell_nodes (mesh, face),
                               rw_mesh_cell_shape (mesh, face)->n_corners, corners);
  return rw_mesh_is_mark (mesh, face) || n < 3
         || rw_mesh_find_sides (mesh, corners, n, NULL, 0) > 0;
}

/* RwExposedFace at the known nodes: of the cells that the look shows, or of all. */
static GArray *
find_faces (Builder *builder, gboolean of_all)
{
  const RwMesh *mesh = builder->mesh;
  g_autofree guint8 *drawn = g_new0 (guint8, mesh->n_cells + 1);
  g_autoptr (GArray) solids = g_array_set_size (rw_indices_new (), builder->cells->len);
  g_autoptr (GArray) shells = g_array_new (FALSE, FALSE, sizeof (RwExposedFace));
  guint n_solids = 0;
  RW_FOREACH_INDEX (builder->cells, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      for (int i = 0; shape->dimension >= 2 && i < shape->n_nodes; i++)
        builder->node_flags[rw_mesh_cell_nodes (mesh, cell)[i]] |= NODE_IN_BODY;
      drawn[cell] = of_all
                    || (cell_look (builder, cell).shown
                        && rw_section_keeps (&builder->look->section, mesh, cell));
      if (drawn[cell] && shape->dimension == 3)
        g_array_index (solids, RwIndex, n_solids++) = cell;
      RwExposedFace shell = { cell, RW_NONE, FALSE };
      if (drawn[cell] && shape->dimension == 2
          && ((is_isolating (builder) && !of_all) || !lies_on_element (mesh, cell)))
        g_array_append_val (shells, shell);
    }
  GArray *faces =
      rw_find_exposed_sides (mesh, g_array_set_size (solids, n_solids), drawn, builder->known);
  return g_array_append_vals (faces, shells->data, shells->len);
}

static int
choose_top_group (const Builder *builder, int a, int b)
{
  int winner = rw_group_on_top (builder->model, builder->swatches, a, b);
  if (a != RW_NONE && b != RW_NONE)
    rw_piece_note_contest (builder->piece, (RwContest){ { a, b }, winner });
  return winner;
}

static int
group_of_face (const Builder *builder, RwIndex owner, const RwIndex *corners, int n_corners)
{
  const RwMesh *mesh = builder->mesh;
  int group = cell_look (builder, owner).group;
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    {
      if (rw_mesh_cell_shape (mesh, cell)->dimension != 2)
        continue;
      int n_shared = 1;
      while (n_shared < n_corners && rw_mesh_find_in_cell (mesh, cell, corners[n_shared]) >= 0)
        n_shared++;
      if (n_shared == n_corners)
        group = choose_top_group (builder, cell_look (builder, cell).group, group);
    }
  return group;
}

static RwDrawnVertex
blend_nodes (const Builder *builder, const RwIndex *nodes, const double *weights, int n_nodes,
             RwColour colour)
{
  RwDrawnVertex vertex = { .colour = colour };
  for (int i = 0; i < n_nodes; i++)
    {
      vertex.position = rw_add_scaled (vertex.position, builder->mesh->xyz[nodes[i]], weights[i]);
      if (builder->opening != NULL)
        vertex.opening = rw_add_scaled (vertex.opening, builder->opening[nodes[i]], weights[i]);
    }
  return vertex;
}

/* Between the corners only: quadratic weights would overshoot the scale. */
static RwColour
paint_between_nodes (const Builder *builder, RwCellKind kind, const RwIndex *nodes,
                     RwFacePlace place)
{
  double weights[RW_MAX_CELL_NODES], total = 0;
  rw_basis_evaluate (rw_cell_shapes[kind].linear, rw_vec3 (place.u, place.v, 0), weights);
  RwColour colour = { 0 };
  for (int i = 0; i < rw_cell_shapes[kind].n_corners; i++)
    {
      if (weights[i] <= 0)
        continue;
      total += weights[i];
      colour = rw_colour_mix (
          colour, builder->look->paint_node (builder->model, nodes[i], builder->look->paint_data),
          weights[i] / total);
    }
  return colour;
}

/* The levels are blended, not their colours, so that every colour is one of the scale. */
static RwColour
paint_level (const Builder *builder, const RwIndex *nodes, const double *weights, int n_nodes)
{
  double level = 0;
  for (int i = 0; i < n_nodes; i++)
    level += weights[i]
             * builder->look->level_node (builder->model, nodes[i], builder->look->paint_data);
  return isnan (level) ? RW_COLOUR_PLAIN : rw_colour_ramp (CLAMP (level, 0, 1));
}

static void
draw_facet (Builder *builder, const RwFacePatch *patch, const RwIndex *nodes, int divisions,
            RwColour colour)
{
  const RwCellShape *shape = &rw_cell_shapes[patch->kind];
  RwDrawing *drawing = builder->piece->drawing;
  guint32 first = drawing->face_vertices->len;
  RwPatchGrid grid;
  rw_patch_grid (patch->kind, divisions, &grid);
  for (int i = 0; i < grid.n_places; i++)
    {
      RwFacePlace place = grid.places[i];
      double weights[RW_MAX_CELL_NODES];
      rw_basis_evaluate (patch->kind, rw_vec3 (place.u, place.v, 0), weights);
      RwDrawnVertex vertex = blend_nodes (builder, nodes, weights, shape->n_nodes, colour);
      if (builder->look->paint_node != NULL)
        vertex.colour = paint_between_nodes (builder, patch->kind, nodes, place);
      if (builder->look->level_node != NULL)
        vertex.colour = paint_level (builder, nodes, weights, shape->n_nodes);
      double edges[4];
      rw_patch_edge_distances (patch->kind, place, edges);
      rw_drawing_add_face_vertex (drawing, &vertex, rw_patch_normal (patch, place), edges);
    }
  rw_drawing_add_grid (drawing, first, &grid);
}

static RwColour
colour_of_facet (Builder *builder, const RwDrawnFacet *facet, RwIndex cell)
{
  const RwLook *look = builder->look;
  if (facet->shape != RW_NONE)
    {
      const RwShapeNote *note = rw_shape_map_note (look->shapes, facet->shape);
      return rw_colour_of_shape (note->kind, note->shade);
    }
  if (look->paint_cell != NULL)
    return look->paint_cell (builder->model, cell, look->paint_data);
  return use_colour (builder, facet->group, RW_COLOUR_PLAIN);
}

static void
add_facet (Builder *builder, const RwExposedFace *face)
{
  const RwLook *look = builder->look;
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwFacePatch patch = { .kind = rw_exposed_face_nodes (builder->mesh, face, nodes) };
  const RwCellShape *shape = &rw_cell_shapes[patch.kind];
  for (int i = 0; i < shape->n_nodes; i++)
    {
      patch.points[i] = builder->mesh->xyz[nodes[i]];
      rw_box_add (&builder->piece->focus, patch.points[i]);
    }

  RwDrawnFacet facet = {
    .first_point = builder->piece->points->len,
    .element = builder->mesh->cells[face->cell].number,
    .group = group_of_face (builder, face->cell, nodes, shape->n_corners),
    .shape = look->tint == RW_TINT_SHAPES
                 ? rw_shape_map_find (look->shapes, nodes, shape->n_corners)
                 : RW_NONE,
    .kind = patch.kind,
    .divisions =
        rw_patch_is_curved (&patch) || look->level_node != NULL ? builder->grain->divisions : 1,
    .on_section = face->interior && look->section.enabled,
  };
  g_array_append_val (builder->piece->facets, facet);
  g_array_append_vals (builder->piece->points, patch.points, shape->n_nodes);

  RwColour colour = colour_of_facet (builder, &facet, face->cell);
  if (facet.on_section && !is_painted (builder))
    colour = rw_colour_mix (colour, rw_colour (0xffffff, 1), SECTION_PALLOR);
  draw_facet (builder, &patch, nodes, facet.divisions, colour);
}

/* @nodes are the ends, then the middle or RW_NONE. */
static void
draw_arc (Builder *builder, const RwIndex nodes[3], double width, RwColour colour)
{
  gboolean curved = nodes[2] != RW_NONE;
  int divisions = curved ? builder->grain->divisions : 1;
  for (int i = 0; i < divisions; i++)
    for (int end = i; end <= i + 1; end++)
      {
        double weights[RW_MAX_CELL_NODES];
        rw_basis_evaluate (curved ? RW_CELL_LINE3 : RW_CELL_LINE2,
                           rw_vec3 ((double) end / divisions, 0, 0), weights);
        RwDrawnVertex vertex = blend_nodes (builder, nodes, weights, curved ? 3 : 2, colour);
        rw_drawing_add_line_vertex (builder->piece->drawing, &vertex, width);
        rw_box_add (&builder->piece->focus, vertex.position);
      }
}

/* What lies on a body comes and goes with it. */
static gboolean
shows_node (const Builder *builder, RwIndex node)
{
  const RwSection *section = &builder->look->section;
  if (builder->node_flags[node] & NODE_IN_BODY && !is_isolating (builder))
    return (builder->node_flags[node] & NODE_ON_FACE) != 0;
  return !section->enabled
         || rw_dot (rw_sub (builder->mesh->xyz[node], section->point), section->normal) <= 0;
}

/* Lines, points and cells of no known shape, which are drawn as the path through their nodes. */
static void
draw_slender_cell (Builder *builder, RwIndex index)
{
  const RwCell *cell = &builder->mesh->cells[index];
  const RwIndex *nodes = rw_mesh_cell_nodes (builder->mesh, index);
  RwLabelLook look = cell_look (builder, index);
  gboolean shown = FALSE, on_body = TRUE, all_shown = TRUE;
  for (int i = 0; i < cell->n_nodes; i++)
    {
      shown |= shows_node (builder, nodes[i]);
      all_shown &= shows_node (builder, nodes[i]);
      on_body &= (builder->node_flags[nodes[i]] & NODE_IN_BODY) != 0;
    }
  gboolean only_marks = on_body && cell->type == 0;
  if (!look.shown || !shown
      || (only_marks && (look.group == RW_NONE || !all_shown || is_painted (builder))))
    return;

  RwColour colour = use_colour (builder, look.group, BEAM_COLOUR);
  if (cell->n_nodes == 1)
    draw_arc (builder, (RwIndex[]){ nodes[0], nodes[0], RW_NONE }, POINT_CELL_WIDTH, colour);
  else if (cell->kind == RW_CELL_LINE3)
    draw_arc (builder, nodes, LINE_WIDTH, colour);
  else
    for (int i = 1; i < cell->n_nodes; i++)
      draw_arc (builder, (RwIndex[]){ nodes[i - 1], nodes[i], RW_NONE }, LINE_WIDTH, colour);
}

static RwIndex
find_lowest (const RwIndex *nodes, int n_nodes)
{
  RwIndex lowest = nodes[0];
  for (int i = 1; i < n_nodes; i++)
    lowest = MIN (lowest, nodes[i]);
  return lowest;
}

RwIndex
rw_slender_cell_owner (const RwMesh *mesh, RwIndex cell)
{
  return find_lowest (rw_mesh_cell_nodes (mesh, cell), MIN (mesh->cells[cell].n_nodes, 2));
}

static gboolean
is_slender (const RwMesh *mesh, RwIndex cell)
{
  return rw_mesh_cell_shape (mesh, cell)->dimension < 2 && mesh->cells[cell].n_nodes > 0;
}

static RwIndex
face_owner (const RwMesh *mesh, const RwExposedFace *face)
{
  RwIndex nodes[RW_MAX_SIDE_NODES] = { 0 };
  return find_lowest (nodes, rw_cell_shapes[rw_exposed_face_nodes (mesh, face, nodes)].n_corners);
}

static gboolean
has_dot (const Builder *builder, RwIndex node)
{
  return builder->labels[builder->mesh->nodes[node].label].group != RW_NONE && !is_painted (builder)
         && shows_node (builder, node);
}

static void
take_all (Builder *builder)
{
  const RwMesh *mesh = builder->mesh;
  memset (builder->known, TRUE, mesh->n_nodes);
  memset (builder->node_flags, NODE_ASKED, mesh->n_nodes);
  guint count = 0;
  g_array_set_size (builder->cells, mesh->n_cells);
  RW_FOREACH_CELL (mesh, cell)
    g_array_index (builder->cells, RwIndex, count++) = cell;
  g_array_set_size (builder->cells, count);
}

static RwIndex
find_first_known (const Builder *builder, RwIndex cell)
{
  const RwIndex *node = rw_mesh_cell_nodes (builder->mesh, cell);
  while (!builder->known[*node])
    node++;
  return *node;
}

/* Whether a line shows depends on what is around each of its nodes. */
static void
take_around (Builder *builder, const GArray *asked)
{
  const RwMesh *mesh = builder->mesh;
  g_autoptr (GArray) nodes = rw_indices_new ();
  RW_FOREACH_INDEX (asked, node)
    {
      builder->node_flags[node] = NODE_ASKED;
      rw_indices_add_once (nodes, builder->known, node);
      RW_FOREACH_AROUND (mesh, node, cell)
        for (int i = 0; is_slender (mesh, cell) && i < mesh->cells[cell].n_nodes; i++)
          rw_indices_add_once (nodes, builder->known, rw_mesh_cell_nodes (mesh, cell)[i]);
    }
  RW_FOREACH_INDEX (nodes, node)
    RW_FOREACH_AROUND (mesh, node, cell)
      if (find_first_known (builder, cell) == node)
        g_array_append_val (builder->cells, cell);
}

static void
add_owner (Builder *builder, RwIndex node)
{
  if ((builder->node_flags[node] & (NODE_ASKED | NODE_OWNS)) != NODE_ASKED)
    return;
  builder->node_flags[node] |= NODE_OWNS;
  g_array_append_val (builder->owners, node);
}

/* What lies at the known nodes. */
typedef struct
{
  GArray *faces, *creases, *outline, *slender;
} Things;

static void
things_clear (Things *things)
{
  g_array_unref (things->faces);
  g_array_unref (things->creases);
  g_array_unref (things->outline);
  g_array_unref (things->slender);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Things, things_clear)

static Things
find_things (Builder *builder)
{
  const RwMesh *mesh = builder->mesh;
  GArray *faces = find_faces (builder, FALSE), *slender = rw_indices_new ();
  g_autoptr (GArray) skin = is_isolating (builder)
                                ? find_faces (builder, TRUE)
                                : g_array_new (FALSE, FALSE, sizeof (RwExposedFace));
  for (guint i = 0; i < faces->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind =
          rw_exposed_face_nodes (mesh, &g_array_index (faces, RwExposedFace, i), nodes);
      for (int j = 0; j < rw_cell_shapes[kind].n_nodes; j++)
        builder->node_flags[nodes[j]] |= NODE_ON_FACE;
    }
  RW_FOREACH_INDEX (builder->cells, cell)
    if (is_slender (mesh, cell))
      g_array_append_val (slender, cell);
  return (Things){ faces, rw_find_creases (mesh, faces), rw_find_creases (mesh, skin), slender };
}

static void
find_owners (Builder *builder, const Things *things, const GArray *asked)
{
  const RwMesh *mesh = builder->mesh;
  for (guint i = 0; i < things->faces->len; i++)
    add_owner (builder, face_owner (mesh, &g_array_index (things->faces, RwExposedFace, i)));
  for (guint i = 0; i < things->creases->len; i++)
    add_owner (builder, g_array_index (things->creases, RwCrease, i).nodes[0]);
  for (guint i = 0; i < things->outline->len; i++)
    add_owner (builder, g_array_index (things->outline, RwCrease, i).nodes[0]);
  RW_FOREACH_INDEX (things->slender, cell)
    add_owner (builder, rw_slender_cell_owner (mesh, cell));
  for (guint i = 0; i < (asked != NULL ? asked->len : (guint) mesh->n_nodes); i++)
    {
      RwIndex node = asked != NULL ? rw_index_at (asked, i) : (RwIndex) i;
      if (!mesh->nodes[node].removed && has_dot (builder, node))
        add_owner (builder, node);
    }
}

typedef struct
{
  const RwVec3 *xyz;
  int axis;
} Order;

static int
compare_along (gconstpointer a, gconstpointer b, gpointer data)
{
  const Order *order = data;
  double left = rw_component (order->xyz[*(const RwIndex *) a], order->axis);
  double right = rw_component (order->xyz[*(const RwIndex *) b], order->axis);
  return (left > right) - (left < right);
}

/* Halves the owners across their longest extent until each share fits a piece. */
static void
share_out (Builder *builder, RwIndex *owners, guint count)
{
  if (count <= builder->grain->piece_nodes)
    {
      RwPiece *piece = rw_piece_new (builder->grain->origin);
      g_array_append_vals (piece->nodes, owners, count);
      for (guint i = 0; i < count; i++)
        builder->piece_of[owners[i]] = builder->pieces->len;
      g_ptr_array_add (builder->pieces, piece);
      return;
    }
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < count; i++)
    rw_box_add (&box, builder->mesh->xyz[owners[i]]);
  RwVec3 span = rw_sub (box.high, box.low);
  Order order = { builder->mesh->xyz, span.y >= span.z ? 1 : 2 };
  if (span.x >= rw_component (span, order.axis))
    order.axis = 0;
  g_qsort_with_data (owners, (int) count, sizeof *owners, compare_along, &order);
  share_out (builder, owners, count / 2);
  share_out (builder, owners + count / 2, count - count / 2);
}

/* FALSE where @owner is not one of those asked for. */
static gboolean
turn_to (Builder *builder, RwIndex owner)
{
  if (!(builder->node_flags[owner] & NODE_OWNS))
    return FALSE;
  builder->piece = builder->pieces->pdata[builder->piece_of[owner]];
  return TRUE;
}

static void
draw_creases (Builder *builder, const GArray *creases, RwColour colour)
{
  for (guint i = 0; i < creases->len; i++)
    if (turn_to (builder, g_array_index (creases, RwCrease, i).nodes[0]))
      draw_arc (builder, g_array_index (creases, RwCrease, i).nodes, CREASE_WIDTH, colour);
}

static void
draw_things (Builder *builder, const Things *things, guint first_piece)
{
  const RwMesh *mesh = builder->mesh;
  draw_creases (builder, things->outline, OUTLINE_COLOUR);
  for (guint i = first_piece; i < builder->pieces->len; i++)
    ((RwPiece *) builder->pieces->pdata[i])->focus = rw_box_empty ();

  for (guint i = 0; i < things->faces->len; i++)
    if (turn_to (builder, face_owner (mesh, &g_array_index (things->faces, RwExposedFace, i))))
      add_facet (builder, &g_array_index (things->faces, RwExposedFace, i));
  draw_creases (builder, things->creases, CREASE_COLOUR);
  RW_FOREACH_INDEX (things->slender, cell)
    if (turn_to (builder, rw_slender_cell_owner (mesh, cell)))
      draw_slender_cell (builder, cell);
  RW_FOREACH_INDEX (builder->owners, node)
    if (has_dot (builder, node) && turn_to (builder, node))
      draw_arc (builder, (RwIndex[]){ node, node, RW_NONE }, NODE_WIDTH,
                use_colour (builder, builder->labels[mesh->nodes[node].label].group, BEAM_COLOUR));
}

void
rw_brush_draw (const RwBrush *brush, const GArray *nodes, RwGrain *grain, GPtrArray *pieces)
{
  const RwMesh *mesh = brush->model->mesh;
  g_autofree guint8 *known = g_new0 (guint8, mesh->n_nodes + 1);
  g_autofree guint8 *node_flags = g_new0 (guint8, mesh->n_nodes + 1);
  g_autofree guint *piece_of = g_new (guint, mesh->n_nodes + 1);
  g_autoptr (GArray) cells = rw_indices_new ();
  g_autoptr (GArray) owners = rw_indices_new ();
  Builder builder = {
    brush->model, mesh,  brush->look, brush->swatches, brush->labels, brush->opening, grain,
    known,        cells, node_flags,  owners,          pieces,        piece_of,       NULL
  };
  if (nodes != NULL)
    take_around (&builder, nodes);
  else
    take_all (&builder);
  g_auto (Things) things = find_things (&builder);
  find_owners (&builder, &things, nodes);
  if (nodes == NULL)
    {
      grain->divisions = things.faces->len > MANY_FACES ? 2 : RW_MAX_PATCH_DIVISIONS;
      grain->piece_nodes = MAX (LEAST_PIECE_NODES, owners->len / MANY_PIECES);
    }
  if (owners->len == 0)
    return;

  guint first_piece = pieces->len;
  share_out (&builder, (RwIndex *) owners->data, owners->len);
  draw_things (&builder, &things, first_piece);
  for (guint i = first_piece; i < pieces->len; i++)
    rw_piece_finish (pieces->pdata[i]);
}
