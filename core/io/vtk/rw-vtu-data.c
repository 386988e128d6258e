#include "core/io/vtk/rw-vtu-data.h"

#include <zlib.h>

#define BLOCK_SIZE ((gsize) 1 << 18)

typedef struct
{
  RwScanner *scanner;
  const RwVtuPacking *packing;
  RwSpan rest;
  GString *decoded; /* NULL for raw data. */
  gsize taken;
  int state;
  guint saved;
} Stream;

static void
decode_more (Stream *stream, gsize wanted)
{
  GString *decoded = g_string_erase (stream->decoded, 0, (gssize) stream->taken);
  stream->taken = 0;
  while (decoded->len < wanted && !rw_span_is_empty (stream->rest))
    {
      gsize n = MIN (rw_span_length (stream->rest), MIN (wanted, BLOCK_SIZE) + 64);
      gsize length = decoded->len;
      g_string_set_size (decoded, length + n + 3);
      length += g_base64_decode_step (stream->rest.start, n, (guchar *) decoded->str + length,
                                      &stream->state, &stream->saved);
      g_string_truncate (decoded, length);
      stream->rest.start += n;
    }
}

/* Valid until the next are taken; NULL after an error. */
static const char *
take (Stream *stream, gsize size)
{
  if (stream->decoded != NULL && stream->decoded->len - stream->taken < size)
    decode_more (stream, size);
  RwSpan all = stream->decoded != NULL
                   ? (RwSpan){ stream->decoded->str, stream->decoded->str + stream->decoded->len }
                   : stream->rest;
  if (rw_span_length (all) - stream->taken < size)
    rw_scanner_fail (stream->scanner, "the data of this array is cut short");
  if (stream->scanner->error != NULL)
    return NULL;
  stream->taken += size;
  return all.start + stream->taken - size;
}

static gsize
take_size (Stream *stream)
{
  const RwVtuPacking *packing = stream->packing;
  const char *data = take (stream, rw_scalar_size (packing->header_type));
  return data != NULL ? rw_scalar_load_bits (data, packing->header_type, packing->byte_order) : 0;
}

static void
unpack_blocks (Stream *stream, GString *plain)
{
  RwScanner *scanner = stream->scanner;
  gsize n_blocks = take_size (stream);
  gsize full_size = take_size (stream);
  gsize last_size = take_size (stream); /* 0 where the last block is full. */
  g_autoptr (GArray) sizes = g_array_new (FALSE, FALSE, sizeof (gsize));
  while (sizes->len < n_blocks && scanner->error == NULL)
    g_array_append_vals (sizes, &(gsize){ take_size (stream) }, 1);
  for (guint i = 0; i < sizes->len && scanner->error == NULL; i++)
    {
      gsize size = g_array_index (sizes, gsize, i);
      gsize plain_size = i + 1 == n_blocks && last_size != 0 ? last_size : full_size;
      const char *block = take (stream, size);
      g_autoptr (GError) error = NULL;
      if (block != NULL
          && !rw_vtu_unpack_block (stream->packing->compressor, (RwSpan){ block, block + size },
                                   plain_size, plain, stream->packing->budget, &error))
        rw_scanner_refuse (scanner, error->code, "%s", error->message);
    }
}

void
rw_vtu_unpack (RwScanner *scanner, RwVtuPacking *packing, RwSpan data, gboolean base64,
               RwVtkArray *array)
{
  g_autoptr (GString) decoded = base64 ? g_string_new (NULL) : NULL;
  Stream stream = { scanner, packing, data, .decoded = decoded };
  array->encoding = packing->byte_order;
  if (packing->compressor != RW_VTU_UNCOMPRESSED)
    unpack_blocks (&stream, array->bytes);
  else
    {
      gsize size = take_size (&stream);
      const char *bytes = take (&stream, size);
      if (bytes != NULL)
        g_string_append_len (array->bytes, bytes, (gssize) size);
    }
  if (array->bytes->len > packing->budget)
    rw_scanner_refuse (scanner, RW_ERROR_LIMIT,
                       "the arrays unpack to far more than the file's size");
  else
    packing->budget -= array->bytes->len;
}

static void
write_base64 (RwOutput *output, const void *data, gsize size)
{
  g_autofree char *text = g_base64_encode (data, size);
  rw_output_text (output, text);
}

void
rw_vtu_pack (RwOutput *output, const RwVtkArray *array)
{
  gsize size = array->bytes->len, n_blocks = (size + BLOCK_SIZE - 1) / BLOCK_SIZE;
  g_autofree guint64 *header = g_new (guint64, 3 + n_blocks);
  header[0] = n_blocks;
  header[1] = BLOCK_SIZE;
  header[2] = size % BLOCK_SIZE;
  g_autoptr (GString) packed = g_string_new (NULL);
  for (gsize i = 0; i < n_blocks; i++)
    {
      uLongf length = compressBound (BLOCK_SIZE);
      gsize start = packed->len;
      g_string_set_size (packed, start + length);
      /* With this much room, only a lack of memory fails, as it does in g_malloc. */
      if (compress2 ((Bytef *) packed->str + start, &length,
                     (Bytef *) array->bytes->str + i * BLOCK_SIZE,
                     MIN (BLOCK_SIZE, size - i * BLOCK_SIZE), Z_BEST_SPEED)
          != Z_OK)
        g_error ("There is no memory to compress %s", array->name);
      g_string_truncate (packed, start + length);
      header[3 + i] = length;
    }
  write_base64 (output, header, (3 + n_blocks) * sizeof (guint64));
  write_base64 (output, packed->str, packed->len);
  rw_output_char (output, '\n');
}
