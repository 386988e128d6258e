#include "core/project/rw-record.h"

#include "core/base/rw-error.h"

void
rw_record_put (GVariantBuilder *record, const char *key, GVariant *value)
{
  g_variant_builder_add (record, "{sv}", key, value);
}

void
rw_record_put_text (GVariantBuilder *record, const char *key, const char *text)
{
  if (text != NULL)
    rw_record_put (record, key, g_variant_new_bytestring (text));
}

void
rw_record_put_texts (GVariantBuilder *record, const char *key, const GPtrArray *texts)
{
  rw_record_put (record, key,
                 g_variant_new_bytestring_array ((const char *const *) texts->pdata, texts->len));
}

void
rw_record_put_bytes (GVariantBuilder *record, const char *key, GBytes *bytes)
{
  rw_record_put (record, key, g_variant_new_from_bytes (G_VARIANT_TYPE_BYTESTRING, bytes, TRUE));
}

void
rw_record_put_ints (GVariantBuilder *record, const char *key, const void *ints, gsize count)
{
  rw_record_put (record, key,
                 g_variant_new_fixed_array (G_VARIANT_TYPE_INT32, ints, count, sizeof (gint32)));
}

void
rw_record_put_doubles (GVariantBuilder *record, const char *key, const void *doubles, gsize count)
{
  rw_record_put (
      record, key,
      g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, doubles, count, sizeof (double)));
}

void
rw_record_put_members (GVariantBuilder *record, const RwMember *members, const void *from)
{
  for (const RwMember *member = members; member->key != NULL; member++)
    {
      const void *value = (const char *) from + member->offset;
      switch (member->type)
        {
        case RW_MEMBER_TEXT:
        case RW_MEMBER_INTERNED:
          rw_record_put_text (record, member->key, *(const char *const *) value);
          break;
        case RW_MEMBER_QUARK:
          rw_record_put_text (record, member->key, g_quark_to_string (*(const GQuark *) value));
          break;
        case RW_MEMBER_CHOICE:
          rw_record_put_text (record, member->key, member->names[*(const int *) value]);
          break;
        case RW_MEMBER_INT:
        case RW_MEMBER_BITS:
          rw_record_put (record, member->key, g_variant_new_int32 (*(const gint32 *) value));
          break;
        case RW_MEMBER_FLAG:
          rw_record_put (record, member->key,
                         g_variant_new_boolean (*(const gboolean *) value != 0));
          break;
        case RW_MEMBER_NUMBER:
          rw_record_put (record, member->key, g_variant_new_double (*(const double *) value));
          break;
        }
    }
}

void
rw_decoder_clear (RwDecoder *decoder)
{
  g_clear_pointer (&decoder->held, g_ptr_array_unref);
}

gboolean
rw_decoder_require (RwDecoder *decoder, gboolean holds)
{
  if (!holds && decoder->fault == NULL)
    decoder->fault = decoder->key != NULL ? decoder->key : "";
  return holds && decoder->fault == NULL;
}

gboolean
rw_decoder_require_within (RwDecoder *decoder, const gint32 *ints, gsize count, gint32 least,
                           gint64 end)
{
  for (gsize i = 0; i < count && decoder->fault == NULL; i++)
    rw_decoder_require (decoder, ints[i] >= least && ints[i] < end);
  return decoder->fault == NULL;
}

gboolean
rw_decoder_finish (const RwDecoder *decoder, const char *part, GError **error)
{
  return decoder->fault == NULL
         || rw_fail (error, RW_ERROR_BAD_FILE, "\"%s\" is missing or wrong in %s", decoder->fault,
                     part);
}

static GVariant *
hold (RwDecoder *decoder, GVariant *value)
{
  if (decoder->held == NULL)
    decoder->held = g_ptr_array_new_with_free_func ((GDestroyNotify) g_variant_unref);
  g_ptr_array_add (decoder->held, value);
  return value;
}

gboolean
rw_record_has (GVariant *record, const char *key)
{
  g_autoptr (GVariant) value = record != NULL ? g_variant_lookup_value (record, key, NULL) : NULL;
  return value != NULL;
}

GVariant *
rw_decode (RwDecoder *decoder, GVariant *record, const char *key, const char *type)
{
  decoder->key = key;
  GVariant *value = record != NULL && decoder->fault == NULL
                        ? g_variant_lookup_value (record, key, G_VARIANT_TYPE (type))
                        : NULL;
  rw_decoder_require (decoder, value != NULL);
  return value != NULL ? hold (decoder, value) : NULL;
}

