#pragma once

/* The colours that the user gave to groups, as lines that other programs pass over:
 * "Rework colour ff8800 2 TOP", with the group's dimension, after the format's @lead of a comment.
 */

#include "core/io/rw-span.h"
#include "core/io/rw-writing.h"

/* "ff8800", "#FF8800" or "auto", into RwGroup's `colour`. */
gboolean rw_group_colour_parse (const char *text, guint32 *colour);

/* "ff8800" */
char *rw_group_colour_format (guint32 colour);

/* The names (char *, borrowed) of the visible groups that have a colour. */
GPtrArray *rw_groups_list_coloured (const RwGroups *groups);

/* @names are the groups' in the file, or NULL where they have their own. */
void rw_colour_notes_write (RwWriting *writing, const char *lead, const char *const *names);

gboolean rw_is_colour_note (RwSpan line, const char *lead);

/* Passes over all other lines of @text. */
void rw_colour_notes_read (RwGroups *groups, RwSpan text, const char *lead);
