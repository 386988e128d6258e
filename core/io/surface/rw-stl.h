#pragma once

/* STL: loose triangles, as text or binary. */

#include "core/io/rw-format.h"

#define RW_STL_TITLE_SIZE 80

gboolean rw_stl_write (RwWriting *writing, GError **error);
