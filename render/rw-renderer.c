#include "render/rw-renderer.h"

#include "render/rw-program.h"

#include <cglm/cglm.h>

/* Of what shows through the material. */
#define HIDDEN_OPACITY 0.45F
#define HIDDEN_SIGN_OPACITY 0.16F /* Any stronger, and they seem to lie on the near side. */

typedef struct
{
  RwDrawing *drawing;
  GLuint face_array, line_array;
  GLuint face_buffer, triangle_buffer, line_buffer;
  guint64 last_frame;
} Upload;

struct RwRenderer
{
  GLuint face_program, line_program;
  GHashTable *uploads; /* Upload, by drawing: those of the last frame. */
  guint64 n_frames;
};

typedef struct
{
  GLint size;
  GLenum type;
  gsize offset;
} Attribute;

/* In the order of the shaders' locations. */
static const Attribute face_attributes[] = {
  { 3, GL_FLOAT, offsetof (RwFaceVertex, position) },
  { 3, GL_FLOAT, offsetof (RwFaceVertex, opening) },
  { 4, GL_UNSIGNED_BYTE, offsetof (RwFaceVertex, colour) },
  { 4, GL_BYTE, offsetof (RwFaceVertex, normal) },
  { 4, GL_UNSIGNED_BYTE, offsetof (RwFaceVertex, edges) },
};
static const Attribute line_attributes[] = {
  { 3, GL_FLOAT, offsetof (RwLineVertex, position) },
  { 3, GL_FLOAT, offsetof (RwLineVertex, opening) },
  { 4, GL_UNSIGNED_BYTE, offsetof (RwLineVertex, colour) },
  { 1, GL_FLOAT, offsetof (RwLineVertex, width) },
};

static void
create_array (GLuint *array, GLuint *buffer, const Attribute *attributes, GLuint n_attributes,
              GLsizei stride)
{
  glGenVertexArrays (1, array);
  glBindVertexArray (*array);
  glGenBuffers (1, buffer);
  glBindBuffer (GL_ARRAY_BUFFER, *buffer);
  for (GLuint i = 0; i < n_attributes; i++)
    {
      glEnableVertexAttribArray (i);
      glVertexAttribPointer (i, attributes[i].size, attributes[i].type, GL_TRUE, stride,
                             GSIZE_TO_POINTER (attributes[i].offset));
    }
}

static void
fill_buffer (GLenum target, GLuint buffer, GArray *items)
{
  glBindBuffer (target, buffer);
  glBufferData (target, (GLsizeiptr) items->len * g_array_get_element_size (items), items->data,
                GL_STATIC_DRAW);
}

static Upload *
upload_new (RwDrawing *drawing)
{
  Upload *upload = g_new0 (Upload, 1);
  upload->drawing = rw_drawing_ref (drawing);
  create_array (&upload->line_array, &upload->line_buffer, line_attributes,
                G_N_ELEMENTS (line_attributes), sizeof (RwLineVertex));
  create_array (&upload->face_array, &upload->face_buffer, face_attributes,
                G_N_ELEMENTS (face_attributes), sizeof (RwFaceVertex));
  glGenBuffers (1, &upload->triangle_buffer);
  fill_buffer (GL_ARRAY_BUFFER, upload->face_buffer, drawing->face_vertices);
  fill_buffer (GL_ELEMENT_ARRAY_BUFFER, upload->triangle_buffer, drawing->triangles);
  fill_buffer (GL_ARRAY_BUFFER, upload->line_buffer, drawing->line_vertices);
  return upload;
}

static void
upload_free (gpointer data)
{
  Upload *upload = data;
  rw_drawing_unref (upload->drawing);
  glDeleteVertexArrays (2, (GLuint[]){ upload->face_array, upload->line_array });
  glDeleteBuffers (3,
                   (GLuint[]){ upload->face_buffer, upload->triangle_buffer, upload->line_buffer });
  g_free (upload);
}

