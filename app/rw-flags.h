#pragma once

/* A command's flags, made from its operator's parameters. */

#include "app/rw-commands.h"

/* Fills @call from the words after the command's name. Fails with RW_ERROR_USAGE. */
gboolean rw_flags_parse (const RwCommand *command, char **words, RwCall *call, GError **error);

char *rw_flags_dup_help (const RwCommand *command);
