#pragma once

/* One compressed block of a VTK XML file. */

#include "core/io/rw-span.h"

typedef enum
{
  RW_VTU_UNCOMPRESSED,
  RW_VTU_ZLIB,
  RW_VTU_LZ4,  /* A bare block, without a frame. */
  RW_VTU_LZMA, /* An xz stream. */
  RW_VTU_UNKNOWN_COMPRESSOR,
} RwVtuCompressor;

/* @name is the file's `compressor` attribute, or empty. */
RwVtuCompressor rw_vtu_find_compressor (const char *name);

/* Appends to @plain, up to a length of @limit. @size is what the header announces for the block. */
gboolean rw_vtu_unpack_block (RwVtuCompressor compressor, RwSpan block, gsize size, GString *plain,
                              gsize limit, GError **error);
