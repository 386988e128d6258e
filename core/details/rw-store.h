#pragma once

/* A model's removed details as a JSON file. docs/defeature.md has the format. */

#include "core/base/rw-error.h"
#include "core/model/rw-model.h"

#include <json-glib/json-glib.h>

#define RW_STORE_FORMAT "rework-details"
#define RW_STORE_VERSION 1

JsonObject *rw_store_describe (const RwModel *model);

/* Adds the file's sub-domains to a model that has just been read, and any groups of theirs that it
 * lacks. */
gboolean rw_store_load (RwModel *model, const char *path, GError **error);
