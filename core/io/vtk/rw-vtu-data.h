#pragma once

/* The binary data of VTK's XML files: a header of sizes, then the bytes, whole or in compressed
 * blocks, all of it raw or in base64. */

#include "core/io/vtk/rw-vtk.h"
#include "core/io/vtk/rw-vtu-block.h"

typedef struct
{
  RwScalar header_type;
  RwEncoding byte_order;
  RwVtuCompressor compressor;
  gsize budget; /* How many more bytes the file's arrays may unpack to. */
} RwVtuPacking;

/* Fills @array from the start of @data. */
void rw_vtu_unpack (RwScanner *scanner, RwVtuPacking *packing, RwSpan data, gboolean base64,
                    RwVtkArray *array);

/* Compressed and in base64, with 64-bit headers. */
void rw_vtu_pack (RwOutput *output, const RwVtkArray *array);
