#pragma once

/* The files that one reading took: a model, and what it includes or has beside it. With them the
 * reading can be repeated, whatever has become of the disk. */

#include <glib.h>

typedef struct RwFileSet RwFileSet;

RwFileSet *rw_file_set_new (void);
RwFileSet *rw_file_set_ref (RwFileSet *set);
void rw_file_set_unref (RwFileSet *set);

/* A path that is there already keeps its content. */
void rw_file_set_add (RwFileSet *set, const char *path, GBytes *content);

/* In the order of their adding, so the main file is the first. */
guint rw_file_set_count (const RwFileSet *set);
const char *rw_file_set_path (const RwFileSet *set, guint index);
GBytes *rw_file_set_content (const RwFileSet *set, guint index);

/* Whether the disk still has each file as it was. */
gboolean rw_file_set_is_on_disk (const RwFileSet *set);

/* Until rw_file_set_leave, an empty @set records what this thread's readers take from the disk, and
 * a filled one stands in for the disk. */
void rw_file_set_enter (RwFileSet *set);
void rw_file_set_leave (void);

/* Readers reach files through these. @mapped tells whether the content is the disk's own. */
GBytes *rw_file_load (const char *path, gboolean *mapped, GError **error);
gboolean rw_file_is_there (const char *path);
/* @path, or a file beside it whose name differs only in letter case; or NULL. */
char *rw_file_find_in_any_case (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFileSet, rw_file_set_unref)
