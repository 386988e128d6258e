#include "render/rw-pick.h"
#include "core/geom/rw-cast.h"

#define HIGHLIGHT 0x3584e4

/* Lets no ray slip between two faces. */
#define SEAM 1e-9

typedef struct
{
  const RwScene *scene;
  RwRay ray;
  const RwPiece *piece; /* The last that was tried, and its facet and place. */
  const RwDrawnFacet *facet;
  RwFacePlace place;
} Cast;

static double
cast_at_facet (int item, gpointer data)
{
  Cast *cast = data;
  const RwDrawnFacet *facet = cast->facet =
      &g_array_index (cast->piece->facets, RwDrawnFacet, item);
  RwFacePatch patch = rw_piece_patch (cast->piece, facet);
  RwPatchGrid grid;
  rw_patch_grid (patch.kind, facet->divisions, &grid);

  double nearest = INFINITY;
  for (int i = 0; i < grid.n_triangles; i++)
    {
      RwVec3 corners[3];
      for (int j = 0; j < 3; j++)
        corners[j] = rw_patch_point (&patch, grid.places[grid.triangles[i][j]]);
      double weights[3] = { 0 }, distance = rw_cast_at_triangle (
                                     cast->ray.origin, cast->ray.direction, corners, SEAM, weights);
      if (distance >= nearest)
        continue;
      nearest = distance;
      cast->place = (RwFacePlace){ 0 };
      for (int j = 0; j < 3; j++)
        {
          cast->place.u += weights[j] * grid.places[grid.triangles[i][j]].u;
          cast->place.v += weights[j] * grid.places[grid.triangles[i][j]].v;
        }
    }
  return nearest;
}

static double
cast_at_piece (int item, gpointer data)
{
  Cast *cast = data;
  cast->piece = cast->scene->pieces->pdata[item];
  int facet = rw_box_tree_cast (cast->piece->tree, cast->ray.origin, cast->ray.direction,
                                cast_at_facet, cast);
  return facet >= 0 ? cast_at_facet (facet, cast) : INFINITY;
}

gboolean
rw_scene_pick (const RwScene *scene, RwRay ray, RwHit *hit)
{
  Cast cast = { .scene = scene, .ray = ray };
  int item = rw_box_tree_cast (scene->tree, ray.origin, ray.direction, cast_at_piece, &cast);
  if (item < 0 || isinf (cast_at_piece (item, &cast)))
    return FALSE;

  const RwDrawnFacet *facet = cast.facet;
  hit->patch = rw_piece_patch (cast.piece, facet);
  hit->element = facet->element;
  hit->group = facet->group;
  hit->shape = facet->shape;
  hit->point = rw_patch_point (&hit->patch, cast.place);
  hit->normal = rw_patch_normal (&hit->patch, cast.place);
  if (facet->on_section)
    hit->normal = scene->section.normal;
  else if (rw_dot (hit->normal, ray.direction) > 0)
    hit->normal = rw_scale (hit->normal, -1);
  return TRUE;
}

RwVec3
rw_hit_tangent (const RwHit *hit, const RwCamera *camera)
{
  RwVec3 best = { 0 };
  double best_score = -1;
  for (int axis = 0; axis < 3; axis++)
    {
      RwVec3 in_face = rw_reject (rw_vec3 (axis == 0, axis == 1, axis == 2), hit->normal);
      double score = rw_dot (in_face, in_face) * (0.1 + fabs (rw_dot (in_face, camera->right)));
      if (score > best_score + 1e-9)
        {
          best = in_face;
          best_score = score;
        }
    }
  return rw_unit (best);
}

RwDrawing *
rw_hit_draw (const RwHit *hit)
{
  const RwFacePatch *patch = &hit->patch;
  const int divisions = RW_MAX_PATCH_DIVISIONS;
  RwDrawing *drawing = rw_drawing_new (hit->point, RW_DEPTH_ON_TOP);
  RwPatchGrid grid;
  rw_patch_grid (patch->kind, divisions, &grid);
  for (int i = 0; i < grid.n_triangles; i++)
    rw_drawing_add_triangle (drawing, rw_patch_point (patch, grid.places[grid.triangles[i][0]]),
                             rw_patch_point (patch, grid.places[grid.triangles[i][1]]),
                             rw_patch_point (patch, grid.places[grid.triangles[i][2]]),
                             rw_colour (HIGHLIGHT, 0.45));
  for (int edge = 0; edge < rw_cell_shapes[patch->kind].n_corners; edge++)
    for (int i = 0; i < divisions; i++)
      rw_drawing_add_line (
          drawing,
          rw_patch_point (patch, rw_patch_on_edge (patch->kind, edge, (double) i / divisions)),
          rw_patch_point (patch, rw_patch_on_edge (patch->kind, edge, (i + 1.0) / divisions)), 2,
          rw_colour (HIGHLIGHT, 1));
  return drawing;
}
