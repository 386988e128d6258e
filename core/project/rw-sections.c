#include "core/project/rw-sections.h"

#include "core/base/rw-machine.h"
#include "core/io/rw-file-set.h"
#include "core/io/rw-output.h"

#include <zlib.h>

/* As in PNG, these bytes show a transfer that took the file for text. */
#define SIGNATURE "\x89RWK\r\n\x1a\n"
#define SIGNATURE_SIZE (sizeof SIGNATURE - 1)
#define NAME_SIZE 16
#define LAST_SECTION "end"
#define DEFLATE_BEST_RATIO 1032
#define MOST_SECTIONS 1000000

static void
free_section (gpointer data)
{
  RwProjectSection *section = data;
  g_free (section->name);
  g_bytes_unref (section->packed);
  g_free (section);
}

GPtrArray *
rw_sections_new (void)
{
  return g_ptr_array_new_with_free_func (free_section);
}

void
rw_sections_add_copy (GPtrArray *sections, const RwProjectSection *section)
{
  RwProjectSection copy = { g_strdup (section->name), section->plain_size,
                            g_bytes_ref (section->packed) };
  g_ptr_array_add (sections, g_memdup2 (&copy, sizeof copy));
}

/* Between the machine's byte order and the file's. */
static GVariant *
reorder (GVariant *record)
{
  g_autoptr (GVariant) own = g_variant_ref_sink (record);
  return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_steal_pointer (&own) : g_variant_byteswap (own);
}

void
rw_sections_add (GPtrArray *sections, const char *name, GVariant *record)
{
  g_autoptr (GVariant) plain = reorder (record);
  gsize plain_size = g_variant_get_size (plain);
  uLongf size = compressBound (plain_size);
  Bytef *data = g_malloc (size);
  if (compress2 (data, &size, g_variant_get_data (plain), plain_size, Z_BEST_SPEED) != Z_OK)
    g_error ("Out of memory");
  g_autoptr (GBytes) packed = g_bytes_new_take (g_realloc (data, size), size);
  rw_sections_add_copy (sections, &(RwProjectSection){ (char *) name, plain_size, packed });
}

GVariant *
rw_project_section_unpack (const RwProjectSection *section, GError **error)
{
  gsize packed_size = g_bytes_get_size (section->packed);
  uLongf size = section->plain_size;
  gboolean is_possible = size / DEFLATE_BEST_RATIO <= packed_size;
  if (is_possible && size > (1 << 26) && (double) size > rw_machine_free_memory ())
    {
      rw_fail (error, RW_ERROR_LIMIT, "its section \"%s\" needs more memory than is free",
               section->name);
      return NULL;
    }
  g_autofree Bytef *plain = is_possible ? g_malloc (size + 1) : NULL;
  if (plain == NULL
      || uncompress (plain, &size, g_bytes_get_data (section->packed, NULL), packed_size) != Z_OK
      || size != section->plain_size)
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "its section \"%s\" is damaged", section->name);
      return NULL;
    }
  g_autoptr (GBytes) bytes = g_bytes_new_take (g_steal_pointer (&plain), size);
  return reorder (g_variant_new_from_bytes (G_VARIANT_TYPE_VARDICT, bytes, FALSE));
}

typedef struct
{
  RwOutput *output;
  uLong sum;
} Writer;

static void
put (Writer *writer, const void *data, gsize size)
{
  if (size > 0)
    writer->sum = crc32_z (writer->sum, data, size);
  rw_output_bytes (writer->output, data, size);
}

static void
put_word (Writer *writer, guint64 word, gsize size)
{
  guint64 ordered = GUINT64_TO_LE (word);
  put (writer, &ordered, size);
}

static void
put_section (Writer *writer, const char *name, guint64 plain_size, const void *packed, gsize size)
{
  char padded[NAME_SIZE] = { 0 };
  g_strlcpy (padded, name, sizeof padded);
  put (writer, padded, sizeof padded);
  put_word (writer, plain_size, 8);
  put_word (writer, size, 8);
  put (writer, packed, size);
  /* Left out of the running sum, which would else start afresh and miss a lost section. */
  rw_output_word (writer->output, writer->sum, 4);
}

