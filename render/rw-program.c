#include "render/rw-program.h"

#include "core/base/rw-error.h"
#include "shaders/rw-shaders.h"

#include <gio/gio.h>

#define LOG_SIZE 1024

static gboolean
attach_stage (GLuint program, GLenum stage, const char *name, const char *extension, GError **error)
{
  g_autofree char *path = g_strdup_printf ("/rework/shaders/%s.%s", name, extension);
  g_autoptr (GBytes) source = g_resource_lookup_data (rw_shaders_get_resource (), path, 0, NULL);
  if (source == NULL)
    return TRUE;

  const char *text = g_bytes_get_data (source, NULL);
  GLuint shader = glCreateShader (stage);
  GLint compiled = FALSE;
  char log[LOG_SIZE] = "";
  glShaderSource (shader, 1, &text, NULL);
  glCompileShader (shader);
  glGetShaderiv (shader, GL_COMPILE_STATUS, &compiled);
  glGetShaderInfoLog (shader, sizeof log, NULL, log);
  glAttachShader (program, shader);
  glDeleteShader (shader);
  return compiled
         || rw_fail (error, RW_ERROR_UNSUPPORTED, "The graphics driver refuses %s.%s: %s", name,
                     extension, log);
}

static gboolean
link_program (GLuint program, const char *name, GError **error)
{
  GLint linked = FALSE;
  char log[LOG_SIZE] = "";
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &linked);
  glGetProgramInfoLog (program, sizeof log, NULL, log);
  return linked
         || rw_fail (error, RW_ERROR_UNSUPPORTED,
                     "The graphics driver cannot link the %s shaders: %s", name, log);
}

GLuint
rw_program_new (const char *name, GError **error)
{
  GLuint program = glCreateProgram ();
  if (attach_stage (program, GL_VERTEX_SHADER, name, "vert", error)
      && attach_stage (program, GL_GEOMETRY_SHADER, name, "geom", error)
      && attach_stage (program, GL_FRAGMENT_SHADER, name, "frag", error)
      && link_program (program, name, error))
    return program;
  glDeleteProgram (program);
  return 0;
}
