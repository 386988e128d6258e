#include "render/rw-scene.h"

#include "core/mesh/rw-basis.h"
#include "core/model/rw-moved-model.h"
#include "render/rw-elementary-look.h"
#include "render/rw-exposure.h"
#include "render/rw-opening.h"
#include "render/rw-signs.h"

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

typedef enum
{
  NODE_IN_BODY = 1 << 0, /* Of a solid or shell. */
  NODE_ON_FACE = 1 << 1, /* Of a drawn face. */
} NodeFlags;

typedef struct
{
  const RwModel *model;
  const RwMesh *mesh;
  const RwLook *look;
  RwScene *scene;
  RwLabelLook *labels;
  RwVec3 *opening; /* By node, or NULL. */
  guint8 *node_flags;
  guint8 *group_seen;
  int divisions; /* Of a curved edge. */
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
  builder->group_seen[group] = TRUE;
  return g_array_index (builder->scene->swatches, RwSwatch, group).colour;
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

/* RwExposedFace: of the cells that the look shows, or of all. */
static GArray *
find_faces (Builder *builder, gboolean of_all)
{
  const RwMesh *mesh = builder->mesh;
  g_autofree guint8 *drawn = g_new0 (guint8, mesh->n_cells + 1);
  g_autoptr (GArray) shells = g_array_new (FALSE, FALSE, sizeof (RwExposedFace));
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      for (int i = 0; shape->dimension >= 2 && i < shape->n_nodes; i++)
        builder->node_flags[rw_mesh_cell_nodes (mesh, cell)[i]] |= NODE_IN_BODY;
      drawn[cell] = of_all
                    || (cell_look (builder, cell).shown
                        && rw_section_keeps (&builder->look->section, mesh, cell));
      RwExposedFace shell = { cell, RW_NONE, FALSE };
      if (drawn[cell] && shape->dimension == 2
          && ((is_isolating (builder) && !of_all) || !lies_on_element (mesh, cell)))
        g_array_append_val (shells, shell);
    }
  return g_array_append_vals (rw_find_exposed_sides (mesh, drawn), shells->data, shells->len);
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
        group = rw_group_on_top (builder->model, builder->scene->swatches,
                                 cell_look (builder, cell).group, group);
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
  RwDrawing *drawing = builder->scene->drawing;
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
      builder->node_flags[nodes[i]] |= NODE_ON_FACE;
      rw_box_add (&builder->scene->focus, patch.points[i]);
    }

  RwDrawnFacet facet = {
    .first_point = builder->scene->points->len,
    .element = builder->mesh->cells[face->cell].number,
    .group = group_of_face (builder, face->cell, nodes, shape->n_corners),
    .shape = look->tint == RW_TINT_SHAPES
                 ? rw_shape_map_find (look->shapes, nodes, shape->n_corners)
                 : RW_NONE,
    .kind = patch.kind,
    .divisions = rw_patch_is_curved (&patch) || look->level_node != NULL ? builder->divisions : 1,
    .on_section = face->interior && look->section.enabled,
  };
  g_array_append_val (builder->scene->facets, facet);
  g_array_append_vals (builder->scene->points, patch.points, shape->n_nodes);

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
  int divisions = curved ? builder->divisions : 1;
  for (int i = 0; i < divisions; i++)
    for (int end = i; end <= i + 1; end++)
      {
        double weights[RW_MAX_CELL_NODES];
        rw_basis_evaluate (curved ? RW_CELL_LINE3 : RW_CELL_LINE2,
                           rw_vec3 ((double) end / divisions, 0, 0), weights);
        RwDrawnVertex vertex = blend_nodes (builder, nodes, weights, curved ? 3 : 2, colour);
        rw_drawing_add_line_vertex (builder->scene->drawing, &vertex, width);
        rw_box_add (&builder->scene->focus, vertex.position);
      }
}

static void
draw_creases (Builder *builder, const GArray *faces, RwColour colour)
{
  g_autoptr (GArray) creases = rw_find_creases (builder->mesh, faces);
  for (guint i = 0; i < creases->len; i++)
    draw_arc (builder, g_array_index (creases, RwCrease, i).nodes, CREASE_WIDTH, colour);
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

static void
draw_slender_things (Builder *builder)
{
  const RwMesh *mesh = builder->mesh;
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension < 2)
      draw_slender_cell (builder, cell);
  RW_FOREACH_NODE (mesh, node)
    {
      int group = builder->labels[mesh->nodes[node].label].group;
      if (group != RW_NONE && !is_painted (builder) && shows_node (builder, node))
        draw_arc (builder, (RwIndex[]){ node, node, RW_NONE }, NODE_WIDTH,
                  use_colour (builder, group, BEAM_COLOUR));
    }
}

RwFacePatch
rw_scene_patch (const RwScene *scene, const RwDrawnFacet *facet)
{
  RwFacePatch patch = { .kind = facet->kind };
  for (int i = 0; i < rw_cell_shapes[facet->kind].n_nodes; i++)
    patch.points[i] = g_array_index (scene->points, RwVec3, facet->first_point + i);
  return patch;
}

