#include "render/rw-snap-sign.h"

/* In pixels. */
#define SIGN_RADIUS 9.0
#define PLANE_RADIUS 18.0
#define STROKE 2.5

enum
{
  ROUND = 32 /* Sides. */
};

void
rw_segment_draw (const RwSegment *segment, double width, RwColour colour, RwDrawing *drawing)
{
  rw_drawing_add_line (drawing, segment->from, segment->middle, width, colour);
  rw_drawing_add_line (drawing, segment->middle, segment->to, width, colour);
}

void
rw_segments_draw (const GArray *segments, double width, RwColour colour, RwDrawing *drawing)
{
  for (guint i = 0; i < segments->len; i++)
    rw_segment_draw (&g_array_index (segments, RwSegment, i), width, colour, drawing);
}

/* Regular, with one corner at the end of @spoke. */
static void
draw_polygon (RwVec3 centre, RwVec3 spoke, RwVec3 normal, int n_sides, RwColour colour,
              RwDrawing *drawing)
{
  for (int i = 0; i < n_sides; i++)
    rw_drawing_add_line (drawing, rw_add (centre, rw_turn (spoke, normal, 2 * G_PI * i / n_sides)),
                         rw_add (centre, rw_turn (spoke, normal, 2 * G_PI * (i + 1) / n_sides)),
                         STROKE, colour);
}

void
rw_snap_draw (const RwSnap *snap, const RwCamera *camera, RwColour colour, RwDrawing *drawing)
{
  RwVec3 at = snap->point, across = rw_perpendicular (snap->normal);
  RwVec3 diagonal =
      rw_scale (rw_add (camera->right, camera->up), SIGN_RADIUS * camera->pixel_size * M_SQRT1_2);
  double face_size = PLANE_RADIUS * camera->pixel_size;
  rw_drawing_add_dot (drawing, at, snap->kind == RW_SNAP_NODE ? 11 : 6, colour);
  if (snap->rim != NULL)
    rw_segments_draw (snap->rim->segments, STROKE, colour, drawing);
  switch (snap->kind)
    {
    case RW_SNAP_CORNER:
      draw_polygon (at, diagonal, camera->back, 4, colour, drawing);
      break;
    case RW_SNAP_CENTRE:
      draw_polygon (at, diagonal, camera->back, ROUND, colour, drawing);
      break;
    case RW_SNAP_AXIS:
      rw_drawing_add_line (drawing, rw_add_scaled (at, snap->normal, face_size),
                           rw_add_scaled (snap->far_end, snap->normal, -face_size), STROKE, colour);
      draw_polygon (at, rw_scale (across, snap->radius), snap->normal, ROUND, colour, drawing);
      break;
    case RW_SNAP_PLANE:
      draw_polygon (at, rw_scale (rw_turn (across, snap->normal, G_PI_4), face_size), snap->normal,
                    4, colour, drawing);
      break;
    case RW_SNAP_SURFACE:
      rw_drawing_add_line (drawing, at, rw_add_scaled (at, snap->normal, 2 * face_size), STROKE,
                           colour);
      break;
    default:
      break;
    }
}
