#include "ui/rw-png.h"

#include <gdk/gdk.h>

GBytes *
rw_png_encode (const RwFrame *frame, GBytes *pixels)
{
  int width = (int) frame->camera.width * frame->scale;
  int height = (int) frame->camera.height * frame->scale;
  g_autoptr (GdkTexture) texture =
      gdk_memory_texture_new (width, height, GDK_MEMORY_R8G8B8A8, pixels, 4 * (gsize) width);
  return gdk_texture_save_to_png_bytes (texture);
}