RwRenderer *
rw_renderer_new (GError **error)
{
  GLuint face_program = rw_program_new ("face", error);
  GLuint line_program = face_program != 0 ? rw_program_new ("line", error) : 0;
  if (line_program == 0)
    {
      glDeleteProgram (face_program);
      return NULL;
    }

  RwRenderer *renderer = g_new0 (RwRenderer, 1);
  renderer->face_program = face_program;
  renderer->line_program = line_program;
  renderer->uploads = g_hash_table_new_full (NULL, NULL, NULL, upload_free);
  return renderer;
}

void
rw_renderer_free (RwRenderer *renderer)
{
  g_hash_table_unref (renderer->uploads);
  glDeleteProgram (renderer->face_program);
  glDeleteProgram (renderer->line_program);
  g_free (renderer);
}

/* Upload: of the drawing, or of each of its parts. */
static GPtrArray *
upload_drawing (RwRenderer *renderer, RwDrawing *drawing)
{
  GPtrArray *uploads = g_ptr_array_new ();
  for (guint i = 0; i < (drawing->parts != NULL ? drawing->parts->len : 1); i++)
    {
      RwDrawing *part = drawing->parts != NULL ? drawing->parts->pdata[i] : drawing;
      Upload *upload = g_hash_table_lookup (renderer->uploads, part);
      if (upload == NULL)
        {
          upload = upload_new (part);
          g_hash_table_insert (renderer->uploads, part, upload);
        }
      upload->last_frame = renderer->n_frames;
      g_ptr_array_add (uploads, upload);
    }
  return uploads;
}

static gboolean
is_stale (gpointer drawing G_GNUC_UNUSED, gpointer upload, gpointer renderer)
{
  return ((Upload *) upload)->last_frame != ((RwRenderer *) renderer)->n_frames;
}

/* From a drawing's coordinates to the camera's, in pixels. The shift is worked out in double
 * precision, so that a model far from the origin is drawn as well as one at it. */
static void
view_matrix (const RwCamera *camera, RwVec3 origin, mat4 view)
{
  const RwVec3 axes[] = { camera->right, camera->up, camera->back };
  const RwVec3 eyes[] = { camera->target, camera->target, rw_box_centre (camera->bounds) };
  glm_mat4_identity (view);
  for (int row = 0; row < 3; row++)
    {
      RwVec3 axis = rw_scale (axes[row], 1 / camera->pixel_size);
      for (int column = 0; column < 3; column++)
        view[column][row] = (float) rw_component (axis, column);
      view[3][row] = (float) rw_dot (axis, rw_sub (origin, eyes[row]));
    }
}

static void
use_program (GLuint program, const RwFrame *frame, const RwDrawing *drawing, float opacity)
{
  const RwCamera *camera = &frame->camera;
  float right = (float) camera->width / 2, top = (float) camera->height / 2;
  float depth = (float) (rw_camera_depth (camera) / camera->pixel_size);
  mat4 view, projection;
  view_matrix (camera, drawing->origin, view);
  glm_ortho (-right, right, -top, top, -depth, depth, projection);

  glUseProgram (program);
  glUniformMatrix4fv (glGetUniformLocation (program, "view"), 1, GL_FALSE, view[0]);
  glUniformMatrix4fv (glGetUniformLocation (program, "projection"), 1, GL_FALSE, projection[0]);
  glUniform1f (glGetUniformLocation (program, "pixel_size"), (float) camera->pixel_size);
  glUniform1f (glGetUniformLocation (program, "scale"), (float) frame->scale);
  glUniform1f (glGetUniformLocation (program, "opened"), (float) frame->opening);
  glUniform1f (glGetUniformLocation (program, "opacity"), opacity);
  glUniform1f (glGetUniformLocation (program, "edge_strength"), frame->mesh_edges ? 1 : 0);
}