gint32
rw_decode_int (RwDecoder *decoder, GVariant *record, const char *key)
{
  GVariant *value = rw_decode (decoder, record, key, "i");
  return value != NULL ? g_variant_get_int32 (value) : 0;
}

const char *
rw_decode_text (RwDecoder *decoder, GVariant *record, const char *key)
{
  decoder->key = key;
  GVariant *value = rw_record_has (record, key) ? rw_decode (decoder, record, key, "ay") : NULL;
  return value != NULL ? g_variant_get_bytestring (value) : NULL;
}

void
rw_decode_texts (RwDecoder *decoder, GVariant *record, const char *key, GPtrArray *texts)
{
  GVariant *list = rw_decode (decoder, record, key, "aay");
  for (gsize i = 0; list != NULL && i < g_variant_n_children (list); i++)
    {
      g_autoptr (GVariant) text = g_variant_get_child_value (list, i);
      g_ptr_array_add (texts, g_variant_dup_bytestring (text, NULL));
    }
}

GPtrArray *
rw_decode_list (RwDecoder *decoder, GVariant *record, const char *key)
{
  GVariant *list = rw_decode (decoder, record, key, "aa{sv}");
  GPtrArray *records = g_ptr_array_new ();
  for (gsize i = 0; list != NULL && i < g_variant_n_children (list); i++)
    g_ptr_array_add (records, hold (decoder, g_variant_get_child_value (list, i)));
  return records;
}

const gint32 *
rw_decode_ints (RwDecoder *decoder, GVariant *record, const char *key, gsize *count)
{
  GVariant *list = rw_decode (decoder, record, key, "ai");
  *count = 0;
  return list != NULL ? g_variant_get_fixed_array (list, count, sizeof (gint32)) : NULL;
}

const double *
rw_decode_doubles (RwDecoder *decoder, GVariant *record, const char *key, gsize *count)
{
  GVariant *list = rw_decode (decoder, record, key, "ad");
  *count = 0;
  return list != NULL ? g_variant_get_fixed_array (list, count, sizeof (double)) : NULL;
}

const gint32 *
rw_decode_n_ints (RwDecoder *decoder, GVariant *record, const char *key, gsize count)
{
  gsize found;
  const gint32 *ints = rw_decode_ints (decoder, record, key, &found);
  return rw_decoder_require (decoder, found == count) ? ints : NULL;
}

const double *
rw_decode_n_doubles (RwDecoder *decoder, GVariant *record, const char *key, gsize count)
{
  gsize found;
  const double *doubles = rw_decode_doubles (decoder, record, key, &found);
  return rw_decoder_require (decoder, found == count) ? doubles : NULL;
}

static int
decode_choice (RwDecoder *decoder, GVariant *record, const RwMember *member)
{
  const char *name = rw_decode_text (decoder, record, member->key);
  for (int i = 0; member->names[i] != NULL; i++)
    if (g_strcmp0 (member->names[i], name) == 0)
      return i;
  rw_decoder_require (decoder, FALSE);
  return 0;
}

void
rw_decode_members (RwDecoder *decoder, GVariant *record, const RwMember *members, void *to)
{
  for (const RwMember *member = members; member->key != NULL; member++)
    {
      void *value = (char *) to + member->offset;
      GVariant *found;
      switch (member->type)
        {
        case RW_MEMBER_TEXT:
          g_free (*(char **) value);
          *(char **) value = g_strdup (rw_decode_text (decoder, record, member->key));
          break;
        case RW_MEMBER_INTERNED:
          *(const char **) value = g_intern_string (rw_decode_text (decoder, record, member->key));
          break;
        case RW_MEMBER_QUARK:
          *(GQuark *) value = g_quark_from_string (rw_decode_text (decoder, record, member->key));
          break;
        case RW_MEMBER_CHOICE:
          *(int *) value = decode_choice (decoder, record, member);
          break;
        case RW_MEMBER_INT:
        case RW_MEMBER_BITS:
          *(gint32 *) value = rw_decode_int (decoder, record, member->key);
          break;
        case RW_MEMBER_FLAG:
          found = rw_decode (decoder, record, member->key, "b");
          *(gboolean *) value = found != NULL && g_variant_get_boolean (found);
          break;
        case RW_MEMBER_NUMBER:
          found = rw_decode (decoder, record, member->key, "d");
          *(double *) value = found != NULL ? g_variant_get_double (found) : 0;
          break;
        }
    }
}
