#pragma once

#include <epoxy/gl.h>
#include <glib.h>

/* Links whichever of NAME.vert, NAME.geom and NAME.frag shaders/ has. Returns 0 on failure. */
GLuint rw_program_new (const char *name, GError **error);
