#include "core/io/vtk/rw-vtu-block.h"

#include "core/base/rw-error.h"
#include "core/io/rw-inflate.h"

#include <lz4.h>
#include <lzma.h>

/* VTK's strongest setting takes 65 MiB to unpack. */
#define MAX_LZMA_MIB 128

RwVtuCompressor
rw_vtu_find_compressor (const char *name)
{
  static const char *const names[] = { [RW_VTU_UNCOMPRESSED] = "",
                                       [RW_VTU_ZLIB] = "vtkZLibDataCompressor",
                                       [RW_VTU_LZ4] = "vtkLZ4DataCompressor",
                                       [RW_VTU_LZMA] = "vtkLZMADataCompressor" };
  RwVtuCompressor compressor = 0;
  while (compressor < RW_VTU_UNKNOWN_COMPRESSOR && !g_str_equal (name, names[compressor]))
    compressor++;
  return compressor;
}

static gboolean
fail_as_damaged (GError **error)
{
  return rw_fail (error, RW_ERROR_BAD_FILE, "the compressed data is damaged");
}

static gboolean
unpack_lz4 (RwSpan block, char *room, gsize size, GError **error)
{
  if (MAX (rw_span_length (block), size) > G_MAXINT
      || LZ4_decompress_safe (block.start, room, (int) rw_span_length (block), (int) size)
             != (int) size)
    return fail_as_damaged (error);
  return TRUE;
}

static gboolean
unpack_lzma (RwSpan block, char *room, gsize size, GError **error)
{
  uint64_t memory = (uint64_t) MAX_LZMA_MIB << 20;
  size_t taken = 0, filled = 0;
  lzma_ret status =
      lzma_stream_buffer_decode (&memory, 0, NULL, (const uint8_t *) block.start, &taken,
                                 rw_span_length (block), (uint8_t *) room, &filled, size);
  if (status == LZMA_MEMLIMIT_ERROR)
    return rw_fail (error, RW_ERROR_LIMIT, "the LZMA dictionary is past the limit of %d MiB",
                    MAX_LZMA_MIB);
  if (status != LZMA_OK || filled != size)
    return fail_as_damaged (error);
  return TRUE;
}

gboolean
rw_vtu_unpack_block (RwVtuCompressor compressor, RwSpan block, gsize size, GString *plain,
                     gsize limit, GError **error)
{
  if (compressor == RW_VTU_ZLIB)
    return rw_inflate (block, plain, limit, NULL, error);

  gsize start = plain->len;
  if (size > limit || start > limit - size)
    return rw_inflate_refuse (limit, error);
  g_string_set_size (plain, start + size);
  if ((compressor == RW_VTU_LZ4 ? unpack_lz4 : unpack_lzma) (block, plain->str + start, size,
                                                             error))
    return TRUE;
  g_string_truncate (plain, start);
  return FALSE;
}
