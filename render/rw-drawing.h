#pragma once

/* Coloured triangles, lines and dots, given in model coordinates and kept as the GPU takes them:
 * in single precision, from an origin near the model. The model's picture is one drawing, and each
 * overlay is another. A drawing is not changed once it is shown. */

#include "render/rw-colour.h"
#include "render/rw-patch.h"

typedef struct
{
  float position[3];
  float opening[3]; /* Added to the position as a crack is opened. */
  gint8 normal[4];
  guint8 edges[4]; /* Each falls to 0 on one mesh edge of the face. */
  RwColour colour;
} RwFaceVertex;

typedef struct
{
  float position[3];
  float opening[3];
  float width; /* In pixels. */
  RwColour colour;
} RwLineVertex;

typedef enum
{
  RW_DEPTH_SOLID,   /* Hides what is behind it, and is hidden. */
  RW_DEPTH_THROUGH, /* Shows more faintly through the material. */
  RW_DEPTH_ON_TOP,
} RwDepth;

typedef struct
{
  RwVec3 origin;
  RwDepth depth;
  GArray *face_vertices; /* RwFaceVertex */
  GArray *triangles;     /* guint32, in threes. */
  GArray *line_vertices; /* RwLineVertex, in pairs. */
  GPtrArray *parts;      /* RwDrawing, of the same origin and depth: drawn in its place. Or NULL. */
} RwDrawing;

/* A corner of a face, or an end of a line. */
typedef struct
{
  RwVec3 position, opening;
  RwColour colour;
} RwDrawnVertex;

/* @origin is any point near what will be drawn. */
RwDrawing *rw_drawing_new (RwVec3 origin, RwDepth depth);
RwDrawing *rw_drawing_ref (RwDrawing *drawing);
void rw_drawing_unref (RwDrawing *drawing);

/* Shares @part, which then goes to the GPU once for all the drawings that hold it. */
void rw_drawing_add_part (RwDrawing *drawing, RwDrawing *part);

void rw_drawing_add_triangle (RwDrawing *drawing, RwVec3 a, RwVec3 b, RwVec3 c, RwColour colour);

/* Widths are in pixels. */
void rw_drawing_add_line (RwDrawing *drawing, RwVec3 from, RwVec3 to, double width,
                          RwColour colour);
void rw_drawing_add_dot (RwDrawing *drawing, RwVec3 at, double width, RwColour colour);

/* For faces that share vertices, show mesh edges or open. @edges may be NULL. */
guint32 rw_drawing_add_face_vertex (RwDrawing *drawing, const RwDrawnVertex *vertex, RwVec3 normal,
                                    const double edges[4]);
void rw_drawing_add_line_vertex (RwDrawing *drawing, const RwDrawnVertex *vertex, double width);

/* The triangles of @grid, whose places are the face vertices from @first on. */
void rw_drawing_add_grid (RwDrawing *drawing, guint32 first, const RwPatchGrid *grid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDrawing, rw_drawing_unref)
