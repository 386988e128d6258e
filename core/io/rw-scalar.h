#pragma once

/* The kinds of number in binary files, in either byte order. */

#include <glib.h>
#include <string.h>

typedef enum
{
  RW_INT8,
  RW_UINT8,
  RW_INT16,
  RW_UINT16,
  RW_INT32,
  RW_UINT32,
  RW_INT64,
  RW_UINT64,
  RW_FLOAT32,
  RW_FLOAT64,
} RwScalar;

typedef enum
{
  RW_TEXT,
  RW_LITTLE_ENDIAN,
  RW_BIG_ENDIAN,
} RwEncoding;

typedef union
{
  guint64 bits;
  float narrow;
  double wide;
} RwRealBits;

G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

static inline gsize
rw_scalar_size (RwScalar type)
{
  static const guint8 sizes[] = { 1, 1, 2, 2, 4, 4, 8, 8, 4, 8 };
  return sizes[type];
}

static inline gboolean
rw_scalar_is_real (RwScalar type)
{
  return type >= RW_FLOAT32;
}

/* Between the file's order and the processor's, either way. */
static inline guint64
rw_scalar_order_bits (guint64 bits, RwScalar type, RwEncoding encoding)
{
  return encoding == RW_BIG_ENDIAN ? GUINT64_SWAP_LE_BE (bits) >> (64 - 8 * rw_scalar_size (type))
                                   : bits;
}

static inline guint64
rw_scalar_load_bits (const char *data, RwScalar type, RwEncoding encoding)
{
  guint64 bits = 0;
  /* A copy of constant size is one instruction. */
  if (rw_scalar_size (type) == 8)
    memcpy (&bits, data, 8);
  else if (rw_scalar_size (type) == 4)
    memcpy (&bits, data, 4);
  else
    memcpy (&bits, data, rw_scalar_size (type));
  return rw_scalar_order_bits (bits, type, encoding);
}

/* @type is not real. */
static inline gint64
rw_scalar_load_integer (const char *data, RwScalar type, RwEncoding encoding)
{
  guint64 bits = rw_scalar_load_bits (data, type, encoding);
  gboolean is_signed = type == RW_INT8 || type == RW_INT16 || type == RW_INT32;
  guint64 sign = is_signed ? (guint64) 1 << (8 * rw_scalar_size (type) - 1) : 0;
  return (gint64) ((bits ^ sign) - sign);
}

static inline double
rw_scalar_load_real (const char *data, RwScalar type, RwEncoding encoding)
{
  if (!rw_scalar_is_real (type))
    return (double) rw_scalar_load_integer (data, type, encoding);
  RwRealBits value = { rw_scalar_load_bits (data, type, encoding) };
  return type == RW_FLOAT32 ? value.narrow : value.wide;
}

static inline guint64
rw_scalar_real_bits (double value, RwScalar type)
{
  RwRealBits real = { 0 };
  if (type == RW_FLOAT32)
    real.narrow = (float) value;
  else
    real.wide = value;
  return real.bits;
}
