#pragma once

#include "app/rw-commands.h"

/* The man page of @commands (RwCommand), in roff. */
char *rw_manual_dup_text (const GArray *commands);