static RwBoxTree *
index_facets (const RwScene *scene)
{
  g_autofree RwBox *boxes = g_new (RwBox, scene->facets->len + 1);
  for (guint i = 0; i < scene->facets->len; i++)
    {
      const RwDrawnFacet *facet = &g_array_index (scene->facets, RwDrawnFacet, i);
      RwFacePatch patch = rw_scene_patch (scene, facet);
      RwPatchGrid grid;
      rw_patch_grid (patch.kind, facet->divisions, &grid);
      boxes[i] = rw_box_empty ();
      for (int j = 0; j < grid.n_places; j++)
        rw_box_add (&boxes[i], rw_patch_point (&patch, grid.places[j]));
    }
  return rw_box_tree_new (boxes, (int) scene->facets->len);
}

static void
build (Builder *builder)
{
  g_autoptr (GArray) faces = find_faces (builder, FALSE);
  builder->divisions = faces->len > MANY_FACES ? 2 : RW_MAX_PATCH_DIVISIONS;
  if (is_isolating (builder))
    {
      g_autoptr (GArray) skin = find_faces (builder, TRUE);
      draw_creases (builder, skin, OUTLINE_COLOUR);
    }

  builder->scene->focus = rw_box_empty ();
  for (guint i = 0; i < faces->len; i++)
    add_facet (builder, &g_array_index (faces, RwExposedFace, i));
  draw_creases (builder, faces, CREASE_COLOUR);
  draw_slender_things (builder);
  if (builder->look->section.enabled || rw_box_diagonal (builder->scene->focus) == 0)
    builder->scene->focus = builder->scene->bounds;

  for (int group = 0; group < (int) builder->scene->swatches->len; group++)
    if (builder->group_seen[group])
      g_array_append_val (builder->scene->seen_groups, group);
}

static RwMovedModel *
place_nodes (const RwModel *model, const RwLook *look)
{
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (RwMove));
  RwMovedModel *moved = rw_moved_model_new (model, none);
  RW_FOREACH_NODE (model->mesh, node)
    moved->mesh.xyz[node] = look->place_node (model, node, look->paint_data);
  return moved;
}

RwScene *
rw_scene_new (const RwModel *model, const RwLook *look)
{
  g_autoptr (RwMovedModel) moved = look->place_node != NULL ? place_nodes (model, look) : NULL;
  model = moved != NULL ? &moved->model : model;
  RwScene *scene = g_atomic_rc_box_new0 (RwScene);
  scene->bounds = rw_mesh_bounds (model->mesh);
  if (scene->bounds.low.x > scene->bounds.high.x)
    scene->bounds = (RwBox){ 0 };
  scene->section = look->section;
  scene->has_lips = look->lip_groups != NULL && look->lip_groups->len > 0;
  scene->drawing = rw_drawing_new (rw_box_centre (scene->bounds), RW_DEPTH_SOLID);
  scene->seen_groups = g_array_new (FALSE, FALSE, sizeof (int));
  scene->facets = g_array_new (FALSE, FALSE, sizeof (RwDrawnFacet));
  scene->points = g_array_new (FALSE, FALSE, sizeof (RwVec3));

  scene->first_elementary = rw_groups_count (model->groups);
  scene->swatches = rw_swatches_new (model);

  g_autofree RwLabelLook *labels = rw_look_resolve (look, model, scene->swatches);
  RwModel shown = *model;
  shown.groups = scene->groups = look->tint == RW_TINT_ELEMENTARY
                                     ? rw_look_by_elementary (model, scene->swatches, labels)
                                     : rw_groups_ref (model->groups);
  g_autofree RwVec3 *opening = scene->has_lips ? rw_opening_new (model, look->lip_groups) : NULL;
  g_autofree guint8 *node_flags = g_new0 (guint8, model->mesh->n_nodes + 1);
  g_autofree guint8 *group_seen = g_new0 (guint8, scene->swatches->len + 1);
  RwLook tinted = *look;
  scene->tint = rw_tint_new (model, &tinted);
  build (&(Builder){ &shown, model->mesh, &tinted, scene, labels, opening, node_flags, group_seen,
                     1 });
  scene->tree = index_facets (scene);
  rw_scene_add_signs (scene, model, look);
  return scene;
}

RwScene *
rw_scene_ref (RwScene *scene)
{
  return g_atomic_rc_box_acquire (scene);
}

static void
scene_clear (gpointer data)
{
  RwScene *scene = data;
  rw_drawing_unref (scene->drawing);
  rw_drawing_unref (scene->signs);
  g_clear_pointer (&scene->tint, rw_tint_free);
  rw_groups_unref (scene->groups);
  g_array_unref (scene->swatches);
  g_array_unref (scene->seen_groups);
  g_array_unref (scene->facets);
  g_array_unref (scene->points);
  rw_box_tree_free (scene->tree);
}

void
rw_scene_unref (RwScene *scene)
{
  g_atomic_rc_box_release_full (scene, scene_clear);
}
