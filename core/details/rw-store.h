#pragma once

/* A model's removed details as a JSON file. docs/defeature.md has the format. */

#include "core/base/rw-error.h"
#include "core/details/rw-subdomain.h"

#include <json-glib/json-glib.h>

#define RW_STORE_FORMAT "rework-details"
#define RW_STORE_VERSION 1

JsonObject *rw_store_describe (const RwModel *model);

/* Adds the file's sub-domains to a model that has just been read, and any groups of theirs that it
 * lacks. */
gboolean rw_store_load (RwModel *model, const char *path, GError **error);

/* One entry of a store, for a project. That keeps the labels too, so they go by number. */
char *rw_store_dup_entry (const RwSubdomain *subdomain);
/* NULL where @text is wrong. */
RwSubdomain *rw_store_read_entry (const char *text, RwGroups *groups);
