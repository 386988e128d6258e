#pragma once

/* Rids a surface of the slivers that cutting leaves, without changing its shape. */

#include "core/mesher/rw-web.h"

/* Where curves end, meet or turn sharply. */
gboolean rw_web_is_corner (const RwWeb *web, int vertex);

/* @finest is the least length that means something. */
void rw_web_thin_out (RwWeb *web, double finest);
