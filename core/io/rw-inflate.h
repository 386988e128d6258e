#pragma once

/* Unpacking of gzip and zlib streams, with a guard against bombs. */

#include "core/base/rw-task.h"
#include "core/io/rw-span.h"

/* The most that @packed_size bytes may unpack to: 64 MiB or 200 times as much, and never past
 * 4 GiB. Meshes shrink 3 to 20 times; bombs, a thousand. */
gsize rw_inflate_limit (gsize packed_size);

/* Sets the error for data that unpacks past @limit, and returns FALSE. */
gboolean rw_inflate_refuse (gsize limit, GError **error);

/* Appends to @plain, up to a length of @limit. Streams may follow one another. */
gboolean rw_inflate (RwSpan packed, GString *plain, gsize limit, const RwTask *task,
                     GError **error);
