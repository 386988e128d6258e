#include "render/rw-screen-select.h"

#include "core/geom/rw-simplex.h"
#include "render/rw-highlight.h"

/* In pixels. */
#define REACH 8
#define DEPTH_SLACK 0.5

/* Of a face's size: the picture follows a curved one only so closely. */
#define CURVE_SLACK 0.03

typedef struct
{
  const RwPicture *picture;
  RwPixel low, high;
  gboolean through;
} Frame;

static RwVec3
centre_of (const RwMesh *mesh, RwCellKind kind, const RwIndex *nodes)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  if (shape->dimension == 2)
    {
      RwFacePatch patch = { .kind = kind };
      for (int i = 0; i < shape->n_nodes; i++)
        patch.points[i] = mesh->xyz[nodes[i]];
      double middle = shape->n_corners == 3 ? 1.0 / 3 : 0.5;
      return rw_patch_point (&patch, (RwFacePlace){ middle, middle });
    }
  return kind == RW_CELL_LINE2 ? rw_scale (rw_add (mesh->xyz[nodes[0]], mesh->xyz[nodes[1]]), 0.5)
                               : mesh->xyz[nodes[kind == RW_CELL_LINE3 ? 2 : 0]];
}

static gboolean
is_on_body (const RwMesh *mesh, RwIndex node)
{
  RW_FOREACH_AROUND (mesh, node, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension >= 2)
      return TRUE;
  return FALSE;
}

/* Part of a body is seen where it is the drawn face; in front of that it has been left out. */
static gboolean
is_seen (const RwPicture *picture, const RwMesh *mesh, RwCellKind kind, const RwIndex *nodes)
{
  const RwCamera *camera = &picture->camera;
  RwVec3 centre = centre_of (mesh, kind, nodes);
  RwHit hit;
  gboolean is_free = !is_on_body (mesh, nodes[0])
                     || (rw_cell_shapes[kind].dimension == 1 && !is_on_body (mesh, nodes[1]));
  if (!rw_scene_pick (picture->scene, rw_camera_ray (camera, rw_camera_project (camera, centre)),
                      &hit))
    return is_free;
  double slack =
      DEPTH_SLACK * camera->pixel_size + CURVE_SLACK * rw_distance (centre, mesh->xyz[nodes[0]]);
  double lead = rw_dot (rw_sub (centre, hit.point), camera->back);
  return lead >= -slack && (is_free || lead <= slack);
}

static gboolean
shows_a_side (const RwPicture *picture, const RwMesh *mesh, const RwItemCell *solid)
{
  for (int side = 0; side < rw_cell_shapes[solid->kind].n_sides; side++)
    {
      guint8 local[RW_MAX_SIDE_NODES];
      RwIndex nodes[RW_MAX_SIDE_NODES] = { 0 };
      RwCellKind kind = rw_cell_side (solid->kind, side, local);
      for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
        nodes[i] = solid->nodes[local[i]];
      if (is_seen (picture, mesh, kind, nodes))
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_cut_away (const RwSection *section, const RwMesh *mesh, const RwItemCell *cell)
{
  double height = 0;
  for (int i = 0; section->enabled && i < cell->n_nodes; i++)
    height += rw_dot (rw_sub (mesh->xyz[cell->nodes[i]], section->point), section->normal);
  return height > 0;
}

static gboolean
is_framed (const RwMesh *mesh, const RwItemCell *cell, gconstpointer data)
{
  const Frame *frame = data;
  for (int i = 0; i < cell->n_nodes; i++)
    {
      RwPixel at = rw_camera_project (&frame->picture->camera, mesh->xyz[cell->nodes[i]]);
      if (at.x < frame->low.x || at.x > frame->high.x || at.y < frame->low.y
          || at.y > frame->high.y)
        return FALSE;
    }
  if (frame->through && !is_cut_away (&frame->picture->scene->section, mesh, cell))
    return TRUE;
  return rw_cell_shapes[cell->kind].dimension == 3
             ? shows_a_side (frame->picture, mesh, cell)
             : is_seen (frame->picture, mesh, cell->kind, cell->nodes);
}

RwSelection *
rw_select_framed (RwSelector *selector, RwSort sort, const RwPicture *picture,
                  const RwPixel corners[2], gboolean through)
{
  Frame frame = { picture,
                  { fmin (corners[0].x, corners[1].x), fmin (corners[0].y, corners[1].y) },
                  { fmax (corners[0].x, corners[1].x), fmax (corners[0].y, corners[1].y) },
                  through };
  return rw_select_where (selector, sort, is_framed, &frame);
}

/* In the plane that faces the viewer, through the middle of the model. */
static RwVec3
point_at (const RwCamera *camera, RwPixel pixel)
{
  RwVec3 centre = rw_box_centre (camera->bounds);
  return rw_add (centre,
                 rw_reject (rw_sub (rw_camera_ray (camera, pixel).origin, centre), camera->back));
}

/* The search for the slender thing that is nearest to a pixel. */
typedef struct
{
  const RwPicture *picture;
  RwVec3 aim;
  double *least;
  RwVec3 *found;
} Aim;

static gboolean
note_if_nearer (const RwMesh *mesh, const RwItemCell *cell, gconstpointer data)
{
  const Aim *aim = data;
  if (rw_cell_shapes[cell->kind].dimension >= 2)
    return FALSE;
  RwVec3 back = aim->picture->camera.back;
  RwVec3 from = rw_reject (rw_sub (mesh->xyz[cell->nodes[0]], aim->aim), back);
  RwVec3 to = rw_reject (rw_sub (mesh->xyz[cell->nodes[cell->n_nodes > 1]], aim->aim), back);
  double distance = rw_length (rw_segment_closest (from, to, (RwVec3){ 0 }));
  if (distance < *aim->least && !is_cut_away (&aim->picture->scene->section, mesh, cell))
    {
      *aim->least = distance;
      *aim->found = centre_of (mesh, cell->kind, cell->nodes);
    }
  return FALSE;
}

RwSelection *
rw_select_clicked (RwSelector *selector, RwSort sort, const RwPicture *picture, RwPixel pixel)
{
  RwHit hit;
  if (rw_scene_pick (picture->scene, rw_camera_ray (&picture->camera, pixel), &hit))
    return rw_select_at (selector, sort, hit.point, hit.element);
  double reach = REACH * picture->camera.pixel_size, least = reach;
  Aim aim = { picture, point_at (&picture->camera, pixel), &least, &hit.point };
  g_autoptr (RwSelection) none = rw_select_where (selector, sort, note_if_nearer, &aim);
  return least < reach ? rw_select_at (selector, sort, hit.point, 0) : g_steal_pointer (&none);
}

RwDrawing *
rw_frame_draw (const RwCamera *camera, const RwPixel corners[2])
{
  const RwVec3 points[] = { point_at (camera, corners[0]),
                            point_at (camera, (RwPixel){ corners[1].x, corners[0].y }),
                            point_at (camera, corners[1]),
                            point_at (camera, (RwPixel){ corners[0].x, corners[1].y }) };
  RwDrawing *drawing = rw_drawing_new (points[0], RW_DEPTH_ON_TOP);
  for (int i = 0; i < 4; i++)
    rw_drawing_add_line (drawing, points[i], points[(i + 1) % 4], 2, RW_COLOUR_BORDER);
  return drawing;
}
