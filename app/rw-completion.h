#pragma once

#include "app/rw-commands.h"

/* What the last of @words, those after the program's name, may become: a line for each, with a tab
 * before its meaning. Where there is none, the shells' scripts offer files. */
char *rw_completion_dup_text (const GArray *commands, char **words);
