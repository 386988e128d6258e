#include "core/io/rw-inflate.h"

#include "core/base/rw-error.h"

#define ZLIB_CONST
#include <zlib.h>

#define MIB ((gsize) 1 << 20)
#define GZIP_OR_ZLIB (MAX_WBITS + 32)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (z_stream, inflateEnd)

gsize
rw_inflate_limit (gsize packed_size)
{
  return CLAMP (200 * packed_size, 64 * MIB, 4096 * MIB);
}

gboolean
rw_inflate_refuse (gsize limit, GError **error)
{
  return rw_fail (error, RW_ERROR_LIMIT, "the compressed data unpacks past the limit of %zu bytes",
                  limit);
}

gboolean
rw_inflate (RwSpan packed, GString *plain, gsize limit, const RwTask *task, GError **error)
{
  g_auto (z_stream) stream = { 0 };
  if (inflateInit2 (&stream, GZIP_OR_ZLIB) != Z_OK)
    return rw_fail (error, RW_ERROR_LIMIT, "there is no memory to unpack it");

  for (RwSpan rest = packed;;)
    {
      char piece[1 << 16];
      stream.next_in = (const Bytef *) rest.start;
      stream.avail_in = (uInt) MIN (rw_span_length (rest), MIB);
      stream.next_out = (Bytef *) piece;
      stream.avail_out = sizeof piece;
      int status = inflate (&stream, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END)
        return rw_fail (error, RW_ERROR_BAD_FILE, "the compressed data is %s",
                        status == Z_BUF_ERROR ? "cut short" : "damaged");
      rest.start = (const char *) stream.next_in;
      g_string_append_len (plain, piece, (gssize) (sizeof piece - stream.avail_out));
      if (plain->len > limit)
        return rw_inflate_refuse (limit, error);
      /* Archivers may pad the last stream with zeros. */
      if (status == Z_STREAM_END && (rw_span_is_empty (rest) || *rest.start == '\0'))
        return TRUE;
      if (status == Z_STREAM_END)
        inflateReset (&stream);
      double left = (double) rw_span_length (rest) / (double) rw_span_length (packed);
      if (!rw_task_step (task, 1 - left, "Unpacking", error))
        return FALSE;
    }
}
