#include "render/rw-offscreen.h"

#include "core/base/rw-error.h"

#include <epoxy/egl.h>

static gboolean
lack_opengl (GError **error, const char *cause)
{
  return rw_fail (error, RW_ERROR_UNSUPPORTED,
                  "Drawing needs OpenGL 3.3, but %s. Mesa's software renderer will do", cause);
}

/* Epoxy aborts on a call that it cannot resolve, hence the questions before the first one. */
static gboolean
open_display (EGLDisplay *display, GError **error)
{
  if (!epoxy_has_egl ())
    return lack_opengl (error, "libEGL is not installed");
  if (!epoxy_has_egl_extension (EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
    return lack_opengl (error, "no EGL driver works without a display");
  *display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  return eglInitialize (*display, NULL, NULL) || lack_opengl (error, "the EGL driver cannot start");
}

static gboolean
enter_context (EGLDisplay display, GError **error)
{
  static const EGLint core_3_3[] = { EGL_CONTEXT_MAJOR_VERSION,
                                     3,
                                     EGL_CONTEXT_MINOR_VERSION,
                                     3,
                                     EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                     EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                     EGL_NONE };
  EGLContext context = eglBindAPI (EGL_OPENGL_API)
                           ? eglCreateContext (display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, core_3_3)
                           : EGL_NO_CONTEXT;
  if (context == EGL_NO_CONTEXT
      || !eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
    return lack_opengl (error, "the driver does not offer that version");
  return TRUE;
}

static GBytes *
draw_in_context (const RwFrame *frame, GError **error)
{
  RwRenderer *renderer = rw_renderer_new (error);
  if (renderer == NULL)
    return NULL;
  g_autoptr (GBytes) pixels = rw_renderer_grab (renderer, frame);
  GLenum fault = glGetError ();
  rw_renderer_free (renderer);
  if (fault == GL_NO_ERROR)
    return g_steal_pointer (&pixels);
  rw_fail (error, RW_ERROR_LIMIT,
           "The graphics driver cannot draw this model in %.0f by %.0f pixels (OpenGL error %#x)",
           frame->camera.width, frame->camera.height, fault);
  return NULL;
}

GBytes *
rw_offscreen_draw (const RwFrame *frame, GError **error)
{
  EGLDisplay display = EGL_NO_DISPLAY;
  if (!open_display (&display, error))
    return NULL;
  GBytes *pixels = enter_context (display, error) ? draw_in_context (frame, error) : NULL;
  eglMakeCurrent (display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglTerminate (display);
  return pixels;
}
