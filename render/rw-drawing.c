#include "render/rw-drawing.h"

#include "core/geom/rw-simplex.h"

RwDrawing *
rw_drawing_new (RwVec3 origin, RwDepth depth)
{
  RwDrawing *drawing = g_atomic_rc_box_new (RwDrawing);
  *drawing = (RwDrawing){ origin,
                          depth,
                          g_array_new (FALSE, FALSE, sizeof (RwFaceVertex)),
                          g_array_new (FALSE, FALSE, sizeof (guint32)),
                          g_array_new (FALSE, FALSE, sizeof (RwLineVertex)),
                          NULL };
  return drawing;
}

RwDrawing *
rw_drawing_ref (RwDrawing *drawing)
{
  return g_atomic_rc_box_acquire (drawing);
}

static void
drawing_clear (gpointer data)
{
  RwDrawing *drawing = data;
  g_array_unref (drawing->face_vertices);
  g_array_unref (drawing->triangles);
  g_array_unref (drawing->line_vertices);
  g_clear_pointer (&drawing->parts, g_ptr_array_unref);
}

void
rw_drawing_unref (RwDrawing *drawing)
{
  g_atomic_rc_box_release_full (drawing, drawing_clear);
}

void
rw_drawing_add_part (RwDrawing *drawing, RwDrawing *part)
{
  if (drawing->parts == NULL)
    drawing->parts = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_drawing_unref);
  g_ptr_array_add (drawing->parts, rw_drawing_ref (part));
}

static void
narrow (RwVec3 vector, float narrowed[3])
{
  for (int axis = 0; axis < 3; axis++)
    narrowed[axis] = (float) rw_component (vector, axis);
}

guint32
rw_drawing_add_face_vertex (RwDrawing *drawing, const RwDrawnVertex *vertex, RwVec3 normal,
                            const double edges[4])
{
  RwFaceVertex packed = { .colour = vertex->colour };
  narrow (rw_sub (vertex->position, drawing->origin), packed.position);
  narrow (vertex->opening, packed.opening);
  for (int axis = 0; axis < 3; axis++)
    packed.normal[axis] = (gint8) lround (G_MAXINT8 * rw_component (normal, axis));
  for (int i = 0; i < 4; i++)
    packed.edges[i] = edges != NULL ? (guint8) lround (G_MAXUINT8 * edges[i]) : G_MAXUINT8;
  g_array_append_val (drawing->face_vertices, packed);
  return drawing->face_vertices->len - 1;
}

void
rw_drawing_add_line_vertex (RwDrawing *drawing, const RwDrawnVertex *vertex, double width)
{
  RwLineVertex packed = { .width = (float) width, .colour = vertex->colour };
  narrow (rw_sub (vertex->position, drawing->origin), packed.position);
  narrow (vertex->opening, packed.opening);
  g_array_append_val (drawing->line_vertices, packed);
}

void
rw_drawing_add_triangle (RwDrawing *drawing, RwVec3 a, RwVec3 b, RwVec3 c, RwColour colour)
{
  const RwVec3 corners[] = { a, b, c };
  RwVec3 normal = rw_unit (rw_triangle_normal (a, b, c));
  for (int i = 0; i < 3; i++)
    {
      guint32 index = rw_drawing_add_face_vertex (
          drawing, &(RwDrawnVertex){ .position = corners[i], .colour = colour }, normal, NULL);
      g_array_append_val (drawing->triangles, index);
    }
}

void
rw_drawing_add_line (RwDrawing *drawing, RwVec3 from, RwVec3 to, double width, RwColour colour)
{
  rw_drawing_add_line_vertex (drawing, &(RwDrawnVertex){ .position = from, .colour = colour },
                              width);
  rw_drawing_add_line_vertex (drawing, &(RwDrawnVertex){ .position = to, .colour = colour }, width);
}

void
rw_drawing_add_dot (RwDrawing *drawing, RwVec3 at, double width, RwColour colour)
{
  rw_drawing_add_line (drawing, at, at, width, colour);
}

void
rw_drawing_add_grid (RwDrawing *drawing, guint32 first, const RwPatchGrid *grid)
{
  for (int i = 0; i < grid->n_triangles; i++)
    {
      const guint8 *local = grid->triangles[i];
      const guint32 triangle[] = { first + local[0], first + local[1], first + local[2] };
      g_array_append_vals (drawing->triangles, triangle, 3);
    }
}
