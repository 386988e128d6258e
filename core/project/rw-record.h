#pragma once

/* Records: GVariant dictionaries of named values, which is what a project's sections hold. Text is
 * kept as bytes, since the names of files need not be UTF-8. */

#include <glib.h>

typedef enum
{
  RW_MEMBER_TEXT,     /* char *, or NULL. */
  RW_MEMBER_INTERNED, /* const char *, or NULL. */
  RW_MEMBER_QUARK,
  RW_MEMBER_INT,
  RW_MEMBER_BITS, /* guint32 */
  RW_MEMBER_FLAG,
  RW_MEMBER_NUMBER,
  RW_MEMBER_CHOICE, /* An enumeration, kept by name. */
} RwMemberType;

/* How one member of a structure is kept. A table of them ends with a NULL key. */
typedef struct
{
  const char *key;
  RwMemberType type;
  gsize offset;
  const char *const *names; /* Of a choice, by value; then NULL. */
} RwMember;

#define RW_RECORD_INIT G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE_VARDICT)
#define RW_RECORDS_INIT G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("aa{sv}"))

void rw_record_put (GVariantBuilder *record, const char *key, GVariant *value);
/* NULL puts nothing. */
void rw_record_put_text (GVariantBuilder *record, const char *key, const char *text);
void rw_record_put_texts (GVariantBuilder *record, const char *key, const GPtrArray *texts);
void rw_record_put_bytes (GVariantBuilder *record, const char *key, GBytes *bytes);
void rw_record_put_ints (GVariantBuilder *record, const char *key, const void *ints, gsize count);
void rw_record_put_doubles (GVariantBuilder *record, const char *key, const void *doubles,
                            gsize count);
void rw_record_put_members (GVariantBuilder *record, const RwMember *members, const void *from);

/* Reads records, and keeps alive all that it lends. After a fault, whatever it gives is empty, zero
 * or NULL, and its functions take a NULL record. */
typedef struct
{
  GPtrArray *held;
  const char *key;   /* The one being read. */
  const char *fault; /* The first that was missing or wrong, or NULL. */
} RwDecoder;

void rw_decoder_clear (RwDecoder *decoder);

/* Whether there is no fault so far. */
gboolean rw_decoder_require (RwDecoder *decoder, gboolean holds);
/* Sets @error for a fault in @part: "step 3". */
gboolean rw_decoder_finish (const RwDecoder *decoder, const char *part, GError **error);

gboolean rw_record_has (GVariant *record, const char *key);
GVariant *rw_decode (RwDecoder *decoder, GVariant *record, const char *key, const char *type);
gint32 rw_decode_int (RwDecoder *decoder, GVariant *record, const char *key);
/* NULL where there is none, which is no fault. */
const char *rw_decode_text (RwDecoder *decoder, GVariant *record, const char *key);
/* Appends copies. */
void rw_decode_texts (RwDecoder *decoder, GVariant *record, const char *key, GPtrArray *texts);
/* A list of records, as GVariant; free the array. */
GPtrArray *rw_decode_list (RwDecoder *decoder, GVariant *record, const char *key);
const gint32 *rw_decode_ints (RwDecoder *decoder, GVariant *record, const char *key, gsize *count);
/* These are a fault unless there are just @count. */
const gint32 *rw_decode_n_ints (RwDecoder *decoder, GVariant *record, const char *key, gsize count);
const double *rw_decode_n_doubles (RwDecoder *decoder, GVariant *record, const char *key,
                                   gsize count);
const double *rw_decode_doubles (RwDecoder *decoder, GVariant *record, const char *key,
                                 gsize *count);
void rw_decode_members (RwDecoder *decoder, GVariant *record, const RwMember *members, void *to);

/* Requires each to be from @least to just under @end. */
gboolean rw_decoder_require_within (RwDecoder *decoder, const gint32 *ints, gsize count,
                                    gint32 least, gint64 end);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwDecoder, rw_decoder_clear)