static void
draw_pass (const RwRenderer *renderer, const RwFrame *frame, const RwDrawing *drawing,
           const GPtrArray *uploads, GLenum depth_test, float opacity)
{
  gboolean solid = drawing->depth == RW_DEPTH_SOLID;
  glDepthFunc (depth_test);

  /* Solid faces step back, so that the lines on them are drawn whole. */
  glDepthMask (solid);
  glPolygonOffset (solid ? 1.5F : 0, solid ? 4 : 0);
  use_program (renderer->face_program, frame, drawing, opacity);
  for (guint i = 0; i < uploads->len; i++)
    {
      const Upload *upload = uploads->pdata[i];
      if (upload->drawing->triangles->len == 0)
        continue;
      glBindVertexArray (upload->face_array);
      glDrawElements (GL_TRIANGLES, (GLsizei) upload->drawing->triangles->len, GL_UNSIGNED_INT,
                      NULL);
    }

  glDepthMask (GL_FALSE);
  use_program (renderer->line_program, frame, drawing, opacity);
  for (guint i = 0; i < uploads->len; i++)
    {
      const Upload *upload = uploads->pdata[i];
      if (upload->drawing->line_vertices->len == 0)
        continue;
      glBindVertexArray (upload->line_array);
      glDrawArrays (GL_LINES, 0, (GLsizei) upload->drawing->line_vertices->len);
    }
}

void
rw_renderer_draw (RwRenderer *renderer, const RwFrame *frame)
{
  glViewport (0, 0, (GLsizei) frame->camera.width * frame->scale,
              (GLsizei) frame->camera.height * frame->scale);
  glDepthMask (GL_TRUE);
  glClearColor ((float) frame->background.red / 255, (float) frame->background.green / 255,
                (float) frame->background.blue / 255, 1);
  glClear (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable (GL_DEPTH_TEST);
  glEnable (GL_POLYGON_OFFSET_FILL);
  glEnable (GL_BLEND);
  glBlendFuncSeparate (GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);

  renderer->n_frames++;
  for (RwLayer layer = 0; layer < RW_N_LAYERS; layer++)
    {
      RwDrawing *drawing = frame->layers[layer];
      if (drawing == NULL)
        continue;
      g_autoptr (GPtrArray) uploads = upload_drawing (renderer, drawing);
      if (drawing->depth == RW_DEPTH_THROUGH)
        draw_pass (renderer, frame, drawing, uploads, GL_GREATER,
                   layer == RW_LAYER_LOADS ? HIDDEN_SIGN_OPACITY : HIDDEN_OPACITY);
      draw_pass (renderer, frame, drawing, uploads,
                 drawing->depth == RW_DEPTH_ON_TOP ? GL_ALWAYS : GL_LEQUAL, 1);
    }
  glDepthMask (GL_TRUE);
  glBindVertexArray (0);
  g_hash_table_foreach_remove (renderer->uploads, is_stale, renderer);
}

static void
attach_buffer (GLuint buffer, GLenum attachment, GLenum format, GLsizei width, GLsizei height)
{
  glBindRenderbuffer (GL_RENDERBUFFER, buffer);
  glRenderbufferStorage (GL_RENDERBUFFER, format, width, height);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

GBytes *
rw_renderer_grab (RwRenderer *renderer, const RwFrame *frame)
{
  GLsizei width = (GLsizei) frame->camera.width * frame->scale;
  GLsizei height = (GLsizei) frame->camera.height * frame->scale;
  GLuint framebuffer, buffers[2];
  glGenFramebuffers (1, &framebuffer);
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers (2, buffers);
  attach_buffer (buffers[0], GL_COLOR_ATTACHMENT0, GL_RGBA8, width, height);
  attach_buffer (buffers[1], GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, width, height);
  rw_renderer_draw (renderer, frame);

  gsize stride = 4 * (gsize) width;
  guint8 *pixels = g_malloc_n (height, stride);
  for (GLsizei row = 0; row < height; row++)
    glReadPixels (0, height - 1 - row, width, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels + row * stride);
  glDeleteRenderbuffers (2, buffers);
  glDeleteFramebuffers (1, &framebuffer);
  return g_bytes_new_take (pixels, stride * height);
}
