#pragma once

/* Wavefront OBJ: faces and lines, in named groups that may overlap. */

#include "core/io/rw-format.h"

/* The group of what is in no other. */
#define RW_OBJ_NO_GROUP "default"

gboolean rw_obj_write (RwWriting *writing, GError **error);
