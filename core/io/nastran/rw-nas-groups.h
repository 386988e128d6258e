#pragma once

/* What the user's renaming, recolouring and deleting of groups mean for a kept Nastran file. */

#include "core/io/nastran/rw-nas-writer.h"

/* For RwFormat. */
char *rw_nas_dup_user_of_group (const RwModel *model, int group);

/* Whether the card defines a group that is now deleted. */
gboolean rw_nas_is_deleted (const RwNasWriter *writer, int card);

/* Copies the comments before a card, with the name that its group has now. */
void rw_nas_write_comments (RwNasWriter *writer, int card);