gboolean
rw_sections_save (const GPtrArray *sections, const char *path, const RwTask *task, GError **error)
{
  g_autoptr (RwOutput) output = rw_output_open (path, task, error);
  if (output == NULL)
    return FALSE;
  gsize total = 0;
  for (guint i = 0; i < sections->len; i++)
    total += g_bytes_get_size (((const RwProjectSection *) sections->pdata[i])->packed);
  rw_output_expect (output, total);

  Writer writer = { output, 0 };
  put (&writer, SIGNATURE, SIGNATURE_SIZE);
  put_word (&writer, RW_PROJECT_VERSION, 4);
  for (guint i = 0; i < sections->len; i++)
    {
      const RwProjectSection *section = sections->pdata[i];
      put_section (&writer, section->name, section->plain_size,
                   g_bytes_get_data (section->packed, NULL), g_bytes_get_size (section->packed));
    }
  put_section (&writer, LAST_SECTION, 0, NULL, 0);
  return rw_output_commit (output, error);
}

static guint64
word_at (const guint8 *data, gsize size)
{
  guint64 ordered = 0;
  memcpy (&ordered, data, size);
  return GUINT64_FROM_LE (ordered);
}

static gboolean
is_signed (GBytes *file)
{
  return g_bytes_get_size (file) >= SIGNATURE_SIZE
         && memcmp (g_bytes_get_data (file, NULL), SIGNATURE, SIGNATURE_SIZE) == 0;
}

static gboolean
split (GBytes *file, GPtrArray *sections, GError **error)
{
  const gsize head_size = NAME_SIZE + 8 + 8;
  gsize size, at = SIGNATURE_SIZE + 4;
  const guint8 *data = g_bytes_get_data (file, &size);
  if (!is_signed (file) || size < at)
    return rw_fail (error, RW_ERROR_BAD_FILE,
                    "it is not a Rework project, or its start is damaged");
  guint64 version = word_at (data + SIGNATURE_SIZE, 4);
  if (version > RW_PROJECT_VERSION)
    return rw_fail (error, RW_ERROR_UNSUPPORTED,
                    "it is a project of version %u, and this Rework reads up to version %d. "
                    "Open it with a later Rework",
                    (guint) version, RW_PROJECT_VERSION);

  for (uLong sum = crc32_z (0, data, at); sections->len < MOST_SECTIONS;)
    {
      if (size - at < head_size + 4
          || word_at (data + at + NAME_SIZE + 8, 8) > size - at - head_size - 4)
        return rw_fail (error, RW_ERROR_BAD_FILE, "it is cut short or damaged, from byte %zu", at);
      gsize length = word_at (data + at + NAME_SIZE + 8, 8), end = at + head_size + length;
      sum = crc32_z (sum, data + at, end - at);
      if (sum != word_at (data + end, 4))
        return rw_fail (error, RW_ERROR_BAD_FILE,
                        "it is damaged: the checksum of bytes %zu to %zu is wrong", at, end);
      g_autofree char *name = g_strndup ((const char *) data + at, NAME_SIZE);
      if (g_str_equal (name, LAST_SECTION))
        return TRUE;
      g_autoptr (GBytes) packed = g_bytes_new (data + at + head_size, length);
      rw_sections_add_copy (
          sections, &(RwProjectSection){ name, word_at (data + at + NAME_SIZE, 8), packed });
      at = end + 4;
    }
  return rw_fail (error, RW_ERROR_LIMIT, "it has more than %d sections", MOST_SECTIONS);
}

GPtrArray *
rw_sections_load (const char *path, GError **error)
{
  gboolean mapped;
  g_autoptr (GBytes) file = rw_file_load (path, &mapped, error);
  g_autoptr (GPtrArray) sections = rw_sections_new ();
  if (file == NULL)
    return NULL;
  if (split (file, sections, error))
    return g_steal_pointer (&sections);
  g_prefix_error (error, "Cannot open %s: ", path);
  return NULL;
}

gboolean
rw_sections_have_signature (const char *path)
{
  gboolean mapped;
  g_autoptr (GBytes) file = rw_file_load (path, &mapped, NULL);
  return file != NULL && is_signed (file);
}
