#pragma once

/* A command's flags, made from its operator's parameters. */

#include "app/rw-commands.h"

/* Fills @call from the words after the command's name. Fails with RW_ERROR_USAGE. */
gboolean rw_flags_parse (const RwCommand *command, char **words, RwCall *call, GError **error);

/* RwParam, in the order of help. */
GPtrArray *rw_flags_list (const RwCommand *command);

/* "rework drill INPUT -o OUTPUT ..." */
char *rw_flags_dup_usage (const RwCommand *command);
char *rw_flags_dup_help (const RwCommand *command);

/* "--radius=LENGTH" */
char *rw_flag_dup_form (const RwParam *flag);
char *rw_flag_dup_help (const RwParam *flag);
